//! `costgame export` to source code. These tests need `python3`, `cc`, `c++` and `rustc`.

mod plays;

use insta::assert_snapshot;

use crate::limits::PARTITION;
use crate::support::{Test, example};
use plays::{CC, CPP, Extra, State, assert_fit_the_arena, attempt, explore, longest_wait, shell};

/// The numbers in a vertex's name.
fn numbers(name: &str) -> Vec<u32> {
    name.split(|it: char| !it.is_ascii_digit()).filter_map(|it| it.parse().ok()).collect()
}

fn longest_latency(states: &[State]) -> u32 {
    let latency = |job| {
        longest_wait(
            states,
            |name| name.starts_with("pick") && numbers(name).contains(&job),
            |name| name.starts_with("run") && numbers(name)[0] == job,
            |_, to| if to.starts_with("run") { numbers(to)[0] + 1 } else { 0 },
        )
    };
    (0..3).map(latency).max().unwrap()
}

#[test]
fn a_scheduler_keeps_to_the_optimal_bound() {
    let extra = Extra {
        python: "play = Controller(game.arrive(ready=frozenset()))
play.observe(game.pick(frozenset({2})))
assert play.choose() == game.run(j=2, ready=frozenset()) and game.BOUND == 6
assert is_refused(play, lambda _: Controller(game.pick(frozenset())))",
        c: "struct game_controller play;
            struct game_vertex move = {GAME_FAMILY_ARRIVE, {.arrive = {0}}};
            assert(game_begin(&play, &move) && GAME_BOUND == 6);
            move.family = GAME_FAMILY_PICK, move.as.pick.ready = 1 << 2;
            assert(!game_begin(&play, &move) && game_observe(&play, &move));
            assert(game_choose(&play, &move) && move.family == GAME_FAMILY_RUN && move.as.run.j == 2);",
        rust: "use game::{Arrive, Pick, Run, Set, Vertex};
            let mut play = Controller::new(Arrive { ready: Set::EMPTY }).unwrap();
            assert!(play.observe(Pick { ready: Set::of([2, 7]).unwrap() }).is_err());
            play.observe(Pick { ready: Set::of([2]).unwrap() }).unwrap();
            assert!(matches!(play.choose(), Ok(Vertex::Run(Run { j: 2, .. }))) && game::BOUND == 6);
            assert!(Controller::new(Pick { ready: Set::EMPTY }).is_err());",
        ..Extra::default()
    };
    let states = explore(&example("jobs"), "--optimal", &extra);
    assert_fit_the_arena(&states, &example("jobs"));
    assert_eq!(longest_latency(&states), 6);
}

#[test]
fn a_policy_keeps_its_memory_to_itself() {
    let states = explore(&example("jobs"), "--policy eager --optimal", &Extra::default());
    assert_fit_the_arena(&states, &example("jobs"));
    assert_eq!(longest_latency(&states), 7);
}

#[test]
fn a_controller_keeps_the_memory_of_a_monitor_to_itself() {
    let states = explore(&example("burner"), "--optimal", &Extra::default());
    assert!(states.iter().all(|state| !state.vertex.contains('|')));
    let wait = longest_wait(
        &states,
        |name| name.ends_with("true)"),
        |name| name == "sense(burn)" || name.ends_with("false)"),
        |from, _| from.starts_with("act").into(),
    );
    assert_eq!(wait, 4);
}

#[test]
fn a_controller_breaks_a_tie_by_the_first_move_that_the_policy_allows() {
    let source = "arena {
          start ask;
          player1 ask -> run(0), pick;
          player0 pick -> run(3), run(2), run(0), run(1);
          player1 run(n: 0..3) -> ask;
        }
        policy low { pick -> run(n) if n < 3; ties player1; }
        objective safe: avoid run(3);";
    let extra = Extra {
        python: "play = Controller(game.ask())
play.observe(game.pick())
assert play.my_turn and play.choose() == game.run(2)",
        ..Extra::default()
    };
    let states = explore(source, "--policy low", &extra);
    assert_fit_the_arena(&states, source);
    assert_eq!(
        Vec::from_iter(states.iter().map(|it| &it.vertex)),
        ["ask", "run(0)", "pick", "run(2)"]
    );
}

