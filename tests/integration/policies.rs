//! Policies on the command line: `--policy`, `expect ... under`, and limits that stop one of them.

use insta::assert_snapshot;

use crate::support::{Test, example};

/// The game has 3 vertices, and 3,000 under `counting`.
const RUNAWAY: &str = "arena {
  start ask;
  player0 ask color 1 -> slow, done;
  player0 slow -> done;
  player0 done color 2 -> ask;
}
policy counting {
  memory count: 0..999 = 0;
  ask -> slow: count = (count + 1) % 1000;
}
policy dawdling { ask -> slow; }
objective main: bounded parity;
expect main: bound == 1;
expect main under dawdling: bound == 2;
";

#[test]
fn a_policy_gives_its_own_game() {
    for (policy, vertices, winner, bound) in [
        ("round_robin", 48, "player0", Some(6)),
        ("shortest_first", 19, "player1", None),
        ("eager", 38, "player0", Some(7)),
    ] {
        let line = "solve jobs.game --optimal --verify --format json --policy";
        let solved = Test::new(line).arg(policy).example("jobs").run().json();
        let objective = &solved["objectives"][0];
        assert_eq!(solved["vertices"], vertices);
        assert_eq!(
            (objective["winner"].as_str(), objective["bound"].as_u64()),
            (Some(winner), bound)
        );
    }
}

#[test]
fn every_command_takes_a_policy() {
    let folder =
        Test::new("solve jobs.game --policy round_robin --strategy --format json -o rr.json")
            .example("jobs")
            .run();
    for line in
        ["explain jobs.game", "play jobs.game", "draw jobs.game", "convert jobs.game --to game"]
    {
        folder.then(&format!("{line} --policy round_robin")).run().stdout_has("last");
    }
    folder.then("verify jobs.game rr.json --policy round_robin").run().stdout_has("verified");
    folder.then("check jobs.game --policy round_robin").run().stdout_has("1 expectation holds (48");
    let run = folder.then("solve jobs.game --policy round_robbin").exit(2).run();
    run.stderr_has("E0714").stderr_has("did you mean `round_robin`");
}

#[test]
fn a_failed_claim_under_a_policy_comes_with_the_command_that_explains_it() {
    let claims = "expect latency under shortest_first: processor wins;\nexpect latency under eager: bound == 6;\n";
    let run = Test::new("check test.game")
        .hidden_file("test.game", example("jobs") + claims)
        .exit(1)
        .run();
    run.stdout_has("2 of 6 expectations failed").stderr_has("the optimal bound is 7");
    let commands =
        run.stderr.split("run `costgame ").skip(1).map(|it| it.split('`').next().unwrap());
    let commands = Vec::from_iter(commands);
    assert_eq!(commands.len(), 2);
    for (command, policy) in commands.into_iter().zip(["shortest_first", "eager"]) {
        assert!(command.contains(&format!("--policy {policy}")), "{command}");
        run.then(command).run().stdout_has("wins");
    }
}

#[test]
fn a_policy_that_outgrows_a_limit_costs_the_others_nothing() {
    let run =
        Test::new("solve test.game --optimal --max-states 100 --write").game(RUNAWAY).exit(3).run();
    let check = run.then("check test.game --max-states 100").run();
    let written = String::from_utf8(run.read("test.game")).unwrap();
    assert_snapshot!(format!("{written}{}{}", run.stderr, check.transcript()));
    let claimed = format!("{RUNAWAY}expect main under counting: player0 wins;");
    Test::new("check - --max-states 100").stdin(claimed).exit(3).run().stderr_has("E0901");
}

#[test]
fn a_policy_that_uses_up_its_time_leaves_the_next_its_own() {
    let endless = RUNAWAY.replace("0..999", "0..999999999").replace("% 1000", "% 1000000000");
    let line = "solve - --timeout 1 --format summary --objective main --engine explicit";
    let run = Test::new(line).stdin(endless).exit(3).run();
    run.stdout_has("bound 1 (optimal)").stdout_has("bound 2").stderr_has("E0902");
}

#[test]
fn the_faults_of_a_rule_show_without_solving() {
    let idle = RUNAWAY.replace("{ ask -> slow; }", "{ ask -> slow; ask -> done; }");
    Test::new("check - --no-solve").stdin(idle).run().stderr_has("W0114");
    let misfit = RUNAWAY.replace(" % 1000", "");
    Test::new("check - --no-solve").stdin(&misfit).exit(2).run().stderr_has("E0404");
    Test::new("solve -").stdin(misfit).exit(2).run().stdout_has("player0 wins").stderr_has("E0404");
}

