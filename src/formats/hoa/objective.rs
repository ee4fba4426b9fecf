//! The acceptance of an automaton as colors or pairs on the vertices of its game.

use std::sync::Arc;

use super::acceptance::{Acceptance, Pair};
use super::body::Marks;
use super::errors::Checked;
use super::header::Header;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Color, Condition, Costs, Demand, Family, Vertex, VertexSet};
use crate::model::{
    DeclaredGoal, DeclaredObjective, Instance, MAX_PAIRS, ModelBuilder, NamedCosts, NamedPair,
    Value,
};

/// The condition to solve under: the one asked for, if it fits, or else the file's own.
pub fn condition(
    header: &Header,
    asked: Option<Condition>,
    warnings: &mut Vec<Diagnostic>,
) -> Checked<Condition> {
    let (family, has_assumptions) = match &header.acceptance {
        Acceptance::Parity(_) => (Family::Parity, false),
        Acceptance::Streett { assumptions, .. } => (Family::Streett, !assumptions.is_empty()),
    };
    let condition = asked.unwrap_or(Condition { demand: Demand::Classical, family });
    if condition.demand.takes_costs() {
        let demand = if condition.demand.is_bounded() { Demand::Bounded } else { Demand::Finitary };
        let message = format!("`{condition}` needs costs, and an automaton has none");
        return Err(Diagnostic::new(Code::InapplicableOverride, message).help(format!(
            "`--condition {}` counts its transitions",
            Condition { demand, family }
        )));
    }
    if (condition.family, family) == (Family::Parity, Family::Streett) {
        let message = format!("`{condition}` needs an automaton with parity acceptance");
        return Err(Diagnostic::new(Code::InapplicableOverride, message)
            .at(header.acceptance_span, "this has Streett pairs")
            .help(format!("use `--condition {}`", Condition { family, ..condition })));
    }
    if has_assumptions && condition.demand.measures_waits() {
        let warning = Diagnostic::new(
            Code::IdleAssumption,
            format!("assumptions cannot change `{condition}`"),
        )
        .at(header.acceptance_span, "this is read as assumptions that imply a goal")
        .note("an assumption excuses a missing answer, but never a long wait");
        warnings.push(warning);
    }
    Ok(condition)
}

/// What each set of marks means for the vertex that carries it.
pub struct Meanings {
    /// All 0 if the acceptance has pairs.
    pub colors: Vec<Color>,
    /// Whether it neither asks nor answers anything, so that it needs no vertex.
    pub is_neutral: Vec<bool>,
    /// An odd color that recurs loses under every condition.
    pub sink_color: Color,
}

impl Meanings {
    pub fn new(acceptance: &Acceptance, marks: &[Vec<u32>]) -> Meanings {
        match acceptance {
            Acceptance::Parity(parity) => {
                let mut colors = Vec::from_iter(marks.iter().map(|marks| parity.color(marks)));
                // So the colors of a `max even` automaton are its marks, if each edge has one.
                if colors.iter().all(|&color| color >= 2) {
                    colors.iter_mut().for_each(|color| *color -= 2);
                }
                Meanings {
                    is_neutral: colors.iter().map(|&color| color == 0).collect(),
                    colors,
                    sink_color: 1,
                }
            }
            Acceptance::Streett { goals, assumptions } => {
                let is_neutral = |marks: &Vec<u32>| {
                    goals.iter().chain(assumptions).all(|pair| pair.role(marks) == [false; 2])
                };
                Meanings {
                    colors: vec![0; marks.len()],
                    is_neutral: marks.iter().map(is_neutral).collect(),
                    sink_color: 0,
                }
            }
        }
    }
}

/// Where the marks are in the arena.
pub struct Marking<'a> {
    pub marks: &'a [Vec<u32>],
    pub carriers: &'a [(Vertex, Marks)],
    pub state_count: usize,
    pub sink: Option<Vertex>,
}

