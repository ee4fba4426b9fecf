//! What a solution file claims beyond a [`Solution`]: which game it solves, and who wins where.

use super::rejection::Rejection;
use super::{Vouched, verify_players};
use crate::budget::{Budget, Limit};
use crate::ir::{
    Certificate, GoalName, Interval, Player, Problem, Solution, Strategy, VertexSet, Wait,
};

/// Only its form has been checked, so any of it may be false.
#[derive(Debug, PartialEq, Eq)]
pub struct ClaimedSolution {
    /// The numbers of vertices and of edges.
    pub size: [Option<u64>; 2],
    pub condition: Option<GoalName>,
    /// By kind of request.
    pub deadlines: Option<Vec<Option<Wait>>>,
    /// `Some(None)` claims that the start vertices are split.
    pub winner: Option<Option<Player>>,
    /// By player. They may overlap, or leave vertices out.
    pub regions: [VertexSet; 2],
    pub bound: ClaimedBound,
    /// As in [`Solution::waits`].
    pub waits: Vec<Wait>,
    /// By player. Their rows need not be edges, nor stand at the player's own vertices.
    pub strategies: [Option<Strategy>; 2],
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClaimedBound {
    /// `Some(None)` claims that there is no bound.
    pub optimum: Option<Option<Wait>>,
    pub interval: Option<Interval>,
    /// By player, that of the strategy. Only Player 0 can have one.
    pub guarantees: [Option<Wait>; 2],
    pub certificate: Option<Certificate>,
}

impl ClaimedBound {
    /// Checks what it and the `solution` that it came with claim of `players`, among whom is Player 0.
    pub fn verify(
        &self,
        problem: Problem<'_>,
        solution: &Solution,
        players: &[Player],
        budget: &Budget,
    ) -> Result<Result<Vouched, Rejection>, Limit> {
        let check = |vouched: Vouched| {
            self.check(vouched.and_then(|known| known.at_most)).map(|()| vouched)
        };
        Ok(verify_players(problem, solution, players, budget)?.and_then(check))
    }

    /// The optimum, or else the interval around it.
    fn range(&self) -> Result<Option<Interval>, Rejection> {
        let is_inside = |optimum, Interval { at_least, at_most }| {
            at_least <= optimum && at_most.is_none_or(|at_most| optimum <= at_most)
        };
        match (self.optimum, self.interval) {
            (None, interval) => Ok(interval),
            (Some(optimum), None) => Ok(optimum.map(Interval::exactly)),
            (Some(Some(optimum)), Some(interval)) if is_inside(optimum, interval) => {
                Ok(Some(Interval::exactly(optimum)))
            }
            (Some(_), Some(_)) => Err(Rejection::BoundOutsideInterval),
        }
    }

    /// `actual` is the true guarantee of Player 0's strategy, if there is a bound.
    fn check(&self, actual: Option<Wait>) -> Result<(), Rejection> {
        let range = self.range()?;
        let [guarantee, of_player1] = self.guarantees;
        if of_player1.is_some() {
            return Err(Rejection::NoGuarantee { player: Player::One });
        }
        let Some(actual) = actual else {
            return match (guarantee, range) {
                (None, None) => Ok(()),
                _ => Err(Rejection::NoGuarantee { player: Player::Zero }),
            };
        };
        if let Some(claimed) = guarantee.filter(|&claimed| claimed != actual) {
            return Err(Rejection::WrongGuarantee { claimed, actual });
        }
        if self.optimum == Some(None) {
            return Err(Rejection::BoundExists { actual });
        }
        let Interval { at_least, at_most } = range.unwrap_or(Interval::UNKNOWN);
        let too_low = at_most.filter(|&at_most| at_most < actual);
        match too_low.or((at_least > actual).then_some(at_least)) {
            Some(claimed) => Err(Rejection::WrongBound { claimed, actual }),
            None => Ok(()),
        }
    }
}

impl ClaimedSolution {
    pub fn has_strategies(&self) -> bool {
        self.strategies.iter().any(Option::is_some)
    }

    /// Checks what is claimed of `players`, among whom is Player 0. The solution that it gives has
    /// as much of the bound as the verifier vouches for.
    #[cfg(any(test, feature = "cli"))]
    pub fn verify(
        self,
        problem: Problem<'_>,
        players: &[Player],
        budget: &Budget,
    ) -> Result<Result<Solution, Rejection>, Limit> {
        let (solution, bound) = match self.into_parts(problem) {
            Ok(parts) => parts,
            Err(rejection) => return Ok(Err(rejection)),
        };
        let vouched = bound.verify(problem, &solution, players, budget)?;
        Ok(vouched.map(|bound| Solution { bound, ..solution }))
    }

    /// A solution without a bound, and what is claimed of that, unless the claims are already seen
    /// to be false.
    pub fn into_parts(self, problem: Problem<'_>) -> Result<(Solution, ClaimedBound), Rejection> {
        self.check_game(problem)?;
        let ClaimedSolution {
            regions: [region0, region1],
            strategies,
            winner,
            waits,
            mut bound,
            ..
        } = self;
        let mut vertices = problem.arena.vertices();
        if let Some(vertex) = vertices.find(|&it| region0.contains(it) == region1.contains(it)) {
            return Err(Rejection::NotAPartition { vertex, is_in_both: region0.contains(vertex) });
        }
        let certificate = bound.certificate.take();
        let solution =
            Solution { strategies, waits, certificate, ..Solution::from_region(region0) };
        if winner.is_some_and(|winner| winner != solution.winner_from(problem.starts)) {
            return Err(Rejection::WrongWinner { region0: solution.region0 });
        }
        if !solution.waits.is_empty() && !problem.has_waits(&solution.region0) {
            return Err(Rejection::NoGuarantee { player: Player::Zero });
        }
        bound.range()?;
        Ok((solution, bound))
    }

    fn check_game(&self, problem: Problem<'_>) -> Result<(), Rejection> {
        let actual = [problem.arena.vertex_count(), problem.arena.edge_count()];
        for ((claimed, actual), what) in self.size.iter().zip(actual).zip(["vertices", "edges"]) {
            if let Some(claimed) = claimed.filter(|&claimed| claimed != actual as u64) {
                return Err(Rejection::WrongSize { claimed, what });
            }
        }
        if let Some(claimed) = self.condition.filter(|&it| it != problem.objective.goal_name()) {
            return Err(Rejection::WrongCondition { claimed });
        }
        let mut deadlines = self.deadlines.iter().flatten().enumerate();
        match deadlines.find(|&(kind, &claimed)| claimed != problem.objective.deadline(kind)) {
            Some((kind, &claimed)) => Err(Rejection::WrongDeadline { kind, claimed }),
            None => Ok(()),
        }
    }
}
