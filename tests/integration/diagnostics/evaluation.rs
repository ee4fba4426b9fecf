use insta::assert_snapshot;

use super::{errors, errors_of_items};

#[test]
fn constants() {
    assert_snapshot!(errors_of_items(&[
        "record R { x: 0..3 }",
        "fn half(n: 0..9) = 10 / n;",
        "const A = 9223372036854775807 + 1;",
        "const B = sum(half(2 - i) for i in 0..2);",
        "const C = [1, 2][2];",
        "const D = half(10);",
        "const E = R { x = 4 };",
        "const F = min(x for x in {});",
        "const SPOILED = A + 1;",
    ]));
}

#[test]
fn moves() {
    assert_snapshot!(errors(&[
        "arena {\n  start count(0);\n  player0 count(n: 0..2) -> count(n + step) for step in 0..1;\n}",
        "arena {\n  start count(0);\n  player0 count(n: 0..99) -> count(n + 1) if n < 40;\n}",
        "arena {\n  player0 v(s: set of 1..2) -> v(s + {3});\n}",
        "arena {\n  player0 v(n: 0..1) color n - 1 -> v(n);\n}",
        "arena {\n  start a if false;\n  player0 a -> a;\n}",
        "const NONE = [];\narena {\n  player0 a -> a if NONE[0].field;\n}",
    ]));
}

#[test]
fn costs_pairs_and_claims() {
    let after_arena = |items: &str| {
        format!(
            "arena {{\n  start v(0);\n  player0 v(n: 0..2) color n -> v((n + 1) % 3);\n}}\n{items}"
        )
    };
    let sources = [
        "cost c(k: 0..1) {\n  v(a) -> v(b): b - a + k;\n}",
        "pair p(k: 0..1) {\n  request v(n) if 6 / (2 - n) > k;\n  response none;\n}",
        "cost c(k: 0..1) { }\npair p(k: 0..2) {\n  request v;\n  response v;\n  cost c(k);\n}",
        "cost c(k: 3..5) { }\nobjective o: cost parity using c(color);",
        "objective o: parity;\nexpect o: player0 wins from v(7);",
    ];
    assert_snapshot!(errors(&sources.map(after_arena).each_ref().map(String::as_str)));
}
