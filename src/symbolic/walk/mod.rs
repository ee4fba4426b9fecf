//! Walks single plays of a game that is not listed, for `explain` and `play`.
//!
//! | File | Job |
//! |---|---|
//! | `plans` | Solves one objective, and keeps the proofs that are worth playing |
//! | `follower` | Reads a proof as a strategy |
//! | `instinct` | Sensible moves for a player who has no proof |
//! | `stage` | The excerpt, which grows as plays go on |
//! | `names` | Reads the name of a vertex |
//! | `walker` | Single moves |
//! | `whole_plays`, `ledger` | Plays up to their end or their loop, and what is open in them |
//!
//! Every vertex and edge that is handed out has been through the evaluator.

mod follower;
mod instinct;
mod ledger;
mod names;
mod plans;
mod stage;
#[cfg(test)]
#[cfg(feature = "cli")]
mod tests;
mod walker;
mod whole_plays;

pub use plans::{Plans, Starts};
pub use walker::Walker;
pub use whole_plays::{End, Walk};
