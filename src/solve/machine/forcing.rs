//! Player 1's ways to force a wait past a deadline, as machines whose nodes have least waits.
//!
//! An algorithm says what he plans at each of its own *places*: which waits are sure there, and
//! which places follow. It says nothing of a move that is *overdue*, on which one of those waits
//! passes its deadline. He has won then, or in the long run has scored once more. So the machine
//! goes on as in a new play, and where it has no entry it *idles*, with any move.
//!
//! Cutting the overdue moves out again leaves the nogoods of a certificate.

use std::hash::Hash;

use super::{LeastWaits, Machine, MachineNode};
use crate::budget::{Budget, Limit};
use crate::intern::Exploration;
use crate::ir::{Edge, Nogood, Player, Problem, Vertex, Wait};

#[derive(Clone, Copy)]
pub struct Forcing<'a> {
    pub problem: Problem<'a>,
    /// By kind of request.
    pub deadlines: &'a [Option<Wait>],
}

impl Forcing<'_> {
    fn is_overdue(self, waits: &[(usize, Wait)], edge: Edge) -> bool {
        waits.iter().any(|&(kind, wait)| {
            let cost = Wait::from(self.problem.objective.costs(kind).of(edge));
            self.deadlines[kind].is_some_and(|deadline| wait + cost > deadline)
        })
    }

    /// His strategy in the subgame of the vertices that are `inside`. The `entries` ascend. `plan`
    /// gives the waits of a place, and appends the places that follow it, ascending by vertex.
    pub fn machine<Place: Copy + Eq + Hash>(
        self,
        entries: &[(Vertex, Place)],
        inside: impl Fn(Vertex) -> bool,
        plan: impl Fn(Place, &mut Vec<(Vertex, Place)>) -> LeastWaits,
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        let arena = self.problem.arena;
        let place_at = |places: &[(Vertex, Place)], vertex| {
            places.binary_search_by_key(&vertex, |&(at, _)| at).ok().map(|index| places[index].1)
        };
        let mut least_waits = Vec::new();
        let mut planned = Vec::new();
        let follow = |vertex, place: Option<Place>, next: &mut Vec<_>| {
            planned.clear();
            let waits = place.map(|place| plan(place, &mut planned)).unwrap_or_default();
            let arrive = |to| (to, place_at(&planned, to).or_else(|| place_at(entries, to)));
            let mut moves = arena.edges(vertex).filter(|&(_, to)| inside(to));
            match (arena.owner(vertex), planned.first()) {
                (Player::Zero, _) => next.extend(moves.map(|(_, to)| arrive(to))),
                (Player::One, Some(&(to, _))) => next.push(arrive(to)),
                (Player::One, None) => {
                    let wins = |&(edge, _): &_| place.is_none() || self.is_overdue(&waits, edge);
                    next.push(arrive(moves.find(wins).expect("a plan ends in an overdue move").1));
                }
            }
            least_waits.push(waits);
        };
        let entries = entries.iter().map(|&(vertex, place)| (vertex, Some(place)));
        let machine = Machine::explore(entries, follow, budget)?;
        let bytes = least_waits.iter().map(|waits| size_of_val(&waits[..])).sum();
        budget.admit_bytes(bytes, "bytes for a strategy")?;
        Ok(Machine { least_waits, ..machine })
    }

    /// The nodes that a play from `start` passes until a move is overdue, breadth first. Where only
    /// the long run counts, he may have to begin afresh at any vertex that the play comes to, so the
    /// entries of those are there too.
    pub fn nogoods(self, machine: &Machine, start: Vertex) -> Vec<Nogood> {
        let Problem { arena, objective, .. } = self.problem;
        let restarts = objective.demand().is_eventually_bounded();
        let entry = |vertex| machine.entry(vertex).expect("he wins from there");
        let mut nodes = Exploration::<MachineNode>::default();
        let mut nogoods = Vec::new();
        nodes.number(entry(start));
        while let Some(node) = nodes.visit() {
            let vertex = machine.vertex(node);
            let waits = machine.least_waits(node);
            let mut next = Vec::new();
            for &link in machine.links(node) {
                let to = machine.vertex(link);
                let edge = arena.edge_between(vertex, to).expect("links are edges");
                if !self.is_overdue(waits, edge) {
                    next.push(nodes.number(link));
                }
                if restarts {
                    nodes.number(entry(to));
                }
            }
            nogoods.push(Nogood { vertex, waits: waits.to_vec(), next });
        }
        nogoods
    }
}
