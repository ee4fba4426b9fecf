//! The graph of a strategy, multiplied by the sets of open requests.
//!
//! Where the prefix of a play counts, a cycle can be won or lost by what was open on entering it.
//! Each node of the product says what is open, so that a cycle can be judged alone. The set follows
//! from the play so far, so the product has the same plays as the graph.
//!
//! Only what plays reach is built. With `k` tracked kinds that can be `2^k` nodes for each of the
//! graph's.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::ir::{Problem, Vertex};
use crate::plays::{Graph, Node};

/// Numbers the sets of open requests, and their combinations with the nodes of a strategy.
pub struct OpenSets<'a> {
    problem: Problem<'a>,
    /// Unless the demand is strict, it is no matter whether a kind that waits for free is open.
    tracked: FixedBitSet,
    sets: Vec<FixedBitSet>,
    set_numbers: FxHashMap<FixedBitSet, u32>,
    labels: Vec<(Node, u32)>,
    label_numbers: FxHashMap<(Node, u32), u32>,
    scratch: FixedBitSet,
}

impl<'a> OpenSets<'a> {
    pub fn new(problem: Problem<'a>) -> OpenSets<'a> {
        let scratch = FixedBitSet::with_capacity(problem.objective.kind_count());
        let mut tracked = scratch.clone();
        let objective = problem.objective;
        let matters =
            |&kind: &usize| objective.demand().is_strict() || !objective.costs(kind).is_free();
        tracked.extend((0..scratch.len()).filter(matters));
        OpenSets {
            problem,
            tracked,
            sets: vec![scratch.clone()],
            set_numbers: FxHashMap::from_iter([(scratch.clone(), 0)]),
            labels: Vec::new(),
            label_numbers: FxHashMap::default(),
            scratch,
        }
    }

    /// Whether the kind is open at a node of the product with this label, if that is tracked.
    pub fn is_open(&self, label: u32, kind: usize) -> Option<bool> {
        self.tracked[kind].then(|| self.sets[self.labels[label as usize].1 as usize][kind])
    }

    pub fn product(&mut self, graph: &Graph, budget: &Budget) -> Result<Graph, Limit> {
        let root = |node| (graph.vertex(node), self.arrive(0, node, graph.vertex(node)));
        let roots = Vec::from_iter(graph.roots().map(root));
        Graph::explore(self.problem.arena, roots.into_iter(), budget, |_, label, found| {
            let (node, set) = self.labels[label as usize];
            for step in graph.steps_from(node) {
                found.push((step.edge, self.arrive(set, step.to, graph.vertex(step.to))));
            }
            budget.admit_bytes(self.bytes(), "bytes for sets of open requests")
        })
    }

    fn bytes(&self) -> usize {
        let per_set = size_of::<FixedBitSet>() + self.scratch.len().div_ceil(8);
        2 * (self.sets.len() * per_set + self.labels.len() * size_of::<(Node, u32)>())
    }

    /// The label of `node`, when it is entered while the set numbered `before` is open.
    fn arrive(&mut self, before: u32, node: Node, vertex: Vertex) -> u32 {
        for kind in self.tracked.ones() {
            let waits = self.sets[before as usize][kind] && !self.problem.answers(vertex, kind);
            self.scratch.set(kind, waits || self.problem.raises(vertex, kind));
        }
        let set = self.set_numbers.get(&self.scratch).copied().unwrap_or_else(|| {
            self.set_numbers.insert(self.scratch.clone(), self.sets.len() as u32);
            self.sets.push(self.scratch.clone());
            self.sets.len() as u32 - 1
        });
        *self.label_numbers.entry((node, set)).or_insert_with(|| {
            self.labels.push((node, set));
            self.labels.len() as u32 - 1
        })
    }
}
