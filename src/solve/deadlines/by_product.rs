//! Answers a question by solving the whole product of the arena with the waits.
//!
//! In that product a wait past its deadline loses, or infinitely many do if only the long run
//! counts. The product also requires all that the objective requires, so unlike the search it
//! always decides. It is needed where Player 0 has to pick the right cycles among those that cost
//! nothing, where deadlines leave her no room for a kind that has none, where waits count up to
//! millions in small steps, and with too many kinds for the search. The property tests also compare
//! the search with it.
//!
//! Exact waits could make the product as large as the deadlines, so a [`Clock`] rounds each wait
//! down to a *mark* after every edge. At first the only mark is 0. Rounding down only helps her, so
//! what Player 1 wins in the product is his. Where she wins, the true waits of her strategy are
//! measured. If one is too long, every wait along some path that makes it so becomes a mark, and
//! the product is solved again. That path is no longer rounded, so each round adds a mark below a
//! deadline, and the rounds end. Marks are kept for the next question.

use rustc_hash::FxHashSet;

use super::Question;
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem};
use crate::solve::effort::{Allowance, Effort};
use crate::solve::machine::measure_waits;
use crate::solve::pair_sets::PairTable;
use crate::solve::product::{self, Clock, OpenColors, OpenPairs, Tracker};
use crate::solve::regions::Regions;

/// Adds to `regions` until the question is answered.
pub fn decide(
    question: Question<'_>,
    clock: &mut Clock,
    regions: &mut Regions,
    effort: &Effort<'_>,
    budget: &Budget,
) -> Result<(), Limit> {
    clock.set_deadlines(question.deadlines);
    let Problem { arena, objective, .. } = question.problem;
    // The smaller product for parity knows nothing of assumptions or of strictness.
    let is_plain = objective.assumptions.is_empty() && !objective.demand().is_strict();
    loop {
        let problem = Problem { starts: &question.open(regions), ..question.problem };
        let attempt = &effort.attempt(budget, Allowance::Unlimited);
        let found = match objective.colors_with_shared_costs().filter(|_| is_plain) {
            Some((odd_colors, costs)) => {
                solve(problem, &mut OpenColors { problem, odd_colors, costs, clock }, attempt)?
            }
            None => {
                let pairs = &PairTable::of(problem);
                solve(problem, &mut OpenPairs::new(problem, pairs, Some(clock)), attempt)?
            }
        };
        question.take_his(&found, attempt, regions, effort)?;
        if question.is_answered(regions) {
            return Ok(());
        }
        let starts = &question.open(regions);
        let machine = found.machine(arena, Player::Zero).played_from(starts, effort.budget)?;
        let mut seen = FxHashSet::default();
        let observe = |wait| _ = seen.insert(wait);
        let waits = measure_waits(&machine, Problem { starts, ..problem }, observe, budget)?;
        if waits.keep_to(question.deadlines) {
            question.take_hers(machine, regions);
            return Ok(());
        }
        clock.add_marks(seen);
    }
}

fn solve(
    problem: Problem<'_>,
    tracker: &mut impl Tracker,
    effort: &Effort<'_>,
) -> Result<Regions, Limit> {
    match problem.objective.demand().is_bounded() {
        true => {
            product::solve(problem.arena, tracker, &Vec::from_iter(problem.starts.iter()), effort)
        }
        false => product::solve_eventually(problem.arena, tracker, effort),
    }
}
