//! Player 0's side of an endless play against Player 1's strategy.
//!
//! She goes the shortest way to an answer for the oldest request that can have one, and gives a kind
//! up only when the graph has no way to one on which the play can go on for ever. So a request that
//! stays open is one that he never lets her answer, unless at the price of ending the play. Once
//! she is at the same node with the same requests to serve, the play has closed its loop.
//!
//! The graph is searched once for each answer that she seeks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Graph, Heights, Node, OpenRequests, Play, Step, raised_at};
use crate::budget::{Budget, Limit};
use crate::ir::Problem;

pub struct Pursuit<'a> {
    problem: Problem<'a>,
    graph: &'a Graph,
    heights: &'a Heights,
    open: OpenRequests,
    hopeless: FxHashSet<usize>,
}

impl<'a> Pursuit<'a> {
    /// `open` is at the root of the graph, from which a play must be able to go on for ever.
    pub fn new(
        problem: Problem<'a>,
        graph: &'a Graph,
        heights: &'a Heights,
        open: OpenRequests,
    ) -> Pursuit<'a> {
        Pursuit { problem, graph, heights, open, hopeless: FxHashSet::default() }
    }

    pub fn play(mut self, budget: &Budget) -> Result<Play, Limit> {
        let mut path = vec![0];
        let mut seen = FxHashMap::default();
        loop {
            budget.admit_states(path.len(), "moves in a play")?;
            let here = path[path.len() - 1];
            let waiting =
                Vec::from_iter(self.open.kinds().filter(|it| !self.hopeless.contains(it)));
            if let Some(first) = seen.insert((here, waiting.clone()), path.len()) {
                return Ok(self
                    .graph
                    .lasso(&path[..first], &path[first - 1..path.len() - 1])
                    .shortened());
            }
            for node in self.plan(here, &waiting, budget)? {
                self.open.advance(self.problem, self.graph.vertex(node));
                path.push(node);
            }
        }
    }

    /// The next nodes. With nothing to answer she avoids requests, and then costs.
    fn plan(&mut self, here: Node, waiting: &[usize], budget: &Budget) -> Result<Vec<Node>, Limit> {
        let Pursuit { problem, graph, heights, .. } = *self;
        let is_safe = |step: Step| heights.is_endless(step.to);
        for &kind in waiting {
            budget.check()?;
            let is_answer = |node| problem.answers(graph.vertex(node), kind);
            if let Some(path) = graph.path([here], is_safe, is_answer) {
                return Ok(path[1..].to_vec());
            }
            self.hopeless.insert(kind);
        }
        let harm = |step: &Step| {
            let to = graph.vertex(step.to);
            (raised_at(problem, to).count(), self.open.cost_of_move(problem, to))
        };
        let steps = graph.steps_from(here).filter(|&step| is_safe(step));
        Ok(vec![steps.min_by_key(harm).expect("she has kept to endless plays").to])
    }
}
