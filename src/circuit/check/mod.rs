//! Checks the file of a circuit or a Mealy machine against the automaton. It shares nothing with
//! the writers but the package of decision diagrams and the rule for symbols, and knows neither the
//! strategy nor the arena's choices.
//!
//! The controller runs beside the automaton. A node is a vertex of the automaton and a memory of
//! the controller, and it has an edge for each transition and next memory that some letter of the
//! controller leads to. So the paths are exactly the runs of the automaton on all that the
//! controller may do, for any inputs. Player 1 owns these nodes, and the controller wins if the
//! verifier finds no play that he wins.
//!
//! In a game of Spot's, labels may overlap, and the owner of the state picks among the edges that
//! fit the letter. At a state of Player 0 he still picks the letter, so he leads to a *tie*: a node
//! of hers with those edges. A letter that leaves her more edges than another is no better for him,
//! and needs no node. If there are ties, the solver proposes a strategy for them, and the verifier
//! confirms it.
//!
//! There are at most as many nodes as vertices times memories, and usually about as many as the
//! strategy reaches. Each costs an intersection for each of its transitions and outcomes,
//! and at her states for each two transitions that fit.

mod controller;
mod netlist;
mod sets;
mod simulation;
mod table;

use std::sync::Arc;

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
use crate::solve::{Options, Solver, Strategies};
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
        let Some(runs) = closed_loop.explore()? else {
            return Ok(Err(Flaw::MissesTransition));
        };
        let count = runs.arena.vertex_count();
        let problem = Problem {
            arena: &runs.arena,
            starts: &VertexSet::of(count, [Vertex(0)]),
            objective: &self.objective_on(&runs),
        };
        let claim = if runs.nodes.iter().any(Node::is_tie) {
            self.break_ties(problem, budget)?
        } else {
            let mut claim = Solution::from_region(VertexSet::full(count));
            claim.strategies[0] = Some(Strategy::positional([]));
            claim
        };
        if !problem.starts.is_subset(&claim.region0) {
            return Ok(Err(Flaw::Loses));
        }
        Ok(match verify::verify_players(problem, &claim, &[Player::Zero], budget)? {
            Err(_) => Err(Flaw::Loses),
            Ok(vouched) => match (vouched.and_then(|bound| bound.at_most), self.promised) {
                (Some(wait), Some(promised)) if wait > promised => Err(Flaw::TooSlow(wait)),
                (guarantee, _) => Ok(guarantee),
            },
        })
    }

    /// With a strategy that keeps to the promise, if any does.
    fn break_ties(self, problem: Problem<'_>, budget: &Budget) -> Result<Solution, Limit> {
        let options = Options { strategies: Strategies::Both, ..Options::default() };
        let mut solver = Solver::new(problem, options, budget)?;
        if let Some(promised) = self.promised
            && solver.decide(promised).is_none()
            && let Some((limit, _)) = solver.solution().stopped_search()
        {
            return Err(limit.clone());
        }
        match solver.refine(options) {
            Err(limit) if solver.solution().strategies[0].is_none() => Err(limit),
            // A limit on his strategy does no harm, since only hers is verified.
            _ => Ok(solver.into_solution()),
        }
    }

    fn objective_on(self, Runs { arena, nodes, stuck }: &Runs) -> Objective {
        let originals = Vec::from_iter(nodes.iter().map(|node| node.vertex));
        let mut objective =
            PullBack::new(&self.model.arena, arena, &originals).objective(self.objective);
        if objective.demand().measures_waits() {
            // An edge here skips the choice, so it has no original whose cost it could take. A tie
            // repeats the marks of its state, which changes no wait since no step lies between.
            let is_step = |to: &Vertex| {
                let node = &nodes[to.index()];
                self.automaton.is_state(node.vertex) && !node.is_tie()
            };
            let steps = Vec::from_iter(arena.targets().iter().map(is_step).map(u64::from));
            let steps = Costs::from_table(&steps);
            objective.costs_mut().into_iter().for_each(|costs| *costs = steps.clone());
        }
        if !stuck.is_empty() {
            objective.avoided = Some(Arc::new(VertexSet::of(nodes.len(), stuck.iter().copied())));
        }
        objective
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    vertex: Vertex,
    memory: Memory,
    stage: Stage,
}

/// How far a step has come. Only a game of Spot's takes two transitions for one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Beginning,
    /// Player 1 has moved by these letters, and Player 0 has yet to.
    Halfway(Set),
    /// Each of these letters fits the same several transitions of hers.
    Tie(Set),
}

impl Node {
    fn is_tie(&self) -> bool {
        matches!(self.stage, Stage::Tie(_))
    }
}

