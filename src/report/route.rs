//! Stretches of a play. Short names stand in a row, and long ones give way to a line for each
//! move, with who made it and what it changed. Either way a long stretch can lose its middle, and
//! each line can end with the cost so far.

use std::collections::BTreeMap;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::changes::{Parts, has_long_names};
use super::narrator::Narrator;
use crate::ir::{Vertex, Wait};
use crate::model::{Model, Source};
use crate::text::{MOST_LINES_UNFOLDED, number};

/// A folded route shows this many moves at each end, and as many with a remark. Names in a row are
/// counted in place of moves.
const MOVES_AT_AN_END: usize = 12;
/// Names in a row fill this many columns. A longer line does not push the costs of the others right.
const WIDTH: usize = 64;

/// What becomes of the middle of a long route.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Folding {
    #[default]
    Folded,
    /// The fold says that `--full` shows it.
    FoldedUnlessFull,
    Full,
}

/// Words the moves of one game.
#[derive(Clone, Copy)]
pub struct Moves<'a> {
    narrator: Narrator<'a>,
    has_long_names: bool,
}

/// Where a move leads, and what else there is to know of it.
pub struct Told {
    pub target: String,
    pub detail: String,
}

#[derive(Clone, Copy, Default)]
pub struct Stretch<'a> {
    pub path: &'a [Vertex],
    /// The vertex before the path, if the reader has followed the play up to here.
    pub before: Option<Vertex>,
    /// Each is about the move to that position of the path.
    pub remarks: &'a [(usize, String)],
    pub meter: Option<Meter>,
    /// Whether another request of the meter's kind has waited longer, so that the lines must say
    /// whose cost they show.
    pub has_older_request: bool,
    pub folding: Folding,
}

/// The wait of a request that is open all along a stretch.
#[derive(Clone, Copy)]
pub struct Meter {
    pub kind: usize,
    /// What it has waited when the stretch begins.
    pub waited: Wait,
    /// How often the stretch is played in a row, unless that is for ever.
    pub turns: Option<Wait>,
}

impl Meter {
    /// For a stretch that begins with the request, and is played once.
    pub fn from_request(kind: usize) -> Meter {
        Meter { kind, waited: 0, turns: Some(1) }
    }

    /// The wait at one place in each turn, like `4, then 6, ..., 12`.
    fn readings(self, first: Wait, per_turn: Wait) -> String {
        let after = |turns: Wait| first.saturating_add(per_turn.saturating_mul(turns));
        match self.turns {
            _ if per_turn == 0 => first.to_string(),
            Some(..=1) => first.to_string(),
            Some(2) => format!("{first}, then {}", after(1)),
            Some(3) => format!("{first}, then {}, {}", after(1), after(2)),
            Some(turns) => format!("{first}, then {}, ..., {}", after(1), after(turns - 1)),
            None => format!("{first}, then {}, ...", after(1)),
        }
    }
}

struct Line {
    text: String,
    /// The position in the path that the play has come to at the end of the line.
    reached: usize,
}

