//! Controllers run beside the table of their automaton, one letter at a time.

use std::hash::Hash;

use fastrand::Rng;

use super::check::{Flaw, Netlist, Specification};
use super::{Format, export};
use crate::budget::Budget;
use crate::formats::hoa::tests::{
    DEMANDS, Sample, Table, copies, model_of, read, solution_of, wide,
};
use crate::intern::Exploration;
use crate::ir::{Condition, Demand, Family, Vertex, Wait};
use crate::model::automaton::{Propositions, symbols};
use crate::model::{Model, Source};
use crate::testing::seeds;

/// Absent if the controller can lose or get stuck, and else its guarantee. `react` gives the letters that it may
/// make of some inputs, each with its next memory.
fn judge<M: Clone + Hash + Eq>(
    sample: &Sample,
    demand: Demand,
    first: M,
    react: impl Fn(&M, usize) -> Vec<(usize, M)>,
) -> Option<Option<Wait>> {
    let mut nodes = Exploration::<(usize, M)>::default();
    let mut table = Table::new();
    nodes.number((0, first));
    while let Some((state, memory)) = nodes.visit() {
        let reactions =
            sample.inputs().map(|inputs| Some(react(&memory, inputs)).filter(|it| !it.is_empty()));
        let reactions: Vec<_> = reactions.collect::<Option<_>>()?;
        let step = |(letter, next): (usize, M)| {
            let step: Option<(u32, usize)> = sample.steps[state][letter];
            vec![step.map(|(marks, target)| (marks, nodes.number((target, next)) as usize))]
        };
        table.push(reactions.into_iter().flatten().map(step).collect());
    }
    let (winners, bound) = sample.solve(&table, demand);
    winners[0].then_some(bound)
}

fn judge_circuit(sample: &Sample, demand: Demand, file: &[u8]) -> Option<Option<Wait>> {
    let netlist = Netlist::read(file).unwrap();
    let bit_of = |name: &String| 1 << name.strip_prefix("p\"").unwrap().parse::<usize>().unwrap();
    judge(sample, demand, vec![false; netlist.latches.len()], |latches, inputs| {
        let mut nodes = vec![false];
        nodes.extend(netlist.input_names.iter().map(|name| inputs & bit_of(name) != 0));
        nodes.extend(latches);
        let value = |nodes: &[bool], literal: usize| nodes[literal / 2] != (literal % 2 == 1);
        for gate in &netlist.gates {
            nodes.push(gate.iter().all(|&literal| value(&nodes, literal)));
        }
        let set = netlist.outputs.iter().filter(|&&(_, literal)| value(&nodes, literal));
        let letter = inputs + set.map(|(name, _)| bit_of(name)).sum::<usize>();
        vec![(letter, netlist.latches.iter().map(|&it| value(&nodes, it)).collect())]
    })
}

fn judge_machine(sample: &Sample, demand: Demand, file: &[u8]) -> Option<Option<Wait>> {
    let Source::Automaton(machine) = model_of(str::from_utf8(file).unwrap(), None).source else {
        panic!()
    };
    let home = &Propositions::new(sample.propositions, &Budget::default());
    judge(sample, demand, Vertex(0), |&state, inputs| {
        let step = |letter: usize| {
            let is_true = |variable| letter >> home.number_of(variable) & 1 == 1;
            let found = machine
                .transitions(state)
                .iter()
                .find(|&&it| machine.letters(it, &home.diagrams).holds_at(is_true));
            Some((letter, found?.arrival))
        };
        sample.letters_with(inputs).filter_map(step).collect()
    })
}

fn exported(format: Format, model: &Model) -> Option<Vec<u8>> {
    let solution = solution_of(model);
    let file = export(format, model, &model.objectives[0], &solution, &Budget::default());
    assert_eq!(file.is_ok(), solution.region0.contains(Vertex(0)), "{file:?}");
    file.ok()
}

fn specification(model: &Model, promised: Option<Wait>) -> Specification<'_> {
    let Source::Automaton(automaton) = &model.source else { panic!() };
    Specification { model, automaton, objective: &model.objectives[0].objective, promised }
}

#[test]
fn circuits_and_machines_win_and_keep_the_optimal_bound() {
    let mut latch_counts = [0; 3];
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let demand = DEMANDS[rng.usize(..DEMANDS.len())];
        let model =
            model_of(&sample.text(rng), Some(Condition { demand, family: sample.family() }));
        let Some(text) = exported(Format::Aag, &model) else { continue };
        let expected = Some(solution_of(&model).optimum());
        assert_eq!(judge_circuit(&sample, demand, &text), expected, "{seed}");
        assert_eq!(
            judge_circuit(&sample, demand, &exported(Format::Aig, &model).unwrap()),
            expected
        );
        assert_eq!(
            judge_machine(&sample, demand, &exported(Format::Hoa, &model).unwrap()),
            expected
        );
        latch_counts[Netlist::read(&text).unwrap().latches.len().min(2)] += 1;
    }
    assert!(latch_counts.iter().all(|&count| count >= 10), "{latch_counts:?}");
}

