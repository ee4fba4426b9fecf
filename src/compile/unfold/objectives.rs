//! Assembles objectives from the instances of costs and pairs, and evaluates expectations.

use super::Context;
use super::instances::InstanceIndex;
use crate::compile::code::Variable;
use crate::compile::eval::Evaluated;
use crate::compile::program::{ClaimCode, MAX_PAIRS, ObjectiveCode, ObjectiveCosts, Selection};
use crate::diagnostic::Diagnostic;
use crate::ir::{Color, Costs, Demand, Family, Objective, Pair, Requests, VertexSet};
use crate::model::{Claim, Expectation, NamedCosts, NamedObjective, NamedPair};

struct Instances<'a> {
    costs: &'a [NamedCosts],
    cost_index: &'a InstanceIndex,
    pairs: &'a [NamedPair],
    pair_index: InstanceIndex,
    /// The instances of declaration `d` are `pair_bounds[d]..pair_bounds[d + 1]`.
    pair_bounds: Vec<usize>,
}

impl Context<'_> {
    pub(super) fn objectives(
        &mut self,
        costs: &[NamedCosts],
        cost_index: &InstanceIndex,
        pairs: &[NamedPair],
    ) -> Evaluated<Vec<NamedObjective>> {
        let program = self.matcher.origin.program;
        let mut pair_bounds = vec![0];
        for pair in &program.pairs {
            let count = Variable::tuple_size(&pair.signature.parameters).values as usize;
            pair_bounds.push(pair_bounds[pair_bounds.len() - 1] + count);
        }
        let pair_index = pairs.iter().map(|pair| pair.name.clone()).zip(0..).collect();
        let instances = Instances { costs, cost_index, pairs, pair_index, pair_bounds };
        let has_parity = program.objectives.iter().any(|it| it.condition.family == Family::Parity);
        let odd_colors = if has_parity { self.arena.odd_colors() } else { Vec::new() };
        let is_colorless = self.arena.colors().iter().all(|&color| color == 0);
        let assemble = |code: &ObjectiveCode| {
            let objective = match code.condition.family {
                Family::Parity => self.parity(code, &instances, odd_colors.clone())?,
                Family::Streett => self.streett(code, &instances)?,
            };
            self.warn_if_vacuous(code, &objective, is_colorless);
            self.matcher.machine.steps.begin_task();
            // Each kind of request takes some fifty bytes in each objective.
            self.matcher.machine.spend(64 * objective.objective.kind_count() as u64)?;
            Ok(objective)
        };
        program.objectives.iter().map(assemble).collect()
    }

    fn parity(
        &mut self,
        code: &ObjectiveCode,
        instances: &Instances,
        odd_colors: Vec<Color>,
    ) -> Evaluated<NamedObjective> {
        let demand = code.condition.demand;
        let table = |&position: &usize| instances.costs[position].costs.clone();
        let (requests, costs) = match &code.costs {
            ObjectiveCosts::ByColor(used) if odd_colors.len() as u64 > MAX_PAIRS => {
                let error =
                    Diagnostic::limit("E0915", format!("there are more than {MAX_PAIRS} pairs"));
                let label =
                    format!("this makes a pair of each of the {} odd colors", odd_colors.len());
                return Err(error.at(used.span, label).into());
            }
            ObjectiveCosts::ByColor(used) => {
                let of_color = |&color: &Color| {
                    self.matcher.machine.set(0, color.into());
                    self.cost_instance(used, instances.cost_index).map_err(|mut fault| {
                        fault.values.insert(0, format!("color = {color}"));
                        fault
                    })
                };
                let positions = odd_colors.iter().map(of_color).collect::<Evaluated<Vec<_>>>()?;
                let costs = positions.iter().map(table).collect();
                (Requests::ColorsWithOwnCosts { odd_colors, costs }, positions)
            }
            ObjectiveCosts::Shared(used) | ObjectiveCosts::OwnOr(used) => {
                let position = self.cost_instance(used, instances.cost_index)?;
                let positions = vec![position; odd_colors.len()];
                (Requests::Colors { odd_colors, costs: table(&position) }, positions)
            }
            ObjectiveCosts::Own => {
                let costs = if demand == Demand::Classical { Costs::FREE } else { Costs::STEPS };
                (Requests::Colors { odd_colors, costs }, Vec::new())
            }
        };
        let objective = Objective { demand, requests };
        Ok(NamedObjective { name: code.name.clone(), objective, pairs: Vec::new(), costs })
    }

    fn streett(
        &mut self,
        code: &ObjectiveCode,
        instances: &Instances,
    ) -> Evaluated<NamedObjective> {
        let pairs = self.covered_pairs(code, instances)?;
        let own = pairs.iter().map(|&pair| instances.pairs[pair].costs);
        let costs: Vec<usize> = match &code.costs {
            _ if !code.condition.demand.takes_costs() => Vec::new(),
            ObjectiveCosts::Own => own.flatten().collect(),
            ObjectiveCosts::OwnOr(used) => {
                let fallback = self.cost_instance(used, instances.cost_index)?;
                own.map(|own| own.unwrap_or(fallback)).collect()
            }
            ObjectiveCosts::Shared(used) | ObjectiveCosts::ByColor(used) => {
                vec![self.cost_instance(used, instances.cost_index)?; pairs.len()]
            }
        };
        let pair = |(kind, &position): (usize, &usize)| Pair {
            request: instances.pairs[position].request.clone(),
            response: instances.pairs[position].response.clone(),
            costs: costs.get(kind).map_or(Costs::FREE, |&it| instances.costs[it].costs.clone()),
        };
        let objective =
            Objective::streett(code.condition.demand, pairs.iter().enumerate().map(pair).collect());
        Ok(NamedObjective { name: code.name.clone(), objective, pairs, costs })
    }

    /// In the order of the list, each once.
    fn covered_pairs(
        &mut self,
        code: &ObjectiveCode,
        instances: &Instances,
    ) -> Evaluated<Vec<usize>> {
        let mut covered = Vec::new();
        let mut is_covered = vec![false; instances.pairs.len()];
        for used in &code.pairs {
            let positions = if used.arguments.is_empty() {
                instances.pair_bounds[used.declaration]..instances.pair_bounds[used.declaration + 1]
            } else {
                let signature = &self.matcher.origin.program.pairs[used.declaration].signature;
                let position = self.instance(used, signature, &instances.pair_index)?;
                position..position + 1
            };
            covered.extend(positions.filter(|&it| !std::mem::replace(&mut is_covered[it], true)));
        }
        Ok(covered)
    }

    fn warn_if_vacuous(
        &mut self,
        code: &ObjectiveCode,
        objective: &NamedObjective,
        is_colorless: bool,
    ) {
        let warning = match code.condition.family {
            Family::Parity if is_colorless => {
                Diagnostic::warning("W0109", "a parity objective on an arena with no colors")
            }
            Family::Streett if objective.pairs.is_empty() => {
                Diagnostic::warning("W0110", "a Streett objective with no pairs")
            }
            _ => return,
        };
        let consequence = "nothing is ever requested, so Player 0 wins everywhere";
        self.report.warn(match code.span {
            Some(span) => warning.at(span, consequence),
            None => warning.note(consequence),
        });
    }

    pub(super) fn expectations(&mut self) -> Evaluated<Vec<Expectation>> {
        let mut expectations = Vec::new();
        for code in &self.matcher.origin.program.expectations {
            let claim = match code.claim {
                ClaimCode::Bound { comparison, value } => Claim::Bound { comparison, value },
                ClaimCode::Wins { player, ref from } => Claim::Wins {
                    player,
                    from: from.as_ref().map(|it| self.claimed(it)).transpose()?,
                },
            };
            let (span, claim_span, objective) = (code.span, code.claim_span, code.objective);
            expectations.push(Expectation { span, claim_span, objective, claim });
        }
        Ok(expectations)
    }

    fn claimed(&mut self, selection: &Selection) -> Evaluated<VertexSet> {
        let set = self.select(selection, &[])?;
        if set.is_empty() {
            let error = Diagnostic::error("E0410", "this claim is about no vertex")
                .at(selection.span, "no vertex of the arena matches");
            return Err(error.note("it would hold whoever wins").into());
        }
        // The set takes a bit for each vertex.
        self.matcher.machine.spend(self.arena.vertex_count() as u64 / 4)?;
        Ok(set)
    }
}
