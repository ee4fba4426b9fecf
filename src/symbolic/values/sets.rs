//! Sets that depend on the variables.
//!
//! A set of a vertex has a condition for each *known* member. But `{x + 1}` and `x..y` could have
//! millions of those, so they stay as they are written: as a *computed* member, and as a *run*. All
//! three answer quickly whether they hold a value. A union puts them side by side, and a difference
//! or an intersection adds that question to each condition.
//!
//! Membership changes only at a few *borders*: where a run begins or has ended, and at single members.
//! So sizes, extremes and inclusion of long runs are found from the borders alone. Only what needs
//! each member, such as a sum, lists a run, and declines a long one.
//!
//! An operation may compare all pieces of one set with all of another. Constants take no steps on
//! diagrams, and nothing does after a limit, so each operation counts that work itself.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Integer, Literal, Run, Set, Value, part_types};
use crate::budget::Limit;
use crate::compile::eval::{Heap, Value as Word};
use crate::compile::types::Type;
use crate::diagram::{Bdd, Diagrams};
use crate::symbolic::tuning::{MOST_BORDERS, MOST_CASES, MOST_MEMBERS_UNROLLED};

pub type Members<'a> = Vec<(Bdd, Value<'a>)>;

impl<'a> Run<'a> {
    /// What its members lie between.
    fn hull(&self) -> (i128, i128) {
        (self.ends[0].bounds().0, self.ends[1].bounds().1)
    }

    fn contains(&self, value: &Integer, diagrams: &Diagrams) -> Result<Bdd, Limit> {
        let mut is_in = &self.condition & value.is_between(&self.ends[0], &self.ends[1]);
        for (is_wanted, filter) in &self.filters {
            is_in &=
                filter.contains(&Value::Scalar(value.clone()), diagrams)?.iff(&(*is_wanted).into());
        }
        Ok(is_in)
    }
}

impl<'a> Set<'a> {
    pub fn of(member: &Type, known: impl IntoIterator<Item = (Literal, Bdd)>) -> Set<'a> {
        let known = known.into_iter().filter(|(_, is_in)| !is_in.is_false()).collect();
        Set { member: member.clone(), known, computed: Vec::new(), runs: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.known.is_empty() && self.computed.is_empty() && self.runs.is_empty()
    }

    /// Its known and computed members, and its runs.
    pub fn piece_count(&self) -> usize {
        self.known.len() + self.computed.len() + self.runs.len()
    }

    /// At least as many as it has members.
    pub fn extent(&self) -> u128 {
        let lengths = self.runs.iter().map(Run::hull).map(|(low, high)| high.abs_diff(low) + 1);
        (self.known.len() + self.computed.len()) as u128 + lengths.sum::<u128>()
    }

    fn add_known(&mut self, literal: Literal, condition: Bdd) {
        if !condition.is_false() {
            *self.known.entry(literal).or_insert(Bdd::FALSE) |= condition;
        }
    }

    pub fn add(&mut self, condition: Bdd, member: Value<'a>) {
        match member.literal(&self.member) {
            Some(literal) => self.add_known(literal, condition),
            None if condition.is_false() => {}
            None => self.computed.push((condition, member)),
        }
    }

    pub fn add_run(&mut self, condition: Bdd, ends: [Integer; 2]) {
        let run = Run { condition, ends, filters: Vec::new() };
        match run.hull() {
            (low, high) if low > high || run.condition.is_false() => {}
            (low, high) if low == high && run.ends[0] == run.ends[1] => {
                self.add_known(Literal::Scalar(low), run.condition)
            }
            _ => self.runs.push(run),
        }
    }

    pub(super) fn add_constants(&mut self, condition: &Bdd, heap: &'a Heap, set: Word) {
        if self.member.is_scalar() {
            for (low, high) in heap.runs(set) {
                self.add_run(condition.clone(), [low, high].map(|end| i128::from(end).into()));
            }
        } else {
            for &member in heap.sorted_members(set) {
                self.add(condition.clone(), Value::constant(heap, member));
            }
        }
    }

    pub fn add_all(&mut self, condition: &Bdd, other: &Set<'a>) {
        for (literal, is_in) in &other.known {
            self.add_known(literal.clone(), condition & is_in);
        }
        let computed = other.computed.iter().map(|(is_in, it)| (condition & is_in, it.clone()));
        self.computed.extend(computed.filter(|(is_in, _)| !is_in.is_false()));
        let narrowed = |run: &Run<'a>| Run { condition: condition & &run.condition, ..run.clone() };
        self.runs.extend(other.runs.iter().map(narrowed).filter(|run| !run.condition.is_false()));
    }

