//! Gives every edge its cost, for each cost function and each value of its parameters.
//!
//! Each rule in turn visits only the edges that its patterns can match, and decides those that
//! are still open. So a rule about one vertex takes constant time, and the first match wins.

use fixedbitset::FixedBitSet;

use super::Context;
use super::instances::InstanceIndex;
use crate::compile::coverage::Path;
use crate::compile::eval::Evaluated;
use crate::compile::program::{CostCode, GeneralRule, Rule, Signature};
use crate::compile::term::Variable;
use crate::compile::tuning::{FEWEST_SOURCES_FOR_PREDECESSORS, SOURCES_PER_TARGET};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Costs, Edge};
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

impl Context<'_> {
    pub(super) fn cost_instances(&mut self) -> Evaluated<CostInstances> {
        let mut instances = CostInstances::default();

        let mut table = Table { costs: Vec::new(), decided: FixedBitSet::new() };
        let mut wide_ones = 0;
        for (declaration, cost) in self.matcher.origin.program.costs.iter().enumerate() {
            let count = Variable::tuple_size(&cost.signature.parameters).values;
            let mut is_deciding = FixedBitSet::with_capacity(cost.rules.len());
            for rank in 0..count {
                let to_come = count - rank;
                self.admit_costs(
                    cost,
                    to_come.saturating_add(instances.costs.len() as u64),
                    wide_ones,
                )?;
                let mark = self.matcher.evaluator.heap.mark();
                let name = self.bind_instance(&cost.signature, rank);
                let costs = self.tabulate(cost, &mut table, &mut is_deciding)?;
                self.matcher.evaluator.heap.release(mark);
                wide_ones += usize::from(matches!(costs, Costs::Wide(_)));
                instances.index.insert(name.clone(), instances.costs.len());
                instances.costs.push(NamedCosts { name, costs });
                instances.ranks.push((declaration, rank));
            }
            for idle in is_deciding.zeroes().filter(|_| count > 0) {
                let warning = Diagnostic::new(Code::IdleRule, "this rule decides no edge");
                let label = "it matches none, or earlier rules match them first";
                self.report.warn(warning.at(cost.rules[idle].span(), label));
            }
        }
        if self.matcher.origin.program.uses_steps {
            instances.costs.push(NamedCosts::steps());
        }
        Ok(instances)
    }

    /// An instance takes a byte for each edge, or eight if its costs are large.
    fn admit_costs(&self, cost: &CostCode, instances: u64, wide_ones: usize) -> Evaluated<()> {
        let error = if instances > MAX_INSTANCES {
            Diagnostic::new(
                Code::TooManyCostFunctions,
                format!("there are more than {MAX_INSTANCES} cost functions"),
            )
        } else {
            self.budget.check()?;
            // The table that is being filled is wide too.
            let bytes = (instances as usize + 7 * wide_ones + 8) * self.arena.edge_count();
            match self.budget.admit_bytes(bytes, "bytes for the costs of edges") {
                Ok(()) => return Ok(()),
                Err(limit) => limit.into(),
            }
        };
        let label = "there is a cost function for each value of the parameters";
        Err(error.at(cost.signature.name.span, label).into())
    }

    fn tabulate(
        &mut self,
        cost: &CostCode,
        table: &mut Table,
        is_deciding: &mut FixedBitSet,
    ) -> Evaluated<Costs> {
        let arena = self.arena;
        let vertices = self.matcher.origin.vertices;
        table.costs.clear();
        table.costs.resize(arena.edge_count(), 0);
        table.decided.clear();
        table.decided.grow(arena.edge_count());
        self.matcher.evaluator.steps.earn(arena.edge_count() / 2);
        for (position, rule) in cost.rules.iter().enumerate() {
            let decides = match rule {
                Rule::Plain { from, to, cost, .. } => {
                    (vertices.single(*from).zip(vertices.single(*to)))
                        .and_then(|(from, to)| arena.edge_between(from, to))
                        .is_some_and(|edge| table.decide(edge, u64::from(*cost)))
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
        let mut visit = |this: &mut Self, from, to, edge: Edge| -> Evaluated<()> {
            this.matcher.evaluator.steps.take(1);
            if decided.contains(edge.index()) {
                return Ok(());
            }
            let outcome = this.matcher.cost_by(rule, from, to);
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
