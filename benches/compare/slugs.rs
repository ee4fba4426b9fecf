//! Four GR(1) models against Slugs, which gets the same games in its structured format.

use std::fs;
use std::io;

use crate::games::Games;
use crate::measure::{medians, ratio};
use crate::peers::Slugs;
use crate::{symbolic, table};

/// The lines of a specification, each under the name of its section.
type Specification = Vec<(&'static str, String)>;

/// A model, the constant that scales it, its value, and the same game for Slugs.
type Twins = (&'static str, &'static str, u64, fn(u64) -> Specification);

const MODELS: [Twins; 4] = [
    ("handshake", "N", 30, handshake),
    ("buttons", "N", 80, buttons),
    ("doors", "K", 64, doors),
    ("reservoir", "HIGH", 1_000_000_000, reservoir),
];

const SECTIONS: [&str; 8] = [
    "INPUT",
    "OUTPUT",
    "ENV_INIT",
    "SYS_INIT",
    "ENV_TRANS",
    "SYS_TRANS",
    "ENV_LIVENESS",
    "SYS_LIVENESS",
];

fn handshake(clients: u64) -> Specification {
    let mut lines = Vec::new();
    for client in 1..=clients {
        let [asks, has] = ["req", "grant"].map(|name| format!("{name}{client}"));
        lines.extend([
            ("INPUT", asks.clone()),
            ("OUTPUT", has.clone()),
            ("ENV_INIT", format!("!{asks}")),
            ("SYS_INIT", format!("!{has}")),
            ("ENV_TRANS", format!("({asks} <-> {has}) | ({asks}' <-> {asks})")),
            ("SYS_TRANS", format!("({asks}' <-> {has}) -> ({has}' <-> {has})")),
            ("ENV_LIVENESS", format!("!{asks} | !{has}")),
            ("SYS_LIVENESS", format!("{asks} <-> {has}")),
        ]);
        lines.extend((1..client).map(|other| ("SYS_TRANS", format!("!({has}' & grant{other}')"))));
    }
    lines
}

/// An output from 0 to `last` that changes by at most one in a step.
fn coordinate(name: &str, last: u64) -> Specification {
    vec![
        ("OUTPUT", format!("{name}:0...{last}")),
        ("SYS_INIT", format!("{name} = 0")),
        ("SYS_TRANS", format!("{name}' <= {name} + 1")),
        ("SYS_TRANS", format!("{name} <= {name}' + 1")),
    ]
}

fn buttons(floors: u64) -> Specification {
    let is_called = Vec::from_iter((0..floors).map(|floor| format!("lit{floor}"))).join(" | ");
    let mut lines = coordinate("at", floors - 1);
    for floor in 0..floors {
        lines.extend([
            ("INPUT", format!("lit{floor}")),
            ("ENV_INIT", format!("!lit{floor}")),
            ("ENV_TRANS", format!("lit{floor} -> (lit{floor}' <-> at != {floor})")),
            ("SYS_LIVENESS", format!("lit{floor} -> at = {floor}")),
        ]);
    }
    lines.push(("SYS_TRANS", format!("at' <= at | {is_called}")));
    lines.push(("SYS_LIVENESS", format!("at = 0 | {is_called}")));
    lines
}

fn doors(block: u64) -> Specification {
    let within = |name, blocks: [u64; 2]| {
        format!("{name}' >= {} & {name}' < {}", blocks[0] * block, (blocks[1] + 1) * block)
    };
    let mut lines = [coordinate("x", 8 * block - 1), coordinate("y", 6 * block - 1)].concat();
    let walls = [[1, 1, 2, 4], [3, 6, 4, 4], [6, 6, 3, 3], [3, 3, 2, 2], [3, 5, 1, 1]];
    for [left, right, top, bottom] in walls {
        let [columns, rows] = [within("x", [left, right]), within("y", [top, bottom])];
        lines.push(("SYS_TRANS", format!("!({columns} & {rows})")));
    }
    for (door, column, row, goal) in [("open1", 3, 5, 0), ("open2", 4, 0, 8 * block - 1)] {
        let rows = within("y", [row; 2]);
        lines.extend([
            ("INPUT", door.to_owned()),
            ("SYS_TRANS", format!("(x' = {} & {rows}) -> {door}'", column * block)),
            ("ENV_LIVENESS", format!("{door}'")),
            ("SYS_LIVENESS", format!("x' = {goal} & y' = 0")),
        ]);
    }
    lines
}

fn reservoir(high: u64) -> Specification {
    let mut lines = vec![
        ("OUTPUT", "open".to_owned()),
        ("OUTPUT", format!("level:0...{}", high + 7)),
        ("SYS_INIT", "level = 10 & !open".to_owned()),
        ("SYS_TRANS", format!("level' >= 10 & level' <= {high}")),
    ];
    for inflow in ["first", "second"] {
        lines.extend([
            ("INPUT", inflow.to_owned()),
            ("ENV_INIT", format!("!{inflow}")),
            ("ENV_TRANS", format!("{inflow} -> !{inflow}'")),
        ]);
    }
    for (inflows, added) in
        [("!first & !second", 0), ("!(first <-> second)", 2), ("first & second", 4)]
    {
        for (valve, taken) in [("!open", 0), ("open", 3)] {
            let change = format!("level' + {taken} = level + {added}");
            lines.push(("SYS_TRANS", format!("({inflows} & {valve}) -> {change}")));
        }
    }
    lines
}

fn text(lines: &Specification) -> String {
    let section = |name| {
        let own = lines.iter().filter(|(section, _)| *section == name);
        own.fold(format!("[{name}]\n"), |text, (_, line)| text + line + "\n") + "\n"
    };
    SECTIONS.map(section).concat()
}

pub fn against_slugs(games: &Games) -> io::Result<()> {
    let Some(slugs) = Slugs::find() else { return Ok(()) };
    table::header(&["`solve`", "costgame", "memory", "Slugs", "its memory", "ratio"]);
    let mut product = 1.0;
    for (model, constant, value, specification) in MODELS {
        let source = tempfile::NamedTempFile::new()?;
        fs::write(&source, text(&specification(value)))?;
        let input = games
            .output_of(&format!("{model}-{value}.slugsin"), &mut slugs.compiler(source.path()))?;
        if !String::from_utf8_lossy(&slugs.command(&input).output()?.stderr)
            .contains("is realizable")
        {
            return Err(io::Error::other(format!("Slugs finds no controller for {model}")));
        }
        let arguments = format!("{model}.game -D {constant}={value}");
        let runs =
            medians(vec![symbolic::command(&format!("solve {arguments}")), slugs.command(&input)])?;
        let [ours, theirs] = [runs[0], runs[1]];
        product *= ours.whole.seconds / theirs.whole.seconds;
        table::row([
            format!("`{arguments}`"),
            ours.whole.text(),
            ours.memory(),
            theirs.whole.text(),
            theirs.memory(),
            ours.whole.ratio_to(theirs.whole),
        ]);
    }
    let mean = ratio(product.powf(1.0 / MODELS.len() as f64));
    table::row(["geometric mean", "", "", "", "", &mean].map(String::from));
    Ok(())
}
