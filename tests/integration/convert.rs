//! Conversions keep every vertex and every result, or say what they cannot keep.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::{Run, Test, example_names, project_files};

fn convert(example: &str, flags: &str) -> Test {
    Test::new(&format!("convert {example}.game {flags}")).example(example)
}

/// The regions are sorted, since the order of vertices is no result. The waits depend on that
/// order, and pairs are renamed.
fn results(run: &Run, file: &str, flags: &str) -> Value {
    let mut json = run.then(&format!("solve {file} --format json {flags}")).run().json();
    for objective in json["objectives"].as_array_mut().unwrap() {
        for region in objective["regions"].as_object_mut().unwrap().values_mut() {
            region.as_array_mut().unwrap().sort_by_key(Value::to_string);
        }
        let objective = objective.as_object_mut().unwrap();
        objective.remove("waits");
        if let Some(deadlines) = objective.get_mut("deadlines") {
            *deadlines = deadlines.as_object().unwrap().values().cloned().collect();
        }
    }
    json
}

#[track_caller]
fn assert_unfolds_faithfully(source: impl AsRef<[u8]>) -> String {
    let run = Test::new("convert test.game --to game -o flat.game").game(source).run();
    assert_eq!(results(&run, "flat.game", "--optimal"), results(&run, "test.game", "--optimal"));
    run.then("fmt --check flat.game").run();
    String::from_utf8(run.read("flat.game")).unwrap()
}

#[test]
fn every_example_unfolds_with_its_results_and_expectations() {
    for path in project_files("examples", "game") {
        let source = fs::read_to_string(path).unwrap();
        let flat = assert_unfolds_faithfully(&source);
        let is_kept = |line: &&str| line.starts_with("expect ") && !line.contains(" under ");
        assert_eq!(flat.lines().filter(is_kept).count(), source.lines().filter(is_kept).count());
        assert_eq!(Test::new("check test.game").game(flat).run().stderr, "");
    }
}

#[test]
fn a_model_loses_its_parameters() {
    insta::assert_snapshot!(convert("arbiter", "-D N=2 --to game").transcript());
}

#[test]
fn a_cost_for_each_color_keeps_its_parameter() {
    insta::assert_snapshot!(convert("two_meters", "--to game").transcript());
}

#[test]
fn awkward_names_and_objectives_unfold() {
    insta::assert_snapshot!(assert_unfolds_faithfully(
        r#"
        arena {
          player0 "if" -> start, "a \"b\"";
          player1 start color 2 -> at(-1), 17;
          player1 "a \"b\"" -> "if";
          player0 17 -> "if";
          player0 at(i: -1..0) -> "if";
        }
        cost free {}
        cost step(i: 0..1) { _ -> _: i + 1; }
        cost step_1 { at -> _: 5; }
        pair p(i: -1..0) { request at(i); response 17; cost step(i + 1); }
        pair q { request _; response none; }
        objective own: cost streett of p;
        objective shared: bounded cost streett of p(0), q using step_1;
        objective no_odd_color: cost parity using free;
        expect own: bound >= -1;
        expect shared: player1 wins from at;"#
    ));
}

#[test]
fn goals_assumptions_and_avoided_vertices_unfold() {
    insta::assert_snapshot!(assert_unfolds_faithfully(
        r#"
        arena {
          player1 at(i: 0..2) color i -> at((i + 1) % 3), at(i), avoid if i == 2;
          player0 avoid -> using, at(0);
          player0 using -> using;
        }
        cost moves { at(i) -> at(j) if i != j: 2; }
        pair round { request at(0); response at(2); cost moves; }
        recurring visits(i: 0..1): at(i + 1);
        objective safe: avoid using;
        objective far: reach at(2), avoid using moves assuming visits avoid using;
        objective near: reach at(1) using steps;
        objective all: strict cost streett assuming visits;
        objective some: strict streett of visits(0) assuming round avoid avoid;
        objective ranked: strict cost parity using steps;"#
    ));
}

#[test]
fn deadlines_and_the_bounds_of_pairs_unfold() {
    let source = "
        arena { player0 at(i: 0..2) -> at((i + 1) % 3); }
        cost delay(i: 0..2) { at(i) -> _: 1 + i; _ -> _: 1; }
        pair served(i: 0..2) { request at(i); response at((i + 2) % 3); cost delay(i); }
        recurring seen(b: bool): at(1) if b, at(2);
        pair avoid { request at(0); response at(1); cost steps; }
        objective timely: strict cost streett of served, served(2) within 4, avoid within 1;
        objective late: bounded streett of seen(b) within 1 for b in bool;
        objective idle: streett of served(i) for i in 1..0;
        expect timely: bound == 3;
        expect timely: bound of served == 4;
        expect timely: bound of served(i) == 2 + i for i in 0..1;
        expect late: bound of seen < 9;";
    let flat = assert_unfolds_faithfully(source);
    let again = Test::new("convert test.game --to game").game(&flat).run().stdout;
    assert_eq!(again, flat);
    insta::assert_snapshot!(flat);
    let refused = Test::new("convert test.game --to pg --objective late").game(source);
    refused.exit(2).run().stderr_has("deadlines");
}

#[test]
fn an_empty_list_of_pairs_needs_no_pair_with_a_cost() {
    assert_unfolds_faithfully(
        "arena { player0 a -> a; } recurring seen: a;
        objective idle: strict cost streett of seen if false using steps;
        objective way: reach a;
        objective safe: avoid a;",
    );
}

