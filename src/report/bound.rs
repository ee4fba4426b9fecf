//! The words for what is known of a bound. No other file chooses any.

use crate::ir::{Interval, Player, Solution, Wait};
use crate::model::{Claim, Model, NamedObjective};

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

/// Like ` for served(cpu)`, if other pairs have deadlines and so are no part of the bound.
pub fn scope(model: &Model, named: &NamedObjective) -> String {
    const NAMES_WIDTH: usize = 36;
    if !named.objective.has_deadlines() {
        return String::new();
    }
    let kinds = named.objective.kinds_without_deadline().into_iter();
    let names = Vec::from_iter(kinds.map(|kind| model.pairs[named.pairs[kind]].name.to_string()));
    match names.join(", ") {
        list if list.len() <= NAMES_WIDTH => format!(" for {list}"),
        _ => " for the pairs without a deadline".to_owned(),
    }
}

/// Like `guarantees bound 5`, if anything is known of the bound.
pub fn phrase(model: &Model, named: &NamedObjective, solution: &Solution) -> Option<String> {
    let text = match standing(solution)? {
        Standing::Optimal(bound) => format!("bound {bound} (optimal)"),
        Standing::Stopped(known) => format!("bound {known} (search stopped)"),
        Standing::Guaranteed(bound) => format!("guarantees bound {bound}"),
    };
    Some(text + &scope(model, named))
}

/// The flag that tells more, where waits count but no strategy was measured.
pub fn unmeasured(
    model: &Model,
    named: &NamedObjective,
    solution: &Solution,
) -> Option<&'static str> {
    let has_waits = model.problem(named).has_waits(&solution.region0);
    match solution.bound {
        Some(_) if standing(solution).is_some() => None,
        Some(_) if model.is_symbolic() => Some("--optimal looks for the bound, but may give up"),
        Some(_) => Some("--optimal gives the bound"),
        None => (has_waits && solution.waits.is_empty() && !model.is_symbolic())
            .then_some("--strategy gives the waits"),
    }
}

/// The bound under a policy, beside the `best` guarantee of any strategy and the least that the
/// game without the policy allows.
pub fn compared(
    model: &Model,
    named: &NamedObjective,
    solution: &Solution,
    best: Wait,
    at_least: Option<Wait>,
) -> Option<String> {
    let own = solution.guarantee()?;
    // "Optimal" would be misread here: it is so only under the policy.
    let plain = format!("bound {own}{}", scope(model, named));
    let text = match solution.optimum() {
        Some(_) => plain.clone(),
        None => phrase(model, named, solution)?,
    };
    Some(match (at_least == Some(best), own == best) {
        (true, true) => format!("{plain}, which is the optimum"),
        (true, false) => format!("{text}; the optimum is {best}"),
        (false, true) => format!("{text}, the best that is known"),
        (false, false) => format!("{text}; the best that is known is {best}"),
    })
}

/// What the verifier vouches for.
pub fn vouched(model: &Model, named: &NamedObjective, known: Interval) -> Option<String> {
    let guarantee = known.at_most?;
    let proved = match known.at_least {
        least if least == guarantee => ", which is optimal".to_owned(),
        0 => String::new(),
        least => format!(", and no strategy keeps below {least}"),
    };
    Some(format!("guarantees bound {guarantee}{}{proved}", scope(model, named)))
}

/// Ends a sentence that has stated the guarantee, with whether another strategy can do better.
pub fn ending(model: &Model, solution: &Solution) -> String {
    match standing(solution) {
        Some(Standing::Optimal(0)) => ", and no bound is lower.".to_owned(),
        Some(Standing::Optimal(_)) if let Some(policy) = &model.restriction => {
            match policy.chooser == Player::One && !policy.choices.is_empty() {
                true => ", however ties are broken. No lower bound holds for all those ways.",
                false => ", and no strategy under the policy does better.",
            }
            .to_owned()
        }
        Some(Standing::Optimal(_)) => ", and no strategy does better.".to_owned(),
        Some(Standing::Stopped(known)) => format!(". The search was stopped; {}.", optimum(known)),
        Some(Standing::Guaranteed(_)) | None => {
            ". `--optimal` looks for a strategy that does better.".to_owned()
        }
    }
}

/// For a play of a strategy that has not been measured.
pub fn not_measured(solution: &Solution) -> String {
    let sequel = match solution.stopped_search() {
        Some((_, known)) => format!("The search was stopped; {}.", optimum(known)),
        None => "`--optimal` looks for the least bound.".to_owned(),
    };
    format!("No guarantee was measured, so other plays may take longer.\n{sequel}")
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
