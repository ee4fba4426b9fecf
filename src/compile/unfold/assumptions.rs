//! Warns of assumptions that change nothing, and of those that excuse everything.

use rustc_hash::FxHashMap;

use super::excerpt::Excerpt;
use super::fair_play::has_fair_play;
use crate::budget::Budget;
use crate::compile::report::Report;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{Arena, Costs, Edge, Objective};
use crate::model::Model;

/// The place of an objective's assumptions, if it has any.
fn assumed(model: &Model, objective: usize) -> Option<Span> {
    model.source_map()?.clauses[objective].assumed
}

/// An excerpt cannot show these faults, so it brings the objectives that have them.
pub fn warn_of_idle_ones(
    model: &Model,
    excerpt: Option<&Excerpt>,
    objectives: &[usize],
    report: &mut Report,
) {
    let idle = |&objective: &usize| {
        assumed(model, objective).filter(|_| match excerpt {
            Some(excerpt) => excerpt.charge_every_step.contains(&objective),
            None => charges_every_step(&model.objectives[objective].objective, &model.arena),
        })
    };
    for span in objectives.iter().filter_map(idle) {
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

/// Returns the objectives that it has warned of.
pub fn warn_of_unmet_ones(
    model: &Model,
    excerpt: Option<&Excerpt>,
    objectives: impl Iterator<Item = usize>,
    budget: &Budget,
    report: &mut Report,
) -> Vec<usize> {
    let mut known = FxHashMap::default();
    let mut unmet = Vec::new();
    for objective in objectives {
        let Some(span) = assumed(model, objective) else { continue };
        let named = &model.objectives[objective];
        // A search that meets a limit finds nothing to warn of.
        let is_unmet = || match excerpt {
            Some(excerpt) => excerpt.never_fair.contains(&objective),
            None => has_fair_play(model.problem(named), budget) == Ok(false),
        };
        if *known.entry(&named.assumed).or_insert_with(is_unmet) {
            let under = model
                .restriction
                .as_ref()
                .map_or(String::new(), |it| format!(" under `{}`", it.name));
            let warning =
                Diagnostic::new(Code::NeverFair, format!("no play{under} meets these assumptions"))
                    .at(span, "every play from a start vertex fails one of them");
            report.warn(warning.note("so every missing answer is excused, and a win says little"));
            unmet.push(objective);
        }
    }
    unmet
}
