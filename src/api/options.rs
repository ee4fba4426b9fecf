use std::time::Duration;

use super::Cancellation;
use super::limits::Limits;
use crate::driver::Engine;
use crate::solve::{self, Strategies};

/// How the winning regions are found. The regions are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest way.
    #[default]
    Auto,
    /// The reductions of Fijalkow and Zimmermann's paper, as written.
    Reference,
    /// The fastest way that lists every vertex, as a [`Game`](super::Game) always does.
    Explicit,
    /// On decision diagrams. Only [`Loader::answer`](super::Loader::answer) takes it.
    Symbolic,
}

/// What [`Game::solve_with`](super::Game::solve_with) computes beyond the winners, and what it may
/// spend.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) solver: solve::Options,
    pub(super) engine: Engine,
    pub(super) limits: Limits,
}

impl Options {
    /// The winners alone, with the command's default limits.
    pub fn new() -> Options {
        Options::default()
    }

    /// Builds both players' strategies, which a [`Solution`](super::Solution) needs for its
    /// guarantee, for plays, for verifying, and for listing them in JSON.
    pub fn strategies(mut self, wanted: bool) -> Options {
        self.solver.strategies = if wanted { Strategies::Both } else { Strategies::None };
        self
    }

    /// Searches for the optimal bound, for [`Solution::bound`](super::Solution::bound).
    pub fn optimal(mut self, wanted: bool) -> Options {
        self.solver.optimal = wanted;
        self
    }

    /// Looks for [caveats](super::Solution::caveats), as far as that is cheap next to the solve.
    pub fn caveats(mut self, wanted: bool) -> Options {
        self.solver.caveats = wanted;
        self
    }

    /// Chooses how the winning regions are found.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Options {
        (self.engine, self.solver.algorithm) = match algorithm {
            Algorithm::Auto => (Engine::Auto, solve::Algorithm::Auto),
            Algorithm::Reference => (Engine::Explicit, solve::Algorithm::Reference),
            Algorithm::Explicit => (Engine::Explicit, solve::Algorithm::Auto),
            Algorithm::Symbolic => (Engine::Symbolic, solve::Algorithm::Auto),
        };
        self
    }

    /// Stops at this many product states. The default is 50 million.
    pub fn max_states(mut self, count: u64) -> Options {
        self.limits.max_states = Some(count);
        self
    }

    /// Stops each solve after this long.
    pub fn timeout(mut self, timeout: Duration) -> Options {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Stops each solve once this is cancelled. If only the search for the optimal bound is left by
    /// then, there is still a solution, with [`Bound::Between`](super::Bound::Between).
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Options {
        self.limits.cancellation = Some(cancellation.clone());
        self
    }
}
