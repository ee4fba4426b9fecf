//! One component's passes over the layers of the product, from the largest request down.

use std::cmp::Reverse;

use super::pursuit::{Layer, Pursuits};
use super::stalling::Stalling;
use super::{Game, LOST, Level};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex, VertexSet};
use crate::solve::graph::{Attractor, successor_inside};
use crate::solve::regions::Regions;
use crate::solve::tuning::ATTEMPTS_ON_THE_CORE;

/// Something that a pass meets at one level. Within a level, requests come last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// The vertex answers all requests up to the level.
    Response(Vertex),
    /// An edge out of the component, to a vertex whose tolerance is the level.
    Exit { from: Vertex, to: Vertex },
    /// The vertex is lost unless its tolerance is at least the level.
    Request(Vertex),
}

pub struct Layers<'a> {
    game: Game<'a>,
    budget: &'a Budget,
    /// Upper bounds, which are exact once a pass has removed nothing.
    tolerances: Vec<Level>,
    /// Player 0's attractor to all that is good enough for the current layer.
    tolerant: Attractor,
    /// Player 1's attractor to the lost vertices. Its pending vertices are the living component.
    doomed: Attractor,
    stalling: Stalling<'a>,
    pursuits: Pursuits<'a>,
    events: Vec<(Reverse<Level>, Event)>,
    /// Only while its events are listed. Unlike `doomed`, it is small enough to stay in the cache.
    component: VertexSet,
    /// The vertices that the running pass has not found tolerant yet, and some that it has.
    doubtful: Vec<Vertex>,
    /// The requests that it has found lost and not removed yet, from the largest down.
    intolerant: Vec<Vertex>,
    removed: Vec<Vertex>,
}

