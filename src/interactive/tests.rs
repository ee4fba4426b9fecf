use fastrand::Rng;

use super::position::{Position, Rules};
use crate::ir::{Demand, Player, Vertex};
use crate::solve::reference::figure_one;
use crate::testing::RandomGame;
use crate::verify::tests::solved;

#[test]
fn the_restarting_strategy_waits_longer_each_time() {
    let game = figure_one();
    let objective = game.parity(Demand::Cost);
    let problem = game.problem(&objective);
    let rules = Rules { problem, solution: &solved(problem, false) };
    let mut position = Position::new(rules, Vertex(0));
    let arrivals = (0..40).map(|_| position.advance(rules, position.best_move(rules)));
    let waits = arrivals.flat_map(|arrival| arrival.events.answered).map(|request| request.wait);
    assert_eq!(Vec::from_iter(waits), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn the_winner_never_runs_out_of_strategy_and_player_zero_keeps_her_guarantee() {
    let mut ended = 0;
    for seed in crate::testing::seeds(40) {
        let game = RandomGame::new(seed, 10);
        let rng = &mut Rng::with_seed(seed);
        for objective in game.all_objectives() {
            let problem = game.problem(&objective);
            let start = game.starts.iter().next().unwrap();
            let solution = &solved(problem, false);
            let rules = Rules { problem, solution };
            let winner = solution.winner_at(start);
            let mut position = Position::new(rules, start);
            for _ in 0..60 {
                if let Some(victor) = position.victor(rules) {
                    assert_eq!(victor, winner, "seed {seed}");
                    ended += 1;
                    break;
                }
                let to = match game.arena.owner(position.vertex()) == winner {
                    true => position.strategy_move(rules).unwrap(),
                    false if rng.bool() => position.best_move(rules),
                    false => *rng.choice(game.arena.successors(position.vertex())).unwrap(),
                };
                position.advance(rules, to);
            }
            if winner == Player::Zero && objective.demand().is_bounded() {
                let guarantee = solution.guarantee();
                assert!(position.record.map(|(wait, _)| wait) <= guarantee, "seed {seed}");
            }
        }
    }
    assert!(ended > 100, "{ended}");
}
