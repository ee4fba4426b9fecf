//! From a stream of any format to a model, for the library and the command alike.

use std::convert::Infallible;
use std::io::Read;
use std::sync::Arc;

use super::{Engine, Found, Obtained};
use crate::budget::Budget;
use crate::compile::{self, Compiled, Question};
use crate::diagnostic::{Code, Diagnostic, FileId};
use crate::formats::{Kind, Quotes, Stream, hoa, pgsolver};
use crate::model::{Model, Outline, Overrides, Translation, lookup};
use crate::text::{self, Sources, TextFile};

pub struct Request<'a> {
    pub name: &'a str,
    /// The length of the file, or 0 if that is not known.
    pub size: u64,
    pub overrides: &'a Overrides,
    pub budget: &'a Budget,
    pub engine: Engine,
}

pub struct Loaded<T> {
    /// These two are as in [`Compiled`].
    pub model: Option<Model>,
    pub outline: Option<Outline>,
    /// In place of the listed `model`, what was found on diagrams.
    pub symbolic: Option<T>,
    /// Present for a `.game` file, and the question only if that has passed the checker.
    pub text: Option<TextFile>,
    pub question: Option<Question>,
    pub is_compressed: bool,
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

/// For what has no use for diagrams.
pub fn list(question: &Question, budget: &Budget) -> Obtained<Infallible> {
    Obtained::Listed(compile::answer(question.clone(), budget).into())
}

/// `obtain` takes over once a `.game` file has passed the checker. Other formats are listed.
pub fn load<T>(
    reader: Box<dyn Read + Send>,
    request: &Request<'_>,
    obtain: impl FnOnce(&Question, &Budget) -> Obtained<T>,
) -> Loaded<T> {
    let mut loaded = Loaded {
        model: None,
        outline: None,
        symbolic: None,
        text: None,
        question: None,
        is_compressed: false,
        diagnostics: Vec::new(),
        sources: Sources::of_defines(&request.overrides.defines),
    };
    request.budget.begin_phase("reading");
    if let Err(error) = loaded.read(reader, request) {
        loaded.diagnostics.push(error);
    }
    match loaded.question.as_ref().map(|question| obtain(question, request.budget)) {
        None => {}
        Some(Obtained::Listed(compiled)) => {
            let Compiled { model, outline, diagnostics } = *compiled;
            loaded.model = model;
            loaded.outline = outline;
            loaded.diagnostics.extend(diagnostics);
        }
        Some(Obtained::Symbolic(Found { result, warnings, .. })) => {
            loaded.symbolic = Some(result);
            loaded.diagnostics.extend(warnings);
        }
    }
    request.budget.end_phase();
    loaded
}

impl<T> Loaded<T> {
    fn read(
        &mut self,
        reader: Box<dyn Read + Send>,
        &Request { name, size, overrides, budget, engine }: &Request<'_>,
    ) -> Result<(), Diagnostic> {
        let stream = Stream::open(reader).map_err(|error| text::cannot_read(name, &error))?;
        stream.kind.require_game(name)?;
        self.is_compressed = stream.compression.is_some();
        if let kind @ (Kind::PgSolver | Kind::Hoa) = stream.kind {
            if engine == Engine::Symbolic {
                let message = format!(
                    "the symbolic engine takes only .game files, and `{name}` is {}",
                    kind.describe()
                );
                return Err(Diagnostic::new(Code::Usage, message)
                    .help("such a file lists its states, so leave the engine to `auto`"));
            }
            let read_game = if kind == Kind::Hoa { hoa::read_game } else { pgsolver::read_game };
            overrides.policy.iter().try_for_each(|name| lookup::policy(&[], name).map(drop))?;
            let quotes = &mut Quotes::new(name, &mut self.sources);
            let Translation { model, diagnostics } = read_game(stream, overrides, budget, quotes);
            self.model = model;
            self.diagnostics = diagnostics;
            return Ok(());
        }
        let (file, complaint) = TextFile::read(stream, name, size, FileId::INPUT)?;
        self.sources.insert(FileId::INPUT, Arc::clone(&file.source));
        match complaint {
            Some(error) if error.is_error() => return Err(error),
            warning => self.diagnostics.extend(warning),
        }
        match compile::prepare(&self.text.insert(file).source.text, overrides, budget) {
            Ok(question) => self.question = Some(question),
            Err(errors) => self.diagnostics.extend(errors),
        }
        Ok(())
    }
}
