//! Reads a strategy.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::name_index::NameIndex;
use super::node::{Fault, Json};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Move, State, Strategy, Update, Wait};

/// With the guarantee that it claims.
pub fn read<'a>(
    node: Json<'a>,
    names: &NameIndex,
    budget: &Budget,
) -> Result<(Strategy, Option<Wait>), Fault<'a>> {
    let [memory, initial, update, moves, guarantee, restart] =
        node.fields(["memory", "initial", "update", "moves", "guarantee", "restart"])?;
    let memory = memory.optional(read_memory)?.unwrap_or(1);
    let state = |node| read_state(node, memory);
    let mut initial_rows = Table::new("this vertex has two initial states", budget);
    initial.optional(|table| {
        table.for_each_entry(|key, value| {
            let vertex = names.vertex(key)?;
            initial_rows.add(key, vertex, (vertex, state(value)?))
        })
    })?;
    let mut update_rows = Table::new("this state and edge have two updates", budget);
    update.optional(|table| {
        table.for_each_item(|row| {
            let [before, from, to, next] = row.row("[state, from, to, next state]")?;
            let before = state(before)?;
            let from = names.vertex(from)?;
            let to = names.vertex(to)?;
            let update = Update { state: before, from, to, next: state(next)? };
            update_rows.add(row, (before, from, to), update)
        })
    })?;
    let mut move_rows = Table::new("this state and vertex have two moves", budget);
    moves.optional(|table| {
        table.for_each_item(|row| {
            let [current, vertex, successor] = row.row("[state, vertex, successor]")?;
            let state = state(current)?;
            let vertex = names.vertex(vertex)?;
            let successor = names.vertex(successor)?;
            move_rows.add(row, (state, vertex), Move { state, vertex, successor })
        })
    })?;
    let guarantee = guarantee.optional(Json::number)?;
    let strategy = Strategy {
        restarts: restart.optional(Json::boolean)?.unwrap_or(false),
        ..Strategy::new(memory, initial_rows.rows, update_rows.rows, move_rows.rows)
    };
    Ok((strategy, guarantee))
}

fn read_memory(node: Json<'_>) -> Result<State, Fault<'_>> {
    match node.number()? {
        0 => {
            let error =
                Diagnostic::new(Code::StateOutOfRange, "a strategy has at least one memory state");
            Err(node.fault(error, "a positional strategy has 1"))
        }
        memory => Ok(memory),
    }
}

fn read_state(node: Json<'_>, memory: State) -> Result<State, Fault<'_>> {
    let state: u128 = node.number()?;
    State::try_from(state).ok().filter(|&state| state < memory).ok_or_else(|| {
        let error =
            Diagnostic::new(Code::StateOutOfRange, format!("state {state} is out of range"));
        node.fault(error, format!("`memory` is {memory}, so the highest is {}", memory - 1))
    })
}

/// Rows of which no two have the same key.
struct Table<'b, K, R> {
    keys: FxHashSet<K>,
    rows: Vec<R>,
    complaint: &'static str,
    budget: &'b Budget,
}

impl<'b, K: Hash + Eq, R> Table<'b, K, R> {
    fn new(complaint: &'static str, budget: &'b Budget) -> Self {
        Table { keys: FxHashSet::default(), rows: Vec::new(), complaint, budget }
    }

    fn add<'a>(&mut self, node: Json<'a>, key: K, row: R) -> Result<(), Fault<'a>> {
        if !self.keys.insert(key) {
            return Err(node.repeats(self.complaint));
        }
        self.rows.push(row);
        Ok(self.budget.admit_edges(self.rows.len(), "rows in a strategy")?)
    }
}
