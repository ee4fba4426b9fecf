//! Patterns and sets of vertices.

use super::Checker;
use super::suggestions::Wanted;
use crate::compile::program::{
    Alternative, Argument, EdgePattern, GuardedPattern, Pattern, Recalled, Selection,
};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Expr, ExprKind, Name};
use crate::text::closest;

impl Checker<'_> {
    pub(super) fn selection(&mut self, vertices: &ast::Vertices) -> Selection {
        let mut alternatives = |list: &[ast::Alternative]| {
            list.iter().filter_map(|alternative| self.alternative(alternative)).collect()
        };
        let included = alternatives(&vertices.included);
        Selection { span: vertices.span, included, excluded: alternatives(&vertices.excluded) }
    }

    fn alternative(&mut self, alternative: &ast::Alternative) -> Option<Alternative> {
        let ast::GuardedPattern { span, pattern, guard } = match alternative {
            ast::Alternative::Plain(name) => {
                return self.use_family(*name).map(|family| Alternative::Family(family, name.span));
            }
            ast::Alternative::General(general) => &**general,
        };
        let ((pattern, guard), recalled) = self.binding(|this, first_slot| {
            let pattern = this.pattern(pattern, first_slot, *span);
            (pattern, guard.as_ref().map(|guard| this.expect(guard, &Type::Bool)))
        });
        Some(Alternative::General(GuardedPattern { span: *span, pattern, guard, recalled }.into()))
    }

    /// What it recalls is known only after the rest of its rule.
    pub(super) fn edge_pattern(
        &mut self,
        written: &ast::EdgePattern,
        first_slot: usize,
        scope: Span,
    ) -> EdgePattern {
        EdgePattern {
            from: self.pattern(&written.from, first_slot, scope),
            to: self.pattern(&written.to, first_slot, scope),
            guard: written.guard.as_ref().map(|guard| self.expect(guard, &Type::Bool)),
            recalled: Vec::new(),
        }
    }

    /// Runs `check` with the memory in scope, and with the first slot of what varies from vertex to
    /// vertex. It warns of names that are bound and not used, and gives the memory that was read.
    pub(super) fn binding<T>(
        &mut self,
        check: impl FnOnce(&mut Self, usize) -> T,
    ) -> (T, Vec<Recalled>) {
        self.scoped(|this| {
            let first_slot = this.locals.len();
            this.enter_memory();
            let first_bound = this.locals.len();
            let result = check(this, first_slot);
            for slot in first_bound..this.locals.len() {
                let local = &this.locals[slot];
                if local.uses == 0 && !local.variable.name.starts_with('_') {
                    this.report.warn(this.unused_binding(slot, first_bound));
                }
            }
            (result, this.recalled(first_slot))
        })
    }

    fn unused_binding(&self, slot: usize, first_slot: usize) -> Diagnostic {
        let variable = &self.locals[slot].variable;
        let warning = Diagnostic::new(
            Code::UnusedBinding,
            format!("`{}` is bound but never used", variable.name),
        )
        .at(variable.span, "a new name matches any value");
        let outer = self.suitable_names(Wanted::Value(&variable.of_type), first_slot);
        match closest(&variable.name, outer) {
            Some(other) => {
                warning.help(format!("did you mean `{other}`?")).with_fix(variable.span, other)
            }
            None => warning.help("write `_` if that is meant").with_fix(variable.span, "_"),
        }
    }

    /// The names that the pattern binds are visible in `scope`.
    fn pattern(&mut self, written: &ast::Pattern, first_slot: usize, scope: Span) -> Pattern {
        let family = written.family.and_then(|name| self.use_family(name));
        let Some(given) = &written.arguments else {
            return Pattern { span: written.span, family, arguments: Vec::new() };
        };
        let parameters = (family.zip(written.family)).and_then(|(family, name)| {
            self.parameters_for(family, name, given.len(), written.span)
        });

        let argument = |(position, given): (usize, &Option<Expr>)| {
            let expected = parameters.as_ref().map_or(&Type::Unknown, |all| &all[position].of_type);
            given
                .as_ref()
                .map_or(Argument::Any, |value| self.argument(value, expected, first_slot, scope))
        };
        Pattern {
            span: written.span,
            family,
            arguments: given.iter().enumerate().map(argument).collect(),
        }
    }

    fn argument(
        &mut self,
        written: &Expr,
        expected: &Type,
        first_slot: usize,
        scope: Span,
    ) -> Argument {
        match written.kind {
            _ if self.is_stopped() => Argument::Any,
            ExprKind::Name(symbol) if !self.is_in_scope(symbol) => Argument::Bind(self.bind(
                Name { symbol, span: written.span },
                expected.clone(),
                scope,
            )),
            _ => {
                if let ExprKind::Name(symbol) = written.kind {
                    self.warn_if_monitored(Name { symbol, span: written.span });
                }
                let uses_before = self.uses_from(first_slot);
                let code = self.expect(written, expected);
                Argument::Equal { code, is_fixed: self.uses_from(first_slot) == uses_before }
            }
        }
    }
}
