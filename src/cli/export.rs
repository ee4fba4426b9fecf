//! `costgame export`.

use std::path::Path;

use clap::ValueEnum;

use super::failure::usage;
use super::{Console, Failure, GameArgs, OutputArgs, files, shell};
use crate::circuit;
use crate::diagnostic::Diagnostic;
use crate::driver::exporting::{Form, NoController};
use crate::export::{Language, Origin, Prefix};

/// Write Player 0's verified strategy as a controller in one file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame export jobs.game --to python --optimal -o scheduler.py
  costgame export lift.game --objective frugal --to c -o lift.h
  costgame export lift.game --objective eventually --prefix spare -o spare.h
  costgame export jobs.game --policy round_robin --to rust
  costgame export arbiter.ehoa --to aag")]
pub struct Args {
    /// What to write [default: by the extension of `-o`]
    #[arg(long, value_name = "FORMAT", required_unless_present = "output")]
    to: Option<Target>,
    /// Give a strategy that keeps to the optimal bound
    #[arg(long)]
    optimal: bool,
    /// What the names in a C header begin with [default: the name of the game's file]
    #[arg(long, value_name = "NAME")]
    prefix: Option<Prefix>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    game: GameArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// A Python module
    #[value(alias = "py")]
    Python,
    /// A C99 header that allocates nothing
    #[value(alias = "h")]
    C,
    /// A `no_std` Rust crate or module
    #[value(alias = "rs")]
    Rust,
    /// An ASCII AIGER circuit, for an automaton
    Aag,
    /// A binary AIGER circuit, for an automaton
    Aig,
    /// A Mealy machine in HOA, for an automaton
    Hoa,
}

impl Target {
    fn form(self, origin: Origin<'_>) -> Form<'_> {
        match self {
            Target::Python => Form::Source(Language::Python, origin),
            Target::C => Form::Source(Language::C, origin),
            Target::Rust => Form::Source(Language::Rust, origin),
            Target::Aag => Form::Circuit(circuit::Format::Aag),
            Target::Aig => Form::Circuit(circuit::Format::Aig),
            Target::Hoa => Form::Circuit(circuit::Format::Hoa),
        }
    }

    fn name(self) -> String {
        self.to_possible_value().expect("none is skipped").get_name().to_owned()
    }
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination = args.output.destination(&[&args.game.file])?;
    let target = args.target()?;
    if target == Target::Aig && destination.style().is_terminal {
        let error = usage("`--to aig` is binary, and the output is a terminal");
        return Err(error.help("write a file with `-o`, or use `--to aag`").into());
    }
    if args.prefix.is_some() && target != Target::C {
        let error = usage(format!("`--to {}` has no use for `--prefix`", target.name()));
        return Err(error.help("leave it out: only the names in a C header have a prefix").into());
    }
    let input = args.game.load(console)?;
    if matches!(target, Target::Aag | Target::Aig | Target::Hoa) {
        circuit::require_automaton(&input.model, &format!("--to {}", target.name()))?;
    }
    let name = &input.objective()?.name;
    if args.optimal {
        console.progress().keep_results();
    }
    let driver = input.driver();
    let objective = input.selected.start;
    let stem = args.game.file.file_prefix().filter(|_| !files::is_standard_stream(&args.game.file));
    let declared = driver.span_of(objective).zip(input.text.as_ref());
    let origin = Origin {
        command: &shell::line(&args.own_command(target, name)),
        stem: &stem.map_or("game".into(), |stem| stem.to_string_lossy()),
        prefix: args.prefix.as_ref(),
        objective: declared.map(|(span, file)| &file.source.text[span.range()]),
    };
    let controller = match driver.export(objective, args.optimal, &target.form(origin)) {
        Ok(controller) => controller,
        Err(NoController::Failed(error)) => return Err(error.into()),
        Err(NoController::Unverified(why)) => return console.unverified(&why).into_result(),
        Err(NoController::Lost(error, from)) => {
            let mut explain = args.command("explain", name);
            explain.extend(from.into_iter().flat_map(|vertex| ["--from".to_owned(), vertex]));
            return Err(error.help(format!("to see why, run `{}`", shell::line(&explain))).into());
        }
    };
    destination.write(console, |out| out.write_all(&controller.bytes))?;
    console.report_all(&controller.messages)
}

impl Args {
    fn target(&self) -> Result<Target, Diagnostic> {
        let extension = self.output.output.as_deref().and_then(Path::extension);
        let implied = || Target::from_str(extension?.to_str()?, true).ok();
        self.to.or_else(implied).ok_or_else(|| {
            usage("the name of the output does not tell its format")
                .help("choose one with `--to`, as in `--to python`")
        })
    }

    fn command(&self, name: &str, objective: &str) -> Vec<String> {
        self.game.model.command(name, &self.game.file, objective)
    }

    /// The words that make the same controller again.
    fn own_command(&self, target: Target, objective: &str) -> Vec<String> {
        let mut command = self.command("export", objective);
        command.extend(["--to".to_owned(), target.name()]);
        command.extend(self.optimal.then(|| "--optimal".to_owned()));
        if let Some(prefix) = &self.prefix {
            command.extend(["--prefix".to_owned(), prefix.to_string()]);
        }
        command
    }
}
