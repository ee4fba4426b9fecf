//! Takes out of the graph of Player 1's strategy the plays that miss a deadline, which he wins.
//!
//! Whether a step misses one depends on the waits that the play brings along, so it is exact only on
//! the product with those. That can be far larger than the graph. But a strategy that forces a miss
//! usually remembers the waits itself. So a first pass finds for each node the least that each
//! request has waited on any play that comes there, and takes out the steps that miss even then.
//!
//! The least waits are found as shortest paths are by Bellman and Ford. They only fall, and a step
//! that is in time stays so. A request that may be closed counts as less than any wait.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::ir::{Problem, Wait};
use crate::plays::{Graph, Node, Step};

/// Each pair with a deadline has a counter: 0 if it is closed, and else one more than its wait.
struct Counters<'a> {
    problem: Problem<'a>,
    graph: &'a Graph,
    /// The kind and the deadline of each counter.
    deadlines: Vec<(usize, Wait)>,
}

impl<'a> Counters<'a> {
    fn new(problem: Problem<'a>, graph: &'a Graph) -> Counters<'a> {
        let deadline = |kind| Some((kind, problem.objective.deadline(kind)?));
        let deadlines = (0..problem.objective.kind_count()).filter_map(deadline).collect();
        Counters { problem, graph, deadlines }
    }

    fn at_first(&self, root: Node) -> Vec<Wait> {
        let raises = |&(kind, _): &_| self.problem.raises(self.graph.vertex(root), kind).into();
        self.deadlines.iter().map(raises).collect()
    }

    /// Writes the counters after the step, and says whether it is in time.
    fn advance(&self, before: &[Wait], step: Step, after: &mut Vec<Wait>) -> bool {
        let vertex = self.graph.vertex(step.to);
        after.clear();
        for (&(kind, deadline), &counter) in self.deadlines.iter().zip(before) {
            let cost = Wait::from(self.problem.objective.costs(kind).of(step.edge));
            if counter > 0 && counter - 1 + cost > deadline {
                return false;
            }
            after.push(match counter > 0 && !self.problem.answers(vertex, kind) {
                true => counter + cost,
                false => self.problem.raises(vertex, kind).into(),
            });
        }
        true
    }
}

/// The graph without the steps that miss a deadline on every play. It has all plays that miss none.
pub fn without_sure_misses(
    problem: Problem<'_>,
    graph: &Graph,
    budget: &Budget,
) -> Result<Graph, Limit> {
    let counters = Counters::new(problem, graph);
    let width = counters.deadlines.len();
    budget.admit_bytes(graph.node_count() * width * size_of::<Wait>(), "bytes for waits")?;
    let row = |node: Node| node as usize * width..(node as usize + 1) * width;
    let mut least = vec![Wait::MAX; graph.node_count() * width];
    let mut is_queued = vec![false; graph.node_count()];
    let mut queue = VecDeque::from_iter(graph.roots());
    for root in graph.roots() {
        least[row(root)].copy_from_slice(&counters.at_first(root));
        is_queued[root as usize] = true;
    }
    let mut after = Vec::new();
    // Invariant: after each step that is in time from a node outside the queue, no counter is below
    // those of its target.
    while let Some(node) = queue.pop_front() {
        budget.check()?;
        is_queued[node as usize] = false;
        for step in graph.steps_from(node) {
            if !counters.advance(&least[row(node)], step, &mut after) {
                continue;
            }
            let mut has_fallen = false;
            for (known, &counter) in least[row(step.to)].iter_mut().zip(&after) {
                has_fallen |= counter < *known;
                *known = counter.min(*known);
            }
            if has_fallen && !std::mem::replace(&mut is_queued[step.to as usize], true) {
                queue.push_back(step.to);
            }
        }
    }
    let roots = graph.roots().map(|root| (graph.vertex(root), root));
    Graph::explore(problem.arena, roots, budget, |_, node, found| {
        let in_time = |&step: &Step| counters.advance(&least[row(node)], step, &mut after);
        found.extend(graph.steps_from(node).filter(in_time).map(|step| (step.edge, step.to)));
        Ok(())
    })
}

/// The product with the waits, which has exactly the plays that miss no deadline. Unless the prefix
/// counts, a play may first go some way without counters, and is forgiven the requests of that part.
pub fn without_misses(
    problem: Problem<'_>,
    graph: &Graph,
    prefix_counts: bool,
    budget: &Budget,
) -> Result<Graph, Limit> {
    let counters = Counters::new(problem, graph);
    let mut labels = Labels::default();
    let label = |root| (root, prefix_counts.then(|| counters.at_first(root)));
    let roots =
        Vec::from_iter(graph.roots().map(|it| (graph.vertex(it), labels.number(label(it)))));
    let mut after = Vec::new();
    Graph::explore(problem.arena, roots.into_iter(), budget, |_, label, found| {
        let (node, before) = labels.all[label as usize].clone();
        for step in graph.steps_from(node) {
            let mut arrive = |with| found.push((step.edge, labels.number((step.to, with))));
            match &before {
                Some(before) if counters.advance(before, step, &mut after) => {
                    arrive(Some(after.clone()))
                }
                Some(_) => {}
                None => {
                    arrive(Some(counters.at_first(step.to)));
                    // Nodes are numbered breadth first, so such steps reach all, and form no cycle.
                    if step.to > node {
                        arrive(None);
                    }
                }
            }
        }
        let bytes_each = (3 + counters.deadlines.len()) * size_of::<Wait>();
        budget.admit_bytes(2 * labels.all.len() * bytes_each, "bytes for waits")
    })
}

/// A node of the strategy, with the counters once they have begun.
type Label = (Node, Option<Vec<Wait>>);

#[derive(Default)]
struct Labels {
    all: Vec<Label>,
    numbers: FxHashMap<Label, u32>,
}

impl Labels {
    fn number(&mut self, label: Label) -> u32 {
        *self.numbers.entry(label).or_insert_with_key(|label| {
            self.all.push(label.clone());
            self.all.len() as u32 - 1
        })
    }
}
