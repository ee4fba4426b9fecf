//! How `auto` chooses: both engines run side by side, and their work decides.
//!
//! Work is counted, never timed, in units of about a nanosecond. The work of *listing* is that of
//! unfolding, as it is metered, plus a forecast for solving the listed game. It is endless if
//! unfolding meets a limit. The work of the *diagrams* is their steps for the whole command.
//!
//! **Diagrams win if they leave nothing open, and listing is neither small nor less work.**
//!
//! That is a function of two numbers, so it does not matter which thread is ahead. All else only
//! saves time, and rests on both counts growing: a side is stopped once it has lost whatever comes.
//! The census of the diagrams gives the size of the listing early, so that mostly need not run to its
//! end. Listing also waits while it is sure to be far more work than the diagrams have done, which
//! saves its memory. It is never begun again, so the loser costs at most the winner's work.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::forecast;
use super::tuning::{HEAD_START, SMALL, amount};
use crate::budget::{Budget, Limit, Meter, Work};
use crate::compile::{self, Compiled, Question};
use crate::diagnostic::{Diagnostic, Severity};
use crate::stack;
use crate::symbolic::Wishes;

/// The work of a listing that cannot fit the limits.
const ENDLESS: u64 = u64::MAX;

/// How far the diagrams have come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    #[default]
    Running,
    /// With all results, or with an error in the game.
    Done,
    /// Their results are shown only if listing meets a limit.
    Partial,
    Failed,
}

#[derive(Debug, Default)]
struct Score {
    unfolding: u64,
    /// From the census: the least work of unfolding, and of solving.
    forecast: [u64; 2],
    /// All the work of listing, once unfolding has ended.
    listing: Option<u64>,
    diagrams: u64,
    standing: Standing,
}

impl Score {
    /// It never falls, and ends as the work of listing.
    fn least_listing(&self) -> u64 {
        let [unfolding, solving] = self.forecast;
        self.listing.unwrap_or(self.unfolding.max(unfolding).saturating_add(solving))
    }

    fn are_diagrams_ahead(&self) -> bool {
        self.least_listing() > self.diagrams.max(SMALL)
    }

    fn have_diagrams_won(&self) -> bool {
        match self.standing {
            Standing::Done => self.are_diagrams_ahead(),
            Standing::Partial => self.least_listing() == ENDLESS,
            Standing::Running | Standing::Failed => false,
        }
    }

    fn have_diagrams_lost(&self) -> bool {
        self.listing.is_some() && !self.are_diagrams_ahead()
    }
}

#[derive(Debug, Default)]
struct Referee {
    score: Mutex<Score>,
    changed: Condvar,
}

impl Referee {
    fn score(&self) -> MutexGuard<'_, Score> {
        self.score.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update(&self, change: impl FnOnce(&mut Score)) -> MutexGuard<'_, Score> {
        let mut score = self.score();
        change(&mut score);
        self.changed.notify_all();
        score
    }

    fn wait_while(&self, waits: impl Fn(&Score) -> bool) -> MutexGuard<'_, Score> {
        let score = self.changed.wait_while(self.score(), |score| waits(score));
        score.unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Debug)]
struct Listing(Arc<Referee>);

impl Meter for Listing {
    fn add(&self, work: Work, budget: &Budget) -> Result<(), Limit> {
        let is_safe_to_wait =
            |score: &Score| score.standing == Standing::Running && score.are_diagrams_ahead();
        let mut score = self.0.update(|score| score.unfolding += amount(work));
        // The margin makes the waits few and long.
        if is_safe_to_wait(&score) && score.least_listing() / 2 > score.diagrams {
            drop(score);
            budget.off_the_clock(|| drop(self.0.wait_while(is_safe_to_wait)));
            score = self.0.score();
        }
        if score.have_diagrams_won() {
            budget.cancel();
        }
        Ok(())
    }
}

#[derive(Debug)]
struct Diagrams(Arc<Referee>);

impl Meter for Diagrams {
    fn add(&self, work: Work, _: &Budget) -> Result<(), Limit> {
        let mut score = self.0.score();
        // The winner's game may be used further.
        if score.standing != Standing::Running {
            return Ok(());
        }
        score.diagrams += amount(work);
        if !score.are_diagrams_ahead() {
            self.0.changed.notify_all();
        }
        if score.have_diagrams_lost() { Err(Limit::Cancelled) } else { Ok(()) }
    }
}

