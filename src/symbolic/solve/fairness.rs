//! Finds where the two players together can make a play that meets some assumptions (Emerson and
//! Lei, *Modalities for Model Checking*, 1987).
//!
//! A vertex is removed if it has no successor left, or if it requests an assumption and leads to no
//! response. That never removes a vertex of a fair cycle. And when nothing more can be removed, each
//! bottom component of what is left answers all that it requests.

use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::symbolic::objective::Pair;
use crate::symbolic::search::Search;
use crate::symbolic::space::Space;

/// The vertices of `within` from which a play in it is fair, or gets to one of `targets`.
pub fn with_fair_play(
    space: &Space,
    assumed: &[Pair],
    within: &Bdd,
    targets: &Bdd,
) -> Result<Bdd, Limit> {
    let edges = &space.arena.edges;
    let leading_to =
        |set: &Bdd, within: &Bdd| Search::backward(space.diagrams(), edges, within).closure(set);
    let mut kept = within - targets;
    loop {
        let before = kept.clone();
        kept &= edges.preimage(&kept);
        for Pair { request, response } in assumed {
            kept -= request - leading_to(response, &kept)?;
        }
        if kept == before {
            return leading_to(&(kept | targets), within);
        }
    }
}
