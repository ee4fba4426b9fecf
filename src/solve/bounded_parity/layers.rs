//! Finds the tolerances of a part of the arena by passes, and Player 0's strategy with them.
//!
//! Odd colors are *requests*, ranked by *level* from 1 up, and an even color *answers* all smaller
//! ones. The *tolerance* of a vertex is the largest level that may be open on arriving there, such
//! that Player 0 still wins the bounded game. A vertex is *lost* if Player 1 wins even with nothing
//! open, and *alive* until it is found lost. `mod.rs` has the winning condition and an example. The
//! *part* is any set of vertices. An edge out of it is an *exit*, and its target's tolerance is
//! taken as given.
//!
//! # A pass
//!
//! The *layer* of a level is the game on the living vertices in which a request of that level is
//! open. She wins it by reaching an answer, or an exit that tolerates the level. She also wins it
//! by *stalling*: by meeting the parity condition while only finitely many edges cost
//! (`stalling.rs`). Other requests on the way are not tracked, since each is tested in its own
//! layer.
//!
//! What she wins in one layer she wins in all lower ones. So a pass goes from the top level down
//! with one attractor of hers, which only grows. Each layer adds its answers and exits as targets,
//! and then the vertices from which she can stall. A vertex's tolerance is the level at which it is
//! attracted, or 0 if it never is. A request that is not attracted by the end of its own layer is
//! lost, and is removed with his attractor. That may take away answers that she has relied on, so
//! passes repeat until one removes nothing. If his strategy is wanted, each removal leaves
//! *records* of the moves by which he wins there (`records.rs`). They have no effect on the final
//! tolerances.
//!
//! # Why it is right
//!
//! No tolerance gets too low. If she truly wins with a request open, she answers it or stalls
//! without meeting a lost vertex, and so wins its layer.
//!
//! After a pass that removes nothing, none is too high either. Let her play, at each vertex, the
//! move from the layer in which it was attracted. The tolerance along a play then falls only after
//! an answer to all that was tolerated, and every living request is within its own vertex's
//! tolerance. So no open request ever exceeds the tolerance. If one stays open for ever, the
//! tolerance stops changing, the play stays in one layer without reaching an answer, and so she
//! stalls. Otherwise every request is answered. She wins in both cases, and her strategy is
//! positional.
//!
//! # Cost
//!
//! If every edge costs she cannot stall, and a pass takes time linear in the part's edges, once its
//! colors are sorted. Otherwise each layer also pays for the vertices that she has not won yet, and
//! may solve a few parity games on them. Levels with no answer or exit between them have the same
//! layer, which is solved once.

use std::cmp::Reverse;

use super::records::{Layer, Records};
use super::stalling::Stalling;
use super::{Game, LOST, Level};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex, VertexSet};
use crate::solve::graph::{Attractor, checks, choices, successor_inside};
use crate::solve::regions::Regions;
use crate::solve::tuning::ATTEMPTS_ON_THE_CORE;

/// Something that a pass meets at one level. Within a level, requests come last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// The vertex answers all requests up to the level.
    Response(Vertex),
    /// An edge out of the part, to a vertex whose tolerance is the level.
    Exit { from: Vertex, to: Vertex },
    /// The vertex is lost unless its tolerance is at least the level.
    Request(Vertex),
}

pub struct Layers<'a> {
    game: Game<'a>,
    budget: &'a Budget,
    /// Upper bounds. After a pass that removes nothing, those of the part are exact if those of its
    /// exits are.
    tolerances: Vec<Level>,
    /// Player 0's attractor. Its pending vertices, which it has yet to attract, are the living ones
    /// that the running pass has not found her to win in any layer yet.
    tolerant: Attractor,
    /// Player 1's attractor to the lost vertices. Its pending vertices are the living ones of the
    /// part.
    doomed: Attractor,
    stalling: Stalling<'a>,
    records: Records<'a>,
    events: Vec<(Reverse<Level>, Event)>,
    /// The part while its events are listed, and empty otherwise. `doomed` knows it too, but this
    /// is small enough to stay in the cache.
    part: VertexSet,
    /// The pending vertices of `tolerant`, and some that have been attracted since they were
    /// listed.
    doubtful: Vec<Vertex>,
    /// The requests that have failed in this pass and are not removed yet, from the largest down.
    intolerant: Vec<Vertex>,
    removed: Vec<Vertex>,
}

