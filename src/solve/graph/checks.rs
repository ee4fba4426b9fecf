//! What the solvers' checks of their invariants share.
//!
//! A solver's `check_…` functions panic if its invariant is broken. They are written to be plainly
//! right, not quick, and many run after every step. So they run only where [`is_checked`] says so,
//! which takes in most games of the property tests.

use super::{Id, choices};
use crate::ir::{Arena, Player, Vertex, VertexSet};
use crate::solve::tuning::MOST_CHECKED_EDGES;

/// Whether to check invariants: only in a debug build, and only in a small arena.
#[inline]
pub fn is_checked(arena: &Arena) -> bool {
    cfg!(debug_assertions) && arena.edge_count() <= MOST_CHECKED_EDGES
}

pub fn set_of(arena: &Arena, vertices: &[Vertex]) -> VertexSet {
    VertexSet::of(arena.vertex_count(), vertices.iter().copied())
}

/// All that can be reached from `start` in one step or more. So it holds `start` itself exactly if
/// that lies on a cycle.
pub fn reachable<T: Id, Successors: IntoIterator<Item = T>>(
    start: T,
    id_count: usize,
    successors: impl Fn(T) -> Successors,
) -> Vec<T> {
    let mut is_found = vec![false; id_count];
    let mut found = Vec::new();
    let mut pending = vec![start];
    while let Some(id) = pending.pop() {
        for next in successors(id) {
            if !std::mem::replace(&mut is_found[next.index()], true) {
                found.push(next);
                pending.push(next);
            }
        }
    }
    found
}

/// Each of `vertices` has a successor among them.
#[track_caller]
pub fn assert_subgame(arena: &Arena, vertices: &[Vertex]) {
    let members = set_of(arena, vertices);
    for &vertex in vertices {
        let can_stay = arena.successors(vertex).iter().any(|&next| members.contains(next));
        assert!(can_stay, "{vertex:?} is a dead end of its subgame");
    }
}

/// In the subgame of the vertices `inside`, no play leaves `vertices` if `player` follows `moves`.
#[track_caller]
pub fn assert_closed(
    arena: &Arena,
    player: Player,
    vertices: &[Vertex],
    moves: &[Vertex],
    inside: impl Fn(Vertex) -> bool,
) {
    let members = set_of(arena, vertices);
    for &vertex in vertices {
        let chosen = moves[vertex.index()];
        let stays = match arena.owner(vertex) == player {
            true => members.contains(chosen) && arena.edge_between(vertex, chosen).is_some(),
            false => arena.successors(vertex).iter().all(|&to| members.contains(to) || !inside(to)),
        };
        assert!(stays, "a play leaves the dominion of {player:?} at {vertex:?}");
    }
}

/// If `player` follows `moves`, the largest color of every cycle within `vertices` favors `player`.
#[track_caller]
pub fn assert_wins_cycles(arena: &Arena, player: Player, vertices: &[Vertex], moves: &[Vertex]) {
    let members = set_of(arena, vertices);
    for &top in vertices {
        if Player::favored_by(arena.color(top)) != player {
            let is_below =
                |&to: &Vertex| members.contains(to) && arena.color(to) <= arena.color(top);
            let successors = |from: Vertex| {
                choices(arena, player, from, &moves[from.index()]).iter().copied().filter(is_below)
            };
            let is_on_cycle = reachable(top, arena.vertex_count(), successors).contains(&top);
            assert!(!is_on_cycle, "{player:?} loses a cycle through {top:?}");
        }
    }
}

/// In the parity game on the vertices `inside`, `player` wins `vertices` by `moves` without
/// leaving them.
#[track_caller]
pub fn assert_parity_dominion(
    arena: &Arena,
    player: Player,
    vertices: &[Vertex],
    moves: &[Vertex],
    inside: impl Fn(Vertex) -> bool,
) {
    assert_closed(arena, player, vertices, moves, inside);
    assert_wins_cycles(arena, player, vertices, moves);
}
