//! Runs a circuit on all inputs at once, for given latches.
//!
//! The value of a node is the set of letters on which it is true, so a gate is an intersection.
//! All values are found once *at rest*, with every latch false. For other latches only the gates
//! that read a changed node are evaluated again, in the order of the file, which has operands
//! first. A one-hot circuit thus costs what one state's logic costs, and not what all of it does.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::controller::{Controller, Flaw, Memory};
use super::netlist::Netlist;
use super::sets::{EMPTY, FULL, Set, Sets};
use crate::budget::Limit;
use crate::intern::Interner;
use crate::model::automaton::{Alphabet, symbols};

/// The nodes that differ from their value at rest.
type Changes = FxHashMap<usize, Set>;

struct Reaction {
    /// The letters that the circuit makes, one for any inputs.
    letters: Set,
    /// The latches that can become true, and when they do.
    next: Vec<(u32, Set)>,
}

pub struct Simulation {
    netlist: Netlist,
    /// By output, the letters that have it.
    outputs: Vec<Set>,
    /// By node.
    resting: Vec<Set>,
    /// By node, the gates that read it, and the latches.
    readers: Vec<[Vec<usize>; 2]>,
    /// The latches that can become true from rest.
    first_latches: Vec<usize>,
    /// By memory, the latches that are true.
    valuations: Interner<[u32]>,
    reactions: FxHashMap<Memory, Reaction>,
}

impl Simulation {
    pub fn read(
        file: &[u8],
        alphabet: &Alphabet,
        sets: &mut Sets<'_>,
    ) -> Result<Result<Simulation, Flaw>, Limit> {
        let symbols = symbols(&alphabet.names);
        let symbol = |&proposition: &usize| &symbols[proposition];
        let fits = |netlist: &Netlist| {
            netlist.input_names.iter().eq(alphabet.inputs.iter().map(symbol))
                && netlist
                    .outputs
                    .iter()
                    .map(|(name, _)| name)
                    .eq(alphabet.outputs.iter().map(symbol))
        };
        let Some(netlist) = Netlist::read(file).filter(fits) else {
            return Ok(Err(Flaw::Malformed));
        };
        let mut wires = |propositions: &[usize]| -> Result<Vec<Set>, Limit> {
            propositions.iter().map(|&it| sets.keep(sets.propositions.cube([(it, true)]))).collect()
        };
        let mut simulation = Simulation {
            resting: [vec![EMPTY], wires(&alphabet.inputs)?, vec![EMPTY; netlist.latches.len()]]
                .concat(),
            outputs: wires(&alphabet.outputs)?,
            netlist,
            readers: Vec::new(),
            first_latches: Vec::new(),
            valuations: Interner::default(),
            reactions: FxHashMap::default(),
        };
        simulation.valuations.intern_slice(&[]);
        simulation.come_to_rest(sets)?;
        Ok(Ok(simulation))
    }

    fn come_to_rest(&mut self, sets: &mut Sets<'_>) -> Result<(), Limit> {
        let Netlist { latches, gates, .. } = &self.netlist;
        self.readers = vec![Default::default(); self.resting.len() + gates.len()];
        let nothing = &Changes::default();
        for &[one, other] in gates {
            [one, other]
                .iter()
                .for_each(|literal| self.readers[literal / 2][0].push(self.resting.len()));
            self.resting.push(sets.meet(self.value(nothing, one), self.value(nothing, other))?);
        }
        for (latch, &literal) in latches.iter().enumerate() {
            self.readers[literal / 2][1].push(latch);
            self.first_latches.extend((self.value(nothing, literal) != EMPTY).then_some(latch));
        }
        Ok(())
    }

    fn value(&self, changes: &Changes, literal: usize) -> Set {
        changes.get(&(literal / 2)).unwrap_or(&self.resting[literal / 2]) ^ (literal % 2) as u32
    }

    fn changes(&self, memory: Memory, sets: &mut Sets<'_>) -> Result<Changes, Limit> {
        let first_gate = self.resting.len() - self.netlist.gates.len();
        let node_of = |&latch: &u32| 1 + self.netlist.input_names.len() + latch as usize;
        let mut stale = BTreeSet::from_iter(self.valuations[memory].iter().map(node_of));
        let mut changes = Changes::default();
        // Gates come after their operands, so all nodes before the first stale one are right.
        while let Some(node) = stale.pop_first() {
            let value = match node.checked_sub(first_gate).map(|gate| self.netlist.gates[gate]) {
                Some([one, other]) => {
                    sets.meet(self.value(&changes, one), self.value(&changes, other))?
                }
                None => FULL,
            };
            if value != self.resting[node] {
                changes.insert(node, value);
                stale.extend(&self.readers[node][0]);
            }
        }
        Ok(changes)
    }

    fn reaction(&mut self, memory: Memory, sets: &mut Sets<'_>) -> Result<&Reaction, Limit> {
        if self.reactions.contains_key(&memory) {
            return Ok(&self.reactions[&memory]);
        }
        let changes = self.changes(memory, sets)?;
        let mut letters = FULL;
        for (&output, &(_, literal)) in self.outputs.iter().zip(&self.netlist.outputs) {
            let value = self.value(&changes, literal);
            for wrong in [sets.minus(output, value)?, sets.minus(value, output)?] {
                letters = sets.minus(letters, wrong)?;
            }
        }
        let affected = changes.keys().flat_map(|&node| &self.readers[node][1]);
        let candidates = BTreeSet::from_iter(affected.chain(&self.first_latches).copied());
        let when_set =
            |latch: usize| (latch as u32, self.value(&changes, self.netlist.latches[latch]));
        let next =
            candidates.into_iter().map(when_set).filter(|&(_, when)| when != EMPTY).collect();
        Ok(self.reactions.entry(memory).or_insert(Reaction { letters, next }))
    }
}

impl Controller for Simulation {
    fn first_memory(&self) -> Memory {
        0
    }

    fn letters(&mut self, memory: Memory, sets: &mut Sets<'_>) -> Result<Set, Limit> {
        Ok(self.reaction(memory, sets)?.letters)
    }

    fn outcomes(
        &mut self,
        memory: Memory,
        letters: Set,
        sets: &mut Sets<'_>,
    ) -> Result<Vec<(Set, Memory)>, Limit> {
        // The parts divide `letters` by which of the latches so far become true.
        let mut parts = vec![(letters, Vec::new())];
        for &(latch, when) in &self.reaction(memory, sets)?.next {
            for index in 0..parts.len() {
                let set = sets.meet(parts[index].0, when)?;
                if set == EMPTY {
                    continue;
                }
                let unset = sets.minus(parts[index].0, when)?;
                if unset != EMPTY {
                    parts.push((unset, parts[index].1.clone()));
                }
                parts[index].0 = set;
                parts[index].1.push(latch);
            }
            sets.budget.admit_states(parts.len(), "states to check the controller")?;
        }
        let outcome =
            |(letters, latches): (Set, Vec<u32>)| (letters, self.valuations.intern_slice(&latches));
        Ok(parts.into_iter().map(outcome).collect())
    }
}
