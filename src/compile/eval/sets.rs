//! Sets of scalars, as a bit mask or as a list of runs.
//!
//! A set whose members all lie in `0..=62` is a word with bit `i` for the member `i`. The sign bit
//! stays clear, so the word is not negative. Any other set is `!offset`, which is negative. At that
//! offset the heap has a count, and then that many *runs* `low, high` of consecutive members.
//!
//! | Set | Word | On the heap, from offset 7 |
//! |---|---|---|
//! | `{0, 2, 3}` | `0b1101` | |
//! | `{-1, 0, 1, 70}` | `!7` | `2, -1, 1, 70, 70` |
//!
//! Each set has just one form: it is a mask if it can be, and else its runs ascend and neither
//! overlap nor touch. So two sets are equal exactly if their runs are. Only [`SetBuilder`] makes
//! runs, and debug builds check the form there.
//!
//! An operation on masks is one instruction. On `r` runs, membership takes `log r` steps, and
//! building from members in any order `r log r`. Union, difference and intersection sweep the runs
//! once, and build from runs that are nearly in order. A range is one run however long it is.

use super::{Heap, Value};
use crate::syntax::ast::Operator;

pub const EMPTY: Value = 0;
const LAST_BIT: i64 = 62;

type Run = (i64, i64);

/// The bits `low..=high`, both in `0..=63`. `mask(1, 3)` is `0b1110`.
#[inline]
pub fn mask(low: i64, high: i64) -> u64 {
    (u64::MAX << low) & (u64::MAX >> (63 - high))
}

/// Whether the members `low..=high` fit in a mask.
#[inline]
pub fn is_small(low: i64, high: i64) -> bool {
    low >= 0 && high <= LAST_BIT
}

/// Walks through the runs of a set without borrowing the heap.
#[derive(Clone, Copy)]
pub enum Cursor {
    /// The members of a mask that are still to come.
    Bits(u64),
    /// The part of the heap with the runs that are still to come.
    Words { next: usize, end: usize },
}

impl Cursor {
    #[inline]
    pub fn next_run(&mut self, heap: &Heap) -> Option<Run> {
        match self {
            Cursor::Bits(0) => None,
            // In `0b1101100`, two zeros give `low = 2`, and the two ones after them `high = 3`.
            Cursor::Bits(bits) => {
                let low = i64::from(bits.trailing_zeros());
                let high = low + i64::from((*bits >> low).trailing_ones()) - 1;
                *bits &= !mask(low, high);
                Some((low, high))
            }
            Cursor::Words { next, end } => (next < end).then(|| {
                *next += 2;
                (heap.words[*next - 2], heap.words[*next - 1])
            }),
        }
    }
}

/// Collects members in any order. Builders share `Heap::pending` as a stack, so one that begins
/// while another is at work has to finish first.
pub struct SetBuilder {
    /// The runs that fit in a mask.
    bits: u64,
    /// The other runs are those of `Heap::pending` from here on.
    first_pending: usize,
}

impl SetBuilder {
    #[inline]
    pub fn new(heap: &Heap) -> SetBuilder {
        SetBuilder { bits: 0, first_pending: heap.pending.len() }
    }

    /// Adds `low..=high`, which is not empty. Members that come in order extend the last run.
    #[inline]
    pub fn add(&mut self, heap: &mut Heap, low: i64, high: i64) {
        if is_small(low, high) {
            self.bits |= mask(low, high);
            return;
        }
        match heap.pending[self.first_pending..].last_mut() {
            Some(last) if last.0 <= low && low.saturating_sub(1) <= last.1 => {
                last.1 = last.1.max(high);
            }
            _ => heap.pending.push((low, high)),
        }
    }

    /// Adds `first + i` for each bit `i`.
    pub fn add_bits(&mut self, heap: &mut Heap, first: i64, bits: u64) {
        let mut cursor = Cursor::Bits(bits);
        while let Some((low, high)) = cursor.next_run(heap) {
            self.add(heap, first + low, first + high);
        }
    }

    #[inline]
    pub fn finish(self, heap: &mut Heap) -> Value {
        match heap.pending.len() == self.first_pending {
            true => self.bits as Value,
            false => self.finish_in_heap(heap),
        }
    }

    /// Sorts the runs, and joins those that overlap or touch.
    fn finish_in_heap(self, heap: &mut Heap) -> Value {
        let mut cursor = Cursor::Bits(self.bits);
        while let Some(run) = cursor.next_run(heap) {
            heap.pending.push(run);
        }
        heap.pending[self.first_pending..].sort_unstable();
        let offset = heap.words.len();
        heap.words.push(0);
        for (low, high) in heap.pending.drain(self.first_pending..) {
            match heap.words[offset + 1..].last_mut() {
                Some(end) if low.saturating_sub(1) <= *end => *end = high.max(*end),
                _ => heap.words.extend([low, high]),
            }
        }
        heap.words[offset] = ((heap.words.len() - offset) / 2) as Value;
        let set = !(offset as Value);
        debug_assert!(is_canonical(heap.stored_runs(set)));
        set
    }
}

