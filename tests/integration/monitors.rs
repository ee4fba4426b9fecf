//! `stop`, `monitor` and `ties` on the command line.

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Test, example};

/// `examples/burner.game`, with the monitor's memory among the parameters and a sink for its `stop`.
const BURNER_BY_HAND: &str = "enum Mode { rest, fan, burn }
arena {
  start sense(rest, 0);
  player1 sense(mode: Mode, purged: 0..3) -> act(mode, wanted, purged) for wanted in bool;
  player0 act(mode: Mode, wanted: bool, purged: 0..3)
    -> sense(rest, 0), sense(fan, min(purged + 1, 3)),
       sense(burn, 0) if wanted and (mode == burn or purged == 3),
       unsafe if wanted and mode != burn and purged < 3;
  player1 unsafe -> unsafe;
}
cost ticks { act -> _: 1; }
pair heated { request act(_, true, _); response sense(burn, _), act(_, false, _); cost ticks; }
objective prompt: strict cost streett avoid unsafe;";

#[test]
fn a_monitor_gives_the_game_that_its_memory_would_as_parameters() {
    let solve = |source: &str| {
        let line = "solve - --optimal --verify --format json";
        let solved = Test::new(line).stdin(source).run().json();
        let objective = &solved["objectives"][0];
        let won = objective["regions"]["player0"].as_array().unwrap().len();
        json!([solved["vertices"], solved["edges"], won, objective["bound"]])
    };
    assert_eq!(solve(&example("burner")), json!([16, 36, 15, 4]));
    assert_eq!(solve(BURNER_BY_HAND), json!([16, 36, 15, 4]));
}

#[test]
fn every_command_names_a_vertex_with_its_memory() {
    const PURGED: &str = "act(fan, true) | purged = 3, unsafe = false";
    let line = "solve burner.game --strategy --values --format json -o burner.json";
    let folder = Test::new(line).example("burner").run();
    let stored: serde_json::Value = serde_json::from_slice(&folder.read("burner.json")).unwrap();
    assert_eq!(stored["values"][PURGED]["memory"], json!({ "purged": 3, "unsafe": false }));
    folder.then("verify burner.game burner.json").run().stdout_has("verified");
    for command in ["explain", "play"] {
        let line = format!("{command} burner.game --from act(fan,true)|purged=3,unsafe=false");
        folder.then(&line).run().stdout_has("purged = 3");
    }
    let moves = "act(rest, true)\nact(fan, true) | purged = 1, unsafe = false\n";
    folder.then("play burner.game").stdin(moves).run().stdout_has("Stopped after 4 moves");
    let run = folder.then("explain burner.game --from sense(rest)").exit(2).run();
    run.stderr_has("did you mean `sense(rest) | purged = 0, unsafe = false`");
    folder.then("draw burner.game").run().stdout_has("purged = 3");
    folder.then("convert burner.game --to game -o drawn.game").run();
    folder.then("check drawn.game").run().stdout_has("holds (16 vertices, 36 edges)");
}

#[test]
fn the_moves_of_a_stopped_vertex_are_never_evaluated() {
    let source = "arena {
          start at(0);
          stop at(n) if n >= 2 except at(3);
          stop lost, at(9);
          player0 at(n: 0..9) color n -> at(n + 1 + 0 / (2 - n)) if n != 4, at(4) if n == 0, lost if n == 1;
          player1 lost -> at(8);
        }
        monitor moves { memory count: 0..2 = 0; _ -> _: count = count + 1; }
        cost work { at(4) -> _: count + 10; }
        objective main: cost parity using work;";
    assert_snapshot!(Test::new("convert test.game --to game").game(source).transcript());
}

#[test]
fn without_start_every_declared_vertex_begins_with_the_first_values() {
    let source = "arena { player0 a -> b; player0 b -> a; }
        monitor last { memory moved: bool = false; _ -> _: moved = true; }
        objective main: avoid b if not moved;";
    let run = Test::new("solve - --format json").stdin(source).run();
    let regions = json!({
        "player0": ["a | moved = false", "b | moved = true", "a | moved = true"],
        "player1": ["b | moved = false"],
    });
    assert_eq!(run.json()["objectives"][0]["regions"], regions);
}

#[test]
fn ties_decide_whose_the_remaining_choices_are() {
    let source =
        "arena { start s; player0 s -> bad, good, s; player0 good -> good; player0 bad -> bad; }
policy open { s -> _; }
policy sketch { s -> _; ties player0; }
policy any_order { s -> _; ties player1; }
policy decided { s -> good; }
objective safe: avoid bad;
expect safe under open: player0 wins;
expect safe under sketch: player0 wins;
expect safe under any_order: player1 wins;
expect safe under decided: player0 wins;
";
    let solved = Test::new("solve test.game").hidden_file("test.game", source).run();
    let explained = solved.then("explain test.game --policy any_order").run();
    assert_snapshot!(solved.transcript() + &explained.transcript());
}

#[test]
fn a_move_that_breaks_a_tie_is_told_as_his() {
    let source = "arena { start at(0); player0 at(n: 0..3) -> at(min(n + 1, 3)), at(n) if n > 0; }
        policy any_order { ties player1; }
        objective arrive: reach at(3);";
    let run = Test::new("solve - --policy any_order").stdin(source).run();
    run.stdout_has("player1, breaking ties: plays at(1) -> at(1), at(2) -> at(2)");
}

#[test]
fn a_protocol_without_numbers_delivers_a_message_twice() {
    let line = "explain protocol.game -D NUMBERS=1 --policy persistent --objective exactly_once";
    Test::new(line).example("protocol").run().stdout_has("order = repeated");
}
