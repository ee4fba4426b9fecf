//! Records and their fields.

use std::sync::Arc;

use super::Checker;
use super::expressions::Typed;
use super::scope::Content;
use super::suggestions::Wanted;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::term::{Destination, Position, Term};
use crate::compile::types::{Field, RecordType, Size, Type};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{Expr, Name, TypedName};
use crate::text::closest;

impl Checker<'_> {
    pub(super) fn record_type(&mut self, name: Name, list: &[TypedName], span: Span) -> Type {
        let mut fields: Vec<Field> = Vec::new();
        for TypedName { name: field, declared: written } in self.within_limit(list) {
            let spelling = self.spelling(*field);
            let declared = self.resolve_type(written);
            self.define(|this| {
                let spans = [field.span, field.span.to(written.span)];
                Draft::new(DefinitionKind::Field, spelling, spans, this.excerpt(spans[1]))
                    .of_type(&declared)
                    .within(name.span)
            });
            let Name { symbol, span } = *field;
            match fields.iter().find(|other| other.symbol == symbol) {
                Some(first) => self.duplicate("field", *field, first.span),
                None => fields.push(Field { name: spelling.into(), symbol, span, declared }),
            }
        }
        let spelling = self.spelling(name);
        let size = Size::of_tuple(fields.iter().map(|field| &field.declared));
        let record = RecordType { name: spelling.into(), name_span: name.span, fields, size };
        let declared = self.bounded(Type::Record(Arc::new(record)), name.span);
        self.define(|this| {
            Draft::new(DefinitionKind::Record, spelling, [name.span, span], this.excerpt(span))
                .counting(Some(size.values))
                .of_type(&declared)
        });
        declared
    }

    pub(super) fn record(&mut self, name: Name, given: &[(Name, Expr)], span: Span) -> Typed {
        let Some(record) = self.record_named(name) else {
            return self.discard(given.iter().map(|(_, value)| value));
        };
        let whole = Type::Record(record.clone());
        let changes = given.iter().map(|(field, value)| (*field, value));
        let mut values = self.field_values(&whole, name.span, changes);
        values.sort_by_key(|(position, _)| *position);
        let is_given = |position: &usize| {
            values.binary_search_by_key(position, |&(position, _)| position).is_ok()
        };
        let absent = (0..record.fields.len()).filter(|position| !is_given(position));
        let absent: Vec<&str> =
            absent.map(|position| record.fields[position].name.as_str()).collect();
        if absent.is_empty() {
            return Typed::new(
                Term::Compound(values.into_iter().map(|(_, term)| term).collect()),
                whole,
            );
        }
        // A misspelled field has its own error.
        if values.len() == given.len() {
            let message = format!("this `{}` lacks `{}`", record.name, absent.join("`, `"));
            let error =
                Diagnostic::new(Code::BadField, message).at(span, "every field needs a value");
            self.error(error.see(record.name_span, "declared here"));
        }
        Typed::new(Term::Invalid, whole)
    }

    fn record_named(&mut self, name: Name) -> Option<Arc<RecordType>> {
        match self.use_global(name).map(|global| global.content) {
            Some(Content::Type(Type::Record(record))) => return Some(record),
            Some(Content::Type(Type::Unknown) | Content::Pending) => {}
            Some(Content::Type(_)) => self.error(self.wrong_kind(name, "another type", "a record")),
            Some(Content::Function(_)) => {
                self.error(self.wrong_kind(name, "a function", "a record"))
            }
            None if self.use_local(name).is_none() => self.unknown_value(Wanted::Record, name),
            _ => {
                let error = self.wrong_kind(name, "a value", "a record type");
                self.error(error.help("a changed copy is written `r with { field = e }`"));
            }
        }
        None
    }

    /// The position and code of each field that is rightly given.
    fn field_values<'e>(
        &mut self,
        whole: &Type,
        whole_span: Span,
        given: impl Iterator<Item = (Name, &'e Expr)>,
    ) -> Vec<(usize, Term)> {
        let mut values = Vec::new();
        let mut seen: Vec<Name> = Vec::new();
        for (name, value) in given {
            let Some((position, field)) = self.field_of(whole, whole_span, name) else {
                self.discard([value]);
                continue;
            };
            let declared = field.declared.clone();
            let declaration = field.span;
            let value_span = value.span;
            let destination =
                Destination { name: field.name.clone(), declared, declaration, value_span };
            let code = self.given(value, destination);
            if let Some(first) = seen.iter().find(|other| other.symbol == name.symbol) {
                self.given_twice(name, first.span);
            } else {
                seen.push(name);
                values.push((position, code));
            }
        }
        values
    }

    pub(super) fn given_twice(&mut self, field: Name, first: Span) {
        let error =
            Diagnostic::new(Code::BadField, format!("`{}` is given twice", self.spelling(field)));
        self.error(error.at(field.span, "given again here").see(first, "first given here"));
    }

    pub(super) fn field_of<'t>(
        &mut self,
        whole: &'t Type,
        span: Span,
        name: Name,
    ) -> Option<(usize, &'t Field)> {
        let spelling = self.spelling(name);
        let Type::Record(record) = whole else {
            if !whole.is_unknown() {
                let message = format!("{} has no field `{spelling}`", whole.described());
                let error = Diagnostic::new(Code::BadField, message)
                    .at(name.span, "only a record has fields");
                self.error(error.see(span, format!("this is {}", whole.described())));
            }
            return None;
        };
        if let Some(found) =
            record.fields.iter().enumerate().find(|(_, field)| field.symbol == name.symbol)
        {
            self.refer(name.span, found.1.span);
            return Some(found);
        }
        let names: Vec<&str> = record.fields.iter().map(|field| field.name.as_str()).collect();
        let error =
            Diagnostic::new(Code::BadField, format!("`{}` has no field `{spelling}`", record.name))
                .at(name.span, "unknown field");
        self.error(match closest(spelling, names.iter().copied()) {
            Some(other) => {
                error.help(format!("did you mean `{other}`?")).with_fix(name.span, other)
            }
            None => error.note(format!("it has `{}`", names.join("`, `"))),
        });
        None
    }

    pub(super) fn field(&mut self, record: &Expr, name: Name) -> Typed {
        let Typed { code, of_type } = self.infer(record, &Type::Unknown);
        let Some((position, field)) = self.field_of(&of_type, record.span, name) else {
            return Typed::INVALID;
        };
        let code = match code {
            Term::Local(slot) => Term::LocalField(slot, position),
            _ => Term::Part(code.into(), Position::Field(position).into()),
        };
        Typed::new(code, field.declared.clone())
    }
}
