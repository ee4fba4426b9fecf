//! Times the `costgame` command against its peers and against itself, and prints Markdown tables.
//!
//! `cargo bench` runs the quick sections, and `cargo bench -- NAME...` the named ones.
//! docs/performance.md describes the method and the variables.

mod automata;
mod bounds;
mod circuits;
mod costs;
mod deadlines;
mod games;
mod measure;
mod models;
mod parity;
mod peers;
mod slugs;
mod streett;
mod symbolic;
mod table;

use std::io;
use std::process::ExitCode;

use games::Games;

type Section = fn(&Games) -> io::Result<()>;

const QUICK: &[(&str, Section)] = &[
    ("parity", parity::against_oink),
    ("cliffs", parity::cliffs),
    ("front-end", parity::front_end),
    ("costs", costs::against_classical),
    ("streett", streett::against_spot_and_classical),
    ("pairs", models::many_pairs),
    ("unfolding", models::unfolding),
    ("recurring", models::costs_and_pairs),
    ("policies", models::policies),
    ("bounds", bounds::optimal),
    ("deadlines", deadlines::schedules),
    ("steps", bounds::steps),
    ("symbolic", symbolic::large_models),
    ("slugs", slugs::against_slugs),
];

/// These take minutes each, and run only if they are named.
const SLOW: &[(&str, Section)] = &[
    ("engines", symbolic::engines),
    ("scaling", symbolic::scaling),
    ("reach", bounds::reach),
    ("generators", parity::generators),
    ("automata", automata::against_knor),
    ("circuits", circuits::against_knor),
];

fn main() -> ExitCode {
    let (flags, chosen): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    // Cargo passes `--bench` only when it means to measure. `cargo test --all-targets` does not.
    if !has("--bench") {
        return ExitCode::SUCCESS;
    }
    match sections(&chosen).and_then(|sections| run(&sections, has("--write"))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn sections(chosen: &[String]) -> io::Result<Vec<(&'static str, Section)>> {
    let all = [QUICK, SLOW].concat();
    let find = |wanted: &String| {
        all.iter().copied().find(|(name, _)| name == wanted).ok_or_else(|| {
            let names = Vec::from_iter(all.iter().map(|&(name, _)| name)).join(", ");
            io::Error::other(format!("no section `{wanted}`; there are {names}"))
        })
    };
    if chosen.is_empty() { Ok(QUICK.to_vec()) } else { chosen.iter().map(find).collect() }
}

fn run(sections: &[(&str, Section)], updates_manual: bool) -> io::Result<()> {
    let games = Games::new()?;
    for (name, section) in sections {
        println!("\n## `{name}`");
        section(&games)?;
        if updates_manual {
            table::write_into_manual(name)?;
        }
    }
    Ok(())
}
