//! What the driver found out about a model. It holds all that a report tells.

use super::Model;
use super::claims::Verdict;
use crate::budget::Limit;
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::{Interval, Solution};
use crate::plays::Defeat;

/// What came of one objective.
pub struct Solved {
    /// An index into the model's objectives.
    pub objective: usize,
    /// An error is what stopped the search for the regions.
    pub outcome: Result<Solution, Limit>,
    /// What stopped a strategy that was asked for.
    pub unbuilt: Option<Limit>,
    /// The expectations about it, each by its index in the model. Empty if it has no regions.
    pub verdicts: Vec<(usize, Verdict)>,
    /// If the verifier ran: what it vouches for, or why it accepts nothing.
    pub verification: Option<Result<Verified, Unverified>>,
    /// Under a policy that loses, a play that shows how, if one was cheap to find.
    pub defeat: Option<Defeat>,
}

pub struct Verified {
    /// As much of the bound as the verifier vouches for.
    pub bound: Option<Interval>,
    /// False if Player 1's way to make her miss a deadline did not fit the limits.
    pub has_his_region: bool,
}

impl Verified {
    pub fn has_optimum(&self) -> bool {
        self.bound.is_some_and(|known| known.optimum().is_some())
    }
}

#[derive(Clone)]
pub enum Unverified {
    Stopped(Diagnostic),
    /// The solution is wrong, and must not be shown.
    Rejected(Diagnostic),
    /// Bare regions may well be right, but there is nothing to check them by.
    NoStrategies(Diagnostic),
}

impl Solved {
    /// The solution of the objective with this index, unless it was stopped or left out.
    pub fn find(all: &[Solved], objective: usize) -> Option<&Solution> {
        all.iter().find(|solved| solved.objective == objective)?.outcome.as_ref().ok()
    }
}

/// What came of one policy.
pub struct SolvedPolicy {
    pub name: String,
    /// From `policy` to the opening brace.
    pub header: Span,
    /// An error is what stopped its unfolding.
    pub outcome: Result<PolicyGame, Diagnostic>,
}

/// The game under a policy, with its results.
pub struct PolicyGame {
    pub model: Model,
    pub solved: Vec<Solved>,
    pub warnings: Vec<Diagnostic>,
}
