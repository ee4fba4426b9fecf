//! Keeps the nodes of all diagrams of one home, each once, and what was last computed from them.
//!
//! An [`Edge`] points to a node and may negate it, so a function and its negation share all nodes.
//! The low edge of a node never negates, which leaves each function one form. Node 0 is the
//! constant "false".
//!
//! Only handles are counted. Nodes that no handle leads to are collected between operations, never
//! within one, so an operation need not protect what it has made.

use std::ops::Not;

use fixedbitset::FixedBitSet;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::{Position, Variable};
use crate::budget::{Budget, Limit, Work};
use crate::tuning::tuned;

/// A collection also empties most of the cache, so it waits for this many nodes.
const FEWEST_NODES_COLLECTED: usize = tuned(1 << 17, 1 << 9);
/// The nodes may grow to this multiple of those that the last collection kept.
const GROWTH_BETWEEN_COLLECTIONS: usize = 4;
/// A small cache is quick to make, and most diagrams are small.
const SMALLEST_CACHE: usize = 1 << 10;
/// Up to this size the cache grows with the work done, and beyond it only with the nodes.
const LARGEST_CACHE_FOR_FEW_NODES: usize = 1 << 18;
const LARGEST_CACHE: usize = 1 << 24;
pub const STEPS_PER_REVIEW: u64 = 1 << 11;
/// The steps that `--max-states` allows for each state, as if it allowed at least `FEWEST_STATES`.
const STEPS_PER_STATE: u64 = 20;
const FEWEST_STATES: u64 = 1 << 20;
/// The cache takes the highest bit of an edge, and negation the lowest.
const MOST_NODES: u64 = 1 << 28;
const NODES: &str = "nodes of decision diagrams";
const STEPS: &str = "steps on decision diagrams";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(pub u32);

impl Edge {
    pub const FALSE: Edge = Edge(0);
    pub const TRUE: Edge = Edge(1);

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn node(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negates: bool) -> Edge {
        Edge(self.0 ^ u32::from(negates))
    }

    pub fn plain(self) -> Edge {
        Edge(self.0 & !1)
    }
}

impl Not for Edge {
    type Output = Edge;

    fn not(self) -> Edge {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy)]
pub struct Node {
    pub variable: Variable,
    /// Where the variable is false, and where it is true.
    pub children: [Edge; 2],
}

/// The operands of an operation. With only two, the third word names the operation. Of those with
/// three, one has a mark on its first word.
pub type Key = [u32; 3];
pub const MARK: u32 = 1 << 31;
/// No edge is this large.
pub const FIRST_NAME: u32 = 3 << 30;

/// Why operations give no results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The steps of [`Diagrams::within`](super::Diagrams::within) are used up.
    Allowance,
    Nodes,
    /// `Store::limit` tells why.
    Budget,
}

pub struct Store {
    pub nodes: Vec<Node>,
    /// By node, the handles to it. During sifting its parents count too.
    pub holders: Vec<u32>,
    pub free: Vec<u32>,
    /// By variable, its nodes.
    pub tables: Vec<HashTable<u32>>,
    /// By variable, its place in `order`. Variable 0 is that of the constant, and comes last.
    pub levels: Vec<u32>,
    pub order: Vec<Variable>,
    /// Each key has one place, and a new result replaces what was there.
    cache: Vec<(Key, Edge)>,
    next_collection: usize,
    pub may_sift: bool,
    /// The steps of all sifting so far, and the nodes at which it is tried again.
    pub sifting_steps: u64,
    pub next_sifting: usize,
    pub steps: u64,
    last_review: u64,
    next_review: u64,
    /// The value of `steps` at which the allowance ends, and the one at which the budget began.
    pub allowed: u64,
    first_step: u64,
    most_nodes: usize,
    /// Only an operation can be stopped for its nodes, since it can run again without the garbage.
    is_operating: bool,
    pub stop: Option<Stop>,
    limit: Limit,
    pub budget: Budget,
}

/// No operation on three constants gets as far as the cache.
const NO_KEY: Key = [0; 3];

