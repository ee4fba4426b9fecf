//! Builds and reads the indexes of a loop, which spare it the values that its filters reject.
//!
//! Take `for c in Cell if apart(c, at) <= 1`. The optimizer has given the loop a [`LoopIndex`] with
//! that clause and the key `at`. When the loop first starts with some `at`, the clause is run on
//! all cells, and the few that satisfy it are kept as a [`List`] in the row for that `at`. From
//! then on, at whatever vertex, the loop goes through only those. A list holds *entries*, words
//! that stand for values without needing the heap (see `domains`), in the order of the domain.
//!
//! # Why values and errors stay the same
//!
//! The invariant is that *the plain loop rejects, without an error, each value that a list lacks*.
//! Debug builds check it in [`Evaluator::is_right_list`].
//!
//! - The key covers all that the domain and the index's clauses read outside the loop, so they do
//!   the same at each start with that row.
//! - A value is left out only if one of these clauses is false and none before it had an error. The
//!   loop's other clauses before that one cannot fail, as the optimizer has made sure.
//! - If a clause has an error on a value, the value is kept. The loop then runs all its clauses in
//!   their order, and meets the error itself unless an earlier clause guards against it.
//!
//! The loop may use any list that meets the invariant, or go without. That only affects speed.
//!
//! # Cost, and the limit on steps
//!
//! A list takes one *scan* of the domain, and a word for each entry. Later starts evaluate the
//! domain, and then take time only for the entries. The scan counts toward the limit on steps, in
//! place of the loop's own runs of these clauses. A list that would keep most of the domain is
//! *given up*. If it is, or if the scan met an error, the loop runs the clauses itself, so the scan
//! is *forgiven*: its steps do not count.
//!
//! So steps are mostly far fewer than without an index. They can be more where rows are seldom met
//! twice, since a scan also covers the values that an earlier `if` or the early end of `any` would
//! have spared. The optimizer's estimate does not rule out that this is huge: `Cell - {c}` has the
//! same estimate however many cells there are. So if a scan that skips a clause, or whose loop may
//! end early, reaches the limit on steps or on the heap, the index is *retired*: it builds no more
//! lists, all its scans are forgiven, and the loop goes on without it. That happens at most once
//! for each index. Any other limit ends the run, and so does one that strikes outside a scan.

use std::ops::Range;

use super::domains::Extent;
use super::memos::table_at;
use super::{Evaluated, Evaluator, Value};
use crate::compile::coverage::Path;
use crate::compile::term::{Binding, Clause, Loop, LoopIndex};
use crate::compile::tuning::{
    ENTRIES_ALWAYS_KEPT, FEW_ENTRIES, MOST_LIST_ENTRIES, MOST_STEPS_PER_LIST,
    MOST_STEPS_PER_LIST_IF_STOPPING_EARLY, VALUES_PER_ENTRY_IF_SELECTIVE,
};
use crate::diagnostic::{Code, Severity};

/// The lists of all indexes.
#[derive(Default)]
pub struct Lists {
    /// By index and row, a position in `built` counted from 1, or 0 if no list has been built.
    tables: Vec<Vec<u32>>,
    /// Absent where the list was given up, so that it is not tried again.
    built: Vec<Option<List>>,
    /// The entries of one list after another.
    pub entries: Vec<Value>,
    /// By index, the steps of its scans that count toward the limits.
    charged: Vec<u64>,
}

impl Lists {
    #[inline]
    fn is_full(&self) -> bool {
        self.entries.len() + self.built.len() > MOST_LIST_ENTRIES
    }

    fn charged_to(&mut self, index: &LoopIndex) -> &mut u64 {
        if self.charged.len() <= index.table {
            self.charged.resize(index.table + 1, 0);
        }
        &mut self.charged[index.table]
    }
}

#[derive(Clone)]
pub struct List {
    /// A part of [`Lists::entries`].
    pub entries: Range<u32>,
    /// The clauses that all entries are known to satisfy: [`LoopIndex::clauses`], or none after an
    /// error. The loop skips the `if`s among them, and still runs the `let`s.
    pub passed: u64,
}

impl Evaluator {
    /// The first list of the loop's indexes that is short enough, or else the shortest. Lists are
    /// built as they are asked for. `rest` are the clauses after the loop.
    #[inline]
    pub(super) fn short_list(
        &mut self,
        for_loop: &Loop,
        extent: &Extent,
        rest: &[Clause],
        may_stop_early: bool,
    ) -> Evaluated<Option<List>> {
        let most_steps = if may_stop_early {
            MOST_STEPS_PER_LIST_IF_STOPPING_EARLY
        } else {
            MOST_STEPS_PER_LIST
        };
        let mut best: Option<List> = None;
        for index in &for_loop.indexes {
            if extent.size.saturating_mul(index.cost.into()) > most_steps {
                Path::ListTooCostly.note();
                continue;
            }
            let Some(row) = self.row(&index.key) else { continue };
            let position = match self.lists.tables.get(index.table).and_then(|it| it.get(row)) {
                Some(&position) if position > 0 => position,
                _ if self.lists.is_full() => {
                    Path::ListsFull.note();
                    continue;
                }
                _ => self.add_list(for_loop, extent, rest, index, row, may_stop_early)?,
            };
            let Some(list) = &self.lists.built[position as usize - 1] else { continue };
            let length = list.entries.len();
            if best.as_ref().is_none_or(|best| length < best.entries.len()) {
                if best.is_some() { Path::ShorterListFound } else { Path::ListUsed }.note();
                best = Some(list.clone());
            }
            if length <= FEW_ENTRIES.max(extent.size as usize / VALUES_PER_ENTRY_IF_SELECTIVE) {
                break;
            }
        }
        debug_assert!(
            best.as_ref().is_none_or(|list| self.is_right_list(list, for_loop, extent, rest)),
            "an index has a wrong list"
        );
        Ok(best)
    }

