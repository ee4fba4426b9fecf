//! `costgame solve`.

use std::ops::Range;

use super::failure::usage;
use super::input::{for_lister, suggest_a_policy};
use super::{
    Console, Destination, Failure, GameArgs, Input, Opened, OutputArgs, Status, files, shell,
};
use crate::circuit;
use crate::diagnostic::Diagnostic;
use crate::driver::{Driver, Engine, Errand, Games, Scope};
use crate::formats::{json, pgsolver};
use crate::model::{Extent, Outline, PolicyGame, Solved, SolvedPolicy, Source};
use crate::report::{self, Results, Style};
use crate::solve::{self, Options, Strategies};
use crate::symbolic::Wishes;
use crate::text::{Encoding, TextFile};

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
    args.lister().map_or(Ok(()), |lister| args.game.model.refuse_diagrams(lister))?;
    let errand = args.errand();
    let obtain = |question: &_, budget: &_| match args.lister() {
        Some(lister) => for_lister(lister, errand.obtain(question, budget)),
        None => errand.obtain(question, budget),
    };
    let (format, input) = match args.game.open(Extent::Objectives, console, obtain)? {
        Opened::Game(input) => {
            let format = args.format_for(&input, input.driver())?;
            let has_policies = !input.model.policies.is_empty();
            if args.optimal || args.verify || input.selected.len() > 1 || has_policies {
                console.progress().keep_results();
            }
            let selected = input.selected.clone();
            (format, input.solve(errand, |it| args.solve(format, it, selected, has_policies)))
        }
        Opened::Symbolic(input) => {
            console.progress().keep_results();
            (args.format_for(&input, input.driver())?, *input)
        }
        Opened::Policies(input, limit) => {
            if let Some(limit) = limit {
                args.solve_policies(&input, &limit, &destination, console)?;
            }
            return Err(Failure::Reported(Status::Limit));
        }
    };
    let PolicyGame { model, solved, .. } = &input.model;
    let games = input.driver().games();
    let policies = match format {
        Format::Annotated | Format::Summary => {
            games.solve_policies(errand, |it| args.solve(format, it, input.selected.clone(), true))
        }
        Format::Json | Format::Pgsolver | Format::Syntcomp => Vec::new(),
    };
    let messages = review(games, solved, &policies, console)?;
    let finished = solved.iter().filter(|solved| solved.outcome.is_ok()).count();
    // A file must not lose its waits and moves to a timeout. With `--optimal`, a stop is foreseen.
    let is_whole =
        finished == solved.len() && (args.optimal || solved.iter().all(|it| it.unbuilt.is_none()));
    let games = policies.iter().flat_map(|policy| &policy.outcome);
    let has_results =
        finished > 0 || games.flat_map(|game| &game.solved).any(|it| it.outcome.is_ok());
    if is_whole || (has_results && !args.write) {
        console.progress().hide();
        input.budget.begin_phase("writing");
        let results = Results {
            lists_strategies: args.strategy,
            policies: &policies,
            ..Results::new(model, solved)
        };
        args.print(format, &input, &results, &destination, console)?;
    }
    // The process is about to end, and freeing millions of vertices would only delay that.
    std::mem::forget((input, policies));
    console.report_all(&messages)
}

/// Reports the warnings of the policies, and gives what there is to say after the results.
fn review(
    games: Games<'_>,
    solved: &[Solved],
    policies: &[SolvedPolicy],
    console: &Console,
) -> Result<Vec<Diagnostic>, Failure> {
    for game in policies.iter().flat_map(|policy| &policy.outcome) {
        console.report_all(&game.warnings)?;
    }
    games.review(solved, policies).map_err(|why| Failure::Reported(console.unverified(&why)))
}

