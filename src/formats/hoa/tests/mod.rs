mod samples;

use std::time::Duration;

use fastrand::Rng;
pub use samples::{Sample, Table};

use super::acceptance::{self, Acceptance, Name, Pair, Tree};
use super::lexer::Lexer;
use super::read_game;
use crate::budget::Budget;
use crate::diagnostic::FileId;
use crate::formats::fuzzing::{damage, read_with};
use crate::ir::{Condition, Demand, Family, Player, Solution, Vertex};
use crate::model::{Model, Overrides, Source};
use crate::solve::{Options, Strategies, solve};
use crate::testing::{pick, seeds};
use crate::verify::verify;

pub const DEMANDS: [Demand; 4] =
    [Demand::Classical, Demand::Finitary, Demand::Bounded, Demand::Strict];

pub fn read(
    text: impl AsRef<[u8]>,
    condition: Option<Condition>,
    budget: &Budget,
) -> (Option<Model>, Vec<String>) {
    let overrides = Overrides { condition, ..Overrides::default() };
    read_with(text, |stream, quotes| read_game(stream, &overrides, budget, quotes))
}

pub fn model_of(text: &str, condition: Option<Condition>) -> Model {
    let (model, messages) = read(text, condition, &Budget::default());
    model.unwrap_or_else(|| panic!("{messages:?} for {text}"))
}

pub fn solution_of(model: &Model) -> Solution {
    let options = Options { strategies: Strategies::Both, optimal: true, ..Options::default() };
    solve(model.problem(&model.objectives[0]), options, &Budget::default()).unwrap()
}

fn winners(solution: &Solution, sample: &Sample) -> Vec<bool> {
    (0..sample.steps.len() as u32).map(|it| solution.region0.contains(Vertex(it))).collect()
}

#[test]
fn winners_and_bounds_are_those_of_the_game_on_single_letters() {
    let mut differences = [0; 3];
    let mut long_waits = 0;
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let text = sample.text(rng);
        let results = DEMANDS.map(|demand| {
            let family = if rng.u8(..4) == 0 { Family::Streett } else { sample.family() };
            let model = model_of(&text, Some(Condition { demand, family }));
            let solution = solution_of(&model);
            let result = (winners(&solution, &sample), solution.optimum());
            assert_eq!(result, sample.solve(&sample.table(), demand), "{seed} {demand:?}: {text}");
            let problem = model.problem(&model.objectives[0]);
            assert!(verify(problem, &solution, &Budget::default()).unwrap().is_ok());
            long_waits += usize::from(result.1 > Some(1));
            result.0
        });
        for (count, [one, next]) in differences.iter_mut().zip(results.array_windows()) {
            *count += usize::from(one != next);
        }
    }
    assert!(
        differences.iter().all(|&it| it >= 3) && long_waits >= 10,
        "{differences:?} {long_waits}"
    );
}

#[test]
fn a_game_of_spot_has_the_winners_of_the_automaton_that_was_split() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let solution = solution_of(&model_of(&sample.split_text(rng), None));
        assert_eq!(winners(&solution, &sample), sample.solve(&sample.table(), Demand::Classical).0);
    }
}

/// Whether a formula of `Alphabet::formula` holds, unless it is clipped.
fn holds(formula: &str, letter: usize) -> Option<bool> {
    let literal = |text: &str| match text.trim_end_matches('"').rsplit_once('"') {
        Some((_, index)) => {
            (letter >> index.parse::<usize>().unwrap() & 1 == 1) != text.starts_with('!')
        }
        None => text == "true",
    };
    (!formula.ends_with("...")).then(|| formula.split(" | ").any(|it| it.split(" & ").all(literal)))
}

#[test]
fn the_wording_of_moves_leads_where_the_automaton_goes() {
    let mut checked = 0;
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let model = model_of(&sample.text(rng), None);
        let (Source::Automaton(automaton), arena) = (&model.source, &model.arena) else { panic!() };
        let state = Vertex(0);
        let letter = rng.usize(..1 << sample.propositions);
        let fitting = |before, from| {
            let fits = |&to: &Vertex| {
                Some(
                    holds(&automaton.wording(arena, before, from, to).unwrap(), letter)?
                        .then_some(to),
                )
            };
            let all: Option<Vec<_>> = arena.successors(from).iter().map(fits).collect();
            Some(Vec::from_iter(all?.into_iter().flatten()))
        };
        let Some(choices) = fitting(None, state) else { continue };
        assert_eq!(choices.len(), 1);
        let is_lost =
            sample.letters_with(letter & !sample.outputs).all(|it| sample.steps[0][it].is_none());
        assert_eq!(Some(choices[0]) == automaton.sink, is_lost);
        for arrival in Some(choices[0])
            .filter(|_| !is_lost)
            .and_then(|it| fitting(Some(state), it))
            .unwrap_or_default()
        {
            let target =
                if automaton.is_state(arrival) { arrival } else { arena.successors(arrival)[0] };
            assert_eq!(Some(target.index()), sample.steps[0][letter].map(|(_, target)| target));
            checked += 1;
        }
    }
    assert!(checked > 30);
}

