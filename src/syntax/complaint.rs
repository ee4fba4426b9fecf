//! Words a syntax error.

use super::extent::{Level, measure};
use super::grammar::{Mismatch, Rule, match_rule};
use super::keywords::{is_reserved, item_keywords};
use super::near_miss::near_misses;
use super::scanner::{Token, TokenKind, line_length, significant};
use super::scene::Scene;
use super::{foreign, misplaced, misplaced_deadline};
use crate::diagnostic::{Code, Diagnostic, FileId, Fix, Span};

pub struct Complaint {
    pub diagnostic: Diagnostic,
    /// The right one instead, if the types of the operands do not suit the first one's fix.
    pub alternative: Option<Diagnostic>,
    /// Where the next statement begins, if the error itself tells.
    pub resume: Option<usize>,
}

pub fn complain(text: &str, file: FileId, start: usize, mismatch: &Mismatch) -> Complaint {
    let is_before = |token: &Token| token.end() <= mismatch.position;
    let before: Vec<Token> = significant(text, start).take_while(is_before).collect();
    let found = significant(text, before.last().map_or(start, Token::end)).next();
    let mut expected: Vec<String> = mismatch.expected.iter().flat_map(|&it| describe(it)).collect();
    expected.sort_unstable();
    expected.dedup();
    let expects_operator = mismatch.expected.contains(&Rule::plus);
    if expects_operator {
        expected.retain(|it| !CONTINUATIONS.contains(&it.as_str()));
    }
    let is_in_arena = mismatch.rule == Rule::arena_line;
    let is_in_rule =
        matches!(mismatch.rule, Rule::cost_rule | Rule::policy_line | Rule::monitor_line);
    let scene = Scene {
        text,
        file,
        before,
        found,
        expected,
        expects_operator,
        is_in_arena,
        is_in_rule,
        is_in_monitor: mismatch.rule == Rule::monitor_line,
    };
    if let Some(resume) = scene.next_line_after_missing_semicolon() {
        return Complaint {
            diagnostic: scene.missing_semicolon(),
            alternative: None,
            resume: Some(resume),
        };
    }
    let helps = |advice: &Diagnostic| {
        advice.fix.as_ref().is_none_or(|fix| gets_further(text, start, mismatch.rule, fix))
    };
    let foreign = foreign::ADVISORS
        .iter()
        .chain(&misplaced_deadline::ADVISORS)
        .chain(&misplaced::ADVISORS)
        .filter_map(|advisor| advisor(&scene, found?));
    let mut near_misses = near_misses(&scene).into_iter().filter(helps);
    let diagnostic = foreign
        .map(|advice| if helps(&advice) { advice } else { Diagnostic { fix: None, ..advice } })
        .next()
        .or_else(|| near_misses.next())
        .or_else(|| scene.malformed_token())
        .or_else(|| scene.reserved_word(helps))
        .unwrap_or_else(|| scene.unexpected());
    let alternative =
        near_misses.next().filter(|_| diagnostic.is(Code::NearMiss) && expects_operator);
    let comment = found.filter(|token| token.text == "#" && scene.before.is_empty());
    let resume = comment.map(|token| token.start + line_length(&text[token.start..]));
    Complaint { diagnostic, alternative, resume }
}

/// Whether the statement at `start` parses past the fix once that is made. The token after it has
/// to fit too, unless it could be a slip of its own.
fn gets_further(text: &str, start: usize, rule: Rule, fix: &Fix) -> bool {
    const LOOKAHEAD: usize = 4096;
    let head = &text[start..fix.span.range().start];
    let rest = &text[fix.span.range().end..];
    let fixed = [head, &fix.replacement, &rest[..rest.floor_char_boundary(LOOKAHEAD)]].concat();
    let next = significant(&fixed, head.len() + fix.replacement.len()).next();
    // What is removed, or made a comment, may have been all of the statement.
    let is_gone = head.is_empty() && matches!(fix.replacement.as_str(), "" | "//");
    is_gone
        || measure(&fixed, FileId::INPUT, 0, Level::Line).is_ok()
            && match (match_rule(rule, &fixed, 0), next) {
                (Ok(_), _) | (Err(_), None) => true,
                (Err(it), Some(next)) => {
                    it.position > next.start
                        || it.position == next.start
                            && matches!(next.kind, TokenKind::Invalid | TokenKind::Word)
                }
            }
}

