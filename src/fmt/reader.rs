//! Tokens, each with the comments and blank lines before it.

use unicode_width::UnicodeWidthStr;

use crate::syntax::{self, Token, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// At the end of a line of code.
    Trailing,
    OwnLine,
    /// On the line of the token that follows, with which it moves.
    Inline,
}

pub struct Comment<'a> {
    pub text: &'a str,
    pub place: Placement,
    /// How many line ends are between it and what comes before it.
    pub line_ends: usize,
    /// For a `//>` result, its column. `solve` has aligned it by rules of its own.
    pub result_column: Option<usize>,
}

/// What stands between two tokens.
#[derive(Default)]
pub struct Gap<'a> {
    pub comments: Vec<Comment<'a>>,
    /// Whether an empty line comes just before the token, or before its inline comments.
    pub has_blank_line: bool,
}

impl<'a> Gap<'a> {
    /// Whether a comment forces the token onto a new line.
    pub fn ends_line(&self) -> bool {
        self.comments.first().is_some_and(|comment| comment.place != Placement::Inline)
    }

    pub fn at(&self, place: Placement) -> impl Iterator<Item = &Comment<'a>> {
        self.comments.iter().filter(move |comment| comment.place == place)
    }

    /// `line_ends` are those between the last comment and the token.
    fn close(&mut self, mut line_ends: usize) {
        for comment in self.comments.iter_mut().rev() {
            if line_ends > 0 {
                break;
            }
            comment.place = Placement::Inline;
            line_ends = comment.line_ends;
        }
        self.has_blank_line = line_ends > 1;
    }
}

pub struct Word<'a> {
    pub text: &'a str,
    pub gap: Gap<'a>,
}

impl Word<'_> {
    /// The last word is empty, and carries the comments at the end of the file.
    pub fn is_end(&self) -> bool {
        self.text.is_empty()
    }
}

/// Leaves out trailing commas, since the layout decides where they go.
pub struct Reader<'a> {
    text: &'a str,
    offset: usize,
    is_finished: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader { text, offset: 0, is_finished: false }
    }

    fn ahead(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        syntax::tokens(&self.text[self.offset..])
    }

    fn list_ends(&self) -> bool {
        let next = self.ahead().find(|token| !token.kind.is_trivia());
        next.is_some_and(|next| matches!(next.text, ")" | "]" | "}" | ";" | "except"))
    }

    fn column_of(&self, offset: usize) -> usize {
        let line_start = self.text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        width_of(&self.text[line_start..offset])
    }
}

impl<'a> Iterator for Reader<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let mut gap = Gap::default();
        let mut line_ends = usize::from(self.offset == 0);
        let mut place = Placement::Trailing;
        for Token { kind, text, .. } in self.ahead() {
            let start = self.offset;
            self.offset += text.len();
            if kind == TokenKind::Space {
                line_ends = line_ends.max(count_line_ends(text));
            } else if kind.is_trivia() {
                if line_ends > 0 {
                    place = Placement::OwnLine;
                }
                let result_column = (kind == TokenKind::Result).then(|| self.column_of(start));
                gap.comments.push(Comment {
                    text: text.trim_end(),
                    place,
                    line_ends,
                    result_column,
                });
                line_ends = 0;
            } else if text != "," || !self.list_ends() {
                gap.close(line_ends);
                return Some(Word { text, gap });
            }
        }
        (!std::mem::replace(&mut self.is_finished, true)).then_some(Word { text: "", gap })
    }
}

fn count_line_ends(space: &str) -> usize {
    space.matches(['\n', '\r']).count() - space.matches("\r\n").count()
}

pub fn width_of(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}
