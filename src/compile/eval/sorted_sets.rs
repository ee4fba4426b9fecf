//! Sets of records and of arrays, as sorted lists of their members.
//!
//! The empty one is [`EMPTY`], as for scalars. Any other is the complement `!offset` of an offset
//! into the heap, where a count is followed by that many members. If the arrays `[1, 0]` and
//! `[0, 1]` are at the offsets 0 and 2, the set of both is `!4`, with the words `2 2 0` from there.
//!
//! The members strictly ascend, which debug builds check whenever a set is stored. Two values are
//! ordered by their first part that differs, and two sets within them by the greatest member that
//! only one has. That is also the order of their ranks (see `values`), so a set that is made from
//! ascending ranks needs no sorting. The checker allows no set of this kind within a member.
//!
//! With `n` members, building a set takes `n log n` comparisons, membership `log n`, and union,
//! difference and intersection `n` by merging. A comparison is charged by the size of the type.

use std::cmp::{Ordering, Reverse};

use super::sets::EMPTY;
use super::{Evaluated, Evaluator, Heap, Value};
use crate::compile::term::{Comprehension, Members};
use crate::compile::types::{Size, Type};
use crate::syntax::ast::Operator;

impl Heap {
    pub fn sorted_members(&self, set: Value) -> &[Value] {
        if set == EMPTY {
            return &[];
        }
        let offset = !set as usize;
        &self.words[offset + 1..][..self.words[offset] as usize]
    }

    /// The members of a set of either kind, ascending.
    pub fn members(&self, set: Value, member: &Type) -> impl Iterator<Item = Value> + '_ {
        let (scalars, sorted) = if member.is_scalar() { (set, EMPTY) } else { (EMPTY, set) };
        let scalars = self.runs(scalars).flat_map(|(low, high)| low..=high);
        scalars.chain(self.sorted_members(sorted).iter().copied())
    }

    /// The size of a set of either kind.
    pub(super) fn count(&self, set: Value, member: &Type) -> u128 {
        if member.is_scalar() { self.size(set) } else { self.sorted_members(set).len() as u128 }
    }

    /// Stores the set of `members`, which strictly ascend.
    pub(super) fn sorted_set(&mut self, members: &[Value], of_type: &Type) -> Value {
        debug_assert!(
            members.is_sorted_by(|&left, &right| self.order(left, right, of_type).is_lt())
        );
        if members.is_empty() {
            return EMPTY;
        }
        let offset = self.words.len();
        self.words.push(members.len() as Value);
        self.words.extend_from_slice(members);
        !(offset as Value)
    }

    fn order(&self, left: Value, right: Value, of_type: &Type) -> Ordering {
        let differing = |(position, part): (usize, &Type)| {
            Some(self.order(self.part(left, position), self.part(right, position), part))
                .filter(|it| it.is_ne())
        };
        let first_difference = match of_type {
            _ if left == right => None,
            Type::Record(record) => {
                record.fields.iter().map(|it| &it.declared).enumerate().find_map(differing)
            }
            Type::Array(array) => {
                (0..array.length).map(|at| (at, &array.element)).find_map(differing)
            }
            // The greatest member that only one has decides. For two bit masks, that is how the
            // words compare. Else compare the runs from the top: a higher end wins, then a lower
            // start. So `70..72` is greater than `{0, 71, 72}`, by its 70.
            Type::Set(_) if left < 0 || right < 0 => {
                let [left, right] = [left, right].map(|set| {
                    Vec::from_iter(self.runs(set).map(|(low, high)| (high, Reverse(low))))
                });
                Some(left.iter().rev().cmp(right.iter().rev()))
            }
            _ => Some(left.cmp(&right)),
        };
        first_difference.unwrap_or(Ordering::Equal)
    }
}

impl Evaluator {
    /// Pays for comparing so many pairs of members.
    fn spend_on(&mut self, comparisons: usize, member: &Type) -> Evaluated<()> {
        let Size { parts, largest_set, .. } = member.size();
        self.spend(comparisons as u64 * (parts + largest_set.min(64)))
    }

