//! Deadlines as their definition reads: each pair with one gets an exact counter.
//!
//! A vertex of the counted arena has the wait of each such pair's oldest open request, which is the
//! first to be overdue. An edge on which a wait passes its deadline leads to a vertex that is
//! avoided. What is left is an objective without deadlines, with the same plays otherwise.
//!
//! The counted arena has up to `n + 2` values of a counter for the deadline `n`.

use std::sync::Arc;

use super::expansion::project;
use crate::budget::{Budget, Limit};
use crate::intern::Interner;
use crate::ir::{ArenaBuilder, Edge, Problem, PullBack, Vertex, VertexSet, Wait};

/// By kind, its wait if it is open and has a deadline. Absent once a deadline has been missed.
type Counters = Option<Vec<Option<Wait>>>;

/// Player 0's region if no deadline may be missed, in the arena cut down to `within`. `solve` finds
/// it for an objective without deadlines.
pub fn bounded_region(
    problem: Problem<'_>,
    within: &VertexSet,
    solve: impl Fn(Problem<'_>, &VertexSet) -> Result<VertexSet, Limit>,
    budget: &Budget,
) -> Result<VertexSet, Limit> {
    let Problem { arena, objective, .. } = problem;
    let mut states = Interner::<(Vertex, Counters)>::default();
    for vertex in within.iter() {
        states.intern((vertex, arrive(problem, &vec![None; objective.kind_count()], None, vertex)));
    }
    let mut builder = ArenaBuilder::default();
    let mut originals = Vec::new();
    while originals.len() < states.len() {
        let (vertex, counters) = states[originals.len() as u32].clone();
        let successors =
            arena.edges(vertex).filter(|&(_, to)| within.contains(to)).map(|(edge, to)| {
                let after =
                    counters.as_ref().and_then(|waits| arrive(problem, waits, Some(edge), to));
                Vertex(states.intern((to, after)))
            });
        builder.push(arena.owner(vertex), 0, successors);
        originals.push(vertex);
        budget.admit_states(states.len(), "product states")?;
        budget.admit_edges(builder.so_far().edge_count(), "product edges")?;
        let bytes_each = (2 + objective.kind_count()) * size_of::<Option<Wait>>();
        budget.admit_bytes(states.len() * bytes_each, "bytes for product states")?;
    }
    let counted = &builder.finish();
    let mut plain =
        PullBack::new(arena, counted, &originals).objective(&objective.with_deadlines(|_, _| None));
    let is_lost = |&state: &Vertex| plain.avoids(state) || states[state.0].1.is_none();
    let lost = VertexSet::of(originals.len(), counted.vertices().filter(is_lost));
    plain.avoided = Some(Arc::new(lost));
    let all = &VertexSet::full(originals.len());
    Ok(project(within, &solve(Problem { arena: counted, starts: all, objective: &plain }, all)?))
}

/// The counters at `vertex`, after `edge` unless the play begins there.
fn arrive(
    problem: Problem<'_>,
    before: &[Option<Wait>],
    edge: Option<Edge>,
    vertex: Vertex,
) -> Counters {
    let mut after = vec![None; before.len()];
    for (kind, wait) in before.iter().enumerate() {
        let Some(deadline) = problem.objective.deadline(kind) else { continue };
        let cost = edge.map_or(0, |edge| problem.objective.costs(kind).of(edge));
        let wait = wait.map(|wait| wait + Wait::from(cost));
        if wait > Some(deadline) {
            return None;
        }
        let still_open = wait.filter(|_| !problem.answers(vertex, kind));
        after[kind] = still_open.or(problem.raises(vertex, kind).then_some(0));
    }
    Some(after)
}
