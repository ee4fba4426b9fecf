//! Leads back to a record after its text has gone by.

use super::records::Records;
use super::scanner::Scanner;
use super::statement::Statement;
use crate::diagnostic::Span;
use crate::text::windows_1252::decode_piece;
use crate::text::{LineIndex, Position};

/// Where the records begin. One that begins the line after the record before it needs no entry.
#[derive(Default)]
pub struct Trail(Vec<Entry>);

struct Entry {
    record: u32,
    line: u32,
    column: u32,
}

impl Trail {
    /// Records must ascend from call to call.
    pub fn note(&mut self, record: usize, position: Position) {
        if self.0.last().is_none_or(|last| last.position_of(record) != position) {
            let line = position.line as u32;
            let column = position.column as u32;
            self.0.push(Entry { record: record as u32, line, column });
        }
    }

    /// The span of a number in a record, counted from 0 for its id.
    ///
    /// Beyond the head of the file, the record is quoted in its usual layout. That is how it stands
    /// in the file unless it was spaced by hand, and even then the line is the one that it begins on.
    pub fn quote(
        &self,
        records: &Records,
        scanner: &mut Scanner<'_, '_>,
        record: usize,
        nth: usize,
    ) -> Span {
        let entries = self.0.partition_point(|entry| entry.record as usize <= record);
        let position = self.0[entries - 1].position_of(record);
        let head = decode_piece(scanner.head()).into_owned();
        if let Some(range) = offset_of(position, &head).and_then(|at| find_number(&head, at, nth)) {
            return scanner.quotes.span(head, Position { line: 1, column: 1 }, range);
        }
        let text = records.text(record);
        let range = find_number(&text, 0, nth).unwrap_or_default();
        scanner.quotes.span(text, position, range)
    }
}

impl Entry {
    fn position_of(&self, record: usize) -> Position {
        let later = record - self.record as usize;
        let column = if later == 0 { self.column as usize } else { 1 };
        Position { line: self.line as usize + later, column }
    }
}

fn offset_of(position: Position, text: &str) -> Option<usize> {
    let lines = LineIndex::new(text);
    let line = position.line.checked_sub(1).filter(|&line| line < lines.line_count())?;
    let start = lines.content(text, line).start;
    Some(start + text[start..].char_indices().nth(position.column.checked_sub(1)?)?.0)
}

/// Looks in the record that begins at `start`, if the text goes on after the number.
fn find_number(text: &str, start: usize, nth: usize) -> Option<std::ops::Range<usize>> {
    let mut statement = Statement::new(&text.as_bytes()[start..]);
    for _ in 0..=nth {
        statement.eat(",");
        statement.number("a number").ok()?;
    }
    Some(start + statement.taken().start..start + statement.taken().end)
        .filter(|it| it.end < text.len())
}
