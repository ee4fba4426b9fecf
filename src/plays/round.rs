//! A play that Player 0 loses by a request that stays open, and the request to blame.

use super::{OpenRequests, Play, cost_along};
use crate::ir::{Assumption, Problem, Vertex, VertexSet, Wait};

/// A play in which one request is never answered, unless he cuts it short after some turns.
#[derive(Debug)]
pub struct Round {
    pub play: Play,
    pub kind: usize,
    /// The request's position in the play. It is in the stem, or at the beginning of the loop.
    pub request: usize,
    pub cost_per_turn: Wait,
    pub turns: Wait,
    /// The request's wait after those turns, which is longer than in the round before.
    pub wait: Wait,
}

impl Round {
    /// Picks the request to blame, if Player 0 loses the play under the bounded or strict condition
    /// without any deadlines.
    pub fn new(problem: Problem<'_>, play: Play, previous: Option<&Round>) -> Option<Round> {
        let kind = blame(problem, &play)?;
        let round = Round::blaming(problem, play, kind, previous);
        let visits = |set: &VertexSet| round.play.cycle.iter().any(|&vertex| set.contains(vertex));
        let is_met = |it: &Assumption| visits(&it.response) || !visits(&it.request);
        let needs_an_answer = round.is_raised_each_turn() || problem.objective.demand().is_strict();
        let is_fair = problem.objective.assumptions.iter().all(is_met);
        (round.cost_per_turn > 0 || (needs_an_answer && is_fair)).then_some(round)
    }

    pub(super) fn blaming(
        problem: Problem<'_>,
        mut play: Play,
        kind: usize,
        previous: Option<&Round>,
    ) -> Round {
        let cost_per_turn = cost_along(problem, kind, &play.turn());
        let raises = |&vertex: &Vertex| problem.raises(vertex, kind);
        let request = match play.cycle.iter().position(raises) {
            Some(offset) => {
                play.stem.extend(&play.cycle[..offset]);
                play.cycle.rotate_left(offset);
                play.stem.len()
            }
            None => {
                let answer = play.stem.iter().rposition(|&vertex| problem.answers(vertex, kind));
                let since = answer.unwrap_or(0);
                since + play.stem[since..].iter().position(raises).expect("the request is open")
            }
        };
        let before = cost_along(problem, kind, &play.entry()[request..]);
        let (fewer_turns, shorter_wait) = previous.map_or((0, 0), |it| (it.turns, it.wait));
        let too_few = shorter_wait.saturating_sub(before).checked_div(cost_per_turn).unwrap_or(0);
        let turns = too_few.max(fewer_turns) + 1;
        Round {
            play,
            kind,
            request,
            cost_per_turn,
            turns,
            wait: before.saturating_add(turns.saturating_mul(cost_per_turn)),
        }
    }

    pub fn is_raised_each_turn(&self) -> bool {
        self.request == self.play.stem.len()
    }
}

/// A kind that is open and that the loop never answers. One that the loop charges for is preferred,
/// and then one that it raises.
fn blame(problem: Problem<'_>, play: &Play) -> Option<usize> {
    let mut open = OpenRequests::at_start(problem, play.start());
    play.unrolled(1)[1..].iter().for_each(|&to| _ = open.advance(problem, to));
    let turn = play.turn();
    let starved = open.kinds().filter(|&kind| !turn.iter().any(|&it| problem.answers(it, kind)));
    let rank = |&kind: &usize| {
        let is_raised = turn.iter().any(|&vertex| problem.raises(vertex, kind));
        (cost_along(problem, kind, &turn) == 0, !is_raised)
    };
    starved.min_by_key(rank)
}