    /// Fills a row of the index, and returns what it now holds.
    #[inline(never)]
    fn add_list(
        &mut self,
        for_loop: &Loop,
        extent: &Extent,
        rest: &[Clause],
        index: &LoopIndex,
        row: usize,
        may_stop_early: bool,
    ) -> Evaluated<u32> {
        let checkpoint = self.checkpoint();
        let before = self.steps.spent();
        let outcome = self.build_list(for_loop, extent, rest, index);
        let steps = self.steps.spent() - before;
        let list = match outcome {
            Ok(list) => list,
            Err(fault) => {
                let skips_a_clause = index.clauses.count_ones() > index.clauses.trailing_ones();
                let is_too_costly = fault.diagnostic.is(Code::TooManySteps)
                    || fault.diagnostic.is(Code::ValueTooLarge);
                if !(is_too_costly && (skips_a_clause || may_stop_early)) {
                    return Err(fault);
                }
                self.restore(checkpoint);
                return Ok(self.retire(index, steps));
            }
        };
        // Without a list that vouches for these clauses the loop runs them itself, and the same
        // work must not count twice. `steps` includes the scans within this one, so one that was
        // forgiven is forgiven again. That is lenient, but finite: a row is scanned only once.
        if list.as_ref().is_none_or(|list| list.passed == 0) {
            self.steps.forgive(steps);
        } else {
            *self.lists.charged_to(index) += steps;
        }
        self.lists.built.push(list);
        let position = self.lists.built.len() as u32;
        table_at(&mut self.lists.tables, index.table, index.key.rows)[row] = position;
        Ok(position)
    }

    /// Gives up all rows of the index that have no list yet, and returns what they now hold. Its
    /// last scan, of `steps`, is forgiven with all earlier ones.
    #[cold]
    fn retire(&mut self, index: &LoopIndex, steps: u64) -> u32 {
        self.steps.forgive(steps + *self.lists.charged_to(index));
        self.lists.built.push(None);
        let position = self.lists.built.len() as u32;
        let rows = table_at(&mut self.lists.tables, index.table, index.key.rows);
        rows.iter_mut().filter(|row| **row == 0).for_each(|row| *row = position);
        position
    }

    /// Runs the index's clauses on the whole domain. Gives up if most values satisfy them.
    fn build_list(
        &mut self,
        for_loop: &Loop,
        extent: &Extent,
        rest: &[Clause],
        index: &LoopIndex,
    ) -> Evaluated<Option<List>> {
        // A clause may hold a loop that builds lists too, so these entries join the others only
        // when the scan is over.
        let mut kept = Vec::new();
        let mut passed = index.clauses;
        let mut entries = extent.entries(&self.heap);
        while let Some(entry) = entries.next(&self.heap) {
            self.spend(1)?;
            let before = self.checkpoint();
            let value = self.value_of(extent, entry);
            self.set(for_loop.variable.slot, value);
            match self.passes(rest, index.clauses) {
                Ok(is_kept) => kept.extend(is_kept.then_some(entry)),
                Err(fault) if fault.diagnostic.severity == Severity::Limit => return Err(fault),
                Err(_) => {
                    Path::ListMetError.note();
                    kept.push(entry);
                    passed = 0;
                }
            }
            self.restore(before);
            if kept.len() > ENTRIES_ALWAYS_KEPT.max(extent.size as usize / 2) {
                Path::ListGivenUp.note();
                return Ok(None);
            }
        }
        let first = self.lists.entries.len() as u32;
        self.lists.entries.extend(kept);
        Ok(Some(List { entries: first..self.lists.entries.len() as u32, passed }))
    }

    /// Runs `rest[i]` for each bit `i` of `chosen`: for `0b101`, the first clause and the third.
    fn passes(&mut self, rest: &[Clause], chosen: u64) -> Evaluated<bool> {
        for (clause, _) in rest.iter().zip(0..u64::BITS).filter(|(_, bit)| chosen >> bit & 1 == 1) {
            match clause {
                Clause::If(condition) if !self.holds(condition)? => return Ok(false),
                Clause::Let(Binding { variable, value }) => {
                    let value = self.evaluate(value)?;
                    self.set(variable.slot, value);
                }
                Clause::If(_) | Clause::For(_) => {}
            }
        }
        Ok(true)
    }

    /// Whether the list is in the order of the domain, its values satisfy the clauses that it says,
    /// and the plain clauses reject every other value without an error.
    fn is_right_list(
        &mut self,
        list: &List,
        for_loop: &Loop,
        extent: &Extent,
        rest: &[Clause],
    ) -> bool {
        self.recheck(|this| {
            let mut listed = list.entries.clone().peekable();
            let mut entries = extent.entries(&this.heap);
            while let Some(entry) = entries.next(&this.heap) {
                this.spend(1)?;
                let value = this.value_of(extent, entry);
                this.set(for_loop.variable.slot, value);
                let is_right = match listed.next_if(|&at| this.lists.entries[at as usize] == entry)
                {
                    Some(_) => this.passes(rest, list.passed)?,
                    // The body stops the run, so `each` is true only if the clauses never reach it.
                    None => this.each(rest, |_: &mut Evaluator| Ok(false))?,
                };
                if !is_right {
                    return Ok(false);
                }
            }
            Ok(listed.next().is_none())
        })
    }
}
