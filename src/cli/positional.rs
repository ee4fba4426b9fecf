//! `costgame positional`.

use super::{Console, Failure, GameArgs, OutputArgs};

/// Make Player 0's strategy positional
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame positional delay.game solution.json")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
