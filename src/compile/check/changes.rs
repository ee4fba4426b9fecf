//! Changed copies: `whole with { path = value }`.

use super::Checker;
use super::expressions::Typed;
use crate::compile::term::{Change, Destination, Position, Term};
use crate::compile::types::Type;
use crate::diagnostic::Span;
use crate::syntax::ast::{Expr, Name, Selector};

/// Where a path leads.
struct Target {
    path: Vec<(Position, usize)>,
    of_type: Type,
    /// The last field on the path as a message has it, and its declaration. A value has to fit
    /// there.
    field: Option<(String, Span)>,
}

/// The fields with which a path begins.
struct Prefix {
    fields: Vec<Name>,
    is_whole_path: bool,
}

impl Checker<'_> {
    pub(super) fn changed_copy(
        &mut self,
        whole: &Expr,
        written: &[(Vec<Selector>, Expr)],
        hint: &Type,
    ) -> Typed {
        let Typed { code, mut of_type } = self.infer(whole, hint);
        let mut changes = Vec::new();
        let mut seen = Vec::new();
        for (path, value) in written {
            let Some(target) = self.target(&of_type, whole.span, path) else {
                self.discard([value]);
                continue;
            };
            self.refuse_overlap(path, &mut seen);
            changes.push(self.change(target, value, &mut of_type));
        }
        if !matches!(of_type, Type::Record(_) | Type::Array(_)) {
            return Typed::INVALID;
        }
        let is_valid = changes.len() == written.len();
        let code = if is_valid { Term::With(code.into(), changes) } else { Term::Invalid };
        Typed::new(code, self.bounded(of_type, whole.span))
    }

    fn target(&mut self, whole: &Type, mut span: Span, selectors: &[Selector]) -> Option<Target> {
        let mut target = Target { path: Vec::new(), of_type: whole.clone(), field: None };
        for selector in selectors {
            let length = match &target.of_type {
                Type::Record(it) => it.fields.len(),
                Type::Array(it) => it.length,
                _ => 0,
            };
            let (position, part) = match selector {
                Selector::Field(name) => {
                    let (position, field) = self.field_of(&target.of_type, span, *name)?;
                    target.field = Some((field.name.clone(), field.span));
                    span = name.span;
                    (Position::Field(position), field.declared.clone())
                }
                Selector::Index(index) => {
                    let found = self.index_position(&target.of_type, span, None, index)?;
                    target.field.iter_mut().for_each(|(name, _)| name.push_str("[...]"));
                    span = index.span;
                    found
                }
            };
            target.path.push((position, length));
            target.of_type = part;
        }
        Some(target)
    }

    /// Outside records, the type of the `whole` widens to hold the value.
    fn change(&mut self, target: Target, written: &Expr, whole: &mut Type) -> Change {
        let Target { path, mut of_type, field } = target;
        if let Some((name, declaration)) = field {
            let destination =
                Destination { name, declared: of_type, declaration, value_span: written.span };
            return Change { path, value: self.given(written, destination) };
        }
        let value = self.alike(written, &mut of_type, &Type::Unknown);
        *whole = path.iter().rev().fold(of_type, |element, (position, _)| match position {
            Position::Index { array, .. } => Type::array(array.index.clone(), element),
            Position::Field(_) => element,
        });
        Change { path, value }
    }

    /// Refuses a change of a field that another change replaces, or changes a part of.
    fn refuse_overlap(&mut self, path: &[Selector], seen: &mut Vec<Prefix>) {
        let fields = Vec::from_iter(path.iter().map_while(|selector| match selector {
            Selector::Field(name) => Some(*name),
            Selector::Index(_) => None,
        }));
        let new = Prefix { is_whole_path: fields.len() == path.len(), fields };
        let replaces = |one: &Prefix, other: &Prefix| one.is_whole_path && one.begins(other);
        match seen.iter().find(|old| replaces(old, &new) || replaces(&new, old)) {
            Some(old) => {
                let shared = old.fields.len().min(new.fields.len()) - 1;
                self.given_twice(new.fields[shared], old.fields[shared].span);
            }
            None if seen.iter().any(|old| old.begins(&new) && new.begins(old)) => {}
            None => seen.push(new),
        }
    }
}

impl Prefix {
    fn begins(&self, other: &Prefix) -> bool {
        self.fields.len() <= other.fields.len()
            && self.fields.iter().zip(&other.fields).all(|(a, b)| a.symbol == b.symbol)
    }
}
