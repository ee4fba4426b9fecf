//! A snapshot for every error and warning about a `.game` file.

mod evaluation;
mod limits;
mod names;
mod objectives;
mod syntax;
mod types;
mod unfolding;
mod warnings;

use crate::support::Test;

const ARENA: &str = "arena { player0 a -> a; }";

/// The sources, each with what `check` says of it.
#[track_caller]
fn transcripts(exit: i32, sources: &[&str]) -> String {
    let transcript = |it| Test::new("check --no-solve test.game").game(it).exit(exit).transcript();
    sources.iter().map(transcript).collect()
}

#[track_caller]
fn errors(sources: &[&str]) -> String {
    transcripts(2, sources)
}

/// The errors of one file that has these lines and a small arena.
#[track_caller]
fn errors_of_items(lines: &[&str]) -> String {
    errors(&[&format!("{}\n{ARENA}", lines.join("\n"))])
}
