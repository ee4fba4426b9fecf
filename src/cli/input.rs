//! The game that a command works on.

use std::ops::Range;
use std::path::Path;

use super::files::{self, TextFile};
use super::{Console, Failure, ModelArgs, Status, failure};
use crate::budget::Budget;
use crate::compile;
use crate::diagnostic::{Diagnostic, FileId};
use crate::ir::Vertex;
use crate::model::{Model, NamedObjective};
use crate::report::lookup;
use crate::text::Sources;

pub struct Input {
    pub model: Model,
    /// Absent for a PGSolver file.
    pub text: Option<TextFile>,
    pub budget: Budget,
    /// The objectives that `--objective` leaves, as indices into the model's.
    pub selected: Range<usize>,
}

impl Input {
    pub fn load(
        path: &Path,
        args: &ModelArgs,
        budget: Budget,
        console: &Console,
    ) -> Result<Input, Failure> {
        *console.sources() = Sources::of_defines(&args.defines);
        budget.begin_phase("reading");
        let text = files::read_text(path, FileId::INPUT, console)?;
        let compilation = compile::compile(&text.source.text, &args.overrides(), &budget);
        budget.end_phase();
        console.report_all(&compilation.diagnostics)?;
        let model = compilation.model.ok_or(Failure::Reported(Status::BadInput))?;
        let selected = match &args.objective {
            Some(name) => lookup::objective(&model, name).map(|index| index..index + 1)?,
            None => 0..model.objectives.len(),
        };
        Ok(Input { model, text: Some(text), budget, selected })
    }

    /// The selected objectives, of which there is at least one.
    pub fn objectives(&self) -> Result<&[NamedObjective], Diagnostic> {
        if self.selected.is_empty() {
            return Err(Diagnostic::error("E0713", "the game has no objective")
                .help("add one, like `objective main: parity;`, or pass `--condition parity`"));
        }
        Ok(&self.model.objectives[self.selected.clone()])
    }

    /// The objective that `--objective` names, or else the only one.
    pub fn objective(&self) -> Result<&NamedObjective, Diagnostic> {
        match self.objectives()? {
            [only] => Ok(only),
            _ => Err(failure::usage("the game has several objectives, and this command needs one")
                .note(lookup::list_objectives(&self.model))
                .help("choose one with `--objective NAME`")),
        }
    }

    /// The vertex that the user means by `name`, as in `--from`.
    pub fn vertex(&self, name: &str) -> Result<Vertex, Diagnostic> {
        lookup::vertex(&self.model, name)
    }
}
