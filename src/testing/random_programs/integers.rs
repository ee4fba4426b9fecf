//! Expressions for integers and sets of integers, each with an interval that holds its values.

use super::types::{Range, Shape, Type};
use super::{Writer, listed};

/// An integer, or a set of integers, that lies in `low..=high`.
#[derive(Clone)]
pub struct Bounded {
    pub text: String,
    pub low: i128,
    pub high: i128,
}

impl Bounded {
    pub fn new(text: String, low: impl Into<i128>, high: impl Into<i128>) -> Bounded {
        Bounded { text, low: low.into(), high: high.into() }
    }

    fn literal(value: i64) -> Bounded {
        Bounded::new(literal(value), value, value)
    }

    fn in_range(text: String, range: Range) -> Bounded {
        Bounded::new(text, range.first, range.last())
    }

    /// An expression whose values are among those of the parts.
    fn among(text: String, parts: &[&Bounded]) -> Bounded {
        let low = parts.iter().map(|part| part.low).min().unwrap();
        Bounded::new(text, low, parts.iter().map(|part| part.high).max().unwrap())
    }

    fn magnitude(&self) -> i128 {
        self.low.abs().max(self.high.abs())
    }

    fn is_within(&self, low: i64, high: i64) -> bool {
        self.low >= low.into() && self.high <= high.into()
    }
}

pub fn literal(value: i64) -> String {
    if value < 0 { format!("({value})") } else { value.to_string() }
}

fn range_of(of_type: &Type) -> Option<Range> {
    if let Shape::Range(range) = *of_type.shape { Some(range) } else { None }
}

/// No sum of a random program has more terms.
const MAX_TERMS: i128 = 1 << 20;

