//! Warns of assumptions that change nothing, and of those that excuse everything.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::compile::report::Report;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Arena, Costs, Edge, Objective};
use crate::model::{Model, NamedObjective};
use crate::plays;

/// Each objective that has assumptions, with their place.
fn assuming(model: &Model) -> impl Iterator<Item = (&NamedObjective, Span)> {
    let clauses = model.source_map().into_iter().flat_map(|map| &map.clauses);
    model
        .objectives
        .iter()
        .zip(clauses)
        .filter_map(|(named, source)| Some((named, source.assumed?)))
}

pub fn warn_of_idle_ones(model: &Model, report: &mut Report) {
    for (_, span) in
        assuming(model).filter(|(named, _)| charges_every_step(&named.objective, &model.arena))
    {
        let warning = Diagnostic::new(
            Code::IdleAssumption,
            "these assumptions cannot change the objective",
        )
        .at(span, "an assumption excuses a missing answer, but never a long wait")
        .note("the objective counts every step, so a request that is never answered waits too long")
        .help(
            "use a cost function in which the environment's delays are free, or ask for no bound",
        );
        report.warn(warning);
    }
}

fn charges_every_step(objective: &Objective, arena: &Arena) -> bool {
    let charges_all = |costs: &Costs| {
        costs.charges_every_edge()
            || (0..arena.edge_count() as u32).all(|it| costs.charges(Edge(it)))
    };
    let kinds =
        if objective.colors_with_shared_costs().is_some() { 1 } else { objective.kind_count() };
    kinds > 0 && (0..kinds).all(|kind| charges_all(objective.costs(kind)))
}

/// Under a policy, only of those that a play of the `base` model meets.
pub fn warn_of_unmet_ones(
    model: &Model,
    base: Option<&Model>,
    budget: &Budget,
    report: &mut Report,
) {
    // A search that meets a limit finds nothing to warn of.
    let is_unmet = |model: &Model, position: usize| {
        plays::has_fair_play(model.problem(&model.objectives[position]), budget) == Ok(false)
    };
    let Some(map) = model.source_map() else { return };
    let mut known = FxHashMap::default();
    for (position, source) in
        map.clauses.iter().enumerate().filter(|(_, source)| source.assumed.is_some())
    {
        let is_news =
            || is_unmet(model, position) && !base.is_some_and(|it| is_unmet(it, position));
        if *known.entry(&model.objectives[position].assumed).or_insert_with(is_news) {
            let under = model
                .restriction
                .as_ref()
                .map_or(String::new(), |it| format!(" under `{}`", it.name));
            let warning =
                Diagnostic::new(Code::NeverFair, format!("no play{under} meets these assumptions"))
                    .at(source.assumed, "every play from a start vertex fails one of them");
            report.warn(warning.note("so every missing answer is excused, and a win says little"));
        }
    }
}
