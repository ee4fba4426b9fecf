//! Solutions in JSON.

mod kinds;
mod name_index;
mod node;
mod read;
mod strategy;
#[cfg(test)]
mod tests;
mod values;
mod write;

pub use kinds::keys;
pub(super) use read::read;
pub use write::{Parts, write};

/// The version of the format. New keys do not raise it, since readers skip those they do not know.
const FORMAT: u64 = 1;
const PLAYERS: [&str; 2] = ["player0", "player1"];
