use std::time::Duration;

use crate::budget::Budget;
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
}

/// What [`Game::solve_with`](super::Game::solve_with) computes beyond the winners, and what it may
/// spend.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) solver: solve::Options,
    pub(super) limits: Limits,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Limits {
    pub max_states: Option<u64>,
    pub timeout: Option<Duration>,
}

impl Limits {
    pub fn start(&self) -> Budget {
        Budget::new(self.max_states.unwrap_or(Budget::DEFAULT_MAX_STATES), self.timeout)
    }
}

impl Options {
    /// The winners alone, with the command's default limits.
    pub fn new() -> Options {
        Options::default()
    }

    /// Builds both players' strategies, for [`Solution::to_json`](super::Solution::to_json) and
    /// [`Solution::guarantee`](super::Solution::guarantee).
    pub fn strategies(mut self, wanted: bool) -> Options {
        self.solver.strategies = if wanted { Strategies::Both } else { Strategies::None };
        self
    }

    /// Searches for the optimal bound, for [`Solution::bound`](super::Solution::bound).
    pub fn optimal(mut self, wanted: bool) -> Options {
        self.solver.optimal = wanted;
        self
    }

    /// Chooses how the winning regions are found.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Options {
        self.solver.algorithm = match algorithm {
            Algorithm::Auto => solve::Algorithm::Auto,
            Algorithm::Reference => solve::Algorithm::Reference,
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
}
