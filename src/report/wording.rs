//! The phrases that annotated source and summaries share.

use super::bound;
use super::style::Tone;
pub use super::vertex_name::{name, write_name};
use crate::ir::{Caveat, Goal, Player, Solution, VertexSet, Wait, winner_from};
use crate::model::claims::{Refutation, Verdict};
use crate::model::{Claim, Model, NamedObjective};
use crate::syntax;
use crate::text::{MOST_LINES_UNFOLDED, clipped, counted, number, printable, some_of};

/// How a result says that it is symbolic.
pub const ON_DIAGRAMS: &str = "on decision diagrams";

/// Like `7 vertices, 10 edges`.
pub fn size(model: &Model) -> String {
    let vertices = model.vertex_count().map(|count| counted(count, "vertex", "vertices"));
    let mut parts = vec![vertices.unwrap_or_else(|| "vertices not counted".to_owned())];
    parts.extend(model.edge_count().map(|count| counted(count, "edge", "edges")));
    parts.extend(model.is_symbolic().then(|| ON_DIAGRAMS.to_owned()));
    parts.join(", ")
}

/// Like `streett assuming clears, avoiding 3 vertices`.
pub fn condition(model: &Model, objective: &NamedObjective) -> String {
    const NAMES_WIDTH: usize = 60;
    let mut text = objective.objective.goal_name().to_string();
    let kinds = 0..objective.objective.kind_count();
    if let count @ 1.. = kinds.filter_map(|kind| objective.objective.deadline(kind)).count() {
        text += &format!(" with {}", counted(count, "deadline", "deadlines"));
    }
    let assumed = pair_names(model, &objective.assumed);
    if let count @ 1.. = assumed.len() {
        text += &format!(" assuming {}", some_of(assumed.into_iter(), count, NAMES_WIDTH));
    }
    match model.avoided_count(objective) {
        Some(count) => text += &format!(", avoiding {}", counted(count, "vertex", "vertices")),
        None if objective.objective.avoided.is_some() => text += ", with `avoid`",
        None => {}
    }
    text
}

/// The names of some of the model's pairs, with one name for all the instances of a declaration.
pub fn pair_names(model: &Model, pairs: &[usize]) -> Vec<String> {
    let declared = |pair: usize| &model.pairs[pair].name.declared;
    let names = pairs.chunk_by(|&one, &other| declared(one) == declared(other)).map(|group| {
        let all = model.pairs.iter().filter(|pair| pair.name.declared == *declared(group[0]));
        match all.count() == group.len() {
            true => vec![declared(group[0]).clone()],
            false => group.iter().map(|&pair| model.pairs[pair].name.to_string()).collect(),
        }
    });
    names.flatten().collect()
}

/// Who wins, and what is known of the bound.
pub fn outcome(model: &Model, named: &NamedObjective, solution: &Solution) -> (Tone, String) {
    let tone = solution.winner_from(&model.starts).map_or(Tone::Plain, Tone::Player);
    let bound =
        bound::phrase(model, named, solution).map_or(String::new(), |bound| format!("; {bound}"));
    (tone, who_wins(model, named, &solution.region0) + &bound)
}

/// Like `player0 wins from the start`.
pub fn who_wins(model: &Model, named: &NamedObjective, region0: &VertexSet) -> String {
    let winner = winner_from(region0, &model.starts);
    let player = &model.player_names[winner.unwrap_or(Player::Zero).index()];
    let starts = model.start_count();
    let place = match (winner, model.has_chosen_starts) {
        (Some(_), false) => "everywhere".to_owned(),
        (Some(_), true) if starts == 1_u8.into() => "from the start".to_owned(),
        (Some(_), true) if starts == 2_u8.into() => "from both start vertices".to_owned(),
        (Some(_), true) => format!("from all {} start vertices", number(starts)),
        (None, has_chosen_starts) => {
            let won = model.won_start_count(named, region0);
            let kind = if has_chosen_starts { "start " } else { "" };
            format!("from {} of {} {kind}vertices", number(won), number(starts))
        }
    };
    format!("{player} wins {place}")
}

/// The outcome with whatever was left out of it, and then each caveat.
pub fn result(model: &Model, named: &NamedObjective, solution: &Solution) -> Vec<(Tone, String)> {
    let (tone, mut text) = outcome(model, named, solution);
    let objective = &named.objective;
    if let Some(advice) = bound::unmeasured(model, named, solution) {
        text.extend(["; ", advice]);
    }
    if objective.goal == Goal::Safety && objective.avoided.iter().all(|it| it.is_empty()) {
        text += "; no play reaches what it avoids";
    }
    let caveats =
        solution.caveats.iter().map(|&found| (Tone::Heading, caveat(model, named, found)));
    [(tone, text)].into_iter().chain(caveats).collect()
}

