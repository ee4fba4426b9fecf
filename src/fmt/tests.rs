//! Seeded fuzzing.

use fastrand::Rng;

use super::format;
use crate::syntax::{self, TokenKind};
use crate::testing::{pick, seeds};

const SAMPLES: [&str; 6] = [
    include_str!("../../editors/test/requirements.game"),
    include_str!("../../editors/test/contextual.game"),
    include_str!("../../editors/test/layout.game"),
    include_str!("../../examples/lift.game"),
    include_str!("../../examples/queues.game"),
    include_str!("../../examples/two_meters.game"),
];

const SPACES: [&str; 7] = [" ", "  ", "\t", "\n", "\r\n", "\n    ", "\u{a0}"];
const COMMENTS: [&str; 12] = [
    "\n\n",
    "\n \n\n",
    " // trailing \n",
    "\n// own line\n",
    "\n\n// apart\n\n",
    "      //> result\n",
    "\n   //> result\n",
    " /* inline */ ",
    " /**//**/ ",
    " /* trailing */\n",
    "\n/* two\n   lines */ ",
    " /* both */ // kinds\n",
];

fn for_each_seed(count: u64, mut test: impl FnMut(&mut Rng)) {
    seeds(count).for_each(|seed| test(&mut Rng::with_seed(seed)));
}

fn texts_of(text: &str, keep: impl Fn(TokenKind) -> bool) -> Vec<&str> {
    let tokens = syntax::tokens(text).filter(|token| keep(token.kind));
    tokens.map(|token| token.text.trim_end()).collect()
}

fn code_of(text: &str) -> Vec<&str> {
    texts_of(text, |kind| !kind.is_trivia())
}

/// Each `$` becomes an expression. None of them need have a type.
fn expand(rng: &mut Rng, template: &str, depth: u32) -> String {
    const LEAVES: [&str; 6] = ["x", "17", "{}", "color", "日本語", "a_name_that_is_rather_long"];
    const FORMS: [&str; 24] = [
        "($ implies implies implies $)",
        "all($ for i in $ let j = $ if $)",
        "x with { a[$].b = $, [$][$] = $ }",
        "$ + $ - $",
        "$ * -$",
        "($ == $)",
        "($ not in $)",
        "($..$)",
        "($ and not $ or $)",
        "(if $ then $ else if $ then $ else $)",
        "f($)",
        "f($, $, $,)",
        "{$, $}",
        "{$ if $, $, $ for i in $,}",
        "[$, $, $, $, $,]",
        "[$ for i in $]",
        "{$ for i in $ if $}",
        "sum($ for i in $)",
        "R { a = $, b = $ }",
        "x with { a = $ }",
        "x with { [$] = $, }",
        "x[$].field",
        "($)[$][$]",
        "($)",
    ];
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let is_leaf = depth == 0 || rng.u32(..4) == 0;
        let form = pick(rng, if is_leaf { &LEAVES } else { &FORMS });
        text.extend([&expand(rng, form, depth.saturating_sub(1)), piece]);
    }
    text
}

fn random_game(rng: &mut Rng) -> String {
    const ITEMS: [&str; 17] = [
        "fn f(a: int) { let let = $; let b = $; $ } fn g() { $ }",
        "objective o: reach a($) if $, avoid using c($) assuming p, q($), avoid _ if $ except b;",
        "recurring r(i: $..$): a($) if $, b; expect o under p: bound == $;",
        "policy p { memory m: $..$ = $; a($) -> _ if $: m = $, n = $,; memory -> b; }",
        "const C = $;",
        "const C: array[$..$] of set of int = $; expect o: bound of p($) < $ for i in $ if $;",
        "objective o: cost streett of p($) within $ for i in $, avoid within x, within within $, assuming q let x = $;",
        "arena { stop a($) if $, b, except c; stop stop -> stop; }",
        "monitor m { memory m: $..$ = $; a($) -> _ if $: m = $; } policy p { ties implies; }",
        "type T = array[$..$] of set of $..$;",
        "fn f(a: $..$, b: bool,) = $;",
        "record R { a: $..$, b: bool }",
        "arena { start a($), b,; p a(x: $..$) color $ -> a($, $) for i in $ if $, \"b\", 7; }",
        "cost c(i: $..$) { a(_, $) -> _ if $: $; } cost empty {}",
        "pair p { request a($) if $, b except c($); response none; cost c($); }",
        "objective o: cost streett of p($), q using c($);",
        "expect o: p wins from a($), _ if $; expect o: bound <= $;",
    ];
    match rng.u32(..4) {
        0 => pick(rng, &SAMPLES).to_owned(),
        _ => (0..2).map(|_| pick(&mut rng.fork(), &ITEMS)).collect::<Vec<_>>().join("\n"),
    }
}

