//! The strategies that a search has found: hers in its links, and his in its nogoods.

use super::{Outcome, Search, Setting};
use crate::budget::{Budget, Limit};
use crate::ir::{Edge, Player, Vertex};
use crate::solve::deadlines::nogoods::Place;
use crate::solve::machine::{Forcing, Machine};

impl<Inside: Fn(Vertex) -> bool + Copy> Search<'_, Inside> {
    /// The invariant, for an empty agenda and a free opponent.
    fn links_are_a_strategy(&self) -> bool {
        let arena = self.problem.arena;
        let is_covered = |id: u32, edge: Edge, link: u32| {
            let target = &self.states[link as usize];
            let mut after = self.lanes.closed();
            !target.is_lost
                && target.vertex == arena.target(edge)
                && self.lanes.advance(self.waits(id), edge, target.vertex, &mut after)
                && self.lanes.is_below(&after, self.waits(link))
        };
        self.states.iter().zip(0..).filter(|(state, _)| !state.is_lost).all(|(state, id)| {
            let links = &self.links[state.first_link as usize..];
            let link_of =
                |edge: Edge| links[(edge.0 - arena.edge_range(state.vertex).start) as usize];
            let mut edges = self.moves(state.vertex).map(|(edge, _)| edge);
            match arena.owner(state.vertex) {
                Player::Zero => edges.any(|edge| is_covered(id, edge, links[0])),
                Player::One => edges.all(|edge| is_covered(id, edge, link_of(edge))),
            }
        })
    }

    pub fn safe_vertices(&self) -> Vec<Vertex> {
        self.states.iter().filter(|it| !it.is_lost).map(|it| it.vertex).collect()
    }

    /// Her strategy against a free opponent, from all that it can reach from these safe states.
    /// Each link goes on to the maximal state that has outgrown its target, which saves memory.
    pub fn her_machine(&self, roots: &[u32]) -> Result<Machine, Limit> {
        debug_assert!(
            self.agenda.is_empty() && self.postponed.is_empty() && self.links_are_a_strategy()
        );
        let arena = self.problem.arena;
        let arrive = |id: u32| {
            let largest =
                std::iter::successors(Some(id), |&it| self.states[it as usize].outgrown_by).last();
            (self.states[id as usize].vertex, largest.unwrap_or(id))
        };
        let follow = |vertex, id: u32, next: &mut Vec<_>| {
            let links = &self.links[self.states[id as usize].first_link as usize..];
            let link = |(edge, _): (Edge, _)| {
                arrive(links[(edge.0 - arena.edge_range(vertex).start) as usize])
            };
            match arena.owner(vertex) {
                Player::Zero => next.push(arrive(links[0])),
                Player::One => next.extend(self.moves(vertex).map(link)),
            }
        };
        Ok(Machine::explore(roots.iter().map(|&root| arrive(root)), follow, self.budget)?
            .with_entries_everywhere())
    }

    /// His strategy from these vertices, which ascend, each with a nogood that holds there at first.
    /// If it `wants_proof`, they are searched again without counting where that has helped.
    pub fn his_machine(
        &self,
        forcing: Forcing<'_>,
        lost: &[(Vertex, u32)],
        wants_proof: bool,
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        let Search { problem, lanes, distances, opponent, .. } = *self;
        if wants_proof && self.has_counted {
            let setting = Setting { problem, lanes, distances, opponent, counts: false, budget };
            let mut again = Search::new(setting, self.inside);
            let refute = |&(start, _): &(Vertex, u32)| match again.run(start)? {
                Outcome::Lost(nogood) => Ok((start, nogood)),
                Outcome::Safe(_) | Outcome::Abandoned => {
                    Err(Limit::Size { what: "states in a strategy", limit: budget.max_states() })
                }
            };
            let lost = lost.iter().map(refute).collect::<Result<Vec<_>, _>>()?;
            return again.his_machine(forcing, &lost, false, budget);
        }
        let entries = Vec::from_iter(lost.iter().map(|&(at, nogood)| (at, Place::Nogood(nogood))));
        let workload = self.workload.as_ref();
        let plan = |place, next: &mut Vec<_>| {
            self.nogoods.plan(lanes, &self.detours, workload, place, next)
        };
        forcing.machine(&entries, self.inside, plan, budget)
    }
}
