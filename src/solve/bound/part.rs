//! The subgame that the steps work on: what plays from the start vertices that Player 0 wins can
//! reach, outside Player 1's region. No winning strategy leaves it, so it has the bounds of the
//! whole game.

use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Vertex, VertexSet};
use crate::solve::deadlines::distances_to_answers;
use crate::solve::derived::Derived;
use crate::solve::distances::Distances;

pub struct Part {
    pub game: Derived,
    /// By vertex of the subgame, the one of the whole game.
    pub vertices: Vec<Vertex>,
    /// By kind, the cost to an answer. Empty until a step needs them, or if they do not fit.
    pub distances: Vec<Distances>,
}

impl Part {
    pub fn new(problem: Problem<'_>, vertices: Vec<Vertex>) -> Part {
        let game = Derived::subgame(problem, &vertices);
        Part { game, vertices, distances: Vec::new() }
    }

    pub fn find_distances(&mut self, budget: &Budget) -> Result<(), Limit> {
        if self.distances.is_empty() {
            self.distances = distances_to_answers(self.game.problem(), budget)?;
        }
        Ok(())
    }
}

/// The vertices of the part, ascending. `allowed` are those outside Player 1's region.
pub fn reachable_within(problem: Problem<'_>, allowed: &VertexSet) -> Vec<Vertex> {
    let mut pending = Vec::from_iter(problem.starts.iter().filter(|&it| allowed.contains(it)));
    let mut reachable = VertexSet::of(problem.arena.vertex_count(), pending.iter().copied());
    while let Some(vertex) = pending.pop() {
        let successors = problem.arena.successors(vertex).iter();
        pending.extend(successors.filter(|&&to| allowed.contains(to) && reachable.insert(to)));
    }
    reachable.iter().collect()
}

/// Whether Player 0 has several `allowed` moves at one of `vertices`.
pub fn has_choice(problem: Problem<'_>, vertices: &[Vertex], allowed: &VertexSet) -> bool {
    let arena = problem.arena;
    let mut hers = vertices.iter().filter(|&&vertex| arena.owner(vertex) == Player::Zero);
    hers.any(|&vertex| {
        arena.successors(vertex).iter().filter(|&&to| allowed.contains(to)).count() > 1
    })
}
