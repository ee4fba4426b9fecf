//! `costgame play`.

use super::{Console, Failure, GameArgs, OutputArgs};

/// Play against the computed strategy
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame play arbiter.game --as clients")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
