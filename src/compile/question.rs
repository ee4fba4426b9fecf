//! Decides which game of a checked program is unfolded, and how much of it is evaluated.

use std::sync::Arc;

use super::program::Program;
use super::report::Report;
use super::tuning::MOST_VERTICES_UNCLAIMED;
use super::unfold::Unfolder;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::model::{Extent, Model, Outline, Overrides, lookup};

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
    Ok(Question { unfolder, policy, extent: overrides.extent, report })
}

/// Lists the game.
pub fn answer(
    Question { unfolder, policy, extent, mut report }: Question,
    budget: &Budget,
) -> Compiled {
    let outcome = match policy {
        None if extent == Extent::Claims && is_unclaimed(&unfolder) => {
            unfold_if_small(&unfolder, budget, &mut report)
        }
        _ => {
            if policy.is_some() {
                unfolder.audit_ranges(budget, &mut report);
            }
            let model = unfolder.unfold(policy, None, budget, &mut report);
            model.map_err(|fault| fault.into_diagnostic())
        }
    };
    match outcome {
        Ok(model) => Compiled { model: Some(model), outline: None, diagnostics: report.finish() },
        Err(reason) => {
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
