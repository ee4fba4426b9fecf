//! Reads facts off one diagram, in time linear in its nodes.

use std::sync::MutexGuard;

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Variable;
use super::store::{Edge, Node, Store};

/// Walks down diagrams without the cost of a handle for each node.
pub struct Reader<'a>(pub(super) MutexGuard<'a, Store>);

/// What is left of a function once its first variables are set. It means something while the
/// function has a handle and the order stays.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part(pub(super) Edge);

impl Part {
    pub fn is_false(self) -> bool {
        self.0 == Edge::FALSE
    }
}

impl Reader<'_> {
    /// The first variable that any of them reads.
    pub fn top(&self, parts: impl IntoIterator<Item = Part>) -> Option<Variable> {
        let level = parts.into_iter().map(|part| self.0.level(part.0)).min()?;
        self.0.order.get(level as usize).copied()
    }

    /// The part where `variable` is false, and where it is true. It reads no earlier variable.
    #[inline]
    pub fn branches(&self, part: Part, variable: Variable) -> [Part; 2] {
        self.0.cofactors(part.0, variable).map(Part)
    }

    pub fn holds_at(&self, part: Part, is_true: impl Fn(Variable) -> bool) -> bool {
        self.0.holds_at(part.0, is_true)
    }
}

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

    pub fn path(&self, mut function: Edge, preferred: bool) -> Vec<(Variable, bool)> {
        let mut literals = Vec::new();
        while !function.is_constant() {
            let variable = self.variable(function);
            let sides = self.cofactors(function, variable);
            let value = preferred != (sides[usize::from(preferred)] == Edge::FALSE);
            literals.push((variable, value));
            function = sides[usize::from(value)];
        }
        literals
    }

    /// `copies` has those of the nodes of `source` that are done.
    pub fn copy(
        &mut self,
        source: &Store,
        function: Edge,
        copies: &mut FxHashMap<usize, Edge>,
    ) -> Option<Edge> {
        if function.is_constant() {
            return Some(function);
        }
        if let Some(copy) = copies.get(&function.node()) {
            return Some(copy.negated_if(function.is_negated()));
        }
        self.take_steps(1)?;
        let Node { variable, children: [low, high] } = source.nodes[function.node()];
        let children = [self.copy(source, low, copies)?, self.copy(source, high, copies)?];
        debug_assert!(children.iter().all(|&it| self.levels[variable.index()] < self.level(it)));
        let copy = self.branch(variable, children);
        copies.insert(function.node(), copy);
        Some(copy.negated_if(function.is_negated()))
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
        if self.take_steps(4 * nodes.len() as u64).is_none() {
            return BigUint::ZERO;
        }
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
