//! The arena with its increment-edges subdivided (Section 3.1), times a memory structure (Section
//! 2).
//!
//! An *increment-edge* is one that costs something. How much does not matter to who wins, since
//! waits are bounded with one set of positive costs exactly if they are with another. A classical
//! condition sees only vertices, so each such edge gets a vertex in its middle. The memory follows
//! from the play so far, so the plays of the expansion match those of the arena one to one.
//!
//! Only what plays reach is built: at most one vertex for each memory state and each vertex or
//! increment-edge.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, ArenaBuilder, Color, Edge, Vertex, VertexSet};

/// A vertex of the subdivided arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subdivided {
    Vertex(Vertex),
    /// The paper's `sub(e)`, halfway along an increment-edge.
    Increment {
        from: Vertex,
        edge: Edge,
    },
}

/// A memory structure, with what else a reduction decides about the expanded arena.
pub trait Reduction {
    type Memory: Clone + Eq + Hash;

    fn is_increment(&self, edge: Edge) -> bool;
    fn init(&self, vertex: Vertex) -> Self::Memory;
    fn update(&self, memory: &Self::Memory, place: Subdivided) -> Self::Memory;
    fn color(&self, place: Subdivided, memory: &Self::Memory) -> Color;

    /// Whether plays end at the vertex. They stay there in the expanded arena.
    fn ends_at(&self, _vertex: Vertex) -> bool {
        false
    }
    /// What one memory takes on the heap.
    fn heap_bytes(&self) -> usize {
        0
    }
}

/// The part of the expanded arena that plays can reach.
pub struct Expansion<Memory> {
    /// Its first vertices are the original ones, in order, each with its initial memory.
    pub arena: Arena,
    /// What each vertex of `arena` stands for.
    pub states: Vec<(Subdivided, Memory)>,
}

impl<Memory: Clone + Eq + Hash> Expansion<Memory> {
    /// Expands `arena` cut down to `within`, where every vertex must keep a successor.
    pub(super) fn new(
        arena: &Arena,
        within: &VertexSet,
        reduction: &impl Reduction<Memory = Memory>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let initial = |vertex| (Subdivided::Vertex(vertex), reduction.init(vertex));
        let mut states = Vec::from_iter(within.iter().map(initial));
        let mut ids: FxHashMap<_, _> = states.iter().cloned().zip((0..).map(Vertex)).collect();
        let mut builder = ArenaBuilder::default();
        while let Some((place, memory)) = states.get(builder.so_far().vertex_count()).cloned() {
            let (Subdivided::Vertex(from) | Subdivided::Increment { from, .. }) = place;
            let successors = next_places(arena, within, reduction, place).into_iter().map(|next| {
                *ids.entry((next, reduction.update(&memory, next))).or_insert_with_key(|state| {
                    states.push(state.clone());
                    Vertex(states.len() as u32 - 1)
                })
            });
            builder.push(arena.owner(from), reduction.color(place, &memory), successors);
            budget.admit_states(states.len(), "product states")?;
            budget.admit_edges(builder.so_far().edge_count(), "product edges")?;
            let bytes_each =
                2 * (size_of::<(Subdivided, Memory, Vertex)>() + reduction.heap_bytes());
            budget.admit_bytes(states.len() * bytes_each, "bytes for product states")?;
        }
        Ok(Expansion { arena: builder.finish(), states })
    }
}

/// The vertices of `within` that lie in `region` of its expansion, given their initial memory.
pub fn project(within: &VertexSet, region: &VertexSet) -> VertexSet {
    let mut projected = within.clone();
    for (vertex, expanded) in within.iter().zip((0..).map(Vertex)) {
        if !region.contains(expanded) {
            projected.remove(vertex);
        }
    }
    projected
}

fn next_places(
    arena: &Arena,
    within: &VertexSet,
    reduction: &impl Reduction,
    place: Subdivided,
) -> Vec<Subdivided> {
    match place {
        Subdivided::Increment { edge, .. } => vec![Subdivided::Vertex(arena.target(edge))],
        Subdivided::Vertex(last) if reduction.ends_at(last) => vec![place],
        Subdivided::Vertex(from) => (arena.edges(from))
            .filter(|&(_, to)| within.contains(to))
            .map(|(edge, to)| match reduction.is_increment(edge) {
                true => Subdivided::Increment { from, edge },
                false => Subdivided::Vertex(to),
            })
            .collect(),
    }
}
