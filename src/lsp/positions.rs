//! Between byte offsets and the protocol's lines and UTF-16 columns.

use gen_lsp_types::{Position, Range, TextDocumentContentChangeEvent as Change};

use crate::diagnostic::Span;
use crate::text::LineIndex;

pub struct Positions {
    lines: LineIndex,
    /// After each character outside ASCII, the offset in bytes and that in UTF-16 units.
    marks: Vec<(u32, u32)>,
}

impl Positions {
    pub fn new(text: &str) -> Positions {
        let mut marks = Vec::new();
        if !text.is_ascii() {
            let mut units = 0;
            for (offset, character) in text.char_indices() {
                units += character.len_utf16() as u32;
                if !character.is_ascii() {
                    marks.push(((offset + character.len_utf8()) as u32, units));
                }
            }
        }
        Positions { lines: LineIndex::new(text), marks }
    }

    /// The bytes of the line that holds `offset`, without its line end.
    pub fn line_around(&self, text: &str, offset: usize) -> std::ops::Range<usize> {
        self.lines.content(text, self.lines.line_of(offset))
    }

    fn line(&self, text: &str, line: u32) -> std::ops::Range<usize> {
        self.lines.content(text, line as usize)
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let line = self.lines.line_of(offset) as u32;
        let content = self.line(text, line);
        let character = self.units_to(offset.min(content.end)) - self.units_to(content.start);
        Position { line, character }
    }

    pub fn range(&self, text: &str, span: Span) -> Range {
        let bytes = span.range();
        Range { start: self.position(text, bytes.start), end: self.position(text, bytes.end) }
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        if position.line as usize >= self.lines.line_count() {
            return text.len();
        }
        let content = self.line(text, position.line);
        let wanted = self.units_to(content.start).saturating_add(position.character);
        let passed = self.marks.partition_point(|&(_, units)| units <= wanted);
        let (offset, units) = self.marks[..passed].last().copied().unwrap_or_default();
        text.floor_char_boundary((offset as usize + (wanted - units) as usize).min(content.end))
    }

    fn units_to(&self, offset: usize) -> u32 {
        let passed = self.marks.partition_point(|&(bytes, _)| bytes as usize <= offset);
        let (bytes, units) = self.marks[..passed].last().copied().unwrap_or_default();
        units + (offset as u32 - bytes)
    }
}

/// The text after the changes, each of which refers to the text that the one before has left.
pub fn apply(mut text: String, changes: Vec<Change>) -> String {
    // Editors send the changes of one edit from the bottom up, so that one index serves them all.
    let mut indexed = None::<(Positions, u32)>;
    for change in changes {
        match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => {
                text = whole.text;
                indexed = None;
            }
            Change::TextDocumentContentChangePartial(part) => {
                let Range { start, end } = part.range;
                let positions = match indexed.take() {
                    Some((positions, changed)) if start.line.max(end.line) < changed => positions,
                    _ => Positions::new(&text),
                };
                let [start, end] = [start, end].map(|it| positions.offset(&text, it));
                let changed = positions.lines.line_of(start.min(end)) as u32;
                text.replace_range(start.min(end)..start.max(end), &part.text);
                indexed = Some((positions, changed));
            }
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_counting_from_the_start() {
        let text = "aé😀b\r\n\r日本\nx😀";
        let positions = Positions::new(text);
        let mut expected = Position { line: 0, character: 0 };
        for (offset, character) in text.char_indices().chain([(text.len(), ' ')]) {
            if text[..offset].ends_with('\r') && character == '\n' {
                continue;
            }
            assert_eq!(positions.position(text, offset), expected);
            assert_eq!(positions.offset(text, expected), offset);
            expected = match character {
                '\r' | '\n' => Position { line: expected.line + 1, character: 0 },
                _ => Position {
                    character: expected.character + character.len_utf16() as u32,
                    ..expected
                },
            };
        }
        let offset = |line, character| positions.offset(text, Position { line, character });
        assert_eq!([offset(0, 3), offset(0, u32::MAX), offset(9, 0)], [3, 8, text.len()]);
    }
}
