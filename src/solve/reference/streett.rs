//! Streett games, and the reduction of bounded Streett games with costs to them (Section 6).
//!
//! The memory is the set of open requests. Each pair becomes two, which together say that if it is
//! raised or charged infinitely often, then it is closed infinitely often. A play with bounded
//! waits satisfies that. Conversely, a finite-state strategy that ensures it allows no cycle that
//! charges for a pair that stays open, since Player 1 could repeat the cycle for ever. So the size
//! of the strategy bounds its waits, and both games have the same winner.
//!
//! With `k` pairs, the product is up to `2^k` times as large as the subdivided arena, and has `2k`
//! pairs.

use fixedbitset::FixedBitSet;

use super::expansion::{Expansion, Reduction, Subdivided, project};
use super::zielonka::{Classical, Graph};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Color, Edge, Player, Problem, Vertex, VertexSet};

pub fn classical_region(problem: Problem<'_>, budget: &Budget) -> Result<VertexSet, Limit> {
    let arena = problem.arena;
    let pairs = (0..problem.objective.kind_count()).map(|kind| Pair {
        requests: select(arena, |vertex| problem.raises(vertex, kind)),
        responses: select(arena, |vertex| problem.answers(vertex, kind)),
    });
    Graph::new(arena).solve(&Streett(pairs.collect()), budget)
}

/// Each pair `(Q, P)` becomes `(Q, P ∪ F)` and `(I, F)`, where `F` holds the states in which it is
/// not open, and so all of `P`, and `I` those in the middle of an edge that it pays for.
pub fn bounded_region(
    problem: Problem<'_>,
    within: &VertexSet,
    budget: &Budget,
) -> Result<VertexSet, Limit> {
    let product = Expansion::new(problem.arena, within, &OpenRequests(problem), budget)?;
    let Expansion { arena, states } = &product;
    let mut pairs = Vec::new();
    for kind in 0..problem.objective.kind_count() {
        budget.admit_bytes(pairs.len() * states.len() / 4, "bytes for product pairs")?;
        let costs = problem.objective.costs(kind);
        let requests = select(
            arena,
            |state| matches!(states[state.index()].0, Subdivided::Vertex(vertex) if problem.raises(vertex, kind)),
        );
        let increments = select(
            arena,
            |state| matches!(states[state.index()].0, Subdivided::Increment { edge, .. } if costs.charges(edge)),
        );
        let not_open = select(arena, |state| !states[state.index()].1.contains(kind));
        pairs.push(Pair { requests, responses: not_open.clone() });
        pairs.push(Pair { requests: increments, responses: not_open });
    }
    Ok(project(within, &Graph::new(arena).solve(&Streett(pairs), budget)?))
}

pub fn select(arena: &Arena, is_member: impl Fn(Vertex) -> bool) -> VertexSet {
    VertexSet::of(arena.vertex_count(), arena.vertices().filter(|&vertex| is_member(vertex)))
}

pub struct Pair {
    pub requests: VertexSet,
    pub responses: VertexSet,
}

pub struct Streett(pub Vec<Pair>);

impl Streett {
    fn requested(&self, game: &VertexSet) -> impl Iterator<Item = &Pair> {
        self.0.iter().filter(|pair| !pair.requests.is_disjoint(game))
    }

    fn unanswerable(&self, game: &VertexSet) -> Option<&Pair> {
        self.requested(game).find(|pair| pair.responses.is_disjoint(game))
    }
}

impl Classical for Streett {
    fn favored(&self, game: &VertexSet) -> Player {
        if self.unanswerable(game).is_some() { Player::One } else { Player::Zero }
    }

    fn goals(&self, game: &VertexSet) -> impl Iterator<Item = VertexSet> {
        let goals = match self.unanswerable(game) {
            Some(pair) => vec![&pair.requests],
            None => self.requested(game).map(|pair| &pair.responses).collect(),
        };
        goals.into_iter().cloned().map(|mut goal| {
            goal.keep_only(game);
            goal
        })
    }
}

pub struct OpenRequests<'a>(pub Problem<'a>);

impl Reduction for OpenRequests<'_> {
    type Memory = FixedBitSet;

    fn is_increment(&self, edge: Edge) -> bool {
        (0..self.0.objective.kind_count()).any(|kind| self.0.objective.costs(kind).charges(edge))
    }

    fn ends_at(&self, vertex: Vertex) -> bool {
        self.0.objective.ends_at(vertex).is_some()
    }

    fn init(&self, vertex: Vertex) -> FixedBitSet {
        let nothing = FixedBitSet::with_capacity(self.0.objective.kind_count());
        self.update(&nothing, Subdivided::Vertex(vertex))
    }

    fn update(&self, open: &FixedBitSet, place: Subdivided) -> FixedBitSet {
        let mut next = open.clone();
        if let Subdivided::Vertex(vertex) = place {
            for kind in 0..open.len() {
                let waits = open[kind] && !self.0.answers(vertex, kind);
                next.set(kind, waits || self.0.raises(vertex, kind));
            }
        }
        next
    }

    fn color(&self, _: Subdivided, _: &FixedBitSet) -> Color {
        0
    }

    fn heap_bytes(&self) -> usize {
        const ALLOCATOR_OVERHEAD: usize = 48;
        self.0.objective.kind_count() / 8 + ALLOCATOR_OVERHEAD
    }
}
