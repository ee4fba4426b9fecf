//! Foretells the work of listing a game and solving it, from its size.

use super::tuning::{
    DECIDING_A_BOUND, EDGES_PER_VERTEX, MOST_KINDS_COUNTED, OPTIMIZING, SOLVING_IN_THE_LONG_RUN,
    SOLVING_SAFETY, SOLVING_WITH_WAITS, SOLVING_WITHOUT_WAITS, UNFOLDING_A_VERTEX,
    UNFOLDING_AN_EDGE, VERIFYING,
};
use crate::budget::Budget;
use crate::ir::Goal;
use crate::model::{Census, Count, Model, claims};
use crate::symbolic::Wishes;

/// What is not known counts as little, so no forecast from a census exceeds that from the listing.
#[derive(Clone, Copy)]
pub struct Size<'a> {
    vertices: u64,
    edges: u64,
    /// For its objectives and claims alone. Absent if it may have some that the listed game has not.
    outline: Option<&'a Model>,
}

impl<'a> Size<'a> {
    pub fn of(listed: &'a Model) -> Size<'a> {
        let arena = &listed.listed().arena;
        Size {
            vertices: arena.vertex_count() as u64,
            edges: arena.edge_count() as u64,
            outline: Some(listed),
        }
    }

    pub fn counted(census: &Census, outline: &'a Model) -> Size<'a> {
        let capped = |count: &Count| u64::try_from(count).unwrap_or(u64::MAX);
        let vertices = capped(&census.vertices().unwrap_or_else(|| census.starts.clone()));
        Size {
            vertices,
            edges: census.edges.as_ref().map_or(vertices, capped),
            outline: census.families.as_ref().map(|_| outline),
        }
    }

    /// The other methods are only for a size that does.
    pub fn fits(self, budget: &Budget) -> bool {
        self.vertices <= budget.max_states() && self.edges <= budget.max_edges()
    }

    pub fn unfolding(self) -> u64 {
        self.vertices * UNFOLDING_A_VERTEX + self.edges * UNFOLDING_AN_EDGE
    }

    pub fn solving(self, objectives: &[usize], wishes: Wishes) -> u64 {
        let Some(model) = self.outline else { return 0 };
        let for_an_edge = |&index: &usize| {
            let objective = &model.objectives[index].objective;
            let demand = objective.demand();
            let [base, per_kind] = match objective.goal {
                Goal::Safety => SOLVING_SAFETY,
                _ if demand.is_eventually_bounded() => SOLVING_IN_THE_LONG_RUN,
                Goal::Respond { .. } if demand.measures_waits() => SOLVING_WITH_WAITS,
                _ => SOLVING_WITHOUT_WAITS,
            };
            let kinds = (objective.kind_count() as u64).min(MOST_KINDS_COUNTED);
            let factor = match objective.goal {
                Goal::Reach { .. } => 1,
                _ if !objective.is_about_a_bound() => 1,
                _ if wishes.optimal => OPTIMIZING,
                _ if wishes.settles_claims && claims::has_bound_claim(model, index) => {
                    DECIDING_A_BOUND
                }
                _ => 1,
            };
            (base + per_kind * kinds) * (factor + u64::from(wishes.verifies) * VERIFYING)
        };
        let edges = self.edges + self.vertices * EDGES_PER_VERTEX;
        edges.saturating_mul(objectives.iter().map(for_an_edge).sum())
    }
}
