//! Diagnostics, hints, and the background work behind them.

use serde_json::{Value, json};

use super::client::{Client, URI, list, text_of};
use super::{DOOR, HUGE, example};

#[test]
fn diagnostics_follow_the_edits_and_offer_fixes() {
    let mut client = Client::open(DOOR);
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
    client.replace_text(&DOOR.replace("*/ request", "*/ reqest"));
    let [error] = &client.diagnostics()[..] else { panic!("one error is expected") };
    assert_eq!(
        (client.quote(&error["range"]), &error["severity"]),
        ("10: reqest".into(), &json!(1))
    );
    assert!(text_of(&error["code"]).starts_with("E02"));

    let cursor = client.position("req|est");
    let actions = client.ask("codeAction", json!({ "range": { "start": cursor, "end": cursor } }));
    assert_eq!(client.edited(&actions[0]["edit"]["changes"][URI]), DOOR);
    let elsewhere = json!({ "start": client.position_of(0), "end": client.position_of(9) });
    assert!(list(&client.ask("codeAction", json!({ "range": elsewhere }))).is_empty());
}

#[test]
fn a_second_label_becomes_related_information() {
    let mut client = Client::open(&format!("{DOOR}const LIMIT = 3;"));
    let related = &client.diagnostics()[0]["relatedInformation"][0]["location"];
    assert_eq!(client.quote(&related["range"]), "1: LIMIT");
}

#[test]
fn errors_met_while_unfolding_are_shown() {
    let mut client = Client::open("arena { start a(0); player0 a(i: 0..2) -> a(i + 1); }");
    let error = &client.diagnostics()[0];
    assert!(text_of(&error["code"]).starts_with("E04"));
    assert!(text_of(&error["message"]).contains("a(2)"), "{error}");
}

#[test]
fn hints_tell_who_wins_and_what_holds() {
    insta::assert_snapshot!(Client::open(&example("delay")).hints().join("\n"));
    insta::assert_snapshot!(Client::open(DOOR).hints().join("\n"));
}

#[test]
fn a_game_that_cannot_be_listed_has_hints_and_sizes() {
    let source = crate::engines::LAMPS.replace("(on) for on in subsets(Lamp)", "({0})");
    let mut client = Client::open(&source.replace("N = 70", "N = 60"));
    insta::assert_snapshot!(client.hints().join("\n"));
    let hover = client.ask_at("hover", "player0 a|ct");
    let size = "of which the arena has 576,460,752,303,423,488";
    assert!(text_of(&hover["contents"]["value"]).contains(size), "{hover}");
}

#[test]
fn hints_stand_at_the_ends_of_lines_in_the_range() {
    let mut client = Client::open(DOOR);
    let range =
        json!({ "start": client.position("|  porter \""), "end": client.position("Side;|") });
    let hints = client.ask("inlayHint", json!({ "range": range }));
    assert_eq!(list(&hints).len(), 1);
    assert_eq!(hints[0]["position"], client.position("Side;|"));
}

#[test]
fn a_failed_expectation_is_an_error_at_its_claim() {
    let mut client = Client::open(&DOOR.replace("bound == LIMIT", "bound < LIMIT"));
    let [error] = &client.diagnostics()[..] else { panic!("one error is expected") };
    assert_eq!(client.quote(&error["range"]), "23: bound < LIMIT");
    assert_eq!(client.hints().last().unwrap(), "23: FAILS: the optimal bound is 2");
}

#[test]
fn a_spent_budget_is_no_error_and_names_its_setting() {
    let small = json!({ "maxStates": 50, "timeout": 3600 });
    let short = json!({ "maxStates": 4_000_000_000u32, "timeout": 0.05 });
    for (options, setting) in [(small, "`maxStates`"), (short, "`timeout`")] {
        let mut client = Client::open_with(HUGE, options);
        let [notice] = &client.diagnostics()[..] else { panic!("one notice is expected") };
        assert_eq!(notice["severity"], 3);
        assert!(text_of(&notice["message"]).contains(setting), "{notice}");
        assert!(client.ask_at("definition", "0..|N").is_object());
    }
}
