use crate::ir::{Arena, ArenaBuilder, Vertex};

/// Renumbers some vertices of an arena from zero, to make a small arena of them.
pub struct Extractor {
    /// One more than the new number, so that zero can mean "not chosen".
    numbers: Vec<u32>,
}

impl Extractor {
    pub fn new(vertex_count: usize) -> Extractor {
        Extractor { numbers: vec![0; vertex_count] }
    }

    /// Runs `work` while `vertices[i]` has the number `i`, and no other vertex has one.
    pub fn with_numbers<R>(
        &mut self,
        vertices: &[Vertex],
        work: impl FnOnce(&Extractor) -> R,
    ) -> R {
        for (vertex, number) in vertices.iter().zip(1..) {
            self.numbers[vertex.index()] = number;
        }
        let result = work(self);
        for vertex in vertices {
            self.numbers[vertex.index()] = 0;
        }
        result
    }

    pub fn number(&self, vertex: Vertex) -> Option<Vertex> {
        self.numbers[vertex.index()].checked_sub(1).map(Vertex)
    }

    /// The subgame on `vertices`, each of which must have a successor among them.
    pub fn subgame(&mut self, arena: &Arena, vertices: &[Vertex]) -> Arena {
        self.with_numbers(vertices, |numbering| {
            let mut builder = ArenaBuilder::with_capacity(vertices.len());
            for &vertex in vertices {
                let successors = arena.successors(vertex).iter();
                let inside = successors.filter_map(|&successor| numbering.number(successor));
                builder.push(arena.owner(vertex), arena.color(vertex), inside);
            }
            builder.finish()
        })
    }
}
