//! The game that a session is played on: a listed one, or an excerpt that grows with the play.

use super::position::{Oracle, Position, Rules};
use crate::budget::Limit;
use crate::diagnostic::Diagnostic;
use crate::ir::{Caveat, Player, Problem, Solution, State, Vertex};
use crate::report::Narrator;
use crate::symbolic::walk::Walker;

/// Of more moves than this, a game that is not listed shows only the first.
const MOST_MOVES_WALKED: usize = 1_000;

pub enum Board<'a> {
    /// The solution has both strategies.
    Listed(Narrator<'a>, &'a Solution),
    Walked(Box<Walker<'a>>),
}

fn rules<'a>(narrator: &Narrator<'a>, solution: &'a Solution) -> Rules<'a> {
    Rules { problem: narrator.problem(), solution }
}

impl Board<'_> {
    pub fn narrator(&self) -> Narrator<'_> {
        match self {
            Board::Listed(narrator, _) => *narrator,
            Board::Walked(walker) => {
                Narrator { model: walker.model(), objective: walker.objective() }
            }
        }
    }

    pub fn caveats(&self) -> Vec<Caveat> {
        match self {
            Board::Listed(_, solution) => solution.caveats.clone(),
            Board::Walked(walker) => walker.solution().caveats,
        }
    }

    /// Restarts the clock. It fails if what was worked out since the last call has met a limit.
    pub fn resume(&self) -> Result<(), Limit> {
        match self {
            Board::Listed(..) => Ok(()),
            Board::Walked(walker) => walker.resume(),
        }
    }

    /// The computer makes up to this many moves in a row, if that brings the user's turn or the end.
    pub fn longest_run(&self) -> usize {
        match self {
            Board::Listed(..) => 10_000,
            // Each has the excerpt evaluated again.
            Board::Walked(_) => 100,
        }
    }

    /// How many moves can be listed.
    pub fn most_moves(&self) -> usize {
        match self {
            Board::Listed(..) => usize::MAX,
            Board::Walked(_) => MOST_MOVES_WALKED,
        }
    }

    /// The first successors: at least `wanted`, as far as there are any and they can be listed.
    pub fn moves(&mut self, from: Vertex, wanted: usize) -> Result<Vec<Vertex>, Diagnostic> {
        match self {
            Board::Listed(narrator, _) => Ok(narrator.model.arena.successors(from).to_vec()),
            Board::Walked(walker) => walker.moves(from, wanted.min(MOST_MOVES_WALKED)),
        }
    }

    /// A successor that `name` may stand for, and that may not be among the first.
    pub fn further_move(&mut self, from: Vertex, name: &str) -> Result<Option<Vertex>, Diagnostic> {
        match self {
            Board::Listed(..) => Ok(None),
            Board::Walked(walker) => walker.move_named(from, name),
        }
    }

    /// Whether the owner's winning strategy has a move here.
    pub fn has_strategy_move(&self, position: &Position) -> bool {
        match self {
            Board::Listed(it, solution) => position.strategy_move(rules(it, solution)).is_some(),
            Board::Walked(_) => position.state(self).is_some(),
        }
    }

    pub fn best_move(&mut self, position: &Position) -> Result<Vertex, Diagnostic> {
        let state = position.winning_state(&*self);
        match self {
            Board::Listed(narrator, solution) => Ok(position.best_move(rules(narrator, solution))),
            Board::Walked(walker) => {
                walker.best_move(position.vertex(), state, position.open.requests(), &position.owed)
            }
        }
    }
}

impl Oracle for &Board<'_> {
    fn problem(&self) -> Problem<'_> {
        self.narrator().problem()
    }

    fn winner_at(self, vertex: Vertex) -> Player {
        match self {
            Board::Listed(_, solution) => solution.winner_at(vertex),
            Board::Walked(walker) => walker.winner_at(vertex),
        }
    }

    fn restarts(self) -> bool {
        match self {
            Board::Listed(narrator, solution) => rules(narrator, solution).restarts(),
            Board::Walked(_) => self.problem().objective.demand().is_eventually_bounded(),
        }
    }

    fn initial_state(self, player: Player, vertex: Vertex) -> Option<State> {
        match self {
            Board::Listed(it, solution) => rules(it, solution).initial_state(player, vertex),
            Board::Walked(walker) => walker.initial_state(player, vertex),
        }
    }

    fn next_state(self, player: Player, state: State, edge: [Vertex; 2]) -> Option<State> {
        match self {
            Board::Listed(it, solution) => rules(it, solution).next_state(player, state, edge),
            Board::Walked(walker) => walker.next_state(player, state, edge),
        }
    }
}
