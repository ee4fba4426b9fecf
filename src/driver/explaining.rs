//! Solves objectives in order to say why their winners win.

use super::Driver;
use crate::budget::Limit;
use crate::diagnostic::Diagnostic;
use crate::explain::{self, Explanation};
use crate::ir::{Problem, VertexSet};
use crate::report::{Folding, Narrator};
use crate::solve::{AgainstDeadlines, Options, Solver};

/// What is told of some objectives, and the limits that kept the rest from being told.
#[derive(Default)]
pub struct Explained {
    pub explanations: Vec<Explanation>,
    pub stops: Vec<Diagnostic>,
}

impl Driver<'_> {
    /// Plays begin at `starts`. With `optimal`, it also shows why no strategy does better.
    pub fn explain(
        self,
        objectives: impl Iterator<Item = usize>,
        starts: &VertexSet,
        optimal: bool,
        folding: Folding,
    ) -> Explained {
        let Driver { model, budget, .. } = self;
        let options =
            Options { witness: true, only_starts: true, ..self.options_for_plays(optimal) };
        let mut explained = Explained::default();
        for objective in objectives {
            let narrator = Narrator { model, objective: &model.objectives[objective] };
            let mut tell = || -> Result<(), Limit> {
                let problem = Problem { starts, ..self.problem(objective) };
                let mut solver = Solver::new(problem, options, budget)?;
                let against_deadlines = match starts.is_subset(&solver.solution().region0) {
                    true => AgainstDeadlines::LeftOut,
                    false => options.against_deadlines,
                };
                solver.refine(Options { against_deadlines, ..options })?;
                let solution = solver.solution();
                explained.stops.extend(self.stopped_search(objective, solution));
                let told = &mut explained.explanations;
                told.push(explain::explain(narrator, starts, solution, folding, budget)?);
                if optimal {
                    told.extend(explain::explain_optimum(
                        narrator, starts, solution, folding, budget,
                    )?);
                }
                told.extend(explain::explain_forgiven(
                    narrator, starts, solution, folding, budget,
                )?);
                Ok(())
            };
            if let Err(limit) = tell() {
                explained.stops.push(self.stopped(objective, &limit, "explaining"));
            }
        }
        explained
    }
}
