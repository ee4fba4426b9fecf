//! The user's file with the results in `//>` comments.
//!
//! Taking those comments out again gives back the very bytes that they were put into, and the
//! layout depends on nothing else. That is why solving an annotated file changes nothing.

mod arena;
mod canvas;
mod layout;
mod remarks;
mod subjects;

use std::io;

use super::{Results, Style, Tone, wording};
use canvas::Canvas;
use remarks::Remarks;
use subjects::Subjects;

/// Takes the text piece by piece.
type Sink<'a> = &'a mut dyn FnMut(&str) -> io::Result<()>;

/// `flags` are those that changed the game, like `-D N=4`, so that the file can own up to them.
pub fn annotate(
    results: &Results<'_>,
    source: &str,
    flags: &str,
    style: Style,
    sink: Sink<'_>,
) -> io::Result<()> {
    let Some(map) = results.model.source_map() else { return sink(source) };
    layout::write(&Canvas::new(source), &Subjects::new(results, map, source, flags), style, sink)
}

/// For each item with results, an offset on its line, the tone of the first, and all on one line.
pub fn phrases(results: &Results<'_>, source: &str) -> Vec<(u32, Tone, String)> {
    let Some(map) = results.model.source_map() else { return Vec::new() };
    let subjects = Subjects::new(results, map, source, "");
    let mut remarks = Remarks::default();
    let phrase = |(offset, subject)| {
        subjects.describe(subject, &mut remarks);
        // These have no closing line to say so.
        if subjects.is_symbolic(subject) {
            remarks.add(None, (Tone::Quiet, wording::ON_DIAGRAMS.to_owned()));
        }
        let mut line = String::new();
        subjects.write_on_one_line(&remarks, &mut line);
        Some((offset, remarks.iter().next()?.0.tone, line))
    };
    subjects.anchored().into_iter().filter_map(phrase).collect()
}
