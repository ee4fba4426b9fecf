//! What the seeded property tests share.

mod random_games;

use std::ops::Range;

use fastrand::Rng;
pub use random_games::RandomGame;

/// The seeds of one test. `COSTGAME_FUZZ=100` makes a hundred times as many.
pub fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("COSTGAME_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
