//! Holds the arithmetic on bits to that on numbers, for all values of small ranges.

use fastrand::Rng;

use crate::budget::Budget;
use crate::diagram::{Bdd, Diagrams, Position};
use crate::symbolic::values::{Integer, width};
use crate::testing::seeds;

/// An integer with variables of its own, and its values.
fn unknown(diagrams: &Diagrams, rng: &mut Rng) -> (Integer, Vec<(i128, Bdd)>) {
    let middle = rng.choice([0, 0, 0, 100, i64::MAX - 20, i64::MIN + 20]).unwrap();
    let low = i128::from(middle) + rng.i128(-9..9);
    let high = low + rng.i128(0..9);
    let variables =
        Vec::from_iter((0..width(low, high)).map(|_| diagrams.add_variable(Position::First)));
    let bits = variables.iter().map(|&variable| diagrams.literal(variable, true)).collect();
    let spelling = |value: i128| {
        diagrams
            .cube(variables.iter().zip(0..).map(|(&it, bit)| (it, (value - low) >> bit & 1 == 1)))
    };
    (Integer::new(low, high, bits), (low..=high).map(|value| (value, spelling(value))).collect())
}

fn value_at(integer: &Integer, assignment: &Bdd) -> i128 {
    let [(value, _)] = integer.cases(assignment, 2).unwrap()[..] else { panic!("it has no value") };
    value
}

fn floor(left: i128, right: i128) -> i128 {
    (left * right.signum()).div_euclid(right.abs())
}

#[test]
fn every_operation_is_exact() {
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let diagrams = &Diagrams::new(&Budget::default());
        let [(one, lefts), (other, rights)] = [(); 2].map(|()| unknown(diagrams, rng));
        let divisor =
            rng.choice([1, -1, 2, 3, -4, 7, -10, i64::MAX.into(), i64::MIN.into()]).unwrap();
        let [quotient, remainder] = one.divided(divisor);
        let results: [(Integer, &dyn Fn(_, _) -> _); 8] = [
            (one.plus(&other.negated()), &|a, b| a - b),
            (one.times(&other), &|a, b| a * b),
            (one.min(&other), &i128::min),
            (one.max(&other), &i128::max),
            (one.is_less(&other).into(), &|a, b| (a < b).into()),
            (one.equals(&other).into(), &|a, b| (a == b).into()),
            (quotient, &|a, _| floor(a, divisor)),
            (remainder, &|a, _| a - floor(a, divisor) * divisor),
        ];
        for (left, spelling) in &lefts {
            for (right, more) in &rights {
                for (position, (result, expected)) in results.iter().enumerate() {
                    let found = value_at(result, &(spelling & more));
                    assert_eq!(found, expected(*left, *right), "operation {position}, seed {seed}");
                }
            }
        }
    }
}
