//! `costgame positional`.

use std::path::PathBuf;

use clap::ValueHint;

use super::verify::{load_game, read_claims};
use super::{Console, Failure, GameArgs, OutputArgs};
use crate::formats::json;

/// Make Player 0's finite-state strategy positional
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  costgame solve blades.game --objective prompt --optimal --strategy --format json -o best.json
  costgame positional blades.game best.json")]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    /// A solution with a winning strategy for Player 0; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    solution: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination = args.output.destination(&[&args.game.file, &args.solution])?;
    let input = load_game(&args.game, &args.solution, console)?;
    let model = &input.model;
    let all_claims = read_claims(&input, &args.solution, console)?;
    let has_several = all_claims.len() > 1;
    let mut converted = Vec::new();
    for (objective, claims) in all_claims {
        let outcome =
            input.driver().make_positional(objective, claims).map_err(
                |error| match has_several {
                    true => error.help("`--objective NAME` picks one objective of the solution"),
                    false => error,
                },
            )?;
        let solution = outcome.map_err(|why| Failure::Reported(console.unverified(&why)))?;
        converted.push((&model.objectives[objective], solution));
    }
    let solutions = Vec::from_iter(converted.iter().map(|(objective, it)| (*objective, it)));
    let parts = json::Parts { strategies: true, values: false };
    destination.write(console, |out| json::write(out, model, &solutions, parts))
}
