//! What a model tells of its policies, or of the one that it is under.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Unfolder;
use crate::budget::Budget;
use crate::compile::eval::Fault;
use crate::compile::program::{PolicyRules, Program};
use crate::compile::report::Report;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ir::{Player, Vertex};
use crate::model::{Model, Policy, PolicyCode, Restriction, Translation};
use crate::stack;
use crate::text::counted;

/// These would be the same under each policy, and are told with the file.
pub const TOLD_ONCE: [Code; 2] = [Code::NoPairs, Code::NeedlessVertices];

impl Unfolder {
    pub fn policies(self) -> Vec<Policy> {
        let code = Arc::new(self);
        let Program { policies, expectations, .. } = &*code.program;
        let mut all = Vec::from_iter(policies.iter().enumerate().map(|(position, rules)| Policy {
            position,
            name: rules.name.clone(),
            header: rules.header,
            claimed: Vec::new(),
            code: code.clone(),
        }));
        for expectation in expectations {
            if let Some(policy) = expectation.policy {
                all[policy].claimed.push(expectation.objective);
            }
        }
        all
    }

    /// Says which policy's game has met a limit, unless the fault does so already.
    pub fn placed(&self, mut fault: Box<Fault>, policy: Option<usize>) -> Box<Fault> {
        let error = &fault.diagnostic;
        let header = policy.map(|policy| self.program.policies[policy].header);
        if error.severity == Severity::Limit
            && error.labels.iter().all(|it| Some(it.span) != header)
        {
            fault.diagnostic = match error.primary_span() {
                None => fault.diagnostic.at(header, "under this policy"),
                Some(_) => fault.diagnostic.see(header, "under this policy"),
            };
        }
        fault
    }
}

impl PolicyCode for Unfolder {
    fn unfold(&self, policy: usize, budget: &Budget) -> Translation {
        let mut report = Report::default();
        let outcome =
            stack::run(|| Unfolder::unfold(self, Some(policy), None, budget, &mut report));
        budget.end_phase();
        let outcome = outcome.and_then(|model| model.map_err(|fault| fault.into_diagnostic()));
        let model = outcome.map_err(|error| report.add(error)).ok();
        report.drop_warnings(|code| TOLD_ONCE.contains(&code));
        Translation { model, diagnostics: report.finish() }
    }
}

pub fn restriction(
    program: &Program,
    policy: usize,
    deciding: Vec<u32>,
    choices: Vec<(Vertex, Vertex)>,
) -> Restriction {
    let PolicyRules { name, header, monitor, ties } = &program.policies[policy];
    Restriction {
        policy,
        name: name.clone(),
        header: *header,
        rules: monitor.rules.iter().map(|rule| rule.span).collect(),
        chooser: ties.unwrap_or(Player::Zero),
        choices,
        deciding,
    }
}

pub fn warn_of_idle_rules(policy: &PolicyRules, deciding: &[u32], report: &mut Report) {
    let rules = &policy.monitor.rules;
    let mut decides = FixedBitSet::with_capacity(rules.len());
    decides.extend(deciding.iter().map(|&it| it as usize).filter(|&it| it < rules.len()));
    for idle in decides.zeroes() {
        let label =
            "it matches no edge that the policy lets plays reach, or earlier rules come first";
        let warning = Diagnostic::new(Code::IdlePolicyRule, "this rule never decides");
        report.warn(warning.at(rules[idle].span, label));
    }
}

/// The solver fills a gap in a policy in her favor, so a claim may hold of a policy with a slip.
pub fn warn_of_open_choices(model: &Model, program: &Program, report: &mut Report) {
    let Some(Restriction { policy, name, header, choices, .. }) = &model.restriction else {
        return;
    };
    let (Some(&(example, _)), Some(claim), None) =
        (choices.first(), model.expectations.first(), program.policies[*policy].ties)
    else {
        return;
    };
    let [controller, opponent] = &model.player_names;
    let (count, moves) = match &model.census {
        Some(census) => (census.choices.clone(), census.moves_at_first_choice.clone()),
        None => (choices.len().into(), model.arena.successors(example).len().into()),
    };
    let count = counted(count, "choice", "choices");
    let example = model.vertices.shown(example);
    let warning =
        Diagnostic::new(Code::OpenChoices, format!("`{name}` leaves {count} to the solver"))
            .at(
                claim.claim_span,
                format!("this takes each of them to be made in favor of {controller}"),
            )
            .see(*header, format!("it keeps {moves} moves at {example}"))
            .help(format!(
                "add `ties {opponent};` to the policy to check every way of choosing, or \
             `ties {controller};` if it is a sketch"
            ));
    report.warn(warning);
}
