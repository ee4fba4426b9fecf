//! Whether Player 0 can keep every wait of a play to its deadline, by a forward search.
//!
//! This is a safety game on *states*: a vertex, with the wait of each *kind* of request (a pair or
//! an odd color) that is open. `vectors.rs` packs those into words, a *lane* for each kind. She
//! loses when a wait passes its deadline. The states are too many to list, but shorter waits are
//! never worse for her, and the search uses that twice:
//!
//! - *Covering.* A state covers those at the same vertex whose waits are no longer. A move to a state
//!   that is covered is linked to the one that covers it, and is not explored. She can play on as if
//!   the waits were the longer ones.
//! - *Learning.* When a state loses, the search works out the shortest waits that would lose for the
//!   same reasons. That *nogood* condemns every state above it, found or not.
//!
//! The search is optimistic: a state counts as safe until a nogood condemns it. It links only one
//! move of hers, but all that Player 1 may use, unless one of them is already known to win for him.
//! When a state is lost, the moves that were linked to it go back on the agenda, to be linked anew
//! or to lose their own states.
//!
//! It dives along her best move and his most pressing one, which finds a loss soonest. His other moves
//! are *postponed*, and those to the longest waits are taken up first: they cover the most.
//!
//! Invariant: at a state that is not lost, each of those moves of his, or one move of hers, is
//! on the agenda, postponed, or linked to a state that covers its target and is not lost. So once no
//! move is left, the links are a strategy that keeps to the deadlines. A state is lost only by a
//! nogood. The search ends, since no state is added twice or lost twice.
//!
//! It is OTFUR (Cassez and others, 2005) with antichains (Filiot, Jin and Raskin, 2009). It departs
//! from them by learning more than the state that lost, by counting the answers that are due
//! (`workload.rs`), and by ruling out *detours*: idle moves, which keep to the deadlines but lose the
//! game all the same (`detours.rs`). With k kinds, a vertex can have up to (deadline + 2)^k states. A
//! safe state may still leave a request open for ever at no cost, so its strategy has to be checked.

mod strategies;

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::antichain::{Antichain, Side};
use super::detours::Detours;
use super::nogoods::{Nogoods, Reason};
use super::vectors::{Lanes, Vector};
use super::workload::Workload;
use crate::budget::{Budget, Limit, unless_too_large};
use crate::ir::{Edge, Player, Problem, Vertex};
use crate::solve::distances::Distances;
use crate::solve::tuning::{MOST_GROWTH, NOGOODS_BEFORE_COUNTING};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opponent {
    /// Player 1 has all his moves.
    Free,
    /// While a request is open, he raises as few more as he can. Waits then differ little, so
    /// states are few. If she loses even so, she loses the game; a win says nothing.
    Bursts,
}

/// What all searches for one question share.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub problem: Problem<'a>,
    pub lanes: &'a Lanes,
    /// By kind, the cost to an answer. They only order her moves, and may be missing.
    pub distances: &'a [Distances],
    pub opponent: Opponent,
    /// Whether it may refute a state by its workload.
    pub counts: bool,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// She keeps to the deadlines from this state. She may still leave a request open for free.
    Safe(u32),
    /// She cannot both win and keep to the deadlines, by this nogood.
    Lost(u32),
    /// Waits are counting up in small steps, which would take too long. Nothing is decided.
    Abandoned,
}

struct State {
    vertex: Vertex,
    is_lost: bool,
    /// How many states at this vertex have each outgrown the one before, up to this one.
    growth: u32,
    /// Where its links begin: one for her move, or one for each of his.
    first_link: u32,
    /// The moves that are linked here.
    dependents: SmallVec<[Task; 2]>,
    /// The states that this one has pushed out of the antichain, and that return if it loses.
    outgrown: SmallVec<[u32; 4]>,
    outgrown_by: Option<u32>,
}

/// A state, and which of his moves to link. At her vertices it is to choose a move.
type Task = (u32, u32);

