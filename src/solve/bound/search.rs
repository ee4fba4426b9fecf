//! Whether Player 0 can keep all waits to a bound, by a forward search on pairs of a vertex and a
//! vector of waits: OTFUR (Cassez and others, 2005) with antichains (Filiot, Jin and Raskin, 2009).
//!
//! Shorter waits are never worse for her. So a move may be linked to any visited state with waits
//! that are no shorter, and a state that loses teaches the weakest vector that loses for the same
//! reasons.
//!
//! Invariant: each move of his from a state that is not lost, and one move of hers, is either linked
//! to such a state that is not lost, or is on the agenda. So once the agenda is empty, the links
//! are a strategy that keeps to the bound.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::antichain::{Antichain, Side};
use super::detours::Detours;
use super::lessons::{Lessons, Reason};
use super::vectors::{Lanes, Vector};
use crate::budget::{Budget, Limit};
use crate::ir::{Edge, Player, Problem, Threat, Vertex};
use crate::solve::distances::Distances;
use crate::solve::machine::Machine;
use crate::solve::tuning::MOST_GROWTH;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opponent {
    Free,
    /// While a request is open, he raises as few more as he can. Waits then differ little, so states
    /// are few. If she loses even so, she loses the game; a win says nothing.
    Bursts,
}

/// What all searches for one candidate share.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub problem: Problem<'a>,
    pub lanes: &'a Lanes,
    /// By kind.
    pub distances: &'a [Distances],
    pub opponent: Opponent,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// She keeps to the bound from this state. She may still leave a request open for free.
    Safe(u32),
    /// By this lesson.
    Lost(u32),
    Abandoned,
}

struct Visit {
    vertex: Vertex,
    is_lost: bool,
    growth: u32,
    /// Where its links begin: one for her move, or one for each of his.
    first_link: u32,
    /// The moves that are linked here.
    dependents: SmallVec<[Task; 2]>,
    /// The visits that this one has pushed out of the antichain, and that return if it loses.
    outgrown: SmallVec<[u32; 4]>,
    outgrown_by: Option<u32>,
}

/// A visit, and which of his moves to link. At her vertices it is to choose a move.
type Task = (u32, u32);

pub struct Search<'a, Inside> {
    problem: Problem<'a>,
    lanes: &'a Lanes,
    /// By kind.
    distances: &'a [Distances],
    opponent: Opponent,
    inside: Inside,
    budget: &'a Budget,
    visits: Vec<Visit>,
    vectors: Vec<u64>,
    links: Vec<u32>,
    /// By vertex, the maximal visits that are not lost.
    maximal: FxHashMap<Vertex, Antichain>,
    lessons: Lessons,
    detours: Detours,
    agenda: Vec<Task>,
    is_abandoned: bool,
}

impl<'a, Inside: Fn(Vertex) -> bool + Copy> Search<'a, Inside> {
    /// The game is the subgame of the vertices that are `inside`.
    pub fn new(setting: Setting<'a>, inside: Inside) -> Self {
        let Setting { problem, lanes, distances, opponent, budget } = setting;
        let (visits, vectors, links, maximal, lessons, detours, agenda) = Default::default();
        Search {
            problem,
            lanes,
            distances,
            opponent,
            inside,
            budget,
            visits,
            vectors,
            links,
            maximal,
            lessons,
            detours,
            agenda,
            is_abandoned: false,
        }
    }

    /// Decides the play that begins at `start`.
    pub fn run(&mut self, start: Vertex) -> Result<Outcome, Limit> {
        let waits = self.lanes.raised(start);
        loop {
            if let Some(lesson) = self.lessons.against(self.lanes, start, waits) {
                return Ok(Outcome::Lost(lesson));
            }
            let root = self.cover(start, waits).unwrap_or_else(|| self.visit(start, waits));
            while !self.visits[root as usize].is_lost {
                let Some(task) = self.agenda.pop() else { return Ok(Outcome::Safe(root)) };
                self.admit()?;
                if self.is_abandoned {
                    return Ok(Outcome::Abandoned);
                }
                self.work(task);
            }
        }
    }

    fn admit(&self) -> Result<(), Limit> {
        self.budget.admit_states(self.visits.len(), "states in the search for a bound")?;
        let visits = self.visits.len() * (size_of::<Visit>() + Antichain::entry_bytes(self.lanes))
            + size_of_val(&self.vectors[..]);
        let bytes = visits
            + 4 * size_of_val(&self.links[..])
            + self.lessons.bytes(self.lanes)
            + self.lanes.bytes();
        self.budget.admit_bytes(bytes, "bytes for the search for a bound")
    }

