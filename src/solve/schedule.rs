//! A player's strategy in a component that she wins: a fair schedule of the goals.
//!
//! Her memory is a queue, and she works for its first goal that is not idle. A goal that can be
//! idle joins when it needs her and leaves when it is served. All other goals share one place in
//! the queue, which they pass on in turn, so that they need only as many states as there are goals.

use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{Extractor, successor_inside};
use crate::solve::machine::{Machine, MachineNode};

/// What a goal asks of the player at one vertex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    /// The vertex is a target, such as a response or a place where no request can be open.
    Served,
    /// No move by anyone leads to a request, except by way of a vertex closer to being served.
    Idle,
    /// She gets closer by this move, or the opponent by any.
    Approach(Vertex),
    /// She cannot force a target, and wins without one.
    Stall,
}

/// How to serve one goal in a component.
pub struct Goal {
    /// In the order of the component.
    pub duties: Vec<Duty>,
    pub stalling: Machine,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Memory {
    queue: u32,
    /// Where she is in the machine of the goal that she works for, while that one stalls.
    stalling: Option<MachineNode>,
}

pub fn machine(
    arena: &Arena,
    player: Player,
    component: &[Vertex],
    numbering: &Extractor,
    goals: &[Goal],
    budget: &Budget,
) -> Result<Machine, Limit> {
    let can_idle = |&goal: &u64| goals[goal as usize].duties.contains(&Duty::Idle);
    let (on_demand, in_turn) = (0..goals.len() as u64).partition(can_idle);
    let mut schedule = Schedule {
        numbering,
        goals,
        on_demand,
        in_turn,
        queues: Interner::default(),
        queue: Vec::new(),
    };
    let first = schedule.queues.intern_slice(&schedule.in_turn[..schedule.in_turn.len().min(1)]);
    let entries = Vec::from_iter(
        component.iter().map(|&vertex| (vertex, schedule.arrive(first, None, vertex))),
    );
    let inside = |vertex| numbering.number(vertex).is_some();
    let follow = |vertex, memory: Memory, next: &mut Vec<_>| {
        let working = schedule.working_for(&schedule.queues[memory.queue], vertex);
        let stalling = working.zip(memory.stalling);
        if arena.owner(vertex) != player {
            let successors = arena.successors(vertex).iter().filter(|&&to| inside(to));
            return next
                .extend(successors.map(|&to| (to, schedule.arrive(memory.queue, stalling, to))));
        }
        let to = match (stalling, working.map(|goal| schedule.duty(goal, vertex))) {
            (Some((goal, node)), _) => {
                let machine = &goals[goal as usize].stalling;
                machine.vertex(machine.links(node)[0])
            }
            (_, Some(Duty::Approach(to))) => to,
            _ => successor_inside(arena, vertex, inside),
        };
        next.push((to, schedule.arrive(memory.queue, stalling, to)));
    };
    Machine::explore(entries, follow, budget)
}

struct Schedule<'a> {
    numbering: &'a Extractor,
    goals: &'a [Goal],
    on_demand: Vec<u64>,
    in_turn: Vec<u64>,
    queues: Interner<[u64]>,
    queue: Vec<u64>,
}

impl Schedule<'_> {
    fn duty(&self, goal: u64, vertex: Vertex) -> Duty {
        let number = self.numbering.number(vertex).expect("plays stay in the component");
        self.goals[goal as usize].duties[number.index()]
    }

    fn needs_her(&self, goal: u64, vertex: Vertex) -> bool {
        !matches!(self.duty(goal, vertex), Duty::Served | Duty::Idle)
    }

    fn working_for(&self, queue: &[u64], vertex: Vertex) -> Option<u64> {
        queue.iter().copied().find(|&goal| self.needs_her(goal, vertex))
    }

    /// The memory at `vertex`, given the queue before and the goal that was stalling, if any.
    fn arrive(
        &mut self,
        before: u32,
        stalled: Option<(u64, MachineNode)>,
        vertex: Vertex,
    ) -> Memory {
        let mut queue = std::mem::take(&mut self.queue);
        queue.clear();
        let mut next_turn = None;
        for &goal in &self.queues[before] {
            match self.duty(goal, vertex) {
                Duty::Served => next_turn = next_turn.or_else(|| self.turn_after(goal, vertex)),
                _ => queue.push(goal),
            }
        }
        for &goal in &self.on_demand {
            if self.needs_her(goal, vertex) && !queue.contains(&goal) {
                queue.push(goal);
            }
        }
        queue.extend(next_turn);

        let stalls = |&goal: &u64| self.duty(goal, vertex) == Duty::Stall;
        let stalling = self.working_for(&queue, vertex).filter(stalls).and_then(|goal| {
            let machine = &self.goals[goal as usize].stalling;
            let continued = stalled.filter(|&(before, _)| before == goal);
            continued
                .and_then(|(_, node)| machine.link_to(node, vertex))
                .or_else(|| machine.entry(vertex))
        });
        let is_unchanged = queue == self.queues[before];
        let memory = Memory {
            queue: if is_unchanged { before } else { self.queues.intern_slice(&queue) },
            stalling,
        };
        self.queue = queue;
        memory
    }

    /// If `goal` holds the shared place, the next goal in turn that `vertex` does not serve too.
    fn turn_after(&self, goal: u64, vertex: Vertex) -> Option<u64> {
        let (earlier, later) = self.in_turn.split_at(self.in_turn.binary_search(&goal).ok()?);
        let unserved =
            later.iter().chain(earlier).copied().find(|&other| self.needs_her(other, vertex));
        unserved.or(Some(self.in_turn[0]))
    }
}
