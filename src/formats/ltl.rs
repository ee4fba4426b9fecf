//! Tells whether a text begins like a formula of linear temporal logic, in the usual notations.

use super::blanks::after_source_comments;

const TEMPORAL_UNARY: [&str; 4] = ["[]", "<>", "□", "◇"];
const NEGATIONS: [&str; 3] = ["!", "~", "¬"];
/// None is the beginning of a later one.
const CONNECTIVES: [&str; 15] =
    ["&&", "&", "||", "|", "->", "=>", "<->", "<=>", "^", "/\\", "\\/", "∧", "∨", "→", "↔"];
/// Those within an atom like `x + 1 = y`, and the `;` after a formula.
const OTHER_INFIXES: [&str; 10] = ["==", "!=", "<=", ">=", "=", "<", ">", "+", "-", ";"];

#[derive(Clone, Copy)]
enum Role {
    /// A unary operator or `(`.
    Prefix,
    Operand,
    /// A `)`.
    Suffix,
    Infix,
}

struct Token {
    role: Role,
    is_temporal: bool,
    length: usize,
}

/// Operands and operators must alternate, and one operator must be temporal. That has to hold up to
/// the end of a line, since a file may list several formulas. `text` may be cut off anywhere.
pub fn begins_with_formula(mut text: &str) -> bool {
    let mut wants_operand = true;
    let mut has_temporal = false;
    loop {
        let rest = after_source_comments(text);
        let begins_line = text[..text.len() - rest.len()].contains(['\n', '\r']);
        let fits =
            |token: &Token| matches!(token.role, Role::Prefix | Role::Operand) == wants_operand;
        let Some(token) = first_token(rest).filter(fits) else {
            let mut infixes = CONNECTIVES.iter().chain(&OTHER_INFIXES);
            let is_cut_off = infixes.any(|symbol| symbol.starts_with(rest));
            return has_temporal && (begins_line || is_cut_off);
        };
        wants_operand = matches!(token.role, Role::Prefix | Role::Infix);
        has_temporal |= token.is_temporal;
        text = &rest[token.length..];
    }
}

fn first_token(text: &str) -> Option<Token> {
    // The first that fits counts, so `<>` comes before `<`, and `!=` before `!`.
    let symbols: [(&[&str], Role, bool); 6] = [
        (&TEMPORAL_UNARY, Role::Prefix, true),
        (&CONNECTIVES, Role::Infix, false),
        (&OTHER_INFIXES, Role::Infix, false),
        (&NEGATIONS, Role::Prefix, false),
        (&["("], Role::Prefix, false),
        (&[")"], Role::Suffix, false),
    ];
    for (symbols, role, is_temporal) in symbols {
        if let Some(symbol) = symbols.iter().find(|&symbol| text.starts_with(symbol)) {
            return Some(Token { role, is_temporal, length: symbol.len() });
        }
    }
    if let Some(quoted) = text.strip_prefix('"') {
        let length = quoted.find('"').map_or(text.len(), |end| end + 2);
        return Some(Token { role: Role::Operand, is_temporal: false, length });
    }
    // Brackets are those of a bus, `r[0]`, or of a bounded or strong operator, `F[0..3]` or `X[!]`.
    let is_in_word = |&(at, character): &(usize, char)| {
        character.is_alphanumeric() || "_.[]".contains(character) || text[at..].starts_with("!]")
    };
    let length = text.char_indices().find(|it| !is_in_word(it)).map_or(text.len(), |(at, _)| at);
    let word = text[..length].split('[').next().filter(|word| !word.is_empty())?;
    let operand = word.trim_start_matches(['G', 'F', 'X']);
    let (role, is_temporal) = match (word, word.len() - operand.len()) {
        ("U" | "W" | "R" | "M" | "V", _) => (Role::Infix, true),
        ("xor", _) => (Role::Infix, false),
        _ if operand.is_empty() => (Role::Prefix, true),
        // Spot writes `GFgrant` and `Fa1`, but `Game` is more likely a word.
        (_, 1) => (Role::Operand, operand.chars().filter(|it| it.is_alphabetic()).count() == 1),
        (_, operator_count) => (Role::Operand, operator_count > 1),
    };
    // An operand may follow an operator's bracket without a space.
    let bracket = text[..length].find(']').filter(|_| !matches!(role, Role::Operand));
    Some(Token { role, is_temporal, length: bracket.map_or(length, |at| at + 1) })
}
