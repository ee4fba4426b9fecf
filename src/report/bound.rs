//! The words for what is known of a bound. No other file chooses any.

use crate::ir::{Interval, Solution, Wait};
use crate::model::{Claim, Model};

/// How far a bound is settled.
enum Standing {
    Optimal(Wait),
    /// A limit stopped the search.
    Stopped(Interval),
    /// Another strategy may do better.
    Guaranteed(Wait),
}

fn standing(solution: &Solution) -> Option<Standing> {
    match (solution.optimum(), solution.stopped_search()) {
        (Some(optimum), _) => Some(Standing::Optimal(optimum)),
        (None, Some((_, known))) => Some(Standing::Stopped(known)),
        (None, None) => solution.guarantee().map(Standing::Guaranteed),
    }
}

/// Like `guarantees bound 5`, if anything is known of the bound.
pub fn phrase(solution: &Solution) -> Option<String> {
    Some(match standing(solution)? {
        Standing::Optimal(bound) => format!("bound {bound} (optimal)"),
        Standing::Stopped(known) => format!("bound {known} (search stopped)"),
        Standing::Guaranteed(bound) => format!("guarantees bound {bound}"),
    })
}

/// Stands in for the [`phrase`] where there is a bound, but no strategy was measured.
pub const UNMEASURED: &str = "--optimal gives the bound";

/// The bound under a policy, beside the `best` guarantee of any strategy and the least that the
/// game without the policy allows.
pub fn compared(solution: &Solution, best: Wait, at_least: Option<Wait>) -> Option<String> {
    let own = solution.guarantee()?;
    // "Optimal" would be misread here: it is so only under the policy.
    let text =
        if solution.optimum().is_some() { format!("bound {own}") } else { phrase(solution)? };
    Some(match (at_least == Some(best), own == best) {
        (true, true) => format!("bound {own}, which is the optimum"),
        (true, false) => format!("{text}; the optimum is {best}"),
        (false, true) => format!("{text}, the best that is known"),
        (false, false) => format!("{text}; the best that is known is {best}"),
    })
}

/// What the verifier vouches for.
pub fn vouched(known: Interval) -> Option<String> {
    let guarantee = known.at_most?;
    let proved = match known.at_least {
        least if least == guarantee => ", which is optimal".to_owned(),
        0 => String::new(),
        least => format!(", and no strategy keeps below {least}"),
    };
    Some(format!("guarantees bound {guarantee}{proved}"))
}

/// Ends a sentence that has stated the guarantee, with whether another strategy can do better.
pub fn ending(model: &Model, solution: &Solution) -> String {
    match standing(solution) {
        Some(Standing::Optimal(0)) => ", and no bound is lower.".to_owned(),
        Some(Standing::Optimal(_)) if model.restriction.is_some() => {
            ", and no strategy under the policy does better.".to_owned()
        }
        Some(Standing::Optimal(_)) => ", and no strategy does better.".to_owned(),
        Some(Standing::Stopped(known)) => format!(". The search was stopped; {}.", optimum(known)),
        Some(Standing::Guaranteed(_)) | None => {
            ". `--optimal` looks for a strategy that does better.".to_owned()
        }
    }
}

/// Like `the optimal bound is between 3 and 5`.
pub fn optimum(known: Interval) -> String {
    format!("the optimal bound is {known}")
}

/// The same for what a claim is about, like `the bound of served(1) is 4`.
pub fn claimed(claim: &Claim, known: Interval) -> String {
    match claim.pairs() {
        Some(pairs) => format!("the bound of {} is {known}", pairs.name),
        None => optimum(known),
    }
}
