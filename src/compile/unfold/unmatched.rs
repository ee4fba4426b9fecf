//! Warns of each pattern that matches no vertex, and says why.
//!
//! This asks guards where building the sets did not. So it has an evaluator of its own, whose steps
//! count against nothing else, and an error in evaluation only makes it keep quiet.

use super::matcher::Matcher;
use super::matching::Test;
use super::origin::Origin;
use crate::budget::Budget;
use crate::compile::eval::{Evaluated, Evaluator};
use crate::compile::program::{
    Alternative, Argument, ExpectationCode, GoalCode, Pattern, Program, Rule, Selection,
};
use crate::compile::report::Report;
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic, Span};

/// Which reasons are worth a warning at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Concern {
    Any,
    /// Nothing is amiss if the vertices are not reached, or another warning says so.
    OutOfRange,
    /// Another warning says if it is out of range.
    Unreached,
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
    test: Test<'a>,
    span: Span,
    /// Those of the pair or cost function around it.
    parameters: &'a [Variable],
}

pub struct Audit<'a> {
    matcher: Matcher<'a>,
    report: &'a mut Report,
    /// The policy that the arena is under.
    policy: Option<usize>,
}

impl<'a> Audit<'a> {
    pub fn new(
        origin: Origin<'a>,
        policy: Option<usize>,
        budget: &Budget,
        report: &'a mut Report,
    ) -> Audit<'a> {
        let Program { heap, frame_size, .. } = origin.program;
        let matcher = Matcher::new(origin, Evaluator::new(heap.clone(), *frame_size, budget));
        Audit { matcher, report, policy }
    }

    /// Only the whole game can show that a pattern is never reached. For that, `whole_pairs` tells
    /// which declarations of pairs were evaluated in it. Without it, this looks at no vertex.
    pub fn program(&mut self, whole_pairs: Option<&[bool]>) {
        let Program { stops, monitors, costs, pairs, policies, objectives, expectations, .. } =
            self.matcher.origin.program;
        let concern_if = |is_known: bool| if is_known { Concern::Any } else { Concern::OutOfRange };
        let concern = concern_if(whole_pairs.is_some());
        stops.iter().for_each(|stopped| self.selection(stopped, &[], [Concern::OutOfRange; 2]));
        for cost in costs {
            for rule in &cost.rules {
                let Rule::General(rule) = rule else { continue };
                self.ends([&rule.edge.from, &rule.edge.to], &cost.signature.parameters);
            }
        }
        for (position, pair) in pairs.iter().enumerate() {
            let is_known = whole_pairs.is_some_and(|are_whole| are_whole[position]);
            for side in pair.request.iter().chain([&pair.response]) {
                // A side that is empty has its own warning.
                let concerns = [is_known && side.included.len() != 1, is_known].map(concern_if);
                self.selection(side, &pair.signature.parameters, concerns);
            }
        }
        let monitors = monitors.iter().chain(policies.iter().map(|policy| &policy.monitor));
        for rule in monitors.flat_map(|monitor| &monitor.rules) {
            self.ends([&rule.edge.from, &rule.edge.to], &[]);
        }
        for objective in objectives {
            if let GoalCode::Reach { targets, .. } = &objective.goal {
                self.selection(targets, &[], [concern; 2]);
            }
            objective
                .avoided
                .iter()
                .for_each(|avoided| self.selection(avoided, &[], [Concern::OutOfRange; 2]));
        }
        for expectation in expectations {
            // `claims_under_policy` has more to say of a pattern that is in range.
            let included = if expectation.policy.is_none() { concern } else { Concern::OutOfRange };
            expectation
                .claimed()
                .into_iter()
                .for_each(|it| self.selection(it, &[], [included, concern]));
        }
    }

    /// Warns of the patterns in the claims under the policy that match nothing in its game.
    pub fn claims_under_policy(&mut self) {
        let expectations = self.matcher.origin.program.expectations.iter();
        let policy = self.policy;
        let claims = expectations.filter(|expectation| expectation.policy == policy);
        for alternative in claims.filter_map(ExpectationCode::claimed).flat_map(|it| &it.included) {
            with_subject(alternative, &[], |subject| self.check(subject, Concern::Unreached));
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
            let test = Test { pattern, guard: None, recalled: &[] };
            self.check(Subject { test, span: pattern.span, parameters }, Concern::OutOfRange);
        }
    }

    fn check(&mut self, subject: Subject, concern: Concern) {
        let Ok(finding) = self.over_instances(subject, concern) else { return };
        let program = self.matcher.origin.program;
        let has_start = program.arena.start.is_some();
        self.report.warn(match finding {
            Finding::OutOfRange(..) if concern == Concern::Unreached => return,
            Finding::OutOfRange(value, Variable { name, span, of_type, .. }) => {
                warning("is out of range, and matches no vertex")
                    .at(subject.span, format!("{value} does not fit `{name}: {of_type}`"))
                    .see(span, "declared here")
            }
            Finding::Match => return,
            Finding::Guard | Finding::Absent if let Some(policy) = self.policy => {
                let label = format!("no play under `{}` gets there", program.policies[policy].name);
                warning(UNREACHED).at(subject.span, label)
            }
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
            let finding = match self.misfit(subject.test.pattern)? {
                Some(misfit) => misfit,
                None if concern == Concern::OutOfRange => Finding::Match,
                None => self.examine(subject.test)?,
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

    fn examine(&mut self, test: Test) -> Evaluated<Finding> {
        let mut finding = Finding::Absent;
        for vertex in self.matcher.candidates(test.pattern) {
            if self.matcher.selects(test, vertex)? {
                return Ok(Finding::Match);
            }
            if test.guard.is_some()
                && matches!(finding, Finding::Absent)
                && self.matcher.selects(Test { guard: None, ..test }, vertex)?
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

fn with_subject(alternative: &Alternative, parameters: &[Variable], visit: impl FnOnce(Subject)) {
    match *alternative {
        Alternative::General(ref it) => {
            visit(Subject { test: Test::of(it), span: it.span, parameters })
        }
        Alternative::Family(family, span) => {
            let pattern = &Pattern { span, family: Some(family), arguments: Vec::new() };
            visit(Subject { test: Test { pattern, guard: None, recalled: &[] }, span, parameters })
        }
    }
}
