//! Takes objectives through the stages of the solver.

use super::Driver;
use crate::budget::Limit;
use crate::ir::{Problem, Solution, VertexSet};
use crate::model::{Solved, claims};
use crate::solve::{AgainstDeadlines, Options, Solver, Strategies};

impl<'a> Driver<'a> {
    /// Fails if a limit stops the regions, or a strategy as [`Solver::refine`] says.
    pub fn solve(self, objective: usize, options: Options) -> Result<Solution, Limit> {
        self.solve_from(objective, &self.model.starts, options)
    }

    /// The same, with bounds measured from `starts` in place of the model's own.
    pub fn solve_from(
        self,
        objective: usize,
        starts: &VertexSet,
        options: Options,
    ) -> Result<Solution, Limit> {
        let problem = Problem { starts, ..self.problem(objective) };
        let mut solver = Solver::new(problem, options, self.budget)?;
        solver.refine(options)?;
        Ok(solver.into_solution())
    }

    /// Keeps all that it finds before a limit. If it `verifies`, the verifier then has a clock of
    /// its own for each objective, so that what a timeout left is verified too.
    pub fn solve_all(self, objectives: &[usize], options: Options, verifies: bool) -> Vec<Solved> {
        // A solver is kept only while it may have to go on, since it holds more than its solution.
        let finish = |objective, solver: Result<Solver<'a>, Limit>| match solver {
            Ok(mut solver) => {
                let unbuilt = solver.refine(options).err();
                self.settle_claims_on_pairs(objective, &mut solver, options.optimal);
                match unbuilt {
                    Some(_) if verifies => Err((objective, Box::new(solver))),
                    unbuilt => Ok(self.solved(objective, Ok(solver), unbuilt)),
                }
            }
            Err(limit) => Ok(self.solved(objective, Err(limit), None)),
        };
        let all = self.in_stages(objectives, options, finish);
        let verify = |result: Result<Solved, (usize, Box<Solver<'a>>)>| match result {
            Ok(solved) if !verifies => solved,
            Ok(solved) => self.verify_in_its_own_time(solved),
            Err((objective, solver)) => self.complete_and_verify(objective, *solver),
        };
        all.into_iter().map(verify).collect()
    }

    /// Brings each objective to where only `finish` is left. If a search for the optimal bound may
    /// use up the time, all winners come first, and then all strategies.
    pub(super) fn in_stages<Done: Send>(
        self,
        objectives: &[usize],
        options: Options,
        finish: impl Fn(usize, Result<Solver<'a>, Limit>) -> Done + Sync,
    ) -> Vec<Done> {
        let fresh = Vec::from_iter(objectives.iter().map(|&objective| (objective, ())));
        let begin =
            |objective, foreseen| Solver::new(self.problem(objective), foreseen, self.budget);
        if !(options.optimal && self.budget.has_timeout()) {
            return self
                .for_each(fresh, |objective, ()| finish(objective, begin(objective, options)));
        }
        let bare = Options {
            algorithm: options.algorithm,
            only_starts: options.only_starts,
            ..Options::default()
        };
        let mut solvers = self.for_each(fresh, |objective, ()| (objective, begin(objective, bare)));
        // A search begins with the strategies, so a lone objective needs no stage for them.
        if objectives.len() > 1 {
            solvers = self.for_each(solvers, |objective, mut solver| {
                // The last stage asks for them again, and reports the limit.
                _ = solver.as_mut().map(|it| it.refine(Options { optimal: false, ..options }));
                (objective, solver)
            });
        }
        self.for_each(solvers, finish)
    }

    /// What is to be told of a solver that has gone as far as it will.
    pub(super) fn solved(
        self,
        objective: usize,
        solver: Result<Solver<'_>, Limit>,
        unbuilt: Option<Limit>,
    ) -> Solved {
        let outcome = solver.map(Solver::into_solution);
        let judge = |solution| claims::judge_all(self.model, objective, solution).collect();
        let verdicts = outcome.as_ref().map_or(Vec::new(), judge);
        Solved { objective, outcome, unbuilt, verdicts, verification: None, defeat: None }
    }

    /// Both strategies, for showing plays that begin at `starts`.
    pub fn solve_for_plays(
        self,
        objective: usize,
        starts: &VertexSet,
        optimal: bool,
    ) -> Result<Solution, Limit> {
        self.solve_from(objective, starts, self.options_for_plays(optimal))
    }

    pub(super) fn options_for_plays(self, optimal: bool) -> Options {
        let caveats = self.has_caveats();
        Options {
            strategies: Strategies::Both,
            optimal,
            caveats,
            against_deadlines: AgainstDeadlines::Playable,
            ..Options::default()
        }
    }
}
