//! Fixpoint iteration with justifications, after Lapauw, Bruynooghe and Denecker, *Improving Parity
//! Game Solvers with Justifications* (2020).
//!
//! Each vertex is taken to be won by the player whom its color favors. The vertices are judged by
//! their successors from the smallest color up, and when a verdict differs from that assumption,
//! only those that rested on it are withdrawn.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::race::{Contestant, Dominions};
use super::watch::Watch;
use crate::budget::Limit;
use crate::ir::{Arena, Color, Player, Vertex};

/// Invariant: a justified vertex has the same winner as the successors that it rests on: its move
/// if the owner wins it, and otherwise all. That player wins every cycle of such steps. Any other
/// vertex has the winner that its color favors, and waits in `unjustified`.
pub struct Justification<'a> {
    arena: &'a Arena,
    winners: Vec<Player>,
    is_justified: Vec<bool>,
    moves: Vec<Vertex>,
    watches: Vec<Watch>,
    /// A stack for each color.
    unjustified: Vec<Vec<Vertex>>,
    /// The colors whose stack is not empty.
    waiting: BinaryHeap<Reverse<Color>>,
    withdrawn: Vec<Vertex>,
    work: usize,
}

impl<'a> Justification<'a> {
    pub fn new(arena: &'a Arena) -> Justification<'a> {
        let (arena, count) = (arena, arena.vertex_count());
        let mut solver = Justification {
            arena,
            winners: vec![Player::Zero; count],
            is_justified: vec![false; count],
            moves: vec![Vertex(0); count],
            watches: vec![Watch::default(); count],
            unjustified: vec![Vec::new(); arena.color(Vertex(0)) as usize + 1],
            waiting: BinaryHeap::new(),
            withdrawn: Vec::new(),
            work: 0,
        };
        arena.vertices().for_each(|vertex| solver.assume(vertex));
        solver
    }

    fn assume(&mut self, vertex: Vertex) {
        let color = self.arena.color(vertex);
        self.winners[vertex.index()] = Player::favored_by(color);
        let stack = &mut self.unjustified[color as usize];
        if stack.is_empty() {
            self.waiting.push(Reverse(color));
            self.work += 2;
        }
        stack.push(vertex);
    }

    fn take_lowest(&mut self) -> Option<Vertex> {
        let stack = &mut self.unjustified[self.waiting.peek()?.0 as usize];
        if stack.len() == 1 {
            self.waiting.pop();
        }
        stack.pop()
    }

    fn judge(&mut self, vertex: Vertex) {
        let (arena, assumed) = (self.arena, self.winners[vertex.index()]);
        let (owner, successors) = (arena.owner(vertex), arena.successors(vertex));
        let suits_owner = |next: Vertex| self.winners[next.index()] == owner;
        let found = self.watches[vertex.index()].find(successors, &mut self.work, suits_owner);
        self.moves[vertex.index()] = found.unwrap_or(vertex);
        self.is_justified[vertex.index()] = true;
        if found.is_some() != (owner == assumed) {
            self.winners[vertex.index()] = assumed.opponent();
            self.withdraw(vertex, assumed);
        }
    }

    /// Withdraws every verdict for `loser` that rested on `refuted`. The nearest are judged again
    /// first: if they fall as well, little rests on them yet. So a chain of them takes linear time.
    fn withdraw(&mut self, refuted: Vertex, loser: Player) {
        let (arena, mut next, mut vertex) = (self.arena, 0, refuted);
        loop {
            self.work += 1 + arena.predecessors().of(vertex).len();
            for &from in arena.predecessors().of(vertex) {
                if self.is_justified[from.index()]
                    && self.winners[from.index()] == loser
                    && (arena.owner(from) != loser || self.moves[from.index()] == vertex)
                {
                    self.is_justified[from.index()] = false;
                    self.withdrawn.push(from);
                }
            }
            let Some(&following) = self.withdrawn.get(next) else { break };
            (next, vertex) = (next + 1, following);
        }
        while let Some(vertex) = self.withdrawn.pop() {
            self.assume(vertex);
        }
    }
}

impl Contestant for Justification<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        if let Some(lowest) = self.take_lowest() {
            self.judge(lowest);
        }
        Ok(1 + std::mem::take(&mut self.work))
    }

    /// No verdict is final until all are.
    fn decided(&self) -> usize {
        if self.waiting.is_empty() { self.winners.len() } else { 0 }
    }

    fn dominions(&self) -> Dominions<'_> {
        let mut won: [Vec<Vertex>; 2] = Default::default();
        for vertex in self.arena.vertices().take(self.decided()) {
            won[self.winners[vertex.index()].index()].push(vertex);
        }
        Dominions { won, moves: &self.moves }
    }
}
