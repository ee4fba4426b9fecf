//! Attractors, in time linear in the edges of the vertices that they are given.
//!
//! Each vertex counts how many of its successors have yet to be attracted before it is: one at a
//! vertex of the attracting player, and all at a vertex of the opponent. Unlike the textbook
//! version, this one can be given more targets after it has spread, and goes on from the counts
//! that it has.

use super::edges_into_batch;
use crate::ir::{Arena, Player, Vertex};

/// Grows the set from which one player can force the play to some targets.
///
/// A vertex is *pending* from [`begin`](Self::begin) until it is attracted or the work
/// [`end`](Self::end)s. Targets may be added at any time in between.
pub struct Attractor {
    /// How many more successors must be attracted before this vertex is. Zero unless pending.
    missing: Vec<u32>,
    queue: Vec<Vertex>,
    /// How much of the queue has been passed on to its predecessors.
    spread: usize,
    edges: Vec<(Vertex, Vertex)>,
}

impl Attractor {
    pub fn new(vertex_count: usize) -> Attractor {
        Attractor {
            missing: vec![0; vertex_count],
            queue: Vec::new(),
            spread: 0,
            edges: Vec::new(),
        }
    }

    /// Makes `vertices` pending. The opponent can use only the edges whose target is `inside`.
    pub fn begin(
        &mut self,
        arena: &Arena,
        player: Player,
        vertices: &[Vertex],
        inside: impl Fn(Vertex) -> bool,
    ) {
        self.queue.clear();
        self.spread = 0;
        for &vertex in vertices {
            self.missing[vertex.index()] = match arena.owner(vertex) == player {
                true => 1,
                false => {
                    arena.successors(vertex).iter().filter(|&&next| inside(next)).count().max(1)
                        as u32
                }
            };
        }
    }

    pub fn is_pending(&self, vertex: Vertex) -> bool {
        self.missing[vertex.index()] > 0
    }

    /// Attracts a pending vertex outright. Returns whether it was pending.
    pub fn add_target(&mut self, vertex: Vertex) -> bool {
        let was_pending = std::mem::take(&mut self.missing[vertex.index()]) > 0;
        if was_pending {
            self.queue.push(vertex);
        }
        was_pending
    }

    /// Counts one successor of `vertex` as attracted. Returns whether that attracts `vertex`.
    #[inline]
    pub fn count_successor(&mut self, vertex: Vertex) -> bool {
        let missing = &mut self.missing[vertex.index()];
        let completes = *missing == 1;
        *missing = missing.saturating_sub(1);
        if completes {
            self.queue.push(vertex);
        }
        completes
    }

    /// Attracts all that can be, and writes into `moves` the successor that drew each vertex in.
    ///
    /// Returns what was attracted since the last call, targets included.
    pub fn spread(&mut self, arena: &Arena, moves: &mut [Vertex]) -> &[Vertex] {
        self.spread_along(arena, moves, |_, _| true)
    }

    /// Like [`spread`](Self::spread), but only along the edges that it `follows`.
    pub fn spread_along(
        &mut self,
        arena: &Arena,
        moves: &mut [Vertex],
        follows: impl Fn(Vertex, Vertex) -> bool,
    ) -> &[Vertex] {
        let first = self.spread;
        while self.spread < self.queue.len() {
            self.spread += edges_into_batch(arena, &self.queue[self.spread..], &mut self.edges);
            // Without a branch on what it loads, this loop keeps many loads in flight.
            let mut completing = 0;
            for index in 0..self.edges.len() {
                let (from, to) = self.edges[index];
                let missing = self.missing[from.index()];
                let counted = u32::from(missing > 0 && follows(from, to));
                self.missing[from.index()] = missing - counted;
                self.edges[completing] = (from, to);
                completing += usize::from(missing == 1) & counted as usize;
            }
            for &(from, to) in &self.edges[..completing] {
                moves[from.index()] = to;
                self.queue.push(from);
            }
        }
        &self.queue[first..]
    }

    /// Takes a vertex out of the game without attracting it.
    pub fn exclude(&mut self, vertex: Vertex) {
        self.missing[vertex.index()] = 0;
    }

    /// Returns those of `vertices` that were not attracted, in their order.
    pub fn end(&mut self, vertices: &[Vertex]) -> Vec<Vertex> {
        let mut rest = Vec::with_capacity(vertices.len().saturating_sub(self.queue.len()));
        let was_pending = |vertex: &&Vertex| std::mem::take(&mut self.missing[vertex.index()]) > 0;
        rest.extend(vertices.iter().filter(was_pending));
        rest
    }
}
