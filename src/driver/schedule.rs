//! Works through the objectives of one game, on two threads if that pays.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::Driver;
use crate::model::claims;
use crate::stack;

/// Below this many edges a second thread saves less than it costs.
const LARGE_ARENA: usize = 20_000;

impl Driver<'_> {
    /// Each job is an objective with what is known of it. The results are in the order of the
    /// objectives, whichever thread gave them.
    pub(super) fn for_each<Known: Send, Done: Send>(
        self,
        mut jobs: Vec<(usize, Known)>,
        work: impl Fn(usize, Known) -> Done + Sync,
    ) -> Vec<Done> {
        let Driver { model, budget, .. } = self;
        // The slowest go first, so that the threads finish together. But a timeout should leave the
        // quick ones done, and a claim about a bound may use up all the time.
        match budget.has_timeout() {
            true => {
                jobs.sort_by_cached_key(|&(objective, _)| claims::has_bound_claim(model, objective))
            }
            false => jobs.sort_by_key(|&(objective, _)| {
                Reverse(model.objectives[objective].objective.demand() as u8)
            }),
        }
        let is_shared = self.may_use_threads
            && jobs.len() > 1
            && model.arena.edge_count() >= LARGE_ARENA
            && thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        let queue = Mutex::new(jobs.into_iter());
        let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || {
            let taken = std::iter::from_fn(take);
            Vec::from_iter(taken.map(|(objective, known)| (objective, work(objective, known))))
        };
        let mut done = thread::scope(|scope| {
            let second = is_shared.then(|| stack::spawn(scope, drain).ok()).flatten();
            let mut done = drain();
            done.extend(second.into_iter().flat_map(stack::join));
            done
        });
        budget.end_phase();
        done.sort_by_key(|&(objective, _)| objective);
        done.into_iter().map(|(_, done)| done).collect()
    }
}
