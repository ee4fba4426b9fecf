//! What a model keeps of its program, to tell of vertices and to find edges in the source.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::copies::Copies;
use super::matcher::Matcher;
use super::moves::{bind_arguments, each_target};
use super::origin::Origin;
use super::stops::Stops;
use super::vertices::Vertices;
use crate::budget::Budget;
use crate::compile::described;
use crate::compile::eval::Evaluator;
use crate::compile::program::{Body, FamilyId, Program, Rule};
use crate::compile::term::Variable;
use crate::diagnostic::Span;
use crate::ir::Vertex;
use crate::model::{self, Locator, VertexTable};

pub struct Unfolded {
    pub program: Arc<Program>,
    pub vertices: Vertices,
    pub copies: Option<Copies>,
    /// By declared cost function of the model, its declaration and the rank of its arguments.
    pub cost_ranks: Vec<(usize, u64)>,
    /// Those of an excerpt's edges, whose lines may have too many rounds to search.
    pub moves: Option<FxHashMap<(Vertex, Vertex), usize>>,
}

impl Unfolded {
    pub fn origin(&self) -> Origin<'_> {
        Origin { program: &self.program, vertices: &self.vertices, copies: self.copies.as_ref() }
    }

    /// Whatever this is given has been evaluated once before, so it needs no limit.
    fn repeater(&self) -> Matcher<'_> {
        let Program { heap, frame_size, .. } = &*self.program;
        let evaluator = Evaluator::new(heap.clone(), *frame_size, &Budget::new(u64::MAX, None));
        Matcher::new(self.origin(), evaluator)
    }

    /// The `stop` line that holds the vertex, if one does.
    fn stop_span(&self, vertex: Vertex) -> Option<Span> {
        let Program { arena, stops, .. } = &*self.program;
        let holds = |line| {
            let stops = Stops::new(arena, std::slice::from_ref(line));
            matches!(
                stops.contains(&mut self.repeater().evaluator, self.origin().packed(vertex)),
                Ok(true)
            )
        };
        stops.iter().find(|&line| holds(line)).map(|line| line.span)
    }
}

fn fields(variables: &[Variable]) -> Vec<model::Field> {
    variables.iter().map(|variable| described::field(&variable.name, &variable.of_type)).collect()
}

impl VertexTable for Arc<Unfolded> {
    fn write_plain(&self, vertex: Vertex, out: &mut String) {
        self.origin().write_plain(vertex, out);
    }

    fn write_typed(&self, vertex: Vertex, out: &mut String) {
        self.origin().write_typed(self.origin().packed(vertex), out, usize::MAX);
    }

    fn shown(&self, vertex: Vertex) -> String {
        self.origin().shown(vertex)
    }

    fn family_of(&self, vertex: Vertex) -> usize {
        self.origin().family(vertex).index()
    }

    fn family(&self, index: usize) -> model::Family {
        let family = FamilyId(index as u32);
        model::Family {
            name: self.origin().family_name(family).to_owned(),
            parameters: fields(self.program.arena.parameters(family)),
        }
    }

    fn values(&self, vertex: Vertex) -> Vec<model::Value> {
        let packed = self.origin().packed(vertex);
        described::unpacked(self.program.arena.parameters(packed.family), packed.arguments)
    }

    fn memory_fields(&self) -> Vec<model::Field> {
        fields(self.origin().memory_variables())
    }

    fn memory(&self, vertex: Vertex) -> Vec<model::Value> {
        described::unpacked(self.origin().memory_variables(), self.origin().packed(vertex).memory)
    }

    fn has_memory(&self) -> bool {
        self.copies.is_some()
    }

    fn original(&self, vertex: Vertex) -> usize {
        self.origin().original(vertex).index()
    }
}

impl Locator for Arc<Unfolded> {
    fn move_span(&self, from: Vertex, to: Vertex) -> Option<Span> {
        if let Some(line) = (from == to).then(|| self.stop_span(from)).flatten() {
            return Some(line);
        }
        let edge = (from, to);
        let [from, to] = [from, to].map(|vertex| self.origin().original(vertex));
        let code = &self.program.arena;
        let target = self.vertices.family(to);
        let template = match &code.families[self.vertices.family(from).index()].body {
            Body::Template(template) => &code.templates[*template as usize],
            Body::Plain { moves, .. } => {
                let moves = &code.plain_moves[moves.start as usize..moves.end as usize];
                let name = code.families[target.index()].name;
                return moves.iter().find(|it| it.symbol == name).map(|it| it.span);
            }
        };
        if let Some(moves) = &self.moves {
            return moves.get(&edge).map(|&position| template.moves[position].span);
        }
        let mut evaluator = self.repeater().evaluator;
        bind_arguments(&mut evaluator, &template.parameters, self.vertices.arguments(code, from));
        let wanted = self.vertices.arguments(code, to);
        let mut key = wanted.to_vec();
        let parameters = code.parameters(target);
        let mut candidates = template.moves.iter().filter(|it| it.target == target);
        let found = candidates.find(|single_move| {
            let outcome = each_target(&mut evaluator, single_move, parameters, &mut key, |key| {
                Ok(key != wanted)
            });
            matches!(outcome, Ok(false))
        });
        found.map(|it| it.span)
    }

    fn cost_rule_span(&self, costs: usize, from: Vertex, to: Vertex) -> Option<Span> {
        let (declaration, rank) = *self.cost_ranks.get(costs)?;
        let cost = &self.program.costs[declaration];
        let mut matcher = self.repeater();
        matcher.evaluator.bind_combination(&cost.signature.parameters, rank);
        let families = (self.origin().family(from), self.origin().family(to));
        let decides = |rule: &&Rule| match rule {
            Rule::Plain { from, to, .. } => (*from, *to) == families,
            Rule::General(rule) => matches!(matcher.cost_by(rule, from, to), Ok(Some(_))),
        };
        cost.rules.iter().find(decides).map(Rule::span)
    }
}
