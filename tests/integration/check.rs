//! `costgame check`.

use insta::assert_snapshot;

use crate::limits::PARTITION;
use crate::support::{Test, words};

/// Player 0 wins from `ask`, `slow`, `fast` and `done`, with bound 2.
const GAME: &str = "const SLOW = 5;
arena {
  start ask, trap(0);
  player0 ask color 1 -> slow, fast;
  player0 slow -> done;
  player0 fast -> done;
  player0 done color 2 -> ask;
  player1 trap(i: 0..2) color 1 -> trap((i + 1) % 3);
}
cost time { ask -> slow: SLOW; ask -> fast: 2; }
objective main: bounded cost parity using time;
";

fn with_claims(claims: &[&str]) -> String {
    GAME.to_owned()
        + &String::from_iter(claims.iter().map(|claim| format!("expect main: {claim};\n")))
}

fn with_bound_claim(claim: &str) -> String {
    with_claims(&[claim]).replace("ask, trap(0);", "ask;")
}

#[test]
fn a_failed_claim_names_a_vertex_and_the_command_that_explains_it() {
    let claims =
        ["player0 wins from ask", "player1 wins from slow", "player0 wins from _", "bound == 2"];
    assert_snapshot!(Test::new("check test.game").game(with_claims(&claims)).exit(1).transcript());
}

#[test]
fn the_suggested_command_works() {
    for game in [with_claims(&["player0 wins"]), with_bound_claim("bound == 1")] {
        let run = Test::new("check 'my game' -D 'SLOW=3 + 1'").file("my game", game).exit(1).run();
        let command = run.stderr.split("run `costgame ").nth(1).unwrap().split('`').next().unwrap();
        assert!(words(command).contains(&"SLOW=3 + 1".to_owned()), "{command}");
        run.then(command).run().stdout_has("wins");
    }
}

#[test]
fn bound_claims() {
    let exit =
        |claim: &str| Test::new("check -").stdin(with_bound_claim(claim)).run_unchecked().code;
    for claim in ["== 2", "<= 2", "< 3", ">= 2", "> 1", "!= 5", "> -1", "<= 100"] {
        assert_eq!(exit(&format!("bound {claim}")), Some(0), "{claim}");
    }
    for claim in ["== 5", "<= 1", "< 2", ">= 3", "> 2", "!= 2", "== -1"] {
        assert_eq!(exit(&format!("bound {claim}")), Some(1), "{claim}");
    }
    let run = Test::new("check -").stdin(with_bound_claim("bound > 70")).exit(1).run();
    run.stderr_has("the optimal bound is 2\n");
}

#[test]
fn only_what_the_claims_need_is_computed() {
    let phases = |game: String| Test::new("check - --stats").stdin(game).run().stderr;
    assert!(phases(with_bound_claim("bound == 2")).contains("solving"));
    assert!(!phases(GAME.to_owned()).contains("solving"));
    let check =
        |claim| Test::new("check - --max-states 200").stdin(PARTITION.replace(">= 800000", claim));
    // The optimum is 813906, and only a candidate near it takes many states.
    check(">= 813906").exit(3).run().stderr_has("undecided");
    check(">= 800000").run();
    check("<= 2000000").run();
    // A claim that is too hard does not keep a later one from being judged.
    check(">= 813906; expect main: bound >= 900000").exit(1).run().stderr_has("undecided");
}

#[test]
fn every_file_is_checked_and_the_worst_decides() {
    let test = |line| {
        let test = Test::new(line)
            .example("delay")
            .hidden_file("false.game", with_claims(&["player1 wins"]));
        test.hidden_file("bare.game", "arena { player0 a -> a; }").hidden_file("a.pg", "0 0 0 0;\n")
    };
    test("check false.game delay.game").exit(1).run();
    test("check false.game --no-solve").run().stdout_has("not solved");
    let line = "check missing.game false.game bare.game a.pg delay.game --message-format short";
    assert_snapshot!(test(line).exit(2).transcript());
}

#[test]
fn solve_shows_a_failed_claim_but_succeeds() {
    let run = Test::new("solve -").stdin(with_claims(&["player0 wins"])).run();
    run.stdout_has("//> FAILS: player1 wins from trap(0)");
}

#[test]
fn a_second_vertex_that_refutes_a_claim_is_named() {
    for (vertices, refuted) in [("a, b", "from a and b\n"), ("a, b, c", "from a and 2 more\n")] {
        let game = format!(
            "arena {{ player0 a color 1 -> b; player0 b -> c; player0 c -> a; }}
            objective main: parity;
            expect main: player0 wins from {vertices};"
        );
        Test::new("check test.game").game(game).exit(1).run().stderr_has(refuted);
    }
}

#[test]
fn a_limit_that_leaves_the_bound_of_a_pair_open_is_told() {
    let game = crate::support::example("pinwheel") + "expect schedulable: bound of runs(0) <= 3;";
    let line = "solve test.game -D A=[9,9,9,9,9,9,9,9,9] --max-states 100";
    let run = Test::new(line).game(game).run();
    let stopped =
        run.stdout_has("needs --optimal").then(&format!("{line} --optimal")).exit(3).run();
    stopped.stderr_has("undecided: the bound of runs(0) is");
}
