//! Builds Player 1's strategy in the bounded game, from what the passes of `layers.rs` find out.
//!
//! Odd colors are *requests*, ranked by *level* from 1 up. The *layer* of a level is the game in
//! which a request of that level is open. Player 1 wins it if Player 0 never gets an answer, and
//! the play either costs infinitely often or breaks the parity condition. Such a play wins the
//! whole game for him. A vertex is *lost* if he wins from it with nothing open. `mod.rs` has an
//! overview.
//!
//! # Idea
//!
//! A *record* at a vertex holds his move there, and a level that it *needs* to be open. It is
//! *usable* while at least that level is open. Records are made at two times:
//!
//! - When a request *fails*, that is when a pass finds that he wins its own layer from it, his
//!   winning moves in that layer are recorded, for the vertices that plays from the request reach
//!   before they meet a usable record. Such a record needs the least level that no vertex on those
//!   plays answers, and at least the need of each record at which they end. It never needs more
//!   than the request's own level.
//! - When a vertex is removed as lost, it gets a record that needs nothing. That holds the move of
//!   his attractor, which leads toward a failed request. At that request itself the move means
//!   nothing.
//!
//! At each vertex he follows the *oldest* usable record. He does not track the open request
//! exactly: he remembers only what the last record needed, or the level of the vertex's own request
//! if that is higher. At least that much is truly open, since no record lies at a vertex that
//! answers its need.
//!
//! # Why it is right
//!
//! At a failed request he never follows the record that needs nothing, since the request's own
//! level makes an older one usable. Wherever a play can go from any other record, there is a record
//! that needs no more, and that is older or was made with it. He takes the oldest usable one, so
//! along a play the records never get younger. The play therefore ends up among records that were
//! made together. Those of an attractor have no cycle, so these come from one layer, and each needs
//! something. The largest open request is then never answered, and he plays as he must to win that
//! layer.
//!
//! # Cost
//!
//! A vertex gets a new record only if that needs less than its others. With *d* odd colors it thus
//! has at most *d* + 1 records, and he needs at most *d* + 1 states. That is the bound of Fijalkow
//! and Zimmermann (2014), who take his strategy from the whole product with the open request. Here
//! a vertex can have far fewer, since a record that needs little is usable in many layers.

use std::collections::BTreeSet;

use super::stalling::Stalling;
use super::{Game, LOST, Level};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex};
use crate::solve::graph::{Attractor, Components, Id, checks, choices};
use crate::solve::machine::Machine;

#[derive(Clone, Copy)]
struct Record {
    /// The move wins if at least this level is open. It is 0 if nothing need be open.
    needs: Level,
    /// His move. It means nothing at a vertex of Player 0.
    successor: Vertex,
    /// The vertex's previous record, which needs more.
    older: Option<u32>,
}

/// What a pass knows of the game in which a request of level `open` is open.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    pub open: Level,
    pub tolerances: &'a [Level],
    pub tolerant: &'a Attractor,
}

impl Layer<'_> {
    /// Whether Player 1 wins the layer from `vertex`. He does wherever her attractor is still
    /// pending, though the tolerance there may be an old upper bound.
    fn is_his(&self, vertex: Vertex) -> bool {
        self.tolerances[vertex.index()] < self.open || self.tolerant.is_pending(vertex)
    }
}

pub struct Records<'a> {
    game: Game<'a>,
    budget: &'a Budget,
    is_recording: bool,
    records: Vec<Record>,
    /// How many edges have been looked at to make records.
    work: usize,
    /// By vertex, its latest record. This and the next two are empty if nothing is ever recorded.
    youngest: Vec<Option<u32>>,
    /// Whether the vertex is about to get a record, and with which move.
    is_new: Vec<bool>,
    moves: Vec<Vertex>,
    components: Components<Vertex>,
}

