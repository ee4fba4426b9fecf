//! Where to look once a round on a large component has removed only a little.
//!
//! What falls next is near a vertex that has just lost an edge. If a chain falls link by link,
//! looking there takes linear time in all, where a round for each link takes quadratic time.

use rustc_hash::FxHashSet;

use crate::ir::{Arena, Vertex};
use crate::solve::tuning::{FIRST_NEIGHBORHOOD, NEIGHBORHOOD_GROWTH};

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
    pub fn new(arena: &'a Arena, direction: Direction, component_size: usize) -> Self {
        Neighborhoods {
            arena,
            direction,
            frontier: Vec::new(),
            weight: 0,
            limit: component_size / 2,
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
            let sources = removed.iter().flat_map(|&vertex| self.arena.predecessors().of(vertex));
            self.frontier = sources.copied().filter(|&source| inside(source)).collect();
            self.frontier.sort_unstable();
            self.frontier.dedup();
            self.weight = FIRST_NEIGHBORHOOD * self.frontier.len();
        }
        (1..=self.limit).contains(&self.weight).then(|| self.around_frontier(inside))
    }

    fn around_frontier(&self, inside: impl Fn(Vertex) -> bool) -> Vec<Vertex> {
        let (arena, mut left, mut seen) = (self.arena, self.weight, FxHashSet::default());
        let mut fits = |&vertex: &Vertex| {
            let own = arena.successors(vertex).len() + arena.predecessors().of(vertex).len();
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
                Direction::Backward => arena.predecessors().of(vertex),
            };
            found.extend(neighbors.iter().copied().filter(&mut fits));
        }
        found.sort_unstable();
        found
    }
}
