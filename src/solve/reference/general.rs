//! Solves any objective as its definition reads, as a Muller game on the product with the open
//! requests.
//!
//! It extends the reduction in `streett` by three sets of Streett pairs:
//!
//! - `always` must hold on every play. No avoided vertex is visited, and a kind that is charged
//!   infinitely often is closed infinitely often. A play stays at an avoided vertex, so a pair
//!   without responses can forbid it.
//! - `assumed` has the assumptions, and holds if the play is fair.
//! - `goals` must hold on fair plays. A kind that is raised infinitely often is closed infinitely
//!   often. Under a strict condition every kind is, whether or not it is raised again.
//!
//! As there, a finite-state strategy that ensures `always` has bounded waits. The product is
//! exponential in the number of kinds, and `zielonka` solves it.

use super::expansion::{Expansion, Subdivided, project};
use super::streett::{OpenRequests, Pair, Streett, select};
use super::zielonka::{Classical, Graph};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Vertex, VertexSet};

/// Player 0's region if waits count from the first move on, in the arena cut down to `within`.
pub fn bounded_region(
    problem: Problem<'_>,
    within: &VertexSet,
    budget: &Budget,
) -> Result<VertexSet, Limit> {
    let objective = problem.objective;
    let Expansion { arena, states } =
        &Expansion::new(problem.arena, within, &OpenRequests(problem), budget)?;
    let at = |is_member: &dyn Fn(Vertex) -> bool| {
        select(
            arena,
            |state| matches!(states[state.index()].0, Subdivided::Vertex(vertex) if is_member(vertex)),
        )
    };
    let nowhere = at(&|_| false);
    let mut always =
        vec![Pair { requests: at(&|vertex| objective.avoids(vertex)), responses: nowhere }];
    let mut goals = Vec::new();
    for kind in 0..objective.kind_count() {
        budget.admit_bytes(kind * states.len() / 2, "bytes for product pairs")?;
        let closed = select(arena, |state| !states[state.index()].1.contains(kind));
        let charged = select(
            arena,
            |state| matches!(states[state.index()].0, Subdivided::Increment { edge, .. } if objective.costs(kind).charges(edge)),
        );
        let requests = at(&|vertex| objective.demand().is_strict() || problem.raises(vertex, kind));
        always.push(Pair { requests: charged, responses: closed.clone() });
        goals.push(Pair { requests, responses: closed });
    }
    let assumed = objective.assumptions.iter().map(|assumption| Pair {
        requests: at(&|vertex| assumption.request.contains(vertex)),
        responses: at(&|vertex| assumption.response.contains(vertex)),
    });
    let condition = Implication {
        always: Streett(always),
        assumed: Streett(assumed.collect()),
        goals: Streett(goals),
    };
    Ok(project(within, &Graph::new(arena).solve(&condition, budget)?))
}

/// `always`, and `assumed` implies `goals`.
struct Implication {
    always: Streett,
    assumed: Streett,
    goals: Streett,
}

impl Implication {
    /// The favored player, and the parts of the condition that make it so.
    fn reasons(&self, game: &VertexSet) -> (Player, Vec<&Streett>) {
        let Implication { always, assumed, goals } = self;
        match [always, assumed, goals].map(|part| part.favored(game) == Player::Zero) {
            [false, _, _] => (Player::One, vec![always]),
            [true, true, false] => (Player::One, vec![assumed, goals]),
            [true, false, _] => (Player::Zero, vec![always, assumed]),
            [true, true, true] => (Player::Zero, vec![always, goals]),
        }
    }
}

impl Classical for Implication {
    fn favored(&self, game: &VertexSet) -> Player {
        self.reasons(game).0
    }

    fn goals(&self, game: &VertexSet) -> impl Iterator<Item = VertexSet> {
        let mut goals = Vec::new();
        for goal in self.reasons(game).1.into_iter().flat_map(|part| part.goals(game)) {
            goals.extend((!goals.contains(&goal)).then_some(goal));
        }
        goals.into_iter()
    }
}
