//! Solves classical parity games: both regions, and a positional strategy for each player.
//!
//! Player 0 wins a play if the largest color that recurs in it is even, and Player 1 if it is odd.
//! A color *favors* the player whom it would make win. A *subgame* is a set of vertices in which
//! each has a successor, and a *dominion* is a set within which one player can keep the play and
//! win it.
//!
//! No one algorithm is quick on all games, so this file combines several:
//!
//! 1. `solve/decomposition.rs` hands over one subgame at a time, from which no edge leads to
//!    another undecided vertex. Usually it is a strongly connected component.
//! 2. Zielonka's algorithm ([`zielonka`]) is the quickest on ordinary games. It may pass over the
//!    subgame a fixed number of times, and keeps the dominions that it has found by then.
//! 3. If more than half of the subgame is left, four other algorithms [`race`] on that rest until
//!    one of them has decided half of it.
//! 4. The decomposition adds the attractors of the dominions, and splits what is left again.
//!
//! Splitting is slow if edges join vertices whose numbers are far apart. Zielonka's algorithm then
//! first makes a few passes over the whole arena.
//!
//! This is right because every edge out of the subgame leads to a vertex that the edge's owner has
//! lost already. So a dominion of the subgame is won in the whole game too. The racers see only
//! what Zielonka's algorithm left. It removed whole attractors, so an edge out of that rest also
//! loses for the player who takes it.
//!
//! Steps 2 and 3 decide at least half of the subgame. Step 2 takes time linear in the subgame, and
//! the race is exponential in the worst case.

mod justification;
mod lazy_zielonka;
mod local_attractor;
mod ordered_set;
mod promotion;
pub(super) mod race;
mod racer;
mod tangle_attractor;
mod tangle_learning;
mod watch;
mod zielonka;

use race::RACERS;
use zielonka::Zielonka;

use super::decomposition::{ComponentSolver, Decomposition, is_cheap_to_split};
use super::graph::{Extractor, checks};
use super::regions::Regions;
use super::tuning::{ZIELONKA_PASSES, ZIELONKA_PASSES_BEFORE_SPLITTING};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};

pub fn solve(arena: &Arena, budget: &Budget) -> Result<Regions, Limit> {
    let mut decomposition = Decomposition::new(arena);
    let zielonka = Zielonka::new(arena, budget);
    let mut solver = Portfolio { arena, zielonka, extractor: None, budget };
    if !is_cheap_to_split(arena) {
        let all = Vec::from_iter(arena.vertices());
        decomposition.advance(&all, |regions| {
            solver.zielonka.solve(&all, ZIELONKA_PASSES_BEFORE_SPLITTING, regions)
        })?;
    }
    decomposition.finish(&mut solver, budget)
}

struct Portfolio<'a> {
    arena: &'a Arena,
    zielonka: Zielonka<'a>,
    /// Absent until the first race, which most games never come to.
    extractor: Option<Extractor>,
    budget: &'a Budget,
}

impl ComponentSolver for Portfolio<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        Player::favored_by(self.arena.color(vertex))
    }

    fn solve_component(&mut self, subgame: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        self.zielonka.solve(subgame, ZIELONKA_PASSES, regions)?;
        let undecided = subgame.iter().copied().filter(|&vertex| regions.is_undecided(vertex));
        if 2 * undecided.clone().count() > subgame.len() {
            let rest = Vec::from_iter(undecided);
            let extractor =
                self.extractor.get_or_insert_with(|| Extractor::new(self.arena.vertex_count()));
            race::decide_half(self.arena, rest, &RACERS, extractor, regions, self.budget)?;
        }
        self.check_dominions(regions);
        Ok(())
    }
}

impl Portfolio<'_> {
    /// Each player wins all that is decided for them, by the moves in `regions`.
    fn check_dominions(&self, regions: &Regions) {
        if !checks::is_checked(self.arena) {
            return;
        }
        for player in Player::BOTH {
            let won = Vec::from_iter(regions.region(player).iter());
            checks::assert_parity_dominion(self.arena, player, &won, &regions.moves, |_| true);
        }
    }
}
