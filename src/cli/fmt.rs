//! `costgame fmt`.

use super::{Console, Failure};

/// Format .game files in place
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame fmt --check arbiter.game")]
pub struct Args {}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
