//! `costgame check`.

use std::path::{Path, PathBuf};

use super::input::suggest_a_policy;
use super::{Console, Failure, LimitArgs, ModelArgs, Opened, OutputArgs, Status, files, shell};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::driver::{Checked, Errand, FailedClaim, Finding, Games, Scope};
use crate::model::claims::Refutation;
use crate::model::{Extent, Model, PolicyGame, SolvedPolicy};
use crate::report::{Tone, wording};
use crate::text::{counted, printable};

/// Compile games, show their warnings and test every `expect`
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame check examples/*.game
  costgame check arbiter.game -D N=6")]
pub struct Args {
    /// .game, PGSolver or HOA files; `-` is standard input
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Stop after compiling
    #[arg(long)]
    no_solve: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination =
        args.output.destination(&Vec::from_iter(args.files.iter().map(PathBuf::as_path)))?;
    let budget = args.limits.start(console);
    let mut worst = Status::Done;
    let mut lines = String::new();
    for path in &args.files {
        let checked = check(path, &args, &budget, console);
        // With one file, a line that says it could not be loaded would add nothing to the error.
        let has_line = args.files.len() > 1 || checked.is_ok();
        let (status, text) =
            checked.unwrap_or_else(|failure| match console.conclude(Err(failure)) {
                Status::Limit => (Status::Limit, "stopped at a limit".to_owned()),
                status => (status, "has errors".to_owned()),
            });
        worst = worst.max(status);
        if has_line {
            lines.extend([&printable(&files::name_of(path)), ": "]);
            let tone = if status == Status::Done { Tone::Good } else { Tone::Bad };
            destination.style().paint(tone, &text, &mut lines);
            lines.push('\n');
        }
        if destination.is_stream() {
            destination.write_text(console, &std::mem::take(&mut lines))?;
        }
    }
    destination.write_text(console, &lines)?;
    worst.into_result()
}

/// The status of one file, and a phrase that sums it up.
fn check(
    path: &Path,
    args: &Args,
    budget: &Budget,
    console: &Console,
) -> Result<(Status, String), Failure> {
    let scope = if args.no_solve { Scope::None } else { Scope::Claimed };
    let errand = Errand::to_check(args.model.engine, scope);
    let obtain = |question: &_, budget: &_| errand.obtain(question, budget);
    let opened = Opened::new(path, &args.model, Extent::Claims, budget.clone(), console, obtain)?;
    let input = match opened {
        Opened::Game(input) => {
            let objectives = Vec::from_iter(input.selected.clone());
            input.solve(errand, |driver| driver.check(&objectives, scope))
        }
        Opened::Symbolic(input) => *input,
        Opened::Policies(input, None) => {
            let checked = input.games().check(&[], &Vec::from_iter(input.selected.clone()), errand);
            return tell(checked, input.games(), &input.model.objectives, path, args, console);
        }
        Opened::Policies(_, Some(_)) => return Err(suggest_a_policy(console)),
    };
    let PolicyGame { model, solved, .. } = &input.model;
    let games = input.driver().games();
    let checked = games.check(solved, &Vec::from_iter(input.selected.clone()), errand);
    let names = Vec::from_iter(model.objectives.iter().map(|objective| objective.name.clone()));
    tell(checked, games, &names, path, args, console)
}

/// Reports the findings. `names` are those of the objectives.
fn tell(
    Checked { findings, claim_count: total, held, policies }: Checked,
    games: Games<'_>,
    names: &[String],
    path: &Path,
    args: &Args,
    console: &Console,
) -> Result<(Status, String), Failure> {
    let mut status = Status::Done;
    let mut failed = 0;
    for Finding { diagnostic, failure } in findings {
        let help =
            failure.as_ref().and_then(|it| how_to_see_why(games, names, it, path, &args.model));
        let reported = console.report(&help.into_iter().fold(diagnostic, Diagnostic::help));
        status = status.max(if failure.is_some() { Status::Refuted } else { reported });
        failed += usize::from(failure.is_some());
    }
    let size = games.loaded.map_or_else(|| sizes(&policies), wording::size);
    let all = counted(total, "expectation", "expectations");
    let under_policies = policies.iter().flat_map(|it| &it.outcome).map(|game| &game.model);
    let is_symbolic = games.loaded.into_iter().chain(under_policies).any(Model::is_symbolic);
    let text = match status {
        Status::Done if total == 0 => format!("ok, nothing is expected ({size})"),
        Status::Done if args.no_solve => format!("ok, not solved ({size})"),
        Status::Done => format!("ok, {all} {} ({size})", if total == 1 { "holds" } else { "hold" }),
        Status::Refuted if is_symbolic => format!("{failed} of {all} failed ({size})"),
        // Diagrams often find the winners and decline a bound.
        Status::Limit if is_symbolic && held > 0 => {
            let verb = if held == 1 { "holds" } else { "hold" };
            format!("stopped at a limit, but {held} of {all} {verb} ({size})")
        }
        Status::Refuted => format!("{failed} of {all} failed"),
        Status::Limit | Status::BadInput => return Err(Failure::Reported(status)),
    };
    Ok((status, text))
}

/// Like `under fair: 3 vertices, 4 edges`, for each policy whose game was unfolded.
fn sizes(policies: &[SolvedPolicy]) -> String {
    let size = |SolvedPolicy { name, outcome, .. }: &SolvedPolicy| match outcome {
        Ok(game) => format!("under {name}: {}", wording::size(&game.model)),
        Err(_) => format!("under {name}: stopped"),
    };
    Vec::from_iter(policies.iter().map(size)).join("; ")
}

fn how_to_see_why(
    games: Games<'_>,
    objectives: &[String],
    failure: &FailedClaim,
    path: &Path,
    args: &ModelArgs,
) -> Option<String> {
    let mut words = args.command("explain", path, &objectives[failure.objective]);
    if let Some(policy) = failure.policy.filter(|_| args.policy.is_none()) {
        words.extend(["--policy".to_owned(), games.policies[policy].name.clone()]);
    }
    match failure.refutation {
        Refutation::Vertex { .. } => words.extend(["--from".to_owned(), failure.vertex.clone()?]),
        Refutation::Bound(_) if failure.deadline.is_some() => {}
        Refutation::Bound(_) => words.push("--optimal".to_owned()),
        Refutation::NoBound => return None,
    }
    let command = shell::line(&words);
    Some(match &failure.deadline {
        Some((pair, deadline)) => {
            format!(
                "to see why, list `{pair} within {deadline}` in the objective, and run `{command}`"
            )
        }
        None => format!("to see why, run `{command}`"),
    })
}