impl<'a> Layers<'a> {
    pub fn new(game: Game<'a>, is_recording: bool, budget: &'a Budget) -> Layers<'a> {
        let count = game.arena.vertex_count();
        Layers {
            game,
            budget,
            tolerances: vec![game.top_level(); count],
            tolerant: Attractor::new(count),
            doomed: Attractor::new(count),
            stalling: Stalling::new(game, budget),
            records: Records::new(game, is_recording, budget),
            events: Vec::new(),
            part: VertexSet::empty(count),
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

    pub fn records(&self) -> &Records<'a> {
        &self.records
    }

    /// Prepares for a game on `part` alone: an edge that leaves it is good for Player 0 only if
    /// it leads to her region.
    pub fn start_afresh(&mut self, part: &[Vertex], regions: &Regions, is_recording: bool) {
        self.records.reset(part, is_recording);
        for &next in part.iter().flat_map(|&vertex| self.game.arena.successors(vertex)) {
            let is_lost = regions.winner(next) != Some(Player::Zero);
            self.tolerances[next.index()] = if is_lost { LOST } else { self.game.top_level() };
        }
        part.iter().for_each(|vertex| self.tolerances[vertex.index()] = self.game.top_level());
    }

    /// Makes up to `passes` passes, and says whether the tolerances are now exact, given those of
    /// the exits. If so, `moves` has Player 0's strategy. The lost vertices are taken out of
    /// `part`.
    pub fn settle(
        &mut self,
        part: &mut Vec<Vertex>,
        passes: usize,
        moves: &mut [Vertex],
    ) -> Result<bool, Limit> {
        self.removed.clear();
        self.doomed.begin(self.game.arena, Player::One, part, |_| true);
        self.list_events(part, moves);
        self.remove_doomed(moves)?;
        let mut is_exact = false;
        for _ in 0..passes {
            part.retain(|&vertex| self.doomed.is_pending(vertex));
            is_exact = part.is_empty() || !self.pass(part, moves)?;
            if is_exact {
                break;
            }
        }
        part.retain(|&vertex| self.doomed.is_pending(vertex));
        part.iter().for_each(|&vertex| self.doomed.exclude(vertex));
        Ok(is_exact)
    }

    /// Sorts the events of `part` from the top level down, and tells `doomed` of the exits to lost
    /// vertices.
    fn list_events(&mut self, part: &[Vertex], moves: &mut [Vertex]) {
        self.events.clear();
        part.iter().for_each(|&vertex| _ = self.part.insert(vertex));
        let mut lost_exits = Vec::new();
        for &from in part {
            let own = if self.game.is_request(from) {
                Event::Request(from)
            } else {
                Event::Response(from)
            };
            let level = self.game.level(from);
            self.events.extend((level > 0).then_some((Reverse(level), own)));
            for &to in
                self.game.arena.successors(from).iter().filter(|&&to| !self.part.contains(to))
            {
                match self.tolerances[to.index()] {
                    LOST => lost_exits.push((from, to)),
                    0 => {}
                    level => self.events.push((Reverse(level), Event::Exit { from, to })),
                }
            }
        }
        part.iter().for_each(|&vertex| self.part.remove(vertex));
        self.events.sort_by_key(|&(level, event)| (level, matches!(event, Event::Request(_))));
        for (from, to) in lost_exits {
            if self.doomed.count_successor(from) {
                moves[from.index()] = to;
            }
        }
    }

