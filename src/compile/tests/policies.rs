//! The game under a policy, against the definition written out for drawn graphs.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{model_of, names_in, seeds, small_budget};
use crate::budget::Budget;
use crate::diagnostic::Code;
use crate::ir::{Player, Vertex};
use crate::model::{Claim, Model, Value};

const SIZE: u32 = 5;

/// `v(from) -> v(to) if a == wanted: a = b, b = (a + step) % 3;`, where a part may be absent.
struct Rule {
    from: Option<u32>,
    to: Option<u32>,
    wanted: Option<u32>,
    step: Option<u32>,
}

type State = (u32, [u32; 2]);

impl Rule {
    fn random(rng: &mut Rng) -> Rule {
        let mut part = |count| rng.bool().then(|| rng.u32(..count));
        Rule { from: part(SIZE), to: part(SIZE), wanted: part(3), step: part(3) }
    }

    fn text(&self) -> String {
        let [from, to] =
            [self.from, self.to].map(|end| end.map_or("_".into(), |it| format!("v{it}")));
        let guard = self.wanted.map_or(String::new(), |it| format!(" if a == {it}"));
        let effect =
            self.step.map_or(String::new(), |step| format!(": a = b, b = (a + {step}) % 3"));
        format!("{from} -> {to}{guard}{effect};")
    }

    fn apply(&self, (from, [a, b]): State, to: u32) -> Option<State> {
        let parts = [(self.from, from), (self.to, to), (self.wanted, a)];
        let is_match = parts.iter().all(|(part, value)| part.is_none_or(|it| it == *value));
        is_match.then(|| (to, self.step.map_or([a, b], |step| [b, (a + step) % 3])))
    }
}

/// The successors of a state, each with the position of its rule.
fn expected(base: &Model, rules: &[Rule], state: State) -> BTreeSet<(State, Option<usize>)> {
    let targets = || base.arena.successors(Vertex(state.0)).iter().map(|target| target.0);
    let by_rule = |rule: usize, to| Some((rules[rule].apply(state, to)?, Some(rule)));
    let first = |to| (0..rules.len()).find_map(|rule| by_rule(rule, to));
    let deciding = (0..rules.len()).find(|&rule| targets().any(|to| by_rule(rule, to).is_some()));
    match deciding.filter(|_| base.arena.owner(Vertex(state.0)) == Player::Zero) {
        Some(rule) => targets().filter_map(|to| by_rule(rule, to)).collect(),
        None => targets().map(|to| first(to).unwrap_or(((to, state.1), None))).collect(),
    }
}

fn random_arena(rng: &mut Rng) -> String {
    let line = |vertex| {
        let owner = rng.u8(..2);
        let color = rng.u8(..6);
        let [a, b, c] = [(); 3].map(|()| rng.u32(..SIZE));
        format!("player{owner} v{vertex} color {color} -> v{a}, v{b}, v{c};")
    };
    format!("arena {{ {} }}", String::from_iter((0..SIZE).map(line)))
}

#[test]
fn edges_rules_costs_and_pairs_are_as_defined() {
    let mut dropped = 0;
    let mut idle = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let rules = Vec::from_iter((0..4).map(|_| Rule::random(rng)));
        let base = model_of(&format!(
            "{} policy p {{ memory a: 0..2 = 0; {} memory b: 0..2 = 1; }}
            cost c {{ v1 -> _: 300; _ -> v2: 1; }} pair q {{ request v0, v3; response v1; }}",
            random_arena(rng),
            String::from_iter(rules.iter().map(Rule::text))
        ));
        let translation = base.policies[0].unfold(&small_budget());
        let model = translation.model.unwrap();
        let restriction = model.restriction.as_ref().unwrap();
        let original = |vertex| Vertex(model.vertices.family_of(vertex) as u32);
        let state = |vertex| match model.vertices.memory(vertex)[..] {
            [Value::Integer(a), Value::Integer(b)] => (original(vertex).0, [a as u32, b as u32]),
            _ => panic!(),
        };
        assert!(model.starts.iter().map(state).eq((0..SIZE).map(|it| (it, [0, 1]))));
        let mut deciding = BTreeSet::new();
        for from in model.arena.vertices() {
            let original = original(from);
            let (id, [a, b]) = state(from);
            assert_eq!(model.vertices.plain(from), format!("v{id} | a = {a}, b = {b}"));
            assert_eq!(model.arena.color(from), base.arena.color(original));
            assert_eq!(model.pairs[0].request.contains(from), id == 0 || id == 3);
            let found = BTreeSet::from_iter(model.arena.edges(from).map(|(edge, to)| {
                let cost = if id == 1 { 300 } else { u64::from(state(to).0 == 2) };
                assert_eq!(model.costs[0].costs.of(edge), cost);
                (
                    state(to),
                    restriction.rules.iter().position(|&rule| Some(rule) == restriction.rule(edge)),
                )
            }));
            assert_eq!(found, expected(&base, &rules, state(from)), "seed {seed}");
            dropped += base.arena.successors(original).len() - found.len();
            deciding.extend(found.iter().filter_map(|&(_, rule)| rule));
        }
        assert_eq!(translation.diagnostics.len(), rules.len() - deciding.len());
        idle += translation.diagnostics.iter().filter(|it| it.is(Code::IdlePolicyRule)).count();
    }
    assert!(dropped > 100 && idle > 20);
}

const FORK: &str = "arena { start s; player0 s -> low, high, s; player0 low color 1 -> s; player0 high color 3 -> s; }
    cost meter(c: 1..3) { _ -> _: c; }
    objective o: cost parity using meter(color) avoid high;
    policy upward { s -> high; s -> s; }
    policy counting { memory n: 0..100000 = 0; s -> _: n = n + 1; }
    policy sketch {}
    expect o: player0 wins;
    expect o under upward: player1 wins from low, high;";

#[test]
fn objectives_and_claims_follow_the_vertices_that_are_left() {
    let base = model_of(FORK);
    let translation = base.policies[0].unfold(&small_budget());
    let codes = Vec::from_iter(translation.diagnostics.iter().filter_map(|it| it.code));
    assert_eq!(codes, [Code::IdlePolicyRule, Code::UnmatchedPattern]);
    let model = translation.model.unwrap();
    let named = &model.objectives[0];
    assert_eq!(
        Vec::from_iter(named.costs.iter().map(|&cost| model.costs[cost].name.to_string())),
        ["meter(3)"]
    );
    assert_eq!(names_in(&model, named.objective.avoided.as_ref().unwrap()), ["high"]);
    assert_eq!(base.expectations.len(), 1);
    let [under] = &model.expectations[..] else { panic!() };
    let Claim::Wins { from: Some(from), .. } = &under.claim else { panic!() };
    assert_eq!(names_in(&model, from), ["high"]);
    let choices = |model: Model| model.restriction.unwrap().choices.len();
    assert_eq!(
        [model, base.policies[2].unfold(&small_budget()).model.unwrap()].map(choices),
        [0, 1]
    );
}

#[test]
fn a_policy_fails_only_when_it_is_applied() {
    let base = model_of(&FORK.replace("100000", "900"));
    let error = |budget| base.policies[1].unfold(&budget).diagnostics.remove(0);
    assert!(error(small_budget()).is(Code::TooManyStates));
    let misfit = error(Budget::default());
    assert_eq!(misfit.message, "901 does not fit `n: 0..900`");
    assert!(misfit.notes[0].starts_with("note: at the vertex s | n = 900, on the edge to "));
}
