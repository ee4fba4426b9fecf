//! Four algorithms take turns. Each is exponential or quadratic on games that another finds easy.
//!
//! Turns go by the work that the algorithms count, not by the clock, so the winner of the race and
//! its strategies are the same in every run.

use std::cmp::Reverse;

use super::justification::Justification;
use super::lazy_zielonka::LazyZielonka;
use super::promotion::Promotion;
use super::tangle_learning::TangleLearning;
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Color, Player, Vertex};
use crate::solve::graph::Extractor;
use crate::solve::regions::Regions;
use crate::solve::tuning::TURN_PER_VERTEX;

/// An algorithm that can be interrupted. The colors of its game descend by steps of one, from
/// vertex 0 on.
pub trait Contestant {
    /// Does a little, while some vertex is undecided. Returns about how many vertices and edges
    /// that looked at.
    fn step(&mut self) -> Result<usize, Limit>;

    /// How many vertices are in its `dominions`.
    fn decided(&self) -> usize;

    fn dominions(&self) -> Dominions<'_>;
}

pub struct Dominions<'a> {
    /// By player.
    pub won: [Vec<Vertex>; 2],
    /// By vertex. It is a winning move wherever the owner has won.
    pub moves: &'a [Vertex],
}

#[derive(Clone, Copy, Debug)]
pub enum Entrant {
    TangleLearning,
    Justification,
    Zielonka,
    Promotion,
}

impl Entrant {
    pub const ALL: [Entrant; 4] =
        [Entrant::TangleLearning, Entrant::Justification, Entrant::Zielonka, Entrant::Promotion];

    fn start<'a>(self, arena: &'a Arena, budget: &'a Budget) -> Box<dyn Contestant + 'a> {
        match self {
            Entrant::TangleLearning => Box::new(TangleLearning::new(arena, budget)),
            Entrant::Justification => Box::new(Justification::new(arena)),
            Entrant::Zielonka => Box::new(LazyZielonka::new(arena)),
            Entrant::Promotion => Box::new(Promotion::new(arena)),
        }
    }

    /// About how long a unit of its work takes. Justification wins early or never, and pays double.
    fn price(self) -> usize {
        match self {
            Entrant::Promotion => 2,
            Entrant::TangleLearning => 3,
            Entrant::Zielonka => 5,
            Entrant::Justification => 6,
        }
    }
}

struct Runner<'a> {
    entrant: Entrant,
    /// Absent until its first turn.
    contestant: Option<Box<dyn Contestant + 'a>>,
    spent: usize,
}

/// Decides at least half of `component`, which is a subgame. What is left may well fall apart.
pub fn decide_half(
    arena: &Arena,
    mut component: Vec<Vertex>,
    entrants: &[Entrant],
    extractor: &mut Extractor,
    regions: &mut Regions,
    budget: &Budget,
) -> Result<(), Limit> {
    component.sort_by_key(|&vertex| Reverse(arena.color(vertex)));
    let mut ranked = extractor.subgame(arena, &component);
    ranked.recolor(compressed(ranked.colors()));
    let winner = race(&ranked, entrants, budget)?;
    let Dominions { won, moves } = winner.dominions();
    for player in Player::BOTH {
        for vertex in &won[player.index()] {
            let original = component[vertex.index()];
            regions.moves[original.index()] = component[moves[vertex.index()].index()];
            regions.decide(original, player);
        }
    }
    Ok(())
}

/// The smallest colors with the same parities and the same order as the `descending` ones.
fn compressed(descending: &[Color]) -> Vec<Color> {
    let (mut colors, mut lowest) = (descending.to_vec(), 0);
    for color in colors.iter_mut().rev() {
        lowest += (lowest ^ *color) & 1;
        *color = lowest;
    }
    colors
}

/// Gives each turn to the one who has spent least, until one has decided half of the game.
fn race<'a>(
    arena: &'a Arena,
    entrants: &[Entrant],
    budget: &'a Budget,
) -> Result<Box<dyn Contestant + 'a>, Limit> {
    let enter = |&entrant: &Entrant| Runner { entrant, contestant: None, spent: 0 };
    let mut runners = Vec::from_iter(entrants.iter().map(enter));
    loop {
        runners.sort_by_key(|runner| runner.spent);
        match runners[0].take_turn(arena, budget) {
            Ok(Some(winner)) => return Ok(winner),
            Ok(None) => {}
            // Tangles can fill the memory. The others need no more than they began with.
            Err(Limit::Size { .. }) if runners.len() > 1 => _ = runners.remove(0),
            Err(limit) => return Err(limit),
        }
    }
}

impl<'a> Runner<'a> {
    /// Returns the contestant if it has won.
    fn take_turn(
        &mut self,
        arena: &'a Arena,
        budget: &'a Budget,
    ) -> Result<Option<Box<dyn Contestant + 'a>>, Limit> {
        let contestant = self.contestant.get_or_insert_with(|| self.entrant.start(arena, budget));
        let count = arena.vertex_count();
        let end = self.spent + TURN_PER_VERTEX * count;
        while self.spent < end {
            budget.check()?;
            self.spent += contestant.step()? * self.entrant.price();
            if 2 * contestant.decided() >= count {
                return Ok(self.contestant.take());
            }
        }
        Ok(None)
    }
}
