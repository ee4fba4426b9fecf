//! `costgame draw`.

use super::{Console, Failure, GameArgs, OutputArgs};

/// Draw the arena with Graphviz
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame draw delay.game -o delay.svg")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
