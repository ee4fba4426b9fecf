//! What C, which has no modules, puts before each name, and the guard that keeps it to one controller.

use std::fmt;
use std::str::FromStr;

use crate::export::names;

/// An identifier in lower case. Macros and enumerators have it in capitals.
#[derive(Clone)]
pub struct Prefix(String);

impl Prefix {
    /// The default, for a game's file of this name.
    pub fn of_stem(stem: &str) -> Prefix {
        Prefix(names::ascii(stem).to_lowercase())
    }

    pub(super) fn capitals(&self) -> String {
        self.0.to_uppercase()
    }

    /// A file of `runtime/`, whose names begin with `game_` or `GAME_`, with this prefix instead.
    pub(super) fn put_into(&self, runtime: &str) -> String {
        runtime
            .replace("GAME_", &format!("{}_", self.capitals()))
            .replace("game_", &format!("{self}_"))
    }

    /// `code` inside an include guard whose value is its checksum. The same controller may thus be
    /// included twice, while another with this prefix is an error, where a plain guard would skip it.
    pub(super) fn guard(&self, code: &str) -> String {
        let guard = format!("{}_CONTROLLER_H", self.capitals());
        let mut checksum = flate2::Crc::new();
        checksum.update(code.as_bytes());
        let checksum = format!("{:#010x}", checksum.sum());
        // With `+ 0`, a guard that is defined as nothing counts as another controller's.
        format!(
            r#"#if defined({guard}) && {guard} + 0 != {checksum}
#error "Two controllers have the prefix {self}. Export one of them again with --prefix NAME."
#endif

#ifndef {guard}
#define {guard} {checksum}

{code}
#endif
"#
        )
    }
}

impl FromStr for Prefix {
    type Err = &'static str;

    /// Capitals would let a type's name meet a macro's. C reserves a leading `_`, and C++ any `__`.
    fn from_str(text: &str) -> Result<Prefix, &'static str> {
        let is_allowed = |character| matches!(character, 'a'..='z' | '0'..='9' | '_');
        if !text.starts_with(|first: char| first.is_ascii_lowercase())
            || !text.chars().all(is_allowed)
        {
            Err(
                "a prefix begins with one of a-z and goes on with a-z, 0-9 or `_`, as in `left_arm`",
            )
        } else if text.ends_with('_') {
            Err("leave out the `_` at the end, since one is added")
        } else if text.contains("__") {
            Err("C++ reserves the names that contain `__`")
        } else {
            Ok(Prefix(text.to_owned()))
        }
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}
