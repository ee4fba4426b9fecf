//! Where the winner changes.

use super::series::Series;
use crate::driver::sweep::{Axis, Row};
use crate::ir::Player;

/// A sentence for each objective and policy that both players win somewhere along the first axis.
pub fn turning_points(axes: &[Axis], rows: &[Row]) -> Vec<String> {
    let tell = |series: Series<'_>| {
        let [hers, his] = Player::BOTH.map(|player| series.wins_of(player, &axes[0]));
        Some(format!("{}: {}; {}", series.name, hers?, his?))
    };
    Series::all(axes, rows).into_iter().filter_map(tell).collect()
}
