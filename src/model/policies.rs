//! A user's own controllers, and the game that is left under one.

use std::sync::Arc;

use super::{Expectation, Model, Translation};
use crate::budget::Budget;
use crate::diagnostic::Span;
use crate::ir::{Edge, Vertex};

pub struct Policy {
    pub name: String,
    /// From `policy` to the opening brace.
    pub header: Span,
    pub rules: Vec<Span>,
    /// To be judged on the game under the policy, which has them as its own, in this order.
    pub expectations: Vec<Expectation>,
    pub code: Box<dyn PolicyCode>,
}

/// The rules of a file's policies, in a form that can be run.
pub trait PolicyCode: Send + Sync {
    fn apply(&self, base: &Model, policy: usize, budget: &Budget) -> Translation;
}

/// How the game under a policy came from the game without it.
pub struct Restriction {
    /// An index into the policies of that game.
    pub policy: usize,
    pub name: String,
    pub header: Span,
    pub rules: Vec<Span>,
    /// How many vertices of Player 0 still have several moves.
    pub choices: usize,
    pub(super) originals: Arc<[Vertex]>,
    /// By edge, an index into `rules`, or beyond them.
    pub(super) deciding: Vec<u32>,
}

impl Restriction {
    pub const NO_RULE: u32 = u32::MAX;

    pub fn original(&self, vertex: Vertex) -> Vertex {
        self.originals[vertex.index()]
    }

    /// The rule that kept the edge, or that updates the memory on it.
    pub fn rule(&self, edge: Edge) -> Option<Span> {
        self.rules.get(self.deciding[edge.index()] as usize).copied()
    }
}

impl Model {
    /// The game in which Player 0 follows a policy. Its objectives, pairs, cost functions and
    /// families have the indices that they have here.
    pub fn under_policy(&self, policy: usize, budget: &Budget) -> Translation {
        self.policies[policy].code.apply(self, policy, budget)
    }
}
