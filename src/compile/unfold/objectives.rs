//! Assembles objectives from the instances of costs and pairs.

use super::Context;
use super::instances::InstanceIndex;
use super::pair_lists::{Member, PairFinder};
use crate::compile::eval::Evaluated;
use crate::compile::program::{GoalCode, ObjectiveCode, ObjectiveCosts, Selection};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Color, Demand, VertexSet};
use crate::model::{DeclaredGoal, DeclaredObjective, MAX_PAIRS, NamedPair, ObjectiveSource};

struct Instances<'a> {
    cost_index: &'a InstanceIndex,
    pairs: &'a [NamedPair],
    finder: PairFinder<'a>,
    /// Empty unless an objective is about colors.
    odd_colors: Vec<Color>,
    is_colorless: bool,
}

impl Context<'_> {
    pub(super) fn objectives(
        &mut self,
        cost_index: &InstanceIndex,
        pairs: &[NamedPair],
    ) -> Evaluated<(Vec<DeclaredObjective>, Vec<ObjectiveSource>)> {
        let program = self.matcher.origin.program;
        let finder = PairFinder::new(program, pairs);
        let has_parity = program
            .objectives
            .iter()
            .any(|objective| matches!(objective.goal, GoalCode::Parity { .. }));
        let odd_colors = if has_parity { self.arena.odd_colors() } else { Vec::new() };
        let is_colorless = self.arena.colors().iter().all(|&color| color == 0);
        let instances = Instances { cost_index, pairs, finder, odd_colors, is_colorless };
        program.objectives.iter().map(|code| self.objective(code, &instances)).collect()
    }

    fn objective(
        &mut self,
        code: &ObjectiveCode,
        instances: &Instances,
    ) -> Evaluated<(DeclaredObjective, ObjectiveSource)> {
        let assumed = instances.finder.members(&mut self.matcher.evaluator, &code.assumed)?;
        let assumed = Vec::from_iter(assumed.iter().map(|member| member.pair));
        let mut source = code.source.clone();
        source.assumed = source.assumed.filter(|_| !assumed.is_empty());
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
                let covered = match listed {
                    Some(listed) => {
                        instances.finder.members(&mut self.matcher.evaluator, listed)?
                    }
                    None => (0..instances.pairs.len())
                        .filter(|pair| !assumed.contains(pair))
                        .map(|pair| Member { pair, deadline: None })
                        .collect(),
                };
                let pairs = Vec::from_iter(covered.iter().map(|member| member.pair));
                let deadlines;
                (deadlines, source.deadlines) =
                    covered.iter().map(|member| member.deadline.unzip()).unzip();
                let costs = match demand.takes_costs() {
                    true => self.costs_of_pairs(code, costs, &pairs, instances)?,
                    false => Vec::new(),
                };
                let kind_count = pairs.len();
                (DeclaredGoal::Streett { demand: *demand, pairs, costs, deadlines }, kind_count)
            }
        };
        self.warn_if_vacuous(code, kind_count, instances.is_colorless);
        let avoided = code.avoided.as_ref().map(|it| self.kept(it)).transpose()?;
        self.matcher.evaluator.steps.begin_task();
        // Each kind of request takes some fifty bytes in each objective.
        self.matcher.evaluator.spend(64 * (kind_count + assumed.len()) as u64)?;
        Ok((DeclaredObjective { name: code.name.clone(), goal, assumed, avoided }, source))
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

    /// A set that the model keeps, at a bit for each vertex.
    pub(super) fn kept(&mut self, selection: &Selection) -> Evaluated<VertexSet> {
        let set = self.select(selection, &[])?;
        self.matcher.evaluator.spend(self.arena.vertex_count() as u64 / 4)?;
        Ok(set)
    }
}
