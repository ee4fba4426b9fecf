//! An exported controller is held to the claims about its objective.

use crate::support::{Run, Test};

/// The first strategy is a round robin, which guarantees 160.
const SHARES: &str = "
const A = [3, 4, 5, 8];
type Task = 0..size(A) - 1;
arena { start tick; player0 tick -> run(j) for j in Task; player0 run(j: Task) -> tick; }
cost share(i: Task) { tick -> run: 120 / A[i]; }
pair seen(i: Task) { request tick; response run(i); cost share(i); }
objective ok: strict cost streett;
";

fn export(claims: &str, flags: &str) -> Run {
    Test::new(&format!("export test.game --to python {flags}"))
        .game(format!("{SHARES}{claims}"))
        .run()
}

#[test]
fn it_keeps_to_the_tightest_limit_that_is_claimed() {
    export("", "").stdout_has("BOUND = 160");
    for claims in
        ["bound <= 120", "bound < 121", "bound == 120", "bound <= 150; expect ok: bound <= 120"]
    {
        for flags in ["", "--timeout 1000"] {
            let run = export(&format!("expect ok: {claims};"), flags);
            assert_eq!(run.stdout_has("BOUND = 120").stderr, "");
        }
    }
}

#[test]
fn a_claim_that_fails_is_a_warning() {
    let run = export("expect ok: bound <= 50;\nexpect ok: bound <= 120;\n", "");
    insta::assert_snapshot!(run.stdout_has("BOUND = 120").stderr);
}

#[test]
fn a_claim_that_a_limit_leaves_open_is_a_warning() {
    let run = export("expect ok: bound <= 120;\n", "--max-states 30");
    insta::assert_snapshot!(run.stdout_has("BOUND = 160").stderr);
}

#[test]
fn bounds_of_pairs_can_each_hold_and_exclude_one_another() {
    let run = export("expect ok: bound of seen(i) <= 2 * 120 / A[i] for i in 0..1;\n", "");
    run.then("check test.game").run();
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn a_limit_on_a_pair_that_no_strategy_keeps_gets_no_advice() {
    let run = export("expect ok: bound of seen(0) <= 79;\n", "");
    assert!(!run.stderr_has("fails: the bound of seen(0) is").stderr.contains("within"));
}
