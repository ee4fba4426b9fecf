//! `costgame check`.

use super::{Console, Failure, GameArgs, OutputArgs};

/// Compile games and test every `expect`
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame check arbiter.game")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
