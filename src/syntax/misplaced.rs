//! Recognizes what the language has, in a place or a form that it does not take.

use super::conditional_vertex;
use super::foreign::Advisor;
use super::scanner::{Token, TokenKind};
use super::scene::Scene;
use crate::diagnostic::{Code, Diagnostic};

pub const ADVISORS: [Advisor; 9] = [
    line_of_another_block,
    guard_without_pattern,
    truth_as_vertices,
    condition_as_vertices,
    conditional_vertex::with_if,
    conditional_vertex::in_other_words,
    guarded_line,
    no_arrow,
    order_of_parts,
];

/// How the cases of a family are written.
pub const ONE_LINE_FOR_A_FAMILY: &str =
    "a family has one line, with a guard on each move: `v(x: T) -> a if x == 0, b if x > 0;`";

fn unexpected(scene: &Scene, found: Token, expected: &str, label: &str) -> Diagnostic {
    Diagnostic::new(Code::UnexpectedToken, format!("expected {expected}, found `{}`", found.text))
        .at(scene.span(found), label)
}

/// `stop` outside the arena, `ties` outside a policy, or `memory` outside a policy and a monitor.
fn line_of_another_block(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let first = scene.before.first().copied().unwrap_or(found);
    let (rest, _) = scene.stretch(first.end(), &[])?;
    let is_rule_or_family = rest.iter().any(|token| token.text == "->");
    if rest.first()?.kind == TokenKind::Punctuation || is_rule_or_family {
        return None;
    }
    let (home, help) = match first.text {
        "stop" if !scene.is_in_arena => ("the arena", "it ends the unfolding for all objectives"),
        "ties" if !scene.is_in_rule || scene.is_in_monitor => {
            ("a policy", "only a policy restricts moves, and leaves choices")
        }
        "memory" if !scene.is_in_rule => (
            "a monitor or a policy",
            "write `monitor NAME { memory ...; }` to remember a part of the play",
        ),
        _ => return None,
    };
    let message = format!("a `{}` line belongs in {home}", first.text);
    Some(Diagnostic::new(Code::UnexpectedToken, message).at(scene.span(first), help))
}

/// `stop if unsafe;` or `avoid if unsafe`
fn guard_without_pattern(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let (guard, _) = scene.stretch(found.start, &[])?;
    let is_conditional = guard.iter().any(|token| token.text == "then");
    if found.text != "if" || is_conditional || !scene.expects("a vertex pattern") {
        return None;
    }
    let error = unexpected(
        scene,
        found,
        "a vertex pattern",
        "write `_ if` for every vertex where the guard holds",
    );
    Some(error.with_fix(scene.span(found), "_ if"))
}

/// `request true;`
fn truth_as_vertices(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let (ours, label) = match found.text {
        _ if !scene.expects("a vertex pattern")
            || scene.text.contains(&format!("\"{}\"", found.text)) =>
        {
            return None;
        }
        "true" => ("_", "write `_` for every vertex"),
        "false" => ("none", "write `none` for no vertex"),
        _ => return None,
    };
    let error =
        unexpected(scene, found, "a vertex pattern", label).with_fix(scene.span(found), ours);
    Some(match (scene.word(0), ours) {
        ("request", "_") => {
            error.help("`recurring NAME: VERTICES;` declares a pair that every vertex requests")
        }
        _ => error,
    })
}

/// `request x > 0;` or `avoid not safe;`
fn condition_as_vertices(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let is_in_set = scene.expects("except") && !scene.expects_operator;
    let label = match found.text {
        "not" | "!" if scene.expects("a vertex pattern") => {
            "the other vertices are `_ except VERTICES`"
        }
        "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "and" | "." | "[" if is_in_set => {
            "a condition needs a pattern that binds its names, as in `v(x) if x > 0`"
        }
        "or" | "|" if is_in_set => "patterns are separated by commas",
        _ => return None,
    };
    Some(unexpected(scene, found, "a set of vertices", label))
}

/// `player0 v(x: T) if x > 0 -> a;` or `player0 v(0) -> a;`
fn guarded_line(scene: &Scene, found: Token) -> Option<Diagnostic> {
    if !scene.is_family() {
        return None;
    }
    let is_value = found.kind == TokenKind::Number || matches!(found.text, "true" | "false" | "_");
    let is_parameter = scene.open_bracket() == Some(2)
        && scene.expects("a name")
        && !scene.expects("an expression");
    let error = match found.text {
        "if" | "when" | "where" if scene.expects("->") => {
            unexpected(scene, found, "`->`", "a line has no guard")
        }
        _ if is_value && is_parameter && scene.word(0) != "start" => {
            unexpected(scene, found, "a parameter", "a line declares the whole family")
        }
        _ => return None,
    };
    Some(error.help(ONE_LINE_FOR_A_FAMILY))
}

/// `player0 done;` or `player0 a b, c;`
fn no_arrow(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let last = scene.before.last()?;
    let has_arrow = scene.previous() == "->";
    if !scene.is_family() || scene.before.len() < 2 || !has_arrow && !scene.expects("->") {
        return None;
    }
    let gap = scene.between(last.end(), last.end());
    let is_on_new_line = scene.text[last.end()..found.start].contains(['\n', '\r']);
    let (rest, _) = scene.stretch(found.start, &[])?;
    let is_vertex = matches!(found.kind, TokenKind::Word | TokenKind::Number | TokenKind::String);
    let is_target =
        is_vertex && rest.get(1).is_none_or(|token| matches!(token.text, "," | "(" | "if" | "for"));
    if is_target && !has_arrow && rest.iter().all(|it| it.text != "->") {
        return Some(
            unexpected(scene, found, "`->`", "the moves follow an arrow").with_fix(gap, " ->"),
        );
    }
    let semicolon = match found.text {
        ";" => "",
        "}" => ";",
        _ if is_vertex && is_on_new_line && !has_arrow => ";",
        _ => return None,
    };
    let arrow = if has_arrow { "" } else { " ->" };
    let itself = vertex_itself(scene);
    Some(
        unexpected(
            scene,
            found,
            if has_arrow { "a vertex" } else { "`->`" },
            "every vertex needs a move",
        )
        .help(format!(
            "plays never end, so one where nothing more happens moves to itself: `-> {itself}`"
        ))
        .with_fix(gap, format!("{arrow} {itself}{semicolon}")),
    )
}

/// The move from the vertex that the line declares to itself.
fn vertex_itself(scene: &Scene) -> String {
    let names = scene.before.windows(2).filter(|it| it[1].text == ":").map(|it| it[0].text);
    match Vec::from_iter(names).join(", ") {
        parameters if parameters.is_empty() => scene.word(1).to_owned(),
        parameters => format!("{}({parameters})", scene.word(1)),
    }
}

/// `objective o: avoid bad assuming p;`
fn order_of_parts(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let is_part = matches!(found.text, "of" | "using" | "assuming" | "avoid" | "reach");
    if scene.word(0) != "objective" || !is_part || !scene.expects(";") {
        return None;
    }
    let error =
        Diagnostic::new(Code::MisplacedClause, format!("`{}` cannot stand here", found.text))
            .at(scene.span(found), "");
    Some(match (scene.word(3), found.text) {
        ("avoid", "assuming") => error
            .note("an assumption never excuses an avoided vertex")
            .help("leave the moves that the environment never makes out of the arena"),
        _ => error.help(
            "an objective is `GOAL [of PAIRS] [using COST] [assuming PAIRS] [avoid VERTICES]`",
        ),
    })
}
