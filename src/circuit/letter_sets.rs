//! Sets of letters by number, so that an operation on them is only ever done once.
//!
//! Machines repeat a few labels in many states. Each diagram is kept once, and each result is
//! remembered under the numbers of its operands. A result gets its number only after a look at the
//! limits, so a number always means what it should.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::diagram::Bdd;
use crate::intern::Interner;
use crate::model::automaton::{Alphabet, Propositions};

pub type Letters = u32;

pub const NONE: Letters = 0;
pub const ALL: Letters = 1;

const ENTRY_BYTES: usize = 32;
/// A step on diagrams takes about as long as finding so many results.
const WORK_PER_STEP: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And(Letters, Letters),
    Or(Letters, Letters),
    Without(Letters, Letters),
    Inputs(Letters),
}

pub struct LetterSets<'a> {
    pub alphabet: &'a Alphabet,
    pub budget: &'a Budget,
    pub propositions: Propositions,
    /// A measure of the time that operations have taken, which is the same in every run.
    pub work: usize,
    outputs: Bdd,
    all: Interner<Bdd>,
    results: FxHashMap<Operation, Letters>,
}

impl<'a> LetterSets<'a> {
    pub fn new(alphabet: &'a Alphabet, budget: &'a Budget) -> LetterSets<'a> {
        let mut all = Interner::default();
        all.intern(Bdd::FALSE);
        all.intern(Bdd::TRUE);
        let propositions = Propositions::new(alphabet.names.len(), budget);
        let outputs = propositions.set_of(&alphabet.outputs);
        LetterSets {
            alphabet,
            budget,
            propositions,
            work: 0,
            outputs,
            all,
            results: FxHashMap::default(),
        }
    }

    pub fn get(&self, letters: Letters) -> &Bdd {
        &self.all[letters]
    }

    pub fn keep(&mut self, diagram: Bdd) -> Result<Letters, Limit> {
        self.propositions.diagrams.check().map(|()| self.all.intern(diagram))
    }

    pub fn and(&mut self, one: Letters, other: Letters) -> Result<Letters, Limit> {
        match (one.min(other), one.max(other)) {
            (NONE, _) => Ok(NONE),
            (low, high) if low == ALL || low == high => Ok(high),
            (low, high) => self.apply(Operation::And(low, high)),
        }
    }

    pub fn or(&mut self, one: Letters, other: Letters) -> Result<Letters, Limit> {
        match (one.min(other), one.max(other)) {
            (NONE, high) => Ok(high),
            (low, high) => self.apply(Operation::Or(low, high)),
        }
    }

    pub fn without(&mut self, one: Letters, other: Letters) -> Result<Letters, Limit> {
        self.apply(Operation::Without(one, other))
    }

    /// The letters whose inputs are those of one of `letters`.
    pub fn inputs(&mut self, letters: Letters) -> Result<Letters, Limit> {
        self.apply(Operation::Inputs(letters))
    }

    fn apply(&mut self, operation: Operation) -> Result<Letters, Limit> {
        self.work += 1;
        if let Some(&result) = self.results.get(&operation) {
            return self.budget.check().map(|()| result);
        }
        let before = self.propositions.diagrams.steps();
        let diagram = match operation {
            Operation::And(one, other) => self.get(one) & self.get(other),
            Operation::Or(one, other) => self.get(one) | self.get(other),
            Operation::Without(one, other) => self.get(one) - self.get(other),
            Operation::Inputs(only) => self.get(only).exists(&self.outputs),
        };
        self.work += WORK_PER_STEP * (self.propositions.diagrams.steps() - before) as usize;
        self.budget.admit_bytes(self.results.len() * ENTRY_BYTES, "bytes of decision diagrams")?;
        let result = self.keep(diagram)?;
        self.results.insert(operation, result);
        Ok(result)
    }
}
