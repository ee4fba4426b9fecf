//! Safety, and reachability without assumptions. Both players' strategies are positional.
//!
//! One player has to end the play in order to win it: Player 0 at the goal, or Player 1 at an
//! avoided vertex. That player wins exactly the attractor of those ends, and the other one only has
//! to stay out of it. With costs, [`distances`] finds the attractor together with the cheapest way
//! through it, so her strategy is optimal from every vertex.

use super::distances::{Lingering, distances};
use super::graph::{Attractor, successor_inside};
use super::regions::Regions;
use crate::budget::{Budget, Limit};
use crate::intern::Exploration;
use crate::ir::{Certificate, Costs, Edge, Goal, Nogood, Objective, Player, Problem, Vertex, Wait};

/// Whether this file solves the objective.
pub fn solves(objective: &Objective) -> bool {
    match objective.goal {
        Goal::Safety => true,
        Goal::Reach { .. } => objective.assumptions.is_empty(),
        Goal::Respond { .. } => false,
    }
}

/// Those of an objective that this file solves.
pub fn costs(objective: &Objective) -> Option<&Costs> {
    match &objective.goal {
        Goal::Reach { costs, .. } if solves(objective) => costs.as_ref(),
        _ => None,
    }
}

/// By vertex. Absent where Player 0 cannot force the play to the goal.
type CostsToGoal = Vec<Option<Wait>>;

/// With costs, it also gives the cost from each vertex to the goal.
pub fn solve(
    problem: Problem<'_>,
    budget: &Budget,
) -> Result<(Regions, Option<CostsToGoal>), Limit> {
    let Problem { arena, objective, .. } = problem;
    let player = if objective.goal == Goal::Safety { Player::One } else { Player::Zero };
    let mut regions = Regions::undecided(arena.vertex_count());
    let mut to_goal = None;
    if let Some(costs) = costs(objective) {
        let is_target = |vertex| problem.answers(vertex, 0);
        let is_blocked = |vertex| objective.avoids(vertex);
        let found = distances(arena, costs, is_target, is_blocked, Lingering::Wins, budget)?;
        let won = arena.vertices().filter(|vertex| found.costs[vertex.index()].is_some());
        won.for_each(|vertex| regions.decide(vertex, player));
        regions.moves = found.moves;
        to_goal = Some(found.costs);
    } else {
        attract_to_ends(problem, player, &mut regions);
    }
    let opponent = player.opponent();
    for vertex in arena.vertices() {
        if regions.is_undecided(vertex) {
            if arena.owner(vertex) == opponent && objective.ends_at(vertex).is_none() {
                let stays_out = |next| regions.winner(next) != Some(player);
                regions.moves[vertex.index()] = successor_inside(arena, vertex, stays_out);
            }
            regions.decide(vertex, opponent);
        }
    }
    Ok((regions, to_goal))
}

fn attract_to_ends(problem: Problem<'_>, player: Player, regions: &mut Regions) {
    let Problem { arena, objective, .. } = problem;
    let mut attractor = Attractor::new(arena.vertex_count());
    attractor.begin(arena, player, &Vec::from_iter(arena.vertices()), |_| true);
    for vertex in arena.vertices() {
        match objective.ends_at(vertex) {
            Some(winner) if winner == player => _ = attractor.add_target(vertex),
            Some(_) => attractor.exclude(vertex),
            None => {}
        }
    }
    let won = attractor.spread(arena, &mut regions.moves);
    regions.decide_all(won, player);
}

/// Proves the optimum, unless that is 0 or there is none. Player 1 takes the moves with the most
/// cost `ahead`, so that the cost behind and the cost ahead always add up to the optimum or more.
pub fn certificate(problem: Problem<'_>, ahead: &[Option<Wait>]) -> Option<Certificate> {
    let Problem { arena, objective, starts } = problem;
    let at_least = starts.iter().filter_map(|start| ahead[start.index()]).max()?;
    let first = starts.iter().find(|start| ahead[start.index()] == Some(at_least));
    let cost = |edge| Wait::from(objective.costs(0).of(edge));
    let total = |&(edge, to): &(Edge, Vertex)| Some(cost(edge) + ahead[to.index()]?);
    let mut vertices = Exploration::default();
    let mut nogoods = Vec::new();
    vertices.number(first.filter(|_| at_least > 0)?);
    while let Some(vertex) = vertices.visit() {
        let wait = at_least.saturating_sub(ahead[vertex.index()].expect("she wins here"));
        let mut moves = Vec::from_iter(arena.edges(vertex).filter(|it| total(it).is_some()));
        if arena.owner(vertex) == Player::One {
            moves = Vec::from_iter(moves.into_iter().max_by_key(total));
        }
        moves.retain(|&(edge, _)| wait + cost(edge) < at_least);
        let next = moves.iter().map(|&(_, to)| vertices.number(to)).collect();
        nogoods.push(Nogood { vertex, waits: vec![(0, wait)], next });
    }
    Some(Certificate { at_least, nogoods })
}
