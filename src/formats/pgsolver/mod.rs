//! PGSolver's formats for parity games and their solutions.
//!
//! A game is streamed. [`plain_lines`] takes the records that have the usual layout, which is
//! nearly all of them, and leaves anything else to the parser of [`statement`]s.

mod game;
mod names;
mod numbering;
mod plain_lines;
mod records;
mod scanner;
mod solution;
mod statement;
#[cfg(test)]
mod tests;
mod trail;

pub use game::read_game;
pub use numbering::Numbering;
pub(super) use solution::read_solution;
pub use solution::{require_expressible, write_solution};
