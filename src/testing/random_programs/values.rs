//! Expressions of a given type. Each is closed by brackets, so that it can be an operand.

use super::integers::literal;
use super::types::{Shape, Step, Type};
use super::{Variable, Writer, listed};

const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

impl Writer<'_> {
    /// A value that fits the type, and has that type wherever it stands.
    pub(super) fn value(&mut self, of_type: &Type, depth: u32) -> String {
        let is_same = |other: &Type| other == of_type;
        let inner = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 3 } else { 12 }) {
            0 | 1 if let Some((text, _)) = self.read(is_same, depth) => text,
            3 | 4 if let Some((text, _)) = self.call(is_same, inner) => text,
            5 => {
                let branches = String::from_iter((0..self.rng.u32(1..=2)).map(|_| {
                    format!("if {} then {} else ", self.truth(inner), self.value(of_type, inner))
                }));
                format!("({branches}{})", self.value(of_type, 0))
            }
            6..=8 if of_type.parts().len() > 1 => self.changed_copy(of_type, inner),
            _ => self.constructed(of_type, depth),
        }
    }

    /// A value for a place that expects the type, from which `{}` and a listed array take theirs.
    pub(super) fn given(&mut self, of_type: &Type, depth: u32) -> String {
        match &*of_type.shape {
            Shape::Set(_) if self.one_in(8) => "{}".into(),
            Shape::Array { index, element } if self.one_in(3) => {
                let inner = depth.saturating_sub(1);
                format!("[{}]", listed((0..index.count()).map(|_| self.value(element, inner))))
            }
            _ => self.value(of_type, depth),
        }
    }

    fn constructed(&mut self, of_type: &Type, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match &*of_type.shape {
            Shape::Bool => self.truth(depth),
            Shape::Range(range) => self.used_value(*range, depth),
            Shape::Interval(low, _) => literal(*low),
            Shape::Enum(variants) if self.rng.bool() => self.pick(variants),
            Shape::Enum(variants) => {
                let position = self.between(0, variants.len() as i64 - 1, inner).text;
                format!("[{}][{position}]", variants.join(", "))
            }
            Shape::Record(fields) => {
                let fields = fields.iter();
                let mut fields = Vec::from_iter(
                    fields.map(|(name, field)| format!("{name} = {}", self.given(field, inner))),
                );
                self.rng.shuffle(&mut fields);
                format!("{} {{ {} }}", of_type.name, listed(fields))
            }
            Shape::Set(member) => self.set(of_type, member, depth),
            Shape::Array { index, element } => self.scoped(&[], |this| {
                let position =
                    if index.count() == 0 { this.new_name("x") } else { this.bind(index) };
                let binding = match depth > 0 && this.one_in(3) {
                    true => format!(" {}", this.let_clause(inner)),
                    false => String::new(),
                };
                format!(
                    "[{} for {position} in {}{binding}]",
                    this.value(element, inner),
                    index.name
                )
            }),
        }
    }

    fn set(&mut self, set: &Type, member: &Type, depth: u32) -> String {
        if member.count() == 0 {
            return member.name.clone();
        }
        let inner = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 3 } else { 10 }) {
            0 if member.is_full() && self.one_in(2) => member.name.clone(),
            0..=2 => {
                let members = (0..self.rng.u32(1..=2)).map(|_| self.value(member, inner));
                format!("{{{}}}", listed(members))
            }
            3 if member.is_full() && matches!(*member.shape, Shape::Range(_)) => {
                format!("({} & {})", self.integers(depth).text, member.name)
            }
            3..=5 => {
                let entries = (0..self.rng.u32(1..=3)).map(|_| {
                    self.scoped(&[], |this| {
                        let clauses = match this.rng.u8(..3) {
                            0 => String::new(),
                            1 => format!(" if {}", this.truth(inner)),
                            _ => format!(" {}", this.clauses(true, inner)),
                        };
                        this.value(member, inner) + &clauses
                    })
                });
                format!("{{{}}}", listed(entries))
            }
            _ => {
                let operator = self.pick(&["+", "+", "-", "-", "&"]);
                format!("({} {operator} {})", self.value(set, inner), self.value(set, inner))
            }
        }
    }

    fn changed_copy(&mut self, of_type: &Type, depth: u32) -> String {
        let whole = self.value(of_type, depth);
        let parts = of_type.parts();
        let mut changes = Vec::new();
        let mut changed_fields = Vec::new();
        for _ in 0..self.rng.u32(1..=2) {
            let (path, part) = self.pick(&parts[1..]);
            if let Step::Field(name) = &path[0] {
                if changed_fields.contains(name) {
                    continue;
                }
                changed_fields.push(name.clone());
            }
            let path = self.path(&path, 1);
            changes.push(format!(
                "{} = {}",
                path.trim_start_matches('.'),
                self.given(&part, depth)
            ));
        }
        format!("({whole} with {{ {} }})", listed(changes))
    }

    pub(super) fn truth(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.observed_truth() };
        match self.rng.u8(..16) {
            0..=2 => {
                let operator = self.pick(&COMPARISONS);
                format!(
                    "({} {operator} {})",
                    self.integer(depth + 1).text,
                    self.integer(depth).text
                )
            }
            3..=5 => {
                let operator = self.pick(&[" and ", " or ", " implies "]);
                let operands = (0..self.pick(&[2, 2, 3])).map(|_| self.truth(depth));
                format!("({})", Vec::from_iter(operands).join(operator))
            }
            6 => format!("(not {})", self.truth(depth)),
            7 | 8 => {
                let shared = self.some_type(|_| true);
                let is_ordered =
                    matches!(*shared.shape, Shape::Range(_) | Shape::Enum(_) | Shape::Set(_));
                let operator = self.pick(&COMPARISONS[..if is_ordered { 6 } else { 2 }]);
                format!(
                    "({} {operator} {})",
                    self.value(&shared, depth),
                    self.given(&shared, depth)
                )
            }
            9 => {
                let operator = self.pick(&["in", "not in"]);
                format!("({} {operator} {})", self.integer(depth).text, self.integers(depth).text)
            }
            10 => {
                let operator = self.pick(&COMPARISONS);
                format!("({} {operator} {})", self.integers(depth).text, self.integers(depth).text)
            }
            11 | 12 => self.scoped(&[], |this| {
                let clauses = this.clauses(true, depth);
                format!("{}({} {clauses})", this.pick(&["all", "any"]), this.truth(depth))
            }),
            13 | 14 => self.guarded_truth(depth),
            _ => self.observed_truth(),
        }
    }

    /// A test of a variable in scope.
    fn observed_truth(&mut self) -> String {
        let Some(variable) = self.some_variable() else { return self.rng.bool().to_string() };
        let (text, part) = self.leaf(variable.name, &variable.of_type, 0);
        self.test_of(text, &part)
    }

    /// A test that holds for some values of the type.
    pub(super) fn test_of(&mut self, text: String, of_type: &Type) -> String {
        match &*of_type.shape {
            Shape::Bool => text,
            Shape::Interval(..) => format!("({text} % 3 != {})", self.rng.u8(..3)),
            Shape::Range(_) | Shape::Enum(_) => {
                format!("({text} {} {})", self.pick(&COMPARISONS), self.fixed(of_type))
            }
            Shape::Set(member) if member.count() > 0 && !self.one_in(4) => {
                format!("({} {} {text})", self.fixed(member), self.pick(&["in", "not in"]))
            }
            _ => format!("(size({text}) % 2 == 0)"),
        }
    }

    /// A value that reads no variable.
    pub(super) fn fixed(&mut self, of_type: &Type) -> String {
        match &*of_type.shape {
            Shape::Bool => self.rng.bool().to_string(),
            Shape::Range(it) => literal(it.first + it.stride * self.rng.i64(0..it.count)),
            Shape::Enum(variants) => self.pick(variants),
            _ => {
                let locals = std::mem::take(&mut self.locals);
                let constants = std::mem::take(&mut self.constants);
                let text = self.constructed(of_type, 0);
                self.constants = constants;
                self.locals = locals;
                text
            }
        }
    }

    /// Mostly a local, and more often a recent one.
    pub(super) fn some_variable(&mut self) -> Option<Variable> {
        if self.locals.is_empty() || self.one_in(10) {
            return self.rng.choice(&self.constants).cloned();
        }
        let count = self.locals.len();
        let position = if self.one_in(3) { count - 1 } else { self.rng.usize(..count) };
        Some(self.locals[position].clone())
    }

    /// A variable or a part of one whose type is wanted, if there is any.
    pub(super) fn read(
        &mut self,
        is_wanted: impl Fn(&Type) -> bool,
        depth: u32,
    ) -> Option<(String, Type)> {
        let constants =
            if self.locals.is_empty() || self.one_in(3) { &self.constants[..] } else { &[] };
        let mut found = Vec::new();
        for variable in self.locals.iter().chain(constants) {
            let parts = variable.of_type.parts().into_iter().filter(|(_, part)| is_wanted(part));
            found.extend(parts.map(|part| (variable.name.clone(), part)));
        }
        let (name, (path, part)) = self.rng.choice(found)?;
        Some((name + &self.path(&path, depth), part))
    }

    /// A part of `whole` that has no fields or elements.
    pub(super) fn leaf(&mut self, whole: String, of_type: &Type, depth: u32) -> (String, Type) {
        let mut parts = of_type.parts();
        parts.retain(|(_, part)| part.parts().len() == 1);
        let (path, part) = self.pick(&parts);
        (whole + &self.path(&path, depth), part)
    }

    fn path(&mut self, steps: &[Step], depth: u32) -> String {
        String::from_iter(steps.iter().map(|step| match step {
            Step::Field(name) => format!(".{name}"),
            Step::Index(index) if depth > 0 => format!("[{}]", self.value(index, depth - 1)),
            Step::Index(index) => {
                let local = self.locals.iter().rfind(|local| local.of_type == *index).cloned();
                format!("[{}]", local.map_or_else(|| self.fixed(index), |local| local.name))
            }
        }))
    }
}
