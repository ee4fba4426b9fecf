//! Reads from `--BODY--` to `--END--`, and puts the labels and marks of states on their edges.

use std::borrow::Cow;
use std::ops::Range;

use super::errors::{Checked, broken, questionable};
use super::header::{Header, destination, indices};
use super::labels::{Label, Labels};
use super::lexer::{Lexer, Token};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Span};
use crate::intern::Interner;
use crate::text::counted;

/// An index into [`Body::marks`].
pub type Marks = u32;

/// States are known by their index in `states`, where their numbers ascend.
pub struct Body<'a> {
    pub states: Vec<State<'a>>,
    pub edges: Vec<Edge>,
    /// The sets of marks that edges have, each ascending.
    pub marks: Vec<Vec<u32>>,
    pub start: Option<u32>,
}

pub struct State<'a> {
    pub number: u32,
    pub name: Option<Cow<'a, str>>,
    pub span: Span,
    pub edges: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub label: Label,
    pub marks: Marks,
    pub target: u32,
    pub span: Span,
}

struct Reader<'r, 'a> {
    lexer: &'r mut Lexer<'a>,
    header: &'r Header,
    labels: &'r mut Labels<'a>,
    budget: &'r Budget,
    edges: Vec<Edge>,
    marks: Interner<[u32]>,
    mark_bytes: usize,
    /// The labels of edges that have none, once a state has needed them.
    letters: Vec<Label>,
}

pub fn read<'a>(
    lexer: &mut Lexer<'a>,
    header: &Header,
    labels: &mut Labels<'a>,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Checked<Body<'a>> {
    let mut reader = Reader {
        lexer,
        header,
        labels,
        budget,
        edges: Vec::new(),
        marks: Interner::default(),
        mark_bytes: 0,
        letters: Vec::new(),
    };
    let mut states = Vec::new();
    while reader.lexer.text() == "State:" {
        states.push(reader.state()?);
        budget.admit_states(states.len(), "states")?;
    }
    let Reader { edges, marks, .. } = reader;
    if lexer.token != Token::End {
        return Err(lexer.unexpected("an edge, `State:` or `--END--`"));
    }
    lexer.advance()?;
    let marks = (0..marks.len() as u32).map(|number| marks[number].to_vec()).collect();
    let mut body = Body { states, edges, marks, start: None };
    body.resolve(header, warnings)?;
    Ok(body)
}

