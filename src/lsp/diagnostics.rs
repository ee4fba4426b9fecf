//! Diagnostics in the protocol's terms.

use gen_lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams,
};
use lsp_server::Notification;

use super::document::Document;
use super::transport::send;
use crate::diagnostic::{Code, Diagnostic, Severity};

/// Editors grow slow with more.
pub const MOST_DIAGNOSTICS: usize = 500;

pub fn publish(document: &Document, diagnostics: &[Diagnostic]) {
    let shown = diagnostics.iter().take(MOST_DIAGNOSTICS);
    let params = PublishDiagnosticsParams {
        uri: document.uri.clone(),
        version: Some(document.version),
        diagnostics: shown.map(|diagnostic| convert(document, diagnostic)).collect(),
    };
    send(Notification::new("textDocument/publishDiagnostics".to_owned(), params));
}

/// The flags that diagnostics recommend, and what stands for them here.
const SETTINGS: [(&str, &str); 2] =
    [("`--max-states`", "the setting `maxStates`"), ("`--timeout`", "the setting `timeout`")];

/// Whether the server's own budget is at fault.
fn is_over_budget(diagnostic: &Diagnostic) -> bool {
    matches!(
        diagnostic.code,
        Some(Code::TooManyStates | Code::TooManySteps | Code::Timeout | Code::Declined)
    )
}

pub fn convert(document: &Document, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let labels = diagnostic.labels.iter().filter(|label| !label.message.is_empty());
    let (primary, mut secondary): (Vec<_>, Vec<_>) = labels.partition(|label| label.is_primary);
    let mut lines = vec![diagnostic.message.as_str()];
    lines.extend(primary.iter().map(|label| label.message.as_str()));
    lines.extend(diagnostic.notes.iter().map(String::as_str));
    let mut message = lines.join("\n");
    if !document.settings.client.related_information {
        for label in secondary.drain(..) {
            let line = document.range(label.span).start.line + 1;
            message += &format!("\nline {line}: {}", label.message);
        }
    }
    for (flag, setting) in SETTINGS {
        message = message.replace(flag, setting);
    }
    let severity = match diagnostic.severity {
        _ if is_over_budget(diagnostic) => {
            message.insert_str(0, "not solved in the editor: ");
            DiagnosticSeverity::Information
        }
        Severity::Note => DiagnosticSeverity::Information,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Error | Severity::Limit => DiagnosticSeverity::Error,
    };
    let related = secondary.iter().map(|label| DiagnosticRelatedInformation {
        location: document.location(label.span),
        message: label.message.clone(),
    });
    lsp::Diagnostic {
        range: diagnostic.primary_span().map(|span| document.range(span)).unwrap_or_default(),
        severity: Some(severity),
        code: diagnostic.code.map(|code| lsp::Code::String(code.text().to_owned())),
        source: Some("costgame".to_owned()),
        message: lsp::Message::String(message),
        related_information: (!secondary.is_empty()).then(|| related.collect()),
        ..lsp::Diagnostic::default()
    }
}
