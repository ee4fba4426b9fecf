use fastrand::Rng;

use super::{solved, verdict};
use crate::budget::Budget;
use crate::ir::{Certificate, Player, Problem, Solution};
use crate::testing::{RandomGame, seeds};
use crate::verify::certificate;

/// Runs `check` on the proofs of many optima. Each optimum above 0 must have one.
fn for_proofs(count: u64, mut check: impl FnMut(Problem<'_>, &Solution, &Certificate, &mut Rng)) {
    // By whether the whole play counts, and whether there are deadlines.
    let mut proved = [[0; 2]; 2];
    for seed in seeds(count) {
        let game = RandomGame::for_deadlines(seed, 10);
        let rng = &mut Rng::with_seed(seed);
        let objectives = [game.all_objectives(), game.deadline_objectives()].concat();
        for objective in objectives.iter().filter(|it| it.demand().measures_waits()) {
            let problem = game.problem(objective);
            let solution = solved(problem, true);
            assert_eq!(
                verdict(problem, &solution),
                Ok(solution.bound),
                "seed {seed}: {objective:?}"
            );
            if let Some(proof) = &solution.certificate {
                check(problem, &solution, proof, rng);
                let is_bounded = objective.demand().is_bounded();
                proved[usize::from(is_bounded)][usize::from(objective.has_deadlines())] += 1;
            }
        }
    }
    assert!(proved.as_flattened().iter().all(|&seen| seen > count / 4), "{proved:?}");
}

#[test]
fn no_change_makes_a_proof_show_more_than_the_optimum() {
    for_proofs(100, |problem, solution, proof, rng| {
        for changes in 0..20 {
            let mut wrong = Certificate { at_least: proof.at_least + 1, ..proof.clone() };
            let count = wrong.nogoods.len();
            for _ in 0..changes / 4 {
                let nogood = &mut wrong.nogoods[rng.usize(..count)];
                match rng.u8(..6) {
                    0 => nogood.waits.iter_mut().for_each(|(_, wait)| *wait += 1),
                    1 => nogood.waits.push((rng.usize(..4), rng.u128(..=proof.at_least))),
                    2 => nogood.next.push(rng.u32(..=count as u32)),
                    3 => drop(nogood.next.pop()),
                    4 => nogood.vertex = rng.choice(problem.arena.vertices()).unwrap(),
                    _ => wrong
                        .nogoods
                        .iter_mut()
                        .flat_map(|it| &mut it.waits)
                        .for_each(|(_, wait)| *wait += 1),
                }
            }
            let checked = certificate::check(
                problem,
                &solution.region(Player::One),
                &wrong,
                &Budget::default(),
            );
            assert!(checked.is_err(), "{problem:?}\n{wrong:?}");
        }
    });
}
