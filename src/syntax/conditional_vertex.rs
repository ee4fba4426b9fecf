//! Advice on a conditional where a vertex is expected.
//!
//! A vertex is no expression, so each branch is written on its own with a guard:
//! `if c then a else b` becomes `a if c, b if not c`.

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
    Some(match with_guards(scene, found, place) {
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
            scene.expects_operator && scene.expects(if place == Place::Rule { ":" } else { "," })
        }
        _ => false,
    };
    (is_after_vertex && scene.open_bracket().is_none()).then(|| {
        Diagnostic::new(Code::UnexpectedToken, "a vertex cannot be chosen by a conditional")
            .at(scene.span(found), "each branch needs a guard of its own")
            .help(place.general_help())
    })
}

/// A vertex, and the conditions under which the conditional chooses it.
struct Branch<'a> {
    vertex: &'a str,
    guards: Vec<Guard<'a>>,
}

#[derive(Clone, Copy)]
struct Guard<'a> {
    condition: &'a str,
    is_one_token: bool,
    is_negated: bool,
}

impl Guard<'_> {
    fn written(&self, is_operand: bool) -> String {
        let not = if self.is_negated { "not " } else { "" };
        match !self.is_one_token && (self.is_negated || is_operand) {
            true => format!("{not}({})", self.condition),
            false => format!("{not}{}", self.condition),
        }
    }
}

/// Where the move or pattern that begins with `first` ends, and the list to write in its place.
fn with_guards(scene: &Scene, first: Token, place: Place) -> Option<(usize, String)> {
    let ends: &[&str] = match place {
        Place::Move => &[","],
        Place::Set => &[",", "except", "using", "assuming", "avoid"],
        Place::Rule | Place::Declaration => return None,
    };
    let (tokens, _) = scene.stretch(first.start, ends)?;
    let length = match first.text {
        "(" => closing_bracket(&tokens)? + 1,
        _ => outside_brackets(&tokens).find(|&at| tokens[at].text == "for").unwrap_or(tokens.len()),
    };
    let (conditional, clauses) = tokens.split_at(length);
    let mut branches = Vec::new();
    add_branches(scene, conditional, Vec::new(), &mut branches)?;
    let written = |branch| match place {
        Place::Move => guarded_move(scene, branch, clauses),
        _ => guarded_pattern(scene, branch, clauses),
    };
    let list: Vec<String> = branches.into_iter().map(written).collect::<Option<_>>()?;
    Some((tokens.last()?.end(), list.join(", ")))
}

/// The guards come after the move's own clauses, since they may read what those bind.
fn guarded_move(scene: &Scene, branch: Branch, clauses: &[Token]) -> Option<String> {
    if clauses.first().is_some_and(|token| !matches!(token.text, "for" | "if" | "let")) {
        return None;
    }
    let mut parts = vec![branch.vertex.to_owned()];
    parts.extend(scene.text_of(clauses).map(str::to_owned));
    parts.extend(branch.guards.iter().map(|guard| format!("if {}", guard.written(false))));
    Some(parts.join(" "))
}

/// A pattern takes one guard, so all are joined with `and`.
fn guarded_pattern<'a>(
    scene: &Scene<'a>,
    mut branch: Branch<'a>,
    clauses: &[Token],
) -> Option<String> {
    match clauses {
        [] => {}
        [keyword, own @ ..] if keyword.text == "if" => branch.guards.insert(0, guard(scene, own)?),
        _ => return None,
    }
    let is_operand = branch.guards.len() > 1;
    let guards = Vec::from_iter(branch.guards.iter().map(|guard| guard.written(is_operand)));
    Some(format!("{} if {}", branch.vertex, guards.join(" and ")))
}

fn guard<'a>(scene: &Scene<'a>, condition: &[Token]) -> Option<Guard<'a>> {
    let condition = without_parentheses(condition);
    let is_one_token = condition.len() == 1;
    Some(Guard { condition: scene.text_of(condition)?, is_one_token, is_negated: false })
}

/// `tokens` are a conditional or a vertex, which is chosen under `guards`.
fn add_branches<'a>(
    scene: &Scene<'a>,
    tokens: &[Token],
    guards: Vec<Guard<'a>>,
    branches: &mut Vec<Branch<'a>>,
) -> Option<()> {
    let tokens = without_parentheses(tokens);
    if tokens.first()?.text != "if" {
        branches.push(Branch { vertex: scene.text_of(tokens)?, guards });
        return (is_vertex(tokens) && branches.len() <= MOST_BRANCHES).then_some(());
    }
    let (condition, rest) = split_at_keyword(&tokens[1..], "then")?;
    let (chosen, otherwise) = split_at_keyword(rest, "else")?;
    let holds = guard(scene, condition)?;
    add_branches(scene, chosen, [&guards[..], &[holds]].concat(), branches)?;
    let fails = Guard { is_negated: true, ..holds };
    add_branches(scene, otherwise, [&guards[..], &[fails]].concat(), branches)
}

/// Whether the tokens are a name with or without arguments.
fn is_vertex(tokens: &[Token]) -> bool {
    let [name, arguments @ ..] = tokens else { return false };
    matches!(name.kind, TokenKind::Word | TokenKind::Number | TokenKind::String)
        && (name.text == "_" || !is_reserved(name.text))
        && (arguments.is_empty() || is_parenthesized(arguments))
}

/// What stands before and after the first `keyword` that belongs to no inner conditional.
fn split_at_keyword<'t, 'a>(
    tokens: &'t [Token<'a>],
    keyword: &str,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let mut open_conditionals = 0;
    for position in outside_brackets(tokens) {
        match tokens[position].text {
            text if text == keyword && open_conditionals == 0 => {
                return Some((&tokens[..position], &tokens[position + 1..]));
            }
            "if" => open_conditionals += 1,
            "else" => open_conditionals -= 1,
            _ => {}
        }
    }
    None
}

fn without_parentheses<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    while is_parenthesized(tokens) {
        tokens = &tokens[1..tokens.len() - 1];
    }
    tokens
}

fn is_parenthesized(tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|token| token.text == "(")
        && closing_bracket(tokens) == Some(tokens.len() - 1)
}

/// The position of the bracket that closes the one with which the tokens begin.
fn closing_bracket(tokens: &[Token]) -> Option<usize> {
    outside_brackets(tokens).next()
}

/// The positions of the tokens after which no bracket is open.
fn outside_brackets(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |&position| {
        match tokens[position].text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}