fn random_code(rng: &mut Rng) -> String {
    let template = random_game(rng);
    let depth = rng.u32(..4);
    expand(rng, &template, depth)
}

/// The code of `text` with other spaces, and a comment in about one of `rarity` gaps.
fn scatter(rng: &mut Rng, code: &[&str], rarity: u32) -> String {
    let mut text = String::new();
    for token in code.iter().chain(&[""]) {
        text.push_str(pick(rng, &SPACES));
        while rng.u32(..rarity) == 0 {
            text.push_str(pick(rng, &COMMENTS));
        }
        text.push_str(token);
    }
    text
}

#[track_caller]
fn format_and_check(text: &str) -> String {
    let formatted = format(text).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"));
    let again = format(&formatted).unwrap_or_else(|errors| panic!("{errors:?} in\n{formatted}"));
    assert!(again == formatted, "not idempotent:\n{text}\n-----\n{formatted}\n-----\n{again}");
    let content = |text| {
        let tokens = texts_of(text, |kind| kind != TokenKind::Space).into_iter();
        Vec::from_iter(tokens.filter(|&token| token != ",").map(|token| token.replace('\r', "")))
    };
    assert_eq!(content(text), content(&formatted));
    // Block comments are kept as they are, with any blanks in them.
    let tokens = syntax::tokens(&formatted);
    let outside =
        tokens.map(|token| if token.kind == TokenKind::BlockComment { "/**/" } else { token.text });
    let outside = String::from_iter(outside).replace('\r', "");
    assert!(!outside.contains(" \n"), "trailing space:\n{formatted}");
    assert!(!outside.contains("\n\n\n") && !outside.starts_with('\n'), "{formatted}");
    formatted
}

#[test]
fn comments_may_stand_anywhere() {
    for_each_seed(100, |rng| {
        let code = random_code(rng);
        let rarity = rng.u32(3..60);
        format_and_check(&scatter(rng, &code_of(&code), rarity));
    });
}

#[test]
fn the_layout_of_the_input_does_not_matter() {
    for_each_seed(60, |rng| {
        let code = random_code(rng);
        let scattered = scatter(rng, &code_of(&code), u32::MAX).replace('\r', "");
        assert_eq!(format_and_check(&scattered), format(&code_of(&code).join(" ")).unwrap());
    });
}

#[test]
fn results_at_the_ends_of_lines_change_nothing() {
    for_each_seed(100, |rng| {
        let formatted = format(&code_of(&random_code(rng)).join(" ")).unwrap();
        let line_ends = ["\n", "     //> result\n", "  //> one\n      //> two\n"];
        let lines = formatted.lines().flat_map(|line| [line, pick(rng, &line_ends)]);
        let annotated = String::from_iter(lines);
        let again = format(&annotated).unwrap();
        assert!(again == annotated, "{annotated}\n-----\n{again}");
    });
}

#[test]
fn damaged_text_is_formatted_exactly_if_it_parses() {
    for_each_seed(200, |rng| {
        let code = random_code(rng);
        let mut tokens = code_of(&code);
        for _ in 0..rng.u32(1..3) {
            let here = rng.usize(..tokens.len());
            let there = rng.usize(..tokens.len());
            match rng.u32(..4) {
                0 => drop(tokens.remove(here)),
                1 => tokens.swap(here, there),
                2 => tokens.insert(here, tokens[there]),
                _ => tokens[here] = pick(rng, &["\"", "/*", "→", "#", ",", "}", "using", "-"]),
            }
        }
        let text = scatter(rng, &tokens, 40);
        match syntax::parse(&text).diagnostics.iter().any(|it| it.is_error()) {
            true => assert!(format(&text).is_err()),
            false => drop(format_and_check(&text)),
        }
    });
}

#[test]
fn the_guard_notices_a_lost_token_or_comment() {
    let text = "const A = [1, 2,]; // two";
    assert!(super::says_the_same(text, "const A=[1,2];\n// two\n"));
    assert!(!super::says_the_same(text, "const A = [1 2]; // two"));
    assert!(!super::says_the_same(text, "const A = [1, 2];"));
    assert!(!super::says_the_same(text, "const A = [1, 2] // two;"));
}
