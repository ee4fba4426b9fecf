//! Objects with a number for each kind of request: `waits` and `deadlines`.

use super::node::{Fault, Json};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Requests, Wait};
use crate::model::{Model, NamedObjective};
use crate::text::{clipped, joined};

/// By kind, its pair's name or its odd color. Empty unless each kind has a wait of its own.
pub fn keys(model: &Model, named: &NamedObjective) -> Vec<String> {
    match named.objective.requests() {
        Some(Requests::Pairs(_)) => {
            named.pairs.iter().map(|&pair| model.pairs[pair].name.to_string()).collect()
        }
        Some(Requests::ColorsWithOwnCosts { odd_colors, .. }) => {
            odd_colors.iter().map(ToString::to_string).collect()
        }
        Some(Requests::Colors { .. }) | None => Vec::new(),
    }
}

/// By kind, the number that the object has for it.
pub fn read_some<'a>(node: Json<'a>, keys: &[String]) -> Result<Vec<Option<Wait>>, Fault<'a>> {
    let mut numbers = vec![None; keys.len()];
    node.for_each_entry(|key, value| {
        let name = key.string("the name of a pair")?;
        let kind = find(&name, keys).ok_or_else(|| {
            let message = format!("the objective measures no wait of `{}`", clipped(&name, 200));
            key.fault(Diagnostic::new(Code::MalformedSolution, message), "unknown pair or color")
        })?;
        match numbers[kind].replace(value.number()?) {
            Some(_) => Err(key.repeats(format!("`{}` occurs twice", keys[kind]))),
            None => Ok(()),
        }
    })?;
    Ok(numbers)
}

/// The same for an object that must have every kind.
pub fn read_all<'a>(node: Json<'a>, keys: &[String]) -> Result<Vec<Wait>, Fault<'a>> {
    let require = |(number, key): (Option<Wait>, &String)| {
        let error = Diagnostic::new(Code::MalformedSolution, format!("the key `{key}` is missing"));
        number.ok_or_else(|| node.fault(error, "in this object"))
    };
    read_some(node, keys)?.into_iter().zip(keys).map(require).collect()
}

/// `convert --to game` spells `served(1)` as `served_1`, and a solution fits both files.
fn find(name: &str, keys: &[String]) -> Option<usize> {
    let converted = joined(name);
    let exact = keys.iter().position(|key| key == name);
    exact.or_else(|| keys.iter().position(|key| *key == converted || joined(key) == name))
}
