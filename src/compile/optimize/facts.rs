//! What is known of a term without evaluating it: what it reads, what it costs, whether it may have
//! an error, and what its value lies between.
//!
//! The facts of a term are made from those of its operands, in time that does not depend on their
//! size. With `n: 0..3`, the term `6 / (n + 1)` reads `n`. Its divisor lies in `1..4`, so it cannot
//! fail, and its value lies in `0..6`. But `6 / n` may fail, and has no bounds.
//!
//! Three of the facts err only on the safe side, and the rewrites are right because of that:
//!
//! - [`Facts::reads`] has all that the value depends on, so a table by them has the right value.
//! - A term without `may_fail` has no error whatever its locals are, so it may be skipped. It may
//!   still reach the limit on steps or on the heap, which is not counted as an error.
//! - An integer lies within its bounds. These come from interval arithmetic ([`calculate`]), and
//!   are how an overflow, a division by zero or a bad index is ruled out.
//!
//! The cost is only an estimate of the most steps. It leaves out the work that grows with the size
//! of a set, so it can be far too low. It decides what is folded, whether a table pays, and which
//! clauses an index may run although it skips an earlier one, but never a value.

use smallvec::SmallVec;

use crate::compile::coverage::Path;
use crate::compile::term::{Shape, Summary};
use crate::compile::tuning::{MOST_READS, WIDEST_MEMO_ROW};
use crate::compile::types::Type;
use crate::syntax::ast::Operator;

/// Both ends included.
pub type Bounds = (i64, i64);

pub const UNBOUNDED: Bounds = (i64::MIN, i64::MAX);

/// A local, or one field or element of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Read {
    pub slot: usize,
    pub part: Option<usize>,
}

impl Read {
    /// Whether reading this includes reading `other`.
    fn covers(self, other: Read) -> bool {
        self == other || self == Read { part: None, ..other }
    }
}

/// What a term reads. None of them covers another: adding `c` to `c.x, n` gives `n, c`.
#[derive(Clone, Default)]
pub struct Reads {
    list: SmallVec<[Read; 4]>,
    is_too_many: bool,
}

impl Reads {
    /// Absent if there are too many to follow, and then the term may read anything.
    pub fn list(&self) -> Option<&[Read]> {
        (!self.is_too_many).then_some(&self.list)
    }

    fn is_minimal(&self) -> bool {
        let covering = |read: Read| self.list.iter().filter(|other| other.covers(read)).count();
        self.list.iter().all(|&read| covering(read) == 1)
    }

    pub fn covers(&self, read: Read) -> bool {
        self.list.iter().any(|known| known.covers(read))
    }

    pub fn add(&mut self, read: Read) {
        if !self.is_too_many && !self.covers(read) {
            self.list.retain(|known| !read.covers(*known));
            self.list.push(read);
            self.is_too_many = self.list.len() > MOST_READS;
            if self.is_too_many {
                Path::TooManyReads.note();
            }
            debug_assert!(self.is_minimal());
        }
    }

    pub fn add_all(&mut self, other: &Reads) {
        other.list.iter().for_each(|&read| self.add(read));
        self.is_too_many |= other.is_too_many;
    }

    /// Leaves out the locals from this slot on, which the term binds itself. Slots are given out in
    /// the order of binding, so all outer locals have lower ones.
    pub fn close(&mut self, slot: usize) {
        self.list.retain(|it| it.slot < slot);
    }
}

#[derive(Clone)]
pub struct Facts {
    pub summary: Summary,
    pub reads: Reads,
    /// Unknown where the term does not tell it.
    pub of_type: Type,
    /// How a memo would hold the value. Absent if it cannot.
    pub shape: Option<Shape>,
}

impl Facts {
    /// Of one step that reads nothing and gives any value of the type.
    pub fn of(of_type: &Type) -> Facts {
        let summary = Summary { cost: 1, may_fail: false, bounds: bounds_of(of_type) };
        Facts {
            summary,
            reads: Reads::default(),
            of_type: of_type.clone(),
            shape: shape_of(of_type),
        }
    }

