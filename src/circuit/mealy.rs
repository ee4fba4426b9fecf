//! The Mealy machine of a strategy.
//!
//! A state of the machine is a state of the automaton with the strategy's memory there. From it,
//! Player 1 can bring about each transition that the strategy takes in any of its choices, and
//! Player 0 wins all those plays. So the machine may take any of those transitions that fits the
//! inputs, and need not tell the choices apart: each of its runs is still a play of the strategy.
//! It uses that freedom to reach few states, and keeps all outputs that fit the transition, for the
//! later steps to choose from.
//!
//! In a game of Spot's the labels only describe the moves. The argument then needs the labels of
//! each state of Player 1 to be disjoint, and without that the check may refuse the result.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::letter_sets::{ALL, LetterSets, Letters, NONE};
use crate::budget::Limit;
use crate::diagnostic::{Code, Diagnostic};
use crate::intern::Exploration;
use crate::ir::{Player, State, Strategy, Vertex};
use crate::model::automaton::{Propositions, Transition};
use crate::model::{Automaton, Model};

/// It begins in state 0, and can reach every state.
pub struct Mealy {
    pub states: Vec<Behavior>,
}

#[derive(Clone)]
pub struct Behavior {
    /// The letters that it may make of its inputs. There is one for any inputs.
    pub allowed: Letters,
    /// The inputs that lead to each next state. They are a partition.
    pub branches: Vec<(Letters, u32)>,
}

/// A vertex, and the strategy's memory there.
type Place = (Vertex, State);

struct Walk<'a, 'd> {
    model: &'a Model,
    automaton: &'a Automaton,
    strategy: &'a Strategy,
    sets: &'a mut LetterSets<'d>,
    /// By state of the machine.
    places: Exploration<Place>,
    /// By label of the automaton, once it is needed.
    labels: Vec<Option<Letters>>,
    /// How many letters each set of inputs has.
    breadths: FxHashMap<Letters, BigUint>,
}

impl Mealy {
    /// The strategy must win from the start.
    pub fn of(
        model: &Model,
        automaton: &Automaton,
        strategy: &Strategy,
        sets: &mut LetterSets<'_>,
    ) -> Result<Mealy, Diagnostic> {
        let mut walk = Walk {
            model,
            automaton,
            strategy,
            sets,
            places: Exploration::default(),
            labels: vec![None; automaton.labels.len()],
            breadths: FxHashMap::default(),
        };
        let start = model.starts.iter().next().expect("an automaton has one start vertex");
        walk.places.number((start, strategy.initial_state(start)));
        let mut states = Vec::new();
        while let Some(place) = walk.places.visit() {
            let options = walk.options(place)?;
            states.push(walk.select(place.0, options)?);
            walk.sets
                .budget
                .admit_states(walk.places.states().len(), "states of the controller")?;
        }
        Ok(Mealy { states })
    }
}

impl Walk<'_, '_> {
    /// Where the strategy can be a step later, each with the letters that lead there.
    fn options(
        &mut self,
        place @ (state, _): Place,
    ) -> Result<BTreeMap<Place, Letters>, Diagnostic> {
        self.require_turn(state, Player::One)?;
        let mut steps = Vec::new();
        for &next in self.model.arena.successors(state) {
            let (her_turn @ (vertex, memory), source, his_move) = match self.automaton.is_split {
                false => (self.after(place, next), state, None),
                true => {
                    let her_turn = self.settled(self.after(place, next));
                    (her_turn, her_turn.0, self.automaton.transition_to(state, next))
                }
            };
            self.require_turn(vertex, Player::Zero)?;
            let arrival = self.strategy.successor(memory, vertex).expect("the strategy wins here");
            let her_move = self.automaton.transition_to(source, arrival).expect("it is a move");
            steps.push((self.settled(self.after(her_turn, arrival)), her_move, his_move));
        }
        steps.sort_unstable();
        steps.dedup();
        let mut options = BTreeMap::new();
        for (next, her_move, his_move) in steps {
            let hers = self.letters(her_move)?;
            let his = his_move.map_or(Ok(ALL), |transition| self.letters(transition))?;
            let letters = self.sets.and(hers, his)?;
            let known = options.entry(next).or_insert(NONE);
            *known = self.sets.or(*known, letters)?;
        }
        Ok(options)
    }

    /// Gives each of the inputs to one option. Those that need no new state come first, and then
    /// those that serve the most inputs.
    fn select(
        &mut self,
        state: Vertex,
        options: BTreeMap<Place, Letters>,
    ) -> Result<Behavior, Diagnostic> {
        let mut ranked = Vec::new();
        for (place, letters) in options {
            let inputs = self.sets.inputs(letters)?;
            let Propositions { diagrams, variables } = &self.sets.propositions;
            let breadth = self
                .breadths
                .entry(inputs)
                .or_insert_with(|| diagrams.count(self.sets.get(inputs), variables))
                .clone();
            ranked.push((!self.places.has_found(&place), Reverse(breadth), place, letters, inputs));
        }
        ranked.sort_unstable();
        let mut behavior = Behavior { allowed: NONE, branches: Vec::new() };
        let mut unserved = ALL;
        for (.., place, letters, inputs) in ranked {
            let guard = self.sets.and(inputs, unserved)?;
            if guard != NONE {
                let guarded = self.sets.and(letters, guard)?;
                behavior.allowed = self.sets.or(behavior.allowed, guarded)?;
                behavior.branches.push((guard, self.places.number(place)));
                unserved = self.sets.without(unserved, guard)?;
            }
        }
        if unserved != NONE {
            let inputs = self.sets.propositions.first_cube(self.sets.get(unserved));
            let inputs = self.automaton.alphabet.conjunction(&inputs);
            return Err(self.unfit(state, &format!("has no move for the inputs `{inputs}`")));
        }
        Ok(behavior)
    }

    fn letters(&mut self, transition: Transition) -> Result<Letters, Limit> {
        match &mut self.labels[transition.label as usize] {
            Some(known) => Ok(*known),
            unknown => {
                let copy = self.automaton.letters(transition, &self.sets.propositions.diagrams);
                Ok(*unknown.insert(self.sets.keep(copy)?))
            }
        }
    }

    fn after(&self, (from, memory): Place, to: Vertex) -> Place {
        (to, self.strategy.next_state(memory, from, to))
    }

    /// Goes on to the state, if the place is one that only carries marks.
    fn settled(&self, place @ (vertex, _): Place) -> Place {
        match self.automaton.is_state(vertex) {
            true => place,
            false => self.after(place, self.model.arena.successors(vertex)[0]),
        }
    }

    fn require_turn(&self, vertex: Vertex, player: Player) -> Result<(), Diagnostic> {
        match self.model.arena.owner(vertex) == player {
            true => Ok(()),
            false => Err(self.unfit(vertex, "is out of turn")),
        }
    }

    /// Only a game of Spot's can be.
    fn unfit(&self, state: Vertex, fault: &str) -> Diagnostic {
        let message = format!(
            "the game gives no circuit or machine: `{}` {fault}",
            self.model.vertices.plain(state)
        );
        Diagnostic::new(Code::CannotExport, message)
            .note("in each step the environment has to set the inputs, and then the controller the outputs")
    }
}
