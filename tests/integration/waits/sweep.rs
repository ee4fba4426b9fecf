//! `sweep --pairs`.

use serde_json::json;

use super::{POLICIES, TWO};
use crate::support::{Run, Test};

fn sweep(source: &str, flags: &str) -> Test {
    Test::new(&format!("sweep - --pairs {flags}")).stdin(source)
}

/// The lines of CSV, up to the times.
fn timeless(run: &Run) -> Vec<String> {
    run.stdout.lines().map(|line| Vec::from_iter(line.split(',').take(10)).join(",")).collect()
}

fn plot(run: &Run) -> String {
    String::from_utf8(run.read("plot.svg")).unwrap()
}

#[test]
fn the_trade_off_is_one_command() {
    let line = "sweep port.game --over VIDEO=17..22 --optimal --pairs --format json -o plot.svg";
    let run = Test::new(line).example("port").run();
    let rows = run.json();
    let column = |pair: &str, key: &str| {
        let rows = rows.as_array().unwrap().iter();
        let rows = rows.filter(|row| row["pair"] == pair && row["policy"].is_null());
        json!(Vec::from_iter(rows.map(|row| &row[key])))
    };
    assert_eq!(column("served(cpu)", "wait"), json!([null, 24, 24, 20, 20, 16]));
    assert_eq!(column("served(cpu)", "wait"), column("served(dma)", "bound"));
    assert_eq!(column("served(video)", "wait"), json!([null, 18, 18, 20, 20, 22]));
    assert_eq!(column("served(video)", "deadline"), json!([17, 18, 19, 20, 21, 22]));
    for text in [
        "longest wait (cycles)",
        "timely: masters wins for VIDEO = 17",
        "served(video)",
        "and no optima",
        "A pale band is the deadline",
    ] {
        assert!(plot(&run).contains(text), "no {text}");
    }
}

#[test]
fn each_pair_has_a_row_under_each_policy() {
    let source = format!("{TWO}{POLICIES}objective safe: avoid serve(b);");
    let run = sweep(&source, "--over LIMIT=3..3 --optimal --verify --format csv -o plot.svg").run();
    assert_eq!(
        timeless(&run),
        [
            "LIMIT,objective,policy,pair,vertices,winner,guarantee,bound,wait,deadline",
            "3,timely,,served(a),3,player0,3,3,3,3",
            "3,timely,,served(b),3,player0,3,3,3,",
            "3,safe,,,3,player0,,,,",
            "3,timely,twice,served(a),6,player0,4,4,3,3",
            "3,timely,twice,served(b),6,player0,4,4,4,",
            "3,safe,twice,,6,player1,,,,",
            "3,timely,lazy,served(a),6,player1,,,,3",
            "3,timely,lazy,served(b),6,player1,,,,",
            "3,safe,lazy,,6,player1,,,,",
        ]
    );
    // Four lines have a mark each, and one in the key. The deadline has one band, and one in the key.
    assert_eq!(plot(&run).matches("<polygon").count(), 8);
    assert_eq!(plot(&run).matches("stroke-width=\"7\"").count(), 2);
    assert!(plot(&run).contains("safe: measures no wait of a pair"));
}

#[test]
fn deadlines_alone_have_waits_and_a_value_that_fails_has_one_row() {
    let source = TWO.replace("of served,", "of served within 3,");
    let run = sweep(&source, "--over LIMIT=-1,3 --format json -o plot.svg").exit(2).run();
    let rows = run.json();
    assert_eq!(rows.as_array().unwrap().len(), 3);
    assert!(rows[0]["error"].is_string() && rows[0]["pair"].is_null());
    assert_eq!([&rows[2]["wait"], &rows[2]["bound"]], [&json!(3), &json!(null)]);
    assert!(plot(&run).contains("no result for LIMIT = -1"));
}

#[test]
fn each_loss_that_the_verifier_does_not_vouch_for_is_named() {
    let line = "sweep pinwheel.game --over A=[6,7,7,8,8,9,9,10],[2,2],[6,7,7,8,8,9,9,9] --verify --max-states 500";
    let run = Test::new(line).example("pinwheel").run();
    assert_eq!(run.stderr.matches("cannot vouch that the deadlines cannot be met").count(), 2);
    run.stderr_has("with A=[6,7,7,8,8,9,9,10]").stderr_has("with A=[6,7,7,8,8,9,9,9]");
}
