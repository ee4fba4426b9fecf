//! A lower bound in polynomial time: what one request must wait even if she serves nothing else.

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Problem, VertexSet, Wait};
use crate::solve::distances::{Lingering, distances};
use crate::solve::graph::{Attractor, Components};

/// It is no more than `ceiling`.
pub fn of_each_pair_alone(
    problem: Problem<'_>,
    ceiling: Wait,
    budget: &Budget,
) -> Result<Wait, Limit> {
    let arena = problem.arena;
    let mut waits = vec![0; arena.vertex_count()];
    for kind in 0..problem.objective.kind_count() {
        let (costs, refuges) = (problem.objective.costs(kind), refuges(problem, kind, budget)?);
        let is_target = |vertex| problem.answers(vertex, kind) || refuges.contains(vertex);
        let found = distances(arena, costs, is_target, |_| false, Lingering::Wins, budget)?;
        for request in arena.vertices().filter(|&vertex| problem.raises(vertex, kind)) {
            let wait = found.costs[request.index()].map_or(ceiling, |wait| wait.min(ceiling));
            waits[request.index()] = waits[request.index()].max(wait);
        }
    }
    let mut candidates = waits.clone();
    candidates.sort_unstable();
    candidates.dedup();
    let (mut floor, mut candidates) = (0, &candidates[..]);
    while let Some(&wait) = candidates.get(candidates.len() / 2) {
        let (lower, rest) = candidates.split_at(candidates.len() / 2);
        let slow = arena.vertices().filter(|vertex| waits[vertex.index()] >= wait);
        budget.check()?;
        match can_force(problem, &VertexSet::of(arena.vertex_count(), slow)) {
            true => (floor, candidates) = (wait, &rest[1..]),
            false => candidates = lower,
        }
    }
    Ok(floor)
}

/// The vertices on the free cycles in which she may be allowed to leave a request open for good.
fn refuges(problem: Problem<'_>, kind: usize, budget: &Budget) -> Result<VertexSet, Limit> {
    let Problem { arena, objective, .. } = problem;
    let (costs, is_assuming) = (objective.costs(kind), !objective.assumptions.is_empty());
    if costs.charges_every_edge() || objective.demand().is_strict() && !is_assuming {
        return Ok(VertexSet::empty(arena.vertex_count()));
    }
    let is_harmless =
        |vertex| !problem.answers(vertex, kind) && (is_assuming || !problem.raises(vertex, kind));
    let is_free = |from, to| {
        is_harmless(to) && arena.edge_between(from, to).is_some_and(|it| !costs.charges(it))
    };
    let mut components = Components::new(arena.vertex_count());
    components.search(arena.vertices(), |vertex| arena.successors(vertex), is_free, budget)?;
    let cycles = components.iter().filter(|it| it.len() > 1 || is_free(it[0], it[0]));
    Ok(VertexSet::of(arena.vertex_count(), cycles.flatten().copied()))
}

/// Whether he can force a visit to `requests` from some start. If only the long run counts, he must
/// be able to do so again wherever the wait takes the play.
fn can_force(problem: Problem<'_>, requests: &VertexSet) -> bool {
    let mut forced = attractor(problem.arena, requests);
    if problem.objective.demand().is_eventually_bounded() {
        let mut spoiled = forced.complement();
        let mut pending = Vec::from_iter(spoiled.iter());
        while let Some(vertex) = pending.pop() {
            let before = problem.arena.predecessors().of(vertex).iter().copied();
            pending.extend(before.filter(|&from| spoiled.insert(from)));
        }
        forced = attractor(problem.arena, &spoiled.complement());
    }
    !problem.starts.is_disjoint(&forced)
}

/// Player 1's.
fn attractor(arena: &Arena, targets: &VertexSet) -> VertexSet {
    let (mut all, mut attractor) =
        (Vec::from_iter(arena.vertices()), Attractor::new(arena.vertex_count()));
    attractor.begin(arena, Player::One, &all, |_| true);
    targets.iter().for_each(|vertex| _ = attractor.add_target(vertex));
    VertexSet::of(all.len(), attractor.spread(arena, &mut all).iter().copied())
}
