//! A machine as a circuit, with its states in binary or one-hot, whichever is smaller.
//!
//! In binary, each output and each latch is one function of the latches and the inputs, which lets
//! the states share gates. One-hot, each state has functions of the inputs alone, and a signal is
//! the union over the states of "in this state, and its function holds". That grows only in
//! proportion to the machine, so it is built first, and the binary attempt is given up once it is
//! clearly larger or meets a limit on size.
//!
//! Either way the outputs are some that the state allows, and the next state follows from the
//! inputs alone. So each run of the circuit is one of the machine.

use std::collections::BTreeMap;
use std::iter::repeat;

use biodivine_lib_bdd::{Bdd, BddVariable};
use rustc_hash::FxHashMap;

use super::aig::{Aig, Signal};
use super::diagrams::{ALL, Diagrams, Letters, NONE};
use super::logic::Logic;
use super::mealy::Mealy;
use crate::budget::Limit;
use crate::model::automaton::{Limited, NODE_BYTES};

pub fn circuit(machine: &Mealy, diagrams: &mut Diagrams<'_>) -> Result<Aig, Limit> {
    let one_hot = one_hot(machine, diagrams)?.swept();
    // Sweeping removes few gates, so a circuit that grows much larger than that one has lost.
    match binary(machine, diagrams, one_hot.size() * 5 / 4 + 16).map(|it| it.swept()) {
        Ok(binary) if binary.size() <= one_hot.size() => Ok(binary),
        Ok(_) | Err(Limit::Size { .. }) => Ok(one_hot),
        Err(limit) => Err(limit),
    }
}

/// The latches hold the number of the state. Anything may happen at the other numbers.
fn binary(machine: &Mealy, diagrams: &mut Diagrams<'_>, most_size: usize) -> Result<Aig, Limit> {
    let bit_count = machine.states.len().next_power_of_two().ilog2() as usize;
    let mut logic = Logic::new(diagrams.alphabet, bit_count, bit_count, diagrams.budget);
    logic.most_size = most_size;
    let allowed = Vec::from_iter(machine.states.iter().map(|state| state.allowed));
    logic.aig.outputs = logic.outputs_within(by_state(&logic, diagrams, &allowed, ALL)?)?;
    for bit in 0..bit_count {
        let mut cases = [(); 2].map(|()| vec![NONE; machine.states.len()]);
        for (index, state) in machine.states.iter().enumerate() {
            for &(guard, target) in &state.branches {
                let case = &mut cases[target as usize >> (bit_count - 1 - bit) & 1][index];
                *case = diagrams.or(*case, guard)?;
            }
        }
        let off = by_state(&logic, diagrams, &cases[0], NONE)?;
        let on = by_state(&logic, diagrams, &cases[1], NONE)?;
        logic.aig.latches[bit] = logic.signal(on, off)?;
    }
    Ok(logic.aig)
}

/// The function that is `cases[n]` while the latches hold `n`, and `otherwise` beyond those.
fn by_state(
    logic: &Logic<'_>,
    diagrams: &Diagrams<'_>,
    cases: &[Letters],
    otherwise: Letters,
) -> Result<Bdd, Limit> {
    let padded =
        cases.iter().copied().chain(repeat(otherwise)).take(cases.len().next_power_of_two());
    let mut functions = Vec::new();
    let mut bytes = 0;
    for case in padded.map(|letters| diagrams.get(letters)) {
        bytes += case.size() * NODE_BYTES;
        diagrams.budget.admit_bytes(bytes, "bytes of decision diagrams")?;
        functions.push(logic.lifted(case));
    }
    // Latch 0 has the highest bit.
    for bit in (0..functions.len().ilog2() as usize).rev() {
        let latch = logic.variables.mk_var(BddVariable::from_index(bit));
        let join =
            |[low, high]: &[Bdd; 2]| Limited(diagrams.budget).if_then_else(&latch, high, low);
        functions = functions.as_chunks().0.iter().map(join).collect::<Result<_, _>>()?;
    }
    Ok(functions.remove(0))
}

/// The states in which each signal gives the value of something.
type Cases = BTreeMap<Signal, Vec<usize>>;

/// A latch for each state. That of state 0 is negated, since latches begin as false.
fn one_hot(machine: &Mealy, diagrams: &Diagrams<'_>) -> Result<Aig, Limit> {
    let count = machine.states.len();
    let mut logic = Logic::new(diagrams.alphabet, count, 0, diagrams.budget);
    let mut outputs = vec![Cases::new(); diagrams.alphabet.outputs.len()];
    let mut arrivals = vec![Cases::new(); count];
    let mut signals_by_allowed = FxHashMap::default();
    for (index, state) in machine.states.iter().enumerate() {
        let signals = match signals_by_allowed.get(&state.allowed) {
            Some(known) => known,
            None => {
                let signals = logic.outputs_within(diagrams.get(state.allowed).clone())?;
                &*signals_by_allowed.entry(state.allowed).or_insert(signals)
            }
        };
        for (cases, &signal) in outputs.iter_mut().zip(signals) {
            cases.entry(signal).or_default().push(index);
        }
        for &(guard, target) in &state.branches {
            let signal = logic.signal(diagrams.get(guard).clone(), diagrams.get(guard).not())?;
            arrivals[target as usize].entry(signal).or_default().push(index);
        }
    }
    let mut aig = logic.aig;
    for cases in &outputs {
        let count_of = |signal| cases.get(&signal).map_or(0, Vec::len);
        let is_negated = count_of(Signal::TRUE) > count_of(Signal::FALSE);
        let signal = sum(&mut aig, cases, is_negated).negated_if(is_negated);
        aig.outputs.push(signal);
    }
    for (state, cases) in arrivals.iter().enumerate() {
        aig.latches[state] = sum(&mut aig, cases, false).negated_if(state == 0);
    }
    Ok(aig)
}

/// The signal of the current state, or its negation. False in a state without a case.
fn sum(aig: &mut Aig, cases: &Cases, is_negated: bool) -> Signal {
    let term = |(signal, states): (&Signal, &Vec<usize>)| {
        let latches =
            Vec::from_iter(states.iter().map(|&state| aig.latch(state).negated_if(state == 0)));
        let is_in_any = aig.any(&latches);
        aig.and(is_in_any, signal.negated_if(is_negated))
    };
    let terms = Vec::from_iter(cases.iter().map(term));
    aig.any(&terms)
}
