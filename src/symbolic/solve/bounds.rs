//! Finds the least bound that Player 0 can keep to.
//!
//! A candidate is one more deadline, so each takes one solution. Candidates double until one is kept
//! to, and then bisect.
//!
//! The way to a goal needs no counter. The vertices from which she gets there at a cost of at most
//! `b` are an attractor, in which an edge of cost `c` counts if it leads into the set for `b - c`. Those
//! sets are found in ascending order, as Dijkstra's algorithm would, and only for the `b` at which
//! one can grow: those that are the cost of an edge above a `b` at which one did.

use std::collections::{BTreeMap, BTreeSet};

use super::Solver;
use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::ir::{Interval, Player, Wait};
use crate::symbolic::proof::Prices;
use crate::symbolic::tuning::MOST_AMOUNTS;

impl Solver<'_> {
    /// Settles whether she wins from all `starts` with `candidate` as a deadline for `kinds`. She
    /// wins from there without it.
    pub fn decide(
        &mut self,
        kinds: &[usize],
        starts: &Bdd,
        candidate: Wait,
        known: &mut Interval,
    ) -> Result<(), Limit> {
        if known.allows(candidate).is_some() {
            return Ok(());
        }
        if let Some((optimum, _)) = self.cost_of_the_goal(starts)? {
            *known = Interval::exactly(optimum);
            return Ok(());
        }
        let regions = self.regions(&self.objective.deadlines_with(kinds, candidate))?;
        let keeps_to_it = starts.implies(&regions.won);
        self.space.diagrams().check()?;
        match keeps_to_it {
            true => known.at_most = Some(candidate),
            false => known.at_least = candidate + 1,
        }
        known
            .at_most
            .inspect(|&at_most| self.space.budget.report_interval(known.at_least, at_most));
        Ok(())
    }

    /// A limit leaves what is known so far.
    pub fn optimize(
        &mut self,
        kinds: &[usize],
        starts: &Bdd,
        known: &mut Interval,
    ) -> Result<(), Limit> {
        while known.optimum().is_none() {
            let candidate = match known.at_most {
                Some(at_most) => known.at_least.midpoint(at_most),
                None if known.at_least >> 100 > 0 => {
                    return Err(Limit::Declined("so large a bound"));
                }
                None => 2 * known.at_least,
            };
            self.decide(kinds, starts, candidate, known)?;
        }
        Ok(())
    }

    /// Absent unless the goal is `reach`, with no assumptions and few different costs.
    pub fn cost_of_the_goal(&self, starts: &Bdd) -> Result<Option<(Wait, Prices)>, Limit> {
        let (Some(targets), []) = (&self.objective.targets, &self.objective.assumed[..]) else {
            return Ok(None);
        };
        let graph = &self.arena;
        let cost = &self.objective.kinds[0].cost;
        let Ok(amounts) = cost.cases(&graph.edges, MOST_AMOUNTS) else { return Ok(None) };
        let all = &self.space.vertices;
        let open = all - &self.doomed.all - targets;
        let [hers, his] = Player::BOTH.map(|player| &open & graph.owned(player));
        let by_owner = |(amount, edges): (i128, Bdd)| {
            (amount as Wait, Player::BOTH.map(|player| &edges & graph.owned(player)))
        };
        let mut prices = Prices { amounts: amounts.clone(), layers: Vec::new() };
        let mut note = |bound, won: &Bdd| {
            if graph.keeps_ranks && prices.layers.last().is_none_or(|(_, last)| last != won) {
                prices.layers.push((bound, won.clone()));
            }
        };
        let amounts = BTreeMap::from_iter(amounts.into_iter().map(by_owner));
        // Invariant: `within` has the set for each `b` below all that are `due`, where it grows.
        let mut within = BTreeMap::<Wait, Bdd>::new();
        let mut due = BTreeSet::<Wait>::from([0]);
        let mut won = targets & all;
        note(0, &won);
        while let Some(bound) = due.pop_first() {
            let mut she_pays = Bdd::FALSE;
            let mut he_escapes = Bdd::FALSE;
            for (&amount, [her_edges, his_edges]) in amounts.range(1..) {
                let left =
                    bound.checked_sub(amount).and_then(|left| within.range(..=left).next_back());
                let enough = left.map_or(Bdd::FALSE, |(_, set)| set.clone());
                she_pays |= her_edges.preimage(&enough);
                he_escapes |= his_edges.preimage(&(all - enough));
            }
            let [her_free, his_free] = amounts.get(&0).cloned().unwrap_or([Bdd::FALSE; 2]);
            let cornered = &his - he_escapes;
            won |= she_pays & &hers;
            note(bound, &won);
            loop {
                graph.diagrams.check()?;
                let before = won.clone();
                won |= her_free.preimage(&won) & &hers;
                note(bound, &won);
                won |= &cornered - his_free.preimage(&(all - &won));
                note(bound, &won);
                if won == before {
                    break;
                }
            }
            if starts.implies(&won) {
                return graph.diagrams.check().map(|()| Some((bound, prices)));
            }
            if within.values().next_back() != Some(&won) {
                within.insert(bound, won.clone());
                due.extend(amounts.range(1..).map(|(amount, _)| bound + amount));
            }
        }
        graph.diagrams.check().map(|()| None)
    }
}
