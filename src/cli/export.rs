//! `costgame export`.

use std::path::Path;

use clap::ValueEnum;

use super::failure::usage;
use super::{Console, Failure, GameArgs, Input, OutputArgs, files, shell};
use crate::circuit;
use crate::diagnostic::{Code, Diagnostic};
use crate::export::{self, Exported, Language, Origin, Prefix, Won};
use crate::ir::{Player, Solution};
use crate::model::Source;
use crate::report::wording;
use crate::solve::{Options, Strategies};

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

enum Product {
    Source(Language),
    Circuit(circuit::Format),
}

impl Target {
    fn product(self) -> Product {
        match self {
            Target::Python => Product::Source(Language::Python),
            Target::C => Product::Source(Language::C),
            Target::Rust => Product::Source(Language::Rust),
            Target::Aag => Product::Circuit(circuit::Format::Aag),
            Target::Aig => Product::Circuit(circuit::Format::Aig),
            Target::Hoa => Product::Circuit(circuit::Format::Hoa),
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
    if let Product::Circuit(_) = target.product() {
        circuit::require_automaton(&input.model, &format!("--to {}", target.name()))?;
    }
    let objective = input.objective()?;
    if args.optimal {
        console.progress().keep_results();
    }
    let (driver, index) = (input.driver(), input.selected.start);
    let options = Options {
        strategies: Strategies::Both,
        optimal: args.optimal,
        caveats: input.has_caveats(),
        ..Options::default()
    };
    let solved = driver.solve_all(&[index], options).remove(0);
    let mut messages = Vec::from_iter(driver.shortfall(&solved));
    let Ok(mut solution) = solved.outcome else { return console.report_all(&messages) };
    messages.extend(args.require_won(&input, &solution)?);
    driver
        .verify(index, &mut solution)
        .map_err(|why| Failure::Reported(console.unverified(&why)))?;
    if let (Product::Source(_), Source::Automaton(_)) = (target.product(), &input.model.source) {
        let remark = Diagnostic::remark(
            "this controller moves between the vertices of the automaton's game",
        );
        messages.push(
            remark.help("`--to aag` and `--to hoa` give one that reads inputs and sets outputs"),
        );
    }
    let bytes = match target.product() {
        Product::Source(language) => {
            let Exported { text, warnings } = args.source(language, &input, &solution)?;
            messages.extend(warnings);
            text.into_bytes()
        }
        Product::Circuit(format) => {
            circuit::export(format, &input.model, objective, &solution, &input.budget)?
        }
    };
    destination.write(console, |out| out.write_all(&bytes))?;
    console.report_all(&messages)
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

    /// A game without a `start` line may be won in part. That is worth a remark.
    fn require_won(
        &self,
        input: &Input,
        solution: &Solution,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        let (model, objective) = (&input.model, input.objective()?);
        let Some(lost) = model.starts.iter().find(|&it| !solution.region0.contains(it)) else {
            return Ok(None);
        };
        if !model.has_start_line && !solution.region0.is_empty() {
            let (_, outcome) =
                wording::outcome(model, &Solution::from_region(solution.region0.clone()));
            return Ok(Some(Diagnostic::remark(format!(
                "{outcome}, and the controller starts only at those"
            ))));
        }
        let mut explain = self.command("explain", &objective.name);
        if solution.winner_from(&model.starts).is_none() {
            explain.extend(["--from".to_owned(), model.vertices.typed(lost)]);
        }
        let winner = &model.player_names[Player::One.index()];
        let message = format!("there is no controller, since {winner} wins `{}`", objective.name);
        Err(Diagnostic::new(Code::CannotExport, message)
            .at(
                input.driver().span_of(input.selected.start),
                format!("lost from {}", wording::name(model, lost)),
            )
            .help(format!("to see why, run `{}`", shell::line(&explain))))
    }

    fn command(&self, name: &str, objective: &str) -> Vec<String> {
        self.game.model.command(name, &self.game.file, objective)
    }

    fn source(
        &self,
        language: Language,
        input: &Input,
        solution: &Solution,
    ) -> Result<Exported, Failure> {
        let (model, objective) = (&input.model, input.objective()?);
        let mut command = self.command("export", &objective.name);
        command.extend(["--to".to_owned(), self.target()?.name()]);
        command.extend(self.optimal.then(|| "--optimal".to_owned()));
        if let Some(prefix) = &self.prefix {
            command.extend(["--prefix".to_owned(), prefix.to_string()]);
        }
        let stem =
            self.game.file.file_prefix().filter(|_| !files::is_standard_stream(&self.game.file));
        let declared = input.driver().span_of(input.selected.start).zip(input.text.as_ref());
        let origin = Origin {
            command: &shell::line(&command),
            stem: &stem.map_or("game".into(), |stem| stem.to_string_lossy()),
            prefix: self.prefix.as_ref(),
            objective: declared.map(|(span, file)| &file.source.text[span.range()]),
        };
        let strategy = solution.strategy(Player::Zero).expect("the verifier has checked it");
        Ok(export::source(
            language,
            Won { model, objective, solution, strategy },
            &origin,
            &input.budget,
        )?)
    }
}
