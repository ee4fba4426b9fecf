//! Finite-state strategies, each kept as a *machine*: the graph of the plays that it allows.
//!
//! A node is a vertex together with what the strategy remembers there. Algorithms say what they
//! remember in any type that they like, and [`Machine::explore`] numbers what plays reach. Machines
//! are then joined, measured and minimized without knowing where they came from.

mod fairness;
mod forcing;
mod minimize;
mod numbering;
mod patchwork;
mod waits;

use std::hash::Hash;
use std::ops::Range;

pub use fairness::can_be_fair;
pub use forcing::Forcing;
pub use patchwork::Patchwork;
use rustc_hash::FxHashMap;
pub use waits::{Waits, measure_candidate, measure_waits};

use super::graph::{Components, Id};
use crate::budget::{Budget, Limit};
use crate::intern::Exploration;
use crate::ir::{Arena, Player, Strategy, Vertex, VertexSet, Wait};

/// A vertex together with what the strategy remembers there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MachineNode(u32);

impl Id for MachineNode {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node at one of the player's vertices has one link: his move. A node at one of the opponent's
/// has a link for each successor in the subgame that the machine was made for, in ascending order.
#[derive(Clone, Debug)]
pub struct Machine {
    vertex_of: Vec<Vertex>,
    first_link: Vec<u32>,
    links: Vec<MachineNode>,
    /// Where plays begin, sorted by vertex.
    entries: Vec<(Vertex, MachineNode)>,
    /// By node, if it is Player 1's way to force a wait. The nodes past its end have none.
    least_waits: Vec<LeastWaits>,
}

/// Kinds of request that are open in every play that comes to a node, each with the least that it
/// has waited.
pub type LeastWaits = Box<[(usize, Wait)]>;

impl Machine {
    /// Builds what can be reached from `entries`, which must be sorted by vertex. `follow` appends
    /// the possible next vertices to its last argument, each with the memory that it gets.
    pub fn explore<Memory: Copy + Eq + Hash>(
        entries: impl IntoIterator<Item = (Vertex, Memory)>,
        mut follow: impl FnMut(Vertex, Memory, &mut Vec<(Vertex, Memory)>),
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        let mut nodes = Exploration::default();
        let entry = |node @ (vertex, _)| (vertex, MachineNode(nodes.number(node)));
        let entries = entries.into_iter().map(entry).collect();
        let mut machine = Machine::without_nodes(entries);
        let mut next = Vec::new();
        let node_bytes =
            3 * size_of::<(Vertex, Memory, MachineNode)>() + size_of::<(Vertex, u32)>();
        while let Some((vertex, memory)) = nodes.visit() {
            let count = nodes.states().len();
            budget.admit_states(count, "states in a strategy")?;
            let bytes = count * node_bytes + size_of_val(&machine.links[..]);
            budget.admit_bytes(bytes, "bytes for a strategy")?;
            follow(vertex, memory, &mut next);
            next.sort_unstable_by_key(|&(vertex, _)| vertex);
            machine.links.extend(next.drain(..).map(|node| MachineNode(nodes.number(node))));
            machine.finish_node(vertex);
        }
        Ok(machine)
    }

    fn without_nodes(entries: Vec<(Vertex, MachineNode)>) -> Machine {
        Machine {
            vertex_of: Vec::new(),
            first_link: vec![0],
            links: Vec::new(),
            entries,
            least_waits: Vec::new(),
        }
    }

    /// Adds a node whose links have just been appended.
    fn finish_node(&mut self, vertex: Vertex) {
        self.vertex_of.push(vertex);
        self.first_link.push(self.links.len() as u32);
    }

    pub fn node_count(&self) -> usize {
        self.vertex_of.len()
    }

    fn nodes(&self) -> impl Iterator<Item = MachineNode> + use<> {
        (0..self.node_count() as u32).map(MachineNode)
    }

    pub fn vertex(&self, node: MachineNode) -> Vertex {
        self.vertex_of[node.index()]
    }

    fn least_waits(&self, node: MachineNode) -> &[(usize, Wait)] {
        self.least_waits.get(node.index()).map_or(&[], |waits| waits)
    }

    fn link_range(&self, node: MachineNode) -> Range<usize> {
        self.first_link[node.index()] as usize..self.first_link[node.index() + 1] as usize
    }

    pub fn links(&self, node: MachineNode) -> &[MachineNode] {
        &self.links[self.link_range(node)]
    }

    /// Whether a play can stay in this strongly connected component.
    fn is_cycle(&self, component: &[MachineNode]) -> bool {
        component.len() > 1 || self.links(component[0]).contains(&component[0])
    }

    /// Where the play goes on if it moves from `node` to `vertex`.
    pub fn link_to(&self, node: MachineNode, vertex: Vertex) -> Option<MachineNode> {
        let links = self.links(node);
        links
            .binary_search_by_key(&vertex, |&link| self.vertex(link))
            .ok()
            .map(|index| links[index])
    }

