//! Walks through a file statement by statement, and goes on after an error.

use super::ast::{ArenaLine, CostLine, Define, File, Header, Item, ItemKind, PairLine, Policy};
use super::build_expression::function_body;
use super::build_specification::policy;
use super::builder::{Builder, Built};
use super::complaint::{Complaint, complain};
use super::extent::{Level, measure, recovery_point};
use super::grammar::{Mismatch, ParseNode, Rule, match_rule};
use super::plain::PlainReader;
use super::scanner::token_at;
use super::symbols::Symbols;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, FileId, Severity, Span};

/// Parsing and checking each stop after so many errors.
pub const MAX_ERRORS: usize = 50;
const MAX_TEXT_BYTES: usize = 512 << 20;
/// Bounds the memory of the tree. Plain lines are compact and do not count.
const MAX_FILE_TOKENS: usize = 25_000_000;

/// The items and lines that parsed, and an error for each that did not.
pub struct Parsed {
    pub file: File,
    pub diagnostics: Vec<Diagnostic>,
    /// Other readings of some errors, between which only types can decide.
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    /// An index into the diagnostics.
    pub replaces: usize,
    pub diagnostic: Diagnostic,
}

pub fn parse(text: &str) -> Parsed {
    parse_within(text, &Budget::default())
}

pub fn parse_within(text: &str, budget: &Budget) -> Parsed {
    Parser::new(text, budget, true).file()
}

#[cfg(test)]
pub fn parse_without_shortcuts(text: &str) -> Parsed {
    Parser::new(text, &Budget::default(), false).file()
}

/// Parses the `NAME=EXPR` of a `-D` flag.
pub fn parse_define(text: &str, file: FileId, symbols: &mut Symbols) -> Built<Define> {
    measure(text, file, 0, Level::Line)?;
    let node = match_rule(Rule::define, text, 0).map_err(|mismatch| {
        let error = complain(text, file, 0, &mismatch).diagnostic;
        if text.contains('=') { error } else { error.help("write `-D NAME=VALUE`") }
    })?;
    Builder::new(file, 0, symbols).define(node)
}

