//! A C99 header that allocates nothing, and is C++ too. A vertex is a tagged union with a struct for
//! each family.

mod functions;
mod members;
mod prefix;
mod tags;

pub use prefix::Prefix;

use std::collections::HashMap;

use super::names::{self, TypeNames};
use super::types::{Domain, Structure, Types, describe};
use super::{Exported, Program, lines};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{EnumType, Type};
use crate::text::printable;
use members::Members;
use tags::Tags;

const TAGS: &str = "bit_reader controller family packed_table text_buffer vertex";
const MACROS: &str = "BOUND CONTROLLER_H MOST_OPTIONS NAME_SIZE START_COUNT";

pub fn source(Program { header, bound, types, tables }: &Program, prefix: &Prefix) -> Exported {
    let names = &Names::new(types, prefix);
    let capitals = prefix.capitals();
    let families = names.types.families(types).filter(|(family, _)| !family.fields.is_empty());
    let structures = names.types.records(types).chain(families);
    let mut warnings = Vec::new();
    let bound = lines(*bound, |bound| {
        if u64::try_from(bound).is_ok() {
            return format!("#define {capitals}_BOUND {bound}u");
        }
        let omission = format!(
            "{capitals}_BOUND is not defined, since the bound {bound} does not fit in 64 bits"
        );
        let warning = Diagnostic::new(Code::LossyConversion, &omission);
        warnings.push(warning.note("the controller keeps to the bound all the same"));
        format!("/* {omission}. */")
    });
    let sizes = [
        ("START_COUNT", tables.start_count),
        ("MOST_OPTIONS", tables.most_options),
        ("NAME_SIZE", tables.longest_name + 1),
    ];
    let mut parts = vec![
        "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n".to_owned(),
        bound + &lines(sizes, |(name, size)| format!("#define {capitals}_{name} {size}u")),
    ];
    parts.extend(names.members.macros());
    parts.extend(names.tags.macros());
    parts.extend(types.enums.iter().map(|it| names.enumeration(it)));
    parts.extend(structures.clone().map(|(structure, tag)| names.structure(structure, tag)));
    parts.push(names.vertex(types));
    parts.push(prefix.put_into(include_str!("../runtime/interface.h")));
    parts.push(prefix.put_into(include_str!("../runtime/values.h")));
    parts.extend(tables.named().map(|(name, table)| {
        format!(
            "static const uint64_t {prefix}_{name}_words[] = {{\n{}}};\n\
             static const struct {prefix}_packed_table {prefix}_{name} = {{{}, {prefix}_{name}_words}};\n",
            table.literals("    "),
            table.width,
        )
    }));
    parts.extend(types.enums.iter().map(|it| functions::of_enum(it, names)));
    parts.extend(structures.map(|(structure, tag)| functions::of_structure(structure, tag, names)));
    for (table, member) in types.members.iter().enumerate() {
        parts.extend(functions::bit_of(table, member, names));
    }
    parts.push(functions::of_vertex(types, tables.family_width, names));
    parts.push(prefix.put_into(include_str!("../runtime/controller.h")));
    let header = lines(header, |line| format!(" * {}", comment(line)).trim_end().to_owned());
    Exported { text: format!("/*\n{header} */\n\n{}", prefix.guard(&parts.join("\n"))), warnings }
}

struct Names {
    prefix: Prefix,
    /// The tags of enums and structs, less the prefix.
    types: TypeNames,
    tags: Tags,
    members: Members,
    /// By family, its enumerator and its member of the union.
    families: Vec<(String, String)>,
    /// By the name of an enum, its enumerators.
    variants: HashMap<String, Vec<String>>,
}

