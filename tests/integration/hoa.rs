//! HOA automata as games, and the messages for those that are not.

use serde_json::{Value, json};

use crate::pgsolver::gzip;
use crate::support::{Test, project_path};

const HEADER: &str = "HOA: v1\nStart: 0\nAP: 2 \"r\" \"g\"\ncontrollable-AP: 1\n";

/// With the input `r` and the output `g`.
pub fn automaton(acceptance: &str, body: &str) -> String {
    format!("{HEADER}Acceptance: {acceptance}\n--BODY--\n{body}\n--END--\n")
}

pub fn arbiter() -> String {
    std::fs::read_to_string(project_path("examples/arbiter.hoa")).unwrap()
}

fn check(text: impl AsRef<[u8]>) -> Test {
    Test::new("check test.hoa").file("test.hoa", text)
}

/// The messages without the files, which they quote.
fn refusals(texts: &[String]) -> String {
    texts.iter().map(|text| check(text).exit(2).run().stderr + "\n").collect()
}

#[track_caller]
fn solved(text: impl AsRef<[u8]>, flags: &str) -> Value {
    let run = Test::new(&format!("solve - --format json --verify {flags}")).stdin(text).run();
    run.json()["objectives"][0].take()
}

#[test]
fn the_inputs_come_first_in_a_step() {
    let copy = automaton("0 t", "State: 0 [0&1 | !0&!1] 0");
    assert_eq!(solved(&copy, "")["winner"], "player0");
    let foresee = automaton("0 t", "State: 0 [1] 1 [!1] 2 State: 1 [0] 0 State: 2 [!0] 0");
    assert_eq!(solved(&foresee, "")["winner"], "player1");
}

#[test]
fn a_transition_is_one_step() {
    // The grant comes three transitions after the request, with marks on edges and on states.
    let body =
        "State: 0 [0] 1 {1} [!0] 0 {2} State: 1 {0} [t] 2 State: 2 [t] 3 {0} State: 3 [1] 0 {2}";
    let text = automaton("3 Inf(2) | (Fin(1) & Inf(0))", body);
    for condition in ["finitary-parity", "bounded-parity", "finitary-streett", "bounded-streett"] {
        assert_eq!(solved(&text, &format!("--optimal --condition {condition}"))["bound"], 3);
    }
}

#[test]
fn a_win_may_not_be_prompt() {
    // The environment may put off the answer, but loses if it does so for ever.
    let text = automaton(
        "3 Inf(2) | (Fin(1) & Inf(0))",
        "State: 0 [t] 1 {1} State: 1 [0] 1 {0} [!0] 0 {2}",
    );
    assert_eq!(solved(&text, "")["winner"], "player0");
    assert_eq!(solved(&text, "--condition finitary-parity")["winner"], "player1");
}

#[test]
fn a_missing_transition_rejects_even_if_an_assumption_fails() {
    for acceptance in ["3 t", "3 Inf(1) & Inf(2)", "3 Fin(0) | (Inf(1) & Inf(2))"] {
        assert_eq!(solved(automaton(acceptance, "State: 0 [t] 0 {1 2}"), "")["winner"], "player0");
        let result = solved(automaton(acceptance, "State: 0 [0] 0 {1 2}"), "");
        assert_eq!(result["regions"]["player1"], json!(["q0", "reject", "c0"]));
    }
}

#[test]
fn every_dialect_gives_the_same_result() {
    let text = arbiter();
    let expected = solved(arbiter(), "");
    assert_eq!(expected["winner"], "player0");
    for content in [
        gzip(&text),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', " ").into(),
        text.replace("  [", "\u{A0}[").into(),
        format!("\u{FEFF}/* a /* nested */ comment */ {text}").into(),
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("HOA: v1 States: 7 --ABORT--\n{text}").into(),
        format!("{text}HOA: v1 States: 7 --ABORT--\n").into(),
        format!("{text}HOA: v1 name: \"--END--\" --BODY-- State: --ABORT-- HOA: --ABORT--").into(),
        format!("REALIZABLE\n{text}").into(),
        format!("/* a comment */ REALIZABLE\n{text}").into(),
        format!("UNREALIZABLE\r\n/* a comment */ HOA: --ABORT-- {text}").into(),
        text.replace("v1", "v1.1 properties: !complete spot.highlight.edges: 1 2").into(),
        text.replace("States: 4", "acc-name: Rabin 3").into(),
    ] {
        assert_eq!(solved(&content, ""), expected, "{}", String::from_utf8_lossy(&content));
    }
}