/// Whether the runs ascend with gaps between them, and would not fit in a mask.
fn is_canonical(runs: &[[i64; 2]]) -> bool {
    runs.iter().all(|[low, high]| low <= high)
        && runs.is_sorted_by(|[_, end], [start, _]| end.saturating_add(1) < *start)
        && runs.iter().any(|&[low, high]| !is_small(low, high))
}

impl Heap {
    #[inline]
    pub fn range(&mut self, low: i64, high: i64) -> Value {
        let mut builder = SetBuilder::new(self);
        if low <= high {
            builder.add(self, low, high);
        }
        builder.finish(self)
    }

    #[inline]
    pub(super) fn cursor(&self, set: Value) -> Cursor {
        if set >= 0 {
            return Cursor::Bits(set as u64);
        }
        let next = !set as usize + 1;
        Cursor::Words { next, end: next + 2 * self.words[next - 1] as usize }
    }

    pub fn runs(&self, set: Value) -> impl Iterator<Item = Run> + '_ {
        let mut cursor = self.cursor(set);
        std::iter::from_fn(move || cursor.next_run(self))
    }

    /// Empty for a mask.
    fn stored_runs(&self, set: Value) -> &[[i64; 2]] {
        match self.cursor(set) {
            Cursor::Bits(_) => &[],
            Cursor::Words { next, end } => self.words[next..end].as_chunks().0,
        }
    }

    /// Roughly the steps that it takes to go through the set's runs: two for each, and a flat 8 for
    /// being on the heap.
    #[inline]
    pub(super) fn weight(&self, set: Value) -> u64 {
        if set >= 0 { 0 } else { 8 + 2 * self.words[!set as usize] as u64 }
    }

    #[inline]
    pub(super) fn size(&self, set: Value) -> u128 {
        if set >= 0 {
            return set.count_ones().into();
        }
        self.runs(set).map(|(low, high)| u128::from(high.abs_diff(low)) + 1).sum()
    }

    #[inline]
    pub(super) fn contains(&self, set: Value, member: i64) -> bool {
        if set >= 0 {
            return is_small(member, member) && set >> member & 1 == 1;
        }
        let runs = self.stored_runs(set);
        runs.get(runs.partition_point(|run| run[1] < member)).is_some_and(|run| run[0] <= member)
    }

    /// The member that has so many smaller ones. There is one.
    pub(super) fn member_at(&self, set: Value, mut position: u64) -> Value {
        for (low, high) in self.runs(set) {
            if position <= high.abs_diff(low) {
                return low.wrapping_add_unsigned(position);
            }
            position -= high.abs_diff(low) + 1;
        }
        unreachable!("the set has fewer members")
    }

    /// The least member and the greatest.
    #[inline]
    pub fn ends(&self, set: Value) -> Option<Run> {
        match self.stored_runs(set) {
            _ if set == EMPTY => None,
            [] => Some((set.trailing_zeros().into(), set.ilog2().into())),
            runs => Some((runs[0][0], runs[runs.len() - 1][1])),
        }
    }

    #[inline]
    pub(super) fn lies_between(&self, set: Value, (low, high): Run) -> bool {
        self.ends(set).is_none_or(|(least, greatest)| low <= least && greatest <= high)
    }

    /// Union for `+`, difference for `-`, and intersection for `&`.
    #[inline]
    pub(super) fn combine(&mut self, left: Value, operator: Operator, right: Value) -> Value {
        match operator {
            _ if left < 0 || right < 0 => self.combine_runs(left, operator, right),
            Operator::Plus => left | right,
            Operator::Minus => left & !right,
            _ => left & right,
        }
    }

    /// Sweeps over both sets, in stretches `low..=high` where membership in neither changes. For
    /// `60..70` and `65..80` those are `60..64`, `65..70` and `71..80`. `runs` has the lowest run
    /// of each side that is left, without what has been swept.
    fn combine_runs(&mut self, left: Value, operator: Operator, right: Value) -> Value {
        let mut builder = SetBuilder::new(self);
        let mut cursors = [self.cursor(left), self.cursor(right)];
        let mut runs = [cursors[0].next_run(self), cursors[1].next_run(self)];
        while let Some(low) = runs.iter().flatten().map(|run| run.0).min() {
            let is_in = runs.map(|run| run.is_some_and(|run| run.0 == low));
            let ends =
                runs.iter().flatten().map(|run| if run.0 == low { run.1 } else { run.0 - 1 });
            let high = ends.min().unwrap_or(low);
            let is_kept = match operator {
                Operator::Plus => true,
                Operator::Minus => !is_in[1],
                _ => is_in[0] && is_in[1],
            };
            if is_kept {
                builder.add(self, low, high);
            }
            for side in (0..2).filter(|&side| is_in[side]) {
                let rest = runs[side].filter(|run| run.1 > high).map(|run| (high + 1, run.1));
                runs[side] = rest.or_else(|| cursors[side].next_run(self));
            }
        }
        builder.finish(self)
    }
}
