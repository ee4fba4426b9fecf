//! Other solvers and outside games. Each is optional, and its absence is reported.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Oink(OsString);

impl Oink {
    pub fn find() -> Option<Oink> {
        program("OINK", "oink", &["--solvers"], "Oink").map(Oink)
    }

    pub fn command(&self, solver: &str, file: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.args([solver, "--timeout", "10"]).arg(file);
        command
    }
}

pub struct Spot(OsString);

impl Spot {
    pub fn find() -> Option<Spot> {
        program("SPOT_PYTHON", "python3", &["-c", "import spot"], "A Python with Spot").map(Spot)
    }

    pub fn command(&self, file: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/spot_streett.py")).arg(file);
        command
    }
}

fn program(variable: &str, default: &str, probe: &[&str], name: &str) -> Option<OsString> {
    let program = env::var_os(variable).unwrap_or_else(|| default.into());
    let status =
        Command::new(&program).args(probe).stdout(Stdio::null()).stderr(Stdio::null()).status();
    let works = status.is_ok_and(|status| status.success());
    if !works {
        println!("\n{name} is absent: put it on the PATH or in {variable}.");
    }
    works.then_some(program)
}

/// The PGSolver files in the folder that `variable` names, the largest first.
pub fn corpus(variable: &str) -> io::Result<Vec<PathBuf>> {
    let Some(folder) = env::var_os(variable) else {
        println!("\n{variable} is not set, so its games are left out.");
        return Ok(Vec::new());
    };
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "pg") {
            files.push((path.metadata()?.len(), path));
        }
    }
    files.sort();
    Ok(files.into_iter().rev().map(|(_, path)| path).collect())
}
