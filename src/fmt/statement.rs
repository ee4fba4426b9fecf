//! The unit of layout: the words up to a `;`, or to a brace of a block.

use std::iter::Peekable;
use std::ops::Range;

use super::reader::{Placement, Reader, Word, width_of};
use crate::syntax::{Block, Shape, block_opened, item_shape};

/// The width of what cannot stand on one line. Sums of it must not overflow.
const ENDLESS: u64 = 1 << 20;

/// A place to break a line. Of those in a stretch of words, the first listed here is tried first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Joint {
    /// Before the `->` of a line of the arena.
    Moves,
    /// Before `using`, `assuming` or `avoid`.
    Part,
    /// Between the edge and the assignments of a rule of a policy or a monitor.
    Effect,
    /// Before `except`.
    Suffix,
    AfterComma,
    /// After `=` or `:`.
    Value,
    /// Before the `for`, `if` or `let` of a clause.
    Clause,
    /// Before `within`.
    Deadline,
    /// After the `=` of a `let` clause.
    Binding,
    /// Before the `->` of a rule.
    Edge,
    Else,
    Then,
    Implies,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

/// What comes before a word.
#[derive(Clone, Copy)]
pub struct Role {
    pub is_spaced: bool,
    pub joint: Option<Joint>,
}

/// One is reused for the whole file.
#[derive(Default)]
pub struct Statement<'a> {
    /// Never empty once read.
    pub words: Vec<Word<'a>>,
    /// Parallel to `words`.
    pub roles: Vec<Role>,
    pub opens: Option<Block>,
    /// Whether this is the last line of a function, which has no `;`.
    pub is_result: bool,
    /// For an opening bracket the position of its partner, and for other words their own.
    partners: Vec<usize>,
    /// Where each word would begin and end if all stood on one line.
    columns: Vec<Range<u64>>,
}

impl<'a> Statement<'a> {
    pub fn read(&mut self, reader: &mut Peekable<Reader<'a>>, block: Option<Block>) {
        self.words.clear();
        self.partners.clear();
        self.opens = None;
        self.is_result = false;
        let mut open = Vec::new();
        let mut has_assign = false;
        while let Some(word) = reader.next() {
            let position = self.words.len();
            let text = word.text;
            self.words.push(word);
            self.partners.push(position);
            let item = if block.is_none() { self.words[0].text } else { "" };
            if text == "{" && open.is_empty() {
                self.opens = block_opened(item, has_assign);
            }
            match text {
                "(" | "[" | "{" if self.opens.is_none() => open.push(position),
                ")" | "]" | "}" => {
                    let Some(opener) = open.pop() else { return };
                    self.partners[opener] = position;
                    if open.is_empty() && item_shape(item) == Some(Shape::List) {
                        return;
                    }
                }
                ";" | "{" => return,
                "=" if open.is_empty() => has_assign = true,
                _ => {}
            }
            if open.is_empty() && reader.peek().is_some_and(|next| next.text == "}") {
                self.is_result = true;
                return;
            }
        }
    }

    /// Once the words have their roles.
    pub fn measure(&mut self) {
        let width = |text: &str| match text.contains(['\n', '\r']) {
            true => ENDLESS,
            false => width_of(text) as u64,
        };
        self.columns.clear();
        let mut end = 0;
        for (word, role) in self.words.iter().zip(&self.roles) {
            let inline = word.gap.at(Placement::Inline);
            let comments: u64 = inline.map(|comment| width(comment.text) + 1).sum();
            let start =
                end + if word.gap.ends_line() { ENDLESS } else { u64::from(role.is_spaced) };
            end = start + comments + width(word.text);
            self.columns.push(start..end);
        }
    }

    /// Empty beyond the last word.
    pub fn text(&self, position: usize) -> &'a str {
        self.words.get(position).map_or("", |word| word.text)
    }

    /// The width of some words on one line.
    pub fn width(&self, words: &Range<usize>) -> usize {
        (self.columns[words.end - 1].end - self.columns[words.start].start).min(ENDLESS) as usize
    }

    /// The position of the bracket that closes the one at `position`, if that is one.
    pub fn closer_of(&self, position: usize) -> Option<usize> {
        Some(self.partners[position]).filter(|&partner| partner != position)
    }

    /// The positions in `words` but for those in brackets. Opening brackets are among them.
    pub fn outside_brackets(&self, words: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |&position: &usize| self.partners.get(position).map(|partner| partner + 1);
        std::iter::successors(Some(words.start), next).take_while(move |&it| it < words.end)
    }
}
