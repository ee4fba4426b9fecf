//! Problems that the solvers make of the one that they are given.

use std::sync::Arc;

use super::graph::Extractor;
use crate::ir::{
    Arena, ArenaBuilder, Assumption, Costs, Demand, Goal, Objective, Pair, Player, Problem,
    PullBack, Requests, Vertex, VertexSet,
};

/// A problem that owns its parts.
pub struct Derived {
    pub arena: Arena,
    pub starts: VertexSet,
    pub objective: Objective,
}

impl Derived {
    pub fn problem(&self) -> Problem<'_> {
        Problem { arena: &self.arena, starts: &self.starts, objective: &self.objective }
    }

    /// The same vertices, where a play that would end stays for ever, which is fair. At an
    /// avoided vertex it raises the first kind of request, which is made up if there is none.
    pub fn without_ends(problem: Problem<'_>) -> Derived {
        let Problem { arena: old, objective, starts } = problem;
        let ends = |vertex| objective.ends_at(vertex).is_some();
        let losing_color = objective.odd_colors().and_then(<[_]>::first).copied().unwrap_or(1);
        let mut builder = ArenaBuilder::with_capacity(old.vertex_count());
        for vertex in old.vertices() {
            let successors = old.successors(vertex).iter().copied();
            match ends(vertex) {
                true => builder.push(Player::One, losing_color, [vertex]),
                false => builder.push(old.owner(vertex), old.color(vertex), successors),
            };
        }
        let arena = builder.finish();
        let vertices = Vec::from_iter(old.vertices());
        let goes_on = |vertex| !ends(vertex);
        let mut endless = PullBack::new(old, &arena, &vertices)
            .with_old_edges_from(&goes_on)
            .objective(objective);
        let set = |is_member: &dyn Fn(Vertex) -> bool| {
            let members = old.vertices().filter(|&vertex| is_member(vertex));
            Arc::new(VertexSet::of(old.vertex_count(), members))
        };
        if objective.odd_colors().is_none_or(<[_]>::is_empty) {
            let pair = |kind: usize| {
                let exists = kind < objective.kind_count();
                let avoids = |vertex| objective.avoids(vertex);
                Pair {
                    request: set(&|at| avoids(at) || exists && problem.raises(at, kind)),
                    response: set(&|at| !avoids(at) && exists && problem.answers(at, kind)),
                    costs: if exists { endless.costs(kind).clone() } else { Costs::FREE },
                    deadline: objective.deadline(kind),
                }
            };
            let requests = Requests::Pairs((0..objective.kind_count().max(1)).map(pair).collect());
            endless.goal = Goal::Respond { demand: objective.demand(), requests };
        }
        for Assumption { request, .. } in &mut endless.assumptions {
            *request = set(&|vertex| request.contains(vertex) && !ends(vertex));
        }
        endless.avoided = None;
        Derived { arena, starts: starts.clone(), objective: endless }
    }

    /// The subgame whose vertex `i` is `vertices[i]`, which ascend.
    pub fn subgame(problem: Problem<'_>, vertices: &[Vertex]) -> Derived {
        let arena = Extractor::new(problem.arena.vertex_count()).subgame(problem.arena, vertices);
        let mut pull_back = PullBack::new(problem.arena, &arena, vertices);
        let objective = pull_back.objective(problem.objective);
        Derived { starts: pull_back.set(problem.starts), objective, arena }
    }
}

/// The bounded condition that counts steps. Without assumptions it has the winners and the winning
/// strategies of the strict conditions, since a finite-state strategy that answers does so in time.
pub fn counting_steps(objective: &Objective) -> Option<Objective> {
    let mut requests = objective.requests().filter(|_| objective.assumptions.is_empty())?.clone();
    if let Requests::ColorsWithOwnCosts { odd_colors, .. } = requests {
        requests = Requests::Colors { odd_colors, costs: Costs::STEPS };
    }
    let mut counting = Objective::from(Goal::Respond { demand: Demand::Bounded, requests });
    counting.costs_mut().into_iter().for_each(|costs| *costs = Costs::STEPS);
    Some(counting)
}