impl<'a> Records<'a> {
    pub fn new(game: Game<'a>, is_recording: bool, budget: &'a Budget) -> Records<'a> {
        let count = if is_recording { game.arena.vertex_count() } else { 0 };
        Records {
            game,
            budget,
            is_recording,
            records: Vec::new(),
            work: 0,
            youngest: vec![None; count],
            is_new: vec![false; count],
            moves: vec![Vertex(0); count],
            components: Components::new(count),
        }
    }

    pub fn work(&self) -> usize {
        self.work
    }

    /// Forgets all records, before a game on `vertices`.
    pub fn reset(&mut self, vertices: &[Vertex], is_recording: bool) {
        self.is_recording = is_recording && !self.youngest.is_empty();
        self.records.clear();
        if self.is_recording {
            vertices.iter().for_each(|vertex| self.youngest[vertex.index()] = None);
        }
    }

    pub fn record(&mut self, vertex: Vertex, needs: Level, successor: Vertex) {
        if self.is_recording {
            let older = self.youngest[vertex.index()].replace(self.records.len() as u32);
            self.records.push(Record { needs, successor, older });
        }
    }

    /// Records how he wins the layer from `requests`, which are his.
    ///
    /// If some edges are free, he forces a costly edge or an older record where he can. In the free
    /// core, where he cannot, he follows his winning strategy in the parity game of `stalling.rs`.
    pub fn record_from(
        &mut self,
        requests: &[Vertex],
        layer: Layer<'_>,
        stalling: &mut Stalling<'_>,
    ) -> Result<(), Limit> {
        if !self.is_recording {
            return Ok(());
        }
        let reached = self.explore(requests, layer);
        if !self.game.costs.charges_every_edge() {
            let is_good_exit = |vertex| !layer.is_his(vertex);
            let core = stalling.free_core(&reached, is_good_exit, &mut self.moves);
            if !core.is_empty() {
                stalling.region(&core, is_good_exit, &mut self.moves)?;
            }
        }
        self.record_new(&reached, layer)
    }

    /// The least that a record of the vertex needs, if that record is usable in the layer.
    fn needs(&self, vertex: Vertex, layer: Layer<'_>) -> Option<Level> {
        if layer.tolerances[vertex.index()] == LOST {
            return Some(0);
        }
        let youngest = self.records[self.youngest[vertex.index()]? as usize];
        (youngest.needs <= layer.open).then_some(youngest.needs)
    }

    /// Marks as new the vertices that plays in his part of the layer reach before a usable record.
    ///
    /// If every edge costs, he wins by any move that stays in his part. So only one is followed:
    /// the one that is likely to need least, and among those, one to a vertex that needs no new
    /// record.
    fn explore(&mut self, requests: &[Vertex], layer: Layer<'_>) -> Vec<Vertex> {
        let Game { arena, costs, .. } = self.game;
        let mut reached = Vec::new();
        let mut next = 0;
        requests.iter().for_each(|&request| self.reach(request, layer, &mut reached));
        while let Some(&vertex) = reached.get(next) {
            next += 1;
            self.work += arena.successors(vertex).len();
            let his = arena.successors(vertex).iter().copied().filter(|&to| layer.is_his(to));
            if arena.owner(vertex) == Player::One && costs.charges_every_edge() {
                let likely_need = |&to: &Vertex| match self.needs(to, layer) {
                    Some(needs) => (needs, 0),
                    None => (self.game.level(to) + 1, 1 + u8::from(!self.is_new[to.index()])),
                };
                let chosen = his.min_by_key(likely_need).expect("he can stay in his region");
                self.moves[vertex.index()] = chosen;
                self.reach(chosen, layer, &mut reached);
            } else {
                his.for_each(|to| self.reach(to, layer, &mut reached));
            }
        }
        reached
    }

    fn reach(&mut self, vertex: Vertex, layer: Layer<'_>, reached: &mut Vec<Vertex>) {
        if !self.is_new[vertex.index()] && self.needs(vertex, layer).is_none() {
            self.is_new[vertex.index()] = true;
            reached.push(vertex);
        }
    }

    /// Gives each of `reached` its record. That needs a level above every answer on the way, and
    /// what the records at the end of the way need. Components come bottom first, so those are
    /// known.
    fn record_new(&mut self, reached: &[Vertex], layer: Layer<'_>) -> Result<(), Limit> {
        let game = self.game;
        let moves = std::mem::take(&mut self.moves);
        let mut components = std::mem::replace(&mut self.components, Components::new(0));
        let ahead =
            |vertex: Vertex| choices(game.arena, Player::One, vertex, &moves[vertex.index()]);
        let is_new = |_, to: Vertex| self.is_new[to.index()];
        components.search(reached.iter().copied(), ahead, is_new, self.budget)?;
        for component in components.iter() {
            let answers = component.iter().filter(|&&vertex| !game.is_request(vertex));
            let later = component.iter().flat_map(|&vertex| ahead(vertex));
            let needs = (answers.map(|&answer| game.level(answer) + 1))
                .chain(later.filter_map(|&to| self.needs(to, layer)))
                .fold(1, Level::max);
            for &vertex in component {
                self.is_new[vertex.index()] = false;
                self.record(vertex, needs, moves[vertex.index()]);
            }
        }
        self.moves = moves;
        self.components = components;
        self.admit()
    }

    /// Fails if the records have outgrown the budget.
    pub fn admit(&self) -> Result<(), Limit> {
        self.budget.admit_bytes(size_of_val(&self.records[..]), "bytes for a strategy")
    }

    /// The record to follow on arriving at `vertex` while at least `open` is open.
    fn on_arrival(&self, vertex: Vertex, open: Level) -> u32 {
        let open =
            if self.game.is_request(vertex) { open.max(self.game.level(vertex)) } else { open };
        let records = std::iter::successors(self.youngest[vertex.index()], |&index| {
            self.records[index as usize].older
        });
        let usable = records.take_while(|&index| self.records[index as usize].needs <= open);
        usable.last().expect("Player 1 stays where he has a record")
    }

    /// Where a play can go from `vertex` while he follows `record`, each with the record there.
    fn ahead(
        &self,
        vertex: Vertex,
        record: u32,
        inside: impl Fn(Vertex) -> bool,
    ) -> impl Iterator<Item = (Vertex, u32)> {
        let Record { needs, successor, .. } = &self.records[record as usize];
        let successors = choices(self.game.arena, Player::One, vertex, successor).iter().copied();
        successors.filter(move |&to| inside(to)).map(|to| (to, self.on_arrival(to, *needs)))
    }

    /// His strategy from `lost`, in the subgame of the vertices that are `inside`.
    pub fn machine(
        &self,
        lost: &[Vertex],
        inside: impl Fn(Vertex) -> bool,
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        self.check_strategy(lost, &inside);
        let follow =
            |vertex, record, next: &mut Vec<_>| next.extend(self.ahead(vertex, record, &inside));
        let entries = lost.iter().map(|&vertex| (vertex, self.on_arrival(vertex, 0)));
        Machine::explore(entries, follow, budget)
    }

    /// He wins every play from `lost`: what a record needs stays open, every cycle of records needs
    /// something, and no cycle is both free of cost and even in its largest color.
    fn check_strategy(&self, lost: &[Vertex], inside: &impl Fn(Vertex) -> bool) {
        let Game { arena, costs, .. } = self.game;
        if !checks::is_checked(arena) {
            return;
        }
        let count = self.records.len();
        let ahead = |from: Followed| {
            self.ahead(from.vertex, from.record, inside)
                .map(|(vertex, record)| Followed { vertex, record })
        };
        let entries =
            lost.iter().map(|&vertex| Followed { vertex, record: self.on_arrival(vertex, 0) });
        let mut followed = BTreeSet::new();
        for entry in entries {
            if followed.insert(entry) {
                followed.extend(checks::reachable(entry, count, ahead));
            }
        }
        for here in followed {
            let needs = self.records[here.index()].needs;
            if needs == 0 {
                let is_on_cycle = checks::reachable(here, count, ahead).contains(&here);
                assert!(!is_on_cycle, "nothing is open on a cycle through {here:?}");
            } else if !self.game.is_request(here.vertex) {
                assert!(self.game.level(here.vertex) < needs, "{here:?} answers what it needs");
                let stalling = |from: Followed| {
                    ahead(from).filter(move |to| {
                        let edge =
                            arena.edge_between(from.vertex, to.vertex).expect("moves follow edges");
                        !costs.charges(edge) && arena.color(to.vertex) <= arena.color(here.vertex)
                    })
                };
                let can_stall = checks::reachable(here, count, stalling).contains(&here);
                assert!(!can_stall, "Player 0 can stall on a cycle through {here:?}");
            }
        }
    }
}

/// A record with its vertex, as a node of the graph that the check searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Followed {
    vertex: Vertex,
    record: u32,
}

impl Id for Followed {
    fn index(self) -> usize {
        self.record as usize
    }
}
