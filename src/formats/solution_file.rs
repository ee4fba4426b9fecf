//! What a solution file claims. Only its form has been checked, so any of it may be false.

use super::{Kind, Quotes, Stream, json, pgsolver};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::ir::{Condition, Player, Strategy, VertexSet, Wait};
use crate::model::Model;

#[derive(Debug, PartialEq, Eq)]
pub struct SolutionFile {
    pub vertices: Option<u64>,
    pub edges: Option<u64>,
    /// There is at least one, and no two have the same name.
    pub objectives: Vec<ClaimedSolution>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct ClaimedSolution {
    /// A PGSolver solution has none.
    pub name: Option<String>,
    pub condition: Option<Condition>,
    /// `Some(None)` claims that the start vertices are split.
    pub winner: Option<Option<Player>>,
    /// By player. They may overlap, or leave vertices out.
    pub regions: [VertexSet; 2],
    pub bound: ClaimedBound,
    /// By player. Their rows need not be edges, nor stand at the player's own vertices.
    pub strategies: [Option<Strategy>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimedBound {
    Absent,
    /// The claim that there is no bound.
    Undefined,
    Optimal(Wait),
    Between {
        at_least: Wait,
        at_most: Option<Wait>,
    },
}

/// Reads a solution of `model`, in JSON or in PGSolver's format.
pub fn read_solution(
    stream: Stream,
    model: &Model,
    budget: &Budget,
    quotes: &mut Quotes<'_>,
) -> Result<SolutionFile, Diagnostic> {
    match stream.kind {
        Kind::JsonSolution => json::read(stream, model, budget, quotes),
        // Without its header, a solution begins like a game.
        Kind::PgSolverSolution | Kind::PgSolver => {
            pgsolver::read_solution(stream, model, budget, quotes)
        }
        Kind::Game | Kind::Hoa => {
            Err(Diagnostic::error("E0511", format!("`{}` is not a solution", quotes.name()))
                .note("a solution begins with `{` in JSON, and with `paritysol` for PGSolver")
                .help("`costgame solve GAME --format json --strategy` writes one"))
        }
    }
}
