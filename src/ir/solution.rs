use std::collections::BTreeMap;

use super::{Certificate, Interval, Player, Strategy, Vertex, VertexSet, Wait};
use crate::budget::Limit;

/// The answer to one [`Problem`](super::Problem).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// Player 0's winning region. Player 1 wins from all other vertices that are decided.
    pub region0: VertexSet,
    /// Present only if the question was about the start vertices alone, which are never in it.
    pub undecided: Option<VertexSet>,
    /// By player. Each wins from every vertex of its player's region.
    pub strategies: [Option<Strategy>; 2],
    /// By kind of request, its longest wait under Player 0's strategy. The largest of those
    /// without a deadline is the strategy's guarantee. Empty if no strategy was measured, and for
    /// parity with one cost function.
    pub waits: Vec<Wait>,
    /// Absent if no waits count, if all pairs have deadlines, or if Player 0 wins from no start
    /// vertex. Its sides may meet though nobody asked, if that was cheap to see.
    pub bound: Option<Interval>,
    /// What is known of the least deadline that some kinds could have, for each set that was asked
    /// about.
    pub pair_bounds: BTreeMap<Vec<usize>, Interval>,
    /// What has stopped a question about those.
    pub pair_limit: Option<Limit>,
    pub search: SearchStatus,
    /// The proof of a lower side for the bound.
    pub certificate: Option<Certificate>,
    /// Empty unless they were asked for, and then there may be some that were too dear to find.
    pub caveats: Vec<Caveat>,
    /// With [`Caveat::Forgiven`], if it was asked for: Player 1's way to keep a request open.
    pub witness: Option<Strategy>,
}

/// What came of a question about the bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SearchStatus {
    NotAsked,
    Finished,
    Stopped(Limit),
}

/// A reason why a win of Player 0 may not be what it seems. Each names a start vertex that she wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// She loses the objective's strict twin from here: a request can go unanswered for good.
    Forgiven { from: Vertex },
    /// She loses from here if every request needs an answer in time, and not only all but finitely
    /// many.
    Late { from: Vertex },
    /// Her strategy allows no fair play from here.
    Unfair { from: Vertex },
}

impl Solution {
    pub fn from_region(region0: VertexSet) -> Solution {
        Solution {
            region0,
            undecided: None,
            strategies: [None, None],
            waits: Vec::new(),
            bound: None,
            pair_bounds: BTreeMap::new(),
            pair_limit: None,
            search: SearchStatus::NotAsked,
            certificate: None,
            caveats: Vec::new(),
            witness: None,
        }
    }

    /// The least bound that Player 0's strategy keeps to, if it has been measured.
    pub fn guarantee(&self) -> Option<Wait> {
        self.bound?.at_most
    }

    pub fn optimum(&self) -> Option<Wait> {
        self.bound?.optimum()
    }

    /// The longest that one of `kinds` waits under Player 0's strategy, if it has been measured.
    pub fn longest_wait(&self, kinds: &[usize]) -> Option<Wait> {
        kinds.iter().map(|&kind| self.waits.get(kind).copied()).max().flatten()
    }

    /// What is known of the least deadline that `kinds` could have.
    pub fn bound_of(&self, kinds: &[usize]) -> Interval {
        let known = self.pair_bounds.get(kinds).copied().unwrap_or(Interval::UNKNOWN);
        let at_most = known.at_most.into_iter().chain(self.longest_wait(kinds)).min();
        Interval { at_most, ..known }
    }

    /// The limit that stopped the search for the bound, and what it left.
    pub fn stopped_search(&self) -> Option<(&Limit, Interval)> {
        match &self.search {
            SearchStatus::Stopped(limit) => Some((limit, self.bound?)),
            SearchStatus::NotAsked | SearchStatus::Finished => None,
        }
    }

    pub fn winner_at(&self, vertex: Vertex) -> Player {
        debug_assert!(self.undecided.as_ref().is_none_or(|it| !it.contains(vertex)));
        if self.region0.contains(vertex) { Player::Zero } else { Player::One }
    }

    /// The player who wins from all of `vertices`, if there is one.
    pub fn winner_from(&self, vertices: &VertexSet) -> Option<Player> {
        winner_from(&self.region0, vertices)
    }

    pub fn region(&self, player: Player) -> VertexSet {
        match player {
            Player::Zero => self.region0.clone(),
            Player::One => {
                let mut region = self.region0.complement();
                self.undecided.iter().for_each(|undecided| region.remove_all(undecided));
                region
            }
        }
    }

    pub fn strategy(&self, player: Player) -> Option<&Strategy> {
        self.strategies[player.index()].as_ref()
    }
}

/// The player who wins from all of `vertices`, if there is one and Player 0's region is `region0`.
pub fn winner_from(region0: &VertexSet, vertices: &VertexSet) -> Option<Player> {
    if vertices.is_subset(region0) {
        Some(Player::Zero)
    } else {
        vertices.is_disjoint(region0).then_some(Player::One)
    }
}
