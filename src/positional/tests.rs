use fastrand::Rng;

use super::sheet::{Coordinate, Scale, Sheet};
use super::*;
use crate::ir::{ArenaBuilder, Demand, Move, Objective, Update, Vertex, VertexSet};
use crate::testing::RandomGame;
use crate::verify::tests::{random_strategy, solved, verdict};

const SCALE: Scale = Scale { top_color: 5, top_count: 3 };

/// In the paper's notation `(c, n, s5, s3, s1)`.
fn sheet([request, cost, five, three, one]: [u64; 5]) -> Sheet {
    let scores = [(5, five), (3, three), (1, one)].into_iter().filter(|&(_, score)| score > 0);
    Sheet::Proper { request: request as u32, cost, scores: scores.collect() }
}

#[test]
fn increments_are_those_of_the_papers_example() {
    let incremented = |coordinate| sheet([3, 3, 0, 1, 3]).incremented(coordinate, SCALE);
    assert_eq!(incremented(Coordinate::Request), sheet([5, 0, 0, 0, 0]));
    assert_eq!(incremented(Coordinate::Cost), sheet([5, 0, 0, 0, 0]));
    assert_eq!(incremented(Coordinate::Score(5)), sheet([3, 3, 1, 0, 0]));
    assert_eq!(incremented(Coordinate::Score(3)), sheet([3, 3, 0, 2, 0]));
    assert_eq!(incremented(Coordinate::Score(1)), sheet([3, 3, 0, 2, 0]));
    assert_eq!(sheet([5, 3, 3, 3, 0]).incremented(Coordinate::Score(3), SCALE), Sheet::Top);
}

/// Every sheet of the scale, in the paper's order.
fn all_sheets() -> Vec<Sheet> {
    let digits = |n: u64| [n / 256 * 2 + 1, n / 64 % 4, n / 16 % 4, n / 4 % 4, n % 4];
    let proper = (0..3 * 256).map(|number| sheet(digits(number)));
    [Sheet::Bottom].into_iter().chain(proper).chain([Sheet::Top]).collect()
}

#[test]
fn sheets_are_ordered_lexicographically() {
    assert!(all_sheets().is_sorted_by(|one, other| one < other));
}

#[test]
fn the_order_of_sheets_is_a_congruence() {
    let sheets = all_sheets();
    for (is_increment, color) in (0..=5).flat_map(|color| [(false, color), (true, color)]) {
        let extended = sheets.iter().map(|sheet| sheet.extended(is_increment, color, SCALE));
        assert!(extended.is_sorted(), "color {color}, increment {is_increment}");
    }
}

/// A winning strategy that needs its memory, or at least uses it, if chance gives one.
fn erratic_solution(problem: Problem<'_>, rng: &mut Rng) -> Option<Solution> {
    let mut solution = solved(problem, false);
    let safe = solution.strategies[0].take()?;
    (0..12).find_map(|_| {
        let mut strategy = random_strategy(rng, problem, Player::Zero);
        for row in &mut strategy.moves {
            if !solution.region0.contains(row.successor) || rng.u8(..3) == 0 {
                row.successor = safe.successor(0, row.vertex).unwrap_or(row.successor);
            }
        }
        let is_split = |rows: &[Move]| {
            rows[0].vertex == rows[1].vertex
                && rows[0].successor != rows[1].successor
                && solution.region0.contains(rows[0].vertex)
        };
        let uses_memory = strategy.moves.windows(2).any(is_split);
        let strategies = [Some(strategy), solution.strategies[1].clone()];
        let erratic = Solution { strategies, bound: None, ..solution.clone() };
        (uses_memory && verdict(problem, &erratic).is_ok()).then_some(erratic)
    })
}

#[test]
fn winning_strategies_stay_winning_without_their_memory() {
    let mut converted = 0;
    for seed in crate::testing::seeds(150) {
        let game = RandomGame::new(seed, 12);
        let rng = &mut Rng::with_seed(seed);
        for objective in game.all_objectives() {
            let problem = game.problem(&objective);
            let demand = objective.goal_name();
            let Some(game) = PositionalProblem::new(problem) else { continue };
            let erratic = erratic_solution(problem, rng);
            converted += usize::from(erratic.is_some());
            for solution in erratic.into_iter().chain([solved(problem, true)]) {
                let result = game.convert(solution, &Budget::default()).unwrap();
                let result = result.unwrap_or_else(|it| panic!("seed {seed}, {demand:?}: {it:?}"));
                let strategy = result.strategy(Player::Zero).unwrap();
                assert!(strategy.is_positional());
                let vouched = verdict(problem, &result).unwrap();
                assert_eq!(vouched.and_then(|bound| bound.at_most), result.guarantee());
            }
        }
    }
    assert!(converted > 200, "only {converted} strategies had memory");
}

#[test]
fn she_moves_as_after_the_longest_wait() {
    // She dawdles at 1 once before she answers at 2. Dawdling for ever would lose.
    let [request, hub, response] = [0, 1, 2].map(Vertex);
    let mut builder = ArenaBuilder::default();
    builder.push(Player::One, 1, [hub]);
    builder.push(Player::Zero, 0, [hub, response]);
    builder.push(Player::One, 2, [request]);
    let arena = builder.finish();
    let starts = VertexSet::full(3);
    let updates = vec![
        Update { from: hub, state: 0, to: hub, next: 1 },
        Update { from: hub, state: 1, to: response, next: 0 },
    ];
    let moves =
        [(0, hub), (1, response)].map(|(state, successor)| Move { vertex: hub, state, successor });
    let mut solution = Solution::from_region(starts.clone());
    solution.strategies[0] = Some(Strategy::new(2, Vec::new(), updates, moves.to_vec()));
    for demand in [Demand::Bounded, Demand::Finitary] {
        let objective = Objective::parity(&arena, demand, Costs::FREE);
        let problem = Problem { arena: &arena, starts: &starts, objective: &objective };
        let game = PositionalProblem::new(problem).unwrap();
        let result = game.convert(solution.clone(), &Budget::default()).unwrap().unwrap();
        assert_eq!(result.strategy(Player::Zero), Some(&Strategy::positional([(hub, response)])));
        assert_eq!(result.guarantee(), Some(2));
    }
}
