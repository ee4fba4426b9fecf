//! Leads from the vertices of an arena back to their families, values and names.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::copies::Copies;
use super::matching::Packed;
use super::vertices::Vertices;
use crate::budget::Budget;
use crate::compile::eval::{Evaluated, Fault, Heap, Unpacker, write_list};
use crate::compile::program::{FamilyId, Program};
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ir::{Arena, Vertex};
use crate::syntax::write_typed_name;
use crate::text::route;

#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub program: &'a Program,
    /// With memory, these are the originals of the arena's vertices.
    pub vertices: &'a Vertices,
    pub copies: Option<&'a Copies>,
}

impl<'a> Origin<'a> {
    #[inline]
    pub fn count(self) -> usize {
        self.copies.map_or(self.vertices.count(), Copies::count)
    }

    #[inline]
    pub fn original(self, vertex: Vertex) -> Vertex {
        self.copies.map_or(vertex, |copies| copies.original(vertex))
    }

    /// The vertices of the arena that have this original, ascending.
    #[inline]
    pub fn copies_of<'v>(self, original: &'v Vertex) -> &'v [Vertex]
    where
        'a: 'v,
    {
        self.copies.map_or(std::slice::from_ref(original), |copies| copies.of(*original))
    }

    #[inline]
    pub fn family(self, vertex: Vertex) -> FamilyId {
        self.vertices.family(self.original(vertex))
    }

    #[inline]
    pub fn packed(self, vertex: Vertex) -> Packed<'a> {
        let original = self.original(vertex);
        Packed {
            family: self.vertices.family(original),
            arguments: self.vertices.arguments(&self.program.arena, original),
            memory: self.copies.map_or(&[], |copies| copies.memory(vertex)),
        }
    }

    pub fn memory_variables(self) -> &'a [Variable] {
        self.copies.map_or(&[], |copies| &copies.variables)
    }

    pub fn family_name(self, family: FamilyId) -> &'a str {
        self.program.symbols.text(self.program.arena.families[family.index()].name)
    }

    pub fn write_plain(self, vertex: Vertex, out: &mut String) {
        let packed = self.packed(vertex);
        out.push_str(self.family_name(packed.family));
        self.write_values(packed, out, usize::MAX);
    }

    pub fn write_typed(self, vertex: Packed, out: &mut String, limit: usize) {
        write_typed_name(self.family_name(vertex.family), out);
        self.write_values(vertex, out, limit);
    }

    /// Appends `(1, true) | a = 1, b = true`, or as much of that as the vertex has.
    fn write_values(self, vertex: Packed, out: &mut String, limit: usize) {
        let parameters = self.program.arena.parameters(vertex.family);
        let mut heap = Heap::default();
        if !parameters.is_empty() {
            let mut unpacker = Unpacker::new(vertex.arguments);
            write_list(out, ["(", ")"], parameters.iter(), limit, |out, parameter| {
                let value = unpacker.unpack(&mut heap, &parameter.of_type);
                heap.write(value, &parameter.of_type, out, limit);
            });
        }
        let memory = if vertex.memory.is_empty() { &[] } else { self.memory_variables() };
        let mut unpacker = Unpacker::new(vertex.memory);
        for (position, Variable { name, of_type, .. }) in memory.iter().enumerate() {
            out.extend([if position == 0 { " | " } else { ", " }, name, " = "]);
            let value = unpacker.unpack(&mut heap, of_type);
            heap.write(value, of_type, out, limit.saturating_mul(2));
        }
    }

    /// The name for a message, which may be cut short.
    pub fn shown(self, vertex: Vertex) -> String {
        self.shown_packed(self.packed(vertex))
    }

    pub fn shown_packed(self, vertex: Packed) -> String {
        const LONGEST: usize = 300;
        let mut name = String::new();
        self.write_typed(vertex, &mut name, LONGEST);
        name
    }

    /// Adds to a fault the vertex where it arose, the name of the successor if it is about an edge,
    /// and a shortest path there.
    #[cold]
    pub fn at_vertex(
        self,
        mut fault: Box<Fault>,
        (vertex, successor): (Vertex, Option<String>),
        arena: &Arena,
        start_count: usize,
    ) -> Box<Fault> {
        if fault.diagnostic.is(Code::Timeout) {
            return fault;
        }
        let advice = std::mem::take(&mut fault.diagnostic.notes);
        let edge = successor.map_or(String::new(), |to| format!(", on the edge to {to}"));
        fault.diagnostic.notes.push(format!("note: at the vertex {}{edge}", self.shown(vertex)));
        fault.note_values();
        if vertex.index() >= start_count && fault.diagnostic.severity == Severity::Error {
            fault.diagnostic.notes.push(match shortest_path(arena, start_count, vertex) {
                Some(path) => {
                    let path = route(&path, |it| self.shown(it));
                    format!("note: a shortest path from the start:{path}")
                }
                None => "note: plays reach it, but the path is too long to show".to_owned(),
            });
        }
        fault.diagnostic.notes.extend(advice);
        fault
    }

    /// JSON drops the quotes, so `"f(1)"` could be mistaken for a member of the family `f`.
    pub fn refuse_equal_names(self, budget: &Budget) -> Evaluated<()> {
        let code = &self.program.arena;
        let originals = Origin { copies: None, ..self };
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
                originals.write_plain(vertex, &mut name);
                match seen.entry(name) {
                    Entry::Vacant(entry) => drop(entry.insert(vertex)),
                    Entry::Occupied(it) => {
                        return Err(originals.equal_names(it.key(), *it.get(), vertex).into());
                    }
                }
            }
        }
        Ok(())
    }

    fn equal_names(self, name: &str, first: Vertex, second: Vertex) -> Diagnostic {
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

/// Vertices are numbered breadth first, so the first to have an edge to another found it. Only an
/// excerpt may lack the path.
fn shortest_path(arena: &Arena, start_count: usize, target: Vertex) -> Option<Vec<Vertex>> {
    let mut finders = vec![None; target.index() + 1];
    for vertex in arena.vertices().take(target.index()) {
        for successor in arena.successors(vertex).iter().filter(|&&it| vertex < it && it <= target)
        {
            finders[successor.index()].get_or_insert(vertex);
        }
    }
    let mut path = vec![target];
    while path[path.len() - 1].index() >= start_count {
        path.push(finders[path[path.len() - 1].index()]?);
    }
    path.reverse();
    Some(path)
}
