//! The check's own sets of letters, each kept once and known by its number.
//!
//! A set and its complement get neighboring numbers, so intersection is the only operation on
//! diagrams, and none is done twice. A set gets its number only after a look at the limits.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::diagram::Bdd;
use crate::intern::Interner;
use crate::model::automaton::{Alphabet, Propositions};

/// Its complement differs in the last bit.
pub type Set = u32;

pub const EMPTY: Set = 0;
pub const FULL: Set = 1;

pub struct Sets<'a> {
    pub budget: &'a Budget,
    pub propositions: Propositions,
    diagrams: Interner<Bdd>,
    meets: FxHashMap<[Set; 2], Set>,
}

impl<'a> Sets<'a> {
    pub fn new(alphabet: &Alphabet, budget: &'a Budget) -> Sets<'a> {
        let mut diagrams = Interner::<Bdd>::default();
        diagrams.intern(Bdd::FALSE);
        diagrams.intern(Bdd::TRUE);
        let propositions = Propositions::new(alphabet.names.len(), budget);
        Sets { budget, propositions, diagrams, meets: FxHashMap::default() }
    }

    pub fn diagram(&self, set: Set) -> &Bdd {
        &self.diagrams[set]
    }

    /// `letters` are of these `propositions`.
    pub fn keep(&mut self, letters: Bdd) -> Result<Set, Limit> {
        self.propositions.diagrams.check()?;
        let set = self.diagrams.intern_copy(&letters);
        self.diagrams.intern(!letters);
        Ok(set)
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
        let bytes = self.meets.len() * size_of::<([Set; 2], Set)>() + self.diagrams.bytes();
        self.budget.admit_bytes(bytes, "bytes to check the controller")?;
        let set = self.keep(self.diagram(one) & self.diagram(other))?;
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
