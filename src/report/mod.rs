//! Results for people: annotated source, summaries and rendered diagnostics.

mod annotate;
pub mod bound;
mod changes;
pub mod messages;
mod narrator;
mod policy;
mod refutation;
mod rejection;
mod route;
mod strategy_rows;
mod strategy_table;
mod style;
mod summary;
mod vertex_name;
pub mod wording;

pub use annotate::{annotate, phrases};
pub use changes::{Parts, has_long_names};
pub use narrator::Narrator;
pub use route::{Folding, Meter, Moves, Stretch, Told, propositions};
pub use strategy_rows::moves_at;
pub use style::{Style, Tone};
pub use summary::summary;

use crate::diagnostic::Diagnostic;
use crate::ir::{Player, Solution, Strategy};
use crate::model::{Model, NamedObjective, Solved, SolvedPolicy};

/// All that a report tells of.
pub struct Results<'a> {
    pub model: &'a Model,
    pub solved: &'a [Solved],
    pub lists_strategies: bool,
    pub policies: &'a [SolvedPolicy],
    /// What stopped the unfolding of the whole game. Then only the policies have results, and
    /// `model` is the game under one of them, for the names and places that all share.
    pub stopped: Option<&'a Diagnostic>,
}

impl<'a> Results<'a> {
    pub fn new(model: &'a Model, solved: &'a [Solved]) -> Results<'a> {
        Results { model, solved, lists_strategies: false, policies: &[], stopped: None }
    }

    /// For a file whose whole game was `stopped`. Absent if every policy's game was too.
    pub fn of_policies(
        policies: &'a [SolvedPolicy],
        stopped: &'a Diagnostic,
    ) -> Option<Results<'a>> {
        let game = policies.iter().find_map(|policy| policy.outcome.as_ref().ok())?;
        Some(Results { policies, stopped: Some(stopped), ..Results::new(&game.model, &[]) })
    }

    /// The objectives that were not stopped.
    pub fn solutions(&self) -> impl Iterator<Item = (&NamedObjective, &Solution)> {
        self.solved.iter().filter_map(|Solved { objective, outcome, .. }| {
            Some((&self.model.objectives[*objective], outcome.as_ref().ok()?))
        })
    }

    /// The closing lines that say which games were solved on diagrams, and what that leaves out.
    fn provenance(&self) -> Vec<String> {
        let whole = self.stopped.is_none().then(|| ("without a policy".to_owned(), self.model));
        let under = self.policies.iter().filter_map(|policy| {
            Some((format!("under {}", policy.name), &policy.outcome.as_ref().ok()?.model))
        });
        let games = Vec::from_iter(whole.into_iter().chain(under));
        let line = |applies: fn(&Model) -> bool, text: String| {
            let names = games.iter().filter(|(_, model)| applies(model)).map(|(name, _)| &**name);
            match Vec::from_iter(names) {
                names if names.is_empty() => None,
                names if names.len() == games.len() => Some(text),
                names => Some(format!("{}: {text}", names.join(", "))),
            }
        };
        let solved = format!("solved {}, which give no moves and no waits", wording::ON_DIAGRAMS);
        let uncounted = "which vertices plays reach is not known, so only the start is told of";
        let lines =
            [line(Model::is_symbolic, solved), line(|it| !it.is_counted(), uncounted.to_owned())];
        lines.into_iter().flatten().collect()
    }

    /// The strategies that get a table: those of the players who win somewhere.
    fn strategies_to_list<'s>(&self, solution: &'s Solution) -> Vec<(Player, &'s Strategy)> {
        let is_listed =
            |&player: &Player| self.lists_strategies && !solution.region(player).is_empty();
        let players = Player::BOTH.into_iter().filter(is_listed);
        players.filter_map(|player| Some((player, solution.strategy(player)?))).collect()
    }
}
