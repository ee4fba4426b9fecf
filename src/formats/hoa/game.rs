//! Splits each state's transitions into the moves of both players.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::{Body, Edge, Marks, State};
use super::combinations;
use super::errors::{Checked, DETERMINIZE, broken};
use super::header::Header;
use super::labels::{Label, Labels};
use super::names::{Added, Names};
use super::objective::{self, Marking, Meanings};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::diagram::Bdd;
use crate::formats;
use crate::intern::Interner;
use crate::ir::{ArenaBuilder, Condition, Player, Vertex};
use crate::model::automaton::{Alphabet, Transition};
use crate::model::{Automaton, Model, ModelBuilder, Source};
use crate::text::counted;

/// For each class of inputs, the transitions that it leaves, by their places in the state.
type Split = Rc<BTreeSet<Vec<u32>>>;

struct Game<'a, 'l> {
    header: &'a Header,
    body: &'a Body<'a>,
    labels: &'a mut Labels<'l>,
    alphabet: &'a Alphabet,
    budget: &'a Budget,
    outputs: Bdd,
    meanings: Meanings,
    arena: ArenaBuilder,
    first_transition: Vec<u32>,
    transitions: Vec<Transition>,
    added: Vec<Added>,
    carriers: Vec<(Vertex, Marks)>,
    marked: FxHashMap<(Marks, Vertex), Vertex>,
    /// The arrivals of each choice, and its vertex.
    choices: Interner<[Vertex]>,
    choice_vertices: Vec<Vertex>,
    choice_edges: usize,
    sink: Option<Vertex>,
    /// States with the same labels split alike.
    splits: FxHashMap<Vec<Label>, Split>,
    split_bytes: usize,
}

pub fn build(
    header: Header,
    body: Body<'_>,
    mut labels: Labels<'_>,
    condition: Condition,
    budget: &Budget,
) -> Checked<Model> {
    let outputs = header.outputs.clone();
    let inputs = (0..header.propositions.len()).filter(|it| !outputs.contains(it)).collect();
    let alphabet = Alphabet { names: header.propositions.clone(), inputs, outputs };
    let mut game = Game::new(&header, &body, &mut labels, &alphabet, budget);
    body.states.iter().try_for_each(|state| game.push_state(state))?;
    let start = body.start.map_or_else(|| game.sink(), Vertex);
    game.push_added();
    let Game { arena, first_transition, transitions, added, carriers, sink, .. } = game;

    let mut builder = ModelBuilder::new(arena, Some(vec![start]))?;
    builder.name_players(["controller".into(), "environment".into()]);
    let marking =
        Marking { marks: &body.marks, carriers: &carriers, state_count: body.states.len(), sink };
    objective::add(&mut builder, &header.acceptance, &marking, condition, budget)?;
    let labels = labels.into_diagrams();
    let is_split = header.owners.is_some();
    let automaton = Automaton { alphabet, labels, first_transition, transitions, sink, is_split };
    Ok(builder.finish(Box::new(names(body, added)), Source::Automaton(automaton)))
}

fn names(Body { states, marks, .. }: Body<'_>, added: Vec<Added>) -> Names {
    let mut labels = formats::labels::Labels::default();
    for (index, state) in states.iter().enumerate() {
        labels.set(index, state.name.as_deref().unwrap_or_default());
    }
    Names { numbers: states.iter().map(|state| state.number).collect(), labels, added, marks }
}

impl<'a, 'l> Game<'a, 'l> {
    fn new(
        header: &'a Header,
        body: &'a Body<'a>,
        labels: &'a mut Labels<'l>,
        alphabet: &'a Alphabet,
        budget: &'a Budget,
    ) -> Game<'a, 'l> {
        Game {
            header,
            body,
            outputs: labels.propositions.set_of(&alphabet.outputs),
            labels,
            alphabet,
            budget,
            meanings: Meanings::new(&header.acceptance, &body.marks),
            arena: ArenaBuilder::with_capacity(2 * body.states.len()),
            first_transition: vec![0],
            transitions: Vec::with_capacity(body.edges.len()),
            added: Vec::new(),
            carriers: Vec::new(),
            marked: FxHashMap::default(),
            choices: Interner::default(),
            choice_vertices: Vec::new(),
            choice_edges: 0,
            sink: None,
            splits: FxHashMap::default(),
            split_bytes: 0,
        }
    }

