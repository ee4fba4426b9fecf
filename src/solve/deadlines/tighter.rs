//! Looks for a strategy of Player 0 under tighter deadlines than hers, where that is easier. Such a
//! strategy keeps hers too. If there is none, nothing follows.
//!
//! - *Guessing.* The search sees only the kinds of request that have a deadline, so its strategy
//!   tends to starve the others. But if she wins at all, she does so with a finite memory, and then all
//!   waits are bounded. So the others get a guess for a deadline, which grows while it is refuted.
//! - *Rounding.* With many loose deadlines, the waits drift against each other, and the search takes
//!   very long to come to a state that it has seen. If each deadline divides the next, they fall into
//!   step. So they are rounded down to one number times powers of two, as in pinwheel scheduling
//!   (Chan and Chin, 1992).

use super::search::Opponent;
use super::{Question, by_search};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Wait};
use crate::solve::effort::{Allowance, Effort};
use crate::solve::regions::Regions;
use crate::solve::tuning::GUESS_GROWTH;

pub fn first_guess(question: Question<'_>) -> Wait {
    GUESS_GROWTH * (question.deadlines.iter().flatten().max().unwrap_or(&0) + 1)
}

/// Raises `guess` until the question is answered. It is taken away if a larger one would not help.
pub fn try_guesses(
    question: Question<'_>,
    guess: &mut Option<Wait>,
    regions: &mut Regions,
    budget: &Budget,
) -> Result<(), Limit> {
    while let Some(bound) = guess.filter(|_| !question.is_answered(regions)) {
        let deadlines = Vec::from_iter(question.deadlines.iter().map(|own| own.or(Some(bound))));
        *guess = is_refuted(question, &deadlines, regions, budget)?.then_some(bound * GUESS_GROWTH);
    }
    Ok(())
}

pub fn try_rounding(
    question: Question<'_>,
    regions: &mut Regions,
    budget: &Budget,
) -> Result<(), Limit> {
    let guess = first_guess(question);
    let deadlines = Vec::from_iter(question.deadlines.iter().map(|own| own.unwrap_or(guess)));
    let positive = || deadlines.iter().copied().filter(|&deadline| deadline > 0);
    let Some(earliest) = positive().min() else { return Ok(()) };
    let rounded =
        |deadline: Wait, base: Wait| (deadline / base).checked_ilog2().map_or(0, |it| base << it);
    // The best base leaves some deadline nearly whole, and asks for the fewest answers in all.
    let halved = |deadline: Wait| (0..).map(|it| deadline >> it).find(|&base| base <= earliest);
    let rate = |base| positive().map(|deadline| 1.0 / rounded(deadline, base) as f64).sum::<f64>();
    let bases = positive().filter_map(halved);
    let base = bases.min_by(|&one, &other| rate(one).total_cmp(&rate(other))).unwrap_or(earliest);
    let deadlines = Vec::from_iter(deadlines.iter().map(|&it| Some(rounded(it, base))));
    is_refuted(question, &deadlines, regions, budget).map(drop)
}

/// Adds to `regions` what she wins under `deadlines`, and says whether she loses an open vertex so.
fn is_refuted(
    question: Question<'_>,
    deadlines: &[Option<Wait>],
    regions: &mut Regions,
    budget: &Budget,
) -> Result<bool, Limit> {
    let effort = &Effort::new(budget, [Allowance::Unlimited, Allowance::None]);
    let problem = Problem { starts: &question.open(regions), ..question.problem };
    let tighter = Question { problem, deadlines, ..question };
    let found = &mut Regions::undecided(problem.arena.vertex_count());
    if let Some(machine) = by_search::search(tighter, Opponent::Free, found, effort, budget)? {
        question.check_proposal(machine, regions, budget)?;
    }
    Ok(found.wins_somewhere(Player::One))
}
