//! Sensible moves for a player who has no winning strategy to follow.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::ir::{Player, Problem, Vertex};
use crate::plays::{OpenRequests, raised_at};

/// How many edges a search looks at, so that a move takes no time in any arena.
const HORIZON: usize = 5_000;

/// Player 0 heads for an answer to the most urgent request, past the avoided vertices. Player 1 heads for
/// the assumption that he has `owed` the longest, or else for a request, which he then keeps open at
/// the highest cost, or else for an avoided vertex.
pub fn improvise(problem: Problem<'_>, open: &OpenRequests, owed: &[usize]) -> Vertex {
    let Problem { arena, objective, .. } = problem;
    let here = open.vertex();
    let successors = arena.successors(here).iter().copied();
    let requests = |to| raised_at(problem, to).count();
    let toward = |is_goal: &dyn Fn(Vertex) -> bool| toward(problem, here, is_goal);
    // The nearest deadline comes first, and else the oldest request.
    let urgent = open.requests().iter().min_by_key(|it| it.time_left(problem).unwrap_or(i128::MAX));
    let chosen = match (arena.owner(here), urgent.map(|request| request.kind)) {
        (Player::Zero, urgent) => {
            let harm =
                |&to: &Vertex| (objective.avoids(to), requests(to), open.cost_of_move(problem, to));
            let answers = |kind, to| problem.answers(to, kind) && !objective.avoids(to);
            urgent
                .and_then(|kind| toward(&|to| answers(kind, to)))
                .or_else(|| successors.min_by_key(harm))
        }
        (Player::One, urgent) => {
            let promise = owed.first().map(|&index| &objective.assumptions[index].response);
            promise.and_then(|it| toward(&|to| it.contains(to))).or_else(|| match urgent {
                None => toward(&|to| requests(to) > 0 || objective.avoids(to)),
                Some(urgent) => successors.max_by_key(|&to| {
                    (!problem.answers(to, urgent), open.cost_of_move(problem, to), requests(to))
                }),
            })
        }
    };
    chosen.unwrap_or(arena.successors(here)[0])
}

/// The first move of a shortest path to a goal nearby.
fn toward(problem: Problem<'_>, here: Vertex, is_goal: impl Fn(Vertex) -> bool) -> Option<Vertex> {
    let arena = problem.arena;
    let mut queue = VecDeque::from_iter(arena.successors(here).iter().map(|&to| (to, to)));
    let mut seen = FxHashSet::default();
    let mut edges = 0;
    while let Some((vertex, first)) = queue.pop_front() {
        if is_goal(vertex) {
            return Some(first);
        }
        if edges < HORIZON && problem.objective.ends_at(vertex).is_none() && seen.insert(vertex) {
            edges += arena.successors(vertex).len();
            queue.extend(arena.successors(vertex).iter().map(|&to| (to, first)));
        }
    }
    None
}
