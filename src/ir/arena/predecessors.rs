use super::{Arena, Vertex};

/// The edges of an arena, backwards.
///
/// Those into `v` come from `sources[first_source[v]..first_source[v + 1]]`, which ascend.
#[derive(Clone, Debug)]
pub struct Predecessors {
    first_source: Vec<u32>,
    sources: Vec<Vertex>,
}

impl Predecessors {
    pub(super) fn new(arena: &Arena) -> Predecessors {
        let mut first_source = vec![0u32; arena.vertex_count() + 1];
        for target in arena.targets() {
            first_source[target.index()] += 1;
        }
        let mut total = 0;
        for count in &mut first_source {
            total += *count;
            *count = total;
        }
        // Each entry now marks the end of its list, and moves to the start as the list fills.
        let mut sources = vec![Vertex(0); arena.edge_count()];
        for vertex in arena.vertices().rev() {
            for successor in arena.successors(vertex) {
                let slot = &mut first_source[successor.index()];
                *slot -= 1;
                sources[*slot as usize] = vertex;
            }
        }
        Predecessors { first_source, sources }
    }

    pub fn of(&self, vertex: Vertex) -> &[Vertex] {
        let index = vertex.index();
        &self.sources[self.first_source[index] as usize..self.first_source[index + 1] as usize]
    }
}
