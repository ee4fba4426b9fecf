//! Gives a command its game: listed, or on decision diagrams.

use super::forecast::Size;
use super::race::{Standing, Winner, is_limit, race};
use crate::budget::Budget;
use crate::compile::{self, Compiled, Question};
use crate::diagnostic::{Code, Diagnostic};
use crate::symbolic::{self, Wishes};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Engine {
    /// List every vertex
    Explicit,
    /// Work on decision diagrams, which gives no strategies
    Symbolic,
    /// List a small game, and else take the engine with less work
    #[default]
    Auto,
}

/// What a command has made of a game on diagrams.
pub struct Found<T> {
    pub result: T,
    pub warnings: Vec<Diagnostic>,
    /// False if something that was asked for is left open, so that `auto` had better list.
    pub is_whole: bool,
}

pub enum Obtained<T> {
    /// The listed game, or else why neither engine has one.
    Listed(Box<Compiled>),
    /// Its warnings include the checker's.
    Symbolic(Found<T>),
}

/// `on_diagrams` does the command's work, and shows nothing, since `auto` may stop it or drop its
/// result. `wishes` tell how much work that would be on the listed game.
pub fn obtain<T: Send>(
    question: &Question,
    engine: Engine,
    wishes: Wishes,
    budget: &Budget,
    on_diagrams: impl FnOnce(symbolic::Game) -> Result<Found<T>, Diagnostic> + Send,
) -> Obtained<T> {
    obtain_for(question, engine, (&question.unfolder.chosen, wishes), budget, on_diagrams)
}

/// The same for a command that solves only some of the chosen objectives.
pub(super) fn obtain_for<T: Send>(
    question: &Question,
    engine: Engine,
    task: (&[usize], Wishes),
    budget: &Budget,
    on_diagrams: impl FnOnce(symbolic::Game) -> Result<Found<T>, Diagnostic> + Send,
) -> Obtained<T> {
    let translate =
        |budget: &Budget| symbolic::Game::new(&question.unfolder, question.policy, budget);
    let obtained = match engine {
        Engine::Symbolic => conclude(question, translate(budget).and_then(on_diagrams), budget),
        Engine::Auto if !question.is_idle() && !is_drawn(question) => {
            let winner = race(question, task, budget, |budget, foresee| {
                let outcome = translate(budget)
                    .inspect(|game| foresee(Size::counted(&game.census, game.outline())))
                    .and_then(on_diagrams);
                let standing = match &outcome {
                    Ok(Found { is_whole: false, .. }) => Standing::Partial,
                    Err(error) if is_limit(error) => Standing::Failed,
                    Ok(_) | Err(_) => Standing::Done,
                };
                (outcome, standing)
            });
            match winner {
                Winner::Diagrams(outcome) => conclude(question, outcome, budget),
                Winner::Listing(mut listed, outcome) => {
                    if let Some(Err(refusal)) = outcome {
                        add_refusal(&mut listed, &refusal);
                    }
                    Obtained::Listed(listed)
                }
            }
        }
        Engine::Explicit | Engine::Auto => {
            Obtained::Listed(compile::answer(question.clone(), budget).into())
        }
    };
    budget.end_phase();
    obtained
}

/// Whether each vertex is written out in the file, which leaves diagrams nothing to save.
fn is_drawn(Question { unfolder, policy, .. }: &Question) -> bool {
    let program = &unfolder.program;
    program.arena.templates.iter().all(|template| template.parameters.is_empty())
        && program.monitors.is_empty()
        && policy.is_none()
}

/// If listing has met a limit, it tells what else has stopped the diagrams.
fn add_refusal(listed: &mut Compiled, refusal: &Diagnostic) {
    let Some(limit) = listed.diagnostics.pop_if(|it| is_limit(it)) else { return };
    listed.diagnostics.push(match (refusal.code, refusal.primary_span()) {
        (Some(Code::Declined), Some(span)) => limit.see(span, &refusal.message),
        (Some(Code::Declined), None) => limit.note(&refusal.message),
        (Some(Code::Timeout), _) if !limit.is(Code::Timeout) => {
            limit.note("decision diagrams ran out of time, which `--timeout` sets")
        }
        _ => limit,
    });
}

fn conclude<T>(
    question: &Question,
    outcome: Result<Found<T>, Diagnostic>,
    budget: &Budget,
) -> Obtained<T> {
    match outcome {
        Ok(found) => {
            Obtained::Symbolic(Found { warnings: question.merged(found.warnings, budget), ..found })
        }
        Err(error) => Obtained::Listed(question.clone().unanswered(error).into()),
    }
}
