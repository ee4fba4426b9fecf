//! Solves a parity game by fixpoint iteration with justifications, after Lapauw, Bruynooghe and
//! Denecker, *Improving Parity Game Solvers with Justifications* (2020).
//!
//! # Idea
//!
//! Every vertex has a supposed winner. At first that is merely *assumed* to be the player whom its
//! color favors. A step takes an unjustified vertex of the smallest color and *judges* it: its
//! owner wins it if some successor is supposed to be the owner's, and the opponent wins it
//! otherwise. The vertex is then *justified*, and *rests on* that one successor in the first case,
//! and on all its successors in the second. If the judgement contradicts the assumption, every
//! vertex that rested on this one, directly or not, is *withdrawn*: it is unjustified again, with
//! its assumed winner. All other judgements are kept, where plain fixpoint iteration would reset
//! all smaller colors.
//!
//! # Why it is right
//!
//! Three things hold after every step:
//!
//! 1. A justified vertex has the same winner as the successors that it rests on.
//! 2. A vertex rests, directly or not, on no unjustified vertex of a smaller color than its own.
//!    This lasts because the smallest color is judged first, and because nothing rests on a vertex
//!    that has just been withdrawn.
//! 3. The largest color on a cycle of vertices that rest on each other favors their winner. A new
//!    cycle passes through the vertex just judged, which has the cycle's largest color by 2. If the
//!    judgement confirmed the assumption, that color favors the winner. If not, all that rested on
//!    the vertex was withdrawn, so there is no new cycle.
//!
//! Once every vertex is justified, 1 says that each player can keep the play among their own
//! vertices, and 3 that they win every such play. Until then no winner is certain.
//!
//! That point is reached. Give each justified vertex the smallest unjustified color that it rests
//! on, or infinity if there is none, and count the vertices for each such value. A step raises one
//! of these counts, and lowers only counts for smaller values: all vertices that change or lose
//! their value had the judged color as their value. And if any are withdrawn, the judged vertex
//! gets a larger one, since it now rests only on assumptions of the other parity. So the counts,
//! read from the largest value down, grow lexicographically.
//!
//! # Cost
//!
//! A step pays for the edges of its vertex and of those that it withdraws. The number of steps is
//! exponential in the number of colors at worst. Memory is linear.
//!
//! # Choices made here
//!
//! Vertices are judged one at a time. Among withdrawn vertices of one color, those nearest to the
//! contradiction are judged first: if they change sides too, little rests on them yet. So a chain
//! of vertices that change sides one after another, as in Jurdziński's games, takes linear time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::racer::{Dominions, Racer};
use super::watch::Watch;
use crate::budget::Limit;
use crate::ir::{Arena, Color, Player, Vertex};
use crate::solve::graph::{checks, choices};
use crate::solve::tuning::JUSTIFICATION_PRICE;

/// Invariant: the three statements above hold. A vertex that is not justified has the winner that
/// its color favors, and waits in `unjustified`.
pub struct Justification<'a> {
    arena: &'a Arena,
    winners: Vec<Player>,
    is_justified: Vec<bool>,
    /// For a justified vertex that its owner wins, the successor that it rests on.
    moves: Vec<Vertex>,
    watches: Vec<Watch>,
    /// A stack for each color, up to that of vertex 0, which has the largest (see `racer.rs`).
    unjustified: Vec<Vec<Vertex>>,
    /// The colors whose stack is not empty.
    waiting: BinaryHeap<Reverse<Color>>,
    withdrawn: Vec<Vertex>,
    work: usize,
}

impl<'a> Justification<'a> {
    pub fn new(arena: &'a Arena) -> Justification<'a> {
        let count = arena.vertex_count();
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
        let assumed = self.winners[vertex.index()];
        let owner = self.arena.owner(vertex);
        let successors = self.arena.successors(vertex);
        let suits_owner = |next: Vertex| self.winners[next.index()] == owner;
        let found = self.watches[vertex.index()].find(successors, &mut self.work, suits_owner);
        self.moves[vertex.index()] = found.unwrap_or(vertex);
        self.is_justified[vertex.index()] = true;
        if found.is_some() != (owner == assumed) {
            self.winners[vertex.index()] = assumed.opponent();
            self.withdraw(vertex, assumed);
        }
    }

    /// Withdraws all that rested on `refuted`, which was assumed to be won by `loser`. The search
    /// is breadth-first, and its finds are stacked in reverse, so that the nearest are judged
    /// first.
    fn withdraw(&mut self, refuted: Vertex, loser: Player) {
        let arena = self.arena;
        let predecessors = arena.predecessors();
        let mut next = 0;
        let mut vertex = refuted;
        loop {
            self.work += 1 + predecessors.of(vertex).len();
            for &from in predecessors.of(vertex) {
                if self.is_justified[from.index()]
                    && self.winners[from.index()] == loser
                    && (arena.owner(from) != loser || self.moves[from.index()] == vertex)
                {
                    self.is_justified[from.index()] = false;
                    self.withdrawn.push(from);
                }
            }
            let Some(&following) = self.withdrawn.get(next) else { break };
            next += 1;
            vertex = following;
        }
        while let Some(vertex) = self.withdrawn.pop() {
            self.assume(vertex);
        }
    }

    fn check_justifications(&self) {
        let arena = self.arena;
        if !checks::is_checked(arena) {
            return;
        }
        let winner = |vertex: Vertex| self.winners[vertex.index()];
        let is_justified = |vertex: Vertex| self.is_justified[vertex.index()];
        let rests_on = |vertex: Vertex| match is_justified(vertex) {
            true => choices(arena, winner(vertex), vertex, &self.moves[vertex.index()]),
            false => &[],
        };
        let mut justified: [Vec<Vertex>; 2] = Default::default();
        for vertex in arena.vertices() {
            let color = arena.color(vertex);
            if !is_justified(vertex) {
                assert_eq!(winner(vertex), Player::favored_by(color), "{vertex:?}");
                assert!(
                    self.unjustified[color as usize].contains(&vertex),
                    "{vertex:?} is forgotten"
                );
                continue;
            }
            justified[winner(vertex).index()].push(vertex);
            let successors = |from| rests_on(from).iter().copied();
            for support in checks::reachable(vertex, arena.vertex_count(), successors) {
                assert_eq!(winner(support), winner(vertex), "{vertex:?} rests on {support:?}");
                let is_too_low = !is_justified(support) && arena.color(support) < color;
                assert!(!is_too_low, "{vertex:?} rests on the assumption at {support:?}");
            }
        }
        for player in Player::BOTH {
            checks::assert_wins_cycles(arena, player, &justified[player.index()], &self.moves);
        }
    }
}

impl Racer for Justification<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        if let Some(lowest) = self.take_lowest() {
            self.judge(lowest);
        }
        self.check_justifications();
        Ok(1 + std::mem::take(&mut self.work))
    }

    fn price(&self) -> usize {
        JUSTIFICATION_PRICE
    }

    /// Any judgement may be withdrawn as long as some vertex is unjustified.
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
