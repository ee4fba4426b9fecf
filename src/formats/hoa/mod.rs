//! Automata in the Hanoi Omega-Automata format, as games in which Player 1 sets the inputs of each
//! step and then Player 0 the outputs. [`crate::model::automaton`] describes the arena.

mod acceptance;
mod body;
mod combinations;
mod errors;
mod formula;
mod framing;
mod game;
mod header;
mod labels;
mod lexer;
mod names;
mod objective;
#[cfg(test)]
pub mod tests;

use errors::Checked;
use lexer::Lexer;

use super::{Quotes, Stream};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, FileId};
use crate::diagram::Bdd;
use crate::model::{Model, Overrides, Translation};

/// The model has one objective, `main`: the file's acceptance, unless the overrides demand more.
pub fn read_game(
    stream: Stream,
    overrides: &Overrides,
    budget: &Budget,
    quotes: &mut Quotes<'_>,
) -> Translation {
    let mut diagnostics = Vec::new();
    let outcome = quotes.keep_whole(stream).and_then(|(source, complaint)| {
        match complaint {
            Some(error) if error.is_error() => return Err(error),
            warning => diagnostics.extend(warning),
        }
        read(Lexer::new(&source.text, FileId::INPUT)?, overrides, budget, &mut diagnostics)
    });
    let model = outcome.map_err(|error| diagnostics.push(error)).ok();
    Translation { model, diagnostics }
}

fn read<'a>(
    mut lexer: Lexer<'a>,
    overrides: &Overrides,
    budget: &'a Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Checked<Model> {
    if !overrides.defines.is_empty() {
        let message = "an automaton has no constants for `-D` to set";
        return Err(Diagnostic::new(Code::InapplicableOverride, message));
    }
    framing::enter(&mut lexer, warnings)?;
    let (header, mut labels) = header::read(&mut lexer, budget, warnings)?;
    let condition = objective::condition(&header, overrides.condition, warnings)?;
    let body = body::read(&mut lexer, &header, &mut labels, budget, warnings)?;
    framing::leave(&mut lexer, warnings)?;
    budget.begin_phase("splitting");
    game::build(header, body, labels, condition, budget)
}

/// An automaton without its acceptance, and not made into a game.
pub struct Graph {
    pub propositions: Vec<String>,
    /// Ascending.
    pub outputs: Vec<usize>,
    pub start: Option<u32>,
    pub labels: Vec<Bdd>,
    /// By state, the label and the target of each edge.
    pub edges: Vec<Vec<[u32; 2]>>,
}

/// Gives no warnings. The places of an error are in `text`.
pub fn read_graph(text: &str, budget: &Budget) -> Result<Graph, Diagnostic> {
    let lexer = &mut Lexer::new(text, FileId::INPUT)?;
    let warnings = &mut Vec::new();
    let (header, mut labels) = header::read(lexer, budget, warnings)?;
    let body = body::read(lexer, &header, &mut labels, budget, warnings)?;
    framing::leave(lexer, warnings)?;
    let edges_of = |state: &body::State<'_>| {
        body.edges[state.edges.clone()].iter().map(|edge| [edge.label, edge.target]).collect()
    };
    Ok(Graph {
        propositions: header.propositions,
        outputs: header.outputs,
        start: body.start,
        edges: body.states.iter().map(edges_of).collect(),
        labels: labels.into_diagrams(),
    })
}
