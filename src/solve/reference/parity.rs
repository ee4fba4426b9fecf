//! Parity games, and the reduction of bounded parity games with costs to them (Section 3.1).
//!
//! The memory is the largest open request, since its answer answers all others. The product has two
//! new colors above the old ones. The higher is even, and marks where nothing is open. The lower is
//! odd, and marks an increment-edge that is taken while something is open. So Player 0 wins a play
//! if again and again nothing is open, or if the costs stop and the parity condition holds.
//!
//! A play that meets the bounded condition is of that sort. Conversely, a positional strategy that
//! wins the product allows no cycle with an increment-edge on which something is always open. So no
//! request waits for more increment-edges than the product has vertices, and both games have the
//! same winner.
//!
//! With `d` odd colors, the product is up to `d + 1` times as large as the subdivided arena.

use std::collections::BTreeMap;

use super::expansion::{Expansion, Reduction, Subdivided, project};
use super::zielonka::{Classical, Graph};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Color, Costs, Edge, Player, Vertex, VertexSet};

pub fn classical_region(arena: &Arena, budget: &Budget) -> Result<VertexSet, Limit> {
    Graph::new(arena).solve(&Parity(arena), budget)
}

pub fn bounded_region(
    arena: &Arena,
    costs: &Costs,
    within: &VertexSet,
    budget: &Budget,
) -> Result<VertexSet, Limit> {
    let product = Expansion::new(arena, within, &LargestRequest::new(arena, costs), budget)?;
    Ok(project(within, &classical_region(&product.arena, budget)?))
}

/// A classical parity game in which each vertex of `arena` keeps its id, and has the winner that it
/// has under the bounded cost-parity condition. The memory is the largest open request.
pub fn parity_product(
    arena: &Arena,
    costs: &Costs,
    budget: &Budget,
) -> Result<Expansion<Option<Color>>, Limit> {
    let everything = VertexSet::full(arena.vertex_count());
    Expansion::new(arena, &everything, &LargestRequest::new(arena, costs), budget)
}

struct Parity<'a>(&'a Arena);

impl Parity<'_> {
    fn top_color(&self, game: &VertexSet) -> Color {
        game.iter().map(|vertex| self.0.color(vertex)).max().unwrap_or(0)
    }
}

impl Classical for Parity<'_> {
    fn favored(&self, game: &VertexSet) -> Player {
        Player::favored_by(self.top_color(game))
    }

    fn goals(&self, game: &VertexSet) -> impl Iterator<Item = VertexSet> {
        let top = self.top_color(game);
        let members = game.iter().filter(|&vertex| self.0.color(vertex) == top);
        std::iter::once(VertexSet::of(self.0.vertex_count(), members))
    }
}

struct LargestRequest<'a> {
    arena: &'a Arena,
    costs: &'a Costs,
    /// The colors with the gaps between them closed, so that there is room above them.
    compact: BTreeMap<Color, Color>,
    /// The paper's `ℓ`: odd, and larger than every compact color.
    ceiling: Color,
}

impl<'a> LargestRequest<'a> {
    fn new(arena: &'a Arena, costs: &'a Costs) -> LargestRequest<'a> {
        let mut compact: BTreeMap<_, _> = arena.colors().iter().map(|&color| (color, 0)).collect();
        let mut next = 0;
        for (color, renamed) in &mut compact {
            *renamed = next + (next ^ color) % 2;
            next = *renamed + 1;
        }
        LargestRequest { arena, costs, compact, ceiling: next | 1 }
    }

    fn original_color(&self, place: Subdivided) -> Color {
        match place {
            Subdivided::Vertex(vertex) => self.arena.color(vertex),
            Subdivided::Increment { edge, .. } => self.arena.color(self.arena.target(edge)),
        }
    }
}

impl Reduction for LargestRequest<'_> {
    /// `None` is the paper's `⊥`.
    type Memory = Option<Color>;

    fn is_increment(&self, edge: Edge) -> bool {
        self.costs.charges(edge)
    }

    fn init(&self, vertex: Vertex) -> Option<Color> {
        self.update(&None, Subdivided::Vertex(vertex))
    }

    fn update(&self, &open: &Option<Color>, place: Subdivided) -> Option<Color> {
        match self.original_color(place) {
            color if color % 2 == 1 => open.max(Some(color)),
            color => open.filter(|&request| request > color),
        }
    }

    fn color(&self, place: Subdivided, open: &Option<Color>) -> Color {
        match (open, place) {
            (None, _) => self.ceiling + 1,
            (Some(_), Subdivided::Increment { .. }) => self.ceiling,
            (Some(_), Subdivided::Vertex(vertex)) => self.compact[&self.arena.color(vertex)],
        }
    }
}
