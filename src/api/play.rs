use std::fmt;

use super::{Error, Game, Player, Vertex};
use crate::diagnostic::Code;
use crate::interactive::{Position, Rules};

/// A play in which the winner keeps to their strategy. A clone goes on independently.
///
/// ```
/// use costgame::{Game, Options};
///
/// let game = Game::parse(
///     "arena {
///        player1 ask color 1 -> work;
///        player0 work -> work, done;
///        player0 done color 2 -> ask;
///      }
///      objective prompt: bounded parity;",
/// )?;
/// let solution = game.solve_with("prompt", &Options::new().strategies(true))?;
/// let mut play = solution.play(game.vertex_named("ask")?)?;
/// assert_eq!(play.choice(), None); // It is the loser's turn.
/// play.advance(game.vertex_named("work")?)?;
/// assert_eq!(play.choice(), Some(game.vertex_named("done")?));
/// # Ok::<(), costgame::Error>(())
/// ```
#[derive(Clone)]
pub struct Play<'a> {
    game: &'a Game,
    rules: Rules<'a>,
    winner: Player,
    position: Position,
}

impl<'a> Play<'a> {
    pub(super) fn new(game: &'a Game, rules: Rules<'a>, start: crate::ir::Vertex) -> Play<'a> {
        let winner = rules.solution.winner_at(start);
        let position = Position::new(rules, start);
        Play { game, rules, winner, position }
    }

    /// The player who wins from the vertex where the play began.
    pub fn winner(&self) -> Player {
        self.winner
    }

    /// Where the play is now.
    pub fn vertex(&self) -> Vertex<'a> {
        Vertex::new(self.game, self.position.vertex())
    }

    /// Whether it has come to a vertex that is to be reached or avoided, or has missed a deadline
    /// where every wait counts. Other plays never end.
    pub fn is_over(&self) -> bool {
        self.position.victor(self.rules).is_some()
    }

    /// The strategy's move, if it is the winner's turn and the play is not over.
    pub fn choice(&self) -> Option<Vertex<'a>> {
        let is_turn = self.vertex().owner() == self.winner && !self.is_over();
        let choice = self.position.strategy_move(self.rules).filter(|_| is_turn)?;
        Some(Vertex::new(self.game, choice))
    }

    /// Makes a move: the winner's [choice](Play::choice), or any of the loser's. Another is an
    /// error, and changes nothing.
    pub fn advance(&mut self, to: Vertex<'_>) -> Result<(), Error> {
        let from = self.vertex();
        let target = to.within(self.game)?;
        let refusal = if self.is_over() {
            format!("the play has ended at `{from}`")
        } else if self.rules.problem.arena.edge_between(self.position.vertex(), target).is_none() {
            format!("there is no edge from `{from}` to `{to}`")
        } else if let Some(choice) = self.choice().filter(|&choice| choice != to) {
            format!("at `{from}` the strategy moves to `{choice}`, not to `{to}`")
        } else {
            self.position.advance(self.rules, target);
            return Ok(());
        };
        Err(Error::coded(Code::IllegalMove, refusal))
    }
}

impl fmt::Debug for Play<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Play")
            .field("winner", &self.winner)
            .field("vertex", &self.vertex())
            .finish_non_exhaustive()
    }
}
