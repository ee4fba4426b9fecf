//! Makes a finite-state winning strategy of Player 0 positional (Section 5 of Fijalkow and
//! Zimmermann).
//!
//! Each play prefix has a *score sheet*, which says how near she is to losing. At each vertex, she
//! moves as the given strategy does after the prefix with the worst sheet that ends there.
//!
//! Sheets are totally ordered, and extending two prefixes by the same edge keeps their order. So by
//! induction, no play of the new strategy has a worse sheet at a vertex than the worst of the old
//! one. The sheets of a winning strategy never overflow, and a play whose sheets never overflow is
//! won. So the new strategy wins too, though its waits may be longer.
//!
//! `sheet` defines the sheets, and `worst` finds the worst ones, which is most of the work. The
//! result is then verified and measured.

mod sheet;
#[cfg(test)]
mod tests;
mod worst;

use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{
    Color, Costs, Goal, Interval, Player, Problem, Requests, Solution, Strategy, Vertex,
};
use crate::model::{Model, NamedObjective};
use crate::plays::Graph;
use crate::report::Narrator;
use crate::verify::{self, Rejection};

/// A problem that comes down to parity with one cost function, where Player 0 needs no memory.
#[derive(Clone, Copy)]
pub struct PositionalProblem<'a> {
    problem: Problem<'a>,
    costs: &'a Costs,
}

impl<'a> PositionalProblem<'a> {
    /// A finite-state strategy answers every request exactly if it bounds their waits in steps. So a
    /// strict condition is scored as the bounded one, and reaching a goal is one strict request.
    pub fn new(problem: Problem<'a>) -> Option<Self> {
        let objective = problem.objective;
        let costs = match objective.goal {
            Goal::Respond { .. } => objective.colors_with_shared_costs()?.1,
            Goal::Reach { .. } | Goal::Safety => &Costs::FREE,
        };
        let costs = if objective.demand().is_strict() { &Costs::STEPS } else { costs };
        objective.assumptions.is_empty().then_some(PositionalProblem { problem, costs })
    }

    fn color(self, vertex: Vertex) -> Color {
        match &self.problem.objective.goal {
            Goal::Respond { .. } => self.problem.arena.color(vertex),
            Goal::Reach { targets, .. } => 1 + Color::from(targets.contains(vertex)),
            Goal::Safety => 0,
        }
    }

    pub fn of(model: &'a Model, objective: &'a NamedObjective) -> Result<Self, Diagnostic> {
        PositionalProblem::new(model.problem(objective)).ok_or_else(|| {
            let narrator = Narrator { model, objective };
            let memory = |what| {
                let player = narrator.player(Player::Zero);
                (
                    format!("{what}, so {player} may need memory"),
                    "positional strategies may not win this",
                )
            };
            let (why, label) = match objective.objective.requests() {
                Some(Requests::Pairs(_)) => memory("is a Streett objective"),
                Some(Requests::ColorsWithOwnCosts { .. }) => {
                    memory("has a cost function for each color")
                }
                Some(Requests::Colors { .. }) | None => (
                    "has assumptions, which `positional` cannot handle".to_owned(),
                    "it goes by the longest wait, and an unfair play may wait for ever",
                ),
            };
            Diagnostic::new(Code::NeedsMemory, format!("`{}` {why}", objective.name))
                .at(narrator.objective_span(), label)
                .note("`positional` takes `avoid`, `reach`, and parity with one cost function")
        })
    }

    /// The solution, which must be right, with her strategy made positional. The verifier checks and
    /// measures the new one. An optimal bound is dropped if keeping to it took memory.
    pub fn convert(
        self,
        mut solution: Solution,
        budget: &Budget,
    ) -> Result<Result<Solution, Rejection>, Limit> {
        budget.begin_phase("scoring plays");
        let strategy = match solution.strategy(Player::Zero) {
            Some(strategy) => {
                let roots = solution.region0.iter();
                let graph =
                    Graph::of_strategy(self.problem, Player::Zero, strategy, roots, budget)?;
                Strategy::positional(worst::moves(self, &graph, budget)?)
            }
            None => Strategy::positional([]),
        };
        solution.strategies[0] = Some(strategy);
        let optimum = solution.bound.take().and_then(Interval::optimum);
        solution.waits.clear();
        let vouched = verify::verify_players(self.problem, &solution, &[Player::Zero], budget)?;
        Ok(vouched.map(|bound| {
            solution.bound = bound;
            match optimum {
                Some(_) if optimum == solution.guarantee() => {
                    solution.bound = optimum.map(Interval::exactly)
                }
                _ => solution.certificate = None,
            }
            solution
        }))
    }
}
