//! Namespaces and locals.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Checker;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::eval::Value;
use crate::compile::term::{Function, Variable};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{Name, TypedName};
use crate::syntax::{Symbol, typed_name};

pub const BUILT_IN_FUNCTIONS: [&str; 9] =
    ["abs", "all", "any", "arrays", "max", "min", "size", "subsets", "sum"];

const MAX_TYPED_NAMES: usize = 1024;

/// Names in the order of their declaration.
pub struct Namespace<T> {
    /// What messages call a member.
    pub noun: &'static str,
    positions: FxHashMap<Symbol, usize>,
    pub entries: Vec<Entry<T>>,
}

pub struct Entry<T> {
    pub name: Name,
    pub meaning: T,
    pub is_used: bool,
}

impl<T> Namespace<T> {
    pub fn new(noun: &'static str) -> Namespace<T> {
        Namespace { noun, positions: FxHashMap::default(), entries: Vec::new() }
    }

    /// Fails with the place of an earlier declaration, which keeps the name.
    pub fn declare(&mut self, name: Name, meaning: T) -> Result<(), Span> {
        let first = *self.positions.entry(name.symbol).or_insert(self.entries.len());
        self.entries.push(Entry { name, meaning, is_used: false });
        if first + 1 == self.entries.len() { Ok(()) } else { Err(self.entries[first].name.span) }
    }

    pub fn position(&self, symbol: Symbol) -> Option<usize> {
        self.positions.get(&symbol).copied()
    }

    pub fn get(&self, symbol: Symbol) -> Option<&Entry<T>> {
        Some(&self.entries[self.position(symbol)?])
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.entries.iter().map(|entry| entry.name.symbol)
    }
}

#[derive(Clone)]
pub struct Global {
    pub kind: DefinitionKind,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    /// Not checked yet, which only a cycle lets anyone see.
    Pending,
    /// The value is absent after an error.
    Value(Option<Value>, Type),
    Type(Type),
    Function(Arc<Function>),
}

pub struct Local {
    pub symbol: Symbol,
    pub variable: Variable,
    pub uses: usize,
}

impl<'a> Checker<'a> {
    pub(super) fn duplicate(&mut self, noun: &str, name: Name, first: Span) {
        self.error(self.declared_twice(noun, name, first));
    }

    pub(super) fn declared_twice(&self, noun: &str, name: Name, first: Span) -> Diagnostic {
        let message = format!("the {noun} `{}` is declared twice", typed_name(self.spelling(name)));
        let error =
            Diagnostic::new(Code::DeclaredTwice, message).at(name.span, "declared again here");
        error.see(first, "first declared here")
    }

    pub(super) fn repeated(&mut self, what: &str, again: Span, first: Span) {
        let error = Diagnostic::new(Code::RepeatedItem, format!("there is more than one {what}"));
        self.error(error.at(again, "this is a second").see(first, "the first is here"));
    }

    pub(super) fn spellings(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<&'a str> {
        symbols.map(|symbol| self.file.symbols.text(symbol)).collect()
    }

    pub(super) fn is_in_scope(&self, symbol: Symbol) -> bool {
        self.local_slot(symbol).is_some() || self.globals.position(symbol).is_some()
    }

    pub(super) fn local_slot(&self, symbol: Symbol) -> Option<usize> {
        self.locals.iter().rposition(|local| local.symbol == symbol)
    }

    /// Looks a global up, and counts that as a use.
    pub(super) fn use_global(&mut self, name: Name) -> Option<Global> {
        let position = self.globals.position(name.symbol)?;
        let entry = &mut self.globals.entries[position];
        entry.is_used = true;
        let definition = entry.name.span;
        let global = entry.meaning.clone();
        self.refer(name.span, definition);
        Some(global)
    }

    pub(super) fn use_local(&mut self, name: Name) -> Option<(usize, Type)> {
        let slot = self.local_slot(name.symbol)?;
        self.locals[slot].uses += 1;
        self.refer(name.span, self.locals[slot].variable.span);
        Some((slot, self.locals[slot].variable.of_type.clone()))
    }

