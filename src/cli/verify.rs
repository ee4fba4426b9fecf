//! `costgame verify`.

use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::{Console, Failure, GameArgs, Input, OutputArgs, Status, failure, files};
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::Doubts;
use crate::formats::{Quotes, Stream};
use crate::ir::Solution;
use crate::model::{Model, NamedObjective};
use crate::report::{Tone, bound, wording};
use crate::verify::ClaimedSolution;

/// Check a solution without the solver
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame solve arbiter.game --format json --strategy -o solution.json
  costgame verify arbiter.game solution.json
  costgame verify game.pg game.sol")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    /// A solution with strategies, in JSON or in PGSolver's format; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    solution: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination = args.output.destination(&[&args.game.file, &args.solution])?;
    let input = load_game(&args.game, &args.solution, console)?;
    let model = &input.model;
    let style = destination.style();
    let mut unsolved = Vec::from_iter(input.selected.clone());
    let mut doubts = Doubts::default();
    let mut text = String::new();
    let mut status = Status::Done;
    for (objective, claims) in read_claims(&input, &args.solution, console)? {
        unsolved.retain(|&other| other != objective);
        let name = &model.objectives[objective].name;
        text.extend([name, ": "]);
        match input.driver().verify_claims(objective, claims, true) {
            Ok((solution, verified)) => {
                doubts.add(
                    input.driver(),
                    objective,
                    &solution,
                    &verified,
                    solution.bound.is_some(),
                );
                if verified.has_his_region {
                    style.paint(Tone::Good, "verified", &mut text);
                    text += "; ";
                } else if model.starts.is_subset(&solution.region0) {
                    text += &format!("checked only where {} wins; ", model.player_names[0]);
                } else {
                    style.paint(Tone::Bad, "not vouched for", &mut text);
                    text += "; the solution says that ";
                }
                text += &findings(model, &model.objectives[objective], &solution);
            }
            Err(why) => {
                let outcome = console.unverified(&why);
                status = status.max(outcome);
                let word = if outcome == Status::Refuted { "REJECTED" } else { "not verified" };
                style.paint(Tone::Bad, word, &mut text);
            }
        }
        text.push('\n');
    }
    for index in unsolved {
        text.extend([&model.objectives[index].name, ": not in the solution\n"]);
        console.report(&left_out(&input, index));
    }
    text.extend(doubts.phrases().map(|doubt| format!("note: verify {doubt}\n")));
    destination.write_text(console, &text)?;
    status.into_result()
}

fn left_out(input: &Input, objective: usize) -> Diagnostic {
    let message = format!("the solution leaves out `{}`", input.model.objectives[objective].name);
    Diagnostic::new(Code::NotInSolution, message)
        .at(input.driver().span_of(objective), "this is not verified")
        .help("`--objective NAME` asks for one objective alone")
}

/// Loads the game that goes with `solution`.
pub fn load_game(game: &GameArgs, solution: &Path, console: &Console) -> Result<Input, Failure> {
    if files::is_standard_stream(&game.file) && files::is_standard_stream(solution) {
        return Err(
            failure::usage("the game and the solution cannot both be standard input").into()
        );
    }
    game.load(console)
}

/// What the solution file says of the selected objectives.
pub fn read_claims(
    input: &Input,
    path: &Path,
    console: &Console,
) -> Result<Vec<(usize, ClaimedSolution)>, Diagnostic> {
    input.objectives()?;
    // Opening waits for the first bytes, and only a running phase can time out.
    input.budget.begin_phase("reading the solution");
    let stream = Stream::open(files::open(path)?).map_err(|it| files::cannot_read(path, &it))?;
    let name = files::name_of(path);
    let mut sources = console.sources();
    let quotes = &mut Quotes::new(&name, &mut sources);
    input.driver().read_claims(stream, input.selected.clone(), quotes)
}

fn findings(model: &Model, named: &NamedObjective, solution: &Solution) -> String {
    let winner = wording::who_wins(model, named, &solution.region0);
    match solution.bound.and_then(|known| bound::vouched(model, named, known)) {
        Some(bound) => format!("{winner}; {bound}"),
        None => winner,
    }
}
