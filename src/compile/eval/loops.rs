//! Runs lists of `for`, `if` and `let` clauses, for moves and comprehensions.
//!
//! Clauses nest from left to right. A `for` runs all that follows it once for each value, an `if`
//! that is false ends the round, and a `let` fills a slot. After the last clause comes the
//! [`Body`]. For `sum(x * y for x in 1..3 if x != 2 for y in 0..1)` the body adds `x * y`, and runs
//! for `(1, 0)`, `(1, 1)`, `(3, 0)` and `(3, 1)`. Each round gives back the heap that it took,
//! except what a comprehension keeps of the records or arrays that it collects.
//!
//! A loop first asks its indexes for a list of its values (see `indexes`). If it gets one, it goes
//! through that in place of the domain, and skips the `if`s that the list is known to satisfy. The
//! list is in the order of the domain, and lacks only values that would neither reach the body nor
//! have an error. So the body sees the same values in the same order, and the first error is the
//! same.
//!
//! A round costs one step besides its clauses, and the recursion is as deep as there are `for`s.

use super::domains::Extent;
use super::indexes::List;
use super::sets::SetBuilder;
use super::{Evaluated, Evaluator, Fault, Value};
use crate::compile::term::{Binding, Clause, Comprehension, Fold, Loop, Tabulation, Variable};
use crate::compile::types::Size;
use crate::syntax::ast::Operator;

/// What a loop does in each round. It returns whether to go on.
pub trait Body: FnMut(&mut Evaluator) -> Evaluated<bool> {}

impl<F: FnMut(&mut Evaluator) -> Evaluated<bool>> Body for F {}

/// The clauses that are still to be gone through.
#[derive(Clone, Copy)]
struct Rest<'a> {
    clauses: &'a [Clause],
    /// Bit `i` is set if `clauses[i]` is known to hold, so the word is shifted with each clause.
    /// With `0b10`, the next clause is evaluated, and the one after it is skipped if it is an `if`.
    passed: u64,
    /// Whether the loops are those of `any` or `all`.
    may_stop_early: bool,
}

impl<'a> Rest<'a> {
    fn all(clauses: &'a [Clause], may_stop_early: bool) -> Rest<'a> {
        Rest { clauses, passed: 0, may_stop_early }
    }
}

impl Evaluator {
    /// Runs `body` for each way through the clauses, and returns false if the body stopped it. What
    /// a round of a `for` leaves on the heap is forgotten. The caller releases the rest.
    #[inline]
    pub fn each(&mut self, clauses: &[Clause], mut body: impl Body) -> Evaluated<bool> {
        self.through(Rest::all(clauses, false), &mut body)
    }

    /// Runs only the round of [`Evaluator::each`] in which the loops have `values`, if there is one.
    /// It takes no longer for a domain that is far too large to go through.
    pub fn one_round(
        &mut self,
        clauses: &[Clause],
        values: &[Value],
        body: &mut impl Body,
    ) -> Evaluated<bool> {
        let first_loop = clauses.iter().position(|clause| matches!(clause, Clause::For(_)));
        let (before, rest) = clauses.split_at(first_loop.unwrap_or(clauses.len()));
        let mut enter = |evaluator: &mut Evaluator| match (rest, values) {
            ([], _) => body(evaluator),
            ([Clause::For(for_loop), rest @ ..], &[value, ref values @ ..])
                if evaluator.is_in_domain(for_loop, value)? =>
            {
                evaluator.set(for_loop.variable.slot, value);
                let outcome = evaluator.one_round(rest, values, body);
                outcome.map_err(|fault| evaluator.with_values(fault, [&for_loop.variable]))
            }
            _ => Ok(true),
        };
        self.each(before, &mut enter as &mut dyn Body)
    }

    /// Runs the clauses up to the next `for`, which takes over the rest, or else up to the body.
    #[inline(always)]
    fn through(&mut self, all: Rest, body: &mut impl Body) -> Evaluated<bool> {
        let mut rest = all;
        let outcome = loop {
            let Some((clause, clauses)) = rest.clauses.split_first() else { break body(self) };
            let later = Rest { clauses, passed: rest.passed >> 1, ..rest };
            match clause {
                Clause::If(_) if rest.passed & 1 == 1 => {}
                Clause::If(condition) => match self.holds(condition) {
                    Ok(true) => {}
                    // A false condition ends this round only, so the loop goes on.
                    other => break other.map(|_| true),
                },
                Clause::Let(Binding { variable, value }) => match self.evaluate(value) {
                    Ok(value) => self.set(variable.slot, value),
                    Err(fault) => break Err(fault),
                },
                Clause::For(for_loop) => break self.run(for_loop, later, body),
            }
            rest = later;
        };
        let done = &all.clauses[..all.clauses.len() - rest.clauses.len()];
        outcome.map_err(|fault| self.with_values(fault, bound_by_let(done)))
    }

