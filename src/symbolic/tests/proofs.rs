//! The checker accepts no proof of a false region.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use crate::budget::Budget;
use crate::compile;
use crate::diagram::Bdd;
use crate::ir::Demand;
use crate::model::Overrides;
use crate::stack;
use crate::symbolic::Game;
use crate::symbolic::check::check;
use crate::symbolic::objective::Objective;
use crate::symbolic::proof::{Piece, Proof, Round};
use crate::symbolic::solve::{Regions, Solver};
use crate::testing::{random_program, seeds};

fn solve(game: &Game, objective: &Objective) -> Option<Regions> {
    Solver::new(&game.space, objective.clone(), true).ok()?.regions(&objective.deadlines()).ok()
}

/// Proofs of other regions, each with the product of the true one.
fn forgeries(game: &Game, objective: &Objective, true_one: &Regions) -> Vec<Regions> {
    let Proof { product, .. } = &true_one.proof;
    let all = &game.space.vertices;
    let blank = || Proof { product: product.clone(), doomed: vec![], rounds: vec![], his: vec![] };
    let for_her = |piece: Piece| {
        let round = Round { pieces: vec![Arc::new(piece)], won: all.clone(), layers: vec![] };
        Regions { won: all.clone(), proof: Proof { rounds: vec![round], ..blank() } }
    };
    let cycle = || Piece::Cycle { region: all.clone(), duties: vec![] };
    let mut forged = vec![
        for_her(cycle()),
        for_her(Piece::Attractor(vec![all.clone()])),
        Regions { won: Bdd::FALSE, proof: Proof { his: vec![Arc::new(cycle())], ..blank() } },
        Regions { won: Bdd::FALSE, proof: Proof { doomed: vec![all.clone()], ..blank() } },
        Regions { won: all.clone(), proof: blank() },
        Regions { won: Bdd::FALSE, proof: blank() },
    ];
    // The true proofs of nearby objectives are the most convincing.
    let mut nearby =
        Vec::from_iter(Demand::ALL.map(|demand| Objective { demand, ..objective.clone() }));
    nearby.push(Objective { assumed: Vec::new(), ..objective.clone() });
    nearby.push(Objective { avoided: Bdd::FALSE, ..objective.clone() });
    nearby.push(Objective {
        kinds: objective.kinds.iter().skip(1).cloned().collect(),
        ..objective.clone()
    });
    for Regions { won, proof } in nearby.iter().filter_map(|other| solve(game, other)) {
        forged.push(Regions { won, proof: Proof { product: product.clone(), ..proof } });
    }
    forged.retain(|forgery| forgery.won != true_one.won);
    forged
}

#[test]
fn no_proof_of_another_region_is_accepted() {
    let mut flaws = BTreeSet::new();
    let mut try_seed = |seed| {
        let budget = &Budget::new(20_000, None);
        let text = random_program(&mut Rng::with_seed(seed));
        let question = compile::prepare(&text, &Overrides::default(), budget).unwrap();
        let Ok(game) = Game::new(&question.unfolder, None, budget) else { return };
        for objective in game.requirements.objectives.values() {
            let Some(true_one) = solve(&game, objective) else { return };
            for Regions { won, proof } in forgeries(&game, objective, &true_one) {
                let verdict = check(&game.space, objective, &proof, &won);
                if game.space.diagrams().check().is_ok() {
                    flaws.insert(verdict.expect_err(&format!("seed {seed}")));
                }
            }
        }
    };
    stack::run(|| seeds(25).for_each(&mut try_seed)).unwrap();
    assert!(flaws.len() >= 7, "{flaws:?}");
}
