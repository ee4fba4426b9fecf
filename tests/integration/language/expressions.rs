use super::vertices;

const DECLARATIONS: &str = "
    enum Color { red, green, blue }
    type Port = 1..3;
    type Queues = array[Port] of 0..9;
    record Point { x: -2..2, on: bool }
    record Path { ends: array[bool] of Point, seen: set of Color }
    const ORIGIN = Point { on = true, x = 0 };
    const LISTED = [5, 6, 7];
    fn first(q: Queues) = q[1];
    fn twice(n: -99..99) = 2 * n;
    fn square_of_next(x: int) { let y = x + 1; let z = y; y * z }
    fn count(s: set of int, a: array[bool] of int) { size(s) + size(a) }
    const WALLS = {Point { x = 1, on = false }, ORIGIN, ORIGIN};
    const PATH = Path { ends = [ORIGIN, ORIGIN], seen = {} };
    record Board { cells: array[Port] of array[bool] of 0..2, at: Point }
    const BOARD = Board { cells = [[0, 0] for p in Port], at = ORIGIN };
    fn total(n: 0..9) = sum(twice(i) for i in 0..n);
";

/// Each claim is true and its negation false, as a constant and inside a move.
#[track_caller]
fn assert_true(claims: &[&str]) {
    let mut source =
        format!("{DECLARATIONS} arena {{ player0 v(n: 0..99, truth: bool) -> v(n, truth);");
    let mut constants = String::new();
    source.push_str("start ");
    for (number, claim) in claims.iter().enumerate() {
        source.push_str(&format!("v({number}, {claim}), v({number}, not NOT{number}),"));
        constants.push_str(&format!("const NOT{number} = not ({claim});"));
    }
    let found = vertices(&format!("{source}; }} {constants}"), "");
    for (number, claim) in claims.iter().enumerate() {
        assert!(!found.contains(&format!("v({number}, false)")), "{claim}");
    }
    assert_eq!(found.len(), claims.len());
}

#[test]
fn arithmetic() {
    assert_true(&[
        "1 + 2 * 3 == 7",
        "10 - 3 - 2 == 5",
        "100 / 10 / 5 == 2",
        "7 / 2 == 3 and -7 / 2 == -4 and 7 / -2 == -4 and -7 / -2 == 3",
        "7 % 3 == 1 and -7 % 3 == 2 and 7 % -3 == -2 and -7 % -3 == -1 and -6 % 3 == 0",
        "-9223372036854775808 % -1 == 0",
        "- -3 == 3 and -LISTED[0] == -5",
        "abs(-3) == 3 and min(3, 1, 2) == 1 and max(3, 4, 2,) == 4",
        "007 == 7",
    ]);
}

#[test]
fn logic() {
    assert_true(&[
        "true or false and false",
        "not (not false and false)",
        "not 1 == 2",
        "true or 1 / 0 == 0",
        "not (false and 1 / 0 == 0)",
        "(if false then 1 / 0 else if true then 2 else 3) == 2",
        "(if true then 1 else 2 + 10) == 1",
        "1 < 2 and 2 <= 2 and 3 > 2 and 2 >= 2 and 1 != 2 and not 2 < 2",
        "red < green and blue != green",
    ]);
}

#[test]
fn sets() {
    assert_true(&[
        "{2, 1, 2} == {1, 2} and {} != {0}",
        "1..3 == {1, 2, 3} and 3..1 == {} and 0..1 + 1 == {0, 1, 2}",
        "{1, 2} + {3} - {1} == {2, 3}",
        "{1} + {2, 3} & {3} == {1, 3}",
        "{1} <= {1} and {1} < {1, 2} and not {1} < {1} and {1, 2} > {2} and not {1} >= {2}",
        "2 in 1..3 and 4 not in Port and -1 not in {1} and 64 not in {0}",
        "Color - {green} == {red, blue} and size(Port) == 3 and bool == {true, false}",
        "size(1..1000000000000) == 1000000000000 and 999999999999 in 1..1000000000000",
        "(-5..100) - (-5..-1) - (3..100) == {0, 1, 2}",
        "{-1, 1000} + {0} == {1000, 0, -1}",
    ]);
}

