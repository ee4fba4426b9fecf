//! Models, scaled up: many pairs, much to unfold, and policies to check.

use std::io;
use std::path::{Path, PathBuf};

use crate::games::Games;
use crate::measure::{Measurement, Time, check, listing, medians, solve, with_phases};
use crate::peers::Baseline;
use crate::table;

const MANY_PAIRS: [&str; 5] = [
    "arbiter.game -D N=12",
    "lift.game -D FLOORS=12",
    "recall.game -D D=12",
    "rankings.game --objective classical",
    "rankings.game --objective bounded",
];

const GRIDS: [&str; 3] = [
    "robot.game -D W=20 -D H=20",
    "robot_scan.game -D W=16 -D H=16",
    "patrol.game -D WIDTH=16 -D HEIGHT=16 --objective both",
];

const RECURRING: [&str; 3] = [
    "doors.game -D K=64",
    "handshake.game -D N=12",
    "patrol.game -D WIDTH=16 -D HEIGHT=16 --objective both",
];

/// For `check`.
const POLICIES: [&str; 2] = [
    "tasks.game --policy rate_monotonic -D C=[10,20,30] -D T=[50,70,100] -D RATE_MONOTONIC=[10,30,70]",
    "jobs.game --policy round_robin -D N=10",
];

/// The file and the flags of a command line that begins with the name of a model.
pub fn parse(arguments: &str) -> (PathBuf, Vec<&str>) {
    let (name, flags) = arguments.split_once(' ').unwrap_or((arguments, ""));
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let own = Some(root.join("benches/models").join(name)).filter(|path| path.exists());
    (own.unwrap_or_else(|| root.join("examples").join(name)), flags.split_whitespace().collect())
}

pub fn many_pairs(_: &Games) -> io::Result<()> {
    against_baseline(&MANY_PAIRS, "whole run", |run| run.whole)
}

pub fn unfolding(_: &Games) -> io::Result<()> {
    against_baseline(&GRIDS, "unfolding", |run| run.unfolding)
}

pub fn costs_and_pairs(_: &Games) -> io::Result<()> {
    against_baseline(&RECURRING, "costs and pairs", |run| run.costs_and_pairs)
}

pub fn policies(_: &Games) -> io::Result<()> {
    table::header(&["`check`", "whole run", "unfolding", "costs and pairs", "memory"]);
    for arguments in POLICIES {
        let (file, flags) = parse(arguments);
        let run = medians(vec![with_phases(listing(check(file, &flags)))])?[0];
        let times = [run.whole, run.unfolding, run.costs_and_pairs].map(Time::text);
        table::row([format!("`{arguments}`")].into_iter().chain(times).chain([run.memory()]));
    }
    Ok(())
}

fn against_baseline(rows: &[&str], title: &str, part: fn(&Measurement) -> Time) -> io::Result<()> {
    let baseline = Baseline::find();
    let theirs = baseline.iter().flat_map(|_| ["baseline", "baseline / costgame"]);
    table::header(&Vec::from_iter(
        ["`solve`", title, "solving", "memory"].into_iter().chain(theirs),
    ));
    for arguments in rows {
        let (file, flags) = parse(arguments);
        let mut commands = vec![with_phases(listing(solve(&file, &flags)))];
        // An older build may not know the language of a newer model.
        if let Some(baseline) = &baseline
            && baseline.reads(&file)?
        {
            commands.push(with_phases(baseline.solve(&file, &flags)));
        }
        let runs = medians(commands)?;
        let ours = part(&runs[0]);
        let theirs = runs.get(1).map(part).map(|time| [time.text(), time.ratio_to(ours)]);
        let cells =
            [format!("`{arguments}`"), ours.text(), runs[0].solving.text(), runs[0].memory()];
        table::row(cells.into_iter().chain(theirs.into_iter().flatten()));
    }
    Ok(())
}
