//! Stops, monitors and a policy with ties, against a search that follows their definitions.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::shortcuts::description;
use super::{model_of, seeds, small_budget};
use crate::compile::coverage::{Path, assert_taken};
use crate::compile::{Purpose, compile, compile_parsed};
use crate::ir::Player;
use crate::model::{Model, Overrides};
use crate::syntax::parse;

/// Player 0 owns `f` and `p`.
const NAMES: [&str; 8] = ["f(0)", "f(1)", "f(2)", "g(0)", "g(1)", "g(2)", "p", "q"];
/// Those of two monitors, and of the policy.
const MEMORIES: [&str; 3] = ["a", "b", "c"];
/// It takes 63 bits, so that `a` lies across two words.
const PADDING: u64 = 1 << 62;

/// A position in [`NAMES`], with the memories.
type State = (usize, [usize; 3]);

#[derive(Clone, Copy)]
enum Pattern {
    Any,
    /// `f` or `g`, by its first member.
    Family(usize),
    Vertex(usize),
    /// The member of that family whose argument is the value of a memory.
    Remembered(usize, usize),
}

/// `from -> to if MEMORY == value`, where a set of vertices has no `to`.
struct Test {
    ends: [Pattern; 2],
    guard: Option<(usize, usize)>,
}

/// It gives its own memory the value of a memory plus a step.
struct Rule {
    test: Test,
    effect: Option<(usize, usize)>,
}

struct Game {
    moves: [Vec<usize>; 8],
    has_start: bool,
    /// Each line with a pattern before `except`, and one after it.
    stops: Vec<[Test; 2]>,
    /// By memory.
    rules: [Vec<Rule>; 3],
    ties: Option<Player>,
    /// It charges 1, and with the flag the value of `b` too.
    charged: (Test, bool),
    requested: Test,
}

/// A vertex's owner, whether it requests, and the cost of the edge to each successor.
type Row = (Player, bool, BTreeMap<String, u64>);

impl Pattern {
    fn text(self) -> String {
        let family = |first: usize| &NAMES[first][..1];
        match self {
            Pattern::Any => "_".into(),
            Pattern::Family(first) => family(first).into(),
            Pattern::Vertex(vertex) => NAMES[vertex].into(),
            Pattern::Remembered(first, memory) => {
                format!("{}(({}))", family(first), MEMORIES[memory])
            }
        }
    }

    fn matches(self, vertex: usize, memories: [usize; 3]) -> bool {
        match self {
            Pattern::Any => true,
            Pattern::Family(first) => (first..first + 3).contains(&vertex),
            Pattern::Vertex(own) => own == vertex,
            Pattern::Remembered(first, memory) => first + memories[memory] == vertex,
        }
    }
}

impl Test {
    /// It reads the first so many memories.
    fn random(rng: &mut Rng, memories: usize) -> Test {
        let ends = [(); 2].map(|()| match rng.u8(..7) {
            0..2 => Pattern::Any,
            2..4 => Pattern::Family(3 * rng.usize(..2)),
            4..6 => Pattern::Vertex(rng.usize(..8)),
            _ => Pattern::Remembered(3 * rng.usize(..2), rng.usize(..memories)),
        });
        Test { ends, guard: rng.bool().then(|| (rng.usize(..memories), rng.usize(..3))) }
    }

    fn text(&self, ends: usize) -> String {
        let patterns = Vec::from_iter(self.ends[..ends].iter().map(|end| end.text()));
        let guard =
            self.guard.map(|(memory, value)| format!(" if {} == {value}", MEMORIES[memory]));
        patterns.join(" -> ") + &guard.unwrap_or_default()
    }

    fn has(&self, (vertex, memories): State) -> bool {
        self.ends[0].matches(vertex, memories)
            && self.guard.is_none_or(|(memory, value)| memories[memory] == value)
    }

    fn has_edge(&self, from: State, to: usize) -> bool {
        self.has(from) && self.ends[1].matches(to, from.1)
    }
}

