//! The memory that strategies use on the paper's families.

use serde_json::Value;

use crate::support::{Test, example_names};

fn strategy(example: &str, flags: &str, player: &str) -> Value {
    let line = format!("solve {example}.game {flags} --strategy --verify --format json");
    Test::new(&line).example(example).run().json()["objectives"][0]["strategies"][player].take()
}

#[test]
fn player_one_needs_a_state_for_each_blade_and_one_more() {
    for blades in 1..=6 {
        let strategy = strategy("blades", &format!("-D D={blades} --objective strict"), "player1");
        let memory = strategy["memory"].as_u64().unwrap();
        assert!((blades..=blades + 1).contains(&memory), "{memory} states for {blades} blades");
    }
}

#[test]
fn player_one_recalls_every_choice() {
    for stages in 1..=6 {
        let strategy = strategy("recall", &format!("-D D={stages} --objective strict"), "player1");
        assert_eq!(strategy["memory"], 1 << stages);
    }
}

#[test]
fn only_player_one_restarts_and_only_where_waits_may_be_long_at_first() {
    for (objective, restarts) in [("eventually", false), ("prompt", true), ("strict", false)] {
        let flags = format!("--objective {objective}");
        assert_eq!(strategy("delay", &flags, "player1")["restart"] == true, restarts);
        assert_ne!(strategy("delay", &flags, "player0")["restart"], true);
    }
}

#[test]
fn the_arbiter_counts_its_clients() {
    assert_eq!(strategy("arbiter", "-D N=5", "player0")["memory"], 5);
}

#[test]
fn the_verifier_accepts_every_example() {
    for name in example_names() {
        let run =
            Test::new(&format!("solve {name}.game --verify --format summary")).example(&name).run();
        run.stderr_has("the verifier accepts");
    }
}
