//! The members of structs and of the union. They have no prefix, so they may meet a keyword or a macro.

use std::collections::{BTreeMap, BTreeSet};

use super::Prefix;
use crate::export::types::Types;
use crate::export::{lines, names};

/// What no member is called in either language: the keywords of C, most of those of C++, and the
/// macros of the standard headers that are not in capitals.
pub const RESERVED: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch \
    char class compl complex concept const constexpr continue default delete do double else enum \
    errno explicit export extern false float for friend goto i386 if imaginary inline int linux \
    long mutable namespace new noexcept noreturn not not_eq nullptr operator or or_eq private \
    protected public register requires restrict return short signed sizeof static static_assert \
    stderr stdin stdout struct switch template this thread_local throw true try typedef typeid \
    typename typeof typeof_unqual union unix unsigned using virtual void volatile while xor xor_eq";
/// What a member may be called in C alone: the other keywords of C++26, and the types of members,
/// which C++ does not let a member hide.
pub const RESERVED_IN_CPP: &str = "char8_t char16_t char32_t co_await co_return co_yield const_cast \
    consteval constinit contract_assert decltype dynamic_cast reinterpret_cast static_cast wchar_t \
    int32_t int64_t uint32_t uint64_t";

pub struct Members {
    macro_prefix: String,
    /// By its name in C, each member that has another in C++.
    renamed: BTreeMap<String, String>,
}

impl Members {
    pub fn new(types: &Types, prefix: &Prefix) -> Members {
        let mut all = BTreeSet::new();
        for structure in types.records.iter().chain(&types.families) {
            all.extend(in_c(structure.fields.iter().map(|field| &field.name)));
        }
        let of_union = in_c(types.families.iter().map(|family| &family.name)).into_iter();
        let of_union =
            of_union.zip(&types.families).filter(|(_, family)| !family.fields.is_empty());
        all.extend(of_union.map(|(member, _)| member));
        let in_cpp = names::distinct(&all, str::to_owned, RESERVED_IN_CPP);
        Members {
            macro_prefix: format!("{}_MEMBER_", prefix.capitals()),
            renamed: all.into_iter().zip(in_cpp).filter(|(in_c, in_cpp)| in_c != in_cpp).collect(),
        }
    }

    /// How the header writes the members of one struct or union: by a macro where C++ differs.
    pub fn of<'n>(&self, wanted: impl Iterator<Item = &'n String>) -> Vec<String> {
        let written = |member: String| match self.renamed.contains_key(&member) {
            true => format!("{}{member}", self.macro_prefix),
            false => member,
        };
        in_c(wanted).into_iter().map(written).collect()
    }

    /// The definitions of those macros, if there are any.
    pub fn macros(&self) -> Option<String> {
        let define = |member, name| format!("#define {}{member} {name}", self.macro_prefix);
        let for_cpp = lines(&self.renamed, |(in_c, in_cpp)| define(in_c, in_cpp));
        let for_c = lines(self.renamed.keys(), |in_c| define(in_c, in_c));
        (!self.renamed.is_empty()).then(|| {
            format!(
                "/* These members have other names in C++. */\n\
                 #ifdef __cplusplus\n{for_cpp}#else\n{for_c}#endif\n"
            )
        })
    }
}

/// A name without a small letter may be a macro, so it gets a `_`.
fn in_c<'n>(wanted: impl Iterator<Item = &'n String>) -> Vec<String> {
    let spell = |name: &str| match names::ascii(name) {
        name if name.contains(|it: char| it.is_ascii_lowercase()) => name,
        name => name + "_",
    };
    names::distinct(wanted, spell, RESERVED)
}
