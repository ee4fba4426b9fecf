//! The rows that define a strategy, without one for each move of the opponent.
//!
//! The player's own moves get a row for each choice and each change of memory. The opponent's can be
//! far more: in each state, a vertex has a new state for every successor. Two things shorten them.
//!
//! - The commonest new state gets one row, "any other move", which follows the exceptions.
//! - Where many exceptions are left, the vertex refers to a numbered *list*, which gives the new state
//!   by the successor alone. It joins the first list that agrees with it on all the successors that
//!   they share, and adds the rest. A list never changes an entry, so it stays right for all who joined.
//!
//! Lists pay because states are numbered afresh at each vertex, while the memory behind them, such as
//! a counter of goals, follows only the vertex that is entered. The cost is at most [`MOST_LISTS`]
//! look-ups for each move from a vertex and state that has an update.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::ir::{Arena, Move, Player, State, Strategy, Update, Vertex};

/// So few exceptions are easier to read in place than in a list.
const FEW_EXCEPTIONS: usize = 3;
/// A list may need a row for each move, so a vertex joins one only if one move in this many needs a
/// row anyway.
const MOVES_PER_EXCEPTION: usize = 4;
/// Bounds the search for a list that agrees.
const MOST_LISTS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub place: Place,
    pub target: Target,
    pub next: Next,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Without a state, the row is the same for all.
    Vertex(Vertex, Option<State>),
    List(usize),
}

/// The moves that a row is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Vertex(Vertex),
    Any,
    /// All that the earlier rows of the same place leave.
    AnyOther,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Unchanged,
    State(State),
    ByList(usize),
}

/// The state after the move to each of some vertices.
type Outcomes = [(Vertex, State)];
type List = FxHashMap<Vertex, State>;

/// The moves of `strategy` at `vertex`, one for each state in which a play can be there.
pub fn moves_at(strategy: &Strategy, vertex: Vertex) -> &[Move] {
    let rest = &strategy.moves[strategy.moves.partition_point(|row| row.vertex < vertex)..];
    &rest[..rest.iter().take_while(|row| row.vertex == vertex).count()]
}

/// By vertex and state, and then the lists. A move without a row leaves the state as it is.
pub fn rows(arena: &Arena, player: Player, strategy: &Strategy) -> Vec<Row> {
    let mut rows = Vec::new();
    for moves in strategy.moves.chunk_by(|one, other| one.vertex == other.vertex) {
        add_own_moves(arena, strategy, moves, &mut rows);
    }
    let mut lists = Vec::new();
    let places =
        strategy.updates.chunk_by(|one, other| (one.from, one.state) == (other.from, other.state));
    for updates in places.filter(|updates| arena.owner(updates[0].from) != player) {
        add_opponents_moves(arena, updates, &mut lists, &mut rows);
    }
    rows.sort_by_key(|row| row.place.vertex());
    for (index, list) in lists.into_iter().enumerate() {
        let mut outcomes = Vec::from_iter(list);
        outcomes.sort_unstable();
        rows.extend(with_default(Place::List(index), &outcomes, commonest(&outcomes)));
    }
    rows
}

impl Place {
    pub fn vertex(self) -> Option<Vertex> {
        match self {
            Place::Vertex(vertex, _) => Some(vertex),
            Place::List(_) => None,
        }
    }
}

/// `moves` are all those of one vertex.
fn add_own_moves(arena: &Arena, strategy: &Strategy, moves: &[Move], rows: &mut Vec<Row>) {
    let Move { vertex, successor, .. } = moves[0];
    let next = |own: &Move| match strategy.next_state(own.state, vertex, own.successor) {
        next if next == own.state => Next::Unchanged,
        next => Next::State(next),
    };
    let row = |own: &Move, state| Row {
        place: Place::Vertex(vertex, state),
        target: Target::Vertex(own.successor),
        next: next(own),
    };
    let has_choice = arena.successors(vertex).len() > 1;
    if moves.iter().all(|own| own.successor == successor && next(own) == Next::Unchanged) {
        rows.extend(has_choice.then(|| row(&moves[0], None)));
    } else {
        let needed = moves.iter().filter(|own| has_choice || next(own) != Next::Unchanged);
        rows.extend(needed.map(|own| row(own, Some(own.state))));
    }
}

