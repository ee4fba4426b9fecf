//! Names without arguments: `served(1)` becomes `served_1`, and the vertex `ask({})` is quoted.

use rustc_hash::FxHashSet;

use crate::ir::Vertex;
use crate::model::Model;
use crate::syntax;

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
        let own = Vec::from_iter(model.objectives.iter().map(|it| format!("{}(cost)", it.name)));
        let declared = model.costs.iter().map(|costs| costs.name.as_str());
        let mut costs = identifiers(declared.chain(own.iter().map(String::as_str)));
        let own_costs = costs.split_off(model.costs.len());
        let pairs = identifiers(model.pairs.iter().map(|pair| pair.name.as_str()));
        Names { model, costs, own_costs, pairs }
    }

    pub fn vertex(&self, vertex: Vertex) -> String {
        syntax::typed_name(&self.model.names.plain(vertex))
    }

    pub fn vertices(&self, vertices: impl Iterator<Item = Vertex>) -> Vec<String> {
        vertices.map(|vertex| self.vertex(vertex)).collect()
    }
}

/// A distinct identifier for each name. Those that are identifiers already stay as they are.
fn identifiers<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let has_arguments = |name: &str| name.contains('(');
    let plain = names.clone().filter(|name| !has_arguments(name));
    let mut taken = FxHashSet::from_iter(plain.map(str::to_owned));
    let identifier = |(index, name): (usize, &str)| {
        if !has_arguments(name) {
            return name.to_owned();
        }
        let mut identifier = joined(name);
        while !taken.insert(identifier.clone()) {
            identifier = format!("{identifier}_{index}");
        }
        identifier
    };
    names.enumerate().map(identifier).collect()
}

fn joined(name: &str) -> String {
    let name = name.replace('-', "minus").replace("{}", "empty");
    let words = name.split(['(', ')', '{', '}', '[', ']', ',', '=', ' ']);
    Vec::from_iter(words.filter(|word| !word.is_empty())).join("_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arguments_join_the_name_without_a_clash() {
        let names = ["p(1)", "p_1", "p(-1)", "q({}, [1, 2])", "q({1}, {2, 3})", "q({1, 2}, {3})"];
        let expected = ["p_1_0", "p_1", "p_minus1", "q_empty_1_2", "q_1_2_3", "q_1_2_3_5"];
        assert_eq!(identifiers(names.into_iter()), expected);
    }
}
