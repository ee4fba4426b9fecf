//! What is known at the place of a syntax error.

use super::scanner::{Token, significant};
use crate::diagnostic::{FileId, Span};

pub struct Scene<'a> {
    pub text: &'a str,
    pub file: FileId,
    /// The statement up to the error.
    pub before: Vec<Token<'a>>,
    pub found: Option<Token<'a>>,
    /// Each as a message has it, like "`;`" or "a name".
    pub expected: Vec<String>,
    pub expects_operator: bool,
    pub is_in_arena: bool,
    /// Whether the statement is a line of a cost function, a policy or a monitor.
    pub is_in_rule: bool,
    pub is_in_monitor: bool,
}

/// Advice reads no further ahead than this many tokens.
const HORIZON: usize = 400;

impl<'a> Scene<'a> {
    /// The statement's token at this position if it comes before the error, and else nothing.
    pub fn word(&self, position: usize) -> &'a str {
        self.before.get(position).map_or("", |token| token.text)
    }

    /// Whether the statement is a line of the arena other than `stop`. One with an arrow is never
    /// that, since a player may have this name.
    pub fn is_family(&self) -> bool {
        let has_arrow = || {
            let line = self.stretch(self.before[0].start, &["->"]);
            line.is_some_and(|(_, end)| end.text == "->")
        };
        self.is_in_arena && (self.word(0) != "stop" || has_arrow())
    }

    pub fn previous(&self) -> &'a str {
        self.before.last().map_or("", |token| token.text)
    }

    /// The tokens from an offset up to the first of `ends` outside brackets, or to the end of the
    /// statement or of the brackets around them. With the token that ends them.
    pub fn stretch(&self, start: usize, ends: &[&str]) -> Option<(Vec<Token<'a>>, Token<'a>)> {
        let mut tokens = Vec::new();
        let mut depth = 0;
        for token in significant(self.text, start).take(HORIZON) {
            match token.text {
                ";" => return Some((tokens, token)),
                text if depth == 0 && (ends.contains(&text) || matches!(text, ")" | "]" | "}")) => {
                    return Some((tokens, token));
                }
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            tokens.push(token);
        }
        None
    }

    /// The text from the first of some tokens to the last, if there are any.
    pub fn text_of(&self, tokens: &[Token]) -> Option<&'a str> {
        Some(&self.text[tokens.first()?.start..tokens.last()?.end()])
    }

    /// The position in `before` of the innermost bracket that is open at the error.
    pub fn open_bracket(&self) -> Option<usize> {
        let mut open = Vec::new();
        for (position, token) in self.before.iter().enumerate() {
            match token.text {
                "(" | "[" | "{" => open.push(position),
                ")" | "]" | "}" => drop(open.pop()),
                _ => {}
            }
        }
        open.pop()
    }

    pub fn between(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start..end)
    }

    pub fn expects(&self, text: &str) -> bool {
        self.expected.iter().any(|it| it.trim_matches('`') == text)
    }

    pub fn span(&self, token: Token) -> Span {
        Span { file: self.file, ..token.span() }
    }
}
