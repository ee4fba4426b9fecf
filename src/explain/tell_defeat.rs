//! Words a win of Player 1 by a request that stays open, or by an avoided vertex.

use super::phrases::{cost_rules, fair_loop, has_choice, headline, place, preface};
use super::script::{Explanation, Script};
use crate::diagnostic::Diagnostic;
use crate::ir::{Demand, Goal, Player, Vertex, Wait};
use crate::plays::{Defeat, Ending, Round};
use crate::report::{Folding, Meter, Moves, Narrator};

pub fn tell(narrator: Narrator<'_>, defeat: &Defeat, folding: Folding) -> Explanation {
    let mut script = Script::new(narrator, folding);
    script.route("At first, past a missed deadline that is forgiven", &defeat.way_in);
    let mut first_stages = Vec::new();
    let mut fairness = None;
    for (index, round) in defeat.rounds.iter().enumerate() {
        first_stages.push(script.next_number());
        let previous = index.checked_sub(1).map(|index| &defeat.rounds[index]);
        let stays = defeat.ending == Ending::Stays && index + 1 == defeat.rounds.len();
        if narrator.is_rejecting(round.play.cycle[0]) {
            return tell_rejected(narrator, defeat, round, script);
        }
        let mut waited = add_approach(narrator, previous, round, stays, &mut script);
        let mut remarks = Vec::new();
        if stays {
            (remarks, fairness) = fair_loop(narrator, &round.play);
            // No request is answered from here on, so the oldest has the wait that matters.
            waited = script.oldest_wait(round.kind);
        }
        let meter = Meter { kind: round.kind, waited, turns: (!stays).then_some(round.turns) };
        let title = loop_title(narrator, round, stays);
        script.route_with(&title, &round.play.turn(), remarks, Some(meter));
    }
    let (reason, conclusion) = match (&defeat.ending, &defeat.rounds[..]) {
        (Ending::Avoided(path), _) => return tell_avoided(narrator, defeat, path, script),
        (Ending::Stays, [.., last]) => {
            (reason(narrator, defeat, last, None), stuck(narrator, last))
        }
        (&Ending::Repeats { round }, [.., last]) => (
            reason(narrator, defeat, last, Some(&defeat.rounds[round])),
            format!(
                "And so on from step {}. The play comes back to wait longer each time, so no bound holds.",
                first_stages[round]
            ),
        ),
        (_, rounds) if narrator.has_deadlines() => (
            reason(narrator, defeat, &rounds[0], rounds.last()),
            "And so on. The play comes back to wait longer each time, unless it stays in a loop\n\
             that never answers, or keeps missing deadlines."
                .to_owned(),
        ),
        (_, rounds) => (
            reason(narrator, defeat, &rounds[0], rounds.last()),
            "And so on. The play comes back to wait longer each time, unless it stays in a loop\n\
             that never answers. Either way no bound holds."
                .to_owned(),
        ),
    };
    if defeat.ending != Ending::Stays && !narrator.objective.assumed.is_empty() {
        fairness = Some("No assumption excuses a long wait.".to_owned());
    }
    let behavior = match narrator.objective.objective.goal {
        Goal::Reach { .. } if narrator.is_excerpt() => "heads for the goal",
        _ if narrator.is_excerpt() => "heads for an answer to the\nmost urgent request",
        Goal::Reach { .. } => "goes the shortest way to the\ngoal if there is one",
        Goal::Respond { .. } | Goal::Safety => {
            "goes the shortest way to an\nanswer whenever there is one"
        }
    };
    script.finish(reason, preface(narrator, behavior), [conclusion].into_iter().chain(fairness))
}

fn tell_avoided(
    narrator: Narrator<'_>,
    defeat: &Defeat,
    path: &[Vertex],
    mut script: Script<'_>,
) -> Explanation {
    let start = defeat.way_in[0];
    let last = path[path.len() - 1];
    let winner = narrator.player(Player::One);
    let why = "the play cannot be kept from an avoided vertex";
    let mut reason = headline(narrator, Player::One, &place(narrator, start), why)
        .at(narrator.avoided_span(), "the play gets here");
    if let Some(edge) = path.windows(2).rfind(|edge| has_choice(narrator, edge[0])) {
        let label = format!("{winner} leads it there with this move");
        reason = reason.see(narrator.move_span(edge[0], edge[1]), label);
    }
    match path {
        [_] => script.sentence("The play begins at an avoided vertex"),
        _ => script.route("The way to an avoided vertex", path),
    }
    let lost = format!("The play is lost at `{}`.", Moves::new(narrator).whole(last));
    let no_excuse = "No assumption excuses an avoided vertex.".to_owned();
    let no_excuse = (!narrator.objective.assumed.is_empty()).then_some(no_excuse);
    let preface = match narrator.has_deadlines() || narrator.is_excerpt() {
        true => preface(narrator, "tries to hold out"),
        false => preface(narrator, "holds out for as long as\npossible"),
    };
    script.finish(reason, preface, [lost].into_iter().chain(no_excuse))
}

