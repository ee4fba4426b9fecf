//! From `.game` text to a spanned syntax tree. Nothing here knows of games.
//!
//! `grammar/game.pest` defines the syntax. [`parser`] hands it one statement at a time, after
//! [`plain`] has declined the statement and [`extent`] has found it small enough.

pub mod ast;
mod build_expression;
mod build_item;
mod build_specification;
mod builder;
mod complaint;
mod conditional_vertex;
mod extent;
mod foreign;
mod grammar;
mod keywords;
mod misplaced;
mod misplaced_deadline;
mod near_miss;
mod parser;
mod plain;
mod scanner;
mod scene;
mod symbols;
mod words;

pub use extent::{MAX_NESTING, too_deep};
pub use keywords::{
    Block, Shape, block_opened, is_reserved, item_keywords, item_shape, keyword_help,
};
pub use misplaced::ONE_LINE_FOR_A_FAMILY;
pub use parser::{Alternative, MAX_ERRORS, Parsed, parse, parse_define, parse_within};
pub use scanner::{Token, TokenKind, tokens};
pub use symbols::{Symbol, Symbols};
pub use words::{canonical_name, is_name, typed_name, write_typed_name};

#[cfg(test)]
pub use {grammar::accepts, keywords::keywords, parser::parse_without_shortcuts};

#[cfg(test)]
mod tests;
