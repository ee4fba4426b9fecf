use std::fmt;

use crate::diagnostic::{self, Code, Label};
use crate::report::messages;
use crate::text::Sources;

/// One error or warning, in parts. It displays as the command prints it.
///
/// ```
/// let error = costgame::Game::parse("arena {\n  player0 idle -> idel;\n}").unwrap_err();
/// let diagnostic = &error.diagnostics()[0];
/// assert_eq!(diagnostic.code, "E0201");
/// let span = &diagnostic.spans[0];
/// assert_eq!((span.line, span.column, span.end_column), (2, 19, 23));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Stable across releases, like `E0201` or `W0105`. The wording is not.
    pub code: &'static str,
    /// What is wrong, in one line.
    pub message: String,
    /// The place of the trouble comes first, and then any that explain it. There may be none.
    pub spans: Vec<Span>,
    /// Each begins with `note: ` or `help: `.
    pub notes: Vec<String>,
    rendered: String,
}

/// A stretch of an input. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The input's [name](super::Loader::name), or `-D` for a [define](super::Loader::define).
    pub file: String,
    /// The line of the first character.
    pub line: usize,
    /// The column of the first character.
    pub column: usize,
    /// The line of the end.
    pub end_line: usize,
    /// The column just past the last character.
    pub end_column: usize,
    /// What the message says at this place. It may be empty.
    pub label: String,
}

impl Diagnostic {
    pub(super) fn new(diagnostic: &diagnostic::Diagnostic, sources: &Sources) -> Diagnostic {
        let mut labels = Vec::from_iter(&diagnostic.labels);
        labels.sort_by_key(|label| !label.is_primary);
        Diagnostic {
            code: diagnostic.code.map_or("", Code::text),
            message: diagnostic.message.clone(),
            spans: labels.into_iter().filter_map(|label| span(label, sources)).collect(),
            notes: diagnostic.notes.clone(),
            rendered: messages::human(diagnostic, sources, false),
        }
    }

    /// With the space that sets it apart from the next.
    pub(super) fn rendered(&self) -> &str {
        &self.rendered
    }
}

fn span(label: &Label, sources: &Sources) -> Option<Span> {
    let file = sources.get(label.span.file)?;
    let bytes = label.span.range();
    let start = file.position(bytes.start);
    let end = file.position(bytes.end);
    Some(Span {
        file: file.name.clone(),
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
        label: label.message.clone(),
    })
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.rendered.trim_end())
    }
}
