//! Holds an exported controller to the claims about its objective. None of them stops the export.

use super::Driver;
use super::checking::undecided;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Solution, Wait};
use crate::model::claims::{self, ClaimedPairs, Verdict};
use crate::model::{Claim, Expectation};
use crate::solve::{Inquiry, Solver};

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

    /// Finds out whether any strategy keeps to the limits on pairs that the controller misses.
    pub(super) fn judge_missed_limits(self, objective: usize, solver: &mut Solver<'_>) {
        for Expectation { claim, .. } in claims::about(self.model, objective) {
            if let Some((pairs, limit)) = claim.pairs().zip(upper_limit(claim))
                && solver.solution().longest_wait(&pairs.kinds) > Some(limit)
            {
                solver.narrow_for(&pairs.kinds, Inquiry::KeepsTo(limit));
            }
        }
    }

    /// A warning for each claim that is known to fail, or whose limit the controller does not keep.
    pub(super) fn unkept_claims(self, objective: usize, solution: &Solution) -> Vec<Diagnostic> {
        claims::about(self.model, objective).filter_map(|it| self.unkept(it, solution)).collect()
    }

    fn unkept(self, expectation: &Expectation, solution: &Solution) -> Option<Diagnostic> {
        let Expectation { claim, claim_span, .. } = expectation;
        let warning = |message| Diagnostic::new(Code::UnkeptClaim, message);
        let (subject, wait) = match claim.pairs() {
            Some(pairs) => (format!("`{}`", pairs.name), solution.longest_wait(&pairs.kinds)),
            None => ("a request".to_owned(), solution.guarantee()),
        };
        let missed = wait.zip(upper_limit(claim)).filter(|(wait, limit)| wait > limit);
        let lets_wait = |(wait, _)| format!("the controller lets {subject} wait up to {wait}");
        if let Verdict::Fails(refutation) = claims::judge(self.model, expectation, solution) {
            let failure = refutation.diagnostic(self.model, expectation);
            let warning = Diagnostic { labels: failure.labels, ..warning(failure.message) };
            return Some(missed.map(lets_wait).into_iter().fold(warning, Diagnostic::note));
        }
        let (_, limit) = missed?;
        let warning = warning(lets_wait(missed?));
        let can_be_kept =
            |pairs: &&ClaimedPairs| solution.bound_of(&pairs.kinds).allows(limit) == Some(true);
        if let Some(ClaimedPairs { name, .. }) = claim.pairs().filter(can_be_kept) {
            let help = format!(
                "to hold the controller to it, list `{name} within {limit}` in the objective"
            );
            let label = "this is about the best strategy for that pair alone";
            return Some(warning.at(*claim_span, label).help(help));
        }
        let stop = undecided(expectation, solution)?;
        let why = format!("the search for one that keeps to {limit} was stopped: {}", stop.message);
        Some(Diagnostic { labels: stop.labels, ..warning }.note(why))
    }
}

fn upper_limit(claim: &Claim) -> Option<Wait> {
    match claim {
        Claim::Bound { comparison, value, .. } => comparison.upper_limit(*value),
        Claim::Wins { .. } => None,
    }
}
