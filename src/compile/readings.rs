//! Lets the types decide between two readings of a syntax error, as in `a => b`.

use super::report::Report;
use super::tuning::{MOST_BYTES_TRIED, MOST_TRIALS};
use super::{Purpose, check};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Overrides;
use crate::syntax::{self, Alternative, Parsed};

pub fn choose(
    text: &str,
    errors: &mut [Diagnostic],
    alternatives: Vec<Alternative>,
    budget: &Budget,
) {
    let trials = MOST_TRIALS.min(MOST_BYTES_TRIED / (text.len() + 1));
    for Alternative { replaces, diagnostic } in alternatives.into_iter().take(trials) {
        let Some(first) = errors.get_mut(replaces) else { continue };
        if misfits(text, &diagnostic, budget) < misfits(text, first, budget) {
            *first = diagnostic;
        }
    }
}

/// How many errors about operands the file has once the fix is made.
fn misfits(text: &str, error: &Diagnostic, budget: &Budget) -> usize {
    let Some(fix) = &error.fix else { return usize::MAX };
    let mut fixed = text.to_owned();
    fixed.replace_range(fix.span.range(), &fix.replacement);
    let mut report = Report::default();
    let budget = budget.at_most(0);
    let parsed = Parsed { alternatives: Vec::new(), ..syntax::parse_within(&fixed, &budget) };
    check(&fixed, parsed, &Overrides::default(), &budget, &mut report, Purpose::Model);
    let is_misfit = |error: &&Diagnostic| {
        matches!(
            error.code,
            Some(Code::WrongType | Code::InapplicableOperator | Code::ChainedOperators)
        )
    };
    let errors = report.finish();
    // A chain hides the other errors of its statement.
    errors
        .iter()
        .filter(is_misfit)
        .map(|error| if error.is(Code::ChainedOperators) { 100 } else { 1 })
        .sum()
}
