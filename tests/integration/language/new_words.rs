//! Keywords that came after the first release are names wherever that release took them as names.

use serde_json::Value;

use super::solved;
use crate::support::Test;

const WORDS: [&str; 12] = [
    "assuming",
    "avoid",
    "implies",
    "int",
    "let",
    "memory",
    "policy",
    "reach",
    "recurring",
    "steps",
    "strict",
    "under",
];

/// These came later again, so they may also stand beside the parts of an objective.
const LATER_WORDS: [&str; 6] = ["arrays", "bound", "monitor", "stop", "ties", "within"];

/// Each `@` stands for the word. Together they have it in every place where a name may stand.
const FILES: [&str; 4] = [
    "const @ = 1; players @, other;
    arena {
      start @(@), @(0) if @ > 0, @(x) for x in 0..@ if x == @;
      @ @(n: 0..@) color @ + n -> @(@ - n), @(@) if @ == @ and not @ < @;
    }
    cost @(k: 0..@) { @(@) -> @ if k == @: @; @ -> @(_): @ + 1; }
    pair @(k: 0..@) { request @(k), @(@), except @(0) if @ == 0, @(2); response @(@), @; cost @(k); }
    objective @: cost streett of @, @(@), @ using @(@);
    objective comma: bounded cost streett of @(0), @(1), using @(0);
    objective colors: cost parity using @(@);
    expect @: @ wins from @(@), @, except @(0);
    expect comma: bound <= @ + 9;",
    "type @ = 0..1; record R { @: @ } players other, @;
    fn f(x: @, s: set of @) = R { @ = x } with { @ = size(s) % 2 }.@;
    arena { start @, b; @ @ -> @, b, @; @ b color 1 -> @, b if f(1, @) == 0; }
    cost @ { @ -> @: 2; @ -> b: 3; }
    pair p { request b, @; response @; cost @; } pair @ { request @; response b, @,; }
    objective o: bounded cost streett of p, @ using @;
    objective plain: streett of p, @, @;
    objective last: finitary streett of p, @,;",
    "fn @(x: 0..9) = x + 1; enum E { a, b }
    arena { player0 v(e: E) color @(@(0)) -> v(a) if @(1) == 2, v(b) for n in {@(m) for m in 0..1}; }
    cost c { v -> v: @(1); }
    objective o: cost parity using c;",
    "enum E { @, b } fn g(x: bool) = if x then @ else b;
    arena { player1 v(e: E, n: 0..1) color n -> v(g(@ in {@}), 1 - n), v(@, [n for i in E][@]); }
    pair p { request v(@, _); response v(e, 1) if e != @ or e == @; }
    objective o: bounded streett;",
];

const LATER_FILES: [&str; 2] = [
    "players @, other; const @ = 1;
    arena { @ a -> @, a; @ @ color 1 -> a, @; @ v(n: 0..@) -> a; other w(n: 0..@) color @ -> @; }
    cost @ { @ -> _: 1; } recurring @: @; recurring r(i: 0..@): a if i == @;
    policy @ { memory m: 0..@ = @; @ -> a if m == @: m = 0; a -> @; }
    objective a: streett of r(@), assuming @ avoid @ if @ == 0, w(@);
    objective b: cost streett of r, using @ assuming @, avoid @ if @ == 0;
    objective c: reach a, avoid @ except @;
    objective d: streett of r, @, avoid @;
    objective e: streett of r, avoid w(@), @;
    objective @: bounded streett of @ assuming r;
    expect @ under @: bound < @ + 9;",
    "arena { player0 @(n: 0..1) -> @(1 - n); } recurring r: @; recurring @(i: 0..1): @(i);
    policy p { @(0) -> @; }
    objective a: streett of r, avoid @(1);
    objective b: streett of r, assuming @(1);
    objective c: streett of r, assuming @ avoid @(0);",
];

/// `@` is a local here.
const LOCALS: &str = "fn f(@: 0..3) = @ + 1; fn g(x: 0..3) = sum(@ for @ in 0..x if @ > 0);
    arena { player0 v(@: 0..3) color @ -> v(f(@) % 4), w(@) if @ > 1; player1 w(n: 0..3) -> v(@) for @ in 0..g(n) % 4; }
    cost c { v(@) -> _ if @ > 0: @; }
    objective o: cost parity using c;";

#[test]
fn a_file_means_the_same_with_a_new_word_as_with_any_other_name() {
    for file in FILES.into_iter().chain([LOCALS]) {
        assert_are_names(file, &[&WORDS[..], &LATER_WORDS].concat());
    }
    for file in LATER_FILES {
        assert_are_names(file, &LATER_WORDS);
    }
}

/// In the syntax of deadlines, stops, monitors and ties, and of the expressions that came with them.
#[test]
fn a_keyword_is_a_name_beside_deadlines_stops_and_monitors() {
    let file = "const @: 0..9 = 2; players @, other;
        arena {
          start @(0);
          stop @(@), @(n) if n > @ except @(0);
          @ @(n: 0..3) -> @(m) for m in {0 if n < @, (n + 1) % 4, @ for k in 0..@};
        }
        monitor @ { memory m: 0..@ = @; @(@) -> @: m = @; }
        policy @ { ties @; @(0) -> @; }
        recurring @: @(@); recurring r(i: 0..@): @;
        objective @: bounded streett of r(@) within @, @ within 1 + @, r(i) for i in 0..@ if i < @;
        objective o: bounded streett of r, @ within 3 let k = @ assuming r(k) let k = @;
        expect @: bound of @ <= @ for i in 0..@;
        expect @ under @: @ wins;";
    assert_are_names(file, &[&WORDS[..], &LATER_WORDS, &["using", "start", "cost"]].concat());
}

/// With each word for its `@`, the file has the results and the layout that it has with any name.
#[track_caller]
fn assert_are_names(file: &str, words: &[&str]) {
    let results = |word: &str| solved(&file.replace('@', word), "--optimal");
    let layout = |word: &str| Test::new("fmt -").stdin(file.replace('@', word)).run().stdout;
    let expected = results("zzz").to_string();
    for word in words {
        assert_eq!(results(word), expected.replace("zzz", word).parse::<Value>().unwrap());
        let stand_in = "z".repeat(word.len());
        assert_eq!(layout(word), layout(&stand_in).replace(&stand_in, word));
    }
}
