//! A parity objective as a PGSolver game, and a bounded one as the paper's product (Section 3.1).

use std::io::{self, Write};

use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::pgsolver::Numbering;
use crate::ir::{Arena, Color, Demand, Objective, Requests, Vertex};
use crate::model::{Model, NamedObjective};
use crate::report::wording;
use crate::solve::reference::{Expansion, Subdivided, parity_product};
use crate::text::{number, printable};

pub struct PgFile<'a> {
    model: &'a Model,
    numbering: Numbering,
    /// Its first vertices are the model's, and the others keep their index as their id.
    product: Option<Expansion<Option<Color>>>,
}

impl<'a> PgFile<'a> {
    pub fn new(
        model: &'a Model,
        objective: &NamedObjective,
        budget: &Budget,
    ) -> Result<PgFile<'a>, Diagnostic> {
        let refuse = |reason| Err(refusal(objective, reason));
        let Objective { assumptions, avoided, .. } = &objective.objective;
        let product = match (objective.objective.demand(), objective.objective.requests()) {
            _ if objective.objective.has_deadlines() => {
                return refuse("it has no place for pairs or their deadlines");
            }
            (_, Some(Requests::Pairs(_))) => return refuse("it has no place for pairs"),
            _ if !assumptions.is_empty() => return refuse("it has no place for assumptions"),
            _ if avoided.is_some() => return refuse("it has no place for vertices to avoid"),
            (_, None) => return refuse("it has no place for a goal to reach"),
            (Demand::Classical, _) => None,
            (Demand::Strict | Demand::StrictCost, _) => {
                return refuse("it forgives a request that is raised only once");
            }
            (Demand::Finitary | Demand::Cost, _) => {
                return refuse(
                    "the paper solves this condition by a series of parity games, not one",
                );
            }
            (_, Some(Requests::ColorsWithOwnCosts { .. })) => {
                return refuse("a cost for each color makes this a Streett game");
            }
            (_, Some(Requests::Colors { costs, .. })) => {
                Some(parity_product(&model.arena, costs, budget)?)
            }
        };
        Ok(PgFile { model, numbering: Numbering::dense(model), product })
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let Model { arena, starts, .. } = self.model;
        let mut warnings = Vec::new();
        if self.start().is_none() && starts.len() < arena.vertex_count() {
            let count = number(starts.len());
            let warning = Diagnostic::new(
                Code::LossyConversion,
                format!("the {count} start vertices are not marked"),
            );
            warnings.push(warning.note("a PGSolver file can name only one"));
        }
        let mut changed = |is_unfit: fn(&str) -> bool, change: &str, reason: &str| {
            if let Some(vertex) = arena.vertices().find(|&vertex| is_unfit(&self.label(vertex))) {
                let message =
                    format!("the label of {} {change}", wording::name(self.model, vertex));
                warnings.push(Diagnostic::new(Code::LossyConversion, message).note(reason));
            }
        };
        changed(
            |label| label.contains('"'),
            "has `'` for `\"`",
            "no label of a PGSolver file can hold `\"`",
        );
        changed(
            |label| label.ends_with('\\'),
            "gains a space after its last `\\`",
            "mCRL2 would take `\\\"` for a quote inside the label",
        );
        warnings
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let arena = self.arena();
        writeln!(out, "parity {};", arena.vertex_count() - 1)?;
        if let Some(start) = self.start() {
            writeln!(out, "start {};", self.id(start))?;
        }
        let added = arena.vertices().skip(self.model.arena.vertex_count());
        let mut record = String::new();
        let mut digits = itoa::Buffer::new();
        for vertex in self.numbering.vertices().iter().copied().chain(added) {
            record.clear();
            record.extend([digits.format(self.id(vertex)), " "]);
            record.push_str(digits.format(arena.color(vertex)));
            record.push_str([" 0", " 1"][arena.owner(vertex).index()]);
            for (nth, &successor) in arena.successors(vertex).iter().enumerate() {
                record
                    .extend([if nth == 0 { " " } else { "," }, digits.format(self.id(successor))]);
            }
            let label = self.label(vertex);
            if label != digits.format(self.id(vertex)) {
                let end = if label.ends_with('\\') { " \"" } else { "\"" };
                record.extend([" \"", &printable(&label).replace('"', "'"), end]);
            }
            record.push_str(";\n");
            out.write_all(record.as_bytes())?;
        }
        Ok(())
    }

    fn arena(&self) -> &Arena {
        self.product.as_ref().map_or(&self.model.arena, |product| &product.arena)
    }

    fn start(&self) -> Option<Vertex> {
        let Model { starts, has_chosen_starts, .. } = self.model;
        starts.iter().next().filter(|_| *has_chosen_starts && starts.len() == 1)
    }

    fn is_original(&self, vertex: Vertex) -> bool {
        vertex.index() < self.model.arena.vertex_count()
    }

    fn id(&self, vertex: Vertex) -> u64 {
        if self.is_original(vertex) { self.numbering.id(vertex) } else { vertex.0.into() }
    }

    fn label(&self, vertex: Vertex) -> String {
        let names = &self.model.vertices;
        let Some(product) = self.product.as_ref().filter(|_| !self.is_original(vertex)) else {
            let name = names.plain(vertex);
            return match names.label(vertex) {
                None => name,
                Some(label) if name == self.id(vertex).to_string() => label.to_owned(),
                Some(label) => format!("{name}: {label}"),
            };
        };
        let (place, open) = product.states[vertex.index()];
        let place = match place {
            Subdivided::Vertex(vertex) => names.plain(vertex),
            Subdivided::Increment { from, edge } => {
                format!("{} -> {}", names.plain(from), names.plain(self.model.arena.target(edge)))
            }
        };
        match open {
            Some(color) => format!("{place} | {color} open"),
            None => format!("{place} | none open"),
        }
    }
}

fn refusal(objective: &NamedObjective, reason: &str) -> Diagnostic {
    let name = &objective.name;
    let condition = objective.objective.goal_name();
    Diagnostic::new(
        Code::InexpressibleObjective,
        format!("a PGSolver file cannot express `{name}`, which is `{condition}`"),
    )
    .note(reason)
    .help("it can express `parity`, and bounded parity conditions with one cost function")
}
