//! The tokens of HOA, with one of lookahead.

use std::borrow::Cow;
use std::ops::Range;

use super::errors::{Checked, broken};
use crate::diagnostic::{Code, Diagnostic, FileId, Span};
use crate::formats::blanks::{comment_length, is_blank};
use crate::text::{clipped, printable, terminal_codes};

const ABORT: &str = "--ABORT--";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    /// A word with a colon after it.
    Header,
    Word,
    Number(u32),
    String,
    Alias,
    Symbol(u8),
    Body,
    End,
    Abort,
    EndOfFile,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    /// The next token to take, and where it is.
    pub token: Token,
    range: Range<usize>,
    taken: Range<usize>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: FileId) -> Checked<Lexer<'a>> {
        let mut lexer = Lexer { text, file, token: Token::EndOfFile, range: 0..0, taken: 0..0 };
        lexer.advance().map(|()| lexer)
    }

    /// Where the last `--ABORT--` of the file begins, though it may be in a string or a comment.
    pub fn last_possible_abort(&self) -> Option<usize> {
        memchr::memmem::find_iter(self.text.as_bytes(), ABORT).last()
    }

    /// Of the next token.
    pub fn text(&self) -> &'a str {
        &self.text[self.range.clone()]
    }

    pub fn span(&self) -> Span {
        Span::new(self.file, self.range.clone())
    }

    /// Of the token that was taken last.
    pub fn taken(&self) -> Span {
        Span::new(self.file, self.taken.clone())
    }

    pub fn advance(&mut self) -> Checked {
        self.advance_from(self.range.end)
    }

    fn advance_from(&mut self, end: usize) -> Checked {
        self.taken = self.range.start..end;
        let start = self.after_blanks(end)?;
        let (token, length) = self.token_at(start)?;
        self.token = token;
        self.range = start..start + length;
        Ok(())
    }

    pub fn eat(&mut self, symbol: u8) -> Checked<bool> {
        let is_next = self.token == Token::Symbol(symbol);
        if is_next { self.advance().map(|()| true) } else { Ok(false) }
    }

    /// `expected` lists all that could have come here.
    pub fn expect(&mut self, symbol: u8, expected: &str) -> Checked {
        if self.eat(symbol)? { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    pub fn number(&mut self, what: &str) -> Checked<u32> {
        let Token::Number(number) = self.token else { return Err(self.unexpected(what)) };
        self.advance().map(|()| number)
    }

    /// A number below `count`, which is how many of `noun` the item `header` declares.
    pub fn index(&mut self, noun: &str, header: &str, count: u32) -> Checked<u32> {
        let Token::Number(index) = self.token else {
            return Err(self.unexpected(&format!("the number of a {noun}")));
        };
        if index < count {
            return self.advance().map(|()| index);
        }
        let label = match count {
            0 => format!("no `{header}` line declares any"),
            _ => format!("`{header} {count}` allows up to {}", count - 1),
        };
        Err(broken(format!("there is no {noun} {index}")).at(self.span(), label))
    }

    /// What the string that comes next stands for, if one does.
    pub fn string(&mut self) -> Checked<Option<Cow<'a, str>>> {
        if self.token != Token::String {
            return Ok(None);
        }
        let inside = &self.text[self.range.start + 1..self.range.end - 1];
        self.advance()?;
        if !inside.contains('\\') {
            return Ok(Some(inside.into()));
        }
        let mut characters = inside.chars();
        let unescaped = std::iter::from_fn(|| {
            characters
                .next()
                .and_then(|first| if first == '\\' { characters.next() } else { Some(first) })
        });
        Ok(Some(unescaped.collect()))
    }

    /// The text from the `[` that comes next to its `]`, unless a comment could hide that.
    pub fn bracketed(&self) -> Option<&'a str> {
        let rest = &self.text[self.range.start..];
        let text = &rest[..=memchr::memchr2(b']', b'/', rest.as_bytes())?];
        text.ends_with(']').then_some(text)
    }

    /// Takes `text`, which begins with the next token, as if it were one token.
    pub fn skip(&mut self, text: &str) -> Checked {
        self.advance_from(self.range.start + text.len())
    }

    #[cold]
    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        match self.token {
            Token::EndOfFile => {
                cut_short().at(self.taken(), format!("expected {expected} after this"))
            }
            Token::Abort => Diagnostic::new(Code::CutShort, "the automaton is unfinished")
                .at(self.span(), "the program that wrote it gave up here"),
            _ => broken(format!(
                "expected {expected}, found `{}`",
                printable(&clipped(self.text(), 30))
            ))
            .at(self.span(), format!("expected {expected}")),
        }
    }

    fn after_blanks(&self, mut at: usize) -> Checked<usize> {
        loop {
            at += match &self.text.as_bytes()[at..] {
                [b' ' | b'\t'..=b'\r', ..] => 1,
                comment @ [b'/', b'*', ..] => comment_length(comment).ok_or_else(|| {
                    cut_short()
                        .at(Span::new(self.file, at..at + 2), "no `*/` closes this")
                        .note("comments nest")
                })?,
                [0x80..=0xFF, ..] if self.text[at..].starts_with(is_blank) => {
                    self.character_length(at)
                }
                _ => return Ok(at),
            }
        }
    }

    fn character_length(&self, at: usize) -> usize {
        self.text.ceil_char_boundary(at + 1) - at
    }

    fn token_at(&self, at: usize) -> Checked<(Token, usize)> {
        let rest = &self.text.as_bytes()[at..];
        let span = |length| Span::new(self.file, at..at + length);
        let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_-.".contains(byte);
        let word_length = || 1 + rest[1..].iter().take_while(is_in_word).count();
        Ok(match rest {
            [] => (Token::EndOfFile, 0),
            [b'0'..=b'9', ..] => {
                let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let append = |number: i32, digit: &u8| {
                    number.checked_mul(10)?.checked_add((digit - b'0').into())
                };
                let number = rest[..length].iter().try_fold(0, append).ok_or_else(|| {
                    Diagnostic::new(Code::NumberTooLargeInFile, "this number is too large")
                        .at(span(length), format!("the largest is {}", i32::MAX))
                })?;
                (Token::Number(number as u32), length)
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => match word_length() {
                length if rest.get(length) == Some(&b':') => (Token::Header, length + 1),
                length => (Token::Word, length),
            },
            [b'@', ..] => (Token::Alias, word_length()),
            [b'"', inside @ ..] => match terminal_codes::string_length(inside) {
                Some(length) => (Token::String, length + 2),
                None => return Err(cut_short().at(span(1), "no `\"` closes this")),
            },
            [b'-', ..] => {
                let markers =
                    [("--BODY--", Token::Body), ("--END--", Token::End), (ABORT, Token::Abort)];
                match markers.iter().find(|(text, _)| rest.starts_with(text.as_bytes())) {
                    Some(&(text, token)) => (token, text.len()),
                    None if at + word_length() == self.text.len() => {
                        return Err(cut_short().at(span(rest.len()), "this is not whole"));
                    }
                    None => (Token::Symbol(b'-'), word_length()),
                }
            }
            [symbol @ (b'!' | b'&' | b'|' | b'(' | b')' | b'[' | b']' | b'{' | b'}'), ..] => {
                (Token::Symbol(*symbol), 1)
            }
            _ => {
                let length = self.character_length(at);
                let message =
                    format!("`{}` has no meaning in HOA", printable(&self.text[at..at + length]));
                return Err(broken(message).at(span(length), "unexpected character"));
            }
        })
    }
}

fn cut_short() -> Diagnostic {
    Diagnostic::new(Code::CutShort, "the file is cut short")
}
