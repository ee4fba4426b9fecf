//! All that there is to find wrong with a game that compiles: its claims, and its policies.

use super::errand::{Errand, Scope};
use super::policies::Games;
use super::{Driver, excused};
use crate::budget::Limit;
use crate::diagnostic::Diagnostic;
use crate::ir::{Solution, Wait};
use crate::model::claims::{self, Refutation, Verdict};
use crate::model::{Claim, Comparison, Expectation, Solved, SolvedPolicy};
use crate::report::bound;
use crate::solve::{Inquiry, Options, Solver, Strategies};

impl Scope {
    fn least(self) -> Options {
        match self {
            Scope::None | Scope::Claimed => Options::default(),
            Scope::All => {
                Options { strategies: Strategies::Cheap, caveats: true, ..Options::default() }
            }
        }
    }
}

pub struct Checked {
    pub policies: Vec<SolvedPolicy>,
    /// How many claims are about the objectives that were to be checked.
    pub claim_count: usize,
    /// How many of them were found to hold.
    pub held: usize,
    /// In source order.
    pub findings: Vec<Finding>,
}

pub struct Finding {
    pub diagnostic: Diagnostic,
    /// Present if it is an expectation that fails.
    pub failure: Option<FailedClaim>,
}

pub struct FailedClaim {
    pub objective: usize,
    pub policy: Option<usize>,
    pub refutation: Refutation,
    /// The vertex that refutes it, if one does, as it is typed in the game that the claim is about.
    pub vertex: Option<String>,
    /// For `bound of`, the pair and a deadline for it whose winner shows that the claim is false.
    pub deadline: Option<(String, Wait)>,
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Finding {
        Finding { diagnostic, failure: None }
    }
}

const UNCHECKED: &str = "a policy's rules are not checked";

impl Games<'_> {
    /// Checks each policy, and gathers the findings with those of the loaded game, which is `solved`.
    pub fn check(self, solved: &[Solved], objectives: &[usize], errand: Errand) -> Checked {
        let scope = errand.scope;
        let policies = self.solve_policies(errand, |driver| driver.check(objectives, scope));
        let mut findings = Vec::new();
        let mut claim_count = 0;
        let mut held = 0;
        let mut games = Vec::from_iter(self.loaded.map(|model| (model, solved)));
        for (policy, SolvedPolicy { outcome, .. }) in self.policies.iter().zip(&policies) {
            match outcome {
                Ok(game) => {
                    findings.extend(game.warnings.iter().cloned().map(Finding::from));
                    games.push((&game.model, &game.solved));
                }
                Err(error) => {
                    let claims = policy.claimed.iter().filter(|it| objectives.contains(it)).count();
                    let is_needed = scope != Scope::None && claims > 0;
                    findings.push(
                        if is_needed { error.clone() } else { excused(UNCHECKED, error) }.into(),
                    );
                    claim_count += claims;
                }
            }
        }
        for (model, solved) in games {
            findings.extend(solved.iter().flat_map(|it| self.driver(model).findings(it)));
            let verdicts = solved.iter().flat_map(|it| &it.verdicts);
            held += verdicts.filter(|(_, verdict)| *verdict == Verdict::Holds).count();
            claim_count += objectives.iter().flat_map(|&it| claims::about(model, it)).count();
        }
        findings.sort_by_key(|finding| finding.diagnostic.primary_span());
        Checked { policies, claim_count, held, findings }
    }
}

impl<'a> Driver<'a> {
    /// Solves those of `objectives` that are in scope, each only as far as its claims need.
    pub fn check(self, objectives: &[usize], scope: Scope) -> Vec<Solved> {
        let is_in_scope = |&objective: &usize| match scope {
            Scope::None => false,
            Scope::Claimed => claims::about(self.model, objective).next().is_some(),
            Scope::All => true,
        };
        let jobs = objectives.iter().copied().filter(is_in_scope).map(|it| (it, ()));
        self.for_each(jobs.collect(), |objective, ()| match self.begin(objective, scope) {
            Ok(solver) => self.settle_claims(objective, solver, scope),
            Err(limit) => self.solved(objective, Err(limit), None),
        })
    }

