//! Answers a question by the search, and by the product of waits where the search leaves it open.
//!
//! If some kinds of request have no deadline, two methods then take turns, each with four times as
//! many states as in its last turn. Guessing a deadline for those kinds (`tighter.rs`) finds the
//! wins of Player 0, but never shows a loss. The product decides both ways, but is often far
//! larger. Together they take a few times as many states as the better one would alone.

use super::search::Opponent;
use super::tighter::{first_guess, try_guesses};
use super::{Question, by_product, by_search};
use crate::budget::{Limit, unless_too_large};
use crate::ir::Wait;
use crate::solve::effort::Effort;
use crate::solve::product::Clock;
use crate::solve::regions::Regions;
use crate::solve::tuning::{MOST_SEARCHED_KINDS, STATES_FOR_A_TRY, TURN_GROWTH};

/// What one question leaves for the next on the same game.
pub struct Decider {
    clock: Clock,
    /// Whether the search has outgrown the limit. It is then not tried again.
    is_search_too_large: bool,
    /// Whether the product gave the last answer.
    needed_product: bool,
}

impl Decider {
    pub fn new() -> Decider {
        Decider { clock: Clock::new(), is_search_too_large: false, needed_product: false }
    }

    /// Adds to `regions` until the question is answered.
    pub fn decide(
        &mut self,
        question: Question<'_>,
        regions: &mut Regions,
        effort: &Effort<'_>,
    ) -> Result<(), Limit> {
        let budget = effort.budget;
        self.needed_product = false;
        let is_searchable = question.deadlines.iter().flatten().count() <= MOST_SEARCHED_KINDS;
        if is_searchable && !self.is_search_too_large {
            let searched = by_search::search(question, Opponent::Free, regions, effort, budget)
                .and_then(|proposal| match proposal {
                    Some(machine) => question.check_proposal(machine, regions, budget),
                    None => Ok(()),
                });
            self.is_search_too_large = unless_too_large(searched)?.is_none();
        }
        let is_worth_guessing = question.deadlines.contains(&None)
            && question.deadlines.len() <= MOST_SEARCHED_KINDS
            && !self.is_search_too_large;
        let mut guess = is_worth_guessing.then(|| first_guess(question));
        let mut states = (STATES_FOR_A_TRY + question.problem.arena.vertex_count()) as u64;
        while !question.is_answered(regions) {
            let turn = &budget.at_most(states);
            unless_too_large(try_guesses(question, &mut guess, regions, turn))?;
            if question.is_answered(regions) {
                break;
            }
            self.needed_product = true;
            if guess.is_none() || states >= budget.max_states() {
                return by_product::decide(question, &mut self.clock, regions, effort, budget);
            }
            unless_too_large(by_product::decide(question, &mut self.clock, regions, effort, turn))?;
            states *= TURN_GROWTH;
        }
        Ok(())
    }

    /// After a question that she has lost, the least deadline for `kind` that Player 1's strategy
    /// may fail against, if there is one.
    pub fn least_unrefuted(&self, question: Question<'_>, kind: usize) -> Option<Wait> {
        match self.needed_product {
            true => self.clock.least_overdue()[kind],
            false => question.deadlines[kind].map(|deadline| deadline + 1),
        }
    }
}
