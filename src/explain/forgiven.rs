//! The request that Player 0 never answers or answers late, and that her objective forgives.

use rustc_hash::FxHashMap;

use super::phrases::{fair_loop, place};
use super::script::{Explanation, Script};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arena, Demand, Objective, Player, Problem, Strategy, Vertex};
use crate::plays::{Graph, OpenPaths, Overrun, Play, Round, Track};
use crate::report::{Folding, Meter, Narrator};

/// Sets her winning strategy against the one with which he wins the strict twin from `start`, so that
/// she wins the play although it leaves a request unanswered.
pub fn find(
    problem: Problem<'_>,
    strategies: [&Strategy; 2],
    start: Vertex,
    budget: &Budget,
) -> Result<Round, Limit> {
    Ok(blame(problem, duel(problem.arena, strategies, start, budget)?))
}

/// She must lose the play under the strict twin.
pub fn blame(problem: Problem<'_>, play: Play) -> Round {
    let objective = &problem.objective.strict_twin().expect("it forgives a request");
    Round::new(Problem { objective, ..problem }, play, None).expect("he wins the strict twin")
}

/// The longest wait of the first pair that misses its deadline under her strategy. A pair that can
/// wait without end is passed over, as its request is forgiven altogether.
pub fn late_at_first(
    problem: Problem<'_>,
    hers: &Strategy,
    start: Vertex,
    budget: &Budget,
) -> Result<Option<Overrun>, Limit> {
    let graph = &Graph::of_strategy(problem, Player::Zero, hers, std::iter::once(start), budget)?;
    late_among(problem, graph, budget)
}

/// The same for the plays of a graph.
pub fn late_among(
    problem: Problem<'_>,
    graph: &Graph,
    budget: &Budget,
) -> Result<Option<Overrun>, Limit> {
    // Only pairs have deadlines, and each pair has a track of its own.
    for (kind, track) in Track::all(problem, graph).enumerate() {
        let Some(deadline) = problem.objective.deadline(kind) else { continue };
        let paths = OpenPaths::new(&track, |_| true);
        if paths.stall(|step| track.cost(step) > 0).is_none()
            && let Some(miss) = Overrun::longest_past(deadline, kind, graph, &paths, budget)?
        {
            return Ok(Some(miss));
        }
    }
    Ok(None)
}

fn duel(
    arena: &Arena,
    strategies: [&Strategy; 2],
    start: Vertex,
    budget: &Budget,
) -> Result<Play, Limit> {
    let mut here = start;
    let mut states = strategies.map(|it| it.initial_state(start));
    let mut stem = Vec::new();
    let mut positions = FxHashMap::default();
    loop {
        if let Some(first) = positions.insert((here, states), stem.len()) {
            let cycle = stem.split_off(first);
            return Ok(Play { stem, cycle }.shortened());
        }
        stem.push(here);
        budget.admit_states(stem.len(), "moves in a play")?;
        let mover = arena.owner(here).index();
        let to = strategies[mover].successor(states[mover], here).expect("both strategies win");
        states = [0, 1].map(|player| strategies[player].next_state(states[player], here, to));
        here = to;
    }
}

pub fn tell(narrator: Narrator<'_>, round: &Round, folding: Folding) -> Explanation {
    let name = &narrator.objective.name;
    let request = narrator.request(round.kind);
    let [controller, opponent] = Player::BOTH.map(|player| narrator.player(player));
    let entry = round.play.entry();
    let place = place(narrator, round.play.start());
    let message = format!("but {place}, {opponent} can keep a request from ever being answered");
    let reason = Diagnostic::remark(message)
        .at(
            narrator.request_span(round.kind, entry[round.request]),
            format!("{request} is requested"),
        )
        .see(narrator.objective_span(), "this forgives finitely many unanswered requests")
        .help(advice(&narrator.objective.objective));
    let mut script = Script::new(narrator, folding);
    script.route("The way in", &entry[..=round.request]);
    script.open_request(round.kind, &entry[round.request..]);
    let (remarks, fairness) = fair_loop(narrator, &round.play);
    let title = "For ever round a loop that neither answers it nor raises it again";
    let waited = narrator.cost(round.kind, &entry[round.request..]);
    let meter = Meter { kind: round.kind, waited, turns: None };
    script.route_with(title, &round.play.turn(), remarks, Some(meter));
    let verdict = format!(
        "`{name}` counts this play as won. No strategy of {controller} answers every request."
    );
    let preface = format!("This is the same strategy of {controller}, in another play.");
    script.finish(reason, preface, fairness.into_iter().chain([verdict]))
}

fn advice(objective: &Objective) -> String {
    let family = if objective.odd_colors().is_some() { "parity" } else { "streett" };
    let strict = match objective.demand() {
        Demand::Classical | Demand::Strict => format!("strict {family}"),
        Demand::Finitary | Demand::Bounded => format!("strict cost {family} using steps"),
        Demand::Cost | Demand::BoundedCost | Demand::StrictCost => format!("strict cost {family}"),
    };
    format!("`{strict}` forgives none, and `avoid` rules out what must never happen")
}
