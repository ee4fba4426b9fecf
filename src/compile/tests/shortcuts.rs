//! The shortcut for plain lines changes nothing but the speed.

use std::fmt::Write;

use fastrand::Rng;

use super::fuzzing::damaged;
use super::{pick, seeds, small_budget};
use crate::compile::Compiled;
use crate::compile::{Purpose, compile_parsed};
use crate::ir::VertexSet;
use crate::model::Overrides;
use crate::syntax::ast::{ArenaLine, ItemKind};
use crate::syntax::{parse, parse_without_shortcuts};

/// The spellings of each vertex.
const VERTICES: [&[&str]; 8] = [
    &["v1", "\"v1\""],
    &["v01"],
    &["7", "007", "\"7\""],
    &["color"],
    &["start"],
    &["caf\u{E9}", "cafe\u{301}"],
    &["\"a \\\" b\""],
    &["_if'"],
];

fn random_file(rng: &mut Rng) -> String {
    let vertex = |rng: &mut Rng| {
        let spellings = VERTICES[rng.usize(..VERTICES.len())];
        pick(rng, spellings)
    };
    let list = |rng: &mut Rng| {
        let names: Vec<&str> = (0..rng.usize(1..4)).map(|_| vertex(rng)).collect();
        names.join(pick(rng, &[",", ", ", " ,\n"])) + pick(rng, &["", "", "", ","])
    };
    let mut text = String::from("players us, start;\narena {\n");
    if rng.bool() {
        writeln!(text, "start {};", list(rng)).unwrap();
    }
    for spellings in VERTICES {
        let owner = pick(rng, &["player0", "player1", "us", "start"]);
        let name = pick(rng, spellings);
        let color = pick(rng, &["", " color 1", " color\t02", " color 2147483647", " color(3)"]);
        let arrow = pick(rng, &[" -> ", "->", "\r\n->\u{A0}", " /* */ -> "]);
        writeln!(text, "  {owner} {name}{color}{arrow}{}; //> so", list(rng)).unwrap();
    }
    text.push_str("}\ncost c {\n");
    for _ in 0..12 {
        let cost = pick(rng, &["0", "1", "300", "4294967296"]);
        writeln!(text, "{} -> {}: {cost};", vertex(rng), vertex(rng)).unwrap();
    }
    let request = list(rng);
    let response = list(rng);
    text + &format!("}}\npair p {{ request {request}; response {response}; cost c; }}")
}

pub fn description(Compiled { model, diagnostics, .. }: Compiled) -> String {
    let mut text = format!("{diagnostics:?}");
    let Some(model) = model else { return text };
    let members = |set: &VertexSet| Vec::from_iter(set.iter());
    let map = model.source_map().unwrap();
    write!(text, "{:?} {:?} {:?}", model.arena, members(&model.starts), model.has_chosen_starts)
        .unwrap();
    for from in model.arena.vertices() {
        let family = &map.families[model.vertices.family_of(from)];
        write!(text, "{} {:?}", model.vertices.typed(from), family.name_span).unwrap();
        for (edge, to) in model.arena.edges(from) {
            write!(text, "{:?}", map.locator.move_span(from, to)).unwrap();
            for (position, named) in model.costs.iter().enumerate() {
                let rule = map.locator.cost_rule_span(position, from, to);
                write!(text, "{} {rule:?}", named.costs.of(edge)).unwrap();
            }
        }
    }
    for (pair, source) in model.pairs.iter().zip(&map.pairs) {
        let request = members(&pair.request);
        let response = members(&pair.response);
        write!(text, "{request:?} {response:?} {:?}", [source.request, source.response]).unwrap();
    }
    text
}

#[test]
fn both_ways_give_the_same_model_or_the_same_errors() {
    let mut models = 0;
    let mut plain_lines = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let text = random_file(rng);
        let text = if rng.bool() { damaged(rng, &text) } else { text };
        let parses = [parse(&text), parse_without_shortcuts(&text)];
        for item in &parses[0].file.items {
            if let ItemKind::Arena(lines) = &item.kind {
                plain_lines +=
                    lines.iter().filter(|line| matches!(line, ArenaLine::Plain(_))).count();
            }
        }
        let [fast, general] = parses.map(|parsed| {
            compile_parsed(&text, parsed, &Overrides::default(), &small_budget(), Purpose::Model)
        });
        models += usize::from(fast.model.is_some());
        assert_eq!(description(fast), description(general), "{text}");
    }
    assert!(models > 100 && plain_lines > 100);
}
