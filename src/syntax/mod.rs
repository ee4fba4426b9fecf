//! From `.game` text to a spanned syntax tree. Nothing here knows of games.
//!
//! `grammar/game.pest` defines the syntax. [`parser`] hands it one statement at a time, after
//! [`plain`] has declined the statement and [`extent`] has found it small enough.

pub mod ast;
mod build_expression;
mod build_item;
mod complaint;
mod extent;
mod grammar;
mod near_miss;
mod parser;
mod plain;
mod scanner;
mod symbols;
mod words;

pub use extent::{MAX_NESTING, too_deep};
pub use parser::{MAX_ERRORS, Parsed, parse, parse_define, parse_within};
pub use scanner::{Token, TokenKind, tokens};
pub use symbols::{Symbol, Symbols};
pub use words::{RESERVED_WORDS, canonical_name, closest, is_name, typed_name, write_typed_name};

#[cfg(test)]
pub use {grammar::accepts, parser::parse_without_shortcuts, words::CONTEXTUAL_KEYWORDS};

#[cfg(test)]
mod tests;
