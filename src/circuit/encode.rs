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

use rustc_hash::FxHashMap;

use super::aig::{Aig, Signal};
use super::letter_sets::{ALL, LetterSets, Letters, NONE};
use super::logic::Logic;
use super::mealy::Mealy;
use crate::budget::Limit;
use crate::diagram::Bdd;

pub fn circuit(machine: &Mealy, sets: &mut LetterSets<'_>) -> Result<Aig, Limit> {
    let one_hot = one_hot(machine, sets)?.swept();
    // Sweeping removes few gates, so a circuit that grows much larger than that one has lost.
    match binary(machine, sets, one_hot.size() * 5 / 4 + 16).map(|it| it.swept()) {
        Ok(binary) if binary.size() <= one_hot.size() => Ok(binary),
        Ok(_) | Err(Limit::Size { .. }) => Ok(one_hot),
        Err(limit) => Err(limit),
    }
}

/// The latches hold the number of the state. Anything may happen at the other numbers.
fn binary(machine: &Mealy, sets: &mut LetterSets<'_>, most_size: usize) -> Result<Aig, Limit> {
    let bit_count = machine.states.len().next_power_of_two().ilog2() as usize;
    let mut logic = Logic::new(sets, bit_count);
    logic.most_size = most_size;
    let latches = &logic.read_latches();
    let allowed = Vec::from_iter(machine.states.iter().map(|state| state.allowed));
    logic.aig.outputs = logic.outputs_within(by_state(latches, sets, &allowed, ALL))?;
    for bit in 0..bit_count {
        let mut cases = [(); 2].map(|()| vec![NONE; machine.states.len()]);
        for (index, state) in machine.states.iter().enumerate() {
            for &(guard, target) in &state.branches {
                let case = &mut cases[target as usize >> (bit_count - 1 - bit) & 1][index];
                *case = sets.or(*case, guard)?;
            }
        }
        let off = by_state(latches, sets, &cases[0], NONE);
        let on = by_state(latches, sets, &cases[1], NONE);
        logic.aig.latches[bit] = logic.signal(on, off)?;
    }
    Ok(logic.aig)
}

/// The function that is `cases[n]` while the latches hold `n`, and `otherwise` beyond those.
fn by_state(latches: &[Bdd], sets: &LetterSets<'_>, cases: &[Letters], otherwise: Letters) -> Bdd {
    let padded = cases.iter().copied().chain(repeat(otherwise)).take(1 << latches.len());
    let mut functions = Vec::from_iter(padded.map(|letters| sets.get(letters).clone()));
    // Latch 0 has the highest bit.
    for latch in latches.iter().rev() {
        let join = |[low, high]: &[Bdd; 2]| latch.if_else(high, low);
        functions = functions.as_chunks().0.iter().map(join).collect();
    }
    functions.remove(0)
}

/// The states in which each signal gives the value of something.
type Cases = BTreeMap<Signal, Vec<usize>>;

/// A latch for each state. That of state 0 is negated, since latches begin as false.
fn one_hot(machine: &Mealy, sets: &LetterSets<'_>) -> Result<Aig, Limit> {
    let count = machine.states.len();
    let mut logic = Logic::new(sets, count);
    let mut outputs = vec![Cases::new(); sets.alphabet.outputs.len()];
    let mut arrivals = vec![Cases::new(); count];
    let mut signals_by_allowed = FxHashMap::default();
    for (index, state) in machine.states.iter().enumerate() {
        let signals = match signals_by_allowed.get(&state.allowed) {
            Some(known) => known,
            None => {
                let signals = logic.outputs_within(sets.get(state.allowed).clone())?;
                &*signals_by_allowed.entry(state.allowed).or_insert(signals)
            }
        };
        for (cases, &signal) in outputs.iter_mut().zip(signals) {
            cases.entry(signal).or_default().push(index);
        }
        for &(guard, target) in &state.branches {
            let signal = logic.signal(sets.get(guard).clone(), !sets.get(guard))?;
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
