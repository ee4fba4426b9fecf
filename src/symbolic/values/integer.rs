//! Integers that depend on the variables, as vectors of bits.
//!
//! An integer is known to lie between two bounds, and its bits spell its distance from the lower
//! one. So adding a constant is free, and a vertex's argument is its packed bits as they are. Each
//! operation finds the bounds of its result first, and then computes modulo the width that they
//! need. Nothing overflows: the bounds have 128 bits, and a caller narrows them to 64 again.
//!
//! Where the variables spell no valid vertex, or evaluation has failed, the bits mean nothing.

use crate::budget::Limit;
use crate::diagram::Bdd;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer {
    low: i128,
    high: i128,
    /// The least significant first.
    bits: Vec<Bdd>,
}

pub fn width(low: i128, high: i128) -> usize {
    (u128::BITS - high.abs_diff(low).leading_zeros()) as usize
}

fn constant_bits(value: i128, width: usize) -> Vec<Bdd> {
    (0..width).map(|bit| Bdd::from(value >> bit & 1 == 1)).collect()
}

/// Modulo the common width.
fn add(one: &[Bdd], other: &[Bdd]) -> Vec<Bdd> {
    let mut carry = Bdd::FALSE;
    let add_bits = |(one, other): (&Bdd, &Bdd)| {
        let differ = one ^ other;
        let sum = &differ ^ &carry;
        carry = differ.if_else(&carry, one);
        sum
    };
    one.iter().zip(other).map(add_bits).collect()
}

fn is_less(one: &[Bdd], other: &[Bdd]) -> Bdd {
    let decide = |below, (one, other): (&Bdd, &Bdd)| (one ^ other).if_else(other, &below);
    one.iter().zip(other).fold(Bdd::FALSE, decide)
}

/// Where the bits spell no more than `most`, which they can spell.
pub fn is_at_most(bits: &[Bdd], most: i128) -> Bdd {
    !is_less(&constant_bits(most, bits.len()), bits)
}

impl From<i128> for Integer {
    fn from(value: i128) -> Integer {
        Integer { low: value, high: value, bits: Vec::new() }
    }
}

impl From<Bdd> for Integer {
    fn from(truth: Bdd) -> Integer {
        Integer::new(0, 1, vec![truth])
    }
}

impl Integer {
    pub fn new(low: i128, high: i128, mut bits: Vec<Bdd>) -> Integer {
        bits.truncate(width(low, high));
        if bits.iter().all(|bit| bit.is_true() || bit.is_false()) {
            let distance =
                bits.iter().rfold(0, |above, bit| above << 1 | u128::from(bit.is_true()));
            return low.saturating_add_unsigned(distance).min(high).into();
        }
        while bits.pop_if(|bit| bit.is_false()).is_some() {}
        let farthest = u128::MAX >> (128 - bits.len());
        Integer { low, high: high.min(low.saturating_add_unsigned(farthest)), bits }
    }

    /// The integer of the case that holds. No two hold together.
    pub fn of_cases(cases: &[(Bdd, Integer)]) -> Integer {
        let low = cases.iter().map(|(_, it)| it.low).min().unwrap_or(0);
        let high = cases.iter().map(|(_, it)| it.high).max().unwrap_or(0);
        let width = width(low, high);
        let spelled = Vec::from_iter(cases.iter().map(|(_, it)| it.bits_from(low, width)));
        let bit = |bit: usize| match spelled.iter().all(|bits| bits[bit] == spelled[0][bit]) {
            true => spelled[0][bit].clone(),
            false => {
                Bdd::any(cases.iter().zip(&spelled).map(|((case, _), bits)| case & &bits[bit]))
            }
        };
        Integer::new(low, high, (0..width).map(bit).collect())
    }

    pub fn if_else(test: &Bdd, then: &Integer, otherwise: &Integer) -> Integer {
        if test.is_true() || test.is_false() {
            return if test.is_true() { then } else { otherwise }.clone();
        }
        Integer::of_cases(&[(test.clone(), then.clone()), (!test, otherwise.clone())])
    }

    pub fn bounds(&self) -> (i128, i128) {
        (self.low, self.high)
    }

