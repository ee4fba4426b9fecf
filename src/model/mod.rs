//! A game together with what its author called things, and where they wrote them.

mod names;
mod source_map;

use std::sync::Arc;

pub use names::VertexNames;
pub use source_map::{
    Claim, Comparison, Expectation, FamilySource, Locator, PairSource, SourceMap,
};

use crate::ir::{Arena, Costs, Objective, Problem, VertexSet};

/// What the compiler makes of a `.game` file, and the reader of a PGSolver file.
pub struct Model {
    pub arena: Arena,
    pub starts: VertexSet,
    /// Whether the file lists its start vertices. If not, `starts` is every vertex.
    pub has_start_line: bool,
    pub names: Box<dyn VertexNames>,
    /// By player.
    pub player_names: [String; 2],
    /// Every cost function of the file, one for each value of its parameters.
    pub costs: Vec<NamedCosts>,
    /// Every pair of the file, one for each value of its parameters.
    pub pairs: Vec<NamedPair>,
    pub objectives: Vec<NamedObjective>,
    /// Absent for a PGSolver file.
    pub source_map: Option<SourceMap>,
}

impl Model {
    pub fn problem<'a>(&'a self, objective: &'a NamedObjective) -> Problem<'a> {
        Problem { arena: &self.arena, starts: &self.starts, objective: &objective.objective }
    }
}

pub struct NamedCosts {
    /// As typed, like `delay(0)`.
    pub name: String,
    pub costs: Costs,
}

pub struct NamedPair {
    /// As typed, like `served(1)`.
    pub name: String,
    pub request: Arc<VertexSet>,
    pub response: Arc<VertexSet>,
    /// An index into [`Model::costs`].
    pub costs: Option<usize>,
}

pub struct NamedObjective {
    pub name: String,
    pub objective: Objective,
    /// By kind of request, an index into [`Model::pairs`]. Empty for parity.
    pub pairs: Vec<usize>,
    /// By kind of request, an index into [`Model::costs`]. Empty unless the demand takes costs.
    pub costs: Vec<usize>,
}