/// The play misses a transition of an automaton. The game makes that a request which is never
/// answered, but the automaton's author wrote no such request.
fn tell_rejected(
    narrator: Narrator<'_>,
    defeat: &Defeat,
    round: &Round,
    mut script: Script<'_>,
) -> Explanation {
    let sink = round.play.cycle[0];
    let mut path = Vec::from_iter(round.play.vertices().take_while(|&vertex| vertex != sink));
    let why = narrator.missing_transition(path.last().copied(), sink);
    let place = place(narrator, defeat.way_in[0]);
    let reason = headline(narrator, Player::One, &place, &why);
    path.push(sink);
    let name = narrator.name(sink);
    match path[..] {
        [_] => script.sentence(&format!("The play begins at `{name}`")),
        _ => script.route("The way to the missing transition", &path),
    }
    let controller = narrator.player(Player::Zero);
    let preface = format!(
        "This is one play against one behavior of {controller}. Every other behavior loses too."
    );
    let lost = format!("`{name}` stands for a run that cannot go on, which the automaton rejects.");
    script.finish(reason, preface, [lost])
}

fn stuck(narrator: Narrator<'_>, last: &Round) -> String {
    let [controller, winner] = Player::BOTH.map(|player| narrator.player(player));
    let objective = &narrator.objective.objective;
    let way = if objective.avoided.is_some() { "safe way" } else { "way" };
    let verb = if narrator.is_standing(last.kind) { "get to" } else { "answer" };
    let request = narrator.request(last.kind);
    if narrator.is_excerpt() {
        return format!(
            "The play stays there for ever, and {controller} does not {verb} {request}."
        );
    }
    let in_time = if narrator.has_deadlines() { " and meet every deadline" } else { "" };
    format!(
        "The play stays there for ever: {winner} leaves {controller} no {way} to {verb} {request}{in_time}."
    )
}

/// `following` is the round that answers `round` at last, unless he stays in its loop.
fn reason(
    narrator: Narrator<'_>,
    defeat: &Defeat,
    round: &Round,
    following: Option<&Round>,
) -> Diagnostic {
    let request = narrator.request(round.kind);
    let turn = round.play.turn();
    let place = place(narrator, defeat.way_in[0]);
    let mut reason = headline(narrator, Player::One, &place, &why(narrator, round, &defeat.ending));
    let raised_at = round.play.entry()[round.request];
    reason = match narrator.is_standing(round.kind) {
        true if following.is_some() => reason,
        true => {
            reason.at(narrator.response_span(round.kind, raised_at), "the loop never gets here")
        }
        false => {
            let label = format!("{request} is requested");
            reason.at(narrator.request_span(round.kind, raised_at), label)
        }
    };
    let edge = turn.windows(2).find(|edge| has_choice(narrator, edge[0])).unwrap_or(&turn);
    let label = loop_label(narrator, edge[0], round.kind, following.is_none());
    reason = reason.see(narrator.move_span(edge[0], edge[1]), label);
    let cost = narrator.amount(round.kind, round.cost_per_turn);
    for rule in cost_rules(narrator, round.kind, &turn) {
        reason = reason.see(rule, format!("this charges for the loop, which costs {cost} a turn"));
    }
    if let Some(entry) = following.map(|following| following.play.entry())
        && let Some(position) = answer_in(narrator, round, &entry)
    {
        let span = narrator.response_span(round.kind, entry[position]);
        reason = reason.see(span, "the answer comes, but later each time");
    }
    if following.is_none() && narrator.unfairness(&round.play).is_none() {
        reason = reason.see(narrator.assumed_span(), "the play is fair");
    }
    if let Some(deadline) = narrator.deadline(round.kind).filter(|_| round.cost_per_turn > 0) {
        let label =
            format!("the wait outgrows this deadline of {}", narrator.amount(round.kind, deadline));
        return reason.see(narrator.deadline_span(round.kind), label);
    }
    match demand(narrator, round.kind) {
        Some(demand) => reason.see(narrator.objective_span(), demand),
        None => reason,
    }
}

fn why(narrator: Narrator<'_>, round: &Round, ending: &Ending) -> String {
    let request = narrator.request(round.kind);
    match ending {
        Ending::Stays if narrator.is_reaching() => "the goal is never reached".to_owned(),
        Ending::Stays if narrator.is_standing(round.kind) => format!("{request} does not recur"),
        Ending::Stays if round.is_raised_each_turn() => {
            format!("{request} is requested again and again, and never answered")
        }
        Ending::Stays => format!("a request of {request} waits for ever"),
        Ending::Repeats { .. } => format!("requests of {request} wait longer each time"),
        Ending::GoesOn | Ending::Avoided(_) | Ending::Late { .. } => {
            "requests wait longer each time".to_owned()
        }
    }
}