struct Parser<'a> {
    text: &'a str,
    budget: &'a Budget,
    takes_shortcuts: bool,
    position: usize,
    token_count: usize,
    plain_name_count: usize,
    file: File,
    diagnostics: Vec<Diagnostic>,
    alternatives: Vec<Alternative>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, budget: &'a Budget, takes_shortcuts: bool) -> Parser<'a> {
        let symbols = Symbols::for_text_of(text.len());
        Parser {
            text,
            budget,
            takes_shortcuts,
            position: 0,
            token_count: 0,
            plain_name_count: 0,
            file: File { items: Vec::new(), symbols, plain_moves: Vec::new(), skipped: Vec::new() },
            diagnostics: Vec::new(),
            alternatives: Vec::new(),
        }
    }

    fn file(mut self) -> Parsed {
        if self.text.len() > MAX_TEXT_BYTES {
            let message = format!("the file has more than {} MiB of text", MAX_TEXT_BYTES >> 20);
            self.diagnostics.push(Diagnostic::new(Code::SourceTooLong, message));
            self.position = self.text.len();
        }
        while self.advance().is_some() {
            let start = self.position;
            let kind = match self.statement(Rule::item_start, Level::Item) {
                Some(Ok(node)) => self.item(node, start),
                Some(Err(mismatch)) => self.recover(&mismatch, Level::Item),
                None => None,
            };
            let span = self.span_from(start);
            self.file.items.extend(kind.map(|kind| Item { span, kind }));
        }
        // What follows a limit is parsed for editors, but the limit is the last thing reported.
        let limit = self.diagnostics.iter().position(|it| it.severity == Severity::Limit);
        self.diagnostics.truncate(limit.map_or(usize::MAX, |position| position + 1));
        Parsed { file: self.file, diagnostics: self.diagnostics, alternatives: self.alternatives }
    }

    /// Moves to the next statement and gives its first byte.
    #[inline]
    fn advance(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.position)? {
                b' ' | b'\n' => self.position += 1,
                byte => {
                    if let Err(limit) = self.budget.check() {
                        self.report(limit.into(), self.text.len());
                        return None;
                    }
                    if byte.is_ascii_alphanumeric() || byte == b'"' {
                        return Some(byte);
                    }
                    match token_at(self.text, self.position)? {
                        token if token.kind.is_trivia() => self.position = token.end(),
                        _ => return Some(byte),
                    }
                }
            }
        }
    }

    fn item(&mut self, node: ParseNode<'a>, start: usize) -> Option<ItemKind> {
        let opening = Span::new(FileId::INPUT, start..start + node.as_str().len());
        match node.as_rule() {
            Rule::arena_header => {
                self.position = opening.end as usize;
                Some(ItemKind::Arena(self.block(opening, Parser::arena_line)))
            }
            Rule::cost_header => {
                let header = self.build(node, |builder, node| builder.header(node));
                let rules = self.block(opening, Parser::cost_line);
                Some(ItemKind::Cost { header: header?, rules })
            }
            Rule::pair_header => {
                let header = self.build(node, |builder, node| builder.header(node));
                let lines = self.block(opening, Parser::pair_line);
                Some(ItemKind::Pair { header: header?, lines })
            }
            Rule::fn_header => self.function(node, opening),
            Rule::policy_header => {
                self.rules(node, opening, Rule::policy_line).map(ItemKind::Policy)
            }
            Rule::monitor_header => {
                self.rules(node, opening, Rule::monitor_line).map(ItemKind::Monitor)
            }
            _ => self.build(node, |builder, node| builder.item(node)),
        }
    }

    /// A policy or a monitor, whose lines match `line`.
    fn rules(&mut self, node: ParseNode<'a>, opening: Span, line: Rule) -> Option<Policy> {
        let header = self.build(node, |builder, node| builder.header(node));
        let lines =
            self.block(opening, |this| this.line(line, |builder, node| builder.policy_line(node)));
        Some(policy(header?, lines))
    }

    fn function(&mut self, node: ParseNode<'a>, opening: Span) -> Option<ItemKind> {
        let errors_before = self.diagnostics.len();
        let header = self.build(node, |builder, node| builder.header(node));
        let lines = self.block(opening, |this| {
            this.line(Rule::fn_line, |builder, node| builder.function_line(node))
        });
        let is_whole = self.diagnostics.len() == errors_before;
        if let (Some(Header { name, parameters, .. }), Some(body)) = (header, function_body(lines))
        {
            return Some(ItemKind::Function { name, parameters, body });
        }
        self.file.skipped.push(opening);
        if is_whole {
            let error = Diagnostic::new(Code::UnexpectedToken, "this function has no result")
                .at(self.span_from(self.position - 1), "expected an expression before this");
            self.diagnostics.push(error.help("a body ends in its value, without `;`"));
        }
        None
    }

    fn block<Line>(
        &mut self,
        opening: Span,
        read_line: impl Fn(&mut Self) -> Result<Option<Line>, Mismatch>,
    ) -> Vec<Line> {
        let mut lines = Vec::new();
        let errors_before = self.diagnostics.len();
        let mut end = self.position;
        while let Some(first) = self.advance() {
            if first == b'}' {
                self.position += 1;
                return lines;
            }
            match read_line(self) {
                Ok(line) => lines.extend(line),
                Err(mismatch) if self.reads_better_as_item(&mismatch) => break,
                Err(mismatch) => drop(self.recover::<()>(&mismatch, Level::Line)),
            }
            end = self.position;
        }
        // An earlier error may have swallowed the brace.
        if self.diagnostics.len() == errors_before {
            let place = Span::new(FileId::INPUT, end..end);
            let error = Diagnostic::new(Code::UnclosedBlock, "this block is never closed")
                .at(place, "expected `}` after this")
                .see(opening, "the block begins here")
                .with_fix(place, "\n}");
            self.report(error, self.position);
        }
        lines
    }

    /// If so, the block before it lacks its closing brace.
    fn reads_better_as_item(&self, as_line: &Mismatch) -> bool {
        measure(self.text, FileId::INPUT, self.position, Level::Item).is_ok()
            && match_rule(Rule::item_start, self.text, self.position)
                .map_or_else(|as_item| as_item.position > as_line.position, |_| true)
    }

    fn arena_line(&mut self) -> Result<Option<ArenaLine>, Mismatch> {
        let mut moves = std::mem::take(&mut self.file.plain_moves);
        let plain = self.shortcut(|reader| reader.arena_line(&mut moves));
        self.file.plain_moves = moves;
        plain.map_or_else(
            || self.line(Rule::arena_line, |builder, node| builder.arena_line(node)),
            |it| Ok(Some(it)),
        )
    }

    fn cost_line(&mut self) -> Result<Option<CostLine>, Mismatch> {
        match self.shortcut(|reader| reader.cost_rule()) {
            Some(rule) => Ok(Some(CostLine::Plain(rule))),
            None => self.line(Rule::cost_rule, |builder, node| builder.cost_line(node)),
        }
    }

    fn pair_line(&mut self) -> Result<Option<PairLine>, Mismatch> {
        match self.shortcut(|reader| reader.pair_line()) {
            Some(line) => Ok(Some(line)),
            None => self.line(Rule::pair_line, |builder, node| builder.pair_line(node)),
        }
    }

    #[inline]
    fn shortcut<T>(&mut self, read: impl FnOnce(&mut PlainReader) -> Option<T>) -> Option<T> {
        let mut reader = PlainReader {
            text: self.text,
            position: self.position,
            symbols: &mut self.file.symbols,
            name_count: &mut self.plain_name_count,
        };
        let line = if self.takes_shortcuts { read(&mut reader)? } else { return None };
        self.position = reader.position;
        Some(line)
    }

    fn line<T>(
        &mut self,
        rule: Rule,
        build: impl FnOnce(&mut Builder, ParseNode) -> Built<T>,
    ) -> Result<Option<T>, Mismatch> {
        let node = self.statement(rule, Level::Line).transpose()?;
        Ok(node.and_then(|node| self.build(node, build)))
    }

    /// Gives nothing if the statement is over a limit.
    fn statement(&mut self, rule: Rule, level: Level) -> Option<Result<ParseNode<'a>, Mismatch>> {
        let (refusal, resume) = match measure(self.text, FileId::INPUT, self.position, level) {
            Ok(count) if self.token_count + count <= MAX_FILE_TOKENS => {
                self.token_count += count;
                return Some(match_rule(rule, self.text, self.position));
            }
            Ok(_) => {
                let message = format!("the file has more than {MAX_FILE_TOKENS} tokens");
                let refusal = Diagnostic::new(Code::TooManyTokens, message)
                    .at(self.span_from(self.position), "the limit is passed here")
                    .note("lines that hold only names and numbers do not count");
                (refusal, self.text.len())
            }
            Err(refusal) => {
                let place = refusal.primary_span().map_or(self.position, |it| it.range().start);
                (refusal, recovery_point(self.text, self.position, place, level))
            }
        };
        self.report(refusal, resume);
        None
    }

    fn build<T>(
        &mut self,
        node: ParseNode,
        build: impl FnOnce(&mut Builder, ParseNode) -> Built<T>,
    ) -> Option<T> {
        let end = self.position + node.as_str().len();
        match build(&mut Builder::new(FileId::INPUT, self.position, &mut self.file.symbols), node) {
            Ok(built) => {
                self.position = end;
                Some(built)
            }
            Err(error) => {
                self.report(*error, end);
                None
            }
        }
    }

    fn recover<T>(&mut self, mismatch: &Mismatch, level: Level) -> Option<T> {
        let Complaint { diagnostic, alternative, resume } =
            complain(self.text, FileId::INPUT, self.position, mismatch);
        let resume = resume
            .unwrap_or_else(|| recovery_point(self.text, self.position, mismatch.position, level));
        let replaces = self.diagnostics.len();
        self.alternatives
            .extend(alternative.map(|diagnostic| Alternative { replaces, diagnostic }));
        self.report(diagnostic, resume);
        None
    }

    /// Records an error and leaves out the text up to `resume`.
    fn report(&mut self, error: Diagnostic, resume: usize) {
        let start = self.position;
        let is_final = self.diagnostics.len() + 1 >= MAX_ERRORS;
        self.position = if is_final { self.text.len() } else { resume };
        self.file.skipped.push(self.span_from(start));
        self.diagnostics.push(error);
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(FileId::INPUT, start..self.position)
    }
}
