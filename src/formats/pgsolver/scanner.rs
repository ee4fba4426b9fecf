//! A window that slides over the text, one statement at a time.

use std::io::{self, Read};
use std::ops::Range;

use super::statement::{Fault, Statement, advanced, leading_spaces};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::formats::{Quotes, Stream};
use crate::text::Position;
use crate::text::windows_1252::decode_piece;

const MOST_TEXT: u64 = 4 << 30;
/// Also for the blanks before a statement. It stops endless input long before `MOST_TEXT`.
const LONGEST_STATEMENT: usize = 256 << 20;
const CHUNK: usize = 1 << 16;
/// How much of a line a diagnostic quotes on either side of a fault.
const CONTEXT: usize = 256;
/// How much of the beginning of the text is kept, for faults that only show at the end.
const HEAD: usize = 1 << 18;

pub struct Scanner<'a, 'q> {
    pub quotes: &'a mut Quotes<'q>,
    budget: &'a Budget,
    reader: Box<dyn Read + Send>,
    has_ended: bool,
    total: u64,
    head: Vec<u8>,
    /// The text is in `..end`, and `start..end` is still to be scanned.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where `start` is in the file.
    position: Position,
}

impl<'a, 'q> Scanner<'a, 'q> {
    pub fn new(
        stream: Stream,
        budget: &'a Budget,
        quotes: &'a mut Quotes<'q>,
    ) -> Result<Scanner<'a, 'q>, Diagnostic> {
        Ok(Scanner {
            reader: stream.into_ascii_compatible().map_err(|error| quotes.cannot_read(&error))?,
            quotes,
            budget,
            has_ended: false,
            total: 0,
            head: Vec::new(),
            buffer: Vec::new(),
            start: 0,
            end: 0,
            position: Position { line: 1, column: 1 },
        })
    }

