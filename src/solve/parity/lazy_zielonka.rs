//! Zielonka's algorithm for deep recursions. It never passes over a subgame: a call pays only for
//! its top attractor, and for the vertices that must be solved again.

use super::race::{Contestant, Dominions};
use super::subgame::Subgame;
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex};

/// A call whose subgame is the free vertices and each pile from its `starts` up. Its top attractor
/// is at the bottom of that part of the player's pile, up to `rest`.
struct Call {
    player: Player,
    starts: [u32; 2],
    rest: u32,
}

/// Where a vertex that is not free lies.
#[derive(Clone, Copy)]
struct Place {
    winner: Player,
    height: u32,
}

impl Call {
    fn gives(&self, place: Place, winner: Player) -> bool {
        place.winner == winner && place.height >= self.starts[winner.index()]
    }
}

pub struct LazyZielonka<'a> {
    subgame: Subgame<'a>,
    /// By player, the vertices that he wins as things stand.
    piles: [Vec<Vertex>; 2],
    places: Vec<Place>,
    calls: Vec<Call>,
    suspects: Vec<Vertex>,
}

impl<'a> LazyZielonka<'a> {
    pub fn new(arena: &'a Arena) -> LazyZielonka<'a> {
        LazyZielonka {
            subgame: Subgame::whole(arena),
            piles: Default::default(),
            places: vec![Place { winner: Player::Zero, height: 0 }; arena.vertex_count()],
            calls: Vec::new(),
            suspects: Vec::new(),
        }
    }

    fn heights(&self) -> [u32; 2] {
        self.piles.each_ref().map(|pile| pile.len() as u32)
    }

    /// How much of each pile is won for good.
    fn settled(&self) -> [u32; 2] {
        self.calls.first().map_or(self.heights(), |call| call.starts)
    }

    fn descend(&mut self, player: Player) {
        let starts = self.heights();
        let (pile, start) = (&mut self.piles[player.index()], starts[player.index()]);
        self.subgame.attract_to_top(player, pile, |_| {});
        for (vertex, height) in pile[start as usize..].iter().zip(start..) {
            self.places[vertex.index()] = Place { winner: player, height };
        }
        self.calls.push(Call { player, starts, rest: pile.len() as u32 });
    }

    /// The opponent's region below can attract only by way of the top attractor. If it does, what
    /// is left of the player's region is solved again, by a call that takes the place of this one.
    fn return_to(&mut self, call: Call) {
        let (player, opponent) = (call.player, call.player.opponent());
        let (start, before) = (call.starts[player.index()] as usize, self.heights());
        self.suspects.extend(&self.piles[player.index()][start..call.rest as usize]);
        while let Some(vertex) = self.suspects.pop() {
            self.subgame.work += 1;
            if call.gives(self.places[vertex.index()], player) && self.gives_way(vertex, &call) {
                let lost = &mut self.piles[opponent.index()];
                self.places[vertex.index()] = Place { winner: opponent, height: lost.len() as u32 };
                lost.push(vertex);
                self.suspects.extend(self.subgame.arena.predecessors().of(vertex));
            }
        }
        if self.heights() != before {
            let region = self.piles[player.index()].drain(start..);
            self.subgame
                .give_back(region.filter(|kept| self.places[kept.index()].winner == player));
        }
    }

    /// Whether the opponent can force the play from `vertex` into his region in one step. Either
    /// way, its owner's move is mended.
    fn gives_way(&mut self, vertex: Vertex, call: &Call) -> bool {
        let owner = self.subgame.arena.owner(vertex);
        let suits_owner = |next: Vertex| call.gives(self.places[next.index()], owner);
        self.subgame.choose_move(vertex, suits_owner) != (owner == call.player)
    }
}

impl Contestant for LazyZielonka<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        if let Some((_, player)) = self.subgame.top() {
            self.descend(player);
        } else if let Some(call) = self.calls.pop() {
            self.return_to(call);
        }
        Ok(std::mem::take(&mut self.subgame.work))
    }

    fn decided(&self) -> usize {
        self.settled().iter().sum::<u32>() as usize
    }

    fn dominions(&self) -> Dominions<'_> {
        let won = |player: Player| {
            self.piles[player.index()][..self.settled()[player.index()] as usize].to_vec()
        };
        Dominions { won: Player::BOTH.map(won), moves: &self.subgame.moves }
    }
}
