//! Merges the states of a Mealy machine, so that it does nothing that it could not do before.
//!
//! First, bisimilar states merge: those that allow the same letters, and on the same inputs go to
//! bisimilar states. That is partition refinement, in which a state is looked at again only when a
//! successor has changed its class. It keeps all behavior.
//!
//! Then the freedom in the outputs is spent. Two states can merge if the letters that both allow
//! still serve all inputs, and their successors on the same inputs merge too. The merged state
//! allows only the common letters, so each of its runs is a run from either member, and wins. The
//! fewest states of that kind are NP-hard to find. So each state just joins the first earlier one
//! that it can, an attempt that fails is undone, and the search ends after a fixed amount of work.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::letter_sets::{ALL, LetterSets, Letters, NONE};
use super::mealy::{Behavior, Mealy};
use crate::budget::Limit;
use crate::intern::Exploration;

/// In the units of [`LetterSets::work`]. It comes to about a second.
const MOST_GREEDY_WORK: usize = 50_000_000;

pub fn minimize(machine: Mealy, sets: &mut LetterSets<'_>) -> Result<Mealy, Limit> {
    let machine = quotient(&machine, &alike(&machine, sets)?, sets)?;
    let mut merger = Merger {
        leaders: Vec::from_iter(0..machine.states.len() as u32),
        machine,
        undo: Vec::new(),
        pending: Vec::new(),
    };
    match merger.merge_greedily(sets) {
        Ok(()) => {}
        // The machine is right without any further merge.
        Err(Limit::Size { .. }) => sets.propositions.resume(sets.budget),
        Err(limit) => return Err(limit),
    }
    let leaders =
        Vec::from_iter((0..merger.leaders.len() as u32).map(|state| merger.leader(state)));
    quotient(&merger.machine, &leaders, sets)
}

/// The branches of a state with each target replaced by its class, one for each class.
fn joined(
    state: &Behavior,
    classes: &[u32],
    sets: &mut LetterSets<'_>,
) -> Result<Vec<(Letters, u32)>, Limit> {
    let mut guards = BTreeMap::new();
    for &(guard, target) in &state.branches {
        let known = guards.entry(classes[target as usize]).or_insert(NONE);
        *known = sets.or(*known, guard)?;
    }
    Ok(guards.into_iter().map(|(class, guard)| (guard, class)).collect())
}

/// Keeps the first state of each class that can be reached.
fn quotient(machine: &Mealy, classes: &[u32], sets: &mut LetterSets<'_>) -> Result<Mealy, Limit> {
    let firsts = FxHashMap::from_iter(classes.iter().copied().zip(&machine.states).rev());
    let mut reached = Exploration::default();
    reached.number(classes[0]);
    let mut states = Vec::new();
    while let Some(state) = reached.visit().map(|class| firsts[&class]) {
        let mut branches = joined(state, classes, sets)?;
        for (_, target) in &mut branches {
            *target = reached.number(*target);
        }
        states.push(Behavior { branches, ..*state });
    }
    Ok(Mealy { states })
}

/// By state, its class of bisimilar states.
fn alike(machine: &Mealy, sets: &mut LetterSets<'_>) -> Result<Vec<u32>, Limit> {
    let count = machine.states.len();
    let mut predecessors = vec![Vec::new(); count];
    for (index, state) in machine.states.iter().enumerate() {
        state.branches.iter().for_each(|&(_, target)| predecessors[target as usize].push(index));
    }
    let mut classes = vec![0; count];
    let mut sizes = vec![count];
    let mut stale = Vec::from_iter(0..count);
    // The states of a class that are not stale agree with each other, and with no stale one.
    while !stale.is_empty() {
        sets.budget.check()?;
        let mut signed = Vec::new();
        for index in stale.drain(..) {
            let state = &machine.states[index];
            signed.push((classes[index], (state.allowed, joined(state, &classes, sets)?), index));
        }
        signed.sort_unstable();
        for members in signed.chunk_by(|one, next| one.0 == next.0) {
            let class = members[0].0 as usize;
            let mut groups = Vec::from_iter(members.chunk_by(|one, next| one.1 == next.1));
            if members.len() == sizes[class] {
                groups.sort_by_key(|group| group.len());
                groups.pop();
            }
            for group in groups {
                for &(.., index) in group {
                    classes[index] = sizes.len() as u32;
                    stale.extend(&predecessors[index]);
                }
                sizes[class] -= group.len();
                sizes.push(group.len());
            }
        }
        stale.sort_unstable();
        stale.dedup();
    }
    Ok(classes)
}

/// The first state of a class leads it, and allows only the letters that all its members allow.
struct Merger {
    machine: Mealy,
    leaders: Vec<u32>,
    /// For each merge of the running attempt: who joined, whom, and what that one allowed before.
    undo: Vec<(u32, u32, Letters)>,
    pending: Vec<(u32, u32)>,
}

impl Merger {
    fn leader(&self, mut state: u32) -> u32 {
        while self.leaders[state as usize] != state {
            state = self.leaders[state as usize];
        }
        state
    }

    fn merge_greedily(&mut self, sets: &mut LetterSets<'_>) -> Result<(), Limit> {
        let mut kept = Vec::new();
        let last_work = sets.work + MOST_GREEDY_WORK;
        for state in 0..self.leaders.len() as u32 {
            for &earlier in &kept {
                if sets.work > last_work {
                    return Ok(());
                }
                if self.leader(state) != state
                    || (self.leader(earlier) == earlier && self.attempt(earlier, state, sets)?)
                {
                    break;
                }
            }
            sets.budget.check()?;
            kept.extend(Some(state).filter(|&it| self.leader(it) == it));
        }
        Ok(())
    }

    /// Merges the two and all that must follow, or else nothing, even at a limit.
    fn attempt(&mut self, one: u32, other: u32, sets: &mut LetterSets<'_>) -> Result<bool, Limit> {
        self.undo.clear();
        self.pending.clear();
        self.pending.push((one, other));
        let mut next = 0;
        while let Some(&(one, other)) = self.pending.get(next) {
            next += 1;
            let one = self.leader(one);
            let other = self.leader(other);
            if one == other {
                continue;
            }
            let joined = self.join(one.min(other), one.max(other), sets);
            if joined != Ok(true) {
                for &(member, leader, allowed) in self.undo.iter().rev() {
                    self.leaders[member as usize] = member;
                    self.machine.states[leader as usize].allowed = allowed;
                }
                return joined;
            }
        }
        Ok(true)
    }

    /// Fails if there are inputs on which they cannot agree.
    fn join(&mut self, leader: u32, member: u32, sets: &mut LetterSets<'_>) -> Result<bool, Limit> {
        let [ours, theirs] = [leader, member].map(|state| &self.machine.states[state as usize]);
        let allowed = sets.and(ours.allowed, theirs.allowed)?;
        if sets.inputs(allowed)? != ALL {
            return Ok(false);
        }
        sets.work += ours.branches.len() * theirs.branches.len();
        for &(our_guard, our_target) in &ours.branches {
            for &(their_guard, their_target) in &theirs.branches {
                if our_target != their_target && sets.and(our_guard, their_guard)? != NONE {
                    self.pending.push((our_target, their_target));
                }
            }
        }
        self.undo.push((member, leader, ours.allowed));
        self.leaders[member as usize] = leader;
        self.machine.states[leader as usize].allowed = allowed;
        Ok(true)
    }
}
