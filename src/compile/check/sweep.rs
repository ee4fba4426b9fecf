//! Lists the values that a constant is to take in turn.

use super::Checker;
use super::expressions::Typed;
use super::scope::Content;
use crate::compile::analysis::DefinitionKind;
use crate::compile::described;
use crate::compile::eval::Evaluator;
use crate::compile::term::{Binding, Clause, Domain, Loop};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::model;
use crate::syntax::ast::{Define, Expr, Name};

const MAX_VALUES: usize = 100_000;

impl Checker<'_> {
    /// The value of `define` is anything that may follow `for x in`, or a single value.
    pub(super) fn sweep(&mut self, define: &Define) -> Option<Vec<model::Value>> {
        let constant = self
            .globals
            .get(define.name.symbol)
            .filter(|global| global.meaning.kind == DefinitionKind::Constant);
        let Some((own_span, Content::Value(_, own_type))) =
            constant.map(|global| (global.name.span, global.meaning.content.clone()))
        else {
            self.unknown_constant(define.name);
            return None;
        };
        let (clause, of_type) =
            self.scoped(|this| this.sweep_clause(define.name, &define.value, &own_type));
        let is_sound = self.may_replace(&own_type, own_span, &of_type, define.value.span);
        (is_sound && !self.report.has_errors())
            .then(|| self.list(clause, &of_type, define.value.span))?
    }

    /// A clause that gives each value to the first slot.
    fn sweep_clause(&mut self, name: Name, written: &Expr, own_type: &Type) -> (Clause, Type) {
        let (domain, of_type) = match self.special_domain(written) {
            Some(found) => found,
            None => match self.infer(written, &Type::set_of(own_type.clone())) {
                Typed { code, of_type: Type::Set(member) } if !matches!(own_type, Type::Set(_)) => {
                    (Domain::Members(code), Type::clone(&member))
                }
                Typed { code, of_type } => {
                    let variable = self.push_local(name, of_type.clone());
                    return (Clause::Let(Binding { variable, value: code }), of_type);
                }
            },
        };
        let variable = self.push_local(name, of_type.clone());
        (Clause::For(Loop { variable, domain, span: written.span, indexes: Vec::new() }), of_type)
    }

    fn list(&mut self, clause: Clause, of_type: &Type, span: Span) -> Option<Vec<model::Value>> {
        let mut values = Vec::new();
        self.evaluator.resize_frame(self.frame_size);
        self.evaluator.steps.begin_task();
        let outcome = self.evaluator.each(&[clause], |evaluator: &mut Evaluator| {
            if values.len() == MAX_VALUES {
                let message = format!("there are more than {MAX_VALUES} values to go through");
                return Err(Diagnostic::new(Code::ValueTooLarge, message).into());
            }
            evaluator.spend(64 * of_type.size().parts)?;
            values.push(described::value(&evaluator.heap, evaluator.get(0), of_type));
            Ok(true)
        });
        outcome.map_err(|fault| self.error(fault.within(span).into_diagnostic())).ok()?;
        Some(values)
    }
}
