//! Solves the objectives of one game on either engine, with results of one shape.

use std::time::Duration;

use super::engines::{Engine, Found, Obtained, obtain_for};
use crate::budget::{Budget, Limit};
use crate::compile::{Compiled, Question};
use crate::diagnostic::Diagnostic;
use crate::ir::SearchStatus;
use crate::model::{Model, PolicyGame, Solved, Unverified};
use crate::symbolic::{self, Wishes};

/// Which objectives are solved, in the game and under each policy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// The policies are still unfolded, since only that shows the faults in their rules.
    None,
    Claimed,
    /// With the caveats and guarantees that `solve` would print.
    All,
}

/// What is asked of each game of a file, and of which engine.
#[derive(Clone, Copy)]
pub struct Errand {
    pub engine: Engine,
    pub scope: Scope,
    pub wishes: Wishes,
}

impl Errand {
    pub fn to_check(engine: Engine, scope: Scope) -> Errand {
        let is_shown = scope == Scope::All;
        let wishes = Wishes {
            settles_claims: true,
            cheap_bounds: is_shown,
            caveats: is_shown,
            ..Wishes::default()
        };
        Errand { engine, scope, wishes }
    }

    /// A game on diagrams comes solved, and a listed one does not.
    pub fn obtain(self, question: &Question, budget: &Budget) -> Obtained<PolicyGame> {
        let objectives = &self.objectives(question);
        let on_diagrams = |game| self.answer(&game, objectives);
        obtain_for(question, self.engine, (objectives, self.wishes), budget, on_diagrams)
    }

    /// The game with its results, or else why there is none. `solve` is for a listed game.
    pub fn complete(
        self,
        question: &Question,
        budget: &Budget,
        solve: impl FnOnce(&Model) -> Vec<Solved>,
    ) -> Result<PolicyGame, Box<Compiled>> {
        match self.obtain(question, budget) {
            Obtained::Symbolic(Found { result, warnings, .. }) => {
                Ok(PolicyGame { warnings, ..result })
            }
            Obtained::Listed(mut compiled) => {
                let Some(model) = compiled.model.take() else { return Err(compiled) };
                let listed =
                    PolicyGame { solved: solve(&model), model, warnings: compiled.diagnostics };
                Ok(self.or_on_diagrams(listed, Some(question), budget))
            }
        }
    }

    pub(super) fn answer(
        self,
        game: &symbolic::Game,
        objectives: &[usize],
    ) -> Result<Found<PolicyGame>, Diagnostic> {
        let mut game = game.answer(objectives, self.wishes)?;
        let warnings = std::mem::take(&mut game.warnings);
        let is_open = |solved: &Solved| {
            limits(solved).next().is_some()
                || matches!(solved.verification, Some(Err(Unverified::Stopped(_))))
        };
        Ok(Found { is_whole: !game.solved.iter().any(is_open), result: game, warnings })
    }

    fn objectives(self, Question { unfolder, policy, .. }: &Question) -> Vec<usize> {
        let claims = &unfolder.program.expectations;
        let is_in_scope = |&objective: &usize| match self.scope {
            Scope::None => false,
            Scope::Claimed => {
                claims.iter().any(|it| (it.objective, it.policy) == (objective, *policy))
            }
            Scope::All => true,
        };
        unfolder.chosen.iter().copied().filter(is_in_scope).collect()
    }

    /// The `listed` game, unless there is a [`Errand::rescue`].
    pub fn or_on_diagrams(
        self,
        listed: PolicyGame,
        question: Option<&Question>,
        budget: &Budget,
    ) -> PolicyGame {
        match question.and_then(|question| self.rescue(&listed.solved, question, budget)) {
            Some(game) => PolicyGame { warnings: listed.warnings, ..game },
            None => listed,
        }
    }

    /// If solving the listed game has met a limit on size, `auto` gives diagrams their turn. Their
    /// results are taken if they leave nothing open, or have more winners.
    pub(super) fn rescue(
        self,
        listed: &[Solved],
        question: &Question,
        budget: &Budget,
    ) -> Option<PolicyGame> {
        let is_too_large =
            listed.iter().flat_map(limits).any(|it| matches!(it, Limit::Size { .. }));
        if self.engine != Engine::Auto || !is_too_large {
            return None;
        }
        budget.restart_clock(Duration::ZERO);
        let game = symbolic::Game::new(&question.unfolder, question.policy, budget).ok()?;
        let objectives = Vec::from_iter(listed.iter().map(|solved| solved.objective));
        let Found { result, is_whole, .. } = self.answer(&game, &objectives).ok()?;
        let winners = |all: &[Solved]| all.iter().filter(|it| it.outcome.is_ok()).count();
        (is_whole || winners(&result.solved) > winners(listed)).then_some(result)
    }
}

/// Those that have left the regions or a bound open.
fn limits(solved: &Solved) -> impl Iterator<Item = &Limit> {
    let of_bounds = solved.outcome.iter().flat_map(|solution| {
        let own = match &solution.search {
            SearchStatus::Stopped(limit) => Some(limit),
            SearchStatus::NotAsked | SearchStatus::Finished => None,
        };
        own.into_iter().chain(&solution.pair_limit)
    });
    solved.outcome.as_ref().err().into_iter().chain(of_bounds)
}
