//! The one way to a [`Model`], whatever it is made from. Each part is checked as it is added.

use std::sync::Arc;

use super::claims::{Claim, Expectation};
use super::vertices::VertexTable;
use super::{Model, NamedCosts, NamedObjective, NamedPair, Restriction, Source};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{
    Arena, ArenaBuilder, Assumption, Color, Costs, Demand, Flaw, Goal, Objective, Pair, Requests,
    Vertex, VertexSet, Wait,
};

/// Leaves the solvers room above the largest color.
pub const MAX_COLOR: Color = i32::MAX as Color;

/// The largest number that a file can hold.
const MAX_DEADLINE: Wait = i64::MAX as Wait;

/// The solvers recurse on pairs, and keep a bit for each in every state.
pub const MAX_PAIRS: u64 = 1024;

/// An objective that refers to cost functions and pairs by their places in the model.
pub struct DeclaredObjective {
    pub name: String,
    pub goal: DeclaredGoal,
    pub assumed: Vec<usize>,
    pub avoided: Option<VertexSet>,
}

/// Costs are given exactly if the demand takes them.
pub enum DeclaredGoal {
    Parity {
        demand: Demand,
        costs: Option<usize>,
    },
    /// With a cost function for each odd color of the arena, ascending.
    ParityWithOwnCosts {
        demand: Demand,
        costs: Vec<usize>,
    },
    /// With a cost function for each pair.
    Streett {
        demand: Demand,
        pairs: Vec<usize>,
        costs: Vec<usize>,
        /// Parallel to `pairs`, or empty if none has one.
        deadlines: Vec<Option<Wait>>,
    },
    Reach {
        targets: VertexSet,
        costs: Option<usize>,
    },
    Safety,
}

impl DeclaredObjective {
    pub fn new(name: impl Into<String>, goal: DeclaredGoal) -> DeclaredObjective {
        DeclaredObjective { name: name.into(), goal, assumed: Vec::new(), avoided: None }
    }
}

pub struct ModelBuilder {
    arena: Arena,
    starts: Option<VertexSet>,
    player_names: [String; 2],
    costs: Vec<NamedCosts>,
    pairs: Vec<NamedPair>,
    objectives: Vec<NamedObjective>,
    expectations: Vec<Expectation>,
    restriction: Option<Restriction>,
    /// Found on first use, and then shared by all objectives.
    odd_colors: Option<Vec<Color>>,
    steps: Costs,
}

type Checked<T = ()> = Result<T, Diagnostic>;

fn require(holds: bool, complaint: &str) -> Checked {
    if holds { Ok(()) } else { Err(Diagnostic::new(Code::MalformedModel, complaint)) }
}

fn at<'a, T>(list: &'a [T], index: usize, noun: &str) -> Checked<&'a T> {
    list.get(index)
        .ok_or_else(|| Diagnostic::new(Code::MalformedModel, format!("there is no {noun} {index}")))
}

fn require_sound_deadlines(
    demand: Demand,
    deadlines: &[Option<Wait>],
    pair_count: usize,
) -> Checked {
    require(
        deadlines.is_empty() || deadlines.len() == pair_count,
        "the deadlines are for other pairs",
    )?;
    let Some(&latest) = deadlines.iter().flatten().max() else { return Ok(()) };
    if !demand.measures_waits() {
        let error = Diagnostic::new(
            Code::MisplacedClause,
            "a goal that measures no waits takes no deadline",
        );
        return Err(error.help("`strict cost` takes deadlines"));
    }
    require(latest <= MAX_DEADLINE, "a deadline is too large")
}

