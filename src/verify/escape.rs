//! Looks for an *escape*: a play that Player 0 wins in the graph of Player 1's strategy, for any
//! objective.
//!
//! She must satisfy all kinds of request at once, which may take several cycles in turn. So the
//! search is for a strongly connected set of steps, as in the emptiness test for Streett automata.
//! A kind that a component never answers is *starved* there. No winning play can keep raising it,
//! so the steps that do are discarded, and the rest is split into components again. A component
//! that loses no step has a winning play: a tour of its answers.
//!
//! She can also win by making the play unfair. For each assumption the search is repeated without
//! its responses, and with one of its requests required. She then owes no answers, but her waits
//! must stay bounded, so a starved kind may be raised or be charged, but not both. The search tries
//! either way.
//!
//! Where the prefix counts, a first search ignores it. That can only help her, so if it finds
//! nothing there is no escape. Otherwise the search is repeated on the product with the sets of
//! open requests, where she must also avoid the steps that charge for a kind that stays open.
//!
//! Discarding takes about one round for each kind. The branching and the product can each be
//! exponential in the number of kinds.

use super::open_sets::OpenSets;
use crate::budget::{Budget, Limit};
use crate::ir::{Assumption, Problem};
use crate::plays::{Graph, Judgment, Node, Play, Step, accepted_component, tour};

/// An infinite play of `graph` that Player 0 wins. Unless the prefix counts, she is forgiven all
/// that happens before the loop.
pub fn escape(
    problem: Problem<'_>,
    graph: &Graph,
    prefix_counts: bool,
    budget: &Budget,
) -> Result<Option<Play>, Limit> {
    let search = EscapeSearch { problem, graph, sets: None, weighs_waits: !prefix_counts };
    let in_the_long_run = search.any_escape(budget)?;
    if in_the_long_run.is_none() || !prefix_counts {
        return Ok(in_the_long_run);
    }
    let mut sets = OpenSets::new(problem);
    let product = sets.product(graph, budget)?;
    EscapeSearch { problem, graph: &product, sets: Some(&sets), weighs_waits: true }
        .any_escape(budget)
}

struct EscapeSearch<'a> {
    problem: Problem<'a>,
    graph: &'a Graph,
    /// Where the prefix counts, what the labels of `graph` stand for.
    sets: Option<&'a OpenSets<'a>>,
    /// Whether an unfair play has to keep its waits bounded. The first of two searches does not ask
    /// that, so what it finds may be no escape.
    weighs_waits: bool,
}

impl EscapeSearch<'_> {
    /// She answers her requests, or else makes the play unfair in one way or another.
    fn any_escape(&self, budget: &Budget) -> Result<Option<Play>, Limit> {
        let violations = self.problem.objective.assumptions.iter().map(Some);
        let mut found = std::iter::once(None).chain(violations).map(|it| self.escape(it, budget));
        found.find_map(Result::transpose).transpose()
    }

    /// Discards the steps that no winning cycle can take, until a component loses none.
    fn escape(
        &self,
        violated: Option<&Assumption>,
        budget: &Budget,
    ) -> Result<Option<Play>, Limit> {
        let graph = self.graph;
        let may_recur =
            |step: &Step| violated.is_none_or(|it| !it.response.contains(graph.vertex(step.to)));
        let is_wanted =
            |step: &Step| violated.is_none_or(|it| it.request.contains(graph.vertex(step.from)));
        let judge = |inner: &[Step]| match inner.iter().any(is_wanted) {
            true => self.judge(inner, violated.is_none()),
            false => Judgment::Narrow(Vec::new()),
        };
        let steps = graph.steps().filter(may_recur).collect();
        Ok(accepted_component(graph, steps, judge, budget)?.and_then(|component| {
            let first = component.iter().copied().find(is_wanted)?;
            let kinds = self.problem.objective.kind_count();
            let cycle =
                tour(graph, &component, first, kinds, |node, kind| self.relieves(node, kind));
            Some(graph.lasso(&graph.stem_to(cycle[0]), &cycle))
        }))
    }

    fn judge(&self, inner: &[Step], must_answer: bool) -> Judgment {
        let objective = self.problem.objective;
        let is_starved = |&kind: &usize| !inner.iter().any(|it| self.relieves(it.to, kind));
        let starved = Vec::from_iter((0..objective.kind_count()).filter(is_starved));
        let raises = |step: &Step, kind| self.problem.raises(self.graph.vertex(step.to), kind);
        let charges = |step: &Step, kind| objective.costs(kind).charges(step.edge);
        let without = |is_bad: &dyn Fn(&Step) -> bool| {
            Vec::from_iter(inner.iter().copied().filter(|it| !is_bad(it)))
        };
        if self.sets.is_none() && !must_answer {
            // A kind that is never answered may be raised or be charged, but not both.
            let occurs = |test: &dyn Fn(&Step) -> bool| inner.iter().any(test);
            let runs_up =
                |&&kind: &&usize| occurs(&|it| raises(it, kind)) && occurs(&|it| charges(it, kind));
            return match starved.iter().find(runs_up).filter(|_| self.weighs_waits) {
                Some(&kind) => Judgment::Branch([
                    without(&|it| raises(it, kind)),
                    without(&|it| charges(it, kind)),
                ]),
                None => Judgment::Accept,
            };
        }
        // With the sets at hand, a starved kind that is tracked is open all along.
        let is_strict = self.sets.is_some() && objective.demand().is_strict();
        let burdens = |step: &Step, kind| {
            (must_answer && (is_strict || raises(step, kind)))
                || (self.sets.is_some() && charges(step, kind))
        };
        let kept = without(&|step| starved.iter().any(|&kind| burdens(step, kind)));
        if kept.len() == inner.len() { Judgment::Accept } else { Judgment::Narrow(kept) }
    }

    /// Whether she wins this kind by visiting `node` infinitely often.
    fn relieves(&self, node: Node, kind: usize) -> bool {
        match self.sets.and_then(|sets| sets.is_open(self.graph.label(node), kind)) {
            Some(is_open) => !is_open,
            None => self.problem.answers(self.graph.vertex(node), kind),
        }
    }
}