#[test]
fn comprehensions() {
    assert_true(&[
        "{x * y for x in 1..3 if x != 2 for y in x..3} == {1, 2, 3, 9}",
        "{1 if false} == {}",
        "all(x > 0 for x in Port) and all(false for x in {}) and not any(true for x in {})",
        "any(x == 5 for x in 0..1000000000000)",
        "sum(x for x in Port) == 6 and sum(x for x in {}) == 0",
        "min(5 - x for x in Port) == 2 and max(5 - x for x in Port) == 4",
        "sum(size(s) for s in subsets({1, 5, 9})) == 12",
        "sum(x for s in subsets({-1, 100}) for x in s) == 198",
        "sum(1 for p in Point if p.on) == 5 and sum(q[2] for q in Queues) == 4500",
        "total(3) == 12 and sum(total(i) * i for i in 0..2) == 14",
    ]);
}

#[test]
fn arrays_and_records() {
    assert_true(&[
        "LISTED[0] == 5 and first([5, 6, 7]) == 5",
        "[p * p for p in Port] == [1, 4, 9] and [1, 4, 9] == [p * p for p in Port]",
        "[c == red for c in Color][red] and [i for i in 5..6][6] == 6",
        "LISTED with { [0] = 1, [2] = LISTED[0] } == [1, 6, 5] and LISTED[0] == 5",
        "[[1, 2], [3, 4]][1][0] == 3 and [{1}, {}] != [{1}, {100}]",
        "ORIGIN with { x = -2 }.x == -2 and ORIGIN.x == 0 and ORIGIN with { x = 1 }.on",
        "ORIGIN == Point { x = 0, on = true } and ORIGIN != ORIGIN with { on = false }",
        "Path { ends = [ORIGIN, ORIGIN with { x = 2 }], seen = {} }.ends[true].x == 2",
    ]);
}

#[test]
fn a_constant_may_share_its_name_with_a_built_in_function() {
    let source = "const size = size({4, 5}); fn abs(x: 0..9) = x + 1;
        arena { start v(abs(size)); player0 v(max: 0..9) -> v(max(max, 1)); }";
    assert_eq!(vertices(source, ""), ["v(3)"]);
}

#[test]
fn a_define_replaces_a_constant_and_all_that_follows_from_it() {
    let source = "const N = 1 / 0; const M = 1; const WORK = [1]; enum Mode { slow, fast }
        const MODE = slow;
        arena { start v(N, WORK[M], MODE); player0 v(a: 0..N, b: 0..9, c: Mode) -> v(a, b, c); }";
    assert_eq!(vertices(source, "-D N=M+4 -D WORK=[7,8] -D MODE=fast"), ["v(5, 8, fast)"]);
}

#[test]
fn implies_is_loosest_and_groups_to_the_right() {
    assert_true(&[
        "false implies false implies false",
        "not ((false implies false) implies false)",
        "not (true or true implies false)",
        "false implies 1 / 0 == 0",
        "true implies if true then true else false",
        "not true implies false",
    ]);
}

#[test]
fn names_for_values() {
    assert_true(&[
        "square_of_next(-4) == 9 and square_of_next(1000000) == 1000002000001",
        "{y for x in 1..3 let y = x * x if y > 1} == {4, 9}",
        "sum(z let a = 2 for x in 1..a let z = x * a) == 6",
        "[y for p in Port let y = p + 1] == [2, 3, 4]",
        "count({-5, 1000}, [7, 8]) == 4 and size(LISTED) == 3 and size([]) == 0",
    ]);
}

#[test]
fn nested_changes_read_the_old_value_and_leave_it_alone() {
    assert_true(&[
        "BOARD with { cells[2][true] = 1, at.x = 2 } == Board { cells = [[0, 0], [0, 1], [0, 0]], at = Point { x = 2, on = true } }",
        "BOARD with { cells[1][true] = 1, cells[1][false] = 2 }.cells[1] == [2, 1]",
        "BOARD with { at.x = 1, cells[3][true] = BOARD.at.x }.cells == BOARD.cells",
        "PATH with { ends[true].x = 1 }.ends[false].x == 0 and PATH.ends[true].x == 0",
        "[[1, 2], [3, 4]] with { [1][0] = 9 } == [[1, 2], [9, 4]]",
    ]);
}

