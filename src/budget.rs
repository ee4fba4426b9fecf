//! Limits on size and time, cancellation, and the record of where time went.

use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak, mpsc};
use std::thread;
use std::time::{Duration, Instant};

/// Why work was refused or abandoned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    /// `--max-states` raises this one. `what` is a plural noun such as "product states".
    #[error("more than {limit} {what}")]
    Size { what: &'static str, limit: u64 },
    #[error("no result after {} second{}", .0.as_secs_f64(), if .0.as_secs_f64() == 1.0 { "" } else { "s" })]
    Timeout(Duration),
    /// No flag raises this one. It holds what is declined, like "a bound over so many pairs".
    #[error("decision diagrams decline {0}")]
    Declined(&'static str),
    #[error("cancelled")]
    Cancelled,
}

/// Treats a limit on size as "nothing found", for work that can be done without.
pub fn unless_too_large<T>(outcome: Result<T, Limit>) -> Result<Option<T>, Limit> {
    match outcome {
        Err(Limit::Size { .. }) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// A finished stretch of work.
#[derive(Clone, Debug)]
pub struct PhaseRecord {
    pub name: &'static str,
    pub time: Duration,
    /// The most that it has held at once.
    pub states: u64,
    /// While the optimal bound is searched for, the least and the most that it can be.
    pub interval: Option<(u128, u128)>,
}

/// Work that was done since the last report. It does not depend on the clock.
#[derive(Clone, Copy)]
pub enum Work {
    /// A result is a vertex or an edge that is found or measured.
    Evaluation {
        steps: u64,
        results: u64,
    },
    /// `nodes` is how many there are by now.
    Diagrams {
        steps: u64,
        nodes: usize,
    },
    Product {
        states: u64,
    },
}

/// Is told of the work under a budget, and may hold it up or stop it.
pub trait Meter: Debug + Send + Sync {
    fn add(&self, work: Work, budget: &Budget) -> Result<(), Limit>;
}

/// What one run may spend. Clones share the clock, the cancellation and the progress counters.
#[derive(Clone, Debug)]
pub struct Budget {
    max_states: u64,
    is_aside: bool,
    meter: Option<Arc<dyn Meter>>,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    stopped: AtomicBool,
    states: AtomicU64,
    log: Mutex<Log>,
    timeout: Option<Duration>,
}

#[derive(Debug, Default)]
struct Log {
    stopped_by: Option<Limit>,
    /// Dropping this ends the thread that waits for the timeout.
    timer: Option<mpsc::Sender<()>>,
    /// When the clock was last started, and with how much time.
    clock: Option<(Instant, Duration)>,
    /// How often the timer was set, so that an old timer cannot stop a new run.
    laps: u64,
    running: Option<(&'static str, Instant)>,
    interval: Option<(u128, u128)>,
    finished: Vec<PhaseRecord>,
    /// The run beside this one.
    fork: Weak<Shared>,
}

impl Shared {
    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn cancel(&self) {
        let mut log = self.log();
        log.stopped_by = Some(Limit::Cancelled);
        self.stopped.store(true, Relaxed);
        log.fork.upgrade().iter().for_each(|fork| fork.cancel());
    }

    fn progress(&self) -> Option<PhaseRecord> {
        let log = self.log();
        log.fork.upgrade().and_then(|fork| fork.progress()).or_else(|| {
            let states = self.states.load(Relaxed);
            let (name, since) = log.running?;
            Some(PhaseRecord { name, time: since.elapsed(), states, interval: log.interval })
        })
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(Budget::DEFAULT_MAX_STATES, None)
    }
}

impl Budget {
    pub const DEFAULT_MAX_STATES: u64 = 50_000_000;
    /// The most vertices, and the most edges, that 32-bit ids leave room for.
    const CAPACITY: u64 = i32::MAX as u64;
    const EDGES_PER_STATE: u64 = 8;
    const BYTES_PER_STATE: u64 = 24;
    const GENEROUS_BYTES_PER_STATE: u64 = 512;
    /// Small games may be dense, whatever `max_states` is.
    const FREE_EDGES: u64 = 1 << 16;
    const FREE_BYTES: u64 = 1 << 23;

    pub fn new(max_states: u64, timeout: Option<Duration>) -> Budget {
        let shared = Arc::new(Shared { timeout, ..Shared::default() });
        let budget = Budget {
            max_states: max_states.min(Budget::CAPACITY),
            is_aside: false,
            meter: None,
            shared,
        };
        budget.restart_clock(Duration::ZERO);
        budget
    }

    /// Allows the whole timeout again, if there is one, and no less than `at_least`. A cancelled run
    /// stays so.
    pub fn restart_clock(&self, at_least: Duration) {
        let Some(timeout) = self.shared.timeout.map(|it| it.max(at_least)) else { return };
        self.shared.log().clock = Some((Instant::now(), timeout));
        self.set_timer(1.0);
    }

    /// Runs `work` with only a `share` of the time that is left. What follows has the rest.
    pub fn within_a_share<T>(&self, share: f64, work: impl FnOnce() -> T) -> T {
        self.set_timer(share);
        let result = work();
        self.set_timer(1.0);
        result
    }

    /// Lets the run go on for a `share` of the time that is left on the clock.
    fn set_timer(&self, share: f64) {
        let mut log = self.shared.log();
        let Some((started, timeout)) = log.clock else { return };
        let left = timeout.saturating_sub(started.elapsed());
        let allowed = if share < 1.0 { left.mul_f64(share) } else { left };
        log.stopped_by.take_if(|limit| *limit != Limit::Cancelled);
        if left.is_zero() {
            log.stopped_by.get_or_insert(Limit::Timeout(timeout));
        }
        self.shared.stopped.store(log.stopped_by.is_some(), Relaxed);
        let (timer, dropped) = mpsc::channel();
        log.timer = Some(timer);
        log.laps += 1;
        let lap = log.laps;
        let watched = Arc::downgrade(&self.shared);
        thread::spawn(move || {
            if dropped.recv_timeout(allowed).is_err()
                && let Some(shared) = watched.upgrade()
            {
                let mut log = shared.log();
                if log.laps == lap {
                    log.stopped_by.get_or_insert(Limit::Timeout(timeout));
                    shared.stopped.store(true, Relaxed);
                }
            }
        });
    }

    /// The same run with a size limit that is no higher than `max_states`.
    pub fn at_most(&self, max_states: u64) -> Budget {
        Budget { max_states: self.max_states.min(max_states), ..self.clone() }
    }

    /// The same run for a side job: its size limit is no lower than `floor`, and what it holds does
    /// not show as the states of the phase.
    pub(crate) fn aside(&self, floor: u64) -> Budget {
        Budget { max_states: self.max_states.max(floor), is_aside: true, ..self.clone() }
    }

    /// A run beside this one, with the same limits and the time that is left. Its clock and its phases
    /// are its own. It is cancelled with this one, and its progress is shown first.
    pub fn fork(&self) -> Budget {
        let mut log = self.shared.log();
        let shared = Arc::new(Shared {
            stopped: log.stopped_by.is_some().into(),
            log: Log { stopped_by: log.stopped_by.clone(), clock: log.clock, ..Log::default() }
                .into(),
            timeout: self.shared.timeout,
            ..Shared::default()
        });
        log.fork = Arc::downgrade(&shared);
        let fork = Budget { shared, ..self.clone() };
        fork.set_timer(1.0);
        fork
    }

    /// Takes over the record of a fork that has ended.
    pub fn adopt_phases(&self, fork: &Budget) {
        let phases = fork.finished_phases();
        self.shared.log().finished.extend(phases);
    }

    /// Neither the timeout nor the running phase counts the time that `wait` takes.
    pub fn off_the_clock(&self, wait: impl FnOnce()) {
        let began = Instant::now();
        let mut log = self.shared.log();
        let phase = log.running.take();
        // This disarms the timer.
        log.laps += 1;
        drop(log);
        wait();
        let waited = began.elapsed();
        let mut log = self.shared.log();
        log.running = phase.map(|(name, since)| (name, since + waited));
        log.clock.iter_mut().for_each(|(started, _)| *started += waited);
        drop(log);
        self.set_timer(1.0);
    }

    pub fn metered(self, meter: Arc<dyn Meter>) -> Budget {
        Budget { meter: Some(meter), ..self }
    }

    /// Like [`Budget::check`], but it tells any meter first.
    pub fn report(&self, work: Work) -> Result<(), Limit> {
        self.meter.iter().try_for_each(|meter| meter.add(work, self))?;
        self.check()
    }

    pub fn max_states(&self) -> u64 {
        self.max_states
    }

    pub fn max_edges(&self) -> u64 {
        (self.max_states * Budget::EDGES_PER_STATE).clamp(Budget::FREE_EDGES, Budget::CAPACITY)
    }

    /// Generous for each state while the total is small, so that a low limit is met by the count.
    fn max_bytes(&self) -> u64 {
        let usual = Budget::DEFAULT_MAX_STATES * Budget::BYTES_PER_STATE;
        let generous =
            (self.max_states * Budget::GENEROUS_BYTES_PER_STATE).clamp(Budget::FREE_BYTES, usual);
        generous.max(self.max_states * Budget::BYTES_PER_STATE)
    }

    pub fn has_timeout(&self) -> bool {
        self.shared.timeout.is_some()
    }

    pub fn cancel(&self) {
        self.shared.cancel();
    }

    /// Fails once the time is up or the run is cancelled. Cheap enough for inner loops.
    #[inline]
    pub fn check(&self) -> Result<(), Limit> {
        if self.shared.stopped.load(Relaxed) { Err(self.stopped_by()) } else { Ok(()) }
    }

    #[cold]
    fn stopped_by(&self) -> Limit {
        self.shared.log().stopped_by.clone().unwrap_or(Limit::Cancelled)
    }

    /// Reports that the running phase holds `count` states, which a message would call `what`.
    #[inline]
    pub fn admit_states(&self, count: usize, what: &'static str) -> Result<(), Limit> {
        if count as u64 > self.shared.states.load(Relaxed) && !self.is_aside {
            self.shared.states.store(count as u64, Relaxed);
        }
        if count as u64 > self.max_states {
            return Err(Limit::Size { what, limit: self.max_states });
        }
        self.check()
    }

    #[inline]
    pub fn admit_edges(&self, count: usize, what: &'static str) -> Result<(), Limit> {
        if count as u64 > self.max_edges() {
            return Err(Limit::Size { what, limit: self.max_edges() });
        }
        self.check()
    }

    /// For structures whose states vary too much in size to be limited by their number alone.
    #[inline]
    pub fn admit_bytes(&self, count: usize, what: &'static str) -> Result<(), Limit> {
        let limit = self.max_bytes();
        if count as u64 > limit { Err(Limit::Size { what, limit }) } else { self.check() }
    }

    /// Ends the running phase and begins the next. `name` reads like "unfolding".
    pub fn begin_phase(&self, name: &'static str) {
        self.end_phase();
        self.shared.log().running = Some((name, Instant::now()));
    }

    pub fn end_phase(&self) {
        let mut log = self.shared.log();
        let states = self.shared.states.swap(0, Relaxed);
        if let Some((name, since)) = log.running.take() {
            let interval = log.interval.take();
            log.finished.push(PhaseRecord { name, time: since.elapsed(), states, interval });
        }
    }

    pub fn report_interval(&self, at_least: u128, at_most: u128) {
        self.shared.log().interval = Some((at_least, at_most));
    }

    /// The running phase so far.
    pub fn progress(&self) -> Option<PhaseRecord> {
        self.shared.progress()
    }

    pub fn finished_phases(&self) -> Vec<PhaseRecord> {
        self.shared.log().finished.clone()
    }
}
