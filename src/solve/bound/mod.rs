//! The optimal bound: the least guarantee of any winning strategy of Player 0.
//!
//! Even deciding whether some strategy keeps to one *candidate* is PSPACE-hard (docs/bounds.md has
//! the source), so it is narrowed from both sides, by steps that get dearer. The upper side begins
//! at the guarantee of her *first strategy*, the one that came with the regions, and moves only to
//! that of another strategy that has been checked and measured. The lower side begins at 0, and
//! moves only when Player 1 is shown to force a wait. So the optimum lies between them at all
//! times, whichever steps have run, and a limit leaves a true interval.
//!
//! | File | Has |
//! |---|---|
//! | `steps` | The list of steps, and the rule by which they run |
//! | `floor` | A lower bound in polynomial time |
//! | `round_robin` | Simple strategies, which are often optimal |
//! | `candidate` | Deciding one candidate by the search |
//! | `search` | That search, with its `vectors`, `antichain`, `nogoods` and `detours` |
//! | `by_product` | Deciding one candidate where the search cannot |
//!
//! docs/bounds.md works through an example.

mod antichain;
mod by_product;
mod candidate;
mod detours;
mod floor;
mod nogoods;
mod round_robin;
mod search;
mod steps;
#[cfg(test)]
mod tests;
mod vectors;

pub use steps::{Attempt, Narrowing};

use super::machine::{Machine, Waits};
use crate::ir::{Interval, Nogood, Wait};

/// What is to be found out about the bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inquiry {
    /// Nobody asked. The optimum is welcome, but only from steps that cost about as much as
    /// building the first strategy did.
    Unasked,
    Optimum,
    /// Whether some strategy keeps to this.
    KeepsTo(Wait),
}

impl Inquiry {
    pub fn is_answered_by(self, known: Interval) -> bool {
        match self {
            Inquiry::Unasked | Inquiry::Optimum => known.optimum().is_some(),
            Inquiry::KeepsTo(candidate) => known.allows(candidate).is_some(),
        }
    }
}

/// What became of one candidate for the bound.
enum Decision {
    /// This strategy wins, and keeps to it.
    Kept(Machine, Waits),
    Refuted(LowerBound),
}

struct LowerBound {
    /// No strategy keeps to less. It is above the candidate.
    at_least: Wait,
    /// The certificate of that. Only the search has one, and only if the whole play counts.
    nogoods: Option<Vec<Nogood>>,
}
