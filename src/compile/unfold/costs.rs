//! Gives every edge its cost, for each cost function and each value of its parameters.
//!
//! Each rule in turn visits only the edges that its patterns can match, and decides those that
//! are still open. So a rule about one vertex takes constant time, and the first match wins.

use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Context;
use super::instances::InstanceIndex;
use crate::compile::coverage::Path;
use crate::compile::eval::{Evaluated, Fault};
use crate::compile::program::{CostCode, FamilyId, GeneralRule, Rule, Signature};
use crate::compile::term::Variable;
use crate::compile::tuning::{FEWEST_SOURCES_FOR_PREDECESSORS, SOURCES_PER_TARGET};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Costs, Edge, Vertex};
use crate::model::NamedCosts;

const MAX_INSTANCES: u64 = 100_000;

#[derive(Default)]
pub struct CostInstances {
    pub costs: Vec<NamedCosts>,
    /// Parallel to the declared ones among `costs`: the declaration, and the rank of the arguments.
    pub ranks: Vec<(usize, u64)>,
    pub index: InstanceIndex,
}

/// The costs of one instance, while its rules are applied.
struct Table {
    costs: Vec<u64>,
    decided: FixedBitSet,
}

impl Table {
    #[inline]
    fn decide(&mut self, edge: Edge, cost: u64) -> bool {
        let is_open = !self.decided.put(edge.index());
        if is_open {
            self.costs[edge.index()] = cost;
        }
        is_open
    }
}

/// What a rule gives the edges from one original, for its other copies, which come next.
#[derive(Default)]
struct KnownCosts {
    from: Option<Vertex>,
    by_target: FxHashMap<Vertex, Option<u64>>,
}

impl KnownCosts {
    fn get_or_add(
        &mut self,
        [from, to]: [Vertex; 2],
        evaluate: impl FnOnce() -> Evaluated<Option<u64>>,
    ) -> Evaluated<Option<u64>> {
        if self.from.replace(from) != Some(from) {
            // Clearing takes time for all the room, which a vertex with many edges may have left.
            self.by_target.shrink_to(2 * self.by_target.len() + 16);
            self.by_target.clear();
        }
        Ok(match self.by_target.entry(to) {
            Entry::Occupied(entry) => {
                Path::CostShared.note();
                *entry.get()
            }
            Entry::Vacant(entry) => *entry.insert(evaluate()?),
        })
    }
}

fn refusal(error: Diagnostic, cost: &CostCode) -> Box<Fault> {
    let label = "there is a cost function for each value of the parameters";
    error.at(cost.signature.name.span, label).into()
}