#[test]
fn a_lift_keeps_to_the_bound_in_its_header() {
    let source = example("lift").replace("frugal: cost streett", "frugal: bounded cost streett");
    let states = explore(&source, "--objective frugal", &Extra::default());
    assert_fit_the_arena(&states, &source);
    let energy = |floor| {
        longest_wait(
            &states,
            |name| name.starts_with("drive") && numbers(name)[1..].contains(&floor),
            |name| name.starts_with("wait") && name.contains("open") && numbers(name)[0] == floor,
            |from, to| [1, 0, 3][(1 + numbers(to)[0] - numbers(from)[0]) as usize],
        )
    };
    let bound = (1..=3).map(energy).max().unwrap();
    let run = Test::new("export - --objective frugal --to c").stdin(source).run();
    run.stdout_has(&format!("On every play, waits keep to bound {bound}."));
}

#[test]
fn every_type_comes_out_as_it_went_in() {
    let source = "const LEAST = -9223372036854775807 - 1;
        enum Door { open, ajar, closed }
        record Inner { door: Door, one: 7..7, doors: set of Door, flags: set of bool }
        record Outer { parts: array[1..2] of Inner, grid: array[bool] of array[Door] of -2..1 }
        const A = Inner { door = closed, one = 7, doors = {open, closed}, flags = {false, true} };
        const B = A with { door = ajar, doors = {}, flags = {true} };
        arena {
          start begin;
          player1 begin -> whole(Outer { parts = [A, B], grid = [[-2, 0, 1], [1, -1, -2]] }, true),
            sets({-5, 58, 59, 130}, {0, 31, 32, 40}, [{1}, {}], {}),
            wide(LEAST + 1, 5000000000), wide(-1, 0);
          player0 whole(outer: Outer, flag: bool) -> begin;
          player1 sets(many: set of -5..130, some: set of 0..40, rows: array[0..1] of set of 1..2,
            nothing: set of 1..0) -> begin;
          player0 wide(low: LEAST + 1..-1, high: 0..5000000000) -> begin;
        }
        objective main: parity;";
    let extra = Extra {
        python: "outer = Controller(game.begin()).options()[0].outer
assert outer.parts[1].door is game.Door.ajar and outer.grid[1] == (1, -1, -2)",
        c: "struct game_vertex it = game_current(&plays[1]);
            assert(it.as.whole.outer.parts[1].door == GAME_DOOR_AJAR && it.as.whole.outer.grid[1][2] == -2);",
        rust: "let game::Vertex::Whole(it) = plays[1].vertex() else { panic!() };
            assert!(it.outer.parts[0].doors.contains(game::Door::Closed) && it.outer.grid[1] == [1, -1, -2]);",
        ..Extra::default()
    };
    let states = explore(source, "", &extra);
    assert_fit_the_arena(&states, source);
    assert_eq!(states.len(), 5);
}

#[test]
fn sets_hold_records_and_arrays() {
    let source = "enum Tone { red, blue, amber }
        record Cell { x: -1..8, tone: Tone, marks: set of 1..2 }
        type Low = array[0..1] of 0..1;
        type High = array[0..1] of 1..3;
        arena {
          start at({c for c in Cell if c.x % 4 == 3}, {[1, 0], [0, 1]}, [{[3, 1], [1, 3], [2, 2]}, {}]);
          player1 at(cells: set of Cell, low: set of Low, high: array[bool] of set of High)
            -> at({Cell { x = 8, tone = amber, marks = {2} }}, {}, high);
        }
        objective main: parity;";
    let extra = Extra {
        python: "assert plays[1].vertex.cells == {game.Cell(8, game.Tone.amber, frozenset({2}))}",
        c: "struct game_Cell cell = {8, GAME_TONE_AMBER, 2};
            int bit = game_bit_of_Cell(&cell);
            struct game_vertex it = game_current(&plays[1]);
            assert(bit == 118 && it.as.at.cells[1] == 1ULL << 54);",
        rust: "let game::Vertex::At(it) = plays[1].vertex();
            let cell = game::Cell { x: 8, tone: game::Tone::Amber, marks: game::Set::of([2]).unwrap() };
            assert!(game::Set::of([cell]) == Some(it.cells) && it.high[0].contains([2, 2]));
            assert!(!it.high[0].contains([2, 9]));",
        ..Extra::default()
    };
    let states = explore(source, "", &extra);
    assert_fit_the_arena(&states, source);
    assert_eq!(states.len(), 2);
}

