//! Names without arguments: `served(1)` becomes `served_1`, and the vertex `ask({})` is quoted.

use rustc_hash::FxHashSet;

use crate::ir::Vertex;
use crate::model::{Instance, Model, NamedObjective, Value};
use crate::syntax;
use crate::text::joined;

pub struct Names<'a> {
    model: &'a Model,
    /// Parallel to the model's costs.
    pub costs: Vec<String>,
    /// By objective, a name for a cost function made for it alone.
    pub own_costs: Vec<String>,
    /// Parallel to the model's pairs.
    pub pairs: Vec<String>,
}

impl<'a> Names<'a> {
    pub fn new(model: &'a Model) -> Names<'a> {
        let arguments = vec![Value::Variant("cost".to_owned())];
        let own = |objective: &NamedObjective| Instance {
            declared: objective.name.clone(),
            arguments: arguments.clone(),
        };
        let own = Vec::from_iter(model.objectives.iter().map(own));
        let declared = model.costs.iter().map(|costs| &costs.name);
        let mut costs = identifiers(declared.chain(&own));
        let own_costs = costs.split_off(model.costs.len());
        let pairs = identifiers(model.pairs.iter().map(|pair| &pair.name));
        Names { model, costs, own_costs, pairs }
    }

    pub fn vertex(&self, vertex: Vertex) -> String {
        syntax::typed_name(&self.model.vertices.plain(vertex))
    }

    pub fn vertices(&self, vertices: impl Iterator<Item = Vertex>) -> Vec<String> {
        vertices.map(|vertex| self.vertex(vertex)).collect()
    }
}

/// A distinct identifier for each name. Those that are identifiers already stay as they are.
fn identifiers<'a>(names: impl Iterator<Item = &'a Instance> + Clone) -> Vec<String> {
    let has_arguments = |name: &Instance| !name.arguments.is_empty();
    let plain = names.clone().filter(|name| !has_arguments(name));
    let mut taken = FxHashSet::from_iter(plain.map(Instance::to_string));
    let identifier = |(index, name): (usize, &Instance)| {
        if !has_arguments(name) {
            return name.to_string();
        }
        let mut identifier = joined(&name.to_string());
        while !taken.insert(identifier.clone()) {
            identifier = format!("{identifier}_{index}");
        }
        identifier
    };
    names.enumerate().map(identifier).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arguments_join_the_name_without_a_clash() {
        let numbers = |all: &[i64]| Vec::from_iter(all.iter().copied().map(Value::Integer));
        let set = |members| Value::Set(numbers(members));
        let names = [
            ("p", numbers(&[1])),
            ("p_1", vec![]),
            ("p", numbers(&[-1])),
            ("q", vec![set(&[]), Value::Array(numbers(&[1, 2]))]),
            ("q", vec![set(&[1]), set(&[2, 3])]),
            ("q", vec![set(&[1, 2]), set(&[3])]),
        ];
        let names = names.map(|(name, arguments)| Instance { declared: name.into(), arguments });
        let expected = ["p_1_0", "p_1", "p_minus1", "q_empty_1_2", "q_1_2_3", "q_1_2_3_5"];
        assert_eq!(identifiers(names.iter()), expected);
    }
}
