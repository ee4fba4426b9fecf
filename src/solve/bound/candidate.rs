//! Decides one *candidate*: whether Player 0 can win with all waits kept to that bound. She wins
//! the game from every vertex, since `steps.rs` has cut it down to her region. The tool is the
//! search of `search.rs`, which tells whether she can keep every wait of a play to the candidate.
//!
//! Where the whole play counts, one search from each start vertex asks that.
//!
//! Where only the long run counts, finitely many waits may be longer. The search is then repeated,
//! as in Algorithm 1 of Fijalkow and Zimmermann, on one bottom component after another. If she can
//! keep to the candidate from some vertex of a subgame, she gets that vertex and its attractor: the
//! way there is finite, so its waits do not count. The rest is solved again. If she can from no
//! vertex, Player 1 gets the whole subgame: wherever the play is, he can force one more wait that
//! is too long, and so infinitely many, or she takes detours for ever (`detours.rs`), which loses.
//!
//! The search errs only in her favor. It does not ask that requests be answered in the end, and it
//! may look at some kinds of request only, or let him use some of his moves only. So a refutation
//! is final. In Algorithm 1 too, a vertex that is given to her wrongly does no harm. Its attractor
//! is removed with it, so from his subgames she can move only to others of his. A strategy that the
//! search finds is only a proposal, and is checked and measured. If it fails, nothing is decided.

use super::search::{Outcome, Search, Setting};
use super::{Decision, LowerBound};
use crate::budget::Limit;
use crate::ir::{Player, Vertex};
use crate::solve::decomposition::{ComponentSolver, Decomposition};
use crate::solve::machine::{Machine, measure_candidate};
use crate::solve::product::loop_winner;
use crate::solve::regions::Regions;

/// The setting must have all kinds of request, and a free opponent.
pub(super) fn decide(setting: Setting<'_>) -> Result<Option<Decision>, Limit> {
    let Setting { problem, lanes, budget, .. } = setting;
    Ok(match search(setting, true)? {
        Found::Refuted(refutation) => Some(Decision::Refuted(refutation)),
        Found::Proposal(machine) => measure_candidate(&machine, problem, lanes.bound(), budget)?
            .map(|waits| Decision::Kept(machine, waits)),
        Found::Nothing => None,
    })
}

pub(super) fn refute(setting: Setting<'_>) -> Result<Option<LowerBound>, Limit> {
    Ok(match search(setting, false)? {
        Found::Refuted(refutation) => Some(refutation),
        Found::Proposal(_) | Found::Nothing => None,
    })
}

enum Found {
    Refuted(LowerBound),
    Proposal(Machine),
    /// The search was abandoned, or found a proposal that is not wanted.
    Nothing,
}

fn search(setting: Setting<'_>, wants_proposal: bool) -> Result<Found, Limit> {
    match setting.problem.objective.demand().is_bounded() {
        true => for_the_whole_play(setting, wants_proposal),
        false => for_the_long_run(setting, wants_proposal),
    }
}

fn for_the_whole_play(setting: Setting<'_>, wants_proposal: bool) -> Result<Found, Limit> {
    let mut search = Search::new(setting, |_| true);
    let mut roots = Vec::new();
    for start in setting.problem.starts.iter() {
        match search.run(start)? {
            Outcome::Safe(root) => roots.push(root),
            Outcome::Lost(nogood) => {
                let at_least = setting.lanes.bound() + 1;
                let nogoods = Some(search.certificate(nogood));
                return Ok(Found::Refuted(LowerBound { at_least, nogoods }));
            }
            Outcome::Abandoned => return Ok(Found::Nothing),
        }
    }
    Ok(if wants_proposal { Found::Proposal(search.machine(&roots)?) } else { Found::Nothing })
}

fn for_the_long_run(setting: Setting<'_>, wants_proposal: bool) -> Result<Found, Limit> {
    let Setting { problem, lanes, budget, .. } = setting;
    let mut rounds = Rounds { setting, wants_proposal, is_abandoned: false };
    let regions = Decomposition::new(problem.arena).finish(&mut rounds, budget)?;
    if rounds.is_abandoned {
        return Ok(Found::Nothing);
    }
    if !problem.starts.is_subset(&regions.region(Player::Zero)) {
        return Ok(Found::Refuted(LowerBound { at_least: lanes.bound() + 1, nogoods: None }));
    }
    if !wants_proposal {
        return Ok(Found::Nothing);
    }
    // Only the plays from the starts will be checked, so no others may be proposed.
    let whole = regions.machine(problem.arena, Player::Zero);
    Ok(Found::Proposal(whole.played_from(problem.starts, budget)?))
}

/// The rounds of Algorithm 1. `decomposition.rs` hands them bottom components, adds the attractor
/// of what a round decides, and settles a lone vertex by the winner of its loop.
struct Rounds<'a> {
    setting: Setting<'a>,
    wants_proposal: bool,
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
        for &start in component {
            if self.is_abandoned {
                break;
            }
            match search.run(start)? {
                Outcome::Lost(_) => {}
                Outcome::Abandoned => self.is_abandoned = true,
                Outcome::Safe(root) if self.wants_proposal => {
                    let machine = search.machine(&[root])?;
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
        regions.decide_all(component, Player::One);
        Ok(())
    }
}
