//! Colors by meaning.

use std::ops::RangeInclusive;

use gen_lsp_types::{Position, Range};
use serde_json::{Value, json};

use super::index::{Index, Role};
use super::kinds::token_type;
use super::question::Question;
use super::transport::Answer;
use crate::compile::DefinitionKind as Kind;
use crate::syntax::Token;

/// All are standard, so that every color scheme knows them.
const TYPES: [&str; 16] = [
    "keyword",
    "number",
    "variable",
    "parameter",
    "type",
    "enum",
    "enumMember",
    "struct",
    "property",
    "function",
    "namespace",
    "class",
    "method",
    "event",
    "interface",
    "macro",
];
const MODIFIERS: [&str; 3] = ["declaration", "readonly", "defaultLibrary"];
const DECLARATION: u32 = 1;
const READONLY: u32 = 1 << 1;
const DEFAULT_LIBRARY: u32 = 1 << 2;

/// Editors ask for all tokens after each edit, so those of a generated file are cut short.
const MOST_TOKENS: usize = 200_000;

pub fn legend() -> Value {
    json!({ "tokenTypes": TYPES, "tokenModifiers": MODIFIERS })
}

pub fn all(question: &Question<'_>) -> Answer {
    encode(question, 0..=question.document.text.len())
}

pub fn in_range(question: &Question<'_>) -> Answer {
    encode(question, question.selection()?)
}

fn encode(question: &Question<'_>, bytes: RangeInclusive<usize>) -> Answer {
    let document = question.document;
    let index = question.index()?;
    let tokens = index.roles(&document.text).skip_while(|(it, _)| it.end() <= *bytes.start());
    let tokens = tokens.take_while(|(token, _)| token.start < *bytes.end());
    let styled = tokens.filter_map(|(token, role)| Some((token, style(token, role, index)?)));
    let mut data = Vec::new();
    let mut last = Position::default();
    for (token, (kind, modifiers)) in styled.take(MOST_TOKENS) {
        let Range { start, end } = document.range(token.span());
        let down = start.line - last.line;
        let right = start.character - if down == 0 { last.character } else { 0 };
        data.extend([down, right, end.character - start.character, kind, modifiers]);
        last = start;
    }
    Ok(json!({ "data": data }))
}

/// Comments are left to the editor's own highlighting, which sets results apart from them.
fn style(token: Token<'_>, role: Role, index: &Index) -> Option<(u32, u32)> {
    let (name, modifiers) = match role {
        Role::Name(definition) => {
            let definition = &index.definitions[definition];
            let declaration = if definition.name_span == token.span() { DECLARATION } else { 0 };
            let readonly = if definition.kind == Kind::Constant { READONLY } else { 0 };
            (token_type(definition.kind), declaration | readonly)
        }
        Role::Keyword if matches!(token.text, "bool" | "int" | "set" | "array") => {
            ("type", DEFAULT_LIBRARY)
        }
        Role::Keyword => ("keyword", 0),
        Role::BuiltIn => (token_type(Kind::Function), DEFAULT_LIBRARY),
        Role::StandardPlayer => (token_type(Kind::Player), DEFAULT_LIBRARY),
        Role::Number => ("number", 0),
        Role::Unresolved | Role::Other => return None,
    };
    Some((TYPES.iter().position(|&it| it == name)? as u32, modifiers))
}
