//! What the verifier vouches for: optima in the long run, and deadlines that cannot be met.

use serde_json::{Value, json};

use crate::support::{Run, Test};

const PROOF: &str = "and the proof that a bound is optimal";

/// Idling at `ask` keeps the wait at 0, but starves the request.
const FREE_LOOP: &str = "
arena { start ask; player0 ask -> ask, done; player0 done -> ask; }
cost k { ask -> done: 5; }
pair p { request ask; response done; cost k; }
objective o: cost streett;
";

/// She can idle through two choices of her own, which only the product of waits sees through.
const LONG_FREE_LOOP: &str = "
arena { start a; player0 a -> b, done; player0 b -> a, done; player0 done -> a; }
cost k { a -> done: 7; b -> done: 5; }
pair p { request a; response done; cost k; }
objective o: strict cost streett;
objective late: cost streett;
objective due: strict cost streett of p within 4;
";

const PINWHEEL: &str = "
const A = [2, 3, 9];
type Task = 0..size(A) - 1;
arena { start slot; player0 slot -> run(i) for i in Task; player0 run(i: Task) -> slot; }
cost slots { slot -> run: 1; }
pair runs(i: Task) { request slot; response run(i); cost slots; }
objective o: strict cost streett of runs(i) within A[i] for i in Task;
";

fn solved(source: &str) -> Run {
    Test::new("solve test.game --optimal --strategy --verify --format json").game(source).run()
}

fn verify_changed(solved: &Run, change: impl FnOnce(&mut Value)) -> Test {
    let mut solution = solved.json();
    change(&mut solution["objectives"][0]);
    solved.then("verify test.game changed.json").hidden_file("changed.json", solution.to_string())
}

#[test]
fn an_optimum_in_the_long_run_is_proved() {
    let run = solved(FREE_LOOP);
    run.stderr_has(PROOF).stdout_has("\"bound\": 5");
    verify_changed(&run, |_| {}).run().stdout_has("guarantees bound 5, which is optimal");
    // Without the threat at `done`, he could not go on after a long wait.
    let shortened = |objective: &mut Value| {
        let threats = objective["lower_bound"]["threats"].as_array_mut().unwrap();
        assert_eq!(threats.pop().unwrap()[0], "done");
    };
    verify_changed(&run, shortened).exit(1).run().stderr_has("threat 0");
}

#[test]
fn what_needs_the_product_of_waits_is_proved() {
    let run = solved(LONG_FREE_LOOP);
    run.stderr_has("and the proofs that 2 bounds are optimal");
    assert!(!run.stderr.contains("cannot vouch"));
    let objectives = &run.json()["objectives"];
    assert_eq!([&objectives[0]["bound"], &objectives[1]["bound"]], [5, 5]);
    assert_eq!(objectives[2]["winner"], "player1");
}

#[test]
fn his_strategy_does_not_refute_a_deadline_that_can_be_met() {
    let run = solved(PINWHEEL);
    assert_eq!(run.json()["objectives"][0]["winner"], "player1");
    verify_changed(&run, |_| {}).run();
    let mut solution = run.json();
    solution["objectives"][0].as_object_mut().unwrap().remove("deadlines");
    let test = run.then("verify test.game changed.json -D A=[2,4,9]");
    test.hidden_file("changed.json", solution.to_string())
        .exit(1)
        .run()
        .stderr_has("misses no deadline");
}

#[test]
fn a_strategy_of_hers_that_misses_a_deadline_is_rejected() {
    let run = solved(&PINWHEEL.replace("[2, 3, 9]", "[3, 3]"));
    let slowly = |objective: &mut Value| {
        objective.as_object_mut().unwrap().remove("waits");
        let ticks = (0..4).map(|state| json!([state, "slot", format!("run({})", state / 3)]));
        let updates =
            (0..4).map(|it| json!([it, "slot", format!("run({})", it / 3), (it + 1) % 4]));
        let returns =
            (0..4).flat_map(|it| [0, 1].map(|task| json!([it, format!("run({task})"), "slot"])));
        let strategy = &mut objective["strategies"]["player0"];
        strategy["memory"] = json!(4);
        strategy["moves"] = ticks.chain(returns).collect();
        strategy["update"] = updates.collect();
    };
    insta::assert_snapshot!(verify_changed(&run, slowly).exit(1).run().stderr);
}

/// Counting refutes it at once, and the search that he could show takes thousands of states.
#[test]
fn a_loss_stands_if_its_certificate_does_not_fit() {
    let line = "solve test.game -D A=[6,7,7,8,8,9,9,10] --verify --max-states 500 --format summary";
    let run = Test::new(line).game(PINWHEEL).run();
    run.stdout_has("player1 wins from the start");
    insta::assert_snapshot!(run.stderr);
    run.then(&line.replace("500", "500000"))
        .run()
        .stderr_has("accepts the regions and strategies\n");
}

#[test]
fn many_loose_deadlines_are_met_with_few_states() {
    let deadlines = "[9,11,13,17,19,23,29,31,37,41,43,47,53,59,61,67,71,73]";
    let line =
        format!("solve test.game -D A={deadlines} --verify --max-states 50000 --format summary");
    Test::new(&line).game(PINWHEEL).run().stdout_has("player0 wins from the start");
}
