//! What there is to say about the word under the cursor.

use serde_json::{Value, json};

use super::document::Document;
use super::index::{Index, Role};
use super::question::Question;
use super::transport::Answer;
use super::{keywords, markdown};
use crate::compile::Definition;
use crate::compile::DefinitionKind as Kind;
use crate::diagnostic::Span;
use crate::model::Count;
use crate::text::{counted, number};

pub fn hover(question: &Question<'_>) -> Answer {
    let document = question.document;
    let index = question.index()?;
    let cursor = question.cursor()?;
    let found = match index.mention_at(cursor) {
        Some(mention) => {
            Some((mention.span, describe(document, &index.definitions[mention.definition])))
        }
        None => explain_keyword(&document.text, index, cursor),
    };
    Ok(found.map_or(Value::Null, |(span, text)| {
        let kind = if document.settings.client.markdown { "markdown" } else { "plaintext" };
        json!({ "contents": { "kind": kind, "value": text }, "range": document.range(span) })
    }))
}

fn explain_keyword(text: &str, index: &Index, cursor: usize) -> Option<(Span, String)> {
    let (token, role) = index.roles(text).find(|(token, _)| cursor < token.end())?;
    let is_own_word = matches!(role, Role::Keyword | Role::BuiltIn | Role::StandardPlayer);
    let explanation = keywords::explanation(token.text)?;
    (is_own_word && token.start <= cursor).then(|| (token.span(), explanation.to_owned()))
}

fn describe(document: &Document, definition: &Definition) -> String {
    let has_results =
        matches!(definition.kind, Kind::Vertex | Kind::Pair | Kind::Policy | Kind::Objective);
    let outcome = document.outcome().filter(|_| has_results);
    let reached = outcome.and_then(|outcome| outcome.family_size(definition.name_span));
    let result = outcome.and_then(|outcome| outcome.result_in(definition.item_span));
    let mut code = summary(definition);
    code.extend(result.iter().flat_map(|result| ["\n//> ", result]));
    let mut comment = comment_above(&document.text, definition);
    if document.settings.client.markdown {
        code = format!("```costgame\n{code}\n```");
        comment.iter_mut().for_each(|line| *line = markdown::escape(line));
    }
    let comment = (!comment.is_empty()).then(|| comment.join("\n"));
    let paragraphs = [Some(code), size(definition, reached), comment];
    Vec::from_iter(paragraphs.into_iter().flatten()).join("\n\n")
}

/// The signature, and a constant's value.
pub fn summary(definition: &Definition) -> String {
    match &definition.value {
        Some(value) => format!("{} = {value}", definition.signature),
        None => definition.signature.clone(),
    }
}

fn size(definition: &Definition, reached: Option<&Count>) -> Option<String> {
    let (one, many) = match definition.kind {
        Kind::Type | Kind::Enum | Kind::Record => ("value", "values"),
        _ if definition.count == Some(1) => return None,
        Kind::Vertex => ("vertex", "vertices"),
        Kind::Cost => ("cost function", "cost functions"),
        Kind::Pair => ("pair", "pairs"),
        _ => return None,
    };
    let all = match usize::try_from(definition.count?) {
        Ok(count) if count < usize::MAX => counted(count, one, many),
        _ => format!("too many {many} to count"),
    };
    Some(
        match reached.filter(|&reached| Some(reached) != definition.count.map(Count::from).as_ref())
        {
            Some(reached) => format!("{all}, of which the arena has {}", number(reached)),
            None => all,
        },
    )
}

/// The `//` lines just above a definition that starts its line.
fn comment_above(text: &str, definition: &Definition) -> Vec<String> {
    let mut before = text[..definition.item_span.range().start].trim_end_matches([' ', '\t']);
    let lines = std::iter::from_fn(|| {
        let ended = before.strip_suffix("\r\n").or(before.strip_suffix(['\n', '\r']))?;
        let line;
        (before, line) = ended.split_at(ended.rfind(['\n', '\r']).map_or(0, |at| at + 1));
        line.trim_start_matches('\u{FEFF}').trim().strip_prefix("//")
    });
    let comments = lines.filter(|line| !line.starts_with('>'));
    let mut lines = Vec::from_iter(comments.map(|it| it.trim_start_matches('/').trim().to_owned()));
    lines.reverse();
    lines
}
