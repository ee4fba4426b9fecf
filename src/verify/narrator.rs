//! Tells of plays in the names of a game's author, and finds their parts in the source.

use super::cost_along;
use crate::diagnostic::Span;
use crate::ir::{Player, Problem, Vertex, Wait};
use crate::model::{Model, NamedObjective};
use crate::report::wording;

#[derive(Clone, Copy)]
pub struct Narrator<'a> {
    pub model: &'a Model,
    pub objective: &'a NamedObjective,
}

impl<'a> Narrator<'a> {
    pub fn problem(self) -> Problem<'a> {
        self.model.problem(self.objective)
    }

    pub fn player(self, player: Player) -> &'a str {
        &self.model.player_names[player.index()]
    }

    /// With the label that a PGSolver file gives it, if that says more than its number.
    pub fn name(self, vertex: Vertex) -> String {
        let name = wording::name(self.model, vertex);
        match self.model.names.label(vertex).filter(|label| !label.is_empty() && *label != name) {
            Some(label) => format!("{name} \"{}\"", wording::quote(label)),
            None => name,
        }
    }

    /// Like `served(1)` or `color 3`.
    pub fn kind(self, kind: usize) -> String {
        wording::kind_name(self.model, self.objective, kind)
    }

    /// The same for the middle of a sentence, where a name needs its quotes.
    pub fn request(self, kind: usize) -> String {
        match self.objective.pairs.is_empty() {
            true => self.kind(kind),
            false => format!("`{}`", self.kind(kind)),
        }
    }

    /// Like `3 grants` or `1 step`. The unit is the name of the cost function.
    pub fn amount(self, kind: usize, wait: Wait) -> String {
        wording::amount(self.model, self.objective, kind, wait)
    }

    pub fn cost(self, kind: usize, path: &[Vertex]) -> Wait {
        cost_along(self.problem(), kind, path)
    }

    /// Like `a -> b -> c`, on lines of its own if it is long, and less its middle if it is very long.
    pub fn route(self, path: &[Vertex]) -> String {
        const WIDTH: usize = 64;
        const SHOWN_AT_EACH_END: usize = 12;
        let names = |part: &[Vertex]| Vec::from_iter(part.iter().map(|&it| self.name(it)));
        let names = match path.len().saturating_sub(2 * SHOWN_AT_EACH_END) {
            0 | 1 => names(path),
            hidden => {
                let gap = vec![format!("({} more)", wording::number(hidden))];
                let (head, rest) = path.split_at(SHOWN_AT_EACH_END);
                [names(head), gap, names(&rest[hidden..])].concat()
            }
        };
        let mut lines: Vec<String> = Vec::new();
        for name in names {
            match lines.last_mut() {
                Some(line) if line.len() + name.len() < WIDTH => line.extend([" -> ", &name]),
                Some(_) => lines.push(format!("  -> {name}")),
                None => lines.push(name),
            }
        }
        match &lines[..] {
            [only] if only.len() <= WIDTH / 2 => format!(" {only}"),
            _ => format!("\n  {}", lines.join("\n")),
        }
    }

    pub fn objective_span(self) -> Option<Span> {
        let index = self.model.objectives.iter().position(|it| it.name == self.objective.name)?;
        self.model.source_map.as_ref()?.objectives[index]
    }

    pub fn vertex_span(self, vertex: Vertex) -> Option<Span> {
        let map = self.model.source_map.as_ref()?;
        Some(map.families[map.family_of[vertex.index()] as usize].name_span)
    }

    pub fn move_span(self, from: Vertex, to: Vertex) -> Option<Span> {
        self.model.source_map.as_ref()?.locator.move_span(from, to)
    }

    /// What makes `vertex` a request of this kind.
    pub fn request_span(self, kind: usize, vertex: Vertex) -> Option<Span> {
        self.pair_spans(kind).map(|(request, _)| request).or_else(|| self.vertex_span(vertex))
    }

    /// What makes `vertex` a response of this kind.
    pub fn response_span(self, kind: usize, vertex: Vertex) -> Option<Span> {
        self.pair_spans(kind).map(|(_, response)| response).or_else(|| self.vertex_span(vertex))
    }

    fn pair_spans(self, kind: usize) -> Option<(Span, Span)> {
        let pair = self.model.source_map.as_ref()?.pairs[*self.objective.pairs.get(kind)?];
        Some((pair.request, pair.response))
    }

    /// The rule that charges a request of this kind for the edge, if one does.
    pub fn cost_rule_span(self, kind: usize, from: Vertex, to: Vertex) -> Option<Span> {
        let edge = self.model.arena.edge_between(from, to)?;
        let costs = *self.objective.costs.get(kind)?;
        let locator = &self.model.source_map.as_ref()?.locator;
        let is_charged = self.objective.objective.costs(kind).charges(edge);
        is_charged.then(|| locator.cost_rule_span(costs, from, to, edge)).flatten()
    }
}
