//! The texts that spans point into.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::LineIndex;
use crate::diagnostic::FileId;

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    /// Where `text` begins in the file, which may have been too large to keep.
    pub origin: Position,
    lines: OnceLock<LineIndex>,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> SourceFile {
        SourceFile::excerpt(name, text, Position { line: 1, column: 1 })
    }

    pub fn excerpt(
        name: impl Into<String>,
        text: impl Into<String>,
        origin: Position,
    ) -> SourceFile {
        SourceFile { name: name.into(), text: text.into(), origin, lines: OnceLock::new() }
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.lines().line_of(offset);
        let start = self.lines().content(&self.text, line).start;
        let first_column = if line == 0 { self.origin.column } else { 1 };
        Position {
            line: self.origin.line + line,
            column: first_column + self.text[start..offset].chars().count(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sources(BTreeMap<FileId, Arc<SourceFile>>);

impl Sources {
    pub fn of_defines(defines: &[String]) -> Sources {
        let file = |(index, text): (usize, &String)| {
            (FileId::of_define(index), Arc::new(SourceFile::new("-D", text)))
        };
        Sources(defines.iter().enumerate().map(file).collect())
    }

    pub fn insert(&mut self, id: FileId, file: Arc<SourceFile>) {
        self.0.insert(id, file);
    }

    pub fn get(&self, id: FileId) -> Option<&SourceFile> {
        self.0.get(&id).map(Arc::as_ref)
    }

    /// An id that is neither the input's nor taken.
    pub fn unused_id(&self) -> FileId {
        FileId(self.0.last_key_value().map_or(0, |(id, _)| id.0) + 1)
    }
}