#[test]
fn a_game_of_spot_gives_a_circuit_for_the_automaton_that_was_split() {
    let mut count = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let sample = Sample::random(rng);
        let Some(file) = exported(Format::Aag, &model_of(&sample.split_text(rng), None)) else {
            continue;
        };
        assert_eq!(judge_circuit(&sample, Demand::Classical, &file), Some(None), "{seed}");
        count += 1;
    }
    assert!(count > 30);
}

/// One that `is_split` is a game of Spot's, which has only the classical condition.
fn random_automaton(rng: &mut Rng, is_split: bool) -> (Sample, Demand, Model) {
    let sample = Sample::random(rng);
    let demand = if is_split { Demand::Classical } else { DEMANDS[rng.usize(..3)] };
    let text = if is_split { sample.split_text(rng) } else { sample.text(rng) };
    let model = model_of(&text, Some(Condition { demand, family: sample.family() }));
    (sample, demand, model)
}

/// Negates the last literal of some line that defines a latch, an output or a gate.
fn sabotaged(rng: &mut Rng, file: &[u8]) -> Option<Vec<u8>> {
    let Netlist { input_names, latches, outputs, gates } = Netlist::read(file).unwrap();
    let mut lines = Vec::from_iter(str::from_utf8(file).unwrap().lines().map(str::to_owned));
    let nth = rng.choice(0..latches.len() + outputs.len() + gates.len())?;
    let line = &mut lines[1 + input_names.len() + nth];
    let start = line.rfind(' ').map_or(0, |at| at + 1);
    line.replace_range(start.., &(line[start..].parse::<usize>().unwrap() ^ 1).to_string());
    Some((lines.join("\n") + "\n").into_bytes())
}

#[test]
fn the_check_agrees_with_single_letters_on_sabotaged_circuits() {
    let mut counts = [0; 4];
    for seed in seeds(900) {
        let rng = &mut Rng::with_seed(seed);
        let (sample, demand, model) = random_automaton(rng, seed % 5 == 0);
        let Some(file) = exported(Format::Aag, &model).and_then(|it| sabotaged(rng, &it)) else {
            continue;
        };
        let check = |file: &[u8], promised| {
            specification(&model, promised).check_circuit(file, &Budget::default()).unwrap()
        };
        let verdict = check(&file, None);
        assert_eq!(verdict.as_ref().ok().copied(), judge_circuit(&sample, demand, &file), "{seed}");
        assert_eq!(check(&file[..file.len() - 1], None), Err(Flaw::Malformed));
        counts[match verdict {
            Ok(Some(wait @ 1..)) => {
                assert_eq!(check(&file, Some(wait - 1)), Err(Flaw::TooSlow(wait)));
                0
            }
            Ok(_) => 1,
            Err(Flaw::Loses) => 2,
            Err(_) => 3,
        }] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

/// Changes one edge: its target, or whether its label holds for some values of one proposition.
/// The labels of a state stay disjoint.
fn sabotaged_machine(rng: &mut Rng, file: &[u8], propositions: usize) -> Option<String> {
    let mut lines = Vec::from_iter(str::from_utf8(file).unwrap().lines().map(str::to_owned));
    let state_count = lines.iter().filter(|line| line.starts_with("State:")).count();
    let edges = Vec::from_iter((0..lines.len()).filter(|&at| lines[at].starts_with('[')));
    let at = rng.choice(edges)?;
    let (label, target) = lines[at][1..].split_once("] ").unwrap();
    let literal = format!("{}{}", if rng.bool() { "!" } else { "" }, rng.choice(0..propositions)?);
    let is_edge = |line: &&String| line.starts_with('[');
    let siblings = lines[..at]
        .iter()
        .rev()
        .take_while(is_edge)
        .chain(lines[at + 1..].iter().take_while(is_edge));
    let elsewhere = String::from_iter(
        siblings.map(|line| format!("&!({})", &line[1..line.find(']').unwrap()])),
    );
    lines[at] = match rng.u8(..4) {
        0 => format!("[({label}) & {literal}] {target}"),
        1 => format!("[{label} | {literal}{elsewhere}] {target}"),
        _ => format!("[{label}] {}", rng.usize(..state_count)),
    };
    Some(lines.join("\n"))
}

#[test]
fn the_check_agrees_with_single_letters_on_sabotaged_machines() {
    let mut counts = [0; 5];
    for seed in seeds(900) {
        let rng = &mut Rng::with_seed(seed);
        let (sample, demand, model) = random_automaton(rng, seed % 5 == 0);
        let Some(file) = exported(Format::Hoa, &model) else { continue };
        let Some(file) = sabotaged_machine(rng, &file, sample.propositions) else { continue };
        let check = |file: &str, promised| {
            specification(&model, promised)
                .check_machine(file.as_bytes(), &Budget::default())
                .unwrap()
        };
        let finding = check(&file, None);
        let expected = judge_machine(&sample, demand, file.as_bytes());
        assert_eq!(finding.as_ref().ok().copied(), expected, "{seed}");
        for (old, new) in [("--END--", ""), ("\"p", "\"q"), ("Start: 0", "")] {
            assert_eq!(check(&file.replace(old, new), None), Err(Flaw::Malformed));
        }
        counts[match finding {
            Ok(Some(wait @ 1..)) => {
                assert_eq!(check(&file, Some(wait - 1)), Err(Flaw::TooSlow(wait)));
                0
            }
            Ok(_) => 1,
            Err(Flaw::Loses) => 2,
            Err(Flaw::Incomplete) => 3,
            Err(_) => 4,
        }] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn a_limit_that_is_met_is_the_one_named() {
    let stopped = |format, width, budget: Budget| {
        let model =
            model_of(&wide(width, "0 t", &format!("[{}] 0", copies(0..width, width))), None);
        let solution = solution_of(&model);
        export(format, &model, &model.objectives[0], &solution, &budget).unwrap_err().message
    };
    let small = || Budget::new(1000, None);
    assert!(stopped(Format::Hoa, 13, small()).ends_with("4096 terms in a label of the machine"));
    for format in [Format::Hoa, Format::Aag] {
        assert!(stopped(format, 19, small()).ends_with("700000 nodes of decision diagrams"));
        let cancelled = small();
        cancelled.cancel();
        assert_eq!(stopped(format, 13, cancelled), "cancelled");
    }
}

#[test]
fn a_limit_in_one_use_of_an_automaton_spoils_no_other() {
    let text = wide(6, "0 t", &format!("[{}] 0", copies(0..6, 6)));
    let reading = Budget::default();
    let model = &read(&text, None, &reading).0.unwrap();
    reading.cancel();
    let solution = &solution_of(model);
    let circuit = |budget| export(Format::Aag, model, &model.objectives[0], solution, &budget).ok();
    let expected = exported(Format::Aag, &model_of(&text, None));
    assert!(expected.is_some());
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(circuit(reading.clone()), None));
            scope.spawn(|| assert_eq!(circuit(Budget::default()), expected));
        }
    });
}

