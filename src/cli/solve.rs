//! `costgame solve`.

use super::failure::usage;
use super::{Console, Destination, Failure, GameArgs, Input, OutputArgs, files, shell};
use crate::circuit;
use crate::diagnostic::Diagnostic;
use crate::formats::{json, pgsolver};
use crate::model::Source;
use crate::report::{self, Results, Style};
use crate::solve::{self, Options, Strategies};
use crate::text::Encoding;

/// Solve every objective, and print the source with the results in it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame solve arbiter.game
  costgame solve lift.game -D FLOORS=4 --objective frugal --optimal
  costgame solve game.pg --condition finitary-parity --format json --strategy")]
pub struct Args {
    /// What to print [default: annotated for a .game file, and else summary]
    #[arg(long)]
    format: Option<Format>,
    /// Give both players' strategies in full
    #[arg(long)]
    strategy: bool,
    /// With `--format json`, give each vertex's family and typed arguments
    #[arg(long)]
    values: bool,
    /// Find the least bound on waits that Player 0 can guarantee
    #[arg(long)]
    optimal: bool,
    /// Check the solution with the independent verifier
    #[arg(long)]
    verify: bool,
    /// Put the results into the file itself
    #[arg(long, conflicts_with = "output")]
    write: bool,
    /// How to find the winning regions
    #[arg(long, default_value = "auto")]
    algorithm: Algorithm,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    game: GameArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The source, with results in `//>` comments
    Annotated,
    /// A few lines for each objective
    Summary,
    /// Every vertex, for programs
    Json,
    /// A `paritysol` solution of one parity objective
    Pgsolver,
    /// REALIZABLE or UNREALIZABLE for an automaton; with `--strategy`, the AIGER circuit after it
    Syntcomp,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest way
    Auto,
    /// The paper's reductions as written
    Reference,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination = args.output.destination(&[&args.game.file])?;
    let input = args.game.load(console)?;
    let format = args.format_for(&input)?;
    let options = args.options(format, &input);
    let has_several_parts = input.selected.len() + input.model.policies.len() > 1;
    if args.optimal || args.verify || has_several_parts {
        console.progress().keep_results();
    }
    let driver = input.driver();
    let objectives = Vec::from_iter(input.selected.clone());
    let solved = driver.solve_all(&objectives, options, args.verify);
    let policies = match format {
        Format::Annotated | Format::Summary => driver.solve_policies(|under_policy| {
            under_policy.solve_all(&objectives, options, args.verify)
        }),
        Format::Json | Format::Pgsolver | Format::Syntcomp => Vec::new(),
    };
    for game in policies.iter().filter_map(|policy| policy.outcome.as_ref().ok()) {
        console.report_all(&game.warnings)?;
    }
    let messages = driver
        .review(&solved, &policies)
        .map_err(|why| Failure::Reported(console.unverified(&why)))?;
    let finished = solved.iter().filter(|solved| solved.outcome.is_ok()).count();
    // A file must not lose its waits and moves to a timeout. With `--optimal`, a stop is foreseen.
    let is_whole =
        finished == solved.len() && (args.optimal || solved.iter().all(|it| it.unbuilt.is_none()));
    if is_whole || (finished > 0 && !args.write) {
        console.progress().hide();
        input.budget.begin_phase("writing");
        let results = Results {
            lists_strategies: args.strategy,
            policies: &policies,
            ..Results::new(&input.model, &solved)
        };
        args.print(format, &input, &results, &destination, console)?;
    }
    // The process is about to end, and freeing millions of vertices would only delay that.
    std::mem::forget((input, solved, policies));
    console.report_all(&messages)
}

