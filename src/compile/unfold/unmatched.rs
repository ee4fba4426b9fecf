//! Warns of each pattern that matches no vertex, and says why.
//!
//! This asks guards where building the sets did not. So it has an evaluator of its own, whose steps
//! count against nothing else, and an error in evaluation only makes it keep quiet.

use super::matching::Matcher;
use crate::compile::eval::Evaluated;
use crate::compile::program::{
    Alternative, Argument, ClaimCode, ExpectationCode, GoalCode, Pattern, Program, Rule, Selection,
};
use crate::compile::report::Report;
use crate::compile::term::{Term, Variable};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::VertexSet;

/// Which reasons are worth a warning at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Concern {
    Any,
    /// Nothing is amiss if the vertices are not reached, or another warning says so.
    OutOfRange,
}

enum Finding {
    Match,
    /// A vertex matches the pattern, but fails its guard.
    Guard,
    Absent,
    /// With the value, and the parameter that it does not fit.
    OutOfRange(String, Variable),
}

/// A pattern in its place.
#[derive(Clone, Copy)]
struct Subject<'a> {
    pattern: &'a Pattern,
    guard: Option<&'a Term>,
    span: Span,
    /// Those of the pair or cost function around it.
    parameters: &'a [Variable],
}

pub struct Audit<'a> {
    pub matcher: Matcher<'a>,
    pub report: &'a mut Report,
}

