//! Sets of letters by number, so that an operation on them is only ever done once.
//!
//! Machines repeat a few labels in many states. Each diagram is kept once, and each result is
//! remembered under the numbers of its operands. Every operation keeps to the budget.

use biodivine_lib_bdd::Bdd;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::model::automaton::{Alphabet, Limited, NODE_BYTES};

pub type Letters = u32;

pub const NONE: Letters = 0;
pub const ALL: Letters = 1;

const ENTRY_BYTES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And(Letters, Letters),
    Or(Letters, Letters),
    Without(Letters, Letters),
    Inputs(Letters),
}

pub struct Diagrams<'a> {
    pub alphabet: &'a Alphabet,
    pub budget: &'a Budget,
    /// A measure of the time that operations have taken, which is the same in every run.
    pub work: usize,
    all: Interner<Bdd>,
    results: FxHashMap<Operation, Letters>,
    bytes: usize,
}

impl<'a> Diagrams<'a> {
    pub fn new(alphabet: &'a Alphabet, budget: &'a Budget) -> Diagrams<'a> {
        let mut all = Interner::default();
        all.intern(alphabet.variables.mk_false());
        all.intern(alphabet.variables.mk_true());
        Diagrams { alphabet, budget, work: 0, all, results: FxHashMap::default(), bytes: 0 }
    }

    pub fn get(&self, letters: Letters) -> &Bdd {
        &self.all[letters]
    }

    pub fn keep(&mut self, diagram: &Bdd) -> Result<Letters, Limit> {
        let known = self.all.len();
        let letters = self.all.intern_copy(diagram);
        self.bytes += (self.all.len() - known) * diagram.size() * NODE_BYTES;
        self.budget.admit_bytes(self.bytes, "bytes of decision diagrams").map(|()| letters)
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
        let limited = Limited(self.budget);
        let (diagram, operands) = match operation {
            Operation::And(one, other) => {
                (limited.and(self.get(one), self.get(other))?, [one, other])
            }
            Operation::Or(one, other) => {
                (limited.or(self.get(one), self.get(other))?, [one, other])
            }
            Operation::Without(one, other) => {
                (limited.and_not(self.get(one), self.get(other))?, [one, other])
            }
            Operation::Inputs(only) => {
                (limited.exists(self.get(only), &self.alphabet.outputs)?, [only; 2])
            }
        };
        self.work += 4 * operands.iter().map(|&operand| self.get(operand).size()).sum::<usize>();
        self.bytes += ENTRY_BYTES;
        let result = self.keep(&diagram)?;
        self.results.insert(operation, result);
        Ok(result)
    }
}