    pub fn position(&self) -> Position {
        self.position
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// The text that is at hand and still to be scanned.
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn skip(&mut self, length: usize) {
        self.position = advanced(self.position, &self.unread()[..length]);
        self.start += length;
    }

    /// Skips `length` bytes that are known to be `count` whole lines.
    pub fn skip_lines(&mut self, length: usize, count: usize) {
        self.position.line += count;
        self.start += length;
    }

    /// Skips the line end, if one comes next.
    pub fn skip_line_end(&mut self) {
        match self.unread() {
            [b'\n', ..] => self.skip(1),
            [b'\r', b'\n', ..] => self.skip(2),
            _ => {}
        }
    }

    /// Skips blanks and comments, and tells whether a statement follows.
    pub fn reach_statement(&mut self) -> Result<bool, Diagnostic> {
        let length = self.after_blanks(0)?;
        self.skip(length);
        Ok(!self.unread().is_empty())
    }

    /// The length of the statement that begins here, with its `;`. The last may lack that.
    pub fn statement_length(&mut self) -> Result<usize, Diagnostic> {
        let mut at = 0;
        loop {
            at = self.find(at, |bytes| memchr::memchr3(b';', b'"', b'%', bytes))?;
            at = match self.unread().get(at) {
                Some(b'"') => self.after(at + 1, |bytes| memchr::memchr(b'"', bytes))?,
                Some(b'%') => self.find(at, line_end)?,
                end => return Ok(at + usize::from(end.is_some())),
            };
        }
    }

    /// The length of the rest of the line, if no `;` is on it and a new statement or nothing comes
    /// next. A last line without its line end does not count, since it may be cut short.
    pub fn open_line_length(&mut self) -> Result<Option<usize>, Diagnostic> {
        let any_of =
            |set: &'static [u8]| |bytes: &[u8]| bytes.iter().position(|it| set.contains(it));
        let mut at = self.find(0, any_of(b";\"%\n\r"))?;
        if self.unread().get(at) == Some(&b'"') {
            at = self.find(at + 1, any_of(b"\"\n\r"))?;
            if self.unread().get(at) != Some(&b'"') {
                return Ok(None);
            }
            at += 1;
        }
        let next = self.after_blanks(at)?;
        let is_open = line_end(&self.unread()[at..next]).is_some()
            && self.unread().get(next).is_none_or(u8::is_ascii_alphanumeric);
        Ok(is_open.then_some(at))
    }

    pub fn ends_after(&mut self, length: usize) -> Result<bool, Diagnostic> {
        Ok(self.after_blanks(length)? == self.unread().len())
    }

    /// The offset of the first token from `at` on, or of the end.
    fn after_blanks(&mut self, mut at: usize) -> Result<usize, Diagnostic> {
        loop {
            at += leading_spaces(&self.unread()[at..]);
            if !self.has_ended && self.unread().len() < at + CONTEXT {
                self.read_more_of_statement()?;
            } else if self.unread().get(at) == Some(&b'%') {
                at = self.find(at, line_end)?;
            } else {
                return Ok(at);
            }
        }
    }

    /// The offset of what `search` finds from `at` on, or of the end. Reads enough to quote it.
    fn find(
        &mut self,
        mut at: usize,
        search: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<usize, Diagnostic> {
        loop {
            at += search(&self.unread()[at..]).unwrap_or(self.unread().len() - at);
            if self.has_ended || at + CONTEXT < self.unread().len() {
                return Ok(at);
            }
            self.read_more_of_statement()?;
        }
    }

    fn after(
        &mut self,
        at: usize,
        search: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<usize, Diagnostic> {
        Ok((self.find(at, search)? + 1).min(self.unread().len()))
    }

    /// Has `parse` read the statement of this length, and leaves it unskipped.
    pub fn parse<T>(
        &mut self,
        length: usize,
        parse: impl FnOnce(&mut Statement<'_>) -> Result<T, Fault>,
    ) -> Result<T, Diagnostic> {
        parse(&mut Statement::new(&self.unread()[..length])).map_err(|fault| self.place(fault))
    }

    pub fn place(&mut self, fault: Fault) -> Diagnostic {
        fault.diagnostic.at(self.quote(fault.range), fault.label)
    }

    /// The span of `range`, which counts from the first unread byte, up to its first line end.
    pub fn quote(&mut self, range: Range<usize>) -> Span {
        let position = advanced(self.position, &self.unread()[..range.start]);
        let (before, after) = self.buffer[..self.end].split_at(self.start + range.start);
        let before = &before[before.len().saturating_sub(CONTEXT)..];
        let before = &before[memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1)..];
        let after = &after[..after.len().min(CONTEXT)];
        let after = &after[..line_end(after).unwrap_or(after.len())];
        let (marked, after) = after.split_at(range.len().min(after.len()));
        let [before, marked, after] = [before, marked, after].map(decode_piece);
        // The window may begin inside a character, whose pieces then count as several.
        let surplus = (before.chars().count() + 1).saturating_sub(position.column);
        let before = String::from_iter(before.chars().skip(surplus));
        let origin = Position { column: position.column - before.chars().count(), ..position };
        let range = before.len()..before.len() + marked.len();
        self.quotes.span(before + &marked + &after, origin, range)
    }

    fn read_more_of_statement(&mut self) -> Result<(), Diagnostic> {
        if self.unread().len() <= LONGEST_STATEMENT {
            return self.read_more();
        }
        let blanks = leading_spaces(&self.unread()[..CHUNK]) % CHUNK;
        let message = format!("a record is longer than {} MiB", LONGEST_STATEMENT >> 20);
        Err(Diagnostic::new(Code::RecordTooLong, message)
            .at(self.quote(blanks..blanks + 1), "no `;` ends what begins here"))
    }

    fn read_more(&mut self) -> Result<(), Diagnostic> {
        self.budget.check()?;
        let dropped = self.start.saturating_sub(CONTEXT);
        if dropped > 0 {
            self.buffer.copy_within(dropped..self.end, 0);
            self.start -= dropped;
            self.end -= dropped;
        }
        self.buffer.resize(self.buffer.len().max(self.end + CHUNK), 0);
        let count = match self.reader.read(&mut self.buffer[self.end..][..CHUNK]) {
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            Err(error) => return Err(self.broken_off(&error)),
        };
        self.head.extend(&self.buffer[self.end..][..count.min(HEAD - self.head.len())]);
        self.end += count;
        self.total += count as u64;
        self.has_ended = count == 0;
        if self.total > MOST_TEXT {
            let message = format!("the text is longer than {} GiB", MOST_TEXT >> 30);
            return Err(Diagnostic::new(Code::GameFileTooLong, message));
        }
        Ok(())
    }

    fn broken_off(&mut self, error: &io::Error) -> Diagnostic {
        let end = self.unread().len();
        self.quotes.cannot_read(error).at(self.quote(end..end), "it could be read up to here")
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}