    /// Finds the winners. Under a timeout they come before any search, since they settle the claims
    /// that are not about a bound.
    fn begin(self, objective: usize, scope: Scope) -> Result<Solver<'a>, Limit> {
        let will_search = scope == Scope::Claimed && claims::has_bound_claim(self.model, objective);
        let optimal = will_search && !self.budget.has_timeout();
        let only_starts =
            scope == Scope::Claimed && claims::are_about_the_starts(self.model, objective);
        let options = Options { optimal, only_starts, ..scope.least() };
        Solver::new(self.problem(objective), options, self.budget)
    }

    /// Narrows the bound only as far as the claims need. Where it is to be shown, as when a claim
    /// about it fails, that is to the optimum.
    pub(super) fn settle_claims(
        self,
        objective: usize,
        mut solver: Solver<'_>,
        scope: Scope,
    ) -> Solved {
        let expectations = claims::about(self.model, objective);
        let verdict = |expectation, solver: &Solver<'_>| {
            claims::judge(self.model, expectation, solver.solution())
        };
        let least = scope.least();
        let unbuilt = solver.refine(least).err();
        for expectation in expectations.clone().filter(|_| scope == Scope::Claimed) {
            let Claim::Bound { comparison, value, of: None } = expectation.claim else { continue };
            for candidate in comparison.candidates(value) {
                if let Verdict::Open(_) = verdict(expectation, &solver) {
                    solver.decide(candidate);
                }
            }
        }
        // A claim that a limit has left open gets this second chance too, so the search for the
        // optimum is the last one, and the solution tells its limit.
        let needs_optimum = |expectation: &'a Expectation| {
            matches!(expectation.claim, Claim::Bound { of: None, .. })
                && verdict(expectation, &solver).needs_optimum()
        };
        if expectations.clone().any(needs_optimum) {
            _ = solver.refine(Options { optimal: true, ..least });
        }
        self.settle_claims_on_pairs(objective, &mut solver, true);
        self.solved(objective, Ok(solver), unbuilt)
    }

    /// The same for each `bound of`. Unless it `searches`, it adds only what is cheap to see.
    pub(super) fn settle_claims_on_pairs(
        self,
        objective: usize,
        solver: &mut Solver<'_>,
        searches: bool,
    ) {
        for expectation in claims::about(self.model, objective) {
            let Claim::Bound { comparison, value, of: Some(pairs) } = &expectation.claim else {
                continue;
            };
            let verdict =
                |solver: &Solver<'_>| claims::judge(self.model, expectation, solver.solution());
            for candidate in comparison.candidates(*value).filter(|_| searches) {
                if let Verdict::Open(_) = verdict(solver) {
                    solver.narrow_for(&pairs.kinds, Inquiry::KeepsTo(candidate));
                }
            }
            let is_stopped = matches!(verdict(solver), Verdict::Open(_)) && searches;
            if verdict(solver).needs_optimum() && !is_stopped {
                let inquiry = if searches { Inquiry::Optimum } else { Inquiry::Unasked };
                solver.narrow_for(&pairs.kinds, inquiry);
            }
        }
    }

    fn findings(self, solved: &Solved) -> Vec<Finding> {
        let Ok(solution) = &solved.outcome else {
            return Vec::from_iter(self.shortfall(solved).map(Finding::from));
        };
        let finding = |(index, verdict): &(usize, Verdict)| {
            let expectation = &self.model.expectations[*index];
            match verdict {
                Verdict::Holds => None,
                Verdict::Fails(refutation) => Some(self.failure(expectation, refutation.clone())),
                Verdict::Open(_) => Some(
                    undecided(expectation, solution)
                        .expect("only a limit leaves a claim open")
                        .into(),
                ),
            }
        };
        let unbuilt = solved.unbuilt.as_ref().and_then(|_| self.shortfall(solved));
        solved.verdicts.iter().filter_map(finding).chain(unbuilt.map(Finding::from)).collect()
    }

    fn failure(self, expectation: &Expectation, refutation: Refutation) -> Finding {
        let vertex = match refutation {
            Refutation::Vertex { vertex, .. } => Some(self.model.vertices.typed(vertex)),
            Refutation::Bound(_) | Refutation::NoBound => None,
        };
        let policy = self.model.restriction.as_ref().map(|it| it.policy);
        Finding {
            diagnostic: refutation.diagnostic(self.model, expectation),
            failure: Some(FailedClaim {
                objective: expectation.objective,
                policy,
                deadline: refuting_deadline(&expectation.claim, &refutation),
                refutation,
                vertex,
            }),
        }
    }
}

fn refuting_deadline(claim: &Claim, refutation: &Refutation) -> Option<(String, Wait)> {
    let (Claim::Bound { comparison, value, of: Some(pairs) }, Refutation::Bound(known)) =
        (claim, refutation)
    else {
        return None;
    };
    let is_claimed_too_low = match comparison {
        Comparison::Equal => Wait::try_from(*value).ok() < Some(known.at_least),
        other => matches!(other, Comparison::Less | Comparison::LessOrEqual),
    };
    let deadline = if is_claimed_too_low { known.at_least.checked_sub(1) } else { known.at_most };
    Some((pairs.name.to_string(), deadline?))
}

/// The limit that has left a claim about a bound open, if one has.
pub(super) fn undecided(expectation: &Expectation, solution: &Solution) -> Option<Diagnostic> {
    let (limit, known) = expectation.claim.stopped_search(solution)?;
    let label = format!("undecided: {}", bound::claimed(&expectation.claim, known));
    Some(Diagnostic::from(limit.clone()).at(expectation.claim_span, label))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::compile::compile;
    use crate::model::Overrides;

    #[test]
    fn a_stop_after_the_winners_is_told_and_keeps_the_verdicts() {
        let text = "arena { start a; player1 a color 1 -> b; player0 b color 2 -> a; }
            objective o: bounded parity;
            expect o: player0 wins;";
        let budget = &Budget::default();
        let model = compile(text, &Overrides::default(), budget).model.unwrap();
        let driver = Driver::new(&model, budget);
        let solver = driver.begin(0, Scope::All).unwrap();
        budget.cancel();
        let solved = driver.settle_claims(0, solver, Scope::All);
        let [notice] = &driver.findings(&solved)[..] else { panic!("there is not one finding") };
        assert!(notice.diagnostic.labels[0].message.contains("building the strategies"));
        assert!(matches!(solved.verdicts[..], [(0, Verdict::Holds)]));
    }
}
