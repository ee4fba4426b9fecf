//! Turns bits into values and back, in the layout of the evaluator's packing (`eval/packing.rs`). So
//! an assignment to the variables of a family is a packed vertex.

use super::integer::{is_at_most, width};
use super::{Integer, Literal, Set, Value, bounds, part_types};
use crate::budget::Limit;
use crate::compile::types::Type;
use crate::diagram::{Bdd, Diagrams};

fn take<'b, T>(bits: &mut &'b [T], of_type: &Type) -> &'b [T] {
    bits.split_off(..of_type.size().bits as usize).expect("there are bits for each part")
}

/// Takes the bits of one value off the front, and adds the conditions for them to spell one.
pub fn unpack<'a>(bits: &mut &[Bdd], of_type: &Type, validity: &mut Vec<Bdd>) -> Value<'a> {
    match of_type {
        Type::Record(_) | Type::Array(_) => Value::Parts(
            part_types(of_type).into_iter().map(|part| unpack(bits, part, validity)).collect(),
        ),
        Type::Set(member) => {
            let conditions = take(bits, of_type).iter().cloned();
            Set::of(member, Literal::all_of(member).into_iter().zip(conditions)).into()
        }
        _ => {
            let (low, high) = bounds(of_type);
            let bits = take(bits, of_type);
            validity.push(if low > high { Bdd::FALSE } else { is_at_most(bits, high - low) });
            Value::Scalar(Integer::new(low, high.max(low), bits.to_vec()))
        }
    }
}

/// Takes the bits of one value off the front, and orders them so that the values ascend with the
/// binary numbers that they spell.
pub fn by_significance<T: Clone>(bits: &mut &[T], of_type: &Type) -> Vec<T> {
    match of_type {
        Type::Record(_) | Type::Array(_) => {
            part_types(of_type).into_iter().flat_map(|part| by_significance(bits, part)).collect()
        }
        _ => take(bits, of_type).iter().rev().cloned().collect(),
    }
}

impl Value<'_> {
    /// Where all its integers lie in their declared ranges. Those of a record were checked when it
    /// was made.
    pub fn fits(&self, declared: &Type, diagrams: &Diagrams) -> Result<Bdd, Limit> {
        diagrams.spend(1)?;
        Ok(match declared {
            Type::Range(..) => {
                let (low, high) = bounds(declared);
                self.integer().is_between(&low.into(), &high.into())
            }
            Type::Set(member) => self.set(member).fits(member, diagrams)?,
            Type::Array(array) => {
                let parts =
                    (0..array.length).map(|at| self.part(at).fits(&array.element, diagrams));
                Bdd::all(parts.collect::<Result<Vec<_>, _>>()?)
            }
            _ => Bdd::TRUE,
        })
    }

    /// Appends its bits, which are right where it fits.
    pub fn pack(
        &self,
        declared: &Type,
        bits: &mut Vec<Bdd>,
        diagrams: &Diagrams,
    ) -> Result<(), Limit> {
        match declared {
            Type::Record(_) | Type::Array(_) => {
                for (at, part) in part_types(declared).into_iter().enumerate() {
                    self.part(at).pack(part, bits, diagrams)?;
                }
            }
            Type::Set(member) => {
                let set = self.set(member);
                for literal in Literal::all_of(member) {
                    bits.push(set.contains(&literal.value(member), diagrams)?);
                }
            }
            _ => {
                let (low, high) = bounds(declared);
                bits.extend(self.integer().bits_from(low, width(low, high.max(low))));
            }
        }
        Ok(())
    }
}
