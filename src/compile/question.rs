//! Decides which game of a checked program is unfolded, and how much of it is evaluated.

use std::any::Any;
use std::sync::Arc;

use super::program::Program;
use super::report::Report;
use super::tuning::MOST_VERTICES_UNCLAIMED;
use super::unfold::{TOLD_ONCE, Unfolder};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::model::{Extent, Model, Outline, Overrides, Policy, lookup};

/// There is no model if a diagnostic is an error, or if [`Extent::Claims`] has left it out.
pub struct Compiled {
    pub model: Option<Model>,
    /// Present if there is no model, but the file has no error before it is unfolded.
    pub outline: Option<Outline>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A file that has no error before it is unfolded, with the game of it that is asked about.
#[derive(Clone)]
pub struct Question {
    pub unfolder: Unfolder,
    pub policy: Option<usize>,
    pub extent: Extent,
    /// The warnings of the checker.
    pub report: Report,
    /// Whether it is one of the file's policies, and the warnings about the file are told already.
    is_further: bool,
}

impl Question {
    /// The game under one of the policies that a model or an outline has.
    pub fn under(policy: &Policy) -> Question {
        let code: &dyn Any = &*policy.code;
        Question {
            unfolder: code.downcast_ref::<Unfolder>().expect("policies are compiled").clone(),
            policy: Some(policy.position),
            extent: Extent::Objectives,
            report: Report::default(),
            is_further: true,
        }
    }

    /// Whether no claim needs the game, so that it is looked at only if it is small.
    pub fn is_idle(&self) -> bool {
        self.policy.is_none() && self.extent == Extent::Claims && is_unclaimed(&self.unfolder)
    }

    /// All warnings in source order, given those about the game itself.
    pub fn merged(&self, warnings: Vec<Diagnostic>, budget: &Budget) -> Vec<Diagnostic> {
        let mut report = self.report_so_far(budget);
        warnings.into_iter().for_each(|warning| report.warn(warning));
        self.finish(report)
    }

    fn report_so_far(&self, budget: &Budget) -> Report {
        let mut report = self.report.clone();
        if self.policy.is_some() && !self.is_further {
            self.unfolder.audit_ranges(budget, &mut report);
        }
        report
    }

    fn finish(&self, mut report: Report) -> Vec<Diagnostic> {
        report.drop_warnings(|code| self.is_further && TOLD_ONCE.contains(&code));
        report.finish()
    }

    /// What is left to say if there is no game, for this `reason`.
    pub fn unanswered(self, reason: Diagnostic) -> Compiled {
        let Question { unfolder, policy, mut report, .. } = self;
        if reason.is_error() {
            report.add(reason)
        } else {
            report.warn(reason)
        }
        let objectives = unfolder.program.objectives.iter().map(|it| it.name.clone()).collect();
        let policies = if policy.is_none() { unfolder.policies() } else { Vec::new() };
        let outline = Some(Outline { objectives, policies });
        Compiled { model: None, outline, diagnostics: report.finish() }
    }
}

pub fn ask(
    program: Program,
    overrides: &Overrides,
    report: Report,
) -> Result<Question, Diagnostic> {
    let chosen = match &overrides.objective {
        Some(name) => {
            vec![lookup::objective_among(program.objectives.iter().map(|it| &it.name), name)?]
        }
        None => Vec::from_iter(0..program.objectives.len()),
    };
    let evaluates_all = overrides.extent != Extent::Objectives;
    let unfolder =
        Unfolder { program: Arc::new(program), chosen, evaluates_all, never_fair: Vec::new() };
    let find = |name: &String| lookup::policy(&unfolder.clone().policies(), name);
    let policy = overrides.policy.as_ref().map(find).transpose()?;
    Ok(Question { unfolder, policy, extent: overrides.extent, report, is_further: false })
}

/// Lists the game.
pub fn answer(question: Question, budget: &Budget) -> Compiled {
    let mut report = question.report_so_far(budget);
    let outcome = match question.is_idle() {
        true => unfold_if_small(&question.unfolder, budget, &mut report),
        false => (question.unfolder.unfold(question.policy, None, budget, &mut report))
            .map_err(|fault| fault.into_diagnostic()),
    };
    match outcome {
        Ok(model) => {
            Compiled { model: Some(model), outline: None, diagnostics: question.finish(report) }
        }
        Err(reason) => Question { report, ..question }.unanswered(reason),
    }
}

/// Whether there are claims about the chosen objectives, and all are under policies.
fn is_unclaimed(Unfolder { program, chosen, .. }: &Unfolder) -> bool {
    let mut claims =
        program.expectations.iter().filter(|it| chosen.contains(&it.objective)).peekable();
    claims.peek().is_some() && claims.all(|claim| claim.policy.is_some())
}

/// A small game is unfolded for its errors and warnings. A large one gives a note.
fn unfold_if_small(
    unfolder: &Unfolder,
    budget: &Budget,
    report: &mut Report,
) -> Result<Model, Diagnostic> {
    let before = report.clone();
    let outcome = unfolder.unfold(None, None, &budget.at_most(MOST_VERTICES_UNCLAIMED), report);
    outcome.map_err(|fault| match fault.into_diagnostic() {
        limit if limit.severity == Severity::Limit => {
            *report = before;
            unfolder.audit_ranges(budget, report);
            let reason = if limit.is(Code::Timeout) { "slow to unfold" } else { "large" };
            Diagnostic::remark(format!(
                "the whole game is not checked, since it is {reason} and every claim is under a policy"
            ))
        }
        error => error,
    })
}
