use super::{holds, solved, sorted_names};

/// One play: the request at `v(0)` is answered at `v(3)`, three edges later.
const RING: &str = "arena {
    start v(0);
    player0 v(n: 0..3) color (if n == 0 then 1 else if n == 3 then 2 else 0) -> v((n + 1) % 4);
}";

#[track_caller]
fn assert_wait(rules: &str, wait: u32) {
    holds(&format!(
        "{RING} const ONE = 1; cost c {{ {rules} }}
        objective o: bounded cost parity using c; expect o: bound == {wait};"
    ));
}

#[test]
fn the_first_matching_rule_decides() {
    assert_wait("", 0);
    assert_wait("v(1) -> _: 10; v -> v: 1; v(2) -> v(3): 100;", 12);
    assert_wait("_ -> v(2): 0; _ -> _: 1;", 2);
    assert_wait("v(n) -> _ if n > 0: n; _ -> _: 100;", 103);
}

#[test]
fn pattern_arguments_bind_or_compare() {
    assert_wait("v(n) -> v(n + 1): 1;", 3);
    assert_wait("v(n) -> v(n): 1;", 0);
    assert_wait("v(ONE) -> v(m): m;", 2);
    assert_wait("v(99) -> _: 1;", 0);
}

#[test]
fn pairs_and_their_costs() {
    holds(&format!(
        "{RING}
        cost scaled(k: 1..3) {{ _ -> _: k; }}
        pair p(i: 1..3) {{ cost scaled(i); response v(i); request _ except v(n) if n > 0; }}
        pair never {{ request v(0); response none; cost scaled(1); }}
        objective every: streett;
        objective family: bounded cost streett of p;
        objective some: bounded cost streett of p(1), p(2);
        objective shared: bounded cost streett of p using scaled(2);
        objective steps: bounded streett of p;
        objective by_color: cost parity using scaled(color + 1);
        expect every: player1 wins;
        expect family: bound == 9;
        expect some: bound == 4;
        expect shared: bound == 6;
        expect steps: bound == 3;
        expect by_color: bound == 6;"
    ));
}

#[test]
fn a_condition_flag_takes_the_only_plain_cost_where_one_is_lacking() {
    let source = format!(
        "{RING}
        cost time {{ _ -> _: 2; }}
        cost own(k: bool) {{ _ -> _: if k then 7 else 0; }}
        pair near {{ request v(0); response v(1); cost own(true); }}
        pair far {{ request v(0); response v(3); }}
        objective ignored: parity;"
    );
    for (condition, bound) in [("cost-parity", 6), ("cost-streett", 7), ("bounded-streett", 3)] {
        let solution = solved(&source, &format!("--optimal --condition {condition}"));
        let [objective] = &solution["objectives"].as_array().unwrap()[..] else { panic!() };
        assert_eq!((&objective["name"], &objective["bound"]), (&"main".into(), &bound.into()));
        assert_eq!(sorted_names(&objective["regions"]["player0"]).len(), 4);
    }
}
