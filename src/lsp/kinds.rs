//! How editors show each kind of definition.

use gen_lsp_types::{CompletionItemKind as Item, SymbolKind as Symbol};

use super::capabilities::Capabilities;
use crate::compile::DefinitionKind as Kind;

struct Look {
    item: Item,
    /// None for what the outline leaves out.
    symbol: Option<Symbol>,
    /// The type of its semantic tokens.
    token: &'static str,
}

fn look(kind: Kind) -> Look {
    let (item, symbol, token) = match kind {
        Kind::Constant => (Item::Constant, Some(Symbol::Constant), "variable"),
        Kind::Type => (Item::Class, Some(Symbol::Class), "type"),
        Kind::Enum => (Item::Enum, Some(Symbol::Enum), "enum"),
        Kind::Variant => (Item::EnumMember, Some(Symbol::EnumMember), "enumMember"),
        Kind::Record => (Item::Struct, Some(Symbol::Struct), "struct"),
        Kind::Field => (Item::Field, Some(Symbol::Field), "property"),
        Kind::Function => (Item::Function, Some(Symbol::Function), "function"),
        Kind::Parameter => (Item::Variable, None, "parameter"),
        Kind::Local => (Item::Variable, None, "variable"),
        Kind::Player => (Item::Module, Some(Symbol::Namespace), "namespace"),
        Kind::Vertex => (Item::Constructor, Some(Symbol::Object), "class"),
        Kind::Cost => (Item::Operator, Some(Symbol::Operator), "method"),
        Kind::Pair => (Item::Event, Some(Symbol::Event), "event"),
        Kind::Objective => (Item::Interface, Some(Symbol::Interface), "interface"),
        Kind::Memory => (Item::Field, Some(Symbol::Field), "property"),
        Kind::Policy | Kind::Monitor => (Item::Method, Some(Symbol::Method), "macro"),
    };
    Look { item, symbol, token }
}

pub fn token_type(kind: Kind) -> &'static str {
    look(kind).token
}

pub fn item_kind(kind: Kind, client: Capabilities) -> Item {
    match look(kind).item {
        item if client.all_item_kinds => item,
        Item::Constant | Item::EnumMember => Item::Value,
        Item::Struct => Item::Class,
        Item::Event | Item::Operator => Item::Method,
        item => item,
    }
}

pub fn symbol_kind(kind: Kind, client: Capabilities) -> Option<Symbol> {
    Some(match look(kind).symbol? {
        symbol if client.all_symbol_kinds => symbol,
        Symbol::EnumMember => Symbol::Constant,
        Symbol::Struct => Symbol::Class,
        Symbol::Object => Symbol::Constructor,
        Symbol::Event | Symbol::Operator => Symbol::Method,
        symbol => symbol,
    })
}
