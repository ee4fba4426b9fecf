//! Recognizes deadlines and claims about bounds in a place or a form that they do not take.

use super::foreign::Advisor;
use super::scanner::{Token, TokenKind};
use super::scene::Scene;
use crate::diagnostic::{Code, Diagnostic};

pub const ADVISORS: [Advisor; 4] =
    [deadline, comparison_as_deadline, bound_without_of, clauses_of_claim];

fn misplaced(scene: &Scene, found: Token, message: &str, label: &str) -> Diagnostic {
    Diagnostic::new(Code::MisplacedClause, message).at(scene.span(found), label)
}

/// `within` anywhere but after a listed pair.
fn deadline(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let begins_line_of_pair = scene.before.is_empty() && scene.expects("request");
    if found.text == "within" && scene.word(0) == "expect" && scene.expects("a comparison") {
        let error = misplaced(scene, found, "a claim compares the bound", "write `<=`");
        return Some(error.with_fix(scene.span(found), "<="));
    }
    if found.text != "within" || !scene.expects(";") && !begins_line_of_pair {
        return None;
    }
    let has = |word| scene.before.iter().skip(3).any(|token| token.text == word);
    let error = misplaced(
        scene,
        found,
        "a deadline cannot stand here",
        "it follows a pair in the list of a Streett goal",
    );
    Some(match (scene.word(0), scene.word(3)) {
        ("objective", "reach") => error
            .help("measure the way with `using steps` and claim `bound <= N`, or give a pair the deadline under `strict cost streett`"),
        ("objective", _) if has("of") => {
            error.help("an entry of the list is `PAIR within N`, and then any clauses")
        }
        ("expect", _) => error.help("a claim is `bound of PAIR <= N`"),
        _ => error.help("write `objective NAME: strict cost streett of PAIR within N;`"),
    })
}

/// `streett of served <= 20`
fn comparison_as_deadline(scene: &Scene, found: Token) -> Option<Diagnostic> {
    if !scene.expects("within") || !matches!(found.text, "<=" | "in" | "deadline" | "by") {
        return None;
    }
    let error =
        Diagnostic::new(Code::NearMiss, format!("expected `within`, found `{}`", found.text));
    let next = scene.stretch(found.end(), &[])?.0.first()?.start;
    Some(
        error
            .at(scene.span(found), "write `within`")
            .with_fix(scene.between(scene.before.last()?.end(), next), " within "),
    )
}

/// `bound served == 3` or `bound(served) == 3`
fn bound_without_of(scene: &Scene, found: Token) -> Option<Diagnostic> {
    if scene.word(0) != "expect" || scene.previous() != "bound" || !scene.expects("of") {
        return None;
    }
    let (tokens, end) = scene.stretch(found.start, &["==", "!=", "<", "<=", ">", ">="])?;
    let pair = match &tokens[..] {
        [open, inside @ .., close] if open.text == "(" && close.text == ")" => inside,
        [first, rest @ ..]
            if first.kind == TokenKind::Word
                && rest.first().is_none_or(|next| next.text == "(") =>
        {
            &tokens
        }
        _ => return None,
    };
    let pair = scene.text_of(pair).filter(|_| end.text != ";")?;
    let error =
        Diagnostic::new(Code::UnexpectedToken, format!("expected `of`, found `{}`", found.text))
            .at(scene.span(found), format!("write `bound of {pair}`"));
    Some(error.with_fix(
        scene.between(scene.before.last()?.end(), tokens.last()?.end()),
        format!(" of {pair}"),
    ))
}

/// `bound == 3 if c`, or `player0 wins for i in T`
fn clauses_of_claim(scene: &Scene, found: Token) -> Option<Diagnostic> {
    if scene.word(0) != "expect"
        || !matches!(found.text, "for" | "if" | "let")
        || !scene.expects(";")
    {
        return None;
    }
    Some(if scene.expects("for") {
        misplaced(scene, found, "the clauses of a claim begin with `for`", "")
            .help("a claim can choose its value, as in `bound == if c then 1 else 2`")
    } else {
        misplaced(scene, found, "only a claim about a bound takes clauses", "")
            .help("a pattern stands for many vertices, as in `wins from v(i) if i > 0`")
    })
}
