//! Recognizes the habits of other languages and of word processors, and offers the fix.

use super::scanner::{Token, TokenKind, line_length};
use super::scene::Scene;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::text::closest;

/// What people write and what the language has, longest spellings first.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    ("-->", "->"), ("=>", "->"), ("→", "->"), ("⟶", "->"), ("⇒", "->"), ("↦", "->"),
    ("–>", "->"), ("—>", "->"), ("−>", "->"), ("- >", "->"),
    ("&&", "and"), ("∧", "and"), ("/\\", "and"), ("||", "or"), ("∨", "or"), ("\\/", "or"),
    ("===", "=="), ("<>", "!="), ("≠", "!="), ("~=", "!="), ("≤", "<="), ("=<", "<="), ("⊆", "<="),
    ("≥", ">="), ("⊇", ">="), ("∈", "in"), ("∉", "not in"), ("¬", "not"), ("∅", "{}"),
    ("∪", "+"), ("∩", "&"), ("∖", "-"), ("−", "-"), ("–", "-"), ("×", "*"), ("·", "*"), ("÷", "/"),
    ("..=", ".."), ("...", ".."), ("…", ".."), (":=", "="), ("；", ";"), ("\u{37E}", ";"),
    ("，", ","), ("#", "//"),
];

/// Words of other tools, for where their counterpart is expected.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &str)] = &[
    ("priority", "color"), ("let", "const"), ("var", "const"), ("constant", "const"),
    ("def", "fn"), ("function", "fn"), ("struct", "record"), ("game", "arena"), ("graph", "arena"),
    ("assert", "expect"), ("where", "if"), ("when", "if"), ("with", "using"), ("to", "->"),
    ("elif", "else"), ("assume", "assuming"), ("avoiding", "avoid"), ("var", "memory"),
    ("strategy", "policy"), ("controller", "policy"), ("init", "start"), ("with", "under"),
    ("observer", "monitor"),
];

/// Operators of other languages, with the one of ours for truth values and one for other operands.
#[rustfmt::skip]
const OPERATORS: &[(&str, &[&str])] = &[
    ("=>", &["implies", ">="]), ("->", &["implies"]), ("-->", &["implies"]),
    ("→", &["implies"]), ("⇒", &["implies"]), ("⟹", &["implies"]), ("||", &["or"]), ("|", &["or", "+"]),
];

/// The likelier reading first.
pub fn near_misses(scene: &Scene) -> Vec<Diagnostic> {
    let Some(found) = scene.found else { return Vec::new() };
    let operators = other_operator(scene, found);
    let other = || {
        hyphenated_condition(scene, found)
            .or_else(|| other_quotes(scene, found))
            .or_else(|| colon_before_value(scene, found))
            .or_else(|| other_punctuation(scene, found))
            .or_else(|| spaced_player(scene))
            .or_else(|| misspelled_keyword(scene, found))
    };
    let readings = if operators.is_empty() { Vec::from_iter(other()) } else { operators };
    readings.into_iter().map(|(span, replacement)| advice(scene, span, replacement)).collect()
}

fn other_operator(scene: &Scene, found: Token) -> Vec<(Span, String)> {
    let touches =
        |token: &&Token| token.text == "==" && token.end() == found.start && found.text == ">";
    if let Some(equals) = scene.before.last().filter(touches) {
        return Vec::from_iter(replace(scene, equals.start, "==>".len(), "implies"));
    }
    let is_comprehension = found.text == "|" && scene.expects("for") && scene.expects("}");
    let applies = scene.expects_operator && !scene.expects("->") && !is_comprehension;
    let known = OPERATORS
        .iter()
        .find(|(theirs, _)| applies && scene.text[found.start..].starts_with(theirs));
    let readings =
        known.into_iter().flat_map(|(wrong, ours)| ours.iter().map(|it| (wrong.len(), it)));
    readings.filter_map(|(length, ours)| replace(scene, found.start, length, ours)).collect()
}

fn advice(scene: &Scene, span: Span, replacement: String) -> Diagnostic {
    let written = &scene.text[span.range()];
    let (message, label) = match (written, replacement.as_str()) {
        ("#", _) => ("a comment begins with `//`".to_string(), "write `//`".to_string()),
        (_, "") => (format!("unexpected `{written}`"), "remove it".to_string()),
        _ => (
            format!("expected `{replacement}`, found `{written}`"),
            format!("write `{replacement}`"),
        ),
    };
    // A word that replaces a symbol must not run into its neighbors.
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let pad = |is_needed: bool| if is_needed { " " } else { "" };
    let before = &scene.text[..span.range().start];
    let after = &scene.text[span.range().end..];
    let left = pad(replacement.starts_with(is_word) && before.ends_with(is_word));
    let right = pad(replacement.ends_with(is_word) && after.starts_with(is_word));
    let fix = format!("{left}{replacement}{right}");
    Diagnostic::new(Code::NearMiss, message).at(span, label).with_fix(span, fix)
}

