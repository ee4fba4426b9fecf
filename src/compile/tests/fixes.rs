//! Every fix that is offered compiles.

use super::{model_of, small_budget};
use crate::compile::analyze;

const GAME: &str = "const P = true; const Q = false; const X = 1; const Y = 2; const S = {1};
    enum Door { open, shut } record Cell { col: 0..1 } fn half(n: int) = n / 2;
    const Colour = 1; type Colours = 0..1; const opens = 3;
    pair p { request a; response b; }
    arena {
      player0 a color 1 -> a, b;
      player0 b -> a;
      LINE
    }
    ITEM";

/// What is written, and what the one fix makes of it.
#[rustfmt::skip]
const ITEMS: &[(&str, &str)] = &[
    ("const C = P => Q;", "const C = P implies Q;"),
    ("const C = X => Y;", "const C = X >= Y;"),
    ("const C = X == 1 => Y == 2;", "const C = X == 1 implies Y == 2;"),
    ("const C = P and X => 1;", "const C = P and X >= 1;"),
    ("const C = P->Q;", "const C = P implies Q;"),
    ("const C = P ==> Q;", "const C = P implies Q;"),
    ("const C = P ⇒ Q;", "const C = P implies Q;"),
    ("const C = P | Q;", "const C = P or Q;"),
    ("const C = S | {2};", "const C = S + {2};"),
    ("const C = P&&Q;", "const C = P and Q;"),
    ("const C = !P;", "const C = not P;"),
    ("const C = X == 3&X > 0;", "const C = X == 3 and X > 0;"),
    ("const C = X == Y + 1&X > 0;", "const C = X == Y + 1 and X > 0;"),
    ("const C = X > 0&P;", "const C = X > 0 and P;"),
    ("const C = X = 1;", "const C = X == 1;"),
    ("const C = forall i in S: i > 0;", "const C = all(i > 0 for i in S);"),
    ("const C = P and (exists i: 0..2. i > X);", "const C = P and (any(i > X for i in 0..2));"),
    ("const C = forall (i in S) i > 0;", "const C = all(i > 0 for i in S);"),
    ("const C = ∃ d ∈ Door, d == open;", "const C = any(d == open for d in Door);"),
    ("fn f(n: int) { let m: int = n; m }", "fn f(n: int) { let m = n; m }"),
    ("const C: integer = 3;", "const C: int = 3;"),
    ("const L = [2, 4]; const C = L[shut];", "const L: array[Door] of int = [2, 4]; const C = L[shut];"),
    ("const L = [[{1}, {}]]; const C = L[0][P];", "const L: array[0..0] of array[bool] of set of int = [[{1}, {}]]; const C = L[0][P];"),
    ("const L: array[0..1] of bool = [P, Q]; const C = L[open];", "const L: array[Door] of bool = [P, Q]; const C = L[open];"),
    ("const L = [2, 4]; fn f(a: array[1..2] of int) = a[1]; const C = f(L);",
        "const L: array[1..2] of int = [2, 4]; fn f(a: array[1..2] of int) = a[1]; const C = f(L);"),
    ("const L = [2, 4, 8]; const C = L[shut];", ""),
    ("const C: 0..3;", ""),
    ("objective o: streett of p within 3 using steps;", "objective o: strict cost streett of p within 3 using steps;"),
    ("const C: 3;", "const C= 3;"),
    ("let C = 3;", "const C = 3;"),
    ("const C = 3", "const C = 3;"),
    ("fn f(n: int) -> int { n }", "fn f(n: int) { n }"),
    ("fn f(n: int) { n; }", "fn f(n: int) { n }"),
    ("fn f(n: nat) = n;", "fn f(n: int) = n;"),
    ("fn f(d: Door) = d == openss;", "fn f(d: Door) = d == open;"),
    ("fn f(c: Colourr) = c;", "fn f(c: Colours) = c;"),
    ("const C = hals(2) + Cell { col = 0 }.col;", "const C = half(2) + Cell { col = 0 }.col;"),
    ("const C = Cell { col = 0 }.cols;", "const C = Cell { col = 0 }.col;"),
    ("pair q { request true; response b; }", "pair q { request _; response b; }"),
    ("pair q { request a; response false; }", "pair q { request a; response none; }"),
    ("objective o: safety b;", "objective o: avoid b;"),
    ("objective o: always a;", "objective o: avoid _ except a;"),
    ("objective o: reachability b;", "objective o: reach b;"),
    ("objective o: buchi a, b;", "recurring o_goal: a, b;\nobjective o: streett of o_goal;"),
    ("objective o: G F a avoid b;", "recurring o_goal: a;\nobjective o: streett of o_goal avoid b;"),
    ("objective o: parity assume p;", "objective o: parity assuming p;"),
    ("objective o: strict-parity;", "objective o: strict parity;"),
    ("objective o: strict parity using steps;", "objective o: strict cost parity using steps;"),
    ("objective o: reach b with steps;", "objective o: reach b using steps;"),
    ("objective o: bounded streett of p<=3;", "objective o: bounded streett of p within 3;"),
    ("objective o: bounded streett of p withn 3;", "objective o: bounded streett of p within 3;"),
    ("objective o: bounded streett; expect o: bound p == 3;", "objective o: bounded streett; expect o: bound of p == 3;"),
    ("objective o: bounded streett; expect o: bound(p) < 3;", "objective o: bounded streett; expect o: bound of p < 3;"),
    ("objective o: avoid if Q;", "objective o: avoid _ if Q;"),
    ("observer m {}", "monitor m {}"),
    ("strategy s { a -> b; }", "policy s { a -> b; }"),
    // A pattern works out its arguments before its guard, so a guard would not shield them.
    ("pair q(k: 0..2) { request if k > 0 then v(6 / k) else b; response b; }", ""),
    ("objective o: reach a, (if P then _ else b) avoid b;", ""),
    // Nothing that could be offered here would compile.
    ("var x: 0..3 init 0;", ""),
    ("assume GF a;", ""),
    ("const C = (1, 2);", ""),
    ("const C = && P;", ""),
    ("const C = P <-> Q;", ""),
    ("objective o: buchi;", ""),
    ("objective o: safety;", ""),
    ("pair q { request (if P then a else b) for i in S; response b; }", ""),
    ("cost w { a -> (if P then a else b): 1; }", ""),
];

