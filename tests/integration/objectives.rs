//! What a user reads about `avoid`, `reach`, `strict` and `assuming`, and about suspect wins.

use crate::support::Test;
use serde_json::json;

fn transcripts(game: &str, commands: &[&str]) -> String {
    let mut tests = commands.iter().map(|command| Test::new(&format!("{command} test.game")));
    let first = tests.next().unwrap().game(game).transcript();
    let others = tests.map(|test| test.hidden_file("test.game", game).transcript());
    Vec::from_iter([first].into_iter().chain(others)).join("\n")
}

#[test]
fn a_forgiven_win_names_strict_and_shows_the_request() {
    let game = "arena {
  start ask;
  player1 ask -> done, lost;
  player0 done -> ask;
  player0 lost -> lost;
}
pair served { request ask; response done; }
objective lenient: streett;
objective exact: strict streett;
";
    insta::assert_snapshot!(transcripts(game, &["solve", "solve --format summary", "explain"]));
}

#[test]
fn a_win_without_a_fair_play_says_so() {
    let game = "arena {
  start locked;
  player0 locked -> locked, open;
  player1 open -> open;
}
recurring enters: open;
recurring rests: locked;
objective cheat: streett of rests assuming enters;
";
    insta::assert_snapshot!(transcripts(game, &["solve", "explain"]));
}

#[test]
fn an_assumption_excuses_a_missing_answer_and_nothing_else() {
    let game = "arena {
  start ask;
  player1 ask -> wait;
  player1 wait -> wait, done;
  player1 done -> ask, crash;
  player1 crash -> ask;
}
cost toll { wait -> wait: 1; }
cost fee { ask -> wait: 3; }
pair served { request ask; response done; }
pair proceeds { request wait; response ask; }
objective excused: strict streett assuming proceeds;
objective slow: strict cost streett using toll assuming proceeds;
objective cheap: strict cost streett using fee assuming proceeds;
objective crashes: strict streett assuming proceeds avoid crash;
objective arrives: reach done assuming proceeds;
objective forced: reach crash assuming proceeds;
";
    insta::assert_snapshot!(transcripts(game, &["solve", "explain"]));
}

#[test]
fn a_play_may_end_where_it_begins() {
    let game = "arena { start a; player0 a -> b; player0 b -> a; }
objective there: reach a using steps;
objective fallen: reach a avoid a;
";
    let commands = ["solve --format summary", "explain", "play --objective there"];
    insta::assert_snapshot!(transcripts(game, &commands));
}

#[test]
fn a_picture_marks_where_a_play_ends() {
    let game = "arena { start a; player0 a -> home, pit; player1 home -> a; player1 pit -> a; }
objective o: reach home avoid pit;
";
    insta::assert_snapshot!(transcripts(game, &["draw"]));
    let plays = Test::new("draw test.game --strategy").game(game).run();
    assert!(plays.stdout.contains("goal") && !plays.stdout.contains("pit"));
}

#[test]
fn a_bound_that_is_left_out_names_its_flag() {
    let summary = |flags| {
        let line = format!("solve arbiter.game --format summary {flags}");
        Test::new(&line).example("arbiter").run().stdout.contains("--optimal gives the bound")
    };
    assert_eq!(["", "--strategy", "--optimal"].map(summary), [true, false, false]);
}

#[test]
fn a_rejection_speaks_of_goals_and_fairness() {
    let game =
        "arena { start a; player0 a -> a, home, pit; player1 home -> home; player1 pit -> pit; }
recurring rests: a;
objective o: reach home assuming rests avoid pit;
";
    let rejected = ["a", "pit"].map(|to| {
        let solution = json!({ "format": 1, "objectives": [{
            "name": "o",
            "regions": { "player0": ["a", "home"], "player1": ["pit"] },
            "strategies": {
                "player0": { "memory": 1, "moves": [[0, "a", to]] },
                "player1": { "memory": 1, "moves": [] },
            },
        }] });
        Test::new("verify test.game -").game(game).stdin(solution.to_string()).exit(1).transcript()
    });
    insta::assert_snapshot!(rejected.join("\n"));
}

/// No play that counts is charged, so this is a classical game, and needs no product of open pairs.
#[test]
fn what_an_avoided_vertex_would_cost_does_not_matter() {
    let source = "
        const N = 14;
        arena {
          start ask(0);
          player1 ask(i: 0..N) -> raise(i) if i < N, ask(i + 1) if i < N, serve if i == N;
          player1 raise(i: 0..N - 1) -> ask(i + 1);
          player0 serve -> answer(i) for i in 0..N - 1, crash;
          player0 answer(i: 0..N - 1) -> ask(0);
          player1 crash -> crash;
        }
        cost w { crash -> crash: 1; }
        pair p(i: 0..N - 1) { request raise(i); response answer(i); cost w; }
        objective o: bounded cost streett avoid crash;";
    let run = Test::new("solve - --format summary --max-states 1000").stdin(source).run();
    run.stdout_has("player0 wins from the start");
}
