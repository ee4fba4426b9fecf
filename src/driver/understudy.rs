//! Lets diagrams take over from the solver of a listed game whose products grow large.
//!
//! No forecast from the arena sees that coming: a hundred vertices may have millions of sets of open
//! requests. So the states of all products are counted. Whenever their work passes a mark, the diagrams
//! get half as much for the whole task, and the mark grows fourfold. The marks are fixed, so the outcome
//! depends only on the total, and the tries that fail cost less than the products.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::tuning::{SMALL, amount};
use crate::budget::{Budget, Limit, Meter, Work};
use crate::model::PolicyGame;

/// Gives the results of diagrams, if they leave nothing open within the budget.
type Attempt = Box<dyn Fn(&Budget) -> Option<PolicyGame> + Send + Sync>;

pub struct Understudy {
    attempt: Attempt,
    /// The command's own, which has no meter.
    budget: Budget,
    state: Mutex<State>,
}

struct State {
    work: u64,
    mark: u64,
    result: Option<PolicyGame>,
}

impl Understudy {
    pub fn new(budget: &Budget, attempt: Attempt) -> Arc<Understudy> {
        let state = State { work: 0, mark: SMALL, result: None }.into();
        Arc::new(Understudy { attempt, budget: budget.clone(), state })
    }

    /// Present if the solver was stopped for it.
    pub fn take_result(&self) -> Option<PolicyGame> {
        self.state().result.take()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Meter for Understudy {
    fn add(&self, work: Work, _: &Budget) -> Result<(), Limit> {
        let mut state = self.state();
        state.work += amount(work);
        if state.result.is_none() && state.work > state.mark {
            let allowance = Arc::new(Allowance { spent: 0.into(), most: state.mark / 2 });
            // On a fork, so that it has a clock and phases of its own.
            let fork = self.budget.fork().metered(allowance.clone());
            fork.restart_clock(Duration::ZERO);
            self.budget.off_the_clock(|| state.result = (self.attempt)(&fork));
            fork.end_phase();
            self.budget.adopt_phases(&fork);
            if allowance.is_spent() {
                // A result would lack the caveats or bounds that were being looked for.
                state.result = None;
                state.mark = state.mark.saturating_mul(4);
            } else {
                // More steps do not help with what was declined.
                state.mark = u64::MAX;
            }
        }
        if state.result.is_some() { Err(Limit::Cancelled) } else { Ok(()) }
    }
}

impl fmt::Debug for Understudy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Understudy").finish_non_exhaustive()
    }
}

#[derive(Debug)]
struct Allowance {
    spent: AtomicU64,
    most: u64,
}

impl Allowance {
    fn is_spent(&self) -> bool {
        self.spent.load(Relaxed) > self.most
    }
}

impl Meter for Allowance {
    fn add(&self, work: Work, _: &Budget) -> Result<(), Limit> {
        self.spent.fetch_add(amount(work), Relaxed);
        if self.is_spent() { Err(Limit::Cancelled) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::compile;
    use crate::model::Overrides;

    /// After how many marks' worth of products the solver is stopped, if the diagrams need so much.
    fn stop(needed: u64) -> Option<u64> {
        let attempt = move |budget: &Budget| {
            let steps = needed / amount(Work::Diagrams { steps: 1, nodes: 0 });
            // Like the search for caveats, it gives a result even if it is stopped.
            let _ = budget.report(Work::Diagrams { steps, nodes: 0 });
            let budget = &Budget::default();
            let model = compile("arena { player0 a -> a; }", &Overrides::default(), budget).model?;
            Some(PolicyGame { model, solved: Vec::new(), warnings: Vec::new() })
        };
        let understudy = Understudy::new(&Budget::default(), Box::new(attempt));
        let budget = Budget::default().metered(understudy.clone());
        let states = SMALL / amount(Work::Product { states: 1 });
        let stop = (1..=20).find(|_| budget.report(Work::Product { states }).is_err());
        assert_eq!(understudy.take_result().is_some(), stop.is_some());
        stop
    }

    #[test]
    fn diagrams_take_over_once_they_need_half_the_work_so_far() {
        assert_eq!([0, SMALL, 7 * SMALL, 9 * SMALL].map(stop), [Some(2), Some(5), Some(17), None]);
    }
}
