//! Too much gets exit code 3, and what is known by then is still shown.

use std::fs::File;
use std::io::Write;
use std::process::{Command, Stdio};

use insta::assert_snapshot;

use crate::support::{BINARY, Test};

/// Its optimal bound solves a partition problem, so the search needs far more states than the winner.
pub const PARTITION: &str = "const ITEMS = 15;
arena {
  start item(0);
  player0 item(i: 0..ITEMS) -> put(i, side) for side in bool if i < ITEMS, item(0) if i == ITEMS;
  player0 put(i: 0..ITEMS, side: bool) -> item(i + 1);
}
cost load(side: bool) { put(i, side) -> _: 100000 + i * i * i * i; }
pair packed(side: bool) { request item(0); response item(ITEMS); cost load(side); }
objective main: bounded cost streett;
expect main: bound >= 800000;
";

#[test]
fn sizes_known_beforehand_are_refused() {
    let nested = format!(
        "const N = {}1{};\narena {{ player0 a color N -> a; }}",
        "(".repeat(5000),
        ")".repeat(5000)
    );
    for game in [
        "arena { player0 v(i: 1..1000000, j: 1..1000000) -> v(i, j); }",
        "arena { start a; player0 a -> a for s in subsets(1..60) if size(s) > 0; }",
        "arena { start v({}); player0 v(s: set of 0..2000) -> v(s); }",
        "arena { player0 a -> a; } pair p(i: 0..2000) { request a if i > 0; response a; } objective o: streett;",
        &nested,
    ] {
        Test::new("check - --engine explicit").stdin(game).exit(3).run().stderr_has("error[E09");
    }
}

#[test]
fn a_huge_file_is_refused_unread() {
    let test = Test::new("check test.game").game("arena {");
    File::options()
        .write(true)
        .open(test.path("test.game"))
        .unwrap()
        .set_len((512 << 20) + 1)
        .unwrap();
    test.exit(3).run().stderr_has("512 MiB");
}

#[test]
fn max_states_stops_unfolding() {
    let run =
        Test::new("solve arbiter.game -D N=8 --max-states 1k").example("arbiter").exit(3).run();
    assert_eq!(run.stderr_has("--max-states").stdout, "");
}

#[test]
fn the_timeout_stops_unfolding() {
    let endless = "arena { start v(0); player0 v(i: 0..1000000000) -> v(i + 1); }";
    Test::new("check - --timeout 0.1 --engine explicit")
        .stdin(endless)
        .exit(3)
        .run()
        .stderr_has("--timeout");
}

#[test]
fn the_timeout_stops_a_wait_for_input() {
    let mut command = Command::new(BINARY);
    command.args(["solve", "-", "--timeout", "0.1"]).stdin(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(b"arena {").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_stopped_search_reports_the_interval() {
    let run =
        Test::new("solve - --optimal --verify --max-states 200").stdin(PARTITION).exit(3).run();
    run.stdout_has("(search stopped)").stdout_has("//> undecided: the optimal bound is ");
    run.stderr_has("--max-states").stderr_has("; so far, the optimal bound is between");
    run.stderr_has("the verifier accepts");
}

#[test]
fn other_objectives_are_shown_but_not_written() {
    let line = "solve lift.game --algorithm reference --max-states 200";
    let run = Test::new(&format!("{line} --format summary")).example("lift").exit(3).run();
    assert_snapshot!(run.transcript());
    let before = run.read("lift.game");
    assert_eq!(run.then(&format!("{line} --write")).exit(3).run().read("lift.game"), before);
}

/// The shortest timeout that gives a winner is the one most likely to end before the search begins.
#[test]
fn a_winner_survives_the_timeout_and_is_verified() {
    for seconds in ["0.02", "0.06", "0.2", "0.6", "2", "6", "20"] {
        let line =
            "solve test.game -D ITEMS=201 --optimal --verify --strategy --format json --timeout";
        let run = Test::new(line).arg(seconds).game(PARTITION).exit(3).run();

        if run.stdout.is_empty() {
            assert!(!run.stderr.contains("optimal bound"), "{}", run.stderr);
            continue;
        }
        run.stderr_has("the verifier accepts");
        assert_eq!(run.json()["objectives"][0]["winner"], "player0");
        std::fs::write(run.path("found.json"), &run.stdout).unwrap();
        run.then("verify test.game found.json -D ITEMS=201").run();
        return;
    }
    panic!("no timeout was long enough for a winner");
}

/// Far more items than any search gets through.
#[test]
fn a_search_that_is_stopped_leaves_time_to_check_and_export_the_best_so_far() {
    let line = "export - -D ITEMS=60 --optimal --to python --timeout 4";
    let run = Test::new(line).stdin(PARTITION).exit(3).run();
    run.stdout_has("The search was stopped").stderr_has("no result after 4 seconds");
}

#[test]
fn a_strategy_that_does_not_fit_leaves_the_winner() {
    let line = "solve arbiter.game -D N=5 --condition streett --strategy --format summary";
    let run = Test::new(&format!("{line} --max-states 200")).example("arbiter").exit(3).run();
    run.stdout_has("arbiter wins from the start").stderr_has("building the strategies");
}