    pub(super) fn evaluate_sorted_set(
        &mut self,
        members: &Members,
        of_type: &Type,
    ) -> Evaluated<Value> {
        let mut values = match members {
            Members::Listed(listed) => {
                listed.iter().map(|it| self.evaluate(it)).collect::<Evaluated<_>>()?
            }
            Members::Gathered(comprehension) => self.gathered(comprehension)?,
            Members::All => return self.every_value(of_type),
        };
        self.spend_on(values.len() * depth_of_search(values.len()), of_type)?;
        values.sort_by(|&left, &right| self.heap.order(left, right, of_type));
        values.dedup_by(|left, right| self.heap.order(*left, *right, of_type).is_eq());
        Ok(self.heap.sorted_set(&values, of_type))
    }

    /// The element of each round, unsorted. A round gives its heap back when it ends, so the floor
    /// of the heap is raised above each member.
    fn gathered(
        &mut self,
        Comprehension { element, clauses, .. }: &Comprehension,
    ) -> Evaluated<Vec<Value>> {
        let floor = self.heap.floor;
        let mut members = Vec::new();
        let outcome = self.each(clauses, |evaluator: &mut Evaluator| {
            members.push(evaluator.evaluate(element)?);
            // The limit on memory sees only the heap, so an unused word is put there for each word
            // of `members`.
            evaluator.heap.floor = evaluator.heap.allocate(1) as usize + 1;
            Ok(true)
        });
        self.heap.floor = floor;
        outcome.map(|_| members)
    }

    fn every_value(&mut self, of_type: &Type) -> Evaluated<Value> {
        let count = of_type.size().values;
        self.steps.admit_loop(count.into(), || format!("every value of `{of_type}`"))?;
        let value = |rank| self.spend_on(4, of_type).map(|()| self.heap.value_at(of_type, rank));
        let members: Vec<Value> = (0..count).map(value).collect::<Evaluated<_>>()?;
        Ok(self.heap.sorted_set(&members, of_type))
    }

    pub(super) fn has_member(
        &mut self,
        set: Value,
        member: Value,
        of_type: &Type,
    ) -> Evaluated<bool> {
        self.spend_on(depth_of_search(self.heap.sorted_members(set).len()), of_type)?;
        let order = |&other: &Value| self.heap.order(other, member, of_type);
        Ok(self.heap.sorted_members(set).binary_search_by(order).is_ok())
    }

    /// Union for `+`, difference for `-`, and intersection for `&`, of sets of either kind.
    #[inline]
    pub(super) fn combine(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        member: &Type,
    ) -> Evaluated<Value> {
        if !member.is_scalar() {
            return self.merge(left, operator, right, member);
        }
        self.spend(self.heap.weight(left) + self.heap.weight(right))?;
        Ok(self.heap.combine(left, operator, right))
    }

    fn merge(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        member: &Type,
    ) -> Evaluated<Value> {
        self.spend_on(
            self.heap.sorted_members(left).len() + self.heap.sorted_members(right).len(),
            member,
        )?;
        let [mut left, mut right] = [left, right].map(|it| self.heap.sorted_members(it));
        let mut merged = Vec::new();
        loop {
            let (least, order) = match (left.first(), right.first()) {
                (None, None) => return Ok(self.heap.sorted_set(&merged, member)),
                (Some(&one), None) => (one, Ordering::Less),
                (None, Some(&other)) => (other, Ordering::Greater),
                (Some(&one), Some(&other)) => match self.heap.order(one, other, member) {
                    Ordering::Greater => (other, Ordering::Greater),
                    order => (one, order),
                },
            };
            let is_kept = match operator {
                Operator::Plus => true,
                Operator::Minus => order.is_lt(),
                _ => order.is_eq(),
            };
            merged.extend(is_kept.then_some(least));
            left = &left[usize::from(order.is_le())..];
            right = &right[usize::from(order.is_ge())..];
        }
    }
}

/// The comparisons of a binary search among so many.
fn depth_of_search(count: usize) -> usize {
    (count + 1).ilog2() as usize + 1
}
