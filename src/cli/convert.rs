//! `costgame convert`.

use super::{Console, Failure, GameArgs, OutputArgs};

/// Translate between .game and PGSolver files
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame convert delay.game --to pg")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
