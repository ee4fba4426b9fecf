//! Deadlines, stops, monitors, ties and typed constants.

use serde_json::json;

use super::client::{Client, list, text_of};
use super::editing::{offers_in, rename};
use super::names::semantic_tokens;

const KILN: &str = "enum Load { cups, tiles }
const LIMIT: array[Load] of int = [3, 4];
players potter, weather;
arena {
  start cold;
  stop _ if burnt;
  potter cold -> fire(load) for load in Load;
  potter fire(kind: Load) -> cold, fire(kind);
}
// Two firings in a row are too many.
monitor heat {
  memory burnt: bool = false;
  fire -> fire: burnt = true;
}
recurring fired(batch: Load): fire(batch);
policy careful {
  fire -> cold;
  ties weather;
}
objective timely: bounded streett of fired(l) within LIMIT[l] for l in Load;
expect timely: bound of fired(each) <= 3 for each in Load;
expect timely under careful: weather wins;
";

#[test]
fn each_word_is_a_keyword_only_in_its_place() {
    insta::assert_snapshot!(semantic_tokens(include_str!(
        "../../../editors/test/requirements.game"
    )));
}

#[test]
fn completion_follows_a_list_of_pairs_and_a_claim() {
    let entry = |new: &str| offers_in(KILN, "fired(l) within LIMIT[l] for l in Load;", new);
    let has = |offers: Vec<String>, names: &[&str]| {
        names.iter().all(|name| offers.iter().any(|it| it == name))
    };
    assert!(has(entry("fired |"), &["within", "for"]));
    assert!(has(entry("fired within |"), &["LIMIT", "max"]));
    assert!(has(entry("fired within 3 |"), &["for", "avoid"]));
    assert!(has(entry("fired(l) within | for l in Load;"), &["l"]));
    assert!(has(entry("fired(m) for l in Load let m = |"), &["l"]));
    assert_eq!(entry("fired(m) for l in Load let m = l, |"), ["fired"]);
    assert!(!has(entry("fired assuming fired |"), &["within"]));
    let claim = |new: &str| offers_in(KILN, "of fired(each) <= 3 for each in Load;", new);
    assert_eq!(claim("|"), ["of", "wins"]);
    assert_eq!(claim("of |"), ["fired"]);
    assert!(has(claim("of fired(|"), &["cups"]));
    assert!(has(claim("of fired(|) <= 3 for each in Load;"), &["each"]));
}

#[test]
fn completion_knows_stops_monitors_ties_and_the_type_of_a_constant() {
    let offers = |old, new| offers_in(KILN, old, new).join(" ");
    assert_eq!(offers("stop _ if burnt;", "|"), "potter weather player0 player1 start stop");
    assert_eq!(offers("_ if burnt;", "|"), "cold fire _ none");
    assert_eq!(offers("_ if burnt;", "cold, |"), "cold fire _");
    assert!(offers("_ if burnt;", "fire(k) if |").contains("burnt"));
    assert!(offers("fire(batch);", "fire(batch) if |").contains("burnt"));
    assert!(offers("fire -> cold;", "fire -> cold if |").contains("burnt"));
    assert_eq!(offers("fire -> fire: burnt = true;", "|"), "cold fire _ memory");
    assert_eq!(offers("burnt = true;", "|"), "burnt");
    assert_eq!(offers("ties weather;", "|"), "cold fire _ memory ties");
    assert_eq!(offers("ties weather;", "ties |"), "potter weather player0 player1");
    assert!(offers("int = [3, 4];", "|").ends_with("bool int set array"));
    // Moves cannot read a monitor, and a policy cannot change one.
    assert!(!offers("for load in Load;", "for load in Load if |").contains("burnt"));
    assert_eq!(offers("fire -> cold;", "fire -> cold: |"), "");
}

#[test]
fn rename_reaches_clauses_monitors_and_ties() {
    for (place, old, new) in [
        ("of |fired(each)", "fired", "within"),
        ("fired(|each)", "each", "stop"),
        ("if |burnt", "burnt", "monitor"),
        ("ties |weather", "weather", "ties"),
        ("|potter cold", "potter", "stop"),
        ("monitor |heat", "heat", "ties"),
        ("within |LIMIT", "LIMIT", "within"),
        ("array[|Load]", "Load", "arrays"),
    ] {
        assert_eq!(rename(KILN, place, new), Ok(KILN.replace(old, new)));
    }
}

#[test]
fn the_outline_nests_memory_in_its_monitor() {
    let symbols = Client::open(KILN).ask("documentSymbol", json!({}));
    let monitor = list(&symbols).iter().find(|it| it["name"] == "heat").unwrap();
    assert_eq!(monitor["children"][0]["name"], "burnt");
}

#[test]
fn hints_and_hovers() {
    let mut client = Client::open(KILN);
    assert_eq!(json!(client.diagnostics()), json!([]));
    let hints = client.hints().join("\n");
    let places = [
        "|stop _",
        "|monitor heat",
        "monitor |heat",
        "if |burnt",
        "|ties",
        "|within",
        "within |LIMIT",
        "fired(|each)",
        "|int",
    ];
    let hovers =
        places.map(|it| text_of(&client.ask_at("hover", it)["contents"]["value"]).to_owned());
    insta::assert_snapshot!(format!("{hints}\n\n{}", hovers.join("\n\n")));
}