    /// The members that are in `other` if `is_wanted`, and else those that are not.
    pub fn filtered(
        &self,
        is_wanted: bool,
        other: &Rc<Set<'a>>,
        diagrams: &Diagrams,
    ) -> Result<Set<'a>, Limit> {
        if is_wanted && other.runs.is_empty() && !self.runs.is_empty() {
            return other.filtered(true, &Rc::new(self.clone()), diagrams);
        }
        let passes =
            |member: &Value<'a>| Ok(other.contains(member, diagrams)?.iff(&is_wanted.into()));
        let mut set = Set { runs: self.runs.clone(), ..Set::of(&self.member, []) };
        set.runs.iter_mut().for_each(|run| run.filters.push((is_wanted, Rc::clone(other))));
        for (literal, is_in) in &self.known {
            set.add_known(literal.clone(), is_in & passes(&literal.value(&self.member))?);
        }
        for (is_in, member) in &self.computed {
            set.add(is_in & passes(member)?, member.clone());
        }
        Ok(set)
    }

    pub fn contains(&self, value: &Value<'a>, diagrams: &Diagrams) -> Result<Bdd, Limit> {
        let mut ways = Vec::new();
        if let Some(literal) = value.literal(&self.member) {
            ways.extend(self.known.get(&literal).cloned());
        } else {
            for (literal, is_in) in &self.known {
                ways.push(
                    is_in & value.equals(&literal.value(&self.member), &self.member, diagrams)?,
                );
            }
        }
        for (is_in, member) in &self.computed {
            ways.push(is_in & value.equals(member, &self.member, diagrams)?);
        }
        for run in &self.runs {
            ways.push(run.contains(&value.integer(), diagrams)?);
        }
        diagrams.spend(1 + ways.len() as u64)?;
        Ok(Bdd::any(ways))
    }

    pub fn is_within(&self, other: &Set<'a>, diagrams: &Diagrams) -> Result<Bdd, Limit> {
        diagrams.spend(other.piece_count() as u64)?;
        let members = match self.has_long_runs() {
            true => self.members_among(borders(vec![self, other], diagrams)?, diagrams)?,
            false => self.listed(diagrams)?.pieces(),
        };
        let strays = members
            .into_iter()
            .map(|(is_in, member)| Ok(is_in - other.contains(&member, diagrams)?));
        Ok(!Bdd::any(strays.collect::<Result<Vec<_>, Limit>>()?))
    }

    fn has_long_runs(&self) -> bool {
        self.extent() - (self.known.len() + self.computed.len()) as u128 > MOST_MEMBERS_UNROLLED
    }

    fn members_among(
        &self,
        candidates: Vec<Integer>,
        diagrams: &Diagrams,
    ) -> Result<Members<'a>, Limit> {
        let candidates = candidates.into_iter().map(Value::Scalar);
        candidates.map(|candidate| Ok((self.contains(&candidate, diagrams)?, candidate))).collect()
    }

    /// Some members of a set of integers, among them the least and the greatest.
    pub fn extremes(&self, diagrams: &Diagrams) -> Result<Members<'a>, Limit> {
        if !self.has_long_runs() {
            return Ok(self.listed(diagrams)?.pieces());
        }
        let borders = borders(vec![self], diagrams)?.into_iter();
        let candidates = borders.flat_map(|border| [border.plus(&(-1).into()), border]);
        self.members_among(candidates.collect(), diagrams)
    }

    /// The same set without runs.
    fn listed(&self, diagrams: &Diagrams) -> Result<Set<'a>, Limit> {
        let mut set = Set { runs: Vec::new(), ..self.clone() };
        if self.extent() - set.extent() > MOST_CASES as u128 {
            return Err(Limit::Declined("going through so long a range"));
        }
        for run in &self.runs {
            for value in run.hull().0..=run.hull().1 {
                set.add_known(Literal::Scalar(value), run.contains(&value.into(), diagrams)?);
            }
        }
        Ok(set)
    }

    /// The known and the computed members.
    fn pieces(&self) -> Members<'a> {
        let known = self.known.iter().map(|(it, is_in)| (is_in.clone(), it.value(&self.member)));
        known.chain(self.computed.iter().cloned()).collect()
    }

    /// Each member once: no two that are present together are equal.
    pub fn distinct(&self, diagrams: &Diagrams) -> Result<Members<'a>, Limit> {
        let mut set = self.listed(diagrams)?;
        for (is_in, member) in std::mem::take(&mut set.computed) {
            let is_new = is_in - set.contains(&member, diagrams)?;
            set.computed.push((is_new, member));
        }
        Ok(set.pieces())
    }

    /// Its members, descending, if they are plainly constants and not too many.
    pub(super) fn literals(&self) -> Option<Vec<Literal>> {
        let is_plain = self.computed.is_empty()
            && self.known.values().all(Bdd::is_true)
            && self.runs.iter().all(|run| run.condition.is_true() && run.filters.is_empty())
            && self.extent() - self.known.len() as u128 <= MOST_CASES as u128;
        let mut members = BTreeSet::from_iter(is_plain.then_some(self.known.keys())?.cloned());
        for Run { ends: [low, high], .. } in &self.runs {
            members.extend((low.constant()?..=high.constant()?).map(Literal::Scalar));
        }
        Some(members.into_iter().rev().collect())
    }

    /// The condition for each value that can be a member.
    pub fn ascending(&self, diagrams: &Diagrams) -> Result<BTreeMap<Literal, Bdd>, Limit> {
        let mut set = self.listed(diagrams)?;
        for (is_in, member) in &self.computed {
            for (literal, case) in member.cases(&self.member, is_in, diagrams)? {
                set.add_known(literal, case);
            }
        }
        Ok(set.known)
    }

    pub fn size(&self, diagrams: &Diagrams) -> Result<Integer, Limit> {
        let zero = Integer::from(0);
        if !self.has_long_runs() {
            let members = self.distinct(diagrams)?.into_iter();
            return Ok(members.rfold(zero, |sum, (is_in, _)| sum.plus(&is_in.into())));
        }
        let borders = borders(vec![self], diagrams)?;
        if borders.len() > MOST_BORDERS {
            return Err(Limit::Declined("the size of a long range with so many gaps"));
        }
        let last = Integer::from(borders.iter().map(|it| it.bounds().1).fold(i128::MIN, i128::max));
        let mut size = zero.clone();
        for (position, border) in borders.iter().enumerate() {
            let is_repeated = Bdd::any(borders[..position].iter().map(|it| it.equals(border)));
            let counts = self.contains(&Value::Scalar(border.clone()), diagrams)? - is_repeated;
            let later = borders.iter().map(|it| Integer::if_else(&border.is_less(it), it, &last));
            let next = later.fold(last.clone(), |next, later| next.min(&later));
            size = size.plus(&Integer::if_else(&counts, &next.plus(&border.negated()), &zero));
        }
        Ok(size.narrowed(0, self.extent() as i128))
    }

    /// Where all members lie in the type.
    pub(super) fn fits(&self, member: &Type, diagrams: &Diagrams) -> Result<Bdd, Limit> {
        let members = if member.is_scalar() { self.extremes(diagrams)? } else { self.pieces() };
        let strays =
            members.into_iter().map(|(is_in, value)| Ok(is_in - value.fits(member, diagrams)?));
        Ok(!Bdd::any(strays.collect::<Result<Vec<_>, Limit>>()?))
    }

    /// A type with finitely many values, among them all members of `sets`. Those are of the kind of
    /// `member`, which may hold any integers.
    pub fn hull(member: &Type, sets: &[Rc<Set<'a>>]) -> Type {
        let runs = sets.iter().flat_map(|set| &set.runs).map(Run::hull);
        let values = sets.iter().flat_map(|set| set.pieces()).map(|(_, value)| value);
        hull(member, values.collect(), runs.collect())
    }
}

