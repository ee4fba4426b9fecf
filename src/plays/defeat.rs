//! Finds a play that shows how Player 1's strategy wins. It is an example to be told, and no proof.
//!
//! Any play of a winning strategy would be lost by Player 0, but one in which she does not try
//! explains nothing. So she [pursues](Pursuit) the answers, and a request that her loop never
//! answers is blamed. If that play is lost only by a deadline, or misses one that she might have
//! met, she tries again among the [plays that meet them](TimelyPlays).
//!
//! A strategy that restarts wins by ever longer waits. So the play is told in rounds, each of which
//! goes round its loop often enough to beat the wait of the round before. It also begins afresh
//! after a missed deadline. Once it has done so twice at one vertex, the play has closed a loop in
//! which that deadline is missed again and again.
//!
//! The graph of his strategy is built again for each round and each missed deadline.

use super::pursuit::Pursuit;
use super::timely::{Deadlines, TimelyPlays};
use super::{Graph, Heights, OpenRequests, Overrun, Round, Trail};
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Strategy, Vertex, Wait};

/// How many rounds are played in search of an ending. If there is none, only the first two are kept.
const MOST_ROUNDS: usize = 3;
/// The waits that her first search for a timely play may update. The nth gets an nth of that.
const EFFORT: usize = 1 << 20;
/// A timely play may run a very long deadline down. It is then given up for the first play.
const STATES_FOR_A_BETTER_PLAY: u64 = 600_000;

/// Each round begins where the one before has its loop, with his strategy begun afresh.
#[derive(Debug)]
pub struct Defeat {
    /// From the start to where the rest begins. It has moves only if a deadline is missed on them
    /// and the condition forgives that.
    pub way_in: Vec<Vertex>,
    pub rounds: Vec<Round>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// After the rounds, of which there may be none, she cannot keep from an avoided vertex. She holds
    /// out as long as she can.
    Avoided(Vec<Vertex>),
    /// With no rounds, she misses a deadline. `earliest` is the request's wait at the nearest answer,
    /// if there is a way to one.
    Late { miss: Overrun, earliest: Option<Wait> },
    /// He never leaves the last loop.
    Stays,
    /// The last round ends where this one began.
    Repeats { round: usize },
    /// The rounds that follow are different ones.
    GoesOn,
}

/// How she loses against his strategy, if he does not begin afresh.
pub enum Loss {
    Starved(Round),
    Ended(Ending),
}

/// A source of plays that follow a winning strategy of Player 1.
pub trait Losses {
    type Error: From<Limit>;

    /// It has every vertex of the losses so far.
    fn problem(&self) -> Problem<'_>;

    /// The play from the vertex of `open`, where he begins afresh.
    fn loss(&mut self, open: &OpenRequests, previous: Option<&Round>) -> Result<Loss, Self::Error>;

    /// Whether he leaves the loop of the round at last.
    fn restarts_in(&self, round: &Round) -> bool;

    fn late(&self, miss: Overrun) -> Ending;
}

impl Defeat {
    /// The strategy must win from `start`.
    pub fn find(
        problem: Problem<'_>,
        strategy: &Strategy,
        start: Vertex,
        budget: &Budget,
    ) -> Result<Defeat, Limit> {
        let deadlines = Deadlines::of(problem, budget)?;
        Defeat::of(&mut Search { problem, strategy, deadlines, attempts: 0, budget }, start, budget)
    }

    pub fn of<L: Losses>(
        losses: &mut L,
        start: Vertex,
        budget: &Budget,
    ) -> Result<Defeat, L::Error> {
        let is_bounded = losses.problem().objective.demand().is_bounded();
        let mut trail = Trail::new(start);
        let miss = loop {
            if let Some(miss) = trail.restart(trail.vertex(), budget)? {
                break miss;
            }
            match rounds(losses, trail.vertex())? {
                (_, Ending::Late { miss, .. }) if is_bounded => break miss,
                (rounds, Ending::Late { miss, .. }) => {
                    rounds.iter().for_each(|round| trail.extend(&round.play.unrolled(1)));
                    trail.add(miss);
                }
                (rounds, ending) => {
                    return Ok(Defeat { way_in: trail.into_path(), rounds, ending });
                }
            }
        };
        Ok(Defeat { way_in: vec![start], rounds: Vec::new(), ending: losses.late(miss) })
    }
}

