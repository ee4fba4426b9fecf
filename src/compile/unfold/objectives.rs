//! Assembles objectives from the instances of costs and pairs, and evaluates expectations.

use super::Context;
use super::instances::InstanceIndex;
use crate::compile::eval::Evaluated;
use crate::compile::program::{
    ClaimCode, ExpectationCode, GoalCode, ObjectiveCode, ObjectiveCosts, Selection, Use,
};
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Color, Demand, VertexSet};
use crate::model::{Claim, DeclaredGoal, DeclaredObjective, Expectation, MAX_PAIRS, NamedPair};

struct Instances<'a> {
    cost_index: &'a InstanceIndex,
    pairs: &'a [NamedPair],
    pair_index: InstanceIndex,
    /// The instances of declaration `d` are `pair_bounds[d]..pair_bounds[d + 1]`.
    pair_bounds: Vec<usize>,
    /// Empty unless an objective is about colors.
    odd_colors: Vec<Color>,
    is_colorless: bool,
}

impl Context<'_> {
    pub(super) fn objectives(
        &mut self,
        cost_index: &InstanceIndex,
        pairs: &[NamedPair],
    ) -> Evaluated<Vec<DeclaredObjective>> {
        let program = self.matcher.origin.program;
        let mut pair_bounds = vec![0];
        for pair in &program.pairs {
            let count = Variable::tuple_size(&pair.signature.parameters).values as usize;
            pair_bounds.push(pair_bounds[pair_bounds.len() - 1] + count);
        }
        let pair_index = pairs.iter().map(|pair| pair.name.clone()).zip(0..).collect();
        let has_parity = program
            .objectives
            .iter()
            .any(|objective| matches!(objective.goal, GoalCode::Parity { .. }));
        let odd_colors = if has_parity { self.arena.odd_colors() } else { Vec::new() };
        let is_colorless = self.arena.colors().iter().all(|&color| color == 0);
        let instances =
            Instances { cost_index, pairs, pair_index, pair_bounds, odd_colors, is_colorless };
        program.objectives.iter().map(|code| self.objective(code, &instances)).collect()
    }

    fn objective(
        &mut self,
        code: &ObjectiveCode,
        instances: &Instances,
    ) -> Evaluated<DeclaredObjective> {
        let assumed = self.listed_pairs(&code.assumed, instances)?;
        let (goal, kind_count) = match &code.goal {
            GoalCode::Safety => (DeclaredGoal::Safety, 0),
            GoalCode::Reach { targets, costs } => {
                let costs =
                    costs.as_ref().map(|used| self.cost_instance(used, instances.cost_index));
                (DeclaredGoal::Reach { costs: costs.transpose()?, targets: self.kept(targets)? }, 1)
            }
            GoalCode::Parity { demand, costs } => {
                (self.parity(*demand, costs, instances)?, instances.odd_colors.len())
            }
            GoalCode::Streett { demand, listed, costs } => {
                let pairs = match listed {
                    Some(listed) => self.listed_pairs(listed, instances)?,
                    None => (0..instances.pairs.len()).filter(|it| !assumed.contains(it)).collect(),
                };
                let costs = match demand.takes_costs() {
                    true => self.costs_of_pairs(code, costs, &pairs, instances)?,
                    false => Vec::new(),
                };
                let kind_count = pairs.len();
                (DeclaredGoal::Streett { demand: *demand, pairs, costs }, kind_count)
            }
        };
        self.warn_if_vacuous(code, kind_count, instances.is_colorless);
        let avoided = code.avoided.as_ref().map(|it| self.kept(it)).transpose()?;
        self.matcher.evaluator.steps.begin_task();
        // Each kind of request takes some fifty bytes in each objective.
        self.matcher.evaluator.spend(64 * (kind_count + assumed.len()) as u64)?;
        Ok(DeclaredObjective { name: code.name.clone(), goal, assumed, avoided })
    }

    fn parity(
        &mut self,
        demand: Demand,
        costs: &ObjectiveCosts,
        instances: &Instances,
    ) -> Evaluated<DeclaredGoal> {
        let odd_colors = &instances.odd_colors;
        Ok(match costs {
            ObjectiveCosts::ByColor(used) if odd_colors.len() as u64 > MAX_PAIRS => {
                let error = Diagnostic::new(
                    Code::TooManyPairs,
                    format!("there are more than {MAX_PAIRS} pairs"),
                );
                let label =
                    format!("this makes a pair of each of the {} odd colors", odd_colors.len());
                return Err(error.at(used.span, label).into());
            }
            ObjectiveCosts::ByColor(used) => {
                let of_color = |&color: &Color| {
                    self.matcher.evaluator.set(0, color.into());
                    self.cost_instance(used, instances.cost_index).map_err(|mut fault| {
                        fault.values.insert(0, format!("color = {color}"));
                        fault
                    })
                };
                let costs = odd_colors.iter().map(of_color).collect::<Evaluated<_>>()?;
                DeclaredGoal::ParityWithOwnCosts { demand, costs }
            }
            ObjectiveCosts::Shared(used) | ObjectiveCosts::OwnOr(used) => DeclaredGoal::Parity {
                demand,
                costs: Some(self.cost_instance(used, instances.cost_index)?),
            },
            ObjectiveCosts::Own => DeclaredGoal::Parity { demand, costs: None },
        })
    }

    fn costs_of_pairs(
        &mut self,
        code: &ObjectiveCode,
        costs: &ObjectiveCosts,
        pairs: &[usize],
        instances: &Instances,
    ) -> Evaluated<Vec<usize>> {
        let fallback = match costs {
            ObjectiveCosts::Own => None,
            ObjectiveCosts::OwnOr(used) => Some(self.cost_instance(used, instances.cost_index)?),
            ObjectiveCosts::Shared(used) | ObjectiveCosts::ByColor(used) => {
                return Ok(vec![self.cost_instance(used, instances.cost_index)?; pairs.len()]);
            }
        };
        let own = |pair: &NamedPair| {
            pair.costs.or(fallback).ok_or_else(|| {
                Diagnostic::new(
                    Code::NoCostFunction,
                    format!("the pair `{}` has no cost", pair.name),
                )
                .at(code.span, "this needs one for every pair that it does not assume")
                .help("list the pairs that it covers after `of`")
                .into()
            })
        };
        pairs.iter().map(|&it| &instances.pairs[it]).map(own).collect()
    }

    /// In the order of the list, each once.
    fn listed_pairs(&mut self, listed: &[Use], instances: &Instances) -> Evaluated<Vec<usize>> {
        let mut covered = Vec::new();
        let mut is_covered = vec![false; instances.pairs.len()];
        for used in listed {
            let positions = if used.arguments.is_empty() {
                instances.pair_bounds[used.declaration]..instances.pair_bounds[used.declaration + 1]
            } else {
                let signature = &self.matcher.origin.program.pairs[used.declaration].signature;
                let position = self.instance(used, signature, &instances.pair_index)?;
                position..position + 1
            };
            covered.extend(
                positions.filter(|&position| !std::mem::replace(&mut is_covered[position], true)),
            );
        }
        Ok(covered)
    }

    fn warn_if_vacuous(&mut self, code: &ObjectiveCode, kind_count: usize, is_colorless: bool) {
        let warning = match code.goal {
            GoalCode::Parity { .. } if is_colorless => {
                Diagnostic::new(Code::NoColors, "a parity objective on an arena with no colors")
            }
            GoalCode::Streett { .. } if kind_count == 0 => {
                Diagnostic::new(Code::NoPairs, "a Streett objective with no pairs")
            }
            _ => return,
        };
        let consequence = match code.avoided {
            Some(_) => "nothing is ever requested, so only `avoid` counts",
            None => "nothing is ever requested, so Player 0 wins everywhere",
        };
        self.report.warn(match code.span {
            Some(span) => warning.at(span, consequence),
            None => warning.note(consequence),
        });
    }

    pub(super) fn expectations(&mut self) -> Evaluated<Vec<Expectation>> {
        let mut expectations = Vec::new();
        for code in &self.matcher.origin.program.expectations {
            let claim = match code.claim {
                ClaimCode::Bound { comparison, value } => {
                    Claim::Bound { comparison, value, of: None }
                }
                ClaimCode::Wins { player, ref from } => Claim::Wins {
                    player,
                    from: from.as_ref().map(|it| self.claimed(it)).transpose()?,
                },
            };
            let &ExpectationCode { span, claim_span, objective, policy, .. } = code;
            expectations.push(Expectation { span, claim_span, objective, policy, claim });
        }
        Ok(expectations)
    }

    fn claimed(&mut self, selection: &Selection) -> Evaluated<VertexSet> {
        let set = self.kept(selection)?;
        if set.is_empty() {
            let error = Diagnostic::new(Code::EmptyClaim, "this claim is about no vertex")
                .at(selection.span, "no vertex of the arena matches");
            return Err(error.note("it would hold whoever wins").into());
        }
        Ok(set)
    }

    /// A set that the model keeps, at a bit for each vertex.
    fn kept(&mut self, selection: &Selection) -> Evaluated<VertexSet> {
        let set = self.select(selection, &[])?;
        self.matcher.evaluator.spend(self.arena.vertex_count() as u64 / 4)?;
        Ok(set)
    }
}
