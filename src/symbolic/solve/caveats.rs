//! Finds the wins that a user would misread, as far as that is cheap. `solve/caveats.rs` does the
//! same on lists. No strategy is built here, so a win counts as unfair only if no play in her whole
//! region is fair.

use super::Solver;
use super::fairness::with_fair_play;
use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::ir::{Caveat, Vertex};
use crate::symbolic::objective::Objective;

/// How to make the caveat, and the start vertices that have it.
pub type Suspicion = (fn(Vertex) -> Caveat, Bdd);

impl Solver<'_> {
    /// `won` is her region, which has the `starts`.
    pub fn caveats(&self, won: &Bdd, starts: &Bdd) -> Result<Vec<Suspicion>, Limit> {
        let Solver { space, objective, .. } = self;
        let lost_starts = |twin: Option<Objective>| {
            let Some(twin) = twin else { return Ok(Bdd::FALSE) };
            let deadlines = twin.deadlines();
            let solve = || Ok(starts - Solver::new(space, twin, false)?.regions(&deadlines)?.won);
            Ok::<_, Limit>(space.unasked(solve)?.unwrap_or(Bdd::FALSE))
        };
        let forgiven = lost_starts(objective.strict_twin())?;
        let late = lost_starts(objective.punctual_twin(!forgiven.is_false()))?;
        let mut unfair = Bdd::FALSE;
        if !objective.assumed.is_empty() {
            let fair = || with_fair_play(space, &objective.assumed, won, &self.arena.targets);
            unfair = starts - space.unasked(fair)?.unwrap_or(Bdd::TRUE);
        }
        let all: [Suspicion; 3] = [
            (|from| Caveat::Forgiven { from }, forgiven),
            (|from| Caveat::Late { from }, late),
            (|from| Caveat::Unfair { from }, unfair),
        ];
        Ok(all.into_iter().filter(|(_, starts)| !starts.is_false()).collect())
    }
}
