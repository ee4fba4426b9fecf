//! Leads from vertices back to their names, and from edges to the lines that gave them.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::Matcher;
use super::moves::{bind_arguments, each_target};
use super::vertices::Vertices;
use crate::budget::Budget;
use crate::compile::eval::{Evaluated, Fault, Heap, Machine, Unpacker, write_list};
use crate::compile::program::{Body, FamilyId, Program, Rule};
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::ir::{Arena, Edge, Vertex};
use crate::model::{Locator, VertexNames};
use crate::syntax::write_typed_name;

/// What a model keeps of its program.
pub struct Unfolded {
    pub program: Program,
    pub vertices: Vertices,
    /// By cost function of the model, its declaration and the rank of its arguments.
    pub cost_ranks: Vec<(usize, u64)>,
}

#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub program: &'a Program,
    pub vertices: &'a Vertices,
}

impl Origin<'_> {
    fn family_name(&self, family: FamilyId) -> &str {
        self.program.symbols.text(self.program.arena.families[family.index()].name)
    }

    fn write_plain(&self, vertex: Vertex, out: &mut String) {
        out.push_str(self.family_name(self.vertices.family(vertex)));
        self.write_arguments(vertex, out, usize::MAX);
    }

    fn write_typed(&self, vertex: Vertex, out: &mut String, limit: usize) {
        write_typed_name(self.family_name(self.vertices.family(vertex)), out);
        self.write_arguments(vertex, out, limit);
    }

    fn write_arguments(&self, vertex: Vertex, out: &mut String, limit: usize) {
        let parameters = self.program.arena.parameters(self.vertices.family(vertex));
        if parameters.is_empty() {
            return;
        }
        let mut heap = Heap::default();
        let mut unpacker = Unpacker::new(self.vertices.arguments(&self.program.arena, vertex));
        write_list(out, ["(", ")"], parameters.iter(), limit, |out, parameter| {
            let value = unpacker.unpack(&mut heap, &parameter.of_type);
            heap.write(value, &parameter.of_type, out, limit);
        });
    }

    /// The name for a message, which may be cut short.
    pub fn shown(&self, vertex: Vertex) -> String {
        const LONGEST: usize = 300;
        let mut name = String::new();
        self.write_typed(vertex, &mut name, LONGEST);
        name
    }

    /// Adds to a fault the vertex where it arose, and a shortest path there.
    #[cold]
    pub fn at_vertex(
        &self,
        mut fault: Box<Fault>,
        vertex: Vertex,
        arena: &Arena,
        start_count: usize,
    ) -> Box<Fault> {
        if fault.diagnostic.code == "E0902" {
            return fault;
        }
        let advice = std::mem::take(&mut fault.diagnostic.notes);
        fault.diagnostic.notes.push(format!("note: at the vertex {}", self.shown(vertex)));
        fault.note_values();
        if vertex.index() >= start_count && fault.diagnostic.severity == Severity::Error {
            let path = self.path_text(&shortest_path(arena, start_count, vertex));
            fault.diagnostic.notes.push(format!("note: a shortest path from the start:{path}"));
        }
        fault.diagnostic.notes.extend(advice);
        fault
    }

    fn path_text(&self, path: &[Vertex]) -> String {
        const FIRST_SHOWN: usize = 4;
        const LAST_SHOWN: usize = 12;
        const LINE_WIDTH: usize = 60;
        let hidden = FIRST_SHOWN..path.len().saturating_sub(LAST_SHOWN);
        let hidden = if hidden.len() > 1 { hidden } else { 0..0 };
        let shown = |part: &[Vertex]| part.iter().map(|&it| self.shown(it)).collect::<Vec<_>>();
        let mut steps = shown(&path[..hidden.start]);
        steps.extend((!hidden.is_empty()).then(|| format!("... {} more ...", hidden.len())));
        steps.extend(shown(&path[hidden.end..]));
        match steps.join(" -> ") {
            line if line.len() <= LINE_WIDTH => format!(" {line}"),
            _ => format!("\n     {}", steps.join("\n  -> ")),
        }
    }

    /// JSON drops the quotes, so `"f(1)"` could be mistaken for a member of the family `f`.
    pub fn refuse_equal_names(&self, budget: &Budget) -> Evaluated<()> {
        let code = &self.program.arena;
        if code.templates.iter().all(|template| template.parameters.is_empty()) {
            return Ok(());
        }
        let families = || (0..code.families.len() as u32).map(FamilyId);
        let stem = |family| self.family_name(family).split('(').next();
        let is_odd = |family: &FamilyId| self.family_name(*family).contains('(');
        let odd_stems: FxHashSet<_> = families().filter(is_odd).map(stem).collect();
        let mut seen = FxHashMap::default();
        for family in families().filter(|&family| odd_stems.contains(&stem(family))) {
            for &vertex in self.vertices.members(code, family) {
                budget.check()?;
                let mut name = String::new();
                self.write_plain(vertex, &mut name);
                match seen.entry(name) {
                    Entry::Vacant(entry) => drop(entry.insert(vertex)),
                    Entry::Occupied(it) => {
                        return Err(self.equal_names(it.key(), *it.get(), vertex).into());
                    }
                }
            }
        }
        Ok(())
    }

    fn equal_names(&self, name: &str, first: Vertex, second: Vertex) -> Diagnostic {
        let span = |it| self.program.arena.sources[self.vertices.family(it).index()].name_span;
        Diagnostic::error("E0210", format!("two vertices would both be called `{name}`"))
            .at(span(second), format!("one is {}", self.shown(second)))
            .see(span(first), format!("the other is {}", self.shown(first)))
            .note("names lose their quotes in JSON")
    }
}

