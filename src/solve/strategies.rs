//! Adds to the regions whatever else was asked for: strategies, a guarantee, the optimal bound.

use super::effort::{Allowance, Effort};
use super::machine::{Machine, Waits, measure_waits};
use super::regions::Regions;
use super::tuning::{CHEAP_NODES, CHEAP_VERTICES, CHEAP_VERTICES_TIMES_KINDS};
use super::{Options, Strategies, bound};
use crate::budget::{Budget, Limit};
use crate::ir::{Bound, Player, Problem, Solution, Strategy, Vertex};

pub fn allowances(problem: Problem<'_>, options: Options) -> [Allowance; 2] {
    let (vertices, kinds) = (problem.arena.vertex_count(), problem.objective.kind_count());
    let allowance = match options.strategies {
        Strategies::Both => Allowance::Unlimited,
        Strategies::Cheap
            if vertices <= CHEAP_VERTICES && vertices * kinds <= CHEAP_VERTICES_TIMES_KINDS =>
        {
            Allowance::UpTo(CHEAP_NODES)
        }
        _ => Allowance::None,
    };
    // Without her strategy there is no bound, but the regions are still worth reporting.
    let needs_guarantee = options.optimal && problem.objective.demand().measures_waits();
    [
        if needs_guarantee && allowance != Allowance::Unlimited {
            Allowance::UpTo(u64::MAX)
        } else {
            allowance
        },
        allowance,
    ]
}

pub fn add(
    solution: &mut Solution,
    problem: Problem<'_>,
    regions: &Regions,
    options: Options,
    effort: &Effort<'_>,
) -> Result<(), Limit> {
    let budget = effort.budget;
    let builder = Builder { problem, regions, wanted: options.strategies, budget };
    let is_wanted = options.strategies != Strategies::None;
    let has_bound = problem.has_bound(&solution.region0);
    if options.optimal {
        solution.bound = match effort.shortfall(Player::Zero) {
            Some(stopped_by) if has_bound => {
                Bound::Between { at_least: 0, at_most: None, stopped_by }
            }
            _ => Bound::Undefined,
        };
    }
    if is_wanted {
        budget.begin_phase("building strategies");
    }
    if is_wanted && effort.has_strategy(Player::One) {
        let restarts = problem.objective.demand().is_eventually_bounded();
        solution.strategies[1] =
            builder.strategy(Player::One)?.map(|strategy| Strategy { restarts, ..strategy });
    }
    if !effort.has_strategy(Player::Zero) {
        return Ok(());
    }
    if has_bound && (is_wanted || options.optimal) {
        builder.add_measured_strategy(solution, options.optimal)?;
    } else if is_wanted {
        solution.strategies[0] = builder.strategy(Player::Zero)?;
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
        match self.regions.is_positional(player) {
            true => Ok(Some(self.positional(player))),
            false => self.if_wanted(&self.machine(player)?, player),
        }
    }

    fn positional(&self, player: Player) -> Strategy {
        let (arena, regions) = (self.problem.arena, self.regions);
        let chooses = |&vertex: &Vertex| {
            arena.owner(vertex) == player && regions.winner(vertex) == Some(player)
        };
        Strategy::positional(
            arena.vertices().filter(chooses).map(|vertex| (vertex, regions.moves[vertex.index()])),
        )
    }

    fn machine(&self, player: Player) -> Result<Machine, Limit> {
        let machine = self.regions.machine(self.problem.arena, player);
        match player {
            Player::Zero => machine.with_shared_entries(self.problem.starts, self.budget),
            Player::One => Ok(machine),
        }
    }

    fn if_wanted(&self, machine: &Machine, player: Player) -> Result<Option<Strategy>, Limit> {
        let is_cheap = machine.node_count() as u64 <= CHEAP_NODES + CHEAP_VERTICES as u64;
        let is_wanted =
            self.wanted == Strategies::Both || (self.wanted == Strategies::Cheap && is_cheap);
        is_wanted.then(|| machine.to_strategy(self.problem.arena, player, self.budget)).transpose()
    }

    fn add_measured_strategy(&self, solution: &mut Solution, optimal: bool) -> Result<(), Limit> {
        let Builder { problem, budget, regions, wanted } = *self;
        let (first, is_positional) =
            (self.machine(Player::Zero)?, regions.is_positional(Player::Zero));
        budget.begin_phase("measuring waits");
        let waits = measure_waits(&first, problem, |_| {}, budget)?;
        let request = bound::Request {
            guarantee: waits.guarantee,
            replaceable_nodes: (!is_positional).then_some(first.node_count()),
            optimal,
            wants_proof: wanted == Strategies::Both,
        };
        let tabulate = |better: Option<Machine>, waits: Waits| -> Result<_, Limit> {
            Ok(match better {
                _ if wanted == Strategies::None => (None, waits),
                None if is_positional => (Some(self.positional(Player::Zero)), waits),
                None => (self.if_wanted(&first, Player::Zero)?, waits),
                Some(better) => {
                    let whole = better
                        .or_else(&first, budget)?
                        .with_shared_entries(problem.starts, budget)?;
                    (
                        self.if_wanted(&whole, Player::Zero)?,
                        measure_waits(&whole, problem, |_| {}, budget)?,
                    )
                }
            })
        };
        // Once the time is up no table can be made, so under a timeout each is made at once.
        let (mut untabulated, mut best) = (None, None);
        let mut keep = |machine, waits| {
            match budget.has_timeout() {
                true => best = Some(tabulate(machine, waits)?),
                false => untabulated = Some((machine, waits)),
            }
            Ok(())
        };
        keep(None, waits)?;
        (solution.bound, solution.lower_bound) = bound::narrow(
            problem,
            &solution.region0,
            request,
            |machine, waits| keep(Some(machine), waits),
            budget,
        );
        if let Some((machine, waits)) = untabulated {
            budget.begin_phase("building strategies");
            best = Some(tabulate(machine, waits)?);
        }
        let (strategy, Waits { guarantee, by_kind }) = best.expect("the first strategy was kept");
        solution.strategies[0] =
            strategy.map(|strategy| Strategy { guarantee: Some(guarantee), ..strategy });
        solution.waits = by_kind;
        Ok(())
    }
}
