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
    let mut missed = [0; 2];
    for seed in crate::testing::seeds(80) {
        let game = RandomGame::for_deadlines(seed, 10);
        let rng = &mut Rng::with_seed(seed);
        for objective in [game.all_objectives(), game.deadline_objectives()].concat() {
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
                let events = position.advance(rules, to).events;
                missed[usize::from(objective.demand().is_bounded())] += events.late.len();
                assert_ne!(position.winner(rules), Some(winner.opponent()), "seed {seed}");
            }
            if winner == Player::Zero && objective.demand().is_bounded() {
                let limit = |kind| objective.deadline(kind).or(solution.guarantee());
                let is_kept = position.record.is_none_or(|(wait, kind)| Some(wait) <= limit(kind));
                assert!(is_kept, "seed {seed}");
            }
        }
    }
    assert!(ended > 100 && missed.iter().all(|&count| count > 20), "{ended}, {missed:?}");
}
