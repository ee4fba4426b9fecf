//! Player 1's strategy, with one memory state for each odd color and one for "nothing is open".
//!
//! Whenever a pass lowers a tolerance, it records how Player 1 wins there. He follows the oldest
//! record that the open request allows. Records never get younger along a play, so it ends up in
//! a single layer's game, which he wins.

use super::{Game, Level};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex};
use crate::solve::machine::Machine;

#[derive(Clone, Copy)]
struct Pursuit {
    /// The least open request with which this wins, or 0 if it needs none.
    needs: Level,
    successor: Vertex,
    /// The vertex's previous record, which needs more.
    older: Option<u32>,
}

pub struct Pursuits {
    is_recording: bool,
    records: Vec<Pursuit>,
    /// How many records there were when a vertex was last removed.
    before_last_removal: usize,
    /// By vertex. Empty if nothing is ever recorded.
    youngest: Vec<Option<u32>>,
}

impl Pursuits {
    pub fn new(vertex_count: usize, is_recording: bool) -> Pursuits {
        let youngest = vec![None; if is_recording { vertex_count } else { 0 }];
        Pursuits { is_recording, records: Vec::new(), before_last_removal: 0, youngest }
    }

    pub fn is_recording(&self) -> bool {
        self.is_recording
    }

    /// Forgets all records, before a game on `vertices`.
    pub fn reset(&mut self, vertices: &[Vertex], keeps_recording: bool) {
        self.is_recording &= keeps_recording;
        self.records.clear();
        self.before_last_removal = 0;
        if self.is_recording {
            vertices.iter().for_each(|vertex| self.youngest[vertex.index()] = None);
        }
    }

    /// Replaces the vertex's record if no vertex was removed since. Without a removal in between, a
    /// play cannot return from a lower layer to a higher one, so the lower one serves for both.
    pub fn record(&mut self, vertex: Vertex, needs: Level, successor: Vertex) {
        if !self.is_recording {
            return;
        }
        match self.youngest[vertex.index()] {
            Some(index) if index as usize >= self.before_last_removal => {
                let record = &mut self.records[index as usize];
                (record.needs, record.successor) = (needs, successor);
            }
            older => {
                self.youngest[vertex.index()] = Some(self.records.len() as u32);
                self.records.push(Pursuit { needs, successor, older });
            }
        }
    }

    pub fn record_removal(&mut self, vertex: Vertex, successor: Vertex) {
        self.before_last_removal = self.records.len();
        self.record(vertex, 0, successor);
    }

    pub fn admit(&self, budget: &Budget) -> Result<(), Limit> {
        budget.admit_bytes(size_of_val(&self.records[..]), "bytes for a strategy")
    }

    /// The record to follow on arriving at `vertex` while at least `open` is open.
    fn on_arrival(&self, game: Game<'_>, vertex: Vertex, open: Level) -> u32 {
        let level = game.level(vertex);
        let open = match game.is_request(vertex) {
            true => open.max(level),
            false if open <= level => 0,
            false => open,
        };
        let records = std::iter::successors(self.youngest[vertex.index()], |&index| {
            self.records[index as usize].older
        });
        let usable = records.take_while(|&index| self.records[index as usize].needs <= open);
        usable.last().expect("Player 1 stays where he has a record")
    }

    /// His strategy from `lost`, in the subgame of the vertices that are `inside`.
    pub fn machine(
        &self,
        game: Game<'_>,
        lost: &[Vertex],
        inside: impl Fn(Vertex) -> bool,
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        let follow = |vertex, record: u32, next: &mut Vec<_>| {
            let pursuit = &self.records[record as usize];
            let choices = match game.arena.owner(vertex) {
                Player::One => std::slice::from_ref(&pursuit.successor),
                Player::Zero => game.arena.successors(vertex),
            };
            let choices = choices.iter().filter(|&&to| inside(to));
            next.extend(choices.map(|&to| (to, self.on_arrival(game, to, pursuit.needs))));
        };
        Machine::explore(
            lost.iter().map(|&vertex| (vertex, self.on_arrival(game, vertex, 0))),
            follow,
            budget,
        )
    }
}