/// What may follow nearly any operand. Listing these would bury the likely choices.
const CONTINUATIONS: [&str; 10] =
    ["`implies`", "`.`", "`[`", "`(`", "`{`", "`with`", "`and`", "`or`", "`in`", "`not`"];

fn describe(rule: Rule) -> Vec<String> {
    let words = |list: &[&str]| list.iter().map(|word| format!("`{word}`")).collect();
    if let Some(keyword) = format!("{rule:?}").strip_prefix("kw_") {
        return words(&[keyword]);
    }
    let description = match rule {
        Rule::condition => {
            return words(&["bounded", "cost", "finitary", "parity", "streett", "strict"]);
        }
        Rule::arrow => "`->`",
        Rule::assign => "`=`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::semicolon => "`;`",
        Rule::open_brace => "`{`",
        Rule::close_brace => "`}`",
        Rule::open_bracket => "`[`",
        Rule::close_bracket => "`]`",
        Rule::open_paren => "`(`",
        Rule::close_paren => "`)`",
        Rule::name | Rule::define => "a name",
        Rule::number => "a number",
        Rule::string | Rule::single_move => "a vertex",
        Rule::pattern | Rule::edge_pattern | Rule::vertices => "a vertex pattern",
        Rule::wildcard => "`_`",
        Rule::expression | Rule::parenthesized | Rule::result_line => "an expression",
        Rule::type_expression => "a type",
        Rule::change => "a field or an `[index]`",
        Rule::less => "a comparison",
        Rule::EOI => "the end",
        _ => return Vec::new(),
    };
    vec![description.to_string()]
}

