//! Unfolds a checked program into a [`Model`]: of the whole game, or of that under a policy.

mod advice;
mod assumptions;
mod by_family;
mod candidates;
mod copies;
mod costs;
mod declared;
mod excerpt;
mod expansion;
mod expectations;
mod fair_play;
mod instances;
mod matcher;
mod matching;
mod monitors;
mod moves;
mod objectives;
mod origin;
mod pair_lists;
mod pairs;
mod policies;
mod stops;
mod successors;
mod targets;
mod unfolded;
mod unmatched;
mod vertices;

use std::sync::Arc;

use super::eval::{Evaluated, Evaluator};
use super::program::{FamilyId, Program};
use super::report::Report;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Arena, Edge, Vertex};
use crate::model::{FamilySource, Model, ModelBuilder, Source, SourceMap};
use crate::syntax::typed_name;
use advice::Found;
pub use advice::selection as ending_selection;
pub use excerpt::{Excerpt, PackedVertex, Pick, Shown};
use expansion::Expansion;
use instances::Needed;
use matcher::Matcher;
use origin::Origin;
pub use policies::TOLD_ONCE;
use unfolded::Unfolded;
use unmatched::Audit;
use vertices::Vertices;

/// What holds only under a policy is no fault of the file, so these are for the whole game.
const ABOUT_THE_WHOLE_GAME: [Code; 6] = [
    Code::NeverReached,
    Code::NeverRequested,
    Code::NeverAnswered,
    Code::IdleRule,
    Code::NoColors,
    Code::IdleAssumption,
];

/// A program, and how much of it is asked for.
#[derive(Clone)]
pub struct Unfolder {
    pub program: Arc<Program>,
    /// Positions among the program's objectives. Only these may be solved in a model.
    pub chosen: Vec<usize>,
    /// Whether even the costs and pairs that none of them uses are evaluated.
    pub evaluates_all: bool,
    /// The objectives whose assumptions are known to be met by no play of the whole game.
    pub never_fair: Vec<usize>,
}

/// What the passes over a finished arena share.
struct Context<'a> {
    matcher: Matcher<'a>,
    arena: &'a Arena,
    /// The start vertices are the first so many.
    start_count: usize,
    /// As in an [`Expansion`].
    placeholders: &'a [Edge],
    /// The policy that the arena is under.
    policy: Option<usize>,
    budget: &'a Budget,
    report: &'a mut Report,
}

impl Unfolder {
    /// With an `excerpt`, the arena has only the vertices and edges of that.
    pub fn unfold(
        &self,
        policy: Option<usize>,
        excerpt: Option<&Excerpt>,
        budget: &Budget,
        report: &mut Report,
    ) -> Evaluated<Model> {
        budget.begin_phase(match (excerpt, policy) {
            (Some(_), _) => "evaluating examples",
            (None, Some(_)) => "applying a policy",
            (None, None) => "unfolding",
        });
        let outcome = self.model(policy, excerpt, budget, report);
        if policy.is_some() {
            report.drop_warnings(|code| ABOUT_THE_WHOLE_GAME.contains(&code));
        }
        outcome.map_err(|fault| self.placed(fault, policy))
    }

    /// Warns of the patterns that are out of range, where the whole game is not unfolded to do so.
    pub fn audit_ranges(&self, budget: &Budget, report: &mut Report) {
        let program = &*self.program;
        let origin = Origin { program, vertices: &Vertices::new(&program.arena), copies: None };
        Audit::new(origin, None, budget, report).program(None);
    }

