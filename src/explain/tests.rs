//! Each play that is shown is a real one, follows the strategy and has the costs claimed for it.

use super::forgiven;
use super::optimum::forced_wait;
use super::victory::{CloseCall, Sequel, Victory, WorstWait};
use crate::budget::Budget;
use crate::ir::{
    Assumption, Demand, Goal, Player, Problem, Solution, Strategy, Vertex, VertexSet, Wait,
};
use crate::plays::{Defeat, Ending, Overrun, Play, Round, cost_along, raised_at};
use crate::solve::reference::figure_one;
use crate::solve::{Options, Strategies, solve};
use crate::testing::RandomGame;
use crate::verify::tests::{follows, solved};

fn for_each_start(mut check: impl FnMut(Problem<'_>, &Solution, Vertex)) {
    for seed in crate::testing::seeds(100) {
        let game = RandomGame::new(seed, 10);
        let timed = RandomGame::for_deadlines(seed, 10);
        let mut with_deadlines = timed.deadline_objectives();
        fastrand::Rng::with_seed(seed).shuffle(&mut with_deadlines);
        with_deadlines.truncate(15);
        for (game, objectives) in [(&game, game.all_objectives()), (&timed, with_deadlines)] {
            let start = Vertex(seed as u32 % game.arena.vertex_count() as u32);
            let starts = VertexSet::of(game.arena.vertex_count(), [start]);
            let options = Options {
                strategies: Strategies::Both,
                optimal: seed % 3 == 0,
                only_starts: true,
                ..Options::default()
            };
            for objective in objectives {
                println!("seed {seed}, {}, {:?}", objective.goal_name(), objective.deadlines());
                let problem = Problem { starts: &starts, ..game.problem(&objective) };
                check(problem, &solve(problem, options, &Budget::default()).unwrap(), start);
            }
        }
    }
}

/// The wait of the request at the beginning of `path`, which only the last vertex may answer.
fn wait_along(problem: Problem<'_>, kind: usize, path: &[Vertex]) -> Wait {
    assert!(problem.raises(path[0], kind));
    let step = |edge: &[Vertex]| {
        assert!(!problem.answers(edge[0], kind));
        problem.objective.costs(kind).of(problem.arena.edge_between(edge[0], edge[1]).unwrap())
    };
    path.windows(2).map(step).map(Wait::from).sum()
}

fn is_fair(problem: Problem<'_>, play: &Play) -> bool {
    let visits = |set: &VertexSet| play.cycle.iter().any(|&vertex| set.contains(vertex));
    let holds = |it: &Assumption| visits(&it.response) || !visits(&it.request);
    problem.objective.assumptions.iter().all(holds)
}

/// Who has won at the end of a path, on which the play must not end earlier.
fn victor(problem: Problem<'_>, path: &[Vertex]) -> Option<Player> {
    let (&last, earlier) = path.split_last().unwrap();
    assert!(earlier.iter().all(|&vertex| problem.objective.ends_at(vertex).is_none()));
    problem.objective.ends_at(last)
}

/// The request stays open, at a growing cost or else on a fair play on which it counts.
fn check_round(problem: Problem<'_>, strategy: &Strategy, round: &Round) {
    let turns = round.turns as usize;
    let wait =
        |turns| wait_along(problem, round.kind, &round.play.unrolled(turns)[round.request..]);
    assert!(follows(problem, Player::One, strategy, &round.play.unrolled(turns + 8)));
    assert_eq!(wait(turns), round.wait);
    assert_eq!(wait(turns + 1), round.wait + round.cost_per_turn);
    let counts = round.is_raised_each_turn() || problem.objective.demand().is_strict();
    assert!(round.cost_per_turn > 0 || (counts && is_fair(problem, &round.play)));
    assert!(round.play.vertices().take(100).all(|it| problem.objective.ends_at(it).is_none()));
}

/// A long prefix of the play. The wait is as claimed, and comes back exactly if only the long run
/// counts.
fn checked_overrun(problem: Problem<'_>, overrun: &Overrun) -> Vec<Vertex> {
    let Overrun { path, kind, request, wait, way_back } = overrun;
    let waiting = &path[*request..];
    assert_eq!(wait_along(problem, *kind, waiting), *wait);
    assert_eq!(way_back.is_none(), problem.objective.demand().is_bounded());
    let mut prefix = path.clone();
    for way_back in way_back.iter().cycle().take(3) {
        assert_eq!((way_back.first(), way_back.last()), (waiting.last(), waiting.first()));
        prefix.extend(way_back[1..].iter().chain(&waiting[1..]));
    }
    assert!(prefix.windows(2).all(|edge| problem.arena.edge_between(edge[0], edge[1]).is_some()));
    assert_ne!(victor(problem, &prefix), Some(Player::One));
    prefix
}

/// The last move misses the deadline, and no answer can come before `earliest`.
fn check_miss(
    problem: Problem<'_>,
    strategy: &Strategy,
    start: Vertex,
    miss: &Overrun,
    earliest: Option<Wait>,
) {
    let prefix = checked_overrun(problem, miss);
    let deadline = problem.objective.deadline(miss.kind).unwrap();
    let (&last, before) = miss.path[miss.request..].split_last().unwrap();
    assert!(wait_along(problem, miss.kind, before) <= deadline && deadline < miss.wait);
    assert_eq!(prefix[0], start);
    assert!(miss.way_back.is_some() || follows(problem, Player::One, strategy, &prefix));
    let arena = problem.arena;
    let mut least = vec![None; arena.vertex_count()];
    least[last.index()] = Some(miss.wait);
    for from in arena.vertices().flat_map(|_| arena.vertices()) {
        for &to in arena.successors(from).iter().filter(|&&to| !problem.objective.avoids(to)) {
            let onward =
                least[from.index()].map(|it| it + cost_along(problem, miss.kind, &[from, to]));
            least[to.index()] = least[to.index()].into_iter().chain(onward).min();
        }
    }
    let answers = arena.vertices().filter(|&vertex| problem.answers(vertex, miss.kind));
    assert_eq!(earliest, answers.filter_map(|vertex| least[vertex.index()]).min());
}

#[test]
fn defeats_are_real() {
    let mut endings = [0; 5];
    let mut fair_loops = 0;
    for_each_start(|problem, solution, start| {
        if solution.region0.contains(start) {
            return;
        }
        let strategy = solution.strategy(Player::One).unwrap();
        let Defeat { way_in, rounds, ending } =
            Defeat::find(problem, strategy, start, &Budget::default()).unwrap();
        assert_eq!(way_in[0], start);
        if let Ending::Late { miss, earliest } = &ending {
            assert!(way_in.len() == 1 && rounds.is_empty());
            check_miss(problem, strategy, start, miss, *earliest);
            return endings[3 + usize::from(miss.way_back.is_some())] += 1;
        }
        assert!(way_in.len() == 1 || Overrun::first_miss(problem, &way_in).is_some());
        let start = way_in[way_in.len() - 1];
        rounds.iter().for_each(|round| check_round(problem, strategy, round));
        for pair in rounds.windows(2) {
            assert!(strategy.restarts);
            assert_eq!(pair[0].play.cycle[0], pair[1].play.start());
            assert!(pair[0].wait < pair[1].wait || pair[1].cost_per_turn == 0);
        }
        if let Ending::Avoided(path) = &ending {
            assert_eq!(path[0], rounds.last().map_or(start, |last| last.play.cycle[0]));
            assert!(follows(problem, Player::One, strategy, path));
            assert_eq!(victor(problem, path), Some(Player::One));
            return endings[2] += 1;
        }
        assert_eq!(rounds[0].play.start(), start);
        let last = &rounds[rounds.len() - 1];
        match ending {
            Ending::Stays => {
                assert!(
                    problem.objective.demand().depends_on_prefix() || last.is_raised_each_turn()
                );
                fair_loops += usize::from(
                    last.cost_per_turn == 0 && !problem.objective.assumptions.is_empty(),
                );
            }
            Ending::Repeats { round } => assert_eq!(rounds[round].play.start(), last.play.cycle[0]),
            _ => assert!(strategy.restarts),
        }
        endings[usize::from(ending == Ending::Stays)] += 1;
    });
    assert!(
        endings.iter().all(|&count| count > 20) && fair_loops > 20,
        "{endings:?}, {fair_loops}"
    );
}

#[test]
fn a_forgiven_request_is_left_open_by_her_own_strategy() {
    let mut found = 0;
    for_each_start(|problem, solution, start| {
        let twin = problem.objective.strict_twin();
        let (Some(twin), true) = (&twin, solution.region0.contains(start)) else { return };
        let strategies = Strategies::Both;
        let options = Options { strategies, caveats: true, witness: true, ..Options::default() };
        let solution = solve(problem, options, &Budget::default()).unwrap();
        let hers = solution.strategy(Player::Zero).unwrap();
        let twin = Problem { objective: twin, ..problem };
        assert_eq!(solution.witness.is_none(), solved(twin, false).region0.contains(start));
        let Some(his) = &solution.witness else { return };
        let Round { play, kind, request, .. } =
            forgiven::find(problem, [hers, his], start, &Budget::default()).unwrap();
        let prefix = play.unrolled(3);
        assert!(prefix[0] == start && follows(problem, Player::Zero, hers, &prefix));
        wait_along(problem, kind, &prefix[request..]);
        assert!(!play.cycle.iter().any(|&vertex| problem.raises(vertex, kind)));
        found += 1;
    });
    assert!(found > 50, "{found}");
}

#[test]
fn a_deadline_that_is_missed_at_first_is_missed_by_her_own_strategy() {
    let mut found = 0;
    for seed in crate::testing::seeds(60) {
        let game = RandomGame::for_deadlines(seed, 10);
        let mut objectives = game.deadline_objectives();
        objectives.retain(|objective| objective.demand().is_eventually_bounded());
        for objective in &objectives {
            let problem = game.problem(objective);
            let solution = solved(problem, false);
            let hers = solution.strategy(Player::Zero).unwrap();
            for start in solution.region0.iter() {
                let late = forgiven::late_at_first(problem, hers, start, &Budget::default());
                let Some(Overrun { path, kind, request, wait, .. }) = late.unwrap() else {
                    continue;
                };
                assert!(path[0] == start && follows(problem, Player::Zero, hers, &path));
                assert_eq!(wait_along(problem, kind, &path[request..]), wait);
                assert!(wait > objective.deadline(kind).unwrap());
                found += 1;
            }
        }
    }
    assert!(found > 20, "{found}");
}

/// A long prefix of the play that `worst` stands for.
fn checked_prefix(problem: Problem<'_>, worst: &WorstWait) -> Vec<Vertex> {
    let WorstWait { way_in, kind, waiting, wait, sequel } = worst;
    assert_eq!(way_in.last(), waiting.first());
    assert_eq!(wait_along(problem, *kind, waiting), *wait);
    let mut onward = waiting.clone();
    match sequel {
        Sequel::Answered { way_back } => {
            assert!(problem.answers(waiting[waiting.len() - 1], *kind));
            assert_eq!(way_back.is_none(), problem.objective.demand().depends_on_prefix());
            for way_back in way_back.iter().cycle().take(3) {
                onward.extend(way_back[1..].iter().chain(&waiting[1..]));
            }
        }
        Sequel::Unanswered(play) => {
            onward.extend(&play.unrolled(3)[1..]);
            assert_eq!(wait_along(problem, *kind, &onward), *wait);
            assert!(!(problem.objective.demand().is_strict() && is_fair(problem, play)));
        }
    }
    [way_in, &onward[1..]].concat()
}

/// A prefix of the play, what it shows her guarantee to be, and the place of its sort in a tally.
fn checked(
    problem: Problem<'_>,
    region: &VertexSet,
    victory: &Victory,
) -> (Vec<Vertex>, Wait, usize) {
    let endless = |play: &Play, sort| (play.unrolled(3), 0, sort);
    match victory {
        Victory::Wait(worst) => {
            (checked_prefix(problem, worst), worst.wait, usize::from(worst.wait > 0))
        }
        Victory::Quiet(play) => {
            assert!(play.cycle.iter().all(|&it| raised_at(problem, it).count() == 0));
            endless(play, 2)
        }
        Victory::Fair(play) => {
            let is_answered = |kind| play.cycle.iter().any(|&it| problem.answers(it, kind));
            assert!(play.cycle.iter().flat_map(|&it| raised_at(problem, it)).all(is_answered));
            assert!(is_fair(problem, play));
            endless(play, 3)
        }
        Victory::Unfair(play) => {
            assert!(!is_fair(problem, play));
            endless(play, 4)
        }
        Victory::Arrival(path) => {
            assert_eq!(victor(problem, path), Some(Player::Zero));
            (path.clone(), cost_along(problem, 0, path), 5)
        }
        Victory::Safe(CloseCall { way_in, blunder, onward }) => {
            assert_eq!(
                (&problem.objective.goal, way_in.last()),
                (&Goal::Safety, Some(&onward.start()))
            );
            for &to in blunder.iter() {
                assert!(
                    problem.arena.edge_between(onward.start(), to).is_some()
                        && !region.contains(to)
                );
                assert_eq!(problem.arena.owner(onward.start()), Player::Zero);
            }
            ([way_in, &onward.unrolled(3)[1..]].concat(), 0, 6)
        }
    }
}

#[test]
fn victories_are_real_and_wait_for_the_guarantee() {
    let mut sorts = [0; 8];
    for_each_start(|problem, solution, start| {
        if !solution.region0.contains(start) {
            return;
        }
        let strategy = solution.strategy(Player::Zero).unwrap();
        let region = &solution.region0;
        let victory = Victory::find(problem, strategy, region, &Budget::default()).unwrap();
        let (prefix, wait, sort) = checked(problem, region, &victory);
        assert_eq!(prefix[0], start);
        assert!(follows(problem, Player::Zero, strategy, &prefix));
        assert_ne!(victor(problem, &prefix), Some(Player::One));
        let objective = problem.objective;
        if let Victory::Wait(WorstWait { kind, .. }) = victory
            && let Some(deadline) = objective.deadline(kind)
        {
            let slack = |(kind, wait)| Some(objective.deadline(kind)? - wait);
            let waiting = solution.waits.iter().enumerate().filter(|&(_, &wait)| wait > 0);
            assert!(waiting.map(slack).all(|slack| slack >= Some(deadline - wait)));
            assert_eq!(wait, solution.waits[kind]);
            return sorts[7] += 1;
        }
        assert_eq!(wait, solution.guarantee().unwrap_or(0));
        sorts[sort] += 1;
    });
    assert!(sorts.iter().all(|&count| count > 20), "{sorts:?}");
}

#[test]
fn in_figure_one_he_comes_back_to_wait_longer() {
    let game = figure_one();
    let objective = game.parity(Demand::Cost);
    let problem = game.problem(&objective);
    let [a, b, c] = [0, 1, 2].map(Vertex);
    let solution = solved(problem, false);
    let strategy = solution.strategy(Player::One).unwrap();
    let Defeat { rounds, ending, .. } =
        Defeat::find(problem, strategy, a, &Budget::default()).unwrap();
    let plays = rounds.iter().map(|round| round.play.unrolled(round.turns as usize));
    assert_eq!(Vec::from_iter(plays), [vec![a, b, b], vec![b, c, a, b, b, b]]);
    assert_eq!(ending, Ending::Repeats { round: 1 });
}

#[test]
fn a_forced_wait_is_real_and_as_long_as_the_optimum() {
    let mut found = [[0; 2]; 2];
    for_each_start(|problem, solution, start| {
        let Some(proof) = &solution.certificate else { return };
        let hers = solution.strategy(Player::Zero).unwrap();
        let forced = forced_wait(problem, hers, proof, &Budget::default()).unwrap();
        let prefix = checked_overrun(problem, &forced);
        assert!(prefix[0] == start && follows(problem, Player::Zero, hers, &prefix));
        assert_eq!(problem.objective.deadline(forced.kind), None);
        assert_eq!(Some(forced.wait), solution.guarantee());
        let has_deadlines = problem.objective.has_deadlines();
        found[usize::from(has_deadlines)][usize::from(forced.way_back.is_some())] += 1;
    });
    assert!(found.as_flattened().iter().all(|&count| count > 10), "{found:?}");
}