impl Game {
    fn random(rng: &mut Rng) -> Game {
        let rule = |rng: &mut Rng, memories| Rule {
            test: Test::random(rng, memories),
            effect: (rng.u8(..4) > 0).then(|| (rng.usize(..memories), rng.usize(..3))),
        };
        Game {
            moves: [(); 8].map(|()| (0..rng.u8(1..5)).map(|_| rng.usize(..8)).collect()),
            has_start: rng.bool(),
            stops: (0..rng.u8(..3)).map(|_| [(); 2].map(|()| Test::random(rng, 2))).collect(),
            rules: [2, 2, 3]
                .map(|memories| (0..rng.u8(..4)).map(|_| rule(rng, memories)).collect()),
            ties: [None, Some(Player::Zero), Some(Player::One)][rng.usize(..3)],
            charged: (Test::random(rng, 2), rng.bool()),
            requested: Test::random(rng, 2),
        }
    }

    fn arena(&self) -> String {
        let moves = |vertex: usize| {
            let guard = if vertex < 6 { format!(" if n == {}", vertex % 3) } else { String::new() };
            Vec::from_iter(self.moves[vertex].iter().map(|&to| format!("{}{guard}", NAMES[to])))
                .join(", ")
        };
        let [f, g] = [0, 3].map(|first| [0, 1, 2].map(|n| moves(first + n)).join(", "));
        format!(
            "{} player0 f(n: 0..2) -> {f}; player1 g(n: 0..2) -> {g}; player0 p -> {}; player1 q -> {};",
            if self.has_start { "start f(0), q;" } else { "" },
            moves(6),
            moves(7)
        )
    }

    fn text(&self) -> String {
        let stop = |[holds, except]: &[Test; 2]| {
            format!("stop {} except {};", holds.text(1), except.text(1))
        };
        let [a, b, c] = [0, 1, 2].map(|own| {
            let rule = |Rule { test, effect }: &Rule| {
                let effect = effect.map(|(read, step)| {
                    format!(": {} = ({} + {step}) % 3", MEMORIES[own], MEMORIES[read])
                });
                format!("{}{};", test.text(2), effect.unwrap_or_default())
            };
            let rules = String::from_iter(self.rules[own].iter().map(rule));
            format!("memory {}: 0..2 = {own}; {rules}", MEMORIES[own])
        });
        format!(
            "policy mine {{ {c} {} }}
            monitor one {{ memory pad: 0..{PADDING} = {PADDING}; {a} }}
            arena {{ {} {} }}
            monitor other {{ {b} }}
            cost work(unused: bool) {{ p -> q: 7; {}: {}; }}
            pair asked(unused: bool) {{ request {}; response p; }}",
            self.ties.map_or(String::new(), |player| format!("ties player{};", player.index())),
            self.arena(),
            String::from_iter(self.stops.iter().map(stop)),
            self.charged.0.text(2),
            if self.charged.1 { "b + 1" } else { "1" },
            self.requested.text(1),
        )
    }

    fn is_stopped(&self, state: State) -> bool {
        self.stops.iter().any(|[holds, except]| holds.has(state) && !except.has(state))
    }

    /// In the order of the moves. Without the policy, there are two memories.
    fn successors(&self, from: State, memories: usize) -> Vec<State> {
        if self.is_stopped(from) {
            return vec![from];
        }
        let mut targets = self.moves[from.0].clone();
        let policy = self.rules[2].iter().filter(|_| memories == 3 && is_hers(from));
        if let Some(rule) =
            { policy }.find(|rule| targets.iter().any(|&to| rule.test.has_edge(from, to)))
        {
            targets.retain(|&to| rule.test.has_edge(from, to));
        }
        let after = |own: usize, to| {
            let rule =
                self.rules[own].iter().find(|rule| own < memories && rule.test.has_edge(from, to));
            rule.and_then(|rule| rule.effect)
                .map_or(from.1[own], |(read, step)| (from.1[read] + step) % 3)
        };
        targets.into_iter().map(|to| (to, [0, 1, 2].map(|own| after(own, to)))).collect()
    }

