//! Finds the vertices and edges, breadth first, in one search with the monitors and any policy.
//!
//! So the search goes on from no vertex that a `stop` line holds, and along no edge that the policy
//! drops. A vertex takes one of two ways. Without memory and rules, its targets are numbered as its
//! moves yield them (`successors`). Otherwise they are listed first (`targets`), the rules run on
//! that list (`monitors`), and what is left is numbered with its new memory (`copies`).

use std::ops::Range;

use super::advice::{self, Found};
use super::copies::Copies;
use super::declared;
use super::matching::Packed;
use super::monitors::Monitors;
use super::moves::{bind_arguments, each_target};
use super::origin::Origin;
use super::stops::Stops;
use super::successors::Successors;
use super::targets::Targets;
use super::vertices::{Home, Vertices};
use crate::budget::{Budget, Limit};
use crate::compile::eval::{Evaluated, Evaluator, Fault};
use crate::compile::program::{ArenaCode, Body, FamilyId, Move, PolicyRules, Program, Template};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::{ArenaBuilder, Color, Edge, Player, Vertex};
use crate::model::{MAX_COLOR, Restriction};

pub struct Expansion {
    pub arena: ArenaBuilder,
    pub vertices: Vertices,
    pub copies: Option<Copies>,
    /// The start vertices are the first so many.
    pub start_count: usize,
    /// Both are empty without a policy, and else as in a [`Restriction`].
    pub deciding: Vec<u32>,
    pub choices: Vec<(Vertex, Vertex)>,
    /// In an excerpt, the loops of the vertices that it shows without edges. They are no edges of
    /// the game.
    pub placeholders: Vec<Edge>,
}

pub struct Expander<'a> {
    pub program: &'a Program,
    pub code: &'a ArenaCode,
    policy: Option<&'a PolicyRules>,
    pub evaluator: &'a mut Evaluator,
    budget: &'a Budget,
    pub found: Expansion,
    stops: Stops<'a>,
    monitors: Monitors<'a>,
    key: Vec<u64>,
    pub successors: Successors,
    pub targets: Targets,
    /// The edges that the rules leave: the target, the number of its memory and the policy's rule.
    edges: Vec<(Vertex, u32, u32)>,
    /// How many more targets earn steps although they may be dropped.
    targets_to_earn: usize,
    /// After a fault in a rule, the name of the edge's target.
    failed_target: Option<String>,
}

pub fn expand(
    program: &Program,
    policy: Option<&PolicyRules>,
    evaluator: &mut Evaluator,
    budget: &Budget,
) -> Evaluated<Expansion> {
    let mut expander = Expander::new(program, policy, evaluator, budget);
    expander.start()?;
    while expander.found.arena.so_far().vertex_count() < expander.found.origin(program).count() {
        expander.expand(Vertex(expander.found.arena.so_far().vertex_count() as u32))?;
    }
    Ok(expander.found)
}

impl Expansion {
    #[inline]
    pub fn origin<'a>(&'a self, program: &'a Program) -> Origin<'a> {
        Origin { program, vertices: &self.vertices, copies: self.copies.as_ref() }
    }
}

pub fn no_start(code: &ArenaCode) -> Diagnostic {
    let error = Diagnostic::new(Code::NoStart, "there is no start vertex");
    match &code.start {
        Some((span, _)) => error.at(*span, "these moves lead nowhere"),
        None => error.at(code.sources[0].name_span, "the parameters have no values"),
    }
}

