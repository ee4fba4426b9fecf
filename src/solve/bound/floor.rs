//! The *floor*: a lower bound on the optimum in polynomial time.
//!
//! A request waits at least as long as it would if Player 0 served nothing else. That is its
//! distance to an answer, which Dijkstra's algorithm for games finds. Where the goal lets her leave
//! a request open for good at no cost, a place where she might do so counts as an answer too.
//! Counting too many such places only lowers the floor.
//!
//! That gives each request vertex a wait that she cannot avoid once the play is there. The floor is
//! the largest `w` for which Player 1 can force the play to a vertex whose wait is `w` or more. If
//! only the long run counts, he must do so again and again. The code tests something stronger and
//! simpler: that he can force the play to a part which no edge leaves, and from all of which he can
//! force a visit. Bisecting the waits that occur finds `w`, with an attractor or two for each.
//!
//! It ignores that requests compete, and all deadlines, so it can be far too low. It takes one run
//! of Dijkstra's algorithm for each kind of request.

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Problem, VertexSet, Wait};
use crate::solve::distances::{Lingering, distances};
use crate::solve::graph::{Attractor, Components};

/// `ceiling` is a guarantee of hers. It stands in for the endless wait of a request that Player 1
/// can keep from any answer or refuge, which is sound, as any number up to the true wait is.
pub fn of_each_kind_alone(
    problem: Problem<'_>,
    kinds: &[usize],
    ceiling: Wait,
    budget: &Budget,
) -> Result<Wait, Limit> {
    let arena = problem.arena;
    let mut waits = vec![0; arena.vertex_count()];
    for &kind in kinds {
        let costs = problem.objective.costs(kind);
        let refuges = refuges(problem, kind, budget)?;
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
    let mut candidates = &candidates[..];
    let mut floor = 0;
    while let Some(&wait) = candidates.get(candidates.len() / 2) {
        let (lower, rest) = candidates.split_at(candidates.len() / 2);
        let slow = arena.vertices().filter(|vertex| waits[vertex.index()] >= wait);
        budget.check()?;
        match can_force(problem, &VertexSet::of(arena.vertex_count(), slow)) {
            true => {
                floor = wait;
                candidates = &rest[1..];
            }
            false => candidates = lower,
        }
    }
    Ok(floor)
}

/// The vertices on the free cycles in which she may be allowed to leave a request open for good.
fn refuges(problem: Problem<'_>, kind: usize, budget: &Budget) -> Result<VertexSet, Limit> {
    let Problem { arena, objective, .. } = problem;
    let costs = objective.costs(kind);
    let is_assuming = !objective.assumptions.is_empty();
    if costs.charges_every_edge() || objective.demand().is_strict() && !is_assuming {
        return Ok(VertexSet::empty(arena.vertex_count()));
    }
    // Raising the request for ever without an answer loses, unless the play may be unfair.
    let is_harmless =
        |vertex| !problem.answers(vertex, kind) && (is_assuming || !problem.raises(vertex, kind));
    let is_free = |from, to| {
        is_harmless(to) && arena.edge_between(from, to).is_some_and(|it| !costs.charges(it))
    };
    let mut components = Components::new(arena.vertex_count());
    components.search(arena.vertices(), |vertex| arena.successors(vertex), is_free, budget)?;
    let cycles = components.iter().filter(|set| set.len() > 1 || is_free(set[0], set[0]));
    Ok(VertexSet::of(arena.vertex_count(), cycles.flatten().copied()))
}

/// Whether he can force a visit to `requests` from some start. If only the long run counts, he must
/// be able to do so again wherever the wait takes the play.
fn can_force(problem: Problem<'_>, requests: &VertexSet) -> bool {
    let mut forced = attractor(problem.arena, requests);
    if problem.objective.demand().is_eventually_bounded() {
        // A vertex is spoiled if any path leads from it to where he cannot force a visit. No play
        // leaves the others, so it is enough that he gets there.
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
    let mut all = Vec::from_iter(arena.vertices());
    let mut attractor = Attractor::new(arena.vertex_count());
    attractor.begin(arena, Player::One, &all, |_| true);
    targets.iter().for_each(|vertex| _ = attractor.add_target(vertex));
    // `spread` wants room for the moves. Nobody reads them, so they overwrite the list.
    VertexSet::of(all.len(), attractor.spread(arena, &mut all).iter().copied())
}
