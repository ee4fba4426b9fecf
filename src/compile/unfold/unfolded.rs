//! What a model keeps of its program, to tell of vertices and to find edges in the source.

use super::matching::Matcher;
use super::moves::{bind_arguments, each_target};
use super::origin::Origin;
use super::vertices::Vertices;
use crate::budget::Budget;
use crate::compile::described;
use crate::compile::eval::Evaluator;
use crate::compile::program::{Body, FamilyId, Program, Rule};

use crate::diagnostic::Span;
use crate::ir::Vertex;
use crate::model::{self, Locator, VertexTable};
use std::sync::Arc;

pub struct Unfolded {
    pub program: Program,
    pub vertices: Vertices,
    /// By declared cost function of the model, its declaration and the rank of its arguments.
    pub cost_ranks: Vec<(usize, u64)>,
}

impl Unfolded {
    pub fn origin(&self) -> Origin<'_> {
        Origin { program: &self.program, vertices: &self.vertices }
    }

    pub fn matcher(&self, budget: &Budget) -> Matcher<'_> {
        let Program { heap, frame_size, .. } = &self.program;
        Matcher::new(self.origin(), Evaluator::new(heap.clone(), *frame_size, budget))
    }

    /// Whatever this is given has been evaluated once before, so it needs no limit.
    fn repeater(&self) -> Matcher<'_> {
        self.matcher(&Budget::new(u64::MAX, None))
    }
}

impl VertexTable for Arc<Unfolded> {
    fn write_plain(&self, vertex: Vertex, out: &mut String) {
        self.origin().write_plain(vertex, out);
    }

    fn write_typed(&self, vertex: Vertex, out: &mut String) {
        self.origin().write_typed(vertex, out, usize::MAX);
    }

    fn family_of(&self, vertex: Vertex) -> usize {
        self.vertices.family(vertex).index()
    }

    fn family(&self, index: usize) -> model::Family {
        let family = FamilyId(index as u32);
        let parameters = self.program.arena.parameters(family).iter();
        model::Family {
            name: self.origin().family_name(family).to_owned(),
            parameters: parameters
                .map(|parameter| described::field(&parameter.name, &parameter.of_type))
                .collect(),
        }
    }

    fn values(&self, vertex: Vertex) -> Vec<model::Value> {
        let code = &self.program.arena;
        described::unpacked(
            code.parameters(self.vertices.family(vertex)),
            self.vertices.arguments(code, vertex),
        )
    }
}

impl Locator for Arc<Unfolded> {
    fn move_span(&self, from: Vertex, to: Vertex) -> Option<Span> {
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
        let families = (self.vertices.family(from), self.vertices.family(to));
        let decides = |rule: &&Rule| match rule {
            Rule::Plain { from, to, .. } => (*from, *to) == families,
            Rule::General(rule) => matches!(matcher.cost_by(rule, from, to), Ok(Some(_))),
        };
        cost.rules.iter().find(decides).map(Rule::span)
    }
}
