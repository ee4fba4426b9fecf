use std::collections::HashMap;
use std::sync::Arc;

use super::{games, reference_region, verified};
use crate::budget::Budget;
use crate::ir::{ArenaBuilder, Costs, Demand, Objective, Pair, Problem, Vertex, VertexSet};
use crate::solve::{Options, solve};
use crate::testing::RandomGame;

/// The wait of each kind's oldest open request, and whether one has just been overdue.
type Counters = (Vec<Option<u64>>, bool);

fn counters_at(
    problem: Problem<'_>,
    vertex: Vertex,
    waits: &[Option<u64>],
    is_overdue: bool,
) -> Counters {
    let wait = |(kind, wait): (usize, &Option<u64>)| {
        wait.filter(|_| !is_overdue && !problem.answers(vertex, kind))
            .or(problem.raises(vertex, kind).then_some(0))
    };
    (waits.iter().enumerate().map(wait).collect(), is_overdue)
}

/// Decides the bound by its definition: a classical Streett game with an exact counter for each
/// kind, and one more pair that forbids being overdue again and again.
fn can_keep_to(problem: Problem<'_>, starts: &[Vertex], bound: u64) -> bool {
    let Problem { arena, objective, .. } = problem;
    let kinds = objective.kind_count();
    let mut states = Vec::from_iter(
        starts.iter().map(|&start| (start, counters_at(problem, start, &vec![None; kinds], false))),
    );
    let mut numbers: HashMap<_, _> = states.iter().cloned().zip(0..).collect();
    let mut builder = ArenaBuilder::default();
    while let Some((vertex, (waits, is_overdue))) =
        states.get(builder.so_far().vertex_count()).cloned()
    {
        let successors = arena.edges(vertex).map(|(edge, to)| {
            let waits = Vec::from_iter(
                (0..kinds).map(|kind| Some(waits[kind]? + objective.costs(kind).of(edge))),
            );
            let stays_overdue = is_overdue && objective.demand().is_bounded();
            let state = (
                to,
                counters_at(
                    problem,
                    to,
                    &waits,
                    stays_overdue || waits.iter().any(|&wait| wait > Some(bound)),
                ),
            );
            Vertex(*numbers.entry(state.clone()).or_insert_with(|| {
                states.push(state);
                states.len() as u32 - 1
            }))
        });
        builder.push(arena.owner(vertex), 0, successors);
    }
    let product = builder.finish();
    let set = |has: &dyn Fn(&(Vertex, Counters)) -> bool| {
        Arc::new(VertexSet::of(
            states.len(),
            product.vertices().filter(|state| has(&states[state.index()])),
        ))
    };
    let pair = |request, response| Pair { request, response, costs: Costs::FREE, deadline: None };
    let mut pairs = vec![pair(set(&|state| state.1.1), set(&|_| false))];
    pairs.extend((0..kinds).map(|kind| {
        pair(
            set(&|state| problem.raises(state.0, kind)),
            set(&|state| problem.answers(state.0, kind)),
        )
    }));
    let all = VertexSet::full(states.len());
    let region = reference_region(Problem {
        arena: &product,
        starts: &all,
        objective: &Objective::streett(Demand::Classical, pairs),
    });
    product.vertices().take(starts.len()).all(|state| region.contains(state))
}

#[test]
fn the_optimal_bound_can_be_kept_to_and_no_smaller_one_can() {
    let mut improved = 0;
    for (seed, game) in games(250, 12) {
        for objective in game.objectives() {
            let problem = game.problem(&objective);
            let solution = verified(problem, true);
            let starts = Vec::from_iter(
                game.starts.iter().filter(|&start| solution.region0.contains(start)),
            );
            if starts.is_empty() || !objective.demand().measures_waits() {
                assert_eq!(solution.bound, None);
                continue;
            }
            let Some(bound) = solution.optimum() else {
                panic!("seed {seed}: {:?}", solution.bound)
            };
            assert!(can_keep_to(problem, &starts, bound as u64), "seed {seed}: {objective:?}");
            assert!(
                bound == 0 || !can_keep_to(problem, &starts, bound as u64 - 1),
                "seed {seed}: {objective:?}"
            );
            improved += u32::from(verified(problem, false).guarantee() > Some(bound));
        }
    }
    assert!(improved >= 20, "the search improved only {improved} strategies");
}

fn optimal(problem: Problem<'_>, max_states: u64) -> Option<u128> {
    let options = Options { optimal: true, ..Options::default() };
    let solution = solve(problem, options, &Budget::new(max_states, None)).unwrap();
    assert_eq!(solution.stopped_search(), None);
    solution.optimum()
}

fn with_costs_mapped(game: RandomGame, map: impl Fn(u64) -> u64) -> RandomGame {
    let edges = || game.arena.vertices().flat_map(|vertex| game.arena.edges(vertex));
    let mapped = |costs: &Costs| {
        Costs::from_table(&Vec::from_iter(edges().map(|(edge, _)| map(costs.of(edge)))))
    };
    let pairs =
        game.pairs.iter().map(|pair| Pair { costs: mapped(&pair.costs), ..pair.clone() }).collect();
    let costs = mapped(&game.costs);
    let costs_by_odd_color = game.costs_by_odd_color.iter().map(mapped).collect();
    RandomGame { costs, costs_by_odd_color, pairs, ..game }
}

/// With costs of 1 and of ten million side by side, an exact counter would not fit the budget.
#[test]
fn huge_costs_beside_cheap_loops_need_few_states() {
    const HUGE: u64 = 10_000_000;
    let mut huge_bounds = 0;
    for ((seed, mixed), (_, coarse)) in games(200, 12).zip(games(200, 12)) {
        let mixed = with_costs_mapped(mixed, |cost| if cost == 3 { HUGE } else { cost });
        let coarse = with_costs_mapped(coarse, |cost| if cost == 3 { 1000 } else { cost });
        for (first, second) in mixed.objectives().iter().zip(coarse.objectives()) {
            let bounds =
                (optimal(mixed.problem(first), 20_000), optimal(coarse.problem(&second), 20_000));
            if let (Some(large), Some(small)) = bounds {
                assert_eq!(
                    (large / u128::from(HUGE), large % u128::from(HUGE)),
                    (small / 1000, small % 1000),
                    "seed {seed}"
                );
                huge_bounds += u32::from(large >= HUGE.into());
            } else {
                assert_eq!(bounds, (None, None), "seed {seed}");
            }
        }
    }
    assert!(huge_bounds >= 50, "{huge_bounds}");
}
