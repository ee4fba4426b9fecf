//! From types as written to types.

use super::Checker;
use super::scope::Content;
use super::suggestions::Wanted;
use crate::compile::eval::Value;
use crate::compile::term::Term;
use crate::compile::types::{Size, Type};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{Expr, ExprKind, Name, Operator, TypeExpr, TypeKind};
use crate::syntax::{MAX_NESTING, too_deep};

const MAX_PARTS: u64 = 1 << 20;

impl Checker<'_> {
    pub(super) fn resolve_type(&mut self, written: &TypeExpr) -> Type {
        match &written.kind {
            TypeKind::Simple(expression) => self.simple_type(expression),
            TypeKind::Set(member) => match self.resolve_type(member) {
                Type::Unknown => Type::Unknown,
                found => self.set_type(found, member.span),
            },
            TypeKind::Array { index, element } => {
                match (
                    self.scalar_type(index, "the indices of an array"),
                    self.resolve_type(element),
                ) {
                    (Type::Unknown, _) | (_, Type::Unknown) => Type::Unknown,
                    (index, element) => self.bounded(Type::array(index, element), written.span),
                }
            }
        }
    }

    pub(super) fn set_type(&mut self, member: Type, span: Span) -> Type {
        if may_be_member(&member) {
            return Type::set_of(member);
        }
        let message = match member {
            Type::Set(_) => "the members of a set cannot be sets",
            _ => "the members of a set cannot hold sets of records or arrays",
        };
        let error = Diagnostic::new(Code::BadType, message)
            .at(span, format!("this is {}", member.described()));
        self.error(error);
        Type::Unknown
    }

    fn scalar_type(&mut self, written: &TypeExpr, role: &str) -> Type {
        let resolved = self.resolve_type(written);
        if matches!(resolved, Type::Int) {
            let error = Diagnostic::new(Code::BadType, format!("{role} cannot be all integers"));
            self.error(error.at(written.span, "write a range like `0..9`"));
            return Type::Unknown;
        }
        self.scalar(resolved, role, written.span)
    }

    pub(super) fn scalar(&mut self, found: Type, role: &str, span: Span) -> Type {
        if found.is_scalar() {
            return found;
        }
        let message = format!("{role} must be integers, truth values or variants of an enum");
        self.error(
            Diagnostic::new(Code::BadType, message)
                .at(span, format!("this is {}", found.described())),
        );
        Type::Unknown
    }

    /// Refuses a type whose values are too large or too deep to work with.
    pub(super) fn bounded(&mut self, compound: Type, span: Span) -> Type {
        let Size { parts, depth, .. } = compound.size();
        if depth > MAX_NESTING {
            self.error(too_deep(span));
        } else if parts > MAX_PARTS + 1 {
            let message = format!("a value has more than {MAX_PARTS} parts");
            let label = "counting the fields and elements at every level";
            self.error(Diagnostic::new(Code::ValueTooLarge, message).at(span, label));
        } else {
            return compound;
        }
        Type::Unknown
    }

    fn simple_type(&mut self, expression: &Expr) -> Type {
        if let Some(named) = self.named_type(expression) {
            return named;
        }
        match &expression.kind {
            ExprKind::Parenthesized(inner) => return self.simple_type(inner),
            ExprKind::Chain(low, links) if links[0].operator == Operator::Through => {
                let ends = [&**low, &links[0].operand].map(|end| self.constant_integer(end));
                return ends[0]
                    .zip(ends[1])
                    .map_or(Type::Unknown, |(low, high)| Type::Range(low, high));
            }
            ExprKind::Name(symbol) if !self.is_in_scope(*symbol) => {
                if self.allows_int && self.file.symbols.text(*symbol) == "int" {
                    return Type::Int;
                }
                self.unknown_value(Wanted::Type, Name { symbol: *symbol, span: expression.span });
                return Type::Unknown;
            }
            _ => {}
        }
        let found = self.infer(expression, &Type::Unknown).of_type;
        if !found.is_unknown() {
            let error = Diagnostic::new(
                Code::BadType,
                format!("expected a type, found {}", found.described()),
            )
            .at(expression.span, "not a type");
            self.error(match found {
                Type::Set(_) => error.help("name a range with `type`, as in `type Port = 0..2;`"),
                _ => error.help("a type is `bool`, a range like `0..2`, a set, an array or a name"),
            });
        }
        Type::Unknown
    }

    /// The type that the expression is the name of, if it is one.
    pub(super) fn named_type(&mut self, expression: &Expr) -> Option<Type> {
        let symbol = match &expression.kind {
            ExprKind::Name(symbol) if self.local_slot(*symbol).is_none() => *symbol,
            _ => return None,
        };
        let name = Name { symbol, span: expression.span };
        match self.globals.get(symbol).map(|entry| entry.meaning.content.clone()) {
            Some(Content::Type(named)) => self.use_global(name).map(|_| named),
            Some(_) => None,
            None => (self.spelling(name) == "bool").then_some(Type::Bool),
        }
    }

    pub(super) fn constant_integer(&mut self, expression: &Expr) -> Option<Value> {
        self.constant_value(expression.span, |this| this.expect(expression, &Type::Int))
    }

    /// Evaluates what `check` gives, which may not depend on a local.
    pub(super) fn constant_value(
        &mut self,
        span: Span,
        check: impl FnOnce(&mut Self) -> Term,
    ) -> Option<Value> {
        let uses_before: Vec<usize> = self.locals.iter().map(|local| local.uses).collect();
        let code = check(self);
        let used = self.locals.iter().zip(uses_before).find(|(local, before)| local.uses > *before);
        let Some((local, _)) = used else { return self.evaluate(&code, span) };
        let error = Diagnostic::new(Code::NotConstant, "this has to be constant")
            .at(span, format!("depends on `{}`", local.variable.name))
            .see(local.variable.span, "which varies");
        self.error(error);
        None
    }
}

pub fn may_be_member(of_type: &Type) -> bool {
    !matches!(of_type, Type::Set(_)) && !of_type.size().has_sorted_set
}
