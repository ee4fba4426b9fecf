//! Gives each distinct value a number, and numbers the states that a search reaches.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Keeps each distinct value once, and numbers them from 0 in the order in which they come.
///
/// An `Interner<[T]>` lays its slices end to end, so that they need no allocation each.
pub struct Interner<T: Storable + ?Sized> {
    store: T::Store,
    /// Each number with its value's hash, so that growing the table reads no value.
    table: HashTable<(u32, u32)>,
}

/// What an [`Interner`] can keep: any sized value, or a slice.
pub trait Storable: Hash + Eq {
    type Store: Default;

    fn get(store: &Self::Store, number: u32) -> &Self;

    fn bytes(store: &Self::Store) -> usize;

    #[inline]
    fn is(&self, other: &Self) -> bool {
        self == other
    }
}

impl<T: Hash + Eq> Storable for T {
    type Store = Vec<T>;

    #[inline]
    fn get(store: &Vec<T>, number: u32) -> &T {
        &store[number as usize]
    }

    fn bytes(store: &Vec<T>) -> usize {
        size_of_val(&store[..])
    }
}

/// Slice `i` is `items[bounds[i]..bounds[i + 1]]`.
pub struct Slices<T> {
    items: Vec<T>,
    bounds: Vec<usize>,
}

impl<T> Default for Slices<T> {
    fn default() -> Slices<T> {
        Slices { items: Vec::new(), bounds: vec![0] }
    }
}

impl<T: Hash + Eq> Storable for [T] {
    type Store = Slices<T>;

    #[inline]
    fn get(store: &Slices<T>, number: u32) -> &[T] {
        &store.items[store.bounds[number as usize]..store.bounds[number as usize + 1]]
    }

    fn bytes(store: &Slices<T>) -> usize {
        size_of_val(&store.items[..]) + size_of_val(&store.bounds[..])
    }

    /// Most slices have a word or two, for which `==` would call `memcmp`.
    #[inline]
    fn is(&self, other: &[T]) -> bool {
        self.iter().eq(other)
    }
}

impl<T: Storable + ?Sized> Default for Interner<T> {
    fn default() -> Interner<T> {
        Interner { store: T::Store::default(), table: HashTable::new() }
    }
}

impl<T: Storable + ?Sized> Interner<T> {
    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Without what the values own.
    pub fn bytes(&self) -> usize {
        T::bytes(&self.store) + self.table.allocation_size()
    }

    /// The number of `value`, or else its hash.
    #[inline(always)]
    fn find(&self, value: &T) -> Result<u32, u32> {
        let hash = FxBuildHasher.hash_one(value) as u32;
        let is_same = |&(number, known): &(u32, u32)| known == hash && self[number].is(value);
        self.table.find(widened(hash), is_same).map(|&(number, _)| number).ok_or(hash)
    }

    /// The number of `value`, and whether it is new. The caller must then store it.
    #[inline(always)]
    fn number(&mut self, value: &T) -> (u32, bool) {
        let hash = match self.find(value) {
            Ok(number) => return (number, false),
            Err(hash) => hash,
        };
        let number = self.table.len() as u32;
        self.table.insert_unique(widened(hash), (number, hash), |&(_, hash)| widened(hash));
        (number, true)
    }
}

/// The table takes its buckets from the low bits of a hash, and its tags from the high ones.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Hash + Eq> Interner<T> {
    #[inline(always)]
    pub fn intern(&mut self, value: T) -> u32 {
        let (number, is_new) = self.number(&value);
        if is_new {
            self.store.push(value);
        }
        number
    }

    /// Makes a copy only of a new value.
    pub fn intern_copy(&mut self, value: &T) -> u32
    where
        T: Clone,
    {
        let (number, is_new) = self.number(value);
        if is_new {
            self.store.push(value.clone());
        }
        number
    }

    pub fn into_values(self) -> Vec<T> {
        self.store
    }
}

impl<T: Hash + Eq + Clone> Interner<[T]> {
    #[inline]
    pub fn intern_slice(&mut self, slice: &[T]) -> u32 {
        let (number, is_new) = self.number(slice);
        if is_new {
            self.store.items.extend_from_slice(slice);
            self.store.bounds.push(self.store.items.len());
        }
        number
    }
}

impl<T: Storable + ?Sized> Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        T::get(&self.store, number)
    }
}

/// A breadth-first search that numbers states as it finds them, and visits them in that order.
///
/// ```text
/// search.number(first);
/// while let Some(state) = search.visit() {
///     graph.push(successors(state).map(|next| search.number(next)));
/// }
/// ```
pub struct Exploration<State: Hash + Eq> {
    found: Interner<State>,
    visited: usize,
}

impl<State: Hash + Eq> Default for Exploration<State> {
    fn default() -> Exploration<State> {
        Exploration { found: Interner::default(), visited: 0 }
    }
}

impl<State: Hash + Eq + Clone> Exploration<State> {
    pub fn with_capacity(capacity: usize) -> Exploration<State> {
        let store = Vec::with_capacity(capacity);
        let table = HashTable::with_capacity(capacity);
        Exploration { found: Interner { store, table }, visited: 0 }
    }

    /// A state that is new here will be visited.
    #[inline(always)]
    pub fn number(&mut self, state: State) -> u32 {
        self.found.intern(state)
    }

    pub fn has_found(&self, state: &State) -> bool {
        self.found.find(state).is_ok()
    }

    /// The first state that has a number and has not been visited.
    #[inline]
    pub fn visit(&mut self) -> Option<State> {
        let state = self.states().get(self.visited)?.clone();
        self.visited += 1;
        Some(state)
    }

    /// All that were found so far, by number.
    pub fn states(&self) -> &[State] {
        &self.found.store
    }

    pub fn into_states(self) -> Vec<State> {
        self.found.into_values()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_slices_share_a_number_while_the_table_grows() {
        let slice = |number: u32| Vec::from_iter((0..number.min(1 + number % 5)).map(|_| number));
        let mut slices = Interner::<[u32]>::default();
        for number in (0..5000).chain(0..5000) {
            assert_eq!(slices.intern_slice(&slice(number)), number);
            assert_eq!(slices[number], slice(number));
        }
        assert_eq!(slices.len(), 5000);
    }

    #[test]
    fn states_are_visited_once_each_and_breadth_first() {
        let mut search = Exploration::default();
        search.number(1);
        let mut visited = Vec::new();
        while let Some(state) = search.visit() {
            visited.push(state);
            search.number(state * 2 % 7);
            search.number(state * 3 % 7);
        }
        assert_eq!(visited, [1, 2, 3, 4, 6, 5]);
        assert!(search.has_found(&5) && !search.has_found(&0));
        assert_eq!(search.into_states(), visited);
    }
}
