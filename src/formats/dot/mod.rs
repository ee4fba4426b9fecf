//! Pictures of arenas: round vertices for Player 0 and square ones for Player 1, as in the paper.
//!
//! A `Scene` is the part of the game to show, and a `Picture` says what each part looks like.
//! `graphviz` and `tikz` only spell that out.

pub mod graphviz;
mod layout;
mod legend;
mod picture;
mod scene;
mod tex;
mod text;
pub mod tikz;

pub use layout::Layout;
pub use picture::Picture;
pub use scene::Scene;

use crate::ir::Solution;
use crate::model::{Model, NamedObjective};

/// By player: tints of the sky blue and the orange of Okabe and Ito's color-blind-safe palette.
const FILLS: [&str; 2] = ["C4E4F7", "F2C566"];
/// By player: the blue and the vermilion of that palette.
const INKS: [&str; 2] = ["0072B2", "D55E00"];
const PLAIN_INK: &str = "555555";

#[derive(Clone, Copy)]
pub struct Drawing<'a> {
    pub model: &'a Model,
    pub scene: &'a Scene,
    pub objective: Option<&'a NamedObjective>,
    /// Of `objective`.
    pub solution: Option<&'a Solution>,
}
