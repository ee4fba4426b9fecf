//! The user's names as identifiers that are valid and distinct, and as close to them as can be.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::types::{Structure, Types};
use crate::model::Type;

const LONGEST: usize = 60;

/// An identifier in any script, in NFKC, whose characters all pass `is_known`. It never begins with
/// `_`, so that the runtimes can have such names to themselves.
fn identifier(name: &str, is_known: impl Fn(char) -> bool) -> String {
    let spell = |character| match character {
        '\'' => "_prime".to_owned(),
        _ if unicode_ident::is_xid_continue(character) && is_known(character) => {
            character.to_string()
        }
        _ => "_".to_owned(),
    };
    let spelled = String::from_iter(name.nfkc().take(LONGEST).map(spell));
    let lead = if spelled.starts_with(unicode_ident::is_xid_start) { "" } else { "v" };
    // An accent may now follow one of our letters. Python would join the two before it compares names.
    format!("{lead}{spelled}").nfkc().collect()
}

/// An identifier that Python 3.9 takes, and that no later version reads as another.
pub fn python(name: &str) -> String {
    identifier(name, is_known_to_python)
}

/// Python 3.9 has the tables of Unicode 13. Since then, identifiers have gained new characters, and
/// in Unicode 15.1 four old ones: two joiners and the two widths of the katakana middle dot.
fn is_known_to_python(character: char) -> bool {
    static KNOWN: LazyLock<ClassUnicode> = LazyLock::new(|| {
        let class = r"[\p{Age=13.0}--[\u{200C}\u{200D}\u{30FB}\u{FF65}]]";
        match regex_syntax::parse(class).map(Hir::into_kind) {
            Ok(HirKind::Class(Class::Unicode(class))) => class,
            _ => unreachable!("it is a class of characters"),
        }
    });
    let ranges = KNOWN.ranges();
    let next = ranges.partition_point(|range| range.end() < character);
    ranges.get(next).is_some_and(|range| range.start() <= character)
}

/// An identifier in ASCII: accents are dropped, and other letters become their code points.
pub fn ascii(name: &str) -> String {
    let spell = |character: char| match character {
        _ if character.is_ascii() => character.to_string(),
        'ß' => "ss".to_owned(),
        _ if is_combining_mark(character) => String::new(),
        _ => format!("u{:04x}", character as u32),
    };
    identifier(name, |_| true).nfd().map(spell).collect()
}

pub fn camel_case(name: &str) -> String {
    let capitalized = |word: &str| word[..1].to_uppercase() + &word[1..];
    ascii(name).split('_').filter(|word| !word.is_empty()).map(capitalized).collect()
}

/// An identifier for each of `names`, which share a namespace with the words of `reserved`. A name
/// that needs no change has the first claim to itself.
pub fn distinct<'n>(
    names: impl IntoIterator<Item = &'n String>,
    spell: impl Fn(&str) -> String,
    reserved: &str,
) -> Vec<String> {
    let mut taken = HashSet::<String>::from_iter(reserved.split_whitespace().map(str::to_owned));
    let wanted = Vec::from_iter(names.into_iter().map(|name| {
        let spelled = spell(name);
        let is_settled = spelled == *name && taken.insert(spelled.clone());
        (spelled, is_settled)
    }));
    let mut attempts = HashMap::<String, usize>::new();
    let settle = |(spelled, is_settled): (String, bool)| {
        let attempt = attempts.entry(spelled.clone()).or_default();
        let mut candidate = spelled.clone();
        while !is_settled && !taken.insert(candidate.clone()) {
            *attempt += 1;
            candidate =
                if *attempt == 1 { format!("{spelled}_") } else { format!("{spelled}_{attempt}") };
        }
        candidate
    };
    wanted.into_iter().map(settle).collect()
}

/// What one language calls the enums, records and families.
pub struct TypeNames {
    declared: HashMap<String, String>,
    pub families: Vec<String>,
    members: Vec<Type>,
}

impl TypeNames {
    pub fn new(types: &Types, spell: impl Fn(&str) -> String, reserved: &str) -> TypeNames {
        let enums = types.enums.iter().map(|it| &it.name);
        let declared = enums.chain(types.records.iter().map(|it| &it.name));
        let families = types.families.iter().map(|it| &it.name);
        let mut names = distinct(declared.clone().chain(families), spell, reserved).into_iter();
        TypeNames {
            declared: declared.cloned().zip(&mut names).collect(),
            families: names.collect(),
            members: types.members.clone(),
        }
    }

    /// In no particular order.
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.declared.values().chain(&self.families).map(String::as_str)
    }

    /// For an enum or a record.
    pub fn of(&self, declared: &str) -> &str {
        &self.declared[declared]
    }

    /// The index of a member type's table, unless it is a scalar and needs none.
    pub fn table_of(&self, member: &Type) -> Option<usize> {
        self.members.iter().position(|it| it == member)
    }

    pub fn records<'a>(
        &'a self,
        types: &'a Types,
    ) -> impl Iterator<Item = (&'a Structure, &'a str)> + Clone {
        types.records.iter().map(|record| (record, self.of(&record.name)))
    }

    pub fn families<'a>(
        &'a self,
        types: &'a Types,
    ) -> impl Iterator<Item = (&'a Structure, &'a str)> + Clone {
        types.families.iter().zip(self.families.iter().map(String::as_str))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_fine_keeps_itself_and_the_rest_make_way() {
        let names =
            ["a b", "a_b", "a-b", "if", "if_", "17", "x'", "__init__", "größe", "ﬁ", "fi", ""];
        let names = names.map(str::to_owned);
        assert_eq!(
            distinct(&names, python, "if").join(" "),
            "a_b_ a_b a_b_2 if_2 if_ v17 x_prime v__init__ größe fi_ fi v"
        );
        assert_eq!(["größe", "門", "go_left"].map(camel_case), ["Grosse", "U9580", "GoLeft"]);
    }

    /// The counts are those of `str.isidentifier` in Python 3.9, less `_` as a first character.
    #[test]
    fn python_gets_the_characters_of_its_own_tables() {
        let known = || ('\0'..=char::MAX).filter(|&it| is_known_to_python(it));
        assert_eq!(known().filter(|&it| unicode_ident::is_xid_start(it)).count(), 131_459);
        assert_eq!(known().filter(|&it| unicode_ident::is_xid_continue(it)).count(), 134_415);
    }

    #[test]
    fn names_stay_valid_and_distinct_in_python() {
        // U+FF65 is a middle dot after NFKC, U+0870 a letter of Unicode 14, and U+A7F2 its form of `C`.
        let names = [
            "ドア・開",
            "a\u{FF65}b",
            "a\u{200D}b",
            "\u{870}x",
            "\u{A7F2}",
            "x'\u{301}",
            "x_primé",
        ];
        assert_eq!(
            distinct(&names.map(str::to_owned), python, "").join(" "),
            "ドア_開 a_b a_b_ v_x C x_primé_ x_primé"
        );
        assert_eq!(ascii("ドア・開"), "u30c8u30a2u30fbu958b");
    }
}
