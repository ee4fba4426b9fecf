//! Takes turns with the user.

use std::collections::VecDeque;

use super::board::Board;
use super::command::Command;
use super::position::{Arrival, Oracle, Position};
use super::wording::{HELP, MOST_MOVES_UNFOLDED, Voice};
use crate::diagnostic::Diagnostic;
use crate::ir::{Player, Vertex};
use crate::model::Source;
use crate::report::Style;

/// If the longest run of the computer brings neither the user's turn nor the end, it pauses after this
/// many moves.
const SHORT_RUN: usize = 12;
const MOST_UNDOS: usize = 10_000;

pub struct Session<'a> {
    board: Board<'a>,
    user: Player,
    style: Style,
    position: Position,
    history: VecDeque<Position>,
}

pub enum Reply {
    Say(String),
    /// Nothing has changed.
    Refuse(Diagnostic),
    /// The session cannot go on, as after a limit.
    Fail(Diagnostic),
    Quit,
}

impl<'a> Session<'a> {
    /// Unless the user has chosen a `side`, they get the one that loses.
    pub fn new(board: Board<'a>, start: Vertex, side: Option<Player>, style: Style) -> Session<'a> {
        let user = side.unwrap_or(board.winner_at(start).opponent());
        let position = Position::new(&board, start);
        Session { board, user, style, position, history: VecDeque::new() }
    }

    /// The text before the first prompt.
    pub fn begin(&mut self) -> Result<String, Diagnostic> {
        self.within_limits(|session| {
            let Session { board, position, .. } = &*session;
            let start = position.vertex();
            let greeting =
                session.voice().greeting(board.winner_at(start), &board.caveats(), start);
            Ok(greeting + &session.play_on(None)?)
        })
    }

    pub fn respond(&mut self, line: &str) -> Reply {
        self.within_limits(|session| session.reply(line)).unwrap_or_else(Reply::Fail)
    }

    /// The time that the user takes to think is not counted, and nothing is said that was worked out
    /// after a limit.
    fn within_limits<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.board.resume()?;
        let outcome = work(self);
        self.board.resume()?;
        outcome
    }

    fn reply(&mut self, line: &str) -> Result<Reply, Diagnostic> {
        let place = line.trim().parse().ok().filter(|&place| place <= self.board.most_moves());
        let legal = self.legal_moves(place.unwrap_or(0))?;
        let further = match legal[..] {
            [] => None,
            _ => self.board.further_move(self.position.vertex(), line)?,
        };
        let known =
            Vec::from_iter(legal.iter().copied().chain(further.filter(|it| !legal.contains(it))));
        let command = match Command::read(line, self.board.narrator().model, &known) {
            Ok(command) => command,
            Err(error) => return Ok(Reply::Refuse(error)),
        };
        Ok(Reply::Say(match (command, &legal[..]) {
            (Command::Move(to), _) | (Command::Proceed, &[to]) => self.take_turn(Some(to))?,
            (Command::Proceed, []) if !self.is_over(&self.position) => self.take_turn(None)?,
            (Command::Proceed, _) | (Command::Hint, []) => self.situation(false)?,
            (Command::Moves, _) => self.situation(true)?,
            (Command::Hint, _) => {
                let to = self.board.best_move(&self.position)?;
                let wins = self.position.winning_state(&self.board).is_some()
                    && self.board.has_strategy_move(&self.position);
                self.voice().hint(&self.position, &legal, to, wins)
            }
            (Command::Undo, _) => self.undo()?,
            (Command::Help, _) => HELP.to_owned(),
            (Command::Quit, _) => return Ok(Reply::Quit),
        }))
    }

    /// The text after the last prompt.
    pub fn end(&self) -> String {
        self.voice().farewell(&self.position)
    }

    fn voice(&self) -> Voice<'_> {
        Voice::new(self.board.narrator(), self.user, self.style)
    }

    /// Absent once the play has ended. The computer makes the moves that only record the marks of an
    /// automaton's transition.
    fn mover(&self, position: &Position) -> Option<Player> {
        let model = self.board.narrator().model;
        let here = position.vertex();
        let is_clerical = match (&model.source, model.arena.successors(here)) {
            (Source::Automaton(automaton), &[to]) if !automaton.is_state(here) => {
                automaton.wording(&model.arena, position.before, here, to).is_none()
            }
            _ => false,
        };
        let mover = if is_clerical { self.user.opponent() } else { model.arena.owner(here) };
        (!self.is_over(position)).then_some(mover)
    }

    fn is_over(&self, position: &Position) -> bool {
        position.victor(&self.board).is_some()
            || self.board.narrator().is_rejecting(position.vertex())
    }

    fn is_computers_turn(&self, position: &Position) -> bool {
        self.mover(position) == Some(self.user.opponent())
    }

    /// At least the first so many, and all that are shown unasked.
    fn legal_moves(&mut self, wanted: usize) -> Result<Vec<Vertex>, Diagnostic> {
        match self.mover(&self.position) == Some(self.user) {
            true => self.board.moves(self.position.vertex(), wanted.max(MOST_MOVES_UNFOLDED)),
            false => Ok(Vec::new()),
        }
    }

    fn situation(&mut self, lists_all: bool) -> Result<String, Diagnostic> {
        let most = self.board.most_moves();
        let legal = self.legal_moves(if lists_all { most } else { 0 })?;
        Ok(self.voice().situation(&self.position, &legal, lists_all, most))
    }

    fn take_turn(&mut self, choice: Option<Vertex>) -> Result<String, Diagnostic> {
        if self.history.len() == MOST_UNDOS {
            self.history.pop_front();
        }
        self.history.push_back(self.position.clone());
        self.play_on(choice)
    }

    fn undo(&mut self) -> Result<String, Diagnostic> {
        let Some(earlier) = self.history.pop_back() else {
            return Ok("There is nothing to undo.\n".to_owned());
        };
        self.position = earlier;
        self.situation(false)
    }

    /// Makes the user's move, if there is one, and then the computer's.
    fn play_on(&mut self, choice: Option<Vertex>) -> Result<String, Diagnostic> {
        let board = &self.board;
        let computer = Some(self.user.opponent());
        let was_lost = self.position.winner(board) == computer;
        let could_win = board.has_strategy_move(&self.position);
        let mut arrivals = Vec::from_iter(choice.map(|to| self.position.advance(board, to)));
        let has_chosen = choice.is_some() && could_win && !was_lost;
        let is_timed = self.user == Player::Zero && board.narrator().has_deadlines();
        let warning = match self.position.winner(board) {
            _ if !has_chosen => None,
            winner if winner == computer => Some(self.voice().blunder()),
            None if is_timed && !self.position.follows(Player::Zero) => Some(self.voice().gamble()),
            _ => None,
        };
        let (mut position, mut run) = self.run(self.board.longest_run())?;
        if self.is_computers_turn(&position) {
            (position, run) = self.run(SHORT_RUN)?;
        }
        self.position = position;
        arrivals.extend(run);
        let mut text = self.voice().moves(&arrivals);
        text.extend(warning.filter(|_| !self.is_over(&self.position)));
        Ok(text + &self.situation(false)?)
    }

    fn run(&mut self, most_moves: usize) -> Result<(Position, Vec<Arrival>), Diagnostic> {
        let mut position = self.position.clone();
        let mut arrivals = Vec::new();
        while arrivals.len() < most_moves && self.is_computers_turn(&position) {
            let to = self.board.best_move(&position)?;
            arrivals.push(position.advance(&self.board, to));
        }
        Ok((position, arrivals))
    }
}
