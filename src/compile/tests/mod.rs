//! Seeded property tests of the front end.

mod analysis;
mod fixes;
mod fuzzing;
mod goals;
mod monitors;
mod numbering;
mod optimization;
mod policies;
mod rules;
mod sets;
mod shortcuts;
mod terms;

use super::{Compiled, Overrides, compile};
use crate::budget::Budget;
use crate::diagnostic::Code;
use crate::ir::VertexSet;
use crate::model::Model;
use crate::testing::{pick, seeds};

fn small_budget() -> Budget {
    Budget::new(2000, None)
}

#[track_caller]
fn model_of(text: &str) -> Model {
    let Compiled { model, diagnostics, .. } = compile(text, &Overrides::default(), &small_budget());
    model.unwrap_or_else(|| panic!("{text}\n{diagnostics:#?}"))
}

fn names_in(model: &Model, set: &VertexSet) -> Vec<String> {
    set.iter().map(|it| model.vertices.plain(it)).collect()
}

#[test]
fn without_start_vertices_are_numbered_as_declared() {
    let model =
        model_of("arena { player0 z -> a; player0 v(n: 1..2, b: bool) -> z; player0 a -> a; }");
    let names: Vec<String> = model.arena.vertices().map(|it| model.vertices.plain(it)).collect();
    assert_eq!(names, ["z", "v(1, false)", "v(1, true)", "v(2, false)", "v(2, true)", "a"]);
}

#[test]
fn no_vertex_is_lost_or_doubled_when_an_index_changes_its_form() {
    let orders = ["n", "(n * 7919) % 1000003", "if n % 100 == 99 then n * n * n else n", "499 - n"];
    // Keys of more than 32 bits have an index of another form.
    let last_key =
        |key: &str| if key.contains("n * n") { 1_000_000_000_000u64 } else { 4_000_000_000 };
    for key in orders {
        let model = model_of(&format!(
            "fn key(n: 0..499) = {key};
            arena {{
              start v(key(n)) for round in 0..1 for n in 0..499;
              player0 v(k: 0..{}) -> v(k);
            }}",
            last_key(key)
        ));
        assert_eq!(model.arena.vertex_count(), 500, "{key}");
        assert!(
            model.arena.vertices().all(|vertex| model.arena.successors(vertex) == [vertex]),
            "{key}"
        );
    }
}

#[test]
fn a_cancelled_run_gives_no_model() {
    let budget = Budget::default();
    budget.cancel();
    let translation = compile("arena { player0 a -> a; }", &Overrides::default(), &budget);
    assert!(translation.model.is_none());
    assert_eq!(
        translation.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(),
        [Some(Code::Timeout)]
    );
}

#[test]
fn a_sweep_lists_what_a_loop_would_go_through() {
    let text = "const N = 2; const K = 1; const S = {1}; enum Mode { slow, fast } const M = slow;
        arena { player0 a -> a; } objective o: bounded parity; expect o: bound == 1 / (K - 2);";
    let listed = |set: &str| {
        let overrides = Overrides {
            defines: vec!["K=2".into(), set.into()],
            drops_expectations: true,
            ..Overrides::default()
        };
        match super::values(text, &overrides, &small_budget()) {
            Ok(values) => Ok(Vec::from_iter(values.iter().map(ToString::to_string)).join(" ")),
            Err(errors) => Err(errors[0].code.unwrap()),
        }
    };
    for (set, expected) in [
        ("N=2..2 * K", Ok("2 3 4")),
        ("N={4, -1}", Ok("-1 4")),
        ("N=7", Ok("7")),
        ("M=Mode", Ok("slow fast")),
        ("S=subsets({1, 2})", Ok("{} {1} {2} {1, 2}")),
        ("S={1, 2}", Ok("{1, 2}")),
        ("N=bool", Err(Code::WrongType)),
        ("X=1..2", Err(Code::BadDefine)),
        ("N=1..", Err(Code::UnexpectedToken)),
    ] {
        assert_eq!(listed(set), expected.map(String::from), "{set}");
    }
}

#[test]
fn a_swept_constant_need_not_fit_its_type_in_the_file() {
    let text = "const N = 1; const A: array[1..N] of int = [5]; const TOTAL = sum(A);
        type Load = 0..TOTAL; record R { load: Load } const FULL = R { load = TOTAL };
        arena { start v(FULL); player0 v(r: R) -> v(r with { load = l }) for l in Load; }
        monitor m { memory left: Load = TOTAL; } recurring at(l: Load): v(r) if r.load == l + left;
        objective o: bounded streett of at within TOTAL; expect o: bound of at == A[N];";
    let listed = |size: &str, set: &str| {
        let overrides =
            Overrides { defines: vec![size.into(), set.into()], ..Overrides::default() };
        match super::values(text, &overrides, &small_budget()) {
            Ok(values) => Ok(Vec::from_iter(values.iter().map(ToString::to_string)).join(" ")),
            Err(errors) => Err(errors[0].code.unwrap()),
        }
    };
    assert_eq!(listed("N=2", "A=arrays(1..i for i in 1..N)"), Ok("[1, 1] [1, 2]".into()));
    assert_eq!(listed("N=1", "A={[l] for l in Load if l > 3}"), Ok("[4] [5]".into()));
    assert_eq!(listed("N=2", "A={[l, l] for l in Load}"), Err(Code::WrongType));
}
