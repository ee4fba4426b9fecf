//! `costgame convert`.

use super::{Console, Failure, GameArgs, OutputArgs};
use crate::convert::{GameFile, PgFile};
use crate::model::Extent;
use crate::text::visible_twin;

/// Translate between .game and PGSolver files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame convert game.pg.gz --to game -o game.game
  costgame convert arbiter.game -D N=2 --to game
  costgame convert delay.game --objective strict --to pg -o product.pg")]
pub struct Args {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    game: GameArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The unfolded arena, with its costs, pairs, objectives and expectations
    Game,
    /// One parity objective; for a bounded one, the product that has the same winners
    #[value(alias = "pgsolver")]
    Pg,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination = args.output.destination(&[&args.game.file])?;
    let input = args.game.load_to(Extent::Everything, console)?;
    input.budget.begin_phase("converting");
    match args.to {
        Format::Game => {
            let file = GameFile::new(&input.model, input.selected.clone());
            console.report_all(&file.warnings())?;
            let mut text = file.text(&input.budget)?;
            // A quoted name may hold control characters, and the language has no escapes for them.
            if destination.style().is_terminal {
                let shown = |it| if it == '\n' { it } else { visible_twin(it) };
                text = text.chars().map(shown).collect();
            }
            destination.write_text(console, &text)
        }
        Format::Pg => {
            let file = PgFile::new(&input.model, input.objective()?, &input.budget)?;
            console.report_all(&file.warnings())?;
            destination.write(console, |out| file.write(out))
        }
    }
}
