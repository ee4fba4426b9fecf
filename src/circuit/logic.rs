//! Gates for functions that are only partly given, by Shannon expansion.
//!
//! A *demand* is two disjoint sets: where a signal must be true, and where it must be false. It is
//! met in the first of these ways that works:
//!
//! 1. By a constant, or by a signal that exists already, or its negation.
//! 2. Without the first variable, if no assignment of the others must be true on one side of it and
//!    false on the other. The union of both sides' demands is then a demand too.
//! 3. By a signal for each side, and gates that select between them.
//!
//! Each signal is kept with the diagram of what it really computes, which is how the first way is
//! tested. The other two are right by induction on the variables. Only the latest signals are
//! tried, and only for a fixed amount of work, so the circuit is small but not the smallest.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::aig::{Aig, Signal};
use super::letter_sets::LetterSets;
use crate::budget::Limit;
use crate::diagram::{Bdd, Diagrams, Position, Variable};
use crate::intern::Interner;
use crate::model::automaton::Propositions;

/// How many of the latest functions are tried in place of a new one.
const MOST_CANDIDATES: usize = 1000;
/// How many are tried in all, which comes to about a second.
const MOST_TRIES: usize = 20_000_000;

pub struct Logic {
    pub aig: Aig,
    /// Beyond this size the circuit is of no use.
    pub most_size: usize,
    diagrams: Diagrams,
    outputs: Vec<Variable>,
    /// The signals of the other variables.
    sources: FxHashMap<Variable, Signal>,
    /// What the gates so far compute, each also negated, and by which signal.
    functions: Interner<Bdd>,
    signals: Vec<Signal>,
    answers: FxHashMap<[Bdd; 2], u32>,
    tries: usize,
}

impl Logic {
    pub fn new(sets: &LetterSets<'_>, latch_count: usize) -> Logic {
        let Propositions { diagrams, variables } = &sets.propositions;
        let aig = Aig::new(sets.alphabet.inputs.len(), latch_count);
        let source = |(index, &input): (usize, &usize)| (variables[input], aig.input(index));
        let mut logic = Logic {
            sources: sets.alphabet.inputs.iter().enumerate().map(source).collect(),
            aig,
            diagrams: diagrams.clone(),
            outputs: sets.alphabet.outputs.iter().map(|&output| variables[output]).collect(),
            functions: Interner::default(),
            signals: Vec::new(),
            answers: FxHashMap::default(),
            tries: 0,
            most_size: usize::MAX,
        };
        logic.learn(Bdd::FALSE, Signal::FALSE);
        logic
    }

    /// By latch, the function that it is true. Their variables come before the propositions.
    pub fn read_latches(&mut self) -> Vec<Bdd> {
        let mut position = Position::First;
        let latch = |index| {
            let variable = self.diagrams.add_variable(position);
            position = Position::After(variable);
            self.sources.insert(variable, self.aig.latch(index));
            self.diagrams.literal(variable, true)
        };
        (0..self.aig.latches.len()).map(latch).collect()
    }

    /// Outputs that keep to `allowed`, which must have some for any inputs and latches. Each uses
    /// the freedom that those before it have left.
    pub fn outputs_within(&mut self, mut allowed: Bdd) -> Result<Vec<Signal>, Limit> {
        let mut signals = Vec::new();
        for index in 0..self.outputs.len() {
            let output = self.diagrams.literal(self.outputs[index], true);
            let sides = [allowed.given(&!&output), allowed.given(&output)];
            // The output must be true where no later ones can make up for its being false.
            let later = self.diagrams.set_of(self.outputs[index + 1..].iter().copied());
            let function = self.function(!sides[0].exists(&later), !sides[1].exists(&later))?;
            allowed = self.functions[function].if_else(&sides[1], &sides[0]);
            signals.push(self.signals[function as usize]);
        }
        Ok(signals)
    }

    /// A signal that is true on `on` and false on `off`, which are disjoint and free of outputs.
    pub fn signal(&mut self, on: Bdd, off: Bdd) -> Result<Signal, Limit> {
        self.function(on, off).map(|function| self.signals[function as usize])
    }

