mod brute_force;
mod certificates;

use fastrand::Rng;

use super::*;
use crate::ir::{Demand, Move, Update, Vertex, VertexSet};
use crate::plays::Play;
use crate::solve::reference::figure_one;
use crate::solve::{Options, Strategies, solve};
use crate::testing::RandomGame;
pub use brute_force::{follows, is_won_by_zero};

pub fn solved(problem: Problem<'_>, optimal: bool) -> Solution {
    let options = Options { strategies: Strategies::Both, optimal, ..Options::default() };
    solve(problem, options, &Budget::default()).unwrap()
}

pub fn verdict(problem: Problem<'_>, solution: &Solution) -> Result<Vouched, Rejection> {
    verify(problem, solution, &Budget::default()).unwrap()
}

/// A strategy with a random row for every combination of state and vertex or edge.
pub fn random_strategy(rng: &mut Rng, problem: Problem<'_>, player: Player) -> Strategy {
    let arena = problem.arena;
    let memory = rng.u32(1..=3);
    let initial = arena.vertices().map(|vertex| (vertex, rng.u32(..memory))).collect();
    let mut updates = Vec::new();
    let mut moves = Vec::new();
    for (vertex, state) in arena.vertices().flat_map(|it| (0..memory).map(move |state| (it, state)))
    {
        let successors = arena.successors(vertex);
        for &to in successors {
            updates.push(Update { from: vertex, state, to, next: rng.u32(..memory) });
        }
        if arena.owner(vertex) == player {
            moves.push(Move { vertex, state, successor: *rng.choice(successors).unwrap() });
        }
    }
    Strategy::new(memory, initial, updates, moves)
}

/// Compares the verifier with brute force on one player's claims, and tells if they hold.
fn judge(problem: Problem<'_>, solution: &Solution, player: Player, context: &str) -> bool {
    let strategy = solution.strategy(player).unwrap();
    let verdict = verify_players(problem, solution, &[player], &Budget::default()).unwrap();
    let wins = brute_force::wins(problem, player, strategy, &solution.region(player));
    assert_eq!(verdict.is_ok(), wins, "{context}: {verdict:?}");
    match &verdict {
        Ok(Some(Interval { at_most: Some(guarantee), .. })) if player == Player::Zero => {
            let expected = brute_force::guarantee(problem, strategy, &solution.region0);
            assert_eq!(*guarantee, expected, "{context}");
        }
        Err(rejection) => check_evidence(problem, player, strategy, rejection, context),
        Ok(_) => {}
    }
    wins
}

fn check_evidence(
    problem: Problem<'_>,
    player: Player,
    strategy: &Strategy,
    rejection: &Rejection,
    context: &str,
) {
    let (play, is_bounded) = match rejection {
        Rejection::Unanswered { play, .. } => (play, false),
        Rejection::Stalled { play, .. } | Rejection::LeftOpen { play, .. } => (play, true),
        Rejection::Escaped { play, restarts } => {
            (play, *restarts || problem.objective.demand().depends_on_prefix())
        }
        Rejection::NoMove { path, .. }
        | Rejection::MissesDeadline { path, .. }
        | Rejection::EndsBadly { path, .. }
        | Rejection::LeavesRegion { path, .. } => {
            return assert!(follows(problem, player, strategy, path), "{context}");
        }
        _ => panic!("{context}: {rejection:?}"),
    };
    let length = play.stem.len() + 20 * play.cycle.len();
    let prefix = Vec::from_iter(play.vertices().take(length));
    assert!(follows(problem, player, strategy, &prefix), "{context}: {rejection:?}");
    let is_lost = is_won_by_zero(problem, play, is_bounded) == (player == Player::One);
    assert!(is_lost, "{context}: {rejection:?}");
}

