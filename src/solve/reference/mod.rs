//! The paper's algorithms as written.

use crate::budget::{Budget, Limit};
use crate::ir::{Problem, VertexSet};

/// Player 0's winning region.
pub fn winning_region(_problem: Problem<'_>, _budget: &Budget) -> Result<VertexSet, Limit> {
    todo!()
}
