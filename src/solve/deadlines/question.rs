//! What each method is asked, and how its findings are added up.

use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, VertexSet, Wait};
use crate::solve::distances::Distances;
use crate::solve::effort::Effort;
use crate::solve::machine::{Forcing, Machine, measure_candidate};
use crate::solve::regions::Regions;

/// From which of the problem's start vertices does Player 0 win with all waits kept to deadlines?
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub problem: Problem<'a>,
    /// By kind of request. They replace the objective's own.
    pub deadlines: &'a [Option<Wait>],
    /// Whether one start vertex that she loses is answer enough.
    pub ends_at_a_loss: bool,
    /// By kind, the cost to an answer. They only guide her, and may be missing.
    pub distances: &'a [Distances],
}

impl<'a> Question<'a> {
    /// The start vertices that are still undecided.
    pub fn open(self, regions: &Regions) -> VertexSet {
        let starts = self.problem.starts;
        VertexSet::of(starts.capacity(), starts.iter().filter(|&start| regions.is_undecided(start)))
    }

    pub fn is_lost(self, regions: &Regions) -> bool {
        self.problem.starts.iter().any(|start| regions.winner(start) == Some(Player::One))
    }

    pub fn is_answered(self, regions: &Regions) -> bool {
        self.ends_at_a_loss && self.is_lost(regions) || self.open(regions).is_empty()
    }

    pub fn forcing(self) -> Forcing<'a> {
        Forcing { problem: self.problem, deadlines: self.deadlines }
    }

    /// Takes over what Player 1 has won in an `attempt`, if that decides an open vertex.
    pub fn take_his(
        self,
        found: &Regions,
        attempt: &Effort<'_>,
        regions: &mut Regions,
        effort: &Effort<'_>,
    ) -> Result<(), Limit> {
        let won = found.region(Player::One);
        if !won.is_disjoint(&self.open(regions)) {
            let build = || found.machine(self.problem.arena, Player::One);
            regions.take_over(Player::One, &won, effort.machine_from(attempt, Player::One, build)?);
        }
        Ok(())
    }

    /// Gives Player 0 the entries of a machine that is known to win and to keep to the deadlines.
    pub fn take_hers(self, machine: Machine, regions: &mut Regions) {
        let won = VertexSet::of(self.problem.starts.capacity(), machine.entry_vertices());
        regions.take_over(Player::Zero, &won, Some(machine));
    }

    /// Takes a strategy for her if it wins and keeps to the deadlines. All its nodes must be on
    /// plays from open vertices.
    pub fn check_proposal(
        self,
        machine: Machine,
        regions: &mut Regions,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let problem = Problem { starts: &self.open(regions), ..self.problem };
        if measure_candidate(&machine, problem, self.deadlines, budget)?.is_some() {
            self.take_hers(machine.with_entries_everywhere(), regions);
        }
        Ok(())
    }
}