/// Lets the other side go on if this one panics.
struct OnExit<'a>(&'a Referee, fn(&mut Score));

impl Drop for OnExit<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            drop(self.0.update(self.1));
        }
    }
}

pub enum Winner<T> {
    Diagrams(T),
    /// With what the diagrams came to, if they were begun.
    Listing(Box<Compiled>, Option<T>),
}

/// `on_diagrams` gets its budget, and a function to call with the game's size once it has that.
/// Only the `objectives` count for the forecast.
pub fn race<T: Send>(
    question: &Question,
    (objectives, wishes): (&[usize], Wishes),
    budget: &Budget,
    on_diagrams: impl FnOnce(&Budget, &dyn Fn(forecast::Size<'_>)) -> (T, Standing) + Send,
) -> Winner<T> {
    let referee = &Arc::<Referee>::default();
    let work_for = |size: forecast::Size<'_>| match size.fits(budget) {
        true => [size.unfolding(), size.solving(objectives, wishes)],
        false => [ENDLESS; 2],
    };
    budget.end_phase();
    let for_listing = &budget.fork().metered(Arc::new(Listing(Arc::clone(referee))));
    let run_diagrams = || {
        let _exit = OnExit(referee, |score| score.standing = Standing::Failed);
        let is_early = |score: &Score| score.listing.is_none() && score.unfolding < HEAD_START;
        if referee.wait_while(is_early).have_diagrams_lost() {
            return None;
        }
        let foresee = |size: forecast::Size<'_>| {
            let forecast = work_for(size);
            drop(referee.update(|score| score.forecast = forecast));
        };
        let metered = &budget.clone().metered(Arc::new(Diagrams(Arc::clone(referee))));
        let (outcome, standing) = on_diagrams(metered, &foresee);
        budget.end_phase();
        budget.restart_clock(Duration::ZERO);
        if referee.update(|score| score.standing = standing).have_diagrams_won() {
            for_listing.cancel();
        }
        Some(outcome)
    };
    let (listed, outcome) = thread::scope(|scope| {
        let diagrams = stack::spawn(scope, run_diagrams).ok();
        if diagrams.is_none() {
            referee.score().standing = Standing::Failed;
        }
        let _exit = OnExit(referee, |score| score.listing = Some(0));
        let listed = compile::answer(question.clone(), for_listing);
        for_listing.end_phase();
        let forecast = listed.model.as_ref().map(forecast::Size::of).map_or([0; 2], work_for);
        let has_met_limit = listed.diagnostics.iter().any(is_limit);
        drop(referee.update(|score| {
            let work = score.unfolding.max(forecast[0]).saturating_add(forecast[1]);
            // A cancelled listing may lack warnings, and was cancelled since it had lost.
            score.listing =
                Some(if has_met_limit || score.have_diagrams_won() { ENDLESS } else { work });
        }));
        (listed, diagrams.and_then(stack::join))
    });
    budget.adopt_phases(for_listing);
    let have_diagrams_won = referee.score().have_diagrams_won();
    match outcome {
        Some(outcome) if have_diagrams_won => Winner::Diagrams(outcome),
        outcome => Winner::Listing(listed.into(), outcome),
    }
}

pub fn is_limit(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Limit
}

#[cfg(test)]
mod tests {
    use super::*;

    /// However the two sides' events interleave, the verdict is that of their totals.
    #[test]
    fn a_side_is_stopped_only_if_it_loses_by_the_totals() {
        let amounts = [SMALL / 2, SMALL, SMALL + 1, 2 * SMALL, 3 * SMALL];
        for (listing, diagrams) in amounts.iter().flat_map(|&one| amounts.map(|it| (one, it))) {
            let do_diagrams_win = listing > SMALL && listing > diagrams;
            for part in 0..=4 {
                let early = Score {
                    unfolding: listing * part / 4,
                    diagrams,
                    standing: Standing::Done,
                    ..Score::default()
                };
                assert!(!early.have_diagrams_won() || do_diagrams_win);
                assert!(part < 4 || early.have_diagrams_won() == do_diagrams_win);
                let late = Score {
                    listing: Some(listing),
                    diagrams: diagrams * part / 4,
                    ..Score::default()
                };
                assert!(!late.have_diagrams_lost() || !do_diagrams_win);
                assert!(part < 4 || late.have_diagrams_lost() != do_diagrams_win);
            }
        }
    }
}
