//! Property tests of the fast solvers against the reference algorithms and the verifier.

mod bounds;
mod deadlines;
mod engines;
mod families;
mod objectives;
mod regions;
mod stages;
mod strategies;

use super::{Options, Solver, Strategies};
use crate::budget::{Budget, Limit};
use crate::ir::{Problem, Solution, VertexSet};
use crate::testing::{RandomGame, seeds};

/// All stages at once. It fails unless it has the regions, and all strategies that `options` insist on.
pub fn solve(problem: Problem<'_>, options: Options, budget: &Budget) -> Result<Solution, Limit> {
    let mut solver = Solver::new(problem, options, budget)?;
    solver.refine(options)?;
    Ok(solver.into_solution())
}

fn games(count: u64, max_vertices: u32) -> impl Iterator<Item = (u64, RandomGame)> {
    seeds(count).map(move |seed| (seed, RandomGame::new(seed, max_vertices)))
}

fn region(problem: Problem<'_>) -> VertexSet {
    solve(problem, Options::default(), &Budget::default()).unwrap().region0
}

fn reference_region(problem: Problem<'_>) -> VertexSet {
    super::reference::winning_region(problem, &Budget::default()).unwrap()
}

/// Solves with both strategies, and has the verifier accept them.
#[track_caller]
fn verified(problem: Problem<'_>, optimal: bool) -> Solution {
    let options = Options { strategies: Strategies::Both, optimal, ..Options::default() };
    let solution = solve(problem, options, &Budget::default()).unwrap();
    assert_accepted(problem, &solution);
    solution
}

#[track_caller]
fn assert_accepted(problem: Problem<'_>, solution: &Solution) {
    let verdict = crate::verify::verify(problem, solution, &Budget::default()).unwrap();
    assert!(verdict.is_ok(), "{verdict:?}\n{problem:?}\n{solution:?}");
}
