//! What the race asks of the algorithms that take part in it.

use crate::budget::Limit;
use crate::ir::Vertex;

/// An algorithm for parity games that works in short steps, so that it can take turns with others.
///
/// Its game is *sorted*: vertex 0 has the largest color, and the color of each further vertex is
/// the same as that of the one before, or one less. Racers rely on that: they compare colors by
/// comparing vertices, and size tables by the first color.
pub trait Racer {
    /// Takes one step, and returns its work: about how many vertices and edges it looked at. Some
    /// vertex must be undecided.
    fn step(&mut self) -> Result<usize, Limit>;

    /// What the race charges for a unit of its work.
    fn price(&self) -> usize;

    /// How many vertices are in its `dominions`.
    fn decided(&self) -> usize;

    fn dominions(&self) -> Dominions<'_>;
}

/// What a racer has decided for good. Each player can keep the play within their own part, and win
/// it.
pub struct Dominions<'a> {
    /// By player.
    pub won: [Vec<Vertex>; 2],
    /// By vertex. It is a winning move wherever the owner has won.
    pub moves: &'a [Vertex],
}