    #[inline(never)]
    fn run(&mut self, for_loop: &Loop, rest: Rest, body: &mut impl Body) -> Evaluated<bool> {
        let extent = self
            .extent(for_loop, rest.may_stop_early)
            .map_err(|fault| fault.before_loop(for_loop.span))?;
        let outcome = self.rounds(for_loop, &extent, rest, body);
        outcome.map_err(|fault| fault.in_loop(for_loop.variable.span, for_loop.span, extent.size))
    }

    #[inline(always)]
    fn rounds(
        &mut self,
        for_loop: &Loop,
        extent: &Extent,
        mut rest: Rest,
        body: &mut impl Body,
    ) -> Evaluated<bool> {
        let mut list = self.short_list(for_loop, extent, rest.clauses, rest.may_stop_early)?;
        // The bits from outer loops stay true: their clauses read nothing that this loop binds.
        rest.passed |= list.as_ref().map_or(0, |list| list.passed);
        let mut all = extent.entries(&self.heap);
        loop {
            let entry = match &mut list {
                Some(List { entries, .. }) => {
                    entries.next().map(|at| self.lists.entries[at as usize])
                }
                None => all.next(&self.heap),
            };
            let Some(entry) = entry else { return Ok(true) };
            self.spend(1)?;
            let mark = self.heap.mark();
            let value = self.value_of(extent, entry);
            self.set(for_loop.variable.slot, value);
            let goes_on = self
                .through(rest, body)
                .map_err(|fault| self.with_values(fault, [&for_loop.variable]))?;
            self.heap.release(mark);
            if !goes_on {
                return Ok(false);
            }
        }
    }

    /// Gives `parameters` the combination of values at position `rank`, where the last parameter
    /// varies fastest. It serves the loops over all vertices of a family, or all instances of a
    /// cost function or pair.
    pub fn bind_combination(&mut self, parameters: &[Variable], mut rank: u64) {
        for parameter in parameters.iter().rev() {
            let Size { values, parts, .. } = parameter.of_type.size();
            self.steps.take(parts);
            let value = self.heap.value_at(&parameter.of_type, rank % values);
            self.set(parameter.slot, value);
            rank /= values;
        }
    }

    /// The array `[element for variable in T]`.
    pub(super) fn tabulate(&mut self, tabulation: &Tabulation) -> Evaluated<Value> {
        let Tabulation { variable, element } = tabulation;
        let (low, high) = variable.of_type.bounds();
        let array = self.heap.allocate(variable.of_type.size().values as usize);
        for (position, index) in (low..=high).enumerate() {
            self.spend(1)?;
            self.set(variable.slot, index);
            let part =
                self.evaluate(element).map_err(|fault| self.with_values(fault, [variable]))?;
            self.heap.set_part(array, position, part);
        }
        Ok(array)
    }

    /// A set of scalars, `all`, `any`, `sum`, `min` or `max` over a comprehension.
    pub(super) fn fold(&mut self, fold: Fold, comprehension: &Comprehension) -> Evaluated<Value> {
        let Comprehension { element, clauses, span } = comprehension;
        let mut builder = SetBuilder::new(&self.heap);
        let mut result = None;
        let mark = self.heap.mark();
        self.through(
            Rest::all(clauses, matches!(fold, Fold::All | Fold::Any)),
            &mut |evaluator: &mut Evaluator| {
                let value = evaluator.evaluate(element)?;
                result = Some(match (fold, result) {
                    (Fold::Set, _) => {
                        builder.add(&mut evaluator.heap, value, value);
                        evaluator.steps.take(2);
                        value
                    }
                    (Fold::Sum, Some(sum)) => Value::checked_add(sum, value)
                        .ok_or_else(|| Fault::arithmetic(*span, sum, Operator::Plus, value))?,
                    (Fold::Min, Some(least)) => value.min(least),
                    (Fold::Max, Some(greatest)) => value.max(greatest),
                    _ => value,
                });
                Ok(!matches!((fold, value), (Fold::All, 0) | (Fold::Any, 1)))
            },
        )?;
        // The builder keeps its members in `Heap::pending`, which this leaves alone.
        self.heap.release(mark);
        match fold {
            Fold::Set => Ok(builder.finish(&mut self.heap)),
            Fold::All => Ok(result.unwrap_or(1)),
            Fold::Any | Fold::Sum => Ok(result.unwrap_or(0)),
            Fold::Min | Fold::Max => {
                result.ok_or_else(|| Fault::no_extremum(fold, *span, "comprehension"))
            }
        }
    }
}

fn bound_by_let(clauses: &[Clause]) -> impl Iterator<Item = &Variable> {
    clauses.iter().filter_map(|clause| match clause {
        Clause::Let(binding) => Some(&binding.variable),
        Clause::For(_) | Clause::If(_) => None,
    })
}
