//! Diagnostics as text, for people and for programs.

mod excerpt;
mod json;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, termcolor::Buffer};

use crate::diagnostic::{Diagnostic, Severity};
use crate::text::{Sources, clipped, printable};
use excerpt::Excerpts;
pub use json::json;

/// With the source that it points at, followed by an empty line.
pub fn human(diagnostic: &Diagnostic, sources: &Sources, is_colored: bool) -> String {
    render(diagnostic, sources, term::DisplayStyle::Rich, is_colored)
}

/// On one line, after its place.
pub fn short(diagnostic: &Diagnostic, sources: &Sources, is_colored: bool) -> String {
    render(diagnostic, sources, term::DisplayStyle::Short, is_colored)
}

fn render(
    diagnostic: &Diagnostic,
    sources: &Sources,
    display_style: term::DisplayStyle,
    is_colored: bool,
) -> String {
    let excerpts = Excerpts::new(&diagnostic.labels, sources);
    let labels = diagnostic.labels.iter().filter_map(|label| {
        let style = match label.is_primary {
            true => codespan::LabelStyle::Primary,
            false => codespan::LabelStyle::Secondary,
        };
        let placed = codespan::Label::new(style, label.span.file, excerpts.range_of(label.span)?);
        Some(placed.with_message(one_line(&label.message)))
    });
    let notes = diagnostic.notes.iter();
    let shown = codespan::Diagnostic {
        severity: match diagnostic.severity {
            Severity::Note => codespan::Severity::Note,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Error | Severity::Limit => codespan::Severity::Error,
        },
        code: Some(diagnostic.code.to_owned()).filter(|code| !code.is_empty()),
        message: one_line(&diagnostic.message),
        labels: labels.collect(),
        notes: notes
            .map(|note| Vec::from_iter(note.split('\n').map(one_line)).join("\n"))
            .collect(),
    };
    let config = term::Config { display_style, ..term::Config::default() };
    let mut buffer = if is_colored { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &config, &excerpts, &shown) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => format!("{}\n", shown.message),
    }
}

fn one_line(text: &str) -> String {
    const LONGEST_LINE: usize = 600;
    printable(&clipped(text, LONGEST_LINE)).into_owned()
}
