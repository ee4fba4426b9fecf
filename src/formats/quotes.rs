//! Gives diagnostics something to point at in a file that is not kept.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Span};
use crate::text::{self, Position, SourceFile, Sources};

/// Files each quoted piece of one input among the sources, under an id of its own.
pub struct Quotes<'a> {
    name: &'a str,
    sources: &'a mut Sources,
}

impl<'a> Quotes<'a> {
    pub fn new(name: &'a str, sources: &'a mut Sources) -> Quotes<'a> {
        Quotes { name, sources }
    }

    pub(super) fn name(&self) -> &str {
        self.name
    }

    /// The span of `range` in `text`, which stands at `origin` in the file.
    pub(super) fn span(&mut self, text: String, origin: Position, range: Range<usize>) -> Span {
        let id = self.sources.unused_id();
        self.sources.insert(id, Arc::new(SourceFile::excerpt(self.name, text, origin)));
        Span::new(id, range)
    }

    pub(super) fn cannot_read(&self, error: &std::io::Error) -> Diagnostic {
        text::cannot_read(self.name, error)
    }
}
