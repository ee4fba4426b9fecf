//! The graph of all plays that follow one strategy.
//!
//! A node is a vertex with a memory state. It has one step where the strategy moves, and a step for
//! each edge where the opponent does. So the paths from the roots are exactly the plays that the
//! strategy allows. Only what they reach is built, by a breadth-first search, and each search in
//! this file takes linear time.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::components::components;
use super::lasso::Play;
use crate::budget::{Budget, Limit};
use crate::ir::Objective;
use crate::ir::Problem;
use crate::ir::{Arena, Edge, Player, Strategy, Vertex};

/// A vertex of the arena with a label, such as the strategy's memory state.
pub type Node = u32;

const NO_NODE: Node = Node::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub from: Node,
    pub to: Node,
    pub edge: Edge,
}

/// Nodes are numbered breadth first, so the roots, where plays begin, come first.
pub struct Graph {
    nodes: Vec<(Vertex, u32)>,
    root_count: usize,
    first_step: Vec<u32>,
    steps: Vec<Step>,
}

impl Graph {
    /// The plays from `roots` that follow `strategy`. A node has no step where the play
    /// ends, or where the strategy has no move.
    pub fn of_strategy(
        problem: Problem<'_>,
        player: Player,
        strategy: &Strategy,
        roots: impl Iterator<Item = Vertex>,
        budget: &Budget,
    ) -> Result<Graph, Limit> {
        let arena = problem.arena;
        let roots = roots.map(|vertex| (vertex, strategy.initial_state(vertex)));
        Graph::explore(arena, roots, budget, |vertex, state, found| {
            if problem.objective.ends_at(vertex).is_some() {
                return Ok(());
            }
            let arrival = |(edge, to)| (edge, strategy.next_state(state, vertex, to));
            if arena.owner(vertex) == player {
                let chosen = strategy.successor(state, vertex);
                let edge = chosen.and_then(|to| Some((arena.edge_between(vertex, to)?, to)));
                found.extend(edge.map(arrival));
            } else {
                found.extend(arena.edges(vertex).map(arrival));
            }
            Ok(())
        })
    }

    /// The one play along `path`, which may go on from its end to an earlier position for ever.
    pub fn of_play(
        arena: &Arena,
        path: &[Vertex],
        back_to: Option<usize>,
        budget: &Budget,
    ) -> Result<Graph, Limit> {
        Graph::explore(arena, std::iter::once((path[0], 0)), budget, |vertex, position, found| {
            let next = Some(position as usize + 1).filter(|&next| next < path.len()).or(back_to);
            let edge = |next| arena.edge_between(vertex, path[next]).expect("a play follows edges");
            found.extend(next.map(|next| (edge(next), next as u32)));
            Ok(())
        })
    }

    /// `expand` lists the edges that leave a node, each with the label that it arrives with.
    pub fn explore(
        arena: &Arena,
        roots: impl Iterator<Item = (Vertex, u32)>,
        budget: &Budget,
        mut expand: impl FnMut(Vertex, u32, &mut Vec<(Edge, u32)>) -> Result<(), Limit>,
    ) -> Result<Graph, Limit> {
        let mut index = NodeIndex::new(arena.vertex_count());
        roots.for_each(|root| _ = index.node(root));
        let root_count = index.nodes.len();
        let mut first_step = vec![0];
        let mut steps = Vec::new();
        let mut found = Vec::new();
        let mut from = 0;
        while let Some(&(vertex, label)) = index.nodes.get(from as usize) {
            expand(vertex, label, &mut found)?;
            for (edge, label) in found.drain(..) {
                steps.push(Step { from, to: index.node((arena.target(edge), label)), edge });
            }
            first_step.push(steps.len() as u32);
            budget.admit_states(index.nodes.len(), "states in the graph of a strategy")?;
            budget.admit_edges(steps.len(), "edges in the graph of a strategy")?;
            from += 1;
        }
        Ok(Graph { nodes: index.nodes, root_count, first_step, steps })
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.nodes.len() as Node
    }

    pub fn roots(&self) -> std::ops::Range<Node> {
        0..self.root_count as Node
    }

    pub fn vertex(&self, node: Node) -> Vertex {
        self.nodes[node as usize].0
    }

    pub fn label(&self, node: Node) -> u32 {
        self.nodes[node as usize].1
    }

    pub fn vertices(&self, nodes: &[Node]) -> Vec<Vertex> {
        nodes.iter().map(|&node| self.vertex(node)).collect()
    }

