//! The programs are well typed, and varied enough to find faults with.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::random_program;
use crate::budget::Budget;
use crate::compile::compile;
use crate::model::Overrides;
use crate::testing::seeds;
use crate::{Bound, Game, Options, Player};

fn programs(count: u64) -> impl Iterator<Item = String> {
    seeds(count).map(|seed| random_program(&mut Rng::with_seed(seed)))
}

#[test]
fn most_unfold_and_the_others_meet_each_error_of_evaluation() {
    let mut sizes = Vec::new();
    let mut errors = BTreeMap::<&str, usize>::new();
    for text in programs(300) {
        let compiled = compile(&text, &Overrides::default(), &Budget::new(20_000, None));
        sizes.extend(compiled.model.map(|model| model.arena.vertex_count()));
        if let Some(error) = compiled.diagnostics.iter().find(|it| it.is_error()) {
            let code = error.code.unwrap().text();
            assert!(code.starts_with("E04"), "{text}\n{error:#?}");
            *errors.entry(code).or_default() += 1;
        }
    }
    let total = sizes.len() + errors.values().sum::<usize>();
    assert!((70..=85).contains(&(100 * sizes.len() / total)), "{total} {errors:?}");
    let expected = Vec::from_iter((1..=10).chain([13]).map(|number| format!("E04{number:02}")));
    assert_eq!(Vec::from_iter(errors.keys().copied()), expected);
    let moderate = sizes.iter().filter(|size| (5..=300).contains(*size)).count();
    assert!(5 * moderate > 4 * sizes.len(), "{sizes:?}");
}

#[test]
fn each_construct_occurs() {
    let text = String::from_iter(programs(100));
    for keyword in crate::syntax::keywords() {
        assert!(crate::syntax::tokens(&text).any(|token| token.text == keyword), "{keyword}");
    }
    #[rustfmt::skip]
    let phrases = [
        "array[", "set of", ": int", "1..0", "..1000000", "..9223372036854775807", " not in ",
        "arrays([", "else if", "] = ", "using meter(color)", "using steps", "bound of", "wins from",
        "streett assuming", "avoid none", "ties player1", "\"at ",
    ];
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase}");
    }
}

/// Pairs of objectives that differ in one thing, of which the second is the harder.
const NEIGHBORS: [(&str, &str); 12] = [
    ("goal", "goal_cost"),
    ("goal", "goal_strict"),
    ("goal_cost", "goal_finitary"),
    ("goal_cost", "goal_bounded_cost"),
    ("goal_finitary", "goal_bounded"),
    ("goal_bounded_cost", "goal_bounded"),
    ("goal_bounded_cost", "goal_strict_cost"),
    ("goal_fair", "goal"),
    ("goal_strict_fair", "goal_strict"),
    ("goal_strict_cost_fair", "goal_strict_cost"),
    ("goal_bounded", "goal_bounded_due"),
    ("goal_strict_cost", "goal_strict_cost_due"),
];

#[test]
fn the_games_tell_the_objectives_apart() {
    let mut told_apart = BTreeMap::from(NEIGHBORS.map(|neighbors| (neighbors, 0)));
    let mut wins = [0; 2];
    let mut bounds = BTreeSet::new();
    for game in programs(200).filter_map(|text| Game::parse(text).ok()) {
        let mut regions = BTreeMap::new();
        for objective in game.objectives() {
            let options = Options::new().strategies(false).optimal(true);
            let solution = game.solve_with(objective, &options).unwrap();
            regions.insert(objective, solution.region(Player::Zero).count());
            wins[usize::from(solution.winner() != Some(Player::Zero))] += 1;
            if let Bound::Optimal(bound) = solution.bound() {
                bounds.insert(bound);
            }
        }
        for ((easier, harder), count) in &mut told_apart {
            let sizes = regions.get(easier).zip(regions.get(harder));
            *count += usize::from(sizes.is_some_and(|(easier, harder)| easier > harder));
        }
    }
    assert!(told_apart.values().all(|&count| count > 0), "{told_apart:?}");
    assert!(wins[0] < 3 * wins[1] && wins[1] < 3 * wins[0], "{wins:?}");
    assert!(bounds.len() >= 10, "{bounds:?}");
}
