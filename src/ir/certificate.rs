use super::{Vertex, Wait};

/// Player 1's way to force a wait of `at_least`, or else to win. It proves that no strategy of
/// Player 0 keeps to less. JSON calls it `lower_bound`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub at_least: Wait,
    /// The first is where a play from one of her start vertices begins. JSON calls them `threats`.
    pub nogoods: Vec<Nogood>,
}

/// A vertex with waits from which Player 1 can force that, as he can with any longer ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nogood {
    pub vertex: Vertex,
    /// Kinds of request that are open, each with the least that it has waited.
    pub waits: Vec<(usize, Wait)>,
    /// The nogoods that follow his one move, or each of hers. A move needs none if it completes the
    /// wait, or leads into his region.
    pub next: Vec<u32>,
}
