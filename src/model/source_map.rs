use crate::diagnostic::Span;
use crate::ir::Vertex;

/// Leads from the unfolded game back to the text. Item spans include the closing `;` or `}`.
pub struct SourceMap {
    /// By family: the lines of the arena, in source order.
    pub families: Vec<FamilySource>,
    /// Whether the arena lists its start vertices.
    pub has_start_line: bool,

    /// Parallel to [`Model::pairs`](super::Model::pairs). Instances of one declaration are equal.
    pub pairs: Vec<PairSource>,
    /// Parallel to [`Model::objectives`](super::Model::objectives). `--condition` has no span.
    pub objectives: Vec<Option<Span>>,
    /// Parallel to `objectives`.
    pub clauses: Vec<ObjectiveSource>,

    pub locator: Box<dyn Locator>,
}

/// Finds again what is too large to keep for every edge.
pub trait Locator: Send + Sync {
    /// The first move in the arena that gives the edge `from -> to`, or its `stop` line.
    fn move_span(&self, from: Vertex, to: Vertex) -> Option<Span>;

    /// The rule that decides the cost of an edge, given an index into the model's costs.
    fn cost_rule_span(&self, costs: usize, from: Vertex, to: Vertex) -> Option<Span>;
}

#[derive(Clone, Copy)]
pub struct FamilySource {
    pub name_span: Span,
    /// Whether the line may stand for several vertices. Memory counts too.
    pub has_parameters: bool,
}

/// What follows `reach`, `assuming` and `avoid`, and where the deadlines are set.
#[derive(Clone, Default)]
pub struct ObjectiveSource {
    pub targets: Option<Span>,
    pub assumed: Option<Span>,
    pub avoided: Option<Span>,
    /// By kind of request, the entry after `of` that sets its deadline, from the pair's name to the
    /// end of the deadline: `served(video) within 20`. It is empty unless the goal is a Streett one.
    pub deadlines: Vec<Option<Span>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PairSource {
    pub span: Span,
    /// From `pair` to the opening brace, or from `recurring` to before the colon.
    pub header: Span,
    /// For `recurring`, the header.
    pub request: Span,
    pub response: Span,
}
