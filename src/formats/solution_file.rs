//! Reads a solution in either format.

use super::{Kind, Quotes, SolutionFile, Stream, json, pgsolver};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Model;

/// Reads a solution of `model`, in JSON or in PGSolver's format.
pub fn read_solution(
    stream: Stream,
    model: &Model,
    budget: &Budget,
    quotes: &mut Quotes<'_>,
) -> Result<SolutionFile, Diagnostic> {
    match stream.kind {
        Kind::JsonSolution => json::read(stream, model, budget, quotes)
            .map_err(|error| quotes.blame_terminal_codes(error)),
        // Without its header, a solution begins like a game.
        Kind::PgSolverSolution | Kind::PgSolver => {
            pgsolver::read_solution(stream, model, budget, quotes)
        }
        Kind::Game | Kind::Hoa | Kind::Foreign(_) => Err(Diagnostic::new(
            Code::WrongKindOfFile,
            format!("`{}` is not a solution", quotes.name()),
        )
        .note("a solution begins with `{` in JSON, and with `paritysol` for PGSolver")
        .help("`costgame solve GAME --format json --strategy` writes one")),
    }
}
