//! Objectives and expectations, and the costs that depend on the color of a request.

use rustc_hash::FxHashSet;

use super::GameFile;
use super::draft::{Draft, Written};
use crate::ir::{Color, Condition, Costs, Demand, Family, Goal, GoalName, Requests};
use crate::model::{Claim, ClaimedPairs, NamedObjective};

impl GameFile<'_> {
    fn selected(&self) -> impl Iterator<Item = (usize, &NamedObjective)> + Clone {
        self.objectives.clone().map(|index| (index, &self.model.objectives[index]))
    }

    /// The indices of the costs to write without a parameter. That is all of them, but for the
    /// members of a family that only serves as a cost for each color or for each pair of a group,
    /// and for the built-in `steps`.
    pub(super) fn plain_costs(&self) -> Vec<usize> {
        let family = |index: usize| &self.model.costs[index].name.declared;
        // The costs that are written with a parameter, and those that are named without one.
        let mut merged = Vec::new();
        let mut named = Vec::new();
        for (_, objective) in self.selected().filter(|(_, it)| !self.has_costs_of_pairs(it)) {
            let list = if costs_by_color(objective).is_some() { &mut merged } else { &mut named };
            list.extend(objective.costs.first().copied());
        }
        for (index, pair) in self.model.pairs.iter().enumerate() {
            let is_merged = self.names.group_of(index).is_some_and(|group| group.costs.is_some());
            if is_merged { &mut merged } else { &mut named }.extend(pair.costs);
        }
        let families = FxHashSet::from_iter(merged.into_iter().map(family));
        let mut is_plain =
            Vec::from_iter((0..self.model.costs.len()).map(|it| !families.contains(&family(it))));
        named.into_iter().for_each(|index| is_plain[index] = true);
        (0..is_plain.len())
            .filter(|&index| is_plain[index] && !self.model.costs[index].is_steps())
            .collect()
    }

    /// This parameter cannot be unfolded, since the language has no other way to say it.
    pub(super) fn write_costs_by_color(&self, draft: &mut Draft<'_>) -> Written {
        for (index, objective) in self.selected() {
            let name = &self.names.own_costs[index];
            if let Some((colors, costs)) = costs_by_color(objective) {
                let lowest = colors[0];
                let highest = colors[colors.len() - 1];
                draft.line(&format!("\ncost {name}(c: {lowest}..{highest}) {{"))?;
                for (color, costs) in colors.iter().zip(costs) {
                    self.write_rules(draft, costs, &format!(" if c == {color}"))?;
                }
                draft.line("}")?;
            } else if self.lacks_costs(objective) {
                draft.line(&format!("\ncost {name} {{}}"))?;
            }
        }
        Ok(())
    }

    pub(super) fn write_objectives(&self, draft: &mut Draft<'_>) -> Written {
        if !self.objectives.is_empty() {
            draft.line("")?;
        }
        for (index, objective) in self.selected() {
            let using = self.shared_costs(index, objective).map(|costs| format!("using {costs}"));
            let assuming = (!objective.assumed.is_empty())
                .then(|| format!("assuming {}", self.pair_list(&objective.assumed)));
            let avoided = objective.objective.avoided.as_ref();
            let avoid =
                avoided.map(|vertices| format!("avoid {}", self.patterns(vertices).join(", ")));
            let clauses = [self.goal(objective), using, assuming, avoid].into_iter().flatten();
            draft.line(&format!(
                "objective {}: {};",
                objective.name,
                Vec::from_iter(clauses).join(" ")
            ))?;
        }
        Ok(())
    }

    fn goal(&self, named: &NamedObjective) -> Option<String> {
        let condition = match (&named.objective.goal, named.objective.goal_name()) {
            (Goal::Reach { targets, .. }, _) => {
                return Some(format!("reach {}", self.patterns(targets).join(", ")));
            }
            (_, GoalName::Condition(condition)) => condition,
            (_, GoalName::Reachability | GoalName::Safety) => return None,
        };
        let demand = match self.counted_steps(named) {
            Some(_) if condition.demand.is_bounded() => Demand::BoundedCost,
            Some(_) => Demand::Cost,
            None => condition.demand,
        };
        let words = Condition { demand, ..condition }.to_string().replace('-', " ");
        let unassumed = (0..self.model.pairs.len()).filter(|pair| !named.assumed.contains(pair));
        if condition.family == Family::Parity
            || unassumed.eq(named.pairs.iter().copied()) && !named.objective.has_deadlines()
        {
            return Some(words);
        }
        let entries = Vec::from_iter(named.pairs.iter().enumerate().map(|(kind, &pair)| {
            let name = &self.names.pairs[pair];
            named
                .objective
                .deadline(kind)
                .map_or_else(|| name.clone(), |deadline| format!("{name} within {deadline}"))
        }));
        Some(match entries.is_empty() {
            // A list cannot be empty, and without one the goal would cover pairs.
            true => format!("{words} of {} if false", self.names.pairs[0]),
            false => format!("{words} of {}", entries.join(", ")),
        })
    }

    fn pair_list(&self, pairs: &[usize]) -> String {
        Vec::from_iter(pairs.iter().map(|&pair| &*self.names.pairs[pair])).join(", ")
    }

    /// The cost function that marks the steps of a bounded or finitary objective, if not every edge
    /// is one, as in an automaton.
    fn counted_steps(&self, named: &NamedObjective) -> Option<usize> {
        let objective = &named.objective;
        let counts_steps = objective.demand().implied_costs() == Some(Costs::STEPS);
        let steps = (counts_steps && objective.kind_count() > 0).then(|| objective.costs(0));
        let steps = steps.filter(|&steps| *steps != Costs::STEPS)?;
        self.model.costs.iter().position(|named| named.costs == *steps)
    }

    /// What follows `using`, unless the objective takes no costs or each pair brings its own.
    fn shared_costs(&self, index: usize, objective: &NamedObjective) -> Option<String> {
        if let Some(steps) = self.counted_steps(objective) {
            Some(self.names.costs[steps].clone())
        } else if costs_by_color(objective).is_some() {
            Some(format!("{}(color)", self.names.own_costs[index]))
        } else if self.lacks_costs(objective) {
            Some(self.names.own_costs[index].clone())
        } else if self.has_costs_of_pairs(objective) {
            None
        } else {
            objective.costs.first().map(|&costs| self.names.costs[costs].clone())
        }
    }

    /// Without an odd color or a pair an objective has no cost function, but the syntax still asks
    /// for one: for parity, and for the pair that stands in for an empty list.
    fn lacks_costs(&self, named: &NamedObjective) -> bool {
        let is_parity = named.objective.odd_colors().is_some();
        let has_list = self.model.pairs.len() > named.assumed.len();
        (is_parity || has_list) && named.objective.demand().takes_costs() && named.costs.is_empty()
    }

    fn has_costs_of_pairs(&self, objective: &NamedObjective) -> bool {
        let own = objective.pairs.iter().map(|&pair| self.model.pairs[pair].costs);
        own.eq(objective.costs.iter().copied().map(Some))
    }

    fn claimed_name<'n>(&'n self, objective: usize, of: &'n ClaimedPairs) -> &'n str {
        match of.kinds[..] {
            [only] => &self.names.pairs[self.model.objectives[objective].pairs[only]],
            _ => &of.name.declared,
        }
    }

    pub(super) fn write_expectations(&self, draft: &mut Draft<'_>) -> Written {
        let all = self.model.expectations.iter();
        let kept = all.filter(|expectation| self.objectives.contains(&expectation.objective));
        for (nth, expectation) in kept.enumerate() {
            if nth == 0 {
                draft.line("")?;
            }
            let head = format!("expect {}:", self.model.objectives[expectation.objective].name);
            match &expectation.claim {
                Claim::Wins { player, from } => {
                    let head = format!("{head} {} wins", self.model.player_names[player.index()]);
                    match from {
                        Some(from) => draft.list(&format!("{head} from"), &self.patterns(from))?,
                        None => draft.line(&format!("{head};"))?,
                    }
                }
                Claim::Bound { comparison, value, of } => {
                    let name = of.as_ref().map(|of| self.claimed_name(expectation.objective, of));
                    let of = name.map_or(String::new(), |name| format!(" of {name}"));
                    draft.line(&format!("{head} bound{of} {} {value};", comparison.symbol()))?;
                }
            }
        }
        Ok(())
    }
}

/// The odd colors, of which there is at least one, and the costs of each.
fn costs_by_color(objective: &NamedObjective) -> Option<(&[Color], &[Costs])> {
    match objective.objective.requests()? {
        Requests::ColorsWithOwnCosts { odd_colors, costs } => {
            (!odd_colors.is_empty()).then_some((odd_colors, costs))
        }
        Requests::Colors { .. } | Requests::Pairs(_) => None,
    }
}