/// Without `start`, each vertex starts with the first memory, and the flat file has to say so.
#[test]
fn monitors_and_stops_unfold_to_their_product() {
    insta::assert_snapshot!(assert_unfolds_faithfully(
        "arena { stop _ if twice; player0 off -> off, on; player0 on -> off, on; }
        monitor heat { memory twice: bool = false; on -> on: twice = true; }
        recurring lit: on if not twice;
        objective o: bounded streett avoid _ if twice;
        expect o: bound == 1;"
    ));
}

#[test]
fn a_policy_is_left_out_unless_the_game_is_under_it() {
    convert("jobs", "--to game").run().stderr_has("W0530").stderr_has("--policy NAME");
    let run = convert("jobs", "--to game --policy round_robin -o flat.game").run();
    assert_eq!(run.stderr, "");
    let under = results(&run, "jobs.game", "--policy round_robin --optimal");
    assert_eq!(results(&run, "flat.game", "--optimal")["objectives"], under["objectives"]);
    run.then("check flat.game").run().stdout_has("1 expectation holds");
}

#[test]
fn one_objective_can_be_picked() {
    let flat = convert("delay", "--to game --objective strict").run().stdout;
    assert!(flat.contains("expect strict") && !flat.contains("prompt"));
    Test::new("check test.game").game(flat).run();
}

const LABELED: &str =
    "parity 30;\nstart 10;\n30 2 1 10 \"last; at last\";\n10 1 0 20,30 \"first\";\n20 0 0 20,30;\n";

#[test]
fn a_pgsolver_game_keeps_its_ids_and_labels() {
    insta::assert_snapshot!(assert_unfolds_faithfully(LABELED));
}

#[test]
fn vertices_that_the_start_does_not_reach_are_kept() {
    let run = Test::new("convert test.pg --to game")
        .file("test.pg", "start 0;\n0 2 0 0;\n1 1 0 1;")
        .run();
    insta::assert_snapshot!(run.transcript());
    let flat = run.then("solve - --format json").stdin(&run.stdout).run().json();
    assert_eq!(
        flat["objectives"][0]["regions"],
        results(&run, "test.pg", "")["objectives"][0]["regions"]
    );
}

#[test]
fn a_pgsolver_game_comes_back_from_a_game_file() {
    let game = "parity 2;\nstart 2;\n0 4 0 0;\n1 1 0 1;\n2 6 1 0,1;\n";
    let flat = Test::new("convert - --to game").stdin(game).run().stdout;
    assert_eq!(Test::new("convert - --to pg").stdin(flat).run().stdout, game);
}

#[test]
fn parity_is_exported_with_dense_ids() {
    let renumbered = Test::new("convert test.pg --to pg").file("test.pg", LABELED).transcript();
    insta::assert_snapshot!(
        convert("delay", "--to pg --objective eventually").transcript() + &renumbered
    );
}

#[test]
fn a_bounded_objective_is_exported_as_its_product() {
    insta::assert_snapshot!(convert("delay", "--to pg --objective strict").transcript());
}

/// The labels of the first `count` vertices of `out.pg` that Player 0 wins.
fn labels_won(run: &Run, count: usize) -> BTreeSet<String> {
    let text = String::from_utf8(run.read("out.pg")).unwrap();
    let labels = Vec::from_iter(text.lines().filter_map(|line| line.split('"').nth(1)));
    let ids = region0(&results(run, "out.pg", "")).into_iter().map(|id| id.parse().unwrap());
    ids.filter(|&id: &usize| id < count).map(|id| labels[id].to_owned()).collect()
}

fn region0(results: &Value) -> BTreeSet<String> {
    serde_json::from_value(results["objectives"][0]["regions"]["player0"].clone()).unwrap()
}

#[test]
fn every_objective_of_every_example_is_exported_with_its_winners_or_refused() {
    let mut exported = BTreeSet::new();
    for name in example_names() {
        let file = format!("{name}.game");
        let all = Test::new(&format!("solve {file} --format json")).example(&name).run().json();
        let objectives = all["objectives"].as_array().unwrap().iter();
        let own = objectives.map(|it| format!("--objective {}", it["name"].as_str().unwrap()));
        for flags in own.chain(["--condition bounded-parity".to_owned()]) {
            let run = convert(&name, &format!("{flags} --to pg -o out.pg")).run_unchecked();
            if run.code != Some(0) {
                assert!(!run.stderr_has("E0530").path("out.pg").exists());
                continue;
            }
            let expected = results(&run, &file, &flags);
            let count = expected["vertices"].as_u64().unwrap() as usize;
            assert_eq!(labels_won(&run, count), region0(&expected), "{name} {flags}");
            exported.insert(expected["objectives"][0]["condition"].to_string());
        }
    }
    assert_eq!(exported.len(), 3, "{exported:?}");
}

#[test]
fn what_pgsolver_cannot_express_is_refused() {
    let by_color = "arena { player0 a color 1 -> a; } cost m(c: 1..1) { a -> a: c; }
objective o: bounded cost parity using m(color);";
    let refused = [
        convert("delay", "--to pg"),
        convert("delay", "--to pg --objective prompt"),
        convert("arbiter", "--to pg"),
        Test::new("convert - --to pg").stdin(by_color),
    ];
    insta::assert_snapshot!(String::from_iter(refused.map(|test| test.exit(2).transcript())));
}

#[test]
fn what_an_export_leaves_out_is_named() {
    let game = r#"arena {
  start a, b;
  player0 a color 1 -> "say \"b\"";
  player0 b -> a;
  player1 "say \"b\"" -> b;
}
objective o: parity;"#;
    insta::assert_snapshot!(Test::new("convert test.game --to pg").game(game).transcript());
}
