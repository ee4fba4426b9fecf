//! `waits` and `deadlines` in JSON, and what `verify` makes of them.

use serde_json::{Value, json};

use super::{TWO, pinwheel};
use crate::support::{Test, example};

fn solved(source: &str, flags: &str) -> Value {
    Test::new(&format!("solve - --format json --strategy {flags}")).stdin(source).run().json()
}

fn verify(source: &str, solution: &Value, flags: &str) -> Test {
    Test::new(&format!("verify test.game - {flags}")).game(source).stdin(solution.to_string())
}

fn with(solution: &Value, key: &str, value: Value) -> Value {
    let mut changed = solution.clone();
    changed["objectives"][0][key] = value;
    changed
}

#[test]
fn waits_are_by_pair_or_by_odd_color() {
    let mixed = &solved(TWO, "--optimal")["objectives"][0];
    assert_eq!(mixed["waits"], json!({ "served(a)": 3, "served(b)": 3 }));
    assert_eq!(mixed["deadlines"], json!({ "served(a)": 3 }));
    let colors = solved(&example("two_meters"), "--objective separate");
    assert_eq!(colors["objectives"][0]["waits"], json!({ "1": 1, "3": 3 }));
    let shared = solved(&example("delay"), "--objective prompt");
    let lost = solved(TWO, "-D LIMIT=2");
    for solution in [shared, lost] {
        assert_eq!(solution["objectives"][0].get("waits"), None);
    }
    let unasked = pinwheel("solve --format json", "strict cost", "[2,2]").run().json();
    assert_eq!(unasked["objectives"][0]["waits"], json!({ "runs(0)": 2, "runs(1)": 2 }));
}

#[test]
fn every_wrong_wait_is_rejected() {
    let games = [
        (TWO.to_owned(), ""),
        (example("pinwheel"), ""),
        (example("two_meters"), "--objective separate"),
    ];
    for (source, flags) in games {
        let right = solved(&source, flags);
        verify(&source, &right, flags).run();
        verify(&source, &with(&right, "waits", Value::Null), flags).run();
        for (name, wait) in right["objectives"][0]["waits"].as_object().unwrap() {
            for wrong in [wait.as_u64().unwrap() - 1, wait.as_u64().unwrap() + 1] {
                let mut solution = right.clone();
                solution["objectives"][0]["waits"][name] = wrong.into();
                let run = verify(&source, &solution, flags).exit(1).run();
                run.stderr_has(&format!("waits up to {wait}, and not up to {wrong}"));
            }
        }
    }
}

#[test]
fn waits_that_do_not_exist_are_refused() {
    let right = solved(TWO, "");
    for (waits, message) in [
        (json!({ "served(a)": 3 }), "the key `served(b)` is missing"),
        (json!({ "served(c)": 3 }), "the objective measures no wait of `served(c)`"),
        (json!({ "served(a)": 3, "served_a": 3 }), "`served(a)` occurs twice"),
        (json!({ "served(a)": -1 }), "expected a natural number"),
        (json!([3, 3]), "expected an object"),
    ] {
        verify(TWO, &with(&right, "waits", waits), "").exit(2).run().stderr_has(message);
    }
    let lost = with(&solved(TWO, "-D LIMIT=2"), "waits", right["objectives"][0]["waits"].clone());
    verify(TWO, &lost, "-D LIMIT=2").exit(1).run().stderr_has("wins from no start vertex");
}

#[test]
fn a_solution_for_other_deadlines_is_rejected() {
    let solution = solved(TWO, "");
    let looser = verify(TWO, &solution, "-D LIMIT=4").exit(1).run();
    looser.stderr_has("gives `served(a)` the deadline 3, but `timely` gives it the deadline 4");
    let without = TWO.replace(" within LIMIT", "");
    verify(&without, &solution, "").exit(1).run().stderr_has("`timely` gives it no deadline");
}

#[test]
fn a_solution_fits_the_converted_file_and_back() {
    let flat = Test::new("convert - --to game").stdin(TWO).run().stdout;
    verify(&flat, &solved(TWO, "--optimal"), "").run().stdout_has("timely: verified");
    verify(TWO, &solved(&flat, "--optimal"), "").run().stdout_has("timely: verified");
}

/// `solution` without the strategy of Player 1.
fn without_his(mut solution: Value) -> Value {
    solution["objectives"][0]["strategies"]["player1"] = Value::Null;
    solution
}

#[test]
fn a_loss_without_his_strategy_is_not_verified_whether_true_or_false() {
    let lost = solved(TWO, "-D LIMIT=2");
    verify(TWO, &lost, "-D LIMIT=2").run().stdout_has("timely: verified; player1 wins");
    let bare = with(&without_his(lost), "deadlines", Value::Null);
    for flags in ["-D LIMIT=2", "-D LIMIT=3"] {
        let run = verify(TWO, &bare, flags).exit(2).run();
        assert_eq!(run.stderr_has("`solve` leaves it out").stdout, "timely: not verified\n");
    }
}

#[test]
fn her_win_needs_no_strategy_of_his_for_other_vertices() {
    let source =
        "arena { start ask; player0 ask -> done, trap; player0 done -> ask; player0 trap -> trap; }
        pair p { request ask, trap; response done; }
        objective o: bounded streett of p within 1;";
    let run = verify(source, &without_his(solved(source, "")), "").run();
    run.stdout_has("o: checked only where player0 wins; player0 wins from the start");
    run.stdout_has("cannot be met from other vertices than the start");
}

#[test]
fn a_loss_that_is_too_large_to_check_stands_and_is_not_vouched_for() {
    let periods = "-D A=[4,5,5,6,6,7]";
    let source = example("pinwheel");
    let lost = solved(&source, periods);
    verify(&source, &lost, periods).run().stdout_has("verified; clock wins");
    let run = verify(&source, &lost, &format!("{periods} --max-states 50")).run();
    run.stdout_has("schedulable: not vouched for; the solution says that clock wins");
    run.stdout_has("no certificate for `schedulable` that fits the limits");
    assert!(!run.stdout.contains("verified"));
}

#[test]
fn limits_are_not_blamed_for_a_certificate_that_nobody_asked_for() {
    let from_file = verify(TWO, &solved(TWO, ""), "").run().stdout;
    let at_once = Test::new("solve jobs.game --verify").example("jobs").run().stderr;
    for text in [from_file, at_once] {
        assert!(text.contains("`solve --optimal` looks for one"), "{text}");
        assert!(!text.contains("limits"), "{text}");
    }
}

#[test]
fn no_empty_list_of_caveats_suggests_that_there_is_none() {
    assert_eq!(solved(TWO, "")["objectives"][0].get("caveats"), None);
}

#[test]
fn positional_keeps_no_wait_of_the_old_strategy() {
    let line =
        "solve blades.game --objective prompt --optimal --strategy --format json -o best.json";
    let best = Test::new(line).example("blades").run();
    let run = best.then("positional blades.game best.json").run();
    assert_eq!(run.json()["objectives"][0].get("waits"), None);
    run.then("verify blades.game - --objective prompt").stdin(&run.stdout).run();
}
