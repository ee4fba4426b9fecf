//! Games on which a careless algorithm needs quadratic or factorial time, or a deep stack.

use std::sync::Arc;

use fastrand::Rng;

use super::{assert_accepted, region, verified};
use crate::budget::Budget;
use crate::ir::{Arena, ArenaBuilder, Costs, Demand, Pair, Player, Vertex, VertexSet};
use crate::solve::{Options, Strategies, solve};
use crate::testing::RandomGame;

/// `describe` gives a vertex's owner, color and successors. `pairs` has requests and responses.
fn game(
    count: u32,
    describe: impl Fn(u32) -> (Player, u32, Vec<u32>),
    charges: impl Fn(u32, u32) -> bool,
    pairs: Vec<[Vec<u32>; 2]>,
) -> RandomGame {
    let mut builder = ArenaBuilder::default();
    for (owner, color, successors) in (0..count).map(describe) {
        builder.push(owner, color, successors.into_iter().map(Vertex));
    }
    let arena = builder.finish();
    let edges = arena
        .vertices()
        .flat_map(|from| arena.successors(from).iter().map(move |to| (from.0, to.0)));
    let costs =
        Costs::from_table(&Vec::from_iter(edges.map(|(from, to)| u64::from(charges(from, to)))));
    let set = |members: Vec<u32>| {
        Arc::new(VertexSet::of(count as usize, members.into_iter().map(Vertex)))
    };
    let pair = |[request, response]: [Vec<u32>; 2]| Pair {
        request: set(request),
        response: set(response),
        costs: costs.clone(),
        deadline: None,
    };
    let pairs = pairs.into_iter().map(pair).collect();
    RandomGame {
        starts: VertexSet::of(count as usize, [Vertex(0)]),
        costs_by_odd_color: Vec::new(),
        arena,
        costs,
        pairs,
        ..RandomGame::new(0, 2)
    }
}

/// The same vertices with long edges, and more of them Player 0's.
pub fn rewired(arena: &Arena, seed: u64) -> Arena {
    let mut rng = Rng::with_seed(seed);
    let mut builder = ArenaBuilder::default();
    for vertex in arena.vertices() {
        let successors = Vec::from_iter(
            (0..rng.u32(1..=3)).map(|_| Vertex(rng.u32(..arena.vertex_count() as u32))),
        );
        builder.push(Player::BOTH[usize::from(rng.f32() < 0.4)], arena.color(vertex), successors);
    }
    builder.finish()
}

/// The same game with its vertices in a random order, a few more edges, and random costs.
pub fn shaken(arena: &Arena, seed: u64) -> RandomGame {
    let mut rng = Rng::with_seed(seed);
    let count = arena.vertex_count() as u32;
    let mut old = Vec::from_iter(arena.vertices());
    rng.shuffle(&mut old);
    let mut new = vec![0; old.len()];
    (0..count).for_each(|number| new[old[number as usize].index()] = number);
    let extra = Vec::from_iter((0..seed % 4).map(|_| (rng.u32(..count), rng.u32(..count))));
    let is_dear = Vec::from_iter((0..count).map(|_| rng.f32() < 0.7));
    let describe = |vertex: u32| {
        let original = old[vertex as usize];
        let kept = arena.successors(original).iter().map(|next| new[next.index()]);
        let added = extra.iter().filter(|edge| edge.0 == vertex).map(|edge| edge.1);
        (arena.owner(original), arena.color(original), kept.chain(added).collect())
    };
    game(count, describe, |from, _| is_dear[from as usize], Vec::new())
}

/// Jurdziński's games. Player 1 wins the first level. In each other, Player 0 wins a block only
/// once she has won the one to its right.
pub fn jurdzinski(levels: u32, blocks: u32) -> RandomGame {
    let base = 2 * blocks + 1;
    let width = 3 * blocks + 1;
    let describe = |vertex: u32| {
        if vertex < base {
            let beside = [vertex.wrapping_sub(1), vertex + 1].into_iter().filter(|&to| to < base);
            let above = (1..levels).map(|level| base + (level - 1) * width + vertex / 2 * 3 + 1);
            let successors = beside.chain(above.filter(|_| vertex % 2 == 1)).collect();
            return (Player::favored_by(vertex), vertex % 2, successors);
        }
        let color = 2 + (vertex - base) / width * 2;
        let place = (vertex - base) % width;
        match place % 3 {
            0 if place == 0 => (Player::One, color, vec![vertex + 1, vertex + 2]),
            0 if place == width - 1 => (Player::One, color, vec![vertex - 2]),
            0 => (Player::One, color, vec![vertex - 2, vertex + 1, vertex + 2]),
            1 => (Player::Zero, color, vec![vertex - 1, vertex + 2, place / 3 * 2 + 1]),
            _ => (Player::Zero, color + 1, vec![vertex - 1]),
        }
    };
    game(base + (levels - 1) * width, describe, |_, _| true, Vec::new())
}

