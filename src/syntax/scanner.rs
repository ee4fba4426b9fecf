//! A lossless scanner: every byte of any text belongs to exactly one token.

use crate::diagnostic::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A run of white space, line ends included.
    Space,
    /// A name, a keyword or `_`.
    Word,
    Number,
    /// A quoted name with its quotes.
    String,
    /// One operator or bracket. `->`, `..`, `==`, `!=`, `<=` and `>=` are single tokens.
    Punctuation,
    /// `// ...`, without the line end.
    LineComment,
    BlockComment,
    /// `//> ...`, without the line end.
    Result,
    /// A stray character, a malformed number, or a quoted name or comment that is never closed.
    Invalid,
}

impl TokenKind {
    /// Whether the grammar ignores the token.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::LineComment | Self::BlockComment | Self::Result)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    /// A byte offset.
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// The token's place in the input file.
    pub fn span(&self) -> Span {
        Span::new(FileId::INPUT, self.start..self.end())
    }
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    tokens_from(text, 0)
}

/// The tokens from `start` on that the grammar does not ignore.
pub(super) fn significant(text: &str, start: usize) -> impl Iterator<Item = Token<'_>> + Clone {
    tokens_from(text, start).filter(|token| !token.kind.is_trivia())
}

fn tokens_from(text: &str, mut start: usize) -> impl Iterator<Item = Token<'_>> + Clone {
    std::iter::from_fn(move || {
        let token = token_at(text, start)?;
        start = token.end();
        Some(token)
    })
}

pub(super) fn token_at(text: &str, start: usize) -> Option<Token<'_>> {
    let rest = &text[start..];
    let first = rest.chars().next()?;
    let (kind, length) = match rest.as_bytes() {
        [b'/', b'/', b'>', ..] => (TokenKind::Result, line_length(rest)),
        [b'/', b'/', ..] => (TokenKind::LineComment, line_length(rest)),
        [b'/', b'*', ..] => match rest[2..].find("*/") {
            Some(inside) => (TokenKind::BlockComment, inside + 4),
            None => (TokenKind::Invalid, rest.len()),
        },
        [b'"', ..] => quoted(rest),
        [b'0'..=b'9', ..] => {
            let length = run(rest, continues_name);
            let is_number = rest.as_bytes()[..length].iter().all(u8::is_ascii_digit);
            (if is_number { TokenKind::Number } else { TokenKind::Invalid }, length)
        }
        [b'-', b'>', ..] | [b'.', b'.', ..] | [b'=' | b'!' | b'<' | b'>', b'=', ..] => {
            (TokenKind::Punctuation, 2)
        }
        _ if is_space(first) => (TokenKind::Space, run(rest, is_space)),
        _ if starts_name(first) => (TokenKind::Word, run(rest, continues_name)),
        _ if "(){}[],;:.=<>+-*/%&".contains(first) => (TokenKind::Punctuation, 1),
        _ => (TokenKind::Invalid, first.len_utf8()),
    };
    Some(Token { kind, text: &rest[..length], start })
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

fn starts_name(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

fn continues_name(character: char) -> bool {
    character == '\'' || unicode_ident::is_xid_continue(character)
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

pub(super) fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

fn quoted(text: &str) -> (TokenKind, usize) {
    let bytes = text.as_bytes();
    let mut kind = TokenKind::String;
    let mut length = 1;
    loop {
        match bytes[length..] {
            [] | [b'\n' | b'\r', ..] => return (TokenKind::Invalid, length),
            [b'"', ..] => return (kind, length + 1),
            [b'\\', b'"' | b'\\', ..] => length += 1,
            [b'\\', ..] => kind = TokenKind::Invalid,
            _ => {}
        }
        length += 1;
    }
}
