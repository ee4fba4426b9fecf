//! Advice on a conditional where a vertex is expected.
//!
//! A vertex is no expression, so each branch is written on its own with a guard:
//! `if c then a else b` becomes `a if c, b if not c`.
//!
//! Only a move that is one whole conditional is rewritten. A clause after it may belong to one branch
//! or to both, and a pattern works out its arguments before its guard, so these get general advice.

use super::keywords::is_reserved;
use super::scanner::{Token, TokenKind, significant};
use super::scene::Scene;
use crate::diagnostic::{Code, Diagnostic};

/// A conditional with more branches gets the general advice.
const MOST_BRANCHES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Move,
    /// A pattern in a set of vertices.
    Set,
    /// A pattern in a rule of a cost function or of a policy.
    Rule,
    /// The vertex that a line of the arena declares.
    Declaration,
}

impl Place {
    fn of(scene: &Scene) -> Place {
        match scene.before.len() {
            _ if scene.is_in_rule => Place::Rule,
            _ if !scene.is_in_arena => Place::Set,
            1 if scene.word(0) != "start" => Place::Declaration,
            _ => Place::Move,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Place::Move => "a move has its condition after it",
            Place::Set => "a pattern has its condition after it",
            Place::Rule => "a rule has its condition after both patterns",
            Place::Declaration => "a line always declares its vertex",
        }
    }

    fn general_help(self) -> &'static str {
        match self {
            Place::Move | Place::Set => "write `a if c, b if not c`",
            Place::Rule => "write a rule for each case, as in `v -> a if c` and `v -> b if not c`",
            Place::Declaration => {
                "declare both, and guard the moves to them: `-> a if c, b if not c`"
            }
        }
    }
}

/// `-> if c then a else b` or `request (if c then a else b);`
pub fn with_if(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let expected = ["a vertex", "a vertex pattern"].into_iter().find(|it| scene.expects(it))?;
    let keyword = significant(scene.text, found.start).find(|token| token.text != "(")?;
    if keyword.text != "if" {
        return None;
    }
    scene.stretch(keyword.end(), &["then"]).filter(|(_, end)| end.text == "then")?;
    let place = Place::of(scene);
    let message = format!("expected {expected}, found a conditional");
    let error =
        Diagnostic::new(Code::UnexpectedToken, message).at(scene.span(found), place.label());
    let moves = if place == Place::Move { guarded_moves(scene, found) } else { None };
    Some(match moves {
        Some((end, guarded)) => error
            .help(format!("write `{guarded}`"))
            .with_fix(scene.between(found.start, end), guarded),
        None => error.help(place.general_help()),
    })
}

/// `-> c ? a : b` or `-> a if c else b`
pub fn in_other_words(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let place = Place::of(scene);
    let is_after_vertex = match found.text {
        "?" => scene.expects("if") && !scene.expects_operator,
        // Only the guard of a move or of a pattern ends where a list or a rule goes on.
        "else" => {
            scene.expects_operator
                && scene.expects(if place == Place::Rule { ":" } else { "," })
                && has_only_a_guard(scene)
        }
        _ => false,
    };
    (is_after_vertex && scene.open_bracket().is_none()).then(|| {
        Diagnostic::new(Code::UnexpectedToken, "a vertex cannot be chosen by a conditional")
            .at(scene.span(found), "each branch needs a guard of its own")
            .help(place.general_help())
    })
}

/// Whether the move or pattern before the error has a guard and no other clause. After another
/// clause, `if c else` may as well choose a value, as in `let k = 1 if c else 0`.
fn has_only_a_guard(scene: &Scene) -> bool {
    let mut depth = 0;
    let mut clauses = Vec::new();
    for token in &scene.before {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            "," | "->" | "except" | "avoid" if depth == 0 => clauses.clear(),
            "if" | "for" | "let" if depth == 0 => clauses.push(token.text),
            _ => {}
        }
    }
    clauses == ["if"]
}

/// Where the move that begins with `first` ends, and the moves to write in its place. The move must
/// be `if c then a else b` and no more, perhaps with `else if`, and perhaps in parentheses.
fn guarded_moves(scene: &Scene, first: Token) -> Option<(usize, String)> {
    let after = |token: Token| significant(scene.text, token.end()).next();
    let expect = |token: Token, text: &str| after(token).filter(|next| next.text == text);
    let is_parenthesized = first.text == "(";
    let mut next = if is_parenthesized { expect(first, "if")? } else { first };
    let mut moves = Vec::new();
    let mut otherwise = String::new();
    while next.text == "if" && moves.len() + 1 < MOST_BRANCHES {
        let ends = ["then", "else", "if", "for", "let", ","];
        let (tokens, then) =
            scene.stretch(next.end(), &ends).filter(|(_, end)| end.text == "then")?;
        let condition = scene.text_of(&tokens)?;
        let (target, last) = plain_target(scene, after(then)?)?;
        moves.push(format!("{target}{otherwise} if {condition}"));
        otherwise += &match tokens.len() {
            1 => format!(" if not {condition}"),
            _ => format!(" if not ({condition})"),
        };
        next = after(expect(last, "else")?)?;
    }
    let (target, last) = plain_target(scene, next)?;
    moves.push(format!("{target}{otherwise}"));
    let last = if is_parenthesized { expect(last, ")")? } else { last };
    matches!(after(last)?.text, "," | ";").then(|| (last.end(), moves.join(", ")))
}

/// The text of a name with any arguments, and its last token.
fn plain_target<'a>(scene: &Scene<'a>, name: Token<'a>) -> Option<(&'a str, Token<'a>)> {
    let is_name = matches!(name.kind, TokenKind::Word | TokenKind::Number | TokenKind::String)
        && !is_reserved(name.text);
    let last = match significant(scene.text, name.end()).next()? {
        open if open.text == "(" => {
            scene.stretch(open.end(), &[]).filter(|(_, close)| close.text == ")")?.1
        }
        _ => name,
    };
    is_name.then(|| (&scene.text[name.start..last.end()], last))
}
