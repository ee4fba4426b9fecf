//! A solution that is refined in stages: regions, then caveats, strategies, and the optimal bound
//! or the answer to one candidate for it.
//!
//! Each stage builds on what the earlier ones kept, and a limit leaves all that was found. There is
//! one exception. The algorithms record a finite-state strategy while they find the regions, within
//! an *allowance* (`effort.rs`). If a later stage needs a strategy that was not foreseen, the
//! algorithm runs again, and so does the search for caveats. The regions are the same each time.

use super::bound::Inquiry;
use super::derived::Derived;
use super::effort::{Allowance, Effort};
use super::options::{Algorithm, Options, Strategies};
use super::regions::Regions;
use super::strategies::{self, BestStrategy, Tables};
use super::winners::winning_regions;
use super::{caveats, reach, reference};
use crate::budget::{Budget, Limit};
use crate::ir::{Goal, Interval, Player, Problem, SearchStatus, Solution, VertexSet, Wait};

pub struct Solver<'a> {
    problems: Problems<'a>,
    budget: &'a Budget,
    solution: Solution,
    /// Absent until a stage needs it, if the reference algorithm found the regions.
    recording: Option<Recording>,
    /// Present once Player 0 has a strategy whose waits are measured.
    best: Option<BestStrategy>,
}

/// The problem as it was given, and as the algorithms see it.
struct Problems<'a> {
    given: Problem<'a>,
    /// Only `reach.rs` knows of plays that end, at a goal or an avoided vertex. The other
    /// algorithms get this problem, in which such a play stays there for ever.
    endless: Option<Derived>,
    /// The vertices whose winners are asked for.
    asked: VertexSet,
}

/// What one run of an algorithm other than the reference leaves.
struct Recording {
    regions: Regions,
    /// By player, what the strategy was allowed.
    allowances: [Allowance; 2],
    /// By player, whether the strategy is whole. If not, the limit at which it was given up, or
    /// none if it had no allowance.
    strategies: [Result<(), Option<Limit>>; 2],
    /// For `reach ... using` without assumptions, the cost from each vertex to the goal.
    distances: Option<Vec<Option<Wait>>>,
    /// Once caveats have been looked for, whether that was with a witness.
    caveats: Option<bool>,
}

