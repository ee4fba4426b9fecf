//! A diagnostic as one line of JSON.

use serde::Serialize;

use crate::diagnostic::{Code, Diagnostic, Severity, Span};
use crate::text::{Sources, is_unprintable};

#[derive(Serialize)]
struct Message<'a> {
    severity: &'static str,
    code: Option<&'static str>,
    message: &'a str,
    labels: Vec<Label<'a>>,
    notes: &'a [String],
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
struct Label<'a> {
    #[serde(flatten)]
    place: Location<'a>,
    primary: bool,
    message: &'a str,
}

#[derive(Serialize)]
struct Fix<'a> {
    #[serde(flatten)]
    place: Location<'a>,
    replacement: &'a str,
}

#[derive(Serialize)]
struct Location<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

pub fn json(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let labels = diagnostic.labels.iter().filter_map(|label| {
        let place = place(label.span, sources)?;
        Some(Label { place, primary: label.is_primary, message: &label.message })
    });
    let message = Message {
        severity: match diagnostic.severity {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error | Severity::Limit => "error",
        },
        code: diagnostic.code.map(Code::text),
        message: &diagnostic.message,
        labels: labels.collect(),
        notes: &diagnostic.notes,
        fix: diagnostic.fix.as_ref().and_then(|fix| {
            Some(Fix { place: place(fix.span, sources)?, replacement: &fix.replacement })
        }),
    };
    let mut line = String::new();
    // JSON allows the control characters beyond ASCII as they are, but a terminal obeys them.
    for character in serde_json::to_string(&message).unwrap_or_default().chars() {
        match is_unprintable(character) {
            true => line.push_str(&format!("\\u{:04x}", character as u32)),
            false => line.push(character),
        }
    }
    line + "\n"
}

fn place(span: Span, sources: &Sources) -> Option<Location<'_>> {
    let file = sources.get(span.file)?;
    let start = file.position(span.start as usize);
    let end = file.position(span.end as usize);
    Some(Location {
        file: &file.name,
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
    })
}
