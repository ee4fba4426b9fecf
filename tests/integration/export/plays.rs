//! Compiles a controller in each language with warnings as errors, and has it show all its plays.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::process::{Command, Output};

use crate::support::{Run, Test};

/// A state of a controller. The explorers print one a line: `IS_MINE NEXT...;VERTEX`.
#[derive(Debug, PartialEq)]
pub struct State {
    pub vertex: String,
    pub is_mine: bool,
    pub next: Vec<usize>,
}

/// Statements that use the model's types by name. They run after the exploration.
#[derive(Default)]
pub struct Extra<'a> {
    pub python: &'a str,
    pub c: &'a str,
    /// These are only compiled.
    pub cpp: &'a str,
    pub rust: &'a str,
}

pub const CC: &str = "cc -std=c99 -pedantic-errors -Wall -Wextra -Wconversion -Wshadow -Werror";
pub const CPP: &str = "c++ -pedantic-errors -Wall -Wextra -Wconversion -Werror -fsyntax-only";

pub fn attempt(folder: &Run, line: &str) -> Output {
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(folder.path("")).env("PYTHONUTF8", "1");
    command.output().unwrap()
}

pub fn shell(folder: &Run, line: &str) -> String {
    let output = attempt(folder, line);
    assert!(output.status.success(), "{line}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The plays of the controller for `source`, on which the three languages must agree.
pub fn explore(source: &str, flags: &str, extra: &Extra<'_>) -> Vec<State> {
    let folder = Test::new("--version").hidden_file("game.game", source).run();
    for file in ["game.py", "game.h", "game.rs"] {
        folder.then(&format!("export game.game {flags} -o {file}")).run();
    }
    for (name, text) in [
        (
            "explore.py",
            &*format!("{}\nimport game\n{}\n", include_str!("explore.py"), extra.python),
        ),
        ("explore.c", include_str!("explore.c")),
        ("extra.c", &format!("{{ {} }}\n", extra.c)),
        ("use.cpp", &format!("#include \"game.h\"\nint main() {{ {} }}\n", extra.cpp)),
        ("explore.rs", include_str!("explore.rs.in")),
        ("extra.rs", &format!("{{ {} }}\n", extra.rust)),
    ] {
        fs::write(folder.path(name), text).unwrap();
    }
    let printed = shell(&folder, "python3 -W error explore.py");
    assert_eq!(shell(&folder, &format!("{CC} explore.c -o c && ./c")), printed);
    shell(&folder, &format!("{CPP} -std=c++11 use.cpp && {CPP} -std=c++20 use.cpp"));
    shell(&folder, "echo 'mod game;' | rustc -D warnings --crate-type lib --emit metadata -");
    shell(&folder, "rustc --edition 2024 -D warnings --crate-type lib --emit metadata game.rs");
    assert_eq!(shell(&folder, "rustc --edition 2021 -D warnings explore.rs && ./explore"), printed);
    let state = |line: &str| {
        let (numbers, vertex) = line.split_once(';').unwrap();
        let mut numbers = numbers.split(' ').map(|number| number.parse().unwrap());
        State {
            vertex: vertex.to_owned(),
            is_mine: numbers.next() == Some(1),
            next: numbers.collect(),
        }
    };
    printed.split_terminator('\n').map(state).collect()
}

/// She makes one of the arena's moves, and he has exactly the arena's, wherever the play goes on.
pub fn assert_fit_the_arena(states: &[State], source: &str) {
    let arena = Test::new("convert - --condition parity --to pg").stdin(source).run().stdout;
    let records = arena.lines().filter_map(|line| line.strip_suffix("\";")?.split_once(" \""));
    let records = Vec::from_iter(
        records.map(|(numbers, name)| (name, Vec::from_iter(numbers.split([' ', ','])))),
    );
    let names: HashMap<_, _> = records.iter().map(|(name, numbers)| (numbers[0], *name)).collect();
    let records: HashMap<_, _> = records.iter().cloned().collect();
    for state in states.iter().filter(|state| !state.next.is_empty()) {
        let record = &records[state.vertex.as_str()];
        let legal = BTreeSet::from_iter(record[3..].iter().map(|id| names[id]));
        let taken =
            BTreeSet::from_iter(state.next.iter().map(|&next| states[next].vertex.as_str()));
        assert_eq!(state.is_mine, record[2] == "0", "{state:?}");
        match state.is_mine {
            true => assert!(taken.len() == 1 && taken.is_subset(&legal), "{state:?}"),
            false => assert_eq!(taken, legal),
        }
    }
}

/// The most that any play pays between a request and its response, if that is at most 100.
pub fn longest_wait(
    states: &[State],
    is_request: impl Fn(&str) -> bool,
    is_response: impl Fn(&str) -> bool,
    cost: impl Fn(&str, &str) -> u32,
) -> u32 {
    let requests = (0..states.len()).filter(|&at| is_request(&states[at].vertex));
    let mut pending = Vec::from_iter(requests.map(|at| (at, 0)));
    let mut seen = BTreeSet::new();
    while let Some((at, wait)) = pending.pop() {
        assert!(wait <= 100, "a request waits for ever");
        let State { vertex, next, .. } = &states[at];
        if seen.insert((wait, at)) && !is_response(vertex) {
            pending.extend(next.iter().map(|&to| (to, wait + cost(vertex, &states[to].vertex))));
        }
    }
    seen.last().unwrap().0
}
