//! How a policy does, beside the best that is known.

use super::narrator::Narrator;
use super::style::Tone;
use super::{Results, bound, wording};
use crate::diagnostic::Diagnostic;
use crate::ir::{Player, Solution, Wait};
use crate::model::{Model, PolicyGame, Solved};
use crate::plays::{Defeat, Ending};
use crate::text::{counted, printable};

/// Like `2 choices remain`, for the game under a policy.
pub fn choices(model: &Model) -> Option<String> {
    let restriction = model.restriction.as_ref()?;
    Some(match (model.choice_count()?, restriction.chooser) {
        _ if restriction.choices.is_empty() => "no choice remains".to_owned(),
        (count, Player::Zero) => counted(count, "choice remains", "choices remain"),
        (count, Player::One) => {
            let opponent = &model.player_names[Player::One.index()];
            format!("{opponent} breaks {}", counted(count, "tie", "ties"))
        }
    })
}

pub fn without_whole_game(limit: &Diagnostic) -> String {
    format!("without a policy, {}", stopped(limit))
}

/// For a policy whose game could not be built.
pub fn stopped(error: &Diagnostic) -> String {
    format!("stopped: {}", printable(&error.message))
}

/// A line like `latency: bound 7; the optimum is 6` for each objective, with its caveats and its
/// waits after it.
pub fn outcomes(results: &Results<'_>, game: &PolicyGame) -> Vec<(Tone, String)> {
    let mut lines = Vec::new();
    for Solved { objective: index, outcome, defeat, .. } in &game.solved {
        let model = &game.model;
        let objective = &game.model.objectives[*index];
        let mut add = |(tone, text)| lines.push((tone, format!("{}: {text}", objective.name)));
        match outcome {
            Err(limit) => add((Tone::Bad, format!("stopped: {limit}"))),
            Ok(solution) => {
                let narrator = Narrator { model, objective };
                add(Comparison { results, index: *index, narrator, solution, defeat }.outcome());
                for &caveat in &solution.caveats {
                    add((Tone::Heading, wording::caveat(model, objective, caveat)));
                }
                // The bound tells all there is to a lone kind of request.
                let kinds = 0..solution.waits.len();
                if kinds.len() > 1 || objective.objective.has_deadlines() {
                    let waits = wording::waits(model, objective, solution, kinds);
                    waits.into_iter().for_each(|phrase| add((Tone::Plain, phrase)));
                }
            }
        }
    }
    lines
}

/// One objective, under a policy and without it.
struct Comparison<'a> {
    results: &'a Results<'a>,
    index: usize,
    narrator: Narrator<'a>,
    solution: &'a Solution,
    defeat: &'a Option<Defeat>,
}

impl Comparison<'_> {
    fn outcome(&self) -> (Tone, String) {
        let Comparison { narrator, solution, .. } = *self;
        let [controller, opponent] = Player::BOTH.map(|player| narrator.player(player));
        let without = Solved::find(self.results.solved, self.index);
        let is_hopeless = without
            .is_some_and(|solution| solution.region0.is_disjoint(&self.results.model.starts));
        let why = || self.flaw().map_or(String::new(), |flaw| format!(": {flaw}"));
        match solution.winner_from(&narrator.model.starts) {
            Some(Player::Zero) => {
                let wins = || match bound::unmeasured(narrator.model, narrator.objective, solution)
                {
                    Some(advice) => format!("{controller} wins; {advice}"),
                    None => format!("{controller} wins"),
                };
                let text = self.bound(without).unwrap_or_else(wins);
                (Tone::Player(Player::Zero), text)
            }
            Some(Player::One) if is_hopeless => {
                (Tone::Player(Player::One), format!("{opponent} wins, as under any policy"))
            }
            Some(Player::One) => (Tone::Player(Player::One), format!("{opponent} wins{}", why())),
            None => {
                let (tone, text) = wording::outcome(narrator.model, narrator.objective, solution);
                (tone, format!("{text}; elsewhere {opponent} does{}", why()))
            }
        }
    }

    /// Absent if none was measured. Player 0 must win from all start vertices.
    fn bound(&self, without: Option<&Solution>) -> Option<String> {
        let Comparison { narrator, solution, .. } = *self;
        let best = self.guarantees().min().unwrap_or(Wait::MAX);
        let at_least = without.and_then(|without| Some(without.bound?.at_least));
        bound::compared(narrator.model, narrator.objective, solution, best, at_least)
    }

    /// Of every strategy that wins from all start vertices, under any policy or none.
    fn guarantees(&self) -> impl Iterator<Item = Wait> {
        let games = self.results.policies.iter().filter_map(|it| it.outcome.as_ref().ok());
        let games = games.map(|game| (&game.model, &game.solved[..]));
        games.chain([(self.results.model, self.results.solved)]).filter_map(|(model, solved)| {
            let solution = Solved::find(solved, self.index)?;
            solution.guarantee().filter(|_| model.starts.is_subset(&solution.region0))
        })
    }

    /// What goes wrong in the play that `explain` shows.
    fn flaw(&self) -> Option<String> {
        let narrator = self.narrator;
        let Defeat { rounds, ending, .. } = self.defeat.as_ref()?;
        Some(match (ending, rounds.last().map(|round| round.kind)) {
            (Ending::Late { miss, .. }, _) => {
                let often = if miss.way_back.is_some() { " again and again" } else { "" };
                format!("{} misses its deadline{often}", narrator.kind(miss.kind))
            }
            (Ending::Avoided(_), _) | (_, None) => "an avoided vertex is reached".to_owned(),
            _ if narrator.is_reaching() => "the goal is never reached".to_owned(),
            (Ending::Stays, Some(kind)) if narrator.is_standing(kind) => {
                format!("{} does not recur", narrator.kind(kind))
            }
            (Ending::Stays, Some(kind)) => format!("{} starves", narrator.kind(kind)),
            (Ending::Repeats { .. } | Ending::GoesOn, Some(kind)) => {
                format!("{} waits without bound", narrator.kind(kind))
            }
        })
    }
}
