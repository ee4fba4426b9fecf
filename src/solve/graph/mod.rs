//! The graph algorithms that all fast solvers share.
//!
//! Each keeps its working arrays between calls and touches only the vertices it is given, so that
//! a million small subgames cost no more than one large one.

mod attractor;
pub mod checks;
mod components;
mod extractor;
mod neighborhoods;

pub use attractor::Attractor;
pub use components::{Components, Id};
pub use extractor::Extractor;
pub use neighborhoods::{Direction, Neighborhoods};

use super::tuning::{BATCH, WORTH_PREFETCHING};
use crate::ir::{Arena, Player, Vertex};

/// Lists the edges into some of the first of `vertices`, and says into how many.
///
/// Walking backwards one vertex at a time waits for memory at every step. The loops here, and a
/// caller's loop over `edges`, have no such dependence, so the processor overlaps the waits.
pub fn edges_into_batch(
    arena: &Arena,
    vertices: &[Vertex],
    edges: &mut Vec<(Vertex, Vertex)>,
) -> usize {
    let predecessors = arena.predecessors();
    let batch = &vertices[..vertices.len().min(BATCH)];
    if batch.len() >= WORTH_PREFETCHING {
        // Reading the head of each list is the only prefetch that safe Rust has.
        let heads = batch.iter().filter_map(|&vertex| predecessors.of(vertex).first());
        std::hint::black_box(heads.fold(0, |all, source| all ^ source.0));
    }
    edges.clear();
    for &vertex in batch {
        edges.extend(predecessors.of(vertex).iter().map(|&source| (source, vertex)));
    }
    batch.len()
}

/// The first successor of `vertex` that stays in a subgame. Every subgame has one.
pub fn successor_inside(arena: &Arena, vertex: Vertex, inside: impl Fn(Vertex) -> bool) -> Vertex {
    let mut successors = arena.successors(vertex).iter().copied();
    successors.find(|&successor| inside(successor)).expect("a subgame has no dead end")
}

/// Where a play can go from `vertex`, if `player` would move to `chosen` there and the opponent is
/// free to take any edge.
pub fn choices<'a>(
    arena: &'a Arena,
    player: Player,
    vertex: Vertex,
    chosen: &'a Vertex,
) -> &'a [Vertex] {
    if arena.owner(vertex) == player {
        std::slice::from_ref(chosen)
    } else {
        arena.successors(vertex)
    }
}
