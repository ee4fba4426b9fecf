//! The outline of a document.

use serde_json::{Value, json};

use super::document::Document;
use super::hover::summary;
use super::kinds::symbol_kind;
use super::question::Question;
use super::transport::Answer;
use crate::compile::Definition;
use crate::compile::DefinitionKind as Kind;
use crate::syntax::typed_name;

/// Editors ask for the outline after each edit, so that of a generated file is cut short.
const MOST_VERTICES: usize = 5_000;

pub fn outline(question: &Question<'_>) -> Answer {
    let document = question.document;
    let definitions = &question.index()?.definitions;
    let client = document.settings.client;
    let mut symbols = Vec::<Value>::new();
    let mut vertices = 0;
    for definition in definitions {
        vertices += usize::from(definition.kind == Kind::Vertex);
        if definition.kind == Kind::Vertex && vertices > MOST_VERTICES {
            continue;
        }
        let Some(kind) = symbol_kind(definition.kind, client) else { continue };
        let mut symbol = json!({ "name": typed_name(&definition.name), "kind": kind });
        if client.nested_symbols {
            nest(symbol, document, definition, &mut symbols);
            continue;
        }
        symbol["location"] = json!(document.location(definition.item_span));
        if let Some(parent) = definition.parent {
            symbol["containerName"] = json!(definitions[parent].name);
        }
        symbols.push(symbol);
    }
    Ok(symbols.into())
}

/// Children follow their parent, so that is the last of `symbols`.
fn nest(mut symbol: Value, document: &Document, definition: &Definition, symbols: &mut Vec<Value>) {
    symbol["detail"] = json!(summary(definition));
    symbol["range"] = json!(document.range(definition.item_span));
    symbol["selectionRange"] = json!(document.range(definition.name_span));
    symbol["children"] = json!([]);
    let parent = symbols.last_mut().filter(|_| definition.parent.is_some());
    match parent.and_then(|parent| parent["children"].as_array_mut()) {
        Some(siblings) => siblings.push(symbol),
        None => symbols.push(symbol),
    }
}
