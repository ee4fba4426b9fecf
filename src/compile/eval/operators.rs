//! Evaluates arithmetic, comparisons, and the operators on sets.
//!
//! A chain such as `a - b + c` is one node, evaluated from left to right. Integers are exact: a
//! result outside 64 bits is an error, like a division by zero, and its place is the chain up to
//! the operand that caused it. `/` rounds down, so `-7 / 2` is `-4` and `-7 % 2` is `1`.
//!
//! The checker has picked the node by the types of the operands, so scalars are compared as words,
//! in one step. Records, arrays and sets are compared by walking them, and charged for the walk. On
//! sets, `a <= b` is inclusion, and is found as `a - b == {}`. The empty set is the same word for
//! both kinds of set.

use super::{Evaluated, Evaluator, Fault, Value, sets};
use crate::compile::term::{Fold, Step, Term, Unary};
use crate::compile::types::Type;
use crate::diagnostic::Span;
use crate::syntax::ast::Operator;

impl Evaluator {
    pub(super) fn unary(&mut self, operator: Unary, inner: &Term, span: Span) -> Evaluated<Value> {
        let value = self.evaluate(inner)?;
        let overflow = |calculation| Fault::overflow(span, calculation);
        let exact = match operator {
            Unary::Negate => {
                return value.checked_neg().ok_or_else(|| overflow(format!("-({value})")));
            }
            Unary::Absolute => {
                return value.checked_abs().ok_or_else(|| overflow(format!("abs({value})")));
            }
            Unary::SortedSize => self.heap.sorted_members(value).len() as i128,
            Unary::Size => {
                // Counting goes through the runs of a set on the heap.
                self.spend(self.heap.weight(value))?;
                self.heap.size(value) as i128
            }
            Unary::OfSet(fold) => {
                self.spend(self.heap.weight(value))?;
                aggregate(fold, self.heap.runs(value))
                    .ok_or_else(|| Fault::no_extremum(fold, span, "set"))?
            }
            Unary::OfArray(fold, length) => {
                self.spend(length.into())?;
                let elements = (0..length as usize).map(|at| self.heap.part(value, at));
                aggregate(fold, elements.map(|element| (element, element)))
                    .ok_or_else(|| Fault::no_extremum(fold, span, "array"))?
            }
        };
        exact.try_into().map_err(|_| overflow(exact.to_string()))
    }

    pub(super) fn arithmetic(&mut self, first: &Term, steps: &[Step]) -> Evaluated<Value> {
        let mut left = self.evaluate(first)?;
        for step in steps {
            let right = self.evaluate(&step.operand)?;
            left = calculate(left, step.operator, right)
                .ok_or_else(|| Fault::arithmetic(step.span, left, step.operator, right))?;
        }
        Ok(left)
    }

    pub(super) fn set_algebra(
        &mut self,
        first: &Term,
        steps: &[Step],
        member: &Type,
    ) -> Evaluated<Value> {
        let mut left = self.evaluate(first)?;
        for step in steps {
            let right = self.evaluate(&step.operand)?;
            left = self.combine(left, step.operator, right, member)?;
        }
        Ok(left)
    }

    pub(super) fn membership(&mut self, sides: &[Term; 2], of_type: &Type) -> Evaluated<Value> {
        let (member, set) = self.both(sides)?;
        self.contains(set, member, of_type).map(Value::from)
    }

    #[inline]
    pub(super) fn contains(
        &mut self,
        set: Value,
        member: Value,
        of_type: &Type,
    ) -> Evaluated<bool> {
        match of_type.is_scalar() {
            true => Ok(self.heap.contains(set, member)),
            false => self.has_member(set, member, of_type),
        }
    }

    #[inline]
    pub(super) fn compare(&mut self, operator: Operator, sides: &[Term; 2]) -> Evaluated<Value> {
        let (left, right) = self.both(sides)?;
        Ok(Value::from(match operator {
            Operator::Equal => left == right,
            Operator::NotEqual => left != right,
            Operator::Less => left < right,
            Operator::LessOrEqual => left <= right,
            Operator::Greater => left > right,
            _ => left >= right,
        }))
    }

    pub(super) fn compare_compound(
        &mut self,
        operator: Operator,
        sides: &[Term; 2],
        of_type: &Type,
    ) -> Evaluated<Value> {
        let (left, right) = self.both(sides)?;
        let is_equal = self.equal(left, right, of_type)?;
        let mut is_subset = |small, large| {
            self.combine(small, Operator::Minus, large, of_type.member())
                .map(|rest| rest == sets::EMPTY)
        };
        Ok(Value::from(match operator {
            Operator::Equal => is_equal,
            Operator::NotEqual => !is_equal,
            Operator::Less => !is_equal && is_subset(left, right)?,
            Operator::LessOrEqual => is_subset(left, right)?,
            Operator::Greater => !is_equal && is_subset(right, left)?,
            _ => is_subset(right, left)?,
        }))
    }

    #[inline]
    pub fn equal(&mut self, left: Value, right: Value, of_type: &Type) -> Evaluated<bool> {
        if left == right || of_type.is_scalar() {
            return Ok(left == right);
        }
        let mut work = 0;
        let is_equal = self.heap.equal(left, right, of_type, &mut work);
        self.spend(work).map(|()| is_equal)
    }

    /// `min` or `max` of listed operands.
    pub(super) fn extreme(
        &mut self,
        operands: &[Term],
        neutral: Value,
        pick: impl Fn(Value, Value) -> Value,
    ) -> Evaluated<Value> {
        operands.iter().try_fold(neutral, |best, operand| Ok(pick(best, self.evaluate(operand)?)))
    }
}

/// Absent for an overflow or a division by zero. `/` rounds down and `%` has the sign of the
/// divisor, whereas Rust rounds toward zero: they differ if the remainder has the other sign.
#[inline]
fn calculate(left: Value, operator: Operator, right: Value) -> Option<Value> {
    let needs_rounding = |remainder: Value| remainder != 0 && (remainder < 0) != (right < 0);
    match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Times => left.checked_mul(right),
        Operator::Divide => left
            .checked_div(right)
            .map(|quotient| quotient - Value::from(needs_rounding(left % right))),
        _ => (right != 0).then(|| match left.wrapping_rem(right) {
            remainder if needs_rounding(remainder) => remainder + right,
            remainder => remainder,
        }),
    }
}

/// The sum, the least or the greatest of the integers in some runs `low..=high`. A run counts as a
/// whole, so a long range takes no more time than a short one.
fn aggregate(fold: Fold, runs: impl Iterator<Item = (Value, Value)>) -> Option<i128> {
    let runs = runs.map(|(low, high)| (i128::from(low), i128::from(high)));
    match fold {
        Fold::Min => runs.map(|(low, _)| low).min(),
        Fold::Max => runs.map(|(_, high)| high).max(),
        // The product is `high² + high - low² + low`, which fits.
        _ => Some(runs.map(|(low, high)| (low + high) * (high - low + 1) / 2).sum()),
    }
}
