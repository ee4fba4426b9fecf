//! What the check needs to know of a controller, and how the check can fail.

use super::sets::{Set, Sets};
use crate::budget::Limit;
use crate::ir::Wait;

/// The state of a machine, or the number of a valuation of the latches.
pub type Memory = u32;

pub trait Controller {
    fn first_memory(&self) -> Memory;

    /// All letters that it may make. Any inputs are those of at least one.
    fn letters(&mut self, memory: Memory, sets: &mut Sets<'_>) -> Result<Set, Limit>;

    /// Each memory that can follow some of `letters`, with those that it follows.
    fn outcomes(
        &mut self,
        memory: Memory,
        letters: Set,
        sets: &mut Sets<'_>,
    ) -> Result<Vec<(Set, Memory)>, Limit>;
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("it cannot be read back with the automaton's propositions")]
    Malformed,
    #[error("it has no outputs for some inputs")]
    Incomplete,
    #[error("it can miss a transition")]
    MissesTransition,
    #[error("it can lose")]
    Loses,
    #[error("it can wait {0} steps, which is longer than promised")]
    TooSlow(Wait),
}