    /// The play along `path`, and then round `cycle`, which begins where `path` ends.
    pub fn lasso(&self, path: &[Node], cycle: &[Node]) -> Play {
        Play { stem: self.vertices(&path[..path.len() - 1]), cycle: self.vertices(cycle) }
    }

    pub fn steps(&self) -> impl Iterator<Item = Step> + Clone + '_ {
        self.steps.iter().copied()
    }

    pub fn steps_from(&self, node: Node) -> impl Iterator<Item = Step> + '_ {
        let first = self.first_step[node as usize];
        let end = self.first_step[node as usize + 1];
        self.steps[first as usize..end as usize].iter().copied()
    }

    /// A node without a step, at which the play does not end.
    pub fn dead_end(&self, objective: &Objective) -> Option<Node> {
        let is_stuck = |&node: &Node| self.steps_from(node).next().is_none();
        self.nodes().filter(is_stuck).find(|&node| objective.ends_at(self.vertex(node)).is_none())
    }

    /// By node, its strongly connected component. No allowed step leads to a larger number.
    pub fn components(&self, allowed: impl Fn(Step) -> bool + Copy) -> Vec<u32> {
        let links = self.steps().filter(move |&step| allowed(step));
        components(self.node_count(), links.map(|step| (step.from, step.to)))
    }

    /// By node, whether a path of allowed steps from one of `sources` leads there.
    pub fn reachable(
        &self,
        sources: impl Iterator<Item = Node>,
        allowed: impl Fn(Step) -> bool,
    ) -> Vec<bool> {
        let mut is_reached = vec![false; self.node_count()];
        let mut pending = Vec::from_iter(sources);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node as usize], true) {
                pending.extend(
                    self.steps_from(node).filter(|&step| allowed(step)).map(|step| step.to),
                );
            }
        }
        is_reached
    }

    /// A shortest path of allowed steps from a source to a goal, both ends included.
    pub fn path(
        &self,
        sources: impl IntoIterator<Item = Node>,
        allowed: impl Fn(Step) -> bool,
        is_goal: impl Fn(Node) -> bool,
    ) -> Option<Vec<Node>> {
        let mut queue = VecDeque::from_iter(sources);
        let mut parents: FxHashMap<_, _> = queue.iter().map(|&source| (source, None)).collect();
        while let Some(node) = queue.pop_front() {
            if is_goal(node) {
                return Some(trace_back(node, |node| parents[&node]));
            }
            for step in self.steps_from(node).filter(|&step| allowed(step)) {
                if let Entry::Vacant(entry) = parents.entry(step.to) {
                    entry.insert(Some(node));
                    queue.push_back(step.to);
                }
            }
        }
        None
    }

    /// A shortest path from a root.
    pub fn stem_to(&self, goal: Node) -> Vec<Node> {
        if self.roots().contains(&goal) {
            return vec![goal];
        }
        self.path(self.roots(), |_| true, |node| node == goal).expect("roots reach every node")
    }

    /// A shortest cycle of allowed steps that begins with `first`, which must lie on one.
    pub fn cycle_through(&self, first: Step, allowed: impl Fn(Step) -> bool) -> Vec<Node> {
        let back = self.path([first.to], allowed, |node| node == first.from);
        let mut cycle = back.expect("the step lies inside a component");
        cycle.rotate_right(1);
        cycle
    }
}

/// The path that ends in `last`, given what precedes each of its members.
pub fn trace_back<T: Copy>(last: T, parent: impl Fn(T) -> Option<T>) -> Vec<T> {
    let mut path = Vec::from_iter(std::iter::successors(Some(last), |&member| parent(member)));
    path.reverse();
    path
}

/// Numbers the nodes. Most vertices have one, which needs no hashing.
struct NodeIndex {
    nodes: Vec<(Vertex, u32)>,
    first_at: Vec<Node>,
    others: FxHashMap<(Vertex, u32), Node>,
}

impl NodeIndex {
    fn new(vertex_count: usize) -> NodeIndex {
        let first_at = vec![NO_NODE; vertex_count];
        NodeIndex { nodes: Vec::new(), first_at, others: FxHashMap::default() }
    }

    fn node(&mut self, key: (Vertex, u32)) -> Node {
        let first = &mut self.first_at[key.0.index()];
        let slot = match *first == NO_NODE || self.nodes[*first as usize] == key {
            true => first,
            false => self.others.entry(key).or_insert(NO_NODE),
        };
        if *slot == NO_NODE {
            *slot = self.nodes.len() as Node;
            self.nodes.push(key);
        }
        *slot
    }
}
