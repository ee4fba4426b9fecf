//! A function between two bounds as an irredundant sum of products, by the method of Minato and
//! Morreale.
//!
//! Split both bounds on the first variable. What must be true on one side and may not be on the
//! other needs cubes that test the variable. What those leave of the lower bound lies within the
//! upper bound of both sides, so cubes without the variable cover it. The three parts are found
//! recursively. Each call with something to cover yields a cube, so the number of operations is at
//! most in proportion to the cubes times the variables. There may be exponentially many cubes.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};

use super::limited::{Limited, top_variable};
use crate::budget::Limit;

/// A conjunction of propositions and their negations.
pub type Cube = Vec<(BddVariable, bool)>;

/// Visits cubes whose union holds on `lower` and at most on `upper`, which must contain `lower`.
pub fn for_each_cube(
    variables: &BddVariableSet,
    [lower, upper]: [&Bdd; 2],
    limited: Limited<'_>,
    visit: impl FnMut(&Cube) -> Result<(), Limit>,
) -> Result<(), Limit> {
    Cover { variables, limited, prefix: Vec::new(), visit }.extend(lower, upper).map(drop)
}

struct Cover<'a, Visit> {
    variables: &'a BddVariableSet,
    limited: Limited<'a>,
    prefix: Cube,
    visit: Visit,
}

impl<Visit: FnMut(&Cube) -> Result<(), Limit>> Cover<'_, Visit> {
    /// Gives the function of the cubes that it visits, less their prefix.
    fn extend(&mut self, lower: &Bdd, upper: &Bdd) -> Result<Bdd, Limit> {
        if lower.is_false() {
            return Ok(lower.clone());
        }
        if upper.is_true() {
            return (self.visit)(&self.prefix).map(|()| upper.clone());
        }
        let limited = self.limited;
        let variable = top_variable(lower).min(top_variable(upper));
        let lower = limited.cofactors(lower, variable)?;
        let upper = limited.cofactors(upper, variable)?;
        let mut only_with = |value: bool| {
            let side = usize::from(value);
            let needed = limited.and_not(&lower[side], &upper[1 - side])?;
            self.prefix.push((variable, value));
            let covered = self.extend(&needed, &upper[side]);
            self.prefix.pop();
            covered
        };
        let high = only_with(true)?;
        let low = only_with(false)?;
        let left =
            limited.or(&limited.and_not(&lower[0], &low)?, &limited.and_not(&lower[1], &high)?)?;
        let either = self.extend(&left, &limited.and(&upper[0], &upper[1])?)?;
        limited.or(&limited.if_then_else(&self.variables.mk_var(variable), &high, &low)?, &either)
    }
}
