//! Solves an objective, checks Player 0's strategy, and writes it as a controller.

use super::Driver;
use crate::budget::Limit;
use crate::circuit;
use crate::diagnostic::{Code, Diagnostic};
use crate::export::{self, Exported, Language, Origin, Won};
use crate::ir::{Player, Solution};
use crate::model::{Solved, Source, Unverified, claims};
use crate::report::wording;
use crate::solve::{AgainstDeadlines, Options, Solver};

/// Of the time that is left once there is a first strategy, what the search for a better one may
/// take. The rest is for checking and writing the best that it has found.
const SHARE_OF_THE_SEARCH: f64 = 0.75;

/// What a controller is written as.
pub enum Form<'a> {
    Source(Language, Origin<'a>),
    Circuit(circuit::Format),
}

pub struct Controller {
    pub bytes: Vec<u8>,
    /// What it leaves out or assumes, and any limit that kept it from being optimal.
    pub messages: Vec<Diagnostic>,
}

pub enum NoController {
    /// Player 1 wins from a start vertex. It is named, as it is typed, if he does not win from all.
    Lost(Diagnostic, Option<String>),
    Unverified(Unverified),
    Failed(Diagnostic),
}

impl<'a> Driver<'a> {
    /// All of it runs on one clock, and nothing is written unchecked.
    pub fn export(
        self,
        objective: usize,
        optimal: bool,
        form: &Form<'_>,
    ) -> Result<Controller, NoController> {
        let Driver { model, budget, .. } = self;
        let named = &model.objectives[objective];
        let solver = self
            .solve_to_export(objective, optimal)
            .map_err(|limit| NoController::Failed(self.stopped(objective, &limit, "solving")))?;
        let solution = solver.solution();
        let stopped = self.stopped_search(objective, solution);
        let mut messages = Vec::from_iter(stopped.filter(|_| optimal));
        messages.extend(self.require_won(objective, solution)?);
        // With deadlines his strategy is not built: it can be huge, and is no part of the controller.
        let players =
            if named.objective.has_deadlines() { &[Player::Zero][..] } else { &Player::BOTH };
        self.verify_players(objective, solution, players).map_err(NoController::Unverified)?;
        let bytes = match form {
            Form::Circuit(format) => circuit::export(*format, model, named, solution, budget)
                .map_err(NoController::Failed)?,
            Form::Source(language, origin) => {
                let strategy = solution.strategy(Player::Zero).expect("it has been verified");
                let won = Won { model, objective: named, solution, strategy };
                let Exported { text, warnings } = export::source(*language, won, origin, budget)
                    .map_err(|limit| NoController::Failed(limit.into()))?;
                messages.extend(matches!(model.source, Source::Automaton(_)).then(not_a_circuit));
                messages.extend(warnings);
                text.into_bytes()
            }
        };
        messages.extend(self.unkept_claims(objective, solver));
        Ok(Controller { bytes, messages })
    }

    /// Player 0's strategy keeps to each limit that a claim sets on the bound, if one is found that
    /// does.
    fn solve_to_export(self, objective: usize, optimal: bool) -> Result<Solver<'a>, Limit> {
        let only_starts = claims::are_about_the_starts(self.model, objective);
        let options = Options {
            only_starts,
            against_deadlines: AgainstDeadlines::LeftOut,
            ..self.options_for_plays(optimal)
        };
        let mut solver = Solver::new(self.problem(objective), options, self.budget)?;
        // The optimum keeps to every limit that can be kept.
        let limits = if optimal { Vec::new() } else { self.claimed_limits(objective) };
        let improve = |solver: &mut Solver<'_>| {
            // The loosest come first, so that a hard one cannot use up their time.
            _ = limits.iter().rev().all(|&limit| solver.keep_to(limit, options) == Some(true));
            solver.refine(options)
        };
        if (optimal || !limits.is_empty()) && self.budget.has_timeout() {
            solver.refine(Options { optimal: false, ..options })?;
            self.budget.within_a_share(SHARE_OF_THE_SEARCH, || improve(&mut solver))?;
        } else {
            improve(&mut solver)?;
        }
        Ok(solver)
    }

    /// A game without a `start` line may be won in part. That is worth a remark.
    fn require_won(
        self,
        objective: usize,
        solution: &Solution,
    ) -> Result<Option<Diagnostic>, NoController> {
        let model = self.model;
        let Some(lost) = model.starts.iter().find(|&it| !solution.region0.contains(it)) else {
            return Ok(None);
        };
        let has_start_line =
            model.source_map().map_or(model.has_chosen_starts, |it| it.has_start_line);
        if !has_start_line && !solution.region0.is_empty() {
            let outcome = wording::who_wins(model, &model.objectives[objective], &solution.region0);
            let text = format!("{outcome}, and the controller starts only at those");
            return Ok(Some(Diagnostic::remark(text)));
        }
        let winner = &model.player_names[Player::One.index()];
        let name = &model.objectives[objective].name;
        let message = format!("there is no controller, since {winner} wins `{name}`");
        let error = Diagnostic::new(Code::CannotExport, message)
            .at(self.span_of(objective), format!("lost from {}", wording::name(model, lost)));
        let is_split = solution.winner_from(&model.starts).is_none();
        Err(NoController::Lost(error, is_split.then(|| model.vertices.typed(lost))))
    }

    /// The answer that the Reactive Synthesis Competition wants. A circuit is left out if a limit
    /// stopped its strategy.
    pub fn syntcomp(self, solved: &Solved, wants_circuit: bool) -> Result<Vec<u8>, Diagnostic> {
        let solution = solved.outcome.as_ref().map_err(Limit::clone)?;
        let has_circuit = wants_circuit && solution.strategy(Player::Zero).is_some();
        let named = &self.model.objectives[solved.objective];
        circuit::syntcomp(self.model, named, solution, has_circuit, self.budget)
    }
}

fn not_a_circuit() -> Diagnostic {
    Diagnostic::remark("this controller moves between the vertices of the automaton's game")
        .help("`--to aag` and `--to hoa` give one that reads inputs and sets outputs")
}
