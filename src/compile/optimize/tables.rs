//! Decides which terms get a memo, and shares out the room for the rows of all memos and indexes.
//! The lists of indexes have a limit of their own, in `eval/indexes`.
//!
//! A term gets a memo if a row can hold its value, it costs at least twice as much as a lookup, and
//! it has few rows for its cost. With `a` and `b` in `0..99`, a call `apart(a, b)` of 20 steps is
//! allowed 20 times [`MEMO_ROWS_PER_STEP`] rows, which is 40,960. It needs 10,000, so it gets one.
//! `a + b` is too cheap. Terms are visited from the leaves up, so a term and its operands may each
//! have a memo: the inner one serves when the outer one misses.
//!
//! None of these choices can change a value, since a memo is right for any term whose key covers
//! what it reads (see `eval/memos`). Room goes to whoever asks first, and a term that finds none
//! stays as it is. Here a table only gets its number: an evaluator allocates it when it first
//! needs it.

use super::facts::Facts;
use super::keys::Locals;
use crate::compile::coverage::Path;
use crate::compile::term::{Key, Memo, Shape, Term};
use crate::compile::tuning::{
    FEWEST_STEPS_MEMOIZED, MEMO_ROWS_PER_STEP, MOST_MEMO_ROWS, MOST_TABLE_WORDS,
};

/// What a table takes besides its rows.
const WORDS_PER_TABLE: usize = 8;

/// How many tables the terms of one program have so far, and the words of all their rows.
#[derive(Default)]
pub struct Tables {
    memos: usize,
    indexes: usize,
    words: usize,
}

impl Tables {
    /// Wraps the term in a memo, if that pays and there is room.
    pub(super) fn memoize(&mut self, term: &mut Term, facts: &Facts, locals: &Locals) {
        let cost = facts.summary.cost;
        let Some(shape) = facts.shape.filter(|_| cost >= FEWEST_STEPS_MEMOIZED) else { return };
        let most_rows = cost.saturating_mul(MEMO_ROWS_PER_STEP).min(MOST_MEMO_ROWS);
        let Some(key) = locals.key(&facts.reads, most_rows) else { return };
        let width = if let Shape::Flat(length) = shape { length } else { 1 };
        // In steps: two for the node, and half a step for each word that it reads.
        let lookup = 2 + (key.digits.len() + width) as u64 / 2;
        if cost >= 2 * lookup && self.reserve(key.rows * width) {
            let plain = std::mem::replace(term, Term::Invalid);
            *term = Term::Memo(Memo { table: self.memos, key, shape, term: plain }.into());
            self.memos += 1;
        }
    }

    /// The number of a new table for an index, if there is room. Its rows take half a word each.
    pub(super) fn add_index(&mut self, key: &Key) -> Option<usize> {
        self.reserve(key.rows / 2).then(|| {
            self.indexes += 1;
            self.indexes - 1
        })
    }

    /// Returns whether there was room.
    fn reserve(&mut self, words: usize) -> bool {
        let total = self.words + words + WORDS_PER_TABLE;
        if total > MOST_TABLE_WORDS {
            Path::TablesFull.note();
            return false;
        }
        self.words = total;
        true
    }
}