#[rustfmt::skip]
const LINES: &[(&str, &str)] = &[
    ("player0 c -> if P then a else b;", "player0 c -> a if P, b if not P;"),
    ("player0 c -> if X > 1 then a else if Q then b else c, a;",
        "player0 c -> a if X > 1, b if not (X > 1) if Q, c if not (X > 1) if not Q, a;"),
    ("player0 c -> (if P then a else b);", "player0 c -> a if P, b if not P;"),
    ("start (if P then a else b), b;", "start a if P, b if not P, b;"),
    ("player0 c -> a,\n if P then a else b;", "player0 c -> a,\n a if P, b if not P;"),
    ("player0 c(n: 0..1) -> if n > 0 then c(1 / n) else c(min(n, 1));",
        "player0 c(n: 0..1) -> c(1 / n) if n > 0, c(min(n, 1)) if not (n > 0);"),
    ("player0 c;", "player0 c -> c;"),
    ("player0 c(n: 0..1, d: Door) color n;", "player0 c(n: 0..1, d: Door) color n -> c(n, d);"),
    ("player0 c ->;", "player0 c -> c;"),
    ("player0 c a, b;", "player0 c -> a, b;"),
    ("player0 c : a;", "player0 c -> a;"),
    ("player0 c => a;", "player0 c -> a;"),
    ("player0 c -> a if Q -> P;", "player0 c -> a if Q implies P;"),
    ("player0 c colour 1 -> a;", "player0 c color 1 -> a;"),
    ("player0 none -> a;", "player0 \"none\" -> a;"),
    ("stop if Q;", "stop _ if Q;"),
    ("stop b", "stop b;"),
    ("player0 c -> true;", ""),
    ("player0 c -> (if P then a);", ""),
    ("player0 c -> (if P then a else b)(1);", ""),
    ("player0 c -> if P then a else b if Q;", ""),
    ("player0 c -> (if P then a else b) if Q else a;", ""),
    ("player0 c -> if S == {} then a else b for i in S, c;", ""),
    ("player0 c -> if P then a for i in S else b;", ""),
    ("player0 c -> (if P then a else b) for i in S\n player0 d -> a;", ""),
    ("player0 c -> if P then a else b\n player0 d -> a;", ""),
    ("player0 c -> if P then _ else b;", ""),
    ("player0 c -> if P then a else c(1;", ""),
    ("player0 c(n: 0..1) if n > 0 -> a;", ""),
];

#[test]
fn a_fix_gives_what_was_meant_and_that_compiles() {
    for (place, other, cases) in [("ITEM", "LINE", ITEMS), ("LINE", "ITEM", LINES)] {
        let file = |part: &str| GAME.replace(place, part).replace(other, "");
        for (written, meant) in cases {
            let mut text = file(written);
            let errors = analyze(&text, &small_budget()).diagnostics;
            assert!(errors[0].is_error(), "{written}");
            match &errors[0].fix {
                None => assert_eq!(*meant, "", "{written}"),
                Some(fix) => {
                    text.replace_range(fix.span.range(), &fix.replacement);
                    assert_eq!(text, file(meant));
                    model_of(&text);
                }
            }
        }
    }
}
