//! All that there is to find wrong with a game that compiles: its claims, and its policies.

use super::Driver;
use crate::budget::Limit;
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::SearchStatus;
use crate::model::claims::{self, Refutation, Verdict};
use crate::model::{Claim, Expectation, Solved, SolvedPolicy};
use crate::report::bound;
use crate::solve::{Options, Solver, Strategies};

/// Which objectives a check solves, in the game and under each policy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// The policies are still unfolded, since only that shows the faults in their rules.
    None,
    Claimed,
    /// With the caveats and guarantees that `solve` would print.
    All,
}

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
    pub solved: Vec<Solved>,
    pub policies: Vec<SolvedPolicy>,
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
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Finding {
        Finding { diagnostic, failure: None }
    }
}

impl<'a> Driver<'a> {
    /// Solves those of `objectives` that are in scope, each only as far as its claims need.
    pub fn check(self, objectives: &[usize], scope: Scope) -> Checked {
        let solve = |driver: Driver<'_>| {
            let is_in_scope = |&objective: &usize| match scope {
                Scope::None => false,
                Scope::Claimed => claims::about(driver.model, objective).next().is_some(),
                Scope::All => true,
            };
            let jobs = objectives.iter().copied().filter(is_in_scope).map(|it| (it, ()));
            driver.for_each(jobs.collect(), |objective, ()| match driver.begin(objective, scope) {
                Ok(solver) => driver.settle_claims(objective, solver, scope),
                Err(limit) => driver.solved(objective, Err(limit), None),
            })
        };
        let solved = solve(self);
        let policies = self.solve_policies(solve);
        let mut findings = Vec::from_iter(solved.iter().flat_map(|it| self.findings(it)));
        for SolvedPolicy { policy, outcome } in &policies {
            match outcome {
                Ok(game) => {
                    findings.extend(game.warnings.iter().cloned().map(Finding::from));
                    findings.extend(
                        game.solved.iter().flat_map(|it| self.of(&game.model).findings(it)),
                    );
                }
                Err(error) => {
                    let mut claims = self.model.policies[*policy].expectations.iter();
                    let is_needed =
                        scope != Scope::None && claims.any(|it| objectives.contains(&it.objective));
                    findings.push(if is_needed { error.clone() } else { excused(error) }.into());
                }
            }
        }
        findings.sort_by_key(|finding| finding.diagnostic.primary_span());
        Checked { solved, policies, findings }
    }

    /// Finds the winners. Under a timeout they come before any search, since they settle the claims
    /// that are not about a bound.
    fn begin(self, objective: usize, scope: Scope) -> Result<Solver<'a>, Limit> {
        let will_search = scope == Scope::Claimed && claims::has_bound_claim(self.model, objective);
        let optimal = will_search && !self.budget.has_timeout();
        Solver::new(self.problem(objective), Options { optimal, ..scope.least() }, self.budget)
    }

    /// Narrows the bound only as far as the claims need. Where it is to be shown, as when a claim
    /// about it fails, that is to the optimum.
    fn settle_claims(self, objective: usize, mut solver: Solver<'_>, scope: Scope) -> Solved {
        let expectations = claims::about(self.model, objective);
        let verdict = |expectation, solver: &Solver<'_>| {
            claims::judge(self.model, expectation, solver.solution())
        };
        let least = scope.least();
        let unbuilt = solver.refine(least).err();
        for expectation in expectations.clone().filter(|_| scope == Scope::Claimed) {
            let Claim::Bound { comparison, value, .. } = expectation.claim else { continue };
            for candidate in comparison.candidates(value) {
                if let Verdict::Open(_) = verdict(expectation, &solver) {
                    solver.decide(candidate);
                }
            }
        }
        // A claim that a limit has left open gets this second chance too, so the search for the
        // optimum is the last one, and the solution tells its limit.
        let needs_optimum = |expectation| {
            let verdict = verdict(expectation, &solver);
            matches!(verdict, Verdict::Open(_) | Verdict::Fails(Refutation::Bound(_)))
        };
        if expectations.clone().any(needs_optimum) {
            _ = solver.refine(Options { optimal: true, ..least });
        }
        self.solved(objective, Ok(solver), unbuilt)
    }

    /// How many expectations are about `objectives`, with those under a policy.
    pub fn claim_count(self, objectives: &[usize]) -> usize {
        let under_policies = self.model.policies.iter().flat_map(|policy| &policy.expectations);
        let all = self.model.expectations.iter().chain(under_policies);
        all.filter(|expectation| objectives.contains(&expectation.objective)).count()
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
                Verdict::Open(known) => {
                    let SearchStatus::Stopped(limit) = &solution.search else {
                        unreachable!("only a limit leaves a claim open")
                    };
                    let label = format!("undecided: {}", bound::optimum(*known));
                    Some(Diagnostic::from(limit.clone()).at(expectation.claim_span, label).into())
                }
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
                refutation,
                vertex,
            }),
        }
    }
}

/// A limit that leaves no claim open is only worth a note.
fn excused(error: &Diagnostic) -> Diagnostic {
    match error.severity {
        Severity::Limit => {
            let message = format!("a policy's rules are not checked: {}", error.message);
            Diagnostic { severity: Severity::Note, code: None, message, ..error.clone() }
        }
        Severity::Note | Severity::Warning | Severity::Error => error.clone(),
    }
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
