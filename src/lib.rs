//! A language and solver for parity and Streett games with costs.
//!
//! Load a [`Game`] from `.game` or PGSolver text, solve one of its objectives, and ask the
//! [`Solution`] who wins:
//!
//! ```
//! use costgame::{Game, Player};
//!
//! let game = Game::parse(
//!     "arena {
//!        player1 ask color 1 -> wait;
//!        player1 wait -> wait, answer;
//!        player1 answer color 2 -> ask;
//!      }
//!      objective eventually: parity;
//!      objective promptly: finitary parity;",
//! )?;
//! assert_eq!(game.solve("eventually")?.winner(), Some(Player::Zero));
//! assert_eq!(game.solve("promptly")?.winner(), Some(Player::One));
//! # Ok::<(), costgame::Error>(())
//! ```
//!
//! A [`Builder`] makes a game in code, a [`Vertex`] leads through its arena, and a [`Play`] steps a
//! strategy. [`Loader::answer`] finds the winner of a game that is too large to list. With
//! `default-features = false` the crate leaves out the command line and the language server, and
//! their dependencies.

// Parts of the shared modules serve only the command line. The default build finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod budget;
#[cfg(feature = "cli")]
mod circuit;
#[cfg(feature = "cli")]
mod cli;
mod compile;
#[cfg(feature = "cli")]
mod convert;
mod diagnostic;
mod diagram;
mod driver;
#[cfg(feature = "cli")]
mod explain;
#[cfg(feature = "cli")]
mod export;
#[cfg(feature = "cli")]
mod fmt;
mod formats;
mod interactive;
mod intern;
mod ir;
#[cfg(feature = "cli")]
mod lsp;
mod model;
mod plays;
#[cfg(feature = "cli")]
mod positional;
mod report;
mod solve;
mod stack;
#[cfg(feature = "cli")]
mod sweep;
mod symbolic;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod tuning;
mod verify;

pub use api::*;
#[cfg(feature = "cli")]
pub use cli::run_command_line;
