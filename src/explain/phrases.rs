//! What all explanations say alike.

use crate::diagnostic::{Diagnostic, Span};
use crate::ir::{Player, Vertex, Wait};
use crate::plays::Play;
use crate::report::{Narrator, has_long_names, wording};
use crate::text::some_of;

/// Each is about the move to that position of a path.
pub type Remarks = Vec<(usize, String)>;

pub const TOO_LONG: &str =
    "The play has neither ended nor closed a loop by now, so the rest is not told.";

pub fn headline(narrator: Narrator<'_>, winner: Player, place: &str, why: &str) -> Diagnostic {
    let winner = narrator.player(winner);
    let title = narrator.title();
    Diagnostic::remark(format!("{winner} wins {title} {place}: {why}"))
}

/// Says how Player 0 behaves in a play that she loses.
pub fn preface(narrator: Narrator<'_>, behavior: &str) -> String {
    let [controller, opponent] = Player::BOTH.map(|player| narrator.player(player));
    match &narrator.model.restriction {
        Some(policy) if policy.choices.is_empty() => {
            return format!("The policy leaves {controller} no choice in this play.");
        }
        Some(policy) if policy.chooser == Player::One => {
            return format!(
                "Where the policy leaves {controller} a choice, {opponent} makes it in this play."
            );
        }
        _ => {}
    }
    format!(
        "This is one play against one behavior of {controller}, who {behavior}. Every other behavior loses too."
    )
}

/// Whether Player 1 has one here.
pub fn has_choice(narrator: Narrator<'_>, vertex: Vertex) -> bool {
    narrator.model.arena.owner(vertex) == Player::One && narrator.move_count(vertex) > 1_u8.into()
}

/// The first few rules that charge a request along `path`.
pub fn cost_rules(narrator: Narrator<'_>, kind: usize, path: &[Vertex]) -> Vec<Span> {
    const MOST_RULES: usize = 3;
    const MOST_LOOKUPS: usize = 100;
    let charged = path.windows(2).filter(|edge| narrator.cost(kind, edge) > 0).take(MOST_LOOKUPS);
    let mut rules = Vec::new();
    for rule in charged.filter_map(|edge| narrator.cost_rule_span(kind, edge[0], edge[1])) {
        if rules.len() < MOST_RULES && !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    rules
}

/// Like "from `a`".
pub fn place(narrator: Narrator<'_>, vertex: Vertex) -> String {
    let model = narrator.model;
    match model.has_chosen_starts && model.starts.iter().eq([vertex]) {
        true => "from the start".to_owned(),
        false => format!("from `{}`", narrator.name(vertex)),
    }
}

/// Like "at `a`". A long name is left to the routes, which lead there anyway.
pub fn spot(narrator: Narrator<'_>, vertex: Vertex) -> String {
    const LONGEST_NAME: usize = 24;
    let name = narrator.name(vertex);
    if name.len() > LONGEST_NAME || has_long_names(narrator.model) {
        "here".to_owned()
    } else {
        format!("at `{name}`")
    }
}

pub fn raising(narrator: Narrator<'_>, kind: usize, vertex: Vertex) -> String {
    let request = narrator.request(kind);
    let spot = spot(narrator, vertex);
    match narrator.is_standing(kind) {
        true => format!("The wait for {request} begins {spot}"),
        false => format!("A request of {request} is raised {spot}"),
    }
}

/// A request of the same kind is still open, and has waited for `older`.
pub fn raising_again(narrator: Narrator<'_>, kind: usize, vertex: Vertex, older: Wait) -> String {
    let request = narrator.request(kind);
    let spot = spot(narrator, vertex);
    let older = narrator.amount(kind, older);
    match narrator.is_standing(kind) {
        true => format!("After {older}, the wait for {request} is counted afresh {spot}"),
        false => format!(
            "A new request of {request} is raised {spot} (an older one is open, and has waited {older})"
        ),
    }
}

/// Like `` `a`, `b(1)` and `c` ``, for some of the model's pairs.
pub fn listed(narrator: Narrator<'_>, pairs: &[usize]) -> String {
    const WIDTH: usize = 60;
    let names = wording::pair_names(narrator.model, pairs);
    let quoted = Vec::from_iter(names.iter().map(|name| format!("`{name}`")));
    match quoted.split_last() {
        Some((last, others @ [_, ..])) if others.concat().len() <= WIDTH => {
            format!("{} and {last}", others.join(", "))
        }
        _ => some_of(quoted.into_iter(), names.len(), WIDTH),
    }
}

/// The first move of the loop that leads to such a vertex.
pub fn first_in_turn(play: &Play, is_wanted: impl Fn(Vertex) -> bool) -> Option<usize> {
    (1..=play.cycle.len()).find(|position| is_wanted(play.cycle[position % play.cycle.len()]))
}

/// Shows where the loop meets each assumption, and says that it is fair, or else why that does not
/// help her. It has nothing to say without assumptions.
pub fn fair_loop(narrator: Narrator<'_>, play: &Play) -> (Remarks, Option<String>) {
    if let Some(why) = narrator.unfairness(play) {
        let text =
            format!("The loop is not fair, as {why}.\nBut no assumption excuses a long wait.");
        return (Vec::new(), Some(text));
    }
    let mut remarks = Vec::new();
    let mut met = Vec::new();
    let mut idle = Vec::new();
    for &index in &narrator.objective.assumed {
        let pair = &narrator.model.pairs[index];
        match first_in_turn(play, |vertex| pair.response.contains(vertex)) {
            Some(position) => {
                remarks.push((position, format!("meets {}", pair.name)));
                met.push(index);
            }
            None => idle.push(index),
        }
    }
    let clauses = [("meets", met), ("never requests", idle)].into_iter();
    let clauses = clauses.filter(|(_, pairs)| !pairs.is_empty());
    let clauses =
        Vec::from_iter(clauses.map(|(verb, pairs)| format!("{verb} {}", listed(narrator, &pairs))));
    let text = format!("The play is fair: its loop {}.", clauses.join(", and "));
    (remarks, (!clauses.is_empty()).then_some(text))
}
