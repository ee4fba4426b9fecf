//! Times the `costgame` command against its peers and against itself, and prints Markdown tables.
//!
//! `cargo bench` runs every section but `reach`, and `cargo bench -- NAME...` the named ones.
//! docs/performance.md describes the method and the variables.

mod costs;
mod games;
mod measure;
mod models;
mod parity;
mod peers;
mod streett;
mod table;

use std::io;
use std::process::ExitCode;

use games::Games;

type Section = fn(&Games) -> io::Result<()>;

const SECTIONS: [(&str, Section); 8] = [
    ("parity", parity::against_oink),
    ("hard", parity::hard_games),
    ("front-end", parity::front_end),
    ("costs", costs::against_classical),
    ("scaling", costs::scaling),
    ("streett", streett::against_spot_and_classical),
    ("models", models::large_instances),
    ("reach", models::reach_in_a_minute),
];

fn main() -> ExitCode {
    // Cargo passes `--bench` only when it means to measure. `cargo test --all-targets` does not.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let chosen =
        Vec::from_iter(std::env::args().skip(1).filter(|argument| !argument.starts_with('-')));
    match run(&chosen) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(chosen: &[String]) -> io::Result<()> {
    let names = SECTIONS.map(|(name, _)| name);
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(io::Error::other(format!(
            "no section `{unknown}`; there are {}",
            names.join(", ")
        )));
    }
    let games = Games::new()?;
    for (name, section) in SECTIONS {
        if chosen.iter().any(|chosen| chosen == name) || (chosen.is_empty() && name != "reach") {
            println!("\n## {name}");
            section(&games)?;
        }
    }
    Ok(())
}
