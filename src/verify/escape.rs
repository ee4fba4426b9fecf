//! Looks for a play that satisfies all pairs at once, which may have to combine several cycles.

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
    let search = Search { problem, graph, sets: None, weighs_waits: !prefix_counts };
    let in_the_long_run = search.any_escape(budget)?;
    if in_the_long_run.is_none() || !prefix_counts {
        return Ok(in_the_long_run);
    }
    let mut sets = OpenSets::new(problem);
    let product = sets.product(graph, budget)?;
    Search { problem, graph: &product, sets: Some(&sets), weighs_waits: true }.any_escape(budget)
}

struct Search<'a> {
    problem: Problem<'a>,
    graph: &'a Graph,
    /// Where the prefix counts, what the labels of `graph` stand for.
    sets: Option<&'a OpenSets<'a>>,
    /// Whether an unfair play has to keep its waits bounded. If not, too many plays are found.
    weighs_waits: bool,
}

impl Search<'_> {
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
