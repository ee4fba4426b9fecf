//! Solves a parity game by Zielonka's recursion, without passing over a subgame to begin a call on
//! it. This pays where the recursion is deep and its attractors are small, as in random games with
//! many colors.
//!
//! # Idea
//!
//! A *call* solves a subgame. Its *player* is the one whom the largest color favors. The call sets
//! aside the *top attractor*, which is the player's attractor to the largest colors, and solves the
//! rest by an inner call. It then takes the opponent's attractor to what the opponent has won
//! there. If that gains no vertex, the call is done. Otherwise the opponent keeps all of it, and a
//! new call solves what is left to the player.
//!
//! No subgame is ever listed. Each player has a *pile* of the vertices that they win as things
//! stand, and the vertices on neither pile are *free*. A call only remembers how high the piles
//! were when it began: its subgame is all that lies higher, and the free vertices. To solve
//! vertices again is to take them off their pile.
//!
//! # Why it is right
//!
//! The player cannot move from the rest into the top attractor. So the opponent's part of the rest
//! is won in the call's subgame too, and so is its attractor. If that attractor gains nothing, the
//! player can keep the play out of the opponent's part. The play then either ends up in the
//! player's part of the rest, or keeps returning to the top attractor, where the largest recurring
//! color favors the player (`local_attractor.rs` has that argument).
//!
//! The opponent cannot force the play out of the player's part of the rest, except into the top
//! attractor. So the first vertex that the opponent's attractor gains lies in the top attractor,
//! and it is enough to look at that, and then at the predecessors of each vertex gained.
//!
//! # Cost
//!
//! A call pays for the edges at its top attractor and at the vertices that change sides, and for
//! the vertices that it frees. The number of calls is exponential in the worst case. Memory is
//! linear.
//!
//! # Departures from the source
//!
//! In Zielonka's algorithm (see `zielonka.rs`), every call passes over its subgame. Besides the
//! piles, the top attractor here goes on to the next largest free color for as long as that favors
//! the same player, and no new call is made when the opponent's attractor gains nothing.

use super::local_attractor::LocalAttractor;
use super::racer::{Dominions, Racer};
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::checks;
use crate::solve::tuning::LAZY_ZIELONKA_PRICE;

/// A call that waits for its inner call. Its subgame is the free vertices and each pile from its
/// height in `starts` up. Its top attractor is the player's pile from that height up to the height
/// `rest`.
struct Call {
    player: Player,
    starts: [u32; 2],
    rest: u32,
}

/// On whose pile a vertex lies, and how high. It means nothing while the vertex is free.
#[derive(Clone, Copy)]
struct Position {
    winner: Player,
    height: u32,
}

impl Call {
    /// Whether the vertex at `position` is in the subgame, and `winner` has it as things stand.
    fn gives(&self, position: Position, winner: Player) -> bool {
        position.winner == winner && position.height >= self.starts[winner.index()]
    }
}

/// Invariant: the free vertices are a subgame. Together with all that was piled up after the
/// innermost call's top attractor, they are that call's rest, or the whole game if no call waits.
/// Each player's pile within that rest is a dominion of it: the attractor's `moves` win there, and
/// the opponent cannot leave.
pub struct LazyZielonka<'a> {
    attractor: LocalAttractor<'a>,
    /// By player, the vertices that they win as things stand.
    piles: [Vec<Vertex>; 2],
    positions: Vec<Position>,
    calls: Vec<Call>,
    /// The vertices that the opponent's attractor has yet to look at, while a call ends.
    suspects: Vec<Vertex>,
}