impl<'a> Solver<'a> {
    /// Finds the regions, and records on the way what [`refine`](Self::refine) will need for the
    /// `foreseen` options.
    pub fn new(
        problem: Problem<'a>,
        foreseen: Options,
        budget: &'a Budget,
    ) -> Result<Solver<'a>, Limit> {
        budget.begin_phase("solving");
        let problems = Problems::new(problem, foreseen.only_starts);
        let mut recording = None;
        // Reaching a goal comes with its bound, which the reference algorithm does not give.
        if foreseen.algorithm == Algorithm::Auto || reach::costs(problem.objective).is_some() {
            let allowances = strategies::allowances(problem, foreseen, foreseen.optimal);
            recording =
                Some(Recording::new(&problems, allowances, foreseen.wants_proof(), budget)?);
        }
        let region0 = match (&recording, foreseen.algorithm) {
            (Some(recording), Algorithm::Auto) => recording.regions.region(Player::Zero),
            _ => reference::winning_region(problem, budget)?,
        };
        let mut solution = Solution::from_region(region0);
        if let (Some(Recording { regions, .. }), Algorithm::Auto) = (&recording, foreseen.algorithm)
        {
            let mut undecided = solution.region(Player::One);
            undecided.remove_all(&regions.region(Player::One));
            solution.undecided = Some(undecided).filter(|it| !it.is_empty());
        }
        solution.bound = problem.has_bound(&solution.region0).then_some(Interval::UNKNOWN);
        if let Some(Recording { distances: Some(distances), .. }) = &recording {
            let optimum = problem.starts.iter().filter_map(|start| distances[start.index()]).max();
            solution.bound = optimum.map(Interval::exactly);
            solution.waits = Vec::from_iter(optimum);
        }
        Ok(Solver { problems, budget, solution, recording, best: None })
    }

    /// The same solver, with another budget for what is still to come.
    #[cfg(feature = "cli")]
    pub fn under(self, budget: &'a Budget) -> Solver<'a> {
        Solver { budget, ..self }
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    pub fn into_solution(self) -> Solution {
        self.solution
    }

    /// Adds what `options` ask for and is still missing. It fails only if a limit stops a strategy,
    /// other than a cheap one that is too large. A limit in the search is told by the solution.
    pub fn refine(&mut self, options: Options) -> Result<(), Limit> {
        let inquiry = if options.optimal { Inquiry::Optimum } else { Inquiry::Unasked };
        match (self.advance(options, inquiry), options.strategies) {
            (_, Strategies::None) | (Err(Limit::Size { .. }), Strategies::Cheap) => Ok(()),
            (outcome, _) => outcome,
        }
    }

    /// Whether some strategy keeps to `candidate`. It narrows the bound only as far as that takes,
    /// and has no answer if there is no bound or a limit stops the search.
    pub fn decide(&mut self, candidate: Wait) -> Option<bool> {
        self.keep_to(candidate, Options::default())
    }

    /// The same, where Player 0's strategy is to be what `options` ask for at all times.
    pub fn keep_to(&mut self, candidate: Wait, options: Options) -> Option<bool> {
        // Any limit is in the solution's `search` now.
        _ = self.advance(options, Inquiry::KeepsTo(candidate));
        self.solution.bound?.allows(candidate)
    }

    /// Narrows the least deadline that `kinds` could have, until that answers `inquiry`. The result
    /// is in `pair_bounds`, and any limit in `pair_limit`. Player 0 must win from a start vertex.
    pub fn narrow_for(&mut self, kinds: &[usize], inquiry: Inquiry) {
        if inquiry != Inquiry::Unasked || self.best.is_some() {
            let limit = self.try_narrowing_for(kinds, inquiry).err();
            let limit = limit.filter(|_| inquiry != Inquiry::Unasked);
            self.solution.pair_limit = limit.or(self.solution.pair_limit.take());
        }
    }

    fn try_narrowing_for(&mut self, kinds: &[usize], inquiry: Inquiry) -> Result<(), Limit> {
        if self.best.is_none() {
            self.record(Options::default(), true)?;
            self.add_her_best(Strategies::None, Inquiry::Unasked, true).flatten()?;
        }
        let Some(best) = &mut self.best else { return Ok(()) };
        let known = self.solution.pair_bounds.entry(kinds.to_vec()).or_insert(Interval::UNKNOWN);
        best.narrow_for(kinds, known, inquiry, self.problems.problem(), self.budget)
    }

    /// An error is a limit that stopped a strategy. That of one player costs the other nothing.
    fn advance(&mut self, options: Options, inquiry: Inquiry) -> Result<(), Limit> {
        let wanted = options.strategies;
        let is_open = |bound: Option<Interval>| bound.is_some_and(|it| !inquiry.is_answered_by(it));
        let searches = inquiry != Inquiry::Unasked && is_open(self.solution.bound);
        let is_needed = wanted != Strategies::None || searches || options.caveats;
        let recorded = if is_needed { self.record(options, searches) } else { Ok(()) };
        let for_him = options.strategies_for_him(self.problems.given.objective);
        let his = recorded.clone().and_then(|()| self.add_table(Player::One, for_him));
        let hers = recorded.and_then(|()| self.add_her_best(wanted, inquiry, searches));
        let Solution { bound, search, .. } = &mut self.solution;
        match hers.clone().flatten() {
            _ if inquiry == Inquiry::Unasked
                && (*search == SearchStatus::NotAsked || is_open(*bound)) => {}
            Err(limit) if is_open(*bound) => *search = SearchStatus::Stopped(limit),
            _ => *search = SearchStatus::Finished,
        }
        his.and(hers.map(drop))
    }

    /// Sees to it that there is a recording with all that the stage may need, and adds the caveats.
    fn record(&mut self, options: Options, searches: bool) -> Result<(), Limit> {
        let problem = self.problems.problem();
        let allowances = strategies::allowances(problem, options, searches);
        let recording = match &mut self.recording {
            Some(recording) if recording.suffices_for(allowances) => recording,
            outdated => {
                self.budget.begin_phase("solving");
                outdated.insert(Recording::new(
                    &self.problems,
                    allowances,
                    options.wants_proof(),
                    self.budget,
                )?)
            }
        };
        if options.caveats && !reach::solves(problem.objective) {
            recording.add_caveats(&mut self.solution, problem, options.witness, self.budget);
        }
        Ok(())
    }

    /// Adds the strategy that came with the regions, if it is wanted and missing.
    fn add_table(&mut self, player: Player, wanted: Strategies) -> Result<(), Limit> {
        let table = &mut self.solution.strategies[player.index()];
        if let Some(recording) = &self.recording
            && wanted != Strategies::None
            && table.is_none()
            && recording.has(player, wanted == Strategies::Both)?
        {
            self.budget.begin_phase("building strategies");
            let tables = self.problems.tables(wanted, self.budget);
            *table = tables.of_regions(&recording.regions, player)?;
        }
        Ok(())
    }

    /// Adds Player 0's strategy, and what is to be known of the bound. The outer error is a limit
    /// that stopped the strategy, and the inner one a limit that stopped the search.
    fn add_her_best(
        &mut self,
        wanted: Strategies,
        inquiry: Inquiry,
        searches: bool,
    ) -> Result<Result<(), Limit>, Limit> {
        let is_wanted = wanted != Strategies::None || searches;
        let Some(recording) = self.recording.as_ref().filter(|_| is_wanted) else {
            return Ok(Ok(()));
        };
        let problem = self.problems.problem();
        let solution = &mut self.solution;
        if let Some(distances) = &recording.distances
            && wanted == Strategies::Both
            && solution.certificate.is_none()
        {
            solution.certificate = reach::certificate(problem, distances);
        }
        if recording.distances.is_some() || !self.problems.given.has_waits(&solution.region0) {
            return self.add_table(Player::Zero, wanted).map(Ok);
        }
        let region0 = &recording.regions.region(Player::Zero);
        let is_required = searches || wanted == Strategies::Both;
        let best = match &mut self.best {
            Some(best) => best,
            None if !recording.has(Player::Zero, is_required)? => return Ok(Ok(())),
            // Only a disagreement with the reference algorithm can lead here.
            None if !problem.has_waits(region0) => return Ok(Ok(())),
            none => none.insert(BestStrategy::measure(problem, &recording.regions, self.budget)?),
        };
        best.improve(solution, inquiry, self.problems.tables(wanted, self.budget))
    }
}

impl<'a> Problems<'a> {
    fn new(given: Problem<'a>, only_starts: bool) -> Problems<'a> {
        let objective = given.objective;
        let can_end = objective.avoided.is_some() || matches!(objective.goal, Goal::Reach { .. });
        let is_derived = can_end && !reach::solves(objective);
        let all = || VertexSet::full(given.arena.vertex_count());
        let asked = if only_starts { given.starts.clone() } else { all() };
        Problems { given, endless: is_derived.then(|| Derived::without_ends(given)), asked }
    }

    fn problem(&self) -> Problem<'_> {
        self.endless.as_ref().map_or(self.given, Derived::problem)
    }

    fn tables<'b>(&'b self, wanted: Strategies, budget: &'b Budget) -> Tables<'b> {
        Tables { problem: self.problem(), given: self.given.objective, wanted, budget }
    }
}

impl Recording {
    fn new(
        problems: &Problems<'_>,
        allowances: [Allowance; 2],
        wants_proof: bool,
        budget: &Budget,
    ) -> Result<Recording, Limit> {
        let problem = Problem { starts: &problems.asked, ..problems.problem() };
        budget.admit_states(problem.arena.vertex_count(), "vertices")?;
        let effort = Effort::new(budget, allowances).with_proof(wants_proof);
        let (regions, distances) = match reach::solves(problem.objective) {
            true => reach::solve(problem, budget)?,
            false => (winning_regions(problem, &effort)?, None),
        };
        let strategies = Player::BOTH.map(|player| match effort.has_strategy(player) {
            true => Ok(()),
            false => Err(effort.shortfall(player)),
        });
        Ok(Recording { regions, allowances, strategies, distances, caveats: None })
    }

    /// Whether another run with these allowances would record no more.
    fn suffices_for(&self, allowances: [Allowance; 2]) -> bool {
        let suffices = |player: usize| {
            self.strategies[player].is_ok() || allowances[player] <= self.allowances[player]
        };
        suffices(0) && suffices(1)
    }

    /// Whether the player's strategy is whole. If it `is_required`, a limit that stopped it is an
    /// error.
    fn has(&self, player: Player, is_required: bool) -> Result<bool, Limit> {
        match &self.strategies[player.index()] {
            Err(Some(limit)) if is_required => Err(limit.clone()),
            strategy => Ok(strategy.is_ok()),
        }
    }

    fn add_caveats(
        &mut self,
        solution: &mut Solution,
        problem: Problem<'_>,
        wants_witness: bool,
        budget: &Budget,
    ) {
        if self.caveats >= Some(wants_witness) {
            return;
        }
        self.caveats = Some(wants_witness);
        let has_strategy = self.strategies[Player::Zero.index()].is_ok();
        let found = caveats::find(problem, &self.regions, has_strategy, wants_witness, budget);
        // A search that the clock cut short may have missed what an earlier one found.
        if budget.check().is_ok() || solution.caveats.is_empty() {
            (solution.caveats, solution.witness) = found;
        }
    }
}
