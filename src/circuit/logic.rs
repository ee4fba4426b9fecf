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

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, BddVariableSet};
use rustc_hash::FxHashMap;

use super::aig::{Aig, Signal};
use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::model::automaton::{Alphabet, Limited, NODE_BYTES, top_variable};

/// How many of the latest functions are tried in place of a new one.
const MOST_CANDIDATES: usize = 1000;
/// How many are tried in all, which comes to about a second.
const MOST_TRIES: usize = 20_000_000;

/// Its variables are the first `bit_count` latches, and after them the propositions.
pub struct Logic<'a> {
    pub aig: Aig,
    pub variables: BddVariableSet,
    /// Beyond this size the circuit is of no use.
    pub most_size: usize,
    budget: &'a Budget,
    bit_count: usize,
    outputs: Vec<BddVariable>,
    /// By variable. That of an output is never used.
    sources: Vec<Signal>,
    /// What the gates so far compute, each also negated, and by which signal.
    functions: Interner<Bdd>,
    signals: Vec<Signal>,
    answers: FxHashMap<[Bdd; 2], u32>,
    bytes: usize,
    tries: usize,
}

impl<'a> Logic<'a> {
    pub fn new(
        alphabet: &Alphabet,
        latch_count: usize,
        bit_count: usize,
        budget: &'a Budget,
    ) -> Logic<'a> {
        let aig = Aig::new(alphabet.inputs.len(), latch_count);
        let mut sources = Vec::from_iter((0..bit_count).map(|bit| aig.latch(bit)));
        sources.resize(bit_count + alphabet.names.len(), Signal::FALSE);
        for (index, input) in alphabet.inputs.iter().enumerate() {
            sources[bit_count + input.to_index()] = aig.input(index);
        }
        let mut logic = Logic {
            aig,
            variables: BddVariableSet::new_anonymous(sources.len() as u16),
            budget,
            bit_count,
            outputs: alphabet.outputs.iter().map(|&output| shifted(output, bit_count)).collect(),
            sources,
            functions: Interner::default(),
            signals: Vec::new(),
            answers: FxHashMap::default(),
            bytes: 0,
            tries: 0,
            most_size: usize::MAX,
        };
        logic.learn(logic.variables.mk_false(), Signal::FALSE);
        logic
    }

    /// A set of letters as a function of these variables.
    pub fn lifted(&self, letters: &Bdd) -> Bdd {
        let node = |at: BddPointer| {
            let variable = shifted(letters.var_of(at), self.bit_count);
            BddNode::mk_node(variable, letters.low_link_of(at), letters.high_link_of(at))
        };
        Bdd::from_nodes(&Vec::from_iter(letters.pointers().map(node))).expect("the order is kept")
    }

    /// Outputs that keep to `allowed`, which must have some for any inputs and latches. Each uses
    /// the freedom that those before it have left.
    pub fn outputs_within(&mut self, mut allowed: Bdd) -> Result<Vec<Signal>, Limit> {
        let limited = Limited(self.budget);
        let mut signals = Vec::new();
        for index in 0..self.outputs.len() {
            let sides = limited.cofactors(&allowed, self.outputs[index])?;
            // The output must be true where no later ones can make up for its being false.
            let on = limited.exists(&sides[0], &self.outputs[index + 1..])?.into_not();
            let off = limited.exists(&sides[1], &self.outputs[index + 1..])?.into_not();
            let function = self.function(on, off)?;
            allowed = limited.if_then_else(&self.functions[function], &sides[1], &sides[0])?;
            signals.push(self.signals[function as usize]);
        }
        Ok(signals)
    }

    /// A signal that is true on `on` and false on `off`, which are disjoint and free of outputs.
    pub fn signal(&mut self, on: Bdd, off: Bdd) -> Result<Signal, Limit> {
        self.function(on, off).map(|function| self.signals[function as usize])
    }

    fn function(&mut self, on: Bdd, off: Bdd) -> Result<u32, Limit> {
        if on.is_false() || off.is_false() {
            return Ok(u32::from(!on.is_false()));
        }
        let demand = [on, off];
        if let Some(&function) = self.answers.get(&demand) {
            return self.budget.check().map(|()| function);
        }
        self.bytes += (demand[0].size() + demand[1].size()) * NODE_BYTES;
        self.budget.admit_bytes(self.bytes, "bytes of decision diagrams")?;
        if self.aig.size() > self.most_size {
            return Err(Limit::Size { what: "gates", limit: self.most_size as u64 });
        }
        let function = self.known_one(&demand)?.map_or_else(|| self.expand(&demand), Ok)?;
        self.answers.insert(demand, function);
        Ok(function)
    }

    /// Where one candidate goes wrong is the first thing tried on the next.
    fn known_one(&mut self, [on, off]: &[Bdd; 2]) -> Result<Option<u32>, Limit> {
        let limited = Limited(self.budget);
        let count = self.functions.len().min(MOST_CANDIDATES).min(MOST_TRIES - self.tries);
        self.tries += count;
        let sample = |set: &Bdd| set.first_valuation().expect("a constant meets an empty demand");
        let mut samples = vec![(sample(on), true), (sample(off), false)];
        for index in (0..self.functions.len() as u32).rev().take(count) {
            let function = &self.functions[index];
            if samples.iter().any(|(sample, value)| function.eval_in(sample) != *value) {
                continue;
            }
            if let Some(missed) = limited.and_not(on, function)?.last_valuation() {
                samples.push((missed, true));
            } else if let Some(excess) = limited.and(off, function)?.last_valuation() {
                samples.push((excess, false));
            } else {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn expand(&mut self, [on, off]: &[Bdd; 2]) -> Result<u32, Limit> {
        let limited = Limited(self.budget);
        let variable = top_variable(on).min(top_variable(off));
        let [on0, on1] = limited.cofactors(on, variable)?;
        let [off0, off1] = limited.cofactors(off, variable)?;
        if limited.and(&on0, &off1)?.is_false() && limited.and(&on1, &off0)?.is_false() {
            return self.function(limited.or(&on0, &on1)?, limited.or(&off0, &off1)?);
        }
        let sides = [self.function(on0, off0)?, self.function(on1, off1)?];
        let [low, high] = sides.map(|side| &self.functions[side]);
        let function = limited.if_then_else(&self.variables.mk_var(variable), high, low)?;
        // A side that implies the other needs no test of the variable.
        let is_bare =
            [limited.and_not(low, high)?.is_false(), limited.and_not(high, low)?.is_false()];
        let [low, high] = sides.map(|side| self.signals[side as usize]);
        let selector = self.sources[variable.to_index()];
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
        self.bytes += 2 * function.size() * NODE_BYTES;
        let negation = function.not();
        let index = self.functions.intern(function);
        if index as usize == self.signals.len() {
            self.functions.intern(negation);
            self.signals.extend([signal, !signal]);
        }
        index
    }
}

fn shifted(variable: BddVariable, distance: usize) -> BddVariable {
    BddVariable::from_index(variable.to_index() + distance)
}
