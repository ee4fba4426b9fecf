//! Works through the objectives of one game, on two threads if that pays.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::{Console, Input};
use crate::budget::Limit;
use crate::diagnostic::Diagnostic;
use crate::ir::Solution;
use crate::model::Model;
use crate::report::Solved;
use crate::stack;

/// Below this many edges a second thread saves less than it costs.
const LARGE_ARENA: usize = 20_000;

/// The results are in the order of `objectives`, whichever thread gave them.
pub fn solve_each(
    input: &Input,
    objectives: &[usize],
    console: &Console,
    solve: impl Fn(usize) -> Result<Solution, Limit> + Sync,
) -> Vec<Solved> {
    // The slowest go first, so that the threads finish together. But a timeout should leave the
    // quick ones done.
    let mut objectives = objectives.to_vec();
    if !input.budget.has_timeout() {
        objectives
            .sort_by_key(|&index| Reverse(input.model.objectives[index].objective.demand as u8));
    }
    let next = AtomicUsize::new(0);
    let work = || {
        let taken = std::iter::from_fn(|| objectives.get(next.fetch_add(1, Relaxed)).copied());
        Vec::from_iter(taken.map(|objective| Solved { objective, outcome: solve(objective) }))
    };
    // Two threads would charge each other's time to the wrong phases.
    let is_shared = objectives.len() > 1
        && input.model.arena.edge_count() >= LARGE_ARENA
        && !console.progress().wants_statistics()
        && thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
    let mut solved = thread::scope(|scope| {
        let helper = is_shared.then(|| stack::spawn(scope, work).ok()).flatten();
        let mut solved = work();
        solved.extend(helper.into_iter().flat_map(stack::join));
        solved
    });
    input.budget.end_phase();
    solved.sort_by_key(|solved| solved.objective);
    solved
}

/// A limit, shown at the objective that met it.
pub fn stopped(model: &Model, objective: usize, limit: &Limit, doing: &str) -> Diagnostic {
    let error = Diagnostic::from(limit.clone());
    let text = format!("stopped while {doing} `{}`", model.objectives[objective].name);
    match model.source_map.as_ref().and_then(|map| map.objectives[objective]) {
        Some(span) => error.at(span, text),
        None => error.note(text),
    }
}
