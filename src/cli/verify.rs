//! `costgame verify`.

use super::{Console, Failure, GameArgs, OutputArgs};

/// Check a solution without the solver
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame verify arbiter.game solution.json")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
