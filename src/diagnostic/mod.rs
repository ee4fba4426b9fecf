//! Errors and warnings as data. The command line and the language server render them.

mod code;

use std::ops::Range;

pub use code::Code;

use crate::budget::Limit;

/// Which text a span lies in: the input file, then the `-D` flags in order, then any others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

impl FileId {
    pub const INPUT: FileId = FileId(0);

    pub fn of_define(index: usize) -> FileId {
        FileId(index as u32 + 1)
    }
}

/// Byte offsets into decoded UTF-8 text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Part of an explanation.
    Note,
    Warning,
    Error,
    /// An error that says the input is too large or too slow, not that it is wrong.
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
    pub is_primary: bool,
}

/// An edit that an editor can offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Absent for a note.
    pub code: Option<Code>,
    pub message: String,
    pub labels: Vec<Label>,
    /// Each begins with `note: ` or `help: `.
    pub notes: Vec<String>,
    pub fix: Option<Box<Fix>>,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: code.severity(), code: Some(code), ..Diagnostic::remark(message) }
    }

    /// Neither an error nor a warning.
    pub fn remark(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Note,
            code: None,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            fix: None,
        }
    }

    pub fn is(&self, code: Code) -> bool {
        self.code == Some(code)
    }

    /// Adds the label that says where the trouble is, unless the input has no such place.
    pub fn at(self, span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        self.labeled(span.into(), message.into(), true)
    }

    /// Adds a label that gives context, like "first declared here".
    pub fn see(self, span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        self.labeled(span.into(), message.into(), false)
    }

    fn labeled(mut self, span: Option<Span>, message: String, is_primary: bool) -> Diagnostic {
        self.labels.extend(span.map(|span| Label { span, message, is_primary }));
        self
    }

    pub fn note(mut self, text: impl AsRef<str>) -> Diagnostic {
        self.notes.push(format!("note: {}", text.as_ref()));
        self
    }

    pub fn help(mut self, text: impl AsRef<str>) -> Diagnostic {
        self.notes.push(format!("help: {}", text.as_ref()));
        self
    }

    pub fn with_fix(mut self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        self.fix = Some(Box::new(Fix { span, replacement: replacement.into() }));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity >= Severity::Error
    }

    pub fn primary_span(&self) -> Option<Span> {
        self.labels.iter().find(|label| label.is_primary).map(|label| label.span)
    }
}

impl From<Limit> for Diagnostic {
    fn from(limit: Limit) -> Diagnostic {
        match limit {
            Limit::Size { .. } => {
                Diagnostic::new(Code::TooManyStates, format!("the game needs {limit}"))
                    .help("`--max-states` raises this limit")
            }
            Limit::Timeout(_) => Diagnostic::new(Code::Timeout, limit.to_string())
                .help("`--timeout` raises this limit"),
            Limit::Declined(_) => Diagnostic::new(Code::Declined, limit.to_string()),
            Limit::Cancelled => Diagnostic::new(Code::Timeout, limit.to_string()),
        }
    }
}
