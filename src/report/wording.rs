//! The phrases that annotated source and summaries share.

use super::claims::{Interval, Verdict};
use super::style::Tone;
use crate::ir::{Bound, Player, Requests, Solution, Vertex, Wait};
use crate::model::{Model, NamedObjective};
use crate::syntax;
use crate::text::{clipped, printable};

/// With commas from 10,000 on.
pub fn number(count: usize) -> String {
    match count {
        ..10_000 => count.to_string(),
        _ => indicatif::HumanCount(count as u64).to_string(),
    }
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", number(count), if count == 1 { one } else { many })
}

/// Like `7 vertices, 10 edges`.
pub fn size(model: &Model) -> String {
    let vertices = counted(model.arena.vertex_count(), "vertex", "vertices");
    format!("{vertices}, {}", counted(model.arena.edge_count(), "edge", "edges"))
}

/// As it would be typed, but safe to print and of a bounded length.
pub fn name(model: &Model, vertex: Vertex) -> String {
    let mut name = String::new();
    write_name(model, vertex, &mut name);
    name
}

pub fn write_name(model: &Model, vertex: Vertex, out: &mut String) {
    const LONGEST_NAME: usize = 200;
    let start = out.len();
    model.names.write_typed(vertex, out);
    let name = &out[start..];
    if name.len() > LONGEST_NAME || !name.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        let safe = printable(&clipped(name, LONGEST_NAME)).into_owned();
        out.replace_range(start.., &safe);
    }
}

/// The first of `total` items, and as many more as fit in `width` bytes: `a, b and 5 more`.
pub fn some_of(items: impl Iterator<Item = String>, total: usize, width: usize) -> String {
    let (mut shown, mut length) = (Vec::new(), 0);
    for item in items {
        length += item.len() + 2;
        if length > width && !shown.is_empty() {
            break;
        }
        shown.push(item);
    }
    match total - shown.len() {
        0 => shown.join(", "),
        rest => format!("{} and {} more", shown.join(", "), number(rest)),
    }
}

/// Who wins, and what is known of the bound.
pub fn outcome(model: &Model, solution: &Solution) -> (Tone, String) {
    let winner = solution.winner_from(&model.starts);
    let player = &model.player_names[winner.unwrap_or(Player::Zero).index()];
    let starts = model.starts.len();
    let place = match (winner, model.has_start_line) {
        (Some(_), false) => "everywhere".to_owned(),
        (Some(_), true) if starts == 1 => "from the start".to_owned(),
        (Some(_), true) if starts == 2 => "from both start vertices".to_owned(),
        (Some(_), true) => format!("from all {} start vertices", number(starts)),
        (None, has_start_line) => {
            let mut won = model.starts.clone();
            won.keep_only(&solution.region0);
            let kind = if has_start_line { "start " } else { "" };
            format!("from {} of {} {kind}vertices", number(won.len()), number(starts))
        }
    };
    let known = Interval::of(solution);
    let bound = match (&solution.bound, known.at_most) {
        (Bound::Optimal(bound), _) => format!("; bound {bound} (optimal)"),
        (Bound::Between { .. }, _) => format!("; bound {known} (search stopped)"),
        (_, Some(guarantee)) => format!("; guarantees bound {guarantee}"),
        (_, None) => String::new(),
    };
    (winner.map_or(Tone::Plain, Tone::Player), format!("{player} wins {place}{bound}"))
}

pub fn verdict(model: &Model, verdict: &Verdict, solution: &Solution) -> (Tone, String) {
    match (verdict, &solution.bound) {
        (Verdict::Holds, _) => (Tone::Good, "holds".to_owned()),
        (Verdict::Fails(why), _) => (Tone::Bad, format!("FAILS: {}", why.describe(model))),
        (Verdict::Open(known), Bound::Between { .. }) => {
            (Tone::Bad, format!("undecided: the optimal bound is {known}"))
        }
        (Verdict::Open(_), _) => (Tone::Quiet, "needs --optimal".to_owned()),
    }
}

/// The pair or the color that a kind of request stands for.
pub fn kind_name(model: &Model, objective: &NamedObjective, kind: usize) -> String {
    match &objective.objective.requests {
        Requests::Pairs(_) => model.pairs[objective.pairs[kind]].name.clone(),
        Requests::Colors { odd_colors, .. } | Requests::ColorsWithOwnCosts { odd_colors, .. } => {
            format!("color {}", odd_colors[kind])
        }
    }
}

/// Like `3 grants`. The unit is the name of the cost function.
pub fn amount(model: &Model, objective: &NamedObjective, kind: usize, wait: Wait) -> String {
    let unit = match objective.costs.get(kind) {
        Some(&costs) => model.costs[costs].name.split('(').next().unwrap_or_default(),
        None if wait == 1 => "step",
        None => "steps",
    };
    format!("{wait} {unit}")
}

/// Like `at most 3 grants`.
pub fn wait(model: &Model, objective: &NamedObjective, kind: usize, wait: Wait) -> String {
    let when =
        if objective.objective.demand.is_eventually_bounded() { " in the long run" } else { "" };
    format!("at most {}{when}", amount(model, objective, kind, wait))
}

/// A phrase for each wait that occurs among `kinds`, the longest first.
pub fn waits(
    model: &Model,
    objective: &NamedObjective,
    solution: &Solution,
    kinds: impl Iterator<Item = usize>,
) -> Vec<String> {
    const MOST_PHRASES: usize = 12;
    const NAMES_WIDTH: usize = 36;
    let mut kinds =
        Vec::from_iter(kinds.filter_map(|kind| Some((*solution.waits.get(kind)?, kind))));
    kinds.sort_by_key(|&(wait, kind)| (std::cmp::Reverse(wait), objective.costs.get(kind)));
    let phrase = |&(longest, kind): &(Wait, usize)| wait(model, objective, kind, longest);
    let mut groups = kinds.chunk_by(|one, other| phrase(one) == phrase(other));
    let mut phrases = Vec::from_iter(groups.by_ref().take(MOST_PHRASES).map(|group| {
        let names = group.iter().map(|&(_, kind)| kind_name(model, objective, kind));
        let verb = if group.len() == 1 { "waits" } else { "wait" };
        format!("{} {verb} {}", some_of(names, group.len(), NAMES_WIDTH), phrase(&group[0]))
    }));
    match groups.map(<[_]>::len).sum() {
        0 => {}
        rest => phrases.push(format!("{} no longer", counted(rest, "more waits", "more wait"))),
    }
    phrases
}

/// A piece of source on one short line, without its comments.
pub fn quote(source: &str) -> String {
    const LONGEST_QUOTE: usize = 60;
    let mut words = String::new();
    for token in syntax::tokens(source) {
        match token.kind.is_trivia() {
            true if words.ends_with(' ') => {}
            true => words.push(' '),
            false => words.push_str(token.text),
        }
    }
    printable(&clipped(&words, LONGEST_QUOTE)).into_owned()
}
