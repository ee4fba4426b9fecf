//! The names and keywords that fit the place of the cursor.

use gen_lsp_types::{CompletionItemKind, Range};
use serde_json::{Value, json};

use super::context::{Context, Names};
use super::hover::summary;
use super::index::{Index, STANDARD_PLAYERS};
use super::keywords;
use super::kinds::item_kind;
use super::question::Question;
use super::transport::Answer;
use crate::compile::Definition;
use crate::compile::DefinitionKind as Kind;
use crate::diagnostic::{FileId, Span};
use crate::syntax::{self, TokenKind, typed_name};

/// If more names fit, only those that begin with what is typed are sent.
const MOST_NAMES: usize = 1_000;
/// A longer text is not analyzed again for one completion.
const LONGEST_MENDED: usize = 1 << 20;

pub fn complete(question: &Question<'_>) -> Answer {
    let document = question.document;
    let cursor = question.cursor()?;
    let Some((context, replaced)) = read_to(&document.text, cursor) else {
        return Ok(json!({ "isIncomplete": false, "items": [] }));
    };
    let typed = &document.text[replaced.range().start..cursor];
    let is_quoted = typed.starts_with('"');
    let (names, words) = match context.expected() {
        (Names::Vertices, _) if is_quoted => (Names::Vertices, &[][..]),
        _ if is_quoted => (Names::None, &[][..]),
        expected => expected,
    };
    let mended = matches!(names, Names::Values | Names::Fields(_) | Names::Vertices)
        .then(|| mend(&document.text, replaced, &context))
        .flatten()
        .map(|text| Index::new(&text, question.budget));
    let index = mended.as_ref().map_or_else(|| question.index(), Ok)?;

    let mut found = fitting(index, names, replaced.start, context.sees_monitors());
    let is_incomplete = found.len() > MOST_NAMES;
    if is_incomplete {
        found.retain(|definition| definition.name.starts_with(typed.trim_matches('"')));
        found.truncate(MOST_NAMES);
    }
    let range = document.range(replaced);
    let named = found.iter().map(|definition| {
        let kind = item_kind(definition.kind, document.settings.client);
        let label = typed_name(&definition.name);
        let mut item = item(&label, kind, &summary(definition), range);
        // Editors drop the items that do not match what is typed, with its quote.
        if is_quoted && !label.starts_with('"') {
            item["filterText"] = json!(format!("\"{label}\""));
        }
        item
    });
    let players = STANDARD_PLAYERS.iter().filter(|_| names == Names::Players);
    let is_taken =
        |word: &str| keywords::is_built_in(word) && found.iter().any(|it| it.name == word);
    let own = players.chain(words).filter(|word| !is_taken(word)).map(|word| {
        let kind = match keywords::is_built_in(word) {
            true => CompletionItemKind::Function,
            false => CompletionItemKind::Keyword,
        };
        item(word, kind, keywords::explanation(word).unwrap_or_default(), range)
    });
    Ok(json!({ "isIncomplete": is_incomplete, "items": Vec::from_iter(named.chain(own)) }))
}

/// The context before the word at the cursor, and what a completion replaces: the word up to the
/// cursor, or all of a name in quotes. None in a comment.
fn read_to(text: &str, cursor: usize) -> Option<(Context<'_>, Span)> {
    let mut context = Context::default();
    let mut start = cursor;
    let mut end = cursor;
    for token in syntax::tokens(text).take_while(|token| token.start < cursor) {
        let holds_cursor = cursor <= token.end();
        match token.kind {
            TokenKind::LineComment | TokenKind::Result if holds_cursor => return None,
            TokenKind::BlockComment if cursor < token.end() => return None,
            TokenKind::Invalid if holds_cursor && token.text.starts_with("/*") => return None,
            kind if kind.is_trivia() => {}
            TokenKind::String if holds_cursor && !leaves_a_quote_open(&text[token.end()..]) => {
                start = token.start;
                end = token.end();
            }
            kind if holds_cursor && kind != TokenKind::Punctuation => start = token.start,
            _ => context.push(token.text, token.span()),
        }
    }
    Some((context, Span::new(FileId::INPUT, start..end)))
}

/// If the rest of a line does, the quote before it does not close a name but opens the next.
fn leaves_a_quote_open(rest: &str) -> bool {
    let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
    syntax::tokens(line)
        .any(|token| token.kind == TokenKind::Invalid && token.text.starts_with('"'))
}

/// A text in which the statement at the cursor parses, so that the names in it are known.
/// All before the cursor stays in its place.
fn mend(text: &str, typed: Span, context: &Context<'_>) -> Option<String> {
    if text.len() > LONGEST_MENDED {
        return None;
    }
    let before = &text[..typed.range().start];
    let after = &text[typed.range().end..];
    let later_lines = &after[after.find(['\n', '\r']).unwrap_or(after.len())..];
    let closers = context.closers();
    let endings = [
        ";",
        ": 0;",
        " = 0;",
        " == 0;",
        " -> unfinished;",
        " -> _: 0;",
        " then 0 else 0;",
        " else 0;",
        "",
        "; 0",
        "}",
        "; 0 }",
    ];
    let completed = endings.iter().map(|ending| format!("{closers}{ending}{later_lines}"));
    let mut candidates = [after.to_owned()].into_iter().chain(completed).flat_map(|rest| {
        ["unfinished", "unfinished = 0 "].map(|word| format!("{before}{word}{rest}"))
    });
    let is_at_cursor = |span: &Span| span.range().contains(&before.len());
    candidates.find(|text| !syntax::parse(text).file.skipped.iter().any(is_at_cursor))
}

fn fitting(index: &Index, names: Names, cursor: u32, sees_monitors: bool) -> Vec<&Definition> {
    let record = match names {
        Names::Fields(Some(subject)) => index.mention_at(subject.range().start),
        _ => None,
    };
    let record = record.and_then(|mention| index.definitions[mention.definition].record);
    let is_visible = |scope: Span| (scope.start..=scope.end).contains(&cursor);
    let is_monitored = |memory: &Definition| {
        memory.parent.is_some_and(|it| index.definitions[it].kind == Kind::Monitor)
    };
    let fits = |definition: &&Definition| match (names, definition.kind) {
        (Names::Values, Kind::Memory) if is_monitored(definition) => sees_monitors,
        (Names::Values, Kind::Parameter | Kind::Local | Kind::Memory)
        | (Names::Memory, Kind::Memory) => definition.scope.is_some_and(is_visible),
        (Names::Fields(_), Kind::Field) => record.is_none() || definition.parent == record,
        (Names::Values | Names::Types, Kind::Constant | Kind::Type | Kind::Enum | Kind::Record)
        | (Names::Values, Kind::Variant | Kind::Function)
        | (Names::Players, Kind::Player)
        | (Names::Vertices, Kind::Vertex)
        | (Names::Costs, Kind::Cost)
        | (Names::Pairs, Kind::Pair)
        | (Names::Policies, Kind::Policy)
        | (Names::Objectives, Kind::Objective) => true,
        _ => false,
    };
    // In a pattern, the word at the cursor binds a name of its own.
    index.definitions.iter().filter(fits).filter(|it| it.name_span.start != cursor).collect()
}

fn item(label: &str, kind: CompletionItemKind, detail: &str, range: Range) -> Value {
    let edit = json!({ "range": range, "newText": label });
    json!({ "label": label, "kind": kind, "detail": detail, "textEdit": edit })
}
