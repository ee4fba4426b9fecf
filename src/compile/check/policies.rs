//! Policies: their memory and their rules.

use super::Checker;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::eval::Value;
use crate::compile::program::{PolicyRule, PolicyRules};
use crate::compile::term::{Term, Variable};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Expr, ItemKind, Name};
use crate::text::closest;

impl Checker<'_> {
    pub(super) fn policies(&mut self) -> Vec<PolicyRules> {
        let policies = self.file.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Policy(written) => Some(self.scoped(|this| this.policy(written, item.span))),
            _ => None,
        });
        policies.collect()
    }

    fn policy(&mut self, written: &ast::Policy, span: Span) -> PolicyRules {
        let name = written.header.name;
        let spelling = self.spelling(written.header.name);
        if let Err(first) = self.policies.declare(name, ()) {
            self.duplicate("policy", name, first);
        }
        self.define(|_| {
            Draft::new(
                DefinitionKind::Policy,
                spelling,
                [name.span, span],
                format!("policy {spelling}"),
            )
        });
        let memory = self.bind_all(DefinitionKind::Memory, Some(name.span), &written.memory, span);
        self.limit_vertex_size(&memory, &written.memory);
        let initial = memory
            .iter()
            .zip(&written.initial)
            .map(|(variable, value)| self.initial(variable, value))
            .collect();
        let rules = written.rules.iter().map(|rule| self.policy_rule(rule, &memory)).collect();
        PolicyRules { name: spelling.into(), header: written.header.span, memory, initial, rules }
    }

    fn initial(&mut self, variable: &Variable, value: &Expr) -> Value {
        let check = |this: &mut Self| this.given(value, variable.given(value.span));
        self.constant_value(value.span, check).unwrap_or_default()
    }

    fn policy_rule(&mut self, rule: &ast::PolicyRule, memory: &[Variable]) -> PolicyRule {
        // The memory varies as bound names do, so an argument that reads it is not fixed.
        self.binding(|this, _| PolicyRule {
            span: rule.span,
            edge: this.edge_pattern(&rule.edge, 0, rule.span),
            assignments: this.assignments(&rule.assignments, memory),
        })
    }

    fn assignments(&mut self, written: &[(Name, Expr)], memory: &[Variable]) -> Vec<(usize, Term)> {
        let mut assigned: Vec<Option<Span>> = vec![None; memory.len()];
        let mut assignments = Vec::new();
        for (name, value) in written {
            let Some(variable) = self.use_local(*name).and_then(|(slot, _)| memory.get(slot))
            else {
                self.refuse_assignment(*name, memory);
                self.discard([value]);
                continue;
            };
            if let Some(first) = assigned[variable.slot].replace(name.span) {
                let error = Diagnostic::new(
                    Code::BadPolicy,
                    format!("`{}` is assigned twice", variable.name),
                );
                self.error(
                    error.at(name.span, "assigned again here").see(first, "first assigned here"),
                );
            }
            assignments.push((variable.slot, self.given(value, variable.given(value.span))));
        }
        assignments
    }

    fn refuse_assignment(&mut self, name: Name, memory: &[Variable]) {
        let spelling = self.spelling(name);
        let error =
            Diagnostic::new(Code::BadPolicy, format!("`{spelling}` is not memory of this policy"))
                .at(name.span, "a rule can change only the memory");
        self.missing(match closest(spelling, memory.iter().map(|it| it.name.as_str())) {
            _ if self.is_in_scope(name.symbol) => error,
            Some(other) => {
                error.help(format!("did you mean `{other}`?")).with_fix(name.span, other)
            }
            None => error.help(format!(
                "declare it in the policy, as in `memory {spelling}: bool = false;`"
            )),
        });
    }
}