/// Every integer that may differ from the one before it in being a member of one of the sets.
fn borders(mut sets: Vec<&Set<'_>>, diagrams: &Diagrams) -> Result<Vec<Integer>, Limit> {
    let mut borders = Vec::new();
    let mut seen = FxHashSet::default();
    while let Some(set) = sets.pop() {
        diagrams.spend(1 + set.piece_count() as u64)?;
        let singles = set.pieces().into_iter().map(|(_, it)| [it.integer(), it.integer()]);
        for [low, high] in singles.chain(set.runs.iter().map(|run| run.ends.clone())) {
            let both = [low, high.plus(&1.into())];
            borders.extend(both.into_iter().filter(|border| seen.insert(border.clone())));
        }
        sets.extend(set.runs.iter().flat_map(|run| &run.filters).map(|(_, filter)| &**filter));
    }
    Ok(borders)
}

fn hull(of_type: &Type, values: Vec<Value<'_>>, mut runs: Vec<(i128, i128)>) -> Type {
    match of_type {
        Type::Record(_) => of_type.clone(),
        Type::Array(array) => {
            let positions = 0..part_types(of_type).len();
            let parts = values.iter().flat_map(|it| positions.clone().map(|at| it.part(at)));
            Type::array(array.index.clone(), hull(&array.element, parts.collect(), runs))
        }
        Type::Set(member) => {
            let sets = Vec::from_iter(values.iter().map(|value| value.set(member)));
            Type::set_of(Set::hull(member, &sets))
        }
        _ => {
            runs.extend(values.iter().map(|value| value.integer().bounds()));
            let low = runs.iter().map(|run| run.0).min().unwrap_or(0);
            let high = runs.iter().map(|run| run.1).max().unwrap_or(0);
            Type::Range(low as i64, high as i64)
        }
    }
}
