//! Solves classical Streett games: Player 0 must answer infinitely often each pair that is
//! requested infinitely often. Player 1's strategy is positional, and hers is finite-state.
//!
//! This is the recursion of Zielonka (1998), on the subgames that `decomposition.rs` supplies.
//!
//! - If the subgame requests pairs that it never answers, his attractor to those requests is
//!   removed and the rest is solved. He cannot leave the rest, so what she wins there is hers. If
//!   that is nothing, he wins everywhere: a play ends up in the rest, or keeps making those
//!   requests.
//! - Otherwise, for each requested pair, her attractor to its responses is removed and the rest is
//!   solved. She cannot leave the rest, so what he wins there is his. If that is nothing for every
//!   pair, she wins everywhere by going for the responses in turn (`schedule.rs`): a play ends up
//!   in one rest, or keeps answering all pairs.
//!
//! Each level takes away all responses or all requests of a pair, so the recursion is at most twice
//! as deep as there are pairs, whose number the compiler limits. At worst it tries the pairs in
//! every order, which takes factorial time. Unlike the source, it first drops all the pairs and
//! vertices that [`pruning`] shows to be harmless, which avoids that on most games.

mod pruning;

use pruning::Pruner;

use super::decomposition::{ComponentSolver, Decomposition};
use super::effort::Effort;
use super::graph::Extractor;
use super::pair_sets::{self, PairSet, PairTable};
use super::regions::Regions;
use super::schedule::{self, Duty, TargetPlan};
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex};

pub fn solve(arena: &Arena, pairs: &PairTable, effort: &Effort<'_>) -> Result<Regions, Limit> {
    let pruner = Pruner::new(arena, pairs);
    let extractor = Extractor::new(arena.vertex_count());
    let mut solver = StreettSolver { arena, pairs, effort, pruner, extractor };
    Decomposition::new(arena).finish(&mut solver, effort.budget)
}

struct StreettSolver<'a> {
    arena: &'a Arena,
    pairs: &'a PairTable,
    effort: &'a Effort<'a>,
    pruner: Pruner<'a>,
    extractor: Extractor,
}

impl ComponentSolver for StreettSolver<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        if pair_sets::is_empty(self.pairs.requests(vertex)) { Player::Zero } else { Player::One }
    }

    fn solve_component(&mut self, subgame: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        let unanswered = self.pairs.unanswered_in(subgame);
        match pair_sets::is_empty(&unanswered) {
            true => self.serve_all(subgame, self.pairs.requested_in(subgame), regions)?,
            false => self.avoid_requests(subgame, &unanswered, regions)?,
        }
        Player::BOTH.into_iter().for_each(|player| regions.check_closed(self.arena, player));
        Ok(())
    }
}

impl StreettSolver<'_> {
    /// Solves `vertices` as a game of their own, whose vertex `i` is `vertices[i]`.
    fn solve_rest(&mut self, vertices: &[Vertex]) -> Result<(Arena, Regions), Limit> {
        let inner_arena = self.extractor.subgame(self.arena, vertices);
        let regions = match vertices {
            [] => Regions::undecided(0),
            _ => solve(&inner_arena, &self.pairs.restricted(vertices), self.effort)?,
        };
        Ok((inner_arena, regions))
    }

    /// Nothing in the subgame answers `unanswered`, so Player 0 wins only by keeping away from
    /// them.
    fn avoid_requests(
        &mut self,
        subgame: &[Vertex],
        unanswered: &[u64],
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        let rest = self.pruner.avoiding_requests(subgame, unanswered, regions);
        let (_, mut inner) = self.solve_rest(&rest)?;
        if inner.wins_somewhere(Player::Zero) {
            regions.adopt(Player::Zero, &mut inner, &rest);
        } else {
            regions.adopt(Player::One, &mut inner, &rest);
            regions.decide_all(subgame, Player::One);
        }
        Ok(())
    }

    /// Finds a dominion of Player 1, or else lets Player 0 serve the requested pairs in turn.
    fn serve_all(
        &mut self,
        subgame: &[Vertex],
        requested: PairSet,
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        let budget = self.effort.budget;
        let mut plans: Vec<TargetPlan> = Vec::new();
        self.effort.foresee(Player::Zero, subgame.len());
        for group in pruning::groups(self.pairs, subgame, requested, budget)? {
            let wants_strategy = self.effort.wants(Player::Zero);
            if wants_strategy && self.pruner.is_unavoidable(&group, subgame, regions, budget)? {
                continue;
            }
            let rest = self.pruner.out_of_reach(&group, subgame, regions, budget)?;
            let (inner_arena, mut inner) = self.solve_rest(&rest)?;
            if inner.wins_somewhere(Player::One) {
                regions.adopt(Player::One, &mut inner, &rest);
                return Ok(());
            }
            if wants_strategy {
                let inner_strategy = inner.machine(&inner_arena, Player::Zero).renamed(&rest);
                plans.push(self.pruner.last_plan(subgame, &regions.moves, inner_strategy));
                budget.admit_bytes(
                    plans.len() * subgame.len() * size_of::<Duty>(),
                    "bytes for a strategy",
                )?;
            }
        }
        subgame.iter().for_each(|&vertex| regions.move_anywhere(self.arena, vertex));
        // If her strategy is not wanted, `Effort::machine` builds nothing, but notes that it is
        // incomplete.
        if !plans.is_empty() || !self.effort.wants(Player::Zero) {
            let build = |budget: &_| {
                self.extractor.with_numbers(subgame, |numbering| {
                    schedule::machine(self.arena, Player::Zero, subgame, numbering, &plans, budget)
                })
            };
            let patch = self.effort.machine(Player::Zero, build)?;
            regions.add_patch(Player::Zero, patch);
        }
        regions.decide_all(subgame, Player::Zero);
        Ok(())
    }
}
