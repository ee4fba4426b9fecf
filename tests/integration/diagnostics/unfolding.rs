//! What is said of monitors, and the advice on an arena that is too large or goes too far.

use insta::assert_snapshot;

use crate::support::Test;

fn check(flags: &str, source: &str, exit: i32) -> String {
    Test::new(format!("check test.game {flags}").trim_end()).game(source).exit(exit).transcript()
}

#[test]
fn the_scope_of_a_monitors_memory() {
    let source = "const LIMIT = 3;
fn is_full() = count == LIMIT;
arena { player0 at(seen: bool) color count -> at(not seen); }
monitor one { memory count: 0..3 = 0; memory seen: bool = false; _ -> _: late = true, cont = 1; }
monitor one { memory late: bool = seen; memory count: bool = true; memory LIMIT: bool = true; }
cost work(seen: bool) { _ -> _: 1; }
policy mine { memory late: bool = true; _ -> _: seen = true; ties player0; ties nobody; }
";
    assert_snapshot!(check("", source, 2));
}

#[test]
fn warnings_about_monitors_and_stops() {
    let source = "arena {
  start at(0);
  stop at(7), at(2);
  player0 at(n: 0..3) -> at(1 - n);
}
monitor previous {
  memory last: 0..3 = 0;
  at(n) -> _: last = n;
  at(1) -> _: last = 0;
}
objective bound: reach at(last) avoid at((last)) if last == 1;
";
    assert_snapshot!(check("", source, 0));
}

#[test]
fn a_memory_that_leaves_its_type() {
    let source = "arena { start a; player0 a -> b; player0 b -> a; }
monitor rounds { memory count: 0..1 = 0; b -> _: count = count + 1; }
";
    assert_snapshot!(check("", source, 2));
}

#[test]
fn a_memory_that_counts_without_end() {
    let source = "arena { start at(0); player0 at(n: 0..19) -> at((n + 1) % 20); }
monitor clock { memory is_odd: bool = false; memory time: 0..999999999 = 0; _ -> _: time = time + 1; }
";
    assert_snapshot!(check("--max-states 1000", source, 3));
}

#[test]
fn a_wide_memory_on_many_edges_meets_a_limit() {
    let source = "arena { start at(0); player1 at(n: 0..99999) -> at(m) for m in 0..99999; }
        monitor wide { memory bits: array[1..500000] of bool = [false for i in 1..500000]; }";
    let run = Test::new("check - --max-states 200000").stdin(source).exit(3).run();
    run.stderr_has("bytes for the memory");
}

const OVERFLOW: &str = "arena {
  start fill(0);
  player1 fill(n: 0..2) -> drain(n + k) for k in 0..1;
  player0 drain(n: 0..2) -> fill(n);
}
objective safe: avoid drain(2);
";

#[test]
fn an_error_where_the_play_is_over() {
    let dead_end = "arena { start at(0); player0 at(n: 0..2) -> at(n + 1) if n < 2; }
objective arrive: reach at(n) // the far end
  if n == 2;
";
    assert_snapshot!(check("", OVERFLOW, 2) + &check("", dead_end, 2));
}

#[test]
fn an_offered_stop_names_an_objective_that_it_may_change() {
    let source = "arena { start at(0); player0 at(n: 0..19999) -> at(n), at((n + 1) % 20000); }
        objective safe: avoid at(9);
        objective near: reach at(3) avoid at(9);
        objective far: reach at(99);";
    let note = "may change who wins `far`\n";
    Test::new("solve - --objective safe").stdin(source).run().stderr_has("W0122").stderr_has(note);
    let overflow = source.replace("% 20000", "* 2");
    Test::new("check -").stdin(overflow.replace("at(9)", "at(6)")).exit(2).run().stderr_has(note);
}

#[test]
fn a_memory_whose_name_is_taken_has_one_error() {
    let source = "arena { player0 a -> a; }
        monitor one { memory seen: bool = false; _ -> _: seen = true; }
        monitor two { memory seen: bool = false; _ -> _: seen = true; }";
    let run = Test::new("check -").stdin(source).exit(2).run();
    assert_eq!(run.stderr_has("E0203").stderr.matches("error[").count(), 1, "{}", run.stderr);
}

#[test]
fn no_stop_is_offered_where_it_would_not_help() {
    let around = OVERFLOW.replace("-> fill(n);", "-> fill(n), fill(2) if n == 1;");
    let in_a_color = "fn tint(n: 0..1) = n;
        arena { start at(0); player0 at(n: 0..2) color tint(n) -> at(min(n + 1, 2)); }
        objective safe: avoid at(2);";
    for source in [&around, in_a_color] {
        let run = Test::new("check -").stdin(source).exit(2).run();
        assert!(run.stderr.contains("E0404") && !run.stderr.contains("stop"), "{}", run.stderr);
    }
}

#[test]
fn a_large_arena_behind_what_is_avoided() {
    let source = "arena { start at(0); player0 at(n: 0..19999) -> at(n), at((n + 1) % 20000); }
objective safe: avoid at(9);
objective short: reach at(3) avoid at(9), at(10);
policy onward { at(n) -> at(n + 1); }
";
    assert_snapshot!(
        check("", source, 0) + &check("--max-states 15000 --engine explicit", source, 3)
    );
    let needed = format!("{source}objective far: reach at(19999);");
    assert_eq!(Test::new("check -").stdin(needed).run().stderr, "");
}
