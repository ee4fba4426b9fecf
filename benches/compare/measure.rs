//! Wall time and peak memory of whole processes.

use std::ffi::OsStr;
use std::io;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// The exit code of both `costgame` and Oink when their own time limit stops them.
const LIMIT_REACHED: [i32; 2] = [3, 255];
const MIN_RUNS: usize = 3;
const MAX_RUNS: usize = 21;
/// Quick commands are repeated until they have had this many seconds, slow ones are not repeated.
const REPEAT_FOR: f64 = 0.5;
const TOO_SLOW_TO_REPEAT: f64 = 5.0;

#[derive(Clone, Copy)]
pub struct Measurement {
    pub seconds: f64,
    pub megabytes: f64,
    /// If not, a limit stopped it, and `seconds` is a lower bound.
    pub is_finished: bool,
}

impl Measurement {
    pub fn time(self) -> String {
        let prefix = if self.is_finished { "" } else { "> " };
        match self.seconds {
            ..0.0995 => format!("{prefix}{:.1} ms", self.seconds * 1e3),
            _ => format!("{prefix}{:.2} s", self.seconds),
        }
    }

    pub fn memory(self) -> String {
        format!("{:.0} MB", self.megabytes)
    }

    pub fn ratio_to(self, base: Measurement) -> String {
        let prefix = if self.is_finished { "" } else { "> " };
        match self.seconds / base.seconds {
            ratio @ ..9.95 => format!("{prefix}{ratio:.2}"),
            ratio => format!("{prefix}{ratio:.0}"),
        }
    }
}

pub fn solve(file: impl AsRef<OsStr>, flags: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_costgame"));
    command.arg("solve").arg(file).args(flags);
    command
}

pub fn once(command: &mut Command) -> io::Result<Measurement> {
    let start = Instant::now();
    let used = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let is_finished = used.status.success();
    if !is_finished && !used.status.code().is_some_and(|code| LIMIT_REACHED.contains(&code)) {
        return Err(io::Error::other(format!("{command:?} failed: {}", used.status)));
    }
    Ok(Measurement { seconds, megabytes: used.rusage.maxrss as f64 / 1e6, is_finished })
}

/// The median run of each command. They take turns, so that a busy moment hits them alike.
pub fn medians(mut commands: Vec<Command>) -> io::Result<Vec<Measurement>> {
    let mut runs = vec![Vec::new(); commands.len()];
    for round in 0..MAX_RUNS {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            let spent: f64 = runs.iter().map(|run: &Measurement| run.seconds).sum();
            if spent < REPEAT_FOR || (round < MIN_RUNS && runs[0].seconds < TOO_SLOW_TO_REPEAT) {
                runs.push(once(command)?);
            }
        }
    }
    let median = |mut runs: Vec<Measurement>| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs[runs.len() / 2]
    };
    Ok(runs.into_iter().map(median).collect())
}
