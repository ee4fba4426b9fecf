//! Solves the game under each policy. One that meets a limit costs the others nothing.

use std::time::Duration;

use super::Driver;
use crate::diagnostic::Diagnostic;
use crate::ir::Player;
use crate::model::{Model, PolicyGame, Solved, SolvedPolicy, Translation};
use crate::plays::Defeat;

/// Saying how a policy loses is a courtesy, and worth only so many states.
const STATES_FOR_A_DEFEAT: u64 = 1_000_000;

impl Driver<'_> {
    /// The game under a policy, with the warnings about its rules.
    pub fn under_policy(self, policy: usize) -> Result<(Model, Vec<Diagnostic>), Diagnostic> {
        let Translation { model, diagnostics } = self.model.under_policy(policy, self.budget);
        match model {
            Some(model) => Ok((model, diagnostics)),
            None => {
                Err(diagnostics.into_iter().find(Diagnostic::is_error).expect("it has no model"))
            }
        }
    }

    /// The driver of another game, such as the one under a policy.
    pub fn of<'b>(&'b self, model: &'b Model) -> Driver<'b> {
        Driver { model, ..*self }
    }

    /// Gives each policy the whole timeout for unfolding its game and for `solve`.
    pub fn solve_policies(self, solve: impl Fn(Driver<'_>) -> Vec<Solved>) -> Vec<SolvedPolicy> {
        let solve_under = |policy| {
            self.budget.restart_clock(Duration::ZERO);
            let outcome = self.under_policy(policy).map(|(model, warnings)| {
                let driver = self.of(&model);
                let mut solved = solve(driver);
                solved.iter_mut().for_each(|solved| solved.defeat = driver.defeat(solved));
                PolicyGame { model, solved, warnings }
            });
            SolvedPolicy { policy, outcome }
        };
        (0..self.model.policies.len()).map(solve_under).collect()
    }

    /// The play that `explain` shows if Player 1 wins from a start vertex.
    fn defeat(self, solved: &Solved) -> Option<Defeat> {
        let solution = solved.outcome.as_ref().ok()?;
        let start = self.model.starts.iter().find(|&start| !solution.region0.contains(start))?;
        let strategy = solution.strategy(Player::One)?;
        let budget = &self.budget.at_most(STATES_FOR_A_DEFEAT);
        Defeat::find(self.problem(solved.objective), strategy, start, budget).ok()
    }
}
