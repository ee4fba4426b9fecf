//! Holds an exported controller to the claims about its objective. None of them stops the export.

use std::ops::RangeInclusive;

use super::checking::undecided;
use super::{Driver, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Solution, Wait};
use crate::model::claims::{self, ClaimedPairs, Verdict};
use crate::model::{Claim, Expectation};
use crate::solve::Solver;

/// The states of each search that judges a claim. It only words a warning, so it must not keep the
/// user waiting for a controller that is ready.
const STATES_FOR_A_VERDICT: RangeInclusive<usize> = 20_000..=200_000;
/// Within that range, a larger arena gets more.
const STATES_PER_VERTEX: usize = 8;
/// Of the time that is left then. The rest is for saving the controller.
const SHARE_FOR_VERDICTS: f64 = 0.25;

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

    /// A warning for each claim that fails, that the solver's controller misses, or that short
    /// searches leave open.
    pub(super) fn unkept_claims(self, objective: usize, solver: Solver<'_>) -> Vec<Diagnostic> {
        // Judging may find a better strategy than the one that has been written.
        let written = solver.solution();
        let controller = &Solution {
            waits: written.waits.clone(),
            bound: written.bound,
            search: written.search.clone(),
            ..Solution::from_region(written.region0.clone())
        };
        let (fewest, most) = STATES_FOR_A_VERDICT.into_inner();
        let states = (STATES_PER_VERTEX * self.model.arena.vertex_count()).clamp(fewest, most);
        let small = &self.budget.at_most(states as u64);
        let judge = || self.settle_claims(objective, solver.under(small), Scope::Claimed).outcome;
        let judged = self.budget.within_a_share(SHARE_FOR_VERDICTS, judge);
        let judged = &judged.expect("the regions are known");
        let expectations = claims::about(self.model, objective);
        expectations.filter_map(|it| self.unkept(it, controller, judged)).collect()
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
        let (warning, condition) = match claims::judge(self.model, expectation, judged) {
            Verdict::Fails(refutation) => {
                let failure = refutation.diagnostic(self.model, expectation);
                let warning = Diagnostic { labels: failure.labels, ..warning(failure.message) };
                return Some(lets_wait.into_iter().fold(warning, Diagnostic::note));
            }
            Verdict::Holds => {
                (warning(lets_wait?).at(*claim_span, "this holds, but of another strategy"), "")
            }
            Verdict::Open(_) => {
                let message = lets_wait.unwrap_or("a short search leaves a claim open".to_owned());
                let labels = undecided(expectation, judged)?.labels;
                (Diagnostic { labels, ..warning(message) }, " if `costgame check` confirms it")
            }
        };
        Some(match (missed, claim.pairs(), controller.stopped_search()) {
            (Some((_, limit)), Some(ClaimedPairs { name, .. }), _) => warning.help(format!(
                "to hold the controller to it{condition}, list `{name} within {limit}` in the objective"
            )),
            (Some(_), None, Some((stop, _))) => {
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
