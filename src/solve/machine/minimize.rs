//! Finds the nodes of a machine that allow the same plays, by partition refinement.
//!
//! At first all nodes of a vertex are one class. A class splits if its nodes' links lead to different
//! classes, and the vertices before it are then looked at again. What never splits allows the same plays.
//! Nodes with different least waits are kept apart too, since the verifier reads the waits off them.
//! Unlike Hopcroft's algorithm it may look at a vertex once for each split after it.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};

use super::{Machine, MachineNode};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Vertex, VertexSet};
use crate::solve::graph::Id;

/// By node, the first node that is equivalent to it.
pub fn representatives(
    machine: &Machine,
    arena: &Arena,
    budget: &Budget,
) -> Result<Vec<MachineNode>, Limit> {
    let mut by_vertex = Vec::from_iter(machine.nodes());
    by_vertex.sort_by_key(|&node| machine.vertex(node));
    let mut nodes_at: Vec<&[MachineNode]> = vec![&[]; arena.vertex_count()];
    for nodes in by_vertex.chunk_by(|&a, &b| machine.vertex(a) == machine.vertex(b)) {
        nodes_at[machine.vertex(nodes[0]).index()] = nodes;
    }
    let mut first_with_waits = FxHashMap::default();
    let mut classes = Vec::from_iter(machine.nodes().map(|node| {
        let vertex = machine.vertex(node);
        match machine.least_waits.is_empty() {
            true => nodes_at[vertex.index()][0],
            false => *first_with_waits.entry((vertex, machine.least_waits(node))).or_insert(node),
        }
    }));

    let can_split = |vertex: &Vertex| nodes_at[vertex.index()].len() > 1;
    let mut queue = VecDeque::from_iter(arena.vertices().filter(can_split));
    let mut queued = VertexSet::of(arena.vertex_count(), queue.iter().copied());
    while let Some(vertex) = queue.pop_front() {
        budget.check()?;
        queued.remove(vertex);
        if split(machine, nodes_at[vertex.index()], &mut classes) {
            let affected = arena.predecessors().of(vertex).iter().copied().filter(can_split);
            queue.extend(affected.filter(|&predecessor| queued.insert(predecessor)));
        }
    }
    Ok(classes)
}

/// Separates the nodes of one vertex whose links lead to different classes. Says if any did.
fn split(machine: &Machine, nodes: &[MachineNode], classes: &mut [MachineNode]) -> bool {
    let signature = |node: MachineNode| {
        std::iter::once(node)
            .chain(machine.links(node).iter().copied())
            .map(|node| classes[node.index()])
    };
    let mut firsts: HashTable<(u64, MachineNode)> = HashTable::with_capacity(nodes.len());
    let refined = Vec::from_iter(nodes.iter().map(|&node| {
        let mut hasher = FxHasher::default();
        signature(node).for_each(|class| class.hash(&mut hasher));
        let hash = hasher.finish();
        let is_alike = |&(other, first): &(u64, MachineNode)| {
            other == hash && signature(first).eq(signature(node))
        };
        firsts.entry(hash, is_alike, |&(hash, _)| hash).or_insert((hash, node)).get().1
    }));
    let mut has_split = false;
    for (node, class) in nodes.iter().zip(refined) {
        has_split |= std::mem::replace(&mut classes[node.index()], class) != class;
    }
    has_split
}
