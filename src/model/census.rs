//! The numbers of a game that was solved on decision diagrams.
//!
//! The model of such a game has only an *excerpt* as its arena: a few true vertices and edges. It has
//! a vertex of each family, and one of each player's region among those of each family, among the
//! start vertices, and among those of each claim, wherever the game has one. So whatever asks
//! "is there one?" or "are all?" gets the game's answer from the excerpt. "How many?" is asked here.

use std::collections::BTreeMap;

use crate::diagnostic::Span;

pub type Count = num_bigint::BigUint;

#[derive(Clone, Debug, Default)]
pub struct Census {
    pub starts: Count,
    /// By family, the vertices that plays reach. It is absent if those were not found, and then only
    /// the start vertices of the excerpt are known to be in the game.
    pub families: Option<Vec<Count>>,
    /// Absent without `families`, or if they were too dear to count.
    pub edges: Option<Count>,
    /// Under a policy, the vertices of Player 0 that keep several moves, and the moves of the first
    /// in the excerpt.
    pub choices: Count,
    pub moves_at_first_choice: Count,
    /// By vertex of the excerpt, its moves. It is empty unless the excerpt is for plays.
    pub moves: Vec<Count>,
    /// By the index of each objective that has its regions.
    pub tallies: BTreeMap<usize, Tally>,
}

impl Census {
    pub fn vertices(&self) -> Option<Count> {
        Some(self.families.as_ref()?.iter().sum())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The start vertices that Player 0 wins.
    pub won_starts: Count,
    /// By family, all that she wins. This and `avoided` are absent without [`Census::families`].
    pub won: Option<Vec<Count>>,
    pub avoided: Option<Count>,
    /// By the span of a `wins from` claim and by player, how many of its vertices that player wins.
    pub claimed: BTreeMap<Span, [Count; 2]>,
}
