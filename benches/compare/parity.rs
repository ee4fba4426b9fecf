//! Classical parity games, against Oink.

use std::io;
use std::path::Path;

use crate::games::{Format, Games, Shape};
use crate::measure::{Measurement, medians, solve};
use crate::peers::{Oink, corpus};
use crate::table;

const SIZE: u32 = 1_000_000;
const SOLVERS: [&str; 4] = ["--tl", "--npp", "--zlk", "--rtl"];
const LARGEST_OF_CORPUS: usize = 4;
const COLUMNS: [&str; 7] =
    ["game", "costgame", "memory", "fastest Oink", "its time", "its memory", "ratio"];

fn stem(file: &Path) -> String {
    file.file_stem().unwrap_or_default().display().to_string()
}

/// Prints a row for `own` against the fastest of Oink's solvers on `theirs`, and returns the ratio.
fn compare(
    name: String,
    own: &Path,
    theirs: &Path,
    oink: Option<&Oink>,
) -> io::Result<Option<f64>> {
    let mut commands = vec![solve(own, &[])];
    commands
        .extend(oink.iter().flat_map(|oink| SOLVERS.map(|solver| oink.command(solver, theirs))));
    let runs = medians(commands)?;
    let fastest = SOLVERS.iter().zip(&runs[1..]).min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
    let cells = |(solver, run): (&&str, &Measurement)| {
        [format!("`{solver}`"), run.time(), run.memory(), runs[0].ratio_to(*run)]
    };
    table::row(
        [name, runs[0].time(), runs[0].memory()]
            .into_iter()
            .chain(fastest.map(cells).unwrap_or_default()),
    );
    Ok(fastest.map(|(_, run)| runs[0].seconds / run.seconds))
}

pub fn against_oink(games: &Games) -> io::Result<()> {
    let oink = Oink::find();
    let real = corpus("BENCH_SYNTHESIS")?;
    table::header(&COLUMNS);
    let mut ratios = Vec::new();
    for shape in Shape::ALL {
        let file = games.file(shape, SIZE, Format::PgSolver)?;
        ratios.extend(compare(shape.name(), &file, &file, oink.as_ref())?);
    }
    for file in real.iter().take(LARGEST_OF_CORPUS) {
        ratios.extend(compare(stem(file), file, file, oink.as_ref())?);
    }
    if !ratios.is_empty() {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        println!("\nGeometric mean of the ratios: {mean:.2}");
    }
    Ok(())
}

/// A `.game` file with all four of its objectives, against Oink on the bare arena.
pub fn front_end(games: &Games) -> io::Result<()> {
    let oink = Oink::find();
    table::header(&COLUMNS);
    for shape in Shape::ALL {
        let (source, arena) =
            (games.file(shape, SIZE, Format::Parity)?, games.file(shape, SIZE, Format::PgSolver)?);
        compare(shape.name(), &source, &arena, oink.as_ref())?;
    }
    Ok(())
}

pub fn hard_games(_: &Games) -> io::Result<()> {
    let oink = Oink::find();
    let files = corpus("BENCH_HARD")?;
    table::header(&["game", "costgame", "Oink `--rtl`", "ratio"]);
    for file in &files {
        let mut commands = vec![solve(file, &[])];
        commands.extend(oink.as_ref().map(|oink| oink.command("--rtl", file)));
        let runs = medians(commands)?;
        let peer = runs.get(1).map(|&peer| [peer.time(), runs[0].ratio_to(peer)]);
        table::row([stem(file), runs[0].time()].into_iter().chain(peer.unwrap_or_default()));
    }
    Ok(())
}
