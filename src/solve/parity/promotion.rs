//! Priority promotion, after Benerecetti, Dell'Erba and Mogavero, *Solving Parity Games via
//! Priority Promotion* (2016).

use super::race::{Contestant, Dominions};
use super::subgame::Subgame;
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex};

/// A stretch of the pile in which `player` wins every play that stays. Except at its open heads,
/// the opponent can leave it only for an earlier region of the player's.
#[derive(Clone, Copy)]
struct Region {
    player: Player,
    start: usize,
    /// Where its own begin in `open_heads`.
    heads: usize,
}

pub struct Promotion<'a> {
    subgame: Subgame<'a>,
    /// The vertices of the regions, from the largest colors down.
    pile: Vec<Vertex>,
    regions: Vec<Region>,
    /// By vertex, one more than the index of its region. It is 0 if decided, and `FREE` if free.
    ranks: Vec<u32>,
    /// The top vertices of the regions, less some from which the play cannot fall lower.
    open_heads: Vec<Vertex>,
    won: [Vec<Vertex>; 2],
}

const FREE: u32 = u32::MAX;

impl<'a> Promotion<'a> {
    pub fn new(arena: &'a Arena) -> Promotion<'a> {
        Promotion {
            subgame: Subgame::whole(arena),
            pile: Vec::new(),
            regions: Vec::new(),
            ranks: vec![FREE; arena.vertex_count()],
            open_heads: Vec::new(),
            won: Default::default(),
        }
    }

    fn descend(&mut self) {
        let (_, player) = self.subgame.top().expect("the lowest region is closed");
        let region = Region { player, start: self.pile.len(), heads: self.open_heads.len() };
        self.subgame.attract_to_top(player, &mut self.pile, |head| self.open_heads.push(head));
        self.regions.push(region);
        self.rank_from(region.start);
    }

    /// Puts the pile from `start` up into the last region.
    fn rank_from(&mut self, start: usize) {
        for vertex in &self.pile[start..] {
            self.ranks[vertex.index()] = self.regions.len() as u32;
        }
    }

    /// Whether the play can be kept from falling out of the last region into the free vertices.
    fn is_closed(&mut self, last: Region) -> bool {
        let is_inside = |next: Vertex| self.ranks[next.index()] == self.regions.len() as u32;
        while let Some(&head) = self.open_heads[last.heads..].last() {
            let holds = match self.subgame.arena.owner(head) == last.player {
                true => self.subgame.choose_move(head, is_inside),
                false => !self.subgame.has_free_successor(head),
            };
            if !holds {
                return false;
            }
            self.open_heads.pop();
        }
        true
    }

    /// The rank of the latest region to which the opponent can flee from the last, or else 0.
    fn best_escape(&mut self, last: Region) -> usize {
        let (arena, own, mut best) = (self.subgame.arena, self.regions.len() as u32, 0);
        for &vertex in &self.pile[last.start..] {
            if arena.owner(vertex) != last.player {
                self.subgame.work += 1 + arena.successors(vertex).len();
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
        let Region { start, heads, .. } = self.regions[rank];
        self.regions.truncate(rank);
        self.open_heads.truncate(heads);
        let between = self.pile.drain(start..last.start);
        self.subgame.give_back(between.inspect(|vertex| self.ranks[vertex.index()] = FREE));
        self.subgame.attract(last.player, start, &mut self.pile);
        self.rank_from(start);
        if rank == 0 {
            self.won[last.player.index()].append(&mut self.pile);
        }
    }
}

impl Contestant for Promotion<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        match self.regions.last().copied() {
            Some(last) if self.is_closed(last) => self.promote(last),
            _ => self.descend(),
        }
        Ok(std::mem::take(&mut self.subgame.work))
    }

    fn decided(&self) -> usize {
        self.won.iter().map(Vec::len).sum()
    }

    fn dominions(&self) -> Dominions<'_> {
        Dominions { won: self.won.clone(), moves: &self.subgame.moves }
    }
}
