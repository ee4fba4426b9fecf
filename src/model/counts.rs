//! The numbers that reports give, alike for a listed game and for an excerpt with its census.

use super::{Count, Model, NamedObjective, Tally};
use crate::ir::VertexSet;

impl Model {
    /// Whether the game was solved on decision diagrams, so that the arena is an excerpt.
    pub fn is_symbolic(&self) -> bool {
        self.census.is_some()
    }

    /// If not, only the start vertices of the arena are known to be in the game.
    pub fn is_counted(&self) -> bool {
        self.census.as_ref().is_none_or(|census| census.families.is_some())
    }

    pub fn vertex_count(&self) -> Option<Count> {
        match &self.census {
            Some(census) => census.vertices(),
            None => Some(self.arena.vertex_count().into()),
        }
    }

    pub fn edge_count(&self) -> Option<Count> {
        match &self.census {
            Some(census) => census.edges.clone(),
            None => Some(self.arena.edge_count().into()),
        }
    }

    pub fn start_count(&self) -> Count {
        self.census.as_ref().map_or_else(|| self.starts.len().into(), |it| it.starts.clone())
    }

    /// Under a policy, the vertices of Player 0 that keep several moves.
    pub fn choice_count(&self) -> Option<Count> {
        let listed = self.restriction.as_ref()?.choices.len();
        Some(self.census.as_ref().map_or_else(|| listed.into(), |it| it.choices.clone()))
    }

    /// Absent for a listed game, and for an objective that was stopped.
    pub fn tally(&self, named: &NamedObjective) -> Option<&Tally> {
        let tallies = &self.census.as_ref()?.tallies;
        tallies.get(&self.objectives.iter().position(|it| it.name == named.name)?)
    }

    /// The start vertices in `region0`, which is Player 0's region for the objective.
    pub fn won_start_count(&self, named: &NamedObjective, region0: &VertexSet) -> Count {
        match self.tally(named) {
            Some(tally) => tally.won_starts.clone(),
            None => self.listed().starts.iter().filter(|&it| region0.contains(it)).count().into(),
        }
    }

    /// All the vertices in it.
    pub fn won_count(&self, named: &NamedObjective, region0: &VertexSet) -> Option<Count> {
        match self.is_symbolic() {
            true => Some(self.tally(named)?.won.as_ref()?.iter().sum()),
            false => Some(region0.len().into()),
        }
    }

    /// Absent too if the objective has no `avoid`.
    pub fn avoided_count(&self, named: &NamedObjective) -> Option<Count> {
        let avoided = named.objective.avoided.as_ref()?;
        match self.is_symbolic() && !avoided.is_empty() {
            true => self.tally(named)?.avoided.clone(),
            false => Some(avoided.len().into()),
        }
    }
}
