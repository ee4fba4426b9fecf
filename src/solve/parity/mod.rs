//! Classical parity games. Both players' strategies are positional.
//!
//! Zielonka's algorithm is the quickest on ordinary games, and goes first. Where it does not get far,
//! its lazy form takes turns with tangle learning. Each is exponential on some games that the other
//! finds easy.

pub mod lazy_zielonka;
mod tangle_attractor;
pub mod tangle_learning;
mod zielonka;

use lazy_zielonka::LazyZielonka;
use zielonka::Zielonka;

use super::graph::{Extractor, Graph};
use super::pieces::{Decomposition, PieceSolver, is_cheap_to_split};
use super::regions::Regions;
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};

/// How often Zielonka's algorithm may pass over a piece before tangle learning begins.
const PASSES_PER_PIECE: usize = 24;
/// How often it may pass over the whole arena, before that is split into pieces.
const PASSES_BEFORE_SPLITTING: usize = 8;
/// About how many steps of the lazy Zielonka take as long as one of tangle learning.
const RIVAL_STEPS: usize = 6;

pub fn solve(arena: &Arena, budget: &Budget) -> Result<Regions, Limit> {
    solve_with_allowance(arena, PASSES_PER_PIECE, budget)
}

pub(super) fn solve_with_allowance(
    arena: &Arena,
    passes: usize,
    budget: &Budget,
) -> Result<Regions, Limit> {
    let graph = Graph::new(arena);
    let mut decomposition = Decomposition::new(&graph);
    let mut portfolio = Portfolio {
        arena,
        zielonka: Zielonka::new(&graph, budget),
        extractor: None,
        passes,
        budget,
    };
    if !is_cheap_to_split(arena) {
        let all = Vec::from_iter(arena.vertices());
        let passes = passes.min(PASSES_BEFORE_SPLITTING);
        decomposition.advance(&all, |regions| portfolio.zielonka.solve(&all, passes, regions))?;
    }
    decomposition.finish(&mut portfolio, budget)
}

struct Portfolio<'a> {
    arena: &'a Arena,
    zielonka: Zielonka<'a>,
    extractor: Option<Extractor>,
    passes: usize,
    budget: &'a Budget,
}

impl PieceSolver for Portfolio<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        Player::favored_by(self.arena.color(vertex))
    }

    fn solve_piece(&mut self, piece: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        self.zielonka.solve(piece, self.passes, regions)?;
        let undecided = piece.iter().copied().filter(|&vertex| regions.is_undecided(vertex));
        if 2 * undecided.clone().count() > piece.len() {
            let rest = Vec::from_iter(undecided);
            let extractor =
                self.extractor.get_or_insert_with(|| Extractor::new(self.arena.vertex_count()));
            let mut dominions = take_turns(&extractor.subgame(self.arena, &rest), self.budget)?;
            Player::BOTH
                .into_iter()
                .for_each(|player| regions.adopt(player, &mut dominions, &rest));
        }
        Ok(())
    }
}

/// Finds at least one dominion.
fn take_turns(arena: &Arena, budget: &Budget) -> Result<Regions, Limit> {
    let graph = Graph::new(arena);
    let mut zielonka = LazyZielonka::new(&graph, budget);
    let learned = tangle_learning::find_dominions(
        &graph,
        |work| zielonka.resume(work * RIVAL_STEPS),
        budget,
    )?;
    Ok(learned.unwrap_or_else(|| zielonka.into_regions()))
}
