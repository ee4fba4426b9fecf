//! Numbers the vertices of an arena with memory. Each is a *copy* of a declared vertex, its
//! *original*, with a value for each memory of the monitors and the policy.
//!
//! The values are packed like arguments, and each combination is kept once. So a copy is two
//! numbers.

use std::sync::OnceLock;

use crate::budget::{Budget, Limit};
use crate::compile::eval::{Heap, Packer};
use crate::compile::program::MonitorCode;
use crate::compile::term::Variable;
use crate::intern::Interner;
use crate::ir::Vertex;

/// What a limit calls them.
pub const MEMORY_BYTES: &str = "bytes for the memory of a policy or a monitor";

pub struct Copies {
    /// In the order in which they are packed.
    pub variables: Vec<Variable>,
    /// The first has the first values.
    pub memories: Interner<[u64]>,
    /// By copy, its original and the number of its memory.
    copies: Interner<(Vertex, u32)>,
    /// Made on first use, when all copies are known.
    by_original: OnceLock<ByOriginal>,
}

/// The copies of original `v` are `copies[first[v]..first[v + 1]]`, ascending.
struct ByOriginal {
    first: Vec<u32>,
    copies: Vec<Vertex>,
}

impl Copies {
    pub const FIRST_VALUES: u32 = 0;

    /// Absent if the monitors have no memory, and so each vertex is its own only copy.
    pub fn new(monitors: &[&MonitorCode], heap: &Heap) -> Option<Copies> {
        let variables = Vec::from_iter(monitors.iter().flat_map(|it| &it.memory).cloned());
        if variables.is_empty() {
            return None;
        }
        let mut packed =
            vec![0; Variable::tuple_size(&variables).bits.div_ceil(64).max(1) as usize];
        let mut packer = Packer::new(&mut packed);
        for (variable, &value) in variables.iter().zip(monitors.iter().flat_map(|it| &it.initial)) {
            packer.pack(heap, value, &variable.of_type);
        }
        let mut memories = Interner::default();
        memories.intern_slice(&packed);
        let copies = Interner::default();
        Some(Copies { variables, memories, copies, by_original: OnceLock::new() })
    }

    pub fn count(&self) -> usize {
        self.copies.len()
    }

    pub fn admit(&self, budget: &Budget) -> Result<(), Limit> {
        let bytes = self.memories.len() * size_of_val(&self.memories[Copies::FIRST_VALUES]);
        budget.admit_bytes(bytes, MEMORY_BYTES)?;
        budget.admit_states(self.count(), "vertices")
    }

    #[inline]
    pub fn find_or_add(&mut self, original: Vertex, memory: u32) -> Vertex {
        Vertex(self.copies.intern((original, memory)))
    }

    #[inline]
    pub fn original(&self, copy: Vertex) -> Vertex {
        self.copies[copy.0].0
    }

    #[inline]
    pub fn memory(&self, copy: Vertex) -> &[u64] {
        &self.memories[self.copies[copy.0].1]
    }

    /// Ascending.
    pub fn of(&self, original: Vertex) -> &[Vertex] {
        let ByOriginal { first, copies } = self.by_original.get_or_init(|| self.sorted());
        &copies[first[original.index()] as usize..first[original.index() + 1] as usize]
    }

    fn sorted(&self) -> ByOriginal {
        let all = (0..self.count() as u32).map(Vertex);
        let originals = all.clone().map(|copy| self.original(copy).index());
        let mut first = vec![0; originals.clone().max().unwrap_or(0) + 2];
        originals.for_each(|original| first[original] += 1);
        (1..first.len()).for_each(|original| first[original] += first[original - 1]);
        let mut copies = vec![Vertex(0); self.count()];
        for copy in all.rev() {
            let place = &mut first[self.original(copy).index()];
            *place -= 1;
            copies[*place as usize] = copy;
        }
        ByOriginal { first, copies }
    }
}
