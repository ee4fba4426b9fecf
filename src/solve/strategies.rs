//! Turns what the algorithms recorded into the tables of strategies, and keeps Player 0's best one.

use super::bound::{Attempt, Inquiry, Narrowing};
use super::effort::Allowance;
use super::machine::{Machine, Waits, measure_waits};
use super::options::{Options, Strategies};
use super::regions::Regions;
use super::tuning::{CHEAP_NODES, CHEAP_VERTICES, CHEAP_VERTICES_TIMES_KINDS};
use crate::budget::{Budget, Limit};
use crate::ir::{
    Interval, Objective, Player, Problem, SearchStatus, Solution, Strategy, VertexSet, Wait,
};

/// By player. A search for the bound begins with Player 0's strategy, whatever that costs. With
/// deadlines, only her strategy shows that she wins.
pub fn allowances(problem: Problem<'_>, options: Options, searches: bool) -> [Allowance; 2] {
    // Unlike `Unlimited`, this gives up a machine that outgrows the budget, and does not fail.
    const ALL_THAT_FITS: Allowance = Allowance::UpTo(u64::MAX);
    let vertices = problem.arena.vertex_count();
    let is_small = vertices <= CHEAP_VERTICES
        && vertices * problem.objective.kind_count() <= CHEAP_VERTICES_TIMES_KINDS;
    let allowance = |wanted| match wanted {
        Strategies::Both => ALL_THAT_FITS,
        Strategies::Cheap if is_small => Allowance::UpTo(CHEAP_NODES),
        Strategies::Cheap | Strategies::None => Allowance::None,
    };
    let hers = match searches && problem.objective.demand().measures_waits() {
        _ if problem.objective.has_deadlines() => Allowance::Unlimited,
        true => ALL_THAT_FITS,
        false => allowance(options.strategies),
    };
    [hers, allowance(options.strategies_for_him(problem.objective))]
}

/// Makes the table of a strategy, if it is wanted.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    pub problem: Problem<'a>,
    /// The objective as it was given. No row is kept at a vertex where it ends the play.
    pub given: &'a Objective,
    pub wanted: Strategies,
    pub budget: &'a Budget,
}

impl Tables<'_> {
    pub fn of_regions(self, regions: &Regions, player: Player) -> Result<Option<Strategy>, Limit> {
        let arena = self.problem.arena;
        if !regions.is_positional(player) {
            return self.of_machine(&machine(self.problem, regions, player, self.budget)?, player);
        }
        let choices = arena.vertices().filter(|&vertex| {
            arena.owner(vertex) == player && regions.winner(vertex) == Some(player)
        });
        let moves = choices.map(|vertex| (vertex, regions.moves[vertex.index()]));
        Ok(Some(self.finish(Strategy::positional(moves), player)))
    }

    fn of_machine(self, machine: &Machine, player: Player) -> Result<Option<Strategy>, Limit> {
        // The allowance counts only the nodes with memory, and each other vertex has one node.
        let is_cheap = machine.node_count() as u64 <= CHEAP_NODES + CHEAP_VERTICES as u64;
        if self.wanted == Strategies::Cheap && !is_cheap {
            return Ok(None);
        }
        let strategy = machine.to_strategy(self.problem.arena, player, self.budget)?;
        Ok(Some(self.finish(strategy, player)))
    }

    fn finish(self, mut strategy: Strategy, player: Player) -> Strategy {
        strategy.moves.retain(|row| self.given.ends_at(row.vertex).is_none());
        strategy.updates.retain(|row| self.given.ends_at(row.from).is_none());
        strategy.restarts = player == Player::One && self.given.demand().is_eventually_bounded();
        strategy
    }
}

fn machine(
    problem: Problem<'_>,
    regions: &Regions,
    player: Player,
    budget: &Budget,
) -> Result<Machine, Limit> {
    let machine = regions.machine(problem.arena, player);
    match player {
        Player::Zero => machine.with_shared_entries(problem.starts, budget),
        Player::One => Ok(machine),
    }
}

/// The strategy of Player 0 with the least guarantee so far, and the search for a better one.
pub struct BestStrategy {
    first: FirstStrategy,
    /// It plays from the start vertices at least, and the first strategy from all others.
    better: Option<Machine>,
    waits: Waits,
    /// The vertices outside Player 1's region.
    allowed: VertexSet,
    narrowing: Narrowing,
}

/// The one that came with the regions.
struct FirstStrategy {
    machine: Machine,
    is_positional: bool,
}

impl BestStrategy {
    pub fn measure(
        problem: Problem<'_>,
        regions: &Regions,
        budget: &Budget,
    ) -> Result<BestStrategy, Limit> {
        let machine = machine(problem, regions, Player::Zero, budget)?;
        let is_positional = regions.is_positional(Player::Zero);
        budget.begin_phase("measuring waits");
        let waits = measure_waits(&machine, problem, |_| {}, budget)?;
        let narrowing = Narrowing::new((!is_positional).then_some(machine.node_count()));
        let first = FirstStrategy { machine, is_positional };
        let allowed = regions.region(Player::One).complement();
        Ok(BestStrategy { first, better: None, waits, allowed, narrowing })
    }

