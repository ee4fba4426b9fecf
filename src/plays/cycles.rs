//! Looks for a set of steps that a play can take infinitely often, and that meets a condition such
//! as fairness.
//!
//! The steps that a play repeats are strongly connected, so they lie in one component. A judge
//! either accepts a component whole, or discards steps that no acceptable set in it can have. What
//! is left is split into components again. No acceptable set is ever lost, and each round has fewer
//! steps, so the search ends, and finds one if there is one.
//!
//! For fairness, the judge discards the requests of each assumption that has no response in the
//! component. That happens at most once to an assumption on the way down, so there is about one
//! round for each. A round computes components and sorts the steps by them.

use rustc_hash::FxHashSet;

use super::components::components;
use super::graph::{Graph, Node, Step};
use crate::budget::{Budget, Limit};
use crate::ir::{Assumption, Problem};

/// What to make of the steps of one strongly connected component.
pub enum Judgment {
    Accept,
    /// Any acceptable set in it lies within these steps, which are fewer.
    Narrow(Vec<Step>),
    /// The same, within one of the two.
    Branch([Vec<Step>; 2]),
}

/// Splits `steps` into components and narrows those, until `judge` accepts one.
pub fn accepted_component(
    graph: &Graph,
    steps: Vec<Step>,
    mut judge: impl FnMut(&[Step]) -> Judgment,
    budget: &Budget,
) -> Result<Option<Vec<Step>>, Limit> {
    let mut pending = vec![steps];
    while let Some(mut steps) = pending.pop() {
        let component = components(graph.node_count(), steps.iter().map(|it| (it.from, it.to)));
        let component_of = |step: &Step| component[step.from as usize];
        steps.retain(|step| component_of(step) == component[step.to as usize]);
        steps.sort_by_key(component_of);
        let mut kept = Vec::new();
        for inner in steps.chunk_by(|one, other| component_of(one) == component_of(other)) {
            budget.check()?;
            match judge(inner) {
                Judgment::Accept => return Ok(Some(inner.to_vec())),
                Judgment::Narrow(fewer) => kept.extend(fewer),
                Judgment::Branch([one, other]) => {
                    kept.extend(one);
                    pending.push(other);
                }
            }
        }
        pending.extend((!kept.is_empty()).then_some(kept));
    }
    Ok(None)
}

/// A cycle of the component that begins with `first`, and visits a node of each of `count` sorts
/// that the component has.
pub fn tour(
    graph: &Graph,
    component: &[Step],
    first: Step,
    count: usize,
    is_of_sort: impl Fn(Node, usize) -> bool,
) -> Vec<Node> {
    let links: FxHashSet<_> = component.iter().map(|step| (step.from, step.to)).collect();
    let is_inner = |step: Step| links.contains(&(step.from, step.to));
    let mut cycle = graph.cycle_through(first, is_inner);
    let home = cycle[0];
    for sort in 0..count {
        if !cycle.iter().any(|&node| is_of_sort(node, sort))
            && let Some(out) = graph.path([home], is_inner, |node| is_of_sort(node, sort))
            && let Some((&far, out)) = out.split_last()
            && let Some(back) = graph.path([far], is_inner, |node| node == home)
        {
            cycle.extend(out.iter().chain(&back[..back.len() - 1]));
        }
    }
    cycle
}

/// A fair cycle of allowed steps that begins at a node that is `wanted`.
pub fn fair_cycle(
    assumptions: &[Assumption],
    graph: &Graph,
    allowed: impl Fn(Step) -> bool,
    wanted: impl Fn(Node) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<Node>>, Limit> {
    let responds = |node, index: usize| assumptions[index].response.contains(graph.vertex(node));
    let requests = |node, index: usize| assumptions[index].request.contains(graph.vertex(node));
    let judge = |inner: &[Step]| {
        if !inner.iter().any(|step| wanted(step.from)) {
            return Judgment::Narrow(Vec::new());
        }
        let is_starved = |&index: &usize| !inner.iter().any(|step| responds(step.to, index));
        let starved = Vec::from_iter((0..assumptions.len()).filter(is_starved));
        let is_fair = |step: &Step| !starved.iter().any(|&index| requests(step.to, index));
        match inner.iter().all(is_fair) {
            true => Judgment::Accept,
            false => Judgment::Narrow(inner.iter().copied().filter(is_fair).collect()),
        }
    };
    let steps = graph.steps().filter(|&step| allowed(step)).collect();
    Ok(accepted_component(graph, steps, judge, budget)?.and_then(|component| {
        let first = *component.iter().find(|step| wanted(step.from))?;
        Some(tour(graph, &component, first, assumptions.len(), responds))
    }))
}

/// Whether the two players together can make a fair play from a start vertex, whatever the goal.
pub fn has_fair_play(problem: Problem<'_>, budget: &Budget) -> Result<bool, Limit> {
    let roots = problem.starts.iter().map(|start| (start, 0));
    let graph = Graph::explore(problem.arena, roots, budget, |vertex, _, found| {
        found.extend(problem.arena.edges(vertex).map(|(edge, _)| (edge, 0)));
        Ok(())
    })?;
    Ok(fair_cycle(&problem.objective.assumptions, &graph, |_| true, |_| true, budget)?.is_some())
}
