use insta::assert_snapshot;

use super::{errors, errors_of_items};

#[test]
fn unexpected_tokens_in_items() {
    assert_snapshot!(errors_of_items(&[
        "const A = 1 +;",
        "const B = (1 + 2;",
        "const C = 1 2;",
        "const = 3;",
        "type T = set of ;",
        "enum E { a b }",
        "record R { x }",
        "fn f(x: bool) x;",
        "const D = if true then 1;",
        "const F = {x for x};",
        "const G = {x | x in 1..3};",
        "const H = true ? 1 : 2;",
        "const I = 2 ** 3;",
        "const J = {1 for s in set of bool};",
        "players alone;",
        "objective o: ;",
        "expect o: player0;",
        "expect o: bound;",
        "plan s;",
    ]));
}

#[test]
fn unexpected_tokens_in_blocks() {
    assert_snapshot!(errors(&[
        "arena {\n  a -> b;\n  player0 b -> ;\n  player0 c;\n  player0 d -> a b;\n  player0 e(x) -> a;\n  -> a;\n}",
        "arena { player0 a -> a; }\ncost c {\n  a -> a;\n  a: 1;\n  -> a: 1;\n}\npair p {\n  request;\n  answer a;\n}",
        "arena {\n  player0 a -> a(",
    ]));
}

#[test]
fn missing_semicolon() {
    assert_snapshot!(errors(&[
        "const N = 3\narena {\n  player0 a -> b // no end\n  player1 b -> a, c\n}\nobjective o: parity",
        "arena {\n  player0 a\n    -> a\n       b;\n  player0 b -> a;\n}",
    ]));
}

#[test]
fn unclosed_block() {
    assert_snapshot!(errors(&[
        "arena {\n  player0 a -> a;\n\ncost c {\n  a -> a: 1;\n}",
        "arena {\n  player0 a -> a;\n",
    ]));
}

#[test]
fn malformed_tokens() {
    assert_snapshot!(errors(&[
        "arena {\n  player0 a -> \"b;\n  player0 \"c\\d\" -> a;\n  player0 2nd -> a;\n  player0 e -> $a;\n}\n/* never closed",
        "const A = 99999999999999999999;\nconst B = 9223372036854775808;\nconst C = 1.5;\narena { player0 a -> a; }",
    ]));
}

#[test]
fn chains_and_reserved_words() {
    assert_snapshot!(errors(&[
        "const A = 1 < 2 < 3;\nconst B = 1..2..3;\nconst in = 1;\narena {\n  player0 none -> a;\n  player0 a -> true;\n}",
    ]));
}

#[test]
fn near_misses() {
    assert_snapshot!(errors(&[r#"# a comment; from another language
const A = true && false;
const B = !true || false;
const C = 1 ≤ 2;
const D := 1;
arena {
  player0 a → a;
  player0 b color 1 => a;
  player0 “c d” -> a;
  player0 e colour 1 -> a;
  Player0 f -> a;
  player 1 g -> a;
  player0 h -> a if A = true;
  player0 i -> a; # why
};
objective o: cost-parity using c;
objective p: bounded-cost-streett;
objective q: street;
objectve r: parity;"#]));
}

#[test]
fn bodies_of_functions() {
    assert_snapshot!(errors_of_items(&[
        "fn a(x: int) { let y = x; }",
        "fn b(x: int) { x + 1; }",
        "fn c(x: int) { let y = x y }",
        "fn d(x: int) { let y = ; y }",
        "fn e(x: int, { let y = x; y }",
        "const USED = a(1) + b(1) + c(1) + d(1) + e(1);"
    ]));
}

#[test]
fn deadlines_and_claims_out_of_place() {
    assert_snapshot!(errors_of_items(&[
        "pair p { request a; response a within 3; }",
        "pair q { request a; response a; within 3; }",
        "objective a: reach a within 3;",
        "objective b: finitary parity within 3;",
        "objective c: bounded streett of p for i in 0..1 within 3;",
        "objective d: bounded streett of p within;",
        "objective e: bounded streett of p <= 3, q 4;",
        "expect c: bound p(1) == 3;",
        "expect c: bound of p within 3;",
        "expect c: bound of p, q == 3;",
        "expect c: bound == 3 if true;",
        "expect c: player0 wins for i in 0..1;",
    ]));
}

#[test]
fn stops_monitors_and_ties_out_of_place() {
    assert_snapshot!(errors(&["stop a;
arena {
  stop if true;
  stop a b;
  stop;
  stop a
  stop b -> b;
  memory seen: bool = false;
  player0 a -> a;
}
monitor m {
  ties player1;
  memory seen: bool;
  a -> a: seen;
}
policy p {
  ties;
  ties player1
  stop a;
monitor n(i: 0..1) {}
const C: array[0..1] of int;
const D = {1 if true 2};"]));
}
