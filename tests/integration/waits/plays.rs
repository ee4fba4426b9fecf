//! `explain` and `play` with deadlines.

use insta::assert_snapshot;

use super::{POLICIES, TWO, WARM_UP, pinwheel};
use crate::support::Test;

fn explain(source: &str, flags: &str) -> Test {
    Test::new(format!("explain test.game {flags}").trim_end()).game(source)
}

#[test]
fn she_serves_every_task_before_she_misses_a_deadline() {
    assert_snapshot!(pinwheel("explain", "strict cost", "[2,3,7]").transcript());
}

#[test]
fn in_the_long_run_a_deadline_is_missed_again_and_again() {
    assert_snapshot!(pinwheel("explain", "cost", "[2,3,7]").transcript());
}

#[test]
fn a_policy_misses_a_deadline() {
    assert_snapshot!(explain(&format!("{TWO}{POLICIES}"), "--policy lazy").transcript());
}

#[test]
fn a_win_shows_the_wait_that_decides_the_bound_and_why_none_is_shorter() {
    assert_snapshot!(explain(&TWO.replace("strict cost", "cost"), "--optimal").transcript());
}

#[test]
fn a_win_with_deadlines_alone_shows_the_closest_call() {
    let source = TWO
        .replace("of served, served(a) within LIMIT", "of served(a) within 4, served(b) within 3");
    explain(&source, "").run().stdout_has("every deadline is met").stdout_has("with 0 to spare");
}

#[test]
fn a_pair_that_is_starved_to_meet_a_deadline_is_blamed() {
    let run = explain(TWO, "-D LIMIT=2").run();
    run.stdout_has("`served(b)` is requested again and again, and never answered");
    run.stdout_has("no way to answer `served(b)` and meet every deadline");
}

#[test]
fn she_takes_the_quickest_answer_however_she_could_dawdle() {
    for dawdling in [0, 1] {
        let source = format!(
            "arena {{ start ask; player0 ask -> ask, near, far; player0 near -> done;
               player0 far -> done; player0 done -> ask; }}
             cost k {{ ask -> ask: {dawdling}; ask -> near: 4; near -> done: 3; ask -> far: 1; far -> done: 50; }}
             pair p {{ request ask; response done; cost k; }}
             objective o: strict cost streett of p within 3;"
        );
        let run = explain(&source, "").run();
        run.stdout_has("`p` misses its deadline of 3 k by 4 or more");
        run.stdout_has("No answer can now come before 7 k");
    }
}

#[test]
fn a_long_deadline_is_not_counted_down() {
    let source = "arena { start ask; player1 ask -> ask, done; player0 done -> ask; }
        pair p { request ask; response done; }
        objective o: bounded streett of p within 1000000000000;";
    explain(source, "--max-states 1000").run().stdout_has("the wait outgrows this deadline");
}

#[test]
fn a_play_that_would_meet_a_long_deadline_for_long_is_given_up() {
    let run = pinwheel("explain --max-states 2000", "strict cost", "[2,2,1000000000]").run();
    run.stdout_has("misses its deadline of 2 slots by 1");
}

#[test]
fn a_deadline_that_is_missed_only_once_is_not_blamed() {
    let source = WARM_UP
        .replace("player0 warm -> done", "player1 warm -> hang; player1 hang -> hang")
        .replace("of job within 3", "of job within 3, alive")
        + "pair alive { request hang; response done; cost ticks; }";
    let run = explain(&source, "").run();
    run.stdout_has("`alive` is requested again and again, and never answered");
    run.stdout_has("1. At first, past a missed deadline that is forgiven: cold -> done");
}

#[test]
fn a_play_shows_the_time_left_and_ends_at_a_missed_deadline() {
    let moves = "run(0)\n\nrun(0)\n\nrun(0)\nundo\n";
    assert_snapshot!(
        pinwheel("play --as scheduler", "strict cost", "[2,2]").stdin(moves).transcript()
    );
}

#[test]
fn in_the_long_run_the_play_goes_on_after_a_missed_deadline() {
    let late = Test::new("play test.game --as player0").game(WARM_UP).stdin("\n\n").run();
    late.stdout_has("misses the deadline of job; answers job after 9 ticks");
    late.stdout_has("Open: job for 0 ticks (3 left).");
    let lost = pinwheel("play", "cost", "[1,1]").stdin("run(0)\n\nrun(0)\n\n").run();
    lost.stdout_has("misses the deadline of runs(1); answers runs(0) after 1 unit of slots; the computer restarts");
    lost.stdout_has("runs(1) for 2 slots (1 late)");
    assert!(!(late.stdout + &lost.stdout).contains("is over"));
}

#[test]
fn a_deadline_that_is_missed_at_first_gets_a_play() {
    assert_snapshot!(explain(WARM_UP, "").transcript());
}

#[test]
fn once_she_has_left_her_strategy_a_hint_heeds_the_deadlines() {
    // After `run(1)` and `run(2)`, only `run(0)` is in time.
    let moves = "run(0)\n\nrun(1)\n\nrun(2)\n\nhint\n";
    let run = pinwheel("play --as scheduler", "strict cost", "[3,4,5,8]").stdin(moves).run();
    run.stdout_has("Hint: run(0) looks best, but no winning move is known here.");
    assert_eq!(run.stdout.matches("That move leaves the strategy").count(), 1);
}
