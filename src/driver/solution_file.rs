//! What can be done with a solution that comes from a file: verifying it, and dropping its memory.

use std::ops::Range;

use super::Driver;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::{Quotes, Stream, read_solution};
use crate::ir::{Interval, Player, Solution};
use crate::model::{Model, Unverified, Verified, lookup};
#[cfg(feature = "cli")]
use crate::positional::PositionalProblem;
use crate::verify::{ClaimedSolution, Rejection};

impl Driver<'_> {
    /// What a file claims about those objectives that are `selected`. There is at least one.
    pub fn read_claims(
        self,
        stream: Stream,
        selected: Range<usize>,
        quotes: &mut Quotes<'_>,
    ) -> Result<Vec<(usize, ClaimedSolution)>, Diagnostic> {
        let Driver { model, budget, .. } = self;
        let is_narrowed = selected.len() < model.objectives.len();
        let mut matched = Vec::new();
        for (name, claimed) in read_solution(stream, model, budget, quotes)? {
            let is_meant = |&objective: &usize| {
                let named = &model.objectives[objective];
                match &name {
                    Some(name) => *name == named.name,
                    None if selected.len() == 1 => true,
                    None => claimed.condition == Some(named.objective.goal_name()),
                }
            };
            match selected.clone().find(is_meant) {
                Some(objective) => matched.push((objective, claimed)),
                None if is_narrowed => {}
                None => return Err(unknown_objective(model, name.as_deref(), &claimed)),
            }
        }
        if matched.is_empty() {
            let name = &model.objectives[selected.start].name;
            let message = format!("the solution says nothing of `{name}`");
            return Err(Diagnostic::new(Code::OtherObjectives, message));
        }
        Ok(matched)
    }

    /// The solution has as much of the bound as the verifier vouches for. If the check `may_be_partial`,
    /// it can leave Player 1's region open, as `solve --verify` does. But a file that gives him a
    /// start vertex has to bring his strategy, since nothing shows that it was too large.
    pub fn verify_claims(
        self,
        objective: usize,
        claimed: ClaimedSolution,
        may_be_partial: bool,
    ) -> Result<(Solution, Verified), Unverified> {
        let problem = self.problem(objective);
        let explain = |rejection: Rejection| {
            rejection.diagnostic(self.model, &self.model.objectives[objective])
        };
        let is_bare = !claimed.has_strategies();
        let (solution, bound) =
            claimed.into_parts(problem).map_err(explain).map_err(Unverified::Rejected)?;
        let lacks_his = self.lacks_only_a_certificate(objective, &solution);
        let check = |players: &[Player]| match bound.verify(
            problem,
            &solution,
            players,
            self.budget,
        ) {
            Ok(Ok(vouched)) => Ok(vouched),
            Ok(Err(missing @ Rejection::NoStrategy { .. })) if is_bare => {
                Err(Unverified::NoStrategies(explain(missing)))
            }
            Ok(Err(missing @ Rejection::NoStrategy { .. })) if lacks_his => {
                let note = "against deadlines, `solve` leaves it out if it exceeds `--max-states` or `--timeout`";
                let mut error = explain(missing);
                error.notes.retain(|it| !it.starts_with("help: "));
                let help =
                    "`costgame solve --format json --strategy` with higher limits may include it";
                Err(Unverified::NoStrategies(error.note(note).help(help)))
            }
            Ok(Err(rejection)) => Err(Unverified::Rejected(explain(rejection))),
            Err(limit) => Err(Unverified::Stopped(limit.into())),
        };
        let is_bare_loss = lacks_his && !problem.starts.is_subset(&solution.region0);
        let verified = match may_be_partial && !is_bare_loss {
            true => self.as_far_as_fits(objective, &solution, check)?,
            false => Verified { bound: check(&Player::BOTH)?, has_his_region: true },
        };
        Ok((Solution { bound: verified.bound, ..solution }, verified))
    }

    /// The solution with Player 0's strategy made positional. Player 1's may be absent. The outer
    /// error is an objective that may need memory.
    #[cfg(feature = "cli")]
    pub fn make_positional(
        self,
        objective: usize,
        claimed: ClaimedSolution,
    ) -> Result<Result<Solution, Unverified>, Diagnostic> {
        let Driver { model, budget, .. } = self;
        let named = &model.objectives[objective];
        let positional = PositionalProblem::of(model, named)?;
        let given = if claimed.strategies[Player::One.index()].is_some() { 2 } else { 1 };
        let optimum = claimed.bound.optimum.flatten();
        let convert =
            || match claimed.verify(model.problem(named), &Player::BOTH[..given], budget)? {
                Ok(solution) => {
                    let bound = optimum.map(Interval::exactly);
                    positional.convert(Solution { bound, ..solution }, budget)
                }
                rejected => Ok(rejected),
            };
        let refuse = |rejection: Rejection| {
            let error = rejection.diagnostic(model, named);
            match rejection {
                Rejection::NoStrategy { .. } => Unverified::NoStrategies(error),
                _ => Unverified::Rejected(error.note("only a correct solution can be converted")),
            }
        };
        Ok(match convert() {
            Ok(converted) => converted.map_err(refuse),
            Err(limit) => Err(Unverified::Stopped(limit.into())),
        })
    }
}

fn unknown_objective(model: &Model, name: Option<&str>, claimed: &ClaimedSolution) -> Diagnostic {
    let message = match name {
        Some(name) => format!("the solution is for an objective `{name}`, which the game lacks"),
        None => "the solution does not say which objective it is for".to_owned(),
    };
    let help = match claimed.condition {
        Some(condition) if name.is_none_or(|name| name == "main") => {
            format!("if it was solved with `--condition {condition}`, pass that here too")
        }
        _ => "`--objective NAME` picks one objective and ignores the rest".to_owned(),
    };
    Diagnostic::new(Code::OtherObjectives, message).note(lookup::list_objectives(model)).help(help)
}
