//! `costgame sweep`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{BINARY, Run, Test};

/// It has N + 2 vertices and the bound N + 1, fails at N = 3, and is lost if `MODE` is `broken`.
const CHAIN: &str = "const N = 1;
const WEIGHTS = [1, 1];
const MODE = fine;
enum Mode { fine, broken }
players us, them;
arena {
  start at(0);
  us at(i: 0..N) color (if i == 0 then 1 else 0) + 0 / (N - 3) -> at(i + 1) if i < N, end if i == N;
  us end color if MODE == fine then 2 else 0 -> at(0);
}
cost time { at(i) -> _: WEIGHTS[i % 2]; }
objective main: bounded cost parity using time;
expect main: us wins from at(i) if i > 100;
";

/// The transcript, less the times.
fn timeless(run: &Run) -> String {
    let is_time = |word: &str| word.len() == 5 && word.parse::<f64>().is_ok() && word.contains('.');
    let words = run.transcript();
    let word = |word: &str| match word.trim_end_matches([' ', ',', '\n']) {
        time if is_time(time) => word.replace(time, "#.###"),
        _ => word.to_owned(),
    };
    words.split_inclusive([' ', ',', '\n']).map(word).collect()
}

fn sweep(flags: &str) -> Test {
    Test::new(&format!("sweep chain.game {flags}")).hidden_file("chain.game", CHAIN)
}

#[test]
fn one_command_finds_the_least_capacity() {
    let run = Test::new("sweep rover.game --over CAPACITY=6..10").example("rover").run();
    assert_snapshot!(timeless(&run));
}

#[test]
fn each_policy_has_its_rows_and_its_line() {
    let run =
        Test::new("sweep jobs.game --over N=2..4 --optimal --verify --format json -o plot.svg")
            .example("jobs")
            .run();
    let rows = run.json();
    let bounds = |policy: Option<&str>| {
        let rows = rows.as_array().unwrap().iter().filter(|row| row["policy"].as_str() == policy);
        Vec::from_iter(rows.map(|row| row["bound"].as_u64()))
    };
    assert_eq!(bounds(None), [Some(3), Some(6), Some(10)]);
    assert_eq!(bounds(Some("round_robin")), bounds(None));
    assert_eq!(bounds(Some("shortest_first")), [None; 3]);
    assert_eq!(bounds(Some("eager"))[1], Some(7));
    let plot = String::from_utf8(run.read("plot.svg")).unwrap();
    for text in
        ["optimal bound (ticks)", "latency under eager", "shortest_first: load wins for N = 2..4"]
    {
        assert!(plot.contains(text), "no {text}");
    }
    // Three lines have three marks each, and one in the key.
    assert_eq!(plot.matches("<polygon").count(), 12);
    let only = run.then("sweep jobs.game --over N=2..3 --policy eager --format json").run().json();
    assert_eq!(
        Vec::from_iter(only.as_array().unwrap().iter().map(|it| &it["policy"])),
        ["eager"; 2]
    );
}

#[test]
fn combinations_of_any_values() {
    let flags =
        "--over 'N={2, 1}' --over MODE=Mode --over 'WEIGHTS=[1, 5], [2, 2]' --optimal --format csv";
    assert_snapshot!(timeless(&sweep(flags).run()));
}

#[test]
fn a_run_that_fails_or_stops_is_a_row() {
    let flags = "--over N=2,3,500,4 --max-states 100 --optimal";
    let runs = ["table", "csv"].map(|format| {
        timeless(&sweep(&format!("{flags} --format {format} --message-format short")).exit(2).run())
    });
    assert_snapshot!(runs.concat());
    let rows = sweep(&format!("{flags} --format json")).exit(2).run().json();
    assert!(rows[1]["error"].is_string() && rows[2]["stopped"].is_string());
    assert_eq!(
        [&rows[3]["constants"], &rows[3]["winner"], &rows[3]["bound"]],
        [&json!({ "N": 4 }), &json!("player0"), &json!(5)]
    );
}

#[test]
fn the_timeout_is_for_each_run() {
    let rows = sweep("--over N=1000000000,2 --timeout 1 --format json --engine explicit")
        .exit(3)
        .run()
        .json();
    assert!(rows[0]["stopped"].as_str().unwrap().starts_with("no result after 1"));
    assert_eq!(rows[1]["guarantee"], 3);
}

