//! Checks a certificate: the proof that Player 1 can force a wait of `at_least`, or else win.
//!
//! A certificate is a list of *nogoods*. Each is a vertex with some open requests, and the least
//! that each has waited. The first must be true at the beginning of a play. Each names the nogoods
//! that follow it, whose waits must follow from its own and the costs of the edge. A move is
//! covered if it leads to one of those, enters Player 1's region, or *scores*: it brings a wait up
//! to `at_least`, or for a pair with a deadline past that. At her vertices every move must be
//! covered, and at his at least one.
//!
//! By induction, a play that follows the nogoods has waited at least as long as each says. So it
//! scores, or enters his region, or follows nogoods for ever. To rule out that she wins in the last
//! way, the nogoods are taken as the graph of a strategy of his, which `player_one` checks.
//!
//! Where only the long run counts, he has to score again and again. So each vertex that the play can
//! come to must have a *fresh* nogood, one that is true at the beginning of a play. He goes on from
//! there whenever a wait has been too long, whether or not a nogood foresaw it. If that happens
//! finitely often, the play follows the nogoods from a fresh one for ever, with bounded waits. She
//! must lose it under the bounded condition, and so loses it in the long run too.
//!
//! Apart from the check of the graph, it looks once at each move from each nogood.

use super::player_one;
use super::rejection::{Rejection, Stop};
use crate::budget::Budget;
use crate::ir::{Certificate, Edge, Nogood, Player, Problem, Vertex, VertexSet, Wait};
use crate::plays::Graph;

pub fn check(
    problem: Problem<'_>,
    region1: &VertexSet,
    proof: &Certificate,
    budget: &Budget,
) -> Result<(), Stop> {
    let gap = |nogood| Stop::from(Rejection::GapInCertificate { nogood });
    let first = proof.nogoods.first().ok_or(gap(0))?;
    let is_start = problem.starts.contains(first.vertex) && !region1.contains(first.vertex);
    if !problem.objective.is_about_a_bound() || !is_start || !first.is_fresh(problem) {
        return Err(gap(0));
    }
    let restarts = problem.objective.demand().is_eventually_bounded();
    let is_root =
        |&(nogood, index): &(&Nogood, u32)| index == 0 || restarts && nogood.is_fresh(problem);
    let roots = proof.nogoods.iter().zip(0..).filter(is_root).map(|(it, index)| (it.vertex, index));
    let fresh = VertexSet::of(region1.capacity(), roots.clone().map(|(vertex, _)| vertex));
    let checker = Checker { problem, region1, proof, fresh: restarts.then_some(fresh) };
    let mut moves = Vec::new();
    for (index, nogood) in proof.nogoods.iter().enumerate() {
        budget.check()?;
        moves.push(checker.moves(nogood).ok_or(gap(index))?);
    }
    let graph = Graph::explore(problem.arena, roots, budget, |_, index, found| {
        found.extend(&moves[index as usize]);
        Ok(())
    })?;
    player_one::check_goal(problem, &graph, restarts, budget).map_err(|stop| match stop {
        Stop::Rejected(_) => Rejection::EndlessCertificate.into(),
        limit => limit,
    })
}

struct Checker<'a> {
    problem: Problem<'a>,
    region1: &'a VertexSet,
    proof: &'a Certificate,
    /// The vertices that have a fresh nogood, if he needs one after each score.
    fresh: Option<VertexSet>,
}

impl Checker<'_> {
    /// The edges to the nogoods that follow. It is `None` if one does not follow from this nogood, or
    /// if too few moves are covered.
    fn moves(&self, nogood: &Nogood) -> Option<Vec<(Edge, u32)>> {
        let Problem { arena, objective, .. } = self.problem;
        if objective.ends_at(nogood.vertex).is_some()
            || !self.can_go_on(nogood.vertex)
            || nogood.waits.iter().any(|&(kind, _)| kind >= objective.kind_count())
        {
            return None;
        }
        let mut moves = Vec::new();
        for &index in &nogood.next {
            let next = self.proof.nogoods.get(index as usize)?;
            let edge = arena.edge_between(nogood.vertex, next.vertex)?;
            let holds = |&(kind, wait): &(usize, Wait)| {
                kind < objective.kind_count()
                    && self.wait_after(nogood, edge, next.vertex, kind) >= Some(wait)
            };
            moves.push(next.waits.iter().all(holds).then_some((edge, index))?);
        }
        moves.sort_unstable();
        let is_covered = |(edge, to)| {
            moves.binary_search_by_key(&edge, |&(edge, _)| edge).is_ok()
                || self.ends(nogood, edge, to)
        };
        let is_complete = match arena.owner(nogood.vertex) {
            Player::Zero => arena.edges(nogood.vertex).all(is_covered),
            Player::One => arena.edges(nogood.vertex).any(is_covered),
        };
        is_complete.then_some(moves)
    }

    fn charged(&self, &(kind, wait): &(usize, Wait), edge: Edge) -> Wait {
        wait.saturating_add(self.problem.objective.costs(kind).of(edge).into())
    }

    fn can_go_on(&self, vertex: Vertex) -> bool {
        self.fresh.as_ref().is_none_or(|fresh| fresh.contains(vertex))
    }

    /// Whether the move needs no further nogood.
    fn ends(&self, nogood: &Nogood, edge: Edge, to: Vertex) -> bool {
        let scores = |open: &(usize, Wait)| match self.problem.objective.deadline(open.0) {
            Some(deadline) => self.charged(open, edge) > deadline,
            None => self.charged(open, edge) >= self.proof.at_least,
        };
        self.region1.contains(to) || nogood.waits.iter().any(scores) && self.can_go_on(to)
    }

    /// The least that the kind has waited after the edge, if it is sure to be open.
    fn wait_after(&self, nogood: &Nogood, edge: Edge, to: Vertex, kind: usize) -> Option<Wait> {
        let before =
            nogood.waits.iter().find(|&&(open, _)| open == kind && !self.problem.answers(to, kind));
        before.map(|it| self.charged(it, edge)).or(self.problem.raises(to, kind).then_some(0))
    }
}
