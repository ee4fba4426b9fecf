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
fn false_claims_are_told_and_get_no_advice() {
    for claim in
        ["bound of seen(0) <= 79", "bound of seen(0) == 160", "bound >= 130", "player1 wins"]
    {
        let run = export(&format!("expect ok: {claim};\n"), "");
        assert!(!run.stdout_has("BOUND = 160").stderr_has("`ok` fails").stderr.contains("within"));
    }
}

/// Whether `runs(0)` could have that deadline takes millions of states to find out.
#[test]
fn a_hard_claim_does_not_hold_up_the_controller() {
    let game = crate::support::example("pinwheel") + "expect schedulable: bound of runs(0) <= 6;";
    let line = "export test.game --to python -D A=[40,7,8,10,11,12,13,17,26,31,42,50]";
    Test::new(line).game(game).run().stderr_has("undecided").stderr_has("`runs(0) within 6`");
}
