//! Runs the verifier on what the solver has found.

use std::time::Duration;

use super::Driver;
use crate::diagnostic::Diagnostic;
use crate::ir::{Interval, Solution};
use crate::model::{Solved, Unverified};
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
        let named = &self.model.objectives[objective];
        match verify::verify(self.problem(objective), solution, self.budget) {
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
        let Err(limit) = built else { return self.with_verification(solved) };
        let stopped = Unverified::Stopped(self.stopped(objective, &limit, "verifying"));
        Solved { verification: Some(Err(stopped)), ..solved }
    }

    fn with_verification(self, solved: Solved) -> Solved {
        let solution = solved.outcome.as_ref().ok();
        Solved { verification: solution.map(|it| self.verify(solved.objective, it)), ..solved }
    }
}

fn bug(error: Diagnostic) -> Diagnostic {
    error.note("this is a bug in costgame; please report it")
}
