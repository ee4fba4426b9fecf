use insta::assert_snapshot;

use super::{ARENA, errors_of_items, transcripts};

#[test]
fn goals_without_a_bound() {
    assert_snapshot!(errors_of_items(&[
        "objective s: avoid a;",
        "objective r: reach a;",
        "objective t: strict parity;",
        "expect s: bound == 1;",
        "expect r: bound == 1;",
        "expect t: bound == 1;"
    ]));
}

#[test]
fn misplaced_and_missing_costs() {
    assert_snapshot!(
        errors_of_items(&[
            "recurring r(i: bool): a;",
            "objective o: strict parity using steps;",
            "objective p: strict cost streett;",
            "objective q: reach a using step;",
            "objective s: reach a using steps(1);"
        ]) + &errors_of_items(&[
            "recurring r(i: bool): a;",
            "objective o: cost streett assuming r(true);"
        ])
    );
}

#[test]
fn policies() {
    assert_snapshot!(errors_of_items(&[
        "policy p {",
        "  memory last: 0..2 = 3;",
        "  memory next: 0..2 = last;",
        "  a -> a: last = 1, last = 2, lats = 0, seen = true;",
        "}",
        "policy p {}",
        "objective o: avoid a;",
        "expect o under q: player0 wins;"
    ]));
}

#[test]
fn a_stop_with_an_arrow_declares_a_family() {
    assert_snapshot!(transcripts(2, &["arena { player0 a -> b; stop b -> b; }"]));
}

#[test]
fn misplaced_deadlines() {
    let of = |list: &str| {
        errors_of_items(&[
            "recurring r(i: 0..1): a;",
            &format!("objective o: bounded streett of {list};"),
        ])
    };
    assert_snapshot!(
        errors_of_items(&[
            "recurring r(i: 0..1): a;",
            "objective o: streett of r within 3;",
            "objective p: cost parity of r within 3 using steps;",
            "objective q: bounded streett of r(0) assuming r(1) within 3;",
            "objective s: bounded streett of r within true, r(i) for j in 0..1;",
            "objective t: bounded streett of r within 9223372036854775808;",
        ]) + &of("r(i) within 3 - 4 * i for i in 0..1")
            + &of("r(i) for i in 0..2")
    );
}

#[test]
fn claims_about_bounds_that_do_not_exist() {
    let claim = |goal: &str, claim: &str| {
        errors_of_items(&[
            "recurring r(i: 0..1): a;",
            &format!("objective o: {goal};"),
            &format!("expect o: {claim};"),
        ])
    };
    assert_snapshot!(
        [
            claim("bounded parity", "bound of r == 1"),
            claim("strict streett", "bound of r == 1"),
            claim("bounded streett of r(0)", "bound of r(i) == 1 for i in 0..1"),
            claim("bounded streett assuming r(1)", "bound of r(1) == 1"),
            claim("bounded streett of r within 2", "bound <= 2"),
        ]
        .concat()
    );
}

#[test]
fn claims_with_no_values_and_with_too_many() {
    let claim = |exit, range: &str| {
        let objective = "recurring r: a;\nobjective o: bounded streett;";
        transcripts(
            exit,
            &[&format!("{objective}\nexpect o: bound < n for n in {range};\n{ARENA}")],
        )
    };
    assert_snapshot!(claim(0, "1..0") + &claim(3, "1..5000"));
}
