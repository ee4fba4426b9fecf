//! Enumerates the values that a `for` goes through, its *domain*, in ascending order. Of two sets,
//! take the greatest member that is in only one: that set is the greater.
//!
//! A value may need the heap, which each round gives back, but an index has to keep the values of
//! a loop for later. So enumeration has two halves: [`Entries`] yields for each value an *entry*, a
//! word that needs no heap, and [`Evaluator::value_of`] makes the value from it when its round
//! begins. Equal domains give equal entries, wherever on the heap they lie.
//!
//! | Domain | Entry | Example | Its entries |
//! |---|---|---|---|
//! | A set of scalars | The member | `{3, 70}` | 3, 70 |
//! | A set of records or arrays | Its position in the set | `{HOME, GOAL}` | 0, 1 |
//! | The subsets of a set within `0..=62` | The subset, as a mask | `subsets({0, 2})` | 0, 1, 4, 5 |
//! | The subsets of any other set | Bit `i` for its member number `i` | `subsets({-1, 70})` | 0, 1, 2, 3 |
//! | The arrays over some sets | A number whose digit `i` is a position in the set `i`, the last digit the lowest | `arrays([{1, 2}, {5, 6, 7}])` | 0, 1, ... 5 |
//! | A record or array type | The rank of the value | `Cell` | 0, 1, 2, ... |
//!
//! No domain is written out. An entry takes constant time, and a value time in proportion to its
//! size. The number of values is known at the start, so a loop with too many is refused there.

use super::sets::{Cursor, EMPTY, SetBuilder};
use super::{Evaluated, Evaluator, Heap, Value};
use crate::compile::term::{Domain, Loop};
use crate::compile::types::{ArrayType, Size, Type};
use crate::syntax::ast::Operator;

/// A domain that has been evaluated.
pub struct Extent<'a> {
    /// The number of its values.
    pub size: u128,
    kind: Kind,
    of_type: &'a Type,
}

/// The rows of the table above, with the set that each is about.
enum Kind {
    Scalars(Value),
    Sorted(Value),
    SmallSubsets(Value),
    /// With the members of the whole set.
    Subsets(Vec<Value>),
    /// With the set for each element, and its size.
    Arrays(Vec<(Value, u64)>),
    Values,
}

/// Goes through the entries in order, without borrowing the heap.
pub enum Entries {
    /// The integers of `run`, and then those of the runs of `rest`.
    Runs { rest: Cursor, run: std::ops::RangeInclusive<Value> },
    /// The subsets of the mask `whole`, from `next` on.
    Masks { whole: Value, next: Option<Value> },
}

impl Entries {
    #[inline]
    pub fn next(&mut self, heap: &Heap) -> Option<Value> {
        match self {
            Entries::Runs { rest, run } => run.next().or_else(|| {
                let (low, high) = rest.next_run(heap)?;
                *run = low..=high;
                run.next()
            }),
            Entries::Masks { whole, next } => {
                let mask = (*next)?;
                // This counts in binary on the bits of `whole` alone. `mask - whole` equals
                // `(mask | !whole) + 1`, whose carry runs through the bits outside `whole`. For
                // `0b101` it gives `000`, `001`, `100`, `101`.
                *next = (mask != *whole).then(|| mask.wrapping_sub(*whole) & *whole);
                Some(mask)
            }
        }
    }
}

impl Extent<'_> {
    #[inline]
    pub fn entries(&self, heap: &Heap) -> Entries {
        let (rest, count) = match self.kind {
            Kind::SmallSubsets(whole) => return Entries::Masks { whole, next: Some(0) },
            Kind::Scalars(set) => (heap.cursor(set), 0),
            Kind::Sorted(_) | Kind::Subsets(_) | Kind::Arrays(_) | Kind::Values => {
                // No runs follow the first.
                (Cursor::Bits(0), self.size as Value)
            }
        };
        Entries::Runs { rest, run: 0..=count - 1 }
    }
}

