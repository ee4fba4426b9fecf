use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Stands for a sequence of words in an [`Interner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interned(u32);

/// Stores each distinct sequence of words once, without an allocation of its own.
pub struct Interner {
    words: Vec<u64>,
    /// Sequence `i` is `words[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    table: HashTable<Interned>,
}

impl Default for Interner {
    fn default() -> Interner {
        Interner { words: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }
}

impl Interner {
    pub fn intern(&mut self, sequence: &[u64]) -> Interned {
        let Interner { words, bounds, table } = self;
        let stored = |id: &Interned| &words[bounds[id.0 as usize]..bounds[id.0 as usize + 1]];
        let hash = FxBuildHasher.hash_one(sequence);
        if let Some(&known) = table.find(hash, |id| stored(id).iter().eq(sequence)) {
            return known;
        }
        let id = Interned(table.len() as u32);
        table.insert_unique(hash, id, |id| FxBuildHasher.hash_one(stored(id)));
        words.extend_from_slice(sequence);
        bounds.push(words.len());
        id
    }

    pub fn get(&self, id: Interned) -> &[u64] {
        &self.words[self.bounds[id.0 as usize]..self.bounds[id.0 as usize + 1]]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.bounds[..]) + self.table.allocation_size()
    }
}