impl Args {
    /// The flag that needs every vertex, if one does.
    fn lister(&self) -> Option<&'static str> {
        match self.format {
            Some(Format::Json) => Some("`--format json`"),
            Some(Format::Pgsolver) => Some("`--format pgsolver`"),
            _ if self.strategy => Some("`--strategy`"),
            _ if matches!(self.algorithm, Algorithm::Reference) => Some("`--algorithm reference`"),
            Some(Format::Syntcomp) => Some("`--format syntcomp`"),
            Some(Format::Annotated | Format::Summary) | None => None,
        }
    }

    fn errand(&self) -> Errand {
        let wishes = Wishes {
            optimal: self.optimal,
            settles_claims: false,
            cheap_bounds: true,
            caveats: true,
            verifies: self.verify,
        };
        let engine = self.lister().map_or(self.game.model.engine, |_| Engine::Explicit);
        Errand { engine, scope: Scope::All, wishes }
    }

    /// For a listed game.
    fn solve(
        &self,
        format: Format,
        driver: Driver<'_>,
        selected: Range<usize>,
        has_policies: bool,
    ) -> Vec<Solved> {
        let options = self.options(format, driver, selected.clone(), has_policies);
        driver.solve_all(&Vec::from_iter(selected), options, self.verify)
    }

    /// Gives the results under each policy, after the whole game has met `limit`.
    fn solve_policies(
        &self,
        input: &Input<Outline>,
        limit: &Diagnostic,
        destination: &Destination,
        console: &Console,
    ) -> Result<(), Failure> {
        let format = self.format.unwrap_or(Format::Annotated);
        if self.write || self.values || !matches!(format, Format::Annotated | Format::Summary) {
            return Err(suggest_a_policy(console));
        }
        console.progress().keep_results();
        let solve = |driver: Driver<'_>| self.solve(format, driver, input.selected.clone(), true);
        let policies = input.games().solve_policies(self.errand(), solve);
        let messages = review(input.games(), &[], &policies, console)?;
        if let Some(results) = Results::of_policies(&policies, limit) {
            console.progress().hide();
            self.print_for_people(format, input.text.as_ref(), &results, destination, console)?;
        }
        console.report_all(&messages)
    }

    fn format_for<T>(&self, input: &Input<T>, driver: Driver<'_>) -> Result<Format, Diagnostic> {
        driver.require_objectives()?;
        let objectives = &driver.model.objectives[input.selected.clone()];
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
            return Err(usage(match driver.model.source {
                Source::Automaton(_) => "an automaton cannot be annotated",
                _ => "a PGSolver file cannot be annotated",
            })
            .help("`costgame convert --to game` makes a .game file of it"));
        }
        if format == Format::Pgsolver {
            pgsolver::require_expressible(objectives)?;
        }
        if format == Format::Syntcomp {
            circuit::require_automaton(driver.model, "--format syntcomp")?;
        }
        Ok(format)
    }

    fn options(
        &self,
        format: Format,
        driver: Driver<'_>,
        selected: Range<usize>,
        has_policies: bool,
    ) -> Options {
        let selected = &driver.model.objectives[selected];
        let has_deadlines = selected.iter().any(|named| named.objective.has_deadlines());
        let strategies = match format {
            _ if self.strategy || self.verify => Strategies::Both,
            Format::Pgsolver => Strategies::Both,
            Format::Annotated => Strategies::Cheap,
            // A policy is compared with the best strategy.
            Format::Summary if has_policies => Strategies::Cheap,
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
            caveats: driver.has_caveats()
                && (has_deadlines || matches!(format, Format::Annotated | Format::Summary)),
            ..Options::default()
        }
    }

    fn print(
        &self,
        format: Format,
        input: &Input<PolicyGame>,
        results: &Results<'_>,
        destination: &Destination,
        console: &Console,
    ) -> Result<(), Failure> {
        match format {
            Format::Json => destination.write(console, |out| {
                let parts = json::Parts { strategies: self.strategy, values: self.values };
                json::write(
                    out,
                    results.model.listed(),
                    &Vec::from_iter(results.solutions()),
                    parts,
                )
            }),
            Format::Pgsolver => destination.write(console, |out| {
                let write =
                    |(_, solution)| pgsolver::write_solution(out, results.model.listed(), solution);
                results.solutions().try_for_each(write)
            }),
            Format::Syntcomp => results.solved.iter().try_for_each(|solved| {
                let answer = input.driver().syntcomp(solved, self.strategy)?;
                destination.write(console, |out| out.write_all(&answer))
            }),
            Format::Annotated | Format::Summary => {
                self.print_for_people(format, input.text.as_ref(), results, destination, console)
            }
        }
    }

    fn print_for_people(
        &self,
        format: Format,
        text: Option<&TextFile>,
        results: &Results<'_>,
        destination: &Destination,
        console: &Console,
    ) -> Result<(), Failure> {
        let flags = shell::line(&self.game.model.changes());
        match (format, text) {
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
                let source = file.map(|file| &*file.source);
                destination.write(console, |out| {
                    report::summary(out, results, source, destination.style())
                })
            }
        }
    }
}
