//! What a model keeps of the automaton that it was made from: the letters behind its moves.
//!
//! The states are the first vertices. From a state Player 1 sets the inputs, which leads to a
//! *choice*: the transitions that Player 0 can still take by setting the outputs. Equal choices are
//! one vertex. A transition *arrives* at its target, or at a vertex before that which has its marks.
//!
//! A game that Spot has split already has no choices. Each state has an owner, and its transitions
//! are its moves.

mod cover;
mod limited;

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};
pub use cover::{Cube, for_each_cube};
pub use limited::{Limited, NODE_BYTES, top_variable};
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Vertex};
use crate::text::printable;

pub struct Automaton {
    pub alphabet: Alphabet,
    /// Sets of letters. Proposition `n` is variable `n`.
    pub labels: Vec<Bdd>,
    /// Those of state `s` are `first_transition[s]..first_transition[s + 1]`, by ascending arrival.
    pub first_transition: Vec<u32>,
    pub transitions: Vec<Transition>,
    /// Where plays end up that miss a transition, if any can.
    pub sink: Option<Vertex>,
    pub is_split: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Transition {
    /// An index into [`Automaton::labels`].
    pub label: u32,
    pub arrival: Vertex,
}

pub struct Alphabet {
    pub names: Vec<String>,
    /// Both ascend.
    pub inputs: Vec<BddVariable>,
    pub outputs: Vec<BddVariable>,
    pub variables: BddVariableSet,
}

impl Automaton {
    pub fn state_count(&self) -> usize {
        self.first_transition.len() - 1
    }

    pub fn is_state(&self, vertex: Vertex) -> bool {
        vertex.index() < self.state_count()
    }

    pub fn transitions(&self, state: Vertex) -> &[Transition] {
        let [first, end] =
            [0, 1].map(|offset| self.first_transition[state.index() + offset] as usize);
        &self.transitions[first..end]
    }

    pub fn letters(&self, transition: Transition) -> &Bdd {
        &self.labels[transition.label as usize]
    }

    /// The transition of `state` that arrives there.
    pub fn transition_to(&self, state: Vertex, arrival: Vertex) -> Option<Transition> {
        let transitions = self.transitions(state);
        Some(transitions[transitions.binary_search_by_key(&arrival, |it| it.arrival).ok()?])
    }

    /// The inputs that leave Player 0 just the transitions with these ascending arrivals.
    fn inputs_leaving(&self, state: Vertex, arrivals: &[Vertex]) -> Bdd {
        let narrow = |inputs: Bdd, &transition: &Transition| {
            let possible = self.letters(transition).exists(&self.alphabet.outputs);
            match arrivals.binary_search(&transition.arrival) {
                Ok(_) => inputs.and(&possible),
                Err(_) => inputs.and_not(&possible),
            }
        };
        self.transitions(state).iter().fold(self.alphabet.variables.mk_true(), narrow)
    }

    /// The move `from -> to` in propositions, like `r & !c`, unless it sets none. A move from a
    /// choice depends on the state `before` that.
    pub fn wording(
        &self,
        arena: &Arena,
        before: Option<Vertex>,
        from: Vertex,
        to: Vertex,
    ) -> Option<String> {
        let exactly = |letters: &Bdd| Some(self.alphabet.formula(letters, letters));
        if self.is_split {
            return exactly(
                self.letters(self.is_state(from).then(|| self.transition_to(from, to))??),
            );
        }
        if self.is_state(from) {
            let arrivals = if Some(to) == self.sink { &[] } else { arena.successors(to) };
            return exactly(&self.inputs_leaving(from, arrivals));
        }
        let state = before.filter(|&it| self.is_state(it))?;
        let letters = self.letters(self.transition_to(state, to)?);
        let inputs = self.inputs_leaving(state, arena.successors(from));
        let needed = inputs.and(letters);
        let allowed = inputs.imp(letters);
        match allowed.for_all(&self.alphabet.inputs) {
            // The outputs have to follow the inputs, so the wording needs both.
            outputs if outputs.is_false() => Some(self.alphabet.formula(&needed, &allowed)),
            outputs => exactly(&outputs),
        }
    }
}

impl Alphabet {
    /// A formula that holds on `lower` and at most on `upper`, or the beginning of one.
    pub fn formula(&self, lower: &Bdd, upper: &Bdd) -> String {
        const MOST_CUBES: usize = 4;
        let mut terms = Vec::new();
        let add = |cube: &Cube| {
            if terms.len() == MOST_CUBES {
                return Err(Limit::Size { what: "terms", limit: MOST_CUBES as u64 });
            }
            terms.push(self.conjunction(cube));
            Ok(())
        };
        if for_each_cube(&self.variables, [lower, upper], Limited(&Budget::default()), add).is_err()
        {
            terms.push("...".to_owned());
        }
        if terms.is_empty() { "false".to_owned() } else { terms.join(" | ") }
    }

    pub fn conjunction(&self, cube: &Cube) -> String {
        let literal = |&(variable, value): &(BddVariable, bool)| {
            let name = &self.names[variable.to_index()];
            let is_word = !name.is_empty()
                && name.chars().all(|character| character.is_alphanumeric() || character == '_');
            let sign = if value { "" } else { "!" };
            let quote = if is_word { "" } else { "\"" };
            format!("{sign}{quote}{}{quote}", printable(name))
        };
        if cube.is_empty() {
            "true".to_owned()
        } else {
            Vec::from_iter(cube.iter().map(literal)).join(" & ")
        }
    }
}

/// The names as the symbols of a circuit. Readers take a symbol from one line, may trim it, and
/// refuse one that is empty or repeated. So a blank name becomes `ap` and its number, and one that
/// would be taken for another gains `_`.
pub fn symbols(names: &[String]) -> Vec<String> {
    let is_usable = |name: &&String| !name.is_empty() && printable(name.trim()) == **name;
    let mut taken = FxHashSet::from_iter(names.iter().filter(is_usable).cloned());
    let symbol = |(index, name): (usize, &String)| {
        let mut symbol = if name.trim().is_empty() {
            format!("ap{index}")
        } else {
            printable(name).into_owned()
        };
        while !is_usable(&name) && !taken.insert(symbol.trim().to_owned()) {
            symbol.push('_');
        }
        symbol
    };
    names.iter().enumerate().map(symbol).collect()
}