    fn model(
        &self,
        policy: Option<usize>,
        excerpt: Option<&Excerpt>,
        budget: &Budget,
        report: &mut Report,
    ) -> Evaluated<Model> {
        let program = &*self.program;
        let rules = policy.map(|policy| &program.policies[policy]);
        let mut evaluator = Evaluator::new(program.heap.clone(), program.frame_size, budget);
        let Expansion { arena, vertices, copies, start_count, deciding, choices, placeholders } =
            match excerpt {
                Some(excerpt) => excerpt.expand(program, rules, &mut evaluator, budget)?,
                None => expansion::expand(program, rules, &mut evaluator, budget)?,
            };
        let origin = Origin { program, vertices: &vertices, copies: copies.as_ref() };
        let has_start_line = program.arena.start.is_some();
        let starts = (has_start_line || origin.count() > start_count)
            .then(|| (0..start_count as u32).map(Vertex).collect());
        let mut builder = ModelBuilder::new(arena, starts)?;
        origin.refuse_equal_names(budget)?;
        warn_of_unreached_families(origin, report);
        if let Some(rules) = rules {
            policies::warn_of_idle_rules(rules, &deciding, report);
        }

        if excerpt.is_none() {
            budget.begin_phase("costs and pairs");
        }
        let matcher = Matcher::new(origin, evaluator);
        let arena = builder.arena();
        let placeholders = &placeholders;
        let mut context =
            Context { matcher, arena, start_count, placeholders, policy, budget, report };
        let mut costs = context.cost_instances()?;
        let (mut pairs, pair_sources) = context.pair_instances(&costs.index)?;
        let (objectives, clauses) = context.objectives(&costs.index, &pairs)?;
        let mut needed = Needed {
            costs: vec![self.evaluates_all; costs.costs.len()],
            pairs: vec![self.evaluates_all; pairs.len()],
        };
        self.chosen.iter().for_each(|&chosen| needed.add(&objectives[chosen]));
        context.evaluate_costs(&mut costs, &needed.costs)?;
        let whole_pairs = context.evaluate_pairs(&mut pairs, &needed.pairs)?;
        let expectations = context.expectations(&objectives, &pairs)?;
        let mut audit = Audit::new(origin, policy, budget, report);
        match policy {
            None => audit.program(Some(&whole_pairs)),
            Some(_) => audit.claims_under_policy(),
        }
        let found = Found { origin, arena, start_count, budget };
        if excerpt.is_none()
            && let Some(warning) = advice::on_waste(found, &objectives, &self.chosen)
        {
            report.warn(warning);
        }

        costs.costs.into_iter().try_for_each(|it| builder.add_costs(it))?;
        pairs.into_iter().try_for_each(|it| builder.add_pair(it))?;
        for (objective, code) in objectives.into_iter().zip(&program.objectives) {
            builder
                .add_objective(objective)
                .map_err(|error| error.at(code.span, "in this objective"))?;
        }
        expectations.into_iter().try_for_each(|it| builder.add_expectation(it))?;
        builder.name_players(program.player_names.clone());
        if let Some(policy) = policy {
            builder.mark_as_restricted(policies::restriction(program, policy, deciding, choices));
        }

        let family = |source: &FamilySource| FamilySource {
            has_parameters: source.has_parameters || copies.is_some(),
            ..*source
        };
        let families = program.arena.sources.iter().map(family).collect();
        let objectives = program.objectives.iter().map(|objective| objective.span).collect();
        let program = Arc::clone(&self.program);
        let moves = excerpt.map(Excerpt::moves);
        let unfolded =
            Arc::new(Unfolded { program, vertices, copies, cost_ranks: costs.ranks, moves });
        let locator = Box::new(Arc::clone(&unfolded));
        let source_map = SourceMap {
            families,
            has_start_line,
            pairs: pair_sources,
            objectives,
            clauses,
            locator,
        };
        let mut model = builder.finish(Box::new(unfolded), Source::Game(source_map));
        model.census = excerpt.map(|excerpt| excerpt.census.clone());
        Ok(self.reviewed(model, excerpt, budget, report))
    }

    /// The objectives whose costs and pairs are evaluated.
    pub fn evaluated(&self) -> Vec<usize> {
        match self.evaluates_all {
            true => Vec::from_iter(0..self.program.objectives.len()),
            false => self.chosen.clone(),
        }
    }

    /// Gives the warnings that take a finished model, and the whole game its policies.
    fn reviewed(
        &self,
        mut model: Model,
        excerpt: Option<&Excerpt>,
        budget: &Budget,
        report: &mut Report,
    ) -> Model {
        let evaluated = self.evaluated();
        assumptions::warn_of_idle_ones(&model, excerpt, &evaluated, report);
        let open = evaluated.into_iter().filter(|objective| !self.never_fair.contains(objective));
        let never_fair = assumptions::warn_of_unmet_ones(&model, excerpt, open, budget, report);
        policies::warn_of_open_choices(&model, &self.program, report);
        if model.restriction.is_none() {
            model.policies = Unfolder { never_fair, ..self.clone() }.policies();
        }
        model
    }
}

fn warn_of_unreached_families(Origin { program, vertices, .. }: Origin, report: &mut Report) {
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
