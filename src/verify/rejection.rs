//! Why a solution is wrong.

use crate::budget::Limit;
use crate::ir::{GoalName, Player, State, Vertex, VertexSet, Wait};
use crate::plays::Play;

/// Each path and play begins in the region of the player at fault, and follows their strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// The solution is for a game with this many vertices or edges.
    WrongSize {
        claimed: u64,
        what: &'static str,
    },
    WrongCondition {
        claimed: GoalName,
    },
    /// The solution is for an objective that gives this kind another deadline, or none.
    WrongDeadline {
        kind: usize,
        claimed: Option<Wait>,
    },
    NotAPartition {
        vertex: Vertex,
        is_in_both: bool,
    },
    /// The winner that is named does not win all start vertices by these regions.
    WrongWinner {
        region0: VertexSet,
    },
    /// The player is said to win from `vertex`.
    NoStrategy {
        player: Player,
        vertex: Vertex,
    },
    NotAnEdge {
        player: Player,
        from: Vertex,
        to: Vertex,
    },
    /// The strategy has no move at the end of `path`, where its memory is `state`.
    NoMove {
        player: Player,
        path: Vec<Vertex>,
        state: State,
    },
    /// The last edge of `path` leaves the player's region.
    LeavesRegion {
        player: Player,
        path: Vec<Vertex>,
    },
    /// `path` ends at an avoided vertex, or for Player 1 at the goal.
    EndsBadly {
        player: Player,
        path: Vec<Vertex>,
    },
    MayNotRestart {
        player: Player,
    },
    /// Player 0 loses: the first vertex of the cycle raises a request that the cycle never answers.
    Unanswered {
        kind: usize,
        play: Play,
    },
    /// Player 0 loses a strict condition: the request at `request` is never answered.
    LeftOpen {
        kind: usize,
        request: Vertex,
        play: Play,
    },
    /// Player 0 loses: the request at `request` stays open in a cycle that costs something. Unless
    /// the condition is bounded, `way_back` leads from the cycle's first vertex to `request` again.
    Stalled {
        kind: usize,
        request: Vertex,
        play: Play,
        way_back: Vec<Vertex>,
    },
    /// Player 0 loses: the request at `request` has waited past its deadline at the end of `path`.
    /// Unless the condition is bounded, the play can return to it.
    MissesDeadline {
        kind: usize,
        request: Vertex,
        wait: Wait,
        path: Vec<Vertex>,
    },
    /// Player 1 loses this play. If he `restarts`, he loses it under the bounded condition.
    Escaped {
        play: Play,
        restarts: bool,
    },
    /// The nogood with this index does not follow from the game.
    GapInCertificate {
        nogood: usize,
    },
    /// She wins a play that follows the nogoods for ever.
    EndlessCertificate,
    /// `bound` and `bound_interval` contradict each other.
    BoundOutsideInterval,
    /// A guarantee or a bound is claimed where none is defined.
    NoGuarantee {
        player: Player,
    },
    WrongGuarantee {
        claimed: Wait,
        actual: Wait,
    },
    WrongWait {
        kind: usize,
        claimed: Wait,
        actual: Wait,
    },
    /// It is claimed that there is no bound, but Player 0's strategy guarantees `actual`.
    BoundExists {
        actual: Wait,
    },
    /// Player 0's strategy fails to keep to the claimed bound, or does better than it.
    WrongBound {
        claimed: Wait,
        actual: Wait,
    },
}

/// Why checking ends early.
pub enum Stop {
    Rejected(Rejection),
    Limit(Limit),
}

impl From<Rejection> for Stop {
    fn from(rejection: Rejection) -> Stop {
        Stop::Rejected(rejection)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}
