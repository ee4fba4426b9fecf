//! Looks at a statement's tokens alone: is it small enough for pest, and where does it end?

use super::keywords::{Shape, block_opened, is_reserved, item_shape};
use super::scanner::{Token, TokenKind, significant};
use crate::diagnostic::{Code, Diagnostic, FileId, Span};

pub const MAX_NESTING: usize = 200;
/// pest keeps some 200 bytes for each token of the statement that it is parsing.
const MAX_STATEMENT_TOKENS: usize = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Item,
    /// A line in a block, or the text of a flag.
    Line,
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(Code::TooDeep, format!("nesting is more than {MAX_NESTING} deep"))
        .at(span, "the limit is passed here")
}

/// Counts the tokens of the statement at `start`, and refuses one that would exhaust the stack or
/// the memory. pest recurses on brackets, between `if` and `else`, and after the `of` of a type.
pub fn measure(text: &str, file: FileId, start: usize, level: Level) -> Result<usize, Diagnostic> {
    let mut tokens = significant(text, start).peekable();
    let keyword = tokens.peek().filter(|_| level == Level::Item).map_or("", |token| token.text);
    let mut open: Vec<&str> = Vec::new();
    let mut follows_operand = false;
    let mut has_assign = false;
    let mut count = 0;
    for token in tokens {
        count += 1;
        match token.text {
            ";" => break,
            "{" if open.is_empty() && block_opened(keyword, has_assign).is_some() => break,
            "=" if open.is_empty() => has_assign = true,
            "(" | "[" | "{" | "of" => open.push(token.text),
            "if" if !follows_operand => open.push(token.text),
            "else" => drop(open.pop_if(|last| *last == "if")),
            "," | ")" | "]" | "}" => {
                while open.pop_if(|last| matches!(*last, "of" | "if")).is_some() {}
                let is_stray = token.text != "," && open.pop().is_none();
                if is_stray
                    || token.text == "}"
                        && open.is_empty()
                        && item_shape(keyword) == Some(Shape::List)
                {
                    break;
                }
            }
            _ => {}
        }
        let span = Span { file, ..token.span() };
        // One more, for the brackets of a move or a call, which the tree does not count.
        if open.len() > MAX_NESTING + 1 {
            return Err(too_deep(span));
        }
        if count > MAX_STATEMENT_TOKENS {
            let message = format!("a statement has more than {MAX_STATEMENT_TOKENS} tokens");
            return Err(
                Diagnostic::new(Code::TooManyTokens, message).at(span, "the limit is passed here")
            );
        }
        follows_operand = ends_operand(token, follows_operand);
    }
    Ok(count)
}

/// After such a token, `if` begins a clause and not a conditional.
fn ends_operand(token: Token, follows_operand: bool) -> bool {
    match token.kind {
        // The contextual keywords that an expression may follow.
        TokenKind::Word if matches!(token.text, "implies" | "within") => !follows_operand,
        TokenKind::Word if token.text == "color" => false,
        TokenKind::Word => matches!(token.text, "true" | "false" | "_") || !is_reserved(token.text),
        TokenKind::Punctuation => matches!(token.text, ")" | "]" | "}"),
        _ => true,
    }
}

/// Where to go on after an error at `error` in the statement at `start`.
pub fn recovery_point(text: &str, start: usize, error: usize, level: Level) -> usize {
    let mut tokens = significant(text, start).peekable();
    let keyword = tokens.peek().map_or("", |token| token.text);
    let mut may_be_block = level == Level::Item && item_shape(keyword) != Some(Shape::Statement);
    let mut braces = 0;
    let mut has_assign = false;
    for token in tokens {
        let is_past = token.start >= error;
        let begins_line = token.start > start && text[..token.start].ends_with(['\n', '\r']);
        match token.text {
            ";" if is_past && (braces == 0 || !may_be_block) => return token.end(),
            "=" => has_assign = true,
            "{" => {
                may_be_block |= level == Level::Item && block_opened(keyword, has_assign).is_some();
                braces += 1;
            }
            "}" if level == Level::Line && token.start > start && (braces == 0 || begins_line) => {
                return token.start;
            }
            "}" if braces == 0 || braces == 1 && may_be_block && is_past => {
                let semicolon = significant(text, token.end()).next().filter(|it| it.text == ";");
                return semicolon.unwrap_or(token).end();
            }
            "}" => braces -= 1,
            word if is_past && begins_line && item_shape(word).is_some() => {
                return token.start;
            }
            // A quote that is never closed has swallowed the `;` of its line.
            word if token.kind == TokenKind::Invalid && word.trim_end().ends_with(';') => {
                return token.end();
            }
            _ => {}
        }
    }
    text.len()
}