/// Friedmann's games, on which Zielonka's algorithm takes exponential time.
pub fn recursive_ladder(rungs: u32) -> RandomGame {
    let describe = |vertex: u32| {
        let rung = vertex / 5;
        let first = vertex - vertex % 5;
        let (side, color, places) = match vertex % 5 {
            0 => (1, 3 * rung + 5, vec![1, 4]),
            1 => (0, 3 * rung + 4, vec![-4, 2, 6]),
            2 => (1, 3 * rung + 3, vec![1, 4]),
            3 => (0, rung % 2, vec![1, 4]),
            _ => (1, rung % 2, vec![3, 5]),
        };
        let successors = places.into_iter().filter_map(|place| first.checked_add_signed(place));
        (Player::favored_by(rung + side), color, successors.filter(|&to| to < 5 * rungs).collect())
    };
    game(5 * rungs, describe, |_, _| true, Vec::new())
}

#[test]
fn jurdzinskis_blocks_fall_one_after_another() {
    const BLOCKS: u32 = 3000;
    let ordered = jurdzinski(3, BLOCKS);
    for game in [shaken(&ordered.arena, 0), ordered] {
        for demand in [Demand::Classical, Demand::Finitary] {
            let lost = game.arena.vertex_count() - region(game.problem(&game.parity(demand))).len();
            assert_eq!(lost, 2 * BLOCKS as usize + 1, "{demand:?}");
        }
    }
}

/// Each player's vertices lead to the other's at random, and there are as many colors as vertices.
pub fn bipartite(half: u32, seed: u64) -> RandomGame {
    let describe = |vertex: u32| {
        let mut rng = Rng::with_seed(seed << 32 | u64::from(vertex)).fork();
        let side = vertex % 2;
        let successors = [(); 2].map(|()| 2 * rng.u32(..half) + 1 - side);
        (Player::favored_by(side), rng.u32(..2 * half), successors.into())
    };
    game(2 * half, describe, |_, _| true, Vec::new())
}

/// A strategy with a part for each color would have hundreds of nodes for each vertex.
#[test]
fn many_lost_requests_share_a_small_strategy() {
    for game in [recursive_ladder(600), bipartite(1500, 1)] {
        let options = Options { strategies: Strategies::Both, ..Options::default() };
        let budget = Budget::new(8 * game.arena.vertex_count() as u64, None);
        for demand in [Demand::Classical, Demand::Bounded, Demand::Finitary] {
            let objective = game.parity(demand);
            let problem = game.problem(&objective);
            assert_accepted(problem, &solve(problem, options, &budget).unwrap());
        }
    }
}

/// For each set of waiting clients: Player 1 adds to it, Player 0 picks one, and a grant for each.
pub fn arbiter(clients: u32) -> RandomGame {
    let sets = 1 << clients;
    let stride = clients + 2;
    let describe = |vertex| match (vertex / stride, vertex % stride) {
        (waiting, 0) => {
            (Player::One, 0, (0..sets).map(|more| (waiting | more) * stride + 1).collect())
        }
        (0, 1) => (Player::Zero, 0, vec![0]),
        (waiting, 1) => {
            let grant = |client: u32| (waiting & !(1 << client)) * stride + 2 + client;
            (
                Player::Zero,
                0,
                (0..clients).filter(|client| waiting >> client & 1 == 1).map(grant).collect(),
            )
        }
        (waiting, _) => (Player::Zero, 0, vec![waiting * stride]),
    };
    let pair = |client: u32| {
        let requests = (0..sets)
            .filter(|waiting| waiting >> client & 1 == 1)
            .map(|waiting| waiting * stride + 1);
        [requests.collect(), (0..sets).map(|waiting| waiting * stride + 2 + client).collect()]
    };
    game(sets * stride, describe, |_, to| to % stride > 1, (0..clients).map(pair).collect())
}

