//! Adds to the regions whatever else was asked for: strategies, a guarantee, the optimal bound.

use super::effort::{Effort, Wish};
use super::machine::{Machine, Waits, measure_waits};
use super::regions::Regions;
use super::{Options, Strategies, bound};
use crate::budget::{Budget, Limit};
use crate::ir::{Bound, Demand, Player, Problem, Solution, Strategy};

/// The most nodes of a finite-state strategy that counts as cheap.
const CHEAP_NODES: u64 = 200_000;
/// In a larger arena no finite-state strategy is cheap, as it has a node for each vertex or more.
const CHEAP_VERTICES: usize = 20_000;
/// Building one may take a step for each vertex and each kind of request.
const CHEAP_WORK: usize = 1_000_000;

pub fn wishes(problem: Problem<'_>, options: Options) -> [Wish; 2] {
    let (vertices, kinds) = (problem.arena.vertex_count(), problem.objective.kind_count());
    let wish = match options.strategies {
        Strategies::Both => Wish::Required,
        Strategies::Cheap if vertices <= CHEAP_VERTICES && vertices * kinds <= CHEAP_WORK => {
            Wish::UpTo(CHEAP_NODES)
        }
        _ => Wish::No,
    };
    // Without her strategy there is no bound, but the regions are still worth reporting.
    let needs_guarantee = options.optimal && problem.objective.demand != Demand::Classical;
    [if needs_guarantee && wish != Wish::Required { Wish::UpTo(u64::MAX) } else { wish }, wish]
}

pub fn add(
    solution: &mut Solution,
    problem: Problem<'_>,
    regions: &Regions,
    options: Options,
    effort: &Effort<'_>,
) -> Result<(), Limit> {
    let builder = Builder { problem, regions, wanted: options.strategies, budget: effort.budget };
    if options.strategies != Strategies::None {
        effort.budget.begin_phase("building strategies");
        for player in Player::BOTH.into_iter().filter(|&player| effort.has_strategy(player)) {
            solution.strategies[player.index()] = builder.strategy(player)?;
        }
    }
    let has_bound = problem.objective.demand != Demand::Classical
        && !problem.starts.is_disjoint(&solution.region0);
    if options.optimal {
        solution.bound = match effort.shortfall(Player::Zero) {
            Some(stopped_by) if has_bound => {
                Bound::Between { at_least: 0, at_most: None, stopped_by }
            }
            _ => Bound::Undefined,
        };
    }
    if has_bound
        && effort.has_strategy(Player::Zero)
        && (options.optimal || solution.strategy(Player::Zero).is_some())
    {
        builder.add_bound(solution, options.optimal)?;
    }
    Ok(())
}

struct Builder<'a> {
    problem: Problem<'a>,
    regions: &'a Regions,
    wanted: Strategies,
    budget: &'a Budget,
}

impl Builder<'_> {
    fn strategy(&self, player: Player) -> Result<Option<Strategy>, Limit> {
        let (arena, regions) = (self.problem.arena, self.regions);
        let strategy = if regions.is_positional(player) {
            let own = arena.vertices().filter(|&vertex| {
                arena.owner(vertex) == player && regions.winner(vertex) == Some(player)
            });
            Some(Strategy::positional(own.map(|vertex| (vertex, regions.moves[vertex.index()]))))
        } else {
            self.if_wanted(&regions.machine(arena, player), player)?
        };
        let restarts =
            player == Player::One && self.problem.objective.demand.is_eventually_bounded();
        Ok(strategy.map(|strategy| Strategy { restarts, ..strategy }))
    }

    fn if_wanted(&self, machine: &Machine, player: Player) -> Result<Option<Strategy>, Limit> {
        let is_cheap = machine.node_count() as u64 <= CHEAP_NODES + CHEAP_VERTICES as u64;
        let is_wanted =
            self.wanted == Strategies::Both || (self.wanted == Strategies::Cheap && is_cheap);
        is_wanted.then(|| machine.to_strategy(self.problem.arena, player, self.budget)).transpose()
    }

    fn add_bound(&self, solution: &mut Solution, optimal: bool) -> Result<(), Limit> {
        let Builder { problem, budget, .. } = *self;
        budget.begin_phase("measuring waits");
        let first = self.regions.machine(problem.arena, Player::Zero);
        let waits = measure_waits(&first, problem, |_| {}, budget)?;
        let guarantee = waits.guarantee;
        record(solution, waits);
        if optimal {
            budget.begin_phase("lowering the bound");
            let region = solution.region0.clone();
            let improve = |better: Machine, waits| {
                if self.wanted != Strategies::None {
                    solution.strategies[0] =
                        self.if_wanted(&better.or_else(&first, budget)?, Player::Zero)?;
                }
                record(solution, waits);
                Ok(())
            };
            solution.bound = bound::search(problem, &region, guarantee, improve, budget);
        }
        Ok(())
    }
}

fn record(solution: &mut Solution, waits: Waits) {
    if let Some(strategy) = &mut solution.strategies[Player::Zero.index()] {
        strategy.guarantee = Some(waits.guarantee);
    }
    solution.waits = waits.by_kind;
}
