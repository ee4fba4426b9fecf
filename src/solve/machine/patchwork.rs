//! Joins the strategies for the parts of a winning region into one machine.
//!
//! A solver decides a region part by part. Where the winner needs memory, it leaves a machine for
//! that subgame, called a *patch*, and elsewhere one move for each vertex. The joined machine has
//! the nodes of all patches, and one node for each other vertex. A patch lacks the moves by which
//! the opponent leaves its subgame, so those are added. They lead to the entry node of their
//! target, as if the play began there.
//!
//! Forgetting the past is sound if a play changes parts only finitely often, and its beginning does
//! not decide it: the play then ends up in one part, and follows a strategy that wins there. That
//! holds when the parts are dominions that were removed in turn with their attractors. It is for
//! the solver to ensure, and is not checked here.
//!
//! Joining takes time linear in the sizes of the arena and of the result.

use super::{Machine, MachineNode};
use crate::ir::{Arena, Player, Vertex, VertexSet};

/// A strategy made of positional moves and of machines for disjoint subgames.
pub struct Patchwork<'a> {
    pub arena: &'a Arena,
    pub player: Player,
    pub patches: &'a [Machine],
    pub moves: &'a [Vertex],
}

impl Patchwork<'_> {
    /// One machine for all of `region`. A play that leaves a patch forgets its memory.
    pub fn join(&self, region: &VertexSet) -> Machine {
        let mut entry_of: Vec<Option<MachineNode>> = vec![None; self.arena.vertex_count()];
        let mut node_count = 0;
        for patch in self.patches {
            for &(vertex, node) in &patch.entries {
                entry_of[vertex.index()] = Some(MachineNode(node_count + node.0));
            }
            node_count += patch.node_count() as u32;
        }
        let positional =
            Vec::from_iter(region.iter().filter(|vertex| entry_of[vertex.index()].is_none()));
        for (vertex, node) in positional.iter().zip(node_count..) {
            entry_of[vertex.index()] = Some(MachineNode(node));
        }
        let entry =
            |vertex: Vertex| entry_of[vertex.index()].expect("plays stay in the winner's region");

        let entries = region.iter().map(|vertex| (vertex, entry(vertex))).collect();
        let mut joined = Machine::without_nodes(entries);
        for patch in self.patches {
            self.append_patch(&mut joined, patch, entry);
        }
        for vertex in positional {
            match self.arena.owner(vertex) == self.player {
                true => joined.links.push(entry(self.moves[vertex.index()])),
                false => joined
                    .links
                    .extend(self.arena.successors(vertex).iter().map(|&next| entry(next))),
            }
            joined.finish_node(vertex);
        }
        joined
    }

    fn append_patch(
        &self,
        joined: &mut Machine,
        patch: &Machine,
        entry: impl Fn(Vertex) -> MachineNode,
    ) {
        let offset = joined.node_count() as u32;
        if !patch.least_waits.is_empty() {
            joined.least_waits.resize(joined.node_count(), Box::default());
            joined.least_waits.extend_from_slice(&patch.least_waits);
        }
        let shifted = |link: &MachineNode| MachineNode(offset + link.0);
        for node in patch.nodes() {
            let vertex = patch.vertex(node);
            let mut links = patch.links(node).iter().peekable();
            if self.arena.owner(vertex) == self.player {
                joined.links.extend(links.map(shifted));
            } else {
                joined.links.extend(self.arena.successors(vertex).iter().map(|&next| {
                    links
                        .next_if(|&&link| patch.vertex(link) == next)
                        .map_or_else(|| entry(next), shifted)
                }));
            }
            joined.finish_node(vertex);
        }
    }
}
