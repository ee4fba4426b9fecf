//! All that a play has to remember.

use super::improvise::improvise;
use crate::ir::{Player, Problem, Solution, State, Vertex, Wait};
use crate::plays::{Events, OpenRequests, Request};

/// A problem, and its solution with both strategies.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub problem: Problem<'a>,
    pub solution: &'a Solution,
}

/// What a play needs to know of the winners and their strategies.
pub trait Oracle: Copy {
    fn problem(&self) -> Problem<'_>;

    fn winner_at(self, vertex: Vertex) -> Player;

    /// Whether Player 1's strategy begins afresh after each long wait.
    fn restarts(self) -> bool;

    /// The player wins from the vertex.
    fn initial_state(self, player: Player, vertex: Vertex) -> Option<State>;

    /// Absent if the player has left their strategy.
    fn next_state(self, player: Player, state: State, edge: [Vertex; 2]) -> Option<State>;
}

impl Oracle for Rules<'_> {
    fn problem(&self) -> Problem<'_> {
        self.problem
    }

    fn winner_at(self, vertex: Vertex) -> Player {
        self.solution.winner_at(vertex)
    }

    fn restarts(self) -> bool {
        self.solution.strategy(Player::One).is_some_and(|strategy| strategy.restarts)
    }

    fn initial_state(self, player: Player, vertex: Vertex) -> Option<State> {
        Some(self.solution.strategy(player)?.initial_state(vertex))
    }

    fn next_state(self, player: Player, state: State, [from, to]: [Vertex; 2]) -> Option<State> {
        let strategy = self.solution.strategy(player)?;
        let agrees =
            self.problem.arena.owner(from) != player || strategy.successor(state, from) == Some(to);
        agrees.then(|| strategy.next_state(state, from, to))
    }
}

#[derive(Clone)]
pub struct Position {
    pub open: OpenRequests,
    /// The assumptions that are requested and not yet met, by index, the oldest first.
    pub owed: Vec<usize>,
    pub moves: usize,
    /// The last vertex but one.
    pub before: Option<Vertex>,
    /// The longest wait so far, and its kind.
    pub record: Option<(Wait, usize)>,
    /// The request that has ended the play by missing its deadline, where every wait counts.
    pub late: Option<Request>,
    /// By player, the strategy's memory, as long as the play follows it.
    memories: [Option<State>; 2],
    /// The requests that Player 1's strategy has seen since it last began afresh.
    recent: OpenRequests,
    /// A restarting strategy begins afresh once one of those has waited longer than its deadline, or
    /// than this if it has none.
    counter: Wait,
}

/// A move, and what came of it.
pub struct Arrival {
    /// The vertex before `from`.
    pub before: Option<Vertex>,
    pub from: Vertex,
    pub to: Vertex,
    pub events: Events,
    /// The assumptions that were owed and are met here.
    pub met: Vec<usize>,
    pub restart: Option<Restart>,
}

/// Why Player 1's strategy begins afresh.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Restart {
    MissedDeadline,
    NewRecord,
}

impl Position {
    pub fn new(rules: impl Oracle, start: Vertex) -> Position {
        let open = OpenRequests::at_start(rules.problem(), start);
        let recent = open.clone();
        let mut position = Position {
            open,
            owed: Vec::new(),
            moves: 0,
            before: None,
            record: None,
            late: None,
            memories: [None; 2],
            recent,
            counter: 0,
        };
        position.settle_assumptions(rules);
        position.take_up_strategy(rules);
        position
    }

    pub fn vertex(&self) -> Vertex {
        self.open.vertex()
    }

    /// Who has won, if the play has ended.
    pub fn victor(&self, rules: impl Oracle) -> Option<Player> {
        self.late.map(|_| Player::One).or(rules.problem().objective.ends_at(self.vertex()))
    }

    /// That of the owner's winning strategy, if the play is one that it knows.
    pub fn state(&self, rules: impl Oracle) -> Option<State> {
        self.memories[rules.problem().arena.owner(self.vertex()).index()]
    }

    /// The same, unless the owner is known to have lost all the same.
    pub fn winning_state(&self, rules: impl Oracle) -> Option<State> {
        let opponent = rules.problem().arena.owner(self.vertex()).opponent();
        self.state(rules).filter(|_| self.winner(rules) != Some(opponent))
    }

    /// What the owner's winning strategy does here, if the play is one that it knows.
    pub fn strategy_move(&self, rules: Rules<'_>) -> Option<Vertex> {
        let owner = rules.problem.arena.owner(self.vertex());
        rules.solution.strategy(owner)?.successor(self.state(rules)?, self.vertex())
    }

