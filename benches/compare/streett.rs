//! Streett games with six pairs.

use std::io;

use crate::games::{Format, Games, Shape};
use crate::measure::{medians, solve};
use crate::peers::Spot;
use crate::{costs, table};

const SIZE: u32 = 10_000;

pub fn against_spot_and_classical(games: &Games) -> io::Result<()> {
    let spot = Spot::find();
    table::header(&["game", "costgame", "Spot", "Spot / costgame"]);
    for shape in [Shape::Uniform, Shape::Local] {
        let mut commands =
            vec![solve(games.file(shape, SIZE, Format::Streett)?, &["--objective", "classical"])];
        let automaton = games.file(shape, SIZE, Format::Hoa)?;
        commands.extend(spot.as_ref().map(|spot| spot.command(&automaton)));
        let runs = medians(commands)?;
        let peer = runs.get(1).map(|peer| [peer.time(), peer.ratio_to(runs[0])]);
        table::row(
            [format!("{} {SIZE}", shape.name()), runs[0].time()]
                .into_iter()
                .chain(peer.unwrap_or_default()),
        );
    }
    costs::header("game", &["most memory"]);
    for (shape, size) in [(Shape::Local, SIZE), (Shape::Local, 300_000), (Shape::Uniform, SIZE)] {
        costs::print_against_classical(
            format!("{} {size}", shape.name()),
            &games.file(shape, size, Format::Streett)?,
        )?;
    }
    Ok(())
}
