//! Plans the indexes of a loop: which of the clauses after it can be run ahead of time on its whole
//! domain, and by what key the values that satisfy them are kept. `eval/indexes` builds and uses
//! the lists.
//!
//! ```text
//! for c in Cell if fuel > 0 let d = apart(c, at) if d <= 1
//! ```
//!
//! Each `if` that depends on no later loop proposes a key: what it and the domain read outside the
//! loop, also by way of `let`s. Here the first `if` proposes the key `fuel`, and the second the key
//! `at`. For each key, the index takes the clauses that can be run with only the key and `c`, and
//! *skips* the others. After a skipped clause it takes only cheap ones, since the skipped one may
//! be there to avoid their cost. For `at` it takes the second and the third, which is written
//! `0b110`. A key has a *row* for each combination of its values (see `keys`). Keys with fewer rows
//! come first, since each of their lists is used more often. An index is dropped if an earlier one
//! has all its clauses.
//!
//! # Why errors stay the same
//!
//! The loop will never see a value that an index rejects. So the plain clauses, run in their order,
//! must reject that value too, without an error on the way. That holds by one rule: *an index
//! skips a clause only if the clause cannot fail*. Then the plain run either stops at such a
//! clause, or comes to the one that rejected the value. A skipped `for` changes nothing in that: it
//! has no rounds, or each of them comes to that clause, which does not read its variable. Had the
//! first clause been `if 9 / fuel > 1`, with a `fuel` that may be 0, there would be no index by
//! `at`: where no cell is near, it would hide the division by zero.
//!
//! The other way round, a clause that is taken may fail where one that was skipped would have
//! guarded it. The evaluator keeps such a value in the list, and leaves it to the plain clauses.
//!
//! Only the first 64 clauses after a loop are looked at, once for each key.

use super::facts::{Facts, Read, Reads};
use super::keys::Locals;
use super::tables::Tables;
use crate::compile::term::LoopIndex;
use crate::compile::tuning::{MOST_INDEX_ROWS, MOST_INDEXES_PER_LOOP, MOST_STEPS_UNGUARDED};

/// A clause, with the facts of its condition, value or domain.
pub struct ClauseFacts {
    pub facts: Facts,
    pub role: Role,
}

/// With the slot that the clause binds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    If,
    Let(usize),
    For(usize),
}

/// Some of the clauses after a loop.
#[derive(Clone, Copy)]
struct Choice {
    /// Bit `i` stands for `rest[i]`.
    clauses: u64,
    /// The steps for one value of the loop.
    cost: u64,
}

/// The indexes of a loop that binds `slot`, whose domain reads `domain`, and that `rest` follows.
pub fn plan(
    slot: usize,
    domain: &Reads,
    rest: &[ClauseFacts],
    locals: &Locals,
    tables: &mut Tables,
) -> Vec<LoopIndex> {
    let rest = &rest[..rest.len().min(u64::BITS as usize)];
    let keyed =
        |reads: Reads| Some((locals.key(&reads, MOST_INDEX_ROWS)?, choose(slot, &reads, rest)?));
    let mut candidates =
        Vec::from_iter(outer_reads(slot, domain, rest).into_iter().filter_map(keyed));
    candidates.sort_by_key(|(key, _)| key.rows);
    let mut indexes: Vec<LoopIndex> = Vec::new();
    for (key, Choice { clauses, cost }) in candidates {
        let has_new_clause = indexes.iter().all(|earlier| clauses & !earlier.clauses != 0);
        if has_new_clause
            && indexes.len() < MOST_INDEXES_PER_LOOP
            // There may be no room left for its rows.
            && let Some(table) = tables.add_index(&key)
        {
            debug_assert!(hides_no_error(clauses, rest));
            indexes.push(LoopIndex { table, key, clauses, cost });
        }
    }
    indexes
}

/// For each condition that depends on no later loop, what it and the domain read outside the loop.
/// A lower slot than the loop's is outside it, and a higher one is bound by a clause of `rest`.
fn outer_reads(slot: usize, domain: &Reads, rest: &[ClauseFacts]) -> Vec<Reads> {
    // The slot of each `let` so far that depends on no later loop, with its own outer reads.
    let mut lets: Vec<(usize, Reads)> = Vec::new();
    let mut found = Vec::new();
    for ClauseFacts { facts, role } in rest {
        let add = |mut outer: Reads, &read: &Read| {
            if read.slot < slot {
                outer.add(read);
            } else if read.slot > slot {
                let (_, through_let) = lets.iter().find(|(bound, _)| *bound == read.slot)?;
                outer.add_all(through_let);
            }
            Some(outer)
        };
        let outer = facts.reads.list().and_then(|reads| reads.iter().try_fold(domain.clone(), add));
        match (role, outer) {
            (Role::If, Some(outer)) => found.push(outer),
            (&Role::Let(bound), Some(outer)) => lets.push((bound, outer)),
            _ => {}
        }
    }
    found
}

/// The clauses that an index by `key` takes, by the rules above, up to the last `if` among them.
/// Absent if there is no such `if`.
fn choose(slot: usize, key: &Reads, rest: &[ClauseFacts]) -> Option<Choice> {
    let mut bound = vec![slot];
    let mut has_skipped = false;
    let mut taken = Choice { clauses: 0, cost: 1 };
    let mut up_to_last_if = None;
    for (position, ClauseFacts { facts, role }) in rest.iter().enumerate() {
        let is_known = |&read: &Read| key.covers(read) || bound.contains(&read.slot);
        let can_be_taken = !matches!(role, Role::For(_))
            && facts.reads.list().is_some_and(|reads| reads.iter().all(is_known))
            && (!has_skipped || facts.summary.cost <= MOST_STEPS_UNGUARDED);
        if can_be_taken {
            taken.clauses |= 1 << position;
            taken.cost = taken.cost.saturating_add(facts.summary.cost);
            match *role {
                Role::Let(slot) => bound.push(slot),
                _ => up_to_last_if = Some(taken),
            }
        } else if facts.summary.may_fail {
            break;
        } else {
            has_skipped = true;
        }
    }
    up_to_last_if
}

/// The rule above: up to the last clause that is taken, each one is taken or cannot fail.
fn hides_no_error(clauses: u64, rest: &[ClauseFacts]) -> bool {
    (0..clauses.ilog2() as usize)
        .all(|at| clauses >> at & 1 == 1 || !rest[at].facts.summary.may_fail)
}
