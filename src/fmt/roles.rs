//! Where spaces go, and where a line may be broken.

use super::statement::{Joint, Role, Statement};
use crate::syntax::{Block, is_reserved};

/// What a word is to the one after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Neighbor {
    /// A name, which may take arguments or fields.
    Name,
    /// The end of any other operand.
    Operand,
    /// A keyword or a binary operator.
    Spaced,
    /// An opening bracket, a dot or a unary minus.
    Tight,
}

pub fn assign(statement: &mut Statement<'_>, block: Option<Block>) {
    let color = color_keyword(statement).filter(|_| block == Some(Block::Arena));
    let is_objective = block.is_none() && statement.words[0].text == "objective";
    let has_effects = matches!(block, Some(Block::Policy | Block::Monitor));
    let is_constant = block.is_none() && statement.text(0) == "const";
    // A memory or a constant, with its type.
    let is_typed = (has_effects || is_constant) && statement.text(2) == ":";
    let mut roles = std::mem::take(&mut statement.roles);
    roles.clear();
    // For each open brace, whether it holds fields or variants, which are set off by spaces.
    let mut braces = Vec::new();
    let mut previous = "";
    let mut neighbor = Neighbor::Tight;
    for (position, word) in statement.words.iter().enumerate() {
        let text = word.text;
        let follows_operand = matches!(neighbor, Neighbor::Name | Neighbor::Operand);
        let is_spaced = match text {
            "," | ";" | ":" | ")" | "]" | "." | ".." => false,
            "}" => braces.pop() == Some(true) && previous != "{",
            "(" | "[" if follows_operand => false,
            _ => neighbor != Neighbor::Tight,
        };
        let begins_part = is_objective && begins_part(statement, position, neighbor);
        let is_implies = follows_operand && is_implies(statement, position, block);
        let is_within = is_objective && follows_operand && text == "within";
        let joint = match (previous, text) {
            _ if is_implies => Some(Joint::Implies),
            _ if is_within => Some(Joint::Deadline),
            _ if follows_operand && is_let(statement, position) => Some(Joint::Clause),
            ("=", _) if position > 3 && is_let(statement, position - 3) => Some(Joint::Binding),
            _ if begins_part => (position > GOAL).then_some(Joint::Part),
            (",", _) => Some(Joint::AfterComma),

            (_, "->") if block == Some(Block::Arena) => Some(Joint::Moves),
            (":", _) if has_effects && !is_typed => Some(Joint::Effect),
            (":", _) if is_typed => None,
            ("=" | ":", _) => Some(Joint::Value),
            _ if follows_operand => joint_before(text),
            _ => None,
        };
        roles.push(Role { is_spaced, joint });
        neighbor = match text {
            "{" => {
                let is_padded = neighbor == Neighbor::Name || previous == "with";
                braces.push(is_padded);
                if is_padded { Neighbor::Spaced } else { Neighbor::Tight }
            }
            "-" if !follows_operand => Neighbor::Tight,
            _ if color == Some(position)
                || begins_part
                || is_implies
                || is_within
                || is_let(statement, position) =>
            {
                Neighbor::Spaced
            }
            _ => neighbor_of(text),
        };
        previous = text;
    }
    statement.roles = roles;
}

/// `color` is a keyword only after the vertex's head.
fn color_keyword(statement: &Statement<'_>) -> Option<usize> {
    statement.words.get(2)?;
    let position = statement.closer_of(2).map_or(2, |closer| closer + 1);
    (statement.words.get(position)?.text == "color").then_some(position)
}

fn is_let(statement: &Statement<'_>, position: usize) -> bool {
    statement.text(position) == "let"
        && statement.text(position + 2) == "="
        && neighbor_of(statement.text(position + 1)) == Neighbor::Name
}

/// Whether the word is the operator, given that it follows a word that looks like an operand.
fn is_implies(statement: &Statement<'_>, position: usize, block: Option<Block>) -> bool {
    let follows_keyword = || match position {
        1 => block != Some(Block::Function),
        _ => [position - 2, position - 1].map(|it| statement.text(it)) == ["wins", "from"],
    };
    statement.text(position) == "implies" && !follows_keyword()
}

/// The position of the first word after `objective NAME:`.
const GOAL: usize = 3;

/// Whether the word of an objective is a keyword that begins a part of it, and not a name.
fn begins_part(statement: &Statement<'_>, position: usize, neighbor: Neighbor) -> bool {
    let word = |position| statement.text(position);
    let is_keyword = |position| matches!(word(position), "using" | "assuming" | "avoid");
    let is_listed = |position| {
        neighbor_of(word(position)) == Neighbor::Name || matches!(word(position), "_" | "none")
    };
    let is_entry_tail = |position| {
        matches!(word(position), "within" | "let")
            && neighbor_of(word(position + 1)) == Neighbor::Name
            && !is_keyword(position + 1)
    };
    match word(position.saturating_sub(1)) {
        _ if position <= GOAL => position == GOAL && matches!(word(GOAL), "reach" | "avoid"),
        "," => {
            is_keyword(position)
                && is_listed(position + 1)
                && (word(position) == "using"
                    || !(is_keyword(position + 1) && is_listed(position + 2)))
                && !is_entry_tail(position + 1)
        }
        _ => is_keyword(position) && matches!(neighbor, Neighbor::Name | Neighbor::Operand),
    }
}

fn joint_before(operator: &str) -> Option<Joint> {
    Some(match operator {
        "except" => Joint::Suffix,
        "for" | "if" => Joint::Clause,
        "->" => Joint::Edge,
        "else" => Joint::Else,
        "then" => Joint::Then,
        "or" => Joint::Or,
        "and" => Joint::And,
        "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not" => Joint::Comparison,
        "+" | "-" => Joint::Sum,
        "*" | "/" | "%" | "&" => Joint::Product,
        _ => return None,
    })
}

fn neighbor_of(text: &str) -> Neighbor {
    match text {
        "(" | "[" | "." | ".." => Neighbor::Tight,
        ")" | "]" | "}" | "true" | "false" | "none" | "_" => Neighbor::Operand,
        _ if is_reserved(text) => Neighbor::Spaced,
        _ if text
            .starts_with(|first: char| first.is_ascii_punctuation() && !"_\"".contains(first)) =>
        {
            Neighbor::Spaced
        }
        _ => Neighbor::Name,
    }
}
