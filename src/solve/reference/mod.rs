//! The algorithms of Fijalkow and Zimmermann as the paper states them, to be read beside it. They
//! compute Player 0's winning region and no strategy.
//!
//! A bounded game is reduced to a classical one, on the product of the arena with a memory of what
//! is open. `parity` and `streett` have those reductions, `general` extends them to the objectives
//! that the paper lacks, `deadlines` counts the waits that have one, and `zielonka` solves what
//! they yield.
//!
//! Where only the long run counts, the paper's Algorithm 1 removes her region of the bounded game
//! with its attractor, and repeats that until the region is empty. She wins all that was removed,
//! since the bounded condition implies the other, which forgives the way through an attractor. In
//! the rest Player 1 wins the bounded game from every vertex. So he can restart whenever a wait has
//! set a new record or missed a deadline, and wins too. That takes at most one bounded game for
//! each vertex, and a last one.
//!
//! They are slow, and use nothing from the other solvers, which are tested against them.

mod deadlines;
mod expansion;
#[cfg(test)]
mod figure_one;
mod general;
mod parity;
mod streett;
#[cfg(test)]
mod tests;
mod zielonka;

pub use expansion::{Expansion, Subdivided};
#[cfg(test)]
pub use figure_one::figure_one;
pub use parity::parity_product;
use zielonka::Graph;

use crate::budget::{Budget, Limit};
use crate::ir::Objective;
use crate::ir::{Player, Problem, VertexSet};

/// Player 0's winning region.
pub fn winning_region(problem: Problem<'_>, budget: &Budget) -> Result<VertexSet, Limit> {
    let everything = VertexSet::full(problem.arena.vertex_count());
    let demand = problem.objective.demand();
    if demand.is_eventually_bounded() {
        fixed_point(problem, budget, |_| {})
    } else if demand.is_bounded() || !is_of_the_paper(problem.objective) {
        bounded_region(problem, &everything, budget)
    } else if problem.objective.odd_colors().is_some() {
        parity::classical_region(problem.arena, budget)
    } else {
        streett::classical_region(problem, budget)
    }
}

fn is_of_the_paper(objective: &Objective) -> bool {
    let is_plain = objective.assumptions.is_empty() && objective.avoided.is_none();
    is_plain && objective.requests().is_some() && !objective.demand().is_strict()
}

/// Player 0's region under the bounded condition, in the arena cut down to `within`.
fn bounded_region(
    problem: Problem<'_>,
    within: &VertexSet,
    budget: &Budget,
) -> Result<VertexSet, Limit> {
    match problem.objective.colors_with_shared_costs() {
        _ if problem.objective.has_deadlines() => {
            let solve = |plain: Problem<'_>, all: &_| general::bounded_region(plain, all, budget);
            deadlines::bounded_region(problem, within, solve, budget)
        }
        _ if !is_of_the_paper(problem.objective) => {
            general::bounded_region(problem, within, budget)
        }
        Some((_, costs)) => parity::bounded_region(problem.arena, costs, within, budget),
        None => streett::bounded_region(problem, within, budget),
    }
}

/// Algorithm 1, on what Player 1 cannot drag to an avoided vertex. `on_round` sees each set `X_j`.
fn fixed_point(
    problem: Problem<'_>,
    budget: &Budget,
    mut on_round: impl FnMut(&VertexSet),
) -> Result<VertexSet, Limit> {
    let graph = Graph::new(problem.arena);
    let everything = VertexSet::full(problem.arena.vertex_count());
    let avoided = problem.objective.avoided.as_deref().cloned().unwrap_or(everything.complement());
    let doomed = graph.attractor(Player::One, avoided, &everything);
    let mut remaining = doomed.complement();
    loop {
        let won = bounded_region(problem, &remaining, budget)?;
        on_round(&won);
        if won.is_empty() {
            remaining.add_all(&doomed);
            return Ok(remaining.complement());
        }
        remaining.remove_all(&graph.attractor(Player::Zero, won, &remaining));
    }
}