    fn push_state(&mut self, state: &State<'_>) -> Checked {
        let edges = self.body.edges[state.edges.clone()].iter().copied();
        let edges = Vec::from_iter(edges.filter(|edge| !self.labels.get(edge.label).is_false()));
        // Marks that all its edges have go on the state, which saves a vertex for each.
        let shared = edges
            .first()
            .map(|it| it.marks)
            .filter(|&marks| edges.iter().all(|it| it.marks == marks));
        let transitions = self.transitions_of(&edges, shared.is_some())?;
        let (owner, successors) = match &self.header.owners {
            None => (Player::One, self.choices_of(state, &edges, &transitions)?),
            Some(_) if edges.is_empty() => (self.owner_of(state)?, vec![self.sink()]),
            Some(_) => (self.owner_of(state)?, transitions.iter().map(|it| it.arrival).collect()),
        };
        let color = shared.map_or(0, |marks| self.meanings.colors[marks as usize]);
        let vertex = self.arena.push(owner, color, successors);
        self.carriers.extend(shared.map(|marks| (vertex, marks)));
        self.transitions.extend(transitions);
        self.first_transition.push(self.transitions.len() as u32);
        self.budget.admit_states(self.body.states.len() + self.added.len(), "vertices")?;
        Ok(self
            .budget
            .admit_edges(self.arena.so_far().edge_count() + self.choice_edges, "edges")?)
    }

    fn owner_of(&self, state: &State<'_>) -> Checked<Player> {
        let (owners, span) = self.header.owners.as_ref().expect("it is a game of Spot's");
        owners.get(state.number as usize).copied().ok_or_else(|| {
            broken(format!("state {} has no player", state.number))
                .at(*span, format!("this lists {}", counted(owners.len(), "state", "states")))
        })
    }

    /// One for each arrival, ascending.
    fn transitions_of(
        &mut self,
        edges: &[Edge],
        are_marks_on_state: bool,
    ) -> Checked<Vec<Transition>> {
        let transition = |edge: &Edge| Transition {
            label: edge.label,
            arrival: self.arrival(edge, are_marks_on_state),
        };
        let mut all = Vec::from_iter(edges.iter().map(transition));
        all.sort_unstable_by_key(|it| (it.arrival, it.label));
        let join = |parallel: &[Transition]| match parallel {
            [only] => Ok(*only),
            _ => {
                let label = self.labels.union(parallel.iter().map(|it| it.label).collect())?;
                Ok(Transition { label, ..parallel[0] })
            }
        };
        all.chunk_by(|one, next| one.arrival == next.arrival).map(join).collect()
    }

    fn arrival(&mut self, edge: &Edge, are_marks_on_state: bool) -> Vertex {
        let marks = edge.marks;
        let target = Vertex(edge.target);
        if are_marks_on_state || self.meanings.is_neutral[marks as usize] {
            return target;
        }
        self.marked.get(&(marks, target)).copied().unwrap_or_else(|| {
            let vertex = self.add(Added::Marked(marks, target));
            self.marked.insert((marks, target), vertex);
            self.carriers.push((vertex, marks));
            vertex
        })
    }

    fn choices_of(
        &mut self,
        state: &State<'_>,
        edges: &[Edge],
        transitions: &[Transition],
    ) -> Checked<Vec<Vertex>> {
        let mut by_label = transitions.to_vec();
        by_label.sort_unstable_by_key(|it| it.label);
        let labels = Vec::from_iter(by_label.iter().map(|it| it.label));
        let split = match self.splits.get(&labels) {
            Some(split) => Rc::clone(split),
            None => {
                self.require_disjoint(state, edges, &labels)?;
                let split = self.split(&labels)?;
                Rc::clone(self.splits.entry(labels).or_insert(split))
            }
        };
        let mut arrivals = Vec::new();
        let choice = |places: &Vec<u32>| {
            arrivals.clear();
            arrivals.extend(places.iter().map(|&place| by_label[place as usize].arrival));
            arrivals.sort_unstable();
            self.choice(&arrivals)
        };
        Ok(split.iter().map(choice).collect())
    }

