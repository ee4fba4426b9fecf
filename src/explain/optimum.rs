//! Why no strategy keeps to a lower bound.

use super::phrases::{Remarks, cost_rules, raising};
use super::script::{Explanation, Script};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arena, Certificate, Player, Problem, Strategy, Vertex, Wait};
use crate::plays::OpenRequests;
use crate::report::{Folding, Meter, Narrator};

/// A play that ends when one request has waited for the lower bound.
pub struct ForcedWait {
    pub path: Vec<Vertex>,
    pub kind: usize,
    /// The request's position in the path.
    pub request: usize,
    pub wait: Wait,
}

impl ForcedWait {
    /// Sets his nogoods against her winning strategy. She neither enters his region nor follows the
    /// nogoods for ever, as both would lose, so the wait is completed.
    pub fn find(
        problem: Problem<'_>,
        hers: &Strategy,
        proof: &Certificate,
        budget: &Budget,
    ) -> Result<ForcedWait, Limit> {
        let mut nogood = &proof.nogoods[0];
        let mut path = vec![nogood.vertex];
        let mut state = hers.initial_state(nogood.vertex);
        let mut open = OpenRequests::at_start(problem, nogood.vertex);
        let mut raised_at = vec![0; problem.objective.kind_count()];
        loop {
            budget.admit_states(path.len(), "moves in a play")?;
            let here = nogood.vertex;
            let mut next = nogood.next.iter().map(|&index| &proof.nogoods[index as usize]);
            let longest_after = |&to: &Vertex| {
                let mut open = open.clone();
                let answered = open.advance(problem, to).answered;
                answered
                    .iter()
                    .chain(open.requests())
                    .map(|request| (request.wait, request.kind))
                    .max()
            };
            let to = match problem.arena.owner(here) {
                Player::Zero => hers.successor(state, here),
                Player::One => next.clone().next().map(|it| it.vertex).or_else(|| {
                    problem.arena.successors(here).iter().copied().max_by_key(longest_after)
                }),
            };
            let to = to.expect("her strategy has a move");
            path.push(to);
            if let Some((wait, kind)) =
                longest_after(&to).filter(|&(wait, _)| wait >= proof.at_least)
            {
                return Ok(ForcedWait { path, kind, request: raised_at[kind], wait });
            }
            open.advance(problem, to)
                .opened
                .iter()
                .for_each(|&kind| raised_at[kind] = path.len() - 1);
            state = hers.next_state(state, here, to);
            nogood = next.find(|it| it.vertex == to).expect("the nogoods cover every move");
        }
    }
}

pub fn tell(
    narrator: Narrator<'_>,
    forced: &ForcedWait,
    bound: Wait,
    folding: Folding,
) -> Explanation {
    let ForcedWait { ref path, kind, request, wait } = *forced;
    let [controller, opponent] = Player::BOTH.map(|player| narrator.player(player));
    let name = narrator.request(kind);
    let wait = narrator.amount(kind, wait);
    let message = format!("no strategy for {} keeps to less than {bound}", narrator.title());
    let label = format!("{opponent} holds off {name} for {wait}");
    let mut reason =
        Diagnostic::remark(message).at(narrator.response_span(kind, path[path.len() - 1]), label);
    let way_in = &path[..=request];
    let waiting = &path[request..];
    for rule in cost_rules(narrator, kind, waiting) {
        reason = reason.see(rule, "this charges for the wait");
    }
    let mut script = Script::new(narrator, folding);
    let arena = &narrator.model.arena;
    script.route_with("The way in", way_in, choices(arena, way_in), None);
    if !narrator.is_reaching() {
        script.sentence(&raising(narrator, kind, path[request]));
    }
    let title = format!("The wait runs up to {wait}");
    script.route_with(&title, waiting, choices(arena, waiting), Some(Meter::from_request(kind)));
    let preface = format!("This is how {opponent} forces such a wait, against the same strategy.");
    let conclusion = match choices(arena, path).is_empty() {
        true => format!("{controller} has no choice on the way."),
        false => format!(
            "Any other move of {controller} also lets {opponent} force a wait of {bound} or more, or win."
        ),
    };
    script.finish(reason, preface, [conclusion])
}

/// Marks the moves at which she has an alternative.
fn choices(arena: &Arena, path: &[Vertex]) -> Remarks {
    let remark = |(edge, position): (&[Vertex], usize)| {
        let count = arena.successors(edge[0]).len();
        let is_choice = arena.owner(edge[0]) == Player::Zero && count > 1;
        is_choice.then(|| (position, format!("1 of {count} moves")))
    };
    path.windows(2).zip(1..).filter_map(remark).collect()
}
