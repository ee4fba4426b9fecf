//! The game that a command works on.

use std::ops::Range;
use std::path::Path;

use super::{Console, Failure, GameArgs, ModelArgs, Status, failure, files};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Severity};
use crate::driver::loading::{self, Loaded, Request};
use crate::driver::{Driver, Games};
use crate::ir::Vertex;
use crate::model::{Extent, Model, NamedObjective, Outline, lookup};
use crate::text::TextFile;

pub struct Input<Content = Model> {
    /// With `--policy`, the game under it.
    pub model: Content,
    /// Present for a `.game` file.
    pub text: Option<TextFile>,
    pub is_compressed: bool,
    pub budget: Budget,
    /// The objectives that `--objective` leaves, as indices into the model's. No other may be
    /// solved, since its costs and pairs may not have been evaluated.
    pub selected: Range<usize>,
    may_use_threads: bool,
}

pub enum Opened {
    Game(Box<Input>),
    /// A file with policies whose whole game has met this limit, or was not needed.
    Policies(Box<Input<Outline>>, Option<Diagnostic>),
}

impl GameArgs {
    /// Starts the clock, reads the game and reports its diagnostics.
    pub fn load(&self, console: &Console) -> Result<Input, Failure> {
        self.load_to(Extent::Objectives, console)
    }

    pub fn load_to(&self, extent: Extent, console: &Console) -> Result<Input, Failure> {
        match Opened::new(&self.file, &self.model, extent, self.limits.start(console), console)? {
            Opened::Game(input) => Ok(*input),
            Opened::Policies(..) => Err(suggest_a_policy(console)),
        }
    }
}

/// For a command that needs the whole game, after that has met a limit.
pub fn suggest_a_policy(console: &Console) -> Failure {
    console.report(&Diagnostic::remark("`--policy NAME` unfolds only the game under a policy"));
    Failure::Reported(Status::Limit)
}

impl Opened {
    /// Reports the diagnostics, among them any limit.
    pub fn new(
        path: &Path,
        args: &ModelArgs,
        extent: Extent,
        budget: Budget,
        console: &Console,
    ) -> Result<Opened, Failure> {
        let name = &files::name_of(path);
        let overrides = &args.overrides(extent);
        let request = Request { name, size: files::size_of(path), overrides, budget: &budget };
        let Loaded { model, outline, text, is_compressed, diagnostics, sources } =
            loading::load(files::open(path)?, &request);
        *console.sources() = sources;
        let reported = console.report_all(&diagnostics);
        let may_use_threads = !console.progress().wants_statistics();
        let error = diagnostics.into_iter().find(Diagnostic::is_error);
        if let Some(model) = outline.filter(|outline| !outline.policies.is_empty())
            && error.as_ref().is_none_or(|error| error.severity == Severity::Limit)
        {
            let selected = args.select(model.objectives.iter())?;
            let input = Input { model, text, is_compressed, budget, selected, may_use_threads };
            return Ok(Opened::Policies(input.into(), error));
        }
        reported?;
        let model = model.ok_or(Failure::Reported(Status::BadInput))?;
        let selected = args.select(model.objectives.iter().map(|objective| &objective.name))?;
        Ok(Opened::Game(
            Input { model, text, is_compressed, budget, selected, may_use_threads }.into(),
        ))
    }
}

impl ModelArgs {
    fn select<'a>(
        &self,
        names: impl Iterator<Item = &'a String> + Clone,
    ) -> Result<Range<usize>, Diagnostic> {
        match &self.objective {
            Some(name) => lookup::objective_among(names, name).map(|index| index..index + 1),
            None => Ok(0..names.count()),
        }
    }
}

impl Input<Outline> {
    pub fn games(&self) -> Games<'_> {
        let Input { model, budget, may_use_threads, .. } = self;
        Games { loaded: None, policies: &model.policies, budget, may_use_threads: *may_use_threads }
    }
}

impl Input {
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
