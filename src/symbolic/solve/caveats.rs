//! Finds the wins that a user would misread, as far as that is cheap. `solve/caveats.rs` does the
//! same on lists. No strategy is built here, so a win counts as unfair only if no play in her whole
//! region is fair.

use super::Solver;
use super::fairness::with_fair_play;
use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::ir::{Caveat, Demand, Vertex};
use crate::symbolic::objective::Objective;

/// How to make the caveat, and the start vertices that have it.
pub type Suspicion = (fn(Vertex) -> Caveat, Bdd);

impl Solver<'_> {
    /// `won` is her region, which has a start vertex.
    pub fn caveats(&self, won: &Bdd) -> Result<Vec<Suspicion>, Limit> {
        let Solver { space, objective, .. } = self;
        let starts = won & &space.arena.starts;
        let lost_starts = |twin: Objective| {
            let deadlines = twin.deadlines();
            let solve = || Ok(&starts - Solver::new(space, twin, false)?.regions(&deadlines)?.won);
            Ok::<_, Limit>(space.unasked(solve)?.unwrap_or(Bdd::FALSE))
        };
        let is_long_run = objective.demand.is_eventually_bounded();
        let mut forgiven = Bdd::FALSE;
        if let Some(demand) = objective.demand.strict_twin().filter(|_| !objective.kinds.is_empty())
        {
            let mut twin = Objective { demand, ..objective.clone() };
            twin.kinds.iter_mut().filter(|_| is_long_run).for_each(|kind| kind.deadline = None);
            forgiven = lost_starts(twin)?;
        }
        let mut late = Bdd::FALSE;
        if is_long_run && objective.kinds.iter().any(|kind| kind.deadline.is_some()) {
            let mut twin = Objective { demand: Demand::StrictCost, ..objective.clone() };
            if !forgiven.is_false() {
                twin.demand = Demand::BoundedCost;
                twin.kinds.retain(|kind| kind.deadline.is_some());
            }
            late = lost_starts(twin)?;
        }
        let mut unfair = Bdd::FALSE;
        if !objective.assumed.is_empty() {
            let fair = || with_fair_play(space, &objective.assumed, won, &self.arena.targets);
            unfair = &starts - space.unasked(fair)?.unwrap_or(Bdd::TRUE);
        }
        let all: [Suspicion; 3] = [
            (|from| Caveat::Forgiven { from }, forgiven),
            (|from| Caveat::Late { from }, late),
            (|from| Caveat::Unfair { from }, unfair),
        ];
        Ok(all.into_iter().filter(|(_, starts)| !starts.is_false()).collect())
    }
}
