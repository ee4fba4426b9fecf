//! Solvers on the IR. Nothing here knows of text, spans or names.
//!
//! [`Solver`] is the way in. It finds the regions with the algorithm that `winners` chooses, and
//! adds caveats, strategies and bounds when they are asked for.

mod bound;
mod bounded_parity;
mod caveats;
mod deadlines;
mod decomposition;
mod derived;
mod distances;
mod effort;
mod graph;
mod implication;
mod machine;
mod options;
mod pair_sets;
mod parity;
mod product;
mod reach;
pub mod reference;
mod regions;
mod schedule;
mod stages;
mod strategies;
mod streett;
#[cfg(test)]
mod tests;
mod tuning;
mod winners;

pub use bound::Inquiry;
pub use options::{AgainstDeadlines, Algorithm, Options, Strategies};
pub use stages::Solver;
#[cfg(test)]
pub use tests::solve;
