//! Says why the winner wins, with one play that follows the winning strategy.

mod forgiven;
mod optimum;
mod phrases;
mod script;
mod tell_defeat;
mod tell_lateness;
mod tell_victory;
#[cfg(test)]
mod tests;
mod victory;

use victory::Victory;

use crate::budget::{Budget, Limit};
use crate::ir::{Caveat, Player, Problem, Solution, VertexSet};
use crate::plays::{Defeat, Ending};
use crate::report::{Folding, Narrator, wording};
pub use script::Explanation;

/// Explains Player 1's win from the first of `starts` where he has one, or else Player 0's from all.
/// The solution must have the winner's strategy.
pub fn explain(
    narrator: Narrator<'_>,
    starts: &VertexSet,
    solution: &Solution,
    folding: Folding,
    budget: &Budget,
) -> Result<Explanation, Limit> {
    budget.begin_phase("explaining");
    let problem = Problem { starts, ..narrator.problem() };
    let strategy = |player| solution.strategy(player).expect("the winner has a strategy");
    let Some(lost) = starts.iter().find(|&vertex| !solution.region0.contains(vertex)) else {
        let victory = Victory::find(problem, strategy(Player::Zero), &solution.region0, budget)?;
        return Ok(tell_victory::tell(narrator, starts, &victory, solution, folding));
    };
    let defeat = Defeat::find(problem, strategy(Player::One), lost, budget)?;
    let mut explanation = match &defeat.ending {
        Ending::Late { miss, earliest } => tell_lateness::tell(narrator, miss, *earliest, folding),
        _ => tell_defeat::tell(narrator, &defeat, folding),
    };
    if let Some(won) = starts.iter().find(|&vertex| solution.region0.contains(vertex)) {
        let outcome = wording::who_wins(narrator.model, &solution.region0);
        let note =
            format!("{outcome}, such as `{}`; `--from` picks the vertex", narrator.name(won));
        explanation.reason = explanation.reason.note(note);
    }
    Ok(explanation)
}

/// What [`explain`] leaves to add if Player 0 wins, and the solution proves a lower bound.
pub fn explain_optimum(
    narrator: Narrator<'_>,
    starts: &VertexSet,
    solution: &Solution,
    folding: Folding,
    budget: &Budget,
) -> Result<Option<Explanation>, Limit> {
    let proof = solution.certificate.as_ref().filter(|_| starts.is_subset(&solution.region0));
    let (Some(proof), Some(strategy)) = (proof, solution.strategy(Player::Zero)) else {
        return Ok(None);
    };
    let forced = optimum::forced_wait(narrator.problem(), strategy, proof, budget)?;
    Ok(Some(optimum::tell(narrator, &forced, proof.at_least, folding)))
}

/// What [`explain`] leaves to add if Player 0 wins, but only because requests are forgiven.
pub fn explain_forgiven(
    narrator: Narrator<'_>,
    starts: &VertexSet,
    solution: &Solution,
    folding: Folding,
    budget: &Budget,
) -> Result<Option<Explanation>, Limit> {
    let from = solution.caveats.iter().find_map(|caveat| match *caveat {
        Caveat::Forgiven { from } => starts.is_subset(&solution.region0).then_some(from),
        Caveat::Late { .. } | Caveat::Unfair { .. } => None,
    });
    let (Some(from), Some(hers), Some(his)) =
        (from, solution.strategy(Player::Zero), &solution.witness)
    else {
        return Ok(None);
    };
    let round =
        forgiven::find(Problem { starts, ..narrator.problem() }, [hers, his], from, budget)?;
    Ok(Some(forgiven::tell(narrator, &round, folding)))
}
