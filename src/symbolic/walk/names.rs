//! Reads the name of a vertex, as reports print it and with any spacing.

use unicode_normalization::UnicodeNormalization;

use crate::compile::program::FamilyId;
use crate::compile::term::Variable;
use crate::compile::types::Type;
use crate::diagram::Bdd;
use crate::symbolic::encoding::End;
use crate::symbolic::space::Space;
use crate::symbolic::values::part_types;

/// The spellings that `name` may stand for. Without its memory, it may have any.
pub fn named(space: &Space, name: &str) -> Bdd {
    let program = space.program();
    let encoding = &space.encoding;
    let name = bare(name);
    let policy = space.policy.map(|policy| &program.policies[policy].monitor);
    let memory = Vec::from_iter(program.monitors.iter().chain(policy).flat_map(|it| &it.memory));
    let spelled = |family: FamilyId| {
        let line = &program.arena.families[family.index()];
        let rest = name.strip_prefix(&bare(program.symbols.text(line.name)))?;
        let mut reader = Reader { rest, bits: Vec::new() };
        reader.vertex(program.arena.parameters(family), &memory)?;
        let variables = encoding.arguments(family).iter().chain(encoding.memory()).copied();
        let values = encoding.diagrams.cube(variables.zip(reader.bits));
        Some(encoding.is_in(family, End::Source) & values)
    };
    Bdd::any(encoding.families().filter_map(spelled))
}

fn bare(text: &str) -> String {
    text.nfc().filter(|&it| !it.is_whitespace() && !matches!(it, '"' | '\\')).collect()
}

struct Reader<'a> {
    rest: &'a str,
    /// Those of the values so far, as the evaluator packs them.
    bits: Vec<bool>,
}

impl Reader<'_> {
    fn expect(&mut self, text: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(&bare(text))?;
        Some(())
    }

    /// All that follows the name of the family.
    fn vertex(&mut self, parameters: &[Variable], memory: &[&Variable]) -> Option<()> {
        for (position, parameter) in parameters.iter().enumerate() {
            self.expect(if position == 0 { "(" } else { "," })?;
            self.value(&parameter.of_type)?;
        }
        self.expect(if parameters.is_empty() { "" } else { ")" })?;
        let memory = if self.rest.is_empty() { &[] } else { memory };
        for (position, Variable { name, of_type, .. }) in memory.iter().enumerate() {
            self.expect(&format!("{}{name}=", if position == 0 { "|" } else { "," }))?;
            self.value(of_type)?;
        }
        self.rest.is_empty().then_some(())
    }

    /// Gives the value's rank in its type, which is right if the type can be that of a set's members.
    fn value(&mut self, of_type: &Type) -> Option<u64> {
        match of_type {
            Type::Record(record) => {
                self.expect(&format!("{}{{", record.name))?;
                let rank = self.parts(of_type, |at| format!("{}=", record.fields[at].name))?;
                self.expect("}").map(|()| rank)
            }
            Type::Array(_) => {
                self.expect("[")?;
                let rank = self.parts(of_type, |_| String::new())?;
                self.expect("]").map(|()| rank)
            }
            Type::Set(member) => self.set(member),
            _ => self.scalar(of_type),
        }
    }

    fn parts(&mut self, of_type: &Type, label: impl Fn(usize) -> String) -> Option<u64> {
        let mut rank = 0_u64;
        for (position, part) in part_types(of_type).into_iter().enumerate() {
            self.expect(if position == 0 { "" } else { "," })?;
            self.expect(&label(position))?;
            rank = rank.wrapping_mul(part.size().values).wrapping_add(self.value(part)?);
        }
        Some(rank)
    }

    fn set(&mut self, member: &Type) -> Option<u64> {
        let before = self.bits.len();
        let mut members = vec![false; member.size().values as usize];
        let mut separator = "";
        self.expect("{")?;
        while self.expect("}").is_none() {
            self.expect(std::mem::replace(&mut separator, ","))?;
            *members.get_mut(self.value(member)? as usize)? = true;
        }
        self.bits.truncate(before);
        self.bits.extend(&members);
        Some(members.iter().rfold(0, |rank, &is_in| rank << 1 | u64::from(is_in)))
    }

    fn scalar(&mut self, of_type: &Type) -> Option<u64> {
        let end = self.rest.find([',', ')', ']', '}']).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        let value = match of_type {
            Type::Bool => word.parse::<bool>().ok()?.into(),
            Type::Enum(it) => it.variants.iter().position(|name| bare(name) == word)? as i64,
            _ => word.parse().ok()?,
        };
        let (low, high) = of_type.bounds();
        let rank = (low..=high).contains(&value).then(|| value.abs_diff(low))?;
        self.bits.extend((0..of_type.size().bits).map(|bit| rank >> bit & 1 == 1));
        self.rest = rest;
        Some(rank)
    }
}
