//! Solves one file for many values of its constants, and shows the results as rows or as a plot.

mod axis;
mod listing;
mod plot;
mod row;
mod turning_points;

pub use axis::Axis;
pub use listing::{Format, Listing};
pub use plot::plot;
pub use row::Row;
pub use turning_points::turning_points;

use std::time::{Duration, Instant};

use crate::budget::Budget;
use crate::compile;
use crate::diagnostic::Diagnostic;
use crate::driver::{Driver, Unverified};
use crate::ir::Solution;
use crate::model::claims::Interval;
use crate::model::{Model, Overrides, Translation, lookup};
use crate::report::Solved;
use crate::solve::{Options, Strategies};
use row::Answer;

pub struct Sweep<'a> {
    pub text: &'a str,
    /// What all runs share.
    pub overrides: Overrides,
    pub axes: &'a [Axis],
    pub objective: Option<&'a str>,
    pub policy: Option<&'a str>,
    pub optimal: bool,
    pub verifies: bool,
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
    Row(&'a Row),
}

impl Sweep<'_> {
    /// Runs one combination, given as an index into each axis. An error ends the whole sweep.
    pub fn run(&self, point: &[usize], tell: &mut dyn FnMut(Event<'_>)) -> Result<(), Diagnostic> {
        let mut overrides = self.overrides.clone();
        overrides.defines.extend(self.axes.iter().zip(point).map(|(axis, &at)| axis.define(at)));
        tell(Event::Begins(&overrides));
        let began = self.start_clock();
        let Translation { model, diagnostics } =
            compile::compile(self.text, &overrides, self.budget);
        let unfolding = began.elapsed();
        let row = Row::new(point, self.objective, self.policy, unfolding);
        diagnostics.iter().for_each(|message| tell(Event::Message(message)));
        let Some(model) = model else {
            tell(Event::Row(&row.failed(&diagnostics)));
            return Ok(());
        };
        let objectives = match self.objective {
            Some(name) => vec![lookup::objective(&model, name)?],
            None => Vec::from_iter(Driver::new(&model, self.budget).require_objectives()?),
        };
        let policy = self.policy.map(|name| lookup::policy(&model, name)).transpose()?;
        tell(Event::Compiled(&model));
        if policy.is_none() {
            self.solve_game(&model, &objectives, &row, tell);
        }
        for policy in policy.map_or(0..model.policies.len(), |only| only..only + 1) {
            let began = self.start_clock();
            let Translation { model: game, diagnostics } = model.under_policy(policy, self.budget);
            let row = Row::new(point, None, Some(&model.policies[policy].name), began.elapsed());
            diagnostics.iter().for_each(|message| tell(Event::Message(message)));
            match game {
                Some(game) => self.solve_game(&game, &objectives, &row, tell),
                None => objectives.iter().for_each(|&objective| {
                    let objective = Some(model.objectives[objective].name.clone());
                    tell(Event::Row(&Row { objective, ..row.clone() }.failed(&diagnostics)));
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
            let (mut solved, mut trouble) = self.solve(driver, objective);
            let time = unfolded.time + began.elapsed();
            trouble.iter().for_each(|error| tell(Event::Message(error)));
            let mut answer = solved.outcome.as_mut().ok();
            match answer.as_mut().filter(|_| self.verifies).map(|it| driver.verify(objective, it)) {
                Some(Err(Unverified::Rejected(error))) => {
                    tell(Event::Rejected(&error));
                    (answer, trouble) = (None, Some(error));
                }
                Some(Err(Unverified::Stopped(error))) => {
                    tell(Event::Message(&error));
                    trouble = Some(Diagnostic {
                        message: format!("not verified: {}", error.message),
                        ..error
                    });
                }
                Some(Ok(_)) | None => {}
            }
            let row = Row {
                objective: Some(model.objectives[objective].name.clone()),
                vertices: Some(model.arena.vertex_count()),
                answer: answer
                    .map(|solution| Answer::of(model, &model.objectives[objective], solution)),
                time,
                ..unfolded.clone()
            };
            tell(Event::Row(&row.failed(trouble.as_slice())));
        }
    }

    /// Pays for a dear strategy only where a guarantee is lacking, and keeps the winner if that fails.
    fn solve(&self, driver: Driver<'_>, objective: usize) -> (Solved, Option<Diagnostic>) {
        let problem = driver.problem(objective);
        let strategies = match problem.objective.demand().measures_waits() {
            _ if self.verifies => Strategies::Both,
            true => Strategies::Cheap,
            false => Strategies::None,
        };
        let options = Options { strategies, optimal: self.optimal, ..Options::default() };
        let mut solved = driver.solve_all(&[objective], options).remove(0);
        let mut trouble = driver.shortfall(&solved);
        let lacks_guarantee =
            |it: &Solution| problem.has_bound(&it.region0) && Interval::of(it).at_most.is_none();
        if trouble.is_none() && solved.outcome.as_ref().is_ok_and(lacks_guarantee) {
            match driver.solve(objective, Options { strategies: Strategies::Both, ..options }) {
                Ok(solution) => solved.outcome = Ok(solution),
                Err(limit) => {
                    trouble = Some(driver.stopped(objective, &limit, "building the strategies for"))
                }
            }
        }
        (solved, trouble)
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