impl<'a> Expander<'a> {
    pub fn new(
        program: &'a Program,
        policy: Option<&'a PolicyRules>,
        evaluator: &'a mut Evaluator,
        budget: &'a Budget,
    ) -> Expander<'a> {
        let code = &program.arena;
        let own = policy.map(|policy| &policy.monitor);
        let found = Expansion {
            arena: ArenaBuilder::default(),
            vertices: Vertices::new(code),
            copies: Copies::new(&Vec::from_iter(program.monitors.iter().chain(own)), &program.heap),
            start_count: 0,
            deciding: Vec::new(),
            choices: Vec::new(),
            placeholders: Vec::new(),
        };
        Expander {
            program,
            code,
            policy,
            evaluator,
            budget,
            found,
            stops: Stops::new(code, &program.stops),
            monitors: Monitors::new(program, own, budget),
            key: Vec::new(),
            successors: Successors::default(),
            targets: Targets::new(),
            edges: Vec::new(),
            targets_to_earn: budget.max_edges() as usize,
            failed_target: None,
        }
    }

    fn start(&mut self) -> Evaluated<()> {
        match &self.code.start {
            Some((_, moves)) => self.follow(moves)?,
            None => {
                declared::add_all(self.code, &mut self.found.vertices, self.evaluator, self.budget)?
            }
        }
        let Expansion { vertices, copies, start_count, .. } = &mut self.found;
        *start_count = vertices.count();
        if let Some(copies) = copies {
            for original in (0..*start_count as u32).map(Vertex) {
                copies.find_or_add(original, Copies::FIRST_VALUES);
            }
        }
        if *start_count == 0 { Err(no_start(self.code).into()) } else { Ok(()) }
    }

    #[inline]
    fn expand(&mut self, vertex: Vertex) -> Evaluated<()> {
        let mark = self.evaluator.heap.mark();
        let (is_stopped, color) =
            self.enter(vertex).map_err(|it| self.located(it, vertex, false))?;
        self.leave(vertex, is_stopped, color).map_err(|it| self.located(it, vertex, true))?;
        self.evaluator.heap.release(mark);
        Ok(())
    }

    /// Binds the vertex's arguments, and finds whether it is stopped and what color it has.
    #[inline]
    pub fn enter(&mut self, vertex: Vertex) -> Evaluated<(bool, Color)> {
        let packed = self.found.origin(self.program).packed(vertex);
        let is_stopped = !self.stops.is_empty() && self.stops.contains(self.evaluator, packed)?;
        let template = match self.code.families[packed.family.index()].body {
            Body::Plain { color, .. } => return Ok((is_stopped, color)),
            Body::Template(template) => &self.code.templates[template as usize],
        };
        self.evaluator.steps.begin_task();
        bind_arguments(self.evaluator, &template.parameters, packed.arguments);
        let color = match &template.color {
            Some((color, span)) => checked_color(self.evaluator.evaluate(color)?, *span)?,
            None => 0,
        };
        Ok((is_stopped, color))
    }

    /// Finds the vertex's edges, and adds it to the arena.
    #[inline]
    fn leave(&mut self, vertex: Vertex, is_stopped: bool, color: Color) -> Evaluated<()> {
        let family = self.found.origin(self.program).family(vertex);
        self.successors.list.clear();
        if is_stopped {
            self.successors.list.push(vertex);
        } else if self.found.copies.is_some() || self.monitors.have_rules_for(family) {
            let targets = self.list_targets(vertex)?;
            self.follow_with_rules(vertex, targets)?;
        } else {
            self.follow_without_rules(family)?;
        }
        self.add(vertex, color, false)
    }

    /// Adds the vertex with the successors that are listed. It `has_more` if there are others.
    #[inline]
    pub fn add(&mut self, vertex: Vertex, color: Color, has_more: bool) -> Evaluated<()> {
        let family = self.found.origin(self.program).family(vertex);
        let Expansion { arena, vertices, deciding, choices, .. } = &mut self.found;
        let successors = &self.successors.list;
        let mut owner = self.code.families[family.index()].owner;
        if let Some(policy) = self.policy
            && owner == Player::Zero
            && (has_more || successors.iter().any(|&successor| successor != successors[0]))
        {
            choices.push((vertex, successors[0]));
            owner = policy.ties.unwrap_or(owner);
        }
        arena.push(owner, color, successors.iter().copied());
        if self.policy.is_some() {
            deciding.resize(arena.so_far().edge_count(), Restriction::NO_RULE);
        }
        self.evaluator.steps.earn(1 + arena.so_far().successors(vertex).len());
        self.budget.admit_edges(arena.so_far().edge_count(), "edges")?;
        Ok(vertices.admit(self.budget)?)
    }

    /// `is_avoidable` tells whether the fault would go if the vertex itself were stopped.
    #[cold]
    pub fn located(&mut self, fault: Box<Fault>, vertex: Vertex, is_avoidable: bool) -> Box<Fault> {
        let origin = self.found.origin(self.program);
        let arena = self.found.arena.so_far();
        let start_count = self.found.start_count;
        let fault =
            origin.at_vertex(fault, (vertex, self.failed_target.take()), arena, start_count);
        let found = Found { origin, arena, start_count, budget: self.budget };
        advice::on_fault(fault, found, vertex, is_avoidable)
    }

    #[inline]
    fn follow_without_rules(&mut self, family: FamilyId) -> Evaluated<()> {
        match &self.code.families[family.index()].body {
            Body::Plain { moves, .. } => {
                let targets = &self.code.plain_targets[moves.start as usize..moves.end as usize];
                let successors =
                    targets.iter().map(|&it| self.found.vertices.find_or_add_single(it));
                self.successors.list.extend(successors);
                Ok(())
            }
            Body::Template(template) => {
                let template = &self.code.templates[*template as usize];
                self.follow(&template.moves)?;
                if self.successors.list.is_empty() { Err(dead_end(template)) } else { Ok(()) }
            }
        }
    }

    /// Lists the successors, beginning with that of the first move that the policy leaves.
    pub fn follow_with_rules(&mut self, vertex: Vertex, range: Range<usize>) -> Evaluated<()> {
        let earning = range.len().min(self.targets_to_earn);
        self.targets_to_earn -= earning;
        self.evaluator.steps.earn(earning);
        let origin = self.found.origin(self.program);
        let outcome =
            self.monitors.run(self.evaluator, origin.packed(vertex), &self.targets, range);
        if let Err((fault, target)) = outcome {
            self.failed_target = Some(origin.shown_packed(self.targets.get(target)));
            return Err(fault);
        }
        self.evaluator.steps.begin_task();
        self.evaluator.spend(0)?;
        Ok(self.number_kept_edges()?)
    }

    fn list_targets(&mut self, vertex: Vertex) -> Evaluated<Range<usize>> {
        let Expander { code, evaluator, found, key, targets, .. } = self;
        let original = found.origin(self.program).original(vertex);
        if let Some(range) = targets.kept(original) {
            return Ok(range);
        }
        targets.begin();
        let template = match &code.families[found.vertices.family(original).index()].body {
            Body::Plain { moves, .. } => {
                let plain = &code.plain_targets[moves.start as usize..moves.end as usize];
                plain.iter().for_each(|&family| targets.push(family, &[]));
                return Ok(targets.latest());
            }
            Body::Template(template) => &code.templates[*template as usize],
        };
        let mark = evaluator.heap.mark();
        for single_move in &template.moves {
            let family = single_move.target;
            key.resize(found.vertices.width(code, family), 0);
            each_target(evaluator, single_move, code.parameters(family), key, |key| {
                targets.push(family, key);
                Ok(true)
            })?;
            evaluator.heap.release(mark);
        }
        let range = targets.latest();
        if found.copies.is_some() {
            targets.keep_latest(original);
        }
        if range.is_empty() { Err(dead_end(template)) } else { Ok(range) }
    }

    /// Copies are numbered in the order of their originals, so that all copies of a vertex list
    /// their successors alike.
    fn number_kept_edges(&mut self) -> Result<(), Limit> {
        let Expander { found, edges, successors, .. } = self;
        edges.clear();
        // Edges in a row mostly have the same memory, which is then looked up once.
        let mut last: Option<(&[u64], u32)> = None;
        for (edge, memory) in self.monitors.edges() {
            let Packed { family, arguments, .. } = self.targets.get(edge.target);
            let original = found.vertices.find_or_add(Home::of(self.code, family), arguments);
            let number = match last {
                Some((known, number)) if known.iter().eq(memory) => number,
                _ => found.copies.as_mut().map_or(0, |it| it.memories.intern_slice(memory)),
            };
            last = Some((memory, number));
            edges.push((original, number, edge.rule));
            found.vertices.admit(self.budget)?;
        }
        let (mut first, first_memory, _) = edges[0];
        if let Some(copies) = &mut found.copies {
            edges.sort_unstable();
            for (target, memory, _) in edges.iter_mut() {
                *target = copies.find_or_add(*target, *memory);
            }
            first = copies.find_or_add(first, first_memory);
            copies.admit(self.budget)?;
        }
        edges.sort_unstable();
        edges.dedup();
        successors.list.push(first);
        successors.list.extend(edges.iter().map(|&(to, ..)| to).filter(|&to| to != first));
        if self.policy.is_some() {
            found.deciding.extend(edges.iter().map(|&(.., rule)| rule));
        }
        Ok(())
    }

    fn follow(&mut self, moves: &[Move]) -> Evaluated<()> {
        let Expander { code, evaluator, budget, key, successors, .. } = self;
        let vertices = &mut self.found.vertices;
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
            admitted.map_err(|limit| Fault::of_limit(limit, single_move.span))?;
            outcome?;
            evaluator.heap.release(mark);
        }
        successors.finish();
        Ok(())
    }
}

#[cold]
pub fn dead_end(template: &Template) -> Box<Fault> {
    let all_moves = template.moves[0].span.to(template.moves[template.moves.len() - 1].span);
    Diagnostic::new(Code::DeadEnd, "a vertex has no move")
        .at(all_moves, "none of these applies")
        .help("plays never end, so a vertex where nothing more happens moves to itself")
        .into()
}

fn checked_color(color: i64, span: Span) -> Evaluated<Color> {
    if (0..=MAX_COLOR.into()).contains(&color) {
        return Ok(color as Color);
    }
    let fault = if color < 0 { "negative" } else { "too large" };
    let error = Diagnostic::new(Code::BadColor, format!("the color {color} is {fault}"));
    Err(error.at(span, format!("a color is in 0..{MAX_COLOR}")).into())
}
