//! Wall time and peak memory of whole processes, and the phases that they report.

use std::ffi::OsStr;
use std::io::{self, Read, Seek};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;
use wait4::Wait4;

/// What one run on a large model may take.
pub const MOST_SECONDS: &str = "20";
pub const MOST_MEGABYTES: f64 = 2000.0;
/// The exit code of `costgame` when a limit stops it.
const LIMIT_REACHED: i32 = 3;
const MIN_RUNS: usize = 3;
const MAX_RUNS: usize = 21;
/// Quick commands are repeated until they have had this many seconds, slow ones are not repeated.
const REPEAT_FOR: f64 = 0.3;
const TOO_SLOW_TO_REPEAT: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct Time {
    pub seconds: f64,
    /// If not, a limit stopped it, and `seconds` is a lower bound.
    pub is_finished: bool,
}

impl Time {
    fn prefix(self) -> &'static str {
        if self.is_finished { "" } else { "> " }
    }

    pub fn text(self) -> String {
        match self.seconds {
            unknown if unknown.is_nan() => String::new(),
            ..0.0995 => format!("{}{:.1} ms", self.prefix(), self.seconds * 1e3),
            _ => format!("{}{:.2} s", self.prefix(), self.seconds),
        }
    }

    pub fn ratio_to(self, base: Time) -> String {
        format!("{}{}", self.prefix(), ratio(self.seconds / base.seconds))
    }
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.*}", if ratio < 9.95 { 2 } else { 0 })
}

#[derive(Clone, Copy)]
pub struct Measurement {
    pub whole: Time,
    /// Phases of `--stats`.
    pub solving: Time,
    pub unfolding: Time,
    pub costs_and_pairs: Time,
    pub megabytes: f64,
    /// Whether `--verify` has vouched for an optimum.
    pub is_certified: bool,
    pub has_failed_claim: bool,
}

impl Measurement {
    pub fn memory(self) -> String {
        format!("{:.0} MB", self.megabytes)
    }
}

pub fn solve(file: impl AsRef<OsStr>, flags: &[&str]) -> Command {
    solve_with(env!("CARGO_BIN_EXE_costgame").as_ref(), file, flags)
}

pub fn solve_with(program: &OsStr, file: impl AsRef<OsStr>, flags: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.arg("solve").arg(file).args(flags);
    command
}

pub fn check(file: impl AsRef<OsStr>, flags: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_costgame"));
    command.arg("check").arg(file).args(flags);
    command
}

/// Keeps a `costgame` command from choosing decision diagrams.
pub fn listing(mut command: Command) -> Command {
    command.args(["--engine", "explicit"]);
    command
}

/// Has a `costgame` command report its phases.
pub fn with_phases(mut command: Command) -> Command {
    command.args(["--stats", "--message-format", "json"]);
    command
}

pub fn once(command: &mut Command) -> io::Result<Measurement> {
    measure(command.stdout(Stdio::null()))
}

/// Also returns what it printed.
pub fn once_with_output(command: &mut Command) -> io::Result<(Measurement, String)> {
    let mut output = tempfile::tempfile()?;
    let run = measure(command.stdout(output.try_clone()?))?;
    Ok((run, contents(&mut output)?))
}

fn measure(command: &mut Command) -> io::Result<Measurement> {
    let mut messages = tempfile::tempfile()?;
    let start = Instant::now();
    let used = command.stderr(messages.try_clone()?).spawn()?.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let messages = contents(&mut messages)?;
    let has_failed_claim = messages.contains("this claim is false");
    let has_answer = used.status.success() || has_failed_claim;
    let is_finished = has_answer && !messages.contains("cannot vouch that the deadlines");
    if !has_answer && used.status.code() != Some(LIMIT_REACHED) {
        return Err(io::Error::other(format!("{command:?} failed: {}\n{messages}", used.status)));
    }
    let time = |seconds| Time { seconds, is_finished };
    let whole = time(seconds);
    let solving = time(phase(&messages, &["solving"]));
    let unfolding = time(phase(&messages, &["unfolding", "applying a policy"]));
    let costs_and_pairs = time(phase(&messages, &["costs and pairs"]));
    let megabytes = used.rusage.maxrss as f64 / 1e6;
    let is_certified = messages.contains("the proof that a bound is optimal");
    Ok(Measurement {
        whole,
        solving,
        unfolding,
        costs_and_pairs,
        megabytes,
        is_certified,
        has_failed_claim,
    })
}

fn contents(file: &mut (impl Read + Seek)) -> io::Result<String> {
    file.rewind()?;
    io::read_to_string(file)
}

/// The seconds of the first phase with one of these names, or NaN if none was reported.
fn phase(messages: &str, names: &[&str]) -> f64 {
    let reports = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut phases = reports.filter_map(|report| report["phases"].as_array().cloned()).flatten();
    let found = phases.find(|phase| names.iter().any(|name| phase["name"] == *name));
    found.and_then(|phase| phase["seconds"].as_f64()).unwrap_or(f64::NAN)
}

/// About how long it takes, if it succeeds within `seconds`.
pub fn within(seconds: f64, mut command: Command) -> io::Result<Option<f64>> {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    while start.elapsed().as_secs_f64() < seconds {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success().then(|| start.elapsed().as_secs_f64()));
        }
        thread::sleep(Duration::from_micros(200));
    }
    child.kill()?;
    child.wait()?;
    Ok(None)
}

/// The medians of each command's runs. They take turns, so that a busy moment hits them alike.
pub fn medians(mut commands: Vec<Command>) -> io::Result<Vec<Measurement>> {
    let mut runs: Vec<Vec<Measurement>> = vec![Vec::new(); commands.len()];
    for round in 0..MAX_RUNS {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            let spent: f64 = runs.iter().map(|run| run.whole.seconds).sum();
            let is_quick =
                || runs[0].whole.is_finished && runs[0].whole.seconds < TOO_SLOW_TO_REPEAT;
            if spent < REPEAT_FOR || (round < MIN_RUNS && is_quick()) {
                runs.push(once(command)?);
            }
        }
    }
    Ok(runs.into_iter().map(median).collect())
}

fn median(mut runs: Vec<Measurement>) -> Measurement {
    let mut middle_by = |key: fn(&Measurement) -> f64| {
        runs.sort_by(|a, b| key(a).total_cmp(&key(b)));
        runs[runs.len() / 2]
    };
    Measurement {
        solving: middle_by(|run| run.solving.seconds).solving,
        unfolding: middle_by(|run| run.unfolding.seconds).unfolding,
        costs_and_pairs: middle_by(|run| run.costs_and_pairs.seconds).costs_and_pairs,
        ..middle_by(|run| run.whole.seconds)
    }
}
