//! A strategy as a table that a person can follow.

use unicode_width::UnicodeWidthStr;

use super::narrator::Narrator;
use super::strategy_rows::{Next, Place, Row, Target, rows};
use super::wording::name;
use crate::ir::{Player, Strategy, Vertex};
use crate::model::Model;
use crate::text::{MOST_LINES_UNFOLDED, number};

/// Lines of text, each made when it is asked for. Rows past `most_rows` are left out, if they are
/// more than two. A positional strategy's moves are left out where they are `shown_elsewhere`, and a
/// move without an alternative always is.
pub fn table(
    Narrator { model, objective }: Narrator<'_>,
    player: Player,
    strategy: &Strategy,
    most_rows: usize,
    shown_elsewhere: impl Fn(Vertex) -> bool,
) -> impl Iterator<Item = String> {
    let is_positional = strategy.is_positional();
    let mut rows = rows(&model.arena, player, strategy);
    let has_choices = !rows.is_empty();
    rows.retain(|row| !(is_positional && row.place.vertex().is_some_and(&shown_elsewhere)));
    let description = match (is_positional, has_choices, rows.is_empty()) {
        (true, false, _) => "there is no choice to make".to_owned(),
        (true, true, true) => "positional, as shown in the arena".to_owned(),
        (true, true, false) => "positional".to_owned(),
        (false, _, _) => memory(model, strategy),
    };
    let title = format!("strategy of {}: {description}", model.player_names[player.index()]);
    let occasions = [
        (objective.objective.has_deadlines(), "after each missed deadline"),
        (
            objective.objective.is_about_a_bound(),
            "when a request has waited longer than a counter, which then goes up",
        ),
    ];
    let occasions = occasions.into_iter().filter(|&(applies, _)| applies && strategy.restarts);
    let restart = Vec::from_iter(occasions.map(|(_, when)| format!("  begins afresh {when}")));
    let hidden = rows.len().saturating_sub(most_rows);
    let rest = (hidden > MOST_LINES_UNFOLDED).then(|| {
        let cuts_a_list = rows.drain(most_rows..).any(|row| matches!(row.place, Place::List(_)));
        let lists = if cuts_a_list { ", including the lists that `by list` refers to" } else { "" };
        format!("  and {} more rows{lists}; `--format summary` prints them all", number(hidden))
    });
    let heading: &[&str] =
        if is_positional { &["at", "plays"] } else { &["at", "state", "move", "new state"] };
    let body = aligned(heading, rows, move |row| cells(model, player, row, is_positional));
    [title].into_iter().chain(restart).chain(body).chain(rest)
}

fn memory(model: &Model, strategy: &Strategy) -> String {
    let exceptions = strategy.initial.iter().filter(|&&(_, state)| state != 0);
    let exceptions =
        exceptions.map(|&(vertex, state)| format!(", in {state} from {}", name(model, vertex)));
    let states = number(strategy.memory as usize);
    format!("{states} memory states, starting in 0{}", String::from_iter(exceptions))
}

fn cells(model: &Model, player: Player, row: &Row, is_positional: bool) -> Vec<String> {
    let list = |index: usize| format!("list {}", index + 1);
    let (place, state) = match row.place {
        Place::Vertex(vertex, Some(state)) => (name(model, vertex), state.to_string()),
        Place::Vertex(vertex, None) => (name(model, vertex), "any".to_owned()),
        Place::List(index) => (list(index), String::new()),
    };
    let target = match row.target {
        Target::Vertex(vertex) => name(model, vertex),
        Target::Any => "any move".to_owned(),
        Target::AnyOther => "any other move".to_owned(),
    };
    if is_positional {
        return vec![place, target];
    }
    let is_own = row.place.vertex().is_some_and(|vertex| model.arena.owner(vertex) == player);
    let verb = if is_own { "plays" } else { "sees " };
    let next = match row.next {
        Next::Unchanged => String::new(),
        Next::State(state) => state.to_string(),
        Next::ByList(index) => format!("by {}", list(index)),
    };
    vec![place, state, format!("{verb} {target}"), next]
}

/// Nothing, if there are no rows. Each row is worded twice, to measure it and to print it, since
/// the text of a large table would not fit in memory.
fn aligned(
    heading: &[&str],
    rows: Vec<Row>,
    cells: impl Fn(&Row) -> Vec<String>,
) -> impl Iterator<Item = String> {
    let mut widths = Vec::from_iter(heading.iter().map(|title| title.width()));
    for row in &rows {
        for (width, cell) in widths.iter_mut().zip(cells(row)) {
            *width = cell.width().max(*width);
        }
    }
    let line = move |cells: Vec<String>| {
        let pad =
            |(cell, width): (&String, &usize)| format!("  {cell}{:1$}", "", width - cell.width());
        String::from_iter(cells.iter().zip(&widths).map(pad)).trim_end().to_owned()
    };
    let heading = Vec::from_iter(heading.iter().map(|&title| title.to_owned()));
    let heading = (!rows.is_empty()).then_some(heading);
    heading.into_iter().chain(rows.into_iter().map(move |row| cells(&row))).map(line)
}