    /// Returns whether the pass removed a vertex.
    ///
    /// Invariant, after each layer: `tolerant` has attracted every living vertex from which
    /// Player 0 wins that layer, and each has its tolerance and her move. It may have attracted
    /// more, by way of vertices that this pass has removed since.
    ///
    /// A failed request is removed at once, so that the lower layers of the same pass do without it
    /// and its attractor. But each removal records Player 1's moves for that level, and a vertex
    /// may get a record for every level. So once recording has looked at more edges than there are
    /// living vertices, the remaining removals wait for the end of the pass, where one record for
    /// each vertex will do.
    fn pass(&mut self, alive: &[Vertex], moves: &mut [Vertex]) -> Result<bool, Limit> {
        let arena = self.game.arena;
        self.tolerant.begin(arena, Player::Zero, alive, |_| true);
        self.doubtful.clear();
        self.doubtful.extend_from_slice(alive);
        let events = std::mem::take(&mut self.events);
        let mut rest = &events[..];
        let mut level = self.game.top_level();
        let mut has_removed = false;
        let allowance = self.records.work() + alive.len();
        while level > 0 {
            self.budget.check()?;
            let is_request = |&(_, event): &(_, Event)| matches!(event, Event::Request(_));
            let targets =
                take_while(&mut rest, |entry| entry.0 == Reverse(level) && !is_request(entry));
            // These may be of several levels, which then share this layer.
            let requests = take_while(&mut rest, is_request);
            let below = rest.first().map_or(0, |&(Reverse(level), _)| level);
            self.attract_to(targets, moves);
            self.solve_layer(level, below, moves)?;
            self.check_layer(alive, level);
            self.note_intolerant(requests);
            if self.records.work() <= allowance {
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
        has_removed |= self.remove_intolerant(moves)?;
        if !has_removed {
            self.check_strategy(alive, moves);
        }
        Ok(has_removed)
    }

    fn attract_to(&mut self, targets: &[(Reverse<Level>, Event)], moves: &mut [Vertex]) {
        for &(_, event) in targets {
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
        // Tolerances are upper bounds, so she cannot win the layer from any other vertex.
        let is_contested = |vertex: &Vertex| self.tolerances[vertex.index()] > below;
        let mut contested = Vec::from_iter(self.doubtful.iter().copied().filter(is_contested));
        // If she can stall anywhere, she can do so in the free core, where she can avoid all cost
        // (`stalling.rs` says why), and that is usually small. What she wins there is attracted,
        // and may uncover another core.
        for attempt in 0..=ATTEMPTS_ON_THE_CORE {
            let is_good_exit = |vertex: Vertex| self.tolerances[vertex.index()] >= level;
            // Contested vertices may pass that test by their old upper bounds. It does no harm,
            // since he has no edge from the core to a contested vertex outside it.
            let core = self.stalling.free_core(&contested, is_good_exit, moves);
            if core.is_empty() {
                break;
            }
            let tried = if attempt < ATTEMPTS_ON_THE_CORE { &core } else { &contested };
            let won = self.stalling.region(tried, is_good_exit, moves)?;
            let is_conclusive = won.is_empty() || tried.len() == contested.len();
            won.into_iter().for_each(|vertex| _ = self.tolerant.add_target(vertex));
            self.confirm(level, moves);
            contested.retain(|&vertex| self.tolerant.is_pending(vertex));
            if is_conclusive {
                break;
            }
        }
        self.check_no_stalling(&contested, level);
        contested.iter().for_each(|vertex| self.tolerances[vertex.index()] = below);
        Ok(())
    }

    /// Spreads her attractor, and gives what it gains the tolerance `level`.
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

    /// Records how Player 1 wins from the failed requests, and removes them. The smallest go first,
    /// since he can use their records for larger ones too. Returns whether there were any.
    fn remove_intolerant(&mut self, moves: &mut [Vertex]) -> Result<bool, Limit> {
        if self.intolerant.is_empty() {
            return Ok(false);
        }
        let game = self.game;
        let tolerances = &self.tolerances;
        let tolerant = &self.tolerant;
        let have_one_color = |&a: &Vertex, &b: &Vertex| game.arena.color(a) == game.arena.color(b);
        for requests in self.intolerant.chunk_by(have_one_color).rev() {
            let layer = Layer { open: game.level(requests[0]), tolerances, tolerant };
            self.records.record_from(requests, layer, &mut self.stalling)?;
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
            // His attractor's move wins with nothing open.
            self.records.record(vertex, 0, moves[vertex.index()]);
        }
        self.records.admit()
    }
}

/// The checks of debug builds.
impl Layers<'_> {
    /// Player 0's attractor has missed nothing in the layer of `level`, and all that it holds
    /// tolerates that level.
    fn check_layer(&self, alive: &[Vertex], level: Level) {
        let arena = self.game.arena;
        if !checks::is_checked(arena) {
            return;
        }
        let is_won = |vertex: &Vertex| {
            !self.tolerant.is_pending(*vertex) && self.tolerances[vertex.index()] >= level
        };
        for vertex in alive.iter().copied().filter(|&vertex| self.is_alive(vertex)) {
            let answers = !self.game.is_request(vertex) && self.game.level(vertex) >= level;
            let is_forced = match arena.owner(vertex) {
                Player::Zero => arena.successors(vertex).iter().any(is_won),
                Player::One => arena.successors(vertex).iter().all(is_won),
            };
            let is_missed = (answers || is_forced) && self.tolerant.is_pending(vertex);
            assert!(!is_missed, "{vertex:?} is not attracted at level {level}");
            assert!(self.tolerant.is_pending(vertex) || is_won(&vertex), "{vertex:?} is too low");
        }
    }

    /// She cannot stall in what is `left` of a layer, though only free cores may have been solved.
    fn check_no_stalling(&self, left: &[Vertex], level: Level) {
        if !checks::is_checked(self.game.arena) || left.is_empty() {
            return;
        }
        let is_good_exit = |vertex: Vertex| self.tolerances[vertex.index()] >= level;
        let mut moves = vec![Vertex(0); self.game.arena.vertex_count()];
        let won =
            Stalling::new(self.game, &Budget::default()).region(left, is_good_exit, &mut moves);
        assert_eq!(won, Ok(Vec::new()), "Player 0 can stall at level {level}");
    }

    /// Her `moves` live up to the tolerances: no play exceeds them, and one that keeps a request
    /// open for ever stalls.
    fn check_strategy(&self, alive: &[Vertex], moves: &[Vertex]) {
        let Game { arena, costs, .. } = self.game;
        if !checks::is_checked(arena) {
            return;
        }
        let tolerance = |vertex: Vertex| self.tolerances[vertex.index()];
        let open_after = |vertex: Vertex| {
            let answers =
                !self.game.is_request(vertex) && self.game.level(vertex) >= tolerance(vertex);
            if answers { 0 } else { tolerance(vertex) }
        };
        let ahead =
            |from: Vertex| choices(arena, Player::Zero, from, &moves[from.index()]).iter().copied();
        let waiting = Vec::from_iter(alive.iter().copied().filter(|&it| open_after(it) > 0));
        let is_waiting = &checks::set_of(arena, &waiting);
        let while_waiting = |from| ahead(from).filter(move |_| is_waiting.contains(from));
        checks::assert_wins_cycles(arena, Player::Zero, &waiting, moves);
        for &from in alive {
            assert!(tolerance(from) >= self.game.level(from), "{from:?} does not tolerate itself");
            for to in ahead(from) {
                assert!(tolerance(to) >= open_after(from), "{to:?} tolerates less than {from:?}");
                let edge = arena.edge_between(from, to).expect("moves follow edges");
                let runs_up = costs.charges(edge)
                    && is_waiting.contains(from)
                    && checks::reachable(to, arena.vertex_count(), while_waiting).contains(&from);
                assert!(!runs_up, "a request stays open on a costly cycle through {from:?}");
            }
        }
    }
}

/// Splits off the longest prefix of `items` that `belongs`.
fn take_while<'a, T>(items: &mut &'a [T], belongs: impl Fn(&T) -> bool) -> &'a [T] {
    let (taken, rest) = items.split_at(items.iter().take_while(|item| belongs(item)).count());
    *items = rest;
    taken
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{ArenaBuilder, Costs};

    #[test]
    fn the_example_in_the_overview_takes_three_passes() {
        let mut builder = ArenaBuilder::default();
        for (color, successors) in
            [(3, [1, 1]), (1, [2, 2]), (2, [3, 5]), (4, [4, 4]), (3, [5, 5]), (0, [5, 5])]
        {
            builder.push(Player::Zero, color, successors.map(Vertex));
        }
        let arena = builder.finish();
        let budget = Budget::default();
        let game = Game { arena: &arena, odd_colors: &[1, 3], costs: &Costs::STEPS };
        let mut layers = Layers::new(game, false, &budget);
        let mut part = Vec::from_iter(arena.vertices());
        let last = [LOST, 1, 1, LOST, LOST, 0];
        for (is_exact, tolerances) in
            [(false, [2, 2, 2, LOST, LOST, 0]), (false, last), (true, last)]
        {
            assert_eq!(layers.settle(&mut part, 1, &mut [Vertex(0); 6]), Ok(is_exact));
            assert_eq!(layers.tolerances, tolerances);
        }
    }
}
