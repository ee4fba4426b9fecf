//! Improves the order of the variables by sifting (Rudell, *Dynamic Variable Ordering for Ordered
//! Binary Decision Diagrams*, 1993).
//!
//! Each variable in turn moves through the order, together with its twin, and stays where there
//! were the fewest nodes. A move swaps two neighboring levels and touches only their nodes. A node
//! keeps its number and its function, so handles stay valid.
//!
//! Sifting all variables costs about their number times the nodes, and is wasted on a good order.
//! So the variables with the most nodes go first, moves that gain nothing soon end a pass, and all
//! sifting together takes little more than all other work.
//!
//! An order that suits the diagrams of the moment may be far worse for those to come, which the first
//! order was chosen for. So all moves are taken back unless together they save a third of the nodes.

use super::Variable;
use super::store::{Edge, Node, Store, hash};
use crate::tuning::tuned;

/// Smaller diagrams are quick in any order, and in larger ones even a few moves take too long.
const FEWEST_NODES: usize = tuned(25_000, 40);
const MOST_NODES: usize = 1 << 22;
/// A variable stays where it was unless it saves one node in so many.
const LEAST_GAIN: usize = 200;
/// A variable turns back once the nodes have grown by one part in so many.
const TOLERATED_GROWTH: usize = 5;
/// Saving one node in so many pays for the move, and for trying another variable.
const WORTHWHILE_GAIN: usize = 50;
/// What moves that gain nothing may take in any case: enough for a whole pass over small diagrams.
const FREE_STEPS: u64 = 1 << 23;
/// How much the nodes have to grow before the next try, if the new order was kept and if not.
const GROWTH_AFTER_SUCCESS: usize = 2;
const GROWTH_AFTER_FAILURE: usize = 8;

impl Store {
    pub fn is_sifting_due(&self) -> bool {
        (FEWEST_NODES.max(self.next_sifting)..MOST_NODES).contains(&self.node_count())
    }

    /// There must be no garbage, and nothing in the cache.
    pub fn sift(&mut self) {
        let before = self.node_count();
        let first_step = self.steps;
        let other_steps = first_step - self.sifting_steps;
        let at_the_latest =
            first_step + (2 * FREE_STEPS + other_steps).saturating_sub(self.sifting_steps);
        let mut last_step = first_step + FREE_STEPS.max(other_steps / 4);
        self.for_each_child(Store::hold);
        let mut variables = Vec::from_iter(self.order.iter().copied().step_by(2));
        let nodes_of = |variable: &Variable| {
            self.tables[variable.index()].len() + self.tables[variable.primed().index()].len()
        };
        variables.retain(|variable| nodes_of(variable) > 0);
        variables.sort_by_key(|variable| std::cmp::Reverse(nodes_of(variable)));
        let mut moves = Vec::new();
        for variable in variables {
            let (nodes, steps) = (self.node_count(), self.steps);
            if steps >= last_step.min(at_the_latest) || self.stop.is_some() {
                break;
            }
            moves.push((variable, self.level_of(variable)));
            self.sift_one(variable);
            if self.node_count() < nodes - nodes / WORTHWHILE_GAIN {
                last_step += 2 * (self.steps - steps);
            }
        }
        let has_failed = 3 * self.node_count() > 2 * before;
        if has_failed {
            moves.into_iter().rev().for_each(|(variable, home)| self.move_to(variable, home));
        }
        self.for_each_child(Store::release);
        let growth = if has_failed { GROWTH_AFTER_FAILURE } else { GROWTH_AFTER_SUCCESS };
        self.sifting_steps += self.steps - first_step;
        self.next_sifting = growth * self.node_count();
    }

    fn level_of(&self, variable: Variable) -> usize {
        self.levels[variable.index()] as usize
    }

    fn for_each_child(&mut self, visit: fn(&mut Store, Edge)) {
        for node in Vec::from_iter(self.tables.iter().flatten().copied()) {
            self.nodes[node as usize].children.into_iter().for_each(|child| visit(self, child));
        }
    }

    fn sift_one(&mut self, variable: Variable) {
        let last = self.order.len() - 2;
        let home = self.level_of(variable);
        let mut fewest = self.node_count() - self.node_count() / LEAST_GAIN;
        let mut best = home;
        for end in if 2 * home > last { [last, 0] } else { [0, last] } {
            while self.level_of(variable) != end && self.stop.is_none() {
                self.move_toward(self.level_of(variable), end);
                let is_new = self.level_of(variable).abs_diff(end) < home.abs_diff(end);
                if self.node_count() < fewest {
                    fewest = self.node_count();
                    best = self.level_of(variable);
                } else if is_new && self.node_count() > fewest + fewest / TOLERATED_GROWTH {
                    break;
                }
            }
        }
        self.move_to(variable, best);
    }

    fn move_to(&mut self, variable: Variable, level: usize) {
        while self.level_of(variable) != level && self.budget.check().is_ok() {
            self.move_toward(self.level_of(variable), level);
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
