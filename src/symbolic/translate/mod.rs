//! Translates the checked program to diagrams, by evaluating it at all vertices at once.
//!
//! The [`Translator`] walks a term as the evaluator does, but its values depend on the variables
//! that spell a vertex. Where the evaluator takes one branch, this takes each that some vertex would.
//!
//! Where the evaluator would fail, this notes a *fault*: the condition for the failure, together
//! with the *guards*, which are the conditions under which the evaluator gets there. It then goes on
//! with any value. So a value is right wherever there is no fault, and there is a fault exactly where
//! evaluation has an error. Which error that is, the evaluator says later.
//!
//! | File | Translates |
//! |---|---|
//! | `terms` | Expressions |
//! | `loops` | Clauses, in comprehensions and moves |
//! | `patterns` | Sets of vertices, and the rules for edges |
//! | `arena` | Moves, stops, monitors and the policy |

mod arena;
mod loops;
mod patterns;
mod terms;

use std::rc::Rc;

pub use arena::Arena;

use super::encoding::{Encoding, End};
use super::tuning::MOST_CASES;
use super::values::{Set, Value, unpack};
use crate::compile::eval::Evaluated;
use crate::compile::program::{FamilyId, Program};
use crate::compile::term::{Term, Variable};
use crate::compile::types::Type;
use crate::diagram::{self, Bdd, Diagrams};

pub struct Translator<'a> {
    program: &'a Program,
    encoding: &'a Encoding,
    diagrams: &'a Diagrams,
    /// Those of the running function, or else of the line.
    locals: Vec<Value<'a>>,
    guards: Vec<Bdd>,
    faults: Vec<Bdd>,
    /// The running loops that stand for all their rounds at once, the outermost first.
    choices: Vec<Choice>,
    /// Where each pattern so far matches, with its guard and without.
    pub matches: Vec<Bdd>,
}

/// Variables that spell the value of a loop.
pub struct Choice {
    pub of_type: Type,
    pub variables: Vec<diagram::Variable>,
}

impl<'a> Translator<'a> {
    pub fn new(program: &'a Program, encoding: &'a Encoding) -> Translator<'a> {
        Translator {
            program,
            encoding,
            diagrams: &encoding.diagrams,
            locals: vec![Bdd::FALSE.into(); program.frame_size],
            guards: Vec::new(),
            faults: Vec::new(),
            choices: Vec::new(),
            matches: Vec::new(),
        }
    }

    /// Where anything since the last call fails.
    fn take_faults(&mut self) -> Bdd {
        Bdd::any(std::mem::take(&mut self.faults))
    }

    /// The same for each pattern of a set and each rule of a cost function, in the order in which
    /// unfolding goes through those.
    pub fn take_faults_in_turn(&mut self) -> Vec<Bdd> {
        std::mem::take(&mut self.faults)
    }

    /// Under `guard`, with all its faults as one.
    fn in_one_turn<T>(&mut self, guard: &Bdd, work: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = self.faults.len();
        let result = self.under(guard, work);
        let faults = Bdd::any(self.faults.drain(earlier..));
        self.faults.extend((!faults.is_false()).then_some(faults));
        result
    }

    fn fail_if(&mut self, failure: Bdd) {
        let fault = self.guards.iter().rfold(failure, |inner, guard| inner & guard);
        self.faults.extend((!fault.is_false()).then_some(fault));
    }

    /// For what the evaluator does only where `guard` holds.
    pub fn under<T>(&mut self, guard: &Bdd, work: impl FnOnce(&mut Self) -> T) -> T {
        self.guards.push(guard.clone());
        let result = work(self);
        self.guards.pop();
        result
    }

    /// The value of what always fails.
    fn nothing(&self) -> Value<'a> {
        Value::of_cases(&self.program.heap, Vec::new())
    }

    fn truth(&mut self, term: &Term) -> Evaluated<Bdd> {
        Ok(self.term(term)?.truth())
    }

    /// Pays for going through the members too.
    fn set(&mut self, term: &Term, member: &Type) -> Evaluated<Rc<Set<'a>>> {
        let set = self.term(term)?.set(member);
        let members = set.extent().min(MOST_CASES as u128) as usize;
        self.diagrams.spend(members.max(set.piece_count()) as u64)?;
        Ok(set)
    }

    /// Binds the names to what the bits spell, and gives the condition that they spell values.
    fn bind(&mut self, names: &[Variable], mut bits: &[Bdd]) -> Bdd {
        let mut validity = Vec::new();
        for name in names {
            self.locals[name.slot] = unpack(&mut bits, &name.of_type, &mut validity);
        }
        Bdd::all(validity)
    }

    fn bits_of(&self, family: FamilyId, end: End) -> Vec<Bdd> {
        self.encoding.literals(self.encoding.arguments(family), end)
    }
}
