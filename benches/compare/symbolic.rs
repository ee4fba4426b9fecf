//! Models that are too large to list, and the choice between the two engines.

use std::io;
use std::process::Command;

use crate::games::Games;
use crate::measure::{MOST_MEGABYTES, MOST_SECONDS, Measurement, Time, medians, once_with_output};
use crate::models::parse;
use crate::table;

/// Command lines that end in the constant that scales the model, each with a large value for it.
const LARGE: [(&str, u64); 13] = [
    ("check lift.game -D FLOORS", 40),
    ("solve arbiter.game -D N", 60),
    ("solve shop.game -D N", 60),
    ("check trains_in_turn.game -D N", 30),
    ("check trains.game -D N", 30),
    ("check cops.game -D W", 16),
    ("check handshake.game -D N", 30),
    ("check buttons.game -D N", 80),
    ("check doors.game -D K", 64),
    ("check reservoir.game -D HIGH", 1_000_000_000),
    ("check amba.game -D N", 16),
    ("check robots.game -D W", 16),
    ("check robots.game -D W=6 -D R", 3),
];

/// Sizes at which both engines have a chance.
const CONTESTED: [&str; 17] = [
    "solve arbiter.game -D N=12",
    "solve arbiter.game -D N=13",
    "solve arbiter.game -D N=10 --optimal",
    "check lift.game -D FLOORS=12",
    "check lift.game -D FLOORS=14",
    "check shop.game -D N=10",
    "check trains_in_turn.game -D N=4",
    "check cops.game -D W=7",
    "check handshake.game -D N=13",
    "check doors.game -D K=128",
    "check reservoir.game -D HIGH=1000000",
    "check robots.game -D W=8",
    "solve recall.game -D D=16",
    "check jobs.game -D N=10",
    "check masters.game",
    "check pinwheel.game -D A=[5,8,8,10,13,15,18,28,28,39,44,46]",
    "check tasks.game --policy rate_monotonic -D C=[10,20,30] -D T=[50,70,100] -D RATE_MONOTONIC=[10,30,70]",
];

/// From a line like `check lift.game -D FLOORS=4`.
pub fn command(line: &str) -> Command {
    let (name, arguments) = line.split_once(' ').expect("it names a model");
    let (file, flags) = parse(arguments);
    let mut command = Command::new(env!("CARGO_BIN_EXE_costgame"));
    command.arg(name).arg(file).args(flags).args(["--timeout", MOST_SECONDS]);
    command
}

/// A false claim is an error here, since the time of a wrong answer is of no use.
fn run(line: &str) -> io::Result<(Measurement, String)> {
    let summary = if line.starts_with("solve") { " --format summary" } else { "" };
    let (run, output) = once_with_output(&mut command(&format!("{line}{summary}")))?;
    if run.has_failed_claim || output.contains("FAILS") {
        return Err(io::Error::other(format!("a claim fails in `{line}`")));
    }
    Ok((run, vertices(&output).unwrap_or_default()))
}

/// The first number of vertices in the output, rounded down, like `3.7e19`.
fn vertices(output: &str) -> Option<String> {
    let (before, _) = output.split_once(" vertices")?;
    let digits = before.rsplit([' ', '(', '\n']).next()?.replace(',', "");
    Some(format!("{}.{}e{}", digits.get(..1)?, digits.get(1..2)?, digits.len() - 1))
}

pub fn large_models(_: &Games) -> io::Result<()> {
    table::header(&["command", "vertices", "time", "memory"]);
    for (scaled, value) in LARGE {
        let line = format!("{scaled}={value}");
        let (_, vertices) = run(&line)?;
        let run = medians(vec![command(&line)])?[0];
        table::row([format!("`{line}`"), vertices, run.whole.text(), run.memory()]);
    }
    Ok(())
}

/// Doubles each constant until a limit is reached, or it is a thousand times as large.
pub fn scaling(_: &Games) -> io::Result<()> {
    table::header(&["command", "largest", "vertices", "time", "memory"]);
    for (scaled, first) in LARGE {
        let mut cells = Vec::new();
        for value in (0..=10).map(|doublings| first << doublings) {
            let (run, vertices) = run(&format!("{scaled}={value}"))?;
            if !run.whole.is_finished || run.megabytes > MOST_MEGABYTES {
                break;
            }
            cells = vec![value.to_string(), vertices, run.whole.text(), run.memory()];
        }
        table::row([format!("`{scaled}`")].into_iter().chain(cells));
    }
    Ok(())
}

pub fn engines(_: &Games) -> io::Result<()> {
    table::header(&["command", "explicit", "symbolic", "auto", "auto / allowed"]);
    for line in CONTESTED {
        let with = |engine| command(&format!("{line} --engine {engine}"));
        let runs = medians(["explicit", "symbolic", "auto"].map(with).into())?;
        let finished = runs[..2].iter().filter(|run| run.whole.is_finished);
        let best = finished.map(|run| run.whole.seconds).fold(f64::INFINITY, f64::min);
        let allowed = Time { seconds: 3.0 * best + 1.0, is_finished: true };
        let share = if best.is_finite() { runs[2].whole.ratio_to(allowed) } else { String::new() };
        let times = runs.iter().map(|run| run.whole.text());
        table::row([format!("`{line}`")].into_iter().chain(times).chain([share]));
    }
    Ok(())
}
