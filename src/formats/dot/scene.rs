//! The part of a game that a picture shows.

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Edge, Player, Problem, Solution, State, Vertex, VertexSet};
use crate::plays::Graph;

#[derive(Default)]
pub struct Scene {
    pub(super) nodes: Vec<Node>,
    /// Sorted by the node that they leave.
    pub(super) links: Vec<Link>,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub vertex: Vertex,
    /// In a scene of plays: whose strategy they follow, and its memory here.
    pub strategy: Option<(Player, State)>,
    pub is_root: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: u32,
    /// Absent if it leads out of the scene.
    pub to: Option<u32>,
    pub edge: Edge,
}

impl Scene {
    /// What can be reached from `origins` in at most `depth` moves.
    pub fn of_arena(
        arena: &Arena,
        origins: &VertexSet,
        depth: usize,
        budget: &Budget,
    ) -> Result<Scene, Limit> {
        let roots = origins.iter().map(|vertex| (vertex, 0));
        let graph = Graph::explore(arena, roots, budget, |vertex, _, found| {
            found.extend(arena.edges(vertex).map(|(edge, _)| (edge, 0)));
            Ok(())
        })?;
        let mut scene = Scene::default();
        scene.add(&graph, None, depth);
        Ok(scene)
    }

    /// The first `depth` moves of the plays from each start vertex that follow its winner's
    /// strategy. The solution must have both.
    pub fn of_strategies(
        problem: Problem<'_>,
        solution: &Solution,
        depth: usize,
        budget: &Budget,
    ) -> Result<Scene, Limit> {
        let mut scene = Scene::default();
        for player in Player::BOTH {
            let Some(strategy) = solution.strategy(player) else { continue };
            let roots = problem.starts.iter().filter(|&it| solution.winner_at(it) == player);
            let graph = Graph::of_strategy(problem, player, strategy, roots, budget)?;
            scene.add(&graph, Some(player), depth);
        }
        Ok(scene)
    }

    fn add(&mut self, graph: &Graph, player: Option<Player>, depth: usize) {
        let offset = self.nodes.len() as u32;
        let shown = count_within(graph, depth);
        for node in 0..shown {
            self.nodes.push(Node {
                vertex: graph.vertex(node),
                strategy: player.map(|player| (player, graph.label(node))),
                is_root: graph.roots().contains(&node),
            });
            self.links.extend(graph.steps_from(node).map(|step| Link {
                from: offset + node,
                to: (step.to < shown).then_some(offset + step.to),
                edge: step.edge,
            }));
        }
    }

    /// The links of each node that has any.
    pub(super) fn fans(&self) -> impl Iterator<Item = &[Link]> {
        self.links.chunk_by(|one, other| one.from == other.from)
    }

    /// The nodes that `first` reaches, by their distance from it.
    pub(super) fn layers(&self, first: Vec<u32>) -> Vec<Vec<u32>> {
        let mut layers = Vec::new();
        let mut layer = first;
        let mut seen = FxHashSet::from_iter(layer.iter().copied());
        while !layer.is_empty() {
            let links = layer.iter().flat_map(|&node| {
                let rest = &self.links[self.links.partition_point(|link| link.from < node)..];
                rest.iter().take_while(move |link| link.from == node)
            });
            let next = links.filter_map(|link| link.to).filter(|&to| seen.insert(to)).collect();
            layers.push(std::mem::replace(&mut layer, next));
        }
        layers
    }

    /// The edges that are drawn. Those that leave the scene are one for each node.
    pub fn edge_count(&self) -> usize {
        let inside = self.links.iter().filter(|link| link.to.is_some()).count();
        inside + self.fans().filter(|fan| fan.iter().any(|link| link.to.is_none())).count()
    }
}

/// How many nodes are at most `depth` steps from a root. They are the first, as nodes are numbered
/// breadth first.
fn count_within(graph: &Graph, depth: usize) -> u32 {
    let mut layer = graph.roots();
    for _ in 0..depth {
        let ends = layer.clone().flat_map(|node| graph.steps_from(node)).map(|step| step.to + 1);
        match ends.max().filter(|&end| end > layer.end) {
            Some(end) => layer = layer.end..end,
            None => break,
        }
    }
    layer.end
}
