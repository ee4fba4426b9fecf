//! A language and solver for parity and Streett games with costs.
#![allow(dead_code, unused_imports)]

mod api;
mod budget;
mod cli;
mod compile;
mod convert;
mod diagnostic;
mod explain;
mod fmt;
mod formats;
mod ir;
mod lsp;
mod model;
mod play;
mod positional;
#[cfg(test)]
mod random_games;
mod report;
mod solve;
mod syntax;
mod text;
mod verify;

pub use api::*;
pub use cli::run_command_line;
