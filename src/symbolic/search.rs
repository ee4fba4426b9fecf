//! Finds the vertices that some paths reach, a whole layer in each round.
//!
//! On a long counter the layers are thin and there are millions. So after some rounds the relation is
//! squared again and again, which crosses 2^k layers in the kth round (Burch and others, *Symbolic
//! Model Checking: 10^20 States and Beyond*, 1990). Those relations are small for counters and often
//! huge otherwise, so that has only a share of the steps. If it fails, a search may give up.

use super::tuning::{
    LONGEST_PATH, PLAIN_NODES_PER_BIT, ROUNDS_BEFORE_GIVING_UP, ROUNDS_BEFORE_SQUARING,
    STEPS_FOR_SQUARING,
};
use crate::budget::Limit;
use crate::diagram::{Bdd, Diagrams};

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub diagrams: &'a Diagrams,
    pub edges: &'a Bdd,
    /// [`Bdd::image`] or [`Bdd::preimage`].
    pub step: fn(&Bdd, &Bdd) -> Bdd,
    /// Paths have no other vertices.
    pub within: &'a Bdd,
}

impl<'a> Search<'a> {
    pub fn forward(diagrams: &'a Diagrams, edges: &'a Bdd, within: &'a Bdd) -> Search<'a> {
        Search { diagrams, edges, step: Bdd::image, within }
    }

    pub fn backward(diagrams: &'a Diagrams, edges: &'a Bdd, within: &'a Bdd) -> Search<'a> {
        Search { diagrams, edges, step: Bdd::preimage, within }
    }

    fn next(&self, from: &Bdd) -> Bdd {
        (self.step)(self.edges, from) & self.within
    }

    /// All that is reached.
    pub fn closure(&self, from: &Bdd) -> Result<Bdd, Limit> {
        Ok(self.run(from, &Bdd::FALSE, false)?.expect("it does not give up"))
    }

    /// The same, but it ends early with all so far once that meets `until`, and goes on from no such
    /// vertex. If it `may_give_up`, it gives nothing on a long counter.
    pub fn run(&self, from: &Bdd, until: &Bdd, may_give_up: bool) -> Result<Option<Bdd>, Limit> {
        let mut reached = from & self.within;
        let mut frontier = reached.clone();
        let first_step = self.diagrams.steps();
        for round in 1_usize.. {
            if frontier.is_false() || frontier.meets(until) {
                break;
            }
            self.diagrams.check()?;
            if round >= ROUNDS_BEFORE_SQUARING && round.is_power_of_two() {
                let so_far = self.diagrams.steps() - first_step;
                let steps =
                    if round == ROUNDS_BEFORE_SQUARING { STEPS_FOR_SQUARING } else { so_far / 4 };
                let square = || self.by_squaring(reached.clone(), until);
                if let Some(all) = self.diagrams.within(steps, square)? {
                    return Ok(Some(all));
                }
            }
            if may_give_up
                && round >= ROUNDS_BEFORE_GIVING_UP
                && round.is_power_of_two()
                && reached.node_count() <= PLAIN_NODES_PER_BIT * reached.support().len()
            {
                return Ok(None);
            }
            frontier = self.next(&frontier) - &reached;
            reached |= &frontier;
        }
        self.diagrams.check().map(|()| Some(reached))
    }

    /// Invariant: `leap` is the relation for 2^k steps, and `reached` has all that takes fewer.
    fn by_squaring(&self, mut reached: Bdd, until: &Bdd) -> Result<Bdd, Limit> {
        let mut leap = (self.edges & self.within & self.within.primed()) - until;
        while !reached.meets(until) && !self.next(&reached).implies(&reached) {
            self.diagrams.check()?;
            reached |= (self.step)(&leap, &reached);
            leap = leap.preimage(&leap);
        }
        Ok(reached)
    }

    /// For each length up to the least, the vertices that shortest paths from `from` to `to` have
    /// there. It is absent if there is no path, or only very long ones. The search runs forward.
    pub fn shortest_paths(&self, from: &Bdd, to: &Bdd) -> Result<Option<Vec<Bdd>>, Limit> {
        let mut reached = from & self.within;
        let mut layers = vec![reached.clone()];
        while let Some(last) = layers.last().filter(|last| !last.meets(to)) {
            self.diagrams.check()?;
            if last.is_false() || layers.len() > LONGEST_PATH {
                return Ok(None);
            }
            layers.push(self.next(last) - &reached);
            reached |= &layers[layers.len() - 1];
        }
        let mut leads_on = to.clone();
        for layer in layers.iter_mut().rev() {
            *layer &= leads_on;
            leads_on = self.edges.preimage(layer);
        }
        self.diagrams.check().map(|()| Some(layers))
    }
}
