//! Unfolds a checked program into a [`Model`].

mod candidates;
mod costs;
mod expansion;
mod instances;
mod matching;
mod moves;
mod objectives;
mod origin;
mod pairs;
mod vertices;

use std::sync::Arc;

use super::eval::{Evaluated, Machine};
use super::program::{FamilyId, Program};
use super::report::Report;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::ir::{Arena, Vertex, VertexSet};
use crate::model::{Model, SourceMap};
use crate::syntax::typed_name;
use costs::CostInstances;
use expansion::Expansion;
use matching::Matcher;
use origin::{Origin, Unfolded};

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
    let mut machine = Machine::new(program.heap.clone(), program.frame_size, budget);
    let Expansion { arena, vertices, start_count } =
        expansion::expand(&program, &mut machine, budget)?;
    let origin = Origin { program: &program, vertices: &vertices };
    origin.refuse_equal_names(budget)?;
    warn_of_unreached_families(origin, report);

    budget.begin_phase("costs and pairs");
    let matcher = Matcher::new(origin, machine);
    let mut context = Context { matcher, arena: &arena, start_count, budget, report };
    let CostInstances { costs, ranks, index } = context.cost_instances()?;
    let (pairs, pair_sources) = context.pair_instances(&index)?;
    let objectives = context.objectives(&costs, &index, &pairs)?;
    let expectations = context.expectations()?;

    let mut program = program;
    let families = std::mem::take(&mut program.arena.sources);

    let unfolded = Arc::new(Unfolded { program, vertices, cost_ranks: ranks });
    let program = &unfolded.program;
    let source_map = SourceMap {
        families,
        family_of: unfolded.vertices.family_of.clone(),
        pairs: pair_sources,
        objectives: program.objectives.iter().map(|objective| objective.span).collect(),
        expectations,
        locator: Box::new(Arc::clone(&unfolded)),
    };
    Ok(Model {
        starts: VertexSet::of(arena.vertex_count(), (0..start_count as u32).map(Vertex)),
        has_start_line: program.arena.start.is_some(),
        player_names: program.player_names.clone(),
        names: Box::new(unfolded),
        source_map: Some(source_map),
        arena,
        costs,
        pairs,
        objectives,
    })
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
            let warning = Diagnostic::warning("W0101", format!("`{name}` is never reached"));
            report.warn(warning.at(arena.sources[family.index()].name_span, label));
        }
    }
}
