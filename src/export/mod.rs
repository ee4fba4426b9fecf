//! Player 0's strategy as one self-contained file of Python, C or Rust.
//!
//! A [`Program`] is all that the languages share: the user's types, the packed tables of the plays,
//! and the header. Each language adds its declarations to a fixed text in `runtime/`.

mod c;
mod header;
mod names;
mod python;
mod rust;
mod states;
mod table;
mod types;

pub use c::Prefix;
pub use header::Origin;

use crate::budget::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::ir::{Player, Solution, Strategy, Wait};
use crate::model::{Model, NamedObjective};
use crate::plays::Graph;
use states::Tables;
use types::Types;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Python,
    C,
    Rust,
}

/// A solution that the verifier has accepted, in which Player 0 wins from some start vertex.
#[derive(Clone, Copy)]
pub struct Won<'a> {
    pub model: &'a Model,
    pub objective: &'a NamedObjective,
    pub solution: &'a Solution,
    pub strategy: &'a Strategy,
}

/// A controller's file, and a warning for each thing that its language made it leave out.
pub struct Exported {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

struct Program {
    /// Lines of printable text.
    header: Vec<String>,
    bound: Option<Wait>,
    types: Types,
    tables: Tables,
}

pub fn source(
    language: Language,
    won: Won<'_>,
    origin: &Origin<'_>,
    budget: &Budget,
) -> Result<Exported, Limit> {
    budget.begin_phase("exporting");
    let Won { model, objective, solution, strategy } = won;
    let starts = model.starts.iter().filter(|&start| solution.region0.contains(start));
    let plays =
        Graph::of_strategy(model.problem(objective), Player::Zero, strategy, starts, budget)?;
    let (types, tables) = states::pack(model, plays, budget)?;
    let header = header::lines(won, origin);
    let program = Program { header, bound: solution.guarantee(), types, tables };
    let whole = |text| Exported { text, warnings: Vec::new() };
    Ok(match language {
        Language::Python => whole(python::source(&program)),
        Language::C => c::source(&program, origin.prefix.unwrap_or(&Prefix::of_stem(origin.stem))),
        Language::Rust => whole(rust::source(&program)),
    })
}

/// One line for each item, with its line end.
fn lines<T>(items: impl IntoIterator<Item = T>, line: impl FnMut(T) -> String) -> String {
    items.into_iter().map(line).map(|line| line + "\n").collect()
}
