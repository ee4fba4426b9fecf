//! Solves one file for many values of its constants, and tells a row for each result.

mod axis;
mod row;

pub use axis::{Axis, setting};
pub use row::{Answer, Row, Trouble};

use std::time::{Duration, Instant};

use super::review::vouched_by_ranks;
use super::{Doubts, Driver, Engine, Errand, Found, Obtained, Scope, obtain};
use crate::budget::{Budget, Limit};
use crate::compile::{self, Compiled, Question};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ir::{Goal, Interval, Solution};
use crate::model::{Model, Overrides, PolicyGame, Solved, Unverified};
use crate::report::wording;
use crate::solve::{Options, Solver, Strategies};
use crate::symbolic::{self, Wishes};

pub struct Sweep<'a> {
    pub text: &'a str,
    /// What all runs share.
    pub overrides: Overrides,
    pub axes: &'a [Axis],
    pub engine: Engine,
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

/// One game of a file: listed, or else solved on diagrams for each objective, with the time of that.
struct Game {
    compiled: Compiled,
    symbolic: Vec<(PolicyGame, Duration)>,
}

impl Game {
    /// For the names that all share.
    fn model(&self) -> Option<&Model> {
        self.compiled.model.as_ref().or(self.symbolic.first().map(|(game, _)| &game.model))
    }
}

