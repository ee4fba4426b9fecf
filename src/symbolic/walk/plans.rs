//! Solves one objective for the plays from some vertices.

use std::sync::Arc;
use std::time::Duration;

use super::follower::Plan;
use super::stage::vertex_named;
use crate::budget::Limit;
use crate::diagnostic::Diagnostic;
use crate::diagram::Bdd;
use crate::ir::{Interval, SearchStatus, Solution, VertexSet};
use crate::symbolic::Game;
use crate::symbolic::solve::{Solver, Suspicion};

/// Where plays begin.
#[derive(Clone)]
pub struct Starts(pub(super) Bdd);

impl Starts {
    pub fn all(game: &Game) -> Starts {
        Starts(game.space.arena.starts.clone())
    }

    pub fn first(game: &Game) -> Result<Starts, Diagnostic> {
        let space = &game.space;
        let first = space.first_start(&space.arena.starts).map_err(|it| it.into_diagnostic())?;
        let first = space.encoding.singleton(&first);
        space.diagrams().check()?;
        Ok(Starts(first))
    }

    /// The inner error says that there is no such vertex.
    pub fn named(game: &Game, name: &str) -> Result<Result<Starts, Diagnostic>, Diagnostic> {
        Ok(vertex_named(game, name).map_err(|fault| fault.into_diagnostic())?.map(Starts))
    }
}

impl Game {
    /// Lets work go on after a limit has ended some plays.
    pub fn resume(&self) {
        self.space.budget.restart_clock(Duration::ZERO);
        self.space.diagrams().resume(&self.space.budget);
    }
}

pub struct Plans {
    pub(super) objective: usize,
    pub(super) starts: Bdd,
    pub(super) own: Arc<Plan>,
    /// The same without deadlines.
    pub(super) untimed: Arc<Plan>,
    /// These are looked for only if Player 0 wins from all starts. The plans have the optimal bound
    /// as a deadline, and one less.
    pub(super) optimal: Option<Arc<Plan>>,
    pub(super) too_tight: Option<Arc<Plan>>,
    pub(super) bound: Option<Interval>,
    pub(super) search: SearchStatus,
    pub(super) caveats: Vec<Suspicion>,
}

impl Plans {
    /// Unless it is asked to be `optimal`, it finds the bound only if that is cheap.
    pub fn new(game: &Game, index: usize, starts: Starts, optimal: bool) -> Result<Plans, Limit> {
        let Starts(starts) = starts;
        let space = &game.space;
        let objective = &game.requirements.objectives[&index];
        space.diagrams().resume(&space.budget);
        space.budget.begin_phase("solving on diagrams");
        let solver = &mut Solver::new(space, objective.clone(), true)?;
        let own = Plan::new(objective, solver.regions(&objective.deadlines())?);
        let mut plans = Plans {
            objective: index,
            starts: starts.clone(),
            untimed: Arc::clone(&own),
            own,
            optimal: None,
            too_tight: None,
            bound: None,
            search: SearchStatus::NotAsked,
            caveats: Vec::new(),
        };
        if !starts.implies(&plans.own.won) {
            if !plans.own.proof.product.late.is_false() {
                let no_deadlines = vec![None; objective.kinds.len()];
                plans.untimed = Plan::new(objective, solver.regions(&no_deadlines)?);
            }
            return space.diagrams().check().map(|()| plans);
        }
        space.budget.begin_phase("looking for caveats");
        plans.caveats = solver.caveats(&plans.own.won, &starts)?;
        if !game.requirements.outline.objectives[index].objective.is_about_a_bound() {
            return space.diagrams().check().map(|()| plans);
        }

        space.budget.begin_phase("searching for the bound");
        let kinds = &objective.kinds_without_deadline();
        let mut known = Interval::UNKNOWN;
        let search = || {
            if let Some((optimum, prices)) = solver.cost_of_the_goal(&starts)? {
                known = Interval::exactly(optimum);
                let prices = Arc::new(prices);
                let plan = |bound| plans.own.priced(&prices, bound);
                return Ok((Some(plan(optimum)), optimum.checked_sub(1).map(plan)));
            }
            game.narrow(solver, kinds, &starts, None, &mut known)?;
            let mut plan = |bound| {
                let regions = solver.regions(&objective.deadlines_with(kinds, bound))?;
                Ok::<_, Limit>(Plan::new(objective, regions))
            };
            let below = known.at_least.checked_sub(1).map(&mut plan).transpose()?;
            Ok((Some(plan(known.at_least)?), below))
        };
        let found = match optimal {
            true => game.attempt(search).map(Some),
            false => game.attempt(|| game.if_cheap(kinds, search)),
        };
        match found {
            Ok(Some(found)) => {
                (plans.optimal, plans.too_tight) = found;
                plans.bound = Some(known);
            }
            // A bound that comes without its plans cannot be played.
            Err(limit) if optimal && known.optimum().is_some() => return Err(limit),
            Err(limit) if optimal => {
                plans.bound = Some(known);
                plans.search = SearchStatus::Stopped(limit);
            }
            Ok(None) | Err(_) => {}
        }
        space.diagrams().check().map(|()| plans)
    }

    /// What is known of the bound, in a solution without vertices.
    pub fn outline(&self) -> Solution {
        let blank = Solution::from_region(VertexSet::empty(0));
        Solution { bound: self.bound, search: self.search.clone(), ..blank }
    }
}
