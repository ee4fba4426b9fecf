//! Runs a circuit on all inputs at once, for given latches.

use std::collections::BTreeSet;

use biodivine_lib_bdd::{Bdd, BddVariable};
use rustc_hash::FxHashMap;

use super::netlist::Netlist;
use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::model::automaton::Alphabet;
use crate::text::printable;

/// A set of letters. Its complement differs in the last bit.
pub type Value = u32;
/// A set of latches that are true, by its number.
pub type Latches = u32;

/// The nodes that differ from their value at rest.
type Changes = FxHashMap<usize, Value>;

pub const EMPTY: Value = 0;
const FULL: Value = 1;

#[derive(Clone)]
pub struct Reaction {
    /// The letters that the circuit makes, one for any inputs.
    pub letters: Value,
    /// The latches that can become true, and when they do.
    next: Vec<(u32, Value)>,
}

pub struct Simulation<'a> {
    netlist: &'a Netlist,
    budget: &'a Budget,
    inputs: Vec<Value>,
    outputs: Vec<Value>,
    /// By node, its value while all latches are false. Most keep it when a few latches change.
    resting: Vec<Value>,
    /// By node, the gates that read it, and the latches.
    readers: Vec<[Vec<usize>; 2]>,
    /// The latches that can become true from rest.
    first_latches: Vec<usize>,
    values: Interner<Bdd>,
    bytes: usize,
    meets: FxHashMap<[Value; 2], Value>,
    valuations: Interner<Vec<u32>>,
    reactions: FxHashMap<Latches, Reaction>,
}

impl<'a> Simulation<'a> {
    pub const FIRST: Latches = 0;

