//! Answers a question with the search in `search`, which tells whether Player 0 can keep every
//! wait of a play to its deadline.
//!
//! Where the whole play counts, one search asks that from each vertex in turn.
//!
//! Where only the long run counts, finitely many waits may be longer. The search is then repeated,
//! as in Algorithm 1 of Fijalkow and Zimmermann, on one bottom component after another. If she can
//! keep to the deadlines from some vertex of a subgame, she gets that vertex and its attractor: the
//! way there is finite, so its waits do not count. The rest is solved again. If she can from no
//! vertex, Player 1 gets the whole subgame: wherever the play is, he can force one more wait that
//! is too long, and so infinitely many, or she takes detours for ever (`detours.rs`), which loses.
//!
//! The search errs only in her favor. It does not ask that requests be answered in the end, it
//! ignores the kinds without a deadline, and it may let him use some of his moves only. So what he
//! wins is final. In Algorithm 1 too, a vertex that is given to her wrongly does no harm. Its
//! attractor is removed with it, so from his subgames she can move only to others of his. A
//! strategy that the search finds for her is only a *proposal*, which has to be checked and
//! measured.

use super::Question;
use super::search::{Opponent, Outcome, Search, Setting};
use super::vectors::Lanes;
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex, VertexSet};
use crate::solve::decomposition::{ComponentSolver, Decomposition};
use crate::solve::effort::{Allowance, Effort};
use crate::solve::machine::Machine;
use crate::solve::product::loop_winner;
use crate::solve::regions::Regions;

/// Adds to `regions` what Player 1 wins. Against a free opponent, it also gives a proposal for the
/// other open vertices, unless that is no longer needed or the search was abandoned.
pub fn search(
    question: Question<'_>,
    opponent: Opponent,
    regions: &mut Regions,
    effort: &Effort<'_>,
    budget: &Budget,
) -> Result<Option<Machine>, Limit> {
    let Question { problem, deadlines, distances, .. } = question;
    let Some(lanes) = &Lanes::new(problem, deadlines, budget)? else { return Ok(None) };
    let setting =
        Setting { problem, lanes, distances, opponent, counts: opponent == Opponent::Free, budget };
    match problem.objective.demand().is_bounded() {
        true => for_the_whole_play(question, setting, regions, effort),
        false => for_the_long_run(question, setting, regions, effort),
    }
}

fn for_the_whole_play(
    question: Question<'_>,
    setting: Setting<'_>,
    regions: &mut Regions,
    effort: &Effort<'_>,
) -> Result<Option<Machine>, Limit> {
    let open = question.open(regions);
    let mut search = Search::new(setting, |_| true);
    let mut roots = Vec::new();
    let mut lost = Vec::new();
    // A nogood from a later vertex may condemn an earlier root, which had looked safe by idling. So
    // the last pass is one that learns nothing.
    let is_complete = 'passes: loop {
        let known = search.nogood_count();
        roots.clear();
        lost.clear();
        for start in open.iter() {
            match search.run(start)? {
                Outcome::Safe(root) => roots.push(root),
                Outcome::Lost(nogood) => lost.push((start, nogood)),
                Outcome::Abandoned => break 'passes false,
            }
            if question.ends_at_a_loss && !lost.is_empty() {
                break 'passes false;
            }
        }
        if search.nogood_count() == known {
            break true;
        }
    };
    if !lost.is_empty() {
        let build =
            |budget: &_| search.his_machine(question.forcing(), &lost, effort.wants_proof, budget);
        let vertices = VertexSet::of(open.capacity(), lost.iter().map(|&(vertex, _)| vertex));
        regions.take_over(Player::One, &vertices, effort.machine(Player::One, build)?);
    }
    let has_proposal = is_complete && setting.opponent == Opponent::Free && !roots.is_empty();
    has_proposal.then(|| search.her_machine(&roots)).transpose()
}

fn for_the_long_run(
    question: Question<'_>,
    setting: Setting<'_>,
    regions: &mut Regions,
    effort: &Effort<'_>,
) -> Result<Option<Machine>, Limit> {
    let Setting { problem, budget, .. } = setting;
    let attempt = &effort.attempt(budget, Allowance::Unlimited);
    let mut rounds = Rounds { question, setting, effort: attempt, is_abandoned: false };
    let found = Decomposition::new(problem.arena).finish(&mut rounds, budget)?;
    if rounds.is_abandoned {
        return Ok(None);
    }
    question.take_his(&found, attempt, regions, effort)?;
    if setting.opponent == Opponent::Bursts || question.is_answered(regions) {
        return Ok(None);
    }
    // Only the plays from the open vertices will be checked, so no others may be proposed.
    let whole = found.machine(problem.arena, Player::Zero);
    whole.played_from(&question.open(regions), budget).map(Some)
}

/// The rounds of Algorithm 1. `decomposition.rs` hands them bottom components, adds the attractor
/// of what a round decides, and settles a lone vertex by the winner of its loop.
struct Rounds<'a> {
    question: Question<'a>,
    setting: Setting<'a>,
    effort: &'a Effort<'a>,
    /// The regions then mean nothing. All that is left goes to Player 1, only to end the rounds.
    is_abandoned: bool,
}

impl ComponentSolver for Rounds<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        loop_winner(self.setting.problem, vertex)
    }

    fn solve_component(
        &mut self,
        component: &[Vertex],
        regions: &mut Regions,
    ) -> Result<(), Limit> {
        let mut search = Search::new(self.setting, |vertex| regions.is_undecided(vertex));
        let mut lost = Vec::new();
        for &start in component {
            if self.is_abandoned {
                break;
            }
            match search.run(start)? {
                Outcome::Lost(nogood) => lost.push((start, nogood)),
                Outcome::Abandoned => self.is_abandoned = true,
                Outcome::Safe(root) if self.setting.opponent == Opponent::Free => {
                    let machine = search.her_machine(&[root])?;
                    regions.decide_all(&Vec::from_iter(machine.entry_vertices()), Player::Zero);
                    regions.add_patch(Player::Zero, Some(machine));
                    return Ok(());
                }
                Outcome::Safe(_) => {
                    let safe = search.safe_vertices();
                    regions.decide_all(&safe, Player::Zero);
                    return Ok(());
                }
            }
        }
        if !self.is_abandoned {
            let build = |budget: &_| {
                search.his_machine(self.question.forcing(), &lost, self.effort.wants_proof, budget)
            };
            let machine = self.effort.machine(Player::One, build)?;
            regions.add_patch(Player::One, machine);
        }
        regions.decide_all(component, Player::One);
        Ok(())
    }
}
