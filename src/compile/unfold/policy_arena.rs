//! Finds the arena under a policy: the pairs of a vertex and a memory that plays reach, breadth
//! first.
//!
//! Player 0 keeps the edges of the first rule that matches any, or all if none does. Player 1 keeps
//! all of his, each with the first rule that matches it. Each memory is packed and kept once, so a
//! pair is two numbers. A pair costs one match for each of its edges and each rule for its family.

use rustc_hash::FxHashMap;

use super::matching::Matcher;
use super::moves::bind_arguments;
use crate::budget::Budget;
use crate::compile::eval::{Evaluated, Evaluator, Fault, Packer, Value};
use crate::compile::program::{PolicyRule, PolicyRules};
use crate::compile::term::Variable;
use crate::intern::{Exploration, Interner};
use crate::ir::{ArenaBuilder, Player, Vertex};
use crate::model::{Model, Restriction};

/// A vertex of the game, and the number of a memory.
type State = (Vertex, u32);

pub struct PolicyArena {
    pub arena: ArenaBuilder,
    /// Numbers the vertices of `arena`.
    pub search: Exploration<State>,
    /// Packed.
    pub memories: Interner<[u64]>,
    /// By edge, the position of its rule.
    pub deciding: Vec<u32>,
}

/// A fault, with the vertex under the policy and the successor of its original where it arose.
pub struct Failure {
    pub fault: Box<Fault>,
    pub vertex: Vertex,
    pub successor: Option<Vertex>,
}

pub struct PolicyExpander<'a> {
    pub found: PolicyArena,
    base: &'a Model,
    policy: &'a PolicyRules,
    matcher: Matcher<'a>,
    budget: &'a Budget,
    /// The positions of the rules, by the family before their arrow.
    rules_by_family: FxHashMap<Option<usize>, Vec<u32>>,
    /// The memory after an edge, and its packed form.
    values: Vec<Value>,
    key: Vec<u64>,
}

