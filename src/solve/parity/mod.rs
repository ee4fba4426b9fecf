//! Classical parity games. Both players' strategies are positional.
//!
//! Zielonka's algorithm is the quickest on ordinary games, and goes first. Where it does not get far,
//! it takes turns with tangle learning. Each is exponential on some games that the other finds easy.

mod tangle_attractor;
mod tangle_learning;
mod zielonka;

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
/// How many of its passes take about as long as one pass of tangle learning.
const PASSES_PER_SEARCH: usize = 4;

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
        decomposition.advance(&all, |regions| {
            portfolio.zielonka.begin(&all);
            portfolio
                .zielonka
                .resume(passes.min(PASSES_BEFORE_SPLITTING) * all.len(), &mut regions.moves)?;
            portfolio.zielonka.conclude(regions);
            Ok(())
        })?;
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
        self.zielonka.begin(piece);
        if !self.zielonka.resume(self.passes * piece.len(), &mut regions.moves)? {
            let extractor =
                self.extractor.get_or_insert_with(|| Extractor::new(self.arena.vertex_count()));
            let subgame = extractor.subgame(self.arena, piece);
            let rival = |work| {
                self.zielonka.resume(work * self.passes.min(PASSES_PER_SEARCH), &mut regions.moves)
            };
            if let Some(mut dominions) =
                tangle_learning::find_dominions(&subgame, rival, self.budget)?
            {
                Player::BOTH
                    .into_iter()
                    .for_each(|player| regions.adopt(player, &mut dominions, piece));
                return Ok(());
            }
        }
        self.zielonka.conclude(regions);
        Ok(())
    }
}
