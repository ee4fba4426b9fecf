//! The regions of an objective with deadlines, by methods that get dearer. Each decides what it can,
//! on evidence of its own, and one that does not fit its share of the limit is skipped.
//!
//! 1. The objective is solved without its deadlines, or else for each pair alone. What Player 1 wins
//!    there is his, and so is its attractor. The other methods work on the rest.
//! 2. Player 0's strategy from that may keep to the deadlines already. So may a round robin, or a
//!    strategy for rounded deadlines.
//! 3. He may win by bursts alone.
//! 4. `decider.rs` decides all that is left.
//!
//! Where the whole play counts, a play may come to a vertex of hers with waits that she can no
//! longer keep. So her attractor is never removed, and each method has to give her a strategy that
//! goes on by itself.

use super::decider::Decider;
use super::round_robin::{self, RoundRobin, Service};
use super::search::Opponent;
use super::tighter::try_rounding;
use super::{Question, by_search, distances_to_answers, small_budget};
use crate::budget::{Limit, unless_too_large};
use crate::ir::{Objective, Player, Problem, VertexSet};
use crate::solve::decomposition::Decomposition;
use crate::solve::derived::Derived;
use crate::solve::effort::{Allowance, Effort};
use crate::solve::regions::Regions;
use crate::solve::tuning::{
    BURST_STATES_PER_VERTEX, FEWEST_ROUNDED_KINDS, MOST_SEARCHED_KINDS, RELAXED_STATES_PER_VERTEX,
    ROUND_ROBIN_GROWTH_IF_ASKED, ROUNDED_STATES_PER_SQUARE, STATES_FOR_A_TRY,
};

/// Solves an objective that has no deadlines.
type Relaxed = fn(Problem<'_>, &Effort<'_>) -> Result<Regions, Limit>;

/// Decides the start vertices at least. Player 0's strategy is always built, since it has to be
/// checked, and Player 1's region is closed under his attractor.
pub fn solve(
    problem: Problem<'_>,
    relaxed: Relaxed,
    effort: &Effort<'_>,
) -> Result<Regions, Limit> {
    let Problem { arena, objective, .. } = problem;
    let deadlines = objective.deadlines();
    let question =
        Question { problem, deadlines: &deadlines, ends_at_a_loss: false, distances: &[] };
    let mut decomposition = Decomposition::new(arena);
    let undecided = |decomposition: &Decomposition<'_>| {
        Vec::from_iter(arena.vertices().filter(|&it| decomposition.regions().is_undecided(it)))
    };
    let everywhere = &VertexSet::full(arena.vertex_count());
    let anywhere = Question { problem: Problem { starts: everywhere, ..problem }, ..question };
    let small = &small_budget(arena, RELAXED_STATES_PER_VERTEX, effort.budget);
    let mut relax = |objective: &Objective, hers: Allowance| -> Result<_, Limit> {
        let attempt = &effort.attempt(small, hers);
        let found = unless_too_large(relaxed(Problem { objective, ..problem }, attempt))?;
        let Some(found) = found else { return Ok(None) };
        let take = |regions: &mut Regions| anywhere.take_his(&found, attempt, regions, effort);
        decomposition.advance(&undecided(&decomposition), take)?;
        Ok(Some(attempt.has_strategy(Player::Zero).then_some(found)))
    };
    let without_deadlines = objective.with_deadlines(|_, _| None);
    let first = relax(&without_deadlines, Allowance::UpTo(small.max_states()))?;
    if first.is_none() {
        for kind in 0..objective.kind_count() {
            relax(&without_deadlines.with_pairs(|other| other == kind), Allowance::None)?;
        }
    }
    let open = &question.open(decomposition.regions());
    let mut hers = Regions::undecided(arena.vertex_count());
    let question = Question { problem: Problem { starts: open, ..problem }, ..question };
    if let Some(found) = first.flatten().filter(|_| !open.is_empty()) {
        let machine = found.machine(arena, Player::Zero).played_from(open, effort.budget)?;
        question.check_proposal(machine, &mut hers, effort.budget)?;
    }
    let mut vertices = Vec::from_iter(arena.vertices());
    if !question.is_answered(&hers) {
        vertices = undecided(&decomposition);
        let rest = Derived::subgame(problem, &vertices);
        hers = solve_the_rest(Question { problem: rest.problem(), ..question }, effort)?;
        decomposition.advance(&vertices, |regions| {
            regions.adopt(Player::One, &mut hers, &vertices);
            Ok(())
        })?;
    }
    let mut regions = decomposition.into_regions();
    regions.adopt(Player::Zero, &mut hers, &vertices);
    Ok(regions)
}

fn solve_the_rest(question: Question<'_>, effort: &Effort<'_>) -> Result<Regions, Limit> {
    let Problem { arena, objective, .. } = question.problem;
    let budget = effort.budget;
    let mut regions = Regions::undecided(arena.vertex_count());
    let has_few_kinds = objective.kind_count() <= MOST_SEARCHED_KINDS;
    let distances = has_few_kinds.then(|| distances_to_answers(question.problem, budget));
    let distances = &unless_too_large(distances.transpose())?.flatten().unwrap_or_default();
    let question = Question { distances, ..question };
    if (1..=round_robin::MOST_KINDS).contains(&distances.len()) {
        let round_robin = RoundRobin::new(question.problem, distances);
        let small = &small_budget(arena, ROUND_ROBIN_GROWTH_IF_ASKED, budget);
        for service in [Service::Patrol, Service::OnDemand] {
            let problem = Problem { starts: &question.open(&regions), ..question.problem };
            let built = round_robin.machine(service, problem, distances, small);
            if let Some(machine) = unless_too_large(built)? {
                question.check_proposal(machine, &mut regions, budget)?;
            }
            if question.is_answered(&regions) {
                return Ok(regions);
            }
        }
    }
    if has_few_kinds && objective.kind_count() >= FEWEST_ROUNDED_KINDS {
        let states = STATES_FOR_A_TRY + ROUNDED_STATES_PER_SQUARE * objective.kind_count().pow(2);
        unless_too_large(try_rounding(question, &mut regions, &budget.at_most(states as u64)))?;
        if question.is_answered(&regions) {
            return Ok(regions);
        }
    }
    let is_his_choice = |it| arena.owner(it) == Player::One && arena.successors(it).len() > 1;
    if has_few_kinds && arena.vertices().any(is_his_choice) {
        let small = &small_budget(arena, BURST_STATES_PER_VERTEX, budget);
        unless_too_large(by_search::search(
            question,
            Opponent::Bursts,
            &mut regions,
            effort,
            small,
        ))?;
    }
    if !question.is_answered(&regions) {
        Decider::new().decide(question, &mut regions, effort)?;
    }
    Ok(regions)
}
