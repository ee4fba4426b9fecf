//! The library's public face.

mod error;
mod game;
mod loader;
pub(crate) mod loading;
mod options;
mod solution;
pub(crate) mod stack;

pub use error::{Error, ErrorKind};
pub use game::Game;
pub use loader::Loader;
pub use options::{Algorithm, Options};
pub use solution::{Bound, Solution};

pub use crate::ir::Player;
