use std::collections::BTreeSet;

use super::{games, reference_region, region};
use crate::ir::{Costs, Demand, Objective, Pair, VertexSet};
use crate::testing::RandomGame;

#[test]
fn auto_agrees_with_the_reference_on_games_that_tell_the_conditions_apart() {
    let mut differences = [[0; 14]; 14];
    for (seed, game) in games(400, 20) {
        let regions = Vec::from_iter(game.objectives().iter().map(|objective| {
            let found = region(game.problem(objective));
            assert_eq!(
                found,
                reference_region(game.problem(objective)),
                "seed {seed}: {objective:?}"
            );
            found
        }));
        for (row, first) in differences.iter_mut().zip(&regions) {
            row.iter_mut()
                .zip(&regions)
                .for_each(|(count, second)| *count += u32::from(first != second));
        }
    }
    for (first, row) in differences.iter().enumerate() {
        for (second, &count) in row.iter().enumerate().skip(first + 1) {
            assert!(count >= 3, "objectives {first} and {second} differ on only {count} games");
        }
    }
}

#[test]
fn auto_agrees_with_the_reference_on_larger_games() {
    for (seed, game) in games(12, 250) {
        for objective in game.objectives() {
            let problem = game.problem(&objective);
            assert_eq!(
                region(problem),
                reference_region(problem),
                "seed {seed}: {}",
                objective.goal_name()
            );
        }
    }
}

type Family = fn(&RandomGame, Demand) -> Objective;
const FAMILIES: [Family; 2] = [RandomGame::parity, RandomGame::streett];

fn region_for(game: &RandomGame, family: Family, demand: Demand) -> VertexSet {
    region(game.problem(&family(game, demand)))
}

#[test]
fn a_stricter_condition_has_a_smaller_region() {
    use Demand::{Bounded, BoundedCost, Classical, Cost, Finitary};
    let inclusions = [
        (BoundedCost, Cost),
        (Cost, Classical),
        (Bounded, BoundedCost),
        (Bounded, Finitary),
        (Finitary, Cost),
    ];
    let mut strict = BTreeSet::new();
    for (seed, game) in games(200, 20) {
        for (family_index, family) in FAMILIES.into_iter().enumerate() {
            for (index, (stricter, looser)) in inclusions.into_iter().enumerate() {
                let smaller = region_for(&game, family, stricter);
                let larger = region_for(&game, family, looser);
                assert!(smaller.is_subset(&larger), "seed {seed}: {stricter:?} and {looser:?}");
                strict.extend((smaller != larger).then_some((family_index, index)));
            }
        }
    }
    assert_eq!(strict.len(), FAMILIES.len() * inclusions.len());
}

/// The costs are stored edge by edge, so that no shortcut for uniform costs applies.
fn with_every_cost(game: RandomGame, cost: u8) -> RandomGame {
    let costs = Costs::Narrow(vec![cost; game.arena.edge_count()].into());
    let pairs =
        game.pairs.iter().map(|pair| Pair { costs: costs.clone(), ..pair.clone() }).collect();
    RandomGame { costs, pairs, ..game }
}

#[test]
fn no_costs_give_the_classical_condition() {
    for (seed, game) in games(150, 20) {
        let game = with_every_cost(game, 0);
        for family in FAMILIES {
            let classical = region_for(&game, family, Demand::Classical);
            assert_eq!(region_for(&game, family, Demand::Cost), classical, "seed {seed}");
            assert_eq!(region_for(&game, family, Demand::BoundedCost), classical, "seed {seed}");
        }
    }
}

#[test]
fn costs_everywhere_give_the_finitary_and_bounded_conditions() {
    for (seed, game) in games(150, 20) {
        let game = with_every_cost(game, 7);
        for family in FAMILIES {
            let region = |demand| region_for(&game, family, demand);
            assert_eq!(region(Demand::Cost), region(Demand::Finitary), "seed {seed}");
            assert_eq!(region(Demand::BoundedCost), region(Demand::Bounded), "seed {seed}");
        }
    }
}