pub fn add(
    builder: &mut ModelBuilder,
    acceptance: &Acceptance,
    marking: &Marking<'_>,
    Condition { demand, family }: Condition,
    budget: &Budget,
) -> Checked {
    if demand.measures_waits() {
        count_transitions(builder, marking)?;
    }
    let (goal_count, pairs) = match acceptance {
        Acceptance::Parity(_) if family == Family::Parity => {
            let goal = DeclaredGoal::Parity { demand, costs: None };
            return builder.add_objective(DeclaredObjective::new("main", goal));
        }
        Acceptance::Parity(_) => pairs_of_colors(builder).map(|pairs| (pairs.len(), pairs))?,
        Acceptance::Streett { goals, assumptions } => {
            let vertex_count = builder.arena().vertex_count();
            let mut pairs = Vec::new();
            for (is_goal, list) in [(true, goals), (false, assumptions)] {
                for (index, pair) in list.iter().enumerate() {
                    budget.check()?;
                    let sets = marking.sets(pair, is_goal, demand, vertex_count);
                    pairs.push(named(
                        if is_goal { "goal" } else { "assumption" },
                        index as i64,
                        sets,
                    ));
                }
            }
            (goals.len(), pairs)
        }
    };
    let assumed = Vec::from_iter(goal_count..pairs.len());
    pairs.into_iter().try_for_each(|pair| builder.add_pair(pair))?;
    let goal = DeclaredGoal::Streett {
        demand,
        pairs: Vec::from_iter(0..goal_count),
        costs: Vec::new(),
        deadlines: Vec::new(),
    };
    builder.add_objective(DeclaredObjective { assumed, ..DeclaredObjective::new("main", goal) })
}

/// A step is taken where a transition ends. Its marks come before that, wherever they are carried.
fn count_transitions(builder: &mut ModelBuilder, marking: &Marking<'_>) -> Checked {
    let is_step = |&to: &Vertex| to.index() < marking.state_count || Some(to) == marking.sink;
    let table = Vec::from_iter(builder.arena().targets().iter().map(is_step).map(u64::from));
    let costs = Costs::from_table(&table);
    builder.count_steps_by(costs.clone())?;
    let name = Instance { declared: "transitions".to_owned(), arguments: Vec::new() };
    builder.add_costs(NamedCosts { name, costs })
}

impl Marking<'_> {
    /// The requests and the responses of a pair. In the sink every assumption holds, and no goal.
    fn sets(
        &self,
        pair: &Pair,
        is_goal: bool,
        demand: Demand,
        vertex_count: usize,
    ) -> [VertexSet; 2] {
        let roles = Vec::from_iter(self.marks.iter().map(|marks| pair.role(marks)));
        let [mut request, mut response] = [0, 1].map(|side| {
            let carriers = self.carriers.iter().filter(|&&(_, marks)| roles[marks as usize][side]);
            VertexSet::of(vertex_count, carriers.map(|&(vertex, _)| vertex))
        });
        self.sink.map(|sink| if is_goal { &mut request } else { &mut response }.insert(sink));
        // That makes it a recurring pair, which is quicker to solve. It would shift the waits.
        if pair.request.is_none() && !(is_goal && demand.measures_waits()) {
            request = VertexSet::full(vertex_count);
        }
        [request, response]
    }
}

fn pairs_of_colors(builder: &ModelBuilder) -> Checked<Vec<NamedPair>> {
    let arena = builder.arena();
    let odd_colors = builder.arena().odd_colors();
    if odd_colors.len() as u64 > MAX_PAIRS {
        let message = format!("a pair for each odd color makes more than {MAX_PAIRS} pairs");
        return Err(Diagnostic::new(Code::TooManyPairs, message).help("use a parity condition"));
    }
    let with = |has: &dyn Fn(Color) -> bool| {
        VertexSet::of(
            arena.vertex_count(),
            arena.vertices().filter(|&vertex| has(arena.color(vertex))),
        )
    };
    let pair = |odd: Color| {
        let sets = [with(&|color| color == odd), with(&|color| color > odd && color % 2 == 0)];
        named("color", odd.into(), sets)
    };
    Ok(odd_colors.into_iter().map(pair).collect())
}

fn named(declared: &str, index: i64, sets: [VertexSet; 2]) -> NamedPair {
    let name = Instance { declared: declared.to_owned(), arguments: vec![Value::Integer(index)] };
    let [request, response] = sets.map(Arc::new);
    NamedPair { name, request, response, costs: None }
}
