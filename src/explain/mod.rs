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
mod walked;

use victory::Victory;

use crate::budget::{Budget, Limit};
use crate::ir::{Caveat, Player, Problem, Solution, VertexSet};
use crate::plays::{Defeat, Ending};
use crate::report::{Folding, Narrator, wording};
pub use script::Explanation;
pub use walked::explain_walked;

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
    Ok(tell_loss(narrator, starts, &defeat, solution, folding))
}

fn tell_loss(
    narrator: Narrator<'_>,
    starts: &VertexSet,
    defeat: &Defeat,
    solution: &Solution,
    folding: Folding,
) -> Explanation {
    let mut explanation = match &defeat.ending {
        Ending::Late { miss, earliest } => tell_lateness::tell(narrator, miss, *earliest, folding),
        _ => tell_defeat::tell(narrator, defeat, folding),
    };
    if let Some(won) = starts.iter().find(|&vertex| solution.region0.contains(vertex)) {
        let outcome = wording::who_wins(narrator.model, narrator.objective, &solution.region0);
        let note =
            format!("{outcome}, such as `{}`; `--from` picks the vertex", narrator.name(won));
        explanation.reason = explanation.reason.note(note);
    }
    explanation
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

/// What [`explain`] leaves to add if Player 0 wins, but only because unanswered or late requests are
/// forgiven.
pub fn explain_forgiven(
    narrator: Narrator<'_>,
    starts: &VertexSet,
    solution: &Solution,
    folding: Folding,
    budget: &Budget,
) -> Result<Vec<Explanation>, Limit> {
    let mut told = Vec::new();
    let hers = solution.strategy(Player::Zero).filter(|_| starts.is_subset(&solution.region0));
    let Some(hers) = hers else { return Ok(told) };
    let problem = Problem { starts, ..narrator.problem() };
    for caveat in &solution.caveats {
        match (*caveat, &solution.witness) {
            (Caveat::Forgiven { from }, Some(his)) => {
                let round = forgiven::find(problem, [hers, his], from, budget)?;
                told.push(forgiven::tell(narrator, &round, folding));
            }
            (Caveat::Late { from }, _) => {
                let miss = forgiven::late_at_first(problem, hers, from, budget)?;
                told.extend(
                    miss.map(|miss| tell_lateness::tell_forgiven(narrator, &miss, folding)),
                );
            }
            (Caveat::Forgiven { .. } | Caveat::Unfair { .. }, _) => {}
        }
    }
    Ok(told)
}
