use std::time::Duration;

use super::{model_of, small_budget};
use crate::budget::Budget;
use crate::compile::{Analysis, Definition, DefinitionKind, analyze};
use crate::diagnostic::Code;
use crate::syntax::{self, TokenKind};

const LIFT: &str = include_str!("../../../examples/lift.game");

fn definition<'a>(analysis: &'a Analysis, name: &str) -> &'a Definition {
    analysis.definitions.iter().find(|it| it.name == name).unwrap()
}

#[test]
fn every_name_is_a_definition_or_a_reference() {
    let analysis = analyze(LIFT, &small_budget());
    let defined = analysis.definitions.iter().map(|it| it.name_span);
    let known: Vec<_> = defined.chain(analysis.references.iter().map(|it| it.span)).collect();
    let words = syntax::tokens(LIFT)
        .filter(|token| token.kind == TokenKind::Word && syntax::is_name(token.text));
    let others = words.filter(|it| !known.contains(&it.span())).map(|it| it.text);
    assert_eq!(
        others.filter(|name| syntax::keywords().all(|word| word != *name)).collect::<Vec<_>>(),
        ["abs"]
    );
}

#[test]
fn definitions_tell_types_values_and_sizes() {
    let analysis = analyze(LIFT, &small_budget());
    let name_at = |position: Option<usize>| analysis.definitions[position.unwrap()].name.as_str();
    assert_eq!(definition(&analysis, "FLOORS").value.as_deref(), Some("3"));
    assert_eq!(definition(&analysis, "serve").signature, "fn serve(l: Lift): Lift");
    assert_eq!(definition(&analysis, "wait").count, Some(3 * 2 * 8));
    assert_eq!(name_at(definition(&analysis, "calls").parent), "Lift");
    let before = definition(&analysis, "before");
    assert_eq!((before.kind, name_at(before.record)), (DefinitionKind::Local, "Lift"));
    assert!(LIFT[before.scope.unwrap().range()].ends_with("> before.floor: 3;"));
}

#[test]
fn a_syntax_error_spoils_only_its_own_statement() {
    let analysis =
        analyze(&LIFT.replace("fn serve(l: Lift) =", "fn serve(l: Lift"), &small_budget());
    assert_eq!(
        analysis.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(),
        [Some(Code::UnexpectedToken)]
    );
    assert_eq!(definition(&analysis, "frugal").kind, DefinitionKind::Objective);
}

#[test]
fn a_limit_spoils_only_its_own_statement() {
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(300), close.repeat(300));
    let slow = "sum(i % 2 for i in 1..10000000000)".to_owned();
    let short = Budget::new(Budget::DEFAULT_MAX_STATES * 40, Some(Duration::from_secs(1)));
    let whole = analyze(LIFT, &small_budget());
    for (value, budget, code) in [
        (slow.clone(), short, Code::Timeout),
        (slow, small_budget(), Code::TooManySteps),
        (nested("(", ")"), small_budget(), Code::TooDeep),
        (nested("{", ""), small_budget(), Code::TooDeep),
        (nested("-", ""), small_budget(), Code::TooDeep),
        ("size({i for i in 0..100000000})".to_owned(), small_budget(), Code::TooManySteps),
    ] {
        let text = format!("const HUGE = {value};\n{LIFT}");
        let analysis = crate::stack::run(|| analyze(&text, &budget)).unwrap();
        assert_eq!(Vec::from_iter(analysis.diagnostics.iter().map(|it| it.code)), [Some(code)]);
        let facts = |definition: &Definition| {
            (definition.signature.clone(), definition.value.clone(), definition.count)
        };
        let last = analysis.definitions.iter().rev().take(whole.definitions.len());
        assert!(last.map(facts).eq(whole.definitions.iter().rev().map(facts)), "{code:?}");
        assert!(analysis.references.len() >= whole.references.len());
    }
}

#[test]
fn fixes_repair_the_file() {
    let mut text = "# note\nconst GO = true&&!false\nenum Door { closed, open }\narena {
        Player0 “a b” colour 1 → idel;
        player 1 idle => \"a b\" if GO ∧ opne = open;
        objective o: bounded-parity;"
        .to_string();
    let mut repairs = 0;
    let first_fix =
        |text: &str| analyze(text, &small_budget()).diagnostics.into_iter().find_map(|it| it.fix);
    while let Some(fix) = first_fix(&text) {
        text.replace_range(fix.span.range(), &fix.replacement);
        repairs += 1;
        assert!(repairs < 20, "{text}");
    }
    assert_eq!(model_of(&text).arena.edge_count(), 2);
}
