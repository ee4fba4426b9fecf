//! Checks that Player 1's strategy wins: Player 0, who makes all remaining choices, can find no
//! play to win in its graph.
//!
//! If she can win some play in a finite graph, she can win one that repeats a cycle, and on such a
//! play all waits that end are bounded. So it is enough to look for a cycle, and a way to it. For
//! parity with one cost function and no assumptions, she needs the following.
//!
//! - Where only the long run counts, any cycle with an even top color will do.
//! - Under a strict condition every request needs an answer, so she must also reach the top of that
//!   cycle with nothing open. Such a cycle is called *clear*.
//! - Under a bounded condition a request may stay open if it stops costing. So she needs a cycle
//!   with an even top color that is either clear or free.
//!
//! A strategy that restarts is held to the bounded condition. He begins it afresh whenever a wait
//! sets a new record, so either the waits grow without bound, or he follows it for good and wins by
//! it.
//!
//! Each case takes one or two runs of `top_cycle`. To find clear cycles, a search first finds for
//! each node the smallest that the largest open request can be there. It visits a node at most once
//! for each odd color, and once with nothing open. All other objectives go to `escape`.
//!
//! With deadlines, she must also miss none, or in the long run finitely many unless he restarts.
//! `deadlines` takes the other plays out of the graph first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Rejection, Stop, deadlines, escape, top_cycle};
use crate::budget::{Budget, Limit};
use crate::ir::{Color, Problem};
use crate::plays::{Graph, Node, Play, Track, trace_back};

pub fn check(
    problem: Problem<'_>,
    graph: &Graph,
    restarts: bool,
    budget: &Budget,
) -> Result<(), Stop> {
    if !problem.objective.has_deadlines() {
        return check_goal(problem, graph, restarts, budget);
    }
    let prefix_counts = restarts || problem.objective.demand().depends_on_prefix();
    let pruned = prefix_counts.then(|| deadlines::without_sure_misses(problem, graph, budget));
    let pruned = pruned.transpose()?;
    let graph = pruned.as_ref().unwrap_or(graph);
    match check_goal(problem, graph, restarts, budget) {
        Err(Stop::Rejected(_)) => {
            let in_time = &deadlines::without_misses(problem, graph, prefix_counts, budget)?;
            check_goal(problem, in_time, restarts, budget)
        }
        outcome => outcome,
    }
}

/// The same, with no regard to deadlines. A node may have no step.
pub fn check_goal(
    problem: Problem<'_>,
    graph: &Graph,
    restarts: bool,
    budget: &Budget,
) -> Result<(), Stop> {
    let demand = problem.objective.demand();
    let is_assuming = !problem.objective.assumptions.is_empty();
    let prefix_counts = restarts || demand.depends_on_prefix();
    let escape = match Track::shared(problem, graph).filter(|_| !is_assuming) {
        Some(track) if demand.is_strict() => clear_cycle(&track, budget)?,
        Some(track) if prefix_counts && !track.is_free() => match even_cycle(&track, true, budget)?
        {
            None => clear_cycle(&track, budget)?,
            free => free,
        },
        Some(track) => even_cycle(&track, false, budget)?,
        None => escape::escape(problem, graph, prefix_counts, budget)?,
    };
    match escape {
        Some(play) => Err(Rejection::Escaped { play: play.shortened(), restarts }.into()),
        None => Ok(()),
    }
}

fn even_cycle(
    track: &Track<'_>,
    must_be_free: bool,
    budget: &Budget,
) -> Result<Option<Play>, Limit> {
    let graph = track.graph;
    let allowed = |step| !must_be_free || track.cost(step) == 0;
    let color = |node| track.color(node);
    let is_even = |node| !track.is_request(node);
    let cycle = top_cycle::find(graph, allowed, color, is_even, budget)?;
    Ok(cycle.map(|cycle| graph.lasso(&graph.stem_to(cycle[0]), &cycle)))
}

/// A cycle with an even top color, at which nothing is left open.
fn clear_cycle(track: &Track<'_>, budget: &Budget) -> Result<Option<Play>, Limit> {
    let arrivals = Arrivals::new(track, budget)?;
    let is_clear = |node| arrivals.best(node).is_some_and(|arrival| arrival.open.is_none());
    let cycle = top_cycle::find(track.graph, |_| true, |node| track.color(node), is_clear, budget)?;
    Ok(cycle.map(|cycle| track.graph.lasso(&arrivals.path_to(cycle[0]), &cycle)))
}

/// For each node, a way there on which the largest open request is as small as can be.
struct Arrivals {
    /// A best way may pass a node twice, so arrivals that were improved upon are kept.
    all: Vec<Arrival>,
    best: Vec<Option<u32>>,
}

#[derive(Clone, Copy)]
struct Arrival {
    node: Node,
    open: Option<Color>,
    previous: Option<u32>,
}

impl Arrivals {
    fn new(track: &Track<'_>, budget: &Budget) -> Result<Arrivals, Limit> {
        let graph = track.graph;
        let mut arrivals = Arrivals { all: Vec::new(), best: vec![None; graph.node_count()] };
        let mut heap = BinaryHeap::from_iter(
            graph.roots().filter_map(|root| arrivals.offer(track, root, None)),
        );
        while let Some(Reverse((_, index))) = heap.pop() {
            budget.admit_edges(arrivals.all.len(), "ways to reach the states of a strategy")?;
            let node = arrivals.all[index as usize].node;
            if arrivals.best[node as usize] == Some(index) {
                let steps = graph.steps_from(node);
                heap.extend(steps.filter_map(|step| arrivals.offer(track, step.to, Some(index))));
            }
        }
        Ok(arrivals)
    }

    /// Records the arrival if it is the best so far, and then gives its place in the queue.
    fn offer(
        &mut self,
        track: &Track<'_>,
        node: Node,
        previous: Option<u32>,
    ) -> Option<Reverse<(Option<Color>, u32)>> {
        let before = previous.and_then(|index| self.all[index as usize].open);
        let raised = track.is_request(node).then(|| track.color(node));
        let open = before.filter(|&request| !track.answers(node, request)).max(raised);
        if self.best(node).is_some_and(|best| best.open <= open) {
            return None;
        }
        let index = self.all.len() as u32;
        self.all.push(Arrival { node, open, previous });
        self.best[node as usize] = Some(index);
        Some(Reverse((open, index)))
    }

    fn best(&self, node: Node) -> Option<Arrival> {
        Some(self.all[self.best[node as usize]? as usize])
    }

    fn path_to(&self, node: Node) -> Vec<Node> {
        let last = self.best[node as usize].expect("roots reach every node");
        let indices = trace_back(last, |index| self.all[index as usize].previous);
        indices.into_iter().map(|index| self.all[index as usize].node).collect()
    }
}
