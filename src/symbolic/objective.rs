//! An objective whose sets and costs are diagrams. It mirrors [`crate::ir::Objective`].

use super::order::Path;
use super::values::Integer;
use crate::diagram::Bdd;
use crate::ir::{Demand, Wait};

/// A play *satisfies* it if it has infinitely many responses, or only finitely many requests.
#[derive(Clone)]
pub struct Pair {
    pub request: Bdd,
    pub response: Bdd,
}

/// A kind of request: a pair, an odd color, or the way to the goal.
#[derive(Clone)]
pub struct Kind {
    /// No vertex is in both.
    pub raises: Bdd,
    pub answers: Bdd,
    /// Of each edge.
    pub cost: Integer,
    pub deadline: Option<Wait>,
    /// Where its variables belong in the order, and a number that no other kind of the objective has.
    pub place: (Path, usize),
}

#[derive(Clone)]
pub struct Objective {
    pub demand: Demand,
    pub kinds: Vec<Kind>,
    pub assumed: Vec<Pair>,
    pub avoided: Bdd,
    /// Present for `reach`. None is avoided.
    pub targets: Option<Bdd>,
}

impl Objective {
    pub fn deadlines(&self) -> Vec<Option<Wait>> {
        self.kinds.iter().map(|kind| kind.deadline).collect()
    }

    pub fn kinds_without_deadline(&self) -> Vec<usize> {
        (0..self.kinds.len()).filter(|&kind| self.kinds[kind].deadline.is_none()).collect()
    }

    /// The deadlines, with `bound` as one more for each of `kinds`.
    pub fn deadlines_with(&self, kinds: &[usize], bound: Wait) -> Vec<Option<Wait>> {
        let mut deadlines = self.deadlines();
        for &kind in kinds {
            deadlines[kind] = Some(deadlines[kind].map_or(bound, |own| own.min(bound)));
        }
        deadlines
    }

    /// The same with no request forgiven, unless it forgives none. Deadlines that hold only in the long
    /// run are left out.
    pub fn strict_twin(&self) -> Option<Objective> {
        let demand = self.demand.strict_twin().filter(|_| !self.kinds.is_empty())?;
        let mut twin = Objective { demand, ..self.clone() };
        if self.demand.is_eventually_bounded() {
            twin.kinds.iter_mut().for_each(|kind| kind.deadline = None);
        }
        Some(twin)
    }

    /// The same with no late request forgiven, unless it forgives none. If Player 0 `needs_forgiving`
    /// for an unanswered request, it is only about the deadlines.
    pub fn punctual_twin(&self, needs_forgiving: bool) -> Option<Objective> {
        let mut twin = Objective { demand: Demand::StrictCost, ..self.clone() };
        if needs_forgiving {
            twin.demand = Demand::BoundedCost;
            twin.kinds.retain(|kind| kind.deadline.is_some());
        }
        let has_deadlines = self.kinds.iter().any(|kind| kind.deadline.is_some());
        (has_deadlines && self.demand.is_eventually_bounded()).then_some(twin)
    }
}