impl Evaluator {
    /// Evaluates the domain, and refuses one with more values than a task has steps (see `steps`).
    /// `any` and `all` may go through a set of scalars of any size, since they may stop early. Too
    /// many subsets, arrays or values of a type are refused even for them, which also keeps entries
    /// within a word.
    #[inline]
    pub(super) fn extent<'a>(
        &mut self,
        for_loop: &'a Loop,
        may_stop_early: bool,
    ) -> Evaluated<Extent<'a>> {
        let of_type = &for_loop.variable.of_type;
        let (size, kind) = match &for_loop.domain {
            Domain::Members(set) if of_type.is_scalar() => {
                let set = self.evaluate(set)?;
                let size = self.heap.size(set);
                if !may_stop_early {
                    self.steps.admit_loop(size, || format!("{size} values"))?;
                }
                (size, Kind::Scalars(set))
            }
            Domain::Members(set) => {
                let set = self.evaluate(set)?;
                (self.heap.sorted_members(set).len() as u128, Kind::Sorted(set))
            }
            Domain::Subsets(set) => {
                let set = self.evaluate(set)?;
                self.subsets(set, of_type.member())?
            }
            Domain::Arrays(sets) => {
                let sets = self.evaluate(sets)?;
                self.arrays(sets, array_of(of_type))?
            }
            Domain::Values => {
                let size = of_type.size().values.into();
                self.steps.admit_loop(size, || format!("every value of `{of_type}`"))?;
                (size, Kind::Values)
            }
        };
        Ok(Extent { size, kind, of_type })
    }

    /// Evaluates the domain, and tells whether the loop would meet a value of its variable's kind.
    pub(super) fn is_in_domain(&mut self, for_loop: &Loop, value: Value) -> Evaluated<bool> {
        let of_type = &for_loop.variable.of_type;
        let (Domain::Members(code) | Domain::Subsets(code) | Domain::Arrays(code)) =
            &for_loop.domain
        else {
            return Ok(true);
        };
        let whole = self.evaluate(code)?;
        match for_loop.domain {
            Domain::Subsets(_) => {
                Ok(self.combine(value, Operator::Minus, whole, of_type.member())? == EMPTY)
            }
            Domain::Arrays(_) => {
                let array = array_of(of_type);
                (0..array.length).try_fold(true, |so_far, at| {
                    let [set, element] = [whole, value].map(|it| self.heap.part(it, at));
                    Ok(so_far && self.contains(set, element, &array.element)?)
                })
            }
            Domain::Members(_) | Domain::Values => self.contains(whole, value, of_type),
        }
    }

    fn subsets(&mut self, set: Value, member: &Type) -> Evaluated<(u128, Kind)> {
        let count = self.heap.count(set, member);
        self.steps.admit_loop(1 << count.min(127), || format!("2^{count} subsets"))?;
        // A word that is not negative is a mask, or the empty set of either kind.
        let kind = match set >= 0 {
            true => Kind::SmallSubsets(set),
            false => Kind::Subsets(self.heap.members(set, member).collect()),
        };
        Ok((1 << count, kind))
    }

    fn arrays(&mut self, sets: Value, array: &ArrayType) -> Evaluated<(u128, Kind)> {
        let mut size: u128 = 1;
        let mut choices = Vec::with_capacity(array.length);
        for position in 0..array.length {
            let set = self.heap.part(sets, position);
            self.spend(1 + self.heap.weight(set))?;
            let count = self.heap.count(set, &array.element);
            size = size.saturating_mul(count);
            // A count beyond a word is never used: the loop is refused, or another set is empty.
            choices.push((set, count as u64));
        }
        self.steps.admit_loop(size, || match size {
            u128::MAX => "2^128 arrays or more".into(),
            _ => format!("{size} arrays"),
        })?;
        Ok((size, Kind::Arrays(choices)))
    }

    #[inline]
    pub(super) fn value_of(&mut self, extent: &Extent, entry: Value) -> Value {
        match &extent.kind {
            Kind::Scalars(_) | Kind::SmallSubsets(_) => entry,
            Kind::Sorted(set) => self.heap.sorted_members(*set)[entry as usize],
            Kind::Subsets(members) => self.subset(members, entry as u64, extent.of_type.member()),
            Kind::Arrays(choices) => {
                self.array(choices, entry as u64, &array_of(extent.of_type).element)
            }
            Kind::Values => {
                let Size { parts, largest_set, .. } = extent.of_type.size();
                // Making a value takes about four steps a part, and one for each member of a set.
                self.steps.take(4 * parts + largest_set.min(64));
                self.heap.value_at(extent.of_type, entry as u64)
            }
        }
    }

    /// The array whose elements have the digits of `entry` as their positions. With sets of 2 and
    /// of 3 members, the entry 5 is `1 * 3 + 2`, and takes the last member of each.
    fn array(&mut self, choices: &[(Value, u64)], mut entry: u64, element: &Type) -> Value {
        let array = self.heap.allocate(choices.len());
        for (position, &(set, count)) in choices.iter().enumerate().rev() {
            let member = if element.is_scalar() {
                self.steps.take(2 + self.heap.weight(set));
                self.heap.member_at(set, entry % count)
            } else {
                self.steps.take(2);
                self.heap.sorted_members(set)[(entry % count) as usize]
            };
            self.heap.set_part(array, position, member);
            entry /= count;
        }
        array
    }

    /// The set of the members whose positions are the bits of `chosen`.
    fn subset(&mut self, members: &[Value], chosen: u64, of_type: &Type) -> Value {
        self.steps.take(members.len() as u64);
        let chosen = members
            .iter()
            .enumerate()
            .filter(|(bit, _)| chosen >> bit & 1 == 1)
            .map(|(_, &member)| member);
        if !of_type.is_scalar() {
            return self.heap.sorted_set(&Vec::from_iter(chosen), of_type);
        }
        let mut builder = SetBuilder::new(&self.heap);
        chosen.for_each(|member| builder.add(&mut self.heap, member, member));
        builder.finish(&mut self.heap)
    }
}

fn array_of(of_type: &Type) -> &ArrayType {
    let Type::Array(array) = of_type else { unreachable!("`arrays` gives arrays") };
    array
}
