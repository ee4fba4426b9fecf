//! The legend, which explains only what the picture has.

use super::Drawing;
use super::picture::{Form, Picture, Stroke};
use crate::ir::{Costs, Demand, Player, Solution, VertexSet};
use crate::report::{bound, wording};
use crate::text::{number, some_of};

const NAMES_WIDTH: usize = 60;

pub struct Legend {
    pub title: Option<String>,
    /// By player.
    pub columns: [Vec<(Symbol, String)>; 2],
    pub notes: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    None,
    Outline(Form),
    Fill(Player),
    Line(Stroke),
}

impl Legend {
    pub fn of(picture: &Picture<'_>) -> Legend {
        let Drawing { model, objective, solution, .. } = picture.drawing;
        let column = |player: Player| {
            let form = [picture.round, Form::Square][player.index()];
            let owned = format!("owned by {}", model.player_names[player.index()]);
            let results = solution.into_iter().flat_map(|it| results(picture, it, player));
            [(Symbol::Outline(form), owned)].into_iter().chain(results).collect()
        };
        let under =
            model.restriction.as_ref().map_or(String::new(), |it| format!(" under {}", it.name));
        Legend {
            title: objective.map(|named| {
                format!("objective {}{under}: {}", named.name, wording::condition(model, named))
            }),
            columns: Player::BOTH.map(column),
            notes: [notes_on_deadlines(picture), notes_on_marks(picture), notes_on_scene(picture)]
                .concat(),
        }
    }

    /// The columns side by side.
    pub fn rows(&self) -> impl Iterator<Item = [(Symbol, &str); 2]> {
        (0..self.columns[0].len().max(self.columns[1].len())).map(|row| {
            self.columns.each_ref().map(|column| match column.get(row) {
                Some((symbol, meaning)) => (*symbol, meaning.as_str()),
                None => (Symbol::None, ""),
            })
        })
    }
}

fn results(picture: &Picture<'_>, solution: &Solution, player: Player) -> Vec<(Symbol, String)> {
    let Drawing { model, scene, objective, .. } = picture.drawing;
    if scene.nodes.iter().all(|node| picture.winner(node) != Some(player)) {
        return Vec::new();
    }
    let wins = format!("{} wins", model.player_names[player.index()]);
    let mut entries = vec![(Symbol::Fill(player), wins)];
    for (stroke, meaning) in [
        (Stroke::Always(player), "by taking this edge"),
        (Stroke::Sometimes(player), "or this one, depending on the play so far"),
    ] {
        if scene.links.iter().any(|link| picture.stroke(link) == stroke) {
            entries.push((Symbol::Line(stroke), meaning.to_owned()));
        }
    }
    let has_deadlines = objective.is_some_and(|named| named.objective.has_deadlines());
    let mut remarks = Vec::from_iter(match solution.strategy(player) {
        None => Some("with a strategy that only --strategy shows".to_owned()),
        Some(strategy) => strategy.restarts.then(|| match has_deadlines {
            true => "and beginning afresh after each wait that is too long".to_owned(),
            false => "and stalling longer each time".to_owned(),
        }),
    });
    if let (Player::Zero, Some(objective)) = (player, objective) {
        remarks.extend(bound::phrase(model, objective, solution));
        remarks.extend(solution.caveats.iter().map(|&it| wording::caveat(model, objective, it)));
    }
    entries.extend(remarks.into_iter().map(|remark| (Symbol::None, remark)));
    entries
}

fn notes_on_deadlines(picture: &Picture<'_>) -> Vec<String> {
    const MOST_NOTES: usize = 12;
    let Drawing { model, objective: Some(named), solution, .. } = picture.drawing else {
        return Vec::new();
    };
    let is_long_run = named.objective.demand().is_eventually_bounded();
    let note = |kind| {
        let deadline = wording::amount(model, named, kind, named.objective.deadline(kind)?);
        let wait = solution.and_then(|solution| solution.waits.get(kind));
        let wait = wait.map_or(String::new(), |wait| format!(", and waits at most {wait}"));
        let when = if is_long_run { "in the long run, " } else { "" };
        Some(format!(
            "{when}{} is due within {deadline}{wait}",
            wording::kind_name(model, named, kind)
        ))
    };
    let mut notes = Vec::from_iter((0..named.objective.kind_count()).filter_map(note));
    if notes.len() > MOST_NOTES {
        let rest = notes.drain(MOST_NOTES - 1..).count();
        notes.push(format!("{} more pairs have deadlines", number(rest)));
    }
    if !notes.is_empty() && solution.is_some() && !is_long_run {
        notes.push("a vertex's winner is that of a play that begins there".to_owned());
    }
    notes
}

fn notes_on_marks(picture: &Picture<'_>) -> Vec<String> {
    let Drawing { scene, objective, .. } = picture.drawing;
    let mut notes = Vec::new();
    if !picture.requested.is_empty() {
        notes.push("below a name: ? requests a pair, ! responds to it".to_owned());
    }
    if picture.requested.len() < picture.pairs.len() {
        notes.push("below a name: ! meets what has to recur".to_owned());
    }
    if scene.nodes.iter().any(|node| picture.ending(node.vertex).is_some()) {
        notes.push("a play ends at a double border".to_owned());
    }
    let demand = objective.map(|objective| objective.objective.demand());
    let uses_steps = objective.is_some_and(|named| {
        let counts_edges = |kind| *named.objective.costs(kind) == Costs::STEPS;
        picture.costs.is_empty()
            && named.objective.demand().measures_waits()
            && (0..named.objective.kind_count()).all(counts_edges)
    });
    if uses_steps {
        notes.push("every edge costs 1".to_owned());
    }
    if !picture.costs.is_empty() {
        let names = picture.costs.iter().map(|costs| costs.name.to_string());
        let names = some_of(names, picture.costs.len(), NAMES_WIDTH);
        let remark = if demand == Some(Demand::Classical) { "; it plays no part here" } else { "" };
        notes.push(format!("beside an edge: its cost in {names}, unless 0{remark}"));
    }
    notes
}

fn notes_on_scene(picture: &Picture<'_>) -> Vec<String> {
    let Drawing { model, scene, .. } = picture.drawing;
    let mut notes = Vec::new();
    if picture.starts().next().is_some() {
        notes.push("an arrow from nowhere marks a start vertex".to_owned());
    }
    if scene.nodes.iter().any(|node| picture.memory(node).is_some()) {
        notes.push("a vertex appears once for each state of the winner's memory".to_owned());
    }
    let all = model.arena.vertex_count();
    let shown = VertexSet::of(all, scene.nodes.iter().map(|node| node.vertex)).len();
    let part = format!("{} of {} vertices", number(shown), number(all));
    if scene.nodes.iter().any(|node| node.strategy.is_some()) {
        notes.push(format!("showing the plays of the winner's strategy, on {part}"));
    } else if shown < all {
        notes.push(format!("showing {part}"));
    }
    notes
}
