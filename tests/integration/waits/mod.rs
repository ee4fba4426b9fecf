//! Each pair's wait and deadline, wherever they are shown.

mod json;
mod plays;
mod sweep;

use insta::assert_snapshot;

use crate::support::{Test, example};

/// The first request waits 9, and every later one 2.
const WARM_UP: &str = "arena {
  start cold;
  player0 cold -> done;
  player0 done -> warm;
  player0 warm -> done;
}
cost ticks { cold -> done: 9; warm -> done: 2; }
pair job { request cold, warm; response done; cost ticks; }
objective settled: cost streett of job within 3;
";

/// Serving `a` takes 1 and serving `b` 2, and both are always wanted.
const TWO: &str = "const LIMIT = 3;
enum Side { a, b }
arena {
  start ask;
  player0 ask -> serve(side) for side in Side;
  player0 serve(side: Side) -> ask;
}
cost ticks { ask -> serve(a): 1; ask -> serve(b): 2; }
pair served(side: Side) { request ask; response serve(side); cost ticks; }
objective timely: strict cost streett of served, served(a) within LIMIT;
";

const POLICIES: &str = "policy twice {
  memory turn: 0..2 = 0;
  ask -> serve(a) if turn < 2: turn = turn + 1;
  ask -> serve(b) if turn == 2: turn = 0;
}
policy lazy {
  memory turn: 0..2 = 0;
  ask -> serve(b) if turn < 2: turn = turn + 1;
  ask -> serve(a) if turn == 2: turn = 0;
}
";

/// `examples/pinwheel.game` with other words before `streett`.
fn pinwheel(line: &str, demand: &str, periods: &str) -> Test {
    let source = example("pinwheel").replace("strict cost", demand);
    Test::new(&format!("{line} pinwheel.game -D A={periods}")).hidden_file("pinwheel.game", source)
}

#[test]
fn each_policy_shows_its_waits_or_the_deadline_that_it_misses() {
    let run = Test::new("solve test.game --optimal --format summary");
    assert_snapshot!(run.game(format!("{TWO}{POLICIES}")).transcript());
}

#[test]
fn deadlines_alone_make_no_bound() {
    for line in ["solve --optimal", "solve --format summary", "explain --optimal", "draw"] {
        let run = pinwheel(line, "strict cost", "[2,4,4]").run();
        assert!(!run.stdout.contains("bound"), "{}", run.transcript());
        run.stdout_has("waits at most 2");
    }
}

#[test]
fn a_claim_with_clauses_has_one_result() {
    let claims = "expect timely: bound of served(side) == 3 for side in Side;
expect timely: bound of served(b) <= n for n in 1..4;
expect timely: bound >= n for n in {3, 4};
";
    let source = format!("{TWO}{claims}");
    let results = [
        "holds",
        "FAILS: the bound of served(b) is 3, claimed <= 1; 1 more fails too",
        "FAILS: the optimal bound is 3, claimed >= 4",
    ];
    for (format, lead) in [("annotated", "//> "), ("summary", ": ")] {
        let run = Test::new(&format!("solve - --optimal --format {format}")).stdin(&source).run();
        let lines = Vec::from_iter(run.stdout.lines().filter(|line| line.contains("expect ")));
        assert_eq!(lines.len(), results.len(), "{}", run.stdout);
        for (line, result) in lines.iter().zip(results) {
            assert!(line.ends_with(&format!("{lead}{result}")), "{line}");
        }
    }
}

#[test]
fn the_hint_for_a_bound_of_a_pair_names_a_deadline_that_shows_why() {
    for (claim, deadline, winner) in [("== 2", 2, "player1"), ("> 5", 3, "player0")] {
        let source = format!("{TWO}expect timely: bound of served(b) {claim};");
        let listed = format!("served(b) within {deadline}");
        let run = Test::new("check test.game").game(source).exit(1).run();
        run.stderr_has(&format!(
            "list `{listed}` in the objective, and run `costgame explain test.game --objective timely`"
        ));
        let changed = TWO.replace("within LIMIT", &format!("within LIMIT, {listed}"));
        Test::new("explain -").stdin(changed).run().stdout_has(&format!("note: {winner} wins"));
    }
}

#[test]
fn a_deadline_that_is_missed_at_first_is_a_caveat_everywhere() {
    for line in ["solve", "solve --format summary", "explain", "play", "draw", "export --to c"] {
        let run = Test::new(&format!("{line} test.game")).game(WARM_UP).run();
        run.stdout_has("but a deadline may be missed at first");
    }
    let json = Test::new("solve - --format json").stdin(WARM_UP).run().json();
    assert_eq!(json["objectives"][0]["caveats"], serde_json::json!({ "late": "cold" }));
}

#[test]
fn a_controller_tells_its_deadlines_and_what_its_bound_is_about() {
    let mixed = Test::new("export test.game --optimal --to python").game(TWO).run();
    for text in [
        "On every play, every deadline is met.",
        "waits keep to bound 3 for served(b), and no strategy does better.",
        "served(a) waits at most 3 ticks (deadline 3).",
        "\nBOUND = 3\n",
    ] {
        mixed.stdout_has(text);
    }
    let only_deadlines = pinwheel("export --to c", "cost", "[2,4,4]").run();
    only_deadlines.stdout_has("with finitely many exceptions, every deadline is met.");
    assert!(!only_deadlines.stdout.to_lowercase().contains("bound"));
}

#[test]
fn a_drawing_and_a_strategy_table_tell_of_deadlines() {
    let won = Test::new("draw test.game --optimal").game(TWO).run();
    won.stdout_has("served(a) is due within 3 ticks, and waits at most 3");
    won.stdout_has("bound 3 (optimal) for served(b)");
    let lost = pinwheel("solve --strategy", "cost", "[2,2,2]").run();
    lost.stdout_has("begins afresh after each missed deadline");
    assert!(!lost.stdout.contains("counter"));
}
