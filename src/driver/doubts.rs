//! What the verifier has neither refuted nor vouched for, and why.

use std::collections::BTreeMap;

use super::Driver;
use crate::ir::{SearchStatus, Solution};
use crate::model::Verified;
use crate::text::some_of;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    Loss,
    /// Player 0 wins from the start, and only the rest of Player 1's region is in doubt.
    LossElsewhere,
    /// The certificate was too large to build or to check.
    LargeOptimum,
    /// Nothing shows that one was asked for.
    BareOptimum,
}

/// For each doubt, the names of its objectives.
#[derive(Default)]
pub struct Doubts(BTreeMap<Doubt, Vec<String>>);

impl Doubts {
    /// The optimum is in doubt only if it `is_expected`.
    pub fn add(
        &mut self,
        driver: Driver<'_>,
        objective: usize,
        solution: &Solution,
        verified: &Verified,
        is_expected: bool,
    ) {
        let loss = match driver.model.starts.is_subset(&solution.region0) {
            true => Doubt::LossElsewhere,
            false => Doubt::Loss,
        };
        let proved = solution.certificate.as_ref().map(|proof| proof.at_least);
        let optimum = match solution.search {
            SearchStatus::NotAsked if proved < solution.guarantee() => Doubt::BareOptimum,
            _ => Doubt::LargeOptimum,
        };
        let doubts = [
            (!verified.has_his_region).then_some(loss),
            (is_expected && !verified.has_optimum()).then_some(optimum),
        ];
        for doubt in doubts.into_iter().flatten() {
            self.0.entry(doubt).or_default().push(driver.name_of(objective));
        }
    }

    /// Each begins with `cannot vouch`.
    pub fn phrases(&self) -> impl Iterator<Item = String> {
        const NAMES_WIDTH: usize = 80;
        self.0.iter().map(|(doubt, names)| {
            let names = some_of(names.iter().cloned(), names.len(), NAMES_WIDTH);
            let result = match doubt {
                Doubt::Loss => "the deadlines cannot be met",
                Doubt::LossElsewhere => {
                    "the deadlines cannot be met from other vertices than the start"
                }
                Doubt::LargeOptimum | Doubt::BareOptimum => "a bound is optimal",
            };
            let why = match doubt {
                Doubt::BareOptimum => "(`solve --optimal` looks for one)",
                _ => "that fits the limits",
            };
            format!("cannot vouch that {result}, since there is no certificate for {names} {why}")
        })
    }
}
