//! Finds the wait that decides a strategy's guarantee, with a path on which it happens.
//!
//! It is the longest wait of any track, on the steps that count. Those are the steps that a play
//! from a start vertex can reach. Where only the long run counts, they must also lie inside a
//! component of the graph: a play passes between components only finitely often, while a wait
//! inside one can be repeated for ever. Each track takes two searches of [`OpenPaths`] at most.

use std::cmp::Reverse;

use super::graph::{Graph, Node, Step};
use super::track::Track;
use super::waits::OpenPaths;
use crate::budget::{Budget, Limit};
use crate::ir::{Problem, Wait};

/// A request that waits for as long as the strategy's guarantee. If only requests with a deadline
/// wait, it is the one that comes closest to its own.
pub struct LongestWait {
    pub kind: usize,
    pub wait: Wait,
    /// From the request on, until it has waited that long.
    pub path: Vec<Node>,
}

/// `graph` must be that of a winning strategy. It is `None` if no request counts.
pub fn longest_wait(
    problem: Problem<'_>,
    graph: &Graph,
    budget: &Budget,
) -> Result<Option<LongestWait>, Limit> {
    let scope = Scope::new(problem, graph);
    let rank = |kind, wait: Wait| match problem.objective.deadline(kind) {
        None => (Some(wait), Reverse(0)),
        Some(deadline) => (None, Reverse(deadline.saturating_sub(wait))),
    };
    let mut longest = None::<LongestWait>;
    // Only pairs have deadlines, and each pair has a track of its own.
    for (kind, track) in Track::all(problem, graph).enumerate() {
        let paths = OpenPaths::new(&track, |step| scope.measures(step));
        if let Some(record) = paths.longest(budget)?
            && longest
                .as_ref()
                .is_none_or(|longest| rank(kind, record.wait) > rank(longest.kind, longest.wait))
        {
            let path = paths.path_of(record, budget)?;
            longest = Some(LongestWait { kind: track.kind(path[0]), wait: record.wait, path });
        }
    }
    Ok(longest)
}

/// The steps on which waits matter.
pub struct Scope {
    /// Absent in a bounded condition, where every step counts.
    components: Option<Vec<u32>>,
    /// By node, whether a play from a start vertex can reach it.
    pub is_measured: Vec<bool>,
}

impl Scope {
    pub fn new(problem: Problem<'_>, graph: &Graph) -> Scope {
        let starts = graph.roots().filter(|&root| problem.starts.contains(graph.vertex(root)));
        Scope {
            components: (!problem.objective.demand().is_bounded())
                .then(|| graph.components(|_| true)),
            is_measured: graph.reachable(starts, |_| true),
        }
    }

    pub fn counts(&self, Step { from, to, .. }: Step) -> bool {
        self.components.as_ref().is_none_or(|of| of[from as usize] == of[to as usize])
    }

    pub fn measures(&self, step: Step) -> bool {
        self.is_measured[step.from as usize] && self.counts(step)
    }
}
