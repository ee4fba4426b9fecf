//! Solvers on the IR. Nothing here knows of text, spans or names.

pub mod reference;

use crate::budget::{Budget, Limit};
use crate::ir::{Problem, Solution};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    #[default]
    Auto,
    /// The paper as written decides the regions. Strategies and bounds still come from `Auto`.
    Reference,
}

/// Which strategies a solve builds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strategies {
    #[default]
    None,
    /// Those that cost little more than the regions: positional ones, and small finite-state ones.
    Cheap,
    Both,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub algorithm: Algorithm,
    pub strategies: Strategies,
    /// Whether to search for the optimal bound. Player 0's strategy then keeps to it.
    pub optimal: bool,
}

/// A limit met in the search for the optimal bound is no error: the solution's bound reports it.
pub fn solve(problem: Problem<'_>, _options: Options, budget: &Budget) -> Result<Solution, Limit> {
    reference::winning_region(problem, budget).map(Solution::from_region)
}
