//! The check's own sets of letters, each kept once and known by its number.
//!
//! A set and its complement get neighboring numbers, so intersection is the only operation on
//! diagrams, and none is done twice. Two numbers may stand for one set, but only [`EMPTY`] for the
//! empty one.

use biodivine_lib_bdd::Bdd;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::model::automaton::{Alphabet, Limited, NODE_BYTES};

/// Its complement differs in the last bit.
pub type Set = u32;

pub const EMPTY: Set = 0;
pub const FULL: Set = 1;

pub struct Sets<'a> {
    pub budget: &'a Budget,
    diagrams: Interner<Bdd>,
    meets: FxHashMap<[Set; 2], Set>,
    bytes: usize,
}

impl<'a> Sets<'a> {
    pub fn new(alphabet: &Alphabet, budget: &'a Budget) -> Sets<'a> {
        let mut diagrams = Interner::<Bdd>::default();
        diagrams.intern(alphabet.variables.mk_false());
        diagrams.intern(alphabet.variables.mk_true());
        Sets { budget, diagrams, meets: FxHashMap::default(), bytes: 0 }
    }

    pub fn diagram(&self, set: Set) -> &Bdd {
        &self.diagrams[set]
    }

    pub fn keep(&mut self, letters: &Bdd) -> Result<Set, Limit> {
        let known = self.diagrams.len();
        let set = self.diagrams.intern_copy(letters);
        if self.diagrams.len() > known {
            self.diagrams.intern(letters.not());
            self.bytes += 2 * letters.size() * NODE_BYTES;
        }
        self.budget.admit_bytes(self.bytes, "bytes to check the controller").map(|()| set)
    }

    #[inline]
    pub fn meet(&mut self, one: Set, other: Set) -> Result<Set, Limit> {
        let pair = match [one.min(other), one.max(other)] {
            [EMPTY, _] => return Ok(EMPTY),
            [FULL, set] => return Ok(set),
            pair => pair,
        };
        if let Some(&set) = self.meets.get(&pair) {
            return self.budget.check().map(|()| set);
        }
        self.bytes += size_of::<([Set; 2], Set)>();
        let set = self.keep(&Limited(self.budget).and(self.diagram(one), self.diagram(other))?)?;
        self.meets.insert(pair, set);
        Ok(set)
    }

    pub fn minus(&mut self, one: Set, other: Set) -> Result<Set, Limit> {
        self.meet(one, other ^ 1)
    }

    pub fn union(&mut self, one: Set, other: Set) -> Result<Set, Limit> {
        Ok(self.meet(one ^ 1, other ^ 1)? ^ 1)
    }
}
