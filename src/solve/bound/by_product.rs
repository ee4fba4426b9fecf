//! Decides one candidate for the bound by solving the whole product of the arena with the waits.
//!
//! In that product a wait above the candidate loses, or infinitely many do if only the long run
//! counts. The product also requires the answers that the objective requires, so unlike the search
//! it always decides. It is needed where Player 0 has to pick the right cycles among those that
//! cost nothing, where waits count up to millions in small steps, and with too many kinds for the
//! search. The property tests also compare the search with it.
//!
//! Exact waits could make the product as large as the candidate, so a [`Clock`] rounds each wait
//! down to a *mark* after every edge. At first the only mark is 0. Rounding down only helps her, so
//! if she loses the product, the candidate is refuted. If she wins, the true waits of her strategy
//! are measured. If they exceed the candidate, every wait along some path that does so becomes a
//! mark, and the product is solved again. That path is no longer rounded, so each round adds a mark
//! that is at most the candidate, and the rounds end. Marks are kept for the next candidate.

use rustc_hash::FxHashSet;

use super::{Decision, LowerBound};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Wait};
use crate::solve::effort::{Allowance, Effort};
use crate::solve::machine::measure_waits;
use crate::solve::pair_sets::PairTable;
use crate::solve::product::{self, Clock, OpenColors, OpenPairs, Tracker};
use crate::solve::regions::Regions;

pub(super) fn decide(
    problem: Problem<'_>,
    clock: &mut Clock,
    candidate: Wait,
    budget: &Budget,
) -> Result<Decision, Limit> {
    clock.set_bound(candidate);
    let Problem { arena, objective, starts } = problem;
    // The smaller product for parity knows nothing of assumptions or of strictness.
    let is_plain = objective.assumptions.is_empty() && !objective.demand().is_strict();
    loop {
        let regions = match objective.colors_with_shared_costs().filter(|_| is_plain) {
            Some((odd_colors, costs)) => {
                solve(problem, &mut OpenColors { arena, odd_colors, costs, clock }, budget)?
            }
            None => {
                let pairs = &PairTable::of(problem);
                solve(problem, &mut OpenPairs::new(problem, pairs, Some(clock)), budget)?
            }
        };
        if starts.iter().any(|start| regions.winner(start) != Some(Player::Zero)) {
            // Every bound below the least wait that was overdue gives this same product.
            let at_least = clock.next_bound_that_differs();
            return Ok(Decision::Refuted(LowerBound { at_least, nogoods: None }));
        }
        let machine = regions.machine(arena, Player::Zero);
        let mut seen = FxHashSet::default();
        let waits = measure_waits(&machine, problem, |wait| _ = seen.insert(wait), budget)?;
        if waits.guarantee <= candidate {
            return Ok(Decision::Kept(machine, waits));
        }
        clock.add_marks(seen);
    }
}

fn solve(
    problem: Problem<'_>,
    tracker: &mut impl Tracker,
    budget: &Budget,
) -> Result<Regions, Limit> {
    // Only her strategy is needed.
    let effort = &Effort::new(budget, [Allowance::Unlimited, Allowance::None]);
    match problem.objective.demand().is_bounded() {
        true => {
            product::solve(problem.arena, tracker, &Vec::from_iter(problem.starts.iter()), effort)
        }
        false => product::solve_eventually(problem.arena, tracker, effort),
    }
}