impl<'a> Reader<'_, 'a> {
    fn state(&mut self) -> Checked<State<'a>> {
        self.lexer.advance()?;
        let label = self.labels.read_label(self.lexer)?;
        let number = self.lexer.index("state", "States:", self.header.state_limit)?;
        let span = self.lexer.taken();
        let name = self.lexer.string()?;
        let marks = self.marks()?;
        let first = self.edges.len();
        let mut has_own_labels = label.map(|_| false);
        while matches!(self.lexer.token, Token::Number(_) | Token::Symbol(b'[')) {
            let start = self.lexer.span();
            let own_label = self.labels.read_label(self.lexer)?;
            let target = destination(self.lexer, self.header.state_limit)?;
            let marks = self.edge_marks(&marks)?;
            let edge = Edge {
                label: own_label.or(label).unwrap_or(0),
                marks,
                target,
                span: start.to(self.lexer.taken()),
            };
            if *has_own_labels.get_or_insert(own_label.is_some()) != own_label.is_some() {
                return Err(mixed_labels(number, edge.span, own_label.is_some(), label.is_some()));
            }
            self.edges.push(edge);
            self.budget.admit_edges(self.edges.len(), "transitions")?;
        }
        let is_whole = matches!(self.lexer.token, Token::Header | Token::End);
        if label.is_none() && has_own_labels == Some(false) && is_whole {
            self.label_implicitly(first, span)?;
        }
        Ok(State { number, name, span, edges: first..self.edges.len() })
    }

    fn marks(&mut self) -> Checked<Vec<u32>> {
        if !self.lexer.eat(b'{')? {
            return Ok(Vec::new());
        }
        let marks = indices(self.lexer, "mark", "Acceptance:", self.header.mark_count)?;
        self.lexer.expect(b'}', "a mark or `}`").map(|()| marks)
    }

    fn edge_marks(&mut self, of_state: &[u32]) -> Checked<Marks> {
        let mut own = self.marks()?;
        if !own.is_empty() && !of_state.is_empty() {
            own.extend(of_state);
            own.sort_unstable();
            own.dedup();
        }
        let all = if own.is_empty() { of_state } else { &own };
        let known = self.marks.len();
        let marks = self.marks.intern_slice(all);
        self.mark_bytes += size_of_val(all) * (self.marks.len() - known);
        self.budget.admit_bytes(self.mark_bytes, "bytes of marks")?;
        Ok(marks)
    }

    /// Edges without labels stand for all letters, in the order of binary numbers.
    fn label_implicitly(&mut self, first: usize, state: Span) -> Checked {
        let edges = &mut self.edges[first..];
        let bits = self.header.propositions.len();
        if 1_usize.checked_shl(bits as u32) != Some(edges.len()) {
            return Err(broken("edges without labels must be one for each letter")
                .at(state, format!("this state has {}", counted(edges.len(), "edge", "edges")))
                .note(format!("there are 2^{bits} letters")));
        }
        for (bits, edge) in edges.iter_mut().enumerate() {
            if self.letters.len() == bits {
                self.letters.push(self.labels.letter(bits)?);
            }
            edge.label = self.letters[bits];
        }
        Ok(())
    }
}

fn mixed_labels(state: u32, edge: Span, edge_has_one: bool, state_has_one: bool) -> Diagnostic {
    let message = match state_has_one {
        true => format!("state {state} has a label, so its edges may have none"),
        false => format!("only some edges of state {state} have a label"),
    };
    broken(message).at(edge, if edge_has_one { "this has one" } else { "this has none" })
}

impl Body<'_> {
    /// Turns the numbers of states into indices, and adds the states that are only mentioned.
    fn resolve(&mut self, header: &Header, warnings: &mut Vec<Diagnostic>) -> Checked {
        self.states.sort_by_key(|state| state.number);
        if let Some([first, second]) =
            self.states.array_windows().find(|[a, b]| a.number == b.number)
        {
            return Err(broken(format!("state {} is defined twice", first.number))
                .at(second.span, "defined again here")
                .see(first.span, "first defined here"));
        }
        let mentions =
            header.start.into_iter().chain(self.edges.iter().map(|edge| (edge.target, edge.span)));
        let mut undefined = Vec::from_iter(
            mentions.filter(|&(number, _)| index_of(&self.states, number).is_none()),
        );
        undefined.sort_by_key(|&(number, _)| number);
        undefined.dedup_by_key(|&mut (number, _)| number);
        if let Some(&(number, span)) = undefined.first() {
            let message = match undefined.len() {
                1 => format!("state {number} has no `State:` line"),
                count => format!("{count} states have no `State:` line; the first is {number}"),
            };
            warnings.push(questionable(message).at(span, "a run that comes here is rejected"));
            let bare = |&(number, span)| State { number, name: None, span, edges: 0..0 };
            self.states.extend(undefined.iter().map(bare));
            self.states.sort_by_key(|state| state.number);
        }
        for edge in &mut self.edges {
            edge.target = index_of(&self.states, edge.target).expect("it was added");
        }
        self.start = header.start.and_then(|(number, _)| index_of(&self.states, number));
        Ok(())
    }
}

fn index_of(states: &[State<'_>], number: u32) -> Option<u32> {
    if states.get(number as usize).is_some_and(|state| state.number == number) {
        return Some(number);
    }
    states.binary_search_by_key(&number, |state| state.number).ok().map(|index| index as u32)
}
