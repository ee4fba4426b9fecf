//! Solves the objectives of one game on either engine, with results of one shape.

use std::time::Duration;

use super::engines::{Engine, Found, Obtained, obtain_for};
use super::understudy::Understudy;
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
        solve: impl FnOnce(&Model, &Budget) -> Vec<Solved>,
    ) -> Result<PolicyGame, Box<Compiled>> {
        match self.obtain(question, budget) {
            Obtained::Symbolic(Found { result, warnings, .. }) => {
                Ok(PolicyGame { warnings, ..result })
            }
            Obtained::Listed(mut compiled) => {
                let Some(model) = compiled.model.take() else { return Err(compiled) };
                let game = self.solve_listed(model, Some(question), budget, solve);
                Ok(PolicyGame { warnings: compiled.diagnostics, ..game })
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

    /// Runs `solve`, which has to keep to the budget that it is given. With `auto` the results may still
    /// be those of diagrams, if its products grow large or meet a limit.
    pub fn solve_listed(
        self,
        model: Model,
        question: Option<&Question>,
        budget: &Budget,
        solve: impl FnOnce(&Model, &Budget) -> Vec<Solved>,
    ) -> PolicyGame {
        let Some(question) = question.filter(|_| self.engine == Engine::Auto) else {
            return PolicyGame { solved: solve(&model, budget), model, warnings: Vec::new() };
        };
        let kept = question.clone();
        let attempt = move |budget: &Budget| {
            let game = symbolic::Game::new(&kept.unfolder, kept.policy, budget).ok()?;
            let found = self.answer(&game, &self.objectives(&kept)).ok()?;
            found.is_whole.then_some(found.result)
        };
        let understudy = Understudy::new(budget, Box::new(attempt));
        let solved = solve(&model, &budget.clone().metered(understudy.clone()));
        let on_diagrams =
            understudy.take_result().or_else(|| self.rescue(&solved, question, budget));
        on_diagrams.unwrap_or(PolicyGame { model, solved, warnings: Vec::new() })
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