impl Context<'_> {
    /// All are free until [`Context::evaluate_costs`].
    pub(super) fn cost_instances(&mut self) -> Evaluated<CostInstances> {
        let mut instances = CostInstances::default();
        for (declaration, cost) in self.matcher.origin.program.costs.iter().enumerate() {
            let count = Variable::tuple_size(&cost.signature.parameters).values;
            if count.saturating_add(instances.costs.len() as u64) > MAX_INSTANCES {
                let message = format!("there are more than {MAX_INSTANCES} cost functions");
                return Err(refusal(Diagnostic::new(Code::TooManyCostFunctions, message), cost));
            }
            for rank in 0..count {
                let name = self.name_instance(&cost.signature, rank)?;
                instances.index.insert(name.clone(), instances.costs.len());
                instances.costs.push(NamedCosts { name, costs: Costs::FREE });
                instances.ranks.push((declaration, rank));
            }
        }
        if self.matcher.origin.program.uses_steps {
            instances.costs.push(NamedCosts::steps());
        }
        Ok(instances)
    }

    pub(super) fn evaluate_costs(
        &mut self,
        instances: &mut CostInstances,
        is_needed: &[bool],
    ) -> Evaluated<()> {
        let mut table = Table { costs: Vec::new(), decided: FixedBitSet::new() };
        // An instance takes a byte for each edge, or eight if its costs are large. So does `table`.
        let mut bytes_per_edge = size_of::<u64>();
        let mut first = 0;
        for ranks in instances.ranks.chunk_by(|one, next| one.0 == next.0) {
            let cost = &self.matcher.origin.program.costs[ranks[0].0];
            let needed = Vec::from_iter((0..ranks.len()).filter(|rank| is_needed[first + rank]));
            let mut is_deciding = FixedBitSet::with_capacity(cost.rules.len());
            bytes_per_edge += needed.len();
            for &rank in &needed {
                self.admit_costs(cost, bytes_per_edge)?;
                let mark = self.matcher.evaluator.heap.mark();
                self.bind_instance(&cost.signature, rank as u64);
                let costs = self.tabulate(cost, &mut table, &mut is_deciding)?;
                self.matcher.evaluator.heap.release(mark);
                bytes_per_edge += if matches!(costs, Costs::Wide(_)) { 7 } else { 0 };
                instances.costs[first + rank].costs = costs;
            }
            for idle in is_deciding.zeroes().filter(|_| needed.len() == ranks.len()) {
                let warning = Diagnostic::new(Code::IdleRule, "this rule decides no edge");
                let label = "it matches none, or earlier rules match them first";
                self.report.warn(warning.at(cost.rules[idle].span(), label));
            }
            first += ranks.len();
        }
        Ok(())
    }

    fn admit_costs(&self, cost: &CostCode, bytes_per_edge: usize) -> Evaluated<()> {
        self.budget.check()?;
        let bytes = bytes_per_edge * self.arena.edge_count();
        let admitted = self.budget.admit_bytes(bytes, "bytes for the costs of edges");
        admitted.map_err(|limit| refusal(limit.into(), cost))
    }

    fn tabulate(
        &mut self,
        cost: &CostCode,
        table: &mut Table,
        is_deciding: &mut FixedBitSet,
    ) -> Evaluated<Costs> {
        let arena = self.arena;
        table.costs.clear();
        table.costs.resize(arena.edge_count(), 0);
        table.decided.clear();
        table.decided.grow(arena.edge_count());
        table.decided.extend(self.placeholders.iter().map(|edge| edge.index()));
        self.matcher.evaluator.steps.earn(arena.edge_count() / 2);
        for (position, rule) in cost.rules.iter().enumerate() {
            let decides = match rule {
                Rule::Plain { from, to, cost, .. } => {
                    self.apply_plain([*from, *to], u64::from(*cost), table)
                }
                Rule::General(rule) => self.apply(rule, &cost.signature, table)?,
            };
            if decides {
                is_deciding.insert(position);
            }
        }
        self.matcher.evaluator.steps.begin_task();
        self.matcher.evaluator.spend(cost.rules.len() as u64)?;
        Ok(Costs::from_table(&table.costs))
    }

    /// Returns whether the rule decides an edge.
    #[inline]
    fn apply_plain(&self, ends: [FamilyId; 2], cost: u64, table: &mut Table) -> bool {
        let origin = self.matcher.origin;
        let [Some(from), Some(to)] = ends.map(|end| origin.vertices.single(end)) else {
            return false;
        };
        let targets = origin.copies_of(&to);
        // A copy has at most one edge to the copies of another vertex. The shorter list is searched.
        let edge_from = |&from: &Vertex| match targets.len() <= self.arena.successors(from).len() {
            true => targets.iter().find_map(|&target| self.arena.edge_between(from, target)),
            false => Some(self.arena.edges(from).find(|edge| origin.original(edge.1) == to)?.0),
        };
        let edges = origin.copies_of(&from).iter().filter_map(edge_from);
        edges.fold(false, |decides, edge| table.decide(edge, cost) | decides)
    }

    /// Returns whether the rule decides an edge.
    fn apply(
        &mut self,
        rule: &GeneralRule,
        signature: &Signature,
        table: &mut Table,
    ) -> Evaluated<bool> {
        let arena = self.arena;
        let sources = self.matcher.candidates(&rule.edge.from);
        let targets = self.matcher.candidates(&rule.edge.to);
        let Table { costs, decided } = table;
        let mut decides = false;
        let origin = self.matcher.origin;
        let is_same_for_copies = origin.copies.is_some() && rule.edge.recalled.is_empty();
        let mut known = KnownCosts::default();
        let mut visit = |this: &mut Self, from, to, edge: Edge| -> Evaluated<()> {
            this.matcher.evaluator.steps.take(1);
            if decided.contains(edge.index()) {
                return Ok(());
            }
            let mut evaluate = || this.matcher.cost_by(rule, from, to);
            let outcome = match is_same_for_copies {
                true => known.get_or_add([from, to].map(|end| origin.original(end)), evaluate),
                false => evaluate(),
            };
            let outcome = outcome.map_err(|fault| {
                this.at_vertex(fault.within(rule.span), &signature.parameters, (from, Some(to)))
            })?;
            if let Some(cost) = outcome {
                decided.insert(edge.index());
                costs[edge.index()] = cost;
                decides = true;
            }
            Ok(())
        };
        if targets.len() > 1 && sources.len() < SOURCES_PER_TARGET * targets.len() {
            Path::EdgesBySources.note();
            for from in sources {
                arena.edges(from).try_for_each(|(edge, to)| visit(self, from, to, edge))?;
            }
        } else {
            for to in targets {
                let try_source = |from| {
                    arena.edge_between(from, to).map_or(Ok(()), |edge| visit(self, from, to, edge))
                };
                if sources.len() < FEWEST_SOURCES_FOR_PREDECESSORS {
                    Path::EdgesBySearch.note();
                    sources.clone().try_for_each(try_source)?;
                    continue;
                }
                Path::EdgesByPredecessors.note();
                arena.predecessors().of(to).iter().copied().try_for_each(try_source)?;
            }
        }
        self.matcher.evaluator.steps.begin_task();
        self.matcher.evaluator.spend(1).map_err(|fault| fault.within(rule.span))?;
        Ok(decides)
    }
}
