//! All that can be done with a game, under a budget: loading, solving, judging claims, verifying,
//! explaining, exporting and sweeping. The command, the language server and the library only parse
//! their arguments, call this, and show what it returns.

mod checking;
mod doubts;
mod engines;
mod errand;
#[cfg(feature = "cli")]
mod explaining;
#[cfg(feature = "cli")]
mod export_claims;
#[cfg(feature = "cli")]
pub mod exporting;
mod forecast;
pub mod loading;
mod policies;
mod race;
mod review;
mod schedule;
mod solution_file;
mod solving;
#[cfg(feature = "cli")]
pub mod sweep;
mod tuning;
mod understudy;
mod verification;
#[cfg(feature = "cli")]
pub mod walking;

pub use checking::{Checked, FailedClaim, Finding};
pub use doubts::Doubts;
pub use engines::{Engine, Found, Obtained, obtain};
pub use errand::{Errand, Scope};
pub use policies::Games;

use std::ops::Range;

use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic, Severity, Span};
use crate::ir::{Problem, Solution};
use crate::model::claims::Verdict;
use crate::model::{Model, Solved};
use crate::report::bound;

/// Objectives are given by their index in the model.
#[derive(Clone, Copy)]
pub struct Driver<'a> {
    pub model: &'a Model,
    pub budget: &'a Budget,
    /// Two threads would charge each other's time to the wrong phases, so statistics want one.
    pub may_use_threads: bool,
}

impl<'a> Driver<'a> {
    pub fn new(model: &'a Model, budget: &'a Budget) -> Driver<'a> {
        Driver { model, budget, may_use_threads: false }
    }

    /// All objectives, of which there must be one.
    pub fn require_objectives(self) -> Result<Range<usize>, Diagnostic> {
        if self.model.objectives.is_empty() {
            return Err(Diagnostic::new(Code::NoObjective, "the game has no objective")
                .help("add one, like `objective main: parity;`, or pass `--condition parity`"));
        }
        Ok(0..self.model.objectives.len())
    }

    pub fn problem(self, objective: usize) -> Problem<'a> {
        self.model.listed().problem(&self.model.objectives[objective])
    }

    /// In the other formats the condition is just what the author means, so no win is suspect.
    pub fn has_caveats(self) -> bool {
        self.model.source_map().is_some()
    }

    /// The limit that left an objective, its bound or its strategies open, if one did.
    pub fn shortfall(self, solved: &Solved) -> Option<Diagnostic> {
        let objective = solved.objective;
        match &solved.outcome {
            Err(limit) => Some(self.stopped(objective, limit, "solving")),
            Ok(solution) => self
                .stopped_search(objective, solution)
                .or_else(|| self.unbuilt(solved, solution))
                .or_else(|| self.stopped_claim_on_pairs(solved, solution)),
        }
    }

    fn unbuilt(self, solved: &Solved, solution: &Solution) -> Option<Diagnostic> {
        let objective = solved.objective;
        let error =
            self.stopped(objective, solved.unbuilt.as_ref()?, "building the strategies for");
        let loss = format!("the strategy of {} is left out", self.model.player_names[1]);
        Some(match self.lacks_only_a_certificate(objective, solution) {
            true => excused(&loss, &error),
            false => error,
        })
    }

    /// The limit that has left a `bound of` open, at the first such claim.
    fn stopped_claim_on_pairs(self, solved: &Solved, solution: &Solution) -> Option<Diagnostic> {
        let open =
            solved.verdicts.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Open(_)));
        let mut open = open.map(|&(index, _)| &self.model.expectations[index]);
        checking::undecided(open.find(|it| it.claim.pairs().is_some())?, solution)
    }

    /// Player 1's strategy against deadlines is a certificate, and the result stands without it.
    fn lacks_only_a_certificate(self, objective: usize, solution: &Solution) -> bool {
        self.problem(objective).objective.has_deadlines()
            && matches!(solution.strategies, [Some(_), None])
    }

    /// The limit that stopped the search for the bound, if one did.
    pub fn stopped_search(self, objective: usize, solution: &Solution) -> Option<Diagnostic> {
        let (limit, known) = solution.stopped_search()?;
        let error = self.stopped(objective, limit, "searching for the optimal bound of");
        let message = format!("{}; so far, {}", error.message, bound::optimum(known));
        Some(Diagnostic { message, ..error })
    }

    /// An objective's name in quotes, with that of any policy.
    fn name_of(self, objective: usize) -> String {
        let mut text = format!("`{}`", self.model.objectives[objective].name);
        text.extend(self.model.restriction.iter().flat_map(|it| [" under `", &it.name, "`"]));
        text
    }

    /// Where an objective is declared, if it is.
    pub fn span_of(self, objective: usize) -> Option<Span> {
        self.model.source_map().and_then(|map| map.objectives[objective])
    }

    /// A limit, shown at the objective that met it.
    fn stopped(self, objective: usize, limit: &Limit, doing: &str) -> Diagnostic {
        self.stopped_by(objective, limit.clone().into(), doing)
    }

    fn stopped_by(self, objective: usize, error: Diagnostic, doing: &str) -> Diagnostic {
        let text = format!("stopped while {doing} {}", self.name_of(objective));
        match self.span_of(objective) {
            Some(span) => error.at(span, text),
            None => error.note(text),
        }
    }
}

/// A limit that does not make the run fail is only worth a note, which begins with what it has cost.
fn excused(loss: &str, error: &Diagnostic) -> Diagnostic {
    match error.severity {
        Severity::Limit => {
            let message = format!("{loss}: {}", error.message);
            Diagnostic { severity: Severity::Note, code: None, message, ..error.clone() }
        }
        Severity::Note | Severity::Warning | Severity::Error => error.clone(),
    }
}
