//! Names without arguments: `served(1)` becomes `served_1`, and the vertex `ask({})` is quoted.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::ir::Vertex;
use crate::model::{Claim, Instance, Model, Value};
use crate::syntax;
use crate::text::joined;

pub struct Names<'a> {
    model: &'a Model,
    /// Parallel to the model's costs.
    pub costs: Vec<String>,
    /// By objective, a name for a cost function made for it alone.
    pub own_costs: Vec<String>,
    /// Parallel to the model's pairs. One of a [`Group`] is like `served(0)`.
    pub pairs: Vec<String>,
    pub groups: Vec<Group>,
}

/// The pairs of one declaration, of which a claim bounds several together. Only a name that has a
/// parameter can say that, so they keep one, which counts them from 0.
pub struct Group {
    pub pairs: Range<usize>,
    /// A name for a cost function with the same parameter, if their costs differ.
    pub costs: Option<String>,
}

impl<'a> Names<'a> {
    pub fn new(model: &'a Model, objectives: &Range<usize>) -> Names<'a> {
        let grouped = grouped_pairs(model, objectives);
        let declared = |pairs: &Range<usize>| &model.pairs[pairs.start].name.declared;
        let owners = model
            .objectives
            .iter()
            .map(|objective| &objective.name)
            .chain(grouped.iter().map(declared));
        let own = Vec::from_iter(owners.map(|owner| Instance {
            declared: owner.clone(),
            arguments: vec![Value::Variant("cost".to_owned())],
        }));
        let mut costs = identifiers(model.costs.iter().map(|costs| &costs.name).chain(&own));
        let mut own_costs = costs.split_off(model.costs.len());
        let group_costs = own_costs.split_off(model.objectives.len());

        let bare = |pairs| Instance { declared: declared(pairs).clone(), arguments: Vec::new() };
        let bare = Vec::from_iter(grouped.iter().map(bare));
        let mut pairs = identifiers(model.pairs.iter().map(|pair| &pair.name).chain(&bare));
        pairs.truncate(model.pairs.len());
        for group in &grouped {
            for (position, pair) in group.clone().enumerate() {
                pairs[pair] = format!("{}({position})", declared(group));
            }
        }
        let groups = grouped.into_iter().zip(group_costs).map(|(pairs, name)| {
            let costs_differ =
                model.pairs[pairs.clone()].windows(2).any(|two| two[0].costs != two[1].costs);
            Group { pairs, costs: costs_differ.then_some(name) }
        });
        Names { model, costs, own_costs, pairs, groups: groups.collect() }
    }

    pub fn group_of(&self, pair: usize) -> Option<&Group> {
        self.groups.iter().find(|group| group.pairs.contains(&pair))
    }

    pub fn vertex(&self, vertex: Vertex) -> String {
        syntax::typed_name(&self.model.vertices.plain(vertex))
    }

    pub fn vertices(&self, vertices: impl Iterator<Item = Vertex>) -> Vec<String> {
        vertices.map(|vertex| self.vertex(vertex)).collect()
    }
}

/// The pairs of each [`Group`] that the claims about these objectives need.
fn grouped_pairs(model: &Model, objectives: &Range<usize>) -> Vec<Range<usize>> {
    let kept =
        model.expectations.iter().filter(|expectation| objectives.contains(&expectation.objective));
    let claimed = FxHashSet::from_iter(kept.filter_map(|expectation| match &expectation.claim {
        Claim::Bound { of: Some(of), .. } if of.kinds.len() > 1 => Some(&of.name.declared),
        _ => None,
    }));
    let mut end = 0;
    let declarations = model.pairs.chunk_by(|one, next| one.name.declared == next.name.declared);
    let groups = declarations.filter_map(|pairs| {
        end += pairs.len();
        claimed.contains(&pairs[0].name.declared).then(|| end - pairs.len()..end)
    });
    groups.collect()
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
