//! A constant with the values that `--over` gives it.

use crate::budget::Budget;
use crate::compile;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Overrides, Value};

pub struct Axis {
    pub name: String,
    /// Expressions, as `-D` takes them. There is at least one.
    pub values: Vec<String>,
}

impl Axis {
    /// The last define is `NAME=SET`, or `NAME=A, B, C` for values that no set can hold.
    pub fn new(
        text: &str,
        overrides: &Overrides,
        budget: &Budget,
    ) -> Result<Axis, Vec<Diagnostic>> {
        let usage = |message: String| {
            vec![Diagnostic::new(Code::Usage, message).help("write it like `--over N=2..8`")]
        };
        let over = overrides.defines.last().map_or("", String::as_str);
        let Some((name, set)) = over.split_once('=') else {
            return Err(usage(format!("`--over {over}` names no values")));
        };
        let name = name.trim().to_owned();
        let values = match listed(set) {
            Some(values) => {
                require_constant(
                    text,
                    overrides,
                    format!("{name}={}", values.first().map_or("", |it| it)),
                    budget,
                )?;
                values
            }
            None => {
                compile::values(text, overrides, budget)?.iter().map(Value::to_string).collect()
            }
        };
        match values.is_empty() {
            true => Err(usage(format!("`--over {over}` has no value, since the set is empty"))),
            false => Ok(Axis { name, values }),
        }
    }

    pub fn define(&self, at: usize) -> String {
        format!("{}={}", self.name, self.values[at])
    }

    /// The values as numbers, if all are.
    pub fn integers(&self) -> Option<Vec<i64>> {
        self.values.iter().map(|value| value.parse().ok()).collect()
    }

    /// The indices of the values from left to right: numbers ascend, and all else stays as it was typed.
    pub fn order(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.values.len());
        if let Some(integers) = self.integers() {
            order.sort_by_key(|&at| integers[at]);
        }
        order
    }

    /// Some of the values, given by ascending index, like `1..4, 7`.
    pub fn describe(&self, indices: &[usize]) -> String {
        let integers = self.integers();
        let mut ordered = self.order();
        ordered.retain(|at| indices.binary_search(at).is_ok());
        ordered.dedup_by_key(|at| &self.values[*at]);
        let follows = |&one: &usize, &next: &usize| {
            integers.as_ref().is_some_and(|values| values[one].checked_add(1) == Some(values[next]))
        };
        let runs = ordered.chunk_by(follows).map(|run| match *run {
            [first, .., last] => format!("{}..{}", self.values[first], self.values[last]),
            _ => self.values[run[0]].clone(),
        });
        Vec::from_iter(runs).join(", ")
    }
}

/// Tries `define` in place of the last one. Its other errors may be those of one value alone.
fn require_constant(
    text: &str,
    overrides: &Overrides,
    define: String,
    budget: &Budget,
) -> Result<(), Vec<Diagnostic>> {
    let mut overrides = overrides.clone();
    overrides.defines.pop();
    overrides.defines.push(define);
    let mut errors = compile::values(text, &overrides, budget).err().unwrap_or_default();
    errors.retain(|error| error.is(Code::BadDefine));
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The expressions between the commas that stand outside all brackets, if there is such a comma.
fn listed(text: &str) -> Option<Vec<String>> {
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        character == ',' && depth == 0
    };
    let parts = Vec::from_iter(text.split(is_separator).map(str::trim));
    (parts.len() > 1)
        .then(|| parts.into_iter().filter(|it| !it.is_empty()).map(str::to_owned).collect())
}

/// Like `N = 2, K = 1`, for an index into each axis.
pub fn setting(axes: &[Axis], point: &[usize]) -> String {
    let each =
        axes.iter().zip(point).map(|(axis, &at)| format!("{} = {}", axis.name, axis.values[at]));
    Vec::from_iter(each).join(", ")
}
