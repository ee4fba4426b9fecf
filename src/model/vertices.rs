use super::values::{Field, Value};
use crate::ir::Vertex;

/// A line of the arena.
pub struct Family {
    /// Without quotes.
    pub name: String,
    pub parameters: Vec<Field>,
}

/// What an arena's vertices are, told on demand since there may be millions. A vertex is a member
/// of a family with a value for each parameter. Its name is only for printing.
pub trait VertexTable: Send + Sync {
    /// Appends the name as JSON has it: `grant(0, {1, 2})`, and no quotes around a quoted name.
    fn write_plain(&self, vertex: Vertex, out: &mut String);

    /// Appends the name as it would be typed, in quotes if it needs them.
    fn write_typed(&self, vertex: Vertex, out: &mut String) {
        self.write_plain(vertex, out);
    }

    fn plain(&self, vertex: Vertex) -> String {
        let mut name = String::new();
        self.write_plain(vertex, &mut name);
        name
    }

    fn typed(&self, vertex: Vertex) -> String {
        let mut name = String::new();
        self.write_typed(vertex, &mut name);
        name
    }

    /// The same for a message, which may cut it short.
    fn shown(&self, vertex: Vertex) -> String {
        self.typed(vertex)
    }

    /// The index of the vertex's family. A vertex without parameters is a family of its own.
    fn family_of(&self, vertex: Vertex) -> usize {
        vertex.index()
    }

    fn family(&self, index: usize) -> Family {
        Family { name: self.plain(Vertex(index as u32)), parameters: Vec::new() }
    }

    /// One for each parameter of the vertex's family.
    fn values(&self, _vertex: Vertex) -> Vec<Value> {
        Vec::new()
    }

    /// What the monitors remember besides the vertex, and then the policy that the game is under.
    fn memory_fields(&self) -> Vec<Field> {
        Vec::new()
    }

    /// One for each of the [`VertexTable::memory_fields`].
    fn memory(&self, _vertex: Vertex) -> Vec<Value> {
        Vec::new()
    }

    fn has_memory(&self) -> bool {
        false
    }

    /// A number that two vertices share exactly if they differ only in their memory.
    fn original(&self, vertex: Vertex) -> usize {
        vertex.index()
    }

    /// The number that the vertex is called by, if it is called by one.
    fn number(&self, vertex: Vertex) -> Option<u64> {
        let Family { name, parameters } = self.family(self.family_of(vertex));
        let number = name.parse().ok().filter(|&it: &u64| name == itoa::Buffer::new().format(it));
        number.filter(|_| parameters.is_empty() && !self.has_memory())
    }

    /// The text that a PGSolver file attaches to the vertex.
    fn label(&self, _vertex: Vertex) -> Option<&str> {
        None
    }
}
