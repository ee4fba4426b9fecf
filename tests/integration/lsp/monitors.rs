//! A monitor's memory, and the fix that adds a `stop` line.

use serde_json::json;

use super::client::{Client, URI, list, text_of};
use super::editing::{offers_in, rename};
use super::example;

#[test]
fn a_memory_is_known_wherever_it_is_in_scope() {
    let burner = example("burner");
    for (place, old) in [("stop _ if |unsafe", "unsafe"), ("sense: |purged", "purged")] {
        assert_eq!(rename(&burner, place, "other"), Ok(burner.replace(old, "other")));
    }
    assert!(rename(&burner, "memory |purged", "before").unwrap_err().contains("before"));
    let hover = Client::open(&burner).ask_at("hover", "avoid _ if |unsafe");
    assert!(text_of(&hover["contents"]["value"]).contains("unsafe: bool"));
    let is_offered = |old, new| offers_in(&burner, old, new).iter().any(|name| name == "purged");
    assert!(is_offered("avoid _ if unsafe", "avoid _ if |") && is_offered("sense: 1", "sense: |"));
    assert!(!is_offered("if wanted or", "if | or"));
}

#[test]
fn the_fix_for_an_error_behind_an_avoided_vertex_is_a_stop_line() {
    let text = "arena {\r\n\tstart at(0);\r\n\tplayer0 at(n: 0..2) -> at(n + 1);\r\n}
objective safe: avoid at(n) if n > 0;";
    let mut client = Client::open(text);
    client.hints();
    let position = client.position("at(|n + 1");
    let range = json!({ "start": position, "end": position });
    let actions =
        client.ask("codeAction", json!({ "range": range, "context": { "diagnostics": [] } }));
    let fixed = client.edited(&list(&actions)[0]["edit"]["changes"][URI]);
    assert_eq!(fixed, text.replace("\tplayer0", "\tstop at(n) if n > 0;\r\n\tplayer0"));
}
