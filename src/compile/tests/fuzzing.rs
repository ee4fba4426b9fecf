//! Any text gives a model or errors with sound places, and never a panic.

use fastrand::Rng;

use super::{pick, seeds, small_budget};
use crate::compile::Compiled;
use crate::compile::{analyze, compile};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::model::Overrides;
use crate::syntax::{self, TokenKind};

const EXAMPLES: [&str; 7] = [
    include_str!("../../../editors/test/requirements.game"),
    include_str!("../../../examples/arbiter.game"),
    include_str!("../../../examples/delay.game"),
    include_str!("../../../examples/lift.game"),
    include_str!("../../../examples/queues.game"),
    include_str!("../../../examples/recall.game"),
    include_str!("../../../examples/two_meters.game"),
];

#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ";", ",", ":", ".", "..", "->", "-", "+", "=", "==", "<", "&",
    "\"", "\\", "/*", "*/", "//", "\r", "\n", "#", "→", "=>", "“", "’", "\u{301}", "\u{A0}", "\0",
    "0", "1", "63", "2147483648", "9223372036854775807", "9223372036854775808", "{}", "[]", "bool",
];

/// Removes, repeats, swaps or replaces a few tokens.
pub fn damaged(rng: &mut Rng, text: &str) -> String {
    let mut tokens: Vec<_> = syntax::tokens(text).map(|it| (it.kind, it.text)).collect();
    for _ in 0..rng.usize(1..=3) {
        let here = rng.usize(..tokens.len());
        let there = rng.usize(..tokens.len());
        let words =
            if rng.bool() { Vec::from_iter(syntax::keywords()) } else { SPLINTERS.to_vec() };
        let is_alike = |token: &&(TokenKind, &str)| token.0 == tokens[here].0;
        match rng.u8(..8) {
            0 => tokens[here].1 = "",
            1 => tokens.insert(here, tokens[there]),
            2 => tokens[here].1 = pick(rng, &words),
            3 => tokens.insert(here, (TokenKind::Invalid, pick(rng, &words))),
            4 if rng.u8(..4) == 0 => tokens.truncate(here + 1),
            _ => tokens[here] = *tokens[there..].iter().find(is_alike).unwrap_or(&tokens[here]),
        }
    }
    tokens.into_iter().map(|(_, text)| text).collect()
}

/// Returns whether the text is a game.
fn survives(text: &str) -> bool {
    let Compiled { model, diagnostics, .. } = compile(text, &Overrides::default(), &small_budget());
    assert_eq!(model.is_none(), diagnostics.iter().any(Diagnostic::is_error), "{text}");
    let is_sound = |span: Span| text.get(span.range()).is_some();
    for diagnostic in &diagnostics {
        let spans = diagnostic.labels.iter().map(|it| it.span);
        assert!(spans.chain(diagnostic.fix.iter().map(|it| it.span)).all(is_sound), "{text}");
        assert!(diagnostic.primary_span().is_some(), "{text}\n{diagnostic:?}");
        assert!(!diagnostic.message.contains("something else"), "{text}\n{diagnostic:?}");
    }
    let analysis = analyze(text, &small_budget());
    for reference in &analysis.references {
        let name = syntax::canonical_name(&text[reference.span.range()]);
        assert_eq!(name, analysis.definitions[reference.definition].name, "{text}");
    }
    let Some(model) = model else { return false };
    let mut names: Vec<String> =
        model.arena.vertices().map(|it| model.vertices.plain(it)).collect();
    names.sort();
    assert!(names.is_sorted_by(|a, b| a < b), "{text}");
    true
}

#[test]
fn damaged_examples() {
    let mut games = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let example = pick(rng, &EXAMPLES);
        let text = damaged(rng, example);
        assert_eq!(syntax::tokens(&text).map(|it| it.text).collect::<String>(), text);
        // The grammar in one piece knows nothing of chained comparisons or the size of numbers.
        let errors = syntax::parse(&text).diagnostics;
        let is_grammatical = errors
            .iter()
            .all(|error| matches!(error.code, Some(Code::ChainedOperators | Code::NumberTooLarge)));
        assert_eq!(syntax::accepts(&text), is_grammatical, "{text}");
        games += usize::from(survives(&text));
    }
    assert!(games > 20);
}