impl ModelBuilder {
    /// Without `starts`, every vertex is a start vertex.
    pub fn new(arena: ArenaBuilder, starts: Option<Vec<Vertex>>) -> Checked<ModelBuilder> {
        let arena = arena.validated().map_err(|flaw| match flaw {
            Flaw::DeadEnd(Vertex(id)) => {
                Diagnostic::new(Code::DeadEnd, format!("vertex {id} has no move"))
            }
            Flaw::LooseEdge(Vertex(id)) => Diagnostic::new(
                Code::MalformedModel,
                format!("an edge of vertex {id} leads nowhere"),
            ),
        })?;
        let count = arena.vertex_count();
        require(count > 0, "the arena has no vertices")?;
        require(arena.colors().iter().all(|&color| color <= MAX_COLOR), "a color is too large")?;
        if let Some(starts) = &starts {
            require(!starts.is_empty(), "there is no start vertex")?;
            require(
                starts.iter().all(|it| it.index() < count),
                "a start vertex is not in the arena",
            )?;
        }
        Ok(ModelBuilder {
            arena,
            starts: starts.map(|starts| VertexSet::of(count, starts)),
            player_names: ["player0".into(), "player1".into()],
            costs: Vec::new(),
            pairs: Vec::new(),
            objectives: Vec::new(),
            expectations: Vec::new(),
            restriction: None,
            odd_colors: None,
            steps: Costs::STEPS,
        })
    }

    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    pub fn name_players(&mut self, names: [String; 2]) {
        self.player_names = names;
    }

    /// Says which edges are a step of the objectives still to come, if not all are. Every cycle must
    /// have one.
    pub fn count_steps_by(&mut self, steps: Costs) -> Checked {
        require(steps.covers(self.arena.edge_count()), "the costs are for another arena")?;
        self.steps = steps;
        Ok(())
    }

    pub fn add_costs(&mut self, costs: NamedCosts) -> Checked {
        require(costs.costs.covers(self.arena.edge_count()), "the costs are for another arena")?;
        self.costs.push(costs);
        Ok(())
    }

    pub fn add_pair(&mut self, pair: NamedPair) -> Checked {
        require((self.pairs.len() as u64) < MAX_PAIRS, "there are too many pairs")?;
        self.require_own(&pair.request)?;
        self.require_own(&pair.response)?;
        pair.costs.map(|index| self.table(index)).transpose()?;
        self.pairs.push(pair);
        Ok(())
    }

    pub fn add_objective(&mut self, declared: DeclaredObjective) -> Checked {
        let DeclaredObjective { name, goal, assumed, avoided } = declared;
        let (goal, pairs, costs) = self.goal(goal)?;
        let colors = match &goal {
            Goal::Respond { requests: Requests::Colors { odd_colors, .. }, .. } => odd_colors.len(),
            _ => 0,
        };
        if colors as u64 > MAX_PAIRS && !assumed.is_empty() {
            let error = Diagnostic::new(
                Code::TooManyPairs,
                format!("there are more than {MAX_PAIRS} pairs"),
            );
            return Err(error.note(format!(
                "with assumptions, `{name}` makes a pair of each of the {colors} odd colors"
            )));
        }
        let assumption = |&index: &usize| {
            let NamedPair { request, response, .. } = at(&self.pairs, index, "pair")?;
            Ok(Assumption { request: request.clone(), response: response.clone() })
        };
        let assumptions = assumed.iter().map(assumption).collect::<Checked<_>>()?;
        avoided.iter().try_for_each(|avoided| self.require_own(avoided))?;
        let objective = Objective { goal, assumptions, avoided: avoided.map(Arc::new) };
        self.objectives.push(NamedObjective { name, objective, pairs, costs, assumed });
        Ok(())
    }

    pub fn add_expectation(&mut self, expectation: Expectation) -> Checked {
        self.require_sound(&expectation)?;
        self.expectations.push(expectation);
        Ok(())
    }

    pub fn mark_as_restricted(&mut self, restriction: Restriction) {
        self.restriction = Some(restriction);
    }

    fn require_sound(&self, expectation: &Expectation) -> Checked {
        let named = at(&self.objectives, expectation.objective, "objective")?;
        match &expectation.claim {
            Claim::Wins { from: Some(from), .. } => self.require_own(from),
            Claim::Bound { of: Some(of), .. } => require(
                of.kinds.last().is_some_and(|&kind| kind < named.pairs.len())
                    && of.kinds.is_sorted(),
                "a claim is about pairs that its objective does not cover",
            ),
            Claim::Wins { from: None, .. } | Claim::Bound { of: None, .. } => Ok(()),
        }
    }

