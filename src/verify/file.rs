//! What a solution file claims beyond a [`Solution`]: which game it solves, and who wins where.

use std::ops::Range;

use super::Narrator;
use crate::budget::Limit;
use crate::diagnostic::Diagnostic;
use crate::formats::{ClaimedBound, ClaimedSolution, SolutionFile};
use crate::ir::{Bound, Player, Solution};
use crate::model::{Model, NamedObjective};
use crate::report::{lookup, wording};

/// The part of a solution file that is about one objective of the model.
pub struct Claims<'a> {
    pub objective: &'a NamedObjective,
    counts: [Option<u64>; 2],
    claimed: ClaimedSolution,
}

/// Pairs the file's objectives with those of `model` that are `selected`. There is at least one.
pub fn match_objectives(
    model: &Model,
    selected: Range<usize>,
    file: SolutionFile,
) -> Result<Vec<Claims<'_>>, Diagnostic> {
    let is_narrowed = selected.len() < model.objectives.len();
    let candidates = &model.objectives[selected];
    let (counts, mut matched) = ([file.vertices, file.edges], Vec::new());
    for claimed in file.objectives {
        let found = candidates.iter().find(|it| match &claimed.name {
            Some(name) => *name == it.name,
            None => candidates.len() == 1 || claimed.condition == Some(it.objective.condition()),
        });
        match found {
            Some(objective) => matched.push(Claims { objective, counts, claimed }),
            None if is_narrowed => {}
            None => return Err(unknown_objective(model, &claimed)),
        }
    }
    if matched.is_empty() {
        let message = format!("the solution says nothing of `{}`", candidates[0].name);
        return Err(Diagnostic::error("E0612", message));
    }
    Ok(matched)
}

fn unknown_objective(model: &Model, claimed: &ClaimedSolution) -> Diagnostic {
    let message = match &claimed.name {
        Some(name) => format!("the solution is for an objective `{name}`, which the game lacks"),
        None => "the solution does not say which objective it is for".to_owned(),
    };
    let help = match claimed.condition {
        Some(condition) if claimed.name.as_ref().is_none_or(|name| name == "main") => {
            format!("if it was solved with `--condition {condition}`, pass that here too")
        }
        _ => "`--objective NAME` picks one objective and ignores the rest".to_owned(),
    };
    Diagnostic::error("E0612", message).note(lookup::list_objectives(model)).help(help)
}

impl Claims<'_> {
    pub fn has_strategies(&self) -> bool {
        self.claimed.strategies.iter().any(Option::is_some)
    }

    /// The solution that is left to verify, unless the claims are already seen to be false.
    pub fn into_solution(self, model: &Model) -> Result<Solution, Diagnostic> {
        let narrator = Narrator { model, objective: self.objective };
        self.check_game(model)?;
        self.check_partition(narrator)?;
        let ClaimedSolution { regions: [region0, _], strategies, bound, winner, .. } = self.claimed;
        let bound = match bound {
            ClaimedBound::Absent => Bound::NotAsked,
            ClaimedBound::Undefined => Bound::Undefined,
            ClaimedBound::Optimal(bound) => Bound::Optimal(bound),
            ClaimedBound::Between { at_least, at_most } => {
                Bound::Between { at_least, at_most, stopped_by: Limit::Cancelled }
            }
        };
        let solution = Solution { strategies, bound, ..Solution::from_region(region0) };
        if winner.is_some_and(|winner| winner != solution.winner_from(&model.starts)) {
            let name = &self.objective.name;
            let regions = Solution::from_region(solution.region0);
            return Err(Diagnostic::error("E0611", format!("the `winner` of `{name}` is wrong"))
                .note(format!("by the regions, {}", wording::outcome(model, &regions).1)));
        }
        Ok(solution)
    }

    fn check_game(&self, model: &Model) -> Result<(), Diagnostic> {
        let actual = [model.arena.vertex_count(), model.arena.edge_count()];
        for ((claimed, actual), what) in self.counts.iter().zip(actual).zip(["vertices", "edges"]) {
            if let Some(claimed) = claimed.filter(|&claimed| claimed != actual as u64) {
                let message = format!("the solution is for a game with {claimed} {what}");
                return Err(Diagnostic::error("E0613", message)
                    .note(format!("this game has {}", wording::size(model)))
                    .help("if it was solved with `-D`, pass the same here"));
            }
        }
        let (name, actual) = (&self.objective.name, self.objective.objective.condition());
        match self.claimed.condition.filter(|&claimed| claimed != actual) {
            Some(claimed) => {
                let message =
                    format!("the solution is for `{claimed}`, but `{name}` is `{actual}`");
                Err(Diagnostic::error("E0613", message)
                    .help(format!("`--condition {claimed}` replaces the game's own objectives")))
            }
            None => Ok(()),
        }
    }

    fn check_partition(&self, narrator: Narrator<'_>) -> Result<(), Diagnostic> {
        let has = |player: Player, vertex| self.claimed.regions[player.index()].contains(vertex);
        let mut vertices = narrator.model.arena.vertices();
        let Some(vertex) = vertices.find(|&it| has(Player::Zero, it) == has(Player::One, it))
        else {
            return Ok(());
        };
        let place = if has(Player::Zero, vertex) { "both regions" } else { "neither region" };
        let message =
            format!("`{}` is in {place} of `{}`", narrator.name(vertex), self.objective.name);
        Err(Diagnostic::error("E0610", message)
            .at(narrator.vertex_span(vertex), "exactly one player wins from each vertex"))
    }
}
