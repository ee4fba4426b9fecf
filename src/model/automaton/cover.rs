//! A function between two bounds as an irredundant sum of products, by the method of Minato and
//! Morreale.
//!
//! Split both bounds on the first variable. What must be true on one side and may not be on the
//! other needs cubes that test the variable. What those leave of the lower bound lies within the
//! upper bound of both sides, so cubes without the variable cover it. The three parts are found
//! recursively. Each call with something to cover yields a cube, so the number of operations is at
//! most in proportion to the cubes times the variables. There may be exponentially many cubes.

use super::{Cube, Propositions};
use crate::budget::Limit;
use crate::diagram::Bdd;

/// Visits cubes whose union holds on `lower` and at most on `upper`, which must contain `lower`.
pub fn for_each_cube(
    propositions: &Propositions,
    [lower, upper]: [&Bdd; 2],
    visit: impl FnMut(&Cube) -> Result<(), Limit>,
) -> Result<(), Limit> {
    Cover { propositions, prefix: Vec::new(), visit }.extend(lower, upper).map(drop)
}

struct Cover<'a, Visit> {
    propositions: &'a Propositions,
    prefix: Cube,
    visit: Visit,
}

impl<Visit: FnMut(&Cube) -> Result<(), Limit>> Cover<'_, Visit> {
    /// Gives the function of the cubes that it visits, less their prefix.
    fn extend(&mut self, lower: &Bdd, upper: &Bdd) -> Result<Bdd, Limit> {
        let diagrams = &self.propositions.diagrams;
        diagrams.check()?;
        if lower.is_false() {
            return Ok(Bdd::FALSE);
        }
        if upper.is_true() {
            return (self.visit)(&self.prefix).map(|()| Bdd::TRUE);
        }
        let (variable, [lower, upper]) =
            diagrams.split([lower, upper]).expect("the upper bound contains the lower");
        let mut only_with = |value: bool| {
            let side = usize::from(value);
            self.prefix.push((self.propositions.number_of(variable), value));
            let covered = self.extend(&(&lower[side] - &upper[1 - side]), &upper[side]);
            self.prefix.pop();
            covered
        };
        let high = only_with(true)?;
        let low = only_with(false)?;
        let left = (&lower[0] - &low) | (&lower[1] - &high);
        let either = self.extend(&left, &(&upper[0] & &upper[1]))?;
        Ok(diagrams.literal(variable, true).if_else(&high, &low) | either)
    }
}
