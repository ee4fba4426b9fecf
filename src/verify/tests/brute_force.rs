//! Judges strategies straight from the definitions, with none of the verifier's code.

use std::collections::{BTreeMap, BTreeSet};

use crate::budget::Budget;
use crate::ir::{
    ArenaBuilder, Assumption, Costs, Demand, Objective, Pair, Player, Problem, State, Strategy,
    Vertex, VertexSet, Wait,
};
use crate::plays::Play;
use crate::solve::reference;

type Position = (Vertex, State);

/// Whether `path` runs along edges, and takes the strategy's moves.
pub fn follows(problem: Problem<'_>, player: Player, strategy: &Strategy, path: &[Vertex]) -> bool {
    let mut position = (path[0], strategy.initial_state(path[0]));
    path[1..].iter().all(|&to| {
        let next =
            next(problem, player, strategy, position).into_iter().find(|&(vertex, _)| vertex == to);
        next.map(|next| position = next).is_some()
    })
}

/// On a play that repeats a cycle, finitary and cost conditions mean the same as classical ones.
pub fn is_won_by_zero(problem: Problem<'_>, play: &Play, is_bounded: bool) -> bool {
    let objective = problem.objective;
    if let Some(winner) = play.stem.iter().chain(&play.cycle).find_map(|&it| objective.ends_at(it))
    {
        return winner == Player::Zero;
    }
    let recurs = |set: &VertexSet| play.cycle.iter().any(|&vertex| set.contains(vertex));
    let is_fair =
        objective.assumptions.iter().all(|it| recurs(&it.response) || !recurs(&it.request));
    (0..objective.kind_count()).all(|kind| {
        let raises = |&vertex: &Vertex| problem.raises(vertex, kind);
        let answers = |&vertex: &Vertex| problem.answers(vertex, kind);
        let is_left_open = play.stem.iter().rev().take_while(|it| !answers(it)).any(raises);
        let counts = play.cycle.iter().any(raises) || is_bounded && is_left_open;
        let is_costly = play.turn().windows(2).any(|it| cost(problem, kind, it[0], it[1]) > 0);
        let wants_answer = play.cycle.iter().any(raises) || objective.demand().is_strict();
        (play.cycle.iter().any(answers) || !(counts && (is_costly || is_fair && wants_answer)))
            && !is_late(problem, play, kind, is_bounded)
    })
}

/// Whether a request that counts waits past its deadline within two turns of the cycle.
fn is_late(problem: Problem<'_>, play: &Play, kind: usize, is_bounded: bool) -> bool {
    let Some(deadline) = problem.objective.deadline(kind) else { return false };
    let path = Vec::from_iter(play.vertices().take(play.stem.len() + 2 * play.cycle.len() + 1));
    let first = if is_bounded { 0 } else { play.stem.len() };
    (first..path.len()).filter(|&at| problem.raises(path[at], kind)).any(|request| {
        let open = path[request..].windows(2).take_while(|edge| !problem.answers(edge[0], kind));
        Wait::from(open.map(|edge| cost(problem, kind, edge[0], edge[1])).sum::<u64>()) > deadline
    })
}

fn cost(problem: Problem<'_>, kind: usize, from: Vertex, to: Vertex) -> u64 {
    match problem.objective.ends_at(from) {
        Some(_) => 0,
        None => problem.objective.costs(kind).of(problem.arena.edge_between(from, to).unwrap()),
    }
}

/// A play that has ended stays where it is.
fn next(problem: Problem<'_>, player: Player, strategy: &Strategy, at: Position) -> Vec<Position> {
    let (vertex, state) = at;
    if problem.objective.ends_at(vertex).is_some() {
        return vec![at];
    }
    let mut successors = problem.arena.successors(vertex).to_vec();
    if problem.arena.owner(vertex) == player {
        successors.retain(|&to| strategy.successor(state, vertex) == Some(to));
    }
    successors.into_iter().map(|to| (to, strategy.next_state(state, vertex, to))).collect()
}

