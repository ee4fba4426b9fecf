//! Finds open pairs that the product need not remember, because a harder one is open too.
//!
//! One pair *dominates* another if every edge costs for it, and each of its responses answers the
//! other too. Player 0 then loses unless she answers the first within some number of steps. That
//! answers the other as well, at a bounded cost, so it can be forgotten while the first is open.

use crate::ir::Vertex;
use crate::solve::pair_sets::{self, PairSet, PairTable};

/// Each pair that dominates some others, with those. The order is transitive and has no cycle.
#[derive(Default)]
pub struct Dominance(Vec<(usize, PairSet)>);

impl Dominance {
    /// Among the `tracked` pairs, in the subgame of `vertices`.
    pub fn new(
        pairs: &PairTable,
        tracked: &[u64],
        always_charged: &[u64],
        vertices: &[Vertex],
    ) -> Dominance {
        let charged =
            pair_sets::members(tracked).filter(|&pair| pair_sets::contains(always_charged, pair));
        let mut rows = Vec::from_iter(charged.map(|pair| (pair, PairSet::from_slice(tracked))));
        for responses in vertices.iter().map(|&vertex| pairs.responses(vertex)) {
            for (_, easier) in
                rows.iter_mut().filter(|(pair, _)| pair_sets::contains(responses, *pair))
            {
                pair_sets::combine(easier, responses, |a, b| a & b);
            }
        }
        // Of pairs with the same responses, the first dominates.
        for later in 0..rows.len() {
            for earlier in 0..=later {
                if pair_sets::contains(&rows[earlier].1, rows[later].0) {
                    let pair = rows[earlier].0;
                    pair_sets::remove(&mut rows[later].1, pair);
                }
            }
        }
        rows.retain(|(_, easier)| !pair_sets::is_empty(easier));
        Dominance(rows)
    }

    /// Removes from `open` the pairs that another one in it dominates.
    pub fn keep_hardest(&self, open: &mut [u64]) {
        for (pair, easier) in &self.0 {
            if pair_sets::contains(open, *pair) {
                pair_sets::combine(open, easier, |a, b| a & !b);
            }
        }
    }
}
