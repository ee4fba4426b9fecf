//! Takes turns with the user.

use std::collections::VecDeque;

use super::command::Command;
use super::position::{Arrival, Position, Rules};
use super::wording::{HELP, Voice};
use crate::diagnostic::Diagnostic;
use crate::ir::{Player, Solution, Vertex};
use crate::model::Source;
use crate::report::{Narrator, Style};

/// The computer makes up to this many moves in a row, if that brings the user's turn or the end.
const LONGEST_RUN: usize = 10_000;
/// If it does not, the computer pauses after this many.
const SHORT_RUN: usize = 12;
const MOST_UNDOS: usize = 10_000;

pub struct Session<'a> {
    rules: Rules<'a>,
    voice: Voice<'a>,
    position: Position,
    history: VecDeque<Position>,
}

pub enum Reply {
    Say(String),
    /// Nothing has changed.
    Refuse(Diagnostic),
    Quit,
}

impl<'a> Session<'a> {
    /// The solution must have both strategies.
    pub fn new(
        narrator: Narrator<'a>,
        solution: &'a Solution,
        start: Vertex,
        user: Player,
        style: Style,
    ) -> Session<'a> {
        let rules = Rules { problem: narrator.problem(), solution };
        let voice = Voice::new(narrator, user, style);
        let position = Position::new(rules, start);
        Session { rules, voice, position, history: VecDeque::new() }
    }

    /// The text before the first prompt.
    pub fn begin(&mut self) -> String {
        let greeting = self.voice.greeting(self.rules.solution, self.position.vertex());
        greeting + &self.play_on(None)
    }

    pub fn respond(&mut self, line: &str) -> Reply {
        let legal = self.legal_moves();
        let command = match Command::read(line, self.voice.narrator.model, legal) {
            Ok(command) => command,
            Err(error) => return Reply::Refuse(error),
        };
        Reply::Say(match (command, legal) {
            (Command::Move(to), _) | (Command::Proceed, &[to]) => self.take_turn(Some(to)),
            (Command::Proceed, []) if !self.is_over(&self.position) => self.take_turn(None),
            (Command::Proceed, _) => self.situation(false),
            (Command::Moves, _) => self.situation(true),
            (Command::Hint, []) => self.situation(false),
            (Command::Hint, _) => self.voice.hint(self.rules, &self.position, legal),
            (Command::Undo, _) => self.undo(),
            (Command::Help, _) => HELP.to_owned(),
            (Command::Quit, _) => return Reply::Quit,
        })
    }

    /// The text after the last prompt.
    pub fn end(&self) -> String {
        self.voice.farewell(&self.position)
    }

    /// Absent once the play has ended. The computer makes the moves that only record the marks of an
    /// automaton's transition.
    fn mover(&self, position: &Position) -> Option<Player> {
        let model = self.voice.narrator.model;
        let here = position.vertex();
        let is_clerical = match (&model.source, model.arena.successors(here)) {
            (Source::Automaton(automaton), &[to]) if !automaton.is_state(here) => {
                automaton.wording(&model.arena, position.before, here, to).is_none()
            }
            _ => false,
        };
        let mover = if is_clerical { self.voice.user.opponent() } else { model.arena.owner(here) };
        (!self.is_over(position)).then_some(mover)
    }

    fn is_over(&self, position: &Position) -> bool {
        position.victor(self.rules).is_some() || self.voice.narrator.is_rejecting(position.vertex())
    }

    fn is_computers_turn(&self, position: &Position) -> bool {
        self.mover(position) == Some(self.voice.user.opponent())
    }

    fn legal_moves(&self) -> &'a [Vertex] {
        match self.mover(&self.position) == Some(self.voice.user) {
            true => self.rules.problem.arena.successors(self.position.vertex()),
            false => &[],
        }
    }

    fn situation(&self, lists_all: bool) -> String {
        self.voice.situation(&self.position, self.legal_moves(), lists_all)
    }

    fn take_turn(&mut self, choice: Option<Vertex>) -> String {
        if self.history.len() == MOST_UNDOS {
            self.history.pop_front();
        }
        self.history.push_back(self.position.clone());
        self.play_on(choice)
    }

    fn undo(&mut self) -> String {
        let Some(earlier) = self.history.pop_back() else {
            return "There is nothing to undo.\n".to_owned();
        };
        self.position = earlier;
        self.situation(false)
    }

    /// Makes the user's move, if there is one, and then the computer's.
    fn play_on(&mut self, choice: Option<Vertex>) -> String {
        let computer = Some(self.voice.user.opponent());
        let was_lost = self.position.winner(self.rules) == computer;
        let could_win = self.position.strategy_move(self.rules).is_some();
        let mut arrivals = Vec::from_iter(choice.map(|to| self.position.advance(self.rules, to)));
        let has_chosen = choice.is_some() && could_win && !was_lost;
        let is_timed =
            self.voice.user == Player::Zero && self.rules.problem.objective.has_deadlines();
        let warning = match self.position.winner(self.rules) {
            _ if !has_chosen => None,
            winner if winner == computer => Some(self.voice.blunder()),
            None if is_timed && !self.position.follows(Player::Zero) => Some(self.voice.gamble()),
            _ => None,
        };
        let (mut position, mut run) = self.run(LONGEST_RUN);
        if self.is_computers_turn(&position) {
            (position, run) = self.run(SHORT_RUN);
        }
        self.position = position;
        arrivals.extend(run);
        let mut text = self.voice.moves(&arrivals);
        text.extend(warning.filter(|_| !self.is_over(&self.position)));
        text + &self.situation(false)
    }

    fn run(&self, most_moves: usize) -> (Position, Vec<Arrival>) {
        let mut position = self.position.clone();
        let mut arrivals = Vec::new();
        while arrivals.len() < most_moves && self.is_computers_turn(&position) {
            arrivals.push(position.advance(self.rules, position.best_move(self.rules)));
        }
        (position, arrivals)
    }
}
