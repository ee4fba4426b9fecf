//! Safety, and reachability without assumptions. Both players' strategies are positional.

use rustc_hash::FxHashMap;

use super::Strategies;
use super::distances::{Lingering, distances};
use super::graph::{Attractor, successor_inside};
use crate::budget::{Budget, Limit};
use crate::ir::{
    Bound, Costs, Edge, LowerBound, Player, Problem, Solution, Strategy, Threat, Vertex, VertexSet,
    Wait,
};

/// The solution of a game in which `player` has to end the play in order to win it.
pub fn solve(problem: Problem<'_>, player: Player, wants_strategies: bool) -> Solution {
    let Problem { arena, objective, .. } = problem;
    let (mut attractor, mut moves) =
        (Attractor::new(arena.vertex_count()), vec![Vertex(0); arena.vertex_count()]);
    let all = Vec::from_iter(arena.vertices());
    attractor.begin(arena, player, &all, |_| true);
    for &vertex in &all {
        match objective.ends_at(vertex) {
            Some(winner) if winner == player => _ = attractor.add_target(vertex),
            Some(_) => attractor.exclude(vertex),
            None => {}
        }
    }
    let won = VertexSet::of(all.len(), attractor.spread(arena, &mut moves).iter().copied());
    let region0 = if player == Player::Zero { won } else { won.complement() };
    solution(problem, region0, player, wants_strategies.then_some(&moves))
}

/// Her strategy is optimal from every vertex.
pub fn solve_with_costs(
    problem: Problem<'_>,
    costs: &Costs,
    strategies: Strategies,
    budget: &Budget,
) -> Result<Solution, Limit> {
    let Problem { arena, objective, starts } = problem;
    let (wants_strategies, wants_proof) =
        (strategies != Strategies::None, strategies == Strategies::Both);
    let found = distances(
        arena,
        costs,
        |it| problem.answers(it, 0),
        |it| objective.avoids(it),
        Lingering::Wins,
        budget,
    )?;
    let won = arena.vertices().filter(|vertex| found.costs[vertex.index()].is_some());
    let region0 = VertexSet::of(arena.vertex_count(), won);
    let mut solution =
        solution(problem, region0, Player::Zero, wants_strategies.then_some(&found.moves));
    let bound = starts.iter().filter_map(|start| found.costs[start.index()]).max();
    solution.strategies[0].iter_mut().for_each(|strategy| strategy.guarantee = bound);
    solution.lower_bound = bound
        .filter(|&bound| wants_proof && bound > 0)
        .map(|bound| lower_bound(problem, costs, &found.costs, bound));
    solution.waits = Vec::from_iter(bound);
    solution.bound = bound.map_or(Bound::NotAsked, Bound::Optimal);
    Ok(solution)
}

/// `moves` are those of the `attractor`. The other player only has to stay out of his region.
fn solution(
    problem: Problem<'_>,
    region0: VertexSet,
    attractor: Player,
    moves: Option<&Vec<Vertex>>,
) -> Solution {
    let (arena, mut solution) = (problem.arena, Solution::from_region(region0));
    let Some(moves) = moves else { return solution };
    solution.strategies = Player::BOTH.map(|player| {
        let is_won = |vertex| solution.winner_at(vertex) == player;
        let chooses = |&vertex: &Vertex| {
            arena.owner(vertex) == player
                && is_won(vertex)
                && problem.objective.ends_at(vertex).is_none()
        };
        let choice = |vertex: Vertex| match player == attractor {
            true => (vertex, moves[vertex.index()]),
            false => (vertex, successor_inside(arena, vertex, is_won)),
        };
        Some(Strategy::positional(arena.vertices().filter(chooses).map(choice)))
    });
    solution
}

/// He keeps to the moves that have the most ahead of them, so that what is behind and what is ahead
/// add up to the bound.
fn lower_bound(
    problem: Problem<'_>,
    costs: &Costs,
    ahead: &[Option<Wait>],
    at_least: Wait,
) -> LowerBound {
    let arena = problem.arena;
    let mut vertices =
        Vec::from_iter(problem.starts.iter().find(|it| ahead[it.index()] == Some(at_least)));
    let (mut numbers, mut threats) = (FxHashMap::from_iter([(vertices[0], 0)]), Vec::new());
    while let Some(&vertex) = vertices.get(threats.len()) {
        let own = ahead[vertex.index()].expect("she wins here");
        let wait = at_least.saturating_sub(own);
        let total =
            |&(edge, to): &(Edge, Vertex)| Some(Wait::from(costs.of(edge)) + ahead[to.index()]?);
        let mut moves = Vec::from_iter(arena.edges(vertex).filter(|it| total(it).is_some()));
        if arena.owner(vertex) == Player::One {
            moves = Vec::from_iter(moves.into_iter().max_by_key(total));
        }
        moves.retain(|&(edge, _)| wait + Wait::from(costs.of(edge)) < at_least);
        let number = |&(_, to): &(Edge, Vertex)| {
            *numbers.entry(to).or_insert_with(|| {
                vertices.push(to);
                vertices.len() as u32 - 1
            })
        };
        threats.push(Threat {
            vertex,
            waits: vec![(0, wait)],
            next: moves.iter().map(number).collect(),
        });
    }
    LowerBound { at_least, threats }
}
