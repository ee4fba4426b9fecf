//! Chooses where to look once a round on a large set of vertices has removed only a little.
//!
//! What can be removed next is usually near the *frontier*: the vertices that have just lost an
//! edge. If a chain of small dominions falls link by link, looking only there takes linear time in
//! all, where a round on the whole set for each link takes quadratic time. A neighborhood is only a
//! guess, so callers go back to whole rounds when the neighborhoods end.

use rustc_hash::FxHashSet;

use crate::ir::{Arena, Vertex};
use crate::solve::tuning::{FIRST_NEIGHBORHOOD, NEIGHBORHOOD_GROWTH, VERTICES_PER_NEARBY_EDGE};

#[derive(Clone, Copy)]
pub enum Direction {
    Forward,
    Backward,
}

/// Neighborhoods that grow while nothing is removed, until they would cost a good part of a round.
/// A vertex weighs as much as it has edges, and one that is too heavy is passed over.
pub struct Neighborhoods<'a> {
    arena: &'a Arena,
    direction: Direction,
    frontier: Vec<Vertex>,
    weight: usize,
    limit: usize,
}

impl<'a> Neighborhoods<'a> {
    /// For a set of `round_size` vertices.
    pub fn new(arena: &'a Arena, direction: Direction, round_size: usize) -> Self {
        Neighborhoods {
            arena,
            direction,
            frontier: Vec::new(),
            weight: 0,
            limit: round_size / VERTICES_PER_NEARBY_EDGE,
        }
    }

    /// The next one among the vertices `inside`, sorted, given what the last one has `removed`.
    pub fn after(
        &mut self,
        removed: &[Vertex],
        inside: impl Fn(Vertex) -> bool,
    ) -> Option<Vec<Vertex>> {
        if removed.len() >= self.limit {
            return None;
        }
        self.weight *= NEIGHBORHOOD_GROWTH;
        if !removed.is_empty() {
            let predecessors = self.arena.predecessors();
            let sources = removed.iter().flat_map(|&vertex| predecessors.of(vertex));
            self.frontier = sources.copied().filter(|&source| inside(source)).collect();
            self.frontier.sort_unstable();
            self.frontier.dedup();
            self.weight = FIRST_NEIGHBORHOOD * self.frontier.len();
        }
        (1..=self.limit).contains(&self.weight).then(|| self.around_frontier(inside))
    }

    fn around_frontier(&self, inside: impl Fn(Vertex) -> bool) -> Vec<Vertex> {
        let arena = self.arena;
        let predecessors = arena.predecessors();
        let mut left = self.weight;
        let mut seen = FxHashSet::default();
        let mut fits = |&vertex: &Vertex| {
            let own = arena.successors(vertex).len() + predecessors.of(vertex).len();
            let fits = own <= left && inside(vertex) && seen.insert(vertex);
            left -= if fits { own } else { 0 };
            fits
        };
        let mut found = Vec::from_iter(self.frontier.iter().copied().filter(&mut fits));
        let mut next = 0;
        while let Some(&vertex) = found.get(next) {
            next += 1;
            let neighbors = match self.direction {
                Direction::Forward => arena.successors(vertex),
                Direction::Backward => predecessors.of(vertex),
            };
            found.extend(neighbors.iter().copied().filter(&mut fits));
        }
        found.sort_unstable();
        found
    }
}
