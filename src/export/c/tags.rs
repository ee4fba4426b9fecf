//! The tags of enums and structs. A prefix and a name can join into a keyword, as in `thread_local`.
//!
//! C99 has no such keyword, so a tag changes only in the languages that do, by way of a macro.

use std::collections::BTreeMap;

use super::Prefix;
use super::members::{RESERVED, RESERVED_IN_CPP};
use crate::export::names;

/// Types of the included headers, beyond those of members. C++ lets no tag share a type's name.
const TYPES: &str = "int8_t int16_t intmax_t intptr_t max_align_t nullptr_t ptrdiff_t size_t \
    uint8_t uint16_t uintmax_t uintptr_t";
const KEYWORDS_OF_C23: [&str; 3] = ["static_assert", "thread_local", "typeof_unqual"];

pub struct Tags {
    prefix: Prefix,
    /// By the tag in C99, the one that replaces it where that is reserved.
    renamed: BTreeMap<String, String>,
}

impl Tags {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>, prefix: &Prefix) -> Tags {
        let tags = Vec::from_iter(names.map(|name| format!("{prefix}_{name}")));
        let reserved = [RESERVED, RESERVED_IN_CPP, TYPES].join(" ");
        let others = names::distinct(&tags, str::to_owned, &reserved);
        let renamed = tags.into_iter().zip(others).filter(|(tag, other)| tag != other).collect();
        Tags { prefix: prefix.clone(), renamed }
    }

    /// How the header writes the tag for a name without the prefix.
    pub fn of(&self, name: &str) -> String {
        let tag = format!("{}_{name}", self.prefix);
        if self.renamed.contains_key(&tag) { self.macro_for(&tag) } else { tag }
    }

    pub fn macros(&self) -> impl Iterator<Item = String> {
        self.renamed.iter().map(|(tag, other)| {
            let name = self.macro_for(tag);
            let (languages, test) = match KEYWORDS_OF_C23.contains(&tag.as_str()) {
                true => ("C++ and C23", "#if defined(__cplusplus) || __STDC_VERSION__ > 201710L"),
                false => ("C++", "#ifdef __cplusplus"),
            };
            format!(
                "/* This type has another name in {languages}. */\n\
                 {test}\n#define {name} {other}\n#else\n#define {name} {tag}\n#endif\n"
            )
        })
    }

    /// Its small letters keep it apart from every enumerator.
    fn macro_for(&self, tag: &str) -> String {
        format!("{}_TAG_{tag}", self.prefix.capitals())
    }
}