#[test]
fn states_keep_their_numbers_and_equal_choices_share_a_vertex() {
    let text = automaton(
        "1 Inf(0)",
        "State: 2000000000 [1] 0 {0} [!1] 0 State: 0 [t] 2000000000 {0} State: 7 [!1] 0 {0} [1] 0",
    );
    let vertices = ["q0", "q7", "q2000000000", "c0", "q0{0}", "q0{}", "c1"];
    assert_eq!(solved(text, "")["regions"]["player0"], json!(vertices));
}

#[test]
fn other_commands_take_an_automaton() {
    let run = |line: &str| Test::new(line).hidden_file("a.hoa", arbiter()).run();
    let flags = "--condition bounded-streett --optimal --format json";
    let solution = run(&format!("solve a.hoa {flags} --strategy -o a.json"));
    solution.then("verify a.hoa a.json --condition bounded-streett").run();
    run("draw a.hoa").stdout_has("none waits");
    let game = run("convert a.hoa --to game --condition bounded-streett").stdout;
    assert_eq!(solved(game, "--optimal")["bound"], 1);
    let text = automaton("1 Inf(0)", "State: 0 [0&1] 0 {0} [!0] 0");
    let game = Test::new("convert - --to pg").stdin(text).run().stdout;
    assert_eq!(solved(game, "")["winner"], "player1");
}

#[test]
fn what_is_assumed_gets_a_warning() {
    let text = automaton("1 Inf(0)", "State: 0 [1] 0 {0}");
    let texts = [
        text.replace("controllable-AP: 1\n", ""),
        text.replace("controllable-AP", "controllable-ap"),
        text.replace("Start: 0", "Fairness: 1"),
        text.replace("[1] 0", "[!1] 4 [1] 5"),
    ];
    let warnings = texts.map(|text| {
        let run = Test::new("solve - --format syntcomp").stdin(text).run();
        run.stdout_has("UNREALIZABLE").stderr.clone()
    });
    insta::assert_snapshot!(warnings.join("\n"));
}

fn warnings(texts: &[String]) -> String {
    texts.iter().map(|text| check(text).run().stderr).collect()
}

#[test]
fn what_is_skipped_gets_a_warning() {
    let text = automaton("0 t", "State: 0 [t] 0");
    insta::assert_snapshot!(warnings(&[
        format!("{text}HOA: v1\n--ABORT--\n"),
        format!("HOA: --ABORT--\nHOA: --ABORT--\n{text}"),
        format!("UNREALIZABLE\n{text}"),
    ]));
    assert_eq!(warnings(&[format!("REALIZABLE\n{text}")]), "");
    let second = format!("{text}HOA: v1 --ABORT--\n{text}");
    check(second).exit(2).run().stderr_has("the file holds several automata");
}

#[test]
fn no_unknown_header_that_may_matter_is_passed_over() {
    let with = |items: String| {
        let text = automaton("0 t", "State: 0 [t] 0").replace("Start:", &format!("{items}Start:"));
        warnings(&[text])
    };
    let many =
        |word: &str, count| String::from_iter((0..count).map(|it| format!("{word}{it}: 1\n")));
    let after_harmless = with(many("note", 20) + "Semantics: moore\n");
    assert!(after_harmless.contains("`Semantics:` is ignored"));
    assert_eq!(after_harmless.matches("warning").count(), 1);
    assert_eq!(with(many("Note", 8)).matches("warning").count(), 8);
    assert!(with(many("Note", 9)).contains("1 more header item is ignored"));
    assert!(with(many("Note", 30)).contains("22 more header items are ignored"));
}

#[test]
fn a_doubtful_acceptance_gets_a_warning() {
    let named = |(name, acceptance)| {
        automaton(acceptance, "State: 0 [t] 0")
            .replace("Start:", &format!("acc-name: {name}\nStart:"))
    };
    insta::assert_snapshot!(warnings(
        &[
            ("parity max even 1", "1 f"),
            ("parity min even 3", "3 Inf(2) | (Fin(1) & Inf(0))"),
            ("Streett 2000000000", "1 Inf(0)"),
            ("my-own", "2 Inf(0) & Inf(1) & Fin(0)"),
        ]
        .map(named)
    ));
    let agreeing = [
        ("parity max even 3", "3 (Inf(0) & Fin(1)) | Inf(2)"),
        ("parity min odd 2", "2 Fin(0) & Inf(1)"),
        ("Rabin 1", "2 Inf(1) & t & Fin(0)"),
        ("Buchi", "3 Inf(0)"),
    ];
    assert_eq!(warnings(&agreeing.map(named)), "");
}