impl Names {
    fn new(types: &Types, prefix: &Prefix) -> Names {
        let type_names = TypeNames::new(types, names::ascii, TAGS);
        let mut wanted = Vec::new();
        for EnumType { name, variants } in types.enums.iter().map(AsRef::as_ref) {
            let tag = type_names.of(name);
            wanted
                .extend(variants.iter().map(|variant| format!("{tag}_{}", names::ascii(variant))));
        }
        wanted.extend(type_names.families.iter().map(|family| format!("family_{family}")));
        let enumerators = names::distinct(&wanted, str::to_uppercase, MACROS).into_iter();
        let mut enumerators = enumerators.map(|it| format!("{}_{it}", prefix.capitals()));
        let mut variants = HashMap::new();
        for declared in &types.enums {
            let own = enumerators.by_ref().take(declared.variants.len());
            variants.insert(declared.name.clone(), own.collect());
        }
        let members = Members::new(types, prefix);
        let of_union = members.of(types.families.iter().map(|family| &family.name));
        let families = enumerators.zip(of_union).collect();
        let tags = Tags::new(type_names.all(), prefix);
        Names { prefix: prefix.clone(), types: type_names, tags, members, families, variants }
    }

    fn enumeration(&self, EnumType { name, .. }: &EnumType) -> String {
        let enumerators = lines(&self.variants[name], |it| format!("    {it},"));
        format!("enum {} {{\n{enumerators}}};\n", self.tags.of(self.types.of(name)))
    }

    fn structure(&self, Structure { fields, .. }: &Structure, tag: &str) -> String {
        let members = self.members.of(fields.iter().map(|it| &it.name));
        let declarations = lines(members.into_iter().zip(fields), |(member, field)| {
            let meaning = describe(&field.declared) + &self.remark_on(&field.declared);
            format!(
                "    {}; /* {} */",
                self.declaration(&field.declared, member),
                comment(&printable(&meaning))
            )
        });
        format!("struct {} {{\n{declarations}}};\n", self.tags.of(tag))
    }

    fn vertex(&self, types: &Types) -> String {
        let prefix = &self.prefix;
        let families = self
            .types
            .families(types)
            .zip(&self.families)
            .filter(|((family, _), _)| !family.fields.is_empty());
        let members = lines(families, |((_, tag), (_, member))| {
            format!("        struct {} {member};", self.tags.of(tag))
        });
        let union = if members.is_empty() {
            members
        } else {
            format!("    union {{\n{members}    }} as;\n")
        };
        format!(
            "enum {prefix}_family {{\n{}}};\n\n/* A position of the game. */\n\
             struct {prefix}_vertex {{\n    enum {prefix}_family family;\n{union}}};\n",
            lines(&self.families, |(enumerator, _)| format!("    {enumerator},")),
        )
    }

    fn declaration(&self, declared: &Type, name: String) -> String {
        match declared {
            Type::Array { index, element } => {
                self.declaration(element, format!("{name}[{}]", Domain::of(index).count().max(1)))
            }
            Type::Set(member) => match Domain::of(member).count() {
                ..=32 => format!("uint32_t {name}"),
                33..=64 => format!("uint64_t {name}"),
                count => format!("uint64_t {name}[{}]", count.div_ceil(64)),
            },
            Type::Record { name: record, .. } => {
                format!("struct {} {name}", self.tags.of(self.types.of(record)))
            }
            Type::Bool | Type::Range(..) | Type::Enum(_) => {
                format!("{} {name}", self.scalar(declared))
            }
        }
    }

    /// What a reader of the declaration needs to know beyond the model's type.
    fn remark_on(&self, declared: &Type) -> String {
        match declared {
            Type::Set(member) => match &**member {
                Type::Record { name, .. } => {
                    format!("; {}_bit_of_{} gives a member's bit", self.prefix, self.types.of(name))
                }
                Type::Array { .. } => {
                    "; the bits count the arrays, last element fastest".to_owned()
                }
                scalar => format!("; bit 0 is for {}", Domain::of(scalar).first),
            },
            Type::Array { index, .. } if Domain::of(index).count() == 0 => {
                "; C has no empty arrays, so this has one element, which is not used".to_owned()
            }
            Type::Array { element, .. } => self.remark_on(element),
            _ => String::new(),
        }
    }

    fn scalar(&self, declared: &Type) -> String {
        match declared {
            Type::Bool => "bool".to_owned(),
            Type::Enum(it) => format!("enum {}", self.tags.of(self.types.of(&it.name))),
            _ => if Domain::of(declared).fits_32_bits() { "int32_t" } else { "int64_t" }.to_owned(),
        }
    }
}

/// Text that can neither end a comment, nor begin one, nor hold a trigraph.
fn comment(text: &str) -> String {
    text.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ? ")
}