fn tree_of(formula: &str, mark_count: u32) -> Tree {
    Tree::read(&mut Lexer::new(formula, FileId::INPUT).unwrap(), mark_count).unwrap()
}

/// Any formula over three marks, and its value if just these sets of marks recur.
fn random_formula(rng: &mut Rng, depth: u32, recurring: &[Vec<u32>]) -> (String, bool) {
    if depth > 0 && rng.u8(..4) > 0 {
        let [one, other] = [(); 2].map(|()| random_formula(rng, depth - 1, recurring));
        return match rng.bool() {
            true => (format!("({} & {})", one.0, other.0), one.1 && other.1),
            false => (format!("({} | {})", one.0, other.0), one.1 || other.1),
        };
    }
    let word = pick(rng, &["Inf", "Fin"]);
    let sign = pick(rng, &["", "", "!"]);
    let mark = rng.u32(..3);
    let recurs = recurring.iter().any(|marks| marks.contains(&mark) == sign.is_empty());
    match rng.u8(..12) {
        0 => ("tf"[usize::from(recurs)..][..1].to_owned(), !recurs),
        _ => (format!("{word}({sign}{mark})"), recurs == (word == "Inf")),
    }
}

#[test]
fn a_recognized_acceptance_means_what_its_formula_says() {
    let mut counts = [0; 4];
    for seed in seeds(10_000) {
        let rng = &mut Rng::with_seed(seed);
        let recurring = Vec::from_iter(
            (0..rng.usize(1..=3)).map(|_| Vec::from_iter((0..3).filter(|_| rng.bool()))),
        );
        let (text, accepts) = random_formula(rng, 3, &recurring);
        let is_met = |pair: &Pair| {
            let recurs = |side: usize| recurring.iter().any(|marks| pair.role(marks)[side]);
            !recurs(0) || recurs(1)
        };
        let (kind, found) = match acceptance::recognize(&tree_of(&text, 3)) {
            Ok(Acceptance::Parity(parity)) => {
                (0, recurring.iter().map(|it| parity.color(it)).max().unwrap() % 2 == 0)
            }
            Ok(Acceptance::Streett { goals, assumptions }) => {
                let found = goals.iter().all(is_met) || !assumptions.iter().all(is_met);
                (1 + usize::from(!assumptions.is_empty()), found)
            }
            Err(_) => (3, accepts),
        };
        assert_eq!(found, accepts, "{text} on {recurring:?}");
        counts[kind] += 1;
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

fn name_of(text: &str) -> Option<Name> {
    Name::read(&mut Lexer::new(&format!("{text} --BODY--"), FileId::INPUT).unwrap()).unwrap()
}

#[test]
fn acceptance_names_stand_for_the_formulas_of_the_format() {
    for (name, formula) in [
        ("all", "t"),
        ("none", "f"),
        ("Buchi", "Inf(0)"),
        ("co-Buchi", "Fin(0)"),
        ("generalized-Buchi 0", "t"),
        ("generalized-Buchi 2", "Inf(0) & Inf(1)"),
        ("generalized-co-Buchi 2", "Fin(0) | Fin(1)"),
        ("Streett 2", "(Fin(0) | Inf(1)) & (Fin(2) | Inf(3))"),
        ("Rabin 0", "f"),
        ("Rabin 1", "Fin(0) & Inf(1)"),
        ("generalized-Rabin 2 2 0", "(Fin(0) & Inf(1) & Inf(2)) | Fin(3)"),
        ("parity min even 0", "t"),
        ("parity max even 0", "f"),
        ("parity min odd 3", "Fin(0) & (Inf(1) | Fin(2))"),
        ("parity max even 4", "Fin(3) & (Inf(2) | (Fin(1) & Inf(0)))"),
    ] {
        assert_eq!(name_of(name).unwrap().formula(), formula);
    }
    for unknown in ["", "Muller 2", "Buchi 1", "parity max 3", "generalized-Rabin 2 1"] {
        assert!(name_of(unknown).is_none());
    }
}

#[test]
fn doubts_about_an_acceptance_are_those_of_trying_every_run() {
    // Of each of three marks, a run has it always, or never, or both again and again.
    let run = |code: u32| {
        [1, 2]
            .map(|least| Vec::from_iter((0..3).filter(|&mark| code / 3_u32.pow(mark) % 3 >= least)))
    };
    let runs = Vec::from_iter((0..27).map(run));
    type Meaning = fn([bool; 3]) -> bool;
    let names: [(&str, Meaning); 4] = [
        ("all", |_| true),
        ("Buchi", |recurs| recurs[0]),
        ("Rabin 1", |recurs| !recurs[0] && recurs[1]),
        ("parity max odd 2", |recurs| recurs[1] || !recurs[0]),
    ];
    let mut counts = [0; 3];
    for seed in seeds(1500) {
        let formula_on = |run: &[Vec<u32>]| random_formula(&mut Rng::with_seed(seed), 2, run);
        // The choice between `t` and `f` depends on the run.
        let text = formula_on(&runs[0]).0;
        if text.split(|it: char| !it.is_alphabetic()).any(|word| word.len() == 1) {
            continue;
        }
        let tree = tree_of(&text, 3);
        let is_empty = runs.iter().all(|run| !formula_on(run).1);
        for (name, meaning) in names {
            let means = |run: &[Vec<u32>; 2]| meaning([0, 1, 2].map(|mark| run[0].contains(&mark)));
            let differs = runs.iter().any(|run| formula_on(run).1 != means(run));
            let named = name_of(name).map(|name| (name, tree.span));
            let warnings = acceptance::doubts(&tree, named, &Budget::default());
            let says = |words| warnings.iter().any(|warning| warning.message.contains(words));
            assert_eq!(
                [says("contradicts"), says("nothing")],
                [differs, is_empty],
                "{name}: {text}"
            );
            counts[usize::from(differs) + usize::from(is_empty)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

const SPLINTERS: [&[u8]; 24] = [
    b"[",
    b"]",
    b"{",
    b"}",
    b"(",
    b")",
    b"&",
    b"|",
    b"!",
    b"\"",
    b"/*",
    b"*/",
    b" 0",
    b"1",
    b"@",
    b"\\",
    b"\xE2\x82",
    b"\xC2\xA0",
    b"2147483647",
    b"99999999999",
    b" State: 0 ",
    b" --ABORT-- HOA: v1 ",
    b" spot-state-player: 0 1 ",
    b" --END-- ",
];

#[test]
fn a_damaged_automaton_is_solved_or_refused_with_a_place() {
    let mut outcomes = [0, 0];
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let mut bytes =
            if seed % 8 == 0 { sample.split_text(rng) } else { sample.text(rng) }.into_bytes();
        damage(rng, &mut bytes, &SPLINTERS);
        let (model, messages) = read(&bytes, None, &Budget::default());
        let is_placed = |message: &String| message.starts_with("in:") || message.contains("E070");
        assert!(messages.iter().all(is_placed), "{messages:?} for {seed}");
        outcomes[usize::from(model.is_some())] += 1;
        let Some(model) = model else { continue };
        let problem = model.problem(&model.objectives[0]);
        assert!(verify(problem, &solution_of(&model), &Budget::default()).unwrap().is_ok());
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn no_beginning_of_an_automaton_is_taken_for_a_whole_one() {
    for seed in seeds(3) {
        let rng = &mut Rng::with_seed(seed);
        let text = Sample::random(rng).text(rng);
        for length in (0..text.len()).step_by(text.len() / 200 + 1) {
            assert!(read(&text[..length], None, &Budget::default()).0.is_none());
        }
    }
}

/// Its first `count` propositions are inputs, and as many more are outputs.
pub fn wide(count: usize, acceptance: &str, edges: &str) -> String {
    let names = String::from_iter((0..2 * count).map(|it| format!(" \"p{it}\"")));
    let outputs = String::from_iter((count..2 * count).map(|it| format!(" {it}")));
    let header = format!("Start: 0 AP: {}{names} controllable-AP:{outputs}", 2 * count);
    format!("HOA: v1 {header} Acceptance: {acceptance} --BODY-- State: 0 {edges} --END--")
}

/// Each of `inputs` equals the proposition `distance` later. That has a term for each of their
/// valuations, and some three times as many nodes.
pub fn copies(inputs: std::ops::Range<usize>, distance: usize) -> String {
    let copy = |input| format!("({input}&{0} | !{input}&!{0})", input + distance);
    Vec::from_iter(inputs.map(copy)).join("&")
}

#[test]
fn a_large_label_that_is_repeated_is_held_once() {
    let edges = format!("[{}] 0 ", copies(0..10, 10)).repeat(1000);
    let (_, messages) = read(wide(10, "0 t", &edges), None, &Budget::new(1000, None));
    assert!(messages.is_empty(), "{messages:?}");
}

#[test]
fn the_nodes_of_labels_do_not_count_as_states() {
    let budget = &Budget::new(10, None);
    budget.begin_phase("reading");
    assert!(read(wide(10, "0 t", &format!("[{}] 0", copies(0..10, 10))), None, budget).0.is_some());
    assert_eq!(budget.finished_phases()[0].states, 1);
}

#[test]
fn letters_are_never_listed() {
    let any =
        |range: std::ops::Range<usize>| Vec::from_iter(range.map(|it| it.to_string())).join("|");
    let request = any(0..100);
    let grant = any(100..200);
    let edges = format!("[({request}) & ({grant})] 0 {{0}} [!(({request}) & ({grant}))] 0");
    let model = model_of(&wide(100, "1 Inf(0)", &edges), None);
    let names = Vec::from_iter(model.arena.vertices().map(|it| model.vertices.plain(it)));
    assert_eq!(names, ["q0", "q0{0}", "q0{}", "c0", "c1"]);
    assert_eq!(solution_of(&model).winner_from(&model.starts), Some(Player::One));
}

#[test]
fn formulas_may_nest_deeply() {
    const DEPTH: usize = 100_000;
    let level = |mark: usize| {
        if mark.is_multiple_of(2) { format!("Inf({mark})|(") } else { format!("Fin({mark})&(") }
    };
    let parity =
        format!("{DEPTH} {}f{}", String::from_iter((0..DEPTH).rev().map(level)), ")".repeat(DEPTH));
    let label = format!("{}1{}", "!(".repeat(DEPTH), ")".repeat(DEPTH));
    let model = model_of(&wide(1, &parity, &format!("[{label}] 0 {{7 99998}} [!1] 0 {{5}}")), None);
    assert_eq!(model.arena.colors(), [0, 99_998, 5, 0]);
}

#[test]
fn diagrams_and_choices_that_explode_meet_a_limit() {
    let only = |output: usize| {
        String::from_iter(
            (40..80).map(|other| format!("&{}{other}", if other == output { "" } else { "!" })),
        )
    };
    let free = String::from_iter(
        (0..40).map(|input| format!("[{input}{}] 0 {{{input}}} ", only(input + 40))),
    );
    for edges in [format!("[{}] 0", copies(0..40, 40)), free] {
        let text = wide(40, "40 Inf(0)", &edges);
        let (_, messages) = read(&text, None, &Budget::new(1000, None));
        assert!(messages[0].contains("E0901"), "{messages:?}");
        let budget = Budget::new(u64::MAX, Some(Duration::from_millis(20)));
        let (_, messages) = read(&text, None, &budget);
        assert!(messages[0].contains("E0902"), "{messages:?}");
    }
}

#[test]
fn a_wording_that_outgrows_its_allowance_is_a_plainer_one() {
    let wordings = |text: &str| {
        let model = model_of(text, None);
        let Source::Automaton(automaton) = &model.source else { panic!() };
        let state = Vertex(0);
        let choices = model.arena.successors(state);
        let choice = *choices.iter().find(|&&to| Some(to) != automaton.sink).unwrap();
        let arrival = model.arena.successors(choice)[0];
        [(None, state, choice), (Some(state), choice, arrival)]
            .map(|(before, from, to)| automaton.wording(&model.arena, before, from, to).unwrap())
    };
    // The first five inputs pick two outputs that must agree. Those that suit all inputs take some
    // 2^32 nodes, so the label is given as it is.
    let picked = |index: usize| {
        let bit = |bit: usize| format!("{}{bit}&", if index >> bit & 1 == 1 { "" } else { "!" });
        String::from_iter((0..5).map(bit)) + &copies(64 + index..65 + index, 32)
    };
    let label = Vec::from_iter((0..32).map(picked)).join(" | ");
    let [inputs, outputs] = wordings(&wide(64, "0 t", &format!("[{label}] 0")));
    assert_eq!(inputs, "true");
    assert!(outputs.starts_with("p0 & p1 & p2 & p3 & p4 & p95 & p127 | "), "{outputs}");
    assert!(outputs.ends_with(" | ..."), "{outputs}");

    // This label is too large to find its inputs.
    let [inputs, _] = wordings(&wide(18, "0 t", &format!("[{}] 0", copies(0..18, 18))));
    assert_eq!(inputs, "...");
}
