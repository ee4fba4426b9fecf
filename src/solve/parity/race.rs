//! Decides at least half of a parity game by letting four algorithms take turns on it.
//!
//! Each of the four *racers* is slow on some games that another finds easy (`docs/algorithms.md`
//! names them), and a game does not show which kind it is. So all work on the same game, each with
//! its own state. Every turn goes to the racer that has spent least so far, and the race ends as
//! soon as one has decided half of the vertices. The caller splits the rest into components, which
//! often makes it easy.
//!
//! The result is right because the racers share nothing, and each reports only dominions: sets
//! within which one player can keep the play and win it. Only those of the racer that ends the race
//! are used.
//!
//! All racers spend about the same. Spending is the work that a racer counts, times its price in
//! `solve/tuning.rs`, and the prices give justification half the time of each other racer. So the
//! race takes up to about 3.5 times as long as the best racer would need to decide half of the game,
//! or 7 times if that is justification, and the memory of all four. No clock is read, so every run
//! gives the same strategies.

use std::cmp::Reverse;

use super::justification::Justification;
use super::lazy_zielonka::LazyZielonka;
use super::promotion::Promotion;
use super::racer::{Dominions, Racer};
use super::tangle_learning::TangleLearning;
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Color, Player, Vertex};
use crate::solve::graph::Extractor;
use crate::solve::regions::Regions;
use crate::solve::tuning::TURN_PER_VERTEX;

/// Sets up a racer for a game.
pub type NewRacer = for<'a> fn(&'a Arena, &'a Budget) -> Box<dyn Racer + 'a>;

/// In the order of their first turns.
pub const RACERS: [NewRacer; 4] = [
    |arena, budget| Box::new(TangleLearning::new(arena, budget)),
    |arena, _| Box::new(Justification::new(arena)),
    |arena, _| Box::new(LazyZielonka::new(arena)),
    |arena, _| Box::new(Promotion::new(arena)),
];

/// Decides at least half of `subgame`, in which every vertex must have a successor.
pub fn decide_half(
    arena: &Arena,
    mut subgame: Vec<Vertex>,
    racers: &[NewRacer],
    extractor: &mut Extractor,
    regions: &mut Regions,
    budget: &Budget,
) -> Result<(), Limit> {
    // The racers rely on this order and on these colors: see `Racer`.
    subgame.sort_by_key(|&vertex| Reverse(arena.color(vertex)));
    let mut sorted = extractor.subgame(arena, &subgame);
    sorted.recolor(compressed(sorted.colors()));
    let fastest = race(&sorted, racers, budget)?;
    let Dominions { won, moves } = fastest.dominions();
    for player in Player::BOTH {
        for vertex in &won[player.index()] {
            let original = subgame[vertex.index()];
            regions.moves[original.index()] = subgame[moves[vertex.index()].index()];
            regions.decide(original, player);
        }
    }
    Ok(())
}

/// The smallest colors that give every play the same winner as the `descending` ones. For example,
/// 9, 7, 4, 2, 1 become 3, 3, 2, 2, 1.
fn compressed(descending: &[Color]) -> Vec<Color> {
    let mut colors = descending.to_vec();
    let mut lowest = 0;
    for color in colors.iter_mut().rev() {
        lowest += Color::from(lowest % 2 != *color % 2);
        *color = lowest;
    }
    colors
}

/// Returns the first racer to decide half of the game.
fn race<'a>(
    arena: &'a Arena,
    racers: &[NewRacer],
    budget: &'a Budget,
) -> Result<Box<dyn Racer + 'a>, Limit> {
    let open = |&new_racer: &NewRacer| Account { new_racer, racer: None, spent: 0 };
    let mut accounts = Vec::from_iter(racers.iter().map(open));
    loop {
        accounts.sort_by_key(|account| account.spent);
        match accounts[0].take_turn(arena, budget) {
            Ok(Some(fastest)) => return Ok(fastest),
            Ok(None) => {}
            // Tangle learning can run out of memory. The other racers need only linear memory, so
            // the race goes on without it.
            Err(Limit::Size { .. }) if accounts.len() > 1 => _ = accounts.remove(0),
            Err(limit) => return Err(limit),
        }
    }
}

/// What one racer has spent.
struct Account<'a> {
    new_racer: NewRacer,
    /// Absent until its first turn, which an easy game may never come to.
    racer: Option<Box<dyn Racer + 'a>>,
    spent: usize,
}

impl<'a> Account<'a> {
    /// Returns the racer if it has decided half of the game.
    fn take_turn(
        &mut self,
        arena: &'a Arena,
        budget: &'a Budget,
    ) -> Result<Option<Box<dyn Racer + 'a>>, Limit> {
        let racer = self.racer.get_or_insert_with(|| (self.new_racer)(arena, budget));
        let price = racer.price();
        let count = arena.vertex_count();
        let end = self.spent + TURN_PER_VERTEX * count;
        while self.spent < end {
            budget.check()?;
            self.spent += racer.step()? * price;
            if 2 * racer.decided() >= count {
                return Ok(self.racer.take());
            }
        }
        Ok(None)
    }
}