    pub fn best_move(&self, rules: Rules<'_>) -> Vertex {
        let winning = self.winning_state(rules).and_then(|_| self.strategy_move(rules));
        winning.unwrap_or_else(|| improvise(rules.problem, &self.open, &self.owed))
    }

    /// The player who is known to win from here. In a bounded or strict condition the regions do
    /// not tell whether Player 0 can cope with requests that are open already.
    pub fn winner(&self, rules: impl Oracle) -> Option<Player> {
        let is_burdened = self.burdens(rules.problem()).next().is_some();
        match rules.winner_at(self.vertex()) {
            // His strategy is taken up only where he wins, and may then leave his region.
            _ if self.late.is_some() || self.follows(Player::One) => Some(Player::One),
            Player::Zero if is_burdened => None,
            winner => Some(winner),
        }
    }

    /// The open requests that count, and that a play which begins here would not have as they are.
    fn burdens(&self, problem: Problem<'_>) -> impl Iterator<Item = &Request> {
        let is_fresh = move |request: &Request| {
            problem.raises(self.vertex(), request.kind)
                && (request.wait == 0 || problem.objective.deadline(request.kind).is_none())
        };
        let counts = problem.objective.demand().depends_on_prefix();
        self.open.requests().iter().filter(move |request| counts && !is_fresh(request))
    }

    /// Whether the play is one that the player's strategy knows.
    pub fn follows(&self, player: Player) -> bool {
        self.memories[player.index()].is_some()
    }

    pub fn advance(&mut self, rules: impl Oracle, to: Vertex) -> Arrival {
        let from = self.vertex();
        let problem = rules.problem();
        for player in Player::BOTH {
            let memory = &mut self.memories[player.index()];
            *memory = memory.and_then(|state| rules.next_state(player, state, [from, to]));
        }
        let events = self.open.advance(problem, to);
        self.moves += 1;
        let waits = events.answered.iter().chain(self.open.requests()).map(|it| (it.wait, it.kind));
        self.record = self.record.max(waits.max());
        if problem.objective.demand().is_bounded() {
            self.late = self.late.or(events.late.first().copied());
        }
        let restart = self.restart(rules);
        if restart == Some(Restart::NewRecord) {
            self.counter = self.record.map_or(0, |(wait, _)| wait);
        }
        if restart.is_some() {
            self.memories[Player::One.index()] = None;
        }
        self.take_up_strategy(rules);
        let before = self.before.replace(from);
        let met = self.settle_assumptions(rules);
        Arrival { before, from, to, events, met, restart }
    }

    /// Brings `owed` up to the current vertex, and gives the assumptions that it meets.
    fn settle_assumptions(&mut self, rules: impl Oracle) -> Vec<usize> {
        let assumptions = &rules.problem().objective.assumptions;
        let here = self.vertex();
        for (index, assumption) in assumptions.iter().enumerate() {
            if assumption.request.contains(here) && !self.owed.contains(&index) {
                self.owed.push(index);
            }
        }
        self.owed.extract_if(.., |&mut index| assumptions[index].response.contains(here)).collect()
    }

    fn restart(&mut self, rules: impl Oracle) -> Option<Restart> {
        if !rules.restarts() || !self.follows(Player::One) {
            return None;
        }
        let answered = self.recent.advance(rules.problem(), self.open.vertex()).answered;
        let reason = |request: &Request| match rules.problem().objective.deadline(request.kind) {
            Some(deadline) => (request.wait > deadline).then_some(Restart::MissedDeadline),
            None => (request.wait > self.counter).then_some(Restart::NewRecord),
        };
        answered.iter().chain(self.recent.requests()).filter_map(reason).max()
    }

    /// The winner from here begins afresh, unless their strategy is running already. Hers
    /// would take no heed of the deadlines that are running down, so it waits until none is.
    fn take_up_strategy(&mut self, rules: impl Oracle) {
        let vertex = self.vertex();
        let winner = rules.winner_at(vertex);
        let is_pressed = winner == Player::Zero
            && self
                .burdens(rules.problem())
                .any(|request| request.time_left(rules.problem()).is_some());
        if !self.follows(winner) && !is_pressed {
            self.memories[winner.index()] = rules.initial_state(winner, vertex);
            if winner == Player::One {
                self.recent = OpenRequests::at_start(rules.problem(), vertex);
            }
        }
    }
}