    /// Of a value that is known. Even if its word points into the heap (see `eval/mod.rs`), a memo
    /// can hold just that word, since constants are never released.
    pub fn of_constant(value: i64, of_type: &Type) -> Facts {
        Facts { shape: Some(Shape::Word), ..Facts::of(of_type) }.between(Some((value, value)))
    }

    /// Adds what it takes to evaluate an operand so many times.
    pub fn repeat(&mut self, operand: &Facts, times: u64) {
        self.summary.cost =
            self.summary.cost.saturating_add(operand.summary.cost.saturating_mul(times));
        self.summary.may_fail |= operand.summary.may_fail;
        self.reads.add_all(&operand.reads);
    }

    /// With one evaluation of an operand added.
    pub fn after(mut self, operand: &Facts) -> Facts {
        self.repeat(operand, 1);
        self
    }

    pub fn failing_if(mut self, may_fail: bool) -> Facts {
        self.summary.may_fail |= may_fail;
        self
    }

    /// Absent bounds mean that the calculation may fail.
    pub fn between(mut self, bounds: Option<Bounds>) -> Facts {
        self.summary.bounds = bounds.unwrap_or(UNBOUNDED);
        self.failing_if(bounds.is_none())
    }

    pub fn lies_in(&self, (low, high): Bounds) -> bool {
        low <= self.summary.bounds.0 && self.summary.bounds.1 <= high
    }
}

/// Unbounded for a type that is no scalar, or has no values.
pub fn bounds_of(of_type: &Type) -> Bounds {
    Some(of_type.bounds()).filter(|(low, high)| low <= high).unwrap_or(UNBOUNDED)
}

fn shape_of(of_type: &Type) -> Option<Shape> {
    let length = match of_type {
        Type::Unknown => return None,
        Type::Set(_) => return Some(Shape::Set),
        Type::Record(record) if record.fields.iter().all(|field| field.declared.is_scalar()) => {
            record.fields.len()
        }
        Type::Array(array) if array.element.is_scalar() => array.length,
        Type::Record(_) | Type::Array(_) => return None,
        Type::Bool | Type::Int | Type::Range(..) | Type::Enum(_) => return Some(Shape::Word),
    };
    (1..=WIDEST_MEMO_ROW).contains(&length).then_some(Shape::Flat(length))
}

pub fn union(one: Bounds, other: Bounds) -> Bounds {
    (one.0.min(other.0), one.1.max(other.1))
}

/// The greatest absolute value, unless taking it may overflow.
pub fn magnitude((low, high): Bounds) -> Option<i64> {
    Some(low.checked_abs()?.max(high.checked_abs()?))
}

/// Bounds on the result, unless the operation may fail.
pub fn calculate(left: Bounds, operator: Operator, right: Bounds) -> Option<Bounds> {
    let may_be_zero = right.0 <= 0 && 0 <= right.1;
    match operator {
        Operator::Plus => Some((left.0.checked_add(right.0)?, left.1.checked_add(right.1)?)),
        Operator::Minus => Some((left.0.checked_sub(right.1)?, left.1.checked_sub(right.0)?)),
        Operator::Times => {
            let corners = [
                left.0.checked_mul(right.0)?,
                left.0.checked_mul(right.1)?,
                left.1.checked_mul(right.0)?,
                left.1.checked_mul(right.1)?,
            ];
            corners.into_iter().map(|it| (it, it)).reduce(union)
        }
        _ if may_be_zero => None,
        // A quotient is no farther from 0 than the dividend.
        Operator::Divide => {
            let most = magnitude(left)?;
            Some(if left.0 >= 0 && right.0 > 0 { (0, most) } else { (-most, most) })
        }
        // The only other operator is `%`. A remainder lies between 0 and the divisor, and never
        // overflows.
        _ => Some(union((0, 0), right)),
    }
}
