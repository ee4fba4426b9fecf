//! A `no_std` crate or module. `Vertex` is an enum, with a struct for each family that has parameters.

use super::names::{self, TypeNames};
use super::types::{Domain, Structure, Types, describe};
use super::{Program, lines};
use crate::model::{EnumType, Type};
use crate::text::printable;

const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";
/// The types, traits and generic parameters that the file itself uses.
const GLOBALS: &str = "BitReader Controller Copy Err ExactSizeIterator From FromNumber IllegalMove Into \
    IntoIterator Iterator ModelText None Ok Option Options PackedTable Formatter Written Result Self Set \
    SetMember Some Vertex KEY LENGTH WORDS";
const DERIVE: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]";
const FORMATTER: &str = "out: &mut Formatter<'_>) -> Written";

pub fn source(Program { header, bound, types, tables }: &Program) -> String {
    let names = &TypeNames::new(types, names::camel_case, GLOBALS);
    let families = names.families(types).filter(|(family, _)| !family.fields.is_empty());
    // Not a doc comment, in which a user's text could become a test that rustdoc runs.
    let mut parts = vec![lines(header, |line| format!("// {line}").trim_end().to_owned())];
    parts.push(include_str!("runtime/values.rs.in").to_owned());
    parts.extend(types.enums.iter().map(|it| enumeration(it, names)));
    parts.extend(
        names
            .records(types)
            .chain(families.clone())
            .map(|(declared, name)| structure(declared, name, names)),
    );
    parts.extend(types.members.iter().enumerate().map(|(at, it)| set_member(at, it, names)));
    parts.push(vertex(types, tables.family_width, names));
    parts.extend(families.map(|(_, name)| conversion(name)));
    parts.push(include_str!("runtime/controller.rs.in").to_owned());
    parts.extend(bound.map(|bound| {
        format!("/// The bound that waits keep to.\npub const BOUND: u128 = {bound};\n")
    }));
    parts.push(format!("const START_COUNT: usize = {};\n", tables.start_count));
    parts.extend(tables.named().map(|(name, table)| {
        let name = name.to_uppercase();
        let width = table.width;
        let words = table.literals("        ");
        format!("static {name}: PackedTable = PackedTable {{\n    width: {width},\n    words: &[\n{words}    ],\n}};\n")
    }));
    parts.join("\n")
}

