//! The optimal bound: the least guarantee of any winning strategy of Player 0.
//!
//! Even deciding whether some strategy keeps to one *candidate* is PSPACE-hard (docs/bounds.md has
//! the source), so it is narrowed from both sides, by steps that get dearer. The upper side begins
//! at the guarantee of her *first strategy*, the one that came with the regions, and moves only to
//! that of another strategy that has been checked and measured. The lower side begins at 0, and
//! moves only when Player 1 is shown to force a wait. So the optimum lies between them at all
//! times, whichever steps have run, and a limit leaves a true interval.
//!
//! A candidate is a deadline for the kinds of request that the bound is about, so `deadlines`
//! decides it. Those kinds are the *subject*: all without a deadline, or the ones that `bound of`
//! names.
//!
//! | File | Has |
//! |---|---|
//! | `steps` | The list of steps, and the rule by which they run |
//! | `part` | The subgame that they work on |
//! | `floor` | A lower bound in polynomial time |
//!
//! docs/bounds.md works through an example.

mod floor;
mod part;
mod steps;
#[cfg(test)]
mod tests;

pub use steps::{Attempt, Narrowing};

use crate::ir::{Interval, Wait};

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
