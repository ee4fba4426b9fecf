//! Narrows the optimal bound from both sides, below the guarantee of a strategy that is known.

mod antichain;
mod clocked;
mod detours;
mod floor;
mod lessons;
mod probe;
mod round_robin;
mod search;
#[cfg(test)]
mod tests;
mod vectors;

use std::ops::Range;

use probe::Verdict;
use round_robin::RoundRobin;
use search::Opponent;

use super::derived::Derived;
use super::distances::{Distances, Lingering, distances};
use super::machine::{Machine, Waits, measure_candidate};
use super::product::Clock;
use super::tuning::{
    BURST_STATES_PER_VERTEX, HALVES_BEFORE_A_LEAP, LIKELY_ROUND_ROBINS, MOST_SEARCHED_KINDS,
    MOST_UNASKED_WORK, ROUND_ROBIN_GROWTH, ROUND_ROBIN_GROWTH_IF_OPTIMAL, STATES_FOR_A_TRY,
};
use crate::budget::{Budget, Limit};
use crate::ir::{Bound, LowerBound, Player, Problem, Threat, Vertex, VertexSet, Wait};

#[derive(Clone, Copy)]
pub struct Request {
    /// That of the known strategy.
    pub guarantee: Wait,
    /// The nodes of the known strategy, if it is worth replacing by a simple one with memory.
    pub replaceable_nodes: Option<usize>,
    pub optimal: bool,
    pub wants_proof: bool,
}

/// `improve` gets each better strategy, which has entries for the start vertices in `region` at
/// least. The bound is `NotAsked` if it was not, unless cheap bounds meet.
pub fn narrow(
    problem: Problem<'_>,
    region: &VertexSet,
    request: Request,
    improve: impl FnMut(Machine, Waits) -> Result<(), Limit>,
    budget: &Budget,
) -> (Bound, Option<LowerBound>) {
    let is_cheap = problem.arena.edge_count() * problem.objective.kind_count() <= MOST_UNASKED_WORK;
    if request.guarantee == 0 {
        return (Bound::Optimal(0), None);
    }
    if !(request.optimal || is_cheap || request.replaceable_nodes.is_some()) {
        return (Bound::NotAsked, None);
    }
    let vertices = reachable_within(problem, region);
    let game = Derived::subgame(problem, &vertices);
    let (problem, at_most) = (game.problem(), request.guarantee);
    let mut narrowing = Narrowing {
        problem,
        vertices: &vertices,
        request,
        improve,
        budget,
        distances: Vec::new(),
        at_least: 0,
        at_most,
        proof: None,
    };
    let outcome = narrowing.run(is_cheap);
    let Narrowing { at_least, at_most, proof, .. } = narrowing;
    debug_assert!(at_least <= at_most, "a strategy beats a lower bound");
    let bound = match outcome {
        _ if at_least == at_most => Bound::Optimal(at_most),
        Err(stopped_by) if request.optimal => {
            Bound::Between { at_least, at_most: Some(at_most), stopped_by }
        }
        _ => Bound::NotAsked,
    };
    (bound, proof)
}

/// The part of her region that plays from her start vertices can reach, ascending.
fn reachable_within(problem: Problem<'_>, region: &VertexSet) -> Vec<Vertex> {
    let mut pending = Vec::from_iter(problem.starts.iter().filter(|&start| region.contains(start)));
    let mut reachable = VertexSet::of(problem.arena.vertex_count(), pending.iter().copied());
    while let Some(vertex) = pending.pop() {
        let successors = problem.arena.successors(vertex).iter();
        pending.extend(successors.filter(|&&next| region.contains(next) && reachable.insert(next)));
    }
    reachable.iter().collect()
}

struct Narrowing<'a, Improve> {
    /// The subgame on `vertices`, all of which she wins.
    problem: Problem<'a>,
    vertices: &'a [Vertex],
    request: Request,
    improve: Improve,
    budget: &'a Budget,
    /// By kind, once they are needed.
    distances: Vec<Distances>,
    at_least: Wait,
    at_most: Wait,
    proof: Option<LowerBound>,
}

