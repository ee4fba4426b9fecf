//! The graph of a strategy's plays, as tables of bits with no room to spare.
//!
//! A *state* is a node of that graph, and the start states come first. A state has one move where
//! the controller chooses, all of the arena's where the environment does, and none where the play ends.
//!
//! A policy's `ties` may have given vertices of hers to Player 1. She wins whatever he does there,
//! so the controller takes them back, and makes the first move that the policy allows.

use rustc_hash::FxHashMap;

use super::table::Table;
use super::types::{Structure, Types, width_for, width_of_all};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex};
use crate::model::{Model, Value};
use crate::plays::Graph;

pub struct Tables {
    /// By vertex: the index of its family, in `family_width` bits, and then its values.
    vertices: Table,
    /// By state.
    vertex_of: Table,
    is_mine: Table,
    /// By state, and one more: where its moves begin in `targets`.
    first_move: Table,
    /// By move, the state that it leads to.
    targets: Table,
    /// Parallel to [`Types::members`].
    members: Vec<Table>,
    pub family_width: usize,
    pub start_count: usize,
    pub most_options: usize,
    /// In bytes.
    pub longest_name: usize,
}

impl Tables {
    /// Each with the name that the generated code knows it by.
    pub fn named(&self) -> impl Iterator<Item = (String, &Table)> {
        let fixed = [
            ("vertices", &self.vertices),
            ("vertex_of", &self.vertex_of),
            ("is_mine", &self.is_mine),
            ("first_move", &self.first_move),
            ("targets", &self.targets),
        ];
        let members = self.members.iter().enumerate().map(|(at, it)| (format!("members_{at}"), it));
        fixed.into_iter().map(|(name, table)| (name.to_owned(), table)).chain(members)
    }
}

pub fn pack(model: &Model, plays: Graph, budget: &Budget) -> Result<(Types, Tables), Limit> {
    let plays = &with_ties_broken(model, plays, budget)?;
    // Memory is the controller's own, so vertices that differ only in it are one.
    let original = |vertex| model.vertices.original(vertex);
    let mut vertices = Vec::from_iter(plays.nodes().map(|node| plays.vertex(node)));
    vertices.sort_unstable_by_key(|&vertex| original(vertex));
    vertices.dedup_by_key(|vertex| original(*vertex));
    let row_of = |node| vertices.partition_point(|&it| original(it) < original(plays.vertex(node)));
    let (families, family_of) = families(model, &vertices);
    let family_width = width_for(families.len() as u64 - 1);
    let widest = families.iter().map(|family| width_of_all(&family.fields)).max().unwrap_or(0);
    let mut rows = Table::new(family_width + widest);
    let mut longest_name = 0;
    budget
        .admit_bytes(vertices.len() * rows.width / 8, "bytes for the vertices of a controller")?;
    for (row, (&vertex, family)) in vertices.iter().zip(family_of).enumerate() {
        budget.check()?;
        let values = match number(model, vertex) {
            Some(number) => vec![Value::Integer(number)],
            None => model.vertices.values(vertex),
        };
        rows.push(family as u64, family_width);
        rows.push_fields(&families[family].fields, &values);
        rows.pad_to((row + 1) * rows.width);
        let name =
            families[family].pieces.iter().cloned().chain(values.iter().map(Value::to_string));
        longest_name = longest_name.max(name.map(|piece| piece.len()).sum());
    }
    let degrees = || plays.nodes().map(|node| plays.steps_from(node).count());
    let is_mine = |node| {
        let vertex = plays.vertex(node);
        (model.arena.owner(vertex) == Player::Zero || first_of_tie(model, vertex).is_some())
            && plays.steps_from(node).next().is_some()
    };
    let ends = degrees().scan(0, |total, degree| {
        *total += degree;
        Some(*total)
    });
    let types = Types::of(families);
    let tables = Tables {
        vertices: rows,
        vertex_of: Table::of(plays.nodes().map(row_of)),
        is_mine: Table::of(plays.nodes().map(|node| is_mine(node).into())),
        first_move: Table::of([0].into_iter().chain(ends)),
        targets: Table::of(plays.steps().map(|step| step.to as usize)),
        members: types.members.iter().map(Table::of_all_values).collect(),
        family_width,
        start_count: plays.roots().len(),
        most_options: degrees().max().unwrap_or(0).max(1),
        longest_name,
    };
    Ok((types, tables))
}

fn first_of_tie(model: &Model, vertex: Vertex) -> Option<Vertex> {
    model.restriction.as_ref()?.first_of_tie(vertex)
}

/// The plays that are left. Each node has the one that it was as its label.
fn with_ties_broken(model: &Model, plays: Graph, budget: &Budget) -> Result<Graph, Limit> {
    if model.restriction.as_ref().is_none_or(|policy| policy.chooser == Player::Zero) {
        return Ok(plays);
    }
    let roots = plays.roots().map(|root| (plays.vertex(root), root));
    Graph::explore(&model.arena, roots, budget, |vertex, node, found| {
        let first = first_of_tie(model, vertex);
        let steps = plays
            .steps_from(node)
            .filter(|step| first.is_none_or(|to| to == plays.vertex(step.to)));
        found.extend(steps.map(|step| (step.edge, step.to)));
        Ok(())
    })
}

fn number(model: &Model, vertex: Vertex) -> Option<i64> {
    model.vertices.number(vertex)?.try_into().ok()
}

/// The families of `vertices` in the model's order, and by vertex an index into them.
fn families(model: &Model, vertices: &[Vertex]) -> (Vec<Structure>, Vec<usize>) {
    let declared =
        |vertex| number(model, vertex).is_none().then(|| model.vertices.family_of(vertex));
    let keys = Vec::from_iter(vertices.iter().copied().map(declared));
    let distinct = std::collections::BTreeSet::from_iter(keys.iter().copied());
    let families = distinct.iter().map(|key| match key {
        Some(family) => Structure::family(&model.vertices.family(*family)),
        None => Structure::numbered(
            vertices.iter().filter_map(|&it| number(model, it)).max().unwrap_or(0),
        ),
    });
    let positions = FxHashMap::from_iter(distinct.iter().zip(0..));
    (families.collect(), keys.iter().map(|key| positions[key]).collect())
}
