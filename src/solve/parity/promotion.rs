//! Finds dominions of a parity game by priority promotion, after Benerecetti, Dell'Erba and
//! Mogavero, *Solving Parity Games via Priority Promotion* (2016). A dominion is a set of vertices
//! within which one player can keep the play and win it.
//!
//! # Idea
//!
//! The game is cut into a stack of *regions*, from the largest colors down. Unlike a winning
//! region, such a region need not be won. Vertices in no region are *free*. A new region consists
//! of the free vertices with the largest colors, its *heads*, and their attractor for the player
//! whom those colors favor. A head is *open* if, edges to earlier regions aside, the opponent can
//! force the play from it to a free vertex, and a region without open heads is *closed*.
//!
//! While the last region is open, another is made. Once it is closed, the opponent can leave it
//! only for earlier regions. It is then *promoted*: it joins the latest region that the opponent
//! can escape to, that region attracts what it now can, and the regions in between become free
//! again. If the opponent has no escape, the last region is a dominion. Its attractor is decided,
//! and the search starts over on the rest.
//!
//! # Why it is right
//!
//! A region's player wins every play that stays in it. For a new region `local_attractor.rs` shows
//! this: the play keeps seeing a head, and nothing larger. After a promotion, a play that ends up
//! in the region's older vertices, or in the promoted part with what it attracts, is won as before.
//! A play that goes back and forth can leave the older vertices only at one of their heads. So it
//! keeps seeing a head, and the first argument applies.
//!
//! Every region holds all that its player can attract from later regions and from the free
//! vertices. So a vertex of the opponent has no edge to an earlier region of the opponent's, and
//! every escape from a closed region leads to a region of the same player, which it can join.
//!
//! A region that leaves no vertex free is closed, so a promotion always comes. It makes one region
//! larger and leaves the earlier ones as they are, so no stack of regions ever recurs.
//!
//! # Cost
//!
//! A step pays for the edges at the vertices that it attracts, promotes or frees. The number of
//! promotions is exponential in the worst case. Memory is linear.
//!
//! # Departures from the source
//!
//! A region has the heads of several colors, as long as the largest free color favors its player. A
//! head that was once found closed is not looked at again: its region only grows while it exists.

use super::local_attractor::LocalAttractor;
use super::racer::{Dominions, Racer};
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{checks, choices};
use crate::solve::tuning::PROMOTION_PRICE;

/// The stretch of `Promotion::pile` from `start` to the start of the next region.
///
/// Invariant: by the attractor's `moves`, `player` wins every play that stays in the region. Except
/// at its `open_heads`, those moves stay in it, and the opponent can leave it only for an earlier
/// region of the player's or for what the player has won.
#[derive(Clone, Copy)]
struct Region {
    player: Player,
    start: usize,
    /// Where its heads begin in `open_heads`.
    heads: usize,
}

pub struct Promotion<'a> {
    attractor: LocalAttractor<'a>,
    /// The vertices of the regions, from the largest colors down.
    pile: Vec<Vertex>,
    regions: Vec<Region>,
    /// By vertex, one more than the index of its region. It is 0 if decided, and `FREE` if free.
    ranks: Vec<u32>,
    /// The heads that have not been found closed yet, region by region.
    open_heads: Vec<Vertex>,
    /// By player, the decided vertices.
    won: [Vec<Vertex>; 2],
}

const FREE: u32 = u32::MAX;

