//! Checks the file of a circuit or a Mealy machine against the automaton. It shares nothing with
//! the writers but the limits on decision diagrams and the rule for symbols, and knows neither the
//! strategy nor the arena's choices.
//!
//! The controller runs beside the automaton. A node is a vertex of the automaton and a memory of
//! the controller, and it has an edge for each transition and next memory that some letter of the
//! controller leads to. So the paths are exactly the runs of the automaton on all that the
//! controller may do, for any inputs. Player 1 owns every node, and the controller wins if the
//! verifier finds no play that he wins. Where labels overlap, he picks the edge too.
//!
//! There are at most as many nodes as vertices times memories, and usually about as many as the
//! strategy reaches. Each costs an intersection for each of its transitions and outcomes.

mod controller;
mod netlist;
mod sets;
mod simulation;
mod table;

pub use controller::Flaw;
use controller::{Controller, Memory};
#[cfg(test)]
pub(super) use netlist::Netlist;
use sets::{EMPTY, Set, Sets};
use simulation::Simulation;
use table::Table;

use crate::budget::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::intern::Exploration;
use crate::ir::{
    Arena, ArenaBuilder, Costs, Objective, Player, Problem, PullBack, Solution, Strategy, Vertex,
    VertexSet, Wait,
};
use crate::model::{Automaton, Model};
use crate::verify;

/// The controller's guarantee, or what is wrong with it.
pub type Finding = Result<Option<Wait>, Flaw>;

/// What a controller has to do.
#[derive(Clone, Copy)]
pub struct Specification<'a> {
    pub model: &'a Model,
    pub automaton: &'a Automaton,
    pub objective: &'a Objective,
    /// Its guarantee may be no worse.
    pub promised: Option<Wait>,
}

impl Specification<'_> {
    /// `file` is AIGER, as text or in binary. An error is a limit.
    pub fn check_circuit(self, file: &[u8], budget: &Budget) -> Result<Finding, Diagnostic> {
        let mut sets = Sets::new(&self.automaton.alphabet, budget);
        match Simulation::read(file, &self.automaton.alphabet, &mut sets)? {
            Ok(circuit) => Ok(self.check(circuit, sets)?),
            Err(flaw) => Ok(Err(flaw)),
        }
    }

    /// `file` is HOA. An error is a limit.
    pub fn check_machine(self, file: &[u8], budget: &Budget) -> Result<Finding, Diagnostic> {
        let mut sets = Sets::new(&self.automaton.alphabet, budget);
        match Table::read(file, &self.automaton.alphabet, &mut sets)? {
            Ok(machine) => Ok(self.check(machine, sets)?),
            Err(flaw) => Ok(Err(flaw)),
        }
    }

    fn check(self, controller: impl Controller, sets: Sets<'_>) -> Result<Finding, Limit> {
        let budget = sets.budget;
        let labels = vec![None; self.automaton.labels.len()];
        let closed_loop = ClosedLoop { specification: self, controller, sets, labels };
        let Some((arena, originals)) = closed_loop.explore()? else {
            return Ok(Err(Flaw::MissesTransition));
        };
        let count = arena.vertex_count();
        let problem = Problem {
            arena: &arena,
            starts: &VertexSet::of(count, [Vertex(0)]),
            objective: &self.objective_on(&arena, &originals),
        };
        let mut claim = Solution::from_region(VertexSet::full(count));
        claim.strategies[0] = Some(Strategy::positional([]));
        Ok(match verify::verify_players(problem, &claim, &[Player::Zero], budget)? {
            Err(_) => Err(Flaw::Loses),
            Ok(vouched) => match (vouched.and_then(|bound| bound.at_most), self.promised) {
                (Some(wait), Some(promised)) if wait > promised => Err(Flaw::TooSlow(wait)),
                (guarantee, _) => Ok(guarantee),
            },
        })
    }

    fn objective_on(self, arena: &Arena, originals: &[Vertex]) -> Objective {
        let mut objective =
            PullBack::new(&self.model.arena, arena, originals).objective(self.objective);
        if objective.demand().measures_waits() {
            // An edge here skips the choice, so it has no original whose cost it could take.
            let is_step = |to: &Vertex| self.automaton.is_state(originals[to.index()]);
            let steps = Vec::from_iter(arena.targets().iter().map(is_step).map(u64::from));
            let steps = Costs::from_table(&steps);
            objective.costs_mut().into_iter().for_each(|costs| *costs = steps.clone());
        }
        objective
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    vertex: Vertex,
    memory: Memory,
    /// In a game of Spot's: the letters of this step, while the controller has yet to move by them.
    pending: Option<Set>,
}

/// The controller and the automaton, running together.
struct ClosedLoop<'a, C> {
    specification: Specification<'a>,
    controller: C,
    sets: Sets<'a>,
    /// By label of the automaton, once it is needed.
    labels: Vec<Option<Set>>,
}

impl<C: Controller> ClosedLoop<'_, C> {
    /// The graph of the nodes, and the vertex of each. Absent if a run can end.
    fn explore(mut self) -> Result<Option<(Arena, Vec<Vertex>)>, Limit> {
        let model = self.specification.model;
        let mut nodes = Exploration::default();
        for vertex in model.starts.iter() {
            nodes.number(Node { vertex, memory: self.controller.first_memory(), pending: None });
        }
        let mut arena = ArenaBuilder::default();
        while let Some(node) = nodes.visit() {
            let Some(successors) = self.successors(node)? else { return Ok(None) };
            let successors = successors.into_iter().map(|next| Vertex(nodes.number(next)));
            arena.push(Player::One, model.arena.color(node.vertex), successors);
            self.sets
                .budget
                .admit_states(nodes.states().len(), "states to check the controller")?;
            self.sets
                .budget
                .admit_edges(arena.so_far().edge_count(), "edges to check the controller")?;
        }
        Ok(Some((arena.finish(), nodes.states().iter().map(|node| node.vertex).collect())))
    }

    /// Absent if some letter of the controller fits no transition.
    fn successors(&mut self, node: Node) -> Result<Option<Vec<Node>>, Limit> {
        let Specification { model, automaton, .. } = self.specification;
        let sets = &mut self.sets;
        if !automaton.is_state(node.vertex) {
            return Ok(Some(vec![Node { vertex: model.arena.successors(node.vertex)[0], ..node }]));
        }
        let letters = match node.pending {
            Some(letters) => letters,
            None => self.controller.letters(node.memory, sets)?,
        };
        let mut successors = Vec::new();
        let mut missed = letters;
        for &transition in automaton.transitions(node.vertex) {
            let label = match &mut self.labels[transition.label as usize] {
                Some(known) => *known,
                unknown => *unknown.insert(sets.keep(automaton.letters(transition))?),
            };
            let vertex = transition.arrival;
            let fitting = sets.meet(letters, label)?;
            if fitting == EMPTY {
                continue;
            }
            missed = sets.minus(missed, label)?;
            if node.pending.is_some() {
                successors.push(Node { vertex, pending: None, ..node });
                continue;
            }
            for (letters, memory) in self.controller.outcomes(node.memory, fitting, sets)? {
                successors.push(Node {
                    vertex,
                    memory,
                    pending: automaton.is_split.then_some(letters),
                });
            }
        }
        Ok((missed == EMPTY).then_some(successors))
    }
}
