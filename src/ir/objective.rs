use std::sync::Arc;

use super::{
    Arena, Color, Condition, Costs, Demand, Family, GoalName, Player, Vertex, VertexSet, Wait,
};

/// A Streett pair with the cost function that measures its waits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pair {
    pub request: Arc<VertexSet>,
    pub response: Arc<VertexSet>,
    pub costs: Costs,
    /// What its waits have to keep to. Only a demand that measures waits has one.
    pub deadline: Option<Wait>,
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

/// A pair that a play has to satisfy, in the classical sense, in order to be *fair*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assumption {
    pub request: Arc<VertexSet>,
    pub response: Arc<VertexSet>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The costs in `requests` are those that the demand implies, if it implies any.
    Respond { demand: Demand, requests: Requests },
    /// One strict request, which every other vertex raises and the targets answer. The play ends
    /// there.
    Reach { targets: Arc<VertexSet>, costs: Option<Costs> },
    /// No request at all.
    Safety,
}

/// What Player 0 wants. An assumption excuses a missing answer, but never a long wait, and never an
/// avoided vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objective {
    pub goal: Goal,
    pub assumptions: Vec<Assumption>,
    pub avoided: Option<Arc<VertexSet>>,
}

impl From<Goal> for Objective {
    fn from(goal: Goal) -> Objective {
        Objective { goal, assumptions: Vec::new(), avoided: None }
    }
}

impl Objective {
    /// `costs` is ignored unless the demand takes costs.
    #[cfg(test)]
    pub fn parity(arena: &Arena, demand: Demand, costs: Costs) -> Objective {
        let costs = demand.implied_costs().unwrap_or(costs);
        let requests = Requests::Colors { odd_colors: arena.odd_colors(), costs };
        Goal::Respond { demand, requests }.into()
    }

    /// The pairs' costs are ignored unless the demand takes costs.
    #[cfg(test)]
    pub fn streett(demand: Demand, mut pairs: Vec<Pair>) -> Objective {
        if let Some(costs) = demand.implied_costs() {
            pairs.iter_mut().for_each(|pair| pair.costs = costs.clone());
        }
        Goal::Respond { demand, requests: Requests::Pairs(pairs) }.into()
    }

    pub fn goal_name(&self) -> GoalName {
        match self.goal {
            Goal::Respond { demand, ref requests } => {
                let family =
                    if requests.odd_colors().is_some() { Family::Parity } else { Family::Streett };
                GoalName::Condition(Condition { demand, family })
            }
            Goal::Reach { .. } => GoalName::Reachability,
            Goal::Safety => GoalName::Safety,
        }
    }

    /// What the goal demands of its requests.
    pub fn demand(&self) -> Demand {
        match self.goal {
            Goal::Respond { demand, .. } => demand,
            Goal::Reach { costs: Some(_), .. } => Demand::StrictCost,
            Goal::Reach { costs: None, .. } => Demand::Strict,
            Goal::Safety => Demand::Classical,
        }
    }

    pub fn requests(&self) -> Option<&Requests> {
        match &self.goal {
            Goal::Respond { requests, .. } => Some(requests),
            Goal::Reach { .. } | Goal::Safety => None,
        }
    }

    /// By kind, if the requests are colors.
    pub fn odd_colors(&self) -> Option<&[Color]> {
        self.requests()?.odd_colors()
    }

    /// The odd colors and their costs, for parity with one cost function.
    pub fn colors_with_shared_costs(&self) -> Option<(&[Color], &Costs)> {
        match self.requests()? {
            Requests::Colors { odd_colors, costs } => Some((odd_colors, costs)),
            Requests::ColorsWithOwnCosts { .. } | Requests::Pairs(_) => None,
        }
    }

    pub fn kind_count(&self) -> usize {
        match &self.goal {
            Goal::Respond { requests: Requests::Pairs(pairs), .. } => pairs.len(),
            Goal::Respond {
                requests:
                    Requests::Colors { odd_colors, .. }
                    | Requests::ColorsWithOwnCosts { odd_colors, .. },
                ..
            } => odd_colors.len(),
            Goal::Reach { .. } => 1,
            Goal::Safety => 0,
        }
    }

    pub fn costs(&self, kind: usize) -> &Costs {
        static FREE: Costs = Costs::FREE;
        match &self.goal {
            Goal::Respond { requests, .. } => match requests {
                Requests::Colors { costs, .. } => costs,
                Requests::ColorsWithOwnCosts { costs, .. } => &costs[kind],
                Requests::Pairs(pairs) => &pairs[kind].costs,
            },
            Goal::Reach { costs, .. } => costs.as_ref().unwrap_or(&FREE),
            Goal::Safety => &FREE,
        }
    }

    /// Empty unless the requests are pairs.
    fn pairs(&self) -> &[Pair] {
        match self.requests() {
            Some(Requests::Pairs(pairs)) => pairs,
            _ => &[],
        }
    }

    pub fn deadline(&self, kind: usize) -> Option<Wait> {
        self.pairs().get(kind)?.deadline
    }

    pub fn has_deadlines(&self) -> bool {
        self.pairs().iter().any(|pair| pair.deadline.is_some())
    }

    pub fn deadlines(&self) -> Vec<Option<Wait>> {
        (0..self.kind_count()).map(|kind| self.deadline(kind)).collect()
    }

    pub fn kinds_without_deadline(&self) -> Vec<usize> {
        (0..self.kind_count()).filter(|&kind| self.deadline(kind).is_none()).collect()
    }

