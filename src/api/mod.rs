//! The library's public face. The `pub(crate)` modules are what it shares with the command and
//! the language server.

pub(crate) mod claims;
mod error;
mod game;
mod loader;
pub(crate) mod loading;
mod options;
mod solution;

pub use error::{Error, ErrorKind};
pub use game::Game;
pub use loader::Loader;
pub use options::{Algorithm, Options};
pub use solution::{Bound, Solution};

pub use crate::ir::Player;
