//! What came of one objective, under one policy or none, for one combination of values.

use std::collections::BTreeSet;
use std::time::Duration;

use super::axis::{Axis, setting};
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{Bound, Player, Solution, Wait};
use crate::model::claims::Interval;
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
        let known = Interval::of(solution);
        let costs = objective.costs.iter().map(|&cost| model.costs[cost].name.declared.clone());
        Answer {
            units: if objective.costs.is_empty() {
                ["steps".to_owned()].into()
            } else {
                costs.collect()
            },
            winner: winner.map(|player| (player, model.player_names[player.index()].clone())),
            guarantee: known.at_most,
            bound: matches!(solution.bound, Bound::Optimal(_) | Bound::Between { .. })
                .then_some(known),
        }
    }

    pub fn optimum(&self) -> Option<Wait> {
        self.bound.and_then(|known| known.at_most.filter(|&most| most == known.at_least))
    }
}

/// The rows that differ only along the first axis.
pub struct Series<'a> {
    pub name: String,
    pub rows: Vec<&'a Row>,
}

impl<'a> Series<'a> {
    pub fn all(axes: &[Axis], rows: &'a [Row]) -> Vec<Series<'a>> {
        let (mut all, mut places) = (Vec::<Series<'a>>::new(), std::collections::HashMap::new());
        for row in rows {
            let Some(objective) = &row.objective else { continue };
            let place =
                *places.entry((objective, &row.policy, &row.point[1..])).or_insert(all.len());
            if place == all.len() {
                let mut name = objective.clone();
                name.extend(row.policy.iter().flat_map(|policy| [" under ", policy]));
                if axes.len() > 1 {
                    name.extend([" with ", &setting(&axes[1..], &row.point[1..])]);
                }
                all.push(Series { name, rows: Vec::new() });
            }
            all[place].rows.push(row);
        }
        // A file that does not compile leaves a gap in every series.
        for row in rows.iter().filter(|row| row.objective.is_none()) {
            for series in all.iter_mut().filter(|it| it.rows[0].point[1..] == row.point[1..]) {
                series.rows.insert(series.rows.partition_point(|it| it.point < row.point), row);
            }
        }
        all
    }

    /// The indices along the first axis at which `player` wins.
    fn won_by(&self, player: Player) -> Vec<usize> {
        let won = self.rows.iter().filter(|row| row.winner().is_some_and(|(it, _)| *it == player));
        won.map(|row| row.point[0]).collect()
    }

    /// Like `wind wins for N = 1..8`, unless that player never wins.
    pub fn wins_of(&self, player: Player, axis: &Axis) -> Option<String> {
        let (_, name) =
            self.rows.iter().filter_map(|row| row.winner()).find(|(it, _)| *it == player)?;
        Some(format!("{name} wins for {} = {}", axis.name, axis.describe(&self.won_by(player))))
    }
}
