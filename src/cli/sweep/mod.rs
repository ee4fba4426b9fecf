//! `costgame sweep`.

mod printer;

use std::collections::HashSet;

use std::path::Path;
use std::sync::Arc;

use super::failure::usage;
use super::{Console, Destination, Failure, GameArgs, OutputArgs, Status, files};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, FileId};
use crate::driver::sweep::{Axis, Sweep, points};
use crate::formats::{Kind, Stream};
use crate::model::{Extent, Overrides};
use crate::sweep::{self, Listing};
use crate::text::SourceFile;
use printer::{Printer, show_sources};

/// Solve for many values of the constants, and print a row for each
///
/// `-o` with a .svg file plots the bound against the first constant. `--timeout` is for each row.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame sweep rover.game --over CAPACITY=1..12
  costgame sweep jobs.game --over N=2..6 --optimal -o jobs.svg
  costgame sweep port.game --over VIDEO=16..28 --optimal --pairs -o port.svg
  costgame sweep rover.game --over CAPACITY=6..16 --over 'SIZE={3, 4}' --format csv")]
pub struct Args {
    /// A constant and its values, as a set or with commas between them; repeat it for every combination
    #[arg(long, required = true, value_name = "NAME=SET")]
    over: Vec<String>,
    /// What to print [default: table, unless `-o` names a .csv or .json file]
    #[arg(long)]
    format: Option<Format>,
    /// Find the least bound on waits that Player 0 can guarantee
    #[arg(long)]
    optimal: bool,
    /// Check each solution with the independent verifier
    #[arg(long)]
    verify: bool,
    /// Give each pair a row, and a line in the plot, with its wait under Player 0's strategy
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    game: GameArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Aligned columns
    Table,
    /// The same columns, for a spreadsheet
    Csv,
    /// An array with an object for each row
    Json,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let file = args.output.destination(&[&args.game.file])?;
    let (destination, plot) = match args.wants_plot()? {
        true => (Destination::StandardOutput, Some(file)),
        false => (file, None),
    };
    let budget = args.game.limits.start(console);
    let source = read(&args.game.file, &budget, console)?;
    console.progress().keep_results();
    let overrides =
        Overrides { drops_expectations: true, ..args.game.model.overrides(Extent::Objectives) };
    let axes = args.axes(&source, &overrides, &budget, console)?;
    let sweep = Sweep {
        text: &source.text,
        overrides,
        axes: &axes,
        engine: args.game.model.engine,
        optimal: args.optimal,
        verifies: args.verify,
        by_pair: args.pairs,
        budget: &budget,
    };
    let listing = Listing::new(args.format(), &axes, args.pairs, destination.style());
    let mut printer = Printer::new(listing, &destination, &source, console);
    for point in points(&axes) {
        sweep.run(&point, &mut |event| printer.take(event))?;
        if !printer.has_reader()? && plot.is_none() {
            break;
        }
    }
    let (rows, status) = printer.finish()?;
    if args.format() == sweep::Format::Table {
        console.report_all(&Vec::from_iter(
            sweep::turning_points(&axes, &rows).into_iter().map(Diagnostic::remark),
        ))?;
    }
    if let Some(file) = plot {
        let (picture, has_points) = sweep::plot(&source.name, &axes, &rows, args.pairs);
        file.write_text(console, &picture)?;
        if !has_points {
            let lacking = if args.pairs { "the wait of a pair" } else { "a bound" };
            console.report(&Diagnostic::remark(format!(
                "the plot is empty, since no row has {lacking}"
            )));
        }
    }
    status.into_result()
}

fn read(path: &Path, budget: &Budget, console: &Console) -> Result<Arc<SourceFile>, Failure> {
    budget.begin_phase("reading");
    let stream = Stream::open(files::open(path)?).map_err(|it| files::cannot_read(path, &it))?;
    if stream.kind != Kind::Game {
        let message = format!(
            "`{}` is {}, which has no constants",
            files::name_of(path),
            stream.kind.describe()
        );
        return Err(Diagnostic::new(Code::WrongKindOfFile, message).into());
    }
    Ok(console.read_text(stream, path)?.source)
}

impl Args {
    fn extension(&self) -> Option<String> {
        Some(self.output.output.as_ref()?.extension()?.to_str()?.to_lowercase())
    }

    fn wants_plot(&self) -> Result<bool, Diagnostic> {
        match self.extension().as_deref() {
            Some(
                other @ ("png" | "pdf" | "jpg" | "jpeg" | "gif" | "eps" | "ps" | "tex" | "xlsx"
                | "ods"),
            ) => Err(usage(format!("`sweep` does not make .{other} files"))
                .help("name a .svg file for a plot, or a .csv or .json file for the rows")),
            extension => Ok(extension == Some("svg")),
        }
    }

    fn format(&self) -> sweep::Format {
        match self.format.or_else(|| clap::ValueEnum::from_str(&self.extension()?, false).ok()) {
            Some(Format::Table) | None => sweep::Format::Table,
            Some(Format::Csv) => sweep::Format::Csv,
            Some(Format::Json) => sweep::Format::Json,
        }
    }

    fn axes(
        &self,
        source: &Arc<SourceFile>,
        shared: &Overrides,
        budget: &Budget,
        console: &Console,
    ) -> Result<Vec<Axis>, Failure> {
        let name_in =
            |define: &String| define.split('=').next().unwrap_or_default().trim().to_owned();
        let mut names = HashSet::<String>::from_iter(shared.defines.iter().map(name_in));
        let mut axes = Vec::new();
        for over in &self.over {
            if !names.insert(name_in(over)) {
                let message = format!("`{}` is given its values twice", name_in(over));
                return Err(usage(message)
                    .help("name each constant in one `--over` or `-D`")
                    .into());
            }
            let mut overrides = shared.clone();
            overrides.defines.push(over.clone());
            show_sources(source, &overrides, console);
            let place = Arc::new(SourceFile::new("--over", over));
            console.sources().insert(FileId::of_define(shared.defines.len()), place);
            match Axis::new(&source.text, &overrides, budget) {
                Ok(axis) => axes.push(axis),
                Err(errors) => {
                    return Err(console
                        .report_all(&errors)
                        .err()
                        .unwrap_or(Failure::Reported(Status::BadInput)));
                }
            }
        }
        Ok(axes)
    }
}
