//! Moves that get Player 0 nowhere, because Player 1 can bring the play straight back.
//!
//! The search knows only of waits. Idling at no cost never makes one longer, so it would take
//! idling for a way to keep to any bound, and propose a strategy that starves a request.
//!
//! A move of hers is a *detour* at some waits if he can lead the play back to her vertex while she
//! has no choice, no open request is answered on the way, and going round for ever would lose her
//! the play. The search counts it as lost.
//!
//! That keeps refutations true. Take a nogood at her vertex, with some open requests, and let him
//! bring the play back after each detour. If she ever makes another move, she does so with waits
//! that are no shorter, and the nogood has a reason why that loses. If she takes detours for ever,
//! those requests stay open. Then either one of them is charged again and again, or all the detours
//! that she keeps taking are fair, so that the play is fair and owes an answer. She loses either
//! way.
//!
//! Only one short way back is tried for each edge. Missing a detour, or banning one that she needs
//! now and then to break an assumption, can only make the proposed strategy lose. The check of that
//! strategy finds this, and `by_product.rs` then answers the question.

use rustc_hash::FxHashMap;

use super::vectors::{Lanes, Vector};
use crate::ir::{Assumption, Edge, Player, Problem, Vertex};
use crate::solve::tuning::DETOUR_HORIZON;

pub struct Detour {
    /// From her vertex round to it again. She has no choice on the way.
    pub cycle: Vec<Vertex>,
    /// All bits of the lanes that are answered on the way.
    answered: Vector,
    /// The lanes that lose her the play if they stay open while it goes round for ever.
    starved: Vector,
}

impl Detour {
    /// A lane that makes the move futile at these waits. The move is then also futile at all
    /// shorter waits that have this lane open, so that is all that a nogood needs. At longer waits
    /// it may be no detour, but longer waits are never better for her.
    pub fn starves(&self, lanes: &Lanes, waits: &[u64]) -> Option<usize> {
        if waits.iter().zip(&self.answered).any(|(waits, answered)| waits & answered != 0) {
            return None;
        }
        let is_starved =
            |&(lane, _): &(usize, u64)| lanes.waits(&self.starved).any(|it| it.0 == lane);
        lanes.waits(waits).filter(is_starved).max_by_key(|&(_, wait)| wait).map(|(lane, _)| lane)
    }
}

/// By edge, found on first use.
#[derive(Default)]
pub struct Detours(FxHashMap<Edge, Option<Detour>>);

impl Detours {
    /// He can use only the vertices that are `inside`.
    pub fn after(
        &mut self,
        problem: Problem<'_>,
        lanes: &Lanes,
        (from, edge): (Vertex, Edge),
        inside: impl Fn(Vertex) -> bool,
    ) -> Option<&Detour> {
        let find = || {
            let cycle = way_back(problem, lanes, from, problem.arena.target(edge), inside)?;
            Some(detour(problem, lanes, cycle))
        };
        self.0.entry(edge).or_insert_with(find).as_ref()
    }

    pub fn known(&self, edge: Edge) -> Option<&Detour> {
        self.0.get(&edge)?.as_ref()
    }
}

/// A short cycle from `home` through `first`, breadth first. It answers nothing that `home` raises,
/// since that is sure to be open.
fn way_back(
    problem: Problem<'_>,
    lanes: &Lanes,
    home: Vertex,
    first: Vertex,
    inside: impl Fn(Vertex) -> bool,
) -> Option<Vec<Vertex>> {
    let arena = problem.arena;
    let is_usable = |vertex: Vertex| {
        let leaves_no_choice =
            arena.owner(vertex) == Player::One || arena.successors(vertex).len() == 1;
        let mut roles = lanes.raised(home).iter().zip(lanes.answered(vertex));
        leaves_no_choice && inside(vertex) && roles.all(|(raised, answered)| raised & answered == 0)
    };
    if first == home {
        return Some(vec![home, home]);
    }
    let mut paths = Vec::from_iter(is_usable(first).then(|| vec![home, first]));
    for index in 0..DETOUR_HORIZON {
        let path = paths.get(index)?.clone();
        let last = path[path.len() - 1];
        if arena.edge_between(last, home).is_some() {
            return Some([path, vec![home]].concat());
        }
        for &next in arena.successors(last).iter().filter(|&&next| is_usable(next)) {
            if paths.len() < DETOUR_HORIZON && paths.iter().all(|path| path.last() != Some(&next)) {
                paths.push([&path[..], &[next]].concat());
            }
        }
    }
    None
}

fn detour(problem: Problem<'_>, lanes: &Lanes, cycle: Vec<Vertex>) -> Detour {
    let Problem { arena, objective, .. } = problem;
    let mut answered = lanes.closed();
    for &vertex in &cycle {
        answered.iter_mut().zip(lanes.answered(vertex)).for_each(|(all, more)| *all |= more);
    }
    let is_met = |Assumption { request, response }: &Assumption| {
        cycle.iter().any(|&vertex| response.contains(vertex))
            || !cycle.iter().any(|&vertex| request.contains(vertex))
    };
    let is_fair = objective.assumptions.iter().all(is_met);
    // An open request loses if the cycle charges it, or is fair and owes it an answer. Unless the
    // goal is strict, an answer is owed only to a request that is raised again and again.
    let starved = lanes.ones_where(|kind| {
        let mut edges = cycle.windows(2).filter_map(|ends| arena.edge_between(ends[0], ends[1]));
        let wants_answer =
            objective.demand().is_strict() || cycle.iter().any(|&it| problem.raises(it, kind));
        is_fair && wants_answer || edges.any(|edge| objective.costs(kind).charges(edge))
    });
    Detour { cycle, answered, starved }
}
