//! Reads facts off one diagram, in time linear in its nodes.

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Variable;
use super::store::{Edge, Store};

impl Store {
    /// All but the constant.
    pub fn nodes_of(&self, function: Edge) -> FxHashSet<usize> {
        let mut seen = FxHashSet::default();
        let mut stack = vec![function];
        while let Some(edge) = stack.pop() {
            if !edge.is_constant() && seen.insert(edge.node()) {
                stack.extend(self.nodes[edge.node()].children);
            }
        }
        seen
    }

    pub fn support(&self, function: Edge) -> Vec<Variable> {
        let nodes = self.nodes_of(function).into_iter();
        let mut variables = Vec::from_iter(nodes.map(|node| self.nodes[node].variable));
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// Every edge but "false" leads to "true" somehow, so the way down needs no search.
    pub fn example(&self, mut function: Edge) -> Vec<Variable> {
        let mut ones = Vec::new();
        while !function.is_constant() {
            let variable = self.variable(function);
            let [low, high] = self.cofactors(function, variable);
            ones.extend((low == Edge::FALSE).then_some(variable));
            function = if low == Edge::FALSE { high } else { low };
        }
        ones.sort_unstable();
        ones
    }

    pub fn holds_at(&self, mut function: Edge, is_true: impl Fn(Variable) -> bool) -> bool {
        while !function.is_constant() {
            let variable = self.variable(function);
            function = self.cofactors(function, variable)[usize::from(is_true(variable))];
        }
        function == Edge::TRUE
    }

    /// A node's count is over all of `variables`. Neither of its children reads its variable, so it
    /// has half of the assignments of each.
    pub fn count(&mut self, function: Edge, variables: &[Variable]) -> BigUint {
        debug_assert!(
            self.stop.is_some() || self.support(function).iter().all(|it| variables.contains(it))
        );
        let all = BigUint::from(1_u8) << variables.len();
        let mut nodes = Vec::from_iter(self.nodes_of(function));
        self.take_steps(4 * nodes.len() as u64);
        nodes.sort_unstable_by_key(|&node| self.levels[self.nodes[node].variable.index()]);
        let mut counts = FxHashMap::from_iter([(0, BigUint::ZERO)]);
        let count_of = |counts: &FxHashMap<usize, BigUint>, edge: Edge| match edge.is_negated() {
            true => &all - &counts[&edge.node()],
            false => counts[&edge.node()].clone(),
        };
        for node in nodes.into_iter().rev() {
            let [low, high] = self.nodes[node].children.map(|child| count_of(&counts, child));
            counts.insert(node, (low + high) >> 1);
        }
        count_of(&counts, function)
    }
}
