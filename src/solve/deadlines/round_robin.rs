//! Simple strategies for Player 0, which are often optimal.
//!
//! A round robin serves the kinds of request in a fixed cyclic order. She heads for an answer to
//! the kind whose turn it is, by a cheapest way, and the turn then passes to the next kind that she
//! wants to serve. *On demand*, those are the open kinds. On *patrol*, they are also the kinds
//! whose answer she can force although no request is open, which keeps her moving round as a bus
//! does.
//!
//! If she can force each answer, a request waits for at most one round. So the order
//! is a short tour of the answers. Nothing says that such a strategy wins, or even stays clear of
//! costly cycles: the caller checks and measures each one, and takes it only if it is better. So
//! nothing here can make a result wrong.

use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Vertex, Wait};
use crate::solve::distances::Distances;
use crate::solve::machine::Machine;
use crate::solve::pair_sets::PairTable;

/// A set of kinds is one word, with a bit for each.
pub const MOST_KINDS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Service {
    Patrol,
    OnDemand,
}

/// What she remembers.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Memory {
    open: u64,
    /// A position in the order.
    turn: u8,
}

pub struct RoundRobin {
    order: Vec<usize>,
    pairs: PairTable,
    /// By vertex, the kinds whose answer she can force.
    forcible: Vec<u64>,
}

impl RoundRobin {
    /// `distances` lead to the answers, by kind.
    pub fn new(problem: Problem<'_>, distances: &[Distances]) -> RoundRobin {
        let forcible = |vertex: Vertex| {
            let can_force = |&kind: &usize| distances[kind].forced(vertex).is_some();
            (0..distances.len()).filter(can_force).map(|kind| 1 << kind).sum()
        };
        RoundRobin {
            order: short_tour(problem, distances),
            pairs: PairTable::of(problem),
            forcible: problem.arena.vertices().map(forcible).collect(),
        }
    }

    /// The strategy from the start vertices.
    pub fn machine(
        &self,
        service: Service,
        Problem { arena, starts, .. }: Problem<'_>,
        distances: &[Distances],
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        let order = &self.order;
        let has = |kinds: u64, kind: usize| kinds >> kind & 1 == 1;
        let wanted = |vertex: Vertex, open: u64| {
            let unasked =
                if service == Service::Patrol { self.forcible[vertex.index()] } else { 0 };
            (open | unasked) & !self.pairs.responses(vertex)[0]
        };
        let arrive = |before: Memory, vertex: Vertex| {
            let answered = self.pairs.responses(vertex)[0];
            let open = (before.open | self.pairs.requests(vertex)[0]) & !answered;
            let mut turn = usize::from(before.turn);
            turn = (turn + usize::from(has(answered, order[turn]))) % order.len();
            // She skips a kind only where she has a choice, since it may be raised before her next
            // one.
            if arena.owner(vertex) == Player::Zero && arena.successors(vertex).len() > 1 {
                let wanted = wanted(vertex, open);
                let mut round = (turn..order.len()).chain(0..turn);
                turn = round.find(|&position| has(wanted, order[position])).unwrap_or(turn);
            }
            (vertex, Memory { open, turn: turn as u8 })
        };
        let follow = |vertex: Vertex, memory: Memory, next: &mut Vec<_>| {
            let all = arena.successors(vertex).iter().map(|&to| arrive(memory, to));
            let kind = order[usize::from(memory.turn)];
            let way = &distances[kind];
            if arena.owner(vertex) == Player::One {
                next.extend(all);
            } else if has(wanted(vertex, memory.open), kind) && way.costs[vertex.index()].is_some()
            {
                next.push(arrive(memory, way.moves[vertex.index()]));
            } else {
                // With nothing to head for, she leaves as few requests open as she can.
                next.extend(all.min_by_key(|(_, after)| after.open.count_ones()));
            }
        };
        Machine::explore(
            starts.iter().map(|start| arrive(Memory::default(), start)),
            follow,
            budget,
        )
    }
}

/// An order of the kinds with a short way round their answers. It is found by local search: one
/// kind at a time moves to the place that shortens the tour most.
fn short_tour(problem: Problem<'_>, distances: &[Distances]) -> Vec<usize> {
    let count = distances.len();
    // From one kind to another, the most that it costs to get from an answer to an answer.
    let gaps = Vec::from_iter((0..count).map(|from| {
        let vertices = problem.arena.vertices();
        let answers = Vec::from_iter(vertices.filter(|&vertex| problem.answers(vertex, from)));
        let gap = |to: &Distances| answers.iter().filter_map(|&answer| to.forced(answer)).max();
        Vec::from_iter(distances.iter().map(|to| gap(to).unwrap_or(0)))
    }));
    let length = |order: &[usize]| {
        (0..count).map(|at| gaps[order[at]][order[(at + 1) % count]]).sum::<Wait>()
    };
    let mut order = Vec::from_iter(0..count);
    for _ in 0..count {
        let moved = |(from, to)| {
            let mut other = order.clone();
            let kind = other.remove(from);
            other.insert(to, kind);
            other
        };
        let others = (0..count).flat_map(|from| (0..count).map(move |to| (from, to))).map(moved);
        match others.min_by_key(|other| length(other)) {
            Some(shortest) if length(&shortest) < length(&order) => order = shortest,
            _ => break,
        }
    }
    order
}
