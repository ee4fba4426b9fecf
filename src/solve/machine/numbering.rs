//! Turns a machine into a [`Strategy`], by giving each of its nodes a memory state.
//!
//! A strategy's moves and updates depend on the vertex as well as on the state. So only nodes at
//! the same vertex need different numbers. Any such numbering lets the vertex and the state
//! identify the node, and the strategy then allows the same plays as the machine.
//!
//! An update row is needed only where the number changes along a link. So a breadth-first search
//! offers each node the number of its predecessor. A node whose offer is taken at its vertex waits,
//! since another predecessor may offer a free one. When no offers are left, the first node that
//! still waits gets the lowest number that is free at its vertex.
//!
//! The strategy thus has as many states as the vertex with the most nodes, which is the least
//! possible for these nodes. The number of rows is only kept low greedily. Numbering takes time
//! linear in the size of the machine.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Machine, MachineNode};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Move, Player, State, Strategy, Update, Vertex};
use crate::solve::graph::Id;

pub fn strategy(
    machine: &Machine,
    representatives: &[MachineNode],
    arena: &Arena,
    player: Player,
    budget: &Budget,
) -> Result<Strategy, Limit> {
    let states = number(machine, representatives, arena.vertex_count(), budget)?;
    let mut updates = Vec::new();
    let mut moves = Vec::new();
    let mut memory = 1;
    for node in machine.nodes() {
        let Some(state) = states[node.index()] else { continue };
        budget.admit_bytes(size_of_val(&updates[..]), "bytes for a strategy")?;
        memory = memory.max(state + 1);
        let from = machine.vertex(node);
        for &link in machine.links(node) {
            let to = machine.vertex(link);
            let next = states[representatives[link.index()].index()].filter(|&next| next != state);
            updates.extend(next.map(|next| Update { from, state, to, next }));
            if arena.owner(from) == player {
                moves.push(Move { vertex: from, state, successor: to });
            }
        }
    }
    Ok(Strategy::new(memory, Vec::new(), updates, moves))
}

/// Numbers the representatives that plays can reach. Entries get 0.
fn number(
    machine: &Machine,
    representatives: &[MachineNode],
    vertex_count: usize,
    budget: &Budget,
) -> Result<Vec<Option<State>>, Limit> {
    let mut states = vec![None; machine.node_count()];
    let mut taken: FxHashSet<(Vertex, State)> = FxHashSet::default();
    let mut lowest_free: Vec<State> = vec![0; vertex_count];
    let mut preferences = VecDeque::from_iter(machine.entries.iter().map(|&(_, node)| (node, 0)));
    let mut deferred = VecDeque::new();
    loop {
        budget.check()?;
        let (node, preferred) = match (preferences.pop_front(), deferred.front()) {
            (Some((node, preferred)), _) => (representatives[node.index()], Some(preferred)),
            (None, Some(&node)) => (node, deferred.pop_front().and(None)),
            (None, None) => return Ok(states),
        };
        if states[node.index()].is_some() {
            continue;
        }
        let vertex = machine.vertex(node);
        let state = match preferred {
            Some(preferred) if taken.insert((vertex, preferred)) => preferred,
            Some(_) => {
                deferred.push_back(node);
                continue;
            }
            None => {
                let free = &mut lowest_free[vertex.index()];
                while !taken.insert((vertex, *free)) {
                    *free += 1;
                }
                *free
            }
        };
        states[node.index()] = Some(state);
        preferences.extend(machine.links(node).iter().map(|&link| (link, state)));
    }
}
