//! Gives a command its game: listed, or on decision diagrams.

use crate::budget::Budget;
use crate::compile::{self, Compiled, Question};
use crate::diagnostic::Diagnostic;
use crate::symbolic::{self, Wishes};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Engine {
    /// List every vertex
    Explicit,
    /// Work on decision diagrams, which gives no strategies
    Symbolic,
    /// List a small game, and else take the engine that is done first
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
    _wishes: Wishes,
    budget: &Budget,
    on_diagrams: impl FnOnce(symbolic::Game) -> Result<Found<T>, Diagnostic> + Send,
) -> Obtained<T> {
    let obtained = match engine {
        Engine::Explicit | Engine::Auto => {
            Obtained::Listed(compile::answer(question.clone(), budget).into())
        }
        Engine::Symbolic => {
            let game = symbolic::Game::new(&question.unfolder, question.policy, budget);
            conclude(question, game.and_then(on_diagrams), budget)
        }
    };
    budget.end_phase();
    obtained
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