impl Sweep<'_> {
    /// Runs one combination, given as an index into each axis. An error ends the whole sweep.
    pub fn run(&self, point: &[usize], tell: &mut dyn FnMut(Event<'_>)) -> Result<(), Diagnostic> {
        let mut overrides = self.overrides.clone();
        overrides.defines.extend(self.axes.iter().zip(point).map(|(axis, &at)| axis.define(at)));
        tell(Event::Begins(&overrides));
        let began = self.start_clock();
        let Overrides { objective, policy, .. } = &overrides;
        let new_row = || Row::new(point, objective.as_deref(), policy.as_deref(), began.elapsed());
        let question = match compile::prepare(self.text, &overrides, self.budget) {
            Ok(question) => question,
            Err(errors) => {
                self.budget.end_phase();
                // A wrong name is wrong for every value of the constants.
                let is_misnamed =
                    |it: &&Diagnostic| it.is(Code::UnknownObjective) || it.is(Code::UnknownPolicy);
                errors.iter().find(is_misnamed).cloned().map_or(Ok(()), Err)?;
                errors.iter().for_each(|message| tell(Event::Message(message)));
                tell(Event::Row(&new_row().failed(&errors)));
                return Ok(());
            }
        };
        let whole = self.obtain(&question, began, tell);
        let Compiled { outline, diagnostics, .. } = &whole.compiled;
        let policies = match whole.model() {
            Some(model) => {
                Driver::new(model, self.budget).require_objectives()?;
                self.tell_game(&whole, &question, &new_row(), tell);
                &model.policies[..]
            }
            None => {
                tell(Event::Row(&new_row().failed(diagnostics)));
                let is_stopped = diagnostics.iter().any(|it| it.severity == Severity::Limit);
                outline.as_ref().filter(|_| is_stopped).map_or(&[][..], |it| &it.policies)
            }
        };
        for policy in policies {
            let began = self.start_clock();
            let question = &Question::under(policy);
            let game = self.obtain(question, began, tell);
            let row = Row::new(point, None, Some(&policy.name), began.elapsed());
            if game.model().is_some() {
                self.tell_game(&game, question, &row, tell);
                continue;
            }
            for &objective in &question.unfolder.chosen {
                let name = question.unfolder.program.objectives[objective].name.clone();
                let row =
                    Row { objective: Some(name), ..row.clone() }.failed(&game.compiled.diagnostics);
                match whole.model() {
                    Some(model) => self.tell_row(row, model, objective, None, tell),
                    None => tell(Event::Row(&row)),
                }
            }
        }
        Ok(())
    }

    fn errand(&self) -> Errand {
        let wishes = Wishes {
            optimal: self.optimal,
            cheap_bounds: true,
            verifies: self.verifies,
            ..Wishes::default()
        };
        Errand { engine: self.engine, scope: Scope::All, wishes }
    }

    /// It tells the errors and warnings.
    fn obtain(&self, question: &Question, began: Instant, tell: &mut dyn FnMut(Event<'_>)) -> Game {
        let objectives = &question.unfolder.chosen;
        // Without an objective there is only an error to give, and that takes a model.
        let engine = if objectives.is_empty() { Engine::Explicit } else { self.engine };
        let on_diagrams = |game| self.solve_on_diagrams(&game, objectives, began.elapsed());
        let game = match obtain(question, engine, self.errand().wishes, self.budget, on_diagrams) {
            Obtained::Listed(compiled) => Game { compiled: *compiled, symbolic: Vec::new() },
            Obtained::Symbolic(Found { result, warnings, .. }) => Game {
                compiled: Compiled { model: None, outline: None, diagnostics: warnings },
                symbolic: result,
            },
        };
        game.compiled.diagnostics.iter().for_each(|message| tell(Event::Message(message)));
        game
    }

    /// The result is whole only if it has each value that listing would give.
    fn solve_on_diagrams(
        &self,
        game: &symbolic::Game,
        objectives: &[usize],
        translating: Duration,
    ) -> Result<Found<Vec<(PolicyGame, Duration)>>, Diagnostic> {
        let mut all = Found { result: Vec::new(), warnings: Vec::new(), is_whole: true };
        for (at, &objective) in objectives.iter().enumerate() {
            let began = if at == 0 { Instant::now() } else { self.start_clock() };
            let Found { result, warnings, is_whole } = self.errand().answer(game, &[objective])?;
            let PolicyGame { model, solved, .. } = &result;
            let problem = model.problem(&model.objectives[objective]);
            let is_plain_reach = matches!(problem.objective.goal, Goal::Reach { .. })
                && problem.objective.assumptions.is_empty();
            // Otherwise the guarantee is that of a strategy which only listing builds.
            let is_guarantee_optimal = self.optimal || is_plain_reach;
            let has_gap = |solution: &Solution| {
                solution.bound.is_some() && !(is_guarantee_optimal && solution.optimum().is_some())
                    || self.by_pair && problem.has_waits(&solution.region0)
            };
            all.is_whole &=
                is_whole && model.is_counted() && !solved[0].outcome.iter().any(has_gap);
            all.warnings = warnings;
            all.result.push((result, translating + began.elapsed()));
        }
        Ok(all)
    }

    fn start_clock(&self) -> Instant {
        self.budget.restart_clock(Duration::ZERO);
        Instant::now()
    }

    /// `unfolded` is what the rows of this game share.
    fn tell_game(
        &self,
        game: &Game,
        question: &Question,
        unfolded: &Row,
        tell: &mut dyn FnMut(Event<'_>),
    ) {
        game.model().into_iter().for_each(|model| tell(Event::Compiled(model)));
        for (PolicyGame { model, solved, .. }, time) in &game.symbolic {
            let row = Row { vertices: model.vertex_count(), time: *time, ..unfolded.clone() };
            self.tell_solved(model, &solved[0], row, tell);
        }
        let Some(model) = &game.compiled.model else { return };
        for (at, &objective) in question.unfolder.chosen.iter().enumerate() {
            // The first row goes on with the clock that the unfolding began.
            let began = if at == 0 { Instant::now() } else { self.start_clock() };
            let (solved, time) = self.solve(Driver::new(model, self.budget), objective, began);
            let row = |time| Row {
                vertices: model.vertex_count(),
                time: unfolded.time + time,
                ..unfolded.clone()
            };
            // Diagrams may lack a value that a stopped search has left, like its waits.
            let rescued = (solved.outcome.is_err() || !self.by_pair).then(|| {
                self.errand().rescue(std::slice::from_ref(&solved), question, self.budget)
            });
            match rescued.flatten() {
                Some(game) => {
                    self.tell_solved(&game.model, &game.solved[0], row(began.elapsed()), tell)
                }
                None => self.tell_solved(model, &solved, row(time), tell),
            }
        }
    }

    fn tell_solved(
        &self,
        model: &Model,
        solved: &Solved,
        row: Row,
        tell: &mut dyn FnMut(Event<'_>),
    ) {
        let driver = Driver::new(model, self.budget);
        let objective = solved.objective;
        if model.is_symbolic() {
            let note = format!("a row is solved {}, which give no waits", wording::ON_DIAGRAMS);
            tell(Event::Message(&Diagnostic::remark(note)));
        }
        let mut trouble = driver.shortfall(solved);
        trouble.iter().for_each(|error| tell(Event::Message(error)));
        let mut answer = solved.outcome.as_ref().ok();
        match &solved.verification {
            Some(Ok(_)) if model.is_symbolic() => {
                tell(Event::Message(&vouched_by_ranks("the winner and any bound of a row")));
            }
            Some(Ok(verified)) if let Some(solution) = answer => {
                let mut doubts = Doubts::default();
                let is_optimal = self.optimal && solution.optimum().is_some();
                doubts.add(driver, objective, solution, verified, is_optimal);
                for doubt in doubts.phrases() {
                    tell(Event::Doubt(&Diagnostic::remark(format!("the verifier {doubt}"))));
                }
            }
            Some(Err(Unverified::Rejected(error) | Unverified::NoStrategies(error))) => {
                tell(Event::Rejected(error));
                answer = None;
                trouble = Some(error.clone());
            }
            Some(Err(Unverified::Stopped(error))) => {
                tell(Event::Message(error));
                let message = format!("not verified: {}", error.message);
                trouble = Some(Diagnostic { message, ..error.clone() });
            }
            Some(Ok(_)) | None => {}
        }
        let named = &model.objectives[objective];
        let row = Row {
            objective: Some(named.name.clone()),
            choices: model.choice_count(),
            is_symbolic: model.is_symbolic(),
            answer: answer.map(|solution| Answer::of(model, named, solution)),
            ..row
        };
        self.tell_row(row.failed(trouble.as_slice()), model, objective, answer, tell);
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