/// Runs `check` on every objective of some games, and wants both outcomes often.
fn for_small_problems(count: u64, mut check: impl FnMut(Problem<'_>, &mut Rng, &str) -> bool) {
    let mut outcomes = [0; 2];
    for seed in crate::testing::seeds(count) {
        let game = &RandomGame::new(seed, 6);
        let timed = &RandomGame::for_deadlines(seed, 6);
        let rng = &mut Rng::with_seed(seed);
        let plain = game.all_objectives().into_iter().map(|objective| (game, objective));
        let all = plain.chain(timed.deadline_objectives().into_iter().map(|it| (timed, it)));
        for (index, (game, objective)) in all.enumerate() {
            let context = format!("seed {seed}, objective {index}");
            outcomes[usize::from(check(game.problem(&objective), rng, &context))] += 1;
        }
    }
    assert!(outcomes.iter().all(|&seen| seen > count / 2), "{outcomes:?}");
}

#[test]
fn the_solutions_of_the_solver_are_accepted() {
    for seed in crate::testing::seeds(120) {
        let game = RandomGame::new(seed, 12);
        for objective in game.objectives() {
            let problem = game.problem(&objective);
            let verdict = verdict(problem, &solved(problem, seed % 2 == 0));
            assert!(verdict.is_ok(), "seed {seed}, {}: {verdict:?}", objective.goal_name());
        }
    }
}

#[test]
fn random_strategies_are_judged_as_by_brute_force() {
    for player in Player::BOTH {
        for_small_problems(60, |problem, rng, context| {
            let mut strategy = random_strategy(rng, problem, player);
            let demand = problem.objective.demand();
            strategy.restarts =
                player == Player::One && demand.is_eventually_bounded() && rng.bool();
            let mut solution = Solution::from_region(match (rng.bool(), player) {
                (true, _) => solved(problem, false).region0,
                (false, Player::Zero) => VertexSet::full(problem.arena.vertex_count()),
                (false, Player::One) => VertexSet::empty(problem.arena.vertex_count()),
            });
            solution.strategies[player.index()] = Some(strategy);
            judge(problem, &solution, player, context)
        });
    }
}

#[test]
fn mutated_strategies_are_judged_as_by_brute_force() {
    for_small_problems(80, |problem, rng, context| {
        let mut solution = solved(problem, false);
        solution.waits.clear();
        solution.bound = None;
        let player = solution.winner_at(Vertex(0));
        let strategy = solution.strategies[player.index()].as_mut().unwrap();
        let memory = strategy.memory;
        match (rng.u8(..5), rng.choice(0..strategy.moves.len())) {
            (0, Some(row)) => drop(strategy.moves.remove(row)),
            (1, _) => strategy.updates.iter_mut().for_each(|row| row.next = rng.u32(..memory)),
            (2, _) => strategy.restarts = false,
            (_, Some(row)) => {
                let row = &mut strategy.moves[row];
                row.successor = *rng.choice(problem.arena.successors(row.vertex)).unwrap();
            }
            _ => {}
        }
        judge(problem, &solution, player, context)
    });
}

#[test]
fn no_strategy_makes_up_for_a_wrong_region() {
    for seed in crate::testing::seeds(50) {
        let game = RandomGame::new(seed, 7);
        let rng = &mut Rng::with_seed(seed);
        for objective in game.all_objectives() {
            let problem = game.problem(&objective);
            let right = solved(problem, false);
            let vertex = rng.choice(game.arena.vertices()).unwrap();
            let mut region0 = right.region0.clone();
            let loser = right.winner_at(vertex).opponent();
            if !region0.insert(vertex) {
                region0.remove(vertex);
            }
            let mut strategy = right.strategy(loser).unwrap().clone();
            let owns = |row: &Move| right.winner_at(row.vertex) != loser && row.state == 0;
            let mut added = random_strategy(rng, problem, loser).moves;
            added.retain(|row| owns(row) && strategy.successor(0, row.vertex).is_none());
            strategy.moves.extend(added);
            strategy.moves.sort_unstable();
            let mut wrong = Solution::from_region(region0);
            wrong.strategies[loser.index()] = Some(strategy);
            let verdict = verify_players(problem, &wrong, &[loser], &Budget::default()).unwrap();
            assert!(verdict.is_err(), "seed {seed}, {}", objective.goal_name());
        }
    }
}

#[test]
fn guarantees_and_bounds_must_be_exact() {
    let game = figure_one();
    let objective = game.parity(Demand::Cost);
    let problem = game.problem(&objective);
    let right = solved(problem, true);
    assert_eq!(verdict(problem, &right), Ok(Some(Interval::exactly(0))));
    let wrong_guarantee = Err(Rejection::WrongGuarantee { claimed: 1, actual: 0 });
    let wrong_bound = Err(Rejection::WrongBound { claimed: 1, actual: 0 });
    let found = |at_least, at_most| {
        let bound = Some(Interval { at_least, at_most });
        verdict(problem, &Solution { bound, ..right.clone() })
    };
    assert_eq!(found(0, Some(1)), wrong_guarantee);
    assert_eq!(found(1, None), wrong_bound);
    let in_a_file = |bound| {
        let claimed = ClaimedSolution {
            size: [None; 2],
            condition: None,
            deadlines: None,
            winner: None,
            regions: Player::BOTH.map(|player| right.region(player)),
            bound,
            waits: Vec::new(),
            strategies: right.strategies.clone(),
        };
        claimed.verify(problem, &Player::BOTH, &Budget::default()).unwrap().map(|it| it.bound)
    };
    let optimum = |optimum| ClaimedBound { optimum: Some(optimum), ..ClaimedBound::default() };
    assert_eq!(in_a_file(optimum(Some(0))), Ok(Some(Interval::exactly(0))));
    assert_eq!(
        in_a_file(ClaimedBound { guarantees: [Some(1), None], ..optimum(Some(0)) }),
        wrong_guarantee
    );
    assert_eq!(in_a_file(optimum(Some(1))), wrong_bound);
    assert_eq!(in_a_file(optimum(None)), Err(Rejection::BoundExists { actual: 0 }));
}

#[test]
fn figure_one_needs_restarts_and_only_where_they_are_allowed() {
    let game = figure_one();
    let toggled = |demand| {
        let objective = game.parity(demand);
        let mut solution = solved(game.problem(&objective), false);
        solution.strategies[1].as_mut().unwrap().restarts ^= true;
        verdict(game.problem(&objective), &solution)
    };
    assert!(matches!(toggled(Demand::Cost), Err(Rejection::Escaped { restarts: false, .. })));
    assert_eq!(toggled(Demand::BoundedCost), Err(Rejection::MayNotRestart { player: Player::One }));
}

#[test]
fn a_play_is_shortened_to_its_period() {
    let vertices = |ids: &[u32]| Vec::from_iter(ids.iter().copied().map(Vertex));
    let play = Play { stem: vertices(&[7, 2, 1, 2]), cycle: vertices(&[1, 2, 1, 2]) };
    assert_eq!(play.shortened(), Play { stem: vertices(&[7]), cycle: vertices(&[2, 1]) });
}
