//! Evaluates what each `expect` claims.

use std::ops::Range;

use super::Context;
use super::pair_lists::PairFinder;
use crate::compile::eval::{Evaluated, Evaluator};
use crate::compile::program::{BoundCode, ClaimCode, ExpectationCode, Selection};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::VertexSet;
use crate::model::{
    Claim, ClaimedPairs, DeclaredGoal, DeclaredObjective, Expectation, Instance, MAX_PAIRS,
    NamedPair,
};

/// Each claim may take a search. This leaves room for a few about every pair.
const MAX_CLAIMS: usize = 4 * MAX_PAIRS as usize;

impl Context<'_> {
    /// Those about this game. A claim with clauses gives one for each of their values, all with the same spans.
    pub(super) fn expectations(
        &mut self,
        objectives: &[DeclaredObjective],
        pairs: &[NamedPair],
    ) -> Evaluated<Vec<Expectation>> {
        let program = self.matcher.origin.program;
        let finder = PairFinder::new(program, pairs);
        let mut expectations = Vec::new();
        let under = self.policy;
        for code in program.expectations.iter().filter(|code| code.policy == under) {
            let &ExpectationCode { span, claim_span, objective, .. } = code;
            let claims = match &code.claim {
                ClaimCode::Wins { player, from } => {
                    let from = from.as_ref().map(|it| self.claimed(it)).transpose()?;
                    vec![Claim::Wins { player: *player, from }]
                }
                ClaimCode::Bound(bound) => {
                    let about = &objectives[objective];
                    if bound.of.is_none() {
                        demand_a_bound(about, pairs, claim_span)?;
                    }
                    self.bound_claims(bound, claim_span, about, &finder)?
                }
            };
            let expectation = |claim| Expectation { span, claim_span, objective, claim };
            expectations.extend(claims.into_iter().map(expectation));
        }
        Ok(expectations)
    }

    fn claimed(&mut self, selection: &Selection) -> Evaluated<VertexSet> {
        let set = self.kept(selection)?;
        if set.is_empty() {
            let label = match self.policy.map(|it| &self.matcher.origin.program.policies[it].name) {
                Some(policy) => format!("no play under `{policy}` reaches any of these"),
                None => "no vertex of the arena matches".to_owned(),
            };
            let error = Diagnostic::new(Code::EmptyClaim, "this claim is about no vertex")
                .at(selection.span, label);
            return Err(error.note("it would hold whoever wins").into());
        }
        Ok(set)
    }

    fn bound_claims(
        &mut self,
        code: &BoundCode,
        span: Span,
        about: &DeclaredObjective,
        finder: &PairFinder,
    ) -> Evaluated<Vec<Claim>> {
        let mut claims = Vec::new();
        let evaluator = &mut self.matcher.evaluator;
        evaluator.steps.begin_task();
        let outcome = evaluator.each(&code.clauses, |evaluator: &mut Evaluator| {
            if claims.len() == MAX_CLAIMS {
                let message = format!("one `expect` makes more than {MAX_CLAIMS} claims");
                let error = Diagnostic::new(Code::TooManyClaims, message);
                return Err(error.at(span, "there is one for each value of the clauses").into());
            }
            let of = code.of.as_ref().map(|used| {
                let (name, positions) = finder.find(evaluator, used)?;
                claimed_pairs(about, name, positions, used.span.unwrap_or(span))
            });
            let of = of.transpose()?;
            let value = evaluator.evaluate(&code.value)?;
            claims.push(Claim::Bound { comparison: code.comparison, value, of });
            // A claim takes some hundred bytes.
            evaluator.spend(128).map(|()| true)
        });
        outcome.map_err(|fault| fault.within(span))?;
        if claims.is_empty() {
            let warning = Diagnostic::new(Code::IdleClaim, "this claims nothing")
                .at(span, "its clauses have no values");
            self.report
                .warn(warning.note("it is not checked, and does not count as a claim that holds"));
        }
        Ok(claims)
    }
}

/// `name` stands for the pairs at `positions`, of which the goal has to cover one.
fn claimed_pairs(
    about: &DeclaredObjective,
    name: Instance,
    positions: Range<usize>,
    span: Span,
) -> Evaluated<ClaimedPairs> {
    let covered = match &about.goal {
        DeclaredGoal::Streett { pairs, .. } => &pairs[..],
        _ => &[],
    };
    let kinds =
        Vec::from_iter((0..covered.len()).filter(|&kind| positions.contains(&covered[kind])));
    if !kinds.is_empty() {
        return Ok(ClaimedPairs { name, kinds });
    }
    let message = format!("the goal of `{}` does not cover `{name}`", about.name);
    let error = Diagnostic::new(Code::ClaimWithoutBound, message).at(span, "so it has no bound");
    Err(match about.assumed.iter().any(|pair| positions.contains(pair)) {
        true => error.note("it is assumed, and the waits of an assumption are not measured"),
        false => error.help("list it after `of` in the objective"),
    }
    .into())
}

/// A plain `bound` is about the pairs without a deadline, so there has to be one.
fn demand_a_bound(about: &DeclaredObjective, all: &[NamedPair], claim: Span) -> Evaluated<()> {
    let DeclaredGoal::Streett { pairs, deadlines, .. } = &about.goal else { return Ok(()) };
    if deadlines.is_empty() || deadlines.contains(&None) {
        return Ok(());
    }
    let error = Diagnostic::new(Code::ClaimWithoutBound, format!("`{}` has no bound", about.name))
        .at(claim, "every pair that it covers has a deadline")
        .note("`bound` alone is about the pairs that have none")
        .help(format!(
            "write `bound of {}` for the waits of a pair, or claim who wins to check the deadlines",
            all[pairs[0]].name
        ));
    Err(error.into())
}
