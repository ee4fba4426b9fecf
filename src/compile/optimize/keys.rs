//! Makes the [`Key`] of a table, which gives each combination of values of some locals its own row.
//!
//! The locals are taken apart into scalars and small sets. Each is one *digit* of the row's number,
//! with as many values as its type has, or for a set, every mask up to its largest possible member.
//! For `at: Cell { x: 0..4, y: 1..3 }` and `b: bool` there are `5 * 3 * 2 = 30` rows, and the row
//! is `(at.x * 3 + (at.y - 1)) * 2 + b`.
//!
//! Digits within their ranges give different rows for different values, so a table is a plain
//! array: it needs no hashing, and no comparison of keys. The evaluator checks each digit, and goes
//! without the table if one is out of range. So in a key, a wrong range could cost speed, but never
//! a value.
//!
//! The price is a row for every combination, whether it occurs or not. So there is no key for an
//! unbounded integer, for a set with members below 0 or above 31, or for too many rows or digits.

use smallvec::SmallVec;

use super::facts::{Read, Reads};
use crate::compile::coverage::Path;
use crate::compile::term::{Digit, Key};
use crate::compile::tuning::{MOST_DIGITS, MOST_PARTS_IN_KEY};
use crate::compile::types::Type;

/// By slot, the type of the local that was last bound there, with integers as narrow as is known.
/// A slot is reused only when its local has left scope, so the type is right for each local that a
/// term can read.
#[derive(Default)]
pub struct Locals(Vec<Type>);

impl Locals {
    pub fn bind(&mut self, slot: usize, of_type: Type) {
        if self.0.len() <= slot {
            self.0.resize(slot + 1, Type::Unknown);
        }
        self.0[slot] = of_type;
    }

    pub fn type_of(&self, read: Read) -> &Type {
        let whole = &self.0[read.slot];
        read.part.map_or(whole, |at| part_type(whole, at))
    }

    /// A key for all that is read, unless it would have more than `most_rows`.
    pub fn key(&self, reads: &Reads, most_rows: u64) -> Option<Key> {
        let mut digits = Vec::new();
        for &read in reads.list()? {
            let path = read.part.iter().map(|&at| at as u32).collect();
            add_digits(read.slot, path, self.type_of(read), &mut digits)?;
        }
        let rows = digits.iter().try_fold(1, |rows: u64, digit| rows.checked_mul(digit.count))?;
        if rows > most_rows {
            Path::KeyTooLarge.note();
            return None;
        }
        Some(Key { digits, rows: rows as usize })
    }
}

pub fn part_type(whole: &Type, position: usize) -> &Type {
    match whole {
        Type::Record(record) => &record.fields[position].declared,
        Type::Array(array) => &array.element,
        _ => &Type::Unknown,
    }
}

/// Adds the digits of the value that `path` leads to within the local in `slot`.
fn add_digits(
    slot: usize,
    path: SmallVec<[u32; 4]>,
    of_type: &Type,
    digits: &mut Vec<Digit>,
) -> Option<()> {
    let parts = match of_type {
        Type::Record(record) => record.fields.len(),
        Type::Array(array) => array.length,
        _ => {
            let (low, count) = values_as_words(of_type)?;
            digits.push(Digit { slot, path, low, count });
            return (digits.len() <= MOST_DIGITS).then_some(());
        }
    };
    // Empty records and arrays add no digits, so the limit on digits alone would not end the walk.
    if of_type.size().parts > MOST_PARTS_IN_KEY {
        return None;
    }
    (0..parts).try_for_each(|at| {
        add_digits(
            slot,
            path.iter().copied().chain([at as u32]).collect(),
            part_type(of_type, at),
            digits,
        )
    })
}

/// The least word that a value of the type may be, and how many there are from it on.
fn values_as_words(of_type: &Type) -> Option<(i64, u64)> {
    match of_type {
        // A set of small integers is a bit mask. That of a `set of 1..2` is at most `0b110`, so it
        // is one of the `2 << 2` words from 0 on.
        Type::Set(member) => match member.bounds() {
            (low, high) if 0 <= low && low <= high && high < 32 => Some((0, 2 << high)),
            // Also for a set of records or arrays, whose members have empty bounds.
            _ => None,
        },
        // For `int` the count is `u64::MAX`, which is too many rows for any key.
        _ => Some((of_type.bounds().0, of_type.size().values)).filter(|&(_, count)| count > 0),
    }
}
