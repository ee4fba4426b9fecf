//! Names in lines that fit a vertex. No line ends inside a value.

use unicode_width::UnicodeWidthStr;

use crate::text::{clipped, printable};

/// Graphviz refuses strings of more than 16 KiB, and nobody reads a name this long in a vertex.
const LONGEST_NAME: usize = 400;
const LINE_WIDTH: usize = 26;
const MOST_LINES: usize = 24;

/// Breaks a text between its words, and between the arguments of a name like `q(1, {2, 3})`.
pub fn wrapped(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut depth = 0_usize;
    let name = safe(name);
    for (offset, character) in name.char_indices() {
        let (before, after) = name.split_at(offset);
        let is_held = depth > usize::from(before.ends_with(','))
            || before.ends_with('=')
            || after.starts_with(" =");
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        match words.last_mut() {
            Some(word) if character != ' ' || is_held => {
                word.push(character);
            }
            _ => words.push(String::new()),
        }
    }
    packed(words, " ")
}

/// As many settings on a line as fit.
pub fn filled(settings: Vec<String>) -> Vec<String> {
    let mut lines = packed(settings, ", ");
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    lines
}

fn packed(pieces: Vec<String>, separator: &str) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.width() + separator.len() + piece.width() <= LINE_WIDTH => {
                line.extend([separator, &piece]);
            }
            _ => lines.push(piece),
        }
    }
    lines
}

/// Of a bounded length, and without control characters, U+FFFE or U+FFFF, which SVG cannot hold.
pub fn safe(text: &str) -> String {
    printable(&clipped(text, LONGEST_NAME)).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_ends_only_between_values() {
        assert_eq!(
            wrapped("s(P { x = 1, y = 2 }, {10, 20, 30, 40, 50, 60, 70, 80}, true, 1)"),
            ["s(P { x = 1, y = 2 },", "{10, 20, 30, 40, 50, 60, 70, 80},", "true, 1)"]
        );
        assert_eq!(wrapped("pick({0, 1, 2, 3}) | last = 1"), ["pick({0, 1, 2, 3}) |", "last = 1"]);
        assert_eq!(
            wrapped("the door is open and the lift is waiting"),
            ["the door is open and the", "lift is waiting"]
        );
    }
}
