//! Streett games with six pairs.

use std::io;

use crate::games::{Format, Games, Shape};
use crate::measure::{Measurement, Time, medians};
use crate::peers::Spot;
use crate::{costs, table};

const GAMES: [(Shape, u32); 3] =
    [(Shape::Uniform, 10_000), (Shape::Local, 10_000), (Shape::Local, 100_000)];

pub fn against_spot_and_classical(games: &Games) -> io::Result<()> {
    let spot = Spot::find();
    let peer = ["Spot", "Spot / costgame"];
    table::header(&[&["game", "solving"], &peer[..], &["whole run"], &peer].concat());
    for (shape, size) in GAMES {
        let ours = costs::solve_alone(&games.file(shape, size, Format::Streett)?, "classical", &[]);
        let automaton = games.file(shape, size, Format::Hoa)?;
        let theirs = spot.as_ref().map(|spot| spot.command(&automaton));
        let runs = medians([ours].into_iter().chain(theirs).collect())?;
        let mut cells = vec![format!("{} {size}", shape.name())];
        let parts: [fn(&Measurement) -> Time; 2] = [|run| run.solving, |run| run.whole];
        for part in parts {
            let ours = part(&runs[0]);
            let theirs = runs.get(1).map(part);
            cells.push(ours.text());
            cells.extend(theirs.map(|it| [it.text(), it.ratio_to(ours)]).unwrap_or_default());
        }
        table::row(cells);
    }
    costs::print_against_classical(games, Format::Streett, &GAMES)
}