impl<'a> LazyZielonka<'a> {
    pub fn new(arena: &'a Arena) -> LazyZielonka<'a> {
        LazyZielonka {
            attractor: LocalAttractor::new(arena),
            piles: Default::default(),
            positions: vec![Position { winner: Player::Zero, height: 0 }; arena.vertex_count()],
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

    /// Begins a call, by piling up its top attractor.
    fn descend(&mut self, player: Player) {
        let starts = self.heights();
        let pile = &mut self.piles[player.index()];
        let start = starts[player.index()];
        self.attractor.attract_to_top(player, pile, |_| {});
        for (vertex, height) in pile[start as usize..].iter().zip(start..) {
            self.positions[vertex.index()] = Position { winner: player, height };
        }
        self.calls.push(Call { player, starts, rest: pile.len() as u32 });
    }

    /// Ends a call whose rest is solved. If the opponent's attractor gains a vertex, what is left
    /// of the player's part is freed, and the next step begins a call on it in place of this one.
    fn return_to(&mut self, call: Call) {
        let player = call.player;
        let opponent = player.opponent();
        let predecessors = self.attractor.arena.predecessors();
        let start = call.starts[player.index()] as usize;
        let before = self.heights();
        self.suspects.extend(&self.piles[player.index()][start..call.rest as usize]);
        while let Some(vertex) = self.suspects.pop() {
            self.attractor.work += 1;
            if call.gives(self.positions[vertex.index()], player)
                && self.is_attracted(vertex, &call)
            {
                let lost = &mut self.piles[opponent.index()];
                self.positions[vertex.index()] =
                    Position { winner: opponent, height: lost.len() as u32 };
                lost.push(vertex);
                self.suspects.extend(predecessors.of(vertex));
            }
        }
        if self.heights() != before {
            let region = self.piles[player.index()].drain(start..);
            self.attractor
                .give_back(region.filter(|kept| self.positions[kept.index()].winner == player));
        }
    }

    /// Whether the opponent can force the play from `vertex` into the opponent's part in one step.
    /// That is so if the opponent owns it and has a move into that part, or the player owns it and
    /// has none into the player's. The owner gets such a move, but keeps the old one if it suits.
    /// So if nothing is gained, the top attractor's moves still lead to its heads.
    fn is_attracted(&mut self, vertex: Vertex, call: &Call) -> bool {
        let owner = self.attractor.arena.owner(vertex);
        let suits_owner = |next: Vertex| call.gives(self.positions[next.index()], owner);
        self.attractor.choose_move(vertex, suits_owner) != (owner == call.player)
    }

    fn check_piles(&self) {
        let LocalAttractor { arena, moves, .. } = &self.attractor;
        if !checks::is_checked(arena) {
            return;
        }
        for (pile, player) in self.piles.iter().zip(Player::BOTH) {
            for (vertex, height) in pile.iter().zip(0..) {
                let position = self.positions[vertex.index()];
                assert_eq!((position.winner, position.height), (player, height), "{vertex:?}");
            }
        }
        let free = self.attractor.free_vertices();
        checks::assert_subgame(arena, &free);

        let solved = Player::BOTH.map(|player| {
            let start = match self.calls.last() {
                Some(call) if call.player == player => call.rest,
                Some(call) => call.starts[player.index()],
                None => 0,
            };
            &self.piles[player.index()][start as usize..]
        });
        let rest = checks::set_of(arena, &[&free, solved[0], solved[1]].concat());
        for (won, player) in solved.into_iter().zip(Player::BOTH) {
            checks::assert_parity_dominion(arena, player, won, moves, |to| rest.contains(to));
        }
    }
}

impl Racer for LazyZielonka<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        if let Some((_, player)) = self.attractor.top() {
            self.descend(player);
        } else if let Some(call) = self.calls.pop() {
            self.return_to(call);
        }
        self.check_piles();
        Ok(std::mem::take(&mut self.attractor.work))
    }

    fn price(&self) -> usize {
        LAZY_ZIELONKA_PRICE
    }

    fn decided(&self) -> usize {
        self.settled().iter().sum::<u32>() as usize
    }

    fn dominions(&self) -> Dominions<'_> {
        let won = |player: Player| {
            self.piles[player.index()][..self.settled()[player.index()] as usize].to_vec()
        };
        Dominions { won: Player::BOTH.map(won), moves: &self.attractor.moves }
    }
}