fn loop_label(narrator: Narrator<'_>, from: Vertex, kind: usize, stays: bool) -> String {
    let how_long = if stays { "for ever" } else { "longer each time" };
    let looper = if has_choice(narrator, from) { narrator.player(Player::One) } else { "the play" };
    let request = narrator.request(kind);
    match narrator.is_standing(kind) {
        true => format!("{looper} can loop here without {request}, {how_long}"),
        false => format!("{looper} can loop here while {request} is open, {how_long}"),
    }
}

/// Absent if it goes without saying.
fn demand(narrator: Narrator<'_>, kind: usize) -> Option<&'static str> {
    Some(match narrator.objective.objective.demand() {
        _ if narrator.is_reaching() => return None,
        Demand::Classical | Demand::Strict if narrator.is_standing(kind) => return None,
        Demand::Classical => "all but finitely many requests must be answered",
        Demand::Bounded => "every step counts, and all waits must be bounded",
        Demand::Finitary => "every step counts, and waits must be bounded in the long run",
        Demand::Strict => "every request must be answered",
        Demand::StrictCost => "every request must be answered, and all waits must be bounded",
        Demand::BoundedCost => "all waits must be bounded",
        Demand::Cost => "waits must be bounded in the long run",
    })
}

/// Where `path` first answers the request that `round` kept open.
fn answer_in(narrator: Narrator<'_>, round: &Round, path: &[Vertex]) -> Option<usize> {
    path.iter().position(|&vertex| narrator.problem().answers(vertex, round.kind))
}

/// The stages from the beginning of `round` to its loop. Gives what the request has waited by then.
fn add_approach(
    narrator: Narrator<'_>,
    previous: Option<&Round>,
    round: &Round,
    stays: bool,
    script: &mut Script<'_>,
) -> Wait {
    let entry = round.play.entry();
    let is_missed_goal = stays && narrator.is_standing(round.kind);
    if is_missed_goal && previous.is_none() {
        return add_way_past_goal(narrator, round.kind, &entry, script);
    }
    let way_in = &entry[..=round.request];
    match previous {
        None => script.route("The way in", way_in),
        Some(previous) => {
            let Round { kind, wait: waited, .. } = *previous;
            let meter = Meter { waited, ..Meter::from_request(kind) };
            if let Some(position) = answer_in(narrator, previous, way_in) {
                let path = &way_in[..=position];
                let wait = narrator.amount(kind, waited + narrator.cost(kind, path));
                script.wait(&format!("The answer comes at last, after {wait}"), path, meter);
                script.route("On to the next request", &way_in[position..]);
            } else {
                script.wait("With that request still open, on to the next", way_in, meter);
            }
        }
    }
    script.open_request(round.kind, &entry[round.request..]);
    narrator.cost(round.kind, &entry[round.request..])
}

/// The way to a loop that misses a goal. The wait for the goal begins after it was last met.
fn add_way_past_goal(
    narrator: Narrator<'_>,
    kind: usize,
    entry: &[Vertex],
    script: &mut Script<'_>,
) -> Wait {
    let last_met = entry.iter().rposition(|&vertex| narrator.problem().answers(vertex, kind));
    let since = last_met.map_or(0, |position| position + 1);
    if since > 0 && narrator.objective.objective.demand().measures_waits() {
        script.route("The way in", &entry[..=since]);
        script.open_request(kind, &entry[since..]);
    } else {
        script.wait("The way in", entry, Meter::from_request(kind));
    }
    narrator.cost(kind, &entry[since..])
}

fn loop_title(narrator: Narrator<'_>, round: &Round, stays: bool) -> String {
    let [cost, wait] =
        [round.cost_per_turn, round.wait].map(|wait| narrator.amount(round.kind, wait));
    let how_often = match round.turns {
        1 => "Once".to_owned(),
        2 => "Twice".to_owned(),
        turns => format!("{turns} times"),
    };
    let forever = match narrator.is_standing(round.kind) {
        true => format!("For ever round a loop without {}", narrator.request(round.kind)),
        false => "For ever round a loop".to_owned(),
    };
    match (stays, round.cost_per_turn) {
        (false, _) => {
            format!("{how_often} round a loop, at {cost} a turn, until it has waited {wait}")
        }
        (true, 1..) => format!("{forever}, at {cost} a turn"),
        (true, 0) if narrator.is_standing(round.kind) => forever,
        (true, 0) if round.is_raised_each_turn() => {
            format!("{forever}, which raises it again on each turn")
        }
        (true, 0) => format!("{forever}, which never answers it"),
    }
}
