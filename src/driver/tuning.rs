//! The numbers by which `auto` chooses an engine. None changes an answer, but they decide which games
//! are told with strategies. Each is work in units of about a nanosecond, fitted to the models in
//! `examples/` and `benches/models/`.

use crate::budget::Work;

/// Up to this much a game is listed, even if diagrams are quicker: that gives moves and waits, and
/// costs about a second.
pub const SMALL: u64 = 1_100_000_000;
/// Diagrams begin only after listing has done this much, so that most files never make one.
pub const HEAD_START: u64 = 10_000_000;

pub fn amount(work: Work) -> u64 {
    match work {
        Work::Evaluation { steps, results } => 3 * steps + 10 * results,
        // Many nodes do not fit the processor's cache.
        Work::Diagrams { steps, nodes } => steps * if nodes > 1 << 18 { 100 } else { 50 },
        // This includes solving the product.
        Work::Product { states } => 250 * states,
    }
}

/// The least that unfolding takes, however simple the moves are.
pub const UNFOLDING_A_VERTEX: u64 = 100;
pub const UNFOLDING_AN_EDGE: u64 = 30;

/// A solver spends as much on a vertex as on so many edges.
pub const EDGES_PER_VERTEX: u64 = 4;
/// Solving takes the first number for each edge, and the second too for each kind of request.
pub const SOLVING_SAFETY: [u64; 2] = [5, 0];
pub const SOLVING_WITHOUT_WAITS: [u64; 2] = [18, 2];
pub const SOLVING_WITH_WAITS: [u64; 2] = [30, 5];
pub const SOLVING_IN_THE_LONG_RUN: [u64; 2] = [50, 10];
/// The factors for deciding a claim about the bound, and for finding the optimum. Those range from 1 to
/// 30, and nothing in the arena tells which.
pub const DECIDING_A_BOUND: u64 = 2;
pub const OPTIMIZING: u64 = 6;
/// The verifier takes about as long as the solver.
pub const VERIFYING: u64 = 1;
/// Further kinds are colors or seldom open together, and add little.
pub const MOST_KINDS_COUNTED: u64 = 32;