/// The arena whose paths are the runs of the closed loop.
struct Runs {
    arena: Arena,
    /// By vertex of the arena.
    nodes: Vec<Node>,
    /// Where a run misses a transition or the players stop taking turns. She loses there.
    stuck: Vec<Vertex>,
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
    /// Absent if a run can miss a transition before any tie.
    fn explore(mut self) -> Result<Option<Runs>, Limit> {
        let model = self.specification.model;
        let budget = self.sets.budget;
        let mut nodes = Exploration::default();
        let memory = self.controller.first_memory();
        for vertex in model.starts.iter() {
            nodes.number(Node { vertex, memory, stage: Stage::Beginning });
        }
        let mut arena = ArenaBuilder::default();
        let mut stuck = Vec::new();
        let mut has_tie = false;
        while let Some(node) = nodes.visit() {
            has_tie |= node.is_tie();
            let is_in_turn = self.is_in_turn(node);
            let successors = if is_in_turn { self.successors(node)? } else { None };
            if successors.is_none() && is_in_turn && !has_tie {
                return Ok(None);
            }
            let successors = successors.unwrap_or_else(|| {
                stuck.push(Vertex(nodes.number(node)));
                vec![node]
            });
            let successors = successors.into_iter().map(|next| Vertex(nodes.number(next)));
            let owner = if node.is_tie() { Player::Zero } else { Player::One };
            arena.push(owner, model.arena.color(node.vertex), successors);
            budget.admit_states(nodes.states().len(), "states to check the controller")?;
            budget.admit_edges(arena.so_far().edge_count(), "edges to check the controller")?;
        }
        Ok(Some(Runs { arena: arena.finish(), nodes: nodes.states().to_vec(), stuck }))
    }

    fn is_in_turn(&self, node: Node) -> bool {
        let Specification { model, automaton, .. } = self.specification;
        let mover = if node.stage == Stage::Beginning { Player::One } else { Player::Zero };
        !automaton.is_state(node.vertex) || model.arena.owner(node.vertex) == mover
    }

    /// Absent if some letter of the controller fits no transition.
    fn successors(&mut self, node: Node) -> Result<Option<Vec<Node>>, Limit> {
        let Specification { model, automaton, .. } = self.specification;
        if !automaton.is_state(node.vertex) {
            return Ok(Some(vec![Node { vertex: model.arena.successors(node.vertex)[0], ..node }]));
        }
        let letters = match node.stage {
            Stage::Beginning => self.controller.letters(node.memory, &mut self.sets)?,
            Stage::Halfway(letters) | Stage::Tie(letters) => letters,
        };
        let Some(fitting) = self.fitting(node.vertex, letters)? else { return Ok(None) };
        let arrive = |&(_, vertex): &Fit| Node { vertex, stage: Stage::Beginning, ..node };
        let mut successors = Vec::new();
        match node.stage {
            Stage::Beginning => {
                for (letters, vertex) in fitting {
                    let outcomes =
                        self.controller.outcomes(node.memory, letters, &mut self.sets)?;
                    successors.extend(outcomes.into_iter().map(|(letters, memory)| {
                        let halfway = automaton.is_split.then_some(Stage::Halfway(letters));
                        Node { vertex, memory, stage: halfway.unwrap_or(Stage::Beginning) }
                    }));
                }
            }
            Stage::Halfway(_) => {
                // Each letter that is not `left` fits all transitions of some successor so far.
                let mut left = letters;
                while left != EMPTY {
                    let (narrowest, choice) = narrowest_choice(left, &fitting, &mut self.sets)?;
                    let served =
                        choice.iter().try_fold(left, |all, fit| self.sets.meet(all, fit.0))?;
                    left = self.sets.minus(left, served)?;
                    successors.push(match &choice[..] {
                        [only] => arrive(only),
                        _ => Node { stage: Stage::Tie(narrowest), ..node },
                    });
                    self.sets
                        .budget
                        .admit_states(successors.len(), "states to check the controller")?;
                }
            }
            Stage::Tie(_) => successors.extend(fitting.iter().map(arrive)),
        }
        Ok(Some(successors))
    }

    /// The transitions that some of `letters` fit. Absent if one of them fits none.
    fn fitting(&mut self, state: Vertex, letters: Set) -> Result<Option<Vec<Fit>>, Limit> {
        let automaton = self.specification.automaton;
        let sets = &mut self.sets;
        let mut fitting = Vec::new();
        let mut missed = letters;
        for &transition in automaton.transitions(state) {
            let label = match &mut self.labels[transition.label as usize] {
                Some(known) => *known,
                unknown => *unknown
                    .insert(sets.keep(automaton.letters(transition, &sets.propositions.diagrams))?),
            };
            let shared = sets.meet(letters, label)?;
            if shared != EMPTY {
                missed = sets.minus(missed, label)?;
                fitting.push((shared, transition.arrival));
            }
        }
        Ok((missed == EMPTY).then_some(fitting))
    }
}

/// The letters that a transition can be taken by, and its arrival.
type Fit = (Set, Vertex);

/// Some of `letters` that all fit the same transitions, and those. No other letter fits only a part
/// of them.
fn narrowest_choice(
    mut letters: Set,
    fitting: &[Fit],
    sets: &mut Sets<'_>,
) -> Result<(Set, Vec<Fit>), Limit> {
    let mut choice = Vec::new();
    for &fit in fitting {
        match sets.minus(letters, fit.0)? {
            EMPTY => choice.push(fit),
            avoiding => letters = avoiding,
        }
    }
    Ok((letters, choice))
}
