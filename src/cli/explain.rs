//! `costgame explain`.

use super::input::{Input, Opened, suggest_a_policy};
use super::{Console, Failure, GameArgs, OutputArgs};
use crate::driver::walking::Walking;
use crate::explain::Explanation;
use crate::ir::VertexSet;
use crate::model::Extent;
use crate::report::{Folding, messages};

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
    let folding = if args.full { Folding::Full } else { Folding::FoldedUnlessFull };
    let from = args.from.as_deref();
    let walking = Walking { engine: args.game.model.engine, from, optimal: args.optimal };
    let obtain = |question: &_, budget: &_| walking.explain(question, folding, budget);
    let explained = match args.game.open(Extent::Objectives, console, obtain)? {
        Opened::Game(input) => {
            let model = &input.model;
            let starts = match from {
                Some(name) => VertexSet::of(model.arena.vertex_count(), [input.vertex(name)?]),
                None => model.starts.clone(),
            };
            input.objectives()?;
            let Input { selected, question, budget, .. } = &*input;
            let listed = input.driver().explain(selected.clone(), &starts, args.optimal, folding);
            let walked =
                walking.rescue(&listed.stops, question.as_ref(), budget, |it, question| {
                    it.explain(question, folding, budget)
                });
            walked.filter(|walked| walked.stops.is_empty()).unwrap_or(listed)
        }
        Opened::Symbolic(input) => {
            let (input, explained) = input.split();
            input.objectives()?;
            explained
        }
        Opened::Policies(..) => return Err(suggest_a_policy(console)),
    };
    let text = |explanation| render(explanation, console, destination.is_colored());
    let texts = Vec::from_iter(explained.explanations.iter().map(text));
    if !texts.is_empty() {
        destination.write_text(console, &texts.join("\n"))?;
    }
    console.report_all(&explained.stops)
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
