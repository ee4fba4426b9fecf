//! Errors that only diagrams can reach, and what they decline.

use crate::budget::Budget;
use crate::compile;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Overrides;
use crate::stack;
use crate::symbolic::Game;

fn error_in(text: &str) -> Diagnostic {
    let budget = &Budget::default();
    let question = compile::prepare(text, &Overrides::default(), budget).unwrap();
    stack::run(|| Game::new(&question.unfolder, None, budget).err()).unwrap().expect("it has one")
}

fn listed_error_in(text: &str) -> Diagnostic {
    compile::compile(text, &Overrides::default(), &Budget::default()).diagnostics.remove(0)
}

#[test]
fn the_first_of_far_too_many_rounds_is_worded_by_the_evaluator() {
    let error = error_in(
        "arena {
           start a({});
           player1 a(s: set of 1..60) -> b(size(more), s) for more in subsets(1..60);
           player0 b(n: 0..2, s: set of 1..60) -> a(s);
         }",
    );
    assert_eq!(error.message, "3 does not fit `n: 0..2`");
    assert_eq!(error.notes, ["note: at the vertex a({})", "note: with more = {1, 2, 3}"]);
}

#[test]
fn an_error_at_the_end_of_a_long_counter_has_no_path() {
    let error = error_in(
        "arena { start at(0); player0 at(n: 0..1000000000) -> at(n + 1); }
         objective safe: avoid at(7) if false;",
    );
    assert_eq!(error.message, "1000000001 does not fit `n: 0..1000000000`");
    let no_path = "note: plays reach it, but the path is too long to show";
    assert_eq!(error.notes, ["note: at the vertex at(1000000000)", no_path]);
}

#[test]
fn a_vertex_is_behind_an_avoided_one_only_if_no_way_leads_round_that() {
    for (detour, is_behind) in [("c", false), ("a", true)] {
        let text = &format!(
            "arena {{
               start a;
               player1 a -> b, {detour};
               player1 b -> d(0);
               player1 c -> d(0);
               player1 d(n: 0..0) -> d(n + 1);
             }}
             objective safe: avoid b;"
        );
        assert_eq!(error_in(text), listed_error_in(text));
        assert_eq!(error_in(text).notes.concat().contains("is behind"), is_behind);
    }
}

#[test]
fn what_is_declined_is_shown_at_its_place() {
    for (argument, place) in [
        ("1000000 / (n + 1)", "1000000 / (n + 1)"),
        ("sum(k % 2 for k in 0..n)", "0..n"),
        ("sum(0..n) % 7", "sum(0..n)"),
    ] {
        let text = format!("arena {{ start at(0); player0 at(n: 0..1000000) -> at({argument}); }}");
        let error = error_in(&text);
        assert!(error.is(Code::Declined), "{error:?}");
        assert_eq!(&text[error.primary_span().unwrap().range()], place);
    }
}
