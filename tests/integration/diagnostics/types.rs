use insta::assert_snapshot;

use super::{errors, errors_of_items};
use crate::support::Test;

#[test]
fn mismatches() {
    assert_snapshot!(errors_of_items(&[
        "fn f(s: set of 0..2, q: array[1..2] of bool) = s;",
        "const A = if 1 then 2 else false;",
        "const B = f(1, [true]);",
        "const Q = [true, true];",
        "const C = f({}, Q);",
        "const D = {x for x in 3};",
        "const E = 3[0];",
    ]));
}

#[test]
fn operators() {
    assert_snapshot!(errors_of_items(&[
        "enum Door { open }",
        "const A = {1} + 2;",
        "const B = true & false;",
        "const C = open == 0;",
        "const D = {1} in {1};",
        "const E = true < false;",
    ]));
}

#[test]
fn argument_counts() {
    assert_snapshot!(errors(&["fn f(x: bool) = x;
arena {
  player0 a -> b;
  player0 b(x: bool) -> a(x) if f();
}
cost c(x: bool) { b(_, _) -> a: 1; }
objective o: cost parity using c;"]));
}

#[test]
fn fields() {
    assert_snapshot!(errors_of_items(&[
        "record Lift { floor: 1..3, open: bool }",
        "const A = Lift { floor = 1 };",
        "const B = Lift { flor = 1, open = true };",
        "const C = A with { open = true, open = false };",
        "const D = A.speed;",
        "const E = A.floor.number;",
    ]));
}

#[test]
fn bad_types() {
    assert_snapshot!(errors_of_items(&[
        "type A = 3;",
        "type B = set of set of bool;",
        "const C = {{1}};",
        "const D = [i for i in {1, 3}];",
        "fn f(n: 0..3, m: 0..n) = [i for i in 0..n];",
    ]));
}

#[test]
fn built_ins_and_comprehensions() {
    assert_snapshot!(errors_of_items(&[
        "fn f(x: 0..1) = x;",
        "const A = min();",
        "const B = sum(1, 2);",
        "const C = subsets({1});",
        "const D = [i for i in 0..3 if i > 0];",
        "const E = f(x for x in 0..1);",
    ]));
}

#[test]
fn objectives() {
    assert_snapshot!(errors_of_items(&[
        "cost time { a -> a: 1; }",
        "pair p { request a; response a; }",
        "objective one: parity of p;",
        "objective two: finitary parity using time;",
        "objective three: cost parity;",
        "objective four: bounded cost streett;",
        "objective five: streett;",
        "expect five: bound < 3;",
    ]));
}

#[test]
fn a_condition_flag_without_a_clear_cost() {
    let run = |costs| {
        let source = format!("arena {{ player0 a color 1 -> a; }}\n{costs}");
        Test::new("solve test.game --condition cost-parity").game(source).exit(2).transcript()
    };
    assert_snapshot!(["", "cost time { }\ncost fuel { }"].map(run).concat());
}

#[test]
fn nested_changes_and_int() {
    assert_snapshot!(errors_of_items(&[
        "record P { x: 0..1 } record S { pc: array[bool] of 0..1, at: P }",
        "const A = S { pc = [0, 0], at = P { x = 0 } };",
        "const B = A with { pc[true] = 2 };",
        "const C = A with { at.x = 1, at = A.at };",
        "const D = A with { at.y = 1, pc.x = 1, at[0] = 1 };",
        "record R { n: int }",
        "fn f(n: integer) { let n = 1; n }",
        "record W { walls: set of P } type T = set of W;"
    ]));
}

#[test]
fn constants_with_and_without_a_type() {
    assert_snapshot!(errors_of_items(&[
        "enum Master { cpu, video }",
        "const LEN = [2, 4];",
        "fn takes(m: Master) = LEN[m];",
        "const SHORT: array[Master] of int = [2];",
        "const LARGE: set of 0..3 = {4};",
        "const SELF: 0..SELF = 0;",
        "const ENDLESS: array[int] of bool = [true];",
    ]));
}

#[test]
fn misused_arrays_and_aggregates() {
    assert_snapshot!(errors_of_items(&[
        "const A = arrays(bool for i in 0..1);",
        "const B = {a for a in arrays(i for i in 0..1)};",
        "const C = {a for a in arrays(bool for i in 0..1 if i > 0)};",
        "const D = min(3) + sum([true]) + sum(1, 2);",
        "const E = max({});",
        "const F = sum(1..5000000000);",
        "const G = {x, x for x in 0..1};",
    ]));
}
