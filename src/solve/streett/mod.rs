//! Classical Streett games, by Zielonka's recursion on strongly connected components.
//!
//! Player 1 wins somewhere in a component exactly if, for some pair, he wins somewhere in the part
//! where he can keep away from its responses. Each such subgame has one pair fewer to care about.
//! Trying all orders would take factorial time, so [`goal`] first cuts away all that it can.
//! The recursion is at most twice as deep as there are pairs, which the compiler limits.

mod goal;

use goal::GoalFinder;

use super::decomposition::{ComponentSolver, Decomposition};
use super::effort::Effort;
use super::graph::Extractor;
use super::pair_sets::{self, PairSet, PairTable};
use super::regions::Regions;
use super::schedule::{self, Duty, Goal};
use super::tuning::FEW_PAIRS;
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex};

pub fn solve(arena: &Arena, pairs: &PairTable, effort: &Effort<'_>) -> Result<Regions, Limit> {
    solve_with_threshold(arena, pairs, FEW_PAIRS, effort)
}

pub(super) fn solve_with_threshold(
    arena: &Arena,
    pairs: &PairTable,
    few_pairs: usize,
    effort: &Effort<'_>,
) -> Result<Regions, Limit> {
    let finder = GoalFinder::new(arena, pairs, few_pairs);
    let extractor = Extractor::new(arena.vertex_count());
    let mut solver = Solver { arena, pairs, few_pairs, effort, finder, extractor };
    Decomposition::new(arena).finish(&mut solver, effort.budget)
}

fn loop_winner(pairs: &PairTable, vertex: Vertex) -> Player {
    if pair_sets::is_empty(pairs.requests(vertex)) { Player::Zero } else { Player::One }
}

struct Solver<'a> {
    arena: &'a Arena,
    pairs: &'a PairTable,
    few_pairs: usize,
    effort: &'a Effort<'a>,
    finder: GoalFinder<'a>,
    extractor: Extractor,
}

impl ComponentSolver for Solver<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        loop_winner(self.pairs, vertex)
    }

    fn solve_component(
        &mut self,
        component: &[Vertex],
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        let unanswered = self.pairs.unanswered_in(component);
        match pair_sets::is_empty(&unanswered) {
            true => self.serve_all(component, self.pairs.requested_in(component), regions),
            false => self.avoid_requests(component, &unanswered, regions),
        }
    }
}

impl Solver<'_> {
    fn solve_subgame(&mut self, vertices: &[Vertex]) -> Result<(Arena, Regions), Limit> {
        let subgame = self.extractor.subgame(self.arena, vertices);
        let regions = match vertices {
            [] => Regions::undecided(0),
            _ => solve_with_threshold(
                &subgame,
                &self.pairs.restricted(vertices),
                self.few_pairs,
                self.effort,
            )?,
        };
        Ok((subgame, regions))
    }

    /// Nothing in the component answers `unanswered`, so Player 0 wins only by keeping away from them.
    fn avoid_requests(
        &mut self,
        component: &[Vertex],
        unanswered: &[u64],
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        let rest = self.finder.avoiding_requests(component, unanswered, regions);
        let (_, mut inner) = self.solve_subgame(&rest)?;
        if inner.wins_somewhere(Player::Zero) {
            regions.adopt(Player::Zero, &mut inner, &rest);
        } else {
            regions.adopt(Player::One, &mut inner, &rest);
            regions.decide_all(component, Player::One);
        }
        Ok(())
    }

    /// Finds a dominion of Player 1, or else lets Player 0 serve the requested pairs in turn.
    fn serve_all(
        &mut self,
        component: &[Vertex],
        requested: PairSet,
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        let budget = self.effort.budget;
        let mut goals: Vec<Goal> = Vec::new();
        self.effort.foresee(Player::Zero, component.len());
        for group in goal::groups(self.pairs, component, requested, budget)? {
            let wants_strategy = self.effort.wants(Player::Zero);
            if wants_strategy && self.finder.is_unavoidable(&group, component, regions, budget)? {
                continue;
            }
            let rest = self.finder.out_of_reach(&group, component, regions, budget)?;
            let (subgame, mut inner) = self.solve_subgame(&rest)?;
            if inner.wins_somewhere(Player::One) {
                regions.adopt(Player::One, &mut inner, &rest);
                return Ok(());
            }
            if wants_strategy {
                let stalling = inner.machine(&subgame, Player::Zero).renamed(&rest);
                goals.push(self.finder.last_goal(component, &regions.moves, stalling));
                budget.admit_bytes(
                    goals.len() * component.len() * size_of::<Duty>(),
                    "bytes for a strategy",
                )?;
            }
        }
        component.iter().for_each(|&vertex| regions.move_anywhere(self.arena, vertex));
        if !goals.is_empty() || !self.effort.wants(Player::Zero) {
            let build = |budget: &_| {
                self.extractor.with_numbers(component, |numbering| {
                    schedule::machine(
                        self.arena,
                        Player::Zero,
                        component,
                        numbering,
                        &goals,
                        budget,
                    )
                })
            };
            let patch = self.effort.machine(Player::Zero, build)?;
            regions.add_patch(Player::Zero, patch);
        }
        regions.decide_all(component, Player::Zero);
        Ok(())
    }
}