/// The play from `start`, up to the first missed deadline if it has one.
fn rounds<L: Losses>(losses: &mut L, start: Vertex) -> Result<(Vec<Round>, Ending), L::Error> {
    let mut rounds: Vec<Round> = Vec::new();
    let mut open = OpenRequests::at_start(losses.problem(), start);
    let ending = loop {
        let round = match losses.loss(&open, rounds.last())? {
            Loss::Starved(round) => round,
            Loss::Ended(ending) => break ending,
        };
        let problem = losses.problem();
        let is_only_a_loop = round.play.stem.is_empty();
        if is_only_a_loop && let Some(last) = rounds.pop_if(|it| it.play.cycle == round.play.cycle)
        {
            // He stays, so what counts is the request that the loop itself keeps raising.
            rounds.push(Round::blaming(problem, last.play, round.kind, rounds.last()));
            break Ending::Stays;
        }
        let is_final = !losses.restarts_in(&round) || round.cost_per_turn == 0 || is_only_a_loop;
        round.play.unrolled(1)[1..].iter().for_each(|&to| _ = open.advance(problem, to));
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
    Ok((rounds, ending))
}

struct Search<'a> {
    problem: Problem<'a>,
    strategy: &'a Strategy,
    deadlines: Deadlines<'a>,
    /// How often she has searched for a timely play.
    attempts: usize,
    budget: &'a Budget,
}

impl Losses for Search<'_> {
    type Error = Limit;

    fn problem(&self) -> Problem<'_> {
        self.problem
    }

    fn loss(&mut self, open: &OpenRequests, previous: Option<&Round>) -> Result<Loss, Limit> {
        let careless = self.careless_loss(open, previous)?;
        let first_miss = |path: &[Vertex]| Overrun::first_miss(self.problem, path);
        let misses_a_deadline = match &careless {
            Loss::Starved(round) => {
                first_miss(&round.play.unrolled(2)).is_some_and(|miss| miss.kind != round.kind)
            }
            Loss::Ended(Ending::Avoided(path)) => first_miss(path).is_some(),
            Loss::Ended(_) => true,
        };
        if !misses_a_deadline {
            return Ok(careless);
        }
        match self.careful_loss(open, previous) {
            Err(Limit::Size { .. }) => Ok(careless),
            careful => careful,
        }
    }

    fn restarts_in(&self, _: &Round) -> bool {
        self.strategy.restarts
    }

    fn late(&self, miss: Overrun) -> Ending {
        let rest = self.deadlines.distance(miss.kind, miss.path[miss.path.len() - 1]);
        Ending::Late { earliest: rest.map(|rest| miss.wait + rest), miss }
    }
}

impl Search<'_> {
    /// She pays no heed to deadlines.
    fn careless_loss(&self, open: &OpenRequests, previous: Option<&Round>) -> Result<Loss, Limit> {
        let Search { problem, strategy, budget, .. } = *self;
        let roots = std::iter::once(open.vertex());
        let graph = Graph::of_strategy(problem, Player::One, strategy, roots, budget)?;
        let heights = Heights::of(&graph);
        if let Some(path) = heights.longest(&graph) {
            return Ok(Loss::Ended(Ending::Avoided(graph.vertices(&path))));
        }
        let play = Pursuit::new(problem, &graph, &heights, open.clone()).play(budget)?;
        // A wait that ends, or stops growing, has done so by the second turn of the loop.
        let path = play.unrolled(2);
        Ok(match Round::new(problem, play, previous) {
            Some(round) => Loss::Starved(round),
            None => Loss::Ended(
                self.late(Overrun::first_miss(problem, &path).expect("his strategy wins")),
            ),
        })
    }

    fn careful_loss(
        &mut self,
        open: &OpenRequests,
        previous: Option<&Round>,
    ) -> Result<Loss, Limit> {
        let problem = self.problem;
        let budget = &self.budget.at_most(STATES_FOR_A_BETTER_PLAY);
        self.attempts += 1;
        let effort = EFFORT / self.attempts;
        let plays =
            TimelyPlays::search(&self.deadlines, self.strategy, open.vertex(), effort, budget)?;
        let heights = Heights::of(&plays.graph);
        let path = if heights.is_endless(0) {
            let play = Pursuit::new(problem, &plays.graph, &heights, open.clone()).play(budget)?;
            let round = Round::new(problem, play, previous).expect("his strategy wins");
            // An answer that comes too late tells more than one that she holds back to be in time.
            match plays.late_answer(&round.play.entry(), round.kind) {
                Some(path) => path,
                None => return Ok(Loss::Starved(round)),
            }
        } else {
            plays.best_fight()
        };
        let is_avoided = problem.objective.avoids(path[path.len() - 1]);
        Ok(Loss::Ended(match Overrun::first_miss(problem, &path).filter(|_| !is_avoided) {
            Some(miss) => self.late(miss),
            None => Ending::Avoided(path),
        }))
    }
}
