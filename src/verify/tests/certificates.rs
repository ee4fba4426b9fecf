use fastrand::Rng;

use super::{solved, verdict};
use crate::budget::Budget;
use crate::ir::{Certificate, Problem, Solution};
use crate::testing::{RandomGame, seeds};
use crate::verify::certificate;

/// Runs `check` on the proofs of many optima. Nearly all optima of the whole play must have one.
fn for_proofs(count: u64, mut check: impl FnMut(Problem<'_>, &Solution, &Certificate, &mut Rng)) {
    let mut proved = 0;
    let mut unproved = 0;
    for seed in seeds(count) {
        let game = RandomGame::new(seed, 10);
        let rng = &mut Rng::with_seed(seed);
        for objective in game.all_objectives().iter().filter(|it| it.demand().measures_waits()) {
            let problem = game.problem(objective);
            let solution = solved(problem, true);
            let vouched = verdict(problem, &solution)
                .unwrap_or_else(|rejection| panic!("seed {seed}: {rejection:?} {objective:?}"));
            match (solution.optimum(), &solution.certificate) {
                (Some(_), Some(proof)) if vouched == solution.bound => {
                    check(problem, &solution, proof, rng);
                    proved += 1;
                }
                (Some(1..), _) => unproved += u64::from(objective.demand().is_bounded()),
                _ => {}
            }
        }
    }
    assert!(proved > 3 * count && unproved * 20 < proved, "{proved} proved, {unproved} not");
}

#[test]
fn no_change_makes_a_proof_show_more_than_the_optimum() {
    for_proofs(60, |problem, solution, proof, rng| {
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
            let checked =
                certificate::check(problem, &solution.region0, &wrong, &Budget::default());
            assert!(checked.is_err(), "{problem:?}\n{wrong:?}");
        }
    });
}
