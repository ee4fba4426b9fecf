//! Controllers of automata as AIGER circuits and Mealy machines.

use crate::hoa::{arbiter, automaton};
use crate::support::Test;

/// `g` has to be what `r` was a step earlier.
fn delay() -> String {
    automaton("0 t", "State: 0 [!0&!1] 0 [0&!1] 1 State: 1 [!0&1] 0 [0&1] 1")
}

fn export(format: &str, text: &str) -> Test {
    Test::new(&format!("export - --to {format}")).stdin(text)
}

#[test]
fn a_delay_is_one_latch() {
    assert_eq!(export("aag", &delay()).run().stdout, "aag 2 1 1 1 0\n2\n4 2\n4\ni0 r\no0 g\n");
    assert_eq!(export("aig", &delay()).run().stdout, "aig 2 1 1 1 0\n2\n4\ni0 r\no0 g\n");
    insta::assert_snapshot!(export("hoa", &delay()).run().stdout);
}

#[test]
fn a_binary_gate_is_two_differences() {
    let text = "HOA: v1 Start: 0 AP: 3 \"a\" \"both\" \"b c\" controllable-AP: 1 Acceptance: 0 t \
        --BODY-- State: 0 [0&2&1 | !(0&2)&!1] 0 --END--";
    let expected = b"aig 3 2 0 1 1\n6\n\x02\x02i0 a\ni1 b c\no0 both\n";
    assert_eq!(export("aig", text).run().stdout_bytes, expected);
}

#[test]
fn the_competition_gets_a_verdict_and_then_the_circuit() {
    let solve = |flags: &str, text: &str| {
        Test::new(&format!("solve - --format syntcomp {flags}")).stdin(text).run().stdout
    };
    assert_eq!(solve("", &delay()), "REALIZABLE\n");
    let circuit = export("aag", &delay()).run().stdout;
    assert_eq!(solve("--strategy", &delay()), format!("REALIZABLE\n{circuit}"));
    assert_eq!(solve("--strategy", &automaton("1 f", "State: 0 [t] 0")), "UNREALIZABLE\n");
}

#[test]
fn a_prompt_arbiter_needs_no_state_in_which_both_wait() {
    let machine = export("hoa --condition bounded-streett --optimal", &arbiter()).run();
    let state_count = machine.stdout.matches("State:").count();
    assert!((2..=3).contains(&state_count), "{}", machine.stdout);
}

#[test]
fn refusals() {
    let split = |owners: &str, body| {
        automaton("0 t", body).replace("Start:", &format!("spot-state-player: {owners}\nStart:"))
    };
    let texts = [
        automaton("0 t", "State: 0 [0] 0"),
        "0 0 0 0;".to_owned(),
        split("0 0", "State: 0 [t] 1 State: 1 [t] 0"),
        split("0 1", "State: 0 [0] 1 State: 1 [1] 0"),
    ];
    insta::assert_snapshot!(String::from_iter(
        texts.map(|it| export("aag", &it).exit(2).transcript())
    ));
}

#[test]
fn a_controller_that_loses_is_never_written() {
    // The controller would have to know which of the two edges was taken, and no letter tells.
    let body = "State: 0 [t] 1 [t] 2 State: 1 [1] 0 {0} [!1] 3 State: 2 [!1] 0 {0} [1] 3 \
        State: 3 [t] 3";
    let text = automaton("1 Inf(0)", body).replace("Start:", "spot-state-player: 0 1 1 0\nStart:");
    let runs = ["hoa", "aag"].map(|format| export(format, &text).exit(2).run());
    assert!(runs.iter().all(|run| run.stdout.is_empty()));
    insta::assert_snapshot!(String::from_iter(runs.map(|run| run.transcript())));
}

#[test]
fn a_circuit_renames_what_cannot_be_a_symbol_and_a_machine_does_not() {
    let text = delay().replace("\"r\" \"g\"", "\"\" \" \"");
    insta::assert_snapshot!(export("aag", &text).transcript());
    export("hoa", &text).run().stdout_has("AP: 2 \"\" \" \"\n");
}

#[test]
fn the_controller_picks_among_her_overlapping_edges() {
    // The edge to state 2 loses: for want of marks, of a transition, or of taking turns.
    for trap in ["[t] 3 State: 3 [t] 2", "[t] 3 State: 3 [!1] 2", "[t] 2 State: 3"] {
        let body = format!("State: 0 [t] 1 State: 1 [1] 0 {{0}} [t] 2 State: 2 {trap}");
        let text =
            automaton("1 Inf(0)", &body).replace("Start:", "spot-state-player: 0 1 0 1\nStart:");
        for flags in ["", "--condition bounded-parity --optimal"] {
            export(&format!("hoa {flags}"), &text).run().stdout_has("State: 0\n[1] 0\n--END--");
            let circuit = export(&format!("aag {flags}"), &text).run().stdout;
            assert_eq!(circuit, "aag 1 1 0 1 0\n2\n1\ni0 r\no0 g\n");
        }
    }
}