fn closure<T: Ord + Copy>(
    roots: impl IntoIterator<Item = T>,
    next: impl Fn(T) -> Vec<T>,
) -> BTreeSet<T> {
    let mut seen = BTreeSet::new();
    let mut pending = Vec::from_iter(roots);
    while let Some(item) = pending.pop() {
        if seen.insert(item) {
            pending.extend(next(item));
        }
    }
    seen
}

/// Solves the game that is left once the strategy is fixed, with the paper's algorithms.
pub fn wins(problem: Problem<'_>, player: Player, strategy: &Strategy, region: &VertexSet) -> bool {
    let next = |at| next(problem, player, strategy, at);
    let roots = Vec::from_iter(region.iter().map(|it| (it, strategy.initial_state(it))));
    let positions = closure(roots.clone(), next);
    let may_leave = player == Player::One && problem.objective.demand().depends_on_prefix();
    if positions.iter().any(|&at| next(at).is_empty() || !(may_leave || region.contains(at.0))) {
        return false;
    }
    let ids: BTreeMap<_, _> = positions.iter().copied().zip((0..).map(Vertex)).collect();
    let mut builder = ArenaBuilder::default();
    let mut edges = Vec::new();
    for &at in &positions {
        builder.push(player.opponent(), 0, next(at).iter().map(|to| ids[to]));
        edges.extend(next(at).iter().map(|to| (at.0, to.0)));
    }
    let select = |is_member: &dyn Fn(Vertex) -> bool| {
        VertexSet::of(
            ids.len(),
            ids.iter().filter(|&(&(vertex, _), _)| is_member(vertex)).map(|(_, &id)| id),
        )
        .into()
    };
    let pairs = (0..problem.objective.kind_count()).map(|kind| Pair {
        request: select(&|vertex| problem.raises(vertex, kind)),
        response: select(&|vertex| problem.answers(vertex, kind)),
        deadline: problem.objective.deadline(kind),
        costs: Costs::from_table(&Vec::from_iter(
            edges.iter().map(|&(from, to)| cost(problem, kind, from, to)),
        )),
    });
    let demand = if strategy.restarts { Demand::BoundedCost } else { problem.objective.demand() };
    let assumptions = problem.objective.assumptions.iter().map(|assumption| Assumption {
        request: select(&|vertex| assumption.request.contains(vertex)),
        response: select(&|vertex| assumption.response.contains(vertex)),
    });
    let objective = Objective {
        assumptions: assumptions.collect(),
        avoided: problem.objective.avoided.as_ref().map(|it| select(&|vertex| it.contains(vertex))),
        ..Objective::streett(demand, pairs.collect())
    };
    let arena = builder.finish();
    let left = Problem { arena: &arena, objective: &objective, ..problem };
    let region0 = reference::winning_region(left, &Budget::default()).unwrap();
    roots.iter().all(|root| region0.contains(ids[root]) == (player == Player::Zero))
}

/// Follows every request on every play. The strategy must win.
pub fn guarantee(problem: Problem<'_>, strategy: &Strategy, region: &VertexSet) -> Wait {
    let next = |at| next(problem, Player::Zero, strategy, at);
    let starts = region.iter().filter(|&vertex| problem.starts.contains(vertex));
    let mut longest = 0;
    for request in closure(starts.map(|it| (it, strategy.initial_state(it))), next) {
        let counts =
            |at| problem.objective.demand().is_bounded() || closure([at], next).contains(&request);
        let kinds = problem.objective.kinds_without_deadline().into_iter();
        for kind in kinds.filter(|&it| problem.raises(request.0, it)) {
            let waits = closure([(request, 0)], |(at, wait): (Position, u64)| {
                let onward =
                    next(at).into_iter().filter(|&to| !problem.answers(at.0, kind) && counts(to));
                onward.map(|to| (to, wait + cost(problem, kind, at.0, to.0))).collect()
            });
            longest = waits.iter().fold(longest, |longest, &(_, wait)| wait.max(longest));
        }
    }
    Wait::from(longest)
}
