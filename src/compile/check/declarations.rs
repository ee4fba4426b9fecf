//! Declares constants, types, enums, records and functions, and checks each after those it needs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::dependencies::{Cycle, Mentions, order};
use super::expressions::Typed;
use super::scope::{Content, Global};
use crate::compile::analysis::DefinitionKind as Kind;
use crate::compile::analysis::Draft;
use crate::compile::eval::Value;
use crate::compile::optimize::Optimizer;
use crate::compile::term::{Function, Summary, Term};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::model::EnumType;
use crate::syntax::Symbol;
use crate::syntax::ast::{Define, Expr, Item, ItemKind, Name, TypedName};
use crate::text::closest;

type Replacements<'d> = FxHashMap<Symbol, &'d Define>;

impl<'a> Checker<'a> {
    pub(super) fn declarations(&mut self, defines: &[Define], swept: Option<&Define>) {
        // Parallel to the globals. An enum and its variants need no further check.
        let mut items: Vec<Option<&Item>> = Vec::new();
        for item in &self.file.items {
            let (name, kind) = match &item.kind {
                ItemKind::Const(constant) => (&constant.name, Kind::Constant),
                ItemKind::Type { name, .. } => (name, Kind::Type),
                ItemKind::Record { name, .. } => (name, Kind::Record),
                ItemKind::Function { name, .. } => (name, Kind::Function),
                ItemKind::Enum { name, variants } => {
                    self.enumeration(*name, variants, item.span);
                    items.resize(self.globals.entries.len(), None);
                    continue;
                }
                _ => continue,
            };
            self.declare_global(*name, kind, Content::Pending);
            items.push(Some(item));
        }
        let replacements = self.replacements(defines);
        let needs: Vec<_> = items.iter().map(|item| self.needs(*item, &replacements)).collect();
        self.swept = swept.filter(|it| !self.needs_own_value(it, &needs)).map(|it| it.name.symbol);
        let (order, cycles) = order(&needs);
        cycles.iter().for_each(|cycle| self.cycle(cycle));
        for position in order {
            if let Some(item) = items[position].filter(|_| !self.is_stopped()) {
                self.globals.entries[position].meaning.content = self.content(item, &replacements);
            }
        }
    }

    fn declare_global(&mut self, name: Name, kind: Kind, content: Content) {
        if let Err(first) = self.globals.declare(name, Global { kind, content }) {
            self.duplicate("name", name, first);
        }
    }

    fn enumeration(&mut self, name: Name, variants: &[Name], span: Span) {
        let spelling = self.spelling(name);
        let spellings: Vec<String> = variants.iter().map(|&it| self.spelling(it).into()).collect();
        let of_type = Type::Enum(Arc::new(EnumType { name: spelling.into(), variants: spellings }));
        self.declare_global(name, Kind::Enum, Content::Type(of_type.clone()));
        self.define(|this| {
            Draft::new(Kind::Enum, spelling, [name.span, span], this.excerpt(span))
                .counting(Some(variants.len() as u64))
        });
        for (&variant, value) in variants.iter().zip(0..) {
            self.declare_global(
                variant,
                Kind::Variant,
                Content::Value(Some(value), of_type.clone()),
            );
            self.define(|this| {
                let own = this.spelling(variant);
                Draft::new(Kind::Variant, own, [variant.span; 2], format!("{own}: {spelling}"))
                    .within(name.span)
            });
        }
    }

