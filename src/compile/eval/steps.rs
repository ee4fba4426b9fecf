//! Bounds the work of evaluation in proportion to `--max-states`.
//!
//! A step is about one node of a term. There are two limits. One is for a *task*: one constant, the
//! moves of one vertex, or one match of a pattern. The other is for all tasks of an evaluator, and
//! grows with each vertex and edge, so that a large arena is not refused for being large. By
//! default a task may take 300 million steps, and all together 2 billion. Each *result*, a vertex
//! or an edge that is found or measured, adds 64 to that.
//!
//! Counting has to be nearly free, so [`Steps::take`] only lowers a countdown. Loops, calls and
//! copies test it, and when it has run out, [`Steps::review`] looks at both limits, at the heap and
//! at the clock. Nothing runs for long without a loop, a call or a copy, so a limit is exceeded by
//! little more than [`STEPS_PER_REVIEW`]. Steps do not depend on the clock: a run stops at the same
//! place each time.
//!
//! Only work that is done counts. Memos and indexes mostly save steps, so a file may compile that
//! would reach the limit without them. An index can also add steps (see `indexes`).

use super::{Evaluated, Value};
use crate::budget::{Budget, Work};
use crate::compile::tuning::STEPS_PER_REVIEW;
use crate::diagnostic::{Code, Diagnostic};

const TASK_STEPS_PER_STATE: u64 = 6;
const TOTAL_STEPS_PER_STATE: u64 = 40;
/// A small `--max-states` still allows ordinary calculations.
const FEWEST_STATES: u64 = 1 << 20;
/// Each vertex or edge that is found or measured earns so many steps more.
const STEPS_PER_RESULT: u64 = 64;
const MAX_HEAP_WORDS: usize = 1 << 26;

pub struct Steps {
    /// The countdown, which may go below zero.
    until_review: i64,
    /// The steps up to the last review.
    reviewed: u64,
    /// The steps before the present task.
    task_start: u64,
    task_limit: u64,
    total_limit: u64,
    /// The results since the last review.
    results: u64,
    budget: Budget,
}

impl Steps {
    pub fn new(budget: &Budget) -> Steps {
        let states = budget.max_states().max(FEWEST_STATES);
        Steps {
            until_review: STEPS_PER_REVIEW,
            reviewed: 0,
            task_start: 0,
            task_limit: states * TASK_STEPS_PER_STATE,
            total_limit: states * TOTAL_STEPS_PER_STATE,
            results: 0,
            budget: budget.clone(),
        }
    }

    /// A count of its own that starts at zero, under the same clock.
    pub fn separate(&self, limit: u64) -> Steps {
        Steps { task_limit: limit, total_limit: limit, ..Steps::new(&self.budget) }
    }

    /// Returns whether work may go on without a [`Steps::review`].
    #[inline]
    pub fn take(&mut self, steps: u64) -> bool {
        self.until_review -= steps as i64;
        self.until_review >= 0
    }

    #[inline]
    pub fn begin_task(&mut self) {
        self.task_start = self.spent();
    }

    /// Raises the limit on all tasks, for so many vertices or edges.
    #[inline]
    pub fn earn(&mut self, results: usize) {
        self.total_limit += results as u64 * STEPS_PER_RESULT;
        self.results += results as u64;
    }

    /// Raises both limits by so many steps, so that work which has been done does not count.
    /// [`Steps::spent`] still includes it.
    pub fn forgive(&mut self, steps: u64) {
        self.task_start += steps;
        self.total_limit += steps;
    }

    #[inline]
    pub fn spent(&self) -> u64 {
        self.reviewed + (STEPS_PER_REVIEW - self.until_review) as u64
    }

    #[cold]
    pub fn review(&mut self, heap_words: usize) -> Evaluated<()> {
        let steps = self.spent() - self.reviewed;
        self.reviewed += steps;
        self.until_review = STEPS_PER_REVIEW;
        self.budget
            .report(Work::Evaluation { steps, results: std::mem::take(&mut self.results) })?;
        if heap_words > MAX_HEAP_WORDS {
            let mebibytes = (MAX_HEAP_WORDS * size_of::<Value>()) >> 20;
            let message = format!("evaluation needs more than {mebibytes} MiB");
            return Err(Diagnostic::new(Code::ValueTooLarge, message).into());
        }
        if self.reviewed.saturating_sub(self.task_start) > self.task_limit {
            return Err(too_many(self.task_limit).into());
        }
        if self.reviewed > self.total_limit {
            return Err(too_many(self.total_limit)
                .note("these are the steps of all evaluation so far")
                .into());
        }
        Ok(())
    }

    /// Refuses, before it begins, a loop that would exceed the limit if it ran to its end.
    #[inline]
    pub fn admit_loop(&self, rounds: u128, extent: impl FnOnce() -> String) -> Evaluated<()> {
        if rounds > self.task_limit.into() {
            let note = format!("the loop runs over {}", extent());
            let mut refusal = too_many(self.task_limit);
            refusal.notes.insert(0, format!("note: {note}"));
            return Err(refusal.into());
        }
        Ok(())
    }
}

fn too_many(limit: u64) -> Diagnostic {
    Diagnostic::new(Code::TooManySteps, format!("evaluation needs more than {limit} steps"))
        .help("`--max-states` raises this limit")
}