pub struct Search<'a, Inside> {
    problem: Problem<'a>,
    lanes: &'a Lanes,
    distances: &'a [Distances],
    opponent: Opponent,
    counts: bool,
    inside: Inside,
    budget: &'a Budget,
    states: Vec<State>,
    /// The waits of all states, end to end.
    vectors: Vec<u64>,
    /// For each move of a state, the state that covers its target. Until then, the state itself.
    links: Vec<u32>,
    /// By vertex, the states that are neither lost nor outgrown. They cover all that the others do.
    /// One that returns after a loss may be covered itself, which only costs a little time.
    maximal: FxHashMap<Vertex, Antichain>,
    nogoods: Nogoods,
    detours: Detours,
    /// Absent until the search has gone on for long enough.
    workload: Option<Workload>,
    /// A stack, so the search goes deep first.
    agenda: Vec<Task>,
    /// Each with the total of the waits that it leads to.
    postponed: BinaryHeap<(u64, Task)>,
    is_abandoned: bool,
    /// Whether a nogood has come of the workload.
    has_counted: bool,
}

impl<'a, Inside: Fn(Vertex) -> bool + Copy> Search<'a, Inside> {
    /// The game is the subgame of the vertices that are `inside`.
    pub fn new(setting: Setting<'a>, inside: Inside) -> Self {
        let Setting { problem, lanes, distances, opponent, counts, budget } = setting;
        Search {
            problem,
            lanes,
            distances,
            opponent,
            counts,
            inside,
            budget,
            states: Vec::new(),
            vectors: Vec::new(),
            links: Vec::new(),
            maximal: FxHashMap::default(),
            nogoods: Nogoods::default(),
            detours: Detours::default(),
            workload: None,
            agenda: Vec::new(),
            postponed: BinaryHeap::new(),
            is_abandoned: false,
            has_counted: false,
        }
    }

    /// Decides the play that begins at `start`. What it learns serves later calls too.
    pub fn run(&mut self, start: Vertex) -> Result<Outcome, Limit> {
        let waits = self.lanes.raised(start);
        // The root may be a state that only covers the start. If it is lost, the start need not be.
        loop {
            if let Some(nogood) = self.nogoods.against(self.lanes, start, waits) {
                return Ok(Outcome::Lost(nogood));
            }
            let root = self.cover(start, waits).unwrap_or_else(|| self.visit(start, waits));
            while !self.states[root as usize].is_lost {
                let task = self.agenda.pop().or_else(|| Some(self.postponed.pop()?.1));
                let Some(task) = task else { return Ok(Outcome::Safe(root)) };
                self.admit()?;
                self.begin_counting()?;
                if self.is_abandoned {
                    return Ok(Outcome::Abandoned);
                }
                self.work(task);
            }
        }
    }

    pub fn nogood_count(&self) -> usize {
        self.nogoods.count()
    }

    fn begin_counting(&mut self) -> Result<(), Limit> {
        if self.counts
            && self.nogoods.count() >= NOGOODS_BEFORE_COUNTING + self.problem.arena.vertex_count()
        {
            self.counts = false;
            let workload = Workload::new(self.problem, self.lanes, self.inside, self.budget);
            self.workload = unless_too_large(workload)?;
        }
        Ok(())
    }

    fn admit(&self) -> Result<(), Limit> {
        self.budget.admit_states(self.states.len(), "states in the search on waits")?;
        let states = self.states.len() * (size_of::<State>() + Antichain::entry_bytes(self.lanes))
            + size_of_val(&self.vectors[..]);
        // A link is also a dependent, or is postponed.
        let bytes = states
            + 5 * size_of_val(&self.links[..])
            + self.nogoods.bytes(self.lanes)
            + self.lanes.bytes();
        self.budget.admit_bytes(bytes, "bytes for the search on waits")
    }

