//! Goals, assumptions, policies and bodies.

use serde_json::json;

use super::WORDS;
use super::client::{Client, list, text_of};
use super::editing::{offers_in, rename};
use super::names::semantic_tokens;

const SHOP: &str = "record Till { coins: 0..1, open: bool }
fn doubled(n: int) {
  let twice = n * 2;
  twice
}
arena {
  start idle;
  player1 idle -> idle, serve(t) for c in 0..1 let t = Till { coins = c, open = true };
  player0 serve(till: Till) -> paid, nap, broke if till.open implies doubled(till.coins) == 0;
  player0 nap -> paid;
  player0 paid -> idle;
  player0 broke -> idle;
}
pair sale {
  request serve;
  response paid;
}
recurring busy: serve;
// Sleeps every other time.
policy drowsy {
  memory rested: bool = false;
  serve -> nap if not rested: rested = true;
  serve -> paid: rested = false;
}
objective quick: strict cost streett of sale using steps avoid broke;
objective rich: reach paid assuming busy;
expect quick: bound == 1;
expect quick under drowsy: bound == 2;
";

#[test]
fn each_word_is_a_keyword_only_in_its_place() {
    insta::assert_snapshot!(semantic_tokens(WORDS));
}

#[test]
fn completion_follows_the_parts_of_an_objective() {
    let offers = |new: &str| offers_in(SHOP, "reach paid assuming busy;", new).join(" ");
    let vertices = "idle serve nap paid broke _";
    assert_eq!(offers("|"), "parity streett strict bounded finitary cost reach avoid");
    assert_eq!(offers("strict |"), "parity streett cost");
    assert_eq!(offers("streett of sale |"), "within using assuming avoid for if let");
    assert_eq!(offers("streett assuming sale, |"), "sale busy");
    assert_eq!(offers("streett assuming sale |"), "avoid for if let");
    assert_eq!(offers("avoid |"), format!("{vertices} none"));
    assert_eq!(offers("reach nap, |"), vertices);
    assert_eq!(offers("reach _ except nap using |"), "steps");
    assert!(offers("reach nap |").ends_with("using assuming avoid"));
    assert_eq!(offers("avoid serve(t) if t.|"), "coins open");
    assert_eq!(offers_in(SHOP, "busy: serve;", "busy: |").join(" "), format!("{vertices} none"));
    assert_eq!(offers_in(SHOP, "under drowsy: bound == 2;", "|"), ["under"]);
    assert_eq!(offers_in(SHOP, "drowsy: bound == 2;", "|"), ["drowsy"]);
}

#[test]
fn completion_knows_memory_and_what_let_binds() {
    let offers = |old, new| offers_in(SHOP, old, new);
    let has = |old, new, name: &str| offers(old, new).iter().any(|it| it == name);
    let rule = "serve -> paid: rested = false;";
    assert_eq!(offers(rule, "serve -> paid: |"), ["rested"]);
    assert_eq!(offers(rule, "serve -> paid: rested = false, |"), ["rested"]);
    assert!(has(rule, "|", "memory") && has(rule, "|", "serve"));
    assert!(has(rule, "memory last: |", "Till"));
    assert!(has(rule, "serve(t) -> paid if |", "rested") && has(rule, "serve(t) -> _ if |", "t"));
    assert!(!has("bound == 1", "bound == |", "rested"));
    assert!(has("n: int", "n: |", "int") && !has("till: Till", "till: |", "int"));
    assert!(has("  twice\n", "  1 + |\n", "twice") && has("  twice\n", "  |\n", "let"));
    assert!(has("n * 2;", "|", "n") && !has("n * 2;", "|", "twice"));
    assert!(has("till.open implies", "till.open |", "implies"));
    assert!(has("doubled(till.coins) == 0;", "|", "till"));
    assert_eq!(offers("till.open", "(till with { | }).open"), ["coins", "open"]);
    assert_eq!(offers("open = true };", "open = true } if t.|"), ["coins", "open"]);
}

#[test]
fn rename_reaches_policies_memory_and_assumptions() {
    for (place, old, new) in [
        ("under |drowsy", "drowsy", "under"),
        (": |rested = true", "rested", "memory"),
        ("assuming |busy", "busy", "avoid"),
        ("let |twice", "twice", "let"),
        ("avoid |broke", "broke", "reach"),
    ] {
        assert_eq!(rename(SHOP, place, new), Ok(SHOP.replace(old, new)));
    }
}

#[test]
fn the_outline_nests_memory_in_its_policy() {
    let symbols = Client::open(SHOP).ask("documentSymbol", json!({}));
    let policy = list(&symbols).iter().find(|it| it["name"] == "drowsy").unwrap();
    assert_eq!(policy["children"][0]["name"], "rested");
    assert!(list(&symbols).iter().any(|it| it["name"] == "busy"));
}

#[test]
fn claims_and_rules_of_a_policy_get_diagnostics() {
    let mut client = Client::open(SHOP);
    assert_eq!(json!(client.diagnostics()), json!([]));
    client.replace_text(&SHOP.replace("bound == 2", "bound == 1"));
    let [error] = &client.diagnostics()[..] else { panic!("one error is expected") };
    assert_eq!(client.quote(&error["range"]), "27: bound == 1");
    client.replace_text(&SHOP.replace("rested = false;\n}", "rested = false;\n  serve -> nap;\n}"));
    let [warning] = &client.diagnostics()[..] else { panic!("one warning is expected") };
    assert_eq!(
        (text_of(&warning["code"]), &warning["range"]["start"]["line"]),
        ("W0114", &json!(23))
    );
}

#[test]
fn a_policy_that_outgrows_the_budget_costs_the_other_hints_nothing() {
    let counting = "policy counting { memory n: 0..999 = 0; _ -> _: n = (n + 1) % 1000; }\n";
    let options = json!({ "maxStates": 500, "timeout": 3600 });
    let mut client = Client::open_with(&format!("{SHOP}{counting}"), options);
    let [notice] = &client.diagnostics()[..] else { panic!("one notice is expected") };
    assert_eq!(notice["severity"], 3);
    assert!(text_of(&notice["message"]).contains("`maxStates`"), "{notice}");
    assert!(client.hints().starts_with(&Client::open(SHOP).hints()));
}

#[test]
fn a_policy_has_its_hints_where_the_whole_game_outgrows_the_budget() {
    let text = "arena { start at(0); player0 at(n: 0..999) -> at(n), at((n + 1) % 1000); }
        objective safe: avoid at(7);
        policy stay { at(n) -> at(n); }
        expect safe under stay: player0 wins;";
    let mut client = Client::open_with(text, json!({ "maxStates": 20, "timeout": 3600 }));
    assert_eq!(client.hints(), ["2: safe: player0 wins | no choice remains", "3: holds"]);
}

#[test]
fn hints_and_hovers_tell_how_a_policy_does() {
    let mut client = Client::open(SHOP);
    let hints = client.hints().join("\n");
    let places =
        ["under |drowsy", "not |rested", "|busy;", "|steps", "n: |int", "  |twice\n", "|avoid"];
    let hovers =
        places.map(|it| text_of(&client.ask_at("hover", it)["contents"]["value"]).to_owned());
    insta::assert_snapshot!(format!("{hints}\n\n{}", hovers.join("\n\n")));
}
