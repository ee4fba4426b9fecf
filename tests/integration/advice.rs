//! What people write out of other habits, and how they are told to write it here.

use insta::assert_snapshot;

use crate::support::Test;

#[track_caller]
fn advice(lines: &[&str]) -> String {
    Test::new("check test.game").game(lines.join("\n")).exit(2).transcript()
}

const ARENA: &str = "arena { player0 a -> a; }";

#[test]
fn expressions() {
    assert_snapshot!(advice(&[
        "fn a(p: bool, q: bool) = p => q;",
        "fn b(x: int, y: int) = x => y;",
        "fn c(p: bool, q: bool) = p -> q;",
        "fn d(x: int) = x == 3 & x > 0;",
        "const E = forall i in 0..3: i >= 0;",
        "const F = exists(i > 1 for i in 0..3);",
        "const G = (1, 2);",
        "const H = {x for (x, y) in S};",
        "const I = true <=> false;",
        "fn j(x: int) -> int { x }",
        ARENA
    ]));
}

#[test]
fn arenas() {
    assert_snapshot!(advice(&[
        "var x: 0..3 init 0;",
        "arena {",
        "  player0 a(c: bool) -> if c then done else b;",
        "  player0 done;",
        "  player0 b done, b;",
        "  player0 v(x: 0..3) -> b if x == 0;",
        "  player0 v(x: 0..3) -> done if x > 0;",
        "  player0 w(x: 0..3) if x > 0 -> b;",
        "  player0 w(0) -> done;",
        "}"
    ]));
}

#[test]
fn a_conditional_in_place_of_a_vertex() {
    assert_snapshot!(advice(&[
        "const C = true;",
        "arena {",
        "  start (if C then a else b);",
        "  player0 a -> (if C then a else b);",
        "  player0 b -> (if n > 0 then v(n) else a) for n in 0..1;",
        "  player0 v(n: 0..1) -> a if n == 0 else b;",
        "  player0 c -> C ? a : b;",
        "  player0 (if C then d else e) -> a;",
        "}",
        "cost w { a -> if C then a else b: 1; a -> a if C else b: 1; }",
        "policy s { (if C then a else b) -> a; }",
        "pair p { request if C then a else b; response a if C else b; }",
        "objective o: reach (if C then a else b) avoid b;",
        "expect o: player0 wins from (if C then a else b);",
        "const D = C else 1;",
    ]));
}

#[test]
fn a_doubtful_conditional_is_not_rewritten() {
    let advice_on = |moves: &str| advice(&[&format!("arena {{ player0 a -> {moves}; }}")]);
    for moves in [
        "if w == {} then idle else serve(c) for c in w, crash",
        "(if P then a else b) for i in S\n player0 b -> a",
        "(if P then a else b) if Q else a",
        "if P then _ else b",
        "b if P, v(if P then 0 else 1) if Q else a",
    ] {
        let text = advice_on(moves);
        assert!(text.contains("help: write `a if c, b if not c`"), "{text}");
    }
    for moves in ["v(k) let k = 1 if P else 0", "v(k) for k in S if P else T"] {
        let text = advice_on(moves);
        assert!(text.contains("or an operator, found `else`"), "{text}");
    }
}

#[test]
fn objectives() {
    assert_snapshot!(advice(&[
        ARENA,
        "pair p { request true; response x > 0; }",
        "objective o: safety a;",
        "objective b: buchi a;",
        "assume GF a;",
        "objective g: streett assuming G F a;",
        "objective s: avoid a assuming p;",
        "objective r: reach a avoid a using steps;",
        "objective n: avoid not a;"
    ]));
}
