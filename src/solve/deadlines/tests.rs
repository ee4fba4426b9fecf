use super::antichain::{Antichain, Side};
use super::search::Opponent;
use super::vectors::Lanes;
use super::{Question, by_product, by_search, distances_to_answers};
use crate::budget::Budget;
use crate::ir::{Demand, Objective, Player, Problem, VertexSet, Wait};
use crate::solve::derived::Derived;
use crate::solve::effort::{Allowance, Effort};
use crate::solve::machine::measure_candidate;
use crate::solve::product::Clock;
use crate::solve::regions::Regions;
use crate::solve::{Options, solve};
use crate::testing::{RandomGame, seeds};

/// Runs `check` on her region for each objective with a bound, in random games.
pub fn for_won_games(count: u64, max_vertices: u32, mut check: impl FnMut(Problem<'_>, &str)) {
    let has_search = |it: &&Objective| {
        it.demand().measures_waits() && it.avoided.is_none() && it.requests().is_some()
    };
    for seed in seeds(count) {
        let game = RandomGame::new(seed, max_vertices);
        for objective in game.all_objectives().iter().filter(has_search) {
            let whole = game.problem(objective);
            let region = solve(whole, Options::default(), &Budget::default()).unwrap().region0;
            if whole.has_bound(&region) {
                let context = format!("seed {seed}: {objective:?}");
                check(Derived::subgame(whole, &Vec::from_iter(region.iter())).problem(), &context);
            }
        }
    }
}

/// Whether `method` finds that she keeps to `bound`, if it decides that. Her strategy must win from
/// each of its entries, and not only from the starts.
fn decided(
    question: Question<'_>,
    bound: Wait,
    method: impl FnOnce(Question<'_>, &mut Regions, &Effort<'_>),
) -> Option<bool> {
    let problem = question.problem;
    let budget = &Budget::default();
    let deadlines = &vec![Some(bound); problem.objective.kind_count()];
    let question = Question { deadlines, ..question };
    let regions = &mut Regions::undecided(problem.arena.vertex_count());
    method(question, regions, &Effort::new(budget, [Allowance::Unlimited; 2]));
    let machine = regions.machine(problem.arena, Player::Zero);
    let starts = &VertexSet::of(problem.arena.vertex_count(), machine.entry_vertices());
    let everywhere = Problem { starts, ..problem };
    assert!(measure_candidate(&machine, everywhere, deadlines, budget).unwrap().is_some());
    question.is_answered(regions).then(|| !question.is_lost(regions))
}

fn about(problem: Problem<'_>) -> Question<'_> {
    Question { problem, deadlines: &[], ends_at_a_loss: true, distances: &[] }
}

pub fn product_keeps_to(problem: Problem<'_>, bound: Wait) -> bool {
    let by_product = |question: Question<'_>, regions: &mut Regions, effort: &Effort<'_>| {
        by_product::decide(question, &mut Clock::new(), regions, effort, effort.budget).unwrap();
    };
    decided(about(problem), bound, by_product).unwrap()
}

#[test]
fn whenever_the_search_decides_it_agrees_with_the_product() {
    let mut decisions = [0; 3];
    let mut bursts = 0;
    for_won_games(60, 14, |problem, context| {
        let guides = distances_to_answers(problem, &Budget::default()).unwrap();
        for bound in 0.. {
            let expected = product_keeps_to(problem, bound);
            // The guides may be missing, which must change no decision.
            let distances = if bound % 3 == 2 { &[] } else { &guides[..] };
            let [found, by_bursts] = [Opponent::Free, Opponent::Bursts].map(|opponent| {
                decided(
                    Question { distances, ..about(problem) },
                    bound,
                    |question, regions, effort| {
                        let budget = effort.budget;
                        let proposal =
                            by_search::search(question, opponent, regions, effort, budget);
                        if let Some(machine) = proposal.unwrap() {
                            question.check_proposal(machine, regions, budget).unwrap();
                        }
                    },
                )
            });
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
fn an_antichain_answers_as_a_plain_list_does() {
    let mut longest = 0;
    for seed in seeds(12) {
        let game = RandomGame::new(seed, 4);
        let rng = &mut fastrand::Rng::with_seed(seed);
        let objective = Objective::streett(Demand::Bounded, vec![game.pairs[0].clone(); 14]);
        let bound = [3, 30, 31, 5000][seed as usize % 4];
        let lanes =
            &Lanes::new(game.problem(&objective), &[Some(bound.into()); 14], &Budget::default())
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
            let found = antichain.find(lanes, side, &vector);
            assert!(found.map_or(expected.is_empty(), |id| expected.contains(&id)), "seed {seed}");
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