    fn replacements<'d>(&mut self, defines: &'d [Define]) -> Replacements<'d> {
        let mut replacements = Replacements::default();
        for define in defines {
            let Define { name, .. } = *define;
            let spelling = self.spelling(name);
            if self
                .globals
                .get(name.symbol)
                .is_none_or(|global| global.meaning.kind != Kind::Constant)
            {
                self.unknown_constant(name);
            } else if let Some(first) = replacements.insert(name.symbol, define) {
                let error =
                    Diagnostic::new(Code::BadDefine, format!("`-D` sets `{spelling}` twice"));
                self.error(
                    error.at(name.span, "set again here").see(first.name.span, "first set here"),
                );
            }
        }
        replacements
    }

    pub(super) fn unknown_constant(&mut self, name: Name) {
        const MOST_LISTED: usize = 12;
        let spelling = self.spelling(name);
        let constants =
            self.globals.entries.iter().filter(|global| global.meaning.kind == Kind::Constant);
        let constants = self.spellings(constants.map(|it| it.name.symbol));
        let error =
            Diagnostic::new(Code::BadDefine, format!("the file has no constant `{spelling}`"))
                .at(name.span, "`-D` replaces the value of a `const`");
        self.missing(match closest(spelling, constants.iter().copied()) {
            Some(other) => {
                error.help(format!("did you mean `{other}`?")).with_fix(name.span, other)
            }
            None if constants.is_empty() || constants.len() > MOST_LISTED => error,
            None => error.note(format!("it has `{}`", constants.join("`, `"))),
        });
    }

    fn needs(&self, item: Option<&Item>, replacements: &Replacements) -> Vec<(usize, Name)> {
        let Some(item) = item else { return Vec::new() };
        let mut mentions = Mentions::default();
        mentions.item(&item.kind);
        if let ItemKind::Const(constant) = &item.kind
            && let Some(define) = replacements.get(&constant.name.symbol)
        {
            mentions.expression(&define.value);
        }
        self.globals_among(mentions)
    }

    /// Whether the expression needs the constant that it is for, as in `N=N..9`, even indirectly.
    fn needs_own_value(&self, define: &Define, needs: &[Vec<(usize, Name)>]) -> bool {
        let mut mentions = Mentions::default();
        mentions.expression(&define.value);
        let mut pending = self.globals_among(mentions);
        let mut is_seen = vec![false; needs.len()];
        while let Some((position, name)) = pending.pop() {
            if name.symbol == define.name.symbol {
                return true;
            }
            if !std::mem::replace(&mut is_seen[position], true) {
                pending.extend(&needs[position]);
            }
        }
        false
    }

    fn globals_among(&self, mentions: Mentions) -> Vec<(usize, Name)> {
        let locate = |name: Name| Some((self.globals.position(name.symbol)?, name));
        let is_function = |&(position, _): &(usize, Name)| {
            self.globals.entries[position].meaning.kind == Kind::Function
        };
        let calls = mentions.calls.into_iter().filter_map(locate).filter(is_function);
        mentions.names.into_iter().filter_map(locate).chain(calls).collect()
    }

    fn cycle(&mut self, cycle: &Cycle) {
        let spelling = self.spelling(cycle.mention);
        let entry = &self.globals.entries[cycle.members[0]];
        let mut error = Diagnostic::new(
            Code::CyclicDefinition,
            format!("`{spelling}` is defined in terms of itself"),
        )
        .at(cycle.mention.span, "used here")
        .see(entry.name.span, "in this definition");
        if cycle.length > 1 {
            let members =
                cycle.members.iter().map(|&member| self.globals.entries[member].name.symbol);
            let mut names = self.spellings(members);
            names.extend((cycle.length > names.len()).then_some("..."));
            error = error.note(format!("the cycle is {} -> {spelling}", names.join(" -> ")));
        }
        if entry.meaning.kind == Kind::Function {
            error =
                error.help("functions cannot recurse; a comprehension can repeat a calculation");
        }
        self.error(error);
    }

    fn content(&mut self, item: &Item, replacements: &Replacements) -> Content {
        let declared = match &item.kind {
            ItemKind::Const(constant) => {
                let replacement =
                    replacements.get(&constant.name.symbol).map(|define| &define.value);
                return self.constant(constant, replacement, item.span);
            }
            ItemKind::Function { name, parameters, body } => {
                return Content::Function(self.function(*name, parameters, body, item.span).into());
            }
            ItemKind::Record { name, fields } => self.record_type(*name, fields, item.span),
            ItemKind::Type { name, definition } => {
                let declared = self.resolve_type(definition);
                self.define(|this| {
                    let spelling = this.spelling(*name);
                    let signature = format!("type {spelling} = {declared}");
                    Draft::new(Kind::Type, spelling, [name.span, item.span], signature)
                        .counting((!declared.is_unknown()).then(|| declared.size().values))
                        .of_type(&declared)
                });
                declared
            }
            _ => Type::Unknown,
        };
        Content::Type(declared)
    }

    /// Evaluates code that uses no local from outside.
    pub(super) fn evaluate(&mut self, code: &Term, span: Span) -> Option<Value> {
        // An editor wants the other values after a limit too. The steps of all are still bounded.
        if self.is_stopped() {
            return None;
        }
        self.evaluator.resize_frame(self.frame_size);
        self.evaluator.steps.begin_task();
        let result = self.evaluator.evaluate(code);
        match result.and_then(|value| self.evaluator.spend(0).map(|()| value)) {
            Ok(value) => return Some(value),
            Err(fault) if fault.is_invalid() && self.has_gaps() => {}
            Err(fault) => self.error(fault.within(span).into_diagnostic()),
        }
        None
    }

    fn function(&mut self, name: Name, list: &[TypedName], body: &Expr, span: Span) -> Function {
        let outer_frame_size = std::mem::take(&mut self.frame_size);
        self.greatest_height = 0;
        let (parameters, Typed { mut code, of_type: result }) = self.scoped(|this| {
            this.allows_int = true;
            let parameters = this.bind_parameters(list, span);
            this.allows_int = false;
            (parameters, this.infer(body, &Type::Unknown))
        });
        let frame_size = std::mem::replace(&mut self.frame_size, outer_frame_size);
        self.evaluator.resize_frame(frame_size);
        let has_gaps = self.has_gaps();
        let summary = match self.tables.as_mut().filter(|_| !has_gaps) {
            Some(tables) => {
                Optimizer::new(&mut self.evaluator, tables).function(&parameters, &mut code)
            }
            None => Summary { cost: u64::MAX, may_fail: true, bounds: Type::Int.bounds() },
        };
        let spelling = self.spelling(name);
        self.define(|this| {
            let list = if list.is_empty() { "()".into() } else { this.parameter_text(list) };
            let signature = format!("fn {spelling}{list}: {result}");
            Draft::new(Kind::Function, spelling, [name.span, span], signature).of_type(&result)
        });
        let height = self.greatest_height;
        Function {
            name: spelling.into(),
            parameters,
            body: code,
            result,
            frame_size,
            height,
            summary,
        }
    }

    pub(super) fn warn_of_unused_declarations(&mut self) {
        let globals = self.globals.entries.iter().filter_map(|entry| match entry.meaning.kind {
            Kind::Constant => Some((Code::UnusedConstant, "constant", entry.name, entry.is_used)),
            Kind::Function => Some((Code::UnusedFunction, "function", entry.name, entry.is_used)),
            _ => None,
        });
        let costs =
            self.costs.entries.iter().map(|entry| {
                (Code::UnusedCostFunction, "cost function", entry.name, entry.is_used)
            });
        for (code, noun, name, is_used) in globals.chain(costs) {
            let spelling = self.file.symbols.text(name.symbol);
            if !is_used && !spelling.starts_with('_') {
                let message = format!("the {noun} `{spelling}` is never used");
                self.report.warn(Diagnostic::new(code, message).at(name.span, "declared here"));
            }
        }
    }
}