    /// The rows by name, and the first move of each vertex that is left a choice.
    fn expected(&self, memories: usize) -> (BTreeMap<String, Row>, BTreeSet<[String; 2]>) {
        let name = |(vertex, values): State| {
            let memory = (0..memories).map(|it| format!(", {} = {}", MEMORIES[it], values[it]));
            format!("{} | pad = {PADDING}{}", NAMES[vertex], String::from_iter(memory))
        };
        let starts = if self.has_start { vec![0, 7] } else { Vec::from_iter(0..8) };
        let mut pending = Vec::from_iter(starts.into_iter().map(|vertex| (vertex, [0, 1, 2])));
        let mut rows = BTreeMap::new();
        let mut choices = BTreeSet::new();
        while let Some(from) = pending.pop() {
            let successors = self.successors(from, memories);
            let cost = |to| match (from.0, to) {
                (6, 7) => 7,
                _ if !self.charged.0.has_edge(from, to) => 0,
                _ => 1 + if self.charged.1 { from.1[1] as u64 } else { 0 },
            };
            let edges = BTreeMap::from_iter(successors.iter().map(|&to| (name(to), cost(to.0))));
            let mut owner = if is_hers(from) { Player::Zero } else { Player::One };
            if memories == 3 && is_hers(from) && edges.len() > 1 {
                choices.insert([from, successors[0]].map(name));
                owner = self.ties.unwrap_or(owner);
            }
            if rows.insert(name(from), (owner, self.requested.has(from), edges)).is_none() {
                pending.extend(successors);
            }
        }
        (rows, choices)
    }
}

fn is_hers((vertex, _): State) -> bool {
    vertex < 3 || vertex == 6
}

fn found(model: &Model) -> (BTreeMap<String, Row>, BTreeSet<[String; 2]>) {
    let name = |vertex| model.vertices.plain(vertex);
    let row = |from| {
        let edges =
            model.arena.edges(from).map(|(edge, to)| (name(to), model.costs[1].costs.of(edge)));
        (
            name(from),
            (model.arena.owner(from), model.pairs[1].request.contains(from), edges.collect()),
        )
    };
    let rows = BTreeMap::from_iter(model.arena.vertices().map(row));
    assert_eq!(rows.len(), model.arena.vertex_count());
    let choices = model.restriction.iter().flat_map(|policy| &policy.choices);
    (rows, choices.map(|&(vertex, first)| [vertex, first].map(name)).collect())
}

#[test]
fn the_arena_is_the_product_that_the_definitions_give() {
    let mut stopped = 0;
    let mut tied = 0;
    for seed in seeds(200) {
        let game = Game::random(&mut Rng::with_seed(seed));
        let text = game.text();
        let whole = model_of(&text);
        assert_eq!(found(&whole), game.expected(2), "{text}");
        let expected = game.expected(3);
        let overrides = &Overrides { policy: Some("mine".into()), ..Overrides::default() };
        let [fast, plain] = [Purpose::Model, Purpose::PlainModel].map(|purpose| {
            compile_parsed(&text, parse(&text), overrides, &small_budget(), purpose)
        });
        assert_eq!(found(fast.model.as_ref().unwrap()), expected, "{text}");
        assert_eq!(description(fast), description(plain), "{text}");
        assert_eq!(found(&whole.policies[0].unfold(&small_budget()).model.unwrap()), expected);
        stopped += usize::from(game.is_stopped((0, [0, 1, 2])));
        tied += usize::from(game.ties == Some(Player::One) && !expected.1.is_empty());
    }
    assert!(stopped > 10 && tied > 30, "{stopped} {tied}");
    assert_taken(&[
        Path::TargetsKept,
        Path::TargetsFull,
        Path::SelectionShared,
        Path::CostShared,
        Path::EdgesBySearch,
    ]);
}

#[test]
fn rules_that_change_nothing_leave_the_arena_and_its_order_as_they_are() {
    for seed in seeds(100) {
        let arena = format!("arena {{ {} }}", Game::random(&mut Rng::with_seed(seed)).arena());
        let plain = model_of(&arena);
        for block in ["monitor m { _ -> _; }", "monitor m { memory x: bool = true; }"] {
            assert_eq!(model_of(&format!("{arena} {block}")).arena, plain.arena, "{arena}");
        }
        let overrides = &Overrides { policy: Some("all".into()), ..Overrides::default() };
        let under =
            compile(&format!("{arena} policy all {{ _ -> _; }}"), overrides, &small_budget());
        assert_eq!(under.model.unwrap().arena, plain.arena, "{arena}");
    }
}
