//! A game between the user and the computed strategy, as a dialogue of lines.

mod board;
mod command;
mod improvise;
mod position;
mod session;
#[cfg(test)]
mod tests;
mod wording;

pub use board::Board;
pub use position::{Position, Rules};
pub use session::{Reply, Session};
