//! Infers and checks the types of expressions.

use super::Checker;
use super::scope::Content;
use super::suggestions::Wanted;
use super::type_expressions::may_be_member;
use crate::compile::eval::Value;
use crate::compile::term::{Binding, Destination, Members, Term, Unary};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Expr, ExprKind, Name};

/// How deep evaluation may recurse through operators, loops and calls together.
const MAX_HEIGHT: usize = 2000;
/// Locals are searched one by one.
const MAX_LOCALS: usize = 4096;

pub struct Typed {
    pub code: Term,
    pub of_type: Type,
}

impl Typed {
    pub const INVALID: Typed = Typed { code: Term::Invalid, of_type: Type::Unknown };

    pub fn new(code: Term, of_type: Type) -> Typed {
        Typed { code, of_type }
    }
}

impl Checker<'_> {
    /// `hint` is the type that the place expects, from which a listed array takes its indices.
    pub(super) fn infer(&mut self, expression: &Expr, hint: &Type) -> Typed {
        if !self.may_descend(1, expression.span) {
            return Typed::INVALID;
        }
        self.height += 1;
        let typed = self.infer_kind(expression, hint);
        self.height -= 1;
        typed
    }

    pub(super) fn may_descend(&mut self, levels: usize, span: Span) -> bool {
        if self.height + levels > MAX_HEIGHT {
            let message = format!("operators, loops and calls nest more than {MAX_HEIGHT} deep");
            self.error(
                Diagnostic::new(Code::TooDeep, message).at(span, "the limit is passed here"),
            );
            return false;
        }
        self.greatest_height = self.greatest_height.max(self.height + levels);
        !self.is_stopped()
    }

    fn infer_kind(&mut self, expression: &Expr, hint: &Type) -> Typed {
        let span = expression.span;
        match &expression.kind {
            ExprKind::Number(number) => self.number(*number, span),
            ExprKind::Bool(truth) => Typed::new(Term::Value((*truth).into()), Type::Bool),
            ExprKind::Name(symbol) => self.name(Name { symbol: *symbol, span }, expression, hint),
            ExprKind::Parenthesized(inner) => self.infer(inner, hint),
            ExprKind::Not(inner) => self.not(inner),
            ExprKind::Negate(inner) => self.negation(inner, span),
            ExprKind::Chain(first, links) => self.chain(first, links),
            ExprKind::If(branches, otherwise) => self.conditional(branches, otherwise, hint),
            ExprKind::Field(record, field) => self.field(record, *field),
            ExprKind::Index(array, index) => self.element(array, index),
            ExprKind::With(whole, changes) => self.changed_copy(whole, changes, hint),
            ExprKind::Call(name, arguments) => self.call(*name, arguments, span),
            ExprKind::Block(bindings, result) => self.block(bindings, result, span),
            ExprKind::Set(members) => self.set(members, hint, span),
            ExprKind::Array(elements) => self.array(elements, hint, span),
            ExprKind::Record(name, fields) => self.record(*name, fields, span),
        }
    }

    /// Demands the kind of `expected`. Whether an integer is in range is not asked.
    pub(super) fn expect(&mut self, expression: &Expr, expected: &Type) -> Term {
        self.conforming(expression, expected).code
    }

    fn conforming(&mut self, expression: &Expr, expected: &Type) -> Typed {
        let typed = self.infer(expression, expected);
        if expected.join(&typed.of_type).is_none() {
            let error = Self::mismatch(expected, &typed.of_type, expression.span);
            self.error(match (expected, &typed.of_type) {
                (Type::Bool, it) if it.is_integer() => error.help("compare it, as in `x != 0`"),
                (it, Type::Bool) if it.is_integer() => error.help("write `if c then 1 else 0`"),
                (Type::Array(array), Type::Array(found))
                    if array.element.join(&found.element).is_some() =>
                {
                    self.offer_indices(error, expression, &array.index)
                }
                _ => error,
            });
        } else if !expected.is_unknown() {
            return typed;
        }
        Typed::INVALID
    }

    /// Term for a value that is given to a parameter or a field, and has to fit it.
    pub(super) fn given(&mut self, expression: &Expr, destination: Destination) -> Term {
        let Typed { code, of_type } = self.conforming(expression, &destination.declared);
        match of_type.is_within(&destination.declared) {
            true => code,
            false => Term::Fit(code.into(), destination.into()),
        }
    }

    pub(super) fn mismatch(expected: &Type, found: &Type, span: Span) -> Diagnostic {
        let wanted = expected.described();
        let error = Diagnostic::new(
            Code::WrongType,
            format!("expected {wanted}, found {}", found.described()),
        )
        .at(span, format!("this should be {wanted}"));
        match (expected, found) {
            (Type::Set(member), _)
                if !matches!(found, Type::Set(_)) && member.join(found).is_some() =>
            {
                error.help("braces make a set of one member, as in `{x}`")
            }
            (Type::Array(a), Type::Array(b)) if a.length != b.length => {
                error.note(format!("the length is {}, not {}", b.length, a.length))
            }
            (Type::Array(a), Type::Array(b)) if a.element.join(&b.element).is_some() => error
                .note("a listed array is indexed from 0 unless its place expects other indices"),
            _ => error,
        }
    }

    /// Checks one of several expressions that share a type, and widens `shared` to hold it.
    pub(super) fn alike(&mut self, expression: &Expr, shared: &mut Type, hint: &Type) -> Term {
        let typed = self.infer(expression, if shared.is_unknown() { hint } else { shared });
        let Some(joined) = shared.join(&typed.of_type) else {
            let error = Self::mismatch(shared, &typed.of_type, expression.span);
            self.error(error.note("it has to be of the same type as the values before it"));
            return Term::Invalid;
        };
        *shared = joined;
        typed.code
    }

    /// Checks expressions whose place is already in error, for the names and errors within them.
    pub(super) fn discard<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expr>) -> Typed {
        expressions.into_iter().for_each(|expression| drop(self.infer(expression, &Type::Unknown)));
        Typed::INVALID
    }

    fn number(&mut self, number: u64, span: Span) -> Typed {
        let code = Value::try_from(number).map(Term::Value).unwrap_or_else(|_| {
            self.error(Expr::number_too_large(span));
            Term::Invalid
        });
        Typed::new(code, Type::Int)
    }

    fn not(&mut self, inner: &Expr) -> Typed {
        Typed::new(Term::Not(self.expect(inner, &Type::Bool).into()), Type::Bool)
    }

    fn negation(&mut self, inner: &Expr, span: Span) -> Typed {
        let code = match inner.kind {
            ExprKind::Number(number) => Term::Value((number as Value).wrapping_neg()),
            _ => Term::Unary(Unary::Negate, self.expect(inner, &Type::Int).into(), span),
        };
        Typed::new(code, Type::Int)
    }

    fn name(&mut self, name: Name, expression: &Expr, hint: &Type) -> Typed {
        if let Some((slot, of_type)) = self.use_local(name) {
            let code = if of_type.is_unknown() { Term::Invalid } else { Term::Local(slot) };
            return Typed::new(code, of_type);
        }
        if let Some(named) = self.named_type(expression) {
            return self.type_as_set(name, named);
        }
        match self.use_global(name).map(|global| global.content) {
            Some(Content::Value(value, of_type)) => {
                return Typed::new(value.map_or(Term::Invalid, Term::Value), of_type);
            }
            Some(Content::Function(function)) => {
                let error = self.wrong_kind(name, "a function", "a value");
                self.error(error.help(format!("call it, as in `{}(...)`", function.name)));
            }
            Some(_) => {}
            None => self.unknown_value(Wanted::Value(hint), name),
        }
        Typed::INVALID
    }

    fn type_as_set(&mut self, name: Name, named: Type) -> Typed {
        if !named.is_scalar() && !may_be_member(&named) {
            let error = self.wrong_kind(name, "a type", "a value");
            self.error(
                error.note(
                    "its values cannot be the members of a set, but `for` can go through them",
                ),
            );
            return Typed::INVALID;
        }
        let (low, high) = named.bounds();
        let set = match named {
            Type::Unknown => return Typed::INVALID,
            _ if named.is_scalar() => Some(self.evaluator.heap.range(low, high)),
            _ => self.types_as_sets.get(&name.symbol).copied().unwrap_or_else(|| {
                let set = self.evaluate(
                    &Term::SortedSet(Members::All.into(), named.clone().into()),
                    name.span,
                );
                *self.types_as_sets.entry(name.symbol).or_insert(set)
            }),
        };
        Typed::new(set.map_or(Term::Invalid, Term::Value), Type::set_of(named))
    }

    fn block(&mut self, bindings: &[ast::Binding], result: &Expr, span: Span) -> Typed {
        self.scoped(|this| {
            let visible = |binding: &ast::Binding| Span { start: binding.value.span.end, ..span };
            let bindings = bindings
                .iter()
                .filter_map(|binding| this.let_binding(binding, visible(binding)))
                .collect();
            let Typed { code, of_type } = this.infer(result, &Type::Unknown);
            Typed::new(Term::Let(bindings, code.into()), of_type)
        })
    }

    pub(super) fn let_binding(&mut self, written: &ast::Binding, scope: Span) -> Option<Binding> {
        if self.locals.len() >= MAX_LOCALS {
            let error = Diagnostic::new(
                Code::ValueTooLarge,
                format!("more than {MAX_LOCALS} locals are in scope"),
            );
            self.error(error.at(written.name.span, "the limit is passed here"));
            return None;
        }
        let Typed { code, of_type } = self.infer(&written.value, &Type::Unknown);
        Some(Binding { variable: self.bind(written.name, of_type, scope), value: code })
    }

    pub(super) fn wrong_kind(&self, name: Name, actual: &str, wanted: &str) -> Diagnostic {
        let message = format!("`{}` is {actual}, not {wanted}", self.spelling(name));
        let error = Diagnostic::new(Code::WrongKindOfName, message)
            .at(name.span, format!("expected {wanted}"));
        match self.globals.get(name.symbol) {
            Some(entry) => error.see(entry.name.span, "declared here"),
            None => error,
        }
    }

    fn conditional(&mut self, branches: &[(Expr, Expr)], otherwise: &Expr, hint: &Type) -> Typed {
        let mut shared = Type::Unknown;
        let branch = |(condition, value): &(Expr, Expr)| {
            (self.expect(condition, &Type::Bool), self.alike(value, &mut shared, hint))
        };
        let branches = branches.iter().map(branch).collect();
        let otherwise = self.alike(otherwise, &mut shared, hint);
        Typed::new(Term::If(branches, otherwise.into()), shared)
    }
}
