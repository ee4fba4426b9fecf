//! The part of an arena that a picture shows.

use crate::ir::{Arena, Vertex, VertexSet};

pub struct View(VertexSet);

impl View {
    pub fn whole(arena: &Arena) -> View {
        View(VertexSet::full(arena.vertex_count()))
    }

    /// What can be reached from `origins` in at most `depth` moves.
    pub fn around(arena: &Arena, origins: VertexSet, depth: usize) -> View {
        let (mut layer, mut shown) = (Vec::from_iter(origins.iter()), origins);
        for _ in 0..depth {
            let successors = layer.iter().flat_map(|&vertex| arena.successors(vertex));
            layer = successors.copied().filter(|&next| shown.insert(next)).collect();
            if layer.is_empty() {
                break;
            }
        }
        View(shown)
    }

    pub fn contains(&self, vertex: Vertex) -> bool {
        self.0.contains(vertex)
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.0.iter()
    }

    pub fn vertex_count(&self) -> usize {
        self.0.len()
    }

    /// The edges that are drawn. Those that leave the view are one for each vertex.
    pub fn edge_count(&self, arena: &Arena) -> usize {
        let drawn = |vertex| {
            let successors = arena.successors(vertex);
            let inside = successors.iter().filter(|&&next| self.contains(next)).count();
            inside + usize::from(inside < successors.len())
        };
        self.vertices().map(drawn).sum()
    }
}