#[test]
fn an_arbiter_takes_turns() {
    let game = arbiter(6);
    for demand in Demand::ALL {
        let solution = verified(game.problem(&game.streett(demand)), false);
        assert_eq!(solution.region0.len(), game.arena.vertex_count());
        assert!(solution.strategies[0].as_ref().unwrap().memory <= 6, "{demand:?}");
    }
}

/// Player 1 picks one of many requests, which Player 0 may answer or ignore.
#[test]
fn independent_pairs_need_no_order() {
    const PAIRS: u32 = 100;
    let describe = |vertex| match vertex {
        0 => (Player::One, 0, (1..=PAIRS).collect()),
        1..=PAIRS => (Player::Zero, 0, vec![0, vertex + PAIRS]),
        _ => (Player::Zero, 0, vec![0]),
    };
    let pairs = (1..=PAIRS).map(|request| [vec![request], vec![request + PAIRS]]).collect();
    let game = game(2 * PAIRS + 1, describe, |_, _| true, pairs);
    for demand in Demand::ALL {
        let solution = verified(game.problem(&game.streett(demand)), false);
        assert_eq!(solution.region0.len(), game.arena.vertex_count());
        assert!(solution.strategies[0].as_ref().unwrap().is_positional());
    }
}

/// Each link takes a round of Algorithm 1.
#[test]
fn a_long_chain_of_delays() {
    const COUNT: u32 = 40_001;
    let describe = |vertex| match vertex % 2 {
        _ if vertex == COUNT - 1 => (Player::One, 0, vec![vertex]),
        0 => (Player::One, 1, vec![vertex + 1]),
        _ => (Player::One, 0, vec![vertex, vertex + 1]),
    };
    let game = game(COUNT, describe, |from, to| from == to, Vec::new());
    assert_eq!(region(game.problem(&game.parity(Demand::Cost))).len(), COUNT as usize);
    assert_eq!(region(game.problem(&game.parity(Demand::BoundedCost))).len(), 2);
}

/// A request can be answered only on the way to the next, and the last not at all. So each pass of
/// the bounded solver finds one more to be lost. An edge back to the start makes it one component.
#[test]
fn a_long_ring_of_doomed_requests() {
    const COUNT: u32 = 30_002;
    let describe = |vertex| match (vertex % 3, COUNT - vertex) {
        (_, 1) => (Player::One, 0, vec![0, vertex]),
        (0, _) => (Player::Zero, 1, vec![vertex + 1]),
        (1, _) => (Player::Zero, 0, vec![vertex, vertex + 1]),
        _ => (Player::Zero, 2, vec![vertex + 1]),
    };
    let game = game(COUNT, describe, |_, _| true, Vec::new());
    let solution = verified(game.problem(&game.parity(Demand::Bounded)), false);
    assert_eq!(solution.region0.len(), COUNT as usize / 3);
}

/// The same, but Player 1 may go back to the start from every request, so it never falls apart.
pub fn tied_ring(links: u32) -> RandomGame {
    let describe = |vertex| match vertex % 3 {
        _ if vertex == 3 * links + 1 => (Player::One, 0, vec![vertex]),
        0 => (Player::One, 1, vec![1, vertex + 1]),
        1 => (Player::Zero, 0, vec![vertex, vertex + 1]),
        _ => (Player::Zero, 2, vec![vertex + 1]),
    };
    game(3 * links + 2, describe, |_, _| true, Vec::new())
}

#[test]
fn doomed_requests_that_stay_one_component() {
    const LINKS: u32 = 10_000;
    let game = tied_ring(LINKS);
    let solution = verified(game.problem(&game.parity(Demand::Bounded)), false);
    assert_eq!(solution.region0.len(), LINKS as usize + 1);
}

#[test]
fn a_color_for_each_vertex() {
    let ring = |count: u32| {
        let describe = |vertex: u32| {
            (
                Player::favored_by(vertex + 1),
                vertex,
                vec![vertex.saturating_sub(1), (vertex + 1) % count],
            )
        };
        game(count, describe, |from, _| from % 5 == 0, Vec::new())
    };
    let long = ring(20_000);
    let short = ring(300);
    verified(long.problem(&long.parity(Demand::Classical)), false);
    for demand in Demand::ALL {
        verified(short.problem(&short.parity(demand)), false);
    }
}
