//! Why each player wins their region: the ranks that the fixpoints have gone through. The checker
//! reads them as a proof, and a play reads them as a strategy.
//!
//! A *state* is a vertex with what the [`Product`] remembers. *Layers* are growing sets, and from
//! what one adds, the player can force the next move into the one before.

use std::sync::Arc;

use super::objective::Pair;
use super::values::Integer;
use crate::diagram::Bdd;
use crate::ir::Wait;

/// Player 0 wins a play that satisfies all of `always`, and all of `goals` if all of `assumed`.
#[derive(Clone, Default)]
pub struct Condition {
    pub always: Vec<Pair>,
    pub assumed: Vec<Pair>,
    pub goals: Vec<Pair>,
}

/// The arena with a memory that follows from the play so far.
#[derive(Clone)]
pub struct Product {
    pub edges: Bdd,
    /// The states in which a play begins. Each vertex has one.
    pub fresh: Bdd,
    /// The variables of the memory, as a set.
    pub memory: Bdd,
    /// By kind, the states in which it is open.
    pub open: Vec<Bdd>,
    /// By kind, if it has a deadline, what its oldest request has waited. That includes the edge into
    /// a response, and stops growing just past the deadline.
    pub waits: Vec<Option<Integer>>,
    /// The states in which a deadline has been missed.
    pub late: Bdd,
    pub condition: Condition,
}

/// States that one player wins, given that they win the pieces before.
pub enum Piece {
    /// The first layer leads into the pieces before.
    Attractor(Vec<Bdd>),
    /// The player can stay in the region, and the opponent can leave it only for the pieces before.
    /// The player does the duties in turn, and wins if each target is visited again and again.
    Cycle { region: Bdd, duties: Vec<Duty> },
}

pub type Pieces = Vec<Arc<Piece>>;

pub struct Duty {
    pub target: Bdd,
    /// The first leads into the target.
    pub layers: Vec<Bdd>,
    /// What is left of the region, which the player wins if the opponent stays there.
    pub rest: Pieces,
}

/// Vertices that Player 0 wins, unless Player 1 moves to those of an earlier round.
pub struct Round {
    /// They build on the states at which she has reached her goal in time.
    pub pieces: Pieces,
    /// The vertices whose fresh state is won so.
    pub won: Bdd,
    /// Of vertices. The first leads into `won` or an earlier round.
    pub layers: Vec<Bdd>,
}

pub struct Proof {
    pub product: Product,
    /// Layers of vertices, for Player 1. The first leads to an avoided vertex.
    pub doomed: Vec<Bdd>,
    /// There are several only if the long run counts. She begins afresh in each.
    pub rounds: Vec<Round>,
    /// His win from the fresh states of all other vertices, building on the late states and the
    /// doomed vertices. If the long run counts, he begins it afresh after each long wait.
    pub his: Pieces,
}

/// What the way to a goal costs with best play.
pub struct Prices {
    /// Each cost of an edge, with the edges that have it.
    pub amounts: Vec<(i128, Bdd)>,
    /// Layers of vertices for Player 0, each with the price of those that it adds. The first is the
    /// goal.
    pub layers: Vec<(Wait, Bdd)>,
}
