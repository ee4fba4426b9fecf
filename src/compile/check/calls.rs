//! Calls of the file's functions and of the built-in ones.

use std::sync::Arc;

use super::Checker;
use super::expressions::Typed;
use super::scope::{BUILT_IN_FUNCTIONS, Content};
use super::suggestions::Wanted;
use crate::compile::analysis::DefinitionKind;
use crate::compile::term::{Fold, Function, Term, Unary, Variable};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{Elements, Expr, Name};

impl Checker<'_> {
    /// Only a function of the file takes the name of a built-in one away.
    pub(super) fn built_in(&self, name: Name) -> Option<&'static str> {
        let kind = self.globals.get(name.symbol).map(|entry| entry.meaning.kind);
        let built_in = BUILT_IN_FUNCTIONS.into_iter().find(|it| *it == self.spelling(name));
        built_in.filter(|_| kind != Some(DefinitionKind::Function))
    }

    pub(super) fn call(&mut self, name: Name, arguments: &Elements, span: Span) -> Typed {
        if let Some(built_in) = self.built_in(name) {
            return self.built_in_call(built_in, arguments, span);
        }
        match (self.function_named(name), arguments) {
            (Some(function), Elements::Listed(listed)) => {
                self.function_call(function, name, listed, span)
            }
            (Some(function), _) => {
                let error = Diagnostic::new(
                    Code::MisusedBuiltIn,
                    format!("`{}` takes no comprehension", function.name),
                )
                .at(span, "only `all`, `any`, `sum`, `min`, `max` and `arrays` do");
                self.error(error.help("braces around it make a set"));
                self.discard_elements(arguments, span)
            }
            (None, _) => self.discard_elements(arguments, span),
        }
    }

    fn function_named(&mut self, name: Name) -> Option<Arc<Function>> {
        let local = self.use_local(name).map(|(_, of_type)| Content::Value(None, of_type));
        match local.or_else(|| self.use_global(name).map(|global| global.content)) {
            Some(Content::Function(function)) => return Some(function),
            Some(Content::Pending) => {}
            Some(Content::Value(_, Type::Array(_))) => {
                let error = self.wrong_kind(name, "an array", "a function");
                self.error(error.help("an index goes in square brackets"));
            }
            Some(Content::Value(..)) => self.error(self.wrong_kind(name, "a value", "a function")),
            Some(Content::Type(_)) => self.error(self.wrong_kind(name, "a type", "a function")),
            None => self.unknown_value(Wanted::Function, name),
        }
        None
    }

    fn discard_elements(&mut self, elements: &Elements, span: Span) -> Typed {
        match elements {
            Elements::Listed(listed) => self.discard(listed),
            Elements::Comprehension(element, clauses) => self.scoped(|this| {
                this.clauses(clauses, span);
                this.discard([element])
            }),
        }
    }

    fn function_call(
        &mut self,
        function: Arc<Function>,
        name: Name,
        listed: &[Expr],
        span: Span,
    ) -> Typed {
        let declaration = self.globals.get(name.symbol).map_or(name.span, |entry| entry.name.span);
        let callee = Callee { name, declaration, parameters: &function.parameters };
        let result = function.result.clone();
        let code = match self.arguments(&callee, listed, span) {
            Some(arguments) if self.may_descend(function.height + 1, span) => {
                Term::Call(function, arguments, span)
            }
            _ => Term::Invalid,
        };
        Typed::new(code, result)
    }

    pub(super) fn arguments(
        &mut self,
        callee: &Callee,
        given: &[Expr],
        span: Span,
    ) -> Option<Vec<Term>> {
        if !self.has_arity(callee, given.len(), span) {
            self.discard(given);
            return None;
        }
        let pairs = given.iter().zip(callee.parameters);
        Some(
            pairs
                .map(|(argument, parameter)| self.given(argument, parameter.given(argument.span)))
                .collect(),
        )
    }

    pub(super) fn has_arity(&mut self, callee: &Callee, given: usize, span: Span) -> bool {
        let wanted = callee.parameters.len();
        if given != wanted {
            let counted = |count| match count {
                0 => "no arguments".to_string(),
                1 => "1 argument".to_string(),
                _ => format!("{count} arguments"),
            };
            let name = crate::syntax::typed_name(self.spelling(callee.name));
            let error =
                Diagnostic::new(Code::WrongArity, format!("`{name}` takes {}", counted(wanted)))
                    .at(span, format!("given {}", counted(given)))
                    .see(callee.declaration, "declared here");
            self.error(error);
        }
        given == wanted
    }

    fn built_in_call(&mut self, name: &str, arguments: &Elements, span: Span) -> Typed {
        let code = match arguments {
            Elements::Listed(listed) => self.listed_built_in(name, listed, span),
            Elements::Comprehension(element, clauses) => fold_named(name).map(|fold| {
                let element = |this: &mut Self| this.expect(element, &result_of(name));
                Term::Fold(fold, self.comprehension(clauses, span, element).into())
            }),
        };
        if let Some(code) = code {
            return Typed::new(code, result_of(name));
        }
        let (takes, example) = match name {
            "abs" => ("takes one integer", "abs(x - y)".to_string()),
            "size" => ("takes one set or array", "size(s)".to_string()),
            "subsets" => {
                ("takes one set and can only be looped over", "for s in subsets(S)".into())
            }
            "arrays" => (
                "takes a set for each index and can only be looped over",
                "for a in arrays(S for i in T)".into(),
            ),
            "min" | "max" => (
                "takes two or more integers, a set, an array or a comprehension",
                format!("{name}(x for x in S)"),
            ),
            "sum" => {
                ("takes a set, an array or a comprehension", "sum(a[i] for i in T)".to_string())
            }
            _ => ("takes a comprehension", format!("{name}(a[i] == 0 for i in T)")),
        };
        let error = Diagnostic::new(Code::MisusedBuiltIn, format!("`{name}` {takes}"));
        self.error(error.at(span, format!("expected something like `{example}`")));
        self.discard_elements(arguments, span)
    }

    fn listed_built_in(&mut self, name: &str, listed: &[Expr], span: Span) -> Option<Term> {
        let mut integers =
            || listed.iter().map(|operand| self.expect(operand, &Type::Int)).collect();
        Some(match (name, listed) {
            ("min", [_, _, ..]) => Term::Least(integers()),
            ("max", [_, _, ..]) => Term::Greatest(integers()),
            ("abs", [only]) => {
                Term::Unary(Unary::Absolute, self.expect(only, &Type::Int).into(), span)
            }
            ("min" | "max" | "sum", [only]) => self.aggregate(name, fold_named(name)?, only, span),
            ("size", [only]) => self.size(only, span),
            _ => return None,
        })
    }
}

/// Anything that takes arguments.
pub struct Callee<'a> {
    pub name: Name,
    pub declaration: Span,
    pub parameters: &'a [Variable],
}

fn fold_named(name: &str) -> Option<Fold> {
    Some(match name {
        "all" => Fold::All,
        "any" => Fold::Any,
        "sum" => Fold::Sum,
        "min" => Fold::Min,
        "max" => Fold::Max,
        _ => return None,
    })
}

fn result_of(built_in: &str) -> Type {
    if matches!(built_in, "all" | "any") { Type::Bool } else { Type::Int }
}