/// Under `stay` there is one vertex, of a billion.
const VAST: &str = "const FAR = 1000000000;
arena { start at(0); player0 at(n: 0..FAR) -> at(n), at(min(n + step, FAR)) for step in 1..99; }
objective safe: avoid at(FAR);
policy stay { at(n) -> at(n); }
expect safe under stay: player0 wins;
";

#[test]
fn the_game_under_a_policy_does_not_need_the_whole_game() {
    for command in ["solve", "check", "explain", "draw", "export --to c", "convert --to game"] {
        let line = format!("{command} - --policy stay --max-states 10");
        assert_eq!(Test::new(&line).stdin(VAST).run().stderr, "", "{command}");
    }
    let line = "sweep - --over FAR=2,1000 --max-states 10 --format json";
    let rows = |run: crate::support::Run| {
        let row = |row: &serde_json::Value| {
            format!("{} {} {}", row["policy"], row["vertices"], row["choices"])
        };
        Vec::from_iter(run.json().as_array().unwrap().iter().map(row))
    };
    let stay = r#""stay" 1 0"#;
    assert_eq!(rows(Test::new(line).arg("--policy=stay").stdin(VAST).run()), [stay; 2]);
    let all = rows(Test::new(line).stdin(VAST).exit(3).run());
    assert_eq!(all, ["null 3 null", stay, "null null null", stay]);
}

#[test]
fn each_policy_has_its_results_where_the_whole_game_is_too_large() {
    let check = Test::new("check test.game --max-states 1000").game(VAST).run();
    let solve =
        |flags| check.then(&format!("solve test.game --max-states 1000 {flags}")).exit(3).run();
    assert_snapshot!(check.transcript() + &solve("--verify").transcript());
    solve("--format summary").stdout_has("under stay: 1 vertex").stdout_has("wins: holds");
    for flags in ["--format json", "--write"] {
        assert_eq!(solve(flags).stderr_has("`--policy NAME`").stdout, "");
    }
    assert_eq!(check.read("test.game"), VAST.as_bytes());
    let wrong = VAST.replace("player0 wins", "player1 wins");
    Test::new("check - --max-states 1000").stdin(wrong).exit(1).run().stderr_has("--policy stay");
    let claimed = format!("{VAST}expect safe: player0 wins;");
    for line in ["check - --max-states 1000", "explain - --max-states 1000"] {
        Test::new(line).stdin(&claimed).exit(3).run().stderr_has("`--policy NAME`");
    }
}

#[test]
fn check_finds_the_errors_of_a_small_game_that_no_claim_is_about() {
    let source = VAST.replace("min(n + step, FAR)", "n + step").replace("1000000000", "200");
    Test::new("check -").stdin(&source).exit(2).run().stderr_has("E0404");
    Test::new("check - --policy stay").stdin(&source).run();
}

#[test]
fn what_only_the_policy_leaves_out_gets_no_warning() {
    let source = "arena { start s; player0 s -> s, far(1); player0 far(n: 0..1) color 1 -> s; }
        cost work { far -> s: 1; }
        pair back { request far(1), far(n) if n > 0; response s except far; cost work; }
        policy home { s -> s; }
        objective away: reach far(1);
        objective timely: cost streett;
        objective colors: parity;";
    for line in ["check -", "check - --policy home", "solve - --policy home", "solve -"] {
        assert_eq!(Test::new(line).stdin(source).run().stderr, "", "{line}");
        let run = Test::new(line).stdin(source.replace("reach far(1)", "reach far(2)")).run();
        assert_eq!(run.stderr.matches("is out of range").count(), 1, "{line}");
    }
}

#[test]
fn only_check_evaluates_what_no_chosen_objective_uses() {
    let source = "arena { player0 at(n: 0..1) -> at(1 - n); }
        cost work(k: 0..1) { _ -> _: 1 / k; }
        pair served(k: 0..1) { request at(n) if n / k == 0; response at(1); cost work(k); }
        objective sound: cost streett of served(1);
        objective by_cost: reach at(1) using work(0);
        objective by_pair: streett of served(1) assuming served(0);";
    Test::new("solve - --objective sound --optimal").stdin(source).run().stdout_has("bound 1");
    for line in
        ["solve - --objective by_cost", "solve - --objective by_pair", "check - --objective sound"]
    {
        Test::new(line).stdin(source).exit(2).run().stderr_has("E0402");
    }
}
