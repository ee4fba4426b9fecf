//! Tells of plays in the names of a game's author, and finds their parts in the source.

use crate::diagnostic::Span;
use crate::ir::{Goal, Player, Problem, Vertex, VertexSet, Wait};
use crate::model::automaton::OMITTED;
use crate::model::{Count, Model, NamedObjective, NamedPair, ObjectiveSource, Source};
use crate::plays::{Play, cost_along};
use crate::report::wording;
use crate::text::{clipped, printable};

#[derive(Clone, Copy)]
pub struct Narrator<'a> {
    pub model: &'a Model,
    pub objective: &'a NamedObjective,
}

impl<'a> Narrator<'a> {
    pub fn problem(self) -> Problem<'a> {
        self.model.problem(self.objective)
    }

    pub fn player(self, player: Player) -> &'a str {
        &self.model.player_names[player.index()]
    }

    /// With the label that a PGSolver file gives it, if that says more than its number.
    pub fn name(self, vertex: Vertex) -> String {
        const LONGEST_LABEL: usize = 60;
        let name = wording::name(self.model, vertex);
        match self.model.vertices.label(vertex).filter(|label| !label.is_empty() && *label != name)
        {
            Some(label) => format!("{name} \"{}\"", printable(&clipped(label, LONGEST_LABEL))),
            None => name,
        }
    }

    /// Like `served(1)` or `color 3`.
    pub fn kind(self, kind: usize) -> String {
        wording::kind_name(self.model, self.objective, kind)
    }

    /// The same for the middle of a sentence, where a name needs its quotes.
    pub fn request(self, kind: usize) -> String {
        match self.objective.pairs.is_empty() {
            true => self.kind(kind),
            false => format!("`{}`", self.kind(kind)),
        }
    }

    /// Like `3 grants` or `1 step`. The unit is the name of the cost function.
    pub fn amount(self, kind: usize, wait: Wait) -> String {
        wording::amount(self.model, self.objective, kind, wait)
    }

    pub fn cost(self, kind: usize, path: &[Vertex]) -> Wait {
        cost_along(self.problem(), kind, path)
    }

    /// Whether the arena has only some vertices and edges, so that it tells nothing of other plays.
    pub fn is_excerpt(self) -> bool {
        self.model.census.is_some()
    }

    pub fn move_count(self, vertex: Vertex) -> Count {
        match &self.model.census {
            Some(census) => census.moves[vertex.index()].clone(),
            None => self.model.arena.successors(vertex).len().into(),
        }
    }

    pub fn is_reaching(self) -> bool {
        matches!(self.objective.objective.goal, Goal::Reach { .. })
    }

    /// Whether every vertex raises this kind, so that there is no request to point at.
    pub fn is_standing(self, kind: usize) -> bool {
        let pair = self.objective.pairs.get(kind).map(|&pair| &self.model.pairs[pair]);
        self.is_reaching() || pair.is_some_and(NamedPair::is_recurring)
    }

    /// Why the loop is not fair, like `` `clears` never comes ``.
    pub fn unfairness(self, play: &Play) -> Option<String> {
        let visits = |set: &VertexSet| play.cycle.iter().any(|&vertex| set.contains(vertex));
        let mut assumed = self.objective.assumed.iter().map(|&pair| &self.model.pairs[pair]);
        let pair = assumed.find(|pair| visits(&pair.request) && !visits(&pair.response))?;
        Some(match pair.is_recurring() {
            true => format!("`{}` never comes", pair.name),
            false => format!("`{}` is requested and never answered", pair.name),
        })
    }

    /// Whether this is where the plays of an automaton's game end up that miss a transition.
    pub fn is_rejecting(self, vertex: Vertex) -> bool {
        matches!(&self.model.source, Source::Automaton(automaton) if automaton.sink == Some(vertex))
    }

    /// Why the automaton rejects a play that moves from `state` to `sink`, or else begins there.
    pub fn missing_transition(self, state: Option<Vertex>, sink: Vertex) -> String {
        let model = self.model;
        match (&model.source, state) {
            (Source::Automaton(automaton), Some(state)) => {
                let inputs = automaton.wording(&model.arena, None, state, sink);
                let which = match inputs.filter(|_| !automaton.transitions(state).is_empty()) {
                    Some(inputs) if inputs == OMITTED => "for some inputs".to_owned(),
                    Some(inputs) => format!("for the inputs `{inputs}`"),
                    None => "at all".to_owned(),
                };
                format!("state `{}` has no transition {which}", self.name(state))
            }
            _ if model.starts.contains(sink) => "the automaton has no start state".to_owned(),
            _ => format!("`{}` stands for a missing transition", self.name(sink)),
        }
    }

    pub fn avoided_span(self) -> Option<Span> {
        self.clauses()?.avoided
    }

    pub fn assumed_span(self) -> Option<Span> {
        self.clauses()?.assumed
    }

    /// Where the objective gives this kind its deadline.
    pub fn deadline_span(self, kind: usize) -> Option<Span> {
        *self.clauses()?.deadlines.get(kind)?
    }

    pub fn deadline(self, kind: usize) -> Option<Wait> {
        self.objective.objective.deadline(kind)
    }

    pub fn has_deadlines(self) -> bool {
        self.objective.objective.has_deadlines()
    }

    fn clauses(self) -> Option<&'a ObjectiveSource> {
        Some(&self.model.source_map()?.clauses[self.index()?])
    }

    fn index(self) -> Option<usize> {
        self.model.objectives.iter().position(|other| other.name == self.objective.name)
    }

    /// The objective's name for a sentence, with the policy that it is played under.
    pub fn title(self) -> String {
        match &self.model.restriction {
            Some(policy) => format!("`{}` under `{}`", self.objective.name, policy.name),
            None => format!("`{}`", self.objective.name),
        }
    }

    /// The rule of the policy that chose the move or remembers it, with its number from 1.
    pub fn policy_rule(self, from: Vertex, to: Vertex) -> Option<(usize, Span)> {
        let policy = self.model.restriction.as_ref()?;
        let span = policy.rule(self.model.arena.edge_between(from, to)?)?;
        Some((policy.rules.iter().position(|&rule| rule == span)? + 1, span))
    }

    pub fn objective_span(self) -> Option<Span> {
        self.model.source_map()?.objectives[self.index()?]
    }

    pub fn vertex_span(self, vertex: Vertex) -> Option<Span> {
        let map = self.model.source_map()?;
        Some(map.families[self.model.vertices.family_of(vertex)].name_span)
    }

    pub fn move_span(self, from: Vertex, to: Vertex) -> Option<Span> {
        self.model.source_map()?.locator.move_span(from, to)
    }

    /// What makes `vertex` a request of this kind.
    pub fn request_span(self, kind: usize, vertex: Vertex) -> Option<Span> {
        self.pair_spans(kind).map(|(request, _)| request).or_else(|| self.vertex_span(vertex))
    }

    /// What makes `vertex` a response of this kind.
    pub fn response_span(self, kind: usize, vertex: Vertex) -> Option<Span> {
        self.pair_spans(kind).map(|(_, response)| response).or_else(|| self.vertex_span(vertex))
    }

    fn pair_spans(self, kind: usize) -> Option<(Span, Span)> {
        if self.is_reaching() {
            return self.clauses()?.targets.map(|targets| (targets, targets));
        }
        let pair = self.model.source_map()?.pairs[*self.objective.pairs.get(kind)?];
        Some((pair.request, pair.response))
    }

    /// The rule that charges a request of this kind for the edge, if one does.
    pub fn cost_rule_span(self, kind: usize, from: Vertex, to: Vertex) -> Option<Span> {
        let edge = self.model.arena.edge_between(from, to)?;
        let costs = *self.objective.costs.get(kind)?;
        let locator = &self.model.source_map()?.locator;
        let is_charged = self.objective.objective.costs(kind).charges(edge);
        is_charged.then(|| locator.cost_rule_span(costs, from, to)).flatten()
    }
}
