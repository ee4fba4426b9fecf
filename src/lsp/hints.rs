//! The results of solving, at the ends of their lines.

use serde_json::json;

use super::question::Question;
use super::transport::Answer;

/// The server holds this request back until the document has its outcome.
pub fn in_range(question: &Question<'_>) -> Answer {
    let document = question.document;
    let text = &document.text;
    let positions = document.positions();
    let selection = question.selection()?;
    let results = document.outcome().into_iter().flat_map(|outcome| &outcome.results);
    let hints = results.filter_map(|(offset, label)| {
        let line = positions.line_around(text, *offset as usize);
        (line.start <= *selection.end() && *selection.start() <= line.end).then(|| {
            let position = positions.position(text, line.end);
            json!({ "position": position, "label": label, "paddingLeft": true })
        })
    });
    Ok(hints.collect())
}
