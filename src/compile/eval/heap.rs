//! Holds the parts of records, arrays and large sets, in one vector that is used like a stack.
//!
//! A record or an array is the offset of its first part, and each part is again one word
//! (`eval/mod.rs` has the words of all values). On an empty heap, `[[1, 2], [3, 4]]` becomes the
//! value 0 with the words `2 4 1 2 3 4`.
//!
//! A finished value never changes, so values share parts freely and a copy is one level deep.
//! Nothing is freed singly: a caller takes a [`Heap::mark`], evaluates, and then releases all that
//! was made since, in constant time. That is right if it keeps no value that points above the mark,
//! only scalars or packed bits. A comprehension that collects records or arrays raises a floor,
//! below which nothing is released while it runs. Constants are never released: they are all made
//! before the arena is unfolded, and lie below the marks that are taken then.

use crate::compile::types::Value;

#[derive(Clone, Debug, Default)]
pub struct Heap {
    pub(super) words: Vec<Value>,
    /// The runs `low..=high` of consecutive members of the sets of scalars that are being built,
    /// innermost set last.
    pub(super) pending: Vec<(i64, i64)>,
    /// No word below this is given back. A comprehension that collects records or arrays raises it,
    /// since its members must outlast the rounds that made them. It puts it back when it ends, also
    /// after an error.
    pub(super) floor: usize,
}

/// A length of the heap to go back to.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Heap {
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.words.len())
    }

    /// Forgets every value made since `mark`, except those below the floor.
    #[inline]
    pub fn release(&mut self, mark: Mark) {
        self.words.truncate(mark.0.max(self.floor));
    }

    /// The words in use.
    pub(super) fn footprint(&self) -> usize {
        self.words.len() + 2 * self.pending.len()
    }

    #[inline]
    pub(super) fn allocate(&mut self, length: usize) -> Value {
        let offset = self.words.len();
        self.words.resize(offset + length, 0);
        offset as Value
    }

    #[inline]
    pub(super) fn copy(&mut self, whole: Value, length: usize) -> Value {
        let offset = self.words.len();
        self.words.extend_from_within(whole as usize..whole as usize + length);
        offset as Value
    }

    #[inline]
    pub fn part(&self, whole: Value, position: usize) -> Value {
        self.words[whole as usize + position]
    }

    #[inline]
    pub(super) fn set_part(&mut self, whole: Value, position: usize, part: Value) {
        self.words[whole as usize + position] = part;
    }
}
