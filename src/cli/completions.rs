//! `costgame completions`.

use clap::CommandFactory;

use super::{CommandLine, Console, Destination, Failure};

/// Print completions for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame completions bash > ~/.local/share/bash-completion/completions/costgame")]
pub struct Args {
    /// The shell that will read them
    shell: clap_complete::Shell,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    // The generator panics if it cannot write, so it is kept away from the pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut CommandLine::command(), "costgame", &mut script);
    Destination::StandardOutput.write(console, |out| out.write_all(&script))
}
