//! `costgame explain`. The plays themselves are tested beside the code that finds them.

use serde_json::json;

use crate::support::{Run, Test, example_names};

fn explain(example: &str, flags: &str) -> Test {
    Test::new(format!("explain {example}.game {flags}").trim_end()).example(example)
}

#[test]
fn every_example_is_explained() {
    for name in example_names() {
        insta::assert_snapshot!(name.as_str(), explain(&name, "").transcript());
    }
}

#[test]
fn a_request_that_is_raised_only_once() {
    insta::assert_snapshot!(explain("delay", "--objective prompt --from d").transcript());
}

#[test]
fn the_optimal_bound_is_what_a_request_waits() {
    let run = explain("arbiter", "--optimal -D N=4").run();
    run.stdout_has("The answer comes after 4 grants").stdout_has("no strategy does better");
}

#[test]
fn a_request_may_stay_open_for_free() {
    let game = "arena { start a; player1 a color 1 -> b; player1 b -> b; }
cost toll { a -> b: 7; }
objective strict: bounded cost parity using toll;";
    insta::assert_snapshot!(Test::new("explain test.game").game(game).transcript());
}

#[test]
fn a_pgsolver_game_is_explained_by_numbers_and_labels() {
    let game = "0 3 1 1 \"ask\";\n1 0 1 1,2;\n2 4 0 0 \"grant\";\n3 1 0 3;";
    let transcripts = ["", "--from ask", "--condition finitary-parity --from 0"].map(|flags| {
        Test::new(format!("explain g.pg {flags}").trim_end()).hidden_file("g.pg", game).transcript()
    });
    insta::assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn a_long_play_is_shortened() {
    let game = "arena { start v(0); player1 v(i: 0..999) color 1 -> v((i + 1) % 1000); }
        objective main: parity;";
    let run = Test::new("explain test.game").game(game).run();
    run.stdout_has("(977 more, which `--full` shows)");
    assert!(run.stdout.lines().count() < 40);
}

#[test]
fn an_unknown_vertex_is_refused() {
    explain("delay", "--from z").exit(2).run().stderr_has("there is no vertex `z`");
}

#[test]
fn a_policy_shows_the_rule_behind_each_move() {
    let policies = ["shortest_first", "round_robin"];
    insta::assert_snapshot!(
        policies.map(|it| explain("jobs", &format!("--policy {it}")).transcript()).join("\n")
    );
}

#[test]
fn a_long_vertex_is_shown_whole_once_and_again_after_a_gap() {
    let game = "record Counter { turns: 0..99, is_odd: bool }
arena {
  start at(Counter { turns = 0, is_odd = false });
  player1 at(c: Counter) -> at(Counter { turns = (c.turns + 1) % 100, is_odd = not c.is_odd });
}
objective safe: avoid at(c) if c.turns == 40;";
    insta::assert_snapshot!(Test::new("explain test.game").game(game).transcript());
}

#[test]
fn a_play_of_an_automaton_is_told_in_propositions() {
    let automaton = r#"HOA: v1 States: 1 Start: 0 AP: 2 "ask" "grant" controllable-AP: 1
acc-name: Buchi Acceptance: 1 Inf(0)
--BODY-- State: 0 [!0 & 1] 0 {0} [0 | !1] 0 --END--"#;
    let run = Test::new("explain a.hoa").file("a.hoa", automaton).run();
    insta::assert_snapshot!(
        run.transcript() + &run.then("play a.hoa --as environment").stdin("1\n").transcript()
    );
}

#[test]
fn an_optimal_bound_comes_with_the_play_that_forces_it() {
    let transcripts = [("jobs", "--optimal"), ("nim", "--optimal -D HEAPS=[1,2,0]")];
    insta::assert_snapshot!(
        transcripts.map(|(name, flags)| explain(name, flags).transcript()).join("\n")
    );
}

/// A way of `moves` moves to a goal. The move to position `i` costs `i`.
fn way_to_a_goal(has_long_names: bool, moves: usize, flags: &str) -> Run {
    let arena = match has_long_names {
        false => "arena { start v(0); player1 v(i: 0..N) -> v(min(i + 1, N)); }
            cost toll { v -> v(i): i; }
            objective home: reach v(N) using toll;",
        true => "record Place { position: 0..N, is_far_from_home: bool }
            arena {
              start v(Place { position = 0, is_far_from_home = true });
              player1 v(p: Place) -> v(Place { position = min(p.position + 1, N), is_far_from_home = true });
            }
            cost toll { v -> v(p): p.position; }
            objective home: reach v(p) if p.position == N using toll;",
    };
    let line = format!("explain test.game {flags}");
    Test::new(&line).game(format!("const N = {moves};\n{arena}")).run()
}

/// The lines that show a cost, each without it and with it.
fn costs_so_far(run: &Run) -> Vec<(&str, &str)> {
    let lines = run.stdout.lines().filter_map(|line| line.split_once("[cost so far: "));
    lines.map(|(text, cost)| (text.trim(), cost.trim_end_matches(']'))).collect()
}

/// The numbered stages of the play.
fn stages(game: &str) -> Vec<String> {
    let run = Test::new("explain test.game").game(game).run();
    let stages = run.stdout.lines().filter_map(|line| line.strip_prefix("  ")?.split_once(". "));
    let numbered = stages.filter(|(number, _)| number.parse::<usize>().is_ok());
    numbered.map(|(_, stage)| stage.to_owned()).collect()
}

#[test]
fn an_endless_loop_counts_on_from_the_oldest_open_request() {
    let game = "arena { start a; player1 a color 1 -> b; player1 b -> c; player1 c color 1 -> c; }
        cost toll { a -> b: 100; c -> c: 1; }
        objective o: bounded cost parity using toll;";
    let open = stages(game);
    assert!(open[1].contains("an older one is open, and has waited 100 toll"), "{open:#?}");
    assert!(open[2].ends_with("[cost so far: 101, then 102, ...]"), "{open:#?}");
    let answered = stages(&game.replace("player1 b", "player1 b color 2"));
    assert!(answered[2].ends_with("[cost so far: 1, then 2, ...]"), "{answered:#?}");
}

#[test]
fn the_cost_of_a_request_that_is_not_the_oldest_says_so() {
    let lost = stages(
        "arena { start a; player1 a color 1 -> b; player1 b -> b, a; }
        objective o: finitary parity;",
    );
    assert!(lost[2].ends_with("[cost so far: 3]"), "{lost:#?}");
    assert!(lost[3].contains("an older one is open, and has waited 3 steps"), "{lost:#?}");
    assert!(lost[3].ends_with("[cost of the new request: 1]"), "{lost:#?}");
    assert!(lost[4].ends_with("[cost of the new request: 2, then 3]"), "{lost:#?}");
}

#[test]
fn a_wait_for_a_recurring_goal_is_counted_afresh_and_not_raised_again() {
    let won = stages(
        "arena { start a; player1 a -> b; player1 b -> c; player1 c -> d; player1 d -> g; player1 g -> c; }
        recurring r: g;
        objective o: finitary streett;",
    );
    assert_eq!(won[1], "After 2 steps, the wait for `r` is counted afresh at `c`.");
    assert!(won[2].ends_with("[cost counted afresh: 2]"), "{won:#?}");
}

#[test]
fn each_line_has_the_cost_so_far_and_a_fold_loses_none() {
    for has_long_names in [false, true] {
        for flags in ["", "--full"] {
            let run = way_to_a_goal(has_long_names, 100, flags);
            let lines = costs_so_far(&run);
            let mut reached = 0;
            for &(text, cost) in &lines {
                let mut numbers = text
                    .split(|character: char| !character.is_ascii_digit())
                    .filter_map(|digits| digits.parse::<usize>().ok());
                reached = match text.contains("more, which `--full` shows") {
                    true => reached + numbers.next().unwrap(),
                    false => numbers.next_back().unwrap(),
                };
                assert_eq!(cost, (reached * (reached + 1) / 2).to_string(), "{}", run.stdout);
            }
            assert_eq!(reached, 100);
            assert_eq!(
                lines.len(),
                run.stdout.matches("\n       ").count() - usize::from(has_long_names)
            );
            assert_eq!(run.stdout.contains("`--full`"), flags.is_empty());
            let middle = if has_long_names { "p.position = 50 " } else { "v(50)" };
            assert_eq!(run.stdout.contains(middle), !flags.is_empty());
        }
    }
}

#[test]
fn a_fold_hides_three_lines_or_more() {
    let is_folded =
        |has_long_names, moves| way_to_a_goal(has_long_names, moves, "").stdout.contains(" more, ");
    assert!(!is_folded(true, 26) && is_folded(true, 27));
    // Seven of these names fill a line.
    assert!(!is_folded(false, 23 + 14) && is_folded(false, 23 + 15));
}

#[test]
fn a_loop_has_the_cost_so_far_in_each_turn() {
    let game =
        "arena { start a; player1 a color 1 -> b; player1 b -> b, c; player1 c color 2 -> a; }
        cost toll { a -> b: 10; b -> b: 2; b -> c: 100; }
        objective prompt: cost parity using toll;
        objective always: bounded cost parity using toll;
        objective untimed: strict parity;";
    let run = Test::new("explain test.game").game(game).run();
    let costs = Vec::from_iter(costs_so_far(&run).into_iter().map(|(_, cost)| cost));
    assert_eq!(costs, ["10", "12", "112", "10", "12, then 14", "10", "12, then 14, ..."]);
}

#[test]
fn the_wait_for_a_goal_counts_from_where_it_was_last_met() {
    let game = "arena { start a; player1 a -> b; player1 b -> c; player1 c -> d; player1 d -> d; }
        recurring home: b;
        objective again: bounded streett;
        objective never: reach a if false using steps;";
    let run = Test::new("explain test.game").game(game).run();
    let costs = Vec::from_iter(costs_so_far(&run).into_iter().map(|(_, cost)| cost));
    assert_eq!(costs, ["1", "2, then 3, ...", "3", "4, then 5, ..."], "{}", run.stdout);
    run.stdout_has("The wait for `home` begins at `c`");
}

#[test]
fn the_name_of_a_cost_function_is_not_inflected() {
    let game = "arena { start a; player0 a -> b; player0 b -> b; }
        cost series { a -> b: 1; }
        objective own: reach b using series;
        objective built_in: reach b using steps;";
    let run = Test::new("explain test.game").game(game).run();
    run.stdout_has("within 1 unit of series\n").stdout_has("within 1 step\n");
}

/// No transition allows both requests, and state 2 has none.
fn exclusion(start: &str) -> String {
    format!(
        r#"HOA: v1 States: 3 {start} AP: 3 "r1" "r2" "g" controllable-AP: 2 Acceptance: 0 t
--BODY-- State: 0 [t] 1 State: 1 "busy" [!0 | !1] 1 State: 2 --END--"#
    )
}

#[test]
fn a_missing_transition_is_told_by_its_state_and_inputs() {
    let run = Test::new("explain a.hoa").file("a.hoa", exclusion("Start: 0")).run();
    insta::assert_snapshot!(run.transcript());
    for family in ["parity", "streett"] {
        for demand in ["", "strict-", "finitary-", "bounded-"] {
            let other = run.then(&format!("explain a.hoa --condition {demand}{family}")).run();
            assert_eq!(other.stdout, run.stdout);
        }
    }
    let explain = |start| Test::new("explain a.hoa").file("a.hoa", exclusion(start)).run();
    explain("Start: 2").stdout_has("state `q2` has no transition at all");
    explain("").stdout_has("the automaton has no start state");
    run.then("explain a.hoa --from reject")
        .run()
        .stdout_has("`reject` stands for a missing transition");
}

#[test]
fn the_verifier_names_a_missing_transition_too() {
    let solve = Test::new("solve a.hoa --format json --strategy");
    let run = solve.file("a.hoa", exclusion("Start: 0")).run();
    let mut solution = run.json();
    let claim = &mut solution["objectives"][0];
    claim["winner"] = "player0".into();
    claim["regions"] = json!({ "player0": claim["regions"]["player1"], "player1": [] });
    let moves = json!([[0, "c0", "q1"]]);
    claim["strategies"] =
        json!({ "player0": { "memory": 1, "initial": {}, "update": [], "moves": moves } });
    let verify = run.then("verify a.hoa wrong.json").file("wrong.json", solution.to_string());
    let transcript = verify.exit(1).transcript();
    assert!(
        transcript.contains("a missing transition") && !transcript.contains("color"),
        "{transcript}"
    );
}
