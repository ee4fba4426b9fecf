//! The paths that small games would not take by themselves.

use std::sync::Arc;

use fastrand::Rng;

use super::families::{bipartite, jurdzinski, recursive_ladder, rewired, shaken, tied_ring};
use super::{assert_accepted, games, reference_region, verified};
use crate::budget::{Budget, Limit};
use crate::ir::{
    Arena, ArenaBuilder, Costs, Demand, Objective, Pair, Player, Problem, Solution, Vertex,
    VertexSet,
};
use crate::solve::decomposition::{ComponentSolver, Decomposition};
use crate::solve::effort::{Allowance, Effort};
use crate::solve::graph::Extractor;
use crate::solve::pair_sets::PairTable;
use crate::solve::parity::race::{self, NewRacer, RACERS};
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

/// Many vertices have a loop that their owner loses, and so are tangles with several escapes.
fn looping_arena(seed: u64) -> Arena {
    let mut rng = Rng::with_seed(seed);
    let count = rng.u32(2..40);
    let mut builder = ArenaBuilder::default();
    for vertex in (0..count).map(Vertex) {
        let color = rng.u32(..count);
        let successors = [Vertex(rng.u32(..count)), Vertex(rng.u32(..count)), vertex];
        builder.push(Player::favored_by(color + 1), color, successors[..rng.usize(2..=3)].to_vec());
    }
    builder.finish()
}

/// Gives every subgame straight to the race, though Zielonka's algorithm would settle most of them.
struct RaceOnly<'a> {
    arena: &'a Arena,
    racers: &'a [NewRacer],
    budget: &'a Budget,
}

impl ComponentSolver for RaceOnly<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        Player::favored_by(self.arena.color(vertex))
    }

    fn solve_component(&mut self, subgame: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        let extractor = &mut Extractor::new(self.arena.vertex_count());
        race::decide_half(
            self.arena,
            subgame.to_vec(),
            self.racers,
            extractor,
            regions,
            self.budget,
        )
    }
}

fn raced(arena: &Arena, racers: &[NewRacer], budget: &Budget) -> Result<Regions, Limit> {
    Decomposition::new(arena).finish(&mut RaceOnly { arena, racers, budget }, budget)
}

#[track_caller]
fn assert_solves_parity(arena: &Arena, regions: &Regions) {
    let objective = Objective::parity(arena, Demand::Classical, Costs::FREE);
    let starts = VertexSet::full(arena.vertex_count());
    assert_right(Problem { arena, starts: &starts, objective: &objective }, regions);
}

#[test]
fn each_racer_is_right_alone_and_in_the_race() {
    let budget = Budget::default();
    for (seed, game) in games(150, 40) {
        let worst_case = if seed % 2 == 0 { jurdzinski(3, 4) } else { recursive_ladder(8) };
        let worst_case = shaken(&worst_case.arena, seed).arena;
        let alternating = bipartite(1 + seed as u32 % 40, seed).arena;
        for arena in [game.arena, tangled_arena(seed), looping_arena(seed), alternating, worst_case]
        {
            for racers in RACERS.chunks(1).chain([&RACERS[..]]) {
                assert_solves_parity(&arena, &raced(&arena, racers, &budget).unwrap());
            }
            assert_solves_parity(&arena, &parity::solve(&arena, &budget).unwrap());
        }
    }
}

/// Each of Player 1's many loops is a tangle of Player 0, with an escape to each of her vertices.
#[test]
fn the_race_goes_on_when_tangles_fill_the_memory() {
    const SIDE: u32 = 600;
    let hers = (0..SIDE).map(Vertex);
    let his = (SIDE..2 * SIDE).map(Vertex);
    let odd_loop = Vertex(2 * SIDE);
    let mut builder = ArenaBuilder::default();
    for (vertex, partner) in hers.clone().zip(his.clone()) {
        builder.push(Player::Zero, 2, [vertex, partner, odd_loop]);
    }
    for vertex in his {
        builder.push(Player::One, 0, hers.clone().chain([vertex]));
    }
    builder.push(Player::One, 1, [Vertex(0), odd_loop]);
    let arena = builder.finish();

    let budget = Budget::new(arena.vertex_count() as u64, None);
    let alone = raced(&arena, &RACERS[..1], &budget).err();
    assert!(matches!(alone, Some(Limit::Size { what: "bytes for tangles", .. })), "{alone:?}");
    // Tangle learning has the first turn, and meets the limit in its first step.
    let regions = raced(&arena, &RACERS, &budget).unwrap();
    assert_eq!(Vec::from_iter(regions.region(Player::One).iter()), [odd_loop]);
    assert_solves_parity(&arena, &regions);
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
        let arena = tangled_arena(seed);
        let mut rng = Rng::with_seed(seed);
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

/// A pair with a single request is idle in much of the arena.
#[test]
fn idle_pairs_are_served_on_demand() {
    let budget = Budget::default();
    for (seed, game) in games(1500, 24) {
        let arena = if seed % 2 == 0 { game.arena.clone() } else { rewired(&game.arena, seed) };
        let count = arena.vertex_count();
        let mut rng = Rng::with_seed(seed);
        let mut sample = |size| {
            Arc::new(VertexSet::of(count, (0..size).map(|_| Vertex(rng.u32(..count as u32)))))
        };
        let sparse = (0..seed % 7).map(|_| Pair {
            request: sample(1),
            response: sample(3),
            costs: Costs::FREE,
            deadline: None,
        });
        let pairs = game.pairs.iter().cloned().chain(sparse).collect();
        let objective = Objective::streett(Demand::Classical, pairs);
        let problem = Problem { arena: &arena, ..game.problem(&objective) };
        let effort = Effort::new(&budget, [Allowance::Unlimited; 2]);
        assert_right(problem, &streett::solve(&arena, &PairTable::of(problem), &effort).unwrap());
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
