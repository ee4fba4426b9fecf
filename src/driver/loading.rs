//! From a stream of any format to a model, for the library and the command alike.

use std::io::Read;
use std::sync::Arc;

use crate::budget::Budget;
use crate::compile::{self, Compiled};
use crate::diagnostic::{Diagnostic, FileId};
use crate::formats::{Kind, Quotes, Stream, hoa, pgsolver};
use crate::model::{Model, Outline, Overrides, Translation, lookup};
use crate::text::{self, Sources, TextFile};

pub struct Request<'a> {
    pub name: &'a str,
    /// The length of the file, or 0 if that is not known.
    pub size: u64,
    pub overrides: &'a Overrides,
    pub budget: &'a Budget,
}

#[derive(Default)]
pub struct Loaded {
    /// These two are as in [`Compiled`].
    pub model: Option<Model>,
    pub outline: Option<Outline>,
    /// Present for a `.game` file.
    pub text: Option<TextFile>,
    pub is_compressed: bool,
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

pub fn load(reader: Box<dyn Read + Send>, request: &Request<'_>) -> Loaded {
    let sources = Sources::of_defines(&request.overrides.defines);
    let mut loaded = Loaded { sources, ..Loaded::default() };
    request.budget.begin_phase("reading");
    match loaded.read(reader, request) {
        Ok(Compiled { model, outline, diagnostics }) => {
            loaded.model = model;
            loaded.outline = outline;
            loaded.diagnostics.extend(diagnostics);
        }
        Err(error) => loaded.diagnostics.push(error),
    }
    request.budget.end_phase();
    loaded
}

impl Loaded {
    fn read(
        &mut self,
        reader: Box<dyn Read + Send>,
        &Request { name, size, overrides, budget }: &Request<'_>,
    ) -> Result<Compiled, Diagnostic> {
        let stream = Stream::open(reader).map_err(|error| text::cannot_read(name, &error))?;
        stream.kind.require_game(name)?;
        self.is_compressed = stream.compression.is_some();
        if let kind @ (Kind::PgSolver | Kind::Hoa) = stream.kind {
            let read_game = if kind == Kind::Hoa { hoa::read_game } else { pgsolver::read_game };
            overrides.policy.iter().try_for_each(|name| lookup::policy(&[], name).map(drop))?;
            let quotes = &mut Quotes::new(name, &mut self.sources);
            let Translation { model, diagnostics } = read_game(stream, overrides, budget, quotes);
            return Ok(Compiled { model, outline: None, diagnostics });
        }
        let (file, complaint) = TextFile::read(stream, name, size, FileId::INPUT)?;
        self.sources.insert(FileId::INPUT, Arc::clone(&file.source));
        match complaint {
            Some(error) if error.is_error() => return Err(error),
            warning => self.diagnostics.extend(warning),
        }
        Ok(compile::compile(&self.text.insert(file).source.text, overrides, budget))
    }
}
