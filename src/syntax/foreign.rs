//! Recognizes constructs of other languages, and says how they are written here.

use super::scanner::{Token, TokenKind, significant};
use super::scene::Scene;
use super::words::is_name;
use crate::diagnostic::{Code, Diagnostic};

/// Takes the token at which the grammar stopped.
pub type Advisor = fn(&Scene, Token) -> Option<Diagnostic>;

pub const ADVISORS: [Advisor; 7] =
    [variable, written_type, quantifier, equivalence, tuple, assumption, goal];

fn foreign(
    scene: &Scene,
    token: Token,
    message: impl Into<String>,
    label: impl Into<String>,
) -> Diagnostic {
    Diagnostic::new(Code::ForeignConstruct, message).at(scene.span(token), label)
}

/// `var x: 0..3 init 0;`
fn variable(scene: &Scene, found: Token) -> Option<Diagnostic> {
    if !scene.before.is_empty()
        || !scene.expects("arena")
        || !["var", "variable", "state"].contains(&found.text.to_lowercase().as_str())
    {
        return None;
    }
    let (declared, end) = scene.stretch(found.end(), &["init", "="])?;
    let declared = scene.text_of(&declared).filter(|_| declared.iter().any(|it| it.text == ":"))?;
    let initial = scene.stretch(end.end(), &[]).filter(|_| end.text != ";");
    let initial = initial.and_then(|(tokens, _)| scene.text_of(&tokens)).unwrap_or("...");
    Some(
        foreign(
            scene,
            found,
            "there are no global variables",
            "the state is in the parameters of the vertices",
        )
        .help(format!(
            "in the arena, write `start v({initial});` and `player0 v({declared}) -> v(NEW_VALUE);`"
        )),
    )
}

/// `let n: int = 3` or `fn f(x: int) -> int { x }`
fn written_type(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let is_result = scene.word(0) == "fn" && scene.previous() == ")" && scene.expects("=");
    let is_value = scene.before.len() >= 2
        && scene.word(scene.before.len() - 2) == "let"
        && scene.expects("=");
    if !(is_result && found.text == "->" || (is_result || is_value) && found.text == ":") {
        return None;
    }
    let (written, end) = scene.stretch(found.end(), &["=", "{"])?;
    let last = written.last().filter(|_| end.text == "=" || is_result && end.text == "{")?;
    let span = scene.between(scene.before.last()?.end(), last.end());
    let error = Diagnostic::new(Code::ForeignConstruct, "this type is not written, but inferred");
    Some(error.at(scene.between(found.start, last.end()), "remove it").with_fix(span, ""))
}

/// `forall x in S: e`, or with `x: S`, with `.` or `,` before `e`, or with brackets around
/// `x in S`.
fn quantifier(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let ours = |token: &Token| match token.text {
        "forall" | "∀" | "all" => Some("all"),
        "exists" | "∃" | "any" | "some" => Some("any"),
        _ => None,
    };
    let is_bracketed = scene.previous() == ")"
        || scene.open_bracket().is_some_and(|position| position + 2 == scene.before.len());
    let earlier = scene.before.iter().rev().take(if is_bracketed { 32 } else { 1 });
    let is_symbol = found.kind == TokenKind::Invalid;
    let (word, ours) = [found]
        .iter()
        .filter(|_| is_symbol)
        .chain(earlier)
        .find_map(|it| Some((*it, ours(it)?)))?;
    let mut tokens = significant(scene.text, word.end()).peekable();
    let has_brackets = tokens.next_if(|it| it.text == "(").is_some();
    let name = tokens.next()?;
    let binder = tokens.next()?;
    let is_ours = has_brackets && word.text == ours;
    if is_ours || !is_name(name.text) || !matches!(binder.text, "in" | "∈" | ":") {
        return None;
    }
    let error = foreign(
        scene,
        word,
        format!("a quantifier is written `{ours}(... for x in S)`"),
        "the condition comes first, and then the loop",
    );
    let rewritten = || {
        let (domain, separator) = scene.stretch(binder.end(), &[":", ".", ",", "|"])?;
        let is_field = separator.text == "."
            && !scene.text[separator.end()..].starts_with(char::is_whitespace);
        let (body, _) = scene
            .stretch(separator.end(), &[",", "then", "else", "for", "->"])
            .filter(|_| !is_field)?;
        let body = body.split(|it| it.text == ":").find(|it| !it.is_empty())?;
        let text = format!(
            "{ours}({} for {} in {})",
            scene.text_of(body)?,
            name.text,
            scene.text_of(&domain)?
        );
        let is_plain =
            body.iter().all(|token| !matches!(token.text, "forall" | "∀" | "exists" | "∃" | "if"));
        is_plain.then_some((scene.between(word.start, body.last()?.end()), text))
    };
    Some(match rewritten() {
        Some((span, text)) => error.help(format!("write `{text}`")).with_fix(span, text),
        None => error,
    })
}

fn equivalence(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let start = scene.before.last().filter(|it| it.text.starts_with('<')).unwrap_or(&found).start;
    let spelled = ["<->", "<=>", "⇔", "↔", "iff "]
        .into_iter()
        .find(|spelling| scene.text[start..].starts_with(spelling))?
        .trim_end();
    let error =
        Diagnostic::new(Code::ForeignConstruct, format!("there is no operator `{spelled}`"));
    Some(error.at(
        scene.between(start, start + spelled.len()),
        "compare truth values, as in `(a < b) == (c < d)`",
    ))
}

