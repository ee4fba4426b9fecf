//! What the seeded property tests share.

mod random_games;
mod random_programs;
mod seeds;

use fastrand::Rng;
pub use random_games::RandomGame;
pub use random_programs::random_program;
pub use seeds::seeds;

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
