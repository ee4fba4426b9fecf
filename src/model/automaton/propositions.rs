//! The decision diagrams of one piece of work on sets of letters.
//!
//! A limit that is met spoils all later results in a home of diagrams. So reading, writing a
//! controller, checking it and each wording have a home of their own, and copy the labels that they
//! need. The propositions are the same variables in all of them, in the order of `AP:`.

use crate::budget::Budget;
use crate::diagram::{Bdd, Diagrams, Position, Variable};

/// A small game may have large labels, so a lowered `max_states` leaves them far more room than that.
const FEWEST_NODES: u64 = 700_000;
const NODES_PER_STATE: u64 = 50;

fn for_labels(budget: &Budget) -> Budget {
    let nodes = NODES_PER_STATE * budget.max_states();
    budget.aside(nodes.clamp(FEWEST_NODES, Budget::DEFAULT_MAX_STATES))
}

/// A conjunction of propositions and their negations. A proposition is known by its number.
pub type Cube = Vec<(usize, bool)>;

pub struct Propositions {
    pub diagrams: Diagrams,
    /// By proposition, so they ascend.
    pub variables: Vec<Variable>,
}

impl Propositions {
    pub fn new(count: usize, budget: &Budget) -> Propositions {
        let diagrams = Diagrams::new(&for_labels(budget));
        let mut variables = Vec::new();
        for _ in 0..count {
            let position = variables.last().copied().map_or(Position::First, Position::After);
            variables.push(diagrams.add_variable(position));
        }
        Propositions { diagrams, variables }
    }

    /// Goes on after a limit on size. What was made since then has to be thrown away.
    pub fn resume(&self, budget: &Budget) {
        self.diagrams.resume(&for_labels(budget));
    }

    pub fn number_of(&self, variable: Variable) -> usize {
        self.variables.binary_search(&variable).expect("it is a proposition")
    }

    /// No proposition may repeat.
    pub fn cube(&self, literals: impl IntoIterator<Item = (usize, bool)>) -> Bdd {
        let literal = |(proposition, value)| (self.variables[proposition], value);
        self.diagrams.cube(literals.into_iter().map(literal))
    }

    /// As [`Bdd::exists`] takes it.
    pub fn set_of(&self, propositions: &[usize]) -> Bdd {
        self.cube(propositions.iter().map(|&proposition| (proposition, true)))
    }

    /// Some of `letters`, among them the least.
    pub fn first_cube(&self, letters: &Bdd) -> Cube {
        let literal = |(variable, value)| (self.number_of(variable), value);
        letters.path(false).into_iter().map(literal).collect()
    }
}
