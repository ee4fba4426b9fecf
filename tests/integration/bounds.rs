//! Optimal bounds from the command line.

use serde_json::Value;

use crate::support::Test;

fn first_objective(test: Test) -> Value {
    test.run().json()["objectives"][0].take()
}

#[test]
fn the_arbiter_cannot_beat_round_robin() {
    Test::new("check arbiter.game -D N=5")
        .example("arbiter")
        .run()
        .stdout_has("2 expectations hold");
}

#[test]
fn a_lift_with_four_floors() {
    let line = "solve lift.game -D FLOORS=4 --objective frugal --optimal --format json";
    assert_eq!(first_objective(Test::new(line).example("lift"))["bound"], 11);
}

const TOLLS: &str = "
arena {
  player1 ask color 1 -> idle;
  player0 idle -> idle, bridge, tunnel;
  player1 bridge -> done;
  player1 tunnel -> ramp;
  player1 ramp -> done;
  player1 done color 2 -> ask;
}
cost toll {
  idle -> idle: 1;
  bridge -> done: 9000000;
  tunnel -> ramp: 7000000;
  ramp -> done: 3;
}
objective cheap: bounded cost parity using toll;
";

#[test]
fn a_cheap_loop_does_not_count_up_to_a_bound_of_millions() {
    let line = "solve test.game --optimal --strategy --verify --format json --max-states 100";
    let objective = first_objective(Test::new(line).game(TOLLS));
    assert_eq!(objective["bound"], 7_000_003);
    assert_eq!(objective["strategies"]["player0"]["guarantee"], 7_000_003);
    assert_eq!(objective["strategies"]["player0"]["memory"], 1);
}

#[test]
fn a_bound_may_exceed_64_bits() {
    let source = "
        arena { player1 a color 1 -> b; player1 b -> c; player1 c -> d; player1 d color 2 -> a; }
        cost huge { _ -> _: 9223372036854775807; }
        objective slow: cost parity using huge;";
    let run = Test::new("solve test.game --optimal --verify --format json").game(source).run();
    run.stdout_has(&format!("\"bound\": {}", 3 * i64::MAX as u128));
}

/// Player 1 splits 255 between two bills, and Player 0 has to recall which is the larger.
const BILLS: &str = "
type Stage = 0..7;
const SHARE = [1, 2, 4, 8, 16, 32, 64, 128];
arena {
  start ask;
  player1 ask -> charge(0, side) for side in bool;
  player1 charge(i: Stage, side: bool) -> charge(i + 1, next) for next in bool if i < 7, pick if i == 7;
  player0 pick -> serve(side) for side in bool;
  player1 serve(side: bool) -> rest;
  player1 rest -> ask;
}
cost bill(side: bool) { _ -> charge(i, side): SHARE[i]; serve -> rest: 256; }
pair paid(side: bool) { request ask; response serve(side), rest; cost bill(side); }
objective fair: bounded cost streett;
";

#[test]
fn a_stopped_search_reports_what_it_proved() {
    let line = "solve test.game --optimal --format summary";
    Test::new(line).game(BILLS).run().stdout_has("bound 383 (optimal)");
    let stopped = Test::new(&format!("{line} --max-states 100")).game(BILLS).exit(3).run();
    insta::assert_snapshot!(stopped.stderr);
}

#[test]
fn without_a_choice_the_guarantee_is_optimal_unasked() {
    let source = "
        arena { player1 a color 1 -> b; player1 b -> c, d; player0 c -> d; player1 d color 2 -> a; }
        objective soon: bounded parity;";
    let line = "solve test.game --strategy --format json";
    assert_eq!(first_objective(Test::new(line).game(source))["bound"], 3);
}

/// The product has 67,559 states.
#[test]
fn a_product_may_have_as_many_states_as_the_flag_says() {
    let line = "solve recall.game -D D=10 --objective strict --engine explicit --max-states";
    Test::new(line).arg("68000").example("recall").run().stdout_has("player1 wins");
    Test::new(line).arg("67000").example("recall").exit(3).run().stderr_has("67000 product states");
}

/// He can raise the request again and again, but make it wait long only once.
#[test]
fn a_long_wait_that_cannot_recur_is_no_lower_bound() {
    let source = "
        arena {
          start ask;
          player1 ask color 1 -> quick, slow;
          player0 quick -> done, detour;
          player0 detour -> done;
          player1 done color 2 -> ask;
          player1 slow -> rest;
          player1 rest color 2 -> rest;
        }
        cost time { slow -> rest: 9; quick -> done: 5; detour -> done: 1; }
        objective soon: cost parity using time;";
    let line = "solve test.game --optimal --verify --format json";
    assert_eq!(first_objective(Test::new(line).game(source))["bound"], 1);
}

/// Away from the plays of the best strategy, she can keep waits short in a loop that loses.
const FREE_LOOP: &str = "
arena {
  start v0;
  player0 v0 -> v1;
  player0 v1 -> v13;
  player1 v7 -> v8;
  player0 v8 -> v9, v11;
  player0 v9 -> v10;
  player1 v10 -> v11;
  player0 v11 -> v7, v12;
  player1 v12 -> v10, v13;
  player0 v13 -> v14;
  player0 v14 -> v12, v15;
  player0 v15 -> v0;
}
cost c0 { v10 -> v11: 5; }
pair p0 { request v8, v10; response v9; cost c0; }
objective late: cost streett;
";

#[test]
fn an_optimal_strategy_also_wins_where_plays_from_the_start_do_not_go() {
    let line = "solve test.game --optimal --verify --format json";
    assert_eq!(first_objective(Test::new(line).game(FREE_LOOP))["bound"], 0);
}

/// Each of `K` colors is raised in turn, and Player 0 answers it at a cost of 1 or of 5.
const MANY_COLORS: &str = "
const K = 200;
arena {
  start r(0);
  player1 r(i: 0..K - 1) color 2 * i + 1 -> c(i);
  player0 c(i: 0..K - 1) -> a(i, 0), b(i, 0);
  player0 a(i: 0..K - 1, j: 0..4) -> a(i, j + 1) if j < 4, d(i) if j == 4;
  player0 b(i: 0..K - 1, j: 0..2) -> b(i, j + 1) if j < 2, d(i) if j == 2;
  player1 d(i: 0..K - 1) color 2 * i + 2 -> r((i + 1) % K);
}
cost w { c -> a: 1; c -> b: 5; }
objective o: bounded cost parity using w;
";

/// At 200 colors the distances that guide the search do not fit, and 300 are too many to search.
#[test]
fn many_colors_get_their_optimum_and_its_certificate_under_a_low_limit() {
    for colors in [200, 300] {
        let line = format!("solve - -D K={colors} --optimal --verify --max-states 20000");
        let run = Test::new(&line).stdin(MANY_COLORS).run();
        run.stdout_has("bound 1 (optimal)").stderr_has("and the proof that a bound is optimal");
    }
}

/// Player 0 chooses which color to raise, so no one color alone has to wait.
#[test]
fn a_certificate_may_need_all_of_very_many_colors() {
    let source = "
        arena {
          start pick;
          player0 pick -> ask(i) for i in 0..299;
          player1 ask(i: 0..299) color 2 * i + 1 -> done;
          player1 done color 600 -> pick;
        }
        objective o: bounded parity;";
    let run = Test::new("solve - --optimal --verify").stdin(source).run();
    run.stdout_has("bound 1 (optimal)").stderr_has("and the proof that a bound is optimal");
}
