//! Costs are tabulated rule by rule, through indexes. The locator tries the rules edge by edge.

use fastrand::Rng;

use super::{model_of, pick, seeds};
use crate::compile::coverage::{Path, assert_taken};

const ARENA: &str = "arena {
    player0 v(n: 0..149) -> v((n * 7 + 1) % 150), v(n / 2), w(n % 2 == 0), hub if n % 3 == 0;
    player0 w(b: bool) -> hub, v(n) for n in 0..5;
    player0 hub -> hub, w(true), v(3), leaf;
    player0 leaf -> hub;
    player0 grid(x: 0..12, y: 0..12) -> grid(y, x), grid(x, 0), v(x);
}";

fn random_rule(rng: &mut Rng, cost: usize) -> String {
    let ground = format!("v({} + k)", rng.usize(..6));
    let shared = [
        "_",
        "v",
        "v(_)",
        "w",
        "w(true)",
        "hub",
        "hub",
        "leaf",
        "v(999)",
        &ground,
        &ground,
        "grid(k, _)",
        "grid(_, 0)",
        "grid(_, 77)",
    ];
    let from = pick(rng, &shared);
    let to = pick(rng, &shared);
    match rng.u8(..8) {
        0 => format!("v(n) -> {to} if n % 5 == k: {cost};\n"),
        1 => format!("v(n) -> v(n / 2): {cost};\n"),
        2 => format!("grid(x, k) -> grid(k, x): {cost};\n"),
        _ => format!("{from} -> {to}: {cost};\n"),
    }
}

#[test]
fn each_edge_has_the_cost_of_the_first_rule_that_matches() {
    let mut charged = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let rules: String = (1..=8).map(|cost| random_rule(rng, cost)).collect();
        let text = format!("{ARENA} cost c(k: 0..1) {{ {rules} }}");
        let model = model_of(&text);
        let locator = &model.source_map().unwrap().locator;
        for (instance, named) in model.costs.iter().enumerate() {
            for from in model.arena.vertices() {
                for (edge, to) in model.arena.edges(from) {
                    let rule = locator.cost_rule_span(instance, from, to);
                    let expected =
                        rule.map_or(0, |span| text.as_bytes()[span.end as usize - 2] - b'0');
                    assert_eq!(named.costs.of(edge), u64::from(expected), "{text}");
                    charged += usize::from(expected > 0);
                }
            }
        }
    }
    assert!(charged > 1000);
    assert_taken(&[
        Path::PatternIndexed,
        Path::PatternIndexesFull,
        Path::EdgesBySources,
        Path::EdgesBySearch,
        Path::EdgesByPredecessors,
    ]);
}

#[test]
fn an_edge_leads_back_to_the_first_move_that_gives_it() {
    let model = model_of(ARENA);
    let named =
        |name| model.arena.vertices().find(|&vertex| model.vertices.plain(vertex) == name).unwrap();
    let locator = &model.source_map().unwrap().locator;
    let written = |from, to| locator.move_span(named(from), named(to)).map(|it| &ARENA[it.range()]);
    assert_eq!(written("v(4)", "v(2)"), Some("v(n / 2)"));
    assert_eq!(written("v(3)", "hub"), Some("hub if n % 3 == 0"));
    assert_eq!(written("w(true)", "v(5)"), Some("v(n) for n in 0..5"));
    assert_eq!(written("leaf", "hub"), Some("hub"));
    assert_eq!(written("v(4)", "hub"), None);
}