impl Writer<'_> {
    pub(super) fn integer(&mut self, depth: u32) -> Bounded {
        let Some(depth) = depth.checked_sub(1) else { return self.observed_integer(0) };
        let result = match self.rng.u8(..20) {
            0..=4 => self.arithmetic(depth),
            5 | 6 => self.division(depth),
            7 => {
                let operand = self.integer(depth);
                let most = operand.magnitude();
                match self.rng.bool() {
                    true => Bounded::new(format!("abs({})", operand.text), 0, most),
                    false => {
                        Bounded::new(format!("(-{})", operand.text), -operand.high, -operand.low)
                    }
                }
            }
            8 => {
                let [a, b, c] = [depth, 0, 0].map(|depth| self.integer(depth));
                let name = self.pick(&["min", "max"]);
                let third = if self.rng.bool() { format!(", {}", c.text) } else { String::new() };
                Bounded::among(format!("{name}({}, {}{third})", a.text, b.text), &[&a, &b, &c])
            }
            9 => {
                let [a, b] = [depth, 0].map(|depth| self.integer(depth));
                let condition = self.truth(depth);
                let text = format!("(if {condition} then {} else {})", a.text, b.text);
                Bounded::among(text, &[&a, &b])
            }
            10..=13 => self.aggregate(depth),
            14 | 15 => self.guarded_integer(depth),
            16 => match self.call(|it| range_of(it).is_some(), depth) {
                Some((text, result)) => Bounded::in_range(text, range_of(&result).unwrap()),
                None => self.observed_integer(depth),
            },
            17 => {
                let whole = self.some_type(|it| !it.is_scalar());
                let text = self.value(&whole, depth);
                self.integer_from(text, &whole, depth)
            }
            _ => self.observed_integer(depth + 1),
        };
        if result.is_within(i64::MIN, i64::MAX) { result } else { self.observed_integer(depth) }
    }

    /// An integer that tells something of a variable in scope.
    fn observed_integer(&mut self, depth: u32) -> Bounded {
        match self.some_variable() {
            Some(variable) if !self.one_in(8) => {
                self.integer_from(variable.name, &variable.of_type, depth)
            }
            _ => Bounded::literal(self.rng.i64(-2..=4)),
        }
    }

    fn integer_from(&mut self, whole: String, of_type: &Type, depth: u32) -> Bounded {
        let (text, part) = self.leaf(whole, of_type, depth);
        match &*part.shape {
            Shape::Range(range) => Bounded::in_range(text, *range),
            Shape::Interval(low, high) => Bounded::new(text, *low, *high),
            Shape::Set(member) => Bounded::new(format!("size({text})"), 0, member.count()),
            Shape::Array { .. } => Bounded::new(format!("size({text})"), 0, 0),
            _ => {
                let [yes, no] = self.pick(&[[1, 0], [0, 3], [2, 1], [3, 2]]);
                let text = format!("(if {} then {yes} else {no})", self.test_of(text, &part));
                Bounded::new(text, yes.min(no), yes.max(no))
            }
        }
    }

    fn arithmetic(&mut self, depth: u32) -> Bounded {
        let a = self.integer(depth);
        let b = self.integer(depth);
        match self.rng.u8(..4) {
            0 => Bounded::new(format!("({} + {})", a.text, b.text), a.low + b.low, a.high + b.high),
            1 => Bounded::new(format!("({} - {})", a.text, b.text), a.low - b.high, a.high - b.low),
            2 if a.magnitude().max(b.magnitude()) < 1 << 40 => {
                let text = format!("({} - 1 + 2 * {})", a.text, b.text);
                Bounded::new(text, a.low - 1 + 2 * b.low, a.high - 1 + 2 * b.high)
            }
            _ => {
                let corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
                let low = corners.into_iter().min().unwrap();
                let text = format!("({} * {})", a.text, b.text);
                Bounded::new(text, low, corners.into_iter().max().unwrap())
            }
        }
    }

    fn division(&mut self, depth: u32) -> Bounded {
        let dividend = self.integer(depth);
        let divisor = match self.rng.u8(..4) {
            0 => self.between(1, 4, depth),
            1 => self.between(-4, -2, depth),
            2 => Bounded::new(format!("(2 * {} + 1)", self.between(-2, 1, depth).text), -3, 3),
            _ => Bounded::literal(self.pick(&[2, 3, 4, 7, -1, -2, -3, 1000])),
        };
        let (operator, most) = match self.rng.bool() {
            true => ("/", dividend.magnitude()),
            false => ("%", divisor.magnitude()),
        };
        Bounded::new(format!("({} {operator} {})", dividend.text, divisor.text), -most, most)
    }

    /// The sum, the least, the greatest or the size of a set, an array or a comprehension.
    fn aggregate(&mut self, depth: u32) -> Bounded {
        let name = self.pick(&["sum", "min", "max"]);
        let operand = match self.rng.u8(..7) {
            0 => {
                let size = format!("size({})", self.integers(depth).text);
                return Bounded::new(size, 0, MAX_TERMS);
            }
            1 => {
                let from = self.between(-3, 70, depth).text;
                let long = format!("size(({from}..1000000) - {})", self.integers(depth).text);
                return Bounded::new(long, 0, 1_000_004);
            }
            2 => {
                let set = self.integers(depth);
                let member = self.integer(0);
                Bounded::among(format!("{} + {{{}}}", set.text, member.text), &[&set, &member])
            }
            3 => self.integer_array(depth),
            _ => self.scoped(&[], |this| {
                let clauses = this.clauses(name == "sum", depth);
                let element = this.integer(depth);
                Bounded { text: format!("{} {clauses}", element.text), ..element }
            }),
        };
        let text = format!("{name}({})", operand.text);
        match name {
            "sum" => {
                Bounded::new(text, operand.low.min(0) * MAX_TERMS, operand.high.max(0) * MAX_TERMS)
            }
            _ => Bounded { text, ..operand },
        }
    }

    /// It has an element.
    fn integer_array(&mut self, depth: u32) -> Bounded {
        let range_in = |array: &Type| match &*array.shape {
            Shape::Array { index, element } if index.count() > 0 => range_of(element),
            _ => None,
        };
        let array = self.some_type(|it| range_in(it).is_some());
        if let Some(range) = range_in(&array) {
            return Bounded::in_range(self.value(&array, depth), range);
        }
        let [a, b] = [depth, 0].map(|depth| self.integer(depth));
        Bounded::among(format!("[{}, {}]", a.text, b.text), &[&a, &b])
    }

    /// A set with few members.
    pub(super) fn integers(&mut self, depth: u32) -> Bounded {
        let member_range = |set: &Type| match &*set.shape {
            Shape::Set(member) if member.count() > 0 => range_of(member),
            _ => None,
        };
        let inner = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 4 } else { 7 }) {
            0 | 1 if let Some((text, set)) = self.read(|it| member_range(it).is_some(), inner) => {
                Bounded::in_range(text, member_range(&set).unwrap())
            }
            0 | 2 => {
                let base = self.pick(&[0, 0, 0, -3, 61]);
                let from = self.between(base - 1, base + 2, inner);
                let to = self.between(base, base + 3, inner);
                Bounded::among(format!("({}..{})", from.text, to.text), &[&from, &to])
            }
            1 | 3 => {
                let [a, b] = [inner, 0].map(|depth| self.integer(depth));
                let members = listed([a.text.clone(), b.text.clone()]);
                Bounded::among(format!("{{{members}}}"), &[&a, &b])
            }
            4 => self.scoped(&[], |this| {
                let clauses = this.clauses(true, inner);
                let member = this.integer(inner);
                Bounded { text: format!("{{{} {clauses}}}", member.text), ..member }
            }),
            _ => {
                let [a, b] = [inner, inner].map(|depth| self.integers(depth));
                let operator = self.pick(&["+", "-", "&"]);
                Bounded::among(format!("({} {operator} {})", a.text, b.text), &[&a, &b])
            }
        }
    }

    pub(super) fn between(&mut self, low: i64, high: i64, depth: u32) -> Bounded {
        let Bounded { text, .. } = match self.integer(depth) {
            fitting if fitting.is_within(low, high) => return fitting,
            fixed if fixed.low == fixed.high => return Bounded::literal(self.rng.i64(low..=high)),
            other => other,
        };
        let count = high - low + 1;
        let [from, to] = [low, high].map(literal);
        let text = match self.rng.u8(..10) {
            0 => format!("max({from}, min({text}, {to}))"),
            1 if text.len() < 40 => format!("(if {text} in {from}..{to} then {text} else {to})"),
            2 => format!("({to} + {text} % -{count})"),
            _ if low == 0 => format!("({text} % {count})"),
            _ => format!("({from} + {text} % {count})"),
        };
        Bounded::new(text, low, high)
    }

    /// One of the values that the program uses of the range.
    pub(super) fn used_value(&mut self, range: Range, depth: u32) -> String {
        match range.stride {
            1 => self.between(range.first, range.last(), depth).text,
            stride => {
                let position = self.between(0, range.count - 1, depth).text;
                format!("({} + {stride} * {position})", literal(range.first))
            }
        }
    }
}
