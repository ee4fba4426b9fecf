//! Whether Player 0 can win with the waits of some kinds of request kept to deadlines.
//!
//! That is asked of an objective with deadlines of its own, and of each candidate for a bound, which
//! is a deadline for all other kinds. It is PSPACE-hard (docs/bounds.md has the source), so there are
//! several methods. Each adds what it has shown to the same `Regions`, with the strategy that shows
//! it. A strategy of hers is taken only after it has been checked and measured.
//!
//! | File | Has |
//! |---|---|
//! | `regions` | The methods for an objective with deadlines, in their order |
//! | `question` | What a method is asked |
//! | `round_robin` | Simple strategies, which often do |
//! | `tighter` | Strategies for tighter deadlines, which can be easier to find |
//! | `decider` | The methods that always answer, in their order |
//! | `by_search` | Answering by the search |
//! | `search` | That search, with its `vectors`, `antichain`, `nogoods`, `detours` and `workload` |
//! | `by_product` | Answering where the search cannot |
//!
//! docs/bounds.md works through an example.

mod antichain;
mod by_product;
mod by_search;
mod decider;
mod detours;
mod nogoods;
mod question;
mod regions;
pub mod round_robin;
mod search;
#[cfg(test)]
pub mod tests;
mod tighter;
mod vectors;
mod workload;

pub use by_search::search;
pub use decider::Decider;
pub use question::Question;
pub use regions::solve;
pub use search::Opponent;

use super::distances::{Distances, Lingering, distances};
use super::tuning::STATES_FOR_A_TRY;
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Problem};

/// By kind, the cost to an answer.
pub fn distances_to_answers(
    problem: Problem<'_>,
    budget: &Budget,
) -> Result<Vec<Distances>, Limit> {
    let Problem { arena, objective, .. } = problem;
    let bytes = objective.kind_count() * arena.vertex_count() * Distances::BYTES_PER_VERTEX;
    budget.admit_bytes(bytes, "bytes for distances")?;
    let of_kind = |kind| {
        let answers = |vertex| problem.answers(vertex, kind);
        distances(arena, objective.costs(kind), answers, |_| false, Lingering::Ends, budget)
    };
    (0..objective.kind_count()).map(of_kind).collect()
}

/// For work that may come to nothing.
pub fn small_budget(arena: &Arena, states_per_vertex: usize, budget: &Budget) -> Budget {
    budget.at_most((STATES_FOR_A_TRY + states_per_vertex * arena.vertex_count()) as u64)
}
