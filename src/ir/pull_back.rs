//! Carries sets, costs and objectives over to an arena whose vertices are copies of another's.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Arena, Costs, Edge, Objective, Vertex, VertexSet};

/// A copy is in a set if its original is. An edge costs what the edge between the originals costs,
/// and nothing if there is none, unless all edges cost the same.
///
/// Sets and tables of costs that were shared are carried once, and are still shared.
pub struct PullBack<'a> {
    old: &'a Arena,
    new: &'a Arena,
    /// By new vertex, the old one.
    originals: &'a [Vertex],
    /// Whether the edges from a copy are copies too.
    has_old_edges: &'a dyn Fn(Vertex) -> bool,
    /// By new edge, the old one. Empty until a table of costs needs it.
    original_edges: Vec<Option<Edge>>,
    /// Both are keyed by the address of the old value, which they keep alive.
    sets: FxHashMap<usize, [Arc<VertexSet>; 2]>,
    tables: FxHashMap<usize, [Costs; 2]>,
}

impl<'a> PullBack<'a> {
    pub fn new(old: &'a Arena, new: &'a Arena, originals: &'a [Vertex]) -> PullBack<'a> {
        debug_assert_eq!(originals.len(), new.vertex_count());
        PullBack {
            old,
            new,
            originals,
            has_old_edges: &|_| true,
            original_edges: Vec::new(),
            sets: FxHashMap::default(),
            tables: FxHashMap::default(),
        }
    }

    /// The edges from all other vertices are made up, and have no original.
    pub fn with_old_edges_from(self, has_old_edges: &'a dyn Fn(Vertex) -> bool) -> PullBack<'a> {
        PullBack { has_old_edges, ..self }
    }

    pub fn set(&self, old: &VertexSet) -> VertexSet {
        let copies = self.new.vertices().filter(|copy| old.contains(self.originals[copy.index()]));
        VertexSet::of(self.originals.len(), copies)
    }

    pub fn shared_set(&mut self, old: &Arc<VertexSet>) -> Arc<VertexSet> {
        let address = Arc::as_ptr(old).addr();
        if !self.sets.contains_key(&address) {
            self.sets.insert(address, [old.clone(), Arc::new(self.set(old))]);
        }
        self.sets[&address][1].clone()
    }

    pub fn costs(&mut self, old: &Costs) -> Costs {
        let address = match old {
            Costs::Uniform(_) => return old.clone(),
            Costs::Narrow(table) => table.as_ptr().addr(),
            Costs::Wide(table) => table.as_ptr().addr(),
        };
        if !self.tables.contains_key(&address) {
            let edges = self.original_edges().iter();
            let table = Vec::from_iter(edges.map(|edge| edge.map_or(0, |edge| old.of(edge))));
            self.tables.insert(address, [old.clone(), Costs::from_table(&table)]);
        }
        self.tables[&address][1].clone()
    }

    fn original_edges(&mut self) -> &[Option<Edge>] {
        if self.original_edges.is_empty() {
            for (copy, &from) in self.new.vertices().zip(self.originals) {
                let targets = self.new.successors(copy).iter().map(|to| self.originals[to.index()]);
                let is_copied = (self.has_old_edges)(copy);
                self.original_edges.extend(
                    targets.map(|to| self.old.edge_between(from, to).filter(|_| is_copied)),
                );
            }
        }
        &self.original_edges
    }

    /// It keeps its kinds of request, even a color that no copy has.
    pub fn objective(&mut self, old: &Objective) -> Objective {
        let mut new = old.clone();
        for set in new.sets_mut() {
            *set = self.shared_set(set);
        }
        for costs in new.costs_mut() {
            *costs = self.costs(costs);
        }
        new
    }
}
