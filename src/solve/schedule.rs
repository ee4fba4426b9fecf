//! Combines strategies for several targets into one finite-state strategy that neglects none of
//! them.
//!
//! `streett` and `implication.rs` use this for a subgame that one player wins entirely. They give a
//! [`TargetPlan`] for each target, which says what the player is to do for it at each vertex. The
//! player wins a play if each target is visited infinitely often or is idle in the end. The player
//! also wins a play that ends up out of reach of one target, by following that plan's inner
//! strategy.
//!
//! The memory is a queue of targets, and the player works for the first that is not idle. A target
//! that can be idle joins the queue when it needs work, and leaves when it is visited. All other
//! targets share one place in the queue, which they pass on in turn. So those need only as many
//! states as there are targets, and only the targets that can be idle add their possible orders.
//!
//! No target is starved. Take the first one that stays in the queue for ever. Once those before it
//! have left, it gets the player's move whenever it is not idle. The play then never gets further
//! from it, and so ends up either out of its reach, which wins, or where it is idle. In that case
//! the same holds for the next target in the queue.

use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{Extractor, successor_inside};
use crate::solve::machine::{Machine, MachineNode};

/// What a target asks of the player at one vertex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    /// The vertex is in the target. That may be a response, or a place where no request can be
    /// open.
    Served,
    /// Any move will do. No play from here meets a request, except by way of a vertex that is
    /// closer to the target.
    Idle,
    /// The play gets closer to the target or to an idle vertex: by this move at a vertex of the
    /// player, and by any move at one of the opponent.
    Approach(Vertex),
    /// The player cannot force a visit to the target, but wins every play that stays out of reach.
    OutOfReach,
}

/// What to do about one target in a subgame.
pub struct TargetPlan {
    /// In the order of the subgame.
    pub duties: Vec<Duty>,
    /// Wins the smaller subgame of the vertices that are [`Duty::OutOfReach`].
    pub inner: Machine,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Memory {
    /// An index into [`Schedule::queues`].
    queue: u32,
    /// While the target that is worked for is out of reach, where the play is in its inner
    /// strategy.
    inner: Option<MachineNode>,
}

/// The strategy of `player` in `subgame`, whose vertices `numbering` numbers from zero.
pub fn machine(
    arena: &Arena,
    player: Player,
    subgame: &[Vertex],
    numbering: &Extractor,
    plans: &[TargetPlan],
    budget: &Budget,
) -> Result<Machine, Limit> {
    let can_idle = |&target: &u64| plans[target as usize].duties.contains(&Duty::Idle);
    let (on_demand, in_turn) = (0..plans.len() as u64).partition(can_idle);
    let mut schedule = Schedule {
        numbering,
        plans,
        on_demand,
        in_turn,
        queues: Interner::default(),
        queue: Vec::new(),
    };
    let first = schedule.queues.intern_slice(&schedule.in_turn[..schedule.in_turn.len().min(1)]);
    let entries = Vec::from_iter(
        subgame.iter().map(|&vertex| (vertex, schedule.arrive(first, None, vertex))),
    );
    let inside = |vertex| numbering.number(vertex).is_some();
    let follow = |vertex, memory: Memory, next: &mut Vec<_>| {
        let working = schedule.working_for(&schedule.queues[memory.queue], vertex);
        let inner = working.zip(memory.inner);
        if arena.owner(vertex) != player {
            let successors = arena.successors(vertex).iter().filter(|&&to| inside(to));
            return next
                .extend(successors.map(|&to| (to, schedule.arrive(memory.queue, inner, to))));
        }
        let to = match (inner, working.map(|target| schedule.duty(target, vertex))) {
            (Some((target, node)), _) => {
                let machine = &plans[target as usize].inner;
                machine.vertex(machine.links(node)[0])
            }
            (_, Some(Duty::Approach(to))) => to,
            _ => successor_inside(arena, vertex, inside),
        };
        next.push((to, schedule.arrive(memory.queue, inner, to)));
    };
    Machine::explore(entries, follow, budget)
}

struct Schedule<'a> {
    numbering: &'a Extractor,
    plans: &'a [TargetPlan],
    /// The targets that can be idle, as indices into `plans`.
    on_demand: Vec<u64>,
    /// The others.
    in_turn: Vec<u64>,
    queues: Interner<[u64]>,
    /// Scratch space.
    queue: Vec<u64>,
}

impl Schedule<'_> {
    fn duty(&self, target: u64, vertex: Vertex) -> Duty {
        let number = self.numbering.number(vertex).expect("plays stay in the subgame");
        self.plans[target as usize].duties[number.index()]
    }

    fn needs_work(&self, target: u64, vertex: Vertex) -> bool {
        !matches!(self.duty(target, vertex), Duty::Served | Duty::Idle)
    }

    fn working_for(&self, queue: &[u64], vertex: Vertex) -> Option<u64> {
        queue.iter().copied().find(|&target| self.needs_work(target, vertex))
    }

    /// The memory at `vertex`, given the queue before, and the target whose inner strategy was
    /// being followed, if any.
    fn arrive(
        &mut self,
        before: u32,
        inner_before: Option<(u64, MachineNode)>,
        vertex: Vertex,
    ) -> Memory {
        let mut queue = std::mem::take(&mut self.queue);
        queue.clear();
        let mut next_turn = None;
        for &target in &self.queues[before] {
            match self.duty(target, vertex) {
                Duty::Served => next_turn = next_turn.or_else(|| self.turn_after(target, vertex)),
                _ => queue.push(target),
            }
        }
        for &target in &self.on_demand {
            if self.needs_work(target, vertex) && !queue.contains(&target) {
                queue.push(target);
            }
        }
        queue.extend(next_turn);

        let is_out_of_reach = |&target: &u64| self.duty(target, vertex) == Duty::OutOfReach;
        let inner = self.working_for(&queue, vertex).filter(is_out_of_reach).and_then(|target| {
            let machine = &self.plans[target as usize].inner;
            let continued = inner_before.filter(|&(before, _)| before == target);
            continued
                .and_then(|(_, node)| machine.link_to(node, vertex))
                .or_else(|| machine.entry(vertex))
        });
        let is_unchanged = queue == self.queues[before];
        let memory = Memory {
            queue: if is_unchanged { before } else { self.queues.intern_slice(&queue) },
            inner,
        };
        self.queue = queue;
        memory
    }

    /// If `target` holds the shared place, the next target in turn that `vertex` does not serve
    /// too.
    fn turn_after(&self, target: u64, vertex: Vertex) -> Option<u64> {
        let (earlier, later) = self.in_turn.split_at(self.in_turn.binary_search(&target).ok()?);
        let unserved =
            later.iter().chain(earlier).copied().find(|&other| self.needs_work(other, vertex));
        unserved.or(Some(self.in_turn[0]))
    }
}
