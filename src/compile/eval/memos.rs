//! Evaluates a [`Memo`]: a term whose value is kept in a table, by the locals that it reads.
//!
//! For `apart(a, b)` with `a` and `b` in `0..9`, the optimizer plans a table of 100 rows. The first
//! evaluation with `a = 3, b = 4` fills row 34, and later ones read it, at whatever vertex.
//!
//! That is right because terms have no effects, and the key covers all that the term reads: one
//! row, one value. A row is filled only when the term is reached, so a memo never evaluates what
//! the plain term would not. An error is not kept, and is met again with its full context. Debug
//! builds compare what is read with a plain evaluation.
//!
//! A row must outlast the heap that its value was made in. So it holds a scalar, a set that is a
//! bit mask, the offset of a constant, or the scalars of a flat record or array ([`Shape`]). A set
//! on the heap is evaluated each time.
//!
//! A hit counts as one step, though it takes time for each digit of the key and each word of the
//! row, which are few. A miss counts one step more than the plain term. A table is allocated when
//! its first row is filled.

use super::{Evaluated, Evaluator, Value};
use crate::compile::coverage::Path;
use crate::compile::term::{Key, Memo, Shape};

/// Words are stored with the sign bit flipped, so that a stored 0 means "not known", and a new
/// table is zeroed memory that takes no room until it is touched. The value 0 is stored as
/// `0x8000...0`. The least integer is stored as 0, and so is merely evaluated each time.
const SIGN_BIT: Value = Value::MIN;

impl Evaluator {
    /// The row for the present values of the locals: the number that has the key's digits, the
    /// first the most significant. Absent if a digit is out of its range or a recheck is running,
    /// and then no table is used.
    #[inline]
    pub(super) fn row(&self, key: &Key) -> Option<usize> {
        if self.rechecks.is_running() {
            return None;
        }
        let mut row = 0;
        for digit in &key.digits {
            let whole = self.get(digit.slot);
            let value =
                digit.path.iter().fold(whole, |whole, &at| self.heap.part(whole, at as usize));
            // A value below `low` wraps around to a large offset.
            let offset = value.wrapping_sub(digit.low) as u64;
            if offset >= digit.count {
                return None;
            }
            row = row * digit.count + offset;
        }
        Some(row as usize)
    }

    #[inline(never)]
    pub(super) fn recall(&mut self, memo: &Memo) -> Evaluated<Value> {
        let Some(row) = self.row(&memo.key) else { return self.evaluate(&memo.term) };
        let Some(value) = self.stored(memo, row) else { return self.remember(memo, row) };
        Path::MemoHit.note();
        debug_assert!(self.is_value_of(memo, value), "a memo has a wrong value");
        Ok(value)
    }

    /// The value in the row, if that has been filled. A record or an array is copied to the heap.
    #[inline(always)]
    fn stored(&mut self, memo: &Memo, row: usize) -> Option<Value> {
        let table = self.memos.get(memo.table)?;
        match memo.shape {
            Shape::Word | Shape::Set => {
                table.get(row).filter(|&&word| word != 0).map(|word| word ^ SIGN_BIT)
            }
            Shape::Flat(width) => {
                // A row is filled all at once, so its first word tells whether it is.
                let words = table.get(row * width..(row + 1) * width).filter(|it| it[0] != 0)?;
                let whole = self.heap.words.len() as Value;
                self.heap.words.extend(words.iter().map(|word| word ^ SIGN_BIT));
                Some(whole)
            }
        }
    }

    /// Evaluates the term, and fills the row.
    #[inline(never)]
    fn remember(&mut self, memo: &Memo, row: usize) -> Evaluated<Value> {
        let value = self.evaluate(&memo.term)?;
        let parts = match memo.shape {
            // The set lies on the heap.
            Shape::Set if value < 0 => return Ok(value),
            Shape::Word | Shape::Set => &[value],
            Shape::Flat(width) => &self.heap.words[value as usize..][..width],
        };
        let table = table_at(&mut self.memos, memo.table, memo.key.rows * parts.len());
        for (word, part) in table[row * parts.len()..].iter_mut().zip(parts) {
            *word = part ^ SIGN_BIT;
        }
        Ok(value)
    }

    /// The invariant of a memo: a filled row has what the term gives, without an error.
    fn is_value_of(&mut self, memo: &Memo, stored: Value) -> bool {
        self.recheck(|this| {
            let plain = this.evaluate(&memo.term)?;
            let agrees = |at| this.heap.part(plain, at) == this.heap.part(stored, at);
            Ok(match memo.shape {
                Shape::Word | Shape::Set => plain == stored,
                Shape::Flat(width) => (0..width).all(agrees),
            })
        })
    }
}

/// Makes the table, all zero, on first use.
pub fn table_at<T: Clone + Default>(
    tables: &mut Vec<Vec<T>>,
    table: usize,
    length: usize,
) -> &mut [T] {
    if tables.len() <= table {
        tables.resize(table + 1, Vec::new());
    }
    if tables[table].is_empty() {
        tables[table] = vec![T::default(); length];
    }
    &mut tables[table]
}
