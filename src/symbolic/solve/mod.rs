//! Finds the winning regions of an objective, by the paper's reductions on sets.
//!
//! 1. Player 1's attractor to the avoided vertices is his.
//! 2. On the rest, the `product` with the open requests turns the objective into a condition on what
//!    recurs, which `zielonka` solves. That settles it if every wait counts, or none.
//! 3. Deadlines add counters to her part of that product. His attractor to a late state is his, and
//!    what is left is solved once more. Her waits are bounded there already, so he cannot run a long
//!    deadline down one step at a time.
//! 4. If only the long run counts, Algorithm 1 removes what she has won with its attractor, and
//!    repeats 2 and 3 until she wins nothing more.
//!
//! `solve/reference` has the same reductions on lists, with the reasons why they are right.

mod bounds;
mod caveats;
mod fairness;
mod graph;
mod product;
mod zielonka;

pub use caveats::Suspicion;
pub use fairness::with_fair_play;

use super::objective::Objective;
use super::proof::{Product, Proof, Round};
use super::search::Search;
use super::space::Space;
use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::ir::{Player, Wait};
use graph::{Attractor, Graph};
use zielonka::{Outcome, Zielonka};

/// Keeps what is the same for all deadlines.
pub struct Solver<'a> {
    space: &'a Space,
    objective: Objective,
    arena: Graph,
    doomed: Attractor,
    product: Product,
    /// Those of the product that plays from any vertex reach, or more.
    states: Bdd,
    untimed: Zielonka,
}

pub struct Regions {
    /// The vertices that Player 0 wins.
    pub won: Bdd,
    /// It is empty unless ranks are kept.
    pub proof: Proof,
}

impl<'a> Solver<'a> {
    pub fn new(
        space: &'a Space,
        objective: Objective,
        keeps_ranks: bool,
    ) -> Result<Solver<'a>, Limit> {
        let diagrams = space.diagrams();
        let targets = objective.targets.clone().unwrap_or(Bdd::FALSE);
        let arena = Graph::new(diagrams, &space.arena.edges, &space.hers(), &targets, keeps_ranks);
        let doomed = arena.attract(Player::One, &objective.avoided, &space.vertices)?;
        let safe = &space.vertices - &doomed.all;
        let product = product::with_open_requests(&space.encoding, &arena.edges, &safe, &objective);
        let search = Search::forward(diagrams, &product.edges, &safe);
        let states = match product.memory.is_true() {
            true => safe.clone(),
            false => search.run(&product.fresh, &Bdd::FALSE, true)?.unwrap_or(safe.clone()),
        };
        let untimed = Zielonka::new(arena.with_edges(&product.edges), &product.condition);
        diagrams.check()?;
        Ok(Solver { space, objective, arena, doomed, product, states, untimed })
    }

    /// With `deadlines` in place of the objective's own.
    pub fn regions(&mut self, deadlines: &[Option<Wait>]) -> Result<Regions, Limit> {
        let product =
            product::with_waits(&self.space.encoding, &self.product, &self.objective, deadlines);
        let mut timed = (deadlines.iter().any(Option::is_some))
            .then(|| Zielonka::new(self.arena.with_edges(&product.edges), &product.condition));
        let mut rounds = Vec::new();
        let safe = &self.space.vertices - &self.doomed.all;
        // Invariant: she wins the safe vertices outside `rest`, and cannot leave it for them.
        let mut rest = safe.clone();
        let his = loop {
            let mut outcome = self.untimed.solve(&(&self.states & &rest))?;
            if let Some(timed) = &mut timed {
                outcome = in_time(timed, &product.late, &outcome)?;
            }
            let Outcome { won: [states, _], pieces: [pieces, his] } = outcome;
            let won = states.and_exists(&product.fresh, &product.memory);
            let Attractor { all, layers } = match self.objective.demand.is_eventually_bounded() {
                true => self.arena.attract(Player::Zero, &won, &rest)?,
                false => Attractor { all: won.clone(), layers: Vec::new() },
            };
            rest -= all;
            let is_last = won.is_false() || !self.objective.demand.is_eventually_bounded();
            rounds.extend(self.arena.keeps_ranks.then_some(Round { pieces, won, layers }));
            if is_last {
                break his;
            }
        };
        let won = safe - rest;
        self.space.diagrams().check()?;
        Ok(Regions {
            won,
            proof: Proof { product, doomed: self.doomed.layers.clone(), rounds, his },
        })
    }
}

/// The outcome with the deadlines, given the one without.
fn in_time(timed: &mut Zielonka, late: &Bdd, untimed: &Outcome) -> Result<Outcome, Limit> {
    let mut outcome = Outcome::empty();
    outcome.add(Player::One, untimed);
    let overdue = timed.graph.attract(Player::One, late, &untimed.won[0])?;
    let rest = timed.solve(&(&untimed.won[0] - &overdue.all))?;
    outcome.add_attractor(Player::One, overdue);
    Player::BOTH.into_iter().for_each(|player| outcome.add(player, &rest));
    Ok(outcome)
}
