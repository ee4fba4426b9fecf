//! Limits end all work soon, and leave no false result.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::budget::{Budget, Limit, Meter, Work};
use crate::compile;
use crate::diagnostic::{Code, Diagnostic};
use crate::diagram::STEPS_PER_REVIEW;
use crate::ir::SearchStatus;
use crate::model::{Overrides, PolicyGame};
use crate::stack;
use crate::symbolic::{Game, Wishes};

/// Meets a limit once, when the diagrams have taken so many more steps.
#[derive(Debug)]
struct Fuse(AtomicI64);

impl Meter for Fuse {
    fn add(&self, work: Work, _: &Budget) -> Result<(), Limit> {
        let Work::Diagrams { steps, .. } = work else { return Ok(()) };
        let left = self.0.fetch_sub(steps as i64, Relaxed);
        if (1..=steps as i64).contains(&left) { Err(Limit::Cancelled) } else { Ok(()) }
    }
}

fn translate(text: &str, fuse: &Arc<Fuse>) -> Result<Game, Diagnostic> {
    let budget = Budget::default();
    let question = compile::prepare(text, &Overrides::default(), &budget).unwrap();
    stack::run(|| Game::new(&question.unfolder, None, &budget.metered(fuse.clone()))).unwrap()
}

fn fuse(steps: i64) -> Arc<Fuse> {
    Arc::new(Fuse(steps.into()))
}

/// Each `e` applies `d` six times.
fn with_moves(d: &str, moves: &str) -> String {
    format!(
        "const THIRDS = {{3 * i for i in 0..30000}};
         fn d(s: set of int) = {d};
         fn e(s: set of int) = d(d(d(d(d(d(s))))));
         arena {{ start at(0); player0 at(n: 0..9999) -> at(n), {moves}; }}"
    )
}

#[test]
fn work_on_sets_counts_even_where_the_diagrams_have_none() {
    for moves in [
        "at(0) if 0..n <= THIRDS",
        "at(0) if any(3 * k + 1 in THIRDS for k in 0..999)",
        "at(0) if 1 in e(e(e(e(e(e(n..n + 1))))))",
        "at(size({n + k for k in 0..16000}) % 2)",
    ] {
        let error = translate(&with_moves("s & s", moves), &fuse(150_000)).err();
        assert_eq!(
            error.and_then(|it| it.code),
            Diagnostic::from(Limit::Cancelled).code,
            "{moves}"
        );
    }
}

#[test]
fn a_set_that_doubles_again_and_again_is_declined() {
    let text = with_moves("s + s", "at(0) if 1 in e(e(e(e(e(e({n}))))))");
    assert!(translate(&text, &fuse(0)).is_err_and(|error| error.is(Code::Declined)));
}

#[test]
fn a_long_chain_of_clauses_needs_no_stack() {
    let text =
        format!("arena {{ player0 at(b: bool) -> at(b), at(true){}; }}", " if b".repeat(3000));
    let budget = &Budget::default();
    let question = compile::prepare(&text, &Overrides::default(), budget).unwrap();
    let edges =
        move || Game::new(&question.unfolder, None, &Budget::default()).unwrap().census.edges;
    let thread = std::thread::Builder::new().stack_size(1 << 19).spawn(edges).unwrap();
    assert_eq!(thread.join().unwrap(), Some(2_u8.into()));
}

#[test]
fn wherever_a_limit_is_met_an_answer_is_true_or_tells_of_it() {
    let fuse = &fuse(0);
    let text = "arena { start at(0), at(1); player0 at(n: 0..2) -> at(min(n + 1, 2)); }
                cost toll { at(0) -> _: 2; }
                objective there: reach at(2) using toll;
                objective never: avoid at(0);";
    let game = translate(text, fuse).unwrap();
    let diagrams = game.space.diagrams();
    let wishes = Wishes { optimal: true, caveats: true, ..Wishes::default() };
    let mut limits = 0;
    for steps in 1.. {
        // The limits are looked at only now and then. This makes them so after just `steps`.
        fuse.0.store(0, Relaxed);
        diagrams.resume(&game.space.budget);
        diagrams.spend(STEPS_PER_REVIEW).unwrap();
        diagrams.spend(STEPS_PER_REVIEW - steps).unwrap();
        fuse.0.store(1, Relaxed);
        let outcome = game.answer(&[0, 1], wishes);
        if fuse.0.load(Relaxed) == 1 {
            break;
        }
        limits += 1;
        let Ok(PolicyGame { model, solved, .. }) = outcome else { continue };
        let starts = Vec::from_iter(model.starts.iter().map(|it| model.vertices.typed(it)));
        assert_eq!(starts, ["at(0)", "at(1)"], "after {steps} steps");
        if let Ok(there) = &solved[0].outcome {
            let is_stopped = matches!(there.search, SearchStatus::Stopped(_));
            assert!(there.optimum() == Some(2) || is_stopped, "after {steps} steps");
        }
        for (solved, won) in solved.iter().zip([2, 1]) {
            let Ok(solution) = &solved.outcome else { continue };
            assert_eq!(
                model.starts.iter().filter(|&it| solution.region0.contains(it)).count(),
                won
            );
        }
    }
    assert!(limits > 100);
}