/// To follow the news that Player 0 wins.
pub fn caveat(model: &Model, objective: &NamedObjective, caveat: Caveat) -> String {
    let (Caveat::Forgiven { from } | Caveat::Late { from } | Caveat::Unfair { from }) = caveat;
    let but = match model.starts.iter().eq([from]) {
        true => "but".to_owned(),
        false => format!("but from {},", name(model, from)),
    };
    let plays = if model.is_symbolic() { "within the winning region" } else { "of the strategy" };
    match caveat {
        Caveat::Forgiven { .. } => {
            format!("{but} a request may never be answered, which `strict` forbids")
        }
        Caveat::Late { .. } => {
            format!("{but} a deadline may be missed at first, which `strict cost` forbids")
        }
        Caveat::Unfair { .. } if matches!(objective.objective.goal, Goal::Reach { .. }) => {
            format!("{but} no play {plays} is fair, so none has to reach the goal")
        }
        Caveat::Unfair { .. } => {
            format!("{but} no play {plays} is fair, so nothing has to be answered")
        }
    }
}

/// The verdicts of each `expect`. One with clauses has a claim for each of their values.
pub fn by_item<'a>(
    model: &Model,
    verdicts: &'a [(usize, Verdict)],
) -> impl Iterator<Item = &'a [(usize, Verdict)]> {
    verdicts
        .chunk_by(|one, other| model.expectations[one.0].span == model.expectations[other.0].span)
}

/// One phrase for the verdicts of one `expect`. It tells of the first claim that fails, or else of
/// the first that is open.
pub fn verdict(
    model: &Model,
    verdicts: &[(usize, Verdict)],
    solution: &Solution,
) -> (Tone, String) {
    let failed = verdicts.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Fails(_)));
    let open = verdicts.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Open(_)));
    let (index, verdict) = failed.clone().chain(open).next().unwrap_or(&verdicts[0]);
    let claim = &model.expectations[*index].claim;
    // The source does not show which of several claims is meant.
    let instead = match claim {
        Claim::Bound { comparison, value, .. } if verdicts.len() > 1 => {
            format!(", claimed {} {value}", comparison.symbol())
        }
        _ => String::new(),
    };
    match verdict {
        Verdict::Holds => (Tone::Good, "holds".to_owned()),
        Verdict::Fails(why @ Refutation::Bound(_)) => {
            let more = match failed.count() - 1 {
                0 => String::new(),
                count => format!("; {} too", counted(count, "more fails", "more fail")),
            };
            (Tone::Bad, format!("FAILS: {}{instead}{more}", why.describe(model, claim)))
        }
        Verdict::Fails(why) => (Tone::Bad, format!("FAILS: {}", why.describe(model, claim))),
        Verdict::Open(known) if claim.stopped_search(solution).is_some() => {
            (Tone::Bad, format!("undecided: {}{instead}", bound::claimed(claim, *known)))
        }
        Verdict::Open(_) => (Tone::Quiet, "needs --optimal".to_owned()),
    }
}

/// The pair or the color that a kind of request stands for.
pub fn kind_name(model: &Model, objective: &NamedObjective, kind: usize) -> String {
    match (objective.objective.odd_colors(), objective.pairs.get(kind)) {
        (Some(odd_colors), _) => format!("color {}", odd_colors[kind]),
        (None, Some(&pair)) => model.pairs[pair].name.to_string(),
        (None, None) => "the goal".to_owned(),
    }
}

/// Like `3 grants`, `1 unit of grants` or `1 step`. The name of a cost function is its author's
/// word, and is never inflected.
pub fn amount(model: &Model, objective: &NamedObjective, kind: usize, wait: Wait) -> String {
    let costs = objective.costs.get(kind).map(|&index| &model.costs[index]);
    match (costs.filter(|costs| !costs.is_steps()), wait) {
        (None, 1) => "1 step".to_owned(),
        (None, _) => format!("{wait} steps"),
        (Some(costs), 1) => format!("1 unit of {}", costs.name.declared),
        (Some(costs), _) => format!("{wait} {}", costs.name.declared),
    }
}

/// Like `at most 3 grants`, or `at most 3 grants (deadline 4)`.
pub fn wait(model: &Model, objective: &NamedObjective, kind: usize, wait: Wait) -> String {
    let when =
        if objective.objective.demand().is_eventually_bounded() { " in the long run" } else { "" };
    let deadline = objective.objective.deadline(kind);
    let deadline = deadline.map_or(String::new(), |deadline| format!(" (deadline {deadline})"));
    format!("at most {}{when}{deadline}", amount(model, objective, kind, wait))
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
    kinds.sort_by_key(|&(wait, kind)| {
        (std::cmp::Reverse(wait), objective.costs.get(kind), objective.objective.deadline(kind))
    });
    let phrase = |&(longest, kind): &(Wait, usize)| wait(model, objective, kind, longest);
    let groups = Vec::from_iter(kinds.chunk_by(|one, other| phrase(one) == phrase(other)));
    let is_folded = groups.len() > MOST_PHRASES + MOST_LINES_UNFOLDED;
    let (shown, hidden) = groups.split_at(if is_folded { MOST_PHRASES } else { groups.len() });
    let mut phrases = Vec::from_iter(shown.iter().map(|&group| {
        let names = group.iter().map(|&(_, kind)| kind_name(model, objective, kind));
        let verb = match (&objective.objective.goal, group) {
            (Goal::Reach { .. }, _) => "is reached after",
            (_, [_]) => "waits",
            _ => "wait",
        };
        format!("{} {verb} {}", some_of(names, group.len(), NAMES_WIDTH), phrase(&group[0]))
    }));
    if is_folded {
        let rest: usize = hidden.iter().map(|group| group.len()).sum();
        phrases.push(format!("{} more wait no longer", number(rest)));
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