    fn split(&mut self, labels: &[Label]) -> Checked<Split> {
        let project = |&label: &Label| self.labels.inputs_of(label, &self.outputs);
        let inputs = labels.iter().map(project).collect::<Result<Vec<_>, _>>()?;
        let inputs = Vec::from_iter(inputs.into_iter().map(|label| self.labels.get(label)));
        let mut split = BTreeSet::new();
        combinations::for_each(
            &inputs,
            &self.labels.propositions.diagrams,
            self.budget,
            |places| {
                split.insert(places.to_vec());
                ControlFlow::<()>::Continue(())
            },
        )?;
        self.split_bytes += split
            .iter()
            .map(|places| size_of_val(places) + size_of_val(&places[..]))
            .sum::<usize>();
        self.budget.admit_bytes(self.split_bytes, "bytes to split transitions")?;
        Ok(Rc::new(split))
    }

    fn require_disjoint(&self, state: &State<'_>, edges: &[Edge], labels: &[Label]) -> Checked {
        let propositions = &self.labels.propositions;
        let sets = Vec::from_iter(labels.iter().map(|&label| self.labels.get(label)));
        let first_two = |places: &[u32]| match *places {
            [one, other, ..] => ControlFlow::Break([one, other].map(|it| sets[it as usize])),
            _ => ControlFlow::Continue(()),
        };
        let overlap =
            combinations::for_each(&sets, &propositions.diagrams, self.budget, first_two)?;
        let Some([one, other]) = overlap else { return Ok(()) };
        let both = one & other;
        propositions.diagrams.check()?;
        let ones = both.example().expect("they hold together");
        let is_true = |variable| ones.binary_search(&variable).is_ok();
        let mut fitting = edges.iter().filter(|edge| self.labels.get(edge.label).holds_at(is_true));
        let first = fitting.next().expect("an edge has the letter");
        let second = fitting.find(|edge| (edge.target, edge.marks) != (first.target, first.marks));
        let letter = propositions.variables.iter().copied().map(is_true).enumerate().collect();
        let message = format!("state {} is not deterministic", state.number);
        Err(Diagnostic::new(Code::Nondeterministic, message)
            .at(second.map(|edge| edge.span), "and so does this")
            .see(first.span, "this edge fits")
            .note(format!("the letter is `{}`", self.alphabet.conjunction(&letter)))
            .help(DETERMINIZE))
    }

    fn choice(&mut self, arrivals: &[Vertex]) -> Vertex {
        if arrivals.is_empty() {
            return self.sink();
        }
        let index = self.choices.intern_slice(arrivals);
        if index as usize == self.choice_vertices.len() {
            let vertex = self.add(Added::Choice(index));
            self.choice_vertices.push(vertex);
            self.choice_edges += arrivals.len();
        }
        self.choice_vertices[index as usize]
    }

    fn sink(&mut self) -> Vertex {
        let sink = self.sink.unwrap_or_else(|| self.add(Added::Sink));
        *self.sink.insert(sink)
    }

    fn add(&mut self, added: Added) -> Vertex {
        self.added.push(added);
        Vertex((self.body.states.len() + self.added.len() - 1) as u32)
    }

    fn push_added(&mut self) {
        for &added in &self.added {
            match added {
                Added::Choice(index) => {
                    self.arena.push(Player::Zero, 0, self.choices[index].iter().copied())
                }
                Added::Marked(marks, state) => {
                    self.arena.push(Player::One, self.meanings.colors[marks as usize], [state])
                }
                Added::Sink => self.arena.push(Player::One, self.meanings.sink_color, self.sink),
            };
        }
    }
}
