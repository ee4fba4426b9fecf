//! The tokens of one statement: a header, a `start` line, a record or a row of a solution.

use std::ops::Range;

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::blanks::is_blank;
use crate::ir::Player;
use crate::text::windows_1252::{decode_piece, first_character};
use crate::text::{Position, clipped, terminal_codes};

/// A diagnostic that still lacks its place, which is `range` in the statement.
pub struct Fault {
    pub diagnostic: Box<Diagnostic>,
    pub range: Range<usize>,
    pub label: String,
}

/// Holds text up to a `;`, one line without, or the end of a file that is cut short.
pub struct Statement<'a> {
    bytes: &'a [u8],
    /// The token that was taken last.
    taken: Range<usize>,
    /// Where the next token begins.
    next: usize,
    /// Whether the end of `bytes` is a line end that stands for a `;`.
    is_open_line: bool,
}

impl<'a> Statement<'a> {
    pub fn new(bytes: &'a [u8]) -> Statement<'a> {
        Statement { bytes, taken: 0..0, next: leading_blanks(bytes), is_open_line: false }
    }

    pub fn open_line(bytes: &'a [u8]) -> Statement<'a> {
        Statement { is_open_line: true, ..Statement::new(bytes) }
    }

    pub fn has_ended(&self) -> bool {
        self.has(";") || (self.is_open_line && self.rest().is_empty())
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.next..]
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        self.taken = self.next..self.next + length;
        self.next = self.taken.end + leading_blanks(&self.bytes[self.taken.end..]);
        &self.bytes[self.taken.clone()]
    }

    pub fn taken(&self) -> Range<usize> {
        self.taken.clone()
    }

    pub fn has(&self, token: &str) -> bool {
        self.rest().starts_with(token.as_bytes())
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.has(token) && !self.take(token.len()).is_empty()
    }

    pub fn has_number(&self) -> bool {
        self.rest().first().is_some_and(u8::is_ascii_digit)
    }

    /// `what` reads like "a successor".
    pub fn number(&mut self, what: &str) -> Result<u64, Fault> {
        self.number_up_to(u64::MAX, what)
    }

    pub fn number_up_to(&mut self, largest: u64, what: &str) -> Result<u64, Fault> {
        let digits = self.digits(what)?;
        value_of(digits).filter(|&number| number <= largest).ok_or_else(|| {
            let error = Diagnostic::new(
                Code::NumberTooLargeInFile,
                format!("this number is too large for {what}"),
            );
            self.fault(error, format!("the largest is {largest}"))
        })
    }

    /// `role` is "owner" or "winner".
    pub fn player(&mut self, role: &str) -> Result<Player, Fault> {
        if !self.has_number() {
            return Err(self.unexpected(&format!("the {role} (0 or 1)")));
        }
        match value_of(self.digits(role)?) {
            Some(0) => Ok(Player::Zero),
            Some(1) => Ok(Player::One),
            _ => {
                let error =
                    Diagnostic::new(Code::NoSuchPlayerInFile, format!("the {role} must be 0 or 1"));
                Err(self.fault(error, "there are only two players"))
            }
        }
    }

    fn digits(&mut self, what: &str) -> Result<&'a [u8], Fault> {
        match self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count() {
            0 => Err(self.unexpected(what)),
            length => Ok(self.take(length)),
        }
    }

    /// The text between quotes, if they come next. The format has no escapes.
    pub fn label(&mut self) -> Result<Option<&'a [u8]>, Fault> {
        let Some(inside) = self.rest().strip_prefix(b"\"") else { return Ok(None) };
        let Some(length) = memchr::memchr(b'"', inside) else {
            self.take(inside.len() + 1);
            let error = Diagnostic::new(Code::CutShort, "the file ends inside a label");
            return Err(self.fault(error, "no `\"` closes this"));
        };
        self.take(length + 2);
        let label = &inside[..length];
        if !self.has(";") && memchr::memchr2(b'\n', b'\r', label).is_some() {
            let error = Diagnostic::new(Code::BrokenFile, "a label is not closed");
            return Err(self.fault(error, "no `\"` closes this on its line"));
        }
        Ok(Some(label))
    }

    /// Takes the `;`. `expected` lists all that could have come here.
    pub fn finish(&mut self, expected: &str) -> Result<(), Fault> {
        if self.eat(";") || self.has_ended() { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// A fault in the token that was taken last.
    pub fn fault(&self, diagnostic: Diagnostic, label: impl Into<String>) -> Fault {
        Fault { diagnostic: Box::new(diagnostic), range: self.taken(), label: label.into() }
    }

    fn unexpected(&self, expected: &str) -> Fault {
        if self.rest().is_empty() {
            let error = match self.is_open_line {
                true => Diagnostic::new(Code::BrokenFile, "the line ends too early"),
                false => Diagnostic::new(Code::CutShort, "the file is cut short"),
            };
            return self.fault(error, format!("expected {expected} after this"));
        }
        if let Some(length) = terminal_codes::length(self.rest()) {
            let diagnostic = terminal_codes::complaint().into();
            let label = terminal_codes::LABEL.into();
            return Fault { diagnostic, range: self.next..self.next + length, label };
        }
        let is_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-+._".contains(byte);
        let length = match self.rest().iter().take_while(is_word).count() {
            0 => first_character(self.rest()).map_or(1, |(_, length)| length),
            length => length,
        };
        let found = decode_piece(&self.rest()[..length]);
        let message = format!("expected {expected}, found `{}`", clipped(&found, 30));
        let error = Diagnostic::new(Code::BrokenFile, message);
        let gap = &self.bytes[self.taken.end..self.next];
        if expected.ends_with("`;`") && memchr::memchr2(b'\n', b'\r', gap).is_some() {
            return self.fault(error, "a `;` may be missing after this");
        }
        let range = self.next..self.next + length;
        Fault { diagnostic: Box::new(error), range, label: format!("expected {expected}") }
    }
}

fn value_of(digits: &[u8]) -> Option<u64> {
    let append =
        |number: u64, digit: &u8| number.checked_mul(10)?.checked_add((digit - b'0').into());
    digits.iter().try_fold(0, append)
}

/// Spaces, and comments from `%` to the end of the line.
fn leading_blanks(bytes: &[u8]) -> usize {
    let mut length = leading_spaces(bytes);
    while let comment @ [b'%', ..] = &bytes[length..] {
        length += memchr::memchr2(b'\n', b'\r', comment).unwrap_or(comment.len());
        length += leading_spaces(&bytes[length..]);
    }
    length
}

pub fn leading_spaces(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match bytes.get(length) {
            Some(b' ' | b'\t'..=b'\r') => 1,
            Some(0x80..) => match first_character(&bytes[length..]) {
                Some((character, width)) if is_blank(character) => width,
                _ => return length,
            },
            _ => return length,
        }
    }
}

/// The position after `bytes`, which begin at `from`.
pub fn advanced(from: Position, bytes: &[u8]) -> Position {
    let width = |line: &[u8]| decode_piece(line).chars().count();
    let Some(last) = memchr::memrchr2(b'\n', b'\r', bytes) else {
        return Position { column: from.column + width(bytes), ..from };
    };
    let lone_returns =
        memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
    let line_ends = memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count();
    Position { line: from.line + line_ends, column: 1 + width(&bytes[last + 1..]) }
}