impl<'a> Layers<'a> {
    pub fn new(game: Game<'a>, records_pursuits: bool, budget: &'a Budget) -> Layers<'a> {
        let count = game.arena.vertex_count();
        Layers {
            game,
            budget,
            tolerances: vec![game.top_level(); count],
            tolerant: Attractor::new(count),
            doomed: Attractor::new(count),
            stalling: Stalling::new(game, budget),
            pursuits: Pursuits::new(game, records_pursuits, budget),
            events: Vec::new(),
            component: VertexSet::empty(count),
            doubtful: Vec::new(),
            intolerant: Vec::new(),
            removed: Vec::new(),
        }
    }

    pub fn is_alive(&self, vertex: Vertex) -> bool {
        self.tolerances[vertex.index()] != LOST
    }

    /// What the last call of [`settle`](Self::settle) removed.
    pub fn last_removed(&self) -> &[Vertex] {
        &self.removed
    }

    pub fn pursuits(&self) -> &Pursuits<'a> {
        &self.pursuits
    }

    /// Prepares for a game on `component` alone: an edge that leaves it is good for Player 0 only if
    /// it leads to her region.
    pub fn start_afresh(
        &mut self,
        component: &[Vertex],
        regions: &Regions,
        records_pursuits: bool,
    ) {
        self.pursuits.reset(component, records_pursuits);
        for &next in component.iter().flat_map(|&vertex| self.game.arena.successors(vertex)) {
            let is_lost = regions.winner(next) != Some(Player::Zero);
            self.tolerances[next.index()] = if is_lost { LOST } else { self.game.top_level() };
        }
        component.iter().for_each(|vertex| self.tolerances[vertex.index()] = self.game.top_level());
    }

    /// Makes up to `passes` passes, and says whether the tolerances are now exact. If so, `moves`
    /// has Player 0's strategy. The lost vertices are taken out of `component`.
    pub fn settle(
        &mut self,
        component: &mut Vec<Vertex>,
        passes: usize,
        moves: &mut [Vertex],
    ) -> Result<bool, Limit> {
        self.removed.clear();
        self.doomed.begin(self.game.arena, Player::One, component, |_| true);
        self.list_events(component, moves);
        self.remove_doomed(moves)?;
        let mut is_exact = false;
        for _ in 0..passes {
            component.retain(|&vertex| self.doomed.is_pending(vertex));
            is_exact = component.is_empty() || !self.pass(component, moves)?;
            if is_exact {
                break;
            }
        }
        component.retain(|&vertex| self.doomed.is_pending(vertex));
        component.iter().for_each(|&vertex| self.doomed.exclude(vertex));
        Ok(is_exact)
    }

    fn list_events(&mut self, component: &[Vertex], moves: &mut [Vertex]) {
        self.events.clear();
        component.iter().for_each(|&vertex| _ = self.component.insert(vertex));
        let mut lost_exits = Vec::new();
        for &from in component {
            let own = if self.game.is_request(from) {
                Event::Request(from)
            } else {
                Event::Response(from)
            };
            let level = self.game.level(from);
            self.events.extend((level > 0).then_some((Reverse(level), own)));
            for &to in
                self.game.arena.successors(from).iter().filter(|&&to| !self.component.contains(to))
            {
                match self.tolerances[to.index()] {
                    LOST => lost_exits.push((from, to)),
                    0 => {}
                    level => self.events.push((Reverse(level), Event::Exit { from, to })),
                }
            }
        }
        component.iter().for_each(|&vertex| self.component.remove(vertex));
        self.events.sort_by_key(|&(level, event)| (level, matches!(event, Event::Request(_))));
        for (from, to) in lost_exits {
            if self.doomed.count_successor(from) {
                moves[from.index()] = to;
            }
        }
    }

    /// Returns whether the pass removed a vertex.
    ///
    /// Invariant, each time round the loop: `tolerant` has attracted the living vertices from which
    /// Player 0 can force an answer to any request above `level`, or stall with it open, without
    /// meeting a removed vertex. Each of them has its tolerance and her move for that layer. All
    /// other living vertices have a tolerance of at most `level`, or get one in this round. A pass
    /// that removes nothing has assumed nothing false, so its tolerances are exact.
    ///
    /// Removing a request at once may expose smaller ones. But his records for a large request need
    /// not serve for a small one, so once those get dear, the removals wait for the end of the pass.
    fn pass(&mut self, alive: &[Vertex], moves: &mut [Vertex]) -> Result<bool, Limit> {
        let arena = self.game.arena;
        self.tolerant.begin(arena, Player::Zero, alive, |_| true);
        self.doubtful.clear();
        self.doubtful.extend_from_slice(alive);
        let events = std::mem::take(&mut self.events);
        let (mut rest, mut level, mut has_removed) = (&events[..], self.game.top_level(), false);
        let allowance = self.pursuits.work() + alive.len();
        while level > 0 {
            self.budget.check()?;
            let is_request = |&(_, event): &(_, Event)| matches!(event, Event::Request(_));
            let goals =
                take_while(&mut rest, |entry| entry.0 == Reverse(level) && !is_request(entry));
            let requests = take_while(&mut rest, is_request);
            let below = rest.first().map_or(0, |&(Reverse(level), _)| level);
            self.attract_to(goals, moves);
            self.solve_layer(level, below, moves)?;
            self.note_intolerant(requests);
            if self.pursuits.work() <= allowance {
                has_removed |= self.remove_intolerant(moves)?;
            }
            level = below;
        }
        self.events = events;
        for &vertex in &self.doubtful {
            if self.tolerant.is_pending(vertex) {
                self.tolerant.exclude(vertex);
                self.tolerances[vertex.index()] = 0;
                moves[vertex.index()] = successor_inside(arena, vertex, |next| self.is_alive(next));
            }
        }
        Ok(self.remove_intolerant(moves)? || has_removed)
    }

    fn attract_to(&mut self, goals: &[(Reverse<Level>, Event)], moves: &mut [Vertex]) {
        for &(_, event) in goals {
            match event {
                Event::Response(vertex)
                    if self.tolerant.add_target(vertex)
                        && self.game.arena.owner(vertex) == Player::Zero =>
                {
                    moves[vertex.index()] =
                        successor_inside(self.game.arena, vertex, |next| self.is_alive(next));
                }
                Event::Exit { from, to } if self.tolerant.count_successor(from) => {
                    moves[from.index()] = to
                }
                _ => {}
            }
        }
    }

    /// Decides who wins while a request of a level in `below + 1..=level` is open.
    fn solve_layer(
        &mut self,
        level: Level,
        below: Level,
        moves: &mut [Vertex],
    ) -> Result<(), Limit> {
        self.confirm(level, moves);
        if self.game.costs.charges_every_edge() {
            return Ok(());
        }
        self.doubtful.retain(|&vertex| self.tolerant.is_pending(vertex));
        let is_contested = |vertex: &Vertex| self.tolerances[vertex.index()] > below;
        let mut contested = Vec::from_iter(self.doubtful.iter().copied().filter(is_contested));
        // The free core is usually small, and what she wins in it attracts all the rest that she wins.
        for attempt in 0..=ATTEMPTS_ON_THE_CORE {
            let is_good_exit = |vertex: Vertex| self.tolerances[vertex.index()] >= level;
            let core = self.stalling.free_core(&contested, is_good_exit, moves);
            if core.is_empty() {
                break;
            }
            let part = if attempt < ATTEMPTS_ON_THE_CORE { &core } else { &contested };
            let won = self.stalling.region(part, is_good_exit, moves)?;
            let is_conclusive = won.is_empty() || part.len() == contested.len();
            won.into_iter().for_each(|vertex| _ = self.tolerant.add_target(vertex));
            self.confirm(level, moves);
            contested.retain(|&vertex| self.tolerant.is_pending(vertex));
            if is_conclusive {
                break;
            }
        }
        contested.iter().for_each(|vertex| self.tolerances[vertex.index()] = below);
        Ok(())
    }

    fn confirm(&mut self, level: Level, moves: &mut [Vertex]) {
        for vertex in self.tolerant.spread(self.game.arena, moves) {
            self.tolerances[vertex.index()] = level;
        }
    }

    fn note_intolerant(&mut self, requests: &[(Reverse<Level>, Event)]) {
        self.intolerant.extend(requests.iter().filter_map(|&(_, event)| match event {
            Event::Request(vertex) if self.tolerant.is_pending(vertex) => Some(vertex),
            _ => None,
        }));
    }

    /// The smallest go first, since their records serve for all. Returns whether there were any.
    fn remove_intolerant(&mut self, moves: &mut [Vertex]) -> Result<bool, Limit> {
        if self.intolerant.is_empty() {
            return Ok(false);
        }
        let (game, tolerances, tolerant) = (self.game, &self.tolerances, &self.tolerant);
        let have_one_color = |&a: &Vertex, &b: &Vertex| game.arena.color(a) == game.arena.color(b);
        for requests in self.intolerant.chunk_by(have_one_color).rev() {
            let layer = Layer { open: game.level(requests[0]), tolerances, tolerant };
            self.pursuits.record_from(requests, layer, &mut self.stalling)?;
        }
        self.intolerant.drain(..).for_each(|request| _ = self.doomed.add_target(request));
        self.remove_doomed(moves)?;
        Ok(true)
    }

    fn remove_doomed(&mut self, moves: &mut [Vertex]) -> Result<(), Limit> {
        for &vertex in self.doomed.spread(self.game.arena, moves) {
            self.tolerances[vertex.index()] = LOST;
            self.tolerant.exclude(vertex);
            self.removed.push(vertex);
            self.pursuits.record(vertex, 0, moves[vertex.index()]);
        }
        self.pursuits.admit()
    }
}

/// Splits off the longest prefix of `items` that `belongs`.
fn take_while<'a, T>(items: &mut &'a [T], belongs: impl Fn(&T) -> bool) -> &'a [T] {
    let (taken, rest) = items.split_at(items.iter().take_while(|item| belongs(item)).count());
    *items = rest;
    taken
}
