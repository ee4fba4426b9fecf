//! Holds an exported controller to the claims about its objective. None of them stops the export.

use super::checking::undecided;
use super::{Driver, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Solution, Wait};
use crate::model::claims::{self, ClaimedPairs, Verdict};
use crate::model::{Claim, Expectation};
use crate::solve::Solver;

/// The states that judging a claim may take in any game, and for each vertex. It only words a
/// warning, so it must not keep the user waiting for a controller that is ready.
const STATES_FOR_A_VERDICT: (usize, usize) = (20_000, 8);

impl Driver<'_> {
    /// The upper limits that claims set on the bound, ascending.
    pub(super) fn claimed_limits(self, objective: usize) -> Vec<Wait> {
        let on_the_bound =
            claims::about(self.model, objective).filter(|it| it.claim.pairs().is_none());
        let mut limits = Vec::from_iter(on_the_bound.filter_map(|it| upper_limit(&it.claim)));
        limits.sort_unstable();
        limits.dedup();
        limits
    }

    /// The solution as it stands, and a warning for each claim that fails, that its controller
    /// misses, or that a short search leaves open.
    pub(super) fn hold_to_claims(
        self,
        objective: usize,
        solver: Solver<'_>,
    ) -> (Solution, Vec<Diagnostic>) {
        let expectations = claims::about(self.model, objective);
        if expectations.clone().next().is_none() {
            return (solver.into_solution(), Vec::new());
        }
        let controller = solver.solution().clone();
        let (in_any_game, per_vertex) = STATES_FOR_A_VERDICT;
        let states = in_any_game + per_vertex * self.model.arena.vertex_count();
        let small = &self.budget.at_most(states as u64);
        let judged = self.settle_claims(objective, solver.under(small), Scope::Claimed).outcome;
        let judged = judged.as_ref().unwrap_or(&controller);
        let warnings = expectations.filter_map(|it| self.unkept(it, &controller, judged)).collect();
        (controller, warnings)
    }

    fn unkept(
        self,
        expectation: &Expectation,
        controller: &Solution,
        judged: &Solution,
    ) -> Option<Diagnostic> {
        let Expectation { claim, claim_span, .. } = expectation;
        let warning = |message| Diagnostic::new(Code::UnkeptClaim, message);
        let (subject, wait) = match claim.pairs() {
            Some(pairs) => (format!("`{}`", pairs.name), controller.longest_wait(&pairs.kinds)),
            None => ("a request".to_owned(), controller.guarantee()),
        };
        let missed = wait.zip(upper_limit(claim)).filter(|(wait, limit)| wait > limit);
        let lets_wait =
            missed.map(|(wait, _)| format!("the controller lets {subject} wait up to {wait}"));
        let mut warning = match claims::judge(self.model, expectation, judged) {
            Verdict::Fails(refutation) => {
                let failure = refutation.diagnostic(self.model, expectation);
                let warning = Diagnostic { labels: failure.labels, ..warning(failure.message) };
                return Some(lets_wait.into_iter().fold(warning, Diagnostic::note));
            }
            Verdict::Holds => {
                let label = "this holds, but of another strategy";
                warning(lets_wait?).at(*claim_span, label)
            }
            Verdict::Open(_) => {
                let message = lets_wait.unwrap_or("a claim is not checked".to_owned());
                let labels = undecided(expectation, judged)?.labels;
                Diagnostic { labels, ..warning(message) }.help("`costgame check` searches further")
            }
        };
        if let Some((ClaimedPairs { name, .. }, (_, limit))) = claim.pairs().zip(missed) {
            warning = warning.help(format!(
                "to hold the controller to it, list `{name} within {limit}` in the objective"
            ));
        }
        Some(match controller.stopped_search().zip(missed) {
            Some(((stop, _), _)) if claim.pairs().is_none() => {
                warning.note(format!("the search for a better controller was stopped: {stop}"))
            }
            _ => warning,
        })
    }
}

fn upper_limit(claim: &Claim) -> Option<Wait> {
    match claim {
        Claim::Bound { comparison, value, .. } => comparison.upper_limit(*value),
        Claim::Wins { .. } => None,
    }
}