fn enumeration(EnumType { name, variants }: &EnumType, names: &TypeNames) -> String {
    let name = names.of(name);
    let members = names::distinct(variants, names::camel_case, "Self");
    let list = Vec::from_iter(members.iter().map(|member| format!("{name}::{member}"))).join(", ");
    format!(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum {name} {{
{}}}

scalar!({name}, |number| [{list}][number as usize]);

impl core::fmt::Display for {name} {{
    fn fmt(&self, {FORMATTER} {{
        out.write_str({variants:?}[*self as usize])
    }}
}}
",
        lines(&members, |member| format!("    {member},")),
    )
}

fn structure(
    Structure { fields, pieces, .. }: &Structure,
    name: &str,
    names: &TypeNames,
) -> String {
    let members = names::distinct(fields.iter().map(|it| &it.name), names::ascii, KEYWORDS);
    let typed = || members.iter().zip(fields.iter().map(|field| &field.declared));
    let declarations = lines(typed(), |(member, declared)| {
        let described = describe(declared);
        format!(
            "    /// `{}`\n    pub {member}: {},",
            printable(&described),
            type_name(declared, names)
        )
    });
    let reads = lines(typed(), |(member, declared)| {
        format!("            {member}: {},", read(declared, names))
    });
    let writes = lines(members.iter().zip(pieces), |(member, piece)| {
        format!("        out.write_str({piece:?})?;\n        self.{member}.write(out)?;")
    });
    let closing = &pieces[fields.len()];
    format!(
        "{DERIVE}
pub struct {name} {{
{declarations}}}

impl {name} {{
    fn read(bits: &mut BitReader) -> Self {{
        Self {{
{reads}        }}
    }}
}}

impl ModelText for {name} {{
    fn write(&self, {FORMATTER} {{
{writes}        out.write_str({closing:?})
    }}
}}

impl core::fmt::Display for {name} {{
    fn fmt(&self, {FORMATTER} {{
        self.write(out)
    }}
}}
"
    )
}

fn vertex(types: &Types, family_width: usize, names: &TypeNames) -> String {
    let mut variants = String::new();
    let mut reads = String::new();
    let mut writes = String::new();
    for (index, (family, name)) in names.families(types).enumerate() {
        let index =
            if index + 1 == types.families.len() { "_".to_owned() } else { index.to_string() };
        let [payload, read, write] = match family.fields.is_empty() {
            true => {
                [String::new(), String::new(), format!(" => out.write_str({:?})", family.pieces[0])]
            }
            false => [
                format!("({name})"),
                format!("({name}::read(bits))"),
                "(it) => it.write(out)".to_owned(),
            ],
        };
        variants += &format!("    {name}{payload},\n");
        reads += &format!("            {index} => Vertex::{name}{read},\n");
        writes += &format!("            Vertex::{name}{write},\n");
    }
    format!(
        "/// A position of the game. It displays as its name.
{DERIVE}
pub enum Vertex {{
{variants}}}

impl Vertex {{
    fn read(bits: &mut BitReader) -> Vertex {{
        match bits.take({family_width}) {{
{reads}        }}
    }}
}}

impl core::fmt::Display for Vertex {{
    fn fmt(&self, {FORMATTER} {{
        match self {{
{writes}        }}
    }}
}}
"
    )
}

fn set_member(table: usize, member: &Type, names: &TypeNames) -> String {
    let name = type_name(member, names);
    let count = Domain::of(member).count();
    format!(
        "impl SetMember<{table}> for {name} {{
    fn bit(self) -> Option<usize> {{
        (0..{count}).find(|&bit| <Self as SetMember<{table}>>::at(bit) == self)
    }}

    fn at(bit: usize) -> Self {{
        let bits = &mut MEMBERS_{table}.row(bit);
        {}
    }}
}}
",
        read(member, names),
    )
}

fn conversion(family: &str) -> String {
    format!(
        "impl From<{family}> for Vertex {{
    fn from(it: {family}) -> Vertex {{
        Vertex::{family}(it)
    }}
}}
"
    )
}

fn type_name(declared: &Type, names: &TypeNames) -> String {
    match declared {
        Type::Bool => "bool".to_owned(),
        Type::Range(..) => {
            if Domain::of(declared).fits_32_bits() { "i32" } else { "i64" }.to_owned()
        }
        Type::Enum(it) => names.of(&it.name).to_owned(),
        Type::Record { name, .. } => names.of(name).to_owned(),
        Type::Set(member) => {
            let domain = Domain::of(member);
            let key = names.table_of(member).map_or(domain.first, |table| table as i64);
            format!("Set<{}, {key}, {}>", type_name(member, names), domain.count().div_ceil(64))
        }
        Type::Array { index, element } => {
            format!("[{}; {}]", type_name(element, names), Domain::of(index).count())
        }
    }
}

/// The expression that takes a value off `bits`.
fn read(declared: &Type, names: &TypeNames) -> String {
    match declared {
        Type::Bool | Type::Range(..) | Type::Enum(_) => {
            let domain = Domain::of(declared);
            format!("bits.scalar({}, {})", domain.first, domain.width())
        }
        Type::Record { name, .. } => format!("{}::read(bits)", names.of(name)),
        Type::Set(member) => format!("Set::read(bits, {})", Domain::of(member).count()),
        Type::Array { element, .. } => {
            format!("core::array::from_fn(|_| {})", read(element, names))
        }
    }
}