#[test]
fn a_row_is_printed_as_soon_as_it_is_done() {
    let folder = sweep("--over N=1").run();
    let mut command = Command::new(BINARY);
    command
        .args(["sweep", "--over", "N=1,1000000000", "--format", "csv"])
        .arg(folder.path("chain.game"));
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let row = BufReader::new(child.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap();
    let is_running = child.try_wait().unwrap().is_none();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(is_running && row.starts_with("1,main,,3,us,2,"), "{row}");
}

#[test]
fn a_constant_that_is_named_like_a_column_gets_a_title_of_its_own() {
    let source = CHAIN.replace("MODE", "seconds");
    let header = |format: &str| {
        let line = format!("sweep - --over N=1..2 --over seconds=Mode --format {format}");
        Test::new(&line).stdin(&source).run().stdout.lines().next().unwrap().to_owned()
    };
    assert_eq!(
        header("csv"),
        "N,const seconds,objective,policy,vertices,winner,guarantee,bound,seconds,choices"
    );
    assert!(header("table").starts_with("N  const seconds  objective"));
}

#[test]
fn a_numeric_axis_ascends_in_whatever_order_it_is_typed() {
    let plot = |values: &str| {
        let run = sweep(&format!("--over N={values} -o plot.svg")).exit(2).run();
        String::from_utf8(run.read("plot.svg")).unwrap()
    };
    // N = 3 fails, so the line has a gap between 2 and 4.
    assert_eq!(plot("5,1,4,2,3"), plot("1..5"));
    let run = Test::new("sweep rover.game --over CAPACITY=10,7,9,8,9").example("rover").run();
    run.stderr_has("rover wins for CAPACITY = 9..10; wind wins for CAPACITY = 7..8");
}

#[test]
fn the_plot_names_the_unit_of_each_line() {
    let source = format!("{CHAIN}objective quick: bounded parity;\nobjective plain: parity;");
    let plot = |flags: &str| {
        let line = format!("sweep - --over N=1..2 --optimal -o plot.svg {flags}");
        String::from_utf8(Test::new(&line).stdin(&source).run().read("plot.svg")).unwrap()
    };
    assert!(plot("--objective quick").contains("optimal bound (steps)"));
    let mixed = plot("");
    for text in
        ["optimal bound (units in the key)", "main (time)", "quick (steps)", "plain: has no bound"]
    {
        assert!(mixed.contains(text), "no {text}");
    }
}

#[test]
fn no_cell_is_a_formula() {
    let run = sweep("--over N=-1+2,-1 -o rows.csv").run_unchecked();
    let rows = String::from_utf8(run.read("rows.csv")).unwrap();
    let firsts = Vec::from_iter(rows.lines().map(|row| row.split(',').next().unwrap()));
    assert_eq!(firsts, ["N", "'-1+2", "-1"]);
}

#[test]
fn what_no_run_could_survive_is_refused_at_once() {
    let refused = |flags: &str| {
        let run = sweep(flags).exit(2).run();
        assert_eq!(run.stdout, "");
        run.transcript()
    };
    assert_snapshot!(String::from_iter(
        [
            "--over N",
            "--over M=1..3",
            "--over M=1,2",
            "--over N=1..",
            "--over N=3..1",
            "--over N=bool",
            "--over N=1..2 -D N=2",
            "--over N=1..2 --objective mian",
            "--over N=1..2 --policy greedy",
            "--over N=1..2 -o plot.png",
        ]
        .map(refused)
    ));
    Test::new("sweep - --over N=1..2").stdin("0 0 0 0;").exit(2).run().stderr_has("no constants");
}

#[test]
fn a_stopped_search_keeps_its_winner_and_guarantee() {
    let line = "sweep - --over ITEMS=2,15 --optimal --max-states 200 --format json";
    let rows = Test::new(line).stdin(crate::limits::PARTITION).exit(3).run().json();
    assert_eq!(rows[0]["bound"], 100_001);
    assert!(rows[1]["winner"] == "player0" && rows[1]["bound"].is_null());
    assert_eq!(rows[1]["guarantee"].as_u64().unwrap(), rows[1]["bound_interval"]["at_most"]);
}
