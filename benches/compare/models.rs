//! The examples with many pairs, scaled up.

use std::io;
use std::process::Command;

use crate::games::Games;
use crate::measure::{medians, once, solve};
use crate::table;

/// Each example with the constant that scales it, and a value that `--optimal` manages quickly.
const MODELS: [(&str, &str, u32); 3] =
    [("arbiter", "N", 6), ("lift", "FLOORS", 4), ("recall", "D", 12)];
const LARGE: u32 = 12;

fn scaled(example: &str, constant: &str, value: u32, flags: &[&str]) -> Command {
    let file = format!("{}/examples/{example}.game", env!("CARGO_MANIFEST_DIR"));
    solve(file, &[&["-D", &format!("{constant}={value}")], flags].concat())
}

pub fn large_instances(_: &Games) -> io::Result<()> {
    table::header(&["`solve`", "time", "memory"]);
    for (example, constant, small) in MODELS {
        for (value, flags) in [(LARGE, &[][..]), (small, &["--optimal"])] {
            let run = medians(vec![scaled(example, constant, value, flags)])?[0];
            let arguments = format!("{example}.game -D {constant}={value} {}", flags.concat());
            table::row([format!("`{}`", arguments.trim_end()), run.time(), run.memory()]);
        }
    }
    Ok(())
}

/// Raises each constant until a minute or a default limit is reached.
pub fn reach_in_a_minute(_: &Games) -> io::Result<()> {
    table::header(&["`solve`", "largest", "time", "memory"]);
    for (example, constant, small) in MODELS {
        for (first, flags) in [(LARGE, &[][..]), (small, &["--optimal"])] {
            let mut largest = Default::default();
            for value in first.. {
                let run = once(&mut scaled(
                    example,
                    constant,
                    value,
                    &[flags, &["--timeout", "60"]].concat(),
                ))?;
                if !run.is_finished {
                    break;
                }
                largest = [format!("{constant} = {value}"), run.time(), run.memory()];
            }
            let arguments = format!("{example}.game {}", flags.concat());
            table::row([format!("`{}`", arguments.trim_end())].into_iter().chain(largest));
        }
    }
    Ok(())
}
