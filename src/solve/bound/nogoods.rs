//! The nogoods that a search has learned, each with the reasons for it.
//!
//! A *nogood* is a vertex with a vector of waits from which Player 0 cannot win within the bound.
//! Longer waits are never better for her, so it condemns every state at that vertex whose waits are
//! at least as long. Only the minimal nogoods of a vertex are needed to tell that, and they form an
//! antichain. The others are kept too, since later ones may rest on them.
//!
//! A nogood accounts for one move of Player 1, or for every move of hers. Such a move exceeds the
//! bound at once, leads to an earlier nogood, or is a detour, which comes back to the same nogood.
//! So a play that follows them exceeds the bound, or takes detours for ever, which loses. The
//! nogoods that a start vertex rests on are the *certificate*, of which the verifier checks that
//! the first holds at a start vertex, that each accounts for its moves, and that she loses a play
//! that follows them for ever.

use rustc_hash::FxHashMap;

use super::antichain::{Antichain, Side};
use super::detours::Detours;
use super::vectors::Lanes;
use crate::intern::Exploration;
use crate::ir::{Edge, Nogood, Vertex, Wait};

/// Why a move loses. One that passes the bound at once needs no reason.
#[derive(Clone, Copy)]
pub enum Reason {
    /// It leads to waits that this earlier nogood condemns.
    Nogood(u32),
    /// Player 1 can bring the play straight back: see `detours.rs`.
    Detour(Edge),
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

    /// The nogoods that `root` rests on, itself first. A certificate knows no detours, so each
    /// becomes a loop of nogoods with the same waits, which leads back to the one that it serves.
    pub fn certificate(&self, lanes: &Lanes, detours: &Detours, root: u32) -> Vec<Nogood> {
        let cycle = |edge| &detours.known(edge).expect("it was a reason").cycle;
        // A place is a nogood, or a position on one of its detours. Both ends of a cycle are the
        // nogood.
        let on_detour = |nogood, edge, position| {
            (nogood, (position + 1 < cycle(edge).len()).then_some((edge, position)))
        };
        let mut places = Exploration::default();
        let mut certificate = Vec::new();
        places.number((root, None));
        while let Some((nogood, detour)) = places.visit() {
            let (home, reasons) = &self.reasons[nogood as usize];
            let place_of = |&reason: &Reason| match reason {
                Reason::Nogood(earlier) => (earlier, None),
                Reason::Detour(edge) => on_detour(nogood, edge, 1),
            };
            let (vertex, next) = match detour {
                None => (*home, Vec::from_iter(reasons.iter().map(place_of))),
                Some((edge, at)) => (cycle(edge)[at], vec![on_detour(nogood, edge, at + 1)]),
            };
            let waits = lanes.waits(self.vector(lanes, nogood));
            certificate.push(Nogood {
                vertex,
                waits: waits.map(|(lane, wait)| (lanes.kinds[lane], Wait::from(wait))).collect(),
                next: next.into_iter().map(|place| places.number(place)).collect(),
            });
        }
        certificate
    }
}
