//! Particular plays in the graph of a strategy: a longest one if all of them end, and any endless
//! one.
//!
//! The *height* of a node is one more than the largest of its successors. Nodes are taken in the
//! order of their components, successors first, so one pass finds all heights. A node that can
//! reach a cycle meets a successor without a height, and gets none itself.

use rustc_hash::FxHashMap;

use super::{Graph, Node, Play};

/// By node, the most moves before a play ends. Absent where one can go on for ever.
pub struct Heights(Vec<Option<u32>>);

impl Heights {
    pub fn of(graph: &Graph) -> Heights {
        let components = graph.components(|_| true);
        let mut order = Vec::from_iter(graph.nodes());
        order.sort_unstable_by_key(|&node| components[node as usize]);
        // A successor has its height by now, unless it lies on a cycle with the node.
        let mut heights = vec![None; graph.node_count()];
        for node in order {
            let mut onward = graph.steps_from(node).map(|step| heights[step.to as usize]);
            heights[node as usize] =
                onward.try_fold(0, |most, it: Option<u32>| Some(most.max(it? + 1)));
        }
        Heights(heights)
    }

    pub fn is_endless(&self, node: Node) -> bool {
        self.0[node as usize].is_none()
    }

    /// A longest play from a root, if all plays end.
    pub fn longest(&self, graph: &Graph) -> Option<Vec<Node>> {
        let height = |&node: &Node| self.0[node as usize];
        let next = |&node: &Node| graph.steps_from(node).map(|step| step.to).max_by_key(height);
        let first = graph.roots().rev().max_by_key(height);
        let all_end = !graph.roots().any(|root| self.is_endless(root));
        all_end.then(|| std::iter::successors(first, next).collect())
    }
}

/// Goes on from `start` through allowed nodes, of which there must always be one, until the play
/// meets itself.
pub fn any_play(graph: &Graph, start: &[Node], is_allowed: impl Fn(Node) -> bool) -> Play {
    let mut path = start.to_vec();
    let mut positions = FxHashMap::default();
    loop {
        let here = path[path.len() - 1];
        if let Some(first) = positions.insert(here, path.len()) {
            return graph.lasso(&path[..first], &path[first - 1..path.len() - 1]).shortened();
        }
        let exits = graph.steps_from(here).map(|step| step.to).filter(|&to| is_allowed(to));
        let next = exits.min_by_key(|to| !positions.contains_key(to));
        path.push(next.expect("the play goes on"));
    }
}
