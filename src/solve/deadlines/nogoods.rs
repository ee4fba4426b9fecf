//! The nogoods that a search has learned, each with the reasons for it.
//!
//! A *nogood* is a vertex with a vector of waits from which Player 0 cannot win within the
//! deadlines. Longer waits are never better for her, so it condemns every state at that vertex
//! whose waits are at least as long. Only the minimal nogoods of a vertex are needed to tell that,
//! and they form an antichain. The others are kept too, since later ones may rest on them.
//!
//! A nogood accounts for one move of Player 1, or for every move of hers. Such a move misses a
//! deadline at once, leads to an earlier nogood, or is a detour, which comes back to the same
//! nogood. So a play that follows them misses a deadline, or takes detours for ever, which loses.
//! That makes them a strategy for him. From a nogood that comes of counting, he plays greedily.

use rustc_hash::FxHashMap;

use super::antichain::{Antichain, Side};
use super::detours::Detours;
use super::vectors::Lanes;
use super::workload::Workload;
use crate::ir::{Edge, Vertex, Wait};
use crate::solve::machine::LeastWaits;

/// Why a move loses. One that misses a deadline at once needs no reason.
#[derive(Clone, Copy)]
pub enum Reason {
    /// It leads to waits that this earlier nogood condemns.
    Nogood(u32),
    /// Player 1 can bring the play straight back: see `detours.rs`.
    Detour(Edge),
    /// Stands alone, for all moves: too many answers are due. See `workload.rs`.
    Overload,
}

#[derive(Default)]
pub struct Nogoods {
    /// By vertex, the minimal ones.
    minimal: FxHashMap<Vertex, Antichain>,
    /// The vectors of all, end to end.
    vectors: Vec<u64>,
    /// At a vertex of Player 1 there is one reason at most.
    reasons: Vec<(Vertex, Vec<Reason>)>,
    reason_count: usize,
}

impl Nogoods {
    pub fn bytes(&self, lanes: &Lanes) -> usize {
        self.reasons.len() * Antichain::entry_bytes(lanes)
            + size_of_val(&self.vectors[..])
            + size_of_val(&self.reasons[..])
            + self.reason_count * size_of::<Reason>()
    }

    /// A nogood that condemns these waits.
    #[inline]
    pub fn against(&self, lanes: &Lanes, vertex: Vertex, waits: &[u64]) -> Option<u32> {
        self.minimal.get(&vertex)?.find(lanes, Side::Below, waits)
    }

    pub fn vector(&self, lanes: &Lanes, nogood: u32) -> &[u64] {
        &self.vectors[nogood as usize * lanes.words..][..lanes.words]
    }

    pub fn learn(&mut self, lanes: &Lanes, vertex: Vertex, waits: &[u64], reasons: Vec<Reason>) {
        let minimal = self.minimal.entry(vertex).or_default();
        minimal.remove(lanes, Side::Above, waits);
        minimal.push(lanes, waits, self.reasons.len() as u32);
        self.vectors.extend_from_slice(waits);
        self.reason_count += reasons.len();
        self.reasons.push((vertex, reasons));
    }

    pub fn count(&self) -> usize {
        self.reasons.len()
    }

    /// The waits at `place`. It appends the places that follow, in the order of the moves.
    pub fn plan(
        &self,
        lanes: &Lanes,
        detours: &Detours,
        workload: Option<&Workload>,
        place: Place,
        next: &mut Vec<(Vertex, Place)>,
    ) -> LeastWaits {
        let cycle = |edge| &detours.known(edge).expect("it was a reason").cycle;
        // Both ends of a cycle are the nogood itself.
        let on_detour = |nogood, edge, position: usize| match position + 1 < cycle(edge).len() {
            true => (cycle(edge)[position], Place::Detour { nogood, edge, position }),
            false => (cycle(edge)[position], Place::Nogood(nogood)),
        };
        let greedily = |vertex| {
            let successors = workload.expect("it was a reason").successors(vertex);
            successors.iter().map(|&to| (to, Place::Greedy(to)))
        };
        let nogood = match place {
            Place::Greedy(vertex) => {
                next.extend(greedily(vertex));
                return LeastWaits::default();
            }
            Place::Detour { nogood, edge, position } => {
                next.push(on_detour(nogood, edge, position + 1));
                nogood
            }
            Place::Nogood(nogood) => {
                let (vertex, reasons) = &self.reasons[nogood as usize];
                for &reason in reasons {
                    match reason {
                        Reason::Nogood(earlier) => {
                            next.push((self.reasons[earlier as usize].0, Place::Nogood(earlier)))
                        }
                        Reason::Detour(edge) => next.push(on_detour(nogood, edge, 1)),
                        Reason::Overload => next.extend(greedily(*vertex)),
                    }
                }
                nogood
            }
        };
        let waits = lanes.waits(self.vector(lanes, nogood));
        waits.map(|(lane, wait)| (lanes.kinds[lane], Wait::from(wait))).collect()
    }
}

/// Where a play is in Player 1's strategy.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Nogood(u32),
    Detour { nogood: u32, edge: Edge, position: usize },
    Greedy(Vertex),
}
