//! The groups of arguments that commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{Console, Destination, Failure};
use crate::budget::Budget;
use crate::driver::Engine;
use crate::ir::Condition;
use crate::model::{Extent, Overrides};

/// One game, with all that decides how it is loaded.
#[derive(clap::Args)]
pub struct GameArgs {
    /// A .game, PGSolver or HOA file, plain or compressed; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(clap::Args)]
pub struct ModelArgs {
    /// Replace the value of a constant
    #[arg(short = 'D', long = "define", value_name = "NAME=EXPR", help_heading = "Game")]
    pub defines: Vec<String>,
    /// Use only this objective of the file
    #[arg(long, value_name = "NAME", help_heading = "Game")]
    pub objective: Option<String>,
    /// Use the game under this policy of the file
    #[arg(long, value_name = "NAME", help_heading = "Game")]
    pub policy: Option<String>,
    /// Use one objective, `main`, with this condition in place of the file's own
    #[arg(long, value_name = "NAME", value_parser = condition_parser(), help_heading = "Game")]
    pub condition: Option<Condition>,
    /// Whether the vertices are listed, or kept in decision diagrams
    #[arg(long, default_value = "auto", help_heading = "Game")]
    pub engine: Engine,
}

impl ModelArgs {
    pub fn overrides(&self, extent: Extent) -> Overrides {
        Overrides {
            defines: self.defines.clone(),
            condition: self.condition,
            drops_expectations: false,
            policy: self.policy.clone(),
            objective: self.objective.clone(),
            extent,
        }
    }

    /// The words of another command about one objective of the same game.
    pub fn command(&self, name: &str, file: &Path, objective: &str) -> Vec<String> {
        let file = match file.to_string_lossy() {
            name if name.len() > 1 && name.starts_with('-') => format!("./{name}"),
            name => name.into_owned(),
        };
        let mut words = vec!["costgame".to_owned(), name.to_owned(), file];
        words.extend(self.changes());
        words.extend(["--objective".to_owned(), objective.to_owned()]);
        words
    }

    /// The flags that make the game differ from its file.
    pub fn changes(&self) -> Vec<String> {
        let defines = self.defines.iter().map(|define| ["-D".to_owned(), define.clone()]);
        let condition = self.condition.map(|it| ["--condition".to_owned(), it.to_string()]);
        let policy = self.policy.clone().map(|name| ["--policy".to_owned(), name]);
        defines.chain(condition).chain(policy).flatten().collect()
    }
}

fn condition_parser() -> impl TypedValueParser<Value = Condition> {
    // clap wants names that live for ever.
    let names = Condition::all().map(|condition| &*condition.to_string().leak());
    PossibleValuesParser::new(names)
        .try_map(|name| Condition::named(&name).ok_or("no such condition"))
}

#[derive(clap::Args)]
pub struct LimitArgs {
    /// Stop at this many vertices or product states
    #[arg(long, value_name = "N", value_parser = parse_count, help_heading = "Limits")]
    #[arg(default_value_t = Budget::DEFAULT_MAX_STATES)]
    max_states: u64,
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = "Limits")]
    timeout: Option<Duration>,
    /// Print the time and size of each phase to standard error
    #[arg(long, help_heading = "Limits")]
    stats: bool,
}

impl LimitArgs {
    /// Starts the clock and the progress display.
    pub fn start(&self, console: &Console) -> Budget {
        let budget = Budget::new(self.max_states, self.timeout);
        console.progress().watch(budget.clone(), self.stats);
        budget
    }
}

/// Takes `50000000`, `50_000_000`, `50,000,000`, `5e7` and `50M`.
fn parse_count(text: &str) -> Result<u64, String> {
    let digits = text.replace(['_', ','], "");
    let (number, scale) = [("k", 1e3), ("K", 1e3), ("M", 1e6), ("G", 1e9)]
        .into_iter()
        .find_map(|(suffix, scale)| Some((digits.strip_suffix(suffix)?, scale)))
        .unwrap_or((&digits, 1.0));
    let count = number.parse::<f64>().ok().map(|number| number * scale);
    let whole = count.filter(|count| *count >= 1.0 && (count - count.round()).abs() < 1e-6);
    whole
        .map(|count| count.round() as u64)
        .ok_or("expected a whole number, like 5000 or 200M".into())
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, like 30 or 0.5".into())
}

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write to this file in place of standard output
    #[arg(short = 'o', long = "output", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

impl OutputArgs {
    /// Refuses to replace any of `inputs`. Call it before long work, so that it fails early.
    pub fn destination(&self, inputs: &[&Path]) -> Result<Destination, Failure> {
        Ok(Destination::new(self.output.as_deref(), inputs)?)
    }
}