impl<Improve: FnMut(Machine, Waits) -> Result<(), Limit>> Narrowing<'_, Improve> {
    fn run(&mut self, is_cheap: bool) -> Result<(), Limit> {
        let Problem { arena, objective, .. } = self.problem;
        let (Request { optimal, wants_proof, .. }, kinds) = (self.request, objective.kind_count());
        let has_choice = arena
            .vertices()
            .any(|it| arena.owner(it) == Player::Zero && arena.successors(it).len() > 1);
        let is_searchable = kinds <= MOST_SEARCHED_KINDS;
        if !has_choice {
            self.at_least = self.at_most;
        } else if is_cheap || optimal && is_searchable {
            self.at_least = floor::of_each_pair_alone(self.problem, self.at_most, self.budget)?;
        }
        if optimal || self.request.replaceable_nodes.is_some() {
            self.try_round_robin(0..LIKELY_ROUND_ROBINS)?;
        }
        if optimal && is_searchable {
            self.budget.begin_phase("lowering the bound");
            self.try_bursts()?;
        }
        if optimal {
            self.try_round_robin(LIKELY_ROUND_ROBINS..usize::MAX)?;
            self.budget.begin_phase("lowering the bound");
            self.bisect(is_searchable)?;
        }
        if optimal && wants_proof && is_searchable && objective.demand().is_bounded() {
            self.prove(has_choice)?;
        }
        Ok(())
    }

    fn find_distances(&mut self) -> Result<(), Limit> {
        let problem @ Problem { arena, objective, .. } = self.problem;
        for kind in self.distances.len()..objective.kind_count() {
            self.budget.admit_bytes(
                kind * arena.vertex_count() * Distances::BYTES_PER_VERTEX,
                "bytes for distances",
            )?;
            let (costs, answers) = (objective.costs(kind), |vertex| problem.answers(vertex, kind));
            self.distances.push(distances(
                arena,
                costs,
                answers,
                |_| false,
                Lingering::Ends,
                self.budget,
            )?);
        }
        Ok(())
    }

    fn try_round_robin(&mut self, plans: Range<usize>) -> Result<(), Limit> {
        if self.problem.objective.kind_count() > round_robin::MOST_KINDS
            || self.at_least == self.at_most
        {
            return Ok(());
        }
        let nodes = self.request.replaceable_nodes.unwrap_or(self.vertices.len());
        let most_nodes = if self.request.optimal {
            ROUND_ROBIN_GROWTH_IF_OPTIMAL * nodes
        } else {
            ROUND_ROBIN_GROWTH * nodes
        };
        self.budget.begin_phase("trying simple strategies");
        self.find_distances()?;
        let round_robin = RoundRobin::new(self.problem, &self.distances);
        for plan in round_robin.plans().iter().take(plans.end).skip(plans.start) {
            let machine = match round_robin
                .machine(plan, &self.budget.at_most((STATES_FOR_A_TRY + most_nodes) as u64))
            {
                Err(Limit::Size { .. }) => continue,
                built => built?,
            };
            let waits = measure_candidate(&machine, self.problem, self.at_most - 1, self.budget)?;
            if let Some(waits @ Waits { guarantee, .. }) = waits {
                (self.improve)(machine.with_entries_everywhere().renamed(self.vertices), waits)?;
                self.at_most = guarantee;
            }
            if self.at_most == self.at_least {
                break;
            }
        }
        Ok(())
    }

    /// Raises the lower bound to what he can force by bursts alone, which is often all there is.
    fn try_bursts(&mut self) -> Result<(), Limit> {
        let (mut unrefuted, mut bound) = (self.at_most, self.at_most.saturating_sub(1));
        while self.at_least < unrefuted {
            self.budget.report_interval(self.at_least, self.at_most);
            if !self.refute(self.kinds(), bound, Opponent::Bursts)? {
                unrefuted = bound;
            }
            bound = self.at_least.midpoint(unrefuted);
        }
        Ok(())
    }

    /// Refuting is cheap and finding is dear, so no candidate is one that a known strategy keeps to.
    /// If the first two halves are both refuted, the first strategy is likely to be optimal.
    fn bisect(&mut self, is_searchable: bool) -> Result<(), Limit> {
        let (mut clock, mut refuted_halves) = (Clock::new(), Some(0));
        while self.at_least < self.at_most {
            self.budget.report_interval(self.at_least, self.at_most);
            let middle = self.at_least + (self.at_most - self.at_least - 1) / 2;
            let bound = if refuted_halves == Some(HALVES_BEFORE_A_LEAP) {
                self.at_most - 1
            } else {
                middle.min(2 * self.at_least + 1)
            };
            refuted_halves = refuted_halves.map(|count| count + u32::from(bound >= middle));
            let search = is_searchable.then(|| self.search(self.kinds(), bound, Opponent::Free));
            let verdict = match search.transpose()?.flatten() {
                Some(verdict) => verdict,
                None => clocked::probe(self.problem, &mut clock, bound, self.budget)?,
            };
            match verdict {
                Verdict::Kept(machine, waits @ Waits { guarantee, .. }) => {
                    (self.improve)(machine.renamed(self.vertices), waits)?;
                    (self.at_most, refuted_halves) = (guarantee, None);
                }
                Verdict::Refuted { at_least, threats } => {
                    self.at_least = at_least;
                    self.keep_proof(threats);
                }
            }
        }
        Ok(())
    }

    fn kinds(&self) -> Vec<usize> {
        Vec::from_iter(0..self.problem.objective.kind_count())
    }

    fn search(
        &mut self,
        kinds: Vec<usize>,
        bound: Wait,
        opponent: Opponent,
    ) -> Result<Option<Verdict>, Limit> {
        self.find_distances()?;
        let probe =
            |budget| probe::probe(self.problem, kinds, &self.distances, (bound, opponent), budget);
        match opponent {
            Opponent::Free => probe(self.budget),
            Opponent::Bursts => {
                match probe(&self.budget.at_most(
                    (STATES_FOR_A_TRY + BURST_STATES_PER_VERTEX * self.vertices.len()) as u64,
                )) {
                    Err(Limit::Size { .. }) => Ok(None),
                    verdict => verdict,
                }
            }
        }
    }

    fn refute(
        &mut self,
        kinds: Vec<usize>,
        bound: Wait,
        opponent: Opponent,
    ) -> Result<bool, Limit> {
        let Some(Verdict::Refuted { at_least, threats }) = self.search(kinds, bound, opponent)?
        else {
            return Ok(false);
        };
        self.at_least = at_least;
        self.keep_proof(threats);
        Ok(true)
    }

    /// For a bound that no search had to refute. If she has no choice, one kind alone shows it.
    fn prove(&mut self, has_choice: bool) -> Result<(), Limit> {
        let all = self.kinds();
        for kinds in all.chunks(if has_choice { all.len() } else { 1 }) {
            for opponent in [Opponent::Bursts, Opponent::Free] {
                if self.at_least > self.proof.as_ref().map_or(0, |proof| proof.at_least) {
                    self.refute(kinds.to_vec(), self.at_least - 1, opponent)?;
                }
            }
        }
        Ok(())
    }

    fn keep_proof(&mut self, threats: Option<Vec<Threat>>) {
        if let Some(mut threats) = threats.filter(|_| self.request.wants_proof) {
            threats
                .iter_mut()
                .for_each(|threat| threat.vertex = self.vertices[threat.vertex.index()]);
            self.proof = Some(LowerBound { at_least: self.at_least, threats });
        }
    }
}
