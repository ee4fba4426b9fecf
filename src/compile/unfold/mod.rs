//! Unfolds a checked program into a [`Model`].

mod assumptions;
mod candidates;
mod costs;
mod expansion;
mod expectations;
mod instances;
mod matching;
mod moves;
mod objectives;
mod origin;
mod pair_lists;
mod pairs;
mod policies;
mod policy_arena;
mod successors;
mod unfolded;
mod unmatched;
mod vertices;

use std::sync::Arc;

use super::eval::{Evaluated, Evaluator};
use super::program::{FamilyId, Program};
use super::report::Report;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Arena, Vertex};
use crate::model::{Expectation, Model, ModelBuilder, Policy, Source, SourceMap};
use crate::syntax::typed_name;
use costs::CostInstances;
use expansion::Expansion;
use matching::Matcher;
use origin::Origin;
use unfolded::Unfolded;
use unmatched::Audit;

/// What the passes over a finished arena share.
struct Context<'a> {
    matcher: Matcher<'a>,
    arena: &'a Arena,
    /// The start vertices are the first so many.
    start_count: usize,
    budget: &'a Budget,
    report: &'a mut Report,
}

pub fn unfold(program: Program, budget: &Budget, report: &mut Report) -> Evaluated<Model> {
    budget.begin_phase("unfolding");
    let mut evaluator = Evaluator::new(program.heap.clone(), program.frame_size, budget);
    let Expansion { arena, vertices, start_count } =
        expansion::expand(&program, &mut evaluator, budget)?;
    let starts =
        program.arena.start.as_ref().map(|_| (0..start_count as u32).map(Vertex).collect());
    let mut builder = ModelBuilder::new(arena, starts)?;
    let origin = Origin { program: &program, vertices: &vertices };
    origin.refuse_equal_names(budget)?;
    warn_of_unreached_families(origin, report);

    budget.begin_phase("costs and pairs");
    let matcher = Matcher::new(origin, evaluator);
    let mut context = Context { matcher, arena: builder.arena(), start_count, budget, report };
    let CostInstances { costs, ranks, index } = context.cost_instances()?;
    let (pairs, pair_sources) = context.pair_instances(&index)?;
    let (objectives, clauses) = context.objectives(&index, &pairs)?;
    let expectations = context.expectations(&objectives, &pairs)?;
    let mut matcher = context.matcher;
    matcher.evaluator = Evaluator::new(program.heap.clone(), program.frame_size, budget);
    Audit { matcher, report: context.report }.program();

    costs.into_iter().try_for_each(|it| builder.add_costs(it))?;
    pairs.into_iter().try_for_each(|it| builder.add_pair(it))?;
    for (objective, code) in objectives.into_iter().zip(&program.objectives) {
        builder
            .add_objective(objective)
            .map_err(|error| error.at(code.span, "in this objective"))?;
    }

    builder.name_players(program.player_names.clone());

    let mut program = program;
    let families = std::mem::take(&mut program.arena.sources);
    let objectives = program.objectives.iter().map(|objective| objective.span).collect();
    let unfolded = Arc::new(Unfolded { program, vertices, cost_ranks: ranks });
    add_claims_and_policies(&mut builder, expectations, &unfolded)?;
    let locator = Box::new(Arc::clone(&unfolded));
    let source_map = SourceMap { families, pairs: pair_sources, objectives, clauses, locator };
    let model = builder.finish(Box::new(unfolded), Source::Game(source_map));
    assumptions::warn_of_idle_ones(&model, report);
    assumptions::warn_of_unmet_ones(&model, None, budget, report);
    Ok(model)
}

fn add_claims_and_policies(
    builder: &mut ModelBuilder,
    expectations: Vec<Expectation>,
    unfolded: &Arc<Unfolded>,
) -> Result<(), Diagnostic> {
    let mut policies = Vec::from_iter(unfolded.program.policies.iter().map(|policy| Policy {
        name: policy.name.clone(),
        header: policy.header,
        rules: policy.rules.iter().map(|rule| rule.span).collect(),
        expectations: Vec::new(),
        code: Box::new(Arc::clone(unfolded)),
    }));
    for expectation in expectations {
        match expectation.policy {
            Some(policy) => policies[policy].expectations.push(expectation),
            None => builder.add_expectation(expectation)?,
        }
    }
    policies.into_iter().try_for_each(|it| builder.add_policy(it))
}

fn warn_of_unreached_families(Origin { program, vertices }: Origin, report: &mut Report) {
    let arena = &program.arena;
    for family in (0..arena.families.len() as u32).map(FamilyId) {
        if vertices.members(arena, family).is_empty() {
            let name = typed_name(program.symbols.text(arena.families[family.index()].name));
            let label = match arena.start {
                Some(_) => "no play from a start vertex gets here",
                None => "its parameters have no values",
            };
            let warning = Diagnostic::new(Code::NeverReached, format!("`{name}` is never reached"));
            report.warn(warning.at(arena.sources[family.index()].name_span, label));
        }
    }
}