#[inline]
pub fn hash([low, high]: [Edge; 2]) -> u64 {
    let mixed = (u64::from(low.0) << 32 | u64::from(high.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mixed ^ mixed >> 32
}

impl Store {
    pub fn new(budget: &Budget) -> Store {
        let mut store = Store {
            nodes: vec![Node { variable: Variable(0), children: [Edge::FALSE; 2] }],
            holders: vec![0],
            free: Vec::new(),
            tables: vec![HashTable::new(); 2],
            levels: vec![u32::MAX; 2],
            order: Vec::new(),
            cache: vec![(NO_KEY, Edge::FALSE); SMALLEST_CACHE],
            next_collection: FEWEST_NODES_COLLECTED,
            may_sift: false,
            sifting_steps: 0,
            next_sifting: 0,
            steps: 0,
            last_review: 0,
            next_review: 0,
            allowed: u64::MAX,
            first_step: 0,
            most_nodes: 0,
            is_operating: false,
            stop: None,
            limit: Limit::Cancelled,
            budget: budget.clone(),
        };
        store.resume(budget);
        store
    }

    pub fn resume(&mut self, budget: &Budget) {
        self.budget = budget.clone();
        self.most_nodes = budget.max_states().min(MOST_NODES) as usize;
        self.first_step = self.steps;
        self.stop = None;
    }

    pub fn add_variable(&mut self, position: Position) -> Variable {
        let variable = Variable(self.levels.len() as u32);
        let level = match position {
            Position::First => 0,
            Position::After(other) => self.levels[other.primed().index()] as usize + 1,
        };
        self.order.splice(level..level, [variable, variable.primed()]);
        self.levels.extend([0; 2]);
        self.tables.extend([HashTable::new(), HashTable::new()]);
        for (moved, level) in self.order[level..].iter().zip(level as u32..) {
            self.levels[moved.index()] = level;
        }
        variable
    }

    pub fn hold(&mut self, edge: Edge) {
        self.holders[edge.node()] += 1;
    }

    pub fn release(&mut self, edge: Edge) {
        self.holders[edge.node()] -= 1;
    }

    /// With those that only wait to be collected.
    pub fn node_count(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    #[inline]
    pub fn variable(&self, edge: Edge) -> Variable {
        self.nodes[edge.node()].variable
    }

    #[inline]
    pub fn level(&self, edge: Edge) -> u32 {
        self.levels[self.variable(edge).index()]
    }

    /// The function where `variable` is false, and where it is true. It reads no earlier variable.
    #[inline]
    pub fn cofactors(&self, edge: Edge, variable: Variable) -> [Edge; 2] {
        let node = self.nodes[edge.node()];
        match node.variable == variable {
            true => node.children.map(|child| child.negated_if(edge.is_negated())),
            false => [edge; 2],
        }
    }

    /// The function that tests `variable` and goes on with `low` or `high`.
    #[inline]
    pub fn branch(&mut self, variable: Variable, [low, high]: [Edge; 2]) -> Edge {
        if low == high {
            return low;
        }
        let children = [low.plain(), high.negated_if(low.is_negated())];
        let Store { nodes, holders, free, tables, .. } = self;
        let children_of = |&node: &u32| nodes[node as usize].children;
        let entry = tables[variable.index()].entry(
            hash(children),
            |node| children_of(node) == children,
            |node| hash(children_of(node)),
        );
        let node = match entry {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let new = Node { variable, children };
                let node = free.pop().unwrap_or_else(|| {
                    nodes.push(new);
                    holders.push(0);
                    nodes.len() as u32 - 1
                });
                nodes[node as usize] = new;
                *entry.insert(node).get()
            }
        };
        Edge(node << 1).negated_if(low.is_negated())
    }

    #[inline]
    fn place(&self, [first, second, third]: Key) -> usize {
        let operands = u64::from(first) << 32 | u64::from(second);
        let mixed = (operands ^ u64::from(third).wrapping_mul(0xC2B2_AE3D_27D4_EB4F))
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed >> 40) as usize & (self.cache.len() - 1)
    }

    /// The result for `key`, from the cache or else from `compute`, which then counts as a step.
    #[inline(always)]
    pub fn cached(
        &mut self,
        key: Key,
        compute: impl FnOnce(&mut Store) -> Option<Edge>,
    ) -> Option<Edge> {
        let (known, result) = self.cache[self.place(key)];
        if known == key {
            return Some(result);
        }
        self.take_steps(1)?;
        let result = compute(self)?;
        let place = self.place(key);
        self.cache[place] = (key, result);
        Some(result)
    }

    #[inline]
    pub fn take_steps(&mut self, steps: u64) -> Option<()> {
        self.steps += steps;
        if self.steps < self.next_review { Some(()) } else { self.review() }
    }

    /// Looks at the limits, and lets the cache grow.
    #[cold]
    fn review(&mut self) -> Option<()> {
        self.next_review = self.allowed.min(self.steps + STEPS_PER_REVIEW);
        let limit = self.budget.max_states().max(FEWEST_STATES) * STEPS_PER_STATE;
        let admitted = match self.steps - self.first_step > limit {
            true => Err(Limit::Size { what: STEPS, limit }),
            false => self.budget.admit_states(self.node_count().min(self.most_nodes), NODES),
        };
        let steps = self.steps - std::mem::replace(&mut self.last_review, self.steps);
        if let Err(limit) =
            admitted.and(self.budget.report(Work::Diagrams { steps, nodes: self.nodes.len() }))
        {
            self.limit = limit;
            self.stop = Some(Stop::Budget);
        } else if self.steps >= self.allowed {
            self.stop.get_or_insert(Stop::Allowance);
        } else if self.is_operating && self.node_count() > self.most_nodes {
            self.stop.get_or_insert(Stop::Nodes);
        }
        let for_work = (self.steps as usize / 4).min(LARGEST_CACHE_FOR_FEW_NODES);
        if self.cache.len() < for_work.max(self.nodes.len() / 2).min(LARGEST_CACHE) {
            let larger = vec![(NO_KEY, Edge::FALSE); 2 * self.cache.len()];
            for entry in std::mem::replace(&mut self.cache, larger) {
                let place = self.place(entry.0);
                self.cache[place] = entry;
            }
        }
        self.stop.is_none().then_some(())
    }

    pub fn check(&mut self) -> Result<(), Limit> {
        match self.stop {
            None => self.budget.check(),
            Some(Stop::Budget) => Err(self.limit.clone()),
            Some(Stop::Allowance) => Err(Limit::Size { what: STEPS, limit: self.allowed }),
            Some(Stop::Nodes) => Err(Limit::Size { what: NODES, limit: self.most_nodes as u64 }),
        }
    }

    /// Allows no more than so many further steps, and gives the end of the allowance before.
    pub fn allow(&mut self, steps: u64) -> u64 {
        let outer = self.allowed;
        self.allowed = outer.min(self.steps.saturating_add(steps));
        self.next_review = self.next_review.min(self.allowed);
        outer
    }

    /// Runs one whole operation, whose operands have handles. Garbage does not count against the
    /// limit, so an operation that meets it runs once more after a collection.
    pub fn run(&mut self, operation: impl Fn(&mut Store) -> Option<Edge>) -> Edge {
        if self.stop.is_none() && self.node_count() >= self.next_collection {
            self.tidy_up();
        }
        if self.stop.is_some() {
            return Edge::FALSE;
        }
        let before = self.node_count();
        let attempt = |store: &mut Store| store.take_steps(1).and_then(|()| operation(store));
        self.is_operating = true;
        let mut result = attempt(self);
        if self.stop == Some(Stop::Nodes) {
            let made = self.node_count() - before;
            self.collect_garbage();
            if self.node_count() + 2 * made < self.most_nodes - self.most_nodes / 8 {
                self.stop = None;
                result = attempt(self);
            }
        }
        self.is_operating = false;
        result.unwrap_or(Edge::FALSE)
    }

    fn tidy_up(&mut self) {
        self.collect_garbage();
        if self.may_sift && self.is_sifting_due() {
            self.cache.fill((NO_KEY, Edge::FALSE));
            self.sift();
        }
        let grown = GROWTH_BETWEEN_COLLECTIONS * self.node_count();
        // A collection goes through all the room that there is, so that has to fill up first.
        self.next_collection = grown.max(FEWEST_NODES_COLLECTED).max(self.nodes.len() / 2);
    }

    pub fn collect_garbage(&mut self) {
        let mut is_kept = FixedBitSet::with_capacity(self.nodes.len());
        is_kept.insert(0);
        let mut stack = Vec::from_iter((0..self.nodes.len()).filter(|&it| self.holders[it] > 0));
        while let Some(node) = stack.pop() {
            if !is_kept.put(node) {
                stack.extend(self.nodes[node].children.map(Edge::node));
            }
        }
        // Most nodes are garbage, so it is quicker to put the others back than to take those out.
        self.tables.iter_mut().for_each(HashTable::clear);
        let Store { nodes, tables, .. } = self;
        for node in is_kept.ones().skip(1) {
            let Node { variable, children } = nodes[node];
            let hash_of = |&node: &u32| hash(nodes[node as usize].children);
            tables[variable.index()].insert_unique(hash(children), node as u32, hash_of);
        }
        self.free = is_kept.zeroes().map(|node| node as u32).collect();
        self.free.reverse();
        let is_gone = |word: u32| word < FIRST_NAME && !is_kept[Edge(word & !MARK).node()];
        for (key, result) in &mut self.cache {
            if key.iter().any(|&word| is_gone(word)) || is_gone(result.0) {
                *key = NO_KEY;
            }
        }
    }
}
