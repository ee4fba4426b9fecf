use super::Vertex;

/// A memory state of a strategy.
pub type State = u32;

/// In `state` at `vertex`, go to `successor`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    pub vertex: Vertex,
    pub state: State,
    pub successor: Vertex,
}

/// When either player takes the edge `from -> to` in `state`, the memory becomes `next`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Update {
    pub from: Vertex,
    pub state: State,
    pub to: Vertex,
    pub next: State,
}

/// A finite-state strategy, or the finite description of a restarting one.
///
/// The three tables are sorted, and no key occurs twice in one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strategy {
    /// States are `0..memory`.
    pub memory: State,
    /// Plays from vertices not listed start in state 0.
    pub initial: Vec<(Vertex, State)>,
    /// Edges not listed leave the state as it is.
    pub updates: Vec<Update>,
    pub moves: Vec<Move>,
    /// Whether it begins afresh each time that a request has waited longer than a growing counter.
    pub restarts: bool,
}

impl Strategy {
    pub fn new(
        memory: State,
        mut initial: Vec<(Vertex, State)>,
        mut updates: Vec<Update>,
        mut moves: Vec<Move>,
    ) -> Strategy {
        initial.sort_unstable();
        updates.sort_unstable();
        moves.sort_unstable();
        Strategy { memory, initial, updates, moves, restarts: false }
    }

    pub fn positional(moves: impl IntoIterator<Item = (Vertex, Vertex)>) -> Strategy {
        let moves =
            moves.into_iter().map(|(vertex, successor)| Move { vertex, state: 0, successor });
        Strategy::new(1, Vec::new(), Vec::new(), moves.collect())
    }

    pub fn is_positional(&self) -> bool {
        self.memory == 1
    }

    pub fn initial_state(&self, vertex: Vertex) -> State {
        let row = self.initial.binary_search_by_key(&vertex, |&(vertex, _)| vertex);
        row.map_or(0, |row| self.initial[row].1)
    }

    pub fn next_state(&self, state: State, from: Vertex, to: Vertex) -> State {
        let row = self
            .updates
            .binary_search_by_key(&(from, state, to), |row| (row.from, row.state, row.to));
        row.map_or(state, |row| self.updates[row].next)
    }

    pub fn successor(&self, state: State, vertex: Vertex) -> Option<Vertex> {
        let row = self.moves.binary_search_by_key(&(vertex, state), |row| (row.vertex, row.state));
        row.ok().map(|row| self.moves[row].successor)
    }
}
