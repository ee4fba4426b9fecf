//! The few lines that one diagnostic quotes, cut to size and free of control characters.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use crate::diagnostic::{FileId, Label, Span};
use crate::text::{SourceFile, Sources, printable, visible_twin};

/// Lines of up to this many bytes are shown whole.
const LONG_LINE: usize = 240;
/// How many bytes of a longer line are kept on either side of each end of a label.
const CONTEXT: usize = 50;

pub struct Excerpts(BTreeMap<FileId, Excerpt>);

#[derive(Default)]
struct Excerpt {
    name: String,
    text: String,
    /// For each line of `text`, its offset there and its number in the file.
    lines: Vec<(usize, usize)>,
    /// By the offset in the file of each end of a label.
    marks: BTreeMap<usize, Mark>,
}

struct Mark {
    offset: usize,
    column: usize,
}

impl Excerpts {
    pub fn new(labels: &[Label], sources: &Sources) -> Excerpts {
        let mut ends: BTreeMap<FileId, BTreeSet<usize>> = BTreeMap::new();
        for Label { span, .. } in labels {
            ends.entry(span.file).or_default().extend([span.start as usize, span.end as usize]);
        }
        let excerpt = |(id, ends)| Some((id, Excerpt::new(sources.get(id)?, &ends)));
        Excerpts(ends.into_iter().filter_map(excerpt).collect())
    }

    pub fn range_of(&self, span: Span) -> Option<Range<usize>> {
        let marks = &self.0.get(&span.file)?.marks;
        let offset = |end: u32| marks.get(&(end as usize)).map(|mark| mark.offset);
        Some(offset(span.start)?..offset(span.end.max(span.start))?)
    }

    fn get(&self, id: FileId) -> Result<&Excerpt, Error> {
        self.0.get(&id).ok_or(Error::FileMissing)
    }
}

impl Excerpt {
    fn new(file: &SourceFile, ends: &BTreeSet<usize>) -> Excerpt {
        let index = file.lines();
        let mut wanted: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for &end in ends {
            let line = index.line_of(end);
            // More neighbors than are ever shown, so that a gap still looks like one.
            for neighbor in line.saturating_sub(2)..index.line_count().min(line + 5) {
                wanted.entry(neighbor).or_default();
            }
            wanted.entry(line).or_default().push(end);
        }
        let mut excerpt =
            Excerpt { name: printable(&file.name).into_owned(), ..Excerpt::default() };
        for (line, ends) in wanted {
            excerpt.add_line(file, line, &ends);
        }
        excerpt
    }

    fn add_line(&mut self, file: &SourceFile, line: usize, ends: &[usize]) {
        let content = file.lines().content(&file.text, line);
        self.lines.push((self.text.len(), file.origin.line + line));
        if line == 0 && file.origin.column > 1 {
            self.text.push('…');
        }
        let mut done = content.start;
        for &end in ends {
            let next = file.text.floor_char_boundary(end.min(content.end));
            let kept = (if done == content.start { 0 } else { CONTEXT }, CONTEXT);
            self.add_text(&file.text[done..next], kept, content.len());
            let mark = Mark { offset: self.text.len(), column: file.position(next).column };
            self.marks.insert(end, mark);
            done = next;
        }
        self.add_text(&file.text[done..content.end], (CONTEXT, 0), content.len());
        self.text.push('\n');
    }

    /// Of a long line's text, adds only the first `head` and the last `tail` bytes.
    fn add_text(&mut self, text: &str, (head, tail): (usize, usize), line_length: usize) {
        if line_length <= LONG_LINE || text.len() <= head + tail {
            return self.text.extend(text.chars().map(visible_twin));
        }
        let head = text[..text.floor_char_boundary(head)].chars();
        let tail = text[text.ceil_char_boundary(text.len() - tail)..].chars();
        self.text.extend(head.chain(['…']).chain(tail).map(visible_twin));
    }

    fn line(&self, index: usize) -> Result<(usize, usize), Error> {
        let line = self.lines.get(index).copied();
        line.ok_or(Error::LineTooLarge { given: index, max: self.lines.len() })
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.name)
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.text)
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.get(id)?.lines.partition_point(|&(start, _)| start <= offset) - 1)
    }

    fn line_number(&'a self, id: FileId, index: usize) -> Result<usize, Error> {
        Ok(self.get(id)?.line(index)?.1)
    }

    fn column_number(&'a self, id: FileId, _line: usize, offset: usize) -> Result<usize, Error> {
        let mark = self.get(id)?.marks.values().find(|mark| mark.offset == offset);
        Ok(mark.map_or(1, |mark| mark.column))
    }

    fn line_range(&'a self, id: FileId, index: usize) -> Result<Range<usize>, Error> {
        let excerpt = self.get(id)?;
        let end = excerpt.line(index + 1).map_or(excerpt.text.len(), |(start, _)| start);
        Ok(excerpt.line(index)?.0..end)
    }
}