    /// Narrows the bound until it answers `inquiry`, and puts the results into `solution`. The
    /// outer error is a limit that stopped her table, and the inner one a limit that stopped the
    /// search.
    ///
    /// Invariant: if `solution` has a strategy for her, it is the table of the best one.
    pub fn improve(
        &mut self,
        solution: &mut Solution,
        inquiry: Inquiry,
        tables: Tables<'_>,
    ) -> Result<Result<(), Limit>, Limit> {
        let subject = &tables.problem.objective.kinds_without_deadline();
        let outcome = self.search(solution, subject, inquiry, tables);
        // A lower bound that nobody asked for is told only if it settles the optimum.
        let at_least = self.narrowing.at_least(subject);
        let is_asked = inquiry != Inquiry::Unasked || solution.search != SearchStatus::NotAsked;
        let is_told = is_asked || at_least == self.waits.guarantee;
        solution.bound = solution.bound.map(|_| Interval {
            at_least: if is_told { at_least } else { 0 },
            at_most: Some(self.waits.guarantee),
        });
        // A better strategy may pass vertices that nobody asked about, and shows that she wins there.
        if let (Some(better), Some(undecided)) = (&self.better, &mut solution.undecided) {
            let won = self.first.machine.entry_vertices().chain(better.entry_vertices());
            solution.region0 = VertexSet::of(undecided.capacity(), won);
            undecided.clone_from(&self.allowed);
            undecided.remove_all(&solution.region0);
        }
        solution.waits.clone_from(&self.waits.by_kind);
        // A game without ends may have a made-up kind of request.
        solution.waits.truncate(tables.given.kind_count());
        if let Some(certificate) = self.narrowing.take_certificate(subject) {
            solution.certificate = Some(certificate);
        }
        outcome
    }

    /// Narrows the least deadline that `kinds` could have, from what is `known`, until it answers
    /// `inquiry`. Her strategy stays as it is: one that is better for these may be worse for others.
    pub fn narrow_for(
        &mut self,
        kinds: &[usize],
        known: &mut Interval,
        inquiry: Inquiry,
        problem: Problem<'_>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let mut best = self.waits.clone().about(kinds);
        best.guarantee = best.guarantee.min(known.at_most.unwrap_or(Wait::MAX));
        known.at_most = Some(best.guarantee);
        let adopt = &mut |_, waits: &mut Waits| {
            known.at_most = Some(waits.guarantee);
            Ok(())
        };
        let attempt =
            Attempt { subject: kinds, inquiry, wants_certificate: false, best, adopt, budget };
        let outcome = self.narrowing.run(problem, &self.allowed, attempt);
        known.at_least = self.narrowing.at_least(kinds);
        outcome
    }

    fn search(
        &mut self,
        solution: &mut Solution,
        subject: &[usize],
        inquiry: Inquiry,
        tables: Tables<'_>,
    ) -> Result<Result<(), Limit>, Limit> {
        let Tables { problem, wanted, budget, .. } = tables;
        let table = &mut solution.strategies[Player::Zero.index()];
        let wants_table = wanted != Strategies::None;
        // Once the time is up no table can be made, so under a timeout each is made at once.
        let is_eager = wants_table && budget.has_timeout();
        if is_eager && table.is_none() {
            *table = self.first.table(self.better.as_ref(), &mut self.waits, tables)?;
        }
        let best = self.waits.clone();
        let adopt = &mut |better: Machine, waits: &mut Waits| {
            *table = match is_eager {
                true => self.first.table(Some(&better), waits, tables)?,
                false => None,
            };
            self.better = Some(better);
            self.waits.clone_from(waits);
            Ok(())
        };
        let wants_certificate = wanted == Strategies::Both && inquiry == Inquiry::Optimum;
        let attempt = Attempt { subject, inquiry, wants_certificate, best, adopt, budget };
        let outcome = self.narrowing.run(problem, &self.allowed, attempt);
        if wants_table && !is_eager && table.is_none() {
            budget.begin_phase("building strategies");
            *table = self.first.table(self.better.as_ref(), &mut self.waits, tables)?;
        }
        Ok(outcome)
    }
}

impl FirstStrategy {
    /// The table of `better` where that has an entry, and of this strategy elsewhere.
    ///
    /// To save memory states, a play then begins in a state in which other plays pass its first
    /// vertex anyway. Each new play is the rest of an old one, so no wait grows, but some may have
    /// gone, and the `waits` are measured again.
    fn table(
        &self,
        better: Option<&Machine>,
        waits: &mut Waits,
        tables: Tables<'_>,
    ) -> Result<Option<Strategy>, Limit> {
        let Tables { problem, budget, .. } = tables;
        let Some(better) = better else {
            if !self.is_positional {
                return tables.of_machine(&self.machine, Player::Zero);
            }
            let moves = self.machine.moves_of(problem.arena, Player::Zero);
            return Ok(Some(tables.finish(Strategy::positional(moves), Player::Zero)));
        };
        let whole =
            better.or_else(&self.machine, budget)?.with_shared_entries(problem.starts, budget)?;
        let table = tables.of_machine(&whole, Player::Zero)?;
        *waits = measure_waits(&whole, problem, |_| {}, budget)?;
        Ok(table)
    }
}
