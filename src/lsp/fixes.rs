//! The fixes of diagnostics, as code actions or as commands.

use gen_lsp_types::{CodeAction, CodeActionKind, TextEdit, Uri};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::capabilities::{APPLY_FIX, Fixes};
use super::diagnostics::{MOST_DIAGNOSTICS, convert};
use super::document::Document;
use super::question::Question;
use super::transport::{Answer, error, parse};
use crate::diagnostic::{Diagnostic, Fix, Span};

pub fn in_range(question: &Question<'_>) -> Answer {
    let document = question.document;
    let selection = question.selection()?;
    let kinds = question.params["context"]["only"].as_array();
    if kinds.is_some_and(|kinds| !kinds.iter().any(|it| it == "quickfix" || it == "")) {
        return Ok(json!([]));
    }
    let is_selected = |span: Span| {
        span.range().start <= *selection.end() && *selection.start() <= span.range().end
    };
    // Without the analysis, there would be no diagnostics yet.
    question.index()?;
    let actions = document.diagnostics().iter().filter_map(|diagnostic| {
        let fix = diagnostic.fix.as_ref()?;
        let is_wanted = is_selected(fix.span) || diagnostic.primary_span().is_some_and(is_selected);
        is_wanted.then(|| action(document, diagnostic, fix))?
    });
    Ok(actions.take(MOST_DIAGNOSTICS).collect())
}

fn action(document: &Document, diagnostic: &Diagnostic, fix: &Fix) -> Option<Value> {
    let title = match (&document.text[fix.span.range()], fix.replacement.trim()) {
        (old, "") => format!("Remove `{old}`"),
        ("", new) => format!("Insert `{new}`"),
        (_, new) => format!("Change to `{new}`"),
    };
    let edit = TextEdit { range: document.range(fix.span), new_text: fix.replacement.clone() };
    let client = document.settings.client;
    match client.fixes {
        Fixes::Literals => Some(json!(CodeAction {
            title,
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![convert(document, diagnostic)]),
            is_preferred: client.preferred_fixes.then_some(true),
            edit: Some(document.edit(vec![edit])),
            ..CodeAction::default()
        })),
        Fixes::Commands => {
            let arguments = json!([document.uri, document.version, edit]);
            Some(json!({ "title": title, "command": APPLY_FIX, "arguments": arguments }))
        }
        Fixes::Unsupported => None,
    }
}

/// From the parameters of `workspace/executeCommand` to those of `workspace/applyEdit`.
pub fn execute<'a>(params: &Value, open: impl Fn(&Uri) -> Option<&'a Document>) -> Answer {
    if params["command"] != APPLY_FIX {
        return Err(error(ErrorCode::InvalidParams, format!("the one command is `{APPLY_FIX}`")));
    }
    let (uri, version, edit): (Uri, i32, TextEdit) = parse(&params["arguments"])?;
    match open(&uri).filter(|document| document.version == version) {
        Some(document) => Ok(json!({ "edit": document.edit(vec![edit]) })),
        None => Err(error(ErrorCode::RequestFailed, "the fix is for an older text")),
    }
}
