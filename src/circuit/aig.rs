//! And-inverter graphs, and their files in AIGER's two formats.
//!
//! Gates are numbered as they are made, so each comes after its operands, as the binary format
//! demands. A gate that exists already, or whose value one operand decides, is not made.

use std::fmt::Write as _;
use std::ops::Not;

use crate::intern::Interner;
use crate::model::automaton::{Alphabet, symbols};

/// Twice the number of a node, and one more if it is negated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u32);

impl Signal {
    pub const FALSE: Signal = Signal(0);
    pub const TRUE: Signal = Signal(1);

    fn of(node: usize) -> Signal {
        Signal(2 * node as u32)
    }

    fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub fn negated_if(self, condition: bool) -> Signal {
        Signal(self.0 ^ u32::from(condition))
    }
}

impl Not for Signal {
    type Output = Signal;

    fn not(self) -> Signal {
        self.negated_if(true)
    }
}

/// Node 0 is false. Then come the inputs, the latches, and the gates, each after its operands.
pub struct Aig {
    input_count: usize,
    /// By latch, its next value. All begin as false.
    pub latches: Vec<Signal>,
    pub outputs: Vec<Signal>,
    /// The larger operand first.
    gates: Interner<[Signal; 2]>,
}

impl Aig {
    pub fn new(input_count: usize, latch_count: usize) -> Aig {
        let latches = vec![Signal::FALSE; latch_count];
        Aig { input_count, latches, outputs: Vec::new(), gates: Interner::default() }
    }

    /// Gates and latches.
    pub fn size(&self) -> usize {
        self.gates.len() + self.latches.len()
    }

    pub fn input(&self, index: usize) -> Signal {
        Signal::of(1 + index)
    }

    pub fn latch(&self, index: usize) -> Signal {
        Signal::of(1 + self.input_count + index)
    }

    fn first_gate(&self) -> usize {
        self.latch(self.latches.len()).node()
    }

    pub fn and(&mut self, one: Signal, other: Signal) -> Signal {
        match (one.min(other), one.max(other)) {
            (low, high) if low == Signal::FALSE || low == !high => Signal::FALSE,
            (low, high) if low == Signal::TRUE || low == high => high,
            (low, high) => Signal::of(self.first_gate() + self.gates.intern([high, low]) as usize),
        }
    }

    pub fn or(&mut self, one: Signal, other: Signal) -> Signal {
        !self.and(!one, !other)
    }

    /// As a balanced tree, which keeps the circuit shallow.
    pub fn any(&mut self, signals: &[Signal]) -> Signal {
        match *signals {
            [] => Signal::FALSE,
            [only] => only,
            _ => {
                let (left, right) = signals.split_at(signals.len().next_power_of_two() / 2);
                let left = self.any(left);
                let right = self.any(right);
                self.or(left, right)
            }
        }
    }

    /// Only what the outputs depend on.
    pub fn swept(&self) -> Aig {
        let first_latch = self.latch(0).node();
        let first_gate = self.first_gate();
        let operands = |node: usize| self.gates[(node - first_gate) as u32];
        let mut is_used = vec![false; first_gate + self.gates.len()];
        let mut stack = self.outputs.clone();
        while let Some(node) = stack.pop().map(Signal::node) {
            match std::mem::replace(&mut is_used[node], true) {
                false if node >= first_gate => stack.extend(operands(node)),
                false if node >= first_latch => stack.push(self.latches[node - first_latch]),
                _ => {}
            }
        }
        let latches =
            Vec::from_iter((0..self.latches.len()).filter(|latch| is_used[first_latch + latch]));
        let mut swept = Aig::new(self.input_count, latches.len());
        let mut renamed = Vec::from_iter((0..is_used.len()).map(Signal::of));
        for (new, old) in latches.iter().enumerate() {
            renamed[first_latch + old] = swept.latch(new);
        }
        let rename =
            |renamed: &[Signal], old: Signal| renamed[old.node()].negated_if(old.0 % 2 == 1);
        for node in (first_gate..is_used.len()).filter(|&node| is_used[node]) {
            let [one, other] = operands(node).map(|signal| rename(&renamed, signal));
            renamed[node] = swept.and(one, other);
        }
        swept.latches =
            latches.iter().map(|&latch| rename(&renamed, self.latches[latch])).collect();
        swept.outputs = self.outputs.iter().map(|&signal| rename(&renamed, signal)).collect();
        swept
    }

    pub fn file(&self, alphabet: &Alphabet, is_binary: bool) -> Vec<u8> {
        let inputs = self.input_count;
        let latches = self.latches.len();
        let gates = self.gates.len();
        let word = if is_binary { "aig" } else { "aag" };
        let outputs = self.outputs.len();
        let mut text =
            format!("{word} {} {inputs} {latches} {outputs} {gates}\n", inputs + self.size());
        // The binary format leaves out the signals that the order implies.
        for index in (0..inputs).filter(|_| !is_binary) {
            let _ = writeln!(text, "{}", self.input(index).0);
        }
        for (index, next) in self.latches.iter().enumerate() {
            let _ = match is_binary {
                true => writeln!(text, "{}", next.0),
                false => writeln!(text, "{} {}", self.latch(index).0, next.0),
            };
        }
        text.extend(self.outputs.iter().map(|output| format!("{}\n", output.0)));
        let mut bytes = text.into_bytes();
        for index in 0..gates {
            let Signal(gate) = Signal::of(self.first_gate() + index);
            let [Signal(high), Signal(low)] = self.gates[index as u32];
            match is_binary {
                true => [gate - high, high - low]
                    .into_iter()
                    .for_each(|difference| push_varint(difference, &mut bytes)),
                false => bytes.extend(format!("{gate} {high} {low}\n").bytes()),
            }
        }
        let symbols = symbols(&alphabet.names);
        for (kind, propositions) in [('i', &alphabet.inputs), ('o', &alphabet.outputs)] {
            for (index, &proposition) in propositions.iter().enumerate() {
                let name = &symbols[proposition];
                bytes.extend(format!("{kind}{index} {name}\n").bytes());
            }
        }
        bytes
    }
}

fn push_varint(mut number: u32, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
