//! Optimal bounds, and how large a model may get.

use std::io;

use crate::games::Games;
use crate::measure::{
    MOST_MEGABYTES, MOST_SECONDS, Measurement, listing, once_with_output, ratio, solve,
};
use crate::models::parse;
use crate::peers::Baseline;
use crate::table;

/// A command line that ends in the constant that scales the model, and a value for it.
type Scaled = (&'static str, u32);

const WITH_BOUNDS: [Scaled; 4] = [
    ("arbiter.game -D N", 12),
    ("lift.game --objective frugal -D FLOORS", 10),
    ("shop.game -D N", 8),
    ("jobs.game -D N", 10),
];

const WINNERS_ONLY: [Scaled; 3] =
    [("arbiter.game -D N", 13), ("lift.game -D FLOORS", 15), ("recall.game -D D", 16)];

/// For each step of the search for a bound, a run that needs it.
const STEPS: [(&str, &str); 7] = [
    ("no choice", "jobs.game -D N=10 --policy round_robin --optimal"),
    ("floor", "outage.game"),
    ("round robins", "lift.game --objective frugal -D FLOORS=8"),
    ("bursts", "arbiter.game -D N=11 --optimal --verify"),
    ("bisection", "paint.game --optimal"),
    ("slowest kind", "jobs.game -D N=11 --policy round_robin --optimal --verify"),
    ("all kinds", "many_colors.game --optimal --verify"),
];

/// One run, with the first bound that its summary names.
fn run(model: &str, value: u32, more: &[&str]) -> io::Result<(Measurement, Option<u32>)> {
    let arguments = format!("{model}={value} --format summary --timeout {MOST_SECONDS}");
    let (file, flags) = parse(&arguments);
    let (run, summary) = once_with_output(listing(solve(file, &flags)).args(more))?;
    let words = Vec::from_iter(summary.split([' ', ';', '\n']));
    let mut bounds = words.windows(2).filter(|pair| pair[0] == "bound");
    let bound = bounds.find_map(|pair| pair[1].parse().ok());
    Ok((run, bound.filter(|_| run.whole.is_finished)))
}

fn text(bound: Option<u32>) -> String {
    bound.map(|bound| bound.to_string()).unwrap_or_default()
}

pub fn optimal(_: &Games) -> io::Result<()> {
    let first = ["first guarantee", "its time", "guarantee / optimum"];
    table::header(&[&["`solve`", "optimum", "time", "memory"], &first[..]].concat());
    for (model, value) in WITH_BOUNDS {
        let (best, optimum) = run(model, value, &["--optimal"])?;
        let (first, guarantee) = run(model, value, &["--verify"])?;
        let excess = guarantee.zip(optimum).map(|(a, b)| ratio(f64::from(a) / f64::from(b)));
        table::row([
            format!("`{model}={value}`"),
            text(optimum),
            best.whole.text(),
            best.memory(),
            text(guarantee),
            first.whole.text(),
            excess.unwrap_or_default(),
        ]);
    }
    Ok(())
}

/// To see what a step saves, name a build without it as the baseline.
pub fn steps(_: &Games) -> io::Result<()> {
    let baseline = Baseline::find();
    let theirs = baseline.iter().flat_map(|_| ["baseline", "its time"]);
    table::header(&Vec::from_iter(["step", "`solve`", "result", "time"].into_iter().chain(theirs)));
    for (step, arguments) in STEPS {
        let (file, flags) = parse(arguments);
        let mut cells = vec![step.to_owned(), format!("`{arguments}`")];
        let theirs = baseline.iter().map(|baseline| baseline.solve(&file, &flags));
        for mut command in [listing(solve(&file, &flags))].into_iter().chain(theirs) {
            let (run, source) = once_with_output(command.args(["--timeout", MOST_SECONDS]))?;
            let mut results = source.lines().filter(|line| line.starts_with("objective"));
            let bound = results.find_map(|line| line.split_once("//>")?.1.split("; ").nth(1));
            let proof = if run.is_certified { ", certified" } else { "" };
            cells.extend([format!("{}{proof}", bound.unwrap_or_default()), run.whole.text()]);
        }
        table::row(cells);
    }
    Ok(())
}

/// Raises each constant until a limit is reached.
pub fn reach(_: &Games) -> io::Result<()> {
    table::header(&["`solve`", "largest", "time", "memory", "optimum"]);
    WITH_BOUNDS.into_iter().try_for_each(|scaled| print_largest(scaled, &["--optimal"]))?;
    WINNERS_ONLY.into_iter().try_for_each(|scaled| print_largest(scaled, &[]))
}

fn print_largest((model, first): Scaled, flags: &[&str]) -> io::Result<()> {
    let mut cells = [format!("under {first}"), String::new(), String::new(), String::new()];
    for value in first.. {
        let (run, bound) = run(model, value, flags)?;
        if !run.whole.is_finished || run.megabytes > MOST_MEGABYTES {
            break;
        }
        let optimum = text(bound.filter(|_| !flags.is_empty()));
        cells = [value.to_string(), run.whole.text(), run.memory(), optimum];
    }
    table::row([format!("`{}`", [&[model], flags].concat().join(" "))].into_iter().chain(cells));
    Ok(())
}