#[test]
fn a_merge_that_does_not_fit_is_left_out() {
    // The two labels have 2^9 terms each, and their intersection has 2^18.
    let edges = format!("[{}] 1 State: 1 [{}] 0", copies(0..9, 18), copies(9..18, 18));
    let model = model_of(&wide(18, "0 t", &edges), None);
    let solution = solution_of(&model);
    let file =
        export(Format::Hoa, &model, &model.objectives[0], &solution, &Budget::new(1000, None));
    assert_eq!(str::from_utf8(&file.unwrap()).unwrap().matches("State:").count(), 2);
}

#[test]
fn symbols_are_never_blank_or_alike_and_usable_names_stay() {
    let names = ["", "ap0", " ", "a\n", "a\\n", "b ", "b", " c", "d e", "é"].map(str::to_owned);
    let expected = ["ap0_", "ap0", "ap2", "a\\n_", "a\\n", "b _", "b", " c", "d e", "é"];
    assert_eq!(symbols(&names), expected);
    for symbols in ["i0 \no0 a\n", "i0 a\no0 a \n"] {
        assert!(Netlist::read(format!("aag 1 1 0 1 0\n2\n2\n{symbols}").as_bytes()).is_none());
    }
    assert!(Netlist::read(b"aag 1 1 0 1 0\n2\n2\ni0 a\no0 b\n").is_some());
}

/// A ring of states with these labels over the output `o`.
fn ring(labels: &[&str]) -> Model {
    let state =
        |(index, label)| format!("State: {index} [{label}] {}\n", (index + 1) % labels.len());
    let body = String::from_iter(labels.iter().enumerate().map(state));
    let header = "HOA: v1 Start: 0 AP: 1 \"o\" controllable-AP: 0 Acceptance: 0 t";
    model_of(&format!("{header} --BODY-- {body} --END--"), None)
}

#[test]
fn states_merge_as_far_as_their_outputs_allow() {
    let state_count = |labels: &[&str]| {
        let machine = exported(Format::Hoa, &ring(labels)).unwrap();
        String::from_utf8(machine).unwrap().matches("State:").count()
    };
    assert_eq!(state_count(&["0", "!0", "!0"].repeat(50)), 3);
    assert_eq!(state_count(&["0", "t", "t", "!0", "0", "t"]), 2);
    assert_eq!(state_count(&["t", "0", "t", "t", "0"]), 1);
    assert_eq!(exported(Format::Aag, &ring(&["t", "0"])).unwrap(), b"aag 0 0 0 1 0\n1\no0 o\n");
}

