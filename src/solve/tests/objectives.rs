//! Strictness, reachability, assumptions and avoided vertices.

use super::{games, reference_region, region, verified};
use crate::budget::Budget;
use crate::ir::{ArenaBuilder, Caveat, Objective, Player, Problem};
use crate::plays::{Graph, fair_cycle};
use crate::solve::{Options, Strategies, solve};

#[test]
fn auto_agrees_with_the_reference_and_the_verifier_on_games_where_each_part_matters() {
    let mut effects = vec![[0; 2]; 67];
    let mut with_memory = [0; 2];
    for (seed, game) in games(150, 12) {
        for (index, objective) in game.further_objectives().iter().enumerate() {
            let problem = game.problem(objective);
            let solution = verified(problem, false);
            assert_eq!(
                solution.region0,
                reference_region(problem),
                "seed {seed}, objective {index}"
            );
            assert_eq!(solution.region0, region(problem), "seed {seed}, objective {index}");
            let plainer = [
                Objective { assumptions: Vec::new(), ..objective.clone() },
                Objective { avoided: None, ..objective.clone() },
            ];
            for (count, plainer) in effects[index].iter_mut().zip(plainer) {
                *count += u32::from(
                    plainer != *objective && region(game.problem(&plainer)) != solution.region0,
                );
            }
            if !objective.assumptions.is_empty() && !objective.demand().measures_waits() {
                for player in Player::BOTH {
                    with_memory[player.index()] +=
                        u32::from(solution.strategy(player).unwrap().memory > 1);
                }
            }
        }
    }
    let game = &games(1, 12).next().unwrap().1;
    for (objective, [assuming, avoiding]) in game.further_objectives().iter().zip(effects) {
        let counts_steps = objective.demand().measures_waits() && !objective.demand().takes_costs();
        assert_eq!(
            assuming > 0,
            !objective.assumptions.is_empty() && !counts_steps,
            "{objective:?}"
        );
        assert_eq!(avoiding > 0, objective.avoided.is_some(), "{objective:?}");
    }
    assert!(with_memory.iter().all(|&count| count >= 10), "{with_memory:?}");
}

#[test]
fn without_a_choice_of_hers_auto_agrees_with_the_reference_and_the_verifier() {
    let mut won_everywhere = [0; 2];
    for (seed, mut game) in games(60, 8) {
        let mut builder = ArenaBuilder::default();
        for vertex in game.arena.vertices() {
            let successors = game.arena.successors(vertex).iter().copied();
            builder.push(Player::One, game.arena.color(vertex), successors);
        }
        game.arena = builder.finish();
        for objective in [game.all_objectives(), game.deadline_objectives()].concat() {
            let problem = game.problem(&objective);
            let region0 = verified(problem, true).region0;
            assert_eq!(region0, reference_region(problem), "seed {seed}: {objective:?}");
            won_everywhere[usize::from(region0.complement().is_empty())] += 1;
        }
    }
    assert!(won_everywhere.iter().all(|&count| count >= 500), "{won_everywhere:?}");
}

#[test]
fn caveats_are_those_of_the_strict_twin_and_of_the_fair_plays() {
    let (budget, mut seen) = (&Budget::default(), [0; 2]);
    let options = Options { strategies: Strategies::Both, caveats: true, ..Options::default() };
    for (seed, game) in games(40, 10) {
        for objective in game.all_objectives().iter().filter(|it| it.requests().is_some()) {
            let problem = game.problem(objective);
            let solution = solve(problem, options, budget).unwrap();
            let mut won = game.starts.clone();
            won.keep_only(&solution.region0);
            let strict = objective
                .strict_twin()
                .map(|objective| reference_region(Problem { objective: &objective, ..problem }));
            let forgiven = strict.and_then(|strict| won.iter().find(|&it| !strict.contains(it)));
            let unfair = won.iter().find(|&start| {
                let strategy = solution.strategy(Player::Zero).unwrap();
                let graph = Graph::of_strategy(
                    problem,
                    Player::Zero,
                    strategy,
                    [start].into_iter(),
                    budget,
                )
                .unwrap();
                fair_cycle(&objective.assumptions, &graph, |_| true, |_| true, budget)
                    .unwrap()
                    .is_none()
            });
            let expected = [
                forgiven.map(|from| Caveat::Forgiven { from }),
                unfair.map(|from| Caveat::Unfair { from }),
            ];
            assert_eq!(
                solution.caveats,
                Vec::from_iter(expected.into_iter().flatten()),
                "seed {seed}: {objective:?}"
            );
            seen.iter_mut().zip(expected).for_each(|(count, it)| *count += u32::from(it.is_some()));
        }
    }
    assert!(seen.iter().all(|&count| count >= 20), "{seen:?}");
}
