//! Checks a solution. It shares no algorithm with the solvers, and its findings are data.
//!
//! Fixing a player's strategy leaves a finite graph of plays, in which only the opponent chooses.
//! The strategy wins from its region exactly if the opponent can find no play to win in that graph,
//! and that is a search for cycles, not a game. If both strategies win, both regions are right.
//!
//! This file builds each graph, and checks that no play in it gets stuck, ends badly or leaves the
//! region. `player_zero` and `player_one` then look for cycles, and `certificate` checks the proof
//! of a lower bound. A graph has at most one node for each vertex and memory state. The searches
//! take time polynomial in its size, but those of `escape` and `deadlines` can be exponential in the
//! kinds of request.

mod certificate;
mod claims;
mod deadlines;
mod escape;
mod open_sets;
mod player_one;
mod player_zero;
mod rejection;
#[cfg(test)]
pub mod tests;
mod top_cycle;

pub use claims::{ClaimedBound, ClaimedSolution};
pub use rejection::Rejection;
use rejection::Stop;

use crate::budget::{Budget, Limit};
use crate::ir::{Interval, Player, Problem, Solution, Strategy, Wait};
use crate::plays::{Graph, Node};

/// As much of the bound as the verifier vouches for: the guarantee of Player 0's strategy, whether
/// or not it was claimed, and what a certificate proves. It is absent if there is no bound.
pub type Vouched = Option<Interval>;

#[cfg(test)]
pub fn verify(
    problem: Problem<'_>,
    solution: &Solution,
    budget: &Budget,
) -> Result<Result<Vouched, Rejection>, Limit> {
    verify_players(problem, solution, &Player::BOTH, budget)
}

/// Checks what `solution` claims of `players`. That its bound cannot be improved is checked only if it
/// has a certificate, and that fits the limits.
pub fn verify_players(
    problem: Problem<'_>,
    solution: &Solution,
    players: &[Player],
    budget: &Budget,
) -> Result<Result<Vouched, Rejection>, Limit> {
    budget.begin_phase("verifying");
    match check(problem, solution, players, budget) {
        Ok(vouched) => Ok(Ok(vouched)),
        Err(Stop::Rejected(rejection)) => Ok(Err(rejection)),
        Err(Stop::Limit(limit)) => Err(limit),
    }
}

fn check(
    problem: Problem<'_>,
    solution: &Solution,
    players: &[Player],
    budget: &Budget,
) -> Result<Vouched, Stop> {
    let mut waits = Vec::new();
    for &player in players {
        let region = solution.region(player);
        let Some(strategy) = solution.strategy(player) else {
            match region.iter().next() {
                Some(vertex) => return Err(Rejection::NoStrategy { player, vertex }.into()),
                None => continue,
            }
        };
        check_form(problem, player, strategy)?;
        let graph = Graph::of_strategy(problem, player, strategy, region.iter(), budget)?;
        let is_lost =
            |&node: &Node| problem.objective.ends_at(graph.vertex(node)) == Some(player.opponent());
        if let Some(end) = graph.nodes().find(is_lost) {
            let path = graph.vertices(&graph.stem_to(end));
            return Err(Rejection::EndsBadly { player, path }.into());
        }
        // Where the prefix counts, a play can enter her region with a request open that she can no
        // longer answer. He still wins it, so his strategy need not keep to his region.
        let may_leave = player == Player::One && problem.objective.demand().depends_on_prefix();
        if !may_leave
            && let Some(exit) = graph.nodes().find(|&it| !region.contains(graph.vertex(it)))
        {
            let path = graph.vertices(&graph.stem_to(exit));
            return Err(Rejection::LeavesRegion { player, path }.into());
        }
        if let Some(node) = graph.dead_end(problem.objective) {
            let path = graph.vertices(&graph.stem_to(node));
            let state = graph.label(node);
            return Err(Rejection::NoMove { player, path, state }.into());
        }
        match player {
            Player::Zero => waits = player_zero::check(problem, &graph, budget)?,
            Player::One => player_one::check(problem, &graph, strategy.restarts, budget)?,
        }
    }
    let guarantee = match players.contains(&Player::Zero) {
        true => check_numbers(problem, solution, &waits)?,
        false => None,
    };
    let mut at_least = 0;
    // A certificate takes it that he wins his region, so his strategy must have been checked too.
    if let Some(proof) = solution.certificate.as_ref().filter(|_| players == Player::BOTH) {
        match certificate::check(problem, &solution.region(Player::One), proof, budget) {
            Ok(()) => at_least = proof.at_least,
            Err(Stop::Limit(Limit::Size { .. } | Limit::Timeout(_))) => {}
            Err(stop) => return Err(stop),
        }
    }
    Ok(guarantee.map(|at_most| Interval { at_least, at_most: Some(at_most) }))
}

fn check_form(problem: Problem<'_>, player: Player, strategy: &Strategy) -> Result<(), Rejection> {
    let moves = strategy.moves.iter().map(|row| (row.vertex, row.successor));
    let mut edges = moves.chain(strategy.updates.iter().map(|row| (row.from, row.to)));
    if let Some((from, to)) =
        edges.find(|&(from, to)| problem.arena.edge_between(from, to).is_none())
    {
        return Err(Rejection::NotAnEdge { player, from, to });
    }
    let may_restart = player == Player::One && problem.objective.demand().is_eventually_bounded();
    if strategy.restarts && !may_restart {
        return Err(Rejection::MayNotRestart { player });
    }
    Ok(())
}

/// Gives the guarantee. `waits` has the longest wait on each track.
fn check_numbers(
    problem: Problem<'_>,
    solution: &Solution,
    waits: &[Wait],
) -> Result<Option<Wait>, Rejection> {
    for (kind, (&claimed, &actual)) in solution.waits.iter().zip(waits).enumerate() {
        if claimed != actual {
            return Err(Rejection::WrongWait { kind, claimed, actual });
        }
    }
    if !problem.has_bound(&solution.region0) {
        return match solution.bound {
            None => Ok(None),
            Some(_) => Err(Rejection::NoGuarantee { player: Player::Zero }),
        };
    }
    let is_bounded = |&track: &usize| problem.objective.deadline(track).is_none();
    let actual = (0..waits.len()).filter(is_bounded).map(|track| waits[track]).max().unwrap_or(0);
    if let Some(claimed) = solution.guarantee().filter(|&claimed| claimed != actual) {
        return Err(Rejection::WrongGuarantee { claimed, actual });
    }
    match solution.bound {
        Some(Interval { at_least: claimed, .. }) if claimed > actual => {
            Err(Rejection::WrongBound { claimed, actual })
        }
        _ => Ok(Some(actual)),
    }
}
