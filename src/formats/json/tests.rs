use std::time::Duration;

use fastrand::Rng;

use super::{Parts, write};
use crate::budget::{Budget, Limit};
use crate::formats::fuzzing::{damage, game_of, solution_of};
use crate::ir::{
    Goal, Interval, Pair, Player, Requests, SearchStatus, Solution, Vertex, VertexSet,
};
use crate::model::{Instance, Model, NamedPair, Value, VertexTable};
use crate::solve::{Options, Strategies, solve};
use crate::testing::{RandomGame, seeds};
use crate::verify::{ClaimedBound, ClaimedSolution};

const SPLINTERS: [&[u8]; 16] = [
    b"{",
    b"}",
    b"[",
    b"]",
    b",",
    b":",
    b"\"",
    b"\\",
    b"\\ud800",
    b"null",
    b"-1",
    b"1e99",
    b"7",
    b"\r",
    b"\xE9",
    b"\xC3\xA9",
];

struct AwkwardNames;

impl VertexTable for AwkwardNames {
    fn write_plain(&self, vertex: Vertex, out: &mut String) {
        let stems = ["v", "f({1, 2}, [", "\"quoted\"", "back\\", "\u{1b}[2J\n", "é𝔸\u{9b}"];
        out.extend([stems[vertex.index() % stems.len()], &vertex.0.to_string()]);
    }
}

/// A random game with one objective, of any condition.
fn solved_game(seed: u64) -> (Model, Solution) {
    let game = RandomGame::new(seed, 8);
    let mut objectives = [game.all_objectives(), game.deadline_objectives()].concat();
    let objective = objectives.swap_remove(seed as usize % objectives.len());
    let mut model = tiny_model();
    model.arena = game.arena;
    model.starts = game.starts;
    model.vertices = Box::new(AwkwardNames);
    if let Some(Requests::Pairs(pairs)) = objective.requests() {
        let named = |(kind, pair): (usize, &Pair)| NamedPair {
            name: Instance { declared: "p\"".into(), arguments: vec![Value::Integer(kind as i64)] },
            request: pair.request.clone(),
            response: pair.response.clone(),
            costs: None,
        };
        model.pairs = pairs.iter().enumerate().map(named).collect();
        model.objectives[0].pairs = (0..pairs.len()).collect();
    }
    model.objectives[0].objective = objective;
    let options = Options { strategies: Strategies::Both, optimal: true, ..Options::default() };
    let solution = solve(model.problem(&model.objectives[0]), options, &Budget::default());
    (model, solution.unwrap())
}

fn tiny_model() -> Model {
    game_of("0 1 0 0,1; 1 2 1 1;").0.unwrap()
}

fn text_of(model: &Model, solution: &Solution) -> Vec<u8> {
    let mut text = Vec::new();
    write(
        &mut text,
        model,
        &[(&model.objectives[0], solution)],
        Parts { strategies: true, values: true },
    )
    .unwrap();
    text
}

#[test]
fn solutions_come_back_as_written() {
    for seed in seeds(140) {
        let (model, solution) = solved_game(seed);
        let text = text_of(&model, &solution);
        assert!(!text.contains(&0x1b) && !str::from_utf8(&text).unwrap().contains('\u{9b}'));
        let objective = &model.objectives[0].objective;
        let is_reaching = matches!(objective.goal, Goal::Reach { .. });
        let expected = ClaimedSolution {
            size: [model.arena.vertex_count(), model.arena.edge_count()].map(|it| Some(it as u64)),
            condition: Some(objective.goal_name()),
            deadlines: objective.has_deadlines().then(|| objective.deadlines()),
            winner: Some(solution.winner_from(&model.starts)),
            regions: Player::BOTH.map(|player| solution.region(player)),
            bound: ClaimedBound {
                optimum: Some(solution.optimum()),
                guarantees: [solution.guarantee(), None],
                interval: None,
                certificate: solution.certificate,
            },
            waits: if is_reaching { Vec::new() } else { solution.waits },
            strategies: solution.strategies,
        };
        assert_eq!(solution_of(text, &model).unwrap(), [(Some("main".into()), expected)]);
    }
}

#[test]
fn a_stopped_search_gives_its_interval_and_no_bound() {
    let model = tiny_model();
    let stopped_by = Limit::Timeout(Duration::ZERO);
    let bound = Some(Interval { at_least: 3, at_most: Some(1 << 70) });
    let search = SearchStatus::Stopped(stopped_by);
    let text =
        text_of(&model, &Solution { bound, search, ..Solution::from_region(VertexSet::full(2)) });
    assert!(!str::from_utf8(&text).unwrap().contains("\"bound\""));
    let claimed = solution_of(text, &model).unwrap().remove(0).1;
    assert_eq!((claimed.bound.optimum, claimed.bound.interval), (None, bound));
}

#[test]
fn false_claims_are_kept_for_the_verifier() {
    let text = r#"{"vertices": 9, "later": [{}], "objectives": [{"name": "x", "winner": "player1",
        "regions": {"player0": ["1"], "player1": ["\u0031"]},
        "strategies": {"player0": {"moves": [[0, "1", "0"]], "guarantee": 5}}}]}"#;
    let file = solution_of(text, &tiny_model()).unwrap();
    let claimed = &file[0].1;
    assert_eq!((claimed.size[0], claimed.winner), (Some(9), Some(Some(Player::One))));
    assert_eq!(claimed.regions, [(); 2].map(|()| VertexSet::of(2, [Vertex(1)])));
    let strategy = claimed.strategies[0].as_ref().unwrap();
    assert_eq!(
        (strategy.successor(0, Vertex(1)), claimed.bound.guarantees[0]),
        (Some(Vertex(0)), Some(5))
    );
}

#[test]
fn deep_nesting_takes_no_stack() {
    let nested = "[".repeat(200_000) + &"]".repeat(200_000);
    let error = solution_of(format!("{{\"objectives\": {nested}}}"), &tiny_model()).unwrap_err();
    assert_eq!(error, "in:1:17: error[E0521]: expected an object, found a list");
}

#[test]
fn a_damaged_solution_is_json_or_is_refused_with_a_place() {
    let mut outcomes = [0, 0];
    for seed in seeds(70) {
        let rng = &mut Rng::with_seed(seed);
        let (model, solution) = solved_game(seed);
        let text = text_of(&model, &solution);
        for _ in 0..30 {
            let mut bytes = text.clone();
            damage(rng, &mut bytes, &SPLINTERS);
            let outcome = solution_of(&bytes, &model);
            outcomes[usize::from(outcome.is_ok())] += 1;
            let text = String::from_utf8_lossy(&bytes);
            match outcome {
                Ok(_) => assert!(serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok()),
                Err(error) => {
                    assert!(error.starts_with("in:") || !text.starts_with("{\n"), "{error}")
                }
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}
