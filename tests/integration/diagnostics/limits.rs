use insta::assert_snapshot;

use super::{ARENA, transcripts};
use crate::support::Test;

/// Checks the items beside a small arena, under a small budget.
fn check(items: &str) -> Test {
    let test = Test::new("check --no-solve --max-states 1000 --message-format short test.game");
    test.hidden_file("test.game", format!("{ARENA}\n{items}"))
}

fn chain(first: &str, length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (1..=length).rev().map(|it| link(it, it - 1)).chain([first.to_string()]).collect()
}

#[test]
fn sizes_that_are_known_beforehand() {
    let listed = [
        "arena { player0 v(a: 1..1000000, b: 1..1000000) -> v(a, b); }",
        "arena { start v({}); player0 v(s: set of 1..60) -> v(t) for t in subsets(1..60); }",
    ]
    .map(|it| {
        Test::new("check --no-solve test.game --engine explicit").game(it).exit(3).transcript()
    });
    assert_snapshot!(
        listed.concat()
            + &transcripts(
                3,
                &[
                    "const A = sum(1 for i in 1..1000000000000);\narena { player0 a -> a; }",
                    "arena { start v({}); player0 v(s: set of 0..1024) -> v(s); }",
                    "arena { player0 a -> a; }\npair p(i: 0..1024) { request a; response a; }",
                    "arena { player0 v(i: 0..1024) color 2 * i + 1 -> v(i); }\n\
             cost c(i: 0..2049) { }\nobjective o: cost parity using c(color);",
                    "arena { player0 a -> a; }\ncost c(i: 0..1000000000) { }",
                    "type Big = array[1..2000] of array[1..2000] of bool;\narena { player0 a -> a; }",
                ]
            )
    );
}

#[test]
fn a_counter_that_never_ends() {
    let source = "arena {\n  start at(0);\n  player0 at(n: 0..1000000000000) -> at(n + 1);\n}";
    assert_snapshot!(
        Test::new("check test.game --max-states 1000").game(source).exit(3).transcript()
    );
}

#[test]
fn nesting_is_allowed_up_to_the_limit() {
    let shapes = [
        ("(", "1", ")"),
        ("[", "1", "]"),
        ("abs(", "1", ")"),
        ("not ", "true", ""),
        ("- ", "1", ""),
        ("if ", "true", " then true else true"),
        ("if true then ", "1", " else 1"),
        ("1 + if true then 1 else ", "1", ""),
        ("", "[1]", " with { [0] = 1 }"),
    ];
    for (opening, core, closing) in shapes {
        let nested =
            |depth| format!("const _A = {}{core}{};", opening.repeat(depth), closing.repeat(depth));
        check(&nested(199)).run();
        check(&nested(201)).exit(3).run().stderr_has("E0910");
        check(&nested(20_000)).exit(3).run().stderr_has("E0910");
    }
    check(&format!("const _A = {}1{};", "(".repeat(200), ")".repeat(200))).run();
    let arrays = format!("type T = {}bool;", "array[0..0] of ".repeat(20_000));
    check(&arrays).exit(3).run().stderr_has("E0910");
}

#[test]
fn unclosed_brackets_are_a_plain_error() {
    for opening in ["(", "[", "{", "f(", "R { a = ", "{x for x in ", "a[", "if a then "] {
        check(&format!("const A = {};", opening.repeat(150))).exit(2).run().stderr_has("E0101");
    }
}

#[test]
fn long_chains_are_no_nesting() {
    check(&format!("const _A = 1{};", " + 1".repeat(20_000))).run();
    check(&format!("const _A = {}0;", "if false then 1 else ".repeat(5000))).run();
    check(&chain("const _C0 = 0;", 5000, |it, last| format!("const _C{it} = _C{last} + 1;"))).run();
    check(&chain("type T0 = bool;", 5000, |it, last| format!("type T{it} = T{last};"))).run();
}

#[test]
fn declarations_that_blow_up() {
    let doubling = chain("fn f0(n: int) = n; const A = f60(1);", 60, |it, last| {
        format!("fn f{it}(n: int) = max(f{last}(n), f{last}(n));")
    });
    let calls = chain("fn f0() = 1;", 5000, |it, last| format!("fn f{it}() = f{last}();"));
    let records = chain("type R0 = bool;", 60, |it, last| {
        format!("record R{it} {{ a: R{last}, b: R{last} }}")
    });
    let wide = chain("const C0 = 0;", 60, |it, last| format!("const C{it} = [C{last}, C{last}];"));
    let deep = chain("const C0 = 0;", 5000, |it, last| format!("const C{it} = [C{last}];"));
    let cases = [
        (doubling, "E0913"),
        (calls, "E0910"),
        (records, "E0916"),
        (wide, "E0916"),
        (deep, "E0910"),
    ];
    for (items, code) in cases {
        check(&items).exit(3).run().stderr_has(code);
    }
}

#[test]
fn errors_are_cut_short() {
    for line in ["const = ;\n", "type _ = ;\n", "expect nothing: player0 wins;\n"] {
        let run = check(&line.repeat(1000)).exit(2).run();
        assert_eq!(run.stderr.matches("error[").count(), 50);
    }
}
