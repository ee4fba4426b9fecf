//! What a solver can be asked for.

use crate::ir::Objective;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    #[default]
    Auto,
    /// The paper as written decides the regions. Strategies and bounds still come from `Auto`.
    Reference,
}

/// Which strategies are built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strategies {
    #[default]
    None,
    /// Those that cost little more than the regions: positional ones, and small finite-state ones.
    Cheap,
    Both,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub algorithm: Algorithm,
    pub strategies: Strategies,
    /// Whether to search for the optimal bound. Player 0's strategy then keeps to it.
    pub optimal: bool,
    /// Whether to look for caveats, as far as that is cheap next to the regions.
    pub caveats: bool,
    /// Whether a forgiven request comes with Player 1's way to keep it open.
    pub witness: bool,
    /// Whether only the winners of the start vertices are needed. That saves time with deadlines.
    pub only_starts: bool,
    pub against_deadlines: AgainstDeadlines,
}

/// What Player 1's strategy has to be if there are deadlines, where it can be exponential.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AgainstDeadlines {
    /// It remembers the waits, so that the verifier need not search them all.
    #[default]
    Proof,
    /// Any winning strategy will do.
    Playable,
    LeftOut,
}

impl Options {
    pub(super) fn strategies_for_him(self, objective: &Objective) -> Strategies {
        match self.against_deadlines {
            AgainstDeadlines::LeftOut if objective.has_deadlines() => Strategies::None,
            _ => self.strategies,
        }
    }

    pub(super) fn wants_proof(self) -> bool {
        self.strategies == Strategies::Both && self.against_deadlines == AgainstDeadlines::Proof
    }
}
