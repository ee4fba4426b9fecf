//! Chooses the algorithm that finds the regions of an objective. The first row that fits is taken.
//!
//! | Objective | Solver |
//! |---|---|
//! | with deadlines | [`deadlines`], which decides only the start vertices for sure |
//! | strict, without assumptions | that of the bounded condition in which every step costs |
//! | parity in which nothing costs, without assumptions | [`parity`] |
//! | parity with one cost function, without assumptions | [`bounded_parity`] |
//! | not strict and nothing costs, with assumptions | [`implication`] |
//! | not strict and nothing costs | [`streett`] |
//! | Player 0 has no choice, and wins everywhere | none: her only strategy is checked |
//! | any other | [`product`], with the open pairs |

use super::derived::counting_steps;
use super::effort::Effort;
use super::implication::{self, Implication};
use super::machine::measure_candidate;
use super::pair_sets::PairTable;
use super::product::{self, OpenPairs};
use super::regions::Regions;
use super::{bounded_parity, deadlines, parity, streett};
use crate::budget::Limit;
use crate::ir::{Player, Problem, VertexSet};

/// The goal must be one of requests and responses, in an arena where no play ends.
pub fn winning_regions(problem: Problem<'_>, effort: &Effort<'_>) -> Result<Regions, Limit> {
    let Problem { arena, objective, .. } = problem;
    if objective.has_deadlines() {
        return deadlines::solve(problem, winning_regions, effort);
    }
    let demand = objective.demand();
    let is_assuming = !objective.assumptions.is_empty();
    if demand.is_strict()
        && let Some(objective) = &counting_steps(objective)
    {
        return winning_regions(Problem { objective, ..problem }, effort);
    }
    let is_classical = !demand.is_strict()
        && (0..objective.kind_count()).all(|kind| objective.costs(kind).is_free());
    if !is_assuming && is_classical && objective.odd_colors().is_some() {
        return parity::solve(arena, effort.budget);
    }
    if !is_assuming && let Some((odd_colors, costs)) = objective.colors_with_shared_costs() {
        let game = bounded_parity::Game { arena, odd_colors, costs };
        return match demand.is_bounded() {
            true => bounded_parity::solve(game, effort),
            false => bounded_parity::solve_eventually(game, effort),
        };
    }
    // The table has two bits for each vertex and pair.
    effort
        .budget
        .admit_bytes(arena.vertex_count() * objective.kind_count() / 4, "bytes for the pairs")?;
    let pairs = PairTable::of(problem);
    if is_classical && is_assuming {
        let always = PairTable::tabulate(0, arena, |_, _| (false, false));
        let assumed = PairTable::of_assumptions(problem);
        return implication::solve(arena, &Implication { always, assumed, due: pairs }, effort);
    }
    if is_classical {
        return streett::solve(arena, &pairs, effort);
    }
    if let Some(regions) = won_without_a_choice(problem, effort)? {
        return Ok(regions);
    }
    let mut tracker = OpenPairs::new(problem, &pairs, None);
    match demand.depends_on_prefix() {
        true => product::solve(arena, &mut tracker, &Vec::from_iter(arena.vertices()), effort),
        false => product::solve_eventually(arena, &mut tracker, effort),
    }
}

/// Under a policy she often has one strategy only, and checking that needs no product.
fn won_without_a_choice(
    problem: Problem<'_>,
    effort: &Effort<'_>,
) -> Result<Option<Regions>, Limit> {
    let arena = problem.arena;
    let mut regions = Regions::undecided(arena.vertex_count());
    for vertex in arena.vertices() {
        let successors = arena.successors(vertex);
        if arena.owner(vertex) == Player::Zero && successors.len() > 1 {
            return Ok(None);
        }
        regions.moves[vertex.index()] = successors[0];
        regions.decide(vertex, Player::Zero);
    }
    let everywhere = Problem { starts: &VertexSet::full(arena.vertex_count()), ..problem };
    let machine = &regions.machine(arena, Player::Zero);
    let waits =
        measure_candidate(machine, everywhere, &problem.objective.deadlines(), effort.budget)?;
    Ok(waits.map(|_| regions))
}
