//! What came of one objective or one of its pairs, under one policy or none, for one combination of
//! values.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::diagnostic::{Diagnostic, Severity};
use crate::formats::json;
use crate::ir::{Interval, Player, SearchStatus, Solution, Wait};
use crate::model::{Count, Model, NamedCosts, NamedObjective};
use crate::report::wording;

#[derive(Clone)]
pub struct Row {
    /// An index into each axis.
    pub point: Vec<usize>,
    /// Absent if the file did not compile.
    pub objective: Option<String>,
    pub policy: Option<String>,
    /// Present if the objective has a row for each kind of request.
    pub pair: Option<PairWait>,
    pub vertices: Option<Count>,
    /// Under a policy, how many vertices of Player 0 keep several moves.
    pub choices: Option<Count>,
    pub is_symbolic: bool,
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
    /// What the bound is counted in.
    pub units: BTreeSet<String>,
}

#[derive(Clone)]
pub struct PairWait {
    pub name: String,
    pub unit: String,
    pub deadline: Option<Wait>,
    /// The longest under Player 0's strategy, if she has one.
    pub wait: Option<Wait>,
    /// Whether the optimal bound is about this pair alone, so that no strategy makes it wait less.
    pub is_optimal: bool,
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
            pair: None,
            vertices: None,
            choices: None,
            is_symbolic: false,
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

    /// A row for each kind of request with a wait of its own, or else this one.
    pub fn by_pair(
        self,
        model: &Model,
        named: &NamedObjective,
        solution: Option<&Solution>,
    ) -> Vec<Row> {
        let objective = &named.objective;
        if !objective.demand().measures_waits() || json::keys(model, named).is_empty() {
            return vec![self];
        }
        let kinds = 0..objective.kind_count();
        let in_the_bound = objective.kinds_without_deadline();
        let has_optimum = solution.and_then(Solution::optimum).is_some();
        let pair = |kind| PairWait {
            name: wording::kind_name(model, named, kind),
            unit: unit(model, named, kind),
            deadline: objective.deadline(kind),
            wait: solution.and_then(|solution| solution.waits.get(kind).copied()),
            is_optimal: has_optimum && in_the_bound == [kind],
        };
        kinds.map(|kind| Row { pair: Some(pair(kind)), ..self.clone() }).collect()
    }

    pub fn winner(&self) -> Option<&(Player, String)> {
        self.answer.as_ref()?.winner.as_ref()
    }
}

impl Answer {
    pub fn of(model: &Model, objective: &NamedObjective, solution: &Solution) -> Answer {
        let winner = solution.winner_from(&model.starts);
        let kinds = 0..objective.objective.kind_count().max(1);
        let in_the_bound = kinds.filter(|&kind| objective.objective.deadline(kind).is_none());
        Answer {
            units: in_the_bound.map(|kind| unit(model, objective, kind)).collect(),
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

/// The name of the kind's cost function, or `steps`.
fn unit(model: &Model, objective: &NamedObjective, kind: usize) -> String {
    let costs = objective.costs.get(kind).map(|&costs| &model.costs[costs]);
    costs.map_or(NamedCosts::STEPS, |costs| &costs.name.declared).to_owned()
}
