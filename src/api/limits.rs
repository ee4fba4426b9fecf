use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use super::{Error, ErrorKind};
use crate::budget::{Budget, Limit};
use crate::stack;

/// Stops loading, solving and verifying from another thread. Clones share it.
///
/// Once it is cancelled, it stays so.
///
/// ```
/// use costgame::{Cancellation, ErrorKind, Loader};
///
/// let cancellation = Cancellation::new();
/// let loader = Loader::new().cancellation(&cancellation);
/// let huge = "arena { start v(0); player0 v(i: 0..1000000000) -> v(i + 1); }";
/// let loading = std::thread::spawn(move || loader.load(huge));
/// cancellation.cancel();
/// assert_eq!(loading.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<Mutex<Watched>>);

#[derive(Debug, Default)]
struct Watched {
    is_cancelled: bool,
    budgets: Vec<Weak<Budget>>,
}

impl Cancellation {
    /// One that is not cancelled yet.
    pub fn new() -> Cancellation {
        Cancellation::default()
    }

    /// Stops the work that it was given to. This does not wait for the work to end.
    pub fn cancel(&self) {
        let mut watched = self.watched();
        watched.is_cancelled = true;
        watched.budgets.drain(..).filter_map(|it| it.upgrade()).for_each(|it| it.cancel());
    }

    fn watch(&self, budget: &Arc<Budget>) -> Result<(), Limit> {
        let mut watched = self.watched();
        watched.budgets.retain(|budget| budget.strong_count() > 0);
        watched.budgets.push(Arc::downgrade(budget));
        if watched.is_cancelled { Err(Limit::Cancelled) } else { Ok(()) }
    }

    fn watched(&self) -> MutexGuard<'_, Watched> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Limits {
    pub max_states: Option<u64>,
    pub timeout: Option<Duration>,
    pub cancellation: Option<Cancellation>,
}

impl Limits {
    /// Runs `work` with a fresh budget, on a stack that is large enough for it.
    pub fn run<T: Send>(
        &self,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.run_within(&Limits::default(), work)
    }

    /// The same, with the limits of `outer` where these set none. Either cancellation stops it.
    pub fn run_within<T: Send>(
        &self,
        outer: &Limits,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let max_states = self.max_states.or(outer.max_states).unwrap_or(Budget::DEFAULT_MAX_STATES);
        let budget = Arc::new(Budget::new(max_states, self.timeout.or(outer.timeout)));
        let mut cancellations = self.cancellation.iter().chain(&outer.cancellation);
        if let Err(cancelled) = cancellations.try_for_each(|it| it.watch(&budget)) {
            return Err(Error::unplaced(cancelled).of_kind(ErrorKind::Cancelled));
        }
        let outcome = stack::run(|| work(&budget)).map_err(Error::unplaced)?;
        outcome.map_err(|error| match (error.kind(), budget.check()) {
            (ErrorKind::Limit, Err(Limit::Cancelled)) => error.of_kind(ErrorKind::Cancelled),
            _ => error,
        })
    }
}