impl Audit<'_> {
    pub fn program(&mut self) {
        let Program { costs, pairs, policies, objectives, expectations, .. } =
            self.matcher.origin.program;
        for cost in costs {
            for rule in &cost.rules {
                let Rule::General(rule) = rule else { continue };
                self.ends([&rule.edge.from, &rule.edge.to], &cost.signature.parameters);
            }
        }
        for pair in pairs {
            for side in pair.request.iter().chain([&pair.response]) {
                // A side that is empty has its own warning.
                let is_alone = side.included.len() == 1;
                let concern = if is_alone { Concern::OutOfRange } else { Concern::Any };
                self.selection(side, &pair.signature.parameters, [concern, Concern::Any]);
            }
        }
        for rule in policies.iter().flat_map(|it| &it.rules) {
            self.ends([&rule.edge.from, &rule.edge.to], &[]);
        }
        for objective in objectives {
            if let GoalCode::Reach { targets, .. } = &objective.goal {
                self.selection(targets, &[], [Concern::Any; 2]);
            }
            objective
                .avoided
                .iter()
                .for_each(|avoided| self.selection(avoided, &[], [Concern::OutOfRange; 2]));
        }
        expectations
            .iter()
            .filter_map(claimed)
            .for_each(|claimed| self.selection(claimed, &[], [Concern::Any; 2]));
    }

    /// Warns of the patterns in the claims under a policy whose vertices are all left out by it.
    pub fn claims_under(&mut self, policy: usize, reached: &VertexSet) {
        let program = self.matcher.origin.program;
        let claims = program.expectations.iter().filter(|it| it.policy == Some(policy));
        for alternative in claims.filter_map(claimed).flat_map(|it| &it.included) {
            with_subject(alternative, &[], |subject| {
                let mut is_match =
                    |within| matches!(self.examine(subject, within), Ok(Finding::Match));
                if is_match(None) && !is_match(Some(reached)) {
                    let label =
                        format!("no play under `{}` gets there", program.policies[policy].name);
                    self.report.warn(warning(UNREACHED).at(subject.span, label));
                }
            });
        }
    }

    /// With a concern for the patterns before `except`, and one for those after it.
    fn selection(
        &mut self,
        selection: &Selection,
        parameters: &[Variable],
        concerns: [Concern; 2],
    ) {
        for (list, concern) in [&selection.included, &selection.excluded].into_iter().zip(concerns)
        {
            list.iter().for_each(|alternative| {
                with_subject(alternative, parameters, |subject| self.check(subject, concern))
            });
        }
    }

    /// A rule that matches no edge has its own warning, which does not tell of a value out of
    /// range.
    fn ends(&mut self, patterns: [&Pattern; 2], parameters: &[Variable]) {
        for pattern in patterns {
            self.check(
                Subject { pattern, guard: None, span: pattern.span, parameters },
                Concern::OutOfRange,
            );
        }
    }

    fn check(&mut self, subject: Subject, concern: Concern) {
        let Ok(finding) = self.over_instances(subject, concern) else { return };
        let has_start = self.matcher.origin.program.arena.start.is_some();
        self.report.warn(match finding {
            Finding::OutOfRange(value, Variable { name, span, of_type, .. }) => {
                warning("is out of range, and matches no vertex")
                    .at(subject.span, format!("{value} does not fit `{name}: {of_type}`"))
                    .see(span, "declared here")
            }
            Finding::Match => return,
            Finding::Guard if has_start => {
                warning(UNREACHED).at(subject.span, "its guard holds at none of them")
            }
            Finding::Guard => {
                warning("matches no vertex").at(subject.span, "the guard holds at no vertex")
            }
            Finding::Absent if has_start => {
                warning(UNREACHED).at(subject.span, "no play from a start vertex gets there")
            }
            Finding::Absent => {
                warning("matches no vertex").at(subject.span, "no vertex has such arguments")
            }
        });
    }

    /// The finding for the instance that comes closest to a match.
    fn over_instances(&mut self, subject: Subject, concern: Concern) -> Evaluated<Finding> {
        let mut closest = None;
        for rank in 0..Variable::tuple_size(subject.parameters).values {
            let mark = self.matcher.evaluator.heap.mark();
            self.matcher.evaluator.bind_combination(subject.parameters, rank);
            let finding = match self.misfit(subject.pattern)? {
                Some(misfit) => misfit,
                None if concern == Concern::OutOfRange => Finding::Match,
                None => self.examine(subject, None)?,
            };
            self.matcher.evaluator.heap.release(mark);
            closest = match (closest, finding) {
                (_, Finding::Match) => return Ok(Finding::Match),
                (Some(kept @ Finding::Guard), _) | (Some(kept), Finding::OutOfRange(..)) => {
                    Some(kept)
                }
                (_, finding) => Some(finding),
            };
        }
        Ok(closest.unwrap_or(Finding::Match))
    }

    fn misfit(&mut self, pattern: &Pattern) -> Evaluated<Option<Finding>> {
        let Some(family) = pattern.family else { return Ok(None) };
        let code = &self.matcher.origin.program.arena;
        let evaluator = &mut self.matcher.evaluator;
        for (argument, parameter) in pattern.arguments.iter().zip(code.parameters(family)) {
            let Argument::Equal { code, is_fixed: true } = argument else { continue };
            evaluator.steps.begin_task();
            let value = evaluator.evaluate(code)?;
            if !evaluator.heap.fits(value, &parameter.of_type) {
                let shown = evaluator.heap.shown(value, &parameter.of_type);
                return Ok(Some(Finding::OutOfRange(shown, parameter.clone())));
            }
        }
        Ok(None)
    }

    fn examine(
        &mut self,
        Subject { pattern, guard, .. }: Subject,
        within: Option<&VertexSet>,
    ) -> Evaluated<Finding> {
        let mut finding = Finding::Absent;
        let candidates = self.matcher.candidates(pattern);
        for vertex in candidates.filter(|&vertex| within.is_none_or(|set| set.contains(vertex))) {
            if self.matcher.selects(pattern, guard, vertex)? {
                return Ok(Finding::Match);
            }
            if guard.is_some()
                && matches!(finding, Finding::Absent)
                && self.matcher.selects(pattern, None, vertex)?
            {
                finding = Finding::Guard;
            }
        }
        Ok(finding)
    }
}

const UNREACHED: &str = "matches no vertex that is reached";

fn warning(predicate: &str) -> Diagnostic {
    Diagnostic::new(Code::UnmatchedPattern, format!("this pattern {predicate}"))
}

fn claimed(expectation: &ExpectationCode) -> Option<&Selection> {
    match &expectation.claim {
        ClaimCode::Wins { from, .. } => from.as_ref(),
        ClaimCode::Bound { .. } => None,
    }
}

fn with_subject(alternative: &Alternative, parameters: &[Variable], visit: impl FnOnce(Subject)) {
    match *alternative {
        Alternative::General(ref it) => visit(Subject {
            pattern: &it.pattern,
            guard: it.guard.as_ref(),
            span: it.span,
            parameters,
        }),
        Alternative::Family(family, span) => {
            let pattern = &Pattern { span, family: Some(family), arguments: Vec::new() };
            visit(Subject { pattern, guard: None, span, parameters })
        }
    }
}