    /// Whether it has guarantees and a bound. They are about the kinds without a deadline.
    pub fn is_about_a_bound(&self) -> bool {
        let has_only_deadlines =
            self.has_deadlines() && self.pairs().iter().all(|pair| pair.deadline.is_some());
        self.demand().measures_waits() && !has_only_deadlines
    }

    /// The same objective, where `change` gives each pair its deadline from its kind and its old
    /// one.
    pub fn with_deadlines(
        &self,
        change: impl Fn(usize, Option<Wait>) -> Option<Wait>,
    ) -> Objective {
        let mut changed = self.clone();
        if let Goal::Respond { requests: Requests::Pairs(pairs), .. } = &mut changed.goal {
            for (kind, pair) in pairs.iter_mut().enumerate() {
                pair.deadline = change(kind, pair.deadline);
            }
        }
        changed
    }

    /// The same objective with only the pairs that it `keeps`, by their kinds.
    pub fn with_pairs(&self, keeps: impl Fn(usize) -> bool) -> Objective {
        let mut fewer = self.clone();
        if let Goal::Respond { requests: Requests::Pairs(pairs), .. } = &mut fewer.goal {
            let mut kinds = 0..;
            pairs.retain(|_| kinds.next().is_some_and(&keeps));
        }
        fewer
    }

    /// Every cost function that it names.
    pub fn costs_mut(&mut self) -> Vec<&mut Costs> {
        match &mut self.goal {
            Goal::Respond { requests, .. } => match requests {
                Requests::Colors { costs, .. } => vec![costs],
                Requests::ColorsWithOwnCosts { costs, .. } => costs.iter_mut().collect(),
                Requests::Pairs(pairs) => pairs.iter_mut().map(|pair| &mut pair.costs).collect(),
            },
            Goal::Reach { costs, .. } => costs.iter_mut().collect(),
            Goal::Safety => Vec::new(),
        }
    }

    /// Every set of vertices that it names.
    pub(super) fn sets_mut(&mut self) -> Vec<&mut Arc<VertexSet>> {
        let mut sets = Vec::from_iter(&mut self.avoided);
        for Assumption { request, response } in &mut self.assumptions {
            sets.extend([request, response]);
        }
        match &mut self.goal {
            Goal::Respond { requests: Requests::Pairs(pairs), .. } => {
                for Pair { request, response, .. } in pairs {
                    sets.extend([request, response]);
                }
            }
            Goal::Reach { targets, .. } => sets.push(targets),
            Goal::Respond { .. } | Goal::Safety => {}
        }
        sets
    }

    /// The same objective with no request forgiven, unless it forgives none. Deadlines that hold only
    /// in the long run are left out.
    pub fn strict_twin(&self) -> Option<Objective> {
        let is_long_run = self.demand().is_eventually_bounded();
        self.with_deadlines(|_, deadline| deadline.filter(|_| !is_long_run))
            .with_demand(self.demand().strict_twin()?)
    }

    /// The same requests and costs under another demand, if the goal has one.
    pub fn with_demand(&self, demand: Demand) -> Option<Objective> {
        let goal = Goal::Respond { demand, requests: self.requests()?.clone() };
        Some(Objective { goal, ..self.clone() })
    }

    pub fn avoids(&self, vertex: Vertex) -> bool {
        self.avoided.as_ref().is_some_and(|avoided| avoided.contains(vertex))
    }

    /// Who has won a play once it is at `vertex`, if it ends there.
    pub fn ends_at(&self, vertex: Vertex) -> Option<Player> {
        match &self.goal {
            _ if self.avoids(vertex) => Some(Player::One),
            Goal::Reach { targets, .. } => targets.contains(vertex).then_some(Player::Zero),
            Goal::Respond { .. } | Goal::Safety => None,
        }
    }
}

impl Requests {
    fn odd_colors(&self) -> Option<&[Color]> {
        match self {
            Requests::Colors { odd_colors, .. }
            | Requests::ColorsWithOwnCosts { odd_colors, .. } => Some(odd_colors),
            Requests::Pairs(_) => None,
        }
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
    /// Whether there are waits to speak of: they count, and Player 0 wins from a start vertex.
    pub fn has_waits(&self, region0: &VertexSet) -> bool {
        self.objective.demand().measures_waits() && !self.starts.is_disjoint(region0)
    }

    /// Whether there is a bound too, which takes a kind of request without a deadline.
    pub fn has_bound(&self, region0: &VertexSet) -> bool {
        self.has_waits(region0) && self.objective.is_about_a_bound()
    }

    /// Whether `vertex` opens a request of this kind. One that also answers it does not.
    #[inline]
    pub fn raises(&self, vertex: Vertex, kind: usize) -> bool {
        self.role(vertex, kind) == (true, false)
    }

    #[inline]
    pub fn answers(&self, vertex: Vertex, kind: usize) -> bool {
        self.role(vertex, kind).1
    }

    /// Whether the vertex is a request of this kind, and whether it is a response.
    #[inline(always)]
    fn role(&self, vertex: Vertex, kind: usize) -> (bool, bool) {
        match &self.objective.goal {
            Goal::Respond { requests: Requests::Pairs(pairs), .. } => {
                (pairs[kind].request.contains(vertex), pairs[kind].response.contains(vertex))
            }
            Goal::Respond {
                requests:
                    Requests::Colors { odd_colors, .. }
                    | Requests::ColorsWithOwnCosts { odd_colors, .. },
                ..
            } => {
                let color = self.arena.color(vertex);
                let odd = odd_colors[kind];
                (color == odd, color.is_multiple_of(2) && color > odd)
            }
            Goal::Reach { targets, .. } => (true, targets.contains(vertex)),
            Goal::Safety => (false, false),
        }
    }
}