#[test]
fn a_long_ring_needs_gates_that_take_several_bytes_in_binary() {
    let rng = &mut Rng::with_seed(1);
    let model = ring(&Vec::from_iter((0..300).map(|_| if rng.bool() { "0" } else { "!0" })));
    let [text, binary] = [Format::Aag, Format::Aig]
        .map(|format| Netlist::read(&exported(format, &model).unwrap()).unwrap());
    assert!(text.gates.iter().any(|[high, low]| high - low >= 128));
    assert_eq!((text.gates, text.latches), (binary.gates, binary.latches));
}

#[test]
fn the_check_follows_a_circuit_with_a_latch_for_each_state() {
    let rng = &mut Rng::with_seed(2);
    let mut state = |index: usize| {
        let output = if rng.bool() { "1" } else { "!1" };
        format!(
            "State: {index} [0&{output}] {} [!0&{output}] {}\n",
            (index + 1) % 200,
            rng.usize(..200)
        )
    };
    let header = "HOA: v1 Start: 0 AP: 2 \"i\" \"o\" controllable-AP: 1 Acceptance: 0 t";
    let body = String::from_iter((0..200).map(&mut state));
    let model = model_of(&format!("{header} --BODY-- {body} --END--"), None);
    let file = exported(Format::Aag, &model).unwrap();
    assert!(Netlist::read(&file).unwrap().latches.len() > 150);
    let budget = &Budget::new(100_000, None);
    let verdicts = (0..10).map(|_| {
        specification(&model, None).check_circuit(&sabotaged(rng, &file).unwrap(), budget)
    });
    assert!(verdicts.filter(|it| *it == Ok(Err(Flaw::MissesTransition))).count() >= 8);
}

/// A game of Spot's over the input 0 and the outputs 1 and 2, in which only her labels overlap.
/// Each of hers goes through `label`.
fn game_with_ties(seed: u64, label: impl Fn(&str) -> String) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut text = "HOA: v1 Start: 0 AP: 3 \"i\" \"a\" \"b\" controllable-AP: 1 2 \
        spot-state-player: 0 0 0 1 1 1 1 Acceptance: 2 Fin(0) | Inf(1) --BODY--"
        .to_owned();
    for state in 0..3 {
        text += &format!(" State: {state} [0] {} [!0] {}", rng.usize(3..7), rng.usize(3..7));
    }
    for state in 3..7 {
        text += &format!(" State: {state}");
        for _ in 0..rng.usize(2..5) {
            let outputs = rng.choice(["t", "t", "1", "!1", "2", "1&!2", "1|2"]).unwrap();
            let marks = rng.choice(["", "{0}", "{0}", "{1}"]).unwrap();
            text += &format!(" [{}] {} {marks}", label(outputs), rng.usize(..3));
        }
    }
    text + " --END--"
}

#[test]
fn the_check_lets_her_break_ties_and_him_pick_the_letter() {
    let mut counts = [0; 3];
    for seed in seeds(300) {
        let demand = DEMANDS[seed as usize % DEMANDS.len()];
        let condition = Some(Condition { demand, family: Family::Parity });
        let model = model_of(&game_with_ties(seed, str::to_owned), condition);
        exported(Format::Aag, &model);
        exported(Format::Hoa, &model);
        let check = |outputs: &str, promised| {
            let machine = format!(
                "HOA: v1 Start: 0 AP: 3 \"i\" \"a\" \"b\" controllable-AP: 1 2 Acceptance: 0 t \
                 --BODY-- State: 0 [{outputs}] 0 --END--"
            );
            let budget = &Budget::default();
            specification(&model, promised).check_machine(machine.as_bytes(), budget).unwrap()
        };
        // A machine with one letter wins as the game does that has only the edges for it.
        for letter in ["1&2", "1&!2", "!1&2", "!1&!2"] {
            let text = game_with_ties(seed, |outputs| format!("({outputs}) & {letter}"));
            let solution = solution_of(&model_of(&text, condition));
            let optimum = solution.optimum();
            let wins = solution.region0.contains(Vertex(0));
            assert_eq!(check(letter, optimum).ok(), wins.then_some(optimum), "{seed}: {text}");
            counts[usize::from(wins)] += 1;
            if let Some(wait @ 1..) = optimum {
                assert!(matches!(check(letter, Some(wait - 1)), Err(Flaw::TooSlow(_))), "{seed}");
                counts[2] += 1;
            }
            assert!(wins || check("t", None).is_err(), "{seed}");
        }
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}