impl Scene<'_> {
    /// The empty span after the last good token.
    fn gap(&self) -> Span {
        let end = self.before.last().map_or(self.text.len(), Token::end);
        Span::new(self.file, end..end)
    }

    fn next_line_after_missing_semicolon(&self) -> Option<usize> {
        let gap = self.gap().start as usize;
        let Some(found) = self.found else {
            return self.expects(";").then_some(self.text.len());
        };
        let is_on_new_line =
            found.start > gap && self.text[gap..found.start].contains(['\n', '\r']);
        let begins_statement =
            matches!(found.kind, TokenKind::Word | TokenKind::Number | TokenKind::String);
        // On a line of its own, a vertex followed by these is a move that lacks its comma.
        let next = significant(self.text, found.end()).next().map_or("", |token| token.text);
        let continues_list = self.expects(",") && matches!(next, "," | ";" | "if" | "for")
            || self.previous() == "," && found.text == "if";
        let is_missing = found.text == "}" || is_on_new_line && begins_statement && !continues_list;
        (self.expects(";") && is_missing).then_some(found.start)
    }

    fn missing_semicolon(&self) -> Diagnostic {
        Diagnostic::new(Code::MissingSemicolon, "missing `;`")
            .at(self.gap(), "add `;` here")
            .with_fix(self.gap(), ";")
    }

    fn malformed_token(&self) -> Option<Diagnostic> {
        let token = self.found.filter(|token| token.kind == TokenKind::Invalid)?;
        let span = self.span(token);
        let first = token.text.chars().next()?;
        let bad_escape = token.text.replace("\\\\", "  ").replace("\\\"", "  ").find('\\');
        Some(match (first, bad_escape) {
            ('/', _) => Diagnostic::new(Code::MalformedToken, "this comment is never closed")
                .at(Span { end: span.start + 2, ..span }, "no `*/` follows"),
            ('"', Some(offset)) => {
                let start = token.start + offset;
                let backslash = Span::new(self.file, start..start + 1);
                Diagnostic::new(Code::MalformedToken, "unknown escape in a quoted name")
                    .at(backslash, "only `\\\"` and `\\\\` are escapes")
                    .help("write `\\\\` for a backslash")
                    .with_fix(backslash, "\\\\")
            }
            ('"', None) => {
                Diagnostic::new(Code::MalformedToken, "this quoted name is never closed")
                    .at(span, "no `\"` follows on this line")
            }
            ('|' | '?' | '^', _) => return None,
            ('0'..='9', _) => {
                Diagnostic::new(Code::MalformedToken, format!("`{}` is not a number", token.text))
                    .at(span, "a number has only digits, and a name begins with a letter")
                    .help("a vertex may have any name in quotes")
            }
            _ => {
                let message =
                    format!("unexpected character `{first}` (U+{:04X})", u32::from(first));
                Diagnostic::new(Code::MalformedToken, message).at(span, self.expectation())
            }
        })
    }

    fn reserved_word(&self, helps: impl Fn(&Diagnostic) -> bool) -> Option<Diagnostic> {
        let token = self.found.filter(|token| is_reserved(token.text))?;
        let wants_vertex = self.expects("a vertex") || self.expects("a vertex pattern");
        if !wants_vertex && (!self.expects("a name") || self.expects("an expression")) {
            return None;
        }
        let error =
            Diagnostic::new(Code::ReservedWord, format!("`{}` is a reserved word", token.text))
                .at(self.span(token), self.expectation());
        let quoted = format!("\"{}\"", token.text);
        let advised = error
            .clone()
            .help(format!("a vertex of this name is written `{quoted}`"))
            .with_fix(self.span(token), &quoted);
        // Quotes help where the vertex is declared, or if it is declared with them.
        let is_vertex =
            self.before.len() == 1 && !self.expects("a vertex pattern") && self.word(0) != "start"
                || self.text.contains(&quoted);
        let is_advised = wants_vertex && !self.before.is_empty() && token.text != "_" && is_vertex;
        Some(if is_advised && helps(&advised) { advised } else { error })
    }

    fn unexpected(&self) -> Diagnostic {
        let expectation = self.expectation();
        let mut error = match self.found {
            Some(token) => Diagnostic::new(
                Code::UnexpectedToken,
                format!("{expectation}, found `{}`", token.text),
            )
            .at(self.span(token), expectation),
            None => {
                Diagnostic::new(Code::UnexpectedToken, format!("{expectation}, but the text ends"))
                    .at(self.gap(), expectation)
            }
        };
        if let Some(bracket) = self.unclosed_bracket() {
            error = error.see(self.span(bracket), "this is still open");
        }
        match (self.before.last().map(|it| it.text), self.found.map(|it| it.text)) {
            (None, _) if self.expects("arena") => {
                let keywords: Vec<String> = item_keywords().map(|it| format!("`{it}`")).collect();
                error.note(format!("an item begins with {}", one_of(&keywords)))
            }

            (_, Some("->")) if self.before.len() == 1 && self.expects("a vertex") => {
                error.help("a vertex begins with its owner, as in `player0 a -> b;`")
            }
            (Some(digits), Some(".")) if digits.starts_with(|it: char| it.is_ascii_digit()) => {
                error.note("all numbers are integers, and a range has two dots")
            }
            (Some("set"), Some("of")) => error.help("to loop over sets, write `subsets(S)`"),
            (_, Some("|")) => {
                error.help("union is `+`, and a comprehension is `{e for x in S if c}`")
            }
            (_, Some(";"))
                if self.expects("}") && self.expects_operator && self.open_bracket().is_none() =>
            {
                error.help("the result of a function has no `;`").with_fix(
                    self.between(self.gap().range().start, self.found.map_or(0, |it| it.end())),
                    "",
                )
            }
            (_, Some("?")) => error.help("a conditional is `if c then a else b`"),
            (_, Some("^" | "*")) if self.expects_operator => {
                error.note("there is no power operator")
            }
            _ => error,
        }
    }

    fn unclosed_bracket(&self) -> Option<Token<'_>> {
        let is_closing = |token: Token| matches!(token.text, ";" | ")" | "]" | "}" | "->");
        let expects_closing = [")", "]", "}"].iter().any(|bracket| self.expects(bracket));
        let open = self.open_bracket().map(|position| self.before[position]);
        open.filter(|_| expects_closing && self.found.is_none_or(is_closing))
    }

    fn expectation(&self) -> String {
        if self.before.is_empty() && self.expects("arena") {
            return "expected an item".to_string();
        }
        // After an operator the grammar lists every way in which an operand can begin.
        if self.expects("true") {
            return "expected an expression".to_string();
        }
        let is_implied = |choice: &str| match choice {
            "a name" | "a number" => self.expects("a vertex"),
            "a comparison" => self.expects_operator,
            _ => false,
        };
        let mut choices: Vec<String> =
            self.expected.iter().filter(|it| !is_implied(it)).cloned().collect();
        choices.extend(self.expects_operator.then(|| "an operator".to_string()));
        format!("expected {}", one_of(&choices))
    }
}

fn one_of(choices: &[String]) -> String {
    match choices {
        [] => "something else".to_string(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}
