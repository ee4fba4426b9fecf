//! Solves the game under each policy. One that meets a limit costs the others nothing.

use std::time::Duration;

use super::{Driver, Errand};
use crate::budget::Budget;
use crate::compile::Question;
use crate::diagnostic::Diagnostic;
use crate::ir::Player;
use crate::model::{Model, Policy, Solved, SolvedPolicy};
use crate::plays::Defeat;

/// Saying how a policy loses is a courtesy, and worth only so many states.
const STATES_FOR_A_DEFEAT: u64 = 1_000_000;

/// The games of one file: one that is loaded, unless that was too large, and one for each policy.
#[derive(Clone, Copy)]
pub struct Games<'a> {
    pub loaded: Option<&'a Model>,
    pub policies: &'a [Policy],
    pub budget: &'a Budget,
    pub may_use_threads: bool,
}

impl<'a> Games<'a> {
    pub(super) fn driver<'b>(self, model: &'b Model) -> Driver<'b>
    where
        'a: 'b,
    {
        Driver { model, budget: self.budget, may_use_threads: self.may_use_threads }
    }

    /// Gives each policy the whole timeout, and the engine that suits its game. `solve` is for a
    /// listed one.
    pub fn solve_policies(
        self,
        errand: Errand,
        solve: impl Fn(Driver<'_>) -> Vec<Solved>,
    ) -> Vec<SolvedPolicy> {
        let solve_under = |policy: &Policy| {
            self.budget.restart_clock(Duration::ZERO);
            let outcome =
                errand.complete(&Question::under(policy), self.budget, |model, budget| {
                    let driver = Driver { budget, ..self.driver(model) };
                    let mut solved = solve(driver);
                    solved.iter_mut().for_each(|solved| solved.defeat = driver.defeat(solved));
                    solved
                });
            let outcome = outcome.map_err(|compiled| {
                compiled
                    .diagnostics
                    .into_iter()
                    .find(Diagnostic::is_error)
                    .expect("it has no model")
            });
            SolvedPolicy { name: policy.name.clone(), header: policy.header, outcome }
        };
        self.policies.iter().map(solve_under).collect()
    }
}

impl<'a> Driver<'a> {
    pub fn games(self) -> Games<'a> {
        let Driver { model, budget, may_use_threads } = self;
        Games { loaded: Some(model), policies: &model.policies, budget, may_use_threads }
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
