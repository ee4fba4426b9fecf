//! Other solvers and outside games. Each is optional, and its absence is reported.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::measure::{solve_with, within};

pub struct Oink(OsString);

impl Oink {
    const SOLVERS: [&str; 5] = ["--rtl", "--npp", "--tl", "--zlk", "--fpj"];
    const MOST_SECONDS: f64 = 10.0;

    pub fn find() -> Option<Oink> {
        program("OINK", Some("oink"), &["--solvers"], "Oink").map(Oink)
    }

    pub fn command(&self, solver: &str, file: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.arg(solver).arg(file);
        command
    }

    /// Each solver is stopped once it has lost, and all get longer until one finishes.
    pub fn fastest(&self, file: &Path, mut seconds: f64) -> io::Result<Option<&'static str>> {
        let mut fastest = None;
        loop {
            seconds = seconds.min(Oink::MOST_SECONDS);
            for solver in Oink::SOLVERS {
                if let Some(time) = within(seconds, self.command(solver, file))? {
                    (fastest, seconds) = (Some(solver), time);
                }
            }
            if fastest.is_some() || seconds >= Oink::MOST_SECONDS {
                return Ok(fastest);
            }
            seconds *= 4.0;
        }
    }

    /// One of the programs that Oink builds beside itself.
    pub fn generator(&self, name: &str) -> Option<Command> {
        let path = Path::new(&self.0).with_file_name(name);
        path.is_file().then(|| Command::new(path))
    }
}

pub struct Spot(OsString);

impl Spot {
    pub fn find() -> Option<Spot> {
        let probe = ["-c", "import spot"];
        program("SPOT_PYTHON", Some("python3"), &probe, "A Python with Spot").map(Spot)
    }

    pub fn command(&self, file: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/spot_streett.py")).arg(file);
        command
    }
}

pub struct Slugs(PathBuf);

impl Slugs {
    pub fn find() -> Option<Slugs> {
        let folder = env::var_os("SLUGS").map(PathBuf::from);
        let found = folder.filter(|folder| folder.join("src/slugs").is_file()).map(Slugs);
        if found.is_none() {
            println!("\nSlugs is absent: name its built clone in SLUGS.");
        }
        found
    }

    /// Prints the input that Slugs takes for a structured specification.
    pub fn compiler(&self, file: &Path) -> Command {
        let mut command = Command::new("python3");
        command.arg(self.0.join("tools/StructuredSlugsParser/compiler.py")).arg(file);
        command.stderr(Stdio::null());
        command
    }

    pub fn command(&self, file: &Path) -> Command {
        let mut command = Command::new(self.0.join("src/slugs"));
        command.arg(file);
        command
    }
}

/// Another build of `costgame`.
pub struct Baseline(OsString);

impl Baseline {
    pub fn find() -> Option<Baseline> {
        program("BENCH_BASELINE", None, &["--version"], "Another costgame").map(Baseline)
    }

    pub fn reads(&self, file: &Path) -> io::Result<bool> {
        const BAD_INPUT: i32 = 2;
        Ok(self.solve(file, &["--max-states", "1"]).output()?.status.code() != Some(BAD_INPUT))
    }

    pub fn solve(&self, file: &Path, flags: &[&str]) -> Command {
        solve_with(&self.0, file, flags)
    }
}

fn program(variable: &str, default: Option<&str>, probe: &[&str], name: &str) -> Option<OsString> {
    let works = |program: &OsString| {
        let mut command = Command::new(program);
        let status = command.args(probe).stdout(Stdio::null()).stderr(Stdio::null()).status();
        status.is_ok_and(|status| status.success())
    };
    let found = env::var_os(variable).or(default.map(OsString::from)).filter(works);
    if found.is_none() {
        println!("\n{name} is absent: name it in {variable}.");
    }
    found
}

/// The `.pg` and `.pg.gz` files in the folder that `variable` names, in the order of their names.
pub fn corpus(variable: &str) -> io::Result<Vec<PathBuf>> {
    let Some(folder) = env::var_os(variable) else {
        println!("\n{variable} is not set, so its games are left out.");
        return Ok(Vec::new());
    };
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if [".pg", ".pg.gz"].iter().any(|ending| path.to_string_lossy().ends_with(ending)) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
