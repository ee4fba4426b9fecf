//! The product of Section 6 of the paper (see `mod.rs`), which remembers the set of open pairs.
//!
//! A pair is *charged* on an edge that costs something for it. In the product, a pair counts as
//! requested where it is raised, or charged while open, and as answered wherever it is not open. So
//! Player 0 satisfies it unless it stays open for ever while it is raised or charged again and
//! again. The paper has two pairs for this, with the same responses, so they are one here. Under
//! assumptions they are two again, since an assumption excuses a missing answer but not a wait that
//! grows for ever.
//!
//! Three things keep the product smaller than the paper's. A pair is *tracked* only if it can stay
//! open along a cycle that costs, since its waits are bounded otherwise. An open pair is forgotten
//! while a harder one is open (`dominance.rs`). And with many pairs, she first tries to win with
//! only a few open at a time, which avoids the states that only her own neglect would reach.

use super::builder::{Product, ProductState};
use super::clock::Clock;
use super::dominance::Dominance;
use super::{StepResult, Tracker};
use crate::budget::Limit;
use crate::ir::{Edge, Player, Problem, Vertex};
use crate::solve::effort::Effort;
use crate::solve::graph::Components;
use crate::solve::implication::{self, Implication};
use crate::solve::machine::{Forcing, LeastWaits};
use crate::solve::pair_sets::{self, PairSet, PairTable};
use crate::solve::regions::Regions;
use crate::solve::streett;
use crate::solve::tuning::{MANY_PAIRS, MOST_OPEN_PAIRS};

/// A memory is a row of open pairs. With a clock, the reading of each open pair follows it.
pub struct OpenPairs<'a> {
    problem: Problem<'a>,
    pairs: &'a PairTable,
    /// Absent without assumptions.
    assumed: Option<PairTable>,
    clock: Option<&'a mut Clock>,
    /// The other pairs cannot wait at a high cost, and keep their classical meaning.
    tracked: PairSet,
    /// The pairs for which every edge costs.
    always_charged: PairSet,
    dominance: Dominance,
    /// The limits on open pairs still to be tried, the current one first.
    most_open: &'static [usize],
    components: Components<Vertex>,
    component_of: Vec<u32>,
}