#[test]
fn sets_of_records_and_arrays() {
    assert_true(&[
        "size(WALLS) == 2 and ORIGIN in WALLS and ORIGIN with { on = false } not in WALLS",
        "size(Point) == 10 and size(Point - WALLS) == 8 and WALLS < Point and WALLS != {}",
        "{p with { on = true } for p in WALLS} & WALLS == {ORIGIN}",
        "sum(p.x for p in WALLS + {ORIGIN with { x = 2 }}) == 3",
        "sum(size(s) for s in subsets(WALLS)) == 4",
        "[1, 2] in {[1, 2], [-7, 1000]} and [2, 1] not in {[1, 2]} and ORIGIN not in {}",
        "[0, 0, 1] in {q for q in Queues if q[3] == 1} and Queues - {[0, 0, 0]} != Queues",
    ]);
}

#[test]
fn moves_take_let_and_vertices_hold_sets_of_records() {
    let source = "record C { x: 0..1, y: 0..1 }
        arena {
          start v({});
          player0 v(s: set of C) -> v(more) let c = C { x = 1 - size(s) % 2, y = 1 } let more = s + {c};
        }";
    assert_eq!(
        vertices(source, ""),
        ["v({C { x = 0, y = 1 }, C { x = 1, y = 1 }})", "v({C { x = 1, y = 1 }})", "v({})"]
    );
}

#[test]
fn each_listed_member_may_have_clauses() {
    assert_true(&[
        "{1 if false, 2, 3, x + 10 for x in Port if x != 2, 4 if true,} == {2, 3, 4, 11, 13}",
        "{1 if false, 2 if false} == {}",
        "{x for x in 1..2, x for x in 70..71, y let y = -1} == {-1, 1, 2, 70, 71}",
        "{ORIGIN with { x = 2 } if false, Point { x = x, on = x == 0 } for x in 0..1, ORIGIN} == WALLS",
        "{[1, 2, 3] if true, [4, 5, 6]} == {[4, 5, 6], [1, 2, 3]}",
        "{[1, 2, 3] if true, [4, 5, 6]} <= Queues",
        "{if true then 1 else 2 if false, 3} == {3}",
    ]);
}

#[test]
fn arrays_takes_each_element_from_its_own_set() {
    assert_true(&[
        "{a for a in arrays({i, 70 + i} for i in 0..1)} == {[0, 1], [0, 71], [70, 1], [70, 71]}",
        "{a for a in arrays(0..9 for p in Port)} == Queues",
        "{first(a) for a in arrays({q, 2 * q} for p in Port let q = p + 1)} == {2, 4}",
        "size({a for a in arrays(WALLS for c in Color) if a[red] != a[blue]}) == 4",
        "sum(1 for a in arrays(1..i for i in 0..2)) == 0",
        "sum(1 for a in arrays(bool for i in 1..0)) == 1",
        "sum(1 for a in arrays([])) == 1",
        "{sum(a) for a in arrays([{1, 2}, {10}])} == {11, 12}",
        "not any(true for a in arrays([0..9223372036854775807, {}]))",
    ]);
}

#[test]
fn sums_and_extremes_of_sets_and_arrays() {
    assert_true(&[
        "sum(LISTED) == 18 and min(LISTED) == 5 and max(LISTED) == 7",
        "sum([2, 2, -7]) == -3 and sum({2, 2, -7}) == -5",
        "min({70, -3, 4}) == -3 and max({70, -3, 4}) == 70 and max(Port) == 3",
        "sum({}) == 0 and sum([]) == 0",
        "sum(1..4000000000) == 8000000002000000000",
        "sum(-9223372036854775807..9223372036854775807) == 0",
        "sum([9223372036854775807, 1, -1]) == 9223372036854775807",
    ]);
}

#[test]
fn a_constant_takes_its_indices_from_its_type() {
    let source = "const N = 2; enum Side { left, right }
        const WORK: array[1..N] of array[Side] of int = [[5, 6], [7, 8]];
        const FIRST: Id = 1; type Id = 1..N;
        arena { start v(WORK[i][right]) for i in FIRST..N; player0 v(n: 0..9) -> v(n); }";
    assert_eq!(vertices(source, ""), ["v(6)", "v(8)"]);
    assert_eq!(vertices(source, "-D N=1 -D WORK=[[0,3]]"), ["v(3)"]);
}
