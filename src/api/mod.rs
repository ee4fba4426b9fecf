//! The library's public face.

mod answer;
mod builder;
mod diagnostic;
mod error;
mod game;
mod limits;
mod loader;
mod objective;
mod options;
mod play;
mod solution;
mod verification;
mod vertex;

pub use answer::Answer;
pub use builder::Builder;
pub use diagnostic::{Diagnostic, Span};
pub use error::{Error, ErrorKind};
pub use game::Game;
pub use limits::Cancellation;
pub use loader::Loader;
pub use objective::{Demand, Objective};
pub use options::{Algorithm, Options};
pub use play::Play;
pub use solution::{Bound, Caveat, Solution};
pub use vertex::Vertex;

pub use crate::ir::Player;
pub use crate::model::Value;
