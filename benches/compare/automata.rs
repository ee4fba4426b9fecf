//! The automata of SYNTCOMP's parity track: how many are solved, and how fast next to Knor.

use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use wait4::Wait4;

use crate::games::Games;
use crate::measure::solve;
use crate::table;

/// Smaller files mostly measure how fast a process starts.
pub const LARGE: u64 = 500_000;
pub const TIME_LIMIT: Duration = Duration::from_secs(20);

pub struct Automaton {
    pub path: PathBuf,
    pub bytes: u64,
}

impl Automaton {
    /// The `.ehoa` files in the folders within `BENCH_AUTOMATA`, by folder.
    pub fn families() -> io::Result<Vec<(String, Vec<Automaton>)>> {
        let Some(root) = env::var_os("BENCH_AUTOMATA") else {
            println!("\nBENCH_AUTOMATA is not set, so its automata are left out.");
            return Ok(Vec::new());
        };
        let mut families = Vec::new();
        for folder in sorted_entries(root.as_ref())?.iter().filter(|path| path.is_dir()) {
            let mut files = Vec::new();
            for path in sorted_entries(folder)? {
                if path.extension().is_some_and(|extension| extension == "ehoa") {
                    files.push(Automaton { bytes: path.metadata()?.len(), path });
                }
            }
            families.push((folder.file_name().unwrap_or_default().display().to_string(), files));
        }
        Ok(families)
    }
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

pub struct Knor(OsString);

impl Knor {
    pub fn find() -> Option<Knor> {
        let program = env::var_os("KNOR").unwrap_or_else(|| "knor".into());
        let works = Command::new(&program).arg("--help").output().is_ok();
        if !works {
            println!("\nKnor is absent: put it on the PATH or in KNOR.");
        }
        works.then_some(Knor(program))
    }

    pub fn run(&self, file: &Automaton, flags: &[&str], limit: Duration) -> io::Result<Outcome> {
        run(Command::new(&self.0).args(flags).arg(&file.path), limit)
    }
}

pub struct Outcome {
    /// Absent if it was stopped at the time limit, or crashed.
    code: Option<i32>,
    /// Processor time.
    seconds: f64,
    pub output: String,
}

impl Outcome {
    fn is_realizable(&self) -> Option<bool> {
        let verdict =
            ["UNREALIZABLE", "REALIZABLE"].iter().position(|it| self.output.starts_with(it));
        verdict.map(|it| it == 1)
    }
}

pub fn run(command: &mut Command, limit: Duration) -> io::Result<Outcome> {
    let mut file = tempfile::tempfile()?;
    let start = Instant::now();
    let mut child = command.stdout(file.try_clone()?).stderr(Stdio::null()).spawn()?;
    let used = loop {
        match child.try_wait4()? {
            Some(used) => break used,
            None if start.elapsed() > limit => child.kill()?,
            None => {}
        }
        thread::sleep(Duration::from_millis(2));
    };
    let mut output = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut output))?;
    let seconds = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    Ok(Outcome { code: used.status.code(), seconds, output })
}

/// A row of the count, the geometric mean, the least and the largest.
pub fn print_ratios(name: &str, ratios: &[f64]) {
    if ratios.is_empty() {
        return;
    }
    let mean = (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let ends = [f64::min, f64::max].map(|pick| ratios.iter().copied().fold(f64::NAN, pick));
    let figures = [mean, ends[0], ends[1]].map(|it| format!("{it:.3}"));
    table::row([name.to_owned(), ratios.len().to_string()].into_iter().chain(figures));
}

pub fn against_knor(_: &Games) -> io::Result<()> {
    let families = Automaton::families()?;
    let knor = Knor::find();
    let mut ratios = vec![Vec::new(); families.len()];
    table::header(&["family", "solved", "refused", "stopped"]);
    for ((name, files), ratios) in families.iter().zip(&mut ratios) {
        let mut counts = [0; 3];
        for file in files {
            let ours = run(&mut solve(&file.path, &["--format", "syntcomp"]), TIME_LIMIT)?;
            counts[match ours.code {
                Some(0) => 0,
                Some(2) => 1,
                _ => 2,
            }] += 1;
            if let Some(knor) = knor.as_ref().filter(|_| file.bytes >= LARGE) {
                ratios.push(ours.seconds / best_time(knor, file, &ours)?);
            }
        }
        table::row([name.clone()].into_iter().chain(counts.map(|it| it.to_string())));
    }
    if knor.is_some() {
        table::header(&["time, costgame / Knor", "files", "geometric mean", "least", "most"]);
        families.iter().zip(&ratios).for_each(|((name, _), ratios)| print_ratios(name, ratios));
        print_ratios("all", &ratios.concat());
    }
    Ok(())
}

/// Of Knor's two solvers. One that does not finish counts with the time that it had.
fn best_time(knor: &Knor, file: &Automaton, ours: &Outcome) -> io::Result<f64> {
    let mut best = f64::INFINITY;
    let mut limit = TIME_LIMIT;
    for solver in ["--tl", "--sym"] {
        let start = Instant::now();
        let theirs = knor.run(file, &["--real", solver], limit)?;
        // The next only matters if it is faster.
        limit = limit.min(2 * start.elapsed());
        if theirs.is_realizable().zip(ours.is_realizable()).is_some_and(|(one, other)| one != other)
        {
            return Err(io::Error::other(format!("Knor disagrees on {}", file.path.display())));
        }
        best = best.min(theirs.seconds);
    }
    Ok(best)
}
