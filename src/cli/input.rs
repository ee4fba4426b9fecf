//! The game that a command works on.

use std::convert::Infallible;
use std::ops::Range;
use std::path::Path;

use super::{Console, Failure, GameArgs, ModelArgs, Status, failure, files};
use crate::budget::Budget;
use crate::compile::Question;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::driver::loading::{self, Loaded, Request};
use crate::driver::{Driver, Engine, Errand, Games, Obtained};
use crate::ir::Vertex;
use crate::model::{Extent, Model, NamedObjective, Outline, PolicyGame, Solved, lookup};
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
    /// What diagrams can be asked, for a `.game` file.
    pub question: Option<Question>,
    may_use_threads: bool,
}

pub enum Opened<T = Infallible> {
    Game(Box<Input>),
    /// With what the command has found on diagrams.
    Symbolic(Box<Input<T>>),
    /// A file with policies whose whole game has met this limit, or was not needed.
    Policies(Box<Input<Outline>>, Option<Diagnostic>),
}

impl GameArgs {
    /// Starts the clock, lists the game and reports its diagnostics.
    pub fn load(&self, console: &Console) -> Result<Input, Failure> {
        self.load_to(Extent::Objectives, console)
    }

    pub fn load_to(&self, extent: Extent, console: &Console) -> Result<Input, Failure> {
        let lister = "this command";
        self.model.refuse_diagrams(lister)?;
        let list = |question: &_, budget: &_| for_lister(lister, loading::list(question, budget));
        match self.open(extent, console, list)? {
            Opened::Game(input) => Ok(*input),
            Opened::Symbolic(input) => match input.model {},
            Opened::Policies(..) => Err(suggest_a_policy(console)),
        }
    }

    /// The same on the engine that `obtain` takes, as [`crate::driver::obtain`] does.
    pub fn open<T>(
        &self,
        extent: Extent,
        console: &Console,
        obtain: impl FnOnce(&Question, &Budget) -> Obtained<T>,
    ) -> Result<Opened<T>, Failure> {
        Opened::new(&self.file, &self.model, extent, self.limits.start(console), console, obtain)
    }
}

/// If the game is too large for a `lister`, like `--strategy`, the limit says what may work.
pub fn for_lister<T>(lister: &str, mut obtained: Obtained<T>) -> Obtained<T> {
    if let Obtained::Listed(compiled) = &mut obtained
        && let Some(limit) = compiled
            .diagnostics
            .pop_if(|it| it.is(Code::TooManyStates) || it.is(Code::TooManySteps))
    {
        compiled.diagnostics.push(limit.help(format!(
            "{lister} lists every vertex; `check` and a plain `solve` can do without"
        )));
    }
    obtained
}

/// For a command that needs the whole game, after that has met a limit.
pub fn suggest_a_policy(console: &Console) -> Failure {
    console.report(&Diagnostic::remark("`--policy NAME` unfolds only the game under a policy"));
    Failure::Reported(Status::Limit)
}

impl<T> Opened<T> {
    /// Reports the diagnostics, among them any limit.
    pub fn new(
        path: &Path,
        args: &ModelArgs,
        extent: Extent,
        budget: Budget,
        console: &Console,
        obtain: impl FnOnce(&Question, &Budget) -> Obtained<T>,
    ) -> Result<Opened<T>, Failure> {
        let name = &files::name_of(path);
        let overrides = &args.overrides(extent);
        let size = files::size_of(path);
        let request = Request { name, size, overrides, budget: &budget, engine: args.engine };
        let Loaded {
            model,
            outline,
            symbolic,
            text,
            question,
            is_compressed,
            diagnostics,
            sources,
        } = loading::load(files::open(path)?, &request, obtain);
        *console.sources() = sources;
        let reported = console.report_all(&diagnostics);
        let may_use_threads = !console.progress().wants_statistics();
        let error = diagnostics.into_iter().find(Diagnostic::is_error);
        let selected = match (&question, &model) {
            (Some(question), _) => {
                args.select(question.unfolder.program.objectives.iter().map(|it| &it.name))?
            }
            (None, Some(model)) => args.select(model.objectives.iter().map(|it| &it.name))?,
            (None, None) => 0..0,
        };
        let input =
            Input { model: (), text, is_compressed, budget, selected, may_use_threads, question };
        if let Some(outline) = outline.filter(|outline| !outline.policies.is_empty())
            && error.as_ref().is_none_or(|error| error.severity == Severity::Limit)
        {
            return Ok(Opened::Policies(input.map(|()| outline).into(), error));
        }
        reported?;
        match (model, symbolic) {
            (Some(model), _) => Ok(Opened::Game(input.map(|()| model).into())),
            (None, Some(found)) => Ok(Opened::Symbolic(input.map(|()| found).into())),
            (None, None) => Err(Failure::Reported(Status::BadInput)),
        }
    }
}

impl ModelArgs {
    /// `lister` is what needs every vertex, like `--strategy`.
    pub fn refuse_diagrams(&self, lister: &str) -> Result<(), Diagnostic> {
        if self.engine != Engine::Symbolic {
            return Ok(());
        }
        Err(failure::usage(format!(
            "{lister} lists every vertex, which `--engine symbolic` does not"
        ))
        .help("leave out `--engine symbolic`"))
    }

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

impl<Content> Input<Content> {
    fn map<Other>(self, change: impl FnOnce(Content) -> Other) -> Input<Other> {
        let Input { model, text, is_compressed, budget, selected, may_use_threads, question } =
            self;
        let model = change(model);
        Input { model, text, is_compressed, budget, selected, may_use_threads, question }
    }
}

impl<T> Input<(Model, T)> {
    /// The model is an excerpt.
    pub fn split(self) -> (Input, T) {
        let mut rest = None;
        let input = self.map(|(model, other)| {
            rest = Some(other);
            model
        });
        (input, rest.expect("the content was mapped"))
    }
}

impl Input<PolicyGame> {
    /// Its model may be an excerpt.
    pub fn driver(&self) -> Driver<'_> {
        let Input { model: game, budget, may_use_threads, .. } = self;
        Driver { model: &game.model, budget, may_use_threads: *may_use_threads }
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

    /// With `auto`, the results may be those of diagrams.
    pub fn solve(
        self,
        errand: Errand,
        solve: impl FnOnce(Driver<'_>) -> Vec<Solved>,
    ) -> Input<PolicyGame> {
        let question = self.question.clone();
        let budget = self.budget.clone();
        let may_use_threads = self.may_use_threads;
        self.map(|model| {
            errand.solve_listed(model, question.as_ref(), &budget, |model, budget| {
                solve(Driver { model, budget, may_use_threads })
            })
        })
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
