use super::{Problem, Vertex, Wait};

/// Player 1's way to force a wait of `at_least` in a kind without a deadline, or else to win, if only
/// by a missed deadline. It proves that no strategy of Player 0 keeps to less. JSON calls it
/// `lower_bound`.
///
/// Where only the long run counts, he does so again and again: after each wait that is too long, he
/// goes on from the first nogood at the play's vertex that [is fresh](Nogood::is_fresh).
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
    /// wait, misses a deadline, or leads into his region.
    pub next: Vec<u32>,
}

impl Nogood {
    /// Whether it holds in a play that has only just begun.
    pub fn is_fresh(&self, problem: Problem<'_>) -> bool {
        self.waits.iter().all(|&(kind, wait)| {
            kind < problem.objective.kind_count() && wait == 0 && problem.raises(self.vertex, kind)
        })
    }
}
