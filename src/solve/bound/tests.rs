use super::antichain::{Antichain, Side};
use super::search::{Opponent, Setting};
use super::steps::reachable_within;
use super::vectors::Lanes;
use super::{Decision, by_product, candidate, floor};
use crate::budget::Budget;
use crate::ir::{Demand, Objective, Problem, VertexSet, Wait};
use crate::solve::derived::Derived;
use crate::solve::distances::{Lingering, distances};
use crate::solve::machine::measure_candidate;
use crate::solve::product::Clock;
use crate::solve::{Options, solve};
use crate::testing::{RandomGame, seeds};

/// Runs `check` on the part that she wins of each objective with a bound, in random games.
fn for_won_games(count: u64, max_vertices: u32, mut check: impl FnMut(Problem<'_>, &str)) {
    let has_search = |it: &&Objective| {
        it.demand().measures_waits() && it.avoided.is_none() && it.requests().is_some()
    };
    for seed in seeds(count) {
        let game = RandomGame::new(seed, max_vertices);
        for objective in game.all_objectives().iter().filter(has_search) {
            let whole = game.problem(objective);
            let region = solve(whole, Options::default(), &Budget::default()).unwrap().region0;
            let vertices = reachable_within(whole, &region);
            if !vertices.is_empty() {
                let context = format!("seed {seed}: {objective:?}");
                check(Derived::subgame(whole, &vertices).problem(), &context);
            }
        }
    }
}

/// A strategy that is offered must win from each of its entries, and not only from the starts.
fn is_kept(problem: Problem<'_>, decision: Decision) -> bool {
    let Decision::Kept(machine, _) = decision else { return false };
    let starts = &VertexSet::of(problem.arena.vertex_count(), machine.entry_vertices());
    let everywhere = Problem { starts, ..problem };
    assert!(
        measure_candidate(&machine, everywhere, Wait::MAX, &Budget::default()).unwrap().is_some()
    );
    true
}

fn product_keeps_to(problem: Problem<'_>, bound: Wait) -> bool {
    is_kept(
        problem,
        by_product::decide(problem, &mut Clock::new(), bound, &Budget::default()).unwrap(),
    )
}

#[test]
fn whenever_the_search_decides_it_agrees_with_the_product() {
    let (budget, mut decisions, mut bursts) = (&Budget::default(), [0; 3], 0);
    for_won_games(60, 14, |problem, context| {
        let kinds = Vec::from_iter(0..problem.objective.kind_count());
        let guide = |&kind: &usize| {
            let costs = problem.objective.costs(kind);
            let answers = |it| problem.answers(it, kind);
            distances(problem.arena, costs, answers, |_| false, Lingering::Ends, budget).unwrap()
        };
        let guides = Vec::from_iter(kinds.iter().map(guide));
        for bound in 0.. {
            let expected = product_keeps_to(problem, bound);
            let lanes = &Lanes::new(problem, kinds.clone(), bound, budget).unwrap().unwrap();
            // The guides may be missing, which must change no decision.
            let distances = if bound % 3 == 2 { &[] } else { &guides[..] };
            let free = Setting { problem, lanes, distances, opponent: Opponent::Free, budget };
            let found = candidate::decide(free).unwrap().map(|it| is_kept(problem, it));
            let by_bursts =
                candidate::refute(Setting { opponent: Opponent::Bursts, ..free }).unwrap();
            assert!(by_bursts.is_none() || !expected, "bound {bound}, {context}");
            assert!(found.is_none_or(|found| found == expected), "bound {bound}, {context}");
            bursts += u32::from(by_bursts.is_some());
            decisions[found.map_or(2, usize::from)] += 1;
            if expected {
                break;
            }
        }
    });
    let [refuted, kept, open] = decisions;
    assert!(bursts > 200, "{bursts}");
    assert!(refuted > 300 && kept > 500 && open > 0 && open * 10 < refuted + kept, "{decisions:?}");
}

#[test]
fn no_strategy_keeps_below_the_floor() {
    let mut floors = [0; 2];
    for_won_games(400, 24, |problem, context| {
        let floor = floor::of_each_kind_alone(problem, 1000, &Budget::default()).unwrap();
        if floor > 0 {
            assert!(!product_keeps_to(problem, floor - 1), "floor {floor}, {context}");
            floors[usize::from(problem.objective.demand().is_bounded())] += 1;
        }
    });
    assert!(floors.iter().all(|&count| count > 50), "{floors:?}");
}

#[test]
fn an_antichain_answers_as_a_plain_list_does() {
    let mut longest = 0;
    for seed in seeds(12) {
        let game = RandomGame::new(seed, 4);
        let rng = &mut fastrand::Rng::with_seed(seed);
        let objective = game.streett(Demand::Bounded);
        let bound = [3, 30, 31, 5000][seed as usize % 4];
        let lanes =
            &Lanes::new(game.problem(&objective), vec![0; 14], bound.into(), &Budget::default())
                .unwrap()
                .unwrap();
        let mut antichain = Antichain::default();
        let mut list = Vec::<(u32, Vec<_>)>::new();
        for id in 0..600 {
            let mut vector = lanes.closed();
            let side = [Side::Above, Side::Below][rng.usize(..2)];
            let waits = Vec::from_iter(
                (0..14).map(|lane| rng.u64(..=bound + 1).checked_sub(1).filter(|_| lane % 2 == 1)),
            );
            for (lane, wait) in waits.iter().enumerate() {
                wait.iter().for_each(|&wait| lanes.require(lane, wait, &mut vector));
            }
            let fits = |(_, entry): &(u32, Vec<_>)| match side {
                Side::Above => entry.iter().zip(&waits).all(|(entry, wait)| entry >= wait),
                Side::Below => entry.iter().zip(&waits).all(|(entry, wait)| entry <= wait),
            };
            let expected = Vec::from_iter(list.iter().filter(|it| fits(it)).map(|it| it.0));
            assert_eq!(antichain.find(lanes, side, &vector), expected.last().copied());
            if rng.u8(..4) == 0 {
                let mut removed = antichain.remove(lanes, side, &vector).into_vec();
                removed.sort_unstable();
                assert_eq!(removed, expected);
                list.retain(|it| !fits(it));
            }
            antichain.push(lanes, &vector, id);
            list.push((id, waits));
            longest = longest.max(list.len());
        }
    }
    assert!(longest > 128, "{longest}");
}
