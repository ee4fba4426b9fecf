//! The files that other programs read and write: PGSolver games and solutions, HOA automata, JSON
//! and DOT.

mod blanks;
pub mod dot;
#[cfg(test)]
mod fuzzing;
pub mod hoa;
pub mod json;
mod kind;
mod labels;
mod ltl;
pub mod pgsolver;
mod quotes;
mod solution_file;
mod stream;
mod unpack;

pub use kind::Kind;
pub use quotes::Quotes;
pub use solution_file::read_solution;
pub use stream::Stream;

use crate::verify::ClaimedSolution;

/// What a file claims of each objective, by name. There is at least one, and no two have the same
/// name. A PGSolver solution has one, without a name.
pub type SolutionFile = Vec<(Option<String>, ClaimedSolution)>;
