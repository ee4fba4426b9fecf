//! The order in which a solver is asked does not change what it says.

use fastrand::Rng;

use super::{assert_accepted, games, verified};
use crate::budget::{Budget, Limit};
use crate::ir::{
    ArenaBuilder, Costs, Demand, Interval, Pair, Player, SearchStatus, Vertex, VertexSet,
};
use crate::solve::{Options, Solver, Strategies};
use crate::testing::RandomGame;

fn random_options(rng: &mut Rng) -> Options {
    let strategies = [Strategies::None, Strategies::Cheap, Strategies::Both][rng.usize(..3)];
    Options { strategies, optimal: rng.u8(..4) == 0, caveats: rng.bool(), ..Options::default() }
}

/// Player 0 charges each of some amounts to one of two pairs. The optimum is the best partition,
/// which takes far more states to find than a first strategy has.
fn partition(seed: u64) -> RandomGame {
    const ITEMS: u32 = 9;
    let mut rng = Rng::with_seed(seed);
    let mut builder = ArenaBuilder::default();
    let mut tables = [Vec::new(), Vec::new()];
    for item in 0..ITEMS {
        builder.push(Player::Zero, 0, [1, 2].map(|side| Vertex(3 * item + side)));
        builder.push(Player::One, 0, [Vertex(3 * item + 3)]);
        builder.push(Player::One, 0, [Vertex(3 * item + 3)]);
        let amount = rng.u64(1000..2000);
        tables[0].extend([amount, 0, 0, 0]);
        tables[1].extend([0, amount, 0, 0]);
    }
    let last = builder.push(Player::One, 0, [Vertex(0)]);
    let arena = builder.finish();
    let only = |vertex| VertexSet::of(arena.vertex_count(), [vertex]);
    let pair = |table: Vec<u64>| Pair {
        request: only(Vertex(0)).into(),
        response: only(last).into(),
        costs: Costs::from_table(&[table, vec![0]].concat()),
        deadline: None,
    };
    RandomGame {
        starts: only(Vertex(0)),
        costs: Costs::STEPS,
        costs_by_odd_color: Vec::new(),
        pairs: tables.map(pair).into(),
        assumptions: Vec::new(),
        avoided: only(last).into(),
        targets: only(last).into(),
        arena,
    }
}

#[test]
fn any_sequence_of_stages_gives_the_optimum_with_strategies_that_verify() {
    let mut searched_answers = [0; 2];
    for (seed, game) in games(60, 12) {
        let rng = &mut Rng::with_seed(seed);
        // With a timeout, tables are made at another time.
        let budget = &Budget::new(1 << 20, rng.bool().then_some(std::time::Duration::MAX));
        for objective in game.all_objectives() {
            let problem = game.problem(&objective);
            let expected = verified(problem, true);
            let mut solver = Solver::new(problem, random_options(rng), budget).unwrap();
            for _ in 0..3 {
                let Some(optimum) = expected.optimum().filter(|_| rng.bool()) else {
                    solver.refine(random_options(rng)).unwrap();
                    continue;
                };
                let candidate = (optimum + rng.u128(..3)).saturating_sub(1);
                let was_open = solver.solution().bound.unwrap().allows(candidate).is_none();
                assert_eq!(solver.decide(candidate), Some(optimum <= candidate), "seed {seed}");
                searched_answers[usize::from(optimum <= candidate)] += u32::from(was_open);
            }
            let both = Options { strategies: Strategies::Both, ..Options::default() };
            solver.refine(both).unwrap();
            assert_accepted(problem, solver.solution());
            solver.refine(Options { optimal: true, ..both }).unwrap();
            assert_accepted(problem, solver.solution());
            assert_eq!(solver.solution().region0, expected.region0, "seed {seed}");
            assert_eq!(solver.solution().bound, expected.bound, "seed {seed}");
        }
    }
    assert!(searched_answers.iter().all(|&count| count > 100), "{searched_answers:?}");
}

#[test]
fn a_limit_keeps_the_regions_and_a_true_interval() {
    let options = Options { strategies: Strategies::Both, optimal: true, ..Options::default() };
    let mut unbuilt = 0;
    let mut stopped_searches = 0;
    for (seed, game) in games(150, 12) {
        let game = if seed % 15 == 0 { partition(seed) } else { game };
        for objective in game.objectives() {
            let problem = game.problem(&objective);
            let expected = verified(problem, true);
            for extra in [0, 4, 16] {
                let budget = &Budget::new(game.arena.vertex_count() as u64 + extra, None);
                let Ok(mut solver) = Solver::new(problem, options, budget) else { continue };
                match solver.refine(options) {
                    Ok(()) => assert_accepted(problem, solver.solution()),
                    Err(_) => unbuilt += 1,
                }
                let solution = solver.solution();
                assert_eq!(solution.region0, expected.region0, "seed {seed}");
                let Some((limit, Interval { at_least, at_most })) = solution.stopped_search()
                else {
                    assert_eq!(solution.search, SearchStatus::Finished);
                    assert_eq!(solution.bound, expected.bound, "seed {seed}");
                    continue;
                };
                let optimum = expected.optimum().unwrap();
                assert!((at_least..=at_most.unwrap_or(optimum)).contains(&optimum), "seed {seed}");
                assert!(matches!(limit, Limit::Size { .. }));
                stopped_searches += u32::from(at_least > 0);
            }
        }
    }
    assert!(unbuilt >= 5 && stopped_searches >= 5, "{unbuilt}, {stopped_searches}");
}

#[test]
fn a_cancelled_run_keeps_what_it_had() {
    let both = Options { strategies: Strategies::Both, ..Options::default() };
    let mut stopped = 0;
    for (_, game) in games(100, 12) {
        for objective in game.objectives() {
            let problem = game.problem(&objective);
            let budget = &Budget::default();
            let mut solver = Solver::new(problem, both, budget).unwrap();
            solver.refine(both).unwrap();
            let before = solver.solution().clone();
            budget.cancel();
            solver.refine(Options { optimal: true, ..both }).unwrap();
            assert_eq!(solver.solution().strategies, before.strategies);
            assert_eq!(solver.solution().guarantee(), before.guarantee());
            stopped +=
                u32::from(solver.solution().search == SearchStatus::Stopped(Limit::Cancelled));
        }
    }
    assert!(stopped > 20, "{stopped}");
}

#[test]
fn a_cheap_strategy_that_the_clock_stops_is_reported() {
    let game = partition(0);
    let objective = game.streett(Demand::BoundedCost);
    let cheap = Options { strategies: Strategies::Cheap, ..Options::default() };
    let budget = &Budget::default();
    let mut solver = Solver::new(game.problem(&objective), cheap, budget).unwrap();
    budget.cancel();
    assert_eq!(solver.refine(cheap), Err(Limit::Cancelled));
    assert!(solver.solution().region0.contains(Vertex(0)));
}