/// `(a, b)` as a value or a type, or after `for` or `let`.
fn tuple(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let opener = match found.text {
        "(" if matches!(scene.previous(), "for" | "let") || scene.expects("a vertex") => found,
        "," if scene.expects_operator => scene.before[scene.open_bracket()?],
        _ => return None,
    };
    let (_, end) = scene.stretch(opener.end(), &[","]).filter(|_| opener.text == "(")?;
    let help = match scene.previous() {
        _ if end.text != "," => return None,
        "for" => "write a loop for each name, as in `for x in X for y in Y`",
        _ if found.text == "(" && scene.expects("a vertex") => {
            "a vertex has a name before its arguments, as in `at(1, 2)`"
        }
        _ => "declare `record Cell { x: 0..3, y: 0..3 }`, and write `Cell { x = 1, y = 2 }`",
    };
    Some(foreign(scene, opener, "there are no tuples", "this begins one").help(help))
}

/// What follows `GF`, `G F` or `[]<>` at the offset, up to the end of an objective's part.
fn again_and_again<'a>(scene: &Scene<'a>, start: usize) -> Option<Vec<Token<'a>>> {
    let (tokens, _) = scene.stretch(start, &["assuming", "avoid"])?;
    let begins = |words: &&[&str]| {
        tokens.len() > words.len() && tokens.iter().zip(*words).all(|(a, b)| a.text == *b)
    };
    let spellings: [&[&str]; 5] = [
        &["GF"],
        &["G", "F"],
        &["[", "]", "<", ">"],
        &["always", "eventually"],
        &["infinitely", "often"],
    ];
    Some(tokens[spellings.into_iter().find(begins)?.len()..].to_vec())
}

/// `assume GF g`, as an item or in an objective.
fn assumption(scene: &Scene, found: Token) -> Option<Diagnostic> {
    let is_item = scene.before.is_empty() && scene.expects("arena");
    let word = match found.text {
        "assume" | "assuming" | "assumption" | "fair" | "fairness" | "guarantee" if is_item => {
            found
        }
        _ if scene.word(0) != "objective" => return None,
        "assume" => found,
        _ => *scene.before.iter().rfind(|it| it.text == "assuming")?,
    };
    let vertices = again_and_again(scene, word.end()).and_then(|it| scene.text_of(&it));
    let vertices = vertices.or(is_item.then_some("VERTICES"))?;
    let (message, usage) = match word.text {
        "guarantee" => (
            "a guarantee is a pair that an objective lists",
            "write `objective o: streett of NAME;`",
        ),
        _ => (
            "an assumption is a pair that an objective lists",
            "add `assuming NAME` to the objective",
        ),
    };
    Some(
        foreign(scene, word, message, "there are no temporal formulas")
            .help(format!("declare `recurring NAME: {vertices};`, and {usage}")),
    )
}

/// `objective o: safety bad;`, and other goals by their names elsewhere.
fn goal(scene: &Scene, found: Token) -> Option<Diagnostic> {
    if scene.word(0) != "objective" || scene.before.len() != 3 {
        return None;
    }
    let error = foreign(scene, found, format!("there is no goal `{}`", found.text), "");
    let following = || scene.stretch(found.end(), &["assuming", "avoid"]).map(|(tokens, _)| tokens);
    let word = found.text.to_lowercase();
    let recurring = again_and_again(scene, found.start)
        .or_else(|| matches!(word.as_str(), "buchi" | "büchi" | "buechi").then(following)?);
    if let Some(vertices) = recurring {
        return Some(recurrence(scene, error, &vertices));
    }
    let (ours, help) = match word.as_str() {
  "safety" | "safe" | "never" => ("avoid", "write `avoid` before the bad vertices, or `avoid _ except` before the good ones"),
  "always" | "invariant" | "g" => ("avoid _ except", "write `avoid _ except` before the vertices to stay in"),
  "reachability" | "eventually" | "f" => ("reach", "write `reach` before the vertices"),
  "cobuchi" | "co" | "fg" => return Some(error.help("to visit `bad` only finitely often, declare `pair p { request bad; response none; }`, and write `streett of p`")),
  "gr1" | "gr" => return Some(error.help("declare each goal and assumption with `recurring`, and write `streett of GOALS assuming ASSUMPTIONS`")),
  _ => return None,
 };
    Some(error.help(help).with_fix(scene.span(found), ours))
}

fn recurrence(scene: &Scene, error: Diagnostic, vertices: &[Token]) -> Diagnostic {
    let name = scene.word(1);
    let text = scene.text_of(vertices).unwrap_or("VERTICES");
    let pair = format!("recurring {name}_goal: {text};");
    let objective = format!("objective {name}: streett of {name}_goal");
    let error = error.help(format!("write `{pair}` and `{objective};`"));
    match vertices.last() {
        Some(last) => error.with_fix(
            scene.between(scene.before[0].start, last.end()),
            format!("{pair}\n{objective}"),
        ),
        None => error,
    }
}
