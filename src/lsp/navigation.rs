//! From a name to its definition and its uses.

use gen_lsp_types::{DocumentHighlight, DocumentHighlightKind};
use serde_json::{Value, json};

use super::question::Question;
use super::transport::Answer;

pub fn definition(question: &Question<'_>) -> Answer {
    let document = question.document;
    let index = question.index()?;
    let mention = index.mention_at(question.cursor()?);
    Ok(json!(
        mention.map(|mention| document.location(index.definitions[mention.definition].name_span))
    ))
}

pub fn references(question: &Question<'_>) -> Answer {
    let document = question.document;
    let index = question.index()?;
    let Some(mention) = index.mention_at(question.cursor()?) else { return Ok(Value::Null) };
    let has_declaration = question.params["context"]["includeDeclaration"] != false;
    let declaration = index.definitions[mention.definition].name_span;
    let spans = index.mentions_of(mention.definition);
    let spans = spans.filter(|&span| has_declaration || span != declaration);
    Ok(spans.map(|span| json!(document.location(span))).collect())
}

pub fn highlights(question: &Question<'_>) -> Answer {
    let document = question.document;
    let index = question.index()?;
    let Some(mention) = index.mention_at(question.cursor()?) else { return Ok(Value::Null) };
    let highlight = |span| {
        let kind = match span == index.definitions[mention.definition].name_span {
            true => DocumentHighlightKind::Write,
            false => DocumentHighlightKind::Read,
        };
        json!(DocumentHighlight { range: document.range(span), kind: Some(kind) })
    };
    Ok(index.mentions_of(mention.definition).map(highlight).collect())
}
