//! Lets debug builds check what a table says against an evaluation without tables.
//!
//! A check must not change the run that it checks. So it neither reads nor fills any table, counts
//! its steps apart, and gives back its heap. It may overwrite the slots that the checked term or
//! loop binds, which belong to no local that is in scope outside it.
//!
//! Checking everything would undo what the tables save. An evaluator checks until it has spent
//! [`STEPS_FOR_RECHECKS`], and then trusts them. Release builds check nothing.

use super::{Evaluated, Evaluator};
use crate::compile::tuning::STEPS_FOR_RECHECKS;
use crate::diagnostic::Severity;

pub struct Rechecks {
    steps_left: u64,
    is_running: bool,
}

impl Rechecks {
    pub fn new() -> Rechecks {
        Rechecks { steps_left: STEPS_FOR_RECHECKS, is_running: false }
    }

    /// While this holds, [`Evaluator::row`] finds no row, so no memo or index is used.
    #[inline(always)]
    pub fn is_running(&self) -> bool {
        cfg!(debug_assertions) && self.is_running
    }
}

impl Evaluator {
    /// False if `claim` gives false or has an error. Reaching a limit refutes nothing.
    pub(super) fn recheck(&mut self, claim: impl FnOnce(&mut Self) -> Evaluated<bool>) -> bool {
        let steps_left = self.rechecks.steps_left;
        if steps_left == 0 {
            return true;
        }
        let before = self.checkpoint();
        let mut steps = self.steps.separate(steps_left);
        std::mem::swap(&mut self.steps, &mut steps);
        self.rechecks.is_running = true;
        let outcome = claim(self);
        std::mem::swap(&mut self.steps, &mut steps);
        self.rechecks =
            Rechecks { steps_left: steps_left.saturating_sub(steps.spent()), is_running: false };
        self.restore(before);
        outcome.unwrap_or_else(|fault| fault.diagnostic.severity == Severity::Limit)
    }
}
