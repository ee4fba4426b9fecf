//! Solves one file for many values of its constants, and tells a row for each result.

mod axis;
mod row;

pub use axis::{Axis, setting};
pub use row::{Answer, Row, Trouble};

use std::time::{Duration, Instant};

use super::{Doubts, Driver};
use crate::budget::{Budget, Limit};
use crate::compile::{self, Compiled};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ir::{Interval, Solution};
use crate::model::{Model, Overrides, Solved, Translation, Unverified, lookup};
use crate::solve::{Options, Solver, Strategies};

pub struct Sweep<'a> {
    pub text: &'a str,
    /// What all runs share.
    pub overrides: Overrides,
    pub axes: &'a [Axis],
    pub optimal: bool,
    pub verifies: bool,
    /// Whether each pair of an objective gets a row.
    pub by_pair: bool,
    /// Its clock starts again for each row.
    pub budget: &'a Budget,
}

/// What a sweep tells as it goes.
pub enum Event<'a> {
    /// The spans of the messages that follow may point into these defines.
    Begins(&'a Overrides),
    Compiled(&'a Model),
    Message(&'a Diagnostic),
    /// The verifier found a solution wrong.
    Rejected(&'a Diagnostic),
    /// What the verifier does not vouch for in the next row.
    Doubt(&'a Diagnostic),
    Row(&'a Row),
}

impl Sweep<'_> {
    /// Runs one combination, given as an index into each axis. An error ends the whole sweep.
    pub fn run(&self, point: &[usize], tell: &mut dyn FnMut(Event<'_>)) -> Result<(), Diagnostic> {
        let mut overrides = self.overrides.clone();
        overrides.defines.extend(self.axes.iter().zip(point).map(|(axis, &at)| axis.define(at)));
        tell(Event::Begins(&overrides));
        let began = self.start_clock();
        let Compiled { model, outline, diagnostics } =
            compile::compile(self.text, &overrides, self.budget);
        let Overrides { objective, policy, .. } = &overrides;
        let row = Row::new(point, objective.as_deref(), policy.as_deref(), began.elapsed());
        // A wrong name is wrong for every value of the constants.
        let is_misnamed =
            |it: &&Diagnostic| it.is(Code::UnknownObjective) || it.is(Code::UnknownPolicy);
        diagnostics.iter().find(is_misnamed).cloned().map_or(Ok(()), Err)?;
        diagnostics.iter().for_each(|message| tell(Event::Message(message)));
        let (names, policies) = match (&model, &outline) {
            (Some(model), _) => {
                Driver::new(model, self.budget).require_objectives()?;
                tell(Event::Compiled(model));
                (model.objectives.iter().map(|it| it.name.clone()).collect(), &model.policies[..])
            }
            (None, Some(outline))
                if diagnostics.iter().any(|it| it.severity == Severity::Limit) =>
            {
                (outline.objectives.clone(), &outline.policies[..])
            }
            (None, _) => (Vec::new(), &[][..]),
        };
        let is_chosen = |&at: &usize| {
            objective
                .as_ref()
                .is_none_or(|name| lookup::objective_among(names.iter(), name) == Ok(at))
        };
        let objectives = Vec::from_iter((0..names.len()).filter(is_chosen));
        match &model {
            Some(model) => self.solve_game(model, &objectives, &row, tell),
            None => tell(Event::Row(&row.failed(&diagnostics))),
        }
        for policy in policies {
            let began = self.start_clock();
            let Translation { model: game, diagnostics } = policy.unfold(self.budget);
            let row = Row::new(point, None, Some(&policy.name), began.elapsed());
            diagnostics.iter().for_each(|message| tell(Event::Message(message)));
            match &game {
                Some(game) => {
                    tell(Event::Compiled(game));
                    self.solve_game(game, &objectives, &row, tell);
                }
                None => objectives.iter().for_each(|&objective| {
                    let row = Row { objective: Some(names[objective].clone()), ..row.clone() };
                    match &model {
                        Some(model) => {
                            self.tell_row(row.failed(&diagnostics), model, objective, None, tell)
                        }
                        None => tell(Event::Row(&row.failed(&diagnostics))),
                    }
                }),
            }
        }
        Ok(())
    }

    fn start_clock(&self) -> Instant {
        self.budget.restart_clock(Duration::ZERO);
        Instant::now()
    }

    /// `unfolded` is what the rows of this game share.
    fn solve_game(
        &self,
        model: &Model,
        objectives: &[usize],
        unfolded: &Row,
        tell: &mut dyn FnMut(Event<'_>),
    ) {
        let driver = Driver::new(model, self.budget);
        for (at, &objective) in objectives.iter().enumerate() {
            // The first row goes on with the clock that the unfolding began.
            let began = if at == 0 { Instant::now() } else { self.start_clock() };
            let (solved, time) = self.solve(driver, objective, began);
            let time = unfolded.time + time;
            let mut trouble = driver.shortfall(&solved);
            trouble.iter().for_each(|error| tell(Event::Message(error)));
            let mut answer = solved.outcome.as_ref().ok();
            match solved.verification {
                Some(Ok(verified)) if let Some(solution) = answer => {
                    let mut doubts = Doubts::default();
                    let is_optimal = self.optimal && solution.optimum().is_some();
                    doubts.add(driver, objective, solution, &verified, is_optimal);
                    for doubt in doubts.phrases() {
                        tell(Event::Doubt(&Diagnostic::remark(format!("the verifier {doubt}"))));
                    }
                }
                Some(Err(Unverified::Rejected(error) | Unverified::NoStrategies(error))) => {
                    tell(Event::Rejected(&error));
                    answer = None;
                    trouble = Some(error);
                }
                Some(Err(Unverified::Stopped(error))) => {
                    tell(Event::Message(&error));
                    let message = format!("not verified: {}", error.message);
                    trouble = Some(Diagnostic { message, ..error });
                }
                Some(Ok(_)) | None => {}
            }
            let row = Row {
                objective: Some(model.objectives[objective].name.clone()),
                vertices: Some(model.arena.vertex_count()),
                choices: model.restriction.as_ref().map(|policy| policy.choices.len()),
                answer: answer
                    .map(|solution| Answer::of(model, &model.objectives[objective], solution)),
                time,
                ..unfolded.clone()
            };
            self.tell_row(row.failed(trouble.as_slice()), model, objective, answer, tell);
        }
    }

    fn tell_row(
        &self,
        row: Row,
        model: &Model,
        objective: usize,
        solution: Option<&Solution>,
        tell: &mut dyn FnMut(Event<'_>),
    ) {
        let rows = match self.by_pair {
            true => row.by_pair(model, &model.objectives[objective], solution),
            false => vec![row],
        };
        rows.iter().for_each(|row| tell(Event::Row(row)));
    }

    /// With the time since it `began`, which leaves out verifying.
    fn solve(&self, driver: Driver<'_>, objective: usize, began: Instant) -> (Solved, Duration) {
        let problem = driver.problem(objective);
        let wants_waits = self.by_pair && problem.objective.has_deadlines();
        let strategies = match problem.objective.is_about_a_bound() || wants_waits {
            _ if self.verifies => Strategies::Both,
            true => Strategies::Cheap,
            false => Strategies::None,
        };
        let options =
            Options { strategies, optimal: self.optimal, only_starts: true, ..Options::default() };
        let finish = |_, solver: Result<Solver<'_>, Limit>| {
            let mut solver = match solver {
                Ok(solver) => solver,
                stopped => return (driver.solved(objective, stopped, None), began.elapsed()),
            };
            let mut built = solver.refine(options);
            // A dear strategy is paid for only where a guarantee or the waits are lacking.
            let Solution { region0, bound, waits, .. } = solver.solution();
            let is_lacking = match bound {
                Some(known) => !self.optimal && *known == Interval::UNKNOWN,
                None => wants_waits && problem.has_waits(region0) && waits.is_empty(),
            };
            if is_lacking {
                built = solver.refine(Options { strategies: Strategies::Both, ..options });
            }
            let time = began.elapsed();
            match self.verifies {
                true => (driver.complete_and_verify(objective, solver), time),
                false => (driver.solved(objective, Ok(solver), built.err()), time),
            }
        };
        driver.in_stages(&[objective], options, finish).remove(0)
    }
}

/// Every combination of the axes' values, with the last axis running fastest.
pub fn points(axes: &[Axis]) -> impl Iterator<Item = Vec<usize>> + '_ {
    std::iter::successors(Some(vec![0; axes.len()]), |point| {
        let turned = (0..axes.len()).rfind(|&at| point[at] + 1 < axes[at].values.len())?;
        let mut next = point.clone();
        next[turned] += 1;
        next[turned + 1..].fill(0);
        Some(next)
    })
}
