//! The product that holds Player 0 to a given bound in a parity game with one cost function.
//!
//! It remembers how long the open requests have waited. A request does not matter while a larger
//! one has waited as long, since that one is overdue no later and answered no sooner. So what is
//! remembered is a list in which colors fall as waits rise: 5 open for 2, then 3 open for 4, then 1
//! open for 9.

use super::builder::{Product, ProductState};
use super::clock::Clock;
use super::{StepResult, Tracker};
use crate::budget::Limit;
use crate::ir::{Color, Costs, Edge, Player, Problem, Vertex, odd_colors_up_to};
use crate::solve::effort::Effort;
use crate::solve::machine::{Forcing, LeastWaits};
use crate::solve::parity;
use crate::solve::regions::Regions;

/// A memory has a color and a clock reading for each request that matters, the smallest color last.
pub struct OpenColors<'a> {
    pub problem: Problem<'a>,
    pub odd_colors: &'a [Color],
    pub costs: &'a Costs,
    pub clock: &'a mut Clock,
}

impl OpenColors<'_> {
    /// The vertex's color, renumbered without gaps to leave room at the top.
    fn rank(&self, vertex: Vertex) -> Color {
        let color = self.problem.arena.color(vertex);
        2 * odd_colors_up_to(self.odd_colors, color) as Color - color % 2
    }

    fn kind(&self, odd_color: u64) -> usize {
        odd_colors_up_to(self.odd_colors, odd_color as Color) - 1
    }
}

/// Appends a request, unless the larger one before it has waited as long.
fn remember(memory: &mut Vec<u64>, color: u64, reading: u64) {
    if memory.last().is_none_or(|&longest| longest < reading) {
        memory.extend([color, reading]);
    }
}

impl Tracker for OpenColors<'_> {
    fn start(&self, vertex: Vertex, memory: &mut Vec<u64>) {
        let color = self.problem.arena.color(vertex);
        if color % 2 == 1 {
            remember(memory, color.into(), Clock::START);
        }
    }

    fn step(
        &mut self,
        before: &[u64],
        edge: Edge,
        to: Vertex,
        after: &mut Vec<u64>,
        charge: &mut Vec<u64>,
    ) -> StepResult {
        let color = u64::from(self.problem.arena.color(to));
        if before.first().is_none_or(|&largest| largest < color) {
            self.start(to, after);
        }
        for request in before.chunks_exact(2) {
            let kind = self.kind(request[0]);
            let Some(reading) = self.clock.advance(kind, request[1], self.costs.of(edge)) else {
                return StepResult::Overdue;
            };
            if color % 2 == 1 || color < request[0] {
                remember(after, request[0], reading);
            }
        }
        if !after.is_empty() && !self.costs.charges_every_edge() && self.costs.charges(edge) {
            charge.push(1);
        }
        StepResult::Allowed
    }

    /// Colors the product as Section 3 does: having nothing open is best, and being charged worst.
    fn solve(&self, product: &mut Product, effort: &Effort<'_>) -> Result<Regions, Limit> {
        let charged = 2 * self.odd_colors.len() as Color + 1;
        let color = |state: &ProductState| match *state {
            ProductState::At { memory, .. } if product.words[memory].is_empty() => charged + 1,
            ProductState::At { vertex, .. } if !self.costs.charges_every_edge() => {
                self.rank(vertex)
            }
            _ => charged,
        };
        product.arena.recolor(product.states.iter().map(color).collect());
        parity::solve(&product.arena, effort.budget)
    }

    fn forcing(&self) -> Option<Forcing<'_>> {
        Some(Forcing { problem: self.problem, deadlines: self.clock.deadlines() })
    }

    fn least_waits(&self, memory: &[u64]) -> LeastWaits {
        let wait = |request: &[u64]| (self.kind(request[0]), self.clock.wait(request[1]));
        memory.chunks_exact(2).map(wait).collect()
    }

    fn loop_winner(&self, vertex: Vertex) -> Player {
        Player::favored_by(self.problem.arena.color(vertex))
    }
}