#[test]
fn keywords_and_quoted_text_stay_harmless() {
    let quoted = [
        r#"*/ #error /* ??/"#,
        r#"\"\"\" \\"#,
        "a b",
        "a-b",
        "a_b",
        "",
        "17x",
        "%s {}",
        "\x1b\u{202e}\t",
        "größe",
        "門",
        "ﬁ",
        "fi",
        "Vertex",
        "Controller",
        "STARTS",
        "list",
        "self",
        "None",
        "__init__",
        "vertex",
        "family",
        "read_vertex",
        "KEY",
        "WORDS",
        &"long".repeat(1100),
    ];
    let ring = |(at, name): (usize, &&str)| {
        format!("player1 \"{name}\" -> \"{}\";\n", quoted.get(at + 1).unwrap_or(&"17"))
    };
    let source = format!(
        r#"enum Option {{ None, Self, name, mro, class, a_b, aB, _x_ }}
        record bytes {{ self: bool, struct: bool, mro: bool, type: Option, errno: bool, NULL: bool, x': bool, lambda: set of Option }}
        const ODD = bytes {{ self = true, struct = true, mro = true, type = mro, errno = true, NULL = false, x' = true, lambda = Option }};
        players größe, class;
        arena {{
          start int(ODD, true);
          player0 int(union: bytes, __x: bool) -> "{}";
          {} player0 17 -> 4; player1 4 -> int(ODD, true);
        }}
        objective def: /* """ \ ??/
            ``` */ parity;"#,
        quoted[0],
        String::from_iter(quoted.iter().enumerate().map(ring)),
    );
    let states = explore(&source, "", &Extra::default());
    let solved = Test::new("solve - --format json").stdin(&source).run().json();
    let mut names = Vec::from_iter(states.iter().map(|state| state.vertex.as_str()));
    let arena = solved["objectives"][0]["regions"]["player0"].as_array().unwrap();
    let mut arena = Vec::from_iter(arena.iter().map(|name| name.as_str().unwrap()));
    names.sort_unstable();
    arena.sort_unstable();
    assert_eq!(names, arena);
}

#[test]
fn a_name_changes_only_in_the_language_that_cannot_have_it() {
    let source = include_str!("awkward_names.game");
    let extra = Extra {
        python: "assert game.floor(floor=1) == plays[1].vertex and str(game.ドア_開()) == 'ドア・開'
assert game.Hiding.__annotations__['Door'] is game.Door",
        c: "struct game_vertex it = game_current(&plays[2]);
            assert(it.as.decltype.decltype == 1 && it.as.decltype.decltype_ == 0);",
        cpp: "game_vertex it = game_vertex();
            return it.as.decltype_2.decltype_2 + it.as.decltype_2.decltype_ + it.as.holder.int_[0].co_await_;",
        ..Extra::default()
    };
    let states = explore(source, "", &extra);
    assert_fit_the_arena(&states, source);
    assert_eq!(states[4].vertex, "empty([], [[], []], {[]})");
}

const LEFT_OR_RIGHT: &str =
    "arena { start s; player0 s -> left, right; player0 left -> s; player0 right -> s; }
    objective go_left: reach left;
    objective go_right: reach right;";

#[test]
fn two_controllers_in_one_program_need_two_prefixes() {
    let folder =
        Test::new("export test.game --objective go_left -o left.h").game(LEFT_OR_RIGHT).run();
    folder.then("export test.game --objective go_right -o clash.h").run();
    folder.then("export test.game --objective go_right --prefix game_2 -o right.h").run();
    let right = String::from_utf8(folder.read("right.h")).unwrap();
    assert!(
        right.contains("costgame export test.game --objective go_right --to c --prefix game_2")
    );
    let program = r#"#include "left.h"
        #include "right.h"
        #include "left.h"
        int main(void) {
            struct test_controller left; struct test_vertex l;
            struct game_2_controller right; struct game_2_vertex r;
            return !(test_start(0, &l) && test_begin(&left, &l) && test_choose(&left, &l)
                && game_2_start(0, &r) && game_2_begin(&right, &r) && game_2_choose(&right, &r)
                && l.family == TEST_FAMILY_LEFT && r.family == GAME_2_FAMILY_RIGHT);
        }
"#;
    std::fs::write(folder.path("both.c"), program).unwrap();
    shell(&folder, &format!("{CC} both.c -o both && ./both"));
    for earlier in ["-include clash.h", "-D TEST_CONTROLLER_H="] {
        let clash = attempt(&folder, &format!("cc {earlier} -fsyntax-only both.c"));
        let advice = "Two controllers have the prefix test. Export one of them again with --prefix";
        assert!(!clash.status.success() && String::from_utf8_lossy(&clash.stderr).contains(advice));
    }
}

#[test]
fn a_prefix_and_a_name_may_join_into_a_keyword() {
    let source = "enum yield { no, yes }
        record await { answer: yield }
        arena {
          start local(true);
          player0 local(on: bool) -> local_(on);
          player0 local_(on: bool) -> t(await { answer = yes }, {await { answer = no }});
          player1 t(one: await, some: set of await) -> local(false);
        }
        objective main: reach local(false);";
    for (prefix, in_c, in_cpp) in [
        ("thread", "struct thread_local", "struct thread_local_2"),
        ("co", "struct co_await", "struct co_await_"),
        ("co", "enum co_yield", "enum co_yield_"),
        ("size", "struct size_t", "struct size_t_"),
    ] {
        let folder =
            Test::new(&format!("export test.game --prefix {prefix} -o game.h")).game(source).run();
        let program = |used| format!("#include \"game.h\"\nsize_t size = sizeof({used});\n");
        std::fs::write(folder.path("use.c"), program(in_c)).unwrap();
        std::fs::write(folder.path("use.cpp"), program(in_cpp)).unwrap();
        shell(&folder, &format!("{CC} -fsyntax-only use.c && {CPP} -std=c++20 use.cpp"));
        if prefix == "thread" {
            shell(&folder, &format!("{CC} -std=c2x -fsyntax-only -x c use.cpp"));
        }
    }
}

#[test]
fn a_prefix_is_for_c_and_must_suit_it() {
    for (flags, complaint) in [
        ("--to c --prefix ''", "begins with one of a-z"),
        ("--to c --prefix 2nd", "begins with one of a-z"),
        ("--to c --prefix _a", "begins with one of a-z"),
        ("--to c --prefix leftArm", "goes on with a-z"),
        ("--to c --prefix a-b", "goes on with a-z"),
        ("--to c --prefix left_", "leave out the `_`"),
        ("--to c --prefix a__b", "reserves"),
        ("--to rust --prefix left", "`--to rust` has no use for `--prefix`"),
        ("-o x.aag --prefix left", "`--to aag` has no use for `--prefix`"),
    ] {
        let test = Test::new(&format!("export jobs.game {flags}")).example("jobs");
        test.exit(2).run().stderr_has(complaint);
    }
}

#[test]
fn a_bound_that_c_cannot_hold_is_left_out_with_a_warning() {
    let export = |last_cost: u8| {
        let source = format!(
            "arena {{ start at(0); player1 at(i: 0..3) -> at(min(i + 1, 3)); }}
            cost toll {{ at(i) -> _: if i < 2 then 9223372036854775807 else {last_cost}; }}
            objective main: reach at(3) using toll;"
        );
        Test::new("export - --to c").stdin(source).run()
    };
    assert_eq!(export(1).stdout_has("#define GAME_BOUND 18446744073709551615u").stderr, "");
    let omission = "GAME_BOUND is not defined, since the bound 18446744073709551616 does not fit";
    let run = export(2);
    run.stdout_has(omission).stderr_has(omission).stderr_has("warning[W0530]");
    assert!(!run.stdout.contains("#define GAME_BOUND"));
}

#[test]
fn a_play_ends_at_its_goal_and_what_no_play_reaches_is_left_out() {
    let source = "arena {
          start fork;
          player0 fork -> pit, road(0);
          player1 road(n: 0..2) -> road(n + 1) if n < 2, home;
          player0 home -> beyond;
          player1 pit -> home;
          player1 beyond -> beyond;
        }
        objective main: reach home using steps avoid pit;";
    let states = explore(source, "", &Extra::default());
    assert_fit_the_arena(&states, source);
    let names = Vec::from_iter(states.iter().map(|state| state.vertex.as_str()));
    assert_eq!(names, ["fork", "road(0)", "home", "road(1)", "road(2)"]);
    assert_eq!((states[2].is_mine, states[2].next.len()), (false, 0));
    assert!(!Test::new("export - --to rust").stdin(source).run().stdout.contains("beyond"));
}

#[test]
fn memory_gives_a_game_no_start_line() {
    let source = "arena { player0 a -> a, b; player1 b -> b; }
        monitor loops { memory has_looped: bool = false; a -> a: has_looped = true; }
        objective safe: avoid b;";
    let run = Test::new("export - --to python").stdin(source).run();
    run.stderr_has("1 of 2 start vertices, and the controller starts only at those");
}

#[test]
fn a_game_without_a_start_is_exported_where_it_is_won() {
    let source = "0 2 0 1,9; 1 2 1 0,1; 9 1 1 9;";
    let states = explore(source, "", &Extra::default());
    assert_eq!(
        Vec::from_iter(states.iter().map(|it| (&*it.vertex, &*it.next))),
        [("0", &[1][..]), ("1", &[0, 1])]
    );
    let run = Test::new("export - --to c").stdin(source).run();
    run.stderr_has("player0 wins from 2 of 3 vertices").stdout_has("`player1` wins from");
}

#[test]
fn the_header_says_what_is_guaranteed_and_assumed() {
    let header = |line: &str| {
        let run =
            Test::new(&format!("export {line} --to c")).example("crossing").example("lift").run();
        format!("{}\n", run.stdout.split_once("*/").unwrap().0)
    };
    let lines = [
        "crossing.game --objective prompt --optimal",
        "crossing.game --objective safe -D ROADS=3",
        "lift.game --objective eventually",
        "lift.game --objective frugal --optimal -D FLOORS=2",
    ];
    assert_snapshot!(String::from_iter(lines.map(header)));
}

#[test]
fn a_lost_game_is_refused_with_the_command_that_explains_it() {
    for flags in ["lift.game --objective punctual -D FLOORS=2", "jobs.game --policy shortest_first"]
    {
        let test = Test::new(&format!("export {flags} -o out.py")).example("lift").example("jobs");
        let run = test.file("out.py", "precious").exit(2).run();
        assert_eq!(run.stderr_has("E0730").read("out.py"), b"precious");
        let command = run.stderr.split("run `costgame ").nth(1).unwrap().split('`').next().unwrap();
        assert!(flags.split(' ').all(|word| command.contains(word)), "{command}");
        run.then(command).run().stdout_has("wins");
    }
    Test::new("export lift.game --to c").example("lift").exit(2).run().stderr_has("--objective");
    Test::new("export lift.game -o lift.txt").example("lift").exit(2).run().stderr_has("--to");
}

#[test]
fn a_stopped_search_still_gives_a_controller() {
    let run =
        Test::new("export - --to c --optimal --max-states 200").stdin(PARTITION).exit(3).run();
    run.stdout_has("was stopped").stdout_has("game_choose").stderr_has("E0901");
}