impl<'a> OpenPairs<'a> {
    pub fn new(
        problem: Problem<'a>,
        pairs: &'a PairTable,
        clock: Option<&'a mut Clock>,
    ) -> OpenPairs<'a> {
        let mut tracked = pairs.no_pairs();
        let mut always_charged = pairs.no_pairs();
        for pair in 0..problem.objective.kind_count() {
            let costs = problem.objective.costs(pair);
            if !costs.is_free() || problem.objective.demand().is_strict() {
                pair_sets::insert(&mut tracked, pair);
            }
            if costs.charges_every_edge() {
                pair_sets::insert(&mut always_charged, pair);
            }
        }
        let count = problem.arena.vertex_count();
        OpenPairs {
            problem,
            pairs,
            assumed: (!problem.objective.assumptions.is_empty())
                .then(|| PairTable::of_assumptions(problem)),
            clock,
            tracked,
            always_charged,
            dominance: Dominance::default(),
            most_open: &[],
            components: Components::new(count),
            component_of: vec![0; count],
        }
    }

    /// Whether a request of `pair` can stay open along a cycle that costs, or that a strict
    /// demand forbids.
    fn can_run_up(
        &mut self,
        pair: usize,
        vertices: &[Vertex],
        inside: &dyn Fn(Vertex) -> bool,
        effort: &Effort<'_>,
    ) -> Result<bool, Limit> {
        let arena = self.problem.arena;
        let costs = self.problem.objective.costs(pair);
        let is_strict = self.problem.objective.demand().is_strict();
        let requests = vertices
            .iter()
            .copied()
            .filter(|&vertex| pair_sets::contains(self.pairs.requests(vertex), pair));
        let stays_open =
            |next| inside(next) && !pair_sets::contains(self.pairs.responses(next), pair);
        self.components.search(
            requests,
            |vertex| arena.successors(vertex),
            |_, next| stays_open(next),
            effort.budget,
        )?;
        for (component, number) in self.components.iter().zip(0..) {
            component.iter().for_each(|vertex| self.component_of[vertex.index()] = number);
            let mut edges = component.iter().flat_map(|&vertex| arena.edges(vertex));
            if edges.any(|(edge, next)| {
                (is_strict || costs.charges(edge))
                    && stays_open(next)
                    && self.component_of[next.index()] == number
            }) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The pairs of the product. One is requested where it is charged while open if `weighs_waits`,
    /// and where it is raised, or under a strict demand open, if `wants_answers`.
    fn table(&self, product: &Product, weighs_waits: bool, wants_answers: bool) -> PairTable {
        let width = self.pairs.width();
        let none = self.pairs.no_pairs();
        let all_if = |holds: bool| if holds { u64::MAX } else { 0 };
        let if_open = all_if(wants_answers && self.problem.objective.demand().is_strict());
        let mut table = PairTable::with_width(width, product.states.len());
        let mut requests = none.clone();
        let mut responses = none.clone();
        for &state in &product.states {
            match state {
                ProductState::Overdue => table.push(&vec![1; width], &none),
                ProductState::Relay { charge, .. } if weighs_waits => {
                    table.push(&product.words[charge], &none)
                }
                ProductState::Relay { .. } => table.push(&none, &none),
                ProductState::At { vertex, memory } => {
                    for (word, &open) in product.words[memory][..width].iter().enumerate() {
                        let charged = self.always_charged[word] & all_if(weighs_waits);
                        requests[word] = self.pairs.requests(vertex)[word] & all_if(wants_answers)
                            | open & (charged | if_open);
                        responses[word] =
                            self.pairs.responses(vertex)[word] | self.tracked[word] & !open;
                        requests[word] &= !responses[word];
                    }
                    table.push(&requests, &responses);
                }
            }
        }
        table
    }

    fn implication(&self, product: &Product, assumed: &PairTable) -> Implication {
        let none = assumed.no_pairs();
        let mut table = PairTable::with_width(assumed.width(), product.states.len());
        for &state in &product.states {
            match state {
                ProductState::At { vertex, .. } => {
                    table.push(assumed.requests(vertex), assumed.responses(vertex))
                }
                ProductState::Overdue | ProductState::Relay { .. } => table.push(&none, &none),
            }
        }
        Implication {
            always: self.table(product, true, false),
            assumed: table,
            due: self.table(product, false, true),
        }
    }
}

impl Tracker for OpenPairs<'_> {
    /// Without a clock, the entries are all the vertices of the game.
    fn prepare(
        &mut self,
        entries: &[Vertex],
        inside: &dyn Fn(Vertex) -> bool,
        effort: &Effort<'_>,
    ) -> Result<(), Limit> {
        if self.clock.is_none() {
            self.tracked.fill(0);
            for pair in pair_sets::members(&self.pairs.requested_in(entries)) {
                if (self.problem.objective.demand().is_strict()
                    || !self.problem.objective.costs(pair).is_free())
                    && self.can_run_up(pair, entries, inside, effort)?
                {
                    pair_sets::insert(&mut self.tracked, pair);
                }
            }
            self.dominance =
                Dominance::new(self.pairs, &self.tracked, &self.always_charged, entries);
            let mut hardest = self.tracked.clone();
            self.dominance.keep_hardest(&mut hardest);
            let has_many = pair_sets::members(&hardest).count() > MANY_PAIRS;
            self.most_open = if has_many { MOST_OPEN_PAIRS } else { &[] };
        }
        Ok(())
    }

    fn relax(&mut self) -> bool {
        self.most_open.split_off_first().is_some()
    }

    fn start(&self, vertex: Vertex, memory: &mut Vec<u64>) {
        memory.extend(
            self.pairs
                .requests(vertex)
                .iter()
                .zip(&self.tracked)
                .map(|(raised, tracked)| raised & tracked),
        );
        self.dominance.keep_hardest(memory);
        if self.clock.is_some() {
            memory.resize(memory.len() + pair_sets::members(memory).count(), Clock::START);
        }
    }

    fn step(
        &mut self,
        before: &[u64],
        edge: Edge,
        to: Vertex,
        after: &mut Vec<u64>,
        charge: &mut Vec<u64>,
    ) -> StepResult {
        let (open, readings) = before.split_at(self.pairs.width());
        let raised = self.pairs.requests(to);
        let answered = self.pairs.responses(to);
        let costs = |pair| self.problem.objective.costs(pair);
        let is_strict = self.problem.objective.demand().is_strict();
        for (word, &was_open) in open.iter().enumerate() {
            after.push((was_open | raised[word] & self.tracked[word]) & !answered[word]);
            // A charge needs no relay if the next state requests the pair in the product anyway.
            let shown = match self.assumed {
                Some(_) => 0,
                None if is_strict => u64::MAX,
                None => raised[word],
            };
            let unshown = [was_open & !answered[word] & !shown & !self.always_charged[word]];
            let charged =
                pair_sets::members(&unshown).filter(|bit| costs(64 * word + bit).charges(edge));
            charge.push(charged.fold(0, |row, bit| row | 1 << bit));
        }
        self.dominance.keep_hardest(after);
        if self.most_open.first().is_some_and(|&most| pair_sets::members(after).count() > most) {
            return StepResult::Overdue;
        }
        if pair_sets::is_empty(charge) {
            charge.clear();
        }
        let Some(clock) = &mut self.clock else { return StepResult::Allowed };
        let mut involved = PairSet::from_slice(open);
        pair_sets::combine(&mut involved, after, |a, b| a | b);
        let mut readings = readings.iter();
        for pair in pair_sets::members(&involved) {
            let reading = match pair_sets::contains(open, pair) {
                true => readings
                    .next()
                    .and_then(|&reading| clock.advance(pair, reading, costs(pair).of(edge))),
                false => Some(Clock::START),
            };
            match reading {
                None => return StepResult::Overdue,
                Some(reading) if pair_sets::contains(after, pair) => after.push(reading),
                Some(_) => {}
            }
        }
        StepResult::Allowed
    }

    fn solve(&self, product: &mut Product, effort: &Effort<'_>) -> Result<Regions, Limit> {
        let table_bytes = 2 * size_of::<u64>() * self.pairs.width() * product.states.len();
        effort.budget.admit_bytes(table_bytes, "bytes for product states")?;
        match &self.assumed {
            Some(assumed) => {
                implication::solve(&product.arena, &self.implication(product, assumed), effort)
            }
            None => streett::solve(&product.arena, &self.table(product, true, true), effort),
        }
    }

    fn forcing(&self) -> Option<Forcing<'_>> {
        Some(Forcing { problem: self.problem, deadlines: self.clock.as_ref()?.deadlines() })
    }

    fn least_waits(&self, memory: &[u64]) -> LeastWaits {
        let (open, readings) = memory.split_at(self.pairs.width());
        let waits = readings.iter().flat_map(|&it| self.clock.as_ref().map(|clock| clock.wait(it)));
        pair_sets::members(open).zip(waits).collect()
    }

    fn loop_winner(&self, vertex: Vertex) -> Player {
        loop_winner(self.problem, vertex)
    }
}

/// Who wins the play that stays at `vertex` for ever.
pub fn loop_winner(problem: Problem<'_>, vertex: Vertex) -> Player {
    let Problem { arena, objective, .. } = problem;
    let edge = arena.edge_between(vertex, vertex).expect("the vertex has a loop");
    let is_unfair = objective
        .assumptions
        .iter()
        .any(|assumed| assumed.request.contains(vertex) && !assumed.response.contains(vertex));
    let is_harmless =
        |kind| !problem.raises(vertex, kind) || is_unfair && !objective.costs(kind).charges(edge);
    if (0..objective.kind_count()).all(is_harmless) { Player::Zero } else { Player::One }
}
