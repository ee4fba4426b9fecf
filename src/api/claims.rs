//! Solves an objective only as far as its expectations need.

use crate::budget::{Budget, Limit};
use crate::ir::{Bound, Solution};
use crate::model::{Claim, Comparison, Expectation, Model};
use crate::report::claims::{self, Interval, Refutation, Verdict};
use crate::solve::{self, Options, Strategies};

/// Searches for the optimal bound only if the regions and a first strategy leave a claim unproved.
pub fn solve_for_claims(
    model: &Model,
    objective: usize,
    budget: &Budget,
) -> Result<Solution, Limit> {
    let problem = model.problem(&model.objectives[objective]);
    let expectations = claims::about(model, objective);
    let is_upper_bound = |expectation: &Expectation| {
        use Comparison::{Less, LessOrEqual, NotEqual};
        matches!(expectation.claim, Claim::Bound { comparison: Less | LessOrEqual | NotEqual, .. })
    };
    let strategies = match expectations.clone().any(is_upper_bound) {
        true => Strategies::Cheap,
        false => Strategies::None,
    };
    let mut solution = solve::solve(problem, Options { strategies, ..Options::default() }, budget)?;
    let needs_bound = |expectation| {
        let verdict = claims::judge(model, expectation, &solution);
        matches!(verdict, Verdict::Open(_) | Verdict::Fails(Refutation::Bound(_)))
    };
    if expectations.clone().any(needs_bound) {
        let optimal = Options { optimal: true, ..Options::default() };
        solution = with_bound(solution, solve::solve(problem, optimal, budget));
    }
    Ok(solution)
}

/// The result of `search` for the optimal bound, or else `known` with the limit that stopped it.
pub fn with_bound(known: Solution, search: Result<Solution, Limit>) -> Solution {
    let at_most = Interval::of(&known).at_most;
    let mut solution = search.unwrap_or_else(|stopped_by| Solution {
        bound: Bound::Between { at_least: 0, at_most, stopped_by },
        ..known
    });
    if let Bound::Between { at_most: found @ None, .. } = &mut solution.bound {
        *found = at_most;
    }
    solution
}