    pub fn finish(self, vertices: Box<dyn VertexTable>, source: Source) -> Model {
        let ModelBuilder {
            arena,
            starts,
            player_names,
            costs,
            pairs,
            objectives,
            expectations,
            restriction,
            ..
        } = self;
        Model {
            has_chosen_starts: starts.is_some(),
            starts: starts.unwrap_or_else(|| VertexSet::full(arena.vertex_count())),
            arena,
            vertices,
            player_names,
            costs,
            pairs,
            objectives,
            expectations,
            policies: Vec::new(),
            restriction,
            census: None,
            source,
            _validated: (),
        }
    }

    fn require_own(&self, set: &VertexSet) -> Checked {
        require(set.capacity() == self.arena.vertex_count(), "a set is of another arena")
    }

    fn table(&self, index: usize) -> Checked<Costs> {
        Ok(at(&self.costs, index, "cost function")?.costs.clone())
    }

    /// The costs of `count` kinds of request.
    fn tables(&self, demand: Demand, given: &[usize], count: usize) -> Checked<Vec<Costs>> {
        let Some(implied) = demand.implied_costs() else {
            require(given.len() == count, "each kind of request needs a cost function")?;
            return given.iter().map(|&index| self.table(index)).collect();
        };
        require(given.is_empty(), "the condition takes no cost function")?;
        Ok(vec![if implied.is_free() { implied } else { self.steps.clone() }; count])
    }

    fn odd_colors(&mut self) -> Vec<Color> {
        self.odd_colors.get_or_insert_with(|| self.arena.odd_colors()).clone()
    }

    /// With the pair and the cost function of each kind of request, where there are any.
    fn goal(&mut self, declared: DeclaredGoal) -> Checked<(Goal, Vec<usize>, Vec<usize>)> {
        Ok(match declared {
            DeclaredGoal::Parity { demand, costs } => {
                let odd_colors = self.odd_colors();
                let table = self.tables(demand, costs.as_slice(), 1)?.remove(0);
                let costs = costs.map_or(Vec::new(), |index| vec![index; odd_colors.len()]);
                let requests = Requests::Colors { odd_colors, costs: table };
                (Goal::Respond { demand, requests }, Vec::new(), costs)
            }
            DeclaredGoal::ParityWithOwnCosts { demand, costs } => {
                let odd_colors = self.odd_colors();
                require(odd_colors.len() as u64 <= MAX_PAIRS, "there are too many odd colors")?;
                let tables = self.tables(demand, &costs, odd_colors.len())?;
                let requests = Requests::ColorsWithOwnCosts { odd_colors, costs: tables };
                (Goal::Respond { demand, requests }, Vec::new(), costs)
            }
            DeclaredGoal::Streett { demand, pairs, costs, deadlines } => {
                require_sound_deadlines(demand, &deadlines, pairs.len())?;
                let pair = |(kind, costs): (usize, Costs)| {
                    let NamedPair { request, response, .. } = at(&self.pairs, pairs[kind], "pair")?;
                    Ok(Pair {
                        request: request.clone(),
                        response: response.clone(),
                        costs,
                        deadline: deadlines.get(kind).copied().flatten(),
                    })
                };
                let with_costs = self.tables(demand, &costs, pairs.len())?.into_iter().enumerate();
                let requests = Requests::Pairs(with_costs.map(pair).collect::<Checked<_>>()?);
                (Goal::Respond { demand, requests }, pairs, costs)
            }
            DeclaredGoal::Reach { targets, costs } => {
                self.require_own(&targets)?;
                let table = costs.map(|index| self.table(index)).transpose()?;
                let goal = Goal::Reach { targets: Arc::new(targets), costs: table };
                (goal, Vec::new(), Vec::from_iter(costs))
            }
            DeclaredGoal::Safety => (Goal::Safety, Vec::new(), Vec::new()),
        })
    }
}
