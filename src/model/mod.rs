//! A game together with what its author called things, and where they wrote them.

pub mod automaton;
mod builder;
mod census;
pub mod claims;
mod counts;
pub mod lookup;
mod policies;
mod results;
mod source_map;
mod translation;
mod values;
mod vertices;

use std::sync::Arc;

pub use automaton::Automaton;
pub use builder::{DeclaredGoal, DeclaredObjective, MAX_COLOR, MAX_PAIRS, ModelBuilder};
pub use census::{Census, Count, Tally};
pub use claims::{Claim, ClaimedPairs, Comparison, Expectation};
pub use policies::{Outline, Policy, PolicyCode, Restriction};
pub use results::{PolicyGame, Solved, SolvedPolicy, Unverified, Verified};
pub use source_map::{FamilySource, Locator, ObjectiveSource, PairSource, SourceMap};
pub use translation::{Extent, Overrides, Translation};
pub use values::{EnumType, Field, Instance, Type, Value};
pub use vertices::{Family, VertexTable};

use crate::ir::{Arena, Costs, Objective, Problem, VertexSet};

/// Only a [`ModelBuilder`] makes one, so its parts fit together.
pub struct Model {
    pub arena: Arena,
    pub starts: VertexSet,
    /// Whether the source lists its start vertices, or memory singles out those with its first
    /// values. If not, `starts` is every vertex.
    pub has_chosen_starts: bool,
    pub vertices: Box<dyn VertexTable>,
    /// By player.
    pub player_names: [String; 2],
    /// Every cost function, one for each value of its parameters. See [`Extent`].
    pub costs: Vec<NamedCosts>,
    /// Every pair, one for each value of its parameters. See [`Extent`].
    pub pairs: Vec<NamedPair>,
    pub objectives: Vec<NamedObjective>,
    /// Those under a policy are with the game under it.
    pub expectations: Vec<Expectation>,
    /// Empty in the game under one.
    pub policies: Vec<Policy>,
    /// Present exactly if this is the game under a policy.
    pub restriction: Option<Restriction>,
    /// Present exactly if the arena is only an excerpt of the game, which no solver may be given.
    pub census: Option<Census>,
    pub source: Source,
    _validated: (),
}

/// What a model was made from.
pub enum Source {
    Game(SourceMap),
    PgSolver,
    Automaton(Automaton),
    /// The library's builder.
    Code,
}

impl Model {
    pub fn source_map(&self) -> Option<&SourceMap> {
        match &self.source {
            Source::Game(map) => Some(map),
            Source::PgSolver | Source::Automaton(_) | Source::Code => None,
        }
    }

    /// The gate to all that reads the whole arena. It panics on an excerpt.
    pub fn listed(&self) -> &Model {
        assert!(self.census.is_none(), "an excerpt is taken for the whole game");
        self
    }

    pub fn problem<'a>(&'a self, objective: &'a NamedObjective) -> Problem<'a> {
        Problem { arena: &self.arena, starts: &self.starts, objective: &objective.objective }
    }
}

#[derive(PartialEq, Eq)]
pub struct NamedCosts {
    pub name: Instance,
    pub costs: Costs,
}

impl NamedCosts {
    /// What the language calls the built-in cost function.
    pub const STEPS: &str = "steps";

    /// The built-in cost function, which charges 1 for every edge.
    pub fn steps() -> NamedCosts {
        let name = Instance { declared: NamedCosts::STEPS.into(), arguments: Vec::new() };
        NamedCosts { name, costs: Costs::STEPS }
    }

    /// Whether this is the built-in cost function, or one that cannot be told from it.
    pub fn is_steps(&self) -> bool {
        *self == NamedCosts::steps()
    }
}

pub struct NamedPair {
    pub name: Instance,
    pub request: Arc<VertexSet>,
    pub response: Arc<VertexSet>,
    /// An index into [`Model::costs`].
    pub costs: Option<usize>,
}

impl NamedPair {
    /// Whether every vertex requests it, so that it asks for its responses again and again.
    pub fn is_recurring(&self) -> bool {
        self.request.len() == self.request.capacity()
    }
}

#[derive(Clone)]
pub struct NamedObjective {
    pub name: String,
    pub objective: Objective,
    /// By kind of request, an index into [`Model::pairs`]. Empty unless the goal is Streett.
    pub pairs: Vec<usize>,
    /// By kind of request, an index into [`Model::costs`]. Empty unless the demand takes costs.
    pub costs: Vec<usize>,
    /// By assumption, an index into [`Model::pairs`].
    pub assumed: Vec<usize>,
}
