use crate::ir::Vertex;

/// The names of an arena's vertices, made on demand since there may be millions.
pub trait VertexNames: Send + Sync {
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

    /// The text that a PGSolver file attaches to the vertex.
    fn label(&self, _vertex: Vertex) -> Option<&str> {
        None
    }
}
