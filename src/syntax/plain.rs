//! A shortcut past pest for the lines that generated files consist of.
//!
//! Each method reads a whole line or declines it, and accepts only what the grammar accepts.

use super::ast::{
    Alternative, ArenaLine, Instance, Move, Name, PairLine, PairLineKind, PlainRule, PlainVertex,
    Vertices,
};
use super::keywords::is_reserved;
use super::scanner::{TokenKind, token_at};
use super::symbols::Symbols;
use super::words::canonical_name;
use crate::diagnostic::{FileId, Span};

/// Keeps the tree of a file of nothing but names within a gigabyte or two.
const MAX_PLAIN_NAMES: usize = 60_000_000;

const IS_NAME_PART: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'';
        byte += 1;
    }
    table
};

pub struct PlainReader<'a> {
    pub text: &'a str,
    pub position: usize,
    pub symbols: &'a mut Symbols,
    /// How many names the shortcut has read in this file.
    pub name_count: &'a mut usize,
}

impl PlainReader<'_> {
    pub fn arena_line(&mut self, moves: &mut Vec<Name>) -> Option<ArenaLine> {
        let start = self.position;
        if self.keyword("start") {
            let mut moves = Vec::new();
            self.list(|name| {
                let target = Instance { span: name.span, name, arguments: None };
                moves.push(Move { span: name.span, target, clauses: Vec::new() });
            })?;
            return Some(ArenaLine::Start { span: self.span_from(start), moves });
        }
        if matches!(self.peek(), b'"' | b'0'..=b'9') {
            return None;
        }
        let owner = self.name()?;
        let name = self.name()?;
        let color = if self.keyword("color") { self.number()? } else { 0 };
        self.punctuation(b"->")?;
        let first = moves.len();
        if self.list(|target| moves.push(target)).is_none() {
            moves.truncate(first);
            return None;
        }
        let moves = first as u32..moves.len() as u32;
        let end = self.position as u32;
        Some(ArenaLine::Plain(PlainVertex { owner, name, color, moves, end }))
    }

    pub fn cost_rule(&mut self) -> Option<PlainRule> {
        let from = self.name()?;
        self.punctuation(b"->")?;
        let to = self.name()?;
        self.punctuation(b":")?;
        let cost = self.number()?;
        self.punctuation(b";")?;
        Some(PlainRule { from, to, cost, end: self.position as u32 })
    }

    pub fn pair_line(&mut self) -> Option<PairLine> {
        let start = self.position;
        let kind = if self.keyword("request") {
            PairLineKind::Request
        } else if self.keyword("response") {
            PairLineKind::Response
        } else {
            return None;
        };
        let mut included = Vec::new();
        let span = self.list(|name| included.push(Alternative::Plain(name)))?;
        let vertices = Vertices { span, included, excluded: Vec::new() };
        Some(PairLine { span: self.span_from(start), kind: kind(vertices) })
    }

    /// Reads `a, b, c;` and gives the span of the names.
    #[inline]
    fn list(&mut self, mut take: impl FnMut(Name)) -> Option<Span> {
        let first = self.name()?;
        let mut last = first;
        take(first);
        while self.punctuation(b",").is_some() {
            last = self.name()?;
            take(last);
        }
        self.punctuation(b";")?;
        Some(first.span.to(last.span))
    }

    #[inline]
    fn name(&mut self) -> Option<Name> {
        *self.name_count += 1;
        if *self.name_count > MAX_PLAIN_NAMES {
            return None;
        }
        self.skip_spaces();
        let start = self.position;
        let first = self.peek();
        self.skip_while(|byte| IS_NAME_PART[usize::from(byte)]);
        let word = &self.text[start..self.position];
        let is_ascii_word = first.is_ascii_alphabetic() && self.peek().is_ascii();
        let symbol = if is_ascii_word {
            let ends_in_digit = word.as_bytes()[word.len() - 1].is_ascii_digit();
            if !ends_in_digit && is_reserved(word) {
                return None;
            }
            self.symbols.intern(word)
        } else {
            let token = token_at(self.text, start)?;
            let is_name = match token.kind {
                TokenKind::Word => !is_reserved(token.text),
                kind => matches!(kind, TokenKind::Number | TokenKind::String),
            };
            self.position = token.end();
            is_name.then(|| self.symbols.intern(&canonical_name(token.text)))?
        };
        Some(Name { symbol, span: self.span_from(start) })
    }

    /// Punctuation has to follow, so a letter after the digits makes the caller decline.
    #[inline]
    fn number(&mut self) -> Option<u32> {
        self.skip_spaces();
        let start = self.position;
        self.skip_while(|byte| byte.is_ascii_digit());
        self.text[start..self.position].parse().ok().map(i32::cast_unsigned)
    }

    #[inline]
    fn keyword(&mut self, word: &str) -> bool {
        self.skip_spaces();
        let rest = self.text.as_bytes()[self.position..].strip_prefix(word.as_bytes());
        let is_present = matches!(rest, Some([b' ' | b'\t' | b'\n' | b'\r', ..]));
        self.position += if is_present { word.len() } else { 0 };
        is_present
    }

    #[inline]
    fn punctuation<const LENGTH: usize>(&mut self, mark: &[u8; LENGTH]) -> Option<()> {
        self.skip_spaces();
        let is_present = self.text.as_bytes()[self.position..].first_chunk() == Some(mark);
        is_present.then(|| self.position += LENGTH)
    }

    #[inline]
    fn skip_spaces(&mut self) {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'));
    }

    #[inline]
    fn skip_while(&mut self, belongs: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.position..];
        self.position += rest.iter().position(|&byte| !belongs(byte)).unwrap_or(rest.len());
    }

    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.position).copied().unwrap_or(0)
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(FileId::INPUT, start..self.position)
    }
}
