//! Monitors and policies: their memory and their rules.

use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::Namespace;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::eval::Value;
use crate::compile::program::{
    Argument, Assignment, EdgePattern, MemoryRule, MonitorCode, PolicyRules, Recalled,
};
use crate::compile::term::Variable;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ir::Player;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, Expr, ItemKind, Name};
use crate::text::closest;

/// Every rule and guard brings all of them into scope.
const MAX_MEMORIES: usize = 1024;

/// A memory that patterns and guards can read.
#[derive(Clone)]
pub struct Memory {
    pub symbol: Symbol,
    pub variable: Variable,
    /// As in [`Recalled`].
    pub first_bit: usize,
    /// The name of its monitor or policy, and which of the two that is.
    pub holder: (Span, DefinitionKind),
}

fn keyword(kind: DefinitionKind) -> &'static str {
    if kind == DefinitionKind::Monitor { "monitor" } else { "policy" }
}

impl Checker<'_> {
    /// Their memory stays in [`Checker::memory`]. So moves and colors must be checked before.
    pub(super) fn monitors(&mut self) -> Vec<MonitorCode> {
        let written = Vec::from_iter(self.file.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Monitor(monitor) => Some((monitor, item.span)),
            _ => None,
        }));
        let mut names = Namespace::new("monitor");
        let mut monitors = Vec::new();
        for &(monitor, span) in &written {
            if let Err(first) = names.declare(monitor.header.name, ()) {
                self.duplicate("monitor", monitor.header.name, first);
            }
            monitors.push(self.declare_memory(DefinitionKind::Monitor, monitor, span));
        }
        for (code, (monitor, _)) in monitors.iter_mut().zip(written) {
            code.rules = self.memory_rules(DefinitionKind::Monitor, monitor);
            self.warn_of_hidden_rules(&code.rules);
        }
        monitors
    }

    /// A monitor's rule may well match no edge, if it watches for what must not happen. So only one
    /// that an earlier rule hides in any arena gets a warning.
    fn warn_of_hidden_rules(&mut self, rules: &[MemoryRule]) {
        // By the families of their ends, the rules that match every edge between those.
        let mut catch_alls = FxHashMap::default();
        for MemoryRule { span, edge, .. } in rules {
            let [from, to] = [&edge.from, &edge.to].map(|end| end.family.map(|family| family.0));
            let wider = [(from, to), (from, None), (None, to), (None, None)];
            if let Some(&earlier) = wider.iter().filter_map(|ends| catch_alls.get(ends)).min() {
                let warning = Diagnostic::new(Code::IdlePolicyRule, "this rule never applies")
                    .at(*span, "only the first rule that matches an edge does")
                    .see(earlier, "this matches the same edges first");
                self.report.warn(warning);
            }
            let mut arguments = edge.from.arguments.iter().chain(&edge.to.arguments);
            if edge.guard.is_none() && !arguments.any(|it| matches!(it, Argument::Equal { .. })) {
                catch_alls.entry((from, to)).or_insert(*span);
            }
        }
    }

    pub(super) fn policies(&mut self) -> Vec<PolicyRules> {
        let policies = self.file.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Policy(written) => Some(self.policy(written, item.span)),
            _ => None,
        });
        policies.collect()
    }

    fn policy(&mut self, written: &ast::Policy, span: Span) -> PolicyRules {
        let name = written.header.name;
        if let Err(first) = self.policies.declare(name, ()) {
            self.duplicate("policy", name, first);
        }
        let monitored = self.memory.len();
        let mut monitor = self.declare_memory(DefinitionKind::Policy, written, span);
        monitor.rules = self.memory_rules(DefinitionKind::Policy, written);
        self.memory.truncate(monitored);
        let ties = self.ties(&written.ties);
        PolicyRules { name: self.spelling(name).into(), header: written.header.span, monitor, ties }
    }

    fn ties(&mut self, lines: &[ast::Ties]) -> Option<Player> {
        let (first, others) = lines.split_first()?;
        for line in others {
            self.repeated("`ties` line", line.span, first.span);
            self.player(line.player);
        }
        Some(self.player(first.player))
    }

    /// Adds the memory to [`Checker::memory`], and gives a monitor that has no rules yet.
    fn declare_memory(
        &mut self,
        kind: DefinitionKind,
        written: &ast::Policy,
        span: Span,
    ) -> MonitorCode {
        let name = written.header.name;
        let spelling = self.spelling(name);
        let signature = format!("{} {spelling}", keyword(kind));
        self.define(|_| Draft::new(kind, spelling, [name.span, span], signature));
        let (memory, initial) = self.scoped(|this| {
            this.enter_memory();
            let memory =
                this.bind_all(DefinitionKind::Memory, Some(name.span), &written.memory, span);
            let values = memory.iter().zip(&written.initial);
            let initial = values.map(|(variable, value)| this.initial(variable, value)).collect();
            (memory, initial)
        });
        self.limit_vertex_size(&memory, &written.memory);
        for (variable, declared) in memory.iter().zip(&written.memory) {
            if self.memory.len() == MAX_MEMORIES {
                let message = format!("a vertex has more than {MAX_MEMORIES} memories");
                let error =
                    Diagnostic::new(Code::ValueTooLarge, message).help("an array can hold more");
                self.error(error.at(variable.span, "the limit is passed here"));
                break;
            }
            let end = |last: &Memory| {
                last.first_bit.saturating_add(last.variable.of_type.size().bits as usize)
            };
            self.memory.push(Memory {
                symbol: declared.name.symbol,
                variable: variable.clone(),
                first_bit: self.memory.last().map_or(0, end),
                holder: (name.span, kind),
            });
        }
        MonitorCode { memory, initial, rules: Vec::new() }
    }

    fn initial(&mut self, variable: &Variable, value: &Expr) -> Value {
        let check = |this: &mut Self| this.given(value, variable.given(value.span));
        self.constant_value(value.span, check).unwrap_or_default()
    }

    pub(super) fn memory_named(&self, symbol: Symbol) -> Option<&Memory> {
        self.memory.iter().rfind(|memory| memory.symbol == symbol)
    }

    /// Makes a local of each memory, in the next slots.
    pub(super) fn enter_memory(&mut self) {
        for Memory { symbol, variable, .. } in self.memory.clone() {
            self.enter(symbol, Variable { slot: self.locals.len(), ..variable });
        }
    }

    /// The memories that have been read since they were entered at `first_slot`.
    pub(super) fn recalled(&self, first_slot: usize) -> Vec<Recalled> {
        let entered = self.memory.iter().zip(&self.locals[first_slot..]);
        let read = entered.filter(|(_, local)| local.uses > 0);
        read.map(|(memory, local)| Recalled {
            variable: local.variable.clone(),
            first_bit: memory.first_bit,
        })
        .collect()
    }

    fn memory_rules(&mut self, kind: DefinitionKind, written: &ast::Policy) -> Vec<MemoryRule> {
        let holder = (written.header.name.span, kind);
        let check = |rule: &ast::PolicyRule| {
            let ((edge, assignments), recalled) = self.binding(|this, first_slot| {
                let edge = this.edge_pattern(&rule.edge, first_slot, rule.span);
                (edge, this.assignments(&rule.assignments, holder))
            });
            MemoryRule { span: rule.span, edge: EdgePattern { recalled, ..edge }, assignments }
        };
        written.rules.iter().map(check).collect()
    }

    fn assignments(
        &mut self,
        written: &[(Name, Expr)],
        holder: (Span, DefinitionKind),
    ) -> Vec<Assignment> {
        let mut assignments = Vec::new();
        for (position, (name, value)) in written.iter().enumerate() {
            // Another monitor may have taken the name too, which has an error of its own.
            let is_meant = |it: &&Memory| it.symbol == name.symbol && it.holder == holder;
            let Some(Memory { variable, first_bit, .. }) =
                self.memory.iter().rfind(is_meant).cloned()
            else {
                self.refuse_assignment(*name, holder);
                self.discard([value]);
                continue;
            };
            self.refer(name.span, variable.span);
            if let Some((first, _)) =
                written[..position].iter().rfind(|it| it.0.symbol == name.symbol)
            {
                let message = format!("`{}` is assigned twice", variable.name);
                let error =
                    Diagnostic::new(Code::BadPolicy, message).at(name.span, "assigned again here");
                self.error(error.see(first.span, "first assigned here"));
            }
            let value = self.given(value, variable.given(value.span));
            assignments.push(Assignment { first_bit, declared: variable.of_type, value });
        }
        assignments
    }

    fn refuse_assignment(&mut self, name: Name, holder: (Span, DefinitionKind)) {
        let spelling = self.spelling(name);
        let keyword = keyword(holder.1);
        let error = Diagnostic::new(
            Code::BadPolicy,
            format!("`{spelling}` is not memory of this {keyword}"),
        );
        if let Some(declaration) = self.memory_named(name.symbol).map(|it| it.variable.span) {
            self.refer(name.span, declaration);
            let error = error.at(name.span, "only the rules of its own monitor can change it");
            return self.error(error.see(declaration, "declared here"));
        }
        self.use_local(name);
        let error = error.at(name.span, "a rule can change only the memory");
        let own = self.memory.iter().filter(|memory| memory.holder == holder);
        self.missing(match closest(spelling, own.map(|memory| memory.variable.name.as_str())) {
            _ if self.is_in_scope(name.symbol) => error,
            Some(other) => {
                error.help(format!("did you mean `{other}`?")).with_fix(name.span, other)
            }
            None => error.help(format!(
                "declare it in the {keyword}, as in `memory {spelling}: bool = false;`"
            )),
        });
    }

    /// For a name that is a whole argument of a pattern. A monitor may be far from the pattern, whose
    /// writer then takes the name for a new one.
    pub(super) fn warn_if_monitored(&mut self, name: Name) {
        let Some(Memory { variable, holder: (_, DefinitionKind::Monitor), .. }) =
            self.memory_named(name.symbol)
        else {
            return;
        };
        let spelling = &variable.name;
        let warning = Diagnostic::new(
            Code::ComparedMemory,
            format!("`{spelling}` is compared here, not bound"),
        )
        .at(name.span, "this matches only the value that the monitor remembers")
        .see(variable.span, "declared here")
        .help(format!("to bind, choose another name; to compare, write `({spelling})`"));
        self.report.warn(warning);
    }

    /// Whether a monitor has a memory of this name, even if that is not in scope.
    pub(super) fn is_monitored(&self, symbol: Symbol) -> bool {
        self.file.items.iter().any(|item| {
            matches!(&item.kind, ItemKind::Monitor(monitor)
                if monitor.memory.iter().any(|memory| memory.name.symbol == symbol))
        })
    }
}
