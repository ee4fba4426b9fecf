//! Parity games, against Oink.

use std::cmp::Reverse;
use std::io;
use std::path::Path;

use crate::games::{Format, Games, Shape};
use crate::measure::{Measurement, medians, once, ratio, solve};
use crate::peers::{Oink, corpus};
use crate::table;

const SIZE: u32 = 1_000_000;
const LARGEST_OF_CORPUS: usize = 4;
const COLUMNS: [&str; 7] =
    ["game", "costgame", "memory", "fastest Oink", "its time", "its memory", "ratio"];

/// Oink's generators with their sizes.
const GENERATED: [(&str, u32); 10] = [
    ("counter_core", 20_000),
    ("counter_dp", 30_000),
    ("counter_m", 240_000),
    ("counter_ortl", 3_000),
    ("counter_qpt", 100_000),
    ("counter_rob", 160),
    ("counter_rr", 30_000),
    ("counter_symsi", 3_000),
    ("tc", 60),
    ("tc+", 30),
];

const WITH_BOUNDS: [(&str, &[&str]); 3] = [
    ("finitary", &["--condition", "finitary-parity"]),
    ("bounded", &["--condition", "bounded-parity"]),
    ("finitary, verified", &["--condition", "finitary-parity", "--verify"]),
];

/// A table of times against those of Oink's fastest solver for each game.
struct Comparison<'a> {
    oink: Option<&'a Oink>,
    width: usize,
    ratios: Vec<f64>,
}

impl<'a> Comparison<'a> {
    fn begin(oink: Option<&'a Oink>, more_columns: &[&str]) -> Comparison<'a> {
        table::header(&[&COLUMNS[..], more_columns].concat());
        Comparison { oink, width: COLUMNS.len() + more_columns.len(), ratios: Vec::new() }
    }

    /// Prints a row for `own` against Oink on `theirs`. `more` makes the cells of the other columns.
    fn row(
        &mut self,
        name: &str,
        [own, theirs]: [&Path; 2],
        more: impl FnOnce(Measurement) -> io::Result<Vec<String>>,
    ) -> io::Result<()> {
        let patience = 4.0 * once(&mut solve(own, &[]))?.whole.seconds;
        let fastest = self.oink.map(|oink| oink.fastest(theirs, patience)).transpose()?.flatten();
        let peer = self.oink.zip(fastest).map(|(oink, solver)| oink.command(solver, theirs));
        let runs = medians([solve(own, &[])].into_iter().chain(peer).collect())?;
        let ours = runs[0];
        let mut cells = vec![name.to_owned(), ours.whole.text(), ours.memory()];
        if let Some((solver, peer)) = fastest.zip(runs.get(1)) {
            cells.extend([format!("`{solver}`"), peer.whole.text(), peer.memory()]);
            cells.push(ours.whole.ratio_to(peer.whole));
            self.ratios.push(ours.whole.seconds / peer.whole.seconds);
        } else if self.oink.is_some() {
            cells.push("none in 10 s".to_owned());
        }
        cells.resize(COLUMNS.len(), String::new());
        table::row(cells.into_iter().chain(more(ours)?));
        Ok(())
    }

    fn row_with_bounds(&mut self, file: &Path) -> io::Result<()> {
        let runs = |_| {
            let limited = |flags: &[&str]| solve(file, &[flags, &["--timeout", "10"]].concat());
            let runs = medians(WITH_BOUNDS.map(|(_, flags)| limited(flags)).into())?;
            Ok(runs.iter().map(|run| run.whole.text()).collect())
        };
        self.row(&stem(file), [file; 2], runs)
    }

    fn finish(self) {
        if !self.ratios.is_empty() {
            let mean = self.ratios.iter().product::<f64>().powf(1.0 / self.ratios.len() as f64);
            let mut cells = vec![String::new(); self.width];
            (cells[0], cells[COLUMNS.len() - 1]) = ("geometric mean".to_owned(), ratio(mean));
            table::row(cells);
        }
    }
}

fn stem(file: &Path) -> String {
    file.file_stem().unwrap_or_default().display().to_string()
}

pub fn against_oink(games: &Games) -> io::Result<()> {
    let oink = Oink::find();
    let mut real = corpus("BENCH_SYNTHESIS")?;
    real.sort_by_key(|file| Reverse(file.metadata().map_or(0, |data| data.len())));
    let mut table = Comparison::begin(oink.as_ref(), &[]);
    for shape in Shape::ALL {
        let file = games.file(shape, SIZE, Format::PgSolver)?;
        table.row(&shape.name(), [&file; 2], |_| Ok(Vec::new()))?;
    }
    for file in real.iter().take(LARGEST_OF_CORPUS) {
        let file = games.unpacked(file)?;
        table.row(&stem(&file), [&file; 2], |_| Ok(Vec::new()))?;
    }
    table.finish();
    Ok(())
}

pub fn cliffs(games: &Games) -> io::Result<()> {
    let oink = Oink::find();
    let files = corpus("BENCH_CLIFFS")?;
    let mut table = Comparison::begin(oink.as_ref(), &WITH_BOUNDS.map(|(title, _)| title));
    for file in files {
        table.row_with_bounds(&games.unpacked(&file)?)?;
    }
    table.finish();
    Ok(())
}

pub fn generators(games: &Games) -> io::Result<()> {
    let Some(oink) = Oink::find() else { return Ok(()) };
    let mut table = Comparison::begin(Some(&oink), &WITH_BOUNDS.map(|(title, _)| title));
    for (name, size) in GENERATED {
        match oink.generator(name) {
            Some(mut generator) => table.row_with_bounds(
                &games.output_of(&format!("{name} {size}.pg"), generator.arg(size.to_string()))?,
            )?,
            None => table::row([format!("{name} is not beside Oink")]),
        }
    }
    table.finish();
    Ok(())
}

/// A `.game` file with all four of its objectives, against Oink on the bare arena.
pub fn front_end(games: &Games) -> io::Result<()> {
    let oink = Oink::find();
    let mut table = Comparison::begin(oink.as_ref(), &["against a tenth of the size"]);
    for shape in Shape::ALL {
        let source = games.file(shape, SIZE, Format::Parity)?;
        let arena = games.file(shape, SIZE, Format::PgSolver)?;
        table.row(&shape.name(), [&source, &arena], |large| {
            let small = medians(vec![solve(games.file(shape, SIZE / 10, Format::Parity)?, &[])])?;
            Ok(vec![large.whole.ratio_to(small[0].whole)])
        })?;
    }
    Ok(())
}