impl<'a> PolicyExpander<'a> {
    pub fn new(
        base: &'a Model,
        policy: &'a PolicyRules,
        matcher: Matcher<'a>,
        budget: &'a Budget,
    ) -> PolicyExpander<'a> {
        let mut rules_by_family = FxHashMap::<_, Vec<u32>>::default();
        for (rule, position) in policy.rules.iter().zip(0..) {
            rules_by_family
                .entry(rule.edge.from.family.map(|it| it.index()))
                .or_default()
                .push(position);
        }
        let found = PolicyArena {
            arena: ArenaBuilder::default(),
            search: Exploration::default(),
            memories: Interner::default(),
            deciding: Vec::new(),
        };
        let width = Variable::tuple_size(&policy.memory).bits.div_ceil(64).max(1) as usize;
        let key = vec![0; width];
        PolicyExpander {
            found,
            base,
            policy,
            matcher,
            budget,
            rules_by_family,
            values: Vec::new(),
            key,
        }
    }

    /// After a failure, `found` has the vertices up to it.
    pub fn expand(&mut self) -> Result<(), Failure> {
        pack(&self.matcher.evaluator, &self.policy.memory, &self.policy.initial, &mut self.key);
        let initial = self.found.memories.intern_slice(&self.key);
        self.base.starts.iter().for_each(|start| _ = self.number(start, initial));
        let mut rules = Vec::new();
        let mut edges = Vec::new();
        while let Some((original, memory)) = self.found.search.visit() {
            self.rules_at(original, &mut rules);
            self.follow((original, memory), &rules, &mut edges)?;
            self.push(original, &mut edges)?;
        }
        Ok(())
    }

    fn number(&mut self, original: Vertex, memory: u32) -> Vertex {
        Vertex(self.found.search.number((original, memory)))
    }

    /// The vertex that is being visited, until it is pushed.
    fn next_vertex(&self) -> Vertex {
        Vertex(self.found.arena.so_far().vertex_count() as u32)
    }

    /// The rules that may match an edge from the vertex, in their order.
    fn rules_at(&self, original: Vertex, rules: &mut Vec<u32>) {
        let family = self.matcher.origin.vertices.family(original);
        rules.clear();
        rules.extend(
            [Some(family.index()), None]
                .iter()
                .filter_map(|family| self.rules_by_family.get(family))
                .flatten(),
        );
        rules.sort();
    }

    /// Finds the successors of the vertex, each with its rule.
    fn follow(
        &mut self,
        (from, memory): State,
        rules: &[u32],
        edges: &mut Vec<(Vertex, u32)>,
    ) -> Result<(), Failure> {
        let successors = self.base.arena.successors(from);
        let mark = self.matcher.evaluator.heap.mark();
        bind_arguments(
            &mut self.matcher.evaluator,
            &self.policy.memory,
            &self.found.memories[memory],
        );
        self.matcher.evaluator.steps.take((rules.len() * successors.len()) as u64);
        edges.clear();
        if self.base.arena.owner(from) == Player::Zero {
            for &rule in rules {
                for &to in successors {
                    edges.extend(self.by_rule(rule, from, to)?);
                }
                if !edges.is_empty() {
                    break;
                }
            }
            if edges.is_empty() {
                edges.extend(
                    successors.iter().map(|&to| (self.number(to, memory), Restriction::NO_RULE)),
                );
            }
        } else {
            for &to in successors {
                let first = rules.iter().find_map(|&rule| self.by_rule(rule, from, to).transpose());
                edges.push(
                    first
                        .transpose()?
                        .unwrap_or_else(|| (self.number(to, memory), Restriction::NO_RULE)),
                );
            }
        }
        self.matcher.evaluator.heap.release(mark);
        Ok(())
    }

    /// Where the rule leads on an edge of the game, if it matches.
    fn by_rule(
        &mut self,
        position: u32,
        from: Vertex,
        to: Vertex,
    ) -> Result<Option<(Vertex, u32)>, Failure> {
        let PolicyExpander { policy, matcher, values, key, .. } = self;
        let PolicyRule { span, edge, assignments } = &policy.rules[position as usize];
        let outcome = matcher.on_edge(edge, from, to, |evaluator| {
            values.clear();
            values.extend(policy.memory.iter().map(|variable| evaluator.get(variable.slot)));
            for (slot, value) in assignments {
                values[*slot] = evaluator.evaluate(value)?;
            }
            pack(evaluator, &policy.memory, values, key);
            evaluator.spend(4 * key.len() as u64)
        });
        let failure = |fault: Box<Fault>| Failure {
            fault: fault.within(*span),
            vertex: self.next_vertex(),
            successor: Some(to),
        };
        let memory =
            outcome.map_err(failure)?.map(|()| self.found.memories.intern_slice(&self.key));
        Ok(memory.map(|memory| (self.number(to, memory), position)))
    }

    fn push(&mut self, original: Vertex, edges: &mut [(Vertex, u32)]) -> Result<(), Failure> {
        let vertex = self.next_vertex();
        let base = &self.base.arena;
        edges.sort_unstable();
        let successors = edges.iter().map(|&(to, _)| to);
        self.found.arena.push(base.owner(original), base.color(original), successors);
        self.found.deciding.extend(edges.iter().map(|&(_, rule)| rule));
        self.matcher.evaluator.steps.earn(1 + base.successors(original).len());
        self.check_limits().map_err(|fault| Failure { fault, vertex, successor: None })
    }

    fn check_limits(&mut self) -> Evaluated<()> {
        let PolicyArena { search, memories, deciding, .. } = &self.found;
        self.matcher.evaluator.steps.begin_task();
        self.matcher.evaluator.spend(0)?;
        self.budget.admit_edges(deciding.len(), "edges")?;
        let bytes = memories.len() * size_of_val(&self.key[..]);
        self.budget.admit_bytes(bytes, "bytes for the memory of a policy")?;
        Ok(self.budget.admit_states(search.states().len(), "vertices")?)
    }
}

/// The values are known to fit.
fn pack(evaluator: &Evaluator, memory: &[Variable], values: &[Value], key: &mut [u64]) {
    key.fill(0);
    let mut packer = Packer::new(key);
    for (variable, &value) in memory.iter().zip(values) {
        packer.pack(&evaluator.heap, value, &variable.of_type);
    }
}
