//! A solution that is refined in stages: regions, then caveats, strategies, and the optimal bound
//! or the answer to one candidate for it.
//!
//! Each stage builds on what the earlier ones kept, and a limit leaves all that was found. There is
//! one exception. The algorithms record a finite-state strategy while they find the regions, within
//! an *allowance* (`effort.rs`). If a later stage needs a strategy that was not foreseen, the
//! algorithm runs again, and so does the search for caveats. The regions are the same each time.

use super::bound::Question;
use super::derived::Derived;
use super::effort::{Allowance, Effort};
use super::options::{Algorithm, Options, Strategies};
use super::regions::Regions;
use super::strategies::{self, BestStrategy, Tables};
use super::winners::winning_regions;
use super::{caveats, reach, reference};
use crate::budget::{Budget, Limit};
use crate::ir::{Goal, Interval, Player, Problem, Search, Solution, Wait};

pub struct Solver<'a> {
    game: Game<'a>,
    budget: &'a Budget,
    solution: Solution,
    /// Absent until a stage needs it, if the reference algorithm found the regions.
    recording: Option<Recording>,
    /// Present once Player 0 has a strategy whose waits are measured.
    best: Option<BestStrategy>,
}

/// The problem as it was given, and as the algorithms see it.
struct Game<'a> {
    given: Problem<'a>,
    /// Only `reach.rs` knows of plays that end, at a goal or an avoided vertex. The other
    /// algorithms get this game, in which such a play stays there for ever.
    endless: Option<Derived>,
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
        let game = Game::new(problem);
        let mut recording = None;
        // Reaching a goal comes with its bound, which the reference algorithm does not give.
        if foreseen.algorithm == Algorithm::Auto || reach::costs(problem.objective).is_some() {
            let allowances = strategies::allowances(problem, foreseen.strategies, foreseen.optimal);
            recording = Some(Recording::new(game.problem(), allowances, budget)?);
        }
        let region0 = match (&recording, foreseen.algorithm) {
            (Some(recording), Algorithm::Auto) => recording.regions.region(Player::Zero),
            _ => reference::winning_region(problem, budget)?,
        };
        let mut solution = Solution::from_region(region0);
        solution.bound = problem.has_bound(&solution.region0).then_some(Interval::UNKNOWN);
        if let Some(Recording { distances: Some(distances), .. }) = &recording {
            let optimum = problem.starts.iter().filter_map(|start| distances[start.index()]).max();
            solution.bound = optimum.map(Interval::exactly);
            solution.waits = Vec::from_iter(optimum);
        }
        Ok(Solver { game, budget, solution, recording, best: None })
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    pub fn into_solution(self) -> Solution {
        self.solution
    }

    /// Adds what `options` ask for and is still missing. It fails only for lack of a strategy that
    /// [`Strategies::Both`] asks for. A limit in the search is told by the solution's `search`.
    pub fn refine(&mut self, options: Options) -> Result<(), Limit> {
        let question = if options.optimal { Question::Optimum } else { Question::Unasked };
        match self.advance(options, question) {
            Err(limit) if options.strategies == Strategies::Both => Err(limit),
            _ => Ok(()),
        }
    }

    /// Whether some strategy keeps to `candidate`. It narrows the bound only as far as that takes,
    /// and has no answer if there is no bound or a limit stops the search.
    pub fn decide(&mut self, candidate: Wait) -> Option<bool> {
        // Any limit is in the solution's `search` now.
        _ = self.advance(Options::default(), Question::KeepsTo(candidate));
        self.solution.bound?.allows(candidate)
    }

    fn advance(&mut self, options: Options, question: Question) -> Result<(), Limit> {
        let outcome = self.build(options, question);
        let Solution { bound, search, .. } = &mut self.solution;
        if question != Question::Unasked {
            *search = match outcome.clone().flatten() {
                Err(limit) if bound.is_some_and(|bound| !question.is_answered_by(bound)) => {
                    Search::Stopped(limit)
                }
                _ => Search::Finished,
            };
        } else if *search != Search::NotAsked && bound.and_then(Interval::optimum).is_some() {
            *search = Search::Finished;
        }
        outcome.map(drop)
    }

    /// The outer error is a limit that stopped a strategy, and the inner one a limit that stopped
    /// the search for the bound.
    fn build(&mut self, options: Options, question: Question) -> Result<Result<(), Limit>, Limit> {
        let Solver { game, budget, solution, recording, best } = self;
        let problem = game.problem();
        let wanted = options.strategies;
        let is_open = solution.bound.is_some_and(|bound| !question.is_answered_by(bound));
        let searches = is_open && question != Question::Unasked;
        if wanted == Strategies::None && !searches && !options.caveats {
            return Ok(Ok(()));
        }
        let allowances = strategies::allowances(problem, wanted, searches);
        let recording = match recording {
            Some(recording) if recording.suffices_for(allowances) => recording,
            _ => {
                budget.begin_phase("solving");
                recording.insert(Recording::new(problem, allowances, budget)?)
            }
        };
        if options.caveats && !reach::solves(problem.objective) {
            recording.add_caveats(solution, problem, options.witness, budget);
        }
        let regions = &recording.regions;
        let tables = Tables { problem, given: game.given.objective, wanted, budget };
        let needs_measuring = recording.distances.is_none() && solution.bound.is_some();
        if wanted != Strategies::None {
            budget.begin_phase("building strategies");
            for player in [Player::One, Player::Zero] {
                let is_missing = solution.strategy(player).is_none();
                let is_left_to_best = player == Player::Zero && needs_measuring;
                if is_missing
                    && !is_left_to_best
                    && recording.has(player, wanted == Strategies::Both)?
                {
                    solution.strategies[player.index()] = tables.of_regions(regions, player)?;
                }
            }
        }
        if let (Some(distances), Strategies::Both) = (&recording.distances, wanted) {
            solution.certificate = reach::certificate(problem, distances);
        }
        if !needs_measuring || wanted == Strategies::None && !searches {
            return Ok(Ok(()));
        }
        let region0 = regions.region(Player::Zero);
        let best = match best {
            Some(best) => best,
            None if !recording.has(Player::Zero, searches || wanted == Strategies::Both)? => {
                return Ok(Ok(()));
            }
            // Only a disagreement with the reference algorithm can lead here.
            None if !problem.has_bound(&region0) => return Ok(Ok(())),
            None => best.insert(BestStrategy::measure(problem, regions, budget)?),
        };
        best.improve(solution, &region0, question, tables)
    }
}

impl<'a> Game<'a> {
    fn new(given: Problem<'a>) -> Game<'a> {
        let objective = given.objective;
        let can_end = objective.avoided.is_some() || matches!(objective.goal, Goal::Reach { .. });
        let is_derived = can_end && !reach::solves(objective);
        Game { given, endless: is_derived.then(|| Derived::without_ends(given)) }
    }

    fn problem(&self) -> Problem<'_> {
        self.endless.as_ref().map_or(self.given, Derived::problem)
    }
}

impl Recording {
    fn new(
        problem: Problem<'_>,
        allowances: [Allowance; 2],
        budget: &Budget,
    ) -> Result<Recording, Limit> {
        budget.admit_states(problem.arena.vertex_count(), "vertices")?;
        let effort = Effort::new(budget, allowances);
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