const DECLARATIONS: &str = "enum E { p, q } record R { n: -1..2, s: set of E, a: A }
    type A = array[bool] of set of 62..63; type Nothing = 1..0;
    const K: R = R { n = 0, s = {p}, a = [{}, {63}] }; fn f(r: R, m: int) { let k = m - 1; r with { n = k } }";

/// The shapes of each type of expression. A `$` and a letter stand for an expression of a type.
#[rustfmt::skip]
const SHAPES: [(char, &[&str]); 6] = [
    ('i', &["1", "63", "x", "$i + $i", "$i * $i", "$i / $i", "$i % $i", "-$i", "size($s)", "$r.n",
        "min($i, $i)", "sum($i for y# in $s)", "max(y# for y# in $s)", "[$i, $i][$i]",
        "size($t)", "size($a)", "sum(w# for y# in $t let w# = y#.n + $i)", "9223372036854775807", "if $b then $i else $i", "[][$i]", "[$i for y# in 0..1][x]",
        "sum($s)", "min($s)", "max([$i, $i])", "sum([])", "sum(max(y#) for y# in arrays($a))"]),
    ('b', &["true", "x == 0", "p in z.s", "$i < $i", "$s <= $s", "$r == $r", "$a != $a", "not $b",
        "$b or $b", "$b implies $b", "$r in $t", "$t <= $t", "$i in $s", "any(y# == $s for y# in subsets($s))", "all($b for y# in A)",
        "any(y#[0] == $r for y# in arrays($t for w# in 0..x))", "any(y#[true] == $r for y# in arrays($t for w# in bool))"]),
    ('s', &["{}", "Nothing", "{62, x}", "{$i}", "$i..$i", "$s + $s", "$s - $s", "$s & $s", "$a[$b]",
        "{y# + $i for y# in $s if $b}", "if $b then {} else $s", "{$i if $b, $i, y# for y# in $s}"]),
    ('r', &["K", "z", "z", "f($r, $i)", "$r with { a = $a }", "$r with { a[$b] = $s }", "R { n = $i, s = E, a = $a }"]),
    ('t', &["{}", "{K}", "{z, K}", "{$r, $r}", "$t + $t", "$t - $t", "{f(y#, $i) for y# in $t if $b}", "{$r if $b, $r, y# for y# in $t}"]),
    ('a', &["z.a", "K.a", "[{}, {}]", "$r.a", "[$s, $s]", "[$s for y# in bool]",
        "$a with { [$b] = $s }"]),
];

/// Now and then a part has the wrong type.
fn random_expression(rng: &mut Rng, wanted: char, depth: u32) -> String {
    let (_, shapes) = match rng.u8(..40) {
        0 => SHAPES[rng.usize(..SHAPES.len())],
        _ => *SHAPES.iter().find(|&&(letter, _)| letter == wanted).unwrap(),
    };
    let shape =
        pick(rng, if depth == 0 { &shapes[..3] } else { shapes }).replace('#', &depth.to_string());
    let mut parts = shape.split('$');
    let mut text = format!("({}", parts.next().unwrap());
    for part in parts {
        text += &random_expression(rng, part.chars().next().unwrap(), depth - 1);
        text += &part[1..];
    }
    text + ")"
}

#[test]
fn random_expressions() {
    let mut games = 0;
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let [test, record, number] = ['b', 'r', 'i'].map(|it| random_expression(rng, it, 3));
        // Constants are evaluated even while the file has errors.
        let text = match rng.bool() {
            true => format!("const x = 1; const z = K; const C = if {test} then {record} else K; const N = {number};
                arena {{ player0 a -> a; }}"),
            false => format!(
                "arena {{ start v(0, K); player0 v(x: 0..1, z: R) -> v(1 - x, z), v(x, {record}) if {test}; }}
                cost c {{ v(x, z) -> _: abs({number}); }}"
            ),
        };
        games += usize::from(survives(&format!("{DECLARATIONS}\n{text}")));
    }
    assert!(games > 20);
}
