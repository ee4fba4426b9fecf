//! Finds vertices by the names that JSON gives them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use unicode_normalization::UnicodeNormalization;

use super::node::{Fault, Json};
use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Vertex;
use crate::model::Model;
use crate::text::clipped;

pub struct NameIndex {
    /// The name of vertex `v` is at `bounds[v]..bounds[v + 1]`.
    text: String,
    bounds: Vec<usize>,
    table: HashTable<Vertex>,
    /// Added to the complaint about an unknown name.
    pub note: Option<String>,
}

impl NameIndex {
    pub fn new(model: &Model, budget: &Budget) -> Result<NameIndex, Limit> {
        let mut text = String::new();
        let mut bounds = vec![0];
        for vertex in model.arena.vertices() {
            model.vertices.write_plain(vertex, &mut text);
            bounds.push(text.len());
            budget.admit_bytes(text.len(), "bytes of vertex names")?;
        }
        let mut index = NameIndex { text, bounds, table: HashTable::new(), note: None };
        let mut table = HashTable::with_capacity(model.arena.vertex_count());
        let hash = |&vertex: &Vertex| FxBuildHasher.hash_one(index.name(vertex));
        for vertex in model.arena.vertices() {
            table.insert_unique(hash(&vertex), vertex, hash);
        }
        index.table = table;
        Ok(index)
    }

    pub fn vertex_count(&self) -> usize {
        self.table.len()
    }

    fn name(&self, vertex: Vertex) -> &str {
        &self.text[self.bounds[vertex.index()]..self.bounds[vertex.index() + 1]]
    }

    fn find(&self, name: &str) -> Option<Vertex> {
        self.table.find(FxBuildHasher.hash_one(name), |&vertex| self.name(vertex) == name).copied()
    }

    pub fn vertex<'a>(&self, node: Json<'a>) -> Result<Vertex, Fault<'a>> {
        let name = node.string("the name of a vertex")?;
        self.find(&name).or_else(|| self.find(&String::from_iter(name.nfc()))).ok_or_else(|| {
            let message = format!("the game has no vertex `{}`", clipped(&name, 200));
            let error = self
                .note
                .iter()
                .fold(Diagnostic::new(Code::UnknownVertexInSolution, message), Diagnostic::note);
            node.fault(error, "unknown vertex")
        })
    }
}