    /// Absent unless the circuit's inputs and outputs have the names of the automaton's.
    pub fn new(
        netlist: &'a Netlist,
        alphabet: &Alphabet,
        budget: &'a Budget,
    ) -> Option<Simulation<'a>> {
        let mut simulation = Simulation {
            netlist,
            budget,
            inputs: Vec::new(),
            outputs: Vec::new(),
            resting: Vec::new(),
            readers: Vec::new(),
            first_latches: Vec::new(),
            values: Interner::default(),
            bytes: 0,
            meets: FxHashMap::default(),
            valuations: Interner::default(),
            reactions: FxHashMap::default(),
        };
        simulation.value(&alphabet.variables.mk_false());
        simulation.valuations.intern(Vec::new());
        let mut wire = |variables: &[BddVariable], names: Vec<&String>| {
            let wanted = variables.iter().map(|it| printable(&alphabet.names[it.to_index()]));
            let values =
                variables.iter().map(|&it| simulation.value(&alphabet.variables.mk_var(it)));
            wanted.eq(names.into_iter().map(String::as_str)).then(|| values.collect())
        };
        let inputs = wire(&alphabet.inputs, netlist.input_names.iter().collect())?;
        let outputs = wire(&alphabet.outputs, netlist.outputs.iter().map(|it| &it.0).collect())?;
        (simulation.inputs, simulation.outputs) = (inputs, outputs);
        simulation.come_to_rest();
        Some(simulation)
    }

    fn come_to_rest(&mut self) {
        let Netlist { latches, gates, .. } = self.netlist;
        self.resting = [&[EMPTY], &self.inputs[..], &vec![EMPTY; latches.len()]].concat();
        self.readers = vec![Default::default(); self.resting.len() + gates.len()];
        let nothing = &Changes::default();
        for &[one, other] in gates {
            [one, other].iter().for_each(|it| self.readers[it / 2][0].push(self.resting.len()));
            let value = self.meet(self.read(nothing, one), self.read(nothing, other));
            self.resting.push(value);
        }
        for (latch, &literal) in latches.iter().enumerate() {
            self.readers[literal / 2][1].push(latch);
            self.first_latches.extend((self.read(nothing, literal) != EMPTY).then_some(latch));
        }
    }

    fn read(&self, changes: &Changes, literal: usize) -> Value {
        changes.get(&(literal / 2)).unwrap_or(&self.resting[literal / 2]) ^ (literal % 2) as u32
    }

    fn changes(&mut self, latches: Latches) -> Changes {
        let first_gate = self.resting.len() - self.netlist.gates.len();
        let node_of = |&latch: &u32| 1 + self.inputs.len() + latch as usize;
        let mut stale = BTreeSet::from_iter(self.valuations[latches].iter().map(node_of));
        let mut changes = Changes::default();
        // Gates come after their operands, so all nodes before the first stale one are right.
        while let Some(node) = stale.pop_first() {
            let value = match node.checked_sub(first_gate).map(|it| self.netlist.gates[it]) {
                Some([one, other]) => {
                    self.meet(self.read(&changes, one), self.read(&changes, other))
                }
                None => FULL,
            };
            if value != self.resting[node] {
                changes.insert(node, value);
                stale.extend(&self.readers[node][0]);
            }
        }
        changes
    }

    pub fn value(&mut self, letters: &Bdd) -> Value {
        let (known, value) = (self.values.len(), self.values.intern_copy(letters));
        if self.values.len() > known {
            self.values.intern(letters.not());
            self.bytes += 2 * letters.size() * size_of::<[u32; 3]>();
        }
        value
    }

    #[inline]
    pub fn meet(&mut self, one: Value, other: Value) -> Value {
        match [one.min(other), one.max(other)] {
            [EMPTY, _] => EMPTY,
            [FULL, value] => value,
            pair => self.meets.get(&pair).copied().unwrap_or_else(|| {
                let value = self.value(&self.values[one].and(&self.values[other]));
                self.meets.insert(pair, value);
                value
            }),
        }
    }

    pub fn minus(&mut self, one: Value, other: Value) -> Value {
        self.meet(one, other ^ 1)
    }

    pub fn reaction(&mut self, latches: Latches) -> Result<Reaction, Limit> {
        self.budget.admit_bytes(self.bytes, "bytes to check the circuit")?;
        if let Some(reaction) = self.reactions.get(&latches) {
            return Ok(reaction.clone());
        }
        let (netlist, changes) = (self.netlist, self.changes(latches));
        let mut letters = FULL;
        for (index, &(_, literal)) in netlist.outputs.iter().enumerate() {
            let (output, value) = (self.outputs[index], self.read(&changes, literal));
            for wrong in [self.minus(output, value), self.minus(value, output)] {
                letters = self.minus(letters, wrong);
            }
        }
        let affected = changes.keys().flat_map(|&node| &self.readers[node][1]);
        let candidates = BTreeSet::from_iter(affected.chain(&self.first_latches).copied());
        let next =
            candidates.into_iter().map(|it| (it as u32, self.read(&changes, netlist.latches[it])));
        let reaction = Reaction { letters, next: next.filter(|it| it.1 != EMPTY).collect() };
        Ok(self.reactions.entry(latches).or_insert(reaction).clone())
    }

    /// Divides `letters` by the latches that follow them.
    pub fn outcomes(
        &mut self,
        reaction: &Reaction,
        letters: Value,
    ) -> Result<Vec<(Value, Latches)>, Limit> {
        let mut parts = vec![(letters, Vec::new())];
        for &(latch, when) in &reaction.next {
            for index in 0..parts.len() {
                let set = self.meet(parts[index].0, when);
                if set != EMPTY && set != parts[index].0 {
                    parts.push((self.minus(parts[index].0, when), parts[index].1.clone()));
                }
                if set != EMPTY {
                    parts[index].0 = set;
                    parts[index].1.push(latch);
                }
            }
            self.budget.admit_states(parts.len(), "states to check the circuit")?;
        }
        Ok(parts.into_iter().map(|(letters, set)| (letters, self.valuations.intern(set))).collect())
    }
}
