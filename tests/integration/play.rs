//! `costgame play`, with moves from a pipe.

use crate::support::{Test, example_names};

fn play(example: &str, flags: &str, moves: &str) -> Test {
    Test::new(format!("play {example}.game {flags}").trim_end()).example(example).stdin(moves)
}

#[test]
fn moves_by_name_and_number_with_hint_and_undo() {
    let moves = "decide({0,1})\nundo\nundo\nhint\n8\nhelp\nquit\nnever read\n";
    insta::assert_snapshot!(play("arbiter", "--as clients", moves).transcript());
}

#[test]
fn the_computer_waits_longer_each_time() {
    insta::assert_snapshot!(play("delay", "--objective prompt", "\n\n").transcript());
}

#[test]
fn a_losing_move_is_pointed_out() {
    let moves = "b\nc\nhint\nd\nundo\n";
    insta::assert_snapshot!(play("delay", "--objective prompt --as player1", moves).transcript());
}

#[test]
fn a_wrong_move_in_a_script_is_an_error() {
    let run = play("delay", "--objective prompt --as 1", "g\n9\nb\n").exit(2).run();
    run.stderr_has("`g` is not a move that you can make here").stderr_has("on line 2 of the moves");
    run.stdout_has("Stopped after 1 move.");
}

#[test]
fn numbers_are_names_in_a_pgsolver_game() {
    let test = Test::new("play g.pg --as player0").file("g.pg", "0 1 0 1,2;\n1 2 1 0;\n2 3 1 0;");
    insta::assert_snapshot!(test.stdin("2\r\nhint\r\n1").transcript());
}

#[test]
fn a_vertex_may_have_the_name_of_a_command() {
    let game = "arena { player0 quit color 2 -> quit; } objective main: parity;";
    let test =
        Test::new("play test.game --as player0").game(game).stdin("quit\nquit\n:quit\nquit\n");
    test.run().stdout_has("Stopped after 2 moves.");
}

#[test]
fn every_example_can_be_played_from_either_side() {
    for name in example_names() {
        let solved = Test::new(&format!("solve {name}.game --format json")).example(&name).run();
        for objective in solved.json()["objectives"].as_array().unwrap() {
            for side in ["player0", "player1"] {
                let flags =
                    format!("--objective {} --as {side}", objective["name"].as_str().unwrap());
                let run = play(&name, &flags, "hint\n\nmoves\nundo\n").run();
                run.stdout_has("Stopped after");
            }
        }
    }
}

#[test]
fn bad_usage_is_refused() {
    play("arbiter", "--as nobody", "").exit(2).run().stderr_has("are `arbiter` and `clients`");
    play("delay", "", "").exit(2).run().stderr_has("--objective NAME");
    Test::new("play -").exit(2).run().stderr_has("the game must be a file");
}

#[test]
fn a_play_ends_at_an_avoided_vertex_and_long_names_show_what_changes() {
    let moves = "hint\n4\n\nundo\nsense({}, {1}, false)\n";
    insta::assert_snapshot!(play("crossing", "--objective prompt --as lights", moves).transcript());
}

#[test]
fn a_play_ends_at_the_goal() {
    insta::assert_snapshot!(play("nim", "-D HEAPS=[1,2,0]", "1\n").transcript());
}

#[test]
fn a_play_ends_where_a_transition_is_missing() {
    let automaton = r#"HOA: v1 States: 1 Start: 0 AP: 3 "r1" "r2" "g" controllable-AP: 2
Acceptance: 0 t --BODY-- State: 0 [!0 | !1] 0 --END--"#;
    for condition in ["parity", "streett", "finitary-parity", "bounded-streett"] {
        for (side, moves) in [("controller", "\n"), ("environment", "reject\n\n")] {
            let line = format!("play a.hoa --condition {condition} --as {side}");
            let run = Test::new(&line).file("a.hoa", automaton).stdin(moves).run();
            run.stdout_has("state `q0` has no transition for the inputs `r1 & r2`")
                .stdout_has("The play is over, and environment has won.")
                .stdout_has("Stopped after 1 move.");
            assert!(!run.stdout.contains("color"), "{}", run.stdout);
        }
    }
}

#[test]
fn a_game_without_deadlines_speaks_of_none() {
    let game = "
arena { start a; player1 a -> a, b; player1 b -> c, d; player0 c -> c; player0 d -> c;}
pair p { request a; response c; }
objective o: bounded streett;";
    let run = Test::new("play test.game --as player1").game(game).stdin("b\n").run();
    assert!(!run.stdout.contains("deadline"), "{}", run.stdout);
}