fn replace(scene: &Scene, start: usize, length: usize, with: &str) -> Option<(Span, String)> {
    Some((Span::new(scene.file, start..start + length), with.to_string()))
}

/// `cost-parity` is the spelling of the command line.
fn hyphenated_condition(scene: &Scene, found: Token) -> Option<(Span, String)> {
    let colon = scene.before.get(2).filter(|_| scene.before[0].text == "objective")?;
    let start = scene.before.get(3).unwrap_or(&found).start.max(colon.end());
    let rest = &scene.text[start..];
    let is_part = |letter: char| letter.is_ascii_alphabetic() || matches!(letter, '-' | '_' | ' ');
    let phrase = &rest[..rest.find(|it| !is_part(it)).unwrap_or(rest.len())];
    let end =
        ["parity", "streett"].iter().find_map(|word| Some(phrase.find(word)? + word.len()))?;
    let phrase = &phrase[..end];
    let is_the_error = found.start < start + end && phrase.contains(['-', '_']);
    replace(scene, start, end, &phrase.replace(['-', '_'], " ")).filter(|_| is_the_error)
}

fn other_quotes(scene: &Scene, found: Token) -> Option<(Span, String)> {
    const QUOTES: [char; 9] = ['“', '”', '„', '‘', '’', '«', '»', '\'', '`'];
    let rest = &scene.text[found.start..];
    let line = rest[..line_length(rest)].strip_prefix(QUOTES)?;
    let is_prime =
        found.text == "’" && scene.before.last().is_some_and(|it| it.end() == found.start);
    if is_prime {
        return replace(scene, found.start, found.text.len(), "'");
    }
    let (length, closing) =
        line.char_indices().find(|(_, letter)| QUOTES.contains(letter) || *letter == '"')?;
    let quoted = format!("\"{}\"", &line[..length]);
    replace(scene, found.start, found.text.len() + length + closing.len_utf8(), &quoted)
}

/// `const N: 3;` reads as a constant with a type and no value.
fn colon_before_value(scene: &Scene, found: Token) -> Option<(Span, String)> {
    let colon = scene.before.get(2).filter(|it| it.text == ":" && scene.word(0) == "const")?;
    let is_type = matches!(scene.word(3), "int" | "bool" | "set" | "array")
        || scene.before.iter().any(|token| token.text == "..");
    replace(scene, colon.start, 1, "=").filter(|_| found.text == ";" && !is_type)
}

fn other_punctuation(scene: &Scene, found: Token) -> Option<(Span, String)> {
    let rest = &scene.text[found.start..];
    if let Some((wrong, right)) = SPELLINGS.iter().find(|(wrong, _)| rest.starts_with(wrong)) {
        return replace(scene, found.start, wrong.len(), right);
    }
    let right = match found.text {
        "!" => "not",
        "=" if scene.expects(":") && !scene.expects_operator => ":",
        "=" if scene.expects("a comparison") => "==",
        "==" | ":" if scene.expects("=") => "=",
        ":" | "=" if scene.expects("->") => "->",
        ";" if scene.before.is_empty() => "",
        "*" if scene.expects("a vertex pattern") || scene.expects("_") => "_",
        _ => return None,
    };
    replace(scene, found.start, found.text.len(), right)
}

/// `player 0 a -> b;` reads as a vertex `0` of the player `player`.
fn spaced_player(scene: &Scene) -> Option<(Span, String)> {
    let words: Vec<Token> =
        scene.before.iter().rev().take(2).rev().chain(&scene.found).copied().collect();
    let pair = words.windows(2).find(|pair| {
        pair[0].text.eq_ignore_ascii_case("player") && matches!(pair[1].text, "0" | "1")
    })?;
    replace(scene, pair[0].start, pair[1].end() - pair[0].start, &format!("player{}", pair[1].text))
}

fn misspelled_keyword(scene: &Scene, found: Token) -> Option<(Span, String)> {
    if found.kind != TokenKind::Word {
        return None;
    }
    let operators =
        ["and", "or", "implies", "in", "with"].into_iter().filter(|_| scene.expects_operator);
    let keywords = scene.expected.iter().filter_map(|it| it.strip_prefix('`')?.strip_suffix('`'));
    let synonym = SYNONYMS.iter().find(|(word, ours)| *word == found.text && scene.expects(ours));
    let keyword = match synonym {
        Some(("elif", _)) => "else if",
        Some((_, ours)) => ours,
        None => closest(found.text, keywords.chain(operators))?,
    };
    replace(scene, found.start, found.text.len(), keyword)
}
