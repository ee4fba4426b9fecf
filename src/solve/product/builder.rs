//! Builds the reachable part of a product, and carries strategies from it back to the arena.
//!
//! A state is a vertex with what the tracker remembers there. A classical condition speaks of
//! vertices only, so an edge whose cost matters gets a *relay* state in its middle. An edge on
//! which a request becomes overdue loses for Player 0. So it is left out at her vertices, and at
//! Player 1's it replaces all other edges.

use super::{StepResult, Tracker};
use crate::budget::{Budget, Limit, Work};
use crate::intern::{Exploration, Interner};
use crate::ir::{Arena, ArenaBuilder, Player, Vertex};
use crate::solve::machine::{Machine, MachineNode};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ProductState {
    /// Player 0 has lost.
    Overdue,
    At {
        vertex: Vertex,
        memory: u32,
    },
    /// On an edge that costs, on the way to the product's vertex `to`.
    Relay {
        to: Vertex,
        charge: u32,
    },
}

/// The product's first vertex is [`ProductState::Overdue`], and the entries follow.
pub struct Product {
    /// Without colors.
    pub arena: Arena,
    pub states: Vec<ProductState>,
    /// The memories and charges that the states name.
    pub words: Interner<[u64]>,
}

const OVERDUE: Vertex = Vertex(0);

impl Product {
    pub fn entry_states() -> impl Iterator<Item = Vertex> {
        (1..).map(Vertex)
    }

    pub fn explore(
        arena: &Arena,
        tracker: &mut impl Tracker,
        entries: &[Vertex],
        inside: impl Fn(Vertex) -> bool,
        budget: &Budget,
    ) -> Result<Product, Limit> {
        let mut found = Found {
            states: Exploration::with_capacity(2 * entries.len()),
            words: Interner::default(),
        };
        found.states.number(ProductState::Overdue);
        let mut before = Vec::new();
        let mut after = Vec::new();
        let mut charge = Vec::new();
        for &vertex in entries {
            after.clear();
            tracker.start(vertex, &mut after);
            let memory = found.words.intern_slice(&after);
            found.at(vertex, memory);
        }
        let mut builder = ArenaBuilder::with_capacity(2 * entries.len());
        let mut successors = Vec::new();
        while let Some(state) = found.states.visit() {
            found.admit(builder.so_far(), budget)?;
            let (vertex, memory) = match state {
                ProductState::At { vertex, memory } => (vertex, memory),
                ProductState::Relay { to, .. } => {
                    builder.push(Player::One, 0, [to]);
                    continue;
                }
                ProductState::Overdue => {
                    builder.push(Player::One, 0, [OVERDUE]);
                    continue;
                }
            };
            let owner = arena.owner(vertex);
            before.clear();
            before.extend_from_slice(&found.words[memory]);
            for (edge, to) in arena.edges(vertex).filter(|&(_, to)| inside(to)) {
                after.clear();
                charge.clear();
                match (tracker.step(&before, edge, to, &mut after, &mut charge), owner) {
                    (StepResult::Allowed, _) => {
                        let memory = if after.iter().eq(&before) {
                            memory
                        } else {
                            found.words.intern_slice(&after)
                        };
                        let next = found.at(to, memory);
                        successors.push(if charge.is_empty() {
                            next
                        } else {
                            found.relay(next, &charge)
                        });
                    }
                    (StepResult::Overdue, Player::Zero) => {}
                    (StepResult::Overdue, Player::One) => {
                        successors.clear();
                        break;
                    }
                }
            }
            if successors.is_empty() {
                successors.push(OVERDUE);
            }
            builder.push(owner, 0, successors.drain(..));
        }
        Ok(Product {
            arena: builder.finish(),
            states: found.states.into_states(),
            words: found.words,
        })
    }

    /// The node at a vertex of the arena that `node` is, or is a relay to. It is absent if that is
    /// [`ProductState::Overdue`].
    fn arrive(&self, machine: &Machine, node: MachineNode) -> Option<(Vertex, MachineNode)> {
        match self.states[machine.vertex(node).index()] {
            ProductState::At { vertex, .. } => Some((vertex, node)),
            ProductState::Relay { .. } => self.arrive(machine, machine.links(node)[0]),
            ProductState::Overdue => None,
        }
    }

    /// Turns a strategy for the product into one for the arena, from the given vertices and their
    /// entry states. It must never reach [`ProductState::Overdue`].
    pub fn project(
        &self,
        machine: &Machine,
        entries: &[(Vertex, Vertex)],
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        let arrive = |node| self.arrive(machine, node).expect("nothing is overdue");
        let entries = entries.iter().filter_map(|&(_, state)| machine.entry(state)).map(arrive);
        let follow = |_, node, next: &mut Vec<_>| {
            next.extend(machine.links(node).iter().copied().map(arrive))
        };
        Machine::explore(entries, follow, budget)
    }

    /// The same for Player 1 against a clock, where a request may become overdue.
    pub fn project_his(
        &self,
        machine: &Machine,
        entries: &[(Vertex, Vertex)],
        tracker: &impl Tracker,
        inside: impl Fn(Vertex) -> bool,
        budget: &Budget,
    ) -> Result<Machine, Limit> {
        let entry = |&(vertex, state): &_| Some((vertex, machine.entry(state)?));
        let plan = |node, next: &mut Vec<(Vertex, MachineNode)>| {
            next.extend(machine.links(node).iter().filter_map(|&link| self.arrive(machine, link)));
            next.sort_unstable_by_key(|&(vertex, _)| vertex);
            let ProductState::At { memory, .. } = self.states[machine.vertex(node).index()] else {
                unreachable!("plays arrive only at vertices of the arena")
            };
            tracker.least_waits(&self.words[memory])
        };
        let forcing = tracker.forcing().expect("it has a clock");
        forcing.machine(&Vec::from_iter(entries.iter().filter_map(entry)), inside, plan, budget)
    }
}

struct Found {
    states: Exploration<ProductState>,
    words: Interner<[u64]>,
}

impl Found {
    fn at(&mut self, vertex: Vertex, memory: u32) -> Vertex {
        Vertex(self.states.number(ProductState::At { vertex, memory }))
    }

    fn relay(&mut self, to: Vertex, charge: &[u64]) -> Vertex {
        let charge = self.words.intern_slice(charge);
        Vertex(self.states.number(ProductState::Relay { to, charge }))
    }

    fn admit(&self, so_far: &Arena, budget: &Budget) -> Result<(), Limit> {
        // The state, its place in the table, and its rows in the arena and in the solver.
        const BYTES_PER_STATE: usize = 48;
        const STATES_PER_REPORT: usize = 1 << 10;
        if (so_far.vertex_count() + 1).is_multiple_of(STATES_PER_REPORT) {
            budget.report(Work::Product { states: STATES_PER_REPORT as u64 })?;
        }
        let count = self.states.states().len();
        budget.admit_states(count, "product states")?;
        let bytes = count * BYTES_PER_STATE + size_of_val(so_far.targets()) + self.words.bytes();
        budget.admit_bytes(bytes, "bytes for product states")
    }
}
