//! Improves the order of the variables by sifting (Rudell, *Dynamic Variable Ordering for Ordered
//! Binary Decision Diagrams*, 1993).
//!
//! Each variable in turn moves through the order, together with its twin, and stays where there
//! were the fewest nodes. A move swaps two neighboring levels and touches only their nodes. A node
//! keeps its number and its function, so handles stay valid.
//!
//! Sifting all variables costs about their number times the nodes, and is wasted on a good order.
//! So the variables with the most nodes go first, and on large diagrams the moves that gain nothing
//! may take only half as many steps as all other work.

use super::Variable;
use super::store::{Edge, Node, Store, hash};
use crate::tuning::tuned;

/// Smaller diagrams are quick in any order.
const FEWEST_NODES: usize = tuned(10_000, 40);
/// A variable turns back once the nodes have grown by one part in so many.
const TOLERATED_GROWTH: usize = 5;
/// Saving one node in so many pays for the move, and for trying another variable.
const WORTHWHILE_GAIN: usize = 50;
/// What moves that gain nothing may take in any case: enough for a whole pass over small diagrams.
const FREE_STEPS: u64 = 1 << 23;
/// How much the nodes have to grow before the next try, after a gain of a third and after less.
const GROWTH_AFTER_SUCCESS: usize = 2;
const GROWTH_AFTER_FAILURE: usize = 8;

#[derive(Default)]
pub struct History {
    /// The steps up to the end of the last sifting.
    steps: u64,
    nodes_for_next: usize,
}

impl Store {
    pub fn is_sifting_due(&self) -> bool {
        self.node_count() >= FEWEST_NODES.max(self.sifting.nodes_for_next)
    }

    /// There must be no garbage, and nothing in the cache.
    pub fn sift(&mut self) {
        let before = self.node_count();
        let mut last_step = self.steps + FREE_STEPS.max((self.steps - self.sifting.steps) / 2);
        self.for_each_child(Store::hold);
        let mut variables = Vec::from_iter(self.order.iter().copied().step_by(2));
        let nodes_of = |variable: &Variable| {
            self.tables[variable.index()].len() + self.tables[variable.primed().index()].len()
        };
        variables.retain(|variable| nodes_of(variable) > 0);
        variables.sort_by_key(|variable| std::cmp::Reverse(nodes_of(variable)));
        for variable in variables {
            let (nodes, steps) = (self.node_count(), self.steps);
            if steps >= last_step || self.stop.is_some() {
                break;
            }
            self.sift_one(variable);
            if self.node_count() < nodes - nodes / WORTHWHILE_GAIN {
                last_step += 2 * (self.steps - steps);
            }
        }
        self.for_each_child(Store::release);
        let nodes = self.node_count();
        let growth =
            if 3 * nodes > 2 * before { GROWTH_AFTER_FAILURE } else { GROWTH_AFTER_SUCCESS };
        self.sifting = History { steps: self.steps, nodes_for_next: growth * nodes };
    }

    fn for_each_child(&mut self, visit: fn(&mut Store, Edge)) {
        for node in Vec::from_iter(self.tables.iter().flatten().copied()) {
            self.nodes[node as usize].children.into_iter().for_each(|child| visit(self, child));
        }
    }

    fn sift_one(&mut self, variable: Variable) {
        let level = |store: &Store| store.levels[variable.index()] as usize;
        let last = self.order.len() - 2;
        let home = level(self);
        let mut best = (self.node_count(), home);
        for end in if 2 * home > last { [last, 0] } else { [0, last] } {
            while level(self) != end && self.stop.is_none() {
                self.move_toward(level(self), end);
                let is_new = level(self).abs_diff(end) < home.abs_diff(end);
                if self.node_count() < best.0 {
                    best = (self.node_count(), level(self));
                } else if is_new && self.node_count() > best.0 + best.0 / TOLERATED_GROWTH {
                    break;
                }
            }
        }
        while level(self) != best.1 && self.budget.check().is_ok() {
            self.move_toward(level(self), best.1);
        }
    }

    /// Takes the twins at `level` past their neighbors.
    fn move_toward(&mut self, level: usize, goal: usize) {
        let upper = if goal > level { level } else { level - 2 };
        [1, 0, 2, 1].into_iter().for_each(|offset| self.swap(upper + offset));
    }

    /// Exchanges the variables at `level` and the next. A node of the upper one that reads the lower
    /// becomes a node of the lower, with children that test the upper.
    fn swap(&mut self, level: usize) {
        let [upper, lower] = [self.order[level], self.order[level + 1]];
        self.order.swap(level, level + 1);
        self.levels.swap(upper.index(), lower.index());
        if self.tables[lower.index()].is_empty() {
            return;
        }
        let Store { nodes, tables, .. } = self;
        let hash_of = |&node: &u32| hash(nodes[node as usize].children);
        let table = &mut tables[upper.index()];
        if table.capacity() > 8 * table.len() {
            table.shrink_to(2 * table.len(), hash_of);
        }
        let reads_lower = |node: &mut u32| {
            nodes[*node as usize].children.iter().any(|it| nodes[it.node()].variable == lower)
        };
        let scanned = table.len();
        let changed = Vec::from_iter(table.extract_if(reads_lower));
        self.take_steps((1 + scanned / 8 + 2 * changed.len()) as u64);
        for node in changed {
            let old = self.nodes[node as usize].children;
            let [low, high] = old.map(|child| self.cofactors(child, lower));
            let children = [0, 1].map(|side| self.held_branch(upper, [low[side], high[side]]));
            debug_assert!(!children[0].is_negated());
            let Store { nodes, tables, .. } = self;
            nodes[node as usize] = Node { variable: lower, children };
            let hash_of = |&node: &u32| hash(nodes[node as usize].children);
            tables[lower.index()].insert_unique(hash(children), node, hash_of);
            old.into_iter().for_each(|child| self.let_go(child));
        }
    }

    /// A node without holders is new, since no other is left without one.
    fn held_branch(&mut self, variable: Variable, children: [Edge; 2]) -> Edge {
        let edge = self.branch(variable, children);
        if children[0] != children[1] && self.holders[edge.node()] == 0 {
            children.into_iter().for_each(|child| self.hold(child));
        }
        self.hold(edge);
        edge
    }

    fn let_go(&mut self, edge: Edge) {
        self.release(edge);
        if self.holders[edge.node()] == 0 && !edge.is_constant() {
            let Node { variable, children } = self.nodes[edge.node()];
            let node = edge.node() as u32;
            let entry = self.tables[variable.index()].find_entry(hash(children), |&it| it == node);
            entry.expect("each node is in its table").remove();
            self.free.push(node);
            children.into_iter().for_each(|child| self.let_go(child));
        }
    }
}
