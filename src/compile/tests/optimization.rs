//! Optimized terms give the same model as the terms that were written, or the same error.

use fastrand::Rng;

use super::shortcuts::description;
use super::{model_of, seeds};
use crate::budget::Budget;
use crate::compile::Compiled;
use crate::compile::coverage::{Path, assert_taken};
use crate::compile::{Purpose, compile_parsed};
use crate::diagnostic::Code;
use crate::model::Overrides;
use crate::syntax::parse;
use crate::testing::random_program;

fn compiled(text: &str, max_states: u64, purpose: Purpose) -> Compiled {
    compile_parsed(
        text,
        parse(text),
        &Overrides::default(),
        &Budget::new(max_states, None),
        purpose,
    )
}

const DECLARATIONS: &str = "record C { x: 0..2, y: -1..0 }
    const D = [1, -1, 0, 2]; const HOME = C { x = 0, y = 0 }; const WALLS = {HOME, C { x = 2, y = -1 }};
    fn apart(a: C, b: C) = abs(a.x - b.x) + abs(a.y - b.y);
    fn shift(a: C, d: int) = a with { x = a.x + d };
    fn wrap(a: C, d: -9..9) { let x = (a.x + d) % 3; C { x = x, y = a.y } }";

#[test]
fn models_and_errors_stay_the_same() {
    let mut models = 0;
    let mut faults = 0;
    for seed in seeds(120) {
        let text = random_program(&mut Rng::with_seed(seed));
        let [plain, optimized] =
            [Purpose::PlainModel, Purpose::Model].map(|it| compiled(&text, 2000, it));
        models += usize::from(plain.model.is_some());
        faults += plain
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.code.unwrap().text().starts_with("E04"))
            .count();
        assert_eq!(description(optimized), description(plain), "{text}");
    }
    assert!(models > 30 && faults > 10, "{models} {faults}");
    assert_taken(&[
        Path::TooManyReads,
        Path::KeyTooLarge,
        Path::TablesFull,
        Path::MemoHit,
        Path::ListUsed,
        Path::ListTooCostly,
        Path::ListsFull,
        Path::ListGivenUp,
        Path::ListMetError,
        Path::ShorterListFound,
        Path::InvariantArguments,
    ]);
}

/// The last filter rejects every value, so an index that skipped the `let` would hide its
/// error.
#[test]
fn an_index_hides_no_kind_of_error() {
    for failing in [
        "6 / n",
        "6 % n",
        "6 / (1 - n)",
        "9223372036854775807 + n",
        "-9223372036854775807 - n",
        "4611686018427387904 * n",
        "-(-9223372036854775807 - n % 2)",
        "abs(-9223372036854775807 - n % 2)",
        "(-9223372036854775807 - n % 2) / -1",
        "size(0..9223372036854775805 + n)",
        "D[n + 2]",
        "D[-n]",
        "D[D[n]]",
        "D[max(n, 1) * 2]",
        "D[if n > 1 then 4 else 0]",
        "D with { [n + 2] = 0 }",
        "C { x = n + 1, y = 0 }",
        "shift(HOME, n + 1)",
        "wrap(HOME, 5 * n)",
        "min(y for y in 1..n)",
        "min(1..n)",
        "D[max([n, 2 * n])]",
        "sum([9223372036854775807, n])",
        "sum({9223372036854775807, n})",
        "{1, 6 / n if k > 0}",
        "any(y[true] > 9 for y in arrays({6 / n} for j in bool))",
        "sum(4611686018427387904 for y in 1..n)",
        "any(6 / y > 6 for y in 0..n)",
        "[6 / (n + y) for y in 0..1]",
    ] {
        let text = format!(
            "{DECLARATIONS} arena {{ player0 v(n: 0..2) -> v(n), v(0) for k in 0..3 let m = {failing} if k > 3; }}"
        );
        let plain = compiled(&text, 2000, Purpose::PlainModel);
        assert!(plain.diagnostics[0].code.unwrap().text().starts_with("E04"), "{failing}");
        let optimized = compiled(&text, 2000, Purpose::Model);
        assert_eq!(description(optimized), description(plain), "{failing}");
    }
}

/// The difference of sets looks cheap to the optimizer, and takes over two million steps. The plain
/// clauses come to it seldom or never, but an index does for each value.
#[test]
fn an_index_reaches_no_limit_in_a_clause_that_the_loop_is_spared() {
    let game = |clauses: &str| {
        format!(
            "record Big {{ a: 0..999, padding: array[0..1199] of 0..0 }}
            arena {{ player0 v(fuel: 0..1, at: 0..19) -> v(fuel, at), v(0, 0) {clauses}; }}"
        )
    };
    let costly = |reads: &str| format!("size(Big - (if {reads} > 99 then {{}} else Big)) > 0");
    for clauses in [
        // The limit for one vertex.
        format!("for c in 0..9 if fuel > 100 if {}", costly("c")),
        // The limit for all of them, after several lists.
        format!("for c in 0..1 if fuel + at > 100 if {}", costly("c + at")),
        format!("if not any(true for c in 0..3 if c == fuel or {})", costly("c")),
    ] {
        let model = model_of(&game(&clauses));
        assert_eq!(model.arena.vertex_count(), 40, "{clauses}");
        assert!(model.arena.vertices().all(|it| model.arena.successors(it) == [it]), "{clauses}");
    }
    let unguarded = game(&format!("for c in 0..9 if fuel < 100 if {}", costly("c")));
    assert!(compiled(&unguarded, 2000, Purpose::Model).diagnostics[0].is(Code::TooManySteps));
}

/// With the real tuning the game compiles, as `tests/integration/language/arenas.rs` shows.
#[test]
fn without_an_index_a_filter_at_each_vertex_takes_too_many_steps() {
    let text = "arena { start v(0, 0); player0 v(at: 0..1, round: 0..99) ->
        v(1 - at, (round + 1) % 100) for c in 0..39999 if c != round + 5 let d = c * c - at + c * 3 - c * 3 + c * 5 - c * 5 if d == 0; }";
    let error = compiled(text, 2000, Purpose::PlainModel).diagnostics.remove(0);
    assert!(error.is(Code::TooManySteps));
    assert_eq!(&text[error.primary_span().unwrap().range()], "c in 0..39999");
}

#[test]
fn too_many_steps_are_blamed_on_the_longest_running_loop() {
    let text = "fn f(n: int) = sum(i * n for i in 0..2);
        const C = sum(f(a) + b for b in 0..1 for a in 0..999999);";
    let error = compiled(text, 2000, Purpose::Model).diagnostics.pop().unwrap();
    assert_eq!(&text[error.primary_span().unwrap().range()], "a in 0..999999");
}