    pub fn entry(&self, vertex: Vertex) -> Option<MachineNode> {
        let index = self.entries.binary_search_by_key(&vertex, |&(vertex, _)| vertex);
        index.ok().map(|index| self.entries[index].1)
    }

    pub fn entry_vertices(&self) -> impl Iterator<Item = Vertex> {
        self.entries.iter().map(|&(vertex, _)| vertex)
    }

    /// The move at each node of the player's. They are a strategy if no vertex has two nodes.
    pub fn moves_of(
        &self,
        arena: &Arena,
        player: Player,
    ) -> impl Iterator<Item = (Vertex, Vertex)> {
        let own = self.nodes().filter(move |&node| arena.owner(self.vertex(node)) == player);
        own.map(|node| (self.vertex(node), self.vertex(self.links(node)[0])))
    }

    /// Lets plays begin at every vertex that they can reach. This is sound for Player 0 only.
    pub fn with_entries_everywhere(mut self) -> Machine {
        let all = Vec::from_iter(self.nodes().map(|node| (self.vertex(node), node)));
        self.entries.extend(all);
        self.entries.sort_by_key(|&(vertex, _)| vertex);
        self.entries.dedup_by_key(|&mut (vertex, _)| vertex);
        self
    }

    pub fn retain_entries(&mut self, keeps: impl Fn(Vertex) -> bool) {
        self.entries.retain(|&(vertex, _)| keeps(vertex));
    }

    /// The part that plays from `starts` reach, with entries everywhere in it.
    pub fn played_from(&self, starts: &VertexSet, budget: &Budget) -> Result<Machine, Limit> {
        let entries = self.entries.iter().copied().filter(|&(vertex, _)| starts.contains(vertex));
        let follow = |_, node, next: &mut Vec<_>| {
            next.extend(self.links(node).iter().map(|&link| (self.vertex(link), link)))
        };
        Ok(Machine::explore(entries, follow, budget)?.with_entries_everywhere())
    }

    fn reachable(&self, roots: impl Iterator<Item = MachineNode>) -> Vec<MachineNode> {
        let mut is_found = vec![false; self.node_count()];
        let mut is_new = |node: &MachineNode| !std::mem::replace(&mut is_found[node.index()], true);
        let mut found = Vec::from_iter(roots.filter(&mut is_new));
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            next += 1;
            found.extend(self.links(node).iter().copied().filter(&mut is_new));
        }
        found
    }

    /// The same machine with each vertex `i` called `names[i]`. The names must ascend.
    pub fn renamed(mut self, names: &[Vertex]) -> Machine {
        let entry_vertices = self.entries.iter_mut().map(|(vertex, _)| vertex);
        for vertex in self.vertex_of.iter_mut().chain(entry_vertices) {
            *vertex = names[vertex.index()];
        }
        self
    }

    /// Plays like this machine where it has an entry, and like `fallback` from the other vertices.
    pub fn or_else(&self, fallback: &Machine, budget: &Budget) -> Result<Machine, Limit> {
        let own = self.entries.iter().map(|&(vertex, node)| (vertex, (true, node)));
        let others = fallback.entries.iter().map(|&(vertex, node)| (vertex, (false, node)));
        let mut entries = Vec::from_iter(own.chain(others));
        entries.sort_by_key(|&(vertex, _)| vertex);
        entries.dedup_by_key(|&mut (vertex, _)| vertex);
        let follow = |_, (is_own, node), next: &mut Vec<_>| {
            let machine = if is_own { self } else { fallback };
            next.extend(
                machine.links(node).iter().map(|&link| (machine.vertex(link), (is_own, link))),
            );
        };
        Machine::explore(entries, follow, budget)
    }

    /// Begins each play at a node where other plays end up anyway, so that fewer can be reached.
    ///
    /// This is sound for Player 0 only: she wins the rest of any play that she wins, and no request
    /// waits longer in it. Plays from `starts` still reach only what they could reach before.
    pub fn with_shared_entries(
        mut self,
        starts: &VertexSet,
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        if self.entries.len() == self.node_count() {
            return Ok(self);
        }
        let entries_from = |is_start| {
            self.entries.iter().filter(move |&&(vertex, _)| starts.contains(vertex) == is_start)
        };
        let roots = entries_from(true).chain(entries_from(false)).map(|&(_, node)| node);
        let mut components = Components::new(self.node_count());
        components.search(roots, |node| self.links(node), |_, _| true, budget)?;
        let mut lowest = FxHashMap::default();
        for &node in components.members() {
            lowest.entry(self.vertex(node)).or_insert(node);
        }
        self.entries.iter_mut().for_each(|(vertex, node)| *node = lowest[vertex]);
        Ok(self)
    }

    /// The strategy with the fewest memory states that plays exactly like this machine.
    pub fn to_strategy(
        &self,
        arena: &Arena,
        player: Player,
        budget: &Budget,
    ) -> Result<Strategy, Limit> {
        let representatives = minimize::representatives(self, arena, budget)?;
        numbering::strategy(self, &representatives, arena, player, budget)
    }
}
