//! `costgame explain`.

use super::{Console, Failure, GameArgs, OutputArgs};

/// Say why the winner wins
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame explain lift.game --objective punctual")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
