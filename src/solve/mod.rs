//! Solvers on the IR. Nothing here knows of text, spans or names.

mod bound;
mod bounded_parity;
mod caveats;
mod decomposition;
mod derived;
mod distances;
mod effort;
mod graph;
mod implication;
mod machine;
mod pair_sets;
mod parity;
mod product;
mod reach;
pub mod reference;
mod regions;
mod schedule;
mod strategies;
mod streett;
#[cfg(test)]
mod tests;
mod tuning;
mod winners;

use derived::Derived;
use effort::Effort;
use winners::winning_regions;

use crate::budget::{Budget, Limit};
use crate::ir::{Bound, Goal, Player, Problem, Solution};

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
    /// Whether to look for caveats, as far as that is cheap next to the solve.
    pub caveats: bool,
}

/// A limit met in the search for the optimal bound is no error: the solution's bound reports it.
pub fn solve(problem: Problem<'_>, options: Options, budget: &Budget) -> Result<Solution, Limit> {
    budget.begin_phase("solving");
    if options.algorithm == Algorithm::Auto {
        return solve_fast(problem, options, budget);
    }
    let region0 = reference::winning_region(problem, budget)?;
    let is_reaching = matches!(problem.objective.goal, Goal::Reach { .. });
    match options.optimal
        || options.caveats
        || is_reaching
        || options.strategies != Strategies::None
    {
        true => Ok(Solution { region0, ..solve_fast(problem, options, budget)? }),
        false => Ok(Solution::from_region(region0)),
    }
}

fn solve_fast(problem: Problem<'_>, options: Options, budget: &Budget) -> Result<Solution, Limit> {
    let objective = problem.objective;
    budget.admit_states(problem.arena.vertex_count(), "vertices")?;
    let (wants_strategies, is_assuming) =
        (options.strategies != Strategies::None, !objective.assumptions.is_empty());
    let mut solution = match &objective.goal {
        Goal::Safety => reach::solve(problem, Player::One, wants_strategies),
        Goal::Reach { costs: None, .. } if !is_assuming => {
            reach::solve(problem, Player::Zero, wants_strategies)
        }
        Goal::Reach { costs: Some(costs), .. } if !is_assuming => {
            reach::solve_with_costs(problem, costs, options.strategies, budget)?
        }
        Goal::Respond { .. } if objective.avoided.is_none() => {
            solve_endless(problem, options, budget)?
        }
        Goal::Respond { .. } | Goal::Reach { .. } => {
            let mut solution =
                solve_endless(Derived::without_ends(problem).problem(), options, budget)?;
            for strategy in solution.strategies.iter_mut().flatten() {
                strategy.moves.retain(|row| objective.ends_at(row.vertex).is_none());
                strategy.updates.retain(|row| objective.ends_at(row.from).is_none());
            }
            solution.waits.truncate(objective.kind_count());
            solution
        }
    };
    if options.optimal && !problem.has_bound(&solution.region0) {
        solution.bound = Bound::Undefined;
    }
    Ok(solution)
}

/// For requests and responses in an arena where no play ends.
fn solve_endless(
    problem: Problem<'_>,
    options: Options,
    budget: &Budget,
) -> Result<Solution, Limit> {
    let effort = Effort::new(budget, strategies::allowances(problem, options));
    let regions = winning_regions(problem, &effort)?;
    let mut solution = Solution::from_region(regions.region(Player::Zero));
    if options.caveats {
        solution.caveats = caveats::find(problem, &regions, &effort);
    }
    strategies::add(&mut solution, problem, &regions, options, &effort)?;
    Ok(solution)
}
