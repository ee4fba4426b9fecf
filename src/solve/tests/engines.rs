//! The paths that small games would not take by themselves.

use fastrand::Rng;

use super::families::{bipartite, jurdzinski, recursive_ladder, shaken, tied_ring};
use super::{assert_accepted, games, reference_region, verified};
use crate::budget::Budget;
use crate::ir::{
    Arena, ArenaBuilder, Costs, Demand, Objective, Player, Problem, Solution, Vertex, VertexSet,
};
use crate::solve::effort::{Allowance, Effort};
use crate::solve::pair_sets::PairTable;
use crate::solve::parity::Entrant;
use crate::solve::regions::Regions;
use crate::solve::{parity, streett};

#[track_caller]
fn assert_right(problem: Problem<'_>, regions: &Regions) {
    let strategy = |player| {
        regions
            .machine(problem.arena, player)
            .to_strategy(problem.arena, player, &Budget::default())
            .ok()
    };
    let solution = Solution {
        strategies: Player::BOTH.map(strategy),
        ..Solution::from_region(regions.region(Player::Zero))
    };
    assert_eq!(solution.region0, reference_region(problem), "{problem:?}");
    assert_accepted(problem, &solution);
}

/// Long edges and as many colors as vertices make deep recursions and many tangles.
fn tangled_arena(seed: u64) -> Arena {
    let mut rng = Rng::with_seed(seed);
    let count = rng.u32(2..90);
    let mut builder = ArenaBuilder::default();
    for _ in 0..count {
        let successors = Vec::from_iter((0..rng.u32(1..=3)).map(|_| Vertex(rng.u32(..count))));
        builder.push(Player::BOTH[rng.usize(..2)], rng.u32(..count), successors);
    }
    builder.finish()
}

#[test]
fn each_entrant_is_right_alone_and_in_the_race() {
    let budget = Budget::default();
    for (seed, game) in games(150, 40) {
        let worst_case = if seed % 2 == 0 { jurdzinski(3, 4) } else { recursive_ladder(8) };
        let worst_case = shaken(&worst_case.arena, seed).arena;
        let alternating = bipartite(1 + seed as u32 % 40, seed).arena;
        for arena in [game.arena, tangled_arena(seed), alternating, worst_case] {
            let objective = Objective::parity(&arena, Demand::Classical, Costs::FREE);
            let starts = VertexSet::full(arena.vertex_count());
            let problem = Problem { arena: &arena, starts: &starts, objective: &objective };
            let alone = Entrant::ALL.chunks(1).map(|entrants| (0, entrants));
            for (passes, entrants) in alone.chain([0, 3].map(|passes| (passes, &Entrant::ALL[..])))
            {
                let regions = parity::solve_with(&arena, passes, entrants, &budget).unwrap();
                assert_right(problem, &regions);
            }
        }
    }
}

/// These components are large enough to be searched near what was last removed.
#[test]
fn chains_that_fall_link_by_link() {
    let mut differing = 0;
    for (seed, _) in games(36, 2) {
        let chain = [jurdzinski(2, 30), jurdzinski(3, 30), tied_ring(70)];
        let game = shaken(&chain[seed as usize % 3].arena, seed);
        let regions =
            [Demand::Bounded, Demand::Finitary, Demand::BoundedCost, Demand::Cost].map(|demand| {
                let objective = game.parity(demand);
                let region = verified(game.problem(&objective), false).region0;
                assert_eq!(region, reference_region(game.problem(&objective)), "seed {seed}");
                region
            });
        differing += u32::from(regions[0] != regions[1]);
    }
    assert!(differing >= 18, "{differing}");
}

#[test]
fn many_colors_with_costs() {
    for (seed, _) in games(100, 2) {
        let (arena, mut rng) = (tangled_arena(seed), Rng::with_seed(seed));
        let costs = Costs::from_table(&Vec::from_iter(
            (0..arena.edge_count()).map(|_| u64::from(rng.f32() < 0.25)),
        ));
        let starts = VertexSet::full(arena.vertex_count());
        for demand in Demand::ALL {
            let objective = Objective::parity(&arena, demand, costs.clone());
            verified(Problem { arena: &arena, starts: &starts, objective: &objective }, false);
        }
    }
}

#[test]
fn idle_goals_are_served_on_demand() {
    let budget = Budget::default();
    for (seed, game) in games(1500, 24) {
        let arena = if seed % 2 == 0 {
            game.arena.clone()
        } else {
            super::families::rewired(&game.arena, seed)
        };
        let objective = game.streett(Demand::Classical);
        let problem = Problem { arena: &arena, ..game.problem(&objective) };
        let effort = Effort::new(&budget, [Allowance::Unlimited; 2]);
        assert_right(
            problem,
            &streett::solve_with_threshold(&arena, &PairTable::of(problem), 0, &effort).unwrap(),
        );
    }
}

/// Copies of a pair change no winner, but they open together, which defeats the small products.
#[test]
fn many_pairs_give_the_regions_of_few() {
    for (seed, game) in games(60, 20) {
        let first_often = std::iter::repeat_n(&game.pairs[0], 70);
        let many = Vec::from_iter(first_often.chain(&game.pairs).cloned());
        for demand in Demand::ALL {
            let solution = verified(game.problem(&Objective::streett(demand, many.clone())), false);
            assert_eq!(
                solution.region0,
                reference_region(game.problem(&game.streett(demand))),
                "seed {seed}"
            );
        }
    }
}
