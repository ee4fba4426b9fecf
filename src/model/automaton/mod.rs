//! What a model keeps of the automaton that it was made from: the letters behind its moves.
//!
//! The states are the first vertices. From a state Player 1 sets the inputs, which leads to a
//! *choice*: the transitions that Player 0 can still take by setting the outputs. Equal choices are
//! one vertex. A transition *arrives* at its target, or at a vertex before that which has its marks.
//!
//! A game that Spot has split already has no choices. Each state has an owner, and its transitions
//! are its moves.

mod cover;
mod propositions;

pub use cover::for_each_cube;
pub use propositions::{Cube, Propositions};
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Limit};
use crate::diagram::{Bdd, Diagrams};
use crate::ir::{Arena, Vertex};
use crate::text::printable;

/// The steps of each attempt to put a move into words. Words are a courtesy, so they get this
/// fraction of a second whatever the run may spend, and a plainer wording stands in beyond it.
const WORDING_STEPS: u64 = 1 << 19;
/// Stands for the terms of a formula that are left out, which may be all.
pub const OMITTED: &str = "...";

pub struct Automaton {
    pub alphabet: Alphabet,
    /// Sets of letters, which are only ever copied. [`Propositions`] says why.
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
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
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

    /// A copy in `diagrams`, which are those of some [`Propositions`].
    pub fn letters(&self, transition: Transition, diagrams: &Diagrams) -> Bdd {
        diagrams.copy(&self.labels[transition.label as usize])
    }

    /// The transition of `state` that arrives there.
    pub fn transition_to(&self, state: Vertex, arrival: Vertex) -> Option<Transition> {
        let transitions = self.transitions(state);
        Some(transitions[transitions.binary_search_by_key(&arrival, |it| it.arrival).ok()?])
    }

    /// The inputs that leave Player 0 just the transitions with these ascending arrivals.
    fn inputs_leaving(&self, state: Vertex, arrivals: &[Vertex], home: &Propositions) -> Bdd {
        let outputs = home.set_of(&self.alphabet.outputs);
        let narrow = |inputs: Bdd, &transition: &Transition| {
            let possible = self.letters(transition, &home.diagrams).exists(&outputs);
            match arrivals.binary_search(&transition.arrival) {
                Ok(_) => inputs & possible,
                Err(_) => inputs - possible,
            }
        };
        self.transitions(state).iter().fold(Bdd::TRUE, narrow)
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
        let home = &Propositions::new(self.alphabet.names.len(), &Budget::default());
        let exactly = |letters: Option<Bdd>| {
            letters.map_or(OMITTED.to_owned(), |letters| self.alphabet.formula([&letters; 2], home))
        };
        let label =
            |transition| exactly(attempt(home, || self.letters(transition, &home.diagrams)));
        if self.is_split {
            return self.is_state(from).then(|| self.transition_to(from, to))?.map(label);
        }
        if self.is_state(from) {
            let arrivals = if Some(to) == self.sink { &[] } else { arena.successors(to) };
            return Some(exactly(attempt(home, || self.inputs_leaving(from, arrivals, home))));
        }
        let state = before.filter(|&it| self.is_state(it))?;
        let transition = self.transition_to(state, to)?;
        let answer = attempt(home, || {
            let inputs = self.inputs_leaving(state, arena.successors(from), home);
            self.alphabet.answer(&inputs, &self.letters(transition, &home.diagrams), home)
        });
        Some(match answer {
            Some(bounds) => self.alphabet.formula(bounds.each_ref(), home),
            None => label(transition),
        })
    }
}

/// Gives nothing if `work` takes more steps than a wording may.
fn attempt<T>(home: &Propositions, work: impl FnOnce() -> T) -> Option<T> {
    home.diagrams.within(WORDING_STEPS, || Ok::<_, Limit>(work())).ok()?
}

impl Alphabet {
    /// The bounds of a formula for how to make one of `letters` from `inputs`, in outputs alone if
    /// that can be said.
    fn answer(&self, inputs: &Bdd, letters: &Bdd, home: &Propositions) -> [Bdd; 2] {
        let forbidden = inputs - letters;
        let outputs = !forbidden.exists(&home.set_of(&self.inputs));
        if !outputs.is_false() {
            return [outputs.clone(), outputs];
        }
        // The outputs have to follow the inputs, so the wording needs both.
        [inputs & letters, !forbidden]
    }

    /// A formula that holds on the first bound and at most on the second, or the beginning of one.
    fn formula(&self, bounds: [&Bdd; 2], home: &Propositions) -> String {
        const MOST_CUBES: usize = 4;
        let mut terms = Vec::new();
        let add = |cube: &Cube| {
            if terms.len() == MOST_CUBES {
                return Err(Limit::Size { what: "terms", limit: MOST_CUBES as u64 });
            }
            terms.push(self.conjunction(cube));
            Ok(())
        };
        if attempt(home, || for_each_cube(home, bounds, add)) != Some(Ok(())) {
            terms.push(OMITTED.to_owned());
        }
        if terms.is_empty() { "false".to_owned() } else { terms.join(" | ") }
    }

    pub fn conjunction(&self, cube: &Cube) -> String {
        let literal = |&(proposition, value): &(usize, bool)| {
            let name = &self.names[proposition];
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