    /// How often the locals from `first_slot` on have been used so far.
    pub(super) fn uses_from(&self, first_slot: usize) -> usize {
        self.locals[first_slot..].iter().map(|local| local.uses).sum()
    }

    /// Forgets, after `check`, the locals that it has bound.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let locals = self.locals.len();
        let height = self.height;
        let result = check(self);
        self.locals.truncate(locals);
        self.height = height;
        result
    }

    pub(super) fn bind(&mut self, name: Name, of_type: Type, scope: Span) -> Variable {
        self.bind_as(DefinitionKind::Local, None, name, of_type, scope)
    }

    fn bind_as(
        &mut self,
        kind: DefinitionKind,
        parent: Option<Span>,
        name: Name,
        of_type: Type,
        scope: Span,
    ) -> Variable {
        let spelling = self.spelling(name);
        let local = self.local_slot(name.symbol).map(|slot| self.locals[slot].variable.span);
        let memory = self.memory_named(name.symbol).map(|memory| memory.variable.span);
        let global = self.globals.get(name.symbol).map(|it| it.name.span);
        if let Some(hidden) = local.or(memory).or(global) {
            let error =
                Diagnostic::new(Code::HiddenName, format!("the name `{spelling}` is taken"))
                    .at(name.span, "a local may not hide another name")
                    .see(hidden, "first declared here");
            self.error(error);
        }
        self.define(|_| {
            let signature = format!("{spelling}: {of_type}");
            let mut draft = Draft::new(kind, spelling, [name.span; 2], signature);
            draft.definition.scope = Some(scope);
            draft.parent = parent;
            draft.of_type(&of_type)
        });
        self.push_local(name, of_type)
    }

    pub(super) fn push_local(&mut self, name: Name, of_type: Type) -> Variable {
        let slot = self.locals.len();
        let variable =
            Variable { name: self.spelling(name).into(), span: name.span, slot, of_type };
        self.enter(name.symbol, variable.clone());
        variable
    }

    pub(super) fn enter(&mut self, symbol: Symbol, variable: Variable) {
        self.locals.push(Local { symbol, variable, uses: 0 });
        self.frame_size = self.frame_size.max(self.locals.len());
    }

    pub(super) fn bind_parameters(&mut self, list: &[TypedName], scope: Span) -> Vec<Variable> {
        self.bind_all(DefinitionKind::Parameter, None, list, scope)
    }

    pub(super) fn bind_all(
        &mut self,
        kind: DefinitionKind,
        parent: Option<Span>,
        list: &[TypedName],
        scope: Span,
    ) -> Vec<Variable> {
        let list = self.within_limit(list);
        let bind = |parameter: &TypedName| {
            let declared = self.resolve_type(&parameter.declared);
            self.bind_as(kind, parent, parameter.name, declared, scope)
        };
        list.iter().map(bind).collect()
    }

    /// Parameters and fields are searched one by one, so their number is limited.
    pub(super) fn within_limit<'l>(&mut self, list: &'l [TypedName]) -> &'l [TypedName] {
        if let Some(excess) = list.get(MAX_TYPED_NAMES) {
            let message = format!("there are more than {MAX_TYPED_NAMES} parameters or fields");
            let error =
                Diagnostic::new(Code::ValueTooLarge, message).help("an array can hold more");
            self.error(error.at(excess.name.span, "the limit is passed here"));
        }
        &list[..list.len().min(MAX_TYPED_NAMES)]
    }

    /// `(x: T, y: U)` as written, or nothing for no parameters.
    pub(super) fn parameter_text(&self, list: &[TypedName]) -> String {
        match (list.first(), list.last()) {
            (Some(first), Some(last)) => {
                format!("({})", self.excerpt(first.name.span.to(last.declared.span)))
            }
            _ => String::new(),
        }
    }
}
