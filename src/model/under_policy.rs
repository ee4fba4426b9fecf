//! Makes the model of the game under a policy, once its arena is known.

use std::sync::Arc;

use super::{
    Claim, Expectation, Model, ModelBuilder, NamedCosts, NamedObjective, NamedPair, Policy,
    Restriction,
};
use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Arena, ArenaBuilder, Costs, Goal, Player, PullBack, Requests, Vertex};

impl ModelBuilder {
    /// Carries all that `base` says of its vertices and edges over to an arena of their copies, of
    /// which the first are those of its start vertices. `deciding` has the rule of each edge.
    pub fn under_policy(
        base: &Model,
        policy: usize,
        arena: ArenaBuilder,
        originals: Arc<[Vertex]>,
        deciding: Vec<u32>,
        budget: &Budget,
    ) -> Result<ModelBuilder, Diagnostic> {
        let start_count = base.starts.len();
        let has_start_line = base.has_start_line || originals.len() > start_count;
        let starts = has_start_line.then(|| (0..start_count as u32).map(Vertex).collect());
        let mut builder = ModelBuilder::new(arena, starts)?;
        admit_tables(base, builder.arena(), budget)?;
        let arena = builder.arena();
        let mut pull_back = PullBack::new(&base.arena, arena, &originals);
        let mut costs = Vec::new();
        for NamedCosts { name, costs: table } in &base.costs {
            budget.check()?;
            costs.push(NamedCosts { name: name.clone(), costs: pull_back.costs(table) });
        }
        let mut pairs = Vec::new();
        for pair in &base.pairs {
            budget.check()?;
            pairs.push(NamedPair {
                name: pair.name.clone(),
                request: pull_back.shared_set(&pair.request),
                response: pull_back.shared_set(&pair.response),
                costs: pair.costs,
            });
        }
        let mut objectives = Vec::new();
        for named in &base.objectives {
            budget.check()?;
            objectives.push(carry_objective(named, arena, &mut pull_back));
        }
        let Policy { name, header, rules, expectations, .. } = &base.policies[policy];
        let carry = |expectation| carry_expectation(expectation, name, &pull_back);
        let expectations = expectations.iter().map(carry).collect::<Result<Vec<_>, _>>()?;
        builder.adopt(costs, pairs, objectives);
        expectations
            .into_iter()
            .try_for_each(|expectation| builder.add_expectation(expectation))?;
        let arena = builder.arena();
        let is_open = |&vertex: &Vertex| {
            arena.owner(vertex) == Player::Zero && arena.successors(vertex).len() > 1
        };
        let choices = arena.vertices().filter(is_open).count();
        builder.name_players(base.player_names.clone());
        builder.mark_as_restricted(Restriction {
            policy,
            name: name.clone(),
            header: *header,
            choices,
            originals,
            deciding,
            rules: rules.clone(),
        });
        Ok(builder)
    }
}

fn admit_tables(base: &Model, arena: &Arena, budget: &Budget) -> Result<(), Limit> {
    let width = |named: &NamedCosts| match named.costs {
        Costs::Uniform(_) => 0,
        Costs::Narrow(_) => 1,
        Costs::Wide(_) => 8,
    };
    let per_edge: usize = base.costs.iter().map(width).sum();
    budget.admit_bytes(per_edge * arena.edge_count(), "bytes for the costs of edges")?;
    budget.admit_bytes(base.pairs.len() * arena.vertex_count() / 4, "bytes for the pairs")
}

/// An odd color that no play under the policy reaches is no kind of request there.
fn carry_objective(
    named: &NamedObjective,
    arena: &Arena,
    pull_back: &mut PullBack<'_>,
) -> NamedObjective {
    let mut carried =
        NamedObjective { objective: pull_back.objective(&named.objective), ..named.clone() };
    let Some(all) = named.objective.odd_colors() else { return carried };
    let left = arena.odd_colors();
    let kinds = Vec::from_iter(left.iter().filter_map(|color| all.binary_search(color).ok()));
    carried.costs = kinds.iter().filter_map(|&kind| named.costs.get(kind).copied()).collect();
    if let Goal::Respond { requests, .. } = &mut carried.objective.goal {
        match requests {
            Requests::Colors { odd_colors, .. } => *odd_colors = left,
            Requests::ColorsWithOwnCosts { odd_colors, costs } => {
                *odd_colors = left;
                *costs = kinds.iter().map(|&kind| costs[kind].clone()).collect();
            }
            Requests::Pairs(_) => {}
        }
    }
    carried
}

fn carry_expectation(
    expectation: &Expectation,
    policy: &str,
    pull_back: &PullBack<'_>,
) -> Result<Expectation, Diagnostic> {
    let claim = match expectation.claim {
        Claim::Bound { comparison, value, ref of } => {
            Claim::Bound { comparison, value, of: of.clone() }
        }
        Claim::Wins { player, ref from } => {
            Claim::Wins { player, from: from.as_ref().map(|from| pull_back.set(from)) }
        }
    };
    if matches!(&claim, Claim::Wins { from: Some(from), .. } if from.is_empty()) {
        return Err(Diagnostic::new(Code::EmptyClaim, "this claim is about no vertex")
            .at(expectation.claim_span, format!("no play under `{policy}` reaches any of these"))
            .note("it would hold whoever wins"));
    }
    Ok(Expectation { claim, ..*expectation })
}
