//! Why no strategy keeps to a lower bound.

use super::phrases::{Remarks, cost_rules};
use super::script::{Explanation, Script};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::ir::{Certificate, Nogood, Player, Problem, State, Strategy, Vertex, Wait};
use crate::plays::{OpenRequests, Overrun, Request, Trail};
use crate::report::{Folding, Meter, Narrator, bound};

/// A play in which a request without a deadline waits for the lower bound. Where only the long run
/// counts, it does so again and again.
///
/// It sets his nogoods against her winning strategy. She neither enters his region, nor follows the
/// nogoods for ever, nor keeps missing deadlines, as each would lose. So the wait is completed.
pub fn forced_wait(
    problem: Problem<'_>,
    hers: &Strategy,
    proof: &Certificate,
    budget: &Budget,
) -> Result<Overrun, Limit> {
    let mut nogood = &proof.nogoods[0];
    let mut duel = Duel { problem, hers, proof, state: hers.initial_state(nogood.vertex) };
    let mut trail = Trail::new(nogood.vertex);
    loop {
        if let Some(forced) = trail.restart((nogood.vertex, duel.state), budget)? {
            return Ok(forced);
        }
        let (path, forced) = duel.play_from(nogood, budget)?;
        let played = forced.as_ref().map_or(1, |forced| forced.path.len());
        match forced {
            Some(forced) if problem.objective.demand().is_bounded() => return Ok(forced),
            Some(forced) => trail.add(forced),
            None => {}
        }
        trail.extend(&path[played - 1..]);
        nogood = duel.fresh_at(trail.vertex()).expect("he goes on from a fresh nogood");
    }
}

struct Duel<'a> {
    problem: Problem<'a>,
    hers: &'a Strategy,
    proof: &'a Certificate,
    /// That of her strategy.
    state: State,
}

impl<'a> Duel<'a> {
    /// Follows the nogoods until a wait has been too long, and he can begin afresh if he has to.
    /// The first wait that completes the bound is absent if she only missed a deadline.
    fn play_from(
        &mut self,
        mut nogood: &'a Nogood,
        budget: &Budget,
    ) -> Result<(Vec<Vertex>, Option<Overrun>), Limit> {
        let Duel { problem, hers, proof, .. } = *self;
        let mut path = vec![nogood.vertex];
        let mut open = OpenRequests::at_start(problem, nogood.vertex);
        let mut forced = None;
        let mut is_late = false;
        loop {
            budget.admit_states(path.len(), "moves in a play")?;
            let here = nogood.vertex;
            let mut next = nogood.next.iter().map(|&index| &proof.nogoods[index as usize]);
            let merit = |&to: &Vertex| {
                let (longest, misses) = self.advance(&mut open.clone(), to);
                let ends = forced.is_some() || is_late || longest.is_some() || misses;
                (ends && self.may_end_at(to), longest.map(|request| request.wait))
            };
            let to =
                match problem.arena.owner(here) {
                    Player::Zero => hers.successor(self.state, here),
                    Player::One => next.clone().next().map(|nogood| nogood.vertex).or_else(|| {
                        problem.arena.successors(here).iter().copied().max_by_key(merit)
                    }),
                };
            let to = to.expect("her strategy has a move");
            path.push(to);
            self.state = hers.next_state(self.state, here, to);
            let (longest, misses) = self.advance(&mut open, to);
            forced = forced.or_else(|| longest.map(|request| Overrun::new(path.clone(), request)));
            is_late |= misses;
            if (forced.is_some() || is_late) && self.may_end_at(to) {
                return Ok((path, forced));
            }
            nogood = next.find(|nogood| nogood.vertex == to).expect("the nogoods cover every move");
        }
    }

    /// The longest wait that completes the bound, and whether the move misses a deadline.
    fn advance(&self, open: &mut OpenRequests, to: Vertex) -> (Option<Request>, bool) {
        let events = open.advance(self.problem, to);
        let completes = |request: &Request| {
            request.wait >= self.proof.at_least
                && self.problem.objective.deadline(request.kind).is_none()
        };
        let requests = events.answered.iter().chain(open.requests()).copied().filter(completes);
        (requests.max_by_key(|request| (request.wait, request.kind)), !events.late.is_empty())
    }

    fn may_end_at(&self, vertex: Vertex) -> bool {
        self.problem.objective.demand().is_bounded() || self.fresh_at(vertex).is_some()
    }

    fn fresh_at(&self, vertex: Vertex) -> Option<&'a Nogood> {
        let mut nogoods = self.proof.nogoods.iter();
        nogoods.find(|nogood| nogood.vertex == vertex && nogood.is_fresh(self.problem))
    }
}

pub fn tell(
    narrator: Narrator<'_>,
    forced: &Overrun,
    bound: Wait,
    folding: Folding,
) -> Explanation {
    let Overrun { ref path, kind, request, wait, ref way_back } = *forced;
    let [controller, opponent] = Player::BOTH.map(|player| narrator.player(player));
    let name = narrator.request(kind);
    let wait = narrator.amount(kind, wait);
    let scope = bound::scope(narrator.model, narrator.objective);
    let message = format!("no strategy for {} keeps to less than {bound}{scope}", narrator.title());
    let label = format!("{opponent} holds off {name} for {wait}");
    let mut reason =
        Diagnostic::remark(message).at(narrator.response_span(kind, path[path.len() - 1]), label);
    let way_in = &path[..=request];
    let waiting = &path[request..];
    for rule in cost_rules(narrator, kind, waiting) {
        reason = reason.see(rule, "this charges for the wait");
    }
    let mut script = Script::new(narrator, folding);
    script.route_with("The way in", way_in, choices(narrator, way_in), None);
    let first_stage = script.next_number();
    if !narrator.is_reaching() {
        script.open_request(kind, &waiting[..1]);
    }
    let title = format!("The wait runs up to {wait}");
    script.route_with(&title, waiting, choices(narrator, waiting), Some(Meter::from_request(kind)));
    let back = way_back.as_deref().unwrap_or_default();
    script.route_with("Back to the request", back, choices(narrator, back), None);
    let preface = format!("This is how {opponent} forces such a wait, against the same strategy.");
    let again = way_back.as_ref().map(|_| {
        format!("And so on from step {first_stage}, so that the wait counts in the long run.")
    });
    let or_miss = if narrator.has_deadlines() { ", or a missed deadline" } else { "" };
    let conclusion = match choices(narrator, path).is_empty() && choices(narrator, back).is_empty()
    {
        true => format!("{controller} has no choice on the way."),
        false => format!(
            "Any other move of {controller} also lets {opponent} force a wait of {bound} or more{or_miss}, or win."
        ),
    };
    script.finish(reason, preface, again.into_iter().chain([conclusion]))
}

/// Marks the moves at which she has an alternative.
fn choices(narrator: Narrator<'_>, path: &[Vertex]) -> Remarks {
    let remark = |(edge, position): (&[Vertex], usize)| {
        let count = narrator.move_count(edge[0]);
        let is_choice = narrator.model.arena.owner(edge[0]) == Player::Zero && count > 1_u8.into();
        is_choice.then(|| (position, format!("1 of {count} moves")))
    };
    path.windows(2).zip(1..).filter_map(remark).collect()
}
