//! Reads an AIGER file whose nodes are numbered in order: inputs, latches, gates. Each input and
//! output must have a symbol, which is neither blank nor that of another.

use rustc_hash::FxHashSet;

pub struct Netlist {
    pub input_names: Vec<String>,
    /// By latch, the literal of its next value.
    pub latches: Vec<usize>,
    pub outputs: Vec<(String, usize)>,
    /// The operands of each.
    pub gates: Vec<[usize; 2]>,
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn line(&mut self) -> Option<&'a str> {
        let (line, rest) = self.0.split_at(memchr::memchr(b'\n', self.0)?);
        self.0 = &rest[1..];
        str::from_utf8(line).ok()
    }

    /// The numbers of a line, after the literal that it must begin with, if any.
    fn numbers<const N: usize>(&mut self, defined: Option<usize>) -> Option<[usize; N]> {
        let numbers = numbers_in(self.line()?)?;
        numbers.strip_prefix(defined.as_slice())?.try_into().ok()
    }

    fn difference(&mut self) -> Option<usize> {
        let length = 1 + self.0.iter().take(5).position(|&byte| byte < 128)?;
        let (digits, rest) = self.0.split_at(length);
        self.0 = rest;
        Some(digits.iter().rev().fold(0, |number, digit| number * 128 + usize::from(digit % 128)))
    }

    fn names(&mut self, kind: char, count: usize) -> Option<Vec<String>> {
        let name = |index| Some(self.line()?.strip_prefix(&format!("{kind}{index} "))?.to_owned());
        (0..count).map(name).collect()
    }
}

fn numbers_in(text: &str) -> Option<Vec<usize>> {
    text.split(' ').map(|word| word.parse().ok()).collect()
}

impl Netlist {
    pub fn read(file: &[u8]) -> Option<Netlist> {
        let mut cursor = Cursor(file);
        let (word, sizes) = cursor.line()?.split_once(' ')?;
        let is_text = ["aig", "aag"].iter().position(|&it| it == word)? == 1;
        let [last, inputs, latches, outputs, gates] = numbers_in(sizes)?.try_into().ok()?;
        let defining = |node: usize| is_text.then_some(2 * node);
        for node in (1..=inputs).filter(|_| is_text) {
            cursor.numbers::<0>(defining(node))?;
        }
        let mut literal =
            |defined| Some(cursor.numbers::<1>(defined)?[0]).filter(|it| it / 2 <= last);
        let next_values =
            (1..=latches).map(|latch| literal(defining(inputs + latch))).collect::<Option<_>>()?;
        let output_values: Vec<_> = (0..outputs).map(|_| literal(None)).collect::<Option<_>>()?;
        let gate = |node: usize| {
            if is_text {
                return cursor
                    .numbers(defining(node))
                    .filter(|operands| operands.iter().all(|literal| literal / 2 < node));
            }
            let first = (2 * node).checked_sub(cursor.difference().filter(|&it| it > 0)?)?;
            Some([first, first.checked_sub(cursor.difference()?)?])
        };
        let operands: Vec<_> = (inputs + latches + 1..=last).map(gate).collect::<Option<_>>()?;
        let input_names = cursor.names('i', inputs)?;
        let outputs: Vec<_> = cursor.names('o', outputs)?.into_iter().zip(output_values).collect();
        let mut names = input_names.iter().chain(outputs.iter().map(|(name, _)| name));
        let mut taken = FxHashSet::from_iter([""]);
        let has_symbols = names.all(|name| taken.insert(name.trim()));
        let is_whole = cursor.0.is_empty() && last == inputs + latches + gates;
        (is_whole && has_symbols).then_some(Netlist {
            input_names,
            latches: next_values,
            outputs,
            gates: operands,
        })
    }
}
