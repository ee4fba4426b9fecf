//! The line that shows long work on a terminal, and the table of `--stats`.

use std::fmt::Write;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::budget::{Budget, Limit, PhaseRecord};
use crate::ir::Interval;

/// The time between two drawings.
pub const INTERVAL: Duration = Duration::from_millis(100);
/// Work that ends sooner than this shows nothing.
const QUIET_TIME: Duration = Duration::from_millis(500);
/// How long work may take to wind down after the timeout, and to say what it has found.
const GRACE: Duration = Duration::from_secs(2);
/// The same, for work whose results would be lost if the process were ended.
const LONG_GRACE: Duration = Duration::from_secs(60);

pub struct Progress {
    is_enabled: bool,
    began: Instant,
    state: Mutex<Watch>,
}

#[derive(Default)]
struct Watch {
    budget: Option<Budget>,
    wants_statistics: bool,
    is_hidden: bool,
    has_results: bool,
    stopped_at: Option<Instant>,
    line: Option<ProgressBar>,
}

impl Progress {
    pub fn new(is_enabled: bool) -> Progress {
        Progress { is_enabled, began: Instant::now(), state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, Watch> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn watch(&self, budget: Budget, wants_statistics: bool) {
        *self.state() = Watch { budget: Some(budget), wants_statistics, ..Watch::default() };
    }

    pub fn wants_statistics(&self) -> bool {
        self.state().wants_statistics
    }

    /// Draws the line. Returns the timeout if a phase has overrun it, as when it waits for input.
    pub fn tick(&self) -> Option<Limit> {
        let mut state = self.state();
        let budget = state.budget.clone().filter(|_| !state.is_hidden)?;
        let Some(phase) = budget.progress() else {
            state.clear();
            return None;
        };
        if self.is_enabled && self.began.elapsed() >= QUIET_TIME {
            self.draw(&mut state, &phase);
        }
        let Err(limit) = budget.check() else {
            state.stopped_at = None;
            return None;
        };
        let overrun = state.stopped_at.get_or_insert_with(Instant::now).elapsed();
        (overrun >= if state.has_results { LONG_GRACE } else { GRACE }).then_some(limit)
    }

    /// From now on the work has results to lose, so it gets longer to notice the timeout.
    pub fn keep_results(&self) {
        self.state().has_results = true;
    }

    fn draw(&self, state: &mut Watch, phase: &PhaseRecord) {
        let line = state.line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner().with_style(style.unwrap_or(ProgressStyle::default_spinner()))
        });
        line.set_message(describe(phase, self.began.elapsed()));
        line.tick();
    }

    /// Clears the line for as long as `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        let was_hidden = self.hide();
        let result = print();
        self.state().is_hidden = was_hidden;
        result
    }

    /// Clears the line for good and lifts the timeout, as before a dialogue or the results.
    /// Returns whether that was done already.
    pub fn hide(&self) -> bool {
        let mut state = self.state();
        state.clear();
        std::mem::replace(&mut state.is_hidden, true)
    }

    pub fn statistics(&self, as_json: bool) -> Option<String> {
        let state = self.state();
        let budget = state.budget.as_ref().filter(|_| state.wants_statistics)?;
        budget.end_phase();
        let phases = merged(budget.finished_phases());
        let total = self.began.elapsed();
        Some(if as_json { json_line(&phases, total) } else { table(&phases, total) })
    }
}

impl Watch {
    fn clear(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }
}

fn describe(phase: &PhaseRecord, elapsed: Duration) -> String {
    let mut clock = format!("[{:.1} s] {}", elapsed.as_secs_f64(), phase.name);
    if let Some((at_least, at_most)) = phase.interval {
        let _ = write!(clock, " (optimum {})", Interval { at_least, at_most: Some(at_most) });
    }
    if phase.states == 0 {
        return clock;
    }
    let rate = phase.states as f64 / phase.time.max(INTERVAL).as_secs_f64();
    format!("{clock}: {} states, {} a second", HumanCount(phase.states), HumanCount(rate as u64))
}

/// One record for each name, with the total time and the largest size.
fn merged(phases: Vec<PhaseRecord>) -> Vec<PhaseRecord> {
    let mut merged: Vec<PhaseRecord> = Vec::new();
    for phase in phases {
        match merged.iter_mut().find(|earlier| earlier.name == phase.name) {
            Some(earlier) => {
                earlier.time += phase.time;
                earlier.states = earlier.states.max(phase.states);
            }
            None => merged.push(phase),
        }
    }
    merged
}

fn table(phases: &[PhaseRecord], total: Duration) -> String {
    let width = phases.iter().map(|phase| phase.name.len()).fold("phase".len(), usize::max);
    let mut table = format!("{:width$}  {:>10}  {:>13}\n", "phase", "seconds", "states");
    for phase in phases.iter().chain([&PhaseRecord {
        name: "total",
        time: total,
        states: 0,
        interval: None,
    }]) {
        let _ = write!(table, "{:width$}  {:>10.3}", phase.name, phase.time.as_secs_f64());
        if phase.states > 0 {
            let _ = write!(table, "  {:>13}", HumanCount(phase.states).to_string());
        }
        table.push('\n');
    }
    table
}

fn json_line(phases: &[PhaseRecord], total: Duration) -> String {
    use serde_json::json;
    let phases = Vec::from_iter(phases.iter().map(|phase| {
        json!({ "name": phase.name, "seconds": phase.time.as_secs_f64(), "states": phase.states })
    }));
    format!("{}\n", json!({ "phases": phases, "seconds": total.as_secs_f64() }))
}
