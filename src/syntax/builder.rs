//! What it takes to turn any of pest's nodes into the syntax tree: its parts, spans and names, and
//! the limit on nesting.
//!
//! `build_expression`, `build_specification` and `build_item` each use only those before them.

use super::ast::Name;
use super::extent::{MAX_NESTING, too_deep};
use super::grammar::{ParseNode, Rule};
use super::scanner::significant;
use super::symbols::Symbols;
use super::words::canonical_name;
use crate::diagnostic::{Diagnostic, FileId, Span};

pub type Built<T> = Result<T, Box<Diagnostic>>;

pub struct Builder<'a> {
    file: FileId,
    /// Where in the file the offsets of nodes count from.
    offset: usize,
    symbols: &'a mut Symbols,
    depth: usize,
}

/// The children of a node, without the punctuation that carries no meaning.
pub struct Parts<'a>(pub(super) std::vec::IntoIter<ParseNode<'a>>);

impl<'a> Parts<'a> {
    pub fn of(node: ParseNode<'a>) -> Parts<'a> {
        use Rule::*;
        let is_meaningful = |part: &ParseNode| {
            let rule = part.as_rule();
            !matches!(rule, arrow | assign | colon | comma | dot | semicolon | EOI)
                && !matches!(rule, open_brace | open_bracket | open_paren)
                && !matches!(rule, close_brace | close_bracket | close_paren)
        };
        Parts(node.into_inner().filter(is_meaningful).collect::<Vec<_>>().into_iter())
    }

    /// The children of a node that begins with a keyword.
    pub fn after_keyword(node: ParseNode<'a>) -> Parts<'a> {
        let mut parts = Parts::of(node);
        parts.required();
        parts
    }

    pub fn required(&mut self) -> ParseNode<'a> {
        self.0.next().expect("the grammar demands this part")
    }

    pub fn optional(&mut self, rule: Rule) -> Option<ParseNode<'a>> {
        if self.peek() == Some(rule) { self.0.next() } else { None }
    }

    /// The part after `keyword`, if that comes next.
    pub fn after(&mut self, keyword: Rule) -> Option<ParseNode<'a>> {
        self.optional(keyword).map(|_| self.required())
    }

    /// Takes the parts before the next one of this rule.
    pub fn up_to(&mut self, rule: Rule) -> Parts<'a> {
        let count = self.0.as_slice().iter().take_while(|part| part.as_rule() != rule).count();
        Parts(Vec::from_iter(self.0.by_ref().take(count)).into_iter())
    }

    pub fn peek(&self) -> Option<Rule> {
        self.0.as_slice().first().map(ParseNode::as_rule)
    }
}

impl<'a> Builder<'a> {
    pub fn new(file: FileId, offset: usize, symbols: &'a mut Symbols) -> Builder<'a> {
        Builder { file, offset, symbols, depth: 0 }
    }

    pub(super) fn span(&self, node: &ParseNode) -> Span {
        let span = node.as_span();
        Span::new(self.file, self.offset + span.start()..self.offset + span.end())
    }

    /// pest counts the space after a node to it when an optional last part is absent.
    pub(super) fn tight_span(&self, node: &ParseNode) -> Span {
        let length = significant(node.as_str(), 0).last().map_or(0, |token| token.end());
        let span = self.span(node);
        Span { end: span.start + length as u32, ..span }
    }

    pub(super) fn name(&mut self, node: ParseNode) -> Name {
        Name { symbol: self.symbols.intern(&canonical_name(node.as_str())), span: self.span(&node) }
    }

    pub(super) fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        build: impl FnOnce(&mut Self) -> Built<T>,
    ) -> Built<T> {
        if self.depth + levels > MAX_NESTING {
            return Err(too_deep(Span { end: span.start + 1, ..span }).into());
        }
        self.depth += levels;
        let built = build(self);
        self.depth -= levels;
        built
    }
}
