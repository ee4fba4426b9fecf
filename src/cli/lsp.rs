//! `costgame lsp`.

use super::{Console, Failure};

/// Run the language server on standard input and output
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame lsp")]
pub struct Args {}

pub fn run(_args: Args, _console: &Console) -> Result<(), Failure> {
    Err(super::failure::usage("this command is not available").into())
}
