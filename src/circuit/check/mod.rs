//! Checks the file of a circuit against the automaton. It shares nothing with the encoder, and
//! knows neither the strategy nor the arena's choices.
//!
//! The circuit runs beside the automaton on all inputs. That makes a game in which only Player 1
//! moves, and the verifier looks for a play in it that he wins.

mod netlist;
mod simulation;

use std::sync::Arc;

pub(super) use netlist::Netlist;
use simulation::{EMPTY, Latches, Simulation, Value};

use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::ir::{
    Arena, ArenaBuilder, Assumption, Costs, Goal, Objective, Pair, Player, Problem, Requests,
    Solution, Strategy, Vertex, VertexSet, Wait,
};
use crate::model::{Automaton, Model, Source};
use crate::verify;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("it is no AIGER file with the automaton's propositions")]
    Malformed,
    #[error("it can miss a transition")]
    MissesTransition,
    #[error("it can lose")]
    Loses,
    #[error("it can wait {0} steps, which is longer than promised")]
    TooSlow(Wait),
}

/// Gives the circuit's guarantee, which may be no worse than `promised`.
pub fn check(
    file: &[u8],
    model: &Model,
    objective: &Objective,
    promised: Option<Wait>,
    budget: &Budget,
) -> Result<Result<Option<Wait>, Flaw>, Limit> {
    let (Source::Automaton(automaton), Some(netlist)) = (&model.source, Netlist::read(file)) else {
        return Ok(Err(Flaw::Malformed));
    };
    let Some(simulation) = Simulation::new(&netlist, &automaton.alphabet, budget) else {
        return Ok(Err(Flaw::Malformed));
    };
    let mut product = Product { model, automaton, simulation, nodes: Interner::default() };
    let Some(arena) = product.explore(budget)? else { return Ok(Err(Flaw::MissesTransition)) };
    let (objective, count) = (product.objective(&arena, objective), arena.vertex_count());
    let problem = Problem {
        arena: &arena,
        starts: &VertexSet::of(count, [Vertex(0)]),
        objective: &objective,
    };
    let mut claim = Solution::from_region(VertexSet::full(count));
    claim.strategies[0] = Some(Strategy::positional([]));
    Ok(match verify::verify_players(problem, &claim, &[Player::Zero], budget)? {
        Err(_) => Err(Flaw::Loses),
        Ok(accepted) => match (accepted.guarantee, promised) {
            (Some(wait), Some(promised)) if wait > promised => Err(Flaw::TooSlow(wait)),
            (guarantee, _) => Ok(guarantee),
        },
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    vertex: Vertex,
    latches: Latches,
    /// In a game of Spot's: the letters of this step, while the controller has yet to move by them.
    pending: Option<Value>,
}

struct Product<'a> {
    model: &'a Model,
    automaton: &'a Automaton,
    simulation: Simulation<'a>,
    nodes: Interner<Node>,
}

impl Product<'_> {
    /// Absent if a run can end.
    fn explore(&mut self, budget: &Budget) -> Result<Option<Arena>, Limit> {
        for vertex in self.model.starts.iter() {
            self.nodes.intern(Node { vertex, latches: Simulation::FIRST, pending: None });
        }
        let mut arena = ArenaBuilder::default();
        while arena.so_far().vertex_count() < self.nodes.len() {
            let node = self.nodes[arena.so_far().vertex_count() as u32];
            let Some(successors) = self.successors(node)? else { return Ok(None) };
            let successors = successors.into_iter().map(|it| Vertex(self.nodes.intern(it)));
            arena.push(Player::One, self.model.arena.color(node.vertex), successors);
            budget.admit_states(self.nodes.len(), "states to check the circuit")?;
        }
        Ok(Some(arena.finish()))
    }

    fn successors(&mut self, node: Node) -> Result<Option<Vec<Node>>, Limit> {
        if !self.automaton.is_state(node.vertex) {
            return Ok(Some(vec![Node {
                vertex: self.model.arena.successors(node.vertex)[0],
                ..node
            }]));
        }
        let reaction = self.simulation.reaction(node.latches)?;
        let letters = node.pending.unwrap_or(reaction.letters);
        let (mut successors, mut missed) = (Vec::new(), letters);
        for &transition in self.automaton.transitions(node.vertex) {
            let label = self.simulation.value(self.automaton.letters(transition));
            let (fitting, vertex) = (self.simulation.meet(letters, label), transition.arrival);
            if fitting == EMPTY {
                continue;
            }
            missed = self.simulation.minus(missed, label);
            if node.pending.is_some() {
                successors.push(Node { vertex, pending: None, ..node });
                continue;
            }
            for (letters, latches) in self.simulation.outcomes(&reaction, fitting)? {
                let pending = self.automaton.is_split.then_some(letters);
                successors.push(Node { vertex, latches, pending });
            }
        }
        Ok((missed == EMPTY).then_some(successors))
    }

    /// What `original` demands of the vertices that the nodes are at.
    fn objective(&self, arena: &Arena, original: &Objective) -> Objective {
        let origin = |vertex: Vertex| self.nodes[vertex.0].vertex;
        let set = |of: &VertexSet| {
            Arc::new(VertexSet::of(
                arena.vertex_count(),
                arena.vertices().filter(|&it| of.contains(origin(it))),
            ))
        };
        let demand = original.demand();
        let is_step = |&to: &Vertex| demand.measures_waits() && self.automaton.is_state(origin(to));
        let costs =
            Costs::from_table(&Vec::from_iter(arena.targets().iter().map(is_step).map(u64::from)));
        let pair = |it: &Pair| Pair {
            request: set(&it.request),
            response: set(&it.response),
            costs: costs.clone(),
        };
        let requests = match original.requests() {
            Some(Requests::Pairs(pairs)) => Requests::Pairs(pairs.iter().map(pair).collect()),
            _ => Requests::Colors { odd_colors: arena.odd_colors(), costs },
        };
        let assumption =
            |it: &Assumption| Assumption { request: set(&it.request), response: set(&it.response) };
        let assumptions = original.assumptions.iter().map(assumption).collect();
        Objective { assumptions, ..Goal::Respond { demand, requests }.into() }
    }
}
