//! Constants: their types, and the values that `-D` gives them.

use super::Checker;
use super::expressions::Typed;
use super::scope::Content;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::term::{Destination, Term};
use crate::compile::types::Type;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::{Constant, Elements, Expr, ExprKind, ItemKind, TypeExpr};

impl Checker<'_> {
    pub(super) fn constant(
        &mut self,
        written: &Constant,
        replacement: Option<&Expr>,
        span: Span,
    ) -> Content {
        let Constant { name, declared, value: own } = written;
        let Typed { code, of_type } = match (declared, replacement) {
            (Some(declared), _) => self.with_declared_type(written, declared, replacement),
            (None, None) => self.infer(own, &Type::Unknown),
            (None, Some(replacement)) => {
                let own_type = self.infer(own, &Type::Unknown).of_type;
                self.replaced(&own_type, own.span, replacement)
            }
        };
        let mark = self.evaluator.heap.mark();
        let value = self.evaluate(&code, replacement.unwrap_or(own).span);
        if of_type.is_scalar() || value.is_none() {
            self.evaluator.heap.release(mark);
        }
        self.define(|this| {
            let spelling = this.spelling(*name);
            let signature = format!("const {spelling}: {of_type}");
            let mut draft =
                Draft::new(DefinitionKind::Constant, spelling, [name.span, span], signature);
            draft.definition.value = value.map(|value| this.evaluator.heap.shown(value, &of_type));
            draft.of_type(&of_type)
        });
        Content::Value(value, of_type)
    }

    /// A value that `-D` or a sweep replaces need not fit, since a `-D` may have changed the type.
    fn with_declared_type(
        &mut self,
        written: &Constant,
        declared: &TypeExpr,
        replacement: Option<&Expr>,
    ) -> Typed {
        self.allows_int = true;
        let of_type = self.resolve_type(declared);
        self.allows_int = false;
        let is_swept = replacement.is_none() && self.swept == Some(written.name.symbol);
        if replacement.is_some() || is_swept {
            self.infer(&written.value, &of_type);
        }
        if is_swept {
            self.lacks_swept_value = true;
            return Typed { code: Term::Invalid, of_type };
        }
        let value = replacement.unwrap_or(&written.value);
        let destination = Destination {
            name: self.spelling(written.name).into(),
            declared: of_type.clone(),
            declaration: written.name.span,
            value_span: value.span,
        };
        Typed::new(self.given(value, destination), of_type)
    }

    /// The value from `-D` is of the same kind as the file's, but an array may differ in length.
    fn replaced(&mut self, own_type: &Type, own_span: Span, replacement: &Expr) -> Typed {
        let typed = self.infer(replacement, own_type);
        if self.may_replace(own_type, own_span, &typed.of_type, replacement.span) {
            return typed;
        }
        Typed { code: Term::Invalid, of_type: own_type.clone() }
    }

    pub(super) fn may_replace(
        &mut self,
        own_type: &Type,
        own_span: Span,
        found: &Type,
        span: Span,
    ) -> bool {
        let mut old = own_type;
        let mut new = found;
        while let (Type::Array(old_array), Type::Array(new_array)) = (old, new) {
            old = &old_array.element;
            new = &new_array.element;
        }
        if old.join(new).is_some() {
            return true;
        }
        let error = Self::mismatch(own_type, found, span);
        self.error(error.see(own_span, format!("the file has {}", own_type.described())));
        false
    }

    /// If `whole` is a constant with a listed array as its value, or an array within one, adds to
    /// `error` the type that would give that array the indices `wanted`.
    pub(super) fn offer_indices(
        &self,
        error: Diagnostic,
        whole: &Expr,
        wanted: &Type,
    ) -> Diagnostic {
        let mut root = whole;
        let mut depth = 0;
        while let ExprKind::Index(outer, _) = &root.kind {
            root = outer;
            depth += 1;
        }
        let offer = || {
            let ExprKind::Name(symbol) = root.kind else { return None };
            let Content::Value(_, of_type) = &self.globals.get(symbol)?.meaning.content else {
                return None;
            };
            let constant = self.file.items.iter().find_map(|item| match &item.kind {
                ItemKind::Const(constant) if constant.name.symbol == symbol => Some(constant),
                _ => None,
            })?;
            let is_listed = matches!(&constant.value.kind, ExprKind::Array(it) if matches!(**it, Elements::Listed(_)));
            Some((constant, reindexed(of_type, depth, wanted).filter(|_| is_listed)?))
        };
        let Some((constant, of_type)) = offer() else { return error };
        let name = self.spelling(constant.name);
        let declared = as_written(&of_type);
        let header = constant
            .declared
            .as_ref()
            .map_or(constant.name.span, |it| constant.name.span.to(it.span));
        error
            .see(header, "a listed array counts from 0, unless its type has other indices")
            .help(format!("write `const {name}: {declared} = ...`"))
            .with_fix(header, format!("{name}: {declared}"))
    }
}

/// The type with other indices, so many arrays deep, if they are as many as the integers that they
/// replace.
fn reindexed(of_type: &Type, depth: usize, index: &Type) -> Option<Type> {
    let Type::Array(array) = of_type else { return None };
    if depth > 0 {
        return Some(Type::array(
            array.index.clone(),
            reindexed(&array.element, depth - 1, index)?,
        ));
    }
    let fits =
        array.index.is_integer() && index.is_scalar() && index.size().values == array.length as u64;
    fits.then(|| Type::array(index.clone(), array.element.clone()))
}

/// Messages say `integer` where a file says `int`.
fn as_written(of_type: &Type) -> String {
    match of_type {
        Type::Int | Type::Unknown => "int".into(),
        Type::Set(member) => format!("set of {}", as_written(member)),
        Type::Array(array) => format!("array[{}] of {}", array.index, as_written(&array.element)),
        _ => of_type.to_string(),
    }
}
