//! Text that stays text in Graphviz, whatever is in it.

use crate::text::{clipped, printable};

/// Graphviz refuses strings of more than 16 KiB, and nobody reads a name this long in a circle.
const LONGEST_NAME: usize = 400;
const NARROWEST_LINE: usize = 14;

/// Breaks a long name at spaces into a block that fits a circle.
pub fn wrapped(name: &str) -> Vec<String> {
    let name = clipped(name, LONGEST_NAME);
    // A character is about half as wide as a line is high.
    let width = (5 * name.chars().count()).isqrt().max(NARROWEST_LINE);
    if !name.contains('(') && name.chars().count() <= 3 * NARROWEST_LINE {
        return vec![name.into_owned()];
    }
    let mut lines = vec![String::new()];
    for word in name.split_inclusive(", ").flat_map(|part| pieces(part, width)) {
        match lines.last_mut() {
            Some(line)
                if line.is_empty() || (line.chars().chain(word.chars())).count() <= width =>
            {
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.into_iter().map(|line| line.trim_end().to_owned()).collect()
}

/// The part as a whole if it fits on a line, and else word by word.
fn pieces(part: &str, width: usize) -> Vec<&str> {
    match part.chars().count() <= width {
        true => vec![part],
        false => part.split_inclusive(' ').collect(),
    }
}

/// A string in DOT with these lines.
pub fn quoted(lines: &[String]) -> String {
    let escape = |line: &String| escaped(line).replace('"', "\\\"");
    format!("\"{}\"", Vec::from_iter(lines.iter().map(escape)).join("\\n"))
}

/// Text for an HTML-like label.
pub fn html(text: &str) -> String {
    let text = escaped(&clipped(text, LONGEST_NAME));
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Graphviz expands `\N` and `&lt;` in both kinds of label, and SVG cannot hold U+FFFE or U+FFFF.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('\\', "\\\\").replace('&', "&amp;")
}
