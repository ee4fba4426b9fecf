//! Finds the wins that a user would misread, as far as that is cheap.

use super::effort::{Allowance, Effort};
use super::machine::{self, Machine};
use super::pair_sets::PairTable;
use super::regions::Regions;
use super::tuning::{CAVEAT_STATES, MOST_UNASKED_WORK};
use super::winners::winning_regions;
use crate::budget::{Budget, Limit};
use crate::ir::{Caveat, Goal, Objective, Player, Problem, Requests, Vertex};

/// A limit only means that a caveat is not found.
pub fn find(problem: Problem<'_>, regions: &Regions, effort: &Effort<'_>) -> Vec<Caveat> {
    let Problem { arena, objective, starts } = problem;
    let won = Vec::from_iter(starts.iter().filter(|&it| regions.winner(it) == Some(Player::Zero)));
    let kinds = objective.kind_count() + objective.assumptions.len();
    if won.is_empty() || arena.edge_count() * kinds > MOST_UNASKED_WORK {
        return Vec::new();
    }
    effort.budget.begin_phase("looking for caveats");
    let (in_any_game, per_vertex) = CAVEAT_STATES;
    let budget = &effort.budget.at_most((in_any_game + per_vertex * arena.vertex_count()) as u64);
    let forgiven = forgiven(problem, &won, budget).map(|from| Caveat::Forgiven { from });
    let unfair = unfair(problem, regions, &won, effort).ok().flatten();
    forgiven.into_iter().chain(unfair.map(|from| Caveat::Unfair { from })).collect()
}

/// If the strict twin is too large, she may well lose it for one of its pairs alone.
fn forgiven(problem: Problem<'_>, won: &[Vertex], budget: &Budget) -> Option<Vertex> {
    let twin = problem.objective.strict_twin()?;
    let lost_start = |objective: &Objective| -> Result<_, Limit> {
        let effort = Effort::new(budget, [Allowance::None; 2]);
        let regions = winning_regions(Problem { objective, ..problem }, &effort)?;
        Ok(won.iter().copied().find(|&start| regions.winner(start) == Some(Player::One)))
    };
    lost_start(&twin).unwrap_or_else(|_| {
        let Some(Requests::Pairs(pairs)) = twin.requests() else { return None };
        pairs.iter().find_map(|pair| {
            let goal = Goal::Respond {
                demand: twin.demand(),
                requests: Requests::Pairs(vec![pair.clone()]),
            };
            lost_start(&Objective { goal, ..twin.clone() }).ok()?
        })
    })
}

/// Without her strategy, it asks whether any play in her region is fair.
fn unfair(
    problem: Problem<'_>,
    regions: &Regions,
    won: &[Vertex],
    effort: &Effort<'_>,
) -> Result<Option<Vertex>, Limit> {
    let (arena, budget) = (problem.arena, effort.budget);
    if problem.objective.assumptions.is_empty() {
        return Ok(None);
    }
    let plays = if effort.has_strategy(Player::Zero) {
        regions.machine(arena, Player::Zero).with_shared_entries(problem.starts, budget)?
    } else {
        let follow = |vertex, (), next: &mut Vec<_>| {
            let inside = arena
                .successors(vertex)
                .iter()
                .filter(|&&to| regions.winner(to) == Some(Player::Zero));
            next.extend(inside.map(|&to| (to, ())));
        };
        Machine::explore(won.iter().map(|&start| (start, ())), follow, budget)?
    };
    let can_be_fair = machine::can_be_fair(&plays, &PairTable::of_assumptions(problem), budget)?;
    Ok(won.iter().copied().find(|&start| plays.entry(start).is_some_and(|node| !can_be_fair(node))))
}
