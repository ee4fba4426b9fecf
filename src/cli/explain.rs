//! `costgame explain`.

use super::{Console, Failure, GameArgs, Input, OutputArgs};
use crate::budget::Limit;
use crate::explain::{self, Explanation};
use crate::ir::{Bound, Solution, VertexSet};
use crate::report::{Folding, Narrator, messages};
use crate::solve::{Options, Strategies};

/// Say why the winner wins, on the source
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame explain delay.game --objective prompt --from a
  costgame explain arbiter.game --optimal")]
pub struct Args {
    /// Begin at this vertex [default: the start vertices, or one that Player 1 wins]
    #[arg(long, value_name = "VERTEX")]
    from: Option<String>,
    /// Give Player 0 a strategy that keeps to the optimal bound, and show why none does better
    #[arg(long)]
    optimal: bool,
    /// Show every move, and fold away none in the middle of a long play
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    game: GameArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination = args.output.destination(&[&args.game.file])?;
    let input = args.game.load(console)?;
    let model = &input.model;
    let starts = match &args.from {
        Some(name) => VertexSet::of(model.arena.vertex_count(), [input.vertex(name)?]),
        None => model.starts.clone(),
    };
    input.objectives()?;
    let folding = if args.full { Folding::Full } else { Folding::FoldedUnlessFull };
    let mut explanations = Vec::new();
    let mut stops = Vec::new();
    for index in input.selected.clone() {
        let stopped = |limit: &Limit, doing| input.driver().stopped(index, limit, doing);
        let narrator = Narrator { model, objective: &model.objectives[index] };
        let explained = solve_from(&input, index, &starts, args.optimal).and_then(|solution| {
            if let Bound::Between { stopped_by, .. } = &solution.bound {
                stops.push(stopped(stopped_by, "searching for the optimal bound of"));
            }
            let budget = &input.budget;
            explanations.push(explain::explain(narrator, &starts, &solution, folding, budget)?);
            if args.optimal {
                explanations.extend(explain::explain_optimum(
                    narrator, &starts, &solution, folding, budget,
                )?);
            }
            explanations
                .extend(explain::explain_forgiven(narrator, &starts, &solution, folding, budget)?);
            Ok(())
        });
        stops.extend(explained.err().map(|limit| stopped(&limit, "explaining")));
    }
    let text = |explanation| render(explanation, console, destination.is_colored());
    let texts = Vec::from_iter(explanations.iter().map(text));
    if !texts.is_empty() {
        destination.write_text(console, &texts.join("\n"))?;
    }
    console.report_all(&stops)
}

/// Both strategies, with Player 0's bound measured from `starts`.
pub fn solve_from(
    input: &Input,
    objective: usize,
    starts: &VertexSet,
    optimal: bool,
) -> Result<Solution, Limit> {
    let options = Options {
        strategies: Strategies::Both,
        optimal,
        caveats: input.has_caveats(),
        ..Options::default()
    };
    input.driver().solve_from(objective, starts, options)
}

fn render(explanation: &Explanation, console: &Console, is_colored: bool) -> String {
    let mut text = messages::human(&explanation.reason, &console.sources(), is_colored);
    text.extend([&explanation.preface, "\n\n"]);
    for (stage, number) in explanation.stages.iter().zip(1..) {
        text.push_str(&format!("{number:>3}. {}\n", stage.replace('\n', "\n     ")));
    }
    text.extend(["\n", &explanation.conclusion, "\n"]);
    text
}
