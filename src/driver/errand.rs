//! Solves the objectives of one game on either engine, with results of one shape.

use std::time::Duration;

use super::engines::{Engine, Found, Obtained, obtain};
use crate::budget::{Budget, Limit};
use crate::compile::Question;
use crate::diagnostic::Diagnostic;
use crate::ir::SearchStatus;
use crate::model::{PolicyGame, Solved, Unverified};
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
        obtain(question, self.engine, self.wishes, budget, |game| self.answer(question, &game))
    }

    pub(super) fn answer(
        self,
        question: &Question,
        game: &symbolic::Game,
    ) -> Result<Found<PolicyGame>, Diagnostic> {
        let mut game = game.answer(&self.objectives(question), self.wishes)?;
        let warnings = std::mem::take(&mut game.warnings);
        let is_whole = game.solved.iter().flat_map(limits).next().is_none()
            && !game
                .solved
                .iter()
                .any(|it| matches!(it.verification, Some(Err(Unverified::Stopped(_)))));
        Ok(Found { result: game, warnings, is_whole })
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

    /// If solving the `listed` game has met a limit on size, `auto` gives diagrams their turn. Their
    /// results are taken if they leave nothing open, or have more winners.
    pub fn or_on_diagrams(
        self,
        listed: PolicyGame,
        question: Option<&Question>,
        budget: &Budget,
    ) -> PolicyGame {
        let is_too_large =
            listed.solved.iter().flat_map(limits).any(|it| matches!(it, Limit::Size { .. }));
        let Some(question) = question.filter(|_| self.engine == Engine::Auto && is_too_large)
        else {
            return listed;
        };
        budget.restart_clock(Duration::ZERO);
        let winners =
            |game: &PolicyGame| game.solved.iter().filter(|it| it.outcome.is_ok()).count();
        match (Errand { engine: Engine::Symbolic, ..self }).obtain(question, budget) {
            Obtained::Symbolic(Found { result, is_whole, .. })
                if is_whole || winners(&result) > winners(&listed) =>
            {
                PolicyGame { warnings: listed.warnings, ..result }
            }
            _ => listed,
        }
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
