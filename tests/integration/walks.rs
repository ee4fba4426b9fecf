//! `explain` and `play` on decision diagrams. The plays themselves are tested beside the code that
//! walks them.

use crate::support::{Test, project_path};

fn on_diagrams(command: &str, example: &str, flags: &str) -> Test {
    let line = format!("{command} {example}.game --engine symbolic {flags}");
    Test::new(line.trim_end()).example(example)
}

fn in_file(command: &str, text: &str) -> Test {
    Test::new(&format!("{command} g.game --engine symbolic")).file("g.game", text)
}

/// `world` has 2^60 moves, and wins by never choosing an empty set.
const WIDE: &str = "\
players system, world;
arena {
  start pick;
  world pick -> look(s) for s in subsets(0..59);
  system look(s: set of 0..59) -> pick if size(s) > 0, done if size(s) == 0;
  system done -> done;
}
objective finish: reach done;
";

#[test]
fn each_kind_of_play_is_told() {
    for (name, example, flags) in [
        ("forgiven_and_unbounded", "delay", ""),
        ("optimal", "arbiter", "--optimal"),
        ("fair", "patrol", "--objective both"),
        ("goal", "nim", ""),
        ("late", "port", "-D VIDEO=1"),
        ("policy", "port", "--policy polite"),
    ] {
        insta::assert_snapshot!(name, on_diagrams("explain", example, flags).transcript());
    }
}

#[test]
fn a_wait_is_no_guarantee_unless_the_bound_is_known() {
    let run = on_diagrams("explain", "arbiter", "-D N=12").run();
    run.stdout_has("from the start: all waits are bounded").stdout_has("No guarantee was measured");
    run.stdout_has("This is one play of the strategy of arbiter.\n");
}

#[test]
fn a_play_begins_at_any_vertex_that_is_reached() {
    let from = |name| on_diagrams("explain", "arbiter", &format!("--from {name}"));
    from("grant(1,{0,2})").run().stdout_has("wins `prompt` from `grant(1, {0, 2})`");
    for name in ["grant(1,{1})", "grant(7,{})", "grant(1,{", "nowhere"] {
        from(name).exit(2).run().stderr_has(&format!("there is no vertex `{name}`"));
    }
}

#[test]
fn the_name_of_a_vertex_has_its_memory() {
    let from =
        |name| on_diagrams("explain", "jobs", &format!("--policy round_robin --from {name}"));
    from("arrive({1})|last=0").run().stdout_has("from `arrive({1}) | last = 0`");
    from("arrive({1})").exit(2).run().stderr_has("did you mean `arrive({1}) | last = ");
}

#[test]
fn a_move_among_very_many_is_found_on_the_source() {
    in_file("explain", WIDE).run().stdout_has("world can loop here without the goal, for ever");
}

#[test]
fn any_of_very_many_moves_can_be_made() {
    let moves = "hint\nlook({7, 59})\n30\nundo\nlook({60})\n1\n";
    let test = in_file("play --as world", WIDE).stdin(moves).exit(2);
    insta::assert_snapshot!(test.transcript());
}

#[test]
fn the_computer_waits_longer_each_time() {
    let test = on_diagrams("play", "delay", "--objective prompt").stdin("\nhint\n\n");
    insta::assert_snapshot!(test.transcript());
}

#[test]
fn a_play_that_is_too_long_is_given_up() {
    let text = "arena {
      start count(0);
      player0 count(n: 0..1000000) -> count((n + 1) % 1000000);
      player0 bad -> bad;
    }
    objective safe: avoid bad;";
    let run = in_file("explain", text).run();
    run.stdout_has("player0 wins `safe` from the start").stdout_has("so the rest is not told");
}

/// The limit is met while translating, while solving, and while the play is set up.
#[test]
fn a_limit_is_reported_wherever_it_is_met() {
    let text = std::fs::read_to_string(project_path("tests/conformance/goals_23.game")).unwrap();
    for most in [4, 16, 64, 128] {
        for command in ["explain", "play"] {
            let line = format!("{command} --objective o6 --max-states {most}");
            in_file(&line, &text).exit(3).run().stderr_has("E0901");
        }
    }
}

/// Its arena is small, but any set of requests can be open.
const CROWD: &str = "\
arena {
  start hub;
  player1 hub -> ask(i) for i in 1..10;
  player1 ask(i: 1..10) -> serve;
  player0 serve -> give(i) for i in 1..10;
  player1 give(i: 1..10) -> hub, ask(j) for j in 1..10;
}
pair served(i: 1..10) { request ask(i); response give(i); }
objective easy: reach serve;
objective prompt: bounded streett;
";

#[test]
fn diagrams_take_over_if_the_listed_solver_meets_a_limit() {
    for command in ["explain", "play"] {
        let test = |engine| {
            let line = format!("{command} g.game --objective prompt --max-states 5000 {engine}");
            Test::new(&line).file("g.game", CROWD)
        };
        test("--engine explicit").exit(3).run().stderr_has("E0901");
        test("--engine auto").run().stdout_has("solved on decision diagrams");
    }
}

#[test]
fn a_limit_leaves_what_was_explained_before() {
    let timed = "objective timed: bounded streett of served(i) within 20 + i for i in 1..10;";
    let run = in_file("explain --max-states 5000", &[CROWD, timed].concat()).exit(3).run();
    run.stdout_has("player0 wins `prompt`").stderr_has("stopped while explaining `timed`");
}
