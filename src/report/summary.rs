//! The results without the source.

use std::io::{self, Write};

use super::style::{Style, Tone};
use super::{Narrator, Results, policy, strategy_table, wording};
use crate::ir::{Player, Solution};
use crate::model::{Model, NamedObjective, Solved, SolvedPolicy};
use crate::text::{SourceFile, counted, printable, some_of};

/// How many bytes of vertex names a region shows.
const EXAMPLES_WIDTH: usize = 60;

/// Writes line by line, as the tables of strategies can be huge. `source` is the `.game` file, if
/// the game came from one.
pub fn summary(
    out: &mut dyn Write,
    results: &Results<'_>,
    source: Option<&SourceFile>,
    style: Style,
) -> io::Result<()> {
    let mut page = Page { out, results, source, style };
    match results.stopped {
        Some(limit) => page.line("", (Tone::Bad, policy::without_whole_game(limit)))?,
        None => writeln!(page.out, "{}", size(results.model))?,
    }
    results.solved.iter().try_for_each(|solved| page.objective(solved))?;
    results.policies.iter().try_for_each(|solved| page.policy(solved))?;
    let mut closing = results.provenance().into_iter().enumerate();
    closing.try_for_each(|(nth, text)| {
        page.line(if nth == 0 { "\n" } else { "" }, (Tone::Quiet, text))
    })
}

/// With the policy that the game is under, if there is one.
fn size(model: &Model) -> String {
    let size = wording::size(model);
    match model.restriction.as_ref().zip(policy::choices(model)) {
        Some((policy, choices)) => format!("under {}: {size}; {choices}", policy.name),
        None => size,
    }
}

struct Page<'a> {
    out: &'a mut dyn Write,
    results: &'a Results<'a>,
    source: Option<&'a SourceFile>,
    style: Style,
}

impl Page<'_> {
    fn line(&mut self, lead: &str, (tone, text): (Tone, String)) -> io::Result<()> {
        let mut line = lead.to_owned();
        self.style.paint(tone, &printable(&text), &mut line);
        writeln!(self.out, "{line}")
    }

    fn objective(&mut self, solved: &Solved) -> io::Result<()> {
        let model = self.results.model;
        let objective = &model.objectives[solved.objective];
        let heading = format!("{} ({})", objective.name, wording::condition(model, objective));
        let mut lead = "\n".to_owned();
        self.style.paint(Tone::Heading, &heading, &mut lead);
        lead.push_str(": ");
        let solution = match &solved.outcome {
            Ok(solution) => solution,
            Err(limit) => return self.line(&lead, (Tone::Bad, format!("stopped: {limit}"))),
        };
        for (nth, line) in wording::result(model, objective, solution).into_iter().enumerate() {
            self.line(if nth == 0 { &lead } else { "  " }, line)?;
        }
        Player::BOTH.into_iter().try_for_each(|player| self.region(player, objective, solution))?;
        for phrase in wording::waits(model, objective, solution, 0..solution.waits.len()) {
            self.line("  ", (Tone::Plain, phrase))?;
        }
        self.expectations(model, solved, "")?;
        for (player, strategy) in self.results.strategies_to_list(solution) {
            strategy_table::table(
                Narrator { model, objective },
                player,
                strategy,
                usize::MAX,
                |_| false,
            )
            .try_for_each(|line| self.line("  ", (Tone::Plain, line)))?;
        }
        Ok(())
    }

    fn region(
        &mut self,
        player: Player,
        objective: &NamedObjective,
        solution: &Solution,
    ) -> io::Result<()> {
        let model = self.results.model;
        let region = solution.region(player);
        let (Some(all), Some(hers)) =
            (model.vertex_count(), model.won_count(objective, &solution.region0))
        else {
            return Ok(());
        };
        let size = if player == Player::Zero { hers } else { &all - hers };
        let name = &model.player_names[player.index()];
        let mut text = format!("{name} wins {}", counted(&size, "vertex", "vertices"));
        if !region.is_empty() && size < all {
            let names = region.iter().map(|vertex| wording::name(model, vertex));
            text = format!("{text}: {}", some_of(names, size, EXAMPLES_WIDTH));
        }
        self.line("  ", (Tone::Player(player), text))
    }

    /// `subject` says which objective they are about, unless the heading does.
    fn expectations(&mut self, model: &Model, solved: &Solved, subject: &str) -> io::Result<()> {
        let (Some(source), Ok(solution)) = (self.source, &solved.outcome) else { return Ok(()) };
        for verdicts in wording::by_item(model, &solved.verdicts) {
            let expectation = &model.expectations[verdicts[0].0];
            let claim = wording::quote(&source.text[expectation.claim_span.range()]);
            self.line(
                &format!("  expect {subject}{claim}: "),
                wording::verdict(model, verdicts, solution),
            )?;
        }
        Ok(())
    }

    fn policy(&mut self, solved: &SolvedPolicy) -> io::Result<()> {
        let game = match &solved.outcome {
            Ok(game) => game,
            Err(error) => {
                let name = &solved.name;
                return self
                    .line(&format!("\nunder {name}: "), (Tone::Bad, policy::stopped(error)));
            }
        };
        self.line("\n", (Tone::Heading, size(&game.model)))?;
        for line in policy::outcomes(self.results, game) {
            self.line("  ", line)?;
        }
        for solved in &game.solved {
            let subject = format!("{}: ", game.model.objectives[solved.objective].name);
            self.expectations(&game.model, solved, &subject)?;
        }
        Ok(())
    }
}
