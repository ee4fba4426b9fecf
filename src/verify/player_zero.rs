//! Checks that Player 0's strategy wins, and measures its longest waits.
//!
//! The objective is a conjunction of parity conditions with one cost function each, called
//! *tracks*. Player 1 makes all remaining choices in the graph of her strategy, and wins if he can
//! spoil any one track. So each is checked alone. He spoils it with one of these:
//!
//! - A cycle whose top color is odd.
//! - Under a strict condition, any cycle round which he can keep a request open.
//! - A cycle that costs something, round which he can keep a request open. Where only the long run
//!   counts, he must also get back to the request, to make it wait longer each time. A play ends up
//!   in one component of the graph, so only the steps inside components count then.
//!
//! Without a cycle of the third sort, the costly steps of one wait are all different, so waits are
//! bounded. Under assumptions the first two sorts count only if the cycle is fair, and are sought
//! for each kind of request. The third counts on unfair plays too, and so does a wait that is past
//! its deadline.
//!
//! A track takes one run of `top_cycle` and a few searches of [`OpenPaths`].

use super::{Rejection, Stop, top_cycle};
use crate::budget::Budget;
use crate::ir::{Problem, Wait};
use crate::plays::{Graph, OpenPaths, Overrun, Scope, Stall, Track};
use crate::plays::{Play, Step, fair_cycle};

/// By track, the longest wait on the plays from start vertices.
pub fn check(problem: Problem<'_>, graph: &Graph, budget: &Budget) -> Result<Vec<Wait>, Stop> {
    let mut scope = None;
    let mut waits = Vec::new();
    let is_assuming = !problem.objective.assumptions.is_empty();
    if is_assuming {
        (0..problem.objective.kind_count())
            .try_for_each(|kind| check_fair_plays(problem, graph, kind, budget))?;
    }
    for (index, track) in Track::all(problem, graph).enumerate() {
        if !is_assuming {
            check_all_plays(problem, &track, budget)?;
        }
        if track.is_free() {
            waits.push(0);
            continue;
        }
        let scope = &*scope.get_or_insert_with(|| Scope::new(problem, graph));
        let paths = OpenPaths::new(&track, |step| scope.counts(step));
        if let Some(stall) = paths.stall(|step| track.cost(step) > 0) {
            return Err(stalled(problem, &track, stall).into());
        }
        // Pairs have a track each. A deadline holds from all her region, not only from the starts.
        if let Some(deadline) = problem.objective.deadline(index)
            && let Some(miss) = Overrun::longest_past(deadline, index, graph, &paths, budget)?
        {
            let Overrun { path, kind, request, wait, .. } = miss;
            return Err(
                Rejection::MissesDeadline { kind, request: path[request], wait, path }.into()
            );
        }
        let record = match scope.is_measured.contains(&false) {
            true => OpenPaths::new(&track, |step| scope.measures(step)).longest(budget)?,
            false => paths.longest(budget)?,
        };
        waits.push(record.map_or(0, |record| record.wait));
    }
    Ok(waits)
}

/// Without assumptions, every play has to answer.
fn check_all_plays(problem: Problem<'_>, track: &Track<'_>, budget: &Budget) -> Result<(), Stop> {
    let graph = track.graph;
    let color = |node| track.color(node);
    let is_request = |node| track.is_request(node);
    if let Some(cycle) = top_cycle::find(graph, |_| true, color, is_request, budget)? {
        let play = graph.lasso(&graph.stem_to(cycle[0]), &cycle);
        return Err(Rejection::Unanswered { kind: track.kind(cycle[0]), play }.into());
    }
    if problem.objective.demand().is_strict()
        && let Some(stall) = OpenPaths::new(track, |_| true).stall(|_| true)
    {
        return Err(left_open(graph, track.kind(stall.approach[0]), &stall).into());
    }
    Ok(())
}

fn check_fair_plays(
    problem: Problem<'_>,
    graph: &Graph,
    kind: usize,
    budget: &Budget,
) -> Result<(), Stop> {
    let raises = |node| problem.raises(graph.vertex(node), kind);
    let stays_open = |step: Step| !problem.answers(graph.vertex(step.to), kind);
    let requests = graph.nodes().filter(|&node| raises(node));
    let assumptions = &problem.objective.assumptions;
    if !problem.objective.demand().is_strict() {
        let Some(cycle) = fair_cycle(assumptions, graph, stays_open, raises, budget)? else {
            return Ok(());
        };
        let play = graph.lasso(&graph.stem_to(cycle[0]), &cycle);
        return Err(Rejection::Unanswered { kind, play }.into());
    }
    let can_be_open = graph.reachable(requests.clone(), stays_open);
    let Some(cycle) =
        fair_cycle(assumptions, graph, stays_open, |node| can_be_open[node as usize], budget)?
    else {
        return Ok(());
    };
    let approach =
        graph.path(requests, stays_open, |node| node == cycle[0]).expect("it can be open there");
    Err(left_open(graph, kind, &Stall { approach, cycle }).into())
}

fn play_of(graph: &Graph, stall: &Stall) -> Play {
    let mut path = graph.stem_to(stall.approach[0]);
    path.extend(&stall.approach[1..]);
    graph.lasso(&path, &stall.cycle)
}

fn left_open(graph: &Graph, kind: usize, stall: &Stall) -> Rejection {
    Rejection::LeftOpen {
        kind,
        request: graph.vertex(stall.approach[0]),
        play: play_of(graph, stall),
    }
}

fn stalled(problem: Problem<'_>, track: &Track<'_>, stall: Stall) -> Rejection {
    let graph = track.graph;
    let request = stall.approach[0];

    let way_back = match problem.objective.demand().is_bounded() {
        true => None,
        false => graph.path([stall.cycle[0]], |_| true, |node| node == request),
    };
    Rejection::Stalled {
        kind: track.kind(request),
        request: graph.vertex(request),
        play: play_of(graph, &stall),
        way_back: graph.vertices(&way_back.unwrap_or_default()),
    }
}
