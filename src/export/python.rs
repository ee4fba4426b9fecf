//! A module for Python 3.9 or later. Records and families are frozen dataclasses.

use std::collections::BTreeSet;

use super::names::{self, TypeNames};
use super::table::Table;
use super::types::{Domain, Structure, Types, describe};
use super::{Program, lines};
use crate::model::{EnumType, Type};
use crate::text::{is_unprintable, printable};

const KEYWORDS: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield";
/// The global names that the module itself uses.
const GLOBALS: &str = "BOUND STARTS Any Callable Controller Enum IllegalMove Sequence TypeVar \
    ValueError Vertex bool bytes dataclass divmod enumerate frozenset hash int isinstance list \
    lru_cache map object property range set sorted staticmethod str tuple type vars zip";
const ENUM_ATTRIBUTES: &str = "mro name value";
/// A dataclass takes the first for a default value, and uses the second in its constructor.
const CLASS_ATTRIBUTES: &str = "mro BUILTINS";
/// To a type checker, a field hides the global of its name in the body of its class. That body then
/// uses an alias: this, followed by the name.
const ALIAS: &str = "_global_";

pub fn source(Program { header, bound, types, tables }: &Program) -> String {
    let names = &TypeNames::new(types, names::python, &format!("{KEYWORDS} {GLOBALS}"));
    let header = lines(header, |line| line.replace('\\', r"\\").replace('"', r#"\""#));
    let (imports, definitions) = definitions(types, names);
    let values = include_str!("runtime/values.py");
    let mut parts = vec![format!("\"\"\"{header}\"\"\"\n\n{imports}{values}")];
    parts.extend(definitions);
    parts.push(include_str!("runtime/controller.py").to_owned());
    let readers = lines(names.families(types), |(family, name)| match family.fields.is_empty() {
        true => format!("    lambda _bits: {name}(),"),
        false => format!("    {name}._read,"),
    });
    parts.push(format!(
        "_FAMILIES: list[Callable[[_Bits], Vertex]] = [\n{readers}]\n_FAMILY_WIDTH = {}\n{}\n\
         STARTS: list[Vertex] = [_vertex_at(_state) for _state in range({})]\n\
         _START_STATES = {{_start: _state for _state, _start in enumerate(STARTS)}}\n{}",
        tables.family_width,
        lines(tables.named(), |(name, it)| table(&name, it))
            + &lines(types.members.iter().enumerate(), |(at, it)| members(at, it, names)),
        tables.start_count,
        lines(bound, |bound| format!("BOUND = {bound}")),
    ));
    parts.join("\n\n")
}

/// The imports that give built-in names their aliases, and the user's types, each followed by its alias.
/// Only what some field hides has an alias.
fn definitions(types: &Types, names: &TypeNames) -> (String, Vec<String>) {
    let mut hidden = BTreeSet::new();
    let mut defined = Vec::new();
    for declared in &types.enums {
        defined.push((names.of(&declared.name), enumeration(declared, names)));
    }
    for (record, name) in names.records(types) {
        defined.push((name, class(record, name, "", names, &mut hidden)));
    }
    for (family, name) in names.families(types) {
        defined.push((name, class(family, name, "(Vertex)", names, &mut hidden)));
    }
    let mut definitions = Vec::new();
    for (name, definition) in defined {
        definitions.push(definition);
        if hidden.remove(name) {
            definitions.push(format!("{ALIAS}{name} = {name}\n"));
        }
    }
    (lines(hidden, |name| format!("from builtins import {name} as {ALIAS}{name}")), definitions)
}

fn enumeration(EnumType { name, variants }: &EnumType, names: &TypeNames) -> String {
    let members =
        names::distinct(variants, names::python, &format!("{KEYWORDS} {ENUM_ATTRIBUTES}"));
    let members = lines(members.iter().zip(variants), |(member, variant)| {
        format!("    {member} = {}", string(variant))
    });
    format!("class {}(_Variant):\n{members}", names.of(name))
}

/// Adds to `hidden` the globals that it uses by their aliases.
fn class(
    structure: &Structure,
    name: &str,
    base: &str,
    names: &TypeNames,
    hidden: &mut BTreeSet<String>,
) -> String {
    let Structure { fields, pieces, .. } = structure;
    if fields.is_empty() {
        // It inherits all that a dataclass would add, and thousands of those are slow to import.
        let text = string(&pieces[0]);
        return format!(
            "class {name}{base}:\n    def __str__(self) -> str:\n        return {text}\n"
        );
    }
    let attributes = names::distinct(
        fields.iter().map(|it| &it.name),
        names::python,
        &format!("{KEYWORDS} {CLASS_ATTRIBUTES}"),
    );
    let mut global = |name: &str| {
        if !attributes.iter().any(|attribute| attribute == name) {
            return name.to_owned();
        }
        hidden.insert(name.to_owned());
        format!("{ALIAS}{name}")
    };
    let declarations = lines(attributes.iter().zip(fields), |(attribute, field)| {
        let annotation = annotation(&field.declared, names, &mut global);
        let declared = describe(&field.declared);
        let comment = if declared == annotation {
            String::new()
        } else {
            format!("  # {}", printable(&declared))
        };
        format!("    {attribute}: {annotation}{comment}")
    });
    let values = attributes
        .iter()
        .zip(&pieces[1..])
        .map(|(attribute, piece)| format!(", self.{attribute}, {}", string(piece)));
    format!(
        r#"@dataclass(frozen=True)
class {name}{base}:
{declarations}
    def __str__(self) -> {}:
        return _join({}{})

    @{}
    def _read(_bits: _Bits) -> "{}":
        return {name}(
{}        )
"#,
        global("str"),
        string(&pieces[0]),
        String::from_iter(values),
        global("staticmethod"),
        global(name),
        lines(fields, |field| format!("            {},", read(&field.declared, names))),
    )
}

/// `global` tells how to write a global name at that place.
fn annotation(
    declared: &Type,
    names: &TypeNames,
    global: &mut dyn FnMut(&str) -> String,
) -> String {
    match declared {
        Type::Bool => global("bool"),
        Type::Range(..) => global("int"),
        Type::Enum(it) => global(names.of(&it.name)),
        Type::Record { name, .. } => global(names.of(name)),
        Type::Set(member) => {
            format!("{}[{}]", global("frozenset"), annotation(member, names, global))
        }
        Type::Array { element, .. } => {
            format!("{}[{}, ...]", global("tuple"), annotation(element, names, global))
        }
    }
}

/// The expression that takes a value off `_bits`.
fn read(declared: &Type, names: &TypeNames) -> String {
    match declared {
        Type::Range(0, _) => format!("_bits.take({})", Domain::of(declared).width()),
        Type::Range(first, _) => format!("{first} + _bits.take({})", Domain::of(declared).width()),
        Type::Bool | Type::Enum(_) => {
            format!("{}[_bits.take({})]", domain(declared, names), Domain::of(declared).width())
        }
        Type::Record { name, .. } => format!("{}._read(_bits)", names.of(name)),
        Type::Set(member) => format!("_bits.members({})", domain(member, names)),
        Type::Array { index, element } => {
            format!("tuple({} for _ in range({}))", read(element, names), Domain::of(index).count())
        }
    }
}

fn members(table: usize, member: &Type, names: &TypeNames) -> String {
    let count = Domain::of(member).count();
    let rows = format!("(_Bits(_MEMBERS_{table}[_at]) for _at in range({count}))");
    format!("_ALL_MEMBERS_{table} = [{} for _bits in {rows}]", read(member, names))
}

/// The sequence of all values of a scalar, or of the member of a set.
fn domain(declared: &Type, names: &TypeNames) -> String {
    if let Some(table) = names.table_of(declared) {
        return format!("_ALL_MEMBERS_{table}");
    }
    match declared {
        Type::Range(0, last) => format!("range({})", i128::from(*last) + 1),
        Type::Range(first, last) => format!("range({first}, {})", i128::from(*last) + 1),
        Type::Bool => "(False, True)".to_owned(),
        _ => format!("tuple({})", annotation(declared, names, &mut str::to_owned)),
    }
}

fn table(name: &str, table: &Table) -> String {
    let digits = |word: &u64| format!("{:016x}", word.swap_bytes());
    let rows = lines(table.words.chunks(5), |words| {
        format!("    \"{}\"", String::from_iter(words.iter().map(digits)))
    });
    format!("_{} = _Table(\n    {},\n{rows})", name.to_uppercase(), table.width)
}

fn string(text: &str) -> String {
    let escape = |character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if is_unprintable(character) => format!("\\u{:04x}", character as u32),
        _ => character.to_string(),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escape)))
}