impl Args {
    fn format_for(&self, input: &Input) -> Result<Format, Diagnostic> {
        let objectives = input.objectives()?;
        let usual =
            if input.text.is_some() || self.write { Format::Annotated } else { Format::Summary };
        let format = self.format.unwrap_or(usual);
        if self.values && format != Format::Json {
            return Err(usage("`--values` is only for JSON").help("add `--format json`"));
        }
        if self.write && format != Format::Annotated {
            return Err(usage("`--write` only writes annotated source")
                .help("use `-o FILE` for other formats"));
        }
        if self.write && files::is_standard_stream(&self.game.file) {
            return Err(usage("`--write` needs a file, not standard input"));
        }
        if self.write && input.is_compressed {
            return Err(usage("`--write` cannot change a compressed file").help("unpack it first"));
        }
        if self.write {
            files::require_replaceable(&self.game.file)?;
        }
        if format == Format::Annotated && input.text.is_none() {
            return Err(usage(match input.model.source {
                Source::Automaton(_) => "an automaton cannot be annotated",
                _ => "a PGSolver file cannot be annotated",
            })
            .help("`costgame convert --to game` makes a .game file of it"));
        }
        if format == Format::Pgsolver {
            pgsolver::require_expressible(objectives)?;
        }
        if format == Format::Syntcomp {
            circuit::require_automaton(&input.model, "--format syntcomp")?;
        }
        Ok(format)
    }

    fn options(&self, format: Format, input: &Input) -> Options {
        let selected = &input.model.objectives[input.selected.clone()];
        let has_deadlines = selected.iter().any(|named| named.objective.has_deadlines());
        let strategies = match format {
            _ if self.strategy || self.verify => Strategies::Both,
            Format::Pgsolver => Strategies::Both,
            Format::Annotated => Strategies::Cheap,
            // A policy is compared with the best strategy.
            Format::Summary if !input.model.policies.is_empty() => Strategies::Cheap,
            // The waits are shown beside the deadlines.
            Format::Summary | Format::Json if has_deadlines => Strategies::Cheap,
            Format::Summary | Format::Json | Format::Syntcomp => Strategies::None,
        };
        let algorithm = match self.algorithm {
            Algorithm::Auto => solve::Algorithm::Auto,
            Algorithm::Reference => solve::Algorithm::Reference,
        };
        Options {
            algorithm,
            strategies,
            // That format has no place for a bound.
            optimal: self.optimal && format != Format::Pgsolver,
            caveats: input.driver().has_caveats()
                && (has_deadlines || matches!(format, Format::Annotated | Format::Summary)),
            ..Options::default()
        }
    }

    fn print(
        &self,
        format: Format,
        input: &Input,
        results: &Results<'_>,
        destination: &Destination,
        console: &Console,
    ) -> Result<(), Failure> {
        let flags = shell::line(&self.game.model.changes());
        match (format, &input.text) {
            (Format::Json, _) => destination.write(console, |out| {
                let parts = json::Parts { strategies: self.strategy, values: self.values };
                json::write(out, &input.model, &Vec::from_iter(results.solutions()), parts)
            }),
            (Format::Pgsolver, _) => destination.write(console, |out| {
                let write = |(_, solution)| pgsolver::write_solution(out, &input.model, solution);
                results.solutions().try_for_each(write)
            }),
            (Format::Syntcomp, _) => results.solved.iter().try_for_each(|solved| {
                let answer = input.driver().syntcomp(solved, self.strategy)?;
                destination.write(console, |out| out.write_all(&answer))
            }),
            (Format::Annotated, Some(file)) if self.write => {
                let mut text = String::new();
                let mut collect = |piece: &str| {
                    text.push_str(piece);
                    Ok(())
                };
                report::annotate(
                    results,
                    &file.source.text,
                    &flags,
                    Style::default(),
                    &mut collect,
                )
                .map_err(|error| files::cannot_write(&self.game.file, &error))?;
                Ok(file.rewrite(&self.game.file, &text)?)
            }
            (Format::Annotated, Some(file)) => destination.write(console, |out| {
                let style = destination.style();
                let is_for_a_screen = style.is_colored || style.is_terminal;
                let encoding = if is_for_a_screen { Encoding::PLAIN } else { file.encoding };
                out.write_all(encoding.bom())?;
                let mut print = |piece: &str| out.write_all(&encoding.encode_piece(piece));
                report::annotate(results, &file.source.text, &flags, style, &mut print)
            }),
            (_, file) => {
                let source = file.as_ref().map(|file| &*file.source);
                destination.write(console, |out| {
                    report::summary(out, results, source, destination.style())
                })
            }
        }
    }
}
