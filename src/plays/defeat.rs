//! Finds a play that shows how Player 1's strategy wins. It is an example to be told, and no proof.
//!
//! Any play of a winning strategy would be lost by Player 0, but one in which she does not try
//! explains nothing. So she takes the shortest way to an answer for her oldest request, and gives a
//! kind up only when the graph of his strategy has no safe way to one. Once she is at the same node
//! with the same requests to serve, the play has closed its loop. A request that the loop never
//! answers is blamed.
//!
//! A strategy that restarts wins by ever longer waits. So the play is told in rounds, each of which
//! goes round its loop often enough to beat the wait of the round before.
//!
//! Each round builds the graph of his strategy, and searches it once for each answer that she
//! seeks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::walks::Heights;
use super::{Graph, Node, OpenRequests, Play, Step, cost_along, raised_at};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Strategy, Vertex, Wait};

/// How many rounds are played in search of an ending. If there is none, only the first two are kept.
const MOST_ROUNDS: usize = 3;

/// Each round begins where the one before has its loop, with his strategy begun afresh.
#[derive(Debug)]
pub struct Defeat {
    pub rounds: Vec<Round>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// After the rounds, of which there may be none, she cannot keep from an avoided vertex. She holds
    /// out as long as she can.
    Avoided(Vec<Vertex>),
    /// He never leaves the last loop.
    Stays,
    /// The last round ends where this one began.
    Repeats { round: usize },
    /// The rounds that follow are different ones.
    GoesOn,
}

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

impl Defeat {
    /// The strategy must win from `start`.
    pub fn find(
        problem: Problem<'_>,
        strategy: &Strategy,
        start: Vertex,
        budget: &Budget,
    ) -> Result<Defeat, Limit> {
        let mut rounds: Vec<Round> = Vec::new();
        let mut open = OpenRequests::at_start(problem, start);
        let ending = loop {
            let roots = std::iter::once(open.vertex());
            let graph = Graph::of_strategy(problem, Player::One, strategy, roots, budget)?;
            let heights = Heights::of(&graph);
            if let Some(path) = heights.longest(&graph) {
                break Ending::Avoided(graph.vertices(&path));
            }
            let play = Pursuit::new(problem, &graph, &heights, open.clone()).play(budget)?;
            let round = Round::new(problem, play, rounds.last());
            let is_only_a_loop = round.play.stem.is_empty();
            if is_only_a_loop
                && let Some(last) = rounds.pop_if(|it| it.play.cycle == round.play.cycle)
            {
                // He stays, so what counts is the request that the loop itself keeps raising.
                rounds.push(Round::blaming(problem, last.play, round.kind, rounds.last()));
                break Ending::Stays;
            }
            let is_final = !strategy.restarts || round.cost_per_turn == 0 || is_only_a_loop;
            let length = round.play.stem.len() + round.play.cycle.len();
            round.play.vertices().skip(1).take(length).for_each(|to| _ = open.advance(problem, to));
            rounds.push(round);
            match rounds.iter().position(|round| round.play.start() == open.vertex()) {
                _ if is_final => break Ending::Stays,
                Some(round) if rounds.len() > 1 => break Ending::Repeats { round },
                _ if rounds.len() == MOST_ROUNDS => break Ending::GoesOn,
                _ => {}
            }
        };
        if ending == Ending::GoesOn {
            rounds.truncate(2);
        }
        Ok(Defeat { rounds, ending })
    }
}

impl Round {
    /// Picks the request to blame for a play that Player 0 loses under the bounded or strict
    /// condition.
    pub fn new(problem: Problem<'_>, play: Play, previous: Option<&Round>) -> Round {
        let kind = blame(problem, &play);
        Round::blaming(problem, play, kind, previous)
    }

    fn blaming(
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
fn blame(problem: Problem<'_>, play: &Play) -> usize {
    let mut open = OpenRequests::at_start(problem, play.start());
    let length = play.stem.len() + play.cycle.len();
    play.vertices().skip(1).take(length).for_each(|to| _ = open.advance(problem, to));
    let turn = play.turn();
    let starved = open.kinds().filter(|&kind| !turn.iter().any(|&it| problem.answers(it, kind)));
    let rank = |&kind: &usize| {
        let is_raised = turn.iter().any(|&vertex| problem.raises(vertex, kind));
        (cost_along(problem, kind, &turn) == 0, !is_raised)
    };
    starved.min_by_key(rank).expect("his strategy wins")
}

/// Player 0's side of the play. She goes the shortest way to an answer for the oldest request
/// that can have one. So a request that stays open is one that his strategy never lets her answer,
/// unless at the price of an avoided vertex.
struct Pursuit<'a> {
    problem: Problem<'a>,
    graph: &'a Graph,
    heights: &'a Heights,
    open: OpenRequests,
    hopeless: FxHashSet<usize>,
}

impl<'a> Pursuit<'a> {
    fn new(
        problem: Problem<'a>,
        graph: &'a Graph,
        heights: &'a Heights,
        open: OpenRequests,
    ) -> Pursuit<'a> {
        Pursuit { problem, graph, heights, open, hopeless: FxHashSet::default() }
    }

    fn play(mut self, budget: &Budget) -> Result<Play, Limit> {
        let mut path = vec![0];
        let mut seen = FxHashMap::default();
        loop {
            budget.admit_states(path.len(), "moves in a play")?;
            let here = path[path.len() - 1];
            let waiting =
                Vec::from_iter(self.open.kinds().filter(|it| !self.hopeless.contains(it)));
            if let Some(first) = seen.insert((here, waiting.clone()), path.len()) {
                return Ok(self
                    .graph
                    .lasso(&path[..first], &path[first - 1..path.len() - 1])
                    .shortened());
            }
            for node in self.plan(here, &waiting, budget)? {
                self.open.advance(self.problem, self.graph.vertex(node));
                path.push(node);
            }
        }
    }

    /// The next nodes. With nothing to answer she avoids requests, and then costs.
    fn plan(&mut self, here: Node, waiting: &[usize], budget: &Budget) -> Result<Vec<Node>, Limit> {
        let Pursuit { problem, graph, heights, .. } = *self;
        let is_safe = |step: Step| heights.is_endless(step.to);
        for &kind in waiting {
            budget.check()?;
            let is_answer = |node| problem.answers(graph.vertex(node), kind);
            if let Some(path) = graph.path([here], is_safe, is_answer) {
                return Ok(path[1..].to_vec());
            }
            self.hopeless.insert(kind);
        }
        let harm = |step: &Step| {
            let to = graph.vertex(step.to);
            (raised_at(problem, to).count(), self.open.cost_of_move(problem, to))
        };
        let steps = graph.steps_from(here).filter(|&step| is_safe(step));
        Ok(vec![steps.min_by_key(harm).expect("she has kept to endless plays").to])
    }
}
