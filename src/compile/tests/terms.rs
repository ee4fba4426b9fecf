//! The random programs exercise every kind of term.

use std::fmt::Write;

use fastrand::Rng;

use super::{seeds, small_budget};
use crate::compile::{Purpose, Report, check};
use crate::model::Overrides;
use crate::syntax::parse;
use crate::testing::random_program;

/// As `Debug` writes them. `Members::All` is missing because it is evaluated during the check.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "Value(", "Local(", "LocalField(", "Not(", "And(", "Or(", "If([", "Arithmetic(", "SetAlgebra(",
    "Compare(", "CompareCompound(", "Member(", "Range([", "Set([", "Compound([", "Tabulate(", "Part(",
    "With(", "Let([", "Least(", "Greatest(", "Call(", "Fit(", "Memo(",
    "SortedSet(Listed(", "SortedSet(Gathered(",
    "Unary(Negate", "Unary(Absolute", "Unary(Size", "Unary(SortedSize",
    "OfSet(Sum", "OfSet(Min", "OfSet(Max", "OfArray(Sum", "OfArray(Min", "OfArray(Max",
    "Fold(Set", "Fold(All", "Fold(Any", "Fold(Sum", "Fold(Min", "Fold(Max",
    "domain: Members(", "domain: Subsets(", "domain: Arrays(", "domain: Values", "LoopIndex",
];

#[test]
fn each_kind_occurs_in_a_move() {
    let mut terms = String::new();
    for seed in seeds(60) {
        let text = random_program(&mut Rng::with_seed(seed));
        let report = &mut Report::default();
        let overrides = &Overrides::default();
        let program =
            check(&text, parse(&text), overrides, &small_budget(), report, Purpose::Model);
        for step in program.unwrap().arena.templates.iter().flat_map(|template| &template.moves) {
            write!(terms, "{:?} {:?}", step.arguments, step.clauses).unwrap();
        }
    }
    let missing = Vec::from_iter(KINDS.iter().filter(|kind| !terms.contains(*kind)));
    assert!(missing.is_empty(), "{missing:?}");
}
