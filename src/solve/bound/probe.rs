//! Decides one candidate for the bound by the search.

use super::search::{Opponent, Outcome, Search, Setting};
use super::vectors::Lanes;
use crate::budget::{Budget, Limit};
use crate::ir::{Player, Problem, Threat, Vertex, Wait};
use crate::solve::decomposition::{ComponentSolver, Decomposition};
use crate::solve::distances::Distances;
use crate::solve::machine::{Machine, Waits, measure_candidate};
use crate::solve::product::loop_winner;
use crate::solve::regions::Regions;

pub enum Verdict {
    Kept(Machine, Waits),
    /// No strategy keeps to less than this. Where the whole play counts, the threats may show why.
    Refuted {
        at_least: Wait,
        threats: Option<Vec<Threat>>,
    },
}

/// Looks only at the waits of `kinds`. It has no verdict if she keeps those to the bound in a way
/// that does not win or against bursts alone, or if the waits are too many to count.
pub fn probe(
    problem: Problem<'_>,
    kinds: Vec<usize>,
    distances: &[Distances],
    (bound, opponent): (Wait, Opponent),
    budget: &Budget,
) -> Result<Option<Verdict>, Limit> {
    let Some(lanes) = &Lanes::new(problem, kinds, bound) else { return Ok(None) };
    let setting = Setting { problem, lanes, distances, opponent, budget };
    let refuted = |threats| Ok(Some(Verdict::Refuted { at_least: bound + 1, threats }));
    let machine = if problem.objective.demand().is_bounded() {
        let (mut search, mut roots) = (Search::new(setting, |_| true), Vec::new());
        for start in problem.starts.iter() {
            match search.run(start)? {
                Outcome::Safe(root) => roots.push(root),
                Outcome::Lost(lesson) => return refuted(Some(search.threats(lesson))),
                Outcome::Abandoned => return Ok(None),
            }
        }
        (opponent == Opponent::Free).then(|| search.machine(&roots)).transpose()?
    } else {
        let mut rounds = Rounds { setting, is_abandoned: false };
        let regions = Decomposition::new(problem.arena).finish(&mut rounds, budget)?;
        if rounds.is_abandoned {
            return Ok(None);
        }
        if !problem.starts.is_subset(&regions.region(Player::Zero)) {
            return refuted(None);
        }
        // Only the plays from the starts are checked below, and the others may lose.
        let machine =
            || regions.machine(problem.arena, Player::Zero).played_from(problem.starts, budget);
        (opponent == Opponent::Free).then(machine).transpose()?
    };
    let Some(machine) = machine else { return Ok(None) };
    let waits = measure_candidate(&machine, problem, bound, budget)?;
    Ok(waits.map(|waits| Verdict::Kept(machine, waits)))
}

/// Algorithm 1 of the paper, around the search. Giving her too much leaves his dominions true ones.
struct Rounds<'a> {
    setting: Setting<'a>,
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
        let inside = |vertex| regions.is_undecided(vertex);
        let mut search = Search::new(self.setting, inside);
        let mut roots = Vec::new();
        for &start in component {
            match if self.is_abandoned { Outcome::Abandoned } else { search.run(start)? } {
                Outcome::Safe(root) => roots.push(root),
                Outcome::Lost(_) => {}
                Outcome::Abandoned => self.is_abandoned = true,
            }
            if !roots.is_empty() {
                break;
            }
        }
        if roots.is_empty() {
            regions.decide_all(component, Player::One);
            return Ok(());
        }
        if self.setting.opponent == Opponent::Bursts {
            let safe = search.safe_vertices();
            regions.decide_all(&safe, Player::Zero);
            return Ok(());
        }
        let machine = search.machine(&roots)?;
        machine.entry_vertices().for_each(|vertex| regions.decide(vertex, Player::Zero));
        regions.add_patch(Player::Zero, Some(machine));
        Ok(())
    }
}
