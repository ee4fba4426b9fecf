//! The rows of a sweep that make one line of a plot.

use crate::driver::sweep::{Axis, Row, setting};
use crate::ir::Player;

/// The rows that differ only along the first axis.
pub struct Series<'a> {
    /// The objective, with its policy and the other constants.
    pub name: String,
    pub rows: Vec<&'a Row>,
}

impl<'a> Series<'a> {
    pub fn all(axes: &[Axis], rows: &'a [Row]) -> Vec<Series<'a>> {
        let mut all = Vec::<Series<'a>>::new();
        let mut places = std::collections::HashMap::new();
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

    /// The same series for each of its pairs, with the pair's name. Empty if it has none.
    pub fn by_pair(&self) -> Vec<Series<'a>> {
        let mut seen = std::collections::HashSet::new();
        let pairs = self.rows.iter().filter_map(|row| Some(&row.pair.as_ref()?.name));
        let series = |pair: &String| {
            let mut rows = self.rows.clone();
            rows.retain(|row| row.pair.as_ref().is_none_or(|it| it.name == *pair));
            Series { name: pair.clone(), rows }
        };
        pairs.filter(|&pair| seen.insert(pair)).map(series).collect()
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
