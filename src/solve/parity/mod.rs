//! Classical parity games. Both players' strategies are positional.
//!
//! Zielonka's algorithm is the quickest on ordinary games, and goes first. Where it does not get
//! far, the component goes to a [`race`].

mod justification;
mod lazy_zielonka;
mod ordered_set;
mod promotion;
mod race;
mod subgame;
mod tangle_attractor;
mod tangle_learning;
mod watch;
mod zielonka;

pub(super) use race::Entrant;
use zielonka::Zielonka;

use super::decomposition::{ComponentSolver, Decomposition, is_cheap_to_split};
use super::graph::Extractor;
use super::regions::Regions;
use super::tuning::{ZIELONKA_PASSES, ZIELONKA_PASSES_BEFORE_SPLITTING};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};

pub fn solve(arena: &Arena, budget: &Budget) -> Result<Regions, Limit> {
    solve_with(arena, ZIELONKA_PASSES, &Entrant::ALL, budget)
}

pub(super) fn solve_with(
    arena: &Arena,
    passes: usize,
    entrants: &[Entrant],
    budget: &Budget,
) -> Result<Regions, Limit> {
    let mut decomposition = Decomposition::new(arena);
    let mut portfolio = Portfolio {
        arena,
        zielonka: Zielonka::new(arena, budget),
        extractor: None,
        passes,
        entrants,
        budget,
    };
    if !is_cheap_to_split(arena) {
        let all = Vec::from_iter(arena.vertices());
        let passes = passes.min(ZIELONKA_PASSES_BEFORE_SPLITTING);
        decomposition.advance(&all, |regions| portfolio.zielonka.solve(&all, passes, regions))?;
    }
    decomposition.finish(&mut portfolio, budget)
}

struct Portfolio<'a> {
    arena: &'a Arena,
    zielonka: Zielonka<'a>,
    extractor: Option<Extractor>,
    passes: usize,
    entrants: &'a [Entrant],
    budget: &'a Budget,
}

impl ComponentSolver for Portfolio<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        Player::favored_by(self.arena.color(vertex))
    }

    fn solve_component(
        &mut self,
        component: &[Vertex],
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        self.zielonka.solve(component, self.passes, regions)?;
        let undecided = component.iter().copied().filter(|&vertex| regions.is_undecided(vertex));
        if 2 * undecided.clone().count() > component.len() {
            let rest = Vec::from_iter(undecided);
            let extractor =
                self.extractor.get_or_insert_with(|| Extractor::new(self.arena.vertex_count()));
            race::decide_half(self.arena, rest, self.entrants, extractor, regions, self.budget)?;
        }
        Ok(())
    }
}
