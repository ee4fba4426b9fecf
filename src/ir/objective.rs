use std::sync::Arc;

use super::{Arena, Color, Condition, Costs, Demand, Family, Vertex, VertexSet};

/// A Streett pair with the cost function that measures its waits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pair {
    pub request: Arc<VertexSet>,
    pub response: Arc<VertexSet>,
    pub costs: Costs,
}

/// The kinds of request in an objective. A *kind* is an index into `odd_colors` or the pairs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Requests {
    /// Parity with one cost function. `odd_colors` is [`Arena::odd_colors`].
    Colors {
        odd_colors: Vec<Color>,
        costs: Costs,
    },
    /// Parity with a cost function for each of the arena's odd colors.
    ColorsWithOwnCosts {
        odd_colors: Vec<Color>,
        costs: Vec<Costs>,
    },
    Pairs(Vec<Pair>),
}

/// What Player 0 wants.
///
/// The costs in `requests` always give the demand its meaning: they are [`Costs::FREE`] when it is
/// classical and [`Costs::STEPS`] when it is bounded or finitary.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objective {
    pub demand: Demand,
    pub requests: Requests,
}

impl Objective {
    /// `costs` is ignored unless the demand takes costs.
    pub fn parity(arena: &Arena, demand: Demand, costs: Costs) -> Objective {
        let costs = implied_costs(demand).unwrap_or(costs);
        Objective { demand, requests: Requests::Colors { odd_colors: arena.odd_colors(), costs } }
    }

    /// The pairs' costs are ignored unless the demand takes costs.
    pub fn streett(demand: Demand, mut pairs: Vec<Pair>) -> Objective {
        if let Some(costs) = implied_costs(demand) {
            pairs.iter_mut().for_each(|pair| pair.costs = costs.clone());
        }
        Objective { demand, requests: Requests::Pairs(pairs) }
    }

    pub fn condition(&self) -> Condition {
        let family = match self.requests {
            Requests::Pairs(_) => Family::Streett,
            _ => Family::Parity,
        };
        Condition { demand: self.demand, family }
    }

    pub fn kind_count(&self) -> usize {
        match &self.requests {
            Requests::Colors { odd_colors, .. }
            | Requests::ColorsWithOwnCosts { odd_colors, .. } => odd_colors.len(),
            Requests::Pairs(pairs) => pairs.len(),
        }
    }

    pub fn costs(&self, kind: usize) -> &Costs {
        match &self.requests {
            Requests::Colors { costs, .. } => costs,
            Requests::ColorsWithOwnCosts { costs, .. } => &costs[kind],
            Requests::Pairs(pairs) => &pairs[kind].costs,
        }
    }
}

fn implied_costs(demand: Demand) -> Option<Costs> {
    match demand {
        Demand::Classical => Some(Costs::FREE),
        Demand::Bounded | Demand::Finitary => Some(Costs::STEPS),
        Demand::BoundedCost | Demand::Cost => None,
    }
}

/// An arena with one objective: all that a solver or the verifier needs.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub arena: &'a Arena,
    /// Bounds are measured from these. Regions and strategies cover every vertex.
    pub starts: &'a VertexSet,
    pub objective: &'a Objective,
}

impl Problem<'_> {
    /// Whether there is a bound to speak of: waits count, and Player 0 wins from a start vertex.
    pub fn has_bound(&self, region0: &VertexSet) -> bool {
        self.objective.demand != Demand::Classical && !self.starts.is_disjoint(region0)
    }

    /// Whether `vertex` opens a request of this kind. One that also answers it does not.
    pub fn raises(&self, vertex: Vertex, kind: usize) -> bool {
        match &self.objective.requests {
            Requests::Colors { odd_colors, .. }
            | Requests::ColorsWithOwnCosts { odd_colors, .. } => {
                self.arena.color(vertex) == odd_colors[kind]
            }
            Requests::Pairs(pairs) => {
                pairs[kind].request.contains(vertex) && !pairs[kind].response.contains(vertex)
            }
        }
    }

    pub fn answers(&self, vertex: Vertex, kind: usize) -> bool {
        match &self.objective.requests {
            Requests::Colors { odd_colors, .. }
            | Requests::ColorsWithOwnCosts { odd_colors, .. } => {
                let color = self.arena.color(vertex);
                color.is_multiple_of(2) && color > odd_colors[kind]
            }
            Requests::Pairs(pairs) => pairs[kind].response.contains(vertex),
        }
    }
}
