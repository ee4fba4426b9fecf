//! Finds the vertices and edges, breadth first.

use super::moves::{bind_arguments, each_target};
use super::origin::Origin;
use super::successors::Successors;
use super::vertices::{Home, Vertices};
use crate::budget::{Budget, Limit};
use crate::compile::eval::{Evaluated, Evaluator, Fault, Packer};
use crate::compile::program::{ArenaCode, Body, FamilyId, Move, Program, Template};
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{ArenaBuilder, Color, Vertex};
use crate::model::MAX_COLOR;

pub struct Expansion {
    pub arena: ArenaBuilder,
    pub vertices: Vertices,
    /// The start vertices are the first so many.
    pub start_count: usize,
}

struct Expander<'a> {
    code: &'a ArenaCode,
    evaluator: &'a mut Evaluator,
    budget: &'a Budget,
    vertices: Vertices,
    key: Vec<u64>,
    successors: Successors,
}

pub fn expand(
    program: &Program,
    evaluator: &mut Evaluator,
    budget: &Budget,
) -> Evaluated<Expansion> {
    let code = &program.arena;
    let vertices = Vertices::new(code);
    let mut expander = Expander {
        code,
        evaluator,
        budget,
        vertices,
        key: vec![],
        successors: Successors::default(),
    };
    match &code.start {
        Some((_, moves)) => expander.follow(moves)?,
        None => expander.declare_all()?,
    }
    let start_count = expander.vertices.count();
    if start_count == 0 {
        return Err(no_start(code).into());
    }
    let mut builder = ArenaBuilder::default();
    while builder.so_far().vertex_count() < expander.vertices.count() {
        let vertex = Vertex(builder.so_far().vertex_count() as u32);
        if let Err(fault) = expander.expand(vertex, &mut builder) {
            let origin = Origin { program, vertices: &expander.vertices };
            return Err(origin.at_vertex(fault, (vertex, None), builder.so_far(), start_count));
        }
    }
    Ok(Expansion { arena: builder, vertices: expander.vertices, start_count })
}

fn no_start(code: &ArenaCode) -> Diagnostic {
    let error = Diagnostic::new(Code::NoStart, "there is no start vertex");
    match &code.start {
        Some((span, _)) => error.at(*span, "these moves lead nowhere"),
        None => error.at(code.sources[0].name_span, "the parameters have no values"),
    }
}

impl Expander<'_> {
    fn declare_all(&mut self) -> Evaluated<()> {
        let families = || (0..self.code.families.len() as u32).map(FamilyId);
        let mut total: u64 = 0;
        for family in families() {
            let count = Variable::tuple_size(self.code.parameters(family)).values;
            total = total.saturating_add(count);
            if total > self.budget.max_states() {
                return Err(self.too_many_declared(family, count).into());
            }
        }
        for family in families() {
            match self.code.parameters(family) {
                [] => drop(self.vertices.find_or_add_single(family)),
                parameters => self.declare_members(family, parameters)?,
            }
        }
        Ok(self.vertices.admit(self.budget)?)
    }

    fn too_many_declared(&self, family: FamilyId, count: u64) -> Diagnostic {
        let limit = Limit::Size { what: "vertices", limit: self.budget.max_states() };
        let span = self.code.sources[family.index()].name_span;
        let label = match count {
            1 => return Diagnostic::from(limit).at(span, "the limit is passed here"),
            u64::MAX => "this family has more than 10^19".to_string(),
            _ => format!("this family has {count}"),
        };
        let help = "with a `start` line, only the vertices that can be reached count";
        Diagnostic::from(limit).at(span, label).help(help)
    }

    fn declare_members(&mut self, family: FamilyId, parameters: &[Variable]) -> Evaluated<()> {
        let mark = self.evaluator.heap.mark();
        for rank in 0..Variable::tuple_size(parameters).values {
            self.evaluator.bind_combination(parameters, rank);
            self.key.clear();
            self.key.resize(self.vertices.width(self.code, family), 0);
            let mut packer = Packer::new(&mut self.key);
            for parameter in parameters {
                packer.pack(
                    &self.evaluator.heap,
                    self.evaluator.get(parameter.slot),
                    &parameter.of_type,
                );
            }
            self.evaluator.heap.release(mark);
            self.vertices.find_or_add(Home::of(self.code, family), &self.key);
            self.vertices.admit(self.budget)?;
        }
        Ok(())
    }

    #[inline]
    fn expand(&mut self, vertex: Vertex, builder: &mut ArenaBuilder) -> Evaluated<()> {
        let family = &self.code.families[self.vertices.family(vertex).index()];
        self.successors.list.clear();
        let color = match &family.body {
            Body::Plain { color, moves } => {
                let targets = &self.code.plain_targets[moves.start as usize..moves.end as usize];
                self.successors
                    .list
                    .extend(targets.iter().map(|&it| self.vertices.find_or_add_single(it)));
                *color
            }
            Body::Template(it) => self.instantiate(vertex, &self.code.templates[*it as usize])?,
        };
        builder.push(family.owner, color, self.successors.list.iter().copied());
        self.evaluator.steps.earn(1 + builder.so_far().successors(vertex).len());
        self.budget.admit_edges(builder.so_far().edge_count(), "edges")?;
        Ok(self.vertices.admit(self.budget)?)
    }

    fn instantiate(&mut self, vertex: Vertex, template: &Template) -> Evaluated<Color> {
        let mark = self.evaluator.heap.mark();
        self.evaluator.steps.begin_task();
        bind_arguments(
            self.evaluator,
            &template.parameters,
            self.vertices.arguments(self.code, vertex),
        );
        let color = match &template.color {
            Some((color, span)) => checked_color(self.evaluator.evaluate(color)?, *span)?,
            None => 0,
        };
        self.follow(&template.moves)?;
        if self.successors.list.is_empty() {
            let all_moves =
                template.moves[0].span.to(template.moves[template.moves.len() - 1].span);
            let error = Diagnostic::new(Code::DeadEnd, "a vertex has no move")
                .at(all_moves, "none of these applies")
                .help("plays never end, so a vertex where nothing more happens moves to itself");
            return Err(error.into());
        }
        self.evaluator.heap.release(mark);
        Ok(color)
    }

    fn follow(&mut self, moves: &[Move]) -> Evaluated<()> {
        let Expander { code, evaluator, budget, vertices, key, successors } = self;
        let mark = evaluator.heap.mark();
        for single_move in moves {
            let target = single_move.target;
            let home = Home::of(code, single_move.target);
            let width = vertices.width(code, target);
            key.resize(width, 0);
            let outcome =
                each_target(evaluator, single_move, code.parameters(target), key, |key| {
                    if successors.push(key) {
                        successors.look_up(home, width, vertices, budget)?;
                    }
                    Ok(true)
                });
            // These targets came before any error of the move.
            let admitted = successors.look_up(home, width, vertices, budget);
            admitted.map_err(|limit| Box::<Fault>::from(limit).within(single_move.span))?;
            outcome?;
            evaluator.heap.release(mark);
        }
        successors.finish();
        Ok(())
    }
}

fn checked_color(color: i64, span: Span) -> Evaluated<Color> {
    if (0..=MAX_COLOR.into()).contains(&color) {
        return Ok(color as Color);
    }
    let fault = if color < 0 { "negative" } else { "too large" };
    let error = Diagnostic::new(Code::BadColor, format!("the color {color} is {fault}"));
    Err(error.at(span, format!("a color is in 0..{MAX_COLOR}")).into())
}
