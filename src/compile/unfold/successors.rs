//! Collects the successors of one vertex.
//!
//! Looking a target up misses the cache. So targets wait until there are several, whose misses
//! then overlap.

use fixedbitset::FixedBitSet;

use super::vertices::{Home, Vertices};
use crate::budget::{Budget, Limit};
use crate::compile::coverage::Path;
use crate::compile::tuning::TARGETS_PER_BATCH;
use crate::ir::Vertex;

#[derive(Default)]
pub struct Successors {
    /// Each once, in the order of the moves.
    pub list: Vec<Vertex>,
    /// Models often reach one target by many moves.
    is_listed: FixedBitSet,
    /// The packed arguments of the targets that wait, which are of one family.
    keys: Vec<u64>,
    waiting: usize,
}

impl Successors {
    /// Returns whether it is time to [`Successors::look_up`].
    #[inline]
    pub fn push(&mut self, key: &[u64]) -> bool {
        key.iter().for_each(|&word| self.keys.push(word));
        self.waiting += 1;
        self.waiting == TARGETS_PER_BATCH
    }

    /// Lists the targets that wait, and numbers those that are new in their order.
    pub fn look_up(
        &mut self,
        home: Home,
        width: usize,
        vertices: &mut Vertices,
        budget: &Budget,
    ) -> Result<(), Limit> {
        if self.waiting == TARGETS_PER_BATCH {
            Path::FullBatch.note();
        }
        let key = |position: usize| &self.keys[position * width..][..width];
        let mut found = [None; TARGETS_PER_BATCH];
        let found = &mut found[..std::mem::take(&mut self.waiting)];
        for (position, vertex) in found.iter_mut().enumerate() {
            *vertex = vertices.find_at(home, key(position));
        }
        let count = vertices.count();
        for (position, vertex) in found.iter().enumerate() {
            let successor = vertex.unwrap_or_else(|| vertices.find_or_add(home, key(position)));
            if successor.index() >= self.is_listed.len() {
                self.is_listed.grow(2 * vertices.count());
            }
            if !self.is_listed.put(successor.index()) {
                self.list.push(successor);
            }
        }
        self.keys.clear();
        if vertices.count() > count { vertices.admit(budget) } else { Ok(()) }
    }

    /// Keeps the list, but lets the next vertex have the same successors.
    pub fn finish(&mut self) {
        self.list.iter().for_each(|successor| self.is_listed.remove(successor.index()));
    }
}