/// Vertices are numbered breadth first, so the first to have an edge to another found it.
fn shortest_path(arena: &Arena, start_count: usize, target: Vertex) -> Vec<Vertex> {
    let mut finders = vec![Vertex(u32::MAX); target.index() + 1];
    for vertex in arena.vertices().take(target.index()) {
        for successor in arena.successors(vertex).iter().filter(|&&it| it <= target) {
            finders[successor.index()] = finders[successor.index()].min(vertex);
        }
    }
    let back = |vertex: &Vertex| (vertex.index() >= start_count).then(|| finders[vertex.index()]);
    let mut path: Vec<Vertex> = std::iter::successors(Some(target), back).collect();
    path.reverse();
    path
}

impl Unfolded {
    fn origin(&self) -> Origin<'_> {
        Origin { program: &self.program, vertices: &self.vertices }
    }

    /// Whatever this machine is given has been evaluated once before, so it needs no limit.
    fn machine(&self) -> Machine {
        let Program { heap, frame_size, .. } = &self.program;
        Machine::new(heap.clone(), *frame_size, &Budget::new(u64::MAX, None))
    }
}

impl VertexNames for Arc<Unfolded> {
    fn write_plain(&self, vertex: Vertex, out: &mut String) {
        self.origin().write_plain(vertex, out);
    }

    fn write_typed(&self, vertex: Vertex, out: &mut String) {
        self.origin().write_typed(vertex, out, usize::MAX);
    }
}

impl Locator for Arc<Unfolded> {
    fn move_span(&self, from: Vertex, to: Vertex) -> Option<Span> {
        let (code, target) = (&self.program.arena, self.vertices.family(to));
        let template = match &code.families[self.vertices.family(from).index()].body {
            Body::Template(template) => &code.templates[*template as usize],
            Body::Plain { moves, .. } => {
                let moves = &code.plain_moves[moves.start as usize..moves.end as usize];
                let name = code.families[target.index()].name;
                return moves.iter().find(|it| it.symbol == name).map(|it| it.span);
            }
        };
        let mut machine = self.machine();
        bind_arguments(&mut machine, &template.parameters, self.vertices.arguments(code, from));
        let wanted = self.vertices.arguments(code, to);
        let mut key = wanted.to_vec();
        let parameters = code.parameters(target);
        let mut candidates = template.moves.iter().filter(|it| it.target == target);
        let found = candidates.find(|it| {
            let outcome =
                each_target(&mut machine, it, parameters, &mut key, |key| Ok(key != wanted));
            matches!(outcome, Ok(false))
        });
        found.map(|it| it.span)
    }

    fn cost_rule_span(&self, costs: usize, from: Vertex, to: Vertex, _: Edge) -> Option<Span> {
        let (declaration, rank) = self.cost_ranks[costs];
        let cost = &self.program.costs[declaration];
        let mut matcher = Matcher::new(self.origin(), self.machine());
        matcher.machine.bind_combination(&cost.signature.parameters, rank);
        let families = (self.vertices.family(from), self.vertices.family(to));
        let decides = |rule: &&Rule| match rule {
            Rule::Plain { from, to, .. } => (*from, *to) == families,
            Rule::General(rule) => matches!(matcher.cost_by(rule, from, to), Ok(Some(_))),
        };
        cost.rules.iter().find(decides).map(Rule::span)
    }
}
