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

/// The steps of each operation that puts a move into words. Words are a courtesy, so they get this
/// fraction of a second whatever the run may spend, and a plainer wording stands in beyond it.
const WORDING_STEPS: u64 = 1 << 18;
/// Stands for the terms of a formula that are left out, which may be all.
pub const OMITTED: &str = "...";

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
    fn inputs_leaving(
        &self,
        state: Vertex,
        arrivals: &[Vertex],
        limited: Limited<'_>,
    ) -> Result<Bdd, Limit> {
        let narrow = |inputs: Bdd, &transition: &Transition| {
            let possible = limited.exists(self.letters(transition), &self.alphabet.outputs)?;
            match arrivals.binary_search(&transition.arrival) {
                Ok(_) => limited.and(&inputs, &possible),
                Err(_) => limited.and_not(&inputs, &possible),
            }
        };
        self.transitions(state).iter().try_fold(self.alphabet.variables.mk_true(), narrow)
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
        let allowance = Budget::new(WORDING_STEPS, None);
        let limited = Limited(&allowance);
        let exactly = |letters: &Bdd| self.alphabet.formula([letters; 2], limited);
        if self.is_split {
            let transition = self.is_state(from).then(|| self.transition_to(from, to))??;
            return Some(exactly(self.letters(transition)));
        }
        if self.is_state(from) {
            let arrivals = if Some(to) == self.sink { &[] } else { arena.successors(to) };
            let inputs = self.inputs_leaving(from, arrivals, limited);
            return Some(inputs.map_or_else(|_| OMITTED.to_owned(), |inputs| exactly(&inputs)));
        }
        let state = before.filter(|&it| self.is_state(it))?;
        let letters = self.letters(self.transition_to(state, to)?);
        let shortened = self
            .inputs_leaving(state, arena.successors(from), limited)
            .and_then(|inputs| self.alphabet.answer(&inputs, letters, limited));
        Some(shortened.unwrap_or_else(|_| exactly(letters)))
    }
}

impl Alphabet {
    /// How to make one of `letters` from `inputs`, in outputs alone if that can be said.
    fn answer(&self, inputs: &Bdd, letters: &Bdd, limited: Limited<'_>) -> Result<String, Limit> {
        let forbidden = limited.and_not(inputs, letters)?;
        let outputs = limited.exists(&forbidden, &self.inputs)?.into_not();
        if !outputs.is_false() {
            return Ok(self.formula([&outputs; 2], limited));
        }
        // The outputs have to follow the inputs, so the wording needs both.
        Ok(self.formula([&limited.and(inputs, letters)?, &forbidden.into_not()], limited))
    }

    /// A formula that holds on `lower` and at most on `upper`, or the beginning of one.
    fn formula(&self, [lower, upper]: [&Bdd; 2], limited: Limited<'_>) -> String {
        const MOST_CUBES: usize = 4;
        let mut terms = Vec::new();
        let add = |cube: &Cube| {
            if terms.len() == MOST_CUBES {
                return Err(Limit::Size { what: "terms", limit: MOST_CUBES as u64 });
            }
            terms.push(self.conjunction(cube));
            Ok(())
        };
        if for_each_cube(&self.variables, [lower, upper], limited, add).is_err() {
            terms.push(OMITTED.to_owned());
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