    /// It looks at the limits before it trusts the demand, and again before it trusts the answer.
    fn function(&mut self, on: Bdd, off: Bdd) -> Result<u32, Limit> {
        self.diagrams.check()?;
        if on.is_false() || off.is_false() {
            return Ok(u32::from(!on.is_false()));
        }
        let demand = [on, off];
        if let Some(&function) = self.answers.get(&demand) {
            return Ok(function);
        }
        if self.aig.size() > self.most_size {
            return Err(Limit::Size { what: "gates", limit: self.most_size as u64 });
        }
        let function = self.known_one(&demand).map_or_else(|| self.expand(&demand), Ok)?;
        self.diagrams.check()?;
        self.answers.insert(demand, function);
        Ok(function)
    }

    /// Where one candidate goes wrong is the first thing tried on the next.
    fn known_one(&mut self, [on, off]: &[Bdd; 2]) -> Option<u32> {
        let count = self.functions.len().min(MOST_CANDIDATES).min(MOST_TRIES - self.tries);
        self.tries += count;
        let mut samples = vec![Sample::of(on, false, true), Sample::of(off, false, false)];
        let mut candidates = (0..self.functions.len() as u32).rev().take(count);
        loop {
            let reader = self.diagrams.reader();
            let index = candidates.find(|&index| {
                let function = self.functions[index].whole();
                samples.iter().all(|sample| {
                    reader.holds_at(function, |variable| sample.has(variable)) == sample.demanded
                })
            })?;
            drop(reader);
            let function = &self.functions[index];
            samples.push(match () {
                _ if !on.implies(function) => Sample::of(&(on - function), true, true),
                _ if off.meets(function) => Sample::of(&(off & function), true, false),
                _ => return Some(index),
            });
        }
    }

    fn expand(&mut self, demand: &[Bdd; 2]) -> Result<u32, Limit> {
        let (variable, [[on0, on1], [off0, off1]]) =
            self.diagrams.split(demand.each_ref()).expect("disjoint sets are not both true");
        if !on0.meets(&off1) && !on1.meets(&off0) {
            return self.function(on0 | on1, off0 | off1);
        }
        let sides = [self.function(on0, off0)?, self.function(on1, off1)?];
        let [low, high] = sides.map(|side| &self.functions[side]);
        let function = self.diagrams.literal(variable, true).if_else(high, low);
        // A side that implies the other needs no test of the variable.
        let is_bare = [low.implies(high), high.implies(low)];
        let [low, high] = sides.map(|side| self.signals[side as usize]);
        let selector = self.sources[&variable];
        let signal = match (low, high) {
            (Signal::TRUE, _) => self.aig.or(!selector, high),
            (_, Signal::TRUE) => self.aig.or(selector, low),
            _ => {
                let low = if is_bare[0] { low } else { self.aig.and(!selector, low) };
                let high = if is_bare[1] { high } else { self.aig.and(selector, high) };
                self.aig.or(low, high)
            }
        };
        Ok(self.learn(function, signal))
    }

    /// An earlier signal for the same function stays.
    fn learn(&mut self, function: Bdd, signal: Signal) -> u32 {
        let negation = !&function;
        let index = self.functions.intern(function);
        if index as usize == self.signals.len() {
            self.functions.intern(negation);
            self.signals.extend([signal, !signal]);
        }
        index
    }
}

/// An assignment on which a signal must have a certain value.
struct Sample {
    /// The value of all variables but the `exceptions`.
    usual: bool,
    exceptions: FixedBitSet,
    demanded: bool,
}

impl Sample {
    fn of(set: &Bdd, usual: bool, demanded: bool) -> Sample {
        let exceptions = set.path(usual).into_iter().filter(|&(_, value)| value != usual);
        Sample { usual, exceptions: exceptions.map(|(it, _)| it.index()).collect(), demanded }
    }

    fn has(&self, variable: Variable) -> bool {
        self.exceptions.contains(variable.index()) != self.usual
    }
}
