//! Leads from vertices back to their names.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::vertices::Vertices;
use crate::budget::Budget;
use crate::compile::eval::{Evaluated, Fault, Heap, Unpacker, write_list};
use crate::compile::program::{FamilyId, Program};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ir::{Arena, Vertex};
use crate::syntax::write_typed_name;
use crate::text::route;

#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub program: &'a Program,
    pub vertices: &'a Vertices,
}

impl Origin<'_> {
    pub fn family_name(&self, family: FamilyId) -> &str {
        self.program.symbols.text(self.program.arena.families[family.index()].name)
    }

    pub fn write_plain(&self, vertex: Vertex, out: &mut String) {
        out.push_str(self.family_name(self.vertices.family(vertex)));
        self.write_arguments(vertex, out, usize::MAX);
    }

    pub fn write_typed(&self, vertex: Vertex, out: &mut String, limit: usize) {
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

    /// Adds to a fault the vertex where it arose, the successor if it is about an edge, and
    /// a shortest path there.
    #[cold]
    pub fn at_vertex(
        &self,
        fault: Box<Fault>,
        (vertex, successor): (Vertex, Option<Vertex>),
        arena: &Arena,
        start_count: usize,
    ) -> Box<Fault> {
        let place = Place { vertex, successor: successor.map(|it| self.shown(it)) };
        locate(fault, place, arena, start_count, |it| self.shown(it))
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
        let span =
            |vertex| self.program.arena.sources[self.vertices.family(vertex).index()].name_span;
        Diagnostic::new(
            Code::EqualVertexNames,
            format!("two vertices would both be called `{name}`"),
        )
        .at(span(second), format!("one is {}", self.shown(second)))
        .see(span(first), format!("the other is {}", self.shown(first)))
        .note("names lose their quotes in JSON")
    }
}

pub struct Place {
    pub vertex: Vertex,
    /// The name of the edge's target, if the fault is about an edge.
    pub successor: Option<String>,
}

/// Like [`Origin::at_vertex`], for any arena whose vertices are numbered breadth first.
pub fn locate(
    mut fault: Box<Fault>,
    Place { vertex, successor }: Place,
    arena: &Arena,
    start_count: usize,
    shown: impl Fn(Vertex) -> String,
) -> Box<Fault> {
    if fault.diagnostic.is(Code::Timeout) {
        return fault;
    }
    let advice = std::mem::take(&mut fault.diagnostic.notes);
    let edge = successor.map_or(String::new(), |to| format!(", on the edge to {to}"));
    fault.diagnostic.notes.push(format!("note: at the vertex {}{edge}", shown(vertex)));
    fault.note_values();
    if vertex.index() >= start_count && fault.diagnostic.severity == Severity::Error {
        let path = route(&shortest_path(arena, start_count, vertex), shown);
        fault.diagnostic.notes.push(format!("note: a shortest path from the start:{path}"));
    }
    fault.diagnostic.notes.extend(advice);
    fault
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
