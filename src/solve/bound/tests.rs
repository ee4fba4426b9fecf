use super::floor;
use crate::budget::Budget;
use crate::solve::deadlines::tests::{for_won_games, product_keeps_to};

#[test]
fn no_strategy_keeps_below_the_floor() {
    let mut floors = [0; 2];
    for_won_games(400, 24, |problem, context| {
        let kinds = &problem.objective.kinds_without_deadline();
        let floor = floor::of_each_kind_alone(problem, kinds, 1000, &Budget::default()).unwrap();
        if floor > 0 {
            assert!(!product_keeps_to(problem, floor - 1), "floor {floor}, {context}");
            floors[usize::from(problem.objective.demand().is_bounded())] += 1;
        }
    });
    assert!(floors.iter().all(|&count| count > 50), "{floors:?}");
}
