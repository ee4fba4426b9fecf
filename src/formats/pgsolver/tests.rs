use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read};

use fastrand::Rng;

use super::*;
use crate::budget::Budget;
use crate::formats::fuzzing::{damage, game_of, solution_of};
use crate::formats::{Quotes, Stream};
use crate::ir::Player;
use crate::model::{Model, Overrides};
use crate::solve::{Options, Strategies, solve};
use crate::testing::seeds;
use crate::text::Sources;

/// By id: priority, owner, successors and label.
type Table = BTreeMap<u64, (u64, u64, BTreeSet<u64>, String)>;

const SPLINTERS: [&[u8]; 17] = [
    b"%",
    b";",
    b",",
    b"\"",
    b" ",
    b"\n",
    b"\r",
    b"0",
    b"1",
    b"-",
    b"\xA0",
    b"\xC2\xA0",
    b"\xE2\x82",
    b"4294967296",
    b"99999999999999999999",
    b"start 0;",
    b"parity 2;",
];

fn table_of(model: &Model) -> Table {
    let id = |vertex| model.vertices.plain(vertex).parse().unwrap();
    let row = |vertex| {
        let successors = model.arena.successors(vertex).iter().map(|&next| id(next)).collect();
        let label = model.vertices.label(vertex).unwrap_or_default().to_owned();
        let color = model.arena.color(vertex);
        let owner = model.arena.owner(vertex);
        (id(vertex), (color.into(), owner.index() as u64, successors, label))
    };
    model.arena.vertices().map(row).collect()
}

/// A game whose ids, order and layout are each tidy or not.
fn random_text(rng: &mut Rng) -> String {
    let count = rng.u64(1..60);
    let stride = [1, 1, 1, 7, 1_234_567, 1 << 40][rng.usize(..6)];
    let mut ids = Vec::from_iter((0..count).map(|index| index * stride));
    if rng.u8(..3) == 0 {
        ids.extend_from_within(..rng.usize(..2));
        rng.shuffle(&mut ids);
    }
    let untidiness = [0.0, 0.02, 0.5][rng.usize(..3)];
    let line_end = ["\n", "\n", "\r\n", "\r", " "][rng.usize(..5)];
    let gap = |rng: &mut Rng, usual| match rng.f32() < untidiness {
        true => [" ", "  ", "\t", "\n", "\r\n", "\u{A0}", "% a; \"b\n"][rng.usize(..7)],
        false => usual,
    };
    let mut text = if rng.bool() { format!("parity {count};{line_end}") } else { String::new() };
    for id in ids {
        let priority = rng.u32(..) >> rng.u32(1..32);
        let owner = rng.u8(..2);
        text += &format!("{id}{}{priority}{}{owner}", gap(rng, " "), gap(rng, " "));
        for nth in 0..rng.usize(1..5) {
            let before = if nth == 0 { gap(rng, " ").into() } else { format!(",{}", gap(rng, "")) };
            text += &format!("{before}{}{}", rng.u64(..count) * stride, gap(rng, ""));
        }
        if let Some(label) = ["a; b, 5%", "ü", "\\", "1 2 0 3;\n"].get(rng.usize(..12)) {
            text += &format!("{}\"{label}\"", gap(rng, " "));
        }
        text += &format!(";{}", gap(rng, line_end));
    }
    text
}

