//! What came of one objective, under one policy or none, for one combination of values.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{Interval, Player, SearchStatus, Solution, Wait};
use crate::model::{Model, NamedObjective};

#[derive(Clone)]
pub struct Row {
    /// An index into each axis.
    pub point: Vec<usize>,
    /// Absent if the file did not compile.
    pub objective: Option<String>,
    pub policy: Option<String>,
    pub vertices: Option<usize>,
    pub answer: Option<Answer>,
    /// What left the answer open, in whole or in part.
    pub trouble: Option<Trouble>,
    /// For unfolding the game and solving this objective.
    pub time: Duration,
}

#[derive(Clone)]
pub struct Answer {
    /// With the player's name. Absent if the start vertices are split.
    pub winner: Option<(Player, String)>,
    pub guarantee: Option<Wait>,
    /// What is known of the optimal bound, if it was looked for or came for free.
    pub bound: Option<Interval>,
    /// What the waits are counted in: the names of the objective's cost functions, or `steps`.
    pub units: BTreeSet<String>,
}

#[derive(Clone)]
pub struct Trouble {
    pub is_limit: bool,
    pub message: String,
}

impl Row {
    pub fn new(
        point: &[usize],
        objective: Option<&str>,
        policy: Option<&str>,
        time: Duration,
    ) -> Row {
        let [objective, policy] = [objective, policy].map(|name| name.map(str::to_owned));
        Row {
            point: point.to_vec(),
            objective,
            policy,
            vertices: None,
            answer: None,
            trouble: None,
            time,
        }
    }

    /// The same row with the gravest error among `diagnostics`, if there is one.
    pub fn failed(self, diagnostics: &[Diagnostic]) -> Row {
        let errors = diagnostics.iter().filter(|it| it.is_error()).rev();
        let trouble = errors.max_by_key(|it| it.severity).map(|error| Trouble {
            is_limit: error.severity == Severity::Limit,
            message: error.message.clone(),
        });
        Row { trouble, ..self }
    }

    pub fn winner(&self) -> Option<&(Player, String)> {
        self.answer.as_ref()?.winner.as_ref()
    }
}

impl Answer {
    pub fn of(model: &Model, objective: &NamedObjective, solution: &Solution) -> Answer {
        let winner = solution.winner_from(&model.starts);
        let costs = objective.costs.iter().map(|&cost| model.costs[cost].name.declared.clone());
        Answer {
            units: if objective.costs.is_empty() {
                ["steps".to_owned()].into()
            } else {
                costs.collect()
            },
            winner: winner.map(|player| (player, model.player_names[player.index()].clone())),
            guarantee: solution.guarantee(),
            bound: solution
                .bound
                .filter(|it| it.optimum().is_some() || solution.search != SearchStatus::NotAsked),
        }
    }

    pub fn optimum(&self) -> Option<Wait> {
        self.bound?.optimum()
    }
}
