//! Splits an objective's requests into *tracks*: parity conditions that each have one cost
//! function.
//!
//! A play serves all requests exactly if it satisfies every track, so an algorithm for one track
//! can check them all. Parity with one cost function is a single track. Any other objective has one
//! for each kind of request.

use super::graph::{Graph, Node, Step};
use crate::ir::{Color, Costs, Problem};

/// One of those parity conditions, on the nodes of a graph: either the arena's own colors, or a
/// single kind of request with color 1 for its requests and 2 for its responses.
pub struct Track<'a> {
    pub graph: &'a Graph,
    colors: Vec<Color>,
    costs: &'a Costs,
    kinds: Kinds<'a>,
}

enum Kinds<'a> {
    OddColors(&'a [Color]),
    Only(usize),
}

impl<'a> Track<'a> {
    pub fn all(problem: Problem<'a>, graph: &'a Graph) -> impl Iterator<Item = Track<'a>> {
        let shared = Track::shared(problem, graph);
        let separate = if shared.is_some() { 0 } else { problem.objective.kind_count() };
        shared.into_iter().chain((0..separate).map(move |kind| Track::only(problem, graph, kind)))
    }

    /// The one track of a parity objective with one cost function.
    pub fn shared(problem: Problem<'a>, graph: &'a Graph) -> Option<Track<'a>> {
        let (odd_colors, costs) = problem.objective.colors_with_shared_costs()?;
        let colors = graph.nodes().map(|node| problem.arena.color(graph.vertex(node))).collect();
        Some(Track { graph, colors, costs, kinds: Kinds::OddColors(odd_colors) })
    }

    fn only(problem: Problem<'a>, graph: &'a Graph, kind: usize) -> Track<'a> {
        let color = |node| match graph.vertex(node) {
            vertex if problem.answers(vertex, kind) => 2,
            vertex => Color::from(problem.raises(vertex, kind)),
        };
        let colors = graph.nodes().map(color).collect();
        let costs = problem.objective.costs(kind);
        Track { graph, colors, costs, kinds: Kinds::Only(kind) }
    }

    pub fn color(&self, node: Node) -> Color {
        self.colors[node as usize]
    }

    pub fn is_request(&self, node: Node) -> bool {
        self.color(node) % 2 == 1
    }

    pub fn answers(&self, node: Node, request: Color) -> bool {
        !self.is_request(node) && self.color(node) > request
    }

    pub fn cost(&self, step: Step) -> u64 {
        self.costs.of(step.edge)
    }

    pub fn is_free(&self) -> bool {
        self.costs.is_free()
    }

    /// The kind of the request at `node`.
    pub fn kind(&self, node: Node) -> usize {
        match self.kinds {
            Kinds::OddColors(colors) => colors.partition_point(|&color| color < self.color(node)),
            Kinds::Only(kind) => kind,
        }
    }
}
