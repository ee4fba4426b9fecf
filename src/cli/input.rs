//! The game that a command works on.

use std::ops::Range;
use std::path::Path;

use super::{Console, Failure, GameArgs, ModelArgs, Status, failure, files};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::driver::Driver;
use crate::driver::loading::{self, Loaded, Request};
use crate::ir::Vertex;
use crate::model::{Model, NamedObjective, lookup};
use crate::text::TextFile;

pub struct Input {
    /// With `--policy`, the game under it.
    pub model: Model,
    /// Present for a `.game` file.
    pub text: Option<TextFile>,
    pub is_compressed: bool,
    pub budget: Budget,
    /// The objectives that `--objective` leaves, as indices into the model's.
    pub selected: Range<usize>,
    may_use_threads: bool,
}

impl GameArgs {
    /// Starts the clock, reads the game and reports its diagnostics.
    pub fn load(&self, console: &Console) -> Result<Input, Failure> {
        Input::load(&self.file, &self.model, self.limits.start(console), console)
    }
}

impl Input {
    pub fn load(
        path: &Path,
        args: &ModelArgs,
        budget: Budget,
        console: &Console,
    ) -> Result<Input, Failure> {
        let name = &files::name_of(path);
        let overrides = &args.overrides();
        let request = Request { name, size: files::size_of(path), overrides, budget: &budget };
        let Loaded { model, text, is_compressed, diagnostics, sources } =
            loading::load(files::open(path)?, &request);
        *console.sources() = sources;
        console.report_all(&diagnostics)?;
        let mut model = model.ok_or(Failure::Reported(Status::BadInput))?;
        let selected = match &args.objective {
            Some(name) => lookup::objective(&model, name).map(|index| index..index + 1)?,
            None => 0..model.objectives.len(),
        };
        if let Some(name) = &args.policy {
            let policy = lookup::policy(&model, name)?;
            let (restricted, warnings) = Driver::new(&model, &budget).under_policy(policy)?;
            console.report_all(&warnings)?;
            model = restricted;
        }
        Ok(Input {
            model,
            text,
            is_compressed,
            budget,
            selected,
            may_use_threads: !console.progress().wants_statistics(),
        })
    }

    pub fn driver(&self) -> Driver<'_> {
        Driver { model: &self.model, budget: &self.budget, may_use_threads: self.may_use_threads }
    }

    /// The selected objectives, of which there is at least one.
    pub fn objectives(&self) -> Result<&[NamedObjective], Diagnostic> {
        self.driver().require_objectives()?;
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
