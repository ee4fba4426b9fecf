use super::{holds, solved, vertices};

#[test]
fn start_keeps_what_can_be_reached() {
    let families = "player0 v(n: 0..3) -> v(min(n + 1, 2));";
    assert_eq!(vertices(&format!("arena {{ start v(1); {families} }}"), ""), ["v(1)", "v(2)"]);
    assert_eq!(vertices(&format!("arena {{ {families} }}"), "").len(), 4);
}

#[test]
fn equal_moves_are_one_edge() {
    let solution =
        solved("arena { player0 a -> a, a, \"a\", a for i in 1..5; }", "--condition parity");
    assert_eq!(solution["edges"], 1);
}

#[test]
fn vertices_are_named_as_they_would_be_typed() {
    let source = "enum Door { closed, open }
        record Lift { floor: -1..3, door: Door, calls: set of 60..70 }
        arena {
          start v(Lift { calls = {70, 60, 63}, door = open, floor = -1 }, [{true}, {}], {open, closed});
          player0 v(l: Lift, a: array[1..2] of set of bool, d: set of Door) -> v(l, a, d);
        }";
    let name =
        "v(Lift { floor = -1, door = open, calls = {60, 63, 70} }, [{true}, {}], {closed, open})";
    assert_eq!(vertices(source, ""), [name]);
}

#[test]
fn the_widest_values_survive_packing() {
    let source = "type Any = -9223372036854775808..9223372036854775807;
        arena {
          start v(true, -9223372036854775808, {0, 64, 1023}, 9223372036854775807);
          player0 v(a: bool, b: Any, c: set of 0..1023, d: Any) -> v(a, b, c, d);
        }";
    let name = "v(true, -9223372036854775808, {0, 64, 1023}, 9223372036854775807)";
    assert_eq!(vertices(source, ""), [name]);
}

#[test]
fn numbers_and_quoted_names() {
    let source = r#"arena {
        player0 17 -> 017, "17", "017";
        player0 "017" -> "a \"b\" \\";
        player0 "a \"b\" \\" -> "if"(true);
        player0 "if"(b: bool) -> 17;
    }"#;
    assert_eq!(vertices(source, ""), ["017", "17", r#"a "b" \"#, "if(false)", "if(true)"]);
}

#[test]
fn accents_spaces_and_line_ends() {
    let source =
        "arena\u{A0}{ // to the line end\rplayer0\tcaf\u{E9}'\u{202F}->\r\n\"cafe\u{301}'\", 状態;
        player0 状態 /* -> nowhere; */ -> cafe\u{301}'; }";
    assert_eq!(vertices(source, ""), ["caf\u{E9}'", "状態"]);
}

#[test]
fn contextual_keywords_are_names() {
    holds(
        "players start, bound;
        const array = 1; const set = 2;
        type cost = set - array..set;
        arena {
          start start;
          start start -> color;
          bound color color array -> request(set);
          start request(pair: cost) -> cost, response;
          start cost color set -> cost;
          start response -> response;
        }
        cost cost { cost -> cost: 1; }
        pair using { request request; response response; cost cost; }
        objective parity: cost streett of using, using, using cost;
        expect parity: start wins;
        expect parity: start wins from start, cost,;",
    );
}

#[test]
fn owners_and_colors() {
    holds(
        "players us, them;
        expect o: us wins from choose(_), sink(n) if n % 2 == 0;
        expect o: player1 wins from suffer, sink except sink(0), sink(2);
        objective o: parity;
        arena {
          us choose(b: bool) -> sink(1), sink(2);
          them suffer -> sink(n) for n in 1..2;
          player0 sink(n: 0..3) color n -> sink(n);
        }",
    );
}

/// Going through the loop at each of the vertices would take more steps than the limit allows.
#[test]
fn a_filter_is_evaluated_once_for_each_value_that_it_depends_on() {
    let source = "arena { start v(0, 0); player0 v(at: 0..1, round: 0..99) ->
        v(1 - at, (round + 1) % 100) for c in 0..39999 if c != round + 5 let d = c * c - at + c * 3 - c * 3 + c * 5 - c * 5 if d == 0; }";
    assert_eq!(vertices(source, "--max-states 2000").len(), 100);
}
