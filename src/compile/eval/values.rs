//! Walks through a value as its type directs: to compare it, to check its ranges, to convert
//! between it and its rank, and to write it.
//!
//! The *rank* of a value is its position among all values of its type, and is how loops and
//! packing enumerate a type. A scalar's is its distance from the least. The ranks of the parts of a
//! record or an array are the digits of one number, the first part the most significant. A set has
//! bit `r` if it has the member of rank `r`. In `record R { n: 1..3, s: set of 5..6 }`, where `s`
//! has 4 values, `R { n = 3, s = {6} }` has the rank `2 * 4 + 0b10 = 10`.
//!
//! Each walk takes time in proportion to the parts and members of the value.

use super::Heap;
use super::sets::SetBuilder;
use crate::compile::types::{Type, Value};

/// In a message, a value gets no further element, member or field once it has so many bytes.
const LONGEST_SHOWN: usize = 200;

impl Heap {
    /// Adds the steps that it takes to `work`. Equal words are equal values, but a value on the
    /// heap may also equal one at another offset.
    pub(super) fn equal(&self, left: Value, right: Value, of_type: &Type, work: &mut u64) -> bool {
        *work += 1;
        let mut parts_agree = |(position, of_type)| {
            self.equal(self.part(left, position), self.part(right, position), of_type, work)
        };
        left == right
            || match of_type {
                Type::Record(record) => {
                    record.fields.iter().map(|field| &field.declared).enumerate().all(parts_agree)
                }
                Type::Array(array) => (0..array.length).all(|at| parts_agree((at, &array.element))),
                Type::Set(member) if !member.is_scalar() => {
                    let [left, right] = [left, right].map(|it| self.sorted_members(it));
                    left.len() == right.len()
                        && left
                            .iter()
                            .zip(right)
                            .all(|(&left, &right)| self.equal(left, right, member, work))
                }
                Type::Set(_) => {
                    *work += self.weight(left);
                    self.runs(left).eq(self.runs(right))
                }
                _ => false,
            }
    }

    /// Whether all integers in the value lie in their declared ranges. A record always fits,
    /// since its fields were checked when it was made.
    pub fn fits(&self, value: Value, declared: &Type) -> bool {
        match declared {
            Type::Range(low, high) => (*low..=*high).contains(&value),
            Type::Set(member) if member.is_scalar() => self.lies_between(value, member.bounds()),
            Type::Set(member) => self.sorted_members(value).iter().all(|&it| self.fits(it, member)),
            Type::Array(array) => {
                (0..array.length).all(|at| self.fits(self.part(value, at), &array.element))
            }
            _ => true,
        }
    }

    /// The value of the type that has this rank.
    pub fn value_at(&mut self, of_type: &Type, mut rank: u64) -> Value {
        let mut fill = |heap: &mut Heap, whole, position, part_type: &Type| {
            let count = part_type.size().values;
            let part = heap.value_at(part_type, rank % count);
            heap.set_part(whole, position, part);
            rank /= count;
        };
        match of_type {
            Type::Record(record) => {
                let whole = self.allocate(record.fields.len());
                for (position, field) in record.fields.iter().enumerate().rev() {
                    fill(self, whole, position, &field.declared);
                }
                whole
            }
            Type::Array(array) => {
                let whole = self.allocate(array.length);
                (0..array.length).rev().for_each(|at| fill(self, whole, at, &array.element));
                whole
            }
            Type::Set(member) if !member.is_scalar() => {
                self.set_of_ranks(member, (0..64).filter(|bit| rank >> bit & 1 == 1))
            }
            Type::Set(member) => {
                let mut builder = SetBuilder::new(self);
                builder.add_bits(self, member.bounds().0, rank);
                builder.finish(self)
            }
            _ => of_type.bounds().0.wrapping_add_unsigned(rank),
        }
    }

    /// The set of the records or arrays with these ranks, which ascend.
    pub(super) fn set_of_ranks(
        &mut self,
        member: &Type,
        ranks: impl Iterator<Item = u64>,
    ) -> Value {
        let members = Vec::from_iter(ranks.map(|rank| self.value_at(member, rank)));
        self.sorted_set(&members, member)
    }

    /// The inverse of [`Heap::value_at`], for a value that fits the type. The type has few enough
    /// values for a rank to fit in 64 bits, as the members of a packed set do.
    pub(super) fn rank_of(&self, value: Value, of_type: &Type) -> u64 {
        let append = |rank: u64, (position, part): (usize, &Type)| {
            rank * part.size().values + self.rank_of(self.part(value, position), part)
        };
        match of_type {
            Type::Record(record) => {
                record.fields.iter().map(|it| &it.declared).enumerate().fold(0, append)
            }
            Type::Array(array) => (0..array.length).map(|at| (at, &array.element)).fold(0, append),
            Type::Set(member) => {
                self.members(value, member).map(|element| 1 << self.rank_of(element, member)).sum()
            }
            _ => value.abs_diff(of_type.bounds().0),
        }
    }

    /// The value for a message, which may be cut short.
    pub fn shown(&self, value: Value, of_type: &Type) -> String {
        let mut text = String::new();
        self.write(value, of_type, &mut text, LONGEST_SHOWN);
        text
    }

    /// Appends the value as it would be typed. Lists end in `...` once `out` is `limit` long.
    pub fn write(&self, value: Value, of_type: &Type, out: &mut String, limit: usize) {
        match of_type {
            Type::Bool => out.push_str(if value == 0 { "false" } else { "true" }),
            Type::Enum(declared) => out.push_str(&declared.variants[value as usize]),
            Type::Set(member) => {
                write_list(out, ["{", "}"], self.members(value, member), limit, |out, value| {
                    self.write(value, member, out, limit)
                });
            }
            Type::Array(array) => write_list(out, ["[", "]"], 0..array.length, limit, |out, at| {
                self.write(self.part(value, at), &array.element, out, limit);
            }),
            Type::Record(record) => {
                out.push_str(&record.name);
                let fields = record.fields.iter().enumerate();
                write_list(out, [" { ", " }"], fields, limit, |out, (position, field)| {
                    out.extend([field.name.as_str(), " = "]);
                    self.write(self.part(value, position), &field.declared, out, limit);
                });
            }
            _ => out.push_str(itoa::Buffer::new().format(value)),
        }
    }
}

pub fn write_list<T>(
    out: &mut String,
    [opening, closing]: [&str; 2],
    elements: impl Iterator<Item = T>,
    limit: usize,
    mut write: impl FnMut(&mut String, T),
) {
    out.push_str(opening);
    for (position, element) in elements.enumerate() {
        out.push_str(if position > 0 { ", " } else { "" });
        if out.len() >= limit {
            out.push_str("...");
            break;
        }
        write(out, element);
    }
    out.push_str(closing);
}
