//! Vertices with long names: whole with the names of their parameters, or by what a move changes.

use super::vertex_name::{name, shown};
use crate::ir::Vertex;
use crate::model::{Family, Field, Model, Type, Value};

/// Anything longer is easier to read in parts.
const LONGEST_SHORT_NAME: usize = 24;

/// A vertex taken apart.
pub struct Parts {
    pub family: String,
    parameters: Vec<(Field, Value)>,
    /// That of the monitors, and of the policy in the game under one.
    memory: Vec<(Field, Value)>,
}

/// Whether the game's vertices are better told by their parts. It goes by a sample, and holds for
/// the whole game, so that all plays of one game look alike.
pub fn has_long_names(model: &Model) -> bool {
    const SAMPLE: usize = 500;
    const MOST_UNNAMED: usize = 2;
    let stride = model.arena.vertex_count().div_ceil(SAMPLE) | 1;
    model.arena.vertices().step_by(stride).any(|vertex| {
        let parts = Parts::of(model, vertex);
        parts.parameters.len() > MOST_UNNAMED
            || (!parts.is_plain() && name(model, vertex).len() > LONGEST_SHORT_NAME)
    })
}

impl Parts {
    pub fn of(model: &Model, vertex: Vertex) -> Parts {
        let table = &model.vertices;
        let Family { name, parameters } = table.family(table.family_of(vertex));
        Parts {
            family: shown(&name),
            parameters: parameters.into_iter().zip(table.values(vertex)).collect(),
            memory: table.memory_fields().into_iter().zip(table.memory(vertex)).collect(),
        }
    }

    /// Whether there is nothing but a name.
    pub fn is_plain(&self) -> bool {
        self.parameters.is_empty() && self.memory.is_empty()
    }

    /// Like `drive(at = Cell { x = 0, y = 2 }, open = true) | last = 1`.
    pub fn whole(&self) -> String {
        let mut whole = self.family.clone();
        for (parts, before, after) in [(&self.parameters, "(", ")"), (&self.memory, " | ", "")] {
            let settings = Vec::from_iter(parts.iter().map(|(it, value)| setting(&it.name, value)));
            if !settings.is_empty() {
                whole.extend([before, &settings.join(", "), after]);
            }
        }
        whole
    }

    /// Every value, with a long one in its parts: `open = true`, `lift.floor = 2`.
    pub fn settings(&self) -> Vec<String> {
        let mut settings = Vec::new();
        for (field, value) in self.parameters.iter().chain(&self.memory) {
            spell_out(&field.name, &field.declared, value, &mut settings);
        }
        settings
    }

    /// What differs from `earlier`, like `at.x = 1, open = false`. Parameters of different families
    /// are compared by their names.
    pub fn changes_since(&self, earlier: &Parts) -> String {
        let parameters = changes(&earlier.parameters, &self.parameters);
        match changes(&earlier.memory, &self.memory).as_str() {
            "" => parameters,
            memory => format!("{parameters} | {memory}").trim_start().to_owned(),
        }
    }
}

fn changes(earlier: &[(Field, Value)], later: &[(Field, Value)]) -> String {
    let changed = later.iter().filter_map(|(field, new)| {
        match earlier.iter().find(|(other, _)| other.name == field.name) {
            Some((other, old)) if other.declared == field.declared => {
                change(&field.name, &field.declared, old, new)
            }
            Some((_, old)) if old == new => None,
            _ => Some(setting(&field.name, new)),
        }
    });
    Vec::from_iter(changed).join(", ")
}

fn setting(path: &str, value: &Value) -> String {
    shown(&format!("{path} = {value}"))
}

/// The fields of a record or the elements of an array, each with the path that selects it.
fn components<'a>(
    path: &str,
    declared: &'a Type,
    value: &'a Value,
) -> Option<Vec<(String, &'a Type, &'a Value)>> {
    match (declared, value) {
        (Type::Record { fields, .. }, Value::Record { fields: values, .. }) => {
            let parts = fields.iter().zip(values);
            Some(
                parts
                    .map(|(field, (_, of))| (format!("{path}.{}", field.name), &field.declared, of))
                    .collect(),
            )
        }
        (Type::Array { index, element }, Value::Array(values)) => {
            let part = |(at, of)| Some((format!("{path}[{}]", nth(index, at)?), &**element, of));
            values.iter().enumerate().map(part).collect()
        }
        _ => None,
    }
}

fn nth(index: &Type, position: usize) -> Option<String> {
    match index {
        Type::Bool => Some((position == 1).to_string()),
        Type::Range(low, _) => Some((low + position as i64).to_string()),
        Type::Enum(it) => it.variants.get(position).cloned(),
        Type::Record { .. } | Type::Set(_) | Type::Array { .. } => None,
    }
}

fn spell_out(path: &str, declared: &Type, value: &Value, settings: &mut Vec<String>) {
    let longest = match value {
        Value::Record { .. } => LONGEST_SHORT_NAME,
        _ => 2 * LONGEST_SHORT_NAME,
    };
    let whole = setting(path, value);
    match components(path, declared, value).filter(|_| whole.len() > longest) {
        Some(parts) => parts.iter().for_each(|(path, of, it)| spell_out(path, of, it, settings)),
        None => settings.push(whole),
    }
}

/// The new value or the parts of it that are new, whichever is shorter.
fn change(path: &str, declared: &Type, old: &Value, new: &Value) -> Option<String> {
    if old == new {
        return None;
    }
    let whole = format!("{path} = {new}");
    let parts = match (old, new) {
        (Value::Set(old), Value::Set(new)) if whole.len() > LONGEST_SHORT_NAME => {
            let differences = [("gains", new, old), ("loses", old, new)];
            Vec::from_iter(differences.into_iter().filter_map(|(verb, these, those)| {
                let only = Vec::from_iter(these.iter().filter(|it| !those.contains(it)).cloned());
                (!only.is_empty()).then(|| format!("{path} {verb} {}", Value::Set(only)))
            }))
        }
        _ => {
            let [old, new] = [old, new].map(|value| components(path, declared, value));
            let parts = old.into_iter().flatten().zip(new.into_iter().flatten());
            parts.filter_map(|((.., old), (path, of, new))| change(&path, of, old, new)).collect()
        }
    };
    let parts = parts.join(", ");
    Some(shown(if parts.is_empty() || whole.len() <= parts.len() { &whole } else { &parts }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(all: impl IntoIterator<Item = i64>) -> Vec<Value> {
        all.into_iter().map(Value::Integer).collect()
    }

    #[test]
    fn a_change_is_told_the_shortest_way() {
        let range = || Box::new(Type::Range(1, 20));
        let array = Type::Array { index: range(), element: range() };
        let set = Type::Set(range());
        let in_array = |new: [i64; 3]| {
            change("a", &array, &Value::Array(numbers([1, 2, 3])), &Value::Array(numbers(new)))
        };
        assert_eq!(in_array([1, 2, 3]), None);
        assert_eq!(in_array([1, 2, 9]).unwrap(), "a[3] = 9");
        assert_eq!(in_array([7, 2, 9]).unwrap(), "a = [7, 2, 9]");
        let in_set =
            |old, new| change("s", &set, &Value::Set(numbers(old)), &Value::Set(numbers(new)));
        assert_eq!(in_set(1..3, 1..4).unwrap(), "s = {1, 2, 3}");
        assert_eq!(in_set(1..12, 2..13).unwrap(), "s gains {12}, s loses {1}");
    }
}