    fn waits(&self, id: u32) -> &[u64] {
        &self.vectors[id as usize * self.lanes.words..][..self.lanes.words]
    }

    fn moves(&self, vertex: Vertex) -> impl Iterator<Item = (Edge, Vertex)> + use<'a, Inside> {
        let inside = self.inside;
        self.problem.arena.edges(vertex).filter(move |&(_, to)| inside(to))
    }

    fn cover(&self, vertex: Vertex, waits: &[u64]) -> Option<u32> {
        self.maximal.get(&vertex)?.find(self.lanes, Side::Above, waits)
    }

    /// Adds a state that nothing covers and no nogood condemns.
    fn visit(&mut self, vertex: Vertex, waits: &[u64]) -> u32 {
        let id = self.states.len() as u32;
        let lanes = self.lanes;
        let maximal = self.maximal.entry(vertex).or_default();
        let outgrown = maximal.remove(lanes, Side::Below, waits);
        maximal.push(lanes, waits, id);
        let mut growth = 0;
        for &smaller in &outgrown {
            let smaller: &mut State = &mut self.states[smaller as usize];
            smaller.outgrown_by = Some(id);
            growth = growth.max(smaller.growth + 1);
        }
        self.is_abandoned |= growth > MOST_GROWTH;
        self.states.push(State {
            vertex,
            is_lost: false,
            growth,
            first_link: self.links.len() as u32,
            dependents: SmallVec::new(),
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
        let vertex = self.states[id as usize].vertex;
        let lanes = self.lanes;
        let edges = self.problem.arena.edge_range(vertex);
        let mut after = lanes.closed();
        let mut moves = Vec::with_capacity(edges.len());
        for (edge, to) in self.moves(vertex) {
            if !lanes.advance(waits, edge, to, &mut after)
                || self.nogoods.against(lanes, to, &after).is_some()
            {
                // Working on it is sure to lose the state, so it needs no links.
                return self.agenda.push((id, edge.0 - edges.start));
            }
            // An open request counts for one more than a closed one, even before it has waited.
            let total = lanes.waits(&after).fold(0_u64, |sum, (_, it)| sum.saturating_add(it + 1));
            moves.push((total, edge.0 - edges.start, lanes.opened_count(waits, to)));
        }
        if self.opponent == Opponent::Bursts && waits.iter().any(|&word| word != 0) {
            let fewest = moves.iter().map(|&(_, _, opened)| opened).min();
            moves.retain(|&(_, _, opened)| Some(opened) == fewest);
        }
        moves.sort_unstable();
        self.links.resize(self.links.len() + edges.len(), id);
        self.agenda.extend(moves.pop().map(|(_, position, _)| (id, position)));
        self.postponed
            .extend(moves.into_iter().map(|(total, position, _)| (total, (id, position))));
    }

    fn work(&mut self, task @ (id, position): Task) {
        let State { vertex, is_lost, .. } = self.states[id as usize];
        if is_lost {
            return;
        }
        let waits = Vector::from_slice(self.waits(id));
        if self.problem.arena.owner(vertex) == Player::Zero {
            return self.choose(id, vertex, &waits);
        }
        let edge = Edge(self.problem.arena.edge_range(vertex).start + position);
        let to = self.problem.arena.target(edge);
        let mut after = self.lanes.closed();
        let mut weakest = self.lanes.closed();
        let mut reasons = Vec::new();
        if self.is_refuted(&waits, edge, &mut after, &mut weakest, &mut reasons) {
            return self.learn(id, &weakest, reasons);
        }
        let target = self.cover(to, &after).unwrap_or_else(|| self.visit(to, &after));
        self.link(task, target);
    }

    /// Whether the move is known to lose. If so, it raises `weakest` to the least waits at which it
    /// still does, and adds the reason. If not, the move leads to the waits `after`.
    fn is_refuted(
        &self,
        waits: &[u64],
        edge: Edge,
        after: &mut [u64],
        weakest: &mut [u64],
        reasons: &mut Vec<Reason>,
    ) -> bool {
        let lanes = self.lanes;
        let to = self.problem.arena.target(edge);
        if !lanes.advance(waits, edge, to, after) {
            lanes.blame_overdue(waits, edge, weakest);
            return true;
        }
        let Some(nogood) = self.nogoods.against(lanes, to, after) else { return false };
        lanes.take_back(self.nogoods.vector(lanes, nogood), edge, to, weakest);
        reasons.push(Reason::Nogood(nogood));
        true
    }

    /// She takes a move that is covered already, or else the one that is least pressed for time. If
    /// all lose, the nogood is the least vector at which each of them does.
    fn choose(&mut self, id: u32, vertex: Vertex, waits: &[u64]) {
        let lanes = self.lanes;
        let mut after = lanes.closed();
        let mut weakest = lanes.closed();
        let mut reasons = Vec::new();
        let mut best = None;
        let is_new = self.links[self.states[id as usize].first_link as usize] == id;
        if let Some(workload) = &self.workload
            && is_new
            && self.problem.arena.successors(vertex).len() > 1
            && let Some(nogood) = workload.overload(lanes, vertex, waits)
        {
            self.has_counted = true;
            return self.learn(id, &nogood, vec![Reason::Overload]);
        }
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
        let Some((_, to, after)) = best else { return self.learn(id, &weakest, reasons) };
        let target = self.visit(to, &after);
        self.link((id, 0), target);
    }

    /// How pressed the open requests would be if she served each next: the most, and the sum.
    ///
    /// Tight schedules are found sooner by the time that is left, and loose ones by the share of the
    /// deadline that is used. So the measure changes each time that the states have doubled.
    fn pressure(&self, vertex: Vertex, waits: &[u64]) -> (f64, f64) {
        let is_by_share = self.states.len().ilog2().is_multiple_of(2);
        self.lanes.waits(waits).fold((f64::MIN, 0.0), |(most, sum), (lane, wait)| {
            let distances = self.distances.get(self.lanes.kinds[lane]);
            let ahead = distances.and_then(|distances| distances.costs[vertex.index()]);
            let ahead = u64::try_from(ahead.unwrap_or(0)).unwrap_or(u64::MAX);
            let total = wait as f64 + ahead as f64 + 1.0;
            let allowed = self.lanes.deadline(lane) as f64 + 1.0;
            (most.max(if is_by_share { total / allowed } else { total - allowed }), sum + total)
        })
    }

    fn link(&mut self, task @ (id, position): Task, target: u32) {
        self.links[(self.states[id as usize].first_link + position) as usize] = target;
        self.states[target as usize].dependents.push(task);
    }

    /// Learns `weakest` from the state `loser`, and loses every state at its vertex that is above
    /// it. Each of those is maximal, or was outgrown by one that is lost here too.
    fn learn(&mut self, loser: u32, weakest: &[u64], reasons: Vec<Reason>) {
        debug_assert!(self.lanes.is_below(weakest, self.waits(loser)), "a nogood misses its state");
        let vertex = self.states[loser as usize].vertex;
        let Search { lanes, states, vectors, agenda, .. } = self;
        self.nogoods.learn(lanes, vertex, weakest, reasons);
        let maximal = self.maximal.entry(vertex).or_default();
        let mut affected = maximal.remove(lanes, Side::Above, weakest);
        while let Some(id) = affected.pop() {
            let state = &mut states[id as usize];
            let waits = &vectors[id as usize * lanes.words..][..lanes.words];
            state.outgrown_by = None;
            if lanes.is_below(weakest, waits) {
                state.is_lost = true;
                agenda.extend(std::mem::take(&mut state.dependents));
                affected.extend(std::mem::take(&mut state.outgrown));
            } else {
                maximal.push(lanes, waits, id);
            }
        }
        debug_assert!(states[loser as usize].is_lost);
    }
}
