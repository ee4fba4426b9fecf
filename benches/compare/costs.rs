//! What the cost conditions add to the classical one.

use std::io;
use std::path::Path;

use crate::games::{Format, Games, Shape};
use crate::measure::{Measurement, medians, solve};
use crate::table;

pub const OBJECTIVES: [&str; 4] = ["classical", "finitary", "bounded", "cost"];

pub fn each_objective(file: &Path, flags: &[&str]) -> io::Result<Vec<Measurement>> {
    medians(
        OBJECTIVES
            .map(|objective| solve(file, &[&["--objective", objective], flags].concat()))
            .into(),
    )
}

/// Prints the classical time, the ratios of the others to it, and the largest peak memory.
pub fn print_against_classical(name: String, file: &Path) -> io::Result<()> {
    let runs = each_objective(file, &[])?;
    let ratios = runs[1..].iter().map(|run| run.ratio_to(runs[0]));
    let largest = runs.iter().max_by(|a, b| a.megabytes.total_cmp(&b.megabytes));
    table::row(
        [name, runs[0].time()].into_iter().chain(ratios).chain(largest.map(|run| run.memory())),
    );
    Ok(())
}

pub fn header(first: &str, last: &[&str]) {
    table::header(&[&[first], &OBJECTIVES[..], last].concat());
}

pub fn against_classical(games: &Games) -> io::Result<()> {
    header("game", &["most memory"]);
    for size in [300_000, 1_000_000] {
        for shape in Shape::ALL {
            print_against_classical(
                format!("{} {size}", shape.name()),
                &games.file(shape, size, Format::Parity)?,
            )?;
        }
    }
    header("reference / auto", &[]);
    for shape in Shape::ALL {
        let file = games.file(shape, 30_000, Format::Parity)?;
        let auto = each_objective(&file, &["--format", "summary"])?;
        let reference = each_objective(
            &file,
            &["--format", "summary", "--algorithm", "reference", "--timeout", "10"],
        )?;
        print_ratios(format!("{} 30000", shape.name()), &reference, &auto);
    }
    Ok(())
}

pub fn scaling(games: &Games) -> io::Result<()> {
    header("1000000 / 100000", &[]);
    for shape in Shape::ALL {
        let small = each_objective(&games.file(shape, 100_000, Format::Parity)?, &[])?;
        let large = each_objective(&games.file(shape, 1_000_000, Format::Parity)?, &[])?;
        print_ratios(shape.name(), &large, &small);
    }
    Ok(())
}

fn print_ratios(name: String, runs: &[Measurement], bases: &[Measurement]) {
    table::row(
        [name].into_iter().chain(runs.iter().zip(bases).map(|(run, &base)| run.ratio_to(base))),
    );
}