/// The format read in the plainest way, with none of the reader's code.
fn oracle(text: &str) -> Option<Table> {
    let mut is_in_label = false;
    let mut is_in_comment = false;
    let is_kept = |&character: &char| {
        is_in_comment =
            (is_in_comment || (character == '%' && !is_in_label)) && !"\n\r".contains(character);
        is_in_label ^= character == '"' && !is_in_comment;
        !is_in_comment
    };
    let text = String::from_iter(text.chars().filter(is_kept));
    let mut table = Table::new();
    let mut start = None;
    let mut labels = text.split('"').skip(1).step_by(2);
    let outside = Vec::from_iter(text.split('"').step_by(2)).join(" \" ").replace(',', " , ");
    let (statements, rest) = outside.rsplit_once(';')?;
    let is_number = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    let number = |word: &str| Some(word).filter(is_number)?.parse::<u64>().ok();
    let statements = statements.replace("parity", "parity ").replace("start", "start ");
    for statement in statements.split(';') {
        let mut words = Vec::from_iter(statement.split_whitespace());
        let label = words.pop_if(|word| *word == "\"").and_then(|_| labels.next());
        match words[..] {
            ["parity", size] if table.is_empty() && label.is_none() => drop(number(size)?),
            ["start", id] if start.is_none() && label.is_none() => start = Some(number(id)?),
            [id, priority, owner, ref list @ ..] => {
                let successor =
                    |words: &[&str]| number(words.first().filter(|_| words.len() == 1)?);
                let successors = list.split(|word| *word == ",").map(successor);
                let priority = number(priority).filter(|&it| it < 1 << 31)?;
                let owner = number(owner).filter(|&it| it < 2)?;
                let label = label.unwrap_or("");
                let row = (priority, owner, successors.collect::<Option<_>>()?, label.to_owned());
                table.insert(number(id)?, row);
            }
            _ => return None,
        }
    }
    let is_closed =
        table.values().flat_map(|row| &row.2).chain(&start).all(|id| table.contains_key(id));
    let is_whole = rest.trim().is_empty() && text.matches('"').count().is_multiple_of(2);
    (is_closed && is_whole && !table.is_empty()).then_some(table)
}

#[test]
fn every_layout_gives_the_same_game() {
    for seed in seeds(300) {
        let text = random_text(&mut Rng::with_seed(seed));
        let (model, messages) = game_of(&text);
        let model = model.unwrap_or_else(|| panic!("{messages:?} for {text}"));
        assert_eq!(Some(table_of(&model)), oracle(&text), "{text}");
    }
}

#[test]
fn lines_without_semicolons_give_the_same_game_unless_they_are_cut_short() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let table = oracle(&random_text(rng)).unwrap();
        let mut text = format!("parity {}\n", table.len());
        for (id, (priority, owner, successors, _)) in &table {
            let successors = Vec::from_iter(successors.iter().map(u64::to_string)).join(",");
            let end = ["\n", "\r\n", " \"a;\"\n", " % b;\n\n"][rng.usize(..4)];
            text += &format!("{id} {priority} {owner} {successors}{end}");
        }
        let (model, messages) = game_of(&text);
        assert_eq!(
            model.as_ref().map(table_of),
            oracle(&text.replace("\n\n", "\n").replace('\n', "\n;")),
            "{text}"
        );
        assert!(messages[0].contains("W0504"));
        let cut = &text[..rng.usize(..text.len())];
        if cut.ends_with(|it: char| it.is_ascii_digit() || it == ',') {
            assert!(game_of(cut).0.is_none(), "{cut}");
        }
    }
}

#[test]
fn a_damaged_game_is_read_right_or_refused_with_a_place() {
    let mut outcomes = [0, 0];
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let mut bytes = random_text(rng).into_bytes();
        damage(rng, &mut bytes, &SPLINTERS);
        let (model, messages) = game_of(&bytes);
        outcomes[usize::from(model.is_some())] += 1;
        let Ok(text) = str::from_utf8(&bytes) else { continue };
        let is_placed = |message: &String| message.starts_with("in:") || !text.contains(';');
        assert!(messages.iter().all(is_placed), "{messages:?} for {text:?}");
        if !messages.iter().any(|message| message.contains("E0508") || message.contains("W0504")) {
            assert_eq!(model.as_ref().map(table_of), oracle(text), "{messages:?} for {text:?}");
        }
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}

