//! A user's own controllers, and the game that is left under one.

use std::any::Any;
use std::sync::Arc;

use super::Translation;
use crate::budget::Budget;
use crate::diagnostic::Span;
use crate::ir::{Edge, Player, Vertex};

pub struct Policy {
    /// Among the policies of the file.
    pub position: usize,
    pub name: String,
    /// From `policy` to the opening brace.
    pub header: Span,
    /// The objective of each `expect` under it. The game under the policy has the claims.
    pub claimed: Vec<usize>,
    pub code: Arc<dyn PolicyCode>,
}

/// A file with policies, in a form that can be unfolded.
pub trait PolicyCode: Any + Send + Sync {
    fn unfold(&self, policy: usize, budget: &Budget) -> Translation;
}

impl Policy {
    /// The game in which Player 0 follows the policy, with the warnings that are about the policy.
    /// Its objectives, pairs, cost functions and families have their indices in the whole game.
    pub fn unfold(&self, budget: &Budget) -> Translation {
        self.code.unfold(self.position, budget)
    }
}

/// What is known of a `.game` file that has no error before it is unfolded.
pub struct Outline {
    /// The names of the objectives.
    pub objectives: Vec<String>,
    /// Empty if `--policy` has chosen one.
    pub policies: Vec<Policy>,
}

/// What a policy has done to the game under it.
pub struct Restriction {
    /// An index into the policies of the file.
    pub policy: usize,
    pub name: String,
    pub header: Span,
    pub rules: Vec<Span>,
    /// Who owns the vertices of `choices`.
    pub chooser: Player,
    /// Ascending, the vertices declared for Player 0 that keep several moves, each with the target
    /// of the first.
    pub choices: Vec<(Vertex, Vertex)>,
    /// By edge, an index into `rules`, or beyond them.
    pub deciding: Vec<u32>,
}

impl Restriction {
    pub const NO_RULE: u32 = u32::MAX;

    /// The rule that kept the edge, or that updates the memory on it.
    pub fn rule(&self, edge: Edge) -> Option<Span> {
        self.rules.get(self.deciding[edge.index()] as usize).copied()
    }

    /// If `ties` has given this vertex of hers to Player 1, where the first allowed move leads.
    pub fn first_of_tie(&self, vertex: Vertex) -> Option<Vertex> {
        let position = self.choices.binary_search_by_key(&vertex, |&(choice, _)| choice).ok()?;
        (self.chooser == Player::One).then_some(self.choices[position].1)
    }
}
