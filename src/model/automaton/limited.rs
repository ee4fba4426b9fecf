//! Operations on binary decision diagrams that keep to a budget.
//!
//! One operation can take time and memory in the product of its operands' sizes, or exponentially
//! more if it quantifies, and the crate cannot be told to stop. But it asks the operator at every
//! step whether the result is a constant there. Once the budget is spent, the operators here answer
//! "false" to everything. That ends the operation in as many steps as there are variables, and its
//! result is thrown away.
//!
//! What takes linear time (negation, cofactors, hashing) is not interrupted.

use std::cell::Cell;

use biodivine_lib_bdd::{Bdd, BddVariable, op_function};

use crate::budget::{Budget, Limit};

/// Three numbers of 32 bits.
pub const NODE_BYTES: usize = 12;
/// One operation may always take this many steps, whatever `max_states` is.
const FREE_STEPS: u64 = 1 << 18;

/// An operand or a result, if it is a constant.
type Constant = Option<bool>;

#[derive(Clone, Copy)]
pub struct Limited<'a>(pub &'a Budget);

/// Counts the steps of one operation.
struct Meter<'a> {
    budget: &'a Budget,
    limit: u64,
    steps: Cell<u64>,
}

impl Meter<'_> {
    #[inline]
    fn step(&self, result: Constant) -> Constant {
        self.steps.update(|steps| steps + 1);
        let is_spent = self.steps.get() > self.limit || self.budget.check().is_err();
        if is_spent { Some(false) } else { result }
    }
}

impl Limited<'_> {
    pub fn and(self, one: &Bdd, other: &Bdd) -> Result<Bdd, Limit> {
        self.binary(one, other, op_function::and)
    }

    pub fn or(self, one: &Bdd, other: &Bdd) -> Result<Bdd, Limit> {
        self.binary(one, other, op_function::or)
    }

    pub fn and_not(self, one: &Bdd, other: &Bdd) -> Result<Bdd, Limit> {
        self.binary(one, other, op_function::and_not)
    }

    pub fn if_then_else(self, test: &Bdd, then: &Bdd, otherwise: &Bdd) -> Result<Bdd, Limit> {
        self.metered(|meter| {
            Bdd::ternary_op(test, then, otherwise, |test, then, otherwise| {
                meter.step(match test {
                    Some(true) => then,
                    Some(false) => otherwise,
                    None => then.filter(|_| then == otherwise),
                })
            })
        })
    }

    /// `variables` ascend.
    pub fn exists(self, function: &Bdd, variables: &[BddVariable]) -> Result<Bdd, Limit> {
        self.metered(|meter| {
            let is_bound = |variable| variables.binary_search(&variable).is_ok();
            let copy = |one, other| meter.step(op_function::and(one, other));
            let join = |low, high| meter.step(op_function::or(low, high));
            Bdd::binary_op_nested(function, function, is_bound, copy, join)
        })
    }

    /// The function where `variable` is false, and where it is true.
    pub fn cofactors(self, function: &Bdd, variable: BddVariable) -> Result<[Bdd; 2], Limit> {
        let side = |value| self.0.check().map(|()| function.var_restrict(variable, value));
        Ok([side(false)?, side(true)?])
    }

    fn binary(
        self,
        one: &Bdd,
        other: &Bdd,
        operator: impl Fn(Constant, Constant) -> Constant,
    ) -> Result<Bdd, Limit> {
        self.metered(|meter| {
            Bdd::binary_op(one, other, |one, other| meter.step(operator(one, other)))
        })
    }

    fn metered(self, operation: impl FnOnce(&Meter<'_>) -> Bdd) -> Result<Bdd, Limit> {
        let limit = self.0.max_states().max(FREE_STEPS);
        let meter = Meter { budget: self.0, limit, steps: Cell::new(0) };
        let result = operation(&meter);
        // The steps go on being counted after a timeout, so that comes first.
        self.0.check()?;
        if meter.steps.get() > limit {
            return Err(Limit::Size { what: "steps for one decision diagram", limit });
        }
        Ok(result)
    }
}

/// That of a constant comes after all others.
pub fn top_variable(function: &Bdd) -> BddVariable {
    function.var_of(function.root_pointer())
}

#[cfg(test)]
mod tests {
    use biodivine_lib_bdd::BddVariableSet;

    use super::*;

    /// "Each variable in `range` equals the one 20 later" has some 2^`range.len()` nodes.
    fn copies(variables: &BddVariableSet, range: std::ops::Range<usize>) -> Bdd {
        let variable = |index| variables.mk_var(BddVariable::from_index(index));
        range.fold(variables.mk_true(), |all, index| {
            all.and(&variable(index).iff(&variable(index + 20)))
        })
    }

    #[test]
    fn each_operation_gives_the_result_or_names_the_limit_that_it_met() {
        let variables = &BddVariableSet::new_anonymous(40);
        let first_half = &variables.variables()[..20];
        let results = |budget: &Budget, width: usize| {
            let one = &copies(variables, 0..width);
            let other = &copies(variables, 10..10 + width);
            let limited = Limited(budget);
            [
                limited.and(one, other),
                limited.or(one, other),
                limited.and_not(one, other),
                limited.if_then_else(one, other, &other.not()),
            ]
        };
        let small = Budget::new(1, None);
        let one = &copies(variables, 0..3);
        let other = &copies(variables, 10..13);
        let expected = [one.and(other), one.or(other), one.and_not(other), one.iff(other)];
        assert_eq!(results(&small, 3), expected.map(Ok));
        assert_eq!(Limited(&small).exists(one, &first_half[1..]), Ok(copies(variables, 0..1)));

        let too_many = Limit::Size { what: "steps for one decision diagram", limit: FREE_STEPS };
        assert!(results(&small, 10).iter().all(|result| *result == Err(too_many.clone())));
        assert_eq!(Limited(&small).exists(&copies(variables, 0..15), first_half), Err(too_many));

        small.cancel();
        assert!(results(&small, 10).iter().all(|result| *result == Err(Limit::Cancelled)));
        assert_eq!(Limited(&small).exists(one, first_half), Err(Limit::Cancelled));
        assert_eq!(Limited(&small).cofactors(one, first_half[0]), Err(Limit::Cancelled));
    }
}
