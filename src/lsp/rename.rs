//! Renaming. The renamed text is analyzed, and must bind every name as the old text does.

use gen_lsp_types::TextEdit;
use lsp_server::{ErrorCode, ResponseError};
use serde_json::json;

use super::document::Document;
use super::index::{Index, Role};
use super::question::Question;
use super::transport::{Answer, error, parse};
use crate::compile::{Definition, DefinitionKind};
use crate::diagnostic::Diagnostic;
use crate::syntax::{self, TokenKind, canonical_name, is_name, is_reserved, typed_name};

pub fn prepare(question: &Question<'_>) -> Answer {
    let document = question.document;
    let mention = question.index()?.mention_at(question.cursor()?);
    Ok(json!(mention.map(|mention| document.range(mention.span))))
}

pub fn rename(question: &Question<'_>) -> Answer {
    let document = question.document;
    let index = question.index()?;
    let wanted = parse::<String>(&question.params["newName"])?;
    let mention = index.mention_at(question.cursor()?);
    let target =
        mention.ok_or_else(|| refusal("this is no name that the file defines"))?.definition;
    let new_text = spelling(&index.definitions[target], wanted.trim())?;
    check_no_use_is_hidden(document, index, &index.definitions[target])?;

    let mut renamed = String::new();
    let mut copied = 0;
    let mut edits = Vec::new();
    for span in index.mentions_of(target) {
        let before = &document.text[..span.range().start];
        let after = &document.text[span.range().end..];
        let new_text = set_apart(before, &new_text, after);
        renamed.extend([&before[copied..], &new_text]);
        copied = span.range().end;
        edits.push(TextEdit { range: document.range(span), new_text });
    }
    renamed.push_str(&document.text[copied..]);
    check_same_meaning(index, &Index::new(&renamed, question.budget), &new_text)?;
    Ok(json!(document.edit(edits)))
}

fn refusal(message: impl Into<String>) -> ResponseError {
    error(ErrorCode::RequestFailed, message)
}

/// The new name as it is to be typed. That of a vertex may come with quotes or without.
fn spelling(definition: &Definition, wanted: &str) -> Answer<String> {
    let Some(first) = syntax::tokens(wanted).next() else {
        return Err(refusal("the new name is empty"));
    };
    if wanted.contains(['\n', '\r']) {
        Err(refusal("a name cannot hold a line break"))
    } else if is_reserved(wanted) {
        let hint =
            if definition.kind == DefinitionKind::Vertex { "; put it in quotes" } else { "" };
        Err(refusal(format!("`{wanted}` is a reserved word{hint}")))
    } else if is_name(wanted) {
        Ok(wanted.to_owned())
    } else if definition.kind != DefinitionKind::Vertex {
        Err(refusal(format!("`{wanted}` is not a name")))
    } else if first.kind == TokenKind::String && first.text == wanted {
        Ok(typed_name(&canonical_name(wanted)))
    } else {
        Ok(typed_name(wanted))
    }
}

/// A name in quotes may touch a word, as in `start"a"`. One without them may not.
fn set_apart(before: &str, name: &str, after: &str) -> String {
    let is_word = |character: char| character == '\'' || unicode_ident::is_xid_continue(character);
    let space = |touches: bool| if touches && !name.starts_with('"') { " " } else { "" };
    format!("{}{name}{}", space(before.ends_with(is_word)), space(after.starts_with(is_word)))
}

fn check_no_use_is_hidden(
    document: &Document,
    index: &Index,
    definition: &Definition,
) -> Answer<()> {
    let hidden = index.roles(&document.text).find(|&(token, role)| {
        role == Role::Unresolved && canonical_name(token.text) == definition.name
    });
    hidden.filter(|_| index.has_errors()).map_or(Ok(()), |(token, _)| {
        let line = document.range(token.span()).start.line + 1;
        Err(refusal(format!(
            "an error hides what `{}` means on line {line}; fix it first",
            token.text
        )))
    })
}

fn check_same_meaning(old: &Index, new: &Index, name: &str) -> Answer<()> {
    let count = |index: &Index, error: &Diagnostic| {
        index.diagnostics.iter().filter(|it| it.code == error.code).count()
    };
    let errors = new.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let is_old = |error: &Diagnostic| old.diagnostics.iter().any(|it| it.message == error.message);
    let is_added = |error: &&Diagnostic| count(new, error) > count(old, error);
    // Errors about names have lower codes than the errors about types that follow from them.
    if let Some(error) = errors.filter(is_added).min_by_key(|it| (is_old(it), it.code)) {
        return Err(refusal(format!("with the name `{name}`, {}", error.message)));
    }
    let bindings = |index: &Index| Vec::from_iter(index.mentions.iter().map(|it| it.definition));
    match bindings(old) == bindings(new) {
        true => Ok(()),
        false => {
            Err(refusal(format!("`{name}` is in use elsewhere, and would change its meaning")))
        }
    }
}
