//! Unknown names, and the known ones that may have been meant.

use super::Checker;
use super::scope::{BUILT_IN_FUNCTIONS, Content, Global};
use crate::compile::analysis::DefinitionKind;
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::ast::Name;
use crate::syntax::typed_name;
use crate::text::closest;

/// What the place of a name asks for.
#[derive(Clone, Copy)]
pub enum Wanted<'t> {
    Value(&'t Type),
    Function,
    Type,
    Record,
}

impl Wanted<'_> {
    fn noun(self) -> &'static str {
        match self {
            Wanted::Value(_) => "name",
            Wanted::Function => "function",
            Wanted::Type => "type",
            Wanted::Record => "record",
        }
    }

    fn takes_value(self, of_type: &Type) -> bool {
        matches!(self, Wanted::Value(wanted) if wanted.join(of_type).is_some())
    }

    fn takes(self, global: &Global) -> bool {
        use DefinitionKind as Kind;
        match (self, &global.content) {
            (Wanted::Value(_), Content::Value(_, of_type)) => self.takes_value(of_type),
            (Wanted::Value(_), Content::Type(named)) => {
                self.takes_value(&Type::set_of(named.clone()))
            }
            (Wanted::Value(_), _) => global.kind != Kind::Function,
            (Wanted::Function, _) => global.kind == Kind::Function,
            (Wanted::Type, _) => matches!(global.kind, Kind::Type | Kind::Enum | Kind::Record),
            (Wanted::Record, content) => {
                global.kind == Kind::Record || matches!(content, Content::Type(Type::Record(_)))
            }
        }
    }
}

impl<'a> Checker<'a> {
    /// The error for a name that is none of `candidates`, unless a syntax error may be the reason.
    pub(super) fn unknown(
        &self,
        noun: &str,
        name: Name,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<Diagnostic> {
        let spelling = self.spelling(name);
        if self.skipped_names.contains(spelling) || self.report.is_closed() {
            return None;
        }
        let message = format!("unknown {noun} `{}`", typed_name(spelling));
        let as_typed =
            |name: &str| if noun == "vertex" { typed_name(name) } else { name.to_string() };
        let error = Diagnostic::new(Code::UnknownName, message).at(name.span, "not declared");
        Some(match closest(spelling, candidates).map(as_typed) {
            Some(other) => {
                error.help(format!("did you mean `{other}`?")).with_fix(name.span, other)
            }
            None => error,
        })
    }

    /// The names in scope that could stand where `wanted` does. Locals count up to a slot.
    pub(super) fn suitable_names(&self, wanted: Wanted, locals: usize) -> Vec<&'a str> {
        let locals = self.locals[..locals]
            .iter()
            .filter(|local| wanted.takes_value(&local.variable.of_type));
        let globals = self.globals.entries.iter().filter(|it| wanted.takes(&it.meaning));
        let mut names =
            self.spellings(locals.map(|it| it.symbol).chain(globals.map(|it| it.name.symbol)));
        names.extend(match wanted {
            Wanted::Value(_) if wanted.takes_value(&Type::Bool) => &["true", "false"][..],
            Wanted::Function => &BUILT_IN_FUNCTIONS,
            Wanted::Type => &["bool"],
            Wanted::Value(_) | Wanted::Record => &[],
        });
        names
    }

    /// Reports a name that is neither local nor global.
    pub(super) fn unknown_value(&mut self, wanted: Wanted, name: Name) {
        let Some(error) =
            self.unknown(wanted.noun(), name, self.suitable_names(wanted, self.locals.len()))
        else {
            return;
        };
        let is_vertex = self.family(name.symbol).is_some();
        self.error(match self.spelling(name) {
            _ if self.is_monitored(name.symbol) => Diagnostic { notes: Vec::new(), fix: None, ..error }
                .note("a monitor's memory is in scope only in patterns, their guards and rules")
                .help("what a move, a color or a function needs must be a parameter"),
            _ if error.fix.is_some() => error,
            "forall" => error.help("write `all(c for x in S)`"),
            "exists" => error.help("write `any(c for x in S)`"),
            "len" | "length" | "count" | "card" => {
                error.help("`size` counts the members of a set or the elements of an array")
            }
            "color" => error.note("`color` has a value only in the `using` of a parity objective"),
            "integer" | "nat" if self.allows_int => {
                error.help("write `int`").with_fix(name.span, "int")
            }
            "int" => error.help(
                "only a constant or a function's parameter may use `int`; elsewhere write a range like `0..9`",
            ),
            "integer" | "nat" => error.help("types are finite: write a range like `0..9`"),
            _ if is_vertex => error.note("a vertex has this name, but a vertex is not a value"),
            _ => error,
        });
    }
}