    fn waits(&self, visit: u32) -> &[u64] {
        &self.vectors[visit as usize * self.lanes.words..][..self.lanes.words]
    }

    fn moves(&self, vertex: Vertex) -> impl Iterator<Item = (Edge, Vertex)> + use<'a, Inside> {
        let inside = self.inside;
        self.problem.arena.edges(vertex).filter(move |&(_, to)| inside(to))
    }

    fn cover(&self, vertex: Vertex, waits: &[u64]) -> Option<u32> {
        self.maximal.get(&vertex)?.find(self.lanes, Side::Above, waits)
    }

    /// Adds a state that nothing covers and no lesson condemns.
    fn visit(&mut self, vertex: Vertex, waits: &[u64]) -> u32 {
        let (id, lanes) = (self.visits.len() as u32, self.lanes);
        let maximal = self.maximal.entry(vertex).or_default();
        let outgrown = maximal.remove(lanes, Side::Below, waits);
        maximal.push(lanes, waits, id);
        let mut growth = 0;
        for &smaller in &outgrown {
            let smaller: &mut Visit = &mut self.visits[smaller as usize];
            (smaller.outgrown_by, growth) = (Some(id), growth.max(smaller.growth + 1));
        }
        self.is_abandoned |= growth > MOST_GROWTH;
        let (first_link, dependents) = (self.links.len() as u32, SmallVec::new());
        self.visits.push(Visit {
            vertex,
            is_lost: false,
            growth,
            first_link,
            dependents,
            outgrown,
            outgrown_by: None,
        });
        self.vectors.extend_from_slice(waits);
        match self.problem.arena.owner(vertex) {
            Player::Zero => {
                self.links.push(id);
                self.agenda.push((id, 0));
            }
            Player::One => self.schedule_his_moves(id, waits),
        }
        id
    }

    /// The move to the longest waits is tried first, unless one is known to win for him.
    fn schedule_his_moves(&mut self, id: u32, waits: &[u64]) {
        let (vertex, lanes) = (self.visits[id as usize].vertex, self.lanes);
        let edges = self.problem.arena.edge_range(vertex);
        let (mut after, mut moves) = (lanes.closed(), Vec::with_capacity(edges.len()));
        for (edge, to) in self.moves(vertex) {
            if !lanes.advance(waits, edge, to, &mut after)
                || self.lessons.against(lanes, to, &after).is_some()
            {
                // Working on it is sure to lose the visit, so it needs no links.
                return self.agenda.push((id, edge.0 - edges.start));
            }
            let total = lanes.waits(&after).map(|(_, wait)| u128::from(wait) + 1).sum::<u128>();
            moves.push((total, edge.0 - edges.start, lanes.opened_count(waits, to)));
        }
        if self.opponent == Opponent::Bursts && waits.iter().any(|&word| word != 0) {
            let fewest = moves.iter().map(|&(_, _, opened)| opened).min();
            moves.retain(|&(_, _, opened)| Some(opened) == fewest);
        }
        moves.sort_unstable();
        self.links.resize(self.links.len() + edges.len(), id);
        self.agenda.extend(moves.into_iter().map(|(_, position, _)| (id, position)));
    }

    fn work(&mut self, task @ (id, position): Task) {
        let Visit { vertex, is_lost, .. } = self.visits[id as usize];
        if is_lost {
            return;
        }
        let waits = Vector::from_slice(self.waits(id));
        if self.problem.arena.owner(vertex) == Player::Zero {
            return self.choose(id, vertex, &waits);
        }
        let edge = Edge(self.problem.arena.edge_range(vertex).start + position);
        let (to, mut after, mut weakest, mut reasons) =
            (self.problem.arena.target(edge), self.lanes.closed(), self.lanes.closed(), Vec::new());
        if self.is_refuted(&waits, edge, &mut after, &mut weakest, &mut reasons) {
            return self.learn(vertex, &weakest, reasons);
        }
        let target = self.cover(to, &after).unwrap_or_else(|| self.visit(to, &after));
        self.link(task, target);
    }

    /// If the move is known to lose, raises `weakest` to what that takes. Else it leads to `after`.
    fn is_refuted(
        &self,
        waits: &[u64],
        edge: Edge,
        after: &mut [u64],
        weakest: &mut [u64],
        reasons: &mut Vec<Reason>,
    ) -> bool {
        let (lanes, to) = (self.lanes, self.problem.arena.target(edge));
        if !lanes.advance(waits, edge, to, after) {
            lanes.blame_overdue(waits, edge, weakest);
            return true;
        }
        let Some(lesson) = self.lessons.against(lanes, to, after) else { return false };
        lanes.take_back(self.lessons.vector(lanes, lesson), edge, to, weakest);
        reasons.push(Reason::Lesson(lesson));
        true
    }

    /// She takes a move that is covered already, or else the one that is least pressed for time.
    fn choose(&mut self, id: u32, vertex: Vertex, waits: &[u64]) {
        let lanes = self.lanes;
        let (mut after, mut weakest, mut reasons, mut best) =
            (lanes.closed(), lanes.closed(), Vec::new(), None);
        for (edge, to) in self.moves(vertex) {
            let detour = self.detours.after(self.problem, lanes, (vertex, edge), self.inside);
            if let Some(lane) = detour.and_then(|detour| detour.starves(lanes, waits)) {
                lanes.require(lane, 0, &mut weakest);
                reasons.push(Reason::Detour(edge));
            } else if !self.is_refuted(waits, edge, &mut after, &mut weakest, &mut reasons) {
                if let Some(target) = self.cover(to, &after) {
                    return self.link((id, 0), target);
                }
                let pressure = self.pressure(to, &after);
                if best.as_ref().is_none_or(|(least, _, _)| pressure < *least) {
                    best = Some((pressure, to, after.clone()));
                }
            }
        }
        let Some((_, to, after)) = best else { return self.learn(vertex, &weakest, reasons) };
        let target = self.visit(to, &after);
        self.link((id, 0), target);
    }

    /// The longest of the waits that the open requests have ahead of them at best, and their sum.
    fn pressure(&self, vertex: Vertex, waits: &[u64]) -> (u128, u128) {
        self.lanes.waits(waits).fold((0, 0), |(longest, sum), (lane, wait)| {
            let ahead = self.distances[self.lanes.kinds[lane]].costs[vertex.index()];
            let total = u128::from(wait) + ahead.unwrap_or(0) + 1;
            (longest.max(total), sum + total)
        })
    }

    fn link(&mut self, task @ (id, position): Task, target: u32) {
        self.links[(self.visits[id as usize].first_link + position) as usize] = target;
        self.visits[target as usize].dependents.push(task);
    }

    /// Every visit at the vertex with waits no shorter than `weakest` loses.
    fn learn(&mut self, vertex: Vertex, weakest: &[u64], reasons: Vec<Reason>) {
        let Search { lanes, visits, vectors, agenda, .. } = self;
        self.lessons.learn(lanes, vertex, weakest, reasons);
        let maximal = self.maximal.entry(vertex).or_default();
        let mut affected = maximal.remove(lanes, Side::Above, weakest);
        while let Some(id) = affected.pop() {
            let (visit, waits) =
                (&mut visits[id as usize], &vectors[id as usize * lanes.words..][..lanes.words]);
            visit.outgrown_by = None;
            if lanes.is_below(weakest, waits) {
                visit.is_lost = true;
                agenda.extend(std::mem::take(&mut visit.dependents));
                affected.extend(std::mem::take(&mut visit.outgrown));
            } else {
                maximal.push(lanes, waits, id);
            }
        }
    }

    pub fn safe_vertices(&self) -> Vec<Vertex> {
        self.visits.iter().filter(|it| !it.is_lost).map(|it| it.vertex).collect()
    }

    /// Against a free opponent, her strategy from all the vertices that it can reach from these safe visits.
    pub fn machine(&self, roots: &[u32]) -> Result<Machine, Limit> {
        let arena = self.problem.arena;
        let arrive = |id: u32| {
            let largest =
                std::iter::successors(Some(id), |&it| self.visits[it as usize].outgrown_by).last();
            (self.visits[id as usize].vertex, largest.unwrap_or(id))
        };
        let follow = |vertex, id: u32, next: &mut Vec<_>| {
            let links = &self.links[self.visits[id as usize].first_link as usize..];
            let link = |(edge, _): (Edge, _)| {
                arrive(links[(edge.0 - arena.edge_range(vertex).start) as usize])
            };
            match arena.owner(vertex) {
                Player::Zero => next.push(arrive(links[0])),
                Player::One => next.extend(self.moves(vertex).map(link)),
            }
        };
        Ok(Machine::explore(roots.iter().map(|&root| arrive(root)), follow, self.budget)?
            .with_entries_everywhere())
    }

    pub fn threats(&self, lesson: u32) -> Vec<Threat> {
        self.lessons.threats(self.lanes, &self.detours, lesson)
    }
}