#[test]
fn the_place_of_an_undefined_successor_is_exact_in_any_layout() {
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let before = random_text(rng) + "555 0 0\u{A0}0 ,\t";
        let (_, messages) = game_of(before.clone() + "556;");
        let lines = before.replace("\r\n", "\n").replace('\r', "\n");
        let line = lines.split('\n').count();
        let last = lines.rsplit('\n').next().unwrap();
        let place = format!("in:{line}:{}: error[E0505]", last.chars().count() + 1);
        assert!(messages.last().unwrap().starts_with(&place), "{messages:?}, not {place}");
    }
}

#[test]
fn faults_far_into_a_file_have_their_place() {
    let lines = String::from_iter((0..30_000).map(|id| format!("{id} 1 0 0,{id};\n")));
    for (last, place) in [
        ("30000 2 1 7,30001,3;\n", "in:30001:13: error[E0505]"),
        ("30000 2 2 7;\n", "in:30001:9: error[E0503]"),
        ("30000 2 1 7", "in:30001:11: error[E0504]"),
        ("\n29999 2 1 7;", "in:30002:1: warning[W0501]"),
    ] {
        let (_, messages) = game_of(lines.clone() + last);
        assert!(messages[0].starts_with(place), "{messages:?}");
    }
    let (_, messages) = game_of(lines.replace('\n', "") + "x");
    assert!(messages[0].starts_with(&format!("in:1:{}: ", lines.len() - 30_000 + 1)));
}

/// The code of the error for a text that goes on with `piece` for ever.
fn refusal_of_endless(beginning: &'static str, piece: &str, budget: &Budget) -> &'static str {
    struct Endless(Vec<u8>, usize);
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let count = (&self.0[self.1..]).read(buffer)?;
            self.1 = (self.1 + count) % self.0.len();
            Ok(count)
        }
    }
    let endless = Endless(piece.repeat(1 << 14).into_bytes(), 0);
    let stream = Stream::open(Box::new(beginning.as_bytes().chain(endless))).unwrap();
    let mut sources = Sources::default();
    let quotes = &mut Quotes::new("in", &mut sources);
    read_game(stream, &Overrides::default(), budget, quotes).diagnostics[0].code.unwrap().text()
}

#[test]
fn endless_text_meets_a_limit() {
    let usual = Budget::default();
    let small = Budget::new(10, None);
    assert_eq!(refusal_of_endless("parity 1;\n0 0 0 0", ",0", &usual), "E0921");
    assert_eq!(refusal_of_endless("parity 1;\n%", "comment ", &usual), "E0921");
    assert_eq!(refusal_of_endless("", "0 0 0 0;\n", &usual), "E0922");
    assert_eq!(refusal_of_endless("", "0 0 0 0,0,0,0,0,0,0,0;\n", &small), "E0901");
}

#[test]
fn solutions_come_back_as_written_and_survive_damage() {
    let options = Options { strategies: Strategies::Both, ..Options::default() };
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let model = game_of(random_text(rng)).0.unwrap();
        let problem = model.problem(&model.objectives[0]);
        let solution = solve(problem, options, &Budget::default()).unwrap();
        let mut text = vec![];
        write_solution(&mut text, &model, &solution).unwrap();
        let claimed = solution_of(&text, &model).unwrap().remove(0).1;
        assert_eq!(claimed.regions, Player::BOTH.map(|player| solution.region(player)));
        assert_eq!(claimed.strategies, solution.strategies);
        for _ in 0..5 {
            let mut bytes = text.clone();
            damage(rng, &mut bytes, &SPLINTERS);
            let Ok(file) = solution_of(&bytes, &model) else { continue };
            if bytes.contains(&b'%') {
                continue;
            }
            let rows = bytes.iter().filter(|&&byte| byte == b';').count();
            let has_header = bytes.contains(&b'p');
            let claimed: usize = file[0].1.regions.iter().map(|it| it.len()).sum();
            assert_eq!(claimed + usize::from(has_header), rows);
        }
    }
}