impl<'a> Promotion<'a> {
    pub fn new(arena: &'a Arena) -> Promotion<'a> {
        Promotion {
            attractor: LocalAttractor::new(arena),
            pile: Vec::new(),
            regions: Vec::new(),
            ranks: vec![FREE; arena.vertex_count()],
            open_heads: Vec::new(),
            won: Default::default(),
        }
    }

    /// Makes a new region.
    fn descend(&mut self) {
        let (_, player) = self.attractor.top().expect("an open region leaves a free vertex");
        let region = Region { player, start: self.pile.len(), heads: self.open_heads.len() };
        self.attractor.attract_to_top(player, &mut self.pile, |head| self.open_heads.push(head));
        self.regions.push(region);
        self.rank_from(region.start);
    }

    /// Puts the pile from `start` up into the last region.
    fn rank_from(&mut self, start: usize) {
        for vertex in &self.pile[start..] {
            self.ranks[vertex.index()] = self.regions.len() as u32;
        }
    }

    /// Whether the last region has no open head. The player's closed heads get a move that stays.
    fn is_closed(&mut self, last: Region) -> bool {
        let is_inside = |next: Vertex| self.ranks[next.index()] == self.regions.len() as u32;
        while let Some(&head) = self.open_heads[last.heads..].last() {
            let holds = match self.attractor.arena.owner(head) == last.player {
                true => self.attractor.choose_move(head, is_inside),
                false => !self.attractor.has_free_successor(head),
            };
            if !holds {
                return false;
            }
            self.open_heads.pop();
        }
        true
    }

    /// The rank of the latest region to which the opponent can escape from the last, or else 0.
    fn best_escape(&mut self, last: Region) -> usize {
        let arena = self.attractor.arena;
        let own = self.regions.len() as u32;
        let mut best = 0;
        for &vertex in &self.pile[last.start..] {
            if arena.owner(vertex) != last.player {
                self.attractor.work += 1 + arena.successors(vertex).len();
                let ranks = arena.successors(vertex).iter().map(|next| self.ranks[next.index()]);
                best = ranks.filter(|&rank| rank < own).fold(best, u32::max);
            }
        }
        best as usize
    }

    /// Merges the last region into that of its best escape, and frees those in between. Without
    /// an escape it is a dominion.
    fn promote(&mut self, last: Region) {
        let rank = self.best_escape(last);
        // Ranks count from 1, so this is the first region after the one that grows.
        let Region { start, heads, .. } = self.regions[rank];
        self.regions.truncate(rank);
        self.open_heads.truncate(heads);
        let between = self.pile.drain(start..last.start);
        self.attractor.give_back(between.inspect(|vertex| self.ranks[vertex.index()] = FREE));
        self.attractor.attract(last.player, start, &mut self.pile);
        self.rank_from(start);
        if rank == 0 {
            self.won[last.player.index()].append(&mut self.pile);
        }
    }

    fn check_regions(&self) {
        let LocalAttractor { arena, moves, .. } = &self.attractor;
        if !checks::is_checked(arena) {
            return;
        }
        checks::assert_subgame(arena, &self.attractor.free_vertices());
        // By player, what they have won and their regions so far.
        let mut held = self.won.each_ref().map(|won| checks::set_of(arena, won));
        for (index, &Region { player, start, .. }) in self.regions.iter().enumerate() {
            let end = self.regions.get(index + 1).map_or(self.pile.len(), |next| next.start);
            let members = &self.pile[start..end];
            let rank = index as u32 + 1;
            checks::assert_wins_cycles(arena, player, members, moves);
            held[player.index()].add_all(&checks::set_of(arena, members));
            for &vertex in members {
                assert_eq!(self.ranks[vertex.index()], rank, "{vertex:?}");
                let may_enter = |&next: &Vertex| match arena.owner(vertex) == player {
                    true => self.ranks[next.index()] == rank,
                    false => held[player.index()].contains(next),
                };
                let is_closed =
                    choices(arena, player, vertex, &moves[vertex.index()]).iter().all(may_enter);
                assert!(is_closed || self.open_heads.contains(&vertex), "{vertex:?} is open");
            }
        }
    }
}

impl Racer for Promotion<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        match self.regions.last().copied() {
            Some(last) if self.is_closed(last) => self.promote(last),
            _ => self.descend(),
        }
        self.check_regions();
        Ok(std::mem::take(&mut self.attractor.work))
    }

    fn price(&self) -> usize {
        PROMOTION_PRICE
    }

    fn decided(&self) -> usize {
        self.won.iter().map(Vec::len).sum()
    }

    fn dominions(&self) -> Dominions<'_> {
        Dominions { won: self.won.clone(), moves: &self.attractor.moves }
    }
}
