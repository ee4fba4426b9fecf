//! Finds the wins that a user would misread, as far as that is cheap.
//!
//! A win rests on forgiven requests if Player 0 loses the objective's strict twin, so the twin is
//! solved too. It rests on missed deadlines if she loses once those hold from the beginning. It
//! rests on unfairness if no play of her strategy is fair.

use super::effort::{Allowance, Effort};
use super::machine::{self, Machine};
use super::pair_sets::PairTable;
use super::regions::Regions;
use super::tuning::{CAVEAT_STATES, MOST_UNASKED_WORK};
use super::winners::winning_regions;
use crate::budget::{Budget, Limit};
use crate::ir::{Caveat, Demand, Objective, Player, Problem, Requests, Strategy, Vertex};

/// The caveats and, if it `wants_witness`, Player 1's way to keep a forgiven request open. A limit
/// only means that something is not found.
pub fn find(
    problem: Problem<'_>,
    regions: &Regions,
    has_strategy: bool,
    wants_witness: bool,
    budget: &Budget,
) -> (Vec<Caveat>, Option<Strategy>) {
    let Problem { arena, objective, starts } = problem;
    let won = Vec::from_iter(starts.iter().filter(|&it| regions.winner(it) == Some(Player::Zero)));
    let kinds = objective.kind_count() + objective.assumptions.len();
    if won.is_empty() || arena.edge_count() * kinds > MOST_UNASKED_WORK {
        return (Vec::new(), None);
    }
    budget.begin_phase("looking for caveats");
    let (forgiven, witness) = forgiven(problem, &won, wants_witness, budget).unzip();
    let unfair = unfair(problem, regions, &won, has_strategy, budget).ok().flatten();
    let caveats = [
        forgiven.map(|from| Caveat::Forgiven { from }),
        late(problem, &won, forgiven.is_some(), budget).map(|from| Caveat::Late { from }),
        unfair.map(|from| Caveat::Unfair { from }),
    ];
    (caveats.into_iter().flatten().collect(), witness.flatten())
}

/// If the strict twin is too large, she may well lose it for one of its pairs alone.
fn forgiven(
    problem: Problem<'_>,
    won: &[Vertex],
    wants_witness: bool,
    budget: &Budget,
) -> Option<(Vertex, Option<Strategy>)> {
    let arena = problem.arena;
    let twin = problem.objective.strict_twin()?;
    let small = &small_budget(problem, budget);
    let his = if wants_witness { Allowance::UpTo(u64::MAX) } else { Allowance::None };
    let lost_start = |objective: &Objective| -> Result<_, Limit> {
        let effort = Effort::new(small, [Allowance::None, his])
            .with_strategies_under(budget)
            .with_proof(false);
        let regions = winning_regions(Problem { objective, ..problem }, &effort)?;
        let lost = won.iter().copied().find(|&start| regions.winner(start) == Some(Player::One));
        let witness =
            || regions.machine(arena, Player::One).to_strategy(arena, Player::One, budget);
        let has_witness = wants_witness && effort.has_strategy(Player::One);
        Ok(lost.map(|lost| (lost, has_witness.then(witness).and_then(Result::ok))))
    };
    let lost_for_one_pair = |kind| lost_start(&twin.with_pairs(|other| other == kind)).ok()?;
    match (lost_start(&twin), twin.requests()) {
        (Ok(lost), _) => lost,
        (Err(_), Some(Requests::Pairs(pairs))) => (0..pairs.len()).find_map(lost_for_one_pair),
        (Err(_), _) => None,
    }
}

/// Where a request has to be forgiven, the pairs without a deadline might be to blame for the loss
/// of a strict twin. The twin then has none of them, and is not strict.
fn late(
    problem: Problem<'_>,
    won: &[Vertex],
    is_forgiven: bool,
    budget: &Budget,
) -> Option<Vertex> {
    let objective = problem.objective;
    if !objective.has_deadlines() || !objective.demand().is_eventually_bounded() {
        return None;
    }
    let twin = match is_forgiven {
        true => objective
            .with_pairs(|kind| objective.deadline(kind).is_some())
            .with_demand(Demand::BoundedCost)?,
        false => objective.with_demand(Demand::StrictCost)?,
    };
    let small = &small_budget(problem, budget);
    let effort = &Effort::new(small, [Allowance::None; 2]);
    let regions = winning_regions(Problem { objective: &twin, ..problem }, effort).ok()?;
    won.iter().copied().find(|&start| regions.winner(start) == Some(Player::One))
}

fn small_budget(problem: Problem<'_>, budget: &Budget) -> Budget {
    let (in_any_game, per_vertex) = CAVEAT_STATES;
    budget.at_most((in_any_game + per_vertex * problem.arena.vertex_count()) as u64)
}

/// Without her strategy, it asks whether any play in her region is fair.
fn unfair(
    problem: Problem<'_>,
    regions: &Regions,
    won: &[Vertex],
    has_strategy: bool,
    budget: &Budget,
) -> Result<Option<Vertex>, Limit> {
    let arena = problem.arena;
    if problem.objective.assumptions.is_empty() {
        return Ok(None);
    }
    let plays = if has_strategy {
        regions.machine(arena, Player::Zero).with_shared_entries(problem.starts, budget)?
    } else {
        let is_hers = |to: &&Vertex| regions.winner(**to) == Some(Player::Zero);
        let follow = |vertex, (), next: &mut Vec<_>| {
            next.extend(arena.successors(vertex).iter().filter(is_hers).map(|&to| (to, ())));
        };
        Machine::explore(won.iter().map(|&start| (start, ())), follow, budget)?
    };
    let can_be_fair = machine::can_be_fair(&plays, &PairTable::of_assumptions(problem), budget)?;
    Ok(won.iter().copied().find(|&start| plays.entry(start).is_some_and(|node| !can_be_fair(node))))
}