impl<'a> Moves<'a> {
    pub fn new(narrator: Narrator<'a>) -> Moves<'a> {
        Moves { narrator, has_long_names: has_long_names(narrator.model) }
    }

    /// With the names of its parameters, if it is long.
    pub fn whole(self, vertex: Vertex) -> String {
        self.parts(vertex).map_or_else(|| self.narrator.name(vertex), |parts| parts.whole())
    }

    fn parts(self, vertex: Vertex) -> Option<Parts> {
        let parts = self.has_long_names.then(|| Parts::of(self.narrator.model, vertex));
        parts.filter(|parts| !parts.is_plain())
    }

    /// `before` is the vertex before `from`.
    pub fn tell(self, before: Option<Vertex>, from: Vertex, to: Vertex) -> Told {
        let model = self.narrator.model;
        match self.parts(to) {
            Some(parts) => {
                let detail = parts.changes_since(&Parts::of(model, from));
                Told { target: parts.family, detail }
            }
            None => {
                let detail = propositions(model, before, from, to).unwrap_or_default();
                Told { target: self.narrator.name(to), detail }
            }
        }
    }

    /// Whether the names of its vertices tell all there is to a path.
    fn is_terse(self) -> bool {
        let model = self.narrator.model;
        !self.has_long_names
            && model.restriction.is_none()
            && !model.vertices.has_memory()
            && !matches!(model.source, Source::Automaton(_))
    }

    /// To follow a colon.
    pub fn route(self, stretch: Stretch<'_>) -> String {
        let is_filled = self.is_terse() && stretch.remarks.is_empty();
        let mut lines = if is_filled { self.filled(stretch) } else { self.move_by_move(stretch) };
        let is_inline = is_filled && matches!(&lines[..], [only] if only.text.len() <= WIDTH / 2);
        if let Some(meter) = stretch.meter {
            self.add_costs(stretch, meter, &mut lines);
        }
        let lead = if is_inline { " " } else { "\n  " };
        lines.iter().flat_map(|line| [lead, &line.text]).collect()
    }

    /// As many names on a line as fit, with a line of its own for the fold.
    fn filled(self, Stretch { path, folding, .. }: Stretch<'_>) -> Vec<Line> {
        let middle = MOVES_AT_AN_END..path.len().saturating_sub(MOVES_AT_AN_END);
        if folding == Folding::Full
            || self.fill(path, middle.clone()).nth(MOST_LINES_UNFOLDED).is_none()
        {
            return self.fill(path, 0..path.len()).collect();
        }
        let text = format!("-> {}", fold(middle.len(), folding));
        let head = self.fill(path, 0..middle.start);
        let tail = self.fill(path, middle.end..path.len());
        head.chain([Line { text, reached: middle.end - 1 }]).chain(tail).collect()
    }

    fn fill(self, path: &[Vertex], positions: Range<usize>) -> impl Iterator<Item = Line> {
        let named = move |position: usize| (position, self.narrator.name(path[position]));
        let mut names = positions.map(named).peekable();
        std::iter::from_fn(move || {
            let (mut reached, name) = names.next()?;
            let mut text = if reached == 0 { name } else { format!("-> {name}") };
            while let Some((position, name)) =
                names.next_if(|(_, name)| text.len() + name.len() < WIDTH)
            {
                text.extend([" -> ", &name]);
                reached = position;
            }
            Some(Line { text, reached })
        })
    }

    fn move_by_move(self, stretch: Stretch<'_>) -> Vec<Line> {
        let Stretch { path, before, folding, .. } = stretch;
        let mut remarks: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (position, remark) in stretch.remarks {
            remarks.entry(*position).or_default().push(remark.clone());
        }
        let shown = shown_moves(stretch);
        let row = |&position: &usize| {
            self.row(stretch, position, remarks.remove(&position).unwrap_or_default())
        };
        let rows = Vec::from_iter(shown.iter().map(row));
        let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
        let widths = [width(0), width(1)];
        let mut lines = Vec::new();
        if before.is_none() || rows.is_empty() {
            lines.push(Line { text: format!("from {}", self.whole(path[0])), reached: 0 });
        }
        for (&position, [mover, target, rest]) in shown.iter().zip(&rows) {
            let reached = position - 1;
            if let hidden @ 1.. = reached - lines.last().map_or(0, |line| line.reached) {
                let text = format!("{} to {}", fold(hidden, folding), self.whole(path[reached]));
                lines.push(Line { text, reached });
            }
            let text =
                format!("{} -> {}  {rest}", padded(mover, widths[0]), padded(target, widths[1]));
            lines.push(Line { text: text.trim_end().to_owned(), reached: position });
        }
        lines
    }

    /// Who moves to this position, where to, and the rest.
    fn row(self, stretch: Stretch<'_>, position: usize, remarks: Vec<String>) -> [String; 3] {
        let Stretch { path, before, .. } = stretch;
        let from = path[position - 1];
        let to = path[position];
        let before = position.checked_sub(2).map(|earlier| path[earlier]).or(before);
        let Told { target, detail } = self.tell(before, from, to);
        let rule = self.narrator.policy_rule(from, to).map(|(number, _)| format!("rule {number}"));
        let rest = match Vec::from_iter(rule.into_iter().chain(remarks)).join("; ").as_str() {
            "" => detail,
            remarks => format!("{detail}  ({remarks})").trim_start().to_owned(),
        };
        [self.narrator.player(self.narrator.model.arena.owner(from)).to_owned(), target, rest]
    }

    /// Ends each line that has a move with the wait there. Folded moves count like the others.
    fn add_costs(self, stretch: Stretch<'_>, meter: Meter, lines: &mut [Line]) {
        let Stretch { path, has_older_request, .. } = stretch;
        let label = match has_older_request {
            true if self.narrator.is_standing(meter.kind) => "cost counted afresh",
            true => "cost of the new request",
            false => "cost so far",
        };
        let widths = lines.iter().map(|line| line.text.width());
        let width = widths.filter(|&width| width <= WIDTH + " -> ".len()).max().unwrap_or(0);
        let per_turn = self.narrator.cost(meter.kind, path);
        let mut wait = meter.waited;
        let mut counted = 0;
        for Line { text, reached } in lines.iter_mut().filter(|line| line.reached > 0) {
            wait = wait.saturating_add(self.narrator.cost(meter.kind, &path[counted..=*reached]));
            counted = *reached;
            *text =
                format!("{}  [{label}: {}]", padded(text, width), meter.readings(wait, per_turn));
        }
    }
}

fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.width()))
}

fn fold(hidden: usize, folding: Folding) -> String {
    let hint = if folding == Folding::FoldedUnlessFull { ", which `--full` shows" } else { "" };
    format!("({} more{hint})", number(hidden))
}

/// What a move in the game of an automaton sets, like `r & !c`.
pub fn propositions(
    model: &Model,
    before: Option<Vertex>,
    from: Vertex,
    to: Vertex,
) -> Option<String> {
    let Source::Automaton(automaton) = &model.source else { return None };
    automaton.wording(&model.arena, before, from, to)
}

/// The positions that the shown moves lead to, ascending.
fn shown_moves(Stretch { path, remarks, folding, .. }: Stretch<'_>) -> Vec<usize> {
    let moves = 1..path.len();
    if folding == Folding::Full {
        return moves.collect();
    }
    let mut shown = Vec::from_iter(moves.clone().take(MOVES_AT_AN_END));
    shown.extend(moves.rev().take(MOVES_AT_AN_END));
    shown.extend(remarks.iter().map(|&(position, _)| position).take(MOVES_AT_AN_END));
    shown.sort_unstable();
    let gaps = shown.windows(2).map(|pair| pair[0] + 1..pair[1]);
    shown.extend(Vec::from_iter(gaps.filter(|gap| gap.len() <= MOST_LINES_UNFOLDED).flatten()));
    shown.sort_unstable();
    shown.dedup();
    shown
}
