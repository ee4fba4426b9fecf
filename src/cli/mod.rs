//! The command line: arguments, files and the terminal. Each command has a file of its name.

mod arguments;
mod check;
mod completions;
mod console;
mod convert;
mod draw;
mod explain;
mod export;
mod failure;
mod files;
mod fmt;
mod input;
mod links;
mod lsp;
mod output;
mod play;
mod positional;
mod progress;
mod shell;
mod solve;
mod sweep;
mod verify;

use std::process::{self, ExitCode};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::stack;
use arguments::{GameArgs, LimitArgs, ModelArgs, OutputArgs};
use console::{Console, ConsoleArgs};
use failure::{Failure, Status};
use input::{Input, Opened};
use output::Destination;

/// Solve two-player games on graphs: parity and Streett conditions, with and without costs
#[derive(Parser)]
#[command(name = "costgame", version, max_term_width = 100, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    console: ConsoleArgs,
}

const AFTER_HELP: &str = "\
Example:
  costgame solve arbiter.game -D N=4 --optimal

Exit codes:
  0  done, whoever wins
  1  an `expect` failed, a solution is wrong, or `fmt --check` found a difference
  2  bad input or usage
  3  a limit was reached";

#[derive(clap::Subcommand)]
enum Command {
    Check(check::Args),
    Solve(solve::Args),
    Explain(explain::Args),
    Play(play::Args),
    Sweep(sweep::Args),
    Export(export::Args),
    Verify(verify::Args),
    Positional(positional::Args),
    Convert(convert::Args),
    Draw(draw::Args),
    Fmt(fmt::Args),
    Lsp(lsp::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self, console: &Console) -> Result<(), Failure> {
        match self {
            Command::Check(args) => check::run(args, console),
            Command::Solve(args) => solve::run(args, console),
            Command::Explain(args) => explain::run(args, console),
            Command::Play(args) => play::run(args, console),
            Command::Sweep(args) => sweep::run(args, console),
            Command::Export(args) => export::run(args, console),
            Command::Verify(args) => verify::run(args, console),
            Command::Positional(args) => positional::run(args, console),
            Command::Convert(args) => convert::run(args, console),
            Command::Draw(args) => draw::run(args, console),
            Command::Fmt(args) => fmt::run(args, console),
            Command::Lsp(args) => lsp::run(args, console),
            Command::Completions(args) => completions::run(args, console),
        }
    }
}

/// Prints help or a usage error and exits, if that is what the arguments come to.
fn parse_arguments() -> CommandLine {
    let arguments = Vec::from_iter(std::env::args_os());
    let mut parser = CommandLine::command().color(console::color_among(&arguments));
    let matches = parser.try_get_matches_from_mut(arguments).unwrap_or_else(|error| error.exit());
    CommandLine::from_arg_matches(&matches).unwrap_or_else(|error| error.format(&mut parser).exit())
}

/// Runs the `costgame` command with this process's arguments.
pub fn run_command_line() -> ExitCode {
    let CommandLine { command, console } = parse_arguments();
    let console = &Console::new(console);
    let (running, finished) = mpsc::channel::<()>();
    let work = move || {
        let _running = running;
        console.conclude(command.run(console))
    };
    let status = thread::scope(|scope| {
        let worker = stack::spawn(scope, work)?;
        while finished.recv_timeout(progress::INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if let Some(limit) = console.progress().tick() {
                let status = console.report(&limit.into());
                console.finish();
                process::exit(status.code().into());
            }
        }
        Ok(stack::join(worker))
    });
    let status = status.unwrap_or_else(|error| console.report(&error));
    console.finish();
    ExitCode::from(status.code())
}
