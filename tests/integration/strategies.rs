//! The memory that strategies use, and their tables.

use std::collections::HashMap;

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

/// Clients raise and drop their requests in any combination, so the opponent has many moves.
const HANDSHAKE: &str = "const N = 3;
type Client = 1..N;
arena {
  start ask({}, {});
  player1 ask(req: set of Client, grant: set of Client)
    -> answer(req - done + more, grant)
         for done in subsets(req & grant) for more in subsets(Client - req - grant);
  player0 answer(req: set of Client, grant: set of Client)
    -> ask(req, grant),
       ask(req, {}) if req & grant == {},
       ask(req, {c}) for c in req if req & grant == {};
}
recurring releases(c: Client): ask(req, grant) if not (c in req & grant);
recurring answered(c: Client): ask(req, grant) if (c in req) == (c in grant);
objective fair: streett of answered assuming releases;";

#[test]
fn the_table_has_every_update_in_far_fewer_rows() {
    let solve = |format: &str| {
        let line = format!("solve test.game -D N=7 --strategy --format {format}");
        Test::new(&line).game(HANDSHAKE).run()
    };
    let summary = solve("summary").stdout;
    let mut table = HashMap::new();
    for (place, rest) in summary.lines().filter_map(|line| line.split_once("  sees  ")) {
        let place = Vec::from_iter(place.split("  ").map(str::trim).filter(|it| !it.is_empty()));
        let (target, next) = rest.split_once("  ").unwrap();
        assert!(table.insert((place.join(" in "), target), next.trim()).is_none());
    }
    let look_up = |place: &str, to| {
        let row = |target| table.get(&(place.to_owned(), target)).copied();
        row(to).or(row("any other move")).or(row("any move")).unwrap()
    };
    let solution = solve("json").json();
    let updates = solution["objectives"][0]["strategies"]["player0"]["update"].as_array().unwrap();
    let seen = updates.iter().filter(|update| update[1].as_str().unwrap().starts_with("ask"));
    for update in seen.clone() {
        let [from, to] = [1, 2].map(|column| update[column].as_str().unwrap());
        let next = look_up(&format!("{from} in {}", update[0]), to);
        let next = next.strip_prefix("by ").map_or(next, |list| look_up(list, to));
        assert_eq!(next, update[3].to_string(), "{update}");
    }
    assert!(table.len() * 3 < seen.count(), "{} rows", table.len());
}