#[test]
fn specifications_for_other_tools_are_named() {
    let texts = [
        "G(r -> F g)\n",
        "# An arbiter\n[INPUT]\nr\n\n[OUTPUT]\ng\n",
        "ENV: r;\nSYS: g;\nSYSGOAL: []<>(r -> g);\n",
        "UNREALIZABLE\n",
    ];
    insta::assert_snapshot!(refusals(&texts.map(str::to_owned)));
}

#[test]
fn automata_that_are_no_games() {
    let with = |acceptance| automaton(acceptance, "State: 0 [t] 0");
    insta::assert_snapshot!(refusals(&[
        with("4 (Fin(0) & Inf(1)) | (Fin(2) & Inf(3))"),
        with("2 Fin(0) | Fin(1)"),
        automaton("0 t", "State: 0\n[!0 & 1] 0\n[0] 0\n[0 & !1] 1\nState: 1"),
        automaton("1 Inf(0)", "State: [t] 0\n0\n0 {0}"),
        with("0 t").replace("Start: 0", "Start: 0\nStart: 1"),
        with("0 t").replace("Start: 0", "Start: 0&1"),
        automaton("0 t", "State: 0 [t] 0 & 1"),
    ]));
}

#[test]
fn broken_headers() {
    let text = automaton("1 Inf(0)", "State: 0 [t] 0");
    let changes = [
        ("v1", "v2"),
        ("Start: 0", "States: 1\nStart: 1"),
        ("Start: 0", "States: 1\nStates: 1"),
        ("Start: 0", "States: 2147483648"),
        ("AP: 2", "AP: 3"),
        ("\"g\"", "\"r\""),
        ("AP: 1", "AP: 2"),
        ("AP: 1", "AP: g"),
        ("Inf(0)", "Inf(1)"),
        ("Inf(0)", "(Inf(0)"),
        ("Acceptance: 1 Inf(0)\n", ""),
        ("Start: 0", "Alias: @a @b\nAlias: @b 0"),
        ("Start: 0", "Alias: @a 0\nAlias: @a 1"),
        ("Start: 0", "Start: 0\nspot-state-player:"),
        ("--BODY--\n", ""),
    ];
    insta::assert_snapshot!(refusals(&changes.map(|(old, new)| text.replace(old, new))));
}

#[test]
fn broken_bodies() {
    let bodies = [
        "State: 0 [2] 0",
        "State: 0 [r] 0",
        "State: 0 [0 && 1] 0",
        "State: 0 [t] 0 {1}",
        "State: 0 [t] 0 {0,1}",
        "State: 0 0 0 0",
        "State: 0 [0] 0 0",
        "State: [0] 0 [1] 0",
        "State: 0\nState: 0",
        "State: 0\n--END--\nHOA: v1",
    ];
    insta::assert_snapshot!(refusals(&bodies.map(|body| automaton("1 Inf(0)", body))));
}

#[test]
fn files_cut_short() {
    let ends =
        ["", "State: 0 0 0", "State: 0 [0 &", "State: 0 \"a", "/* /* */", "--EN", "--ABORT--"];
    insta::assert_snapshot!(refusals(
        &ends.map(|end| format!("{HEADER}Acceptance: 0 t\n--BODY--\n{end}"))
    ));
}

#[test]
fn flags_that_do_not_fit() {
    let text = automaton("3 Fin(0) | (Inf(1) & Inf(2))", "State: 0 [t] 0 {1 2}");
    let solve = |flags| Test::new(&format!("solve - --format syntcomp {flags}")).stdin(&text);
    let refused = ["--condition finitary-parity", "--condition cost-streett", "-D N=1"];
    let refused = String::from_iter(refused.map(|it| solve(it).exit(2).transcript()));
    insta::assert_snapshot!(refused + &solve("--condition finitary-streett").transcript());
}

#[test]
fn a_name_is_compared_with_a_formula_that_lists_the_sets_in_another_order() {
    let sets = (0..40).step_by(2).chain((1..40).step_by(2));
    let formula = Vec::from_iter(sets.map(|set| format!("Inf({set})"))).join("&");
    let named = |name: &str| {
        let acceptance = format!("40 {formula}\nacc-name: {name}");
        warnings(&[automaton(&acceptance, "State: 0 [t] 0")])
    };
    assert!(named("Streett 20").contains("`Acceptance:` contradicts `acc-name:`"));
    assert_eq!(named("generalized-Buchi 40"), "");
}