    pub fn constant(&self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    /// The distance from `base`, modulo the width.
    pub fn bits_from(&self, base: i128, width: usize) -> Vec<Bdd> {
        let mut bits = self.bits.clone();
        bits.resize(width, Bdd::FALSE);
        match self.low.wrapping_sub(base) {
            0 => bits,
            offset => add(&bits, &constant_bits(offset, width)),
        }
    }

    /// The same integer where it lies between these bounds.
    pub fn narrowed(&self, low: i128, high: i128) -> Integer {
        let low = low.max(self.low.min(high));
        let high = high.min(self.high).max(low);
        Integer::new(low, high, self.bits_from(low, width(low, high)))
    }

    fn aligned(&self, other: &Integer) -> [Vec<Bdd>; 2] {
        let base = self.low.min(other.low);
        [self, other].map(|it| it.bits_from(base, width(base, self.high.max(other.high))))
    }

    pub fn is_less(&self, other: &Integer) -> Bdd {
        if self.high < other.low || self.low >= other.high {
            return (self.high < other.low).into();
        }
        let [one, other] = self.aligned(other);
        is_less(&one, &other)
    }

    pub fn equals(&self, other: &Integer) -> Bdd {
        if self.high < other.low || self.low > other.high {
            return Bdd::FALSE;
        }
        let [one, other] = self.aligned(other);
        one.iter().zip(other).fold(Bdd::TRUE, |below, (one, other)| one.iff(&other) & below)
    }

    pub fn is_between(&self, low: &Integer, high: &Integer) -> Bdd {
        !(self.is_less(low) | high.is_less(self))
    }

    pub fn is_positive(&self) -> Bdd {
        Integer::from(0).is_less(self)
    }

    pub fn plus(&self, other: &Integer) -> Integer {
        let (low, high) = (self.low + other.low, self.high + other.high);
        let [one, other] = [self, other].map(|it| it.bits_from(it.low, width(low, high)));
        Integer::new(low, high, add(&one, &other))
    }

    /// Flipping the bits of a distance `d` gives `-d - 1`.
    pub fn negated(&self) -> Integer {
        let flipped = Vec::from_iter(self.bits.iter().map(|bit| !bit));
        let offset = constant_bits(self.high - self.low + 1, flipped.len());
        Integer::new(-self.high, -self.low, add(&flipped, &offset))
    }

    pub fn times(&self, other: &Integer) -> Integer {
        if self.bits.len() < other.bits.len() {
            return other.times(self);
        }
        let corners = [self.low, self.high].map(|one| [other.low, other.high].map(|it| one * it));
        let low = corners.into_iter().flatten().fold(i128::MAX, i128::min);
        let high = corners.into_iter().flatten().fold(i128::MIN, i128::max);
        let width = width(low, high);
        let factor = self.bits_from(0, width);
        let mut sum = constant_bits(low.wrapping_neg(), width);
        for (shift, bit) in other.bits_from(0, width).iter().enumerate() {
            if !bit.is_false() {
                let row = Vec::from_iter(factor[..width - shift].iter().map(|it| it & bit));
                let upper = add(&sum[shift..], &row);
                sum.splice(shift.., upper);
            }
        }
        Integer::new(low, high, sum)
    }

    /// The quotient, rounded down, and the remainder, which has the sign of `divisor`. That is not 0.
    pub fn divided(&self, divisor: i128) -> [Integer; 2] {
        if divisor < 0 {
            let [quotient, remainder] = self.negated().divided(-divisor);
            return [quotient, remainder.negated()];
        }
        let [low, high] = [self.low, self.high].map(|bound| bound.div_euclid(divisor));
        if low == high {
            return [low.into(), self.plus(&(-low * divisor).into())];
        }
        let mut digits = self.bits_from(low * divisor, width(low * divisor, self.high));
        // Long division, in which each digit of the dividend gives way to one of the quotient.
        let mut rest = constant_bits(0, width(0, divisor) + 1);
        for digit in digits.iter_mut().rev() {
            rest.rotate_right(1);
            rest[0] = digit.clone();
            *digit = !is_at_most(&rest, divisor - 1);
            let reduced = add(&rest, &constant_bits(-divisor, rest.len()));
            rest = reduced.iter().zip(&rest).map(|(new, old)| digit.if_else(new, old)).collect();
        }
        [Integer::new(low, high, digits), Integer::new(0, divisor - 1, rest)]
    }

    pub fn min(&self, other: &Integer) -> Integer {
        Integer::if_else(&other.is_less(self), other, self)
            .narrowed(self.low.min(other.low), self.high.min(other.high))
    }

    pub fn max(&self, other: &Integer) -> Integer {
        Integer::if_else(&self.is_less(other), other, self)
            .narrowed(self.low.max(other.low), self.high.max(other.high))
    }

    /// The values that it takes where `within` holds, ascending, each with where that is.
    pub fn cases(&self, within: &Bdd, most: usize) -> Result<Vec<(i128, Bdd)>, Limit> {
        let mut cases = Vec::from_iter((!within.is_false()).then(|| (self.low, within.clone())));
        for (position, bit) in self.bits.iter().enumerate().rev() {
            let split = |(value, case): (i128, Bdd)| {
                [(value, &case - bit), (value + (1 << position), case & bit)]
            };
            cases = cases.into_iter().flat_map(split).collect();
            cases.retain(|(value, case)| *value <= self.high && !case.is_false());
            if cases.len() > most {
                return Err(Limit::Declined("so many different values"));
            }
        }
        Ok(cases)
    }
}
