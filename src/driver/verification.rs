//! Runs the verifier on what the solver has found.

use std::time::Duration;

use super::Driver;
use crate::diagnostic::Diagnostic;
use crate::ir::{Interval, Player, Solution};
use crate::model::{Solved, Unverified, Verified};
use crate::solve::{Options, Solver, Strategies};
use crate::verify;

/// The time that `--verify` gets, however short the timeout is.
const LEAST_TIME: Duration = Duration::from_secs(10);

impl Driver<'_> {
    /// Gives as much of the bound as the verifier vouches for. It runs on the current clock.
    pub fn verify(
        self,
        objective: usize,
        solution: &Solution,
    ) -> Result<Option<Interval>, Unverified> {
        self.verify_players(objective, solution, &Player::BOTH)
    }

    pub(super) fn verify_players(
        self,
        objective: usize,
        solution: &Solution,
        players: &[Player],
    ) -> Result<Option<Interval>, Unverified> {
        let named = &self.model.objectives[objective];
        match verify::verify_players(self.problem(objective), solution, players, self.budget) {
            Ok(Ok(vouched)) => Ok(vouched),
            Ok(Err(rejection)) => {
                Err(Unverified::Rejected(bug(rejection.diagnostic(self.model, named))))
            }
            Err(limit) => Err(Unverified::Stopped(self.stopped(objective, &limit, "verifying"))),
        }
    }

    pub(super) fn verify_in_its_own_time(self, solved: Solved) -> Solved {
        self.budget.restart_clock(LEAST_TIME);
        self.with_verification(solved)
    }

    /// The verifier's own time also serves to build the strategies that a timeout left unbuilt.
    pub(super) fn complete_and_verify(self, objective: usize, mut solver: Solver<'_>) -> Solved {
        self.budget.restart_clock(LEAST_TIME);
        let built = solver.refine(Options { strategies: Strategies::Both, ..Options::default() });
        let solved = self.solved(objective, Ok(solver), None);
        let has_enough = |solution| self.lacks_only_a_certificate(objective, solution);
        let Some(limit) = built.err().filter(|_| !solved.outcome.as_ref().is_ok_and(has_enough))
        else {
            return self.with_verification(solved);
        };
        let stopped = Unverified::Stopped(self.stopped(objective, &limit, "verifying"));
        Solved { verification: Some(Err(stopped)), ..solved }
    }

    fn with_verification(self, solved: Solved) -> Solved {
        let solution = solved.outcome.as_ref().ok();
        Solved { verification: solution.map(|it| self.verified(solved.objective, it)), ..solved }
    }

    fn verified(self, objective: usize, solution: &Solution) -> Result<Verified, Unverified> {
        let check = |players: &[Player]| self.verify_players(objective, solution, players);
        self.as_far_as_fits(objective, solution, check)
    }

    /// If Player 1's strategy against deadlines did not fit the limits, or `check` finds that it does
    /// not, hers is checked alone.
    pub(super) fn as_far_as_fits(
        self,
        objective: usize,
        solution: &Solution,
        check: impl Fn(&[Player]) -> Result<Option<Interval>, Unverified>,
    ) -> Result<Verified, Unverified> {
        let has_no_region = solution.region(Player::One).is_empty();
        if has_no_region || !self.lacks_only_a_certificate(objective, solution) {
            match check(&Player::BOTH) {
                Err(Unverified::Stopped(_))
                    if self.problem(objective).objective.has_deadlines() && !has_no_region => {}
                outcome => return outcome.map(|bound| Verified { bound, has_his_region: true }),
            }
            self.budget.restart_clock(LEAST_TIME);
        }
        Ok(Verified { bound: check(&[Player::Zero])?, has_his_region: false })
    }
}

fn bug(error: Diagnostic) -> Diagnostic {
    error.note("this is a bug in costgame; please report it")
}
