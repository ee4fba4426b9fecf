//! The user's file with the results in `//>` comments.
//!
//! Taking those comments out again gives back the very bytes that they were put into, and the
//! layout depends on nothing else. That is why solving an annotated file changes nothing.

mod arena;
mod canvas;
mod layout;
mod remarks;
mod subjects;

use super::{Results, Style};
use canvas::Canvas;
use subjects::Subjects;

const MARKER: &str = "//>";

/// `flags` are those that changed the game, like `-D N=4`, so that the file can own up to them.
pub fn annotate(results: &Results<'_>, source: &str, flags: &str, style: Style) -> String {
    let Some(map) = &results.model.source_map else { return source.to_owned() };
    layout::write(&Canvas::new(source), &Subjects::new(results, map, source, flags), style)
}