/// `updates` are all those of one vertex in one state.
fn add_opponents_moves(
    arena: &Arena,
    updates: &[Update],
    lists: &mut Vec<List>,
    rows: &mut Vec<Row>,
) {
    let Update { from, state, .. } = updates[0];
    let place = Place::Vertex(from, Some(state));
    let outcome = |&to: &Vertex| {
        let found = updates.binary_search_by_key(&to, |update| update.to);
        (to, found.map_or(state, |index| updates[index].next))
    };
    let outcomes = Vec::from_iter(arena.successors(from).iter().map(outcome));
    let usual = commonest(&outcomes);
    let exceptions = outcomes.iter().filter(|&&(_, next)| next != usual).count();
    if exceptions > FEW_EXCEPTIONS
        && exceptions * MOVES_PER_EXCEPTION >= outcomes.len()
        && let Some(index) = join_list(lists, &outcomes)
    {
        rows.push(Row { place, target: Target::Any, next: Next::ByList(index) });
    } else if exceptions + 1 < updates.len() {
        rows.extend(with_default(place, &outcomes, usual));
    } else {
        rows.extend(updates.iter().map(|update| single(place, update.to, update.next)));
    }
}

/// Adds `outcomes` to the first list that agrees with them, or to a new one if there is room.
fn join_list(lists: &mut Vec<List>, outcomes: &Outcomes) -> Option<usize> {
    let agrees = |list: &List| {
        outcomes.iter().all(|(to, next)| list.get(to).is_none_or(|listed| listed == next))
    };
    let index = lists.iter().position(agrees).unwrap_or(lists.len());
    if index == lists.len() && index < MOST_LISTS {
        lists.push(List::default());
    }
    lists.get_mut(index)?.extend(outcomes.iter().copied());
    Some(index)
}

/// The least, among several that are equally common.
fn commonest(outcomes: &Outcomes) -> State {
    let mut states = Vec::from_iter(outcomes.iter().map(|&(_, next)| next));
    states.sort_unstable();
    let longest = states.chunk_by(State::eq).min_by_key(|run| Reverse(run.len()));
    longest.expect("a vertex has a successor")[0]
}

/// A row for each move that does not lead to the state `usual`, and then one for all that do.
fn with_default(place: Place, outcomes: &Outcomes, usual: State) -> Vec<Row> {
    let exceptions = outcomes.iter().filter(|&&(_, next)| next != usual);
    let mut rows = Vec::from_iter(exceptions.map(|&(to, next)| single(place, to, next)));
    let target = if rows.is_empty() { Target::Any } else { Target::AnyOther };
    rows.push(Row { place, target, next: Next::State(usual) });
    rows
}

fn single(place: Place, to: Vertex, next: State) -> Row {
    Row { place, target: Target::Vertex(to), next: Next::State(next) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::ArenaBuilder;

    /// Reads the rows as the manual says.
    fn look_up(rows: &[Row], place: Place, to: Vertex) -> Option<State> {
        let covers = |row: &&Row| match row.target {
            Target::Vertex(target) => target == to,
            Target::Any | Target::AnyOther => true,
        };
        match rows.iter().filter(|row| row.place == place).find(covers)?.next {
            Next::Unchanged => None,
            Next::State(next) => Some(next),
            Next::ByList(index) => Some(look_up(rows, Place::List(index), to).unwrap()),
        }
    }

    #[test]
    fn the_rows_give_the_new_state_after_every_move_of_the_opponent() {
        const VERTICES: u32 = 14;
        let mut used = [0; 4];
        for seed in crate::testing::seeds(30) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut builder = ArenaBuilder::with_capacity(VERTICES as usize);
            // The last size needs more lists than there may be.
            let memory = [2, 4, 40][seed as usize % 3];
            let mut all = Vec::new();
            for from in (0..VERTICES).map(Vertex) {
                let successors =
                    (0..VERTICES).map(Vertex).filter(|&to| to == from || rng.u8(..8) > 0);
                let successors = Vec::from_iter(successors);
                for state in 0..memory {
                    let usual = rng.u32(..memory);
                    let noise = if memory > 4 { 6 } else { rng.u8(..4) };
                    for &to in &successors {
                        let next = if rng.u8(..6) < noise { rng.u32(..memory) } else { usual };
                        all.push(Update { from, state, to, next });
                    }
                }
                builder.push(Player::One, 0, successors);
            }
            let changes = all.iter().copied().filter(|update| update.next != update.state);
            let strategy = Strategy::new(memory, Vec::new(), changes.collect(), Vec::new());
            let rows = rows(builder.so_far(), Player::Zero, &strategy);
            for Update { from, state, to, next } in all.into_iter().step_by(1 + memory as usize / 4)
            {
                let read = look_up(&rows, Place::Vertex(from, Some(state)), to);
                assert_eq!(read.unwrap_or(state), next, "seed {seed}");
            }
            let has = |is_wanted: fn(&Row) -> bool| usize::from(rows.iter().any(is_wanted));
            used[0] += has(|row| row.target == Target::AnyOther && row.place.vertex().is_some());
            used[1] += has(|row| row.target == Target::Any && matches!(row.next, Next::State(_)));
            used[2] += has(|row| row.next == Next::ByList(0));
            used[3] += has(|row| row.place == Place::List(MOST_LISTS - 1));
        }
        assert!(used.iter().all(|&count| count >= 5), "{used:?}");
    }
}
