//! Makes single moves, and keeps the excerpt that has them.

use std::cell::RefCell;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::follower::Follower;
use super::instinct::Instinct;
use super::names::named;
use super::plans::Plans;
use super::stage::Stage;
use crate::budget::Limit;
use crate::compile::eval::Evaluated;
use crate::compile::unfold::{Excerpt, PackedVertex};
use crate::diagnostic::Diagnostic;
use crate::diagram::Bdd;
use crate::ir::{Player, Solution, State, Vertex, VertexSet};
use crate::model::{Model, NamedObjective, Tally};
use crate::plays::Request;
use crate::symbolic::Game;
use crate::symbolic::objective::Objective;
use crate::symbolic::space::Space;
use crate::symbolic::tuning::LONGEST_WALK;

/// Vertices are those of its [`Walker::model`], and keep their numbers as that grows.
///
/// What it gives without a `Result` holds only if [`Walker::check`] passes afterwards. It is of no use
/// after a limit, since it keeps what it has computed.
pub struct Walker<'a> {
    pub(super) space: &'a Space,
    pub(super) objective: &'a Objective,
    pub(super) plans: Plans,
    pub(super) stage: Stage<'a>,
    instinct: Instinct<'a>,
    /// The vertices of the whole plays so far, and how many more moves those may have.
    pub(super) visited: Bdd,
    pub(super) moves_left: usize,
    pub(super) has_given_up: bool,
    /// By their numbers as the states of a strategy.
    followers: RefCell<Vec<Follower>>,
    /// By vertex, its first successors, and all the others.
    listed: FxHashMap<Vertex, (Vec<Vertex>, Bdd)>,
}

impl<'a> Walker<'a> {
    pub fn new(game: &'a Game, plans: Plans) -> Result<Walker<'a>, Diagnostic> {
        let space = &game.space;
        let objective = &game.requirements.objectives[&plans.objective];
        let won = &plans.own.won;
        let set_stage = || {
            let sets = [&plans.starts - won, &plans.starts & won].into_iter();
            let sets = sets.chain(plans.caveats.iter().map(|(_, starts)| starts.clone()));
            let first = sets.filter(|set| !set.is_false()).map(|set| first_of(space, &set));
            Stage::new(game, &first.collect::<Evaluated<Vec<_>>>()?)
        };
        let mut stage = set_stage().map_err(|fault| fault.into_diagnostic())?;
        let won_starts = space.encoding.count(&(won & &space.arena.starts));
        stage.census.tallies.insert(plans.objective, Tally { won_starts, ..Tally::default() });
        stage.model.census = Some(stage.census.clone());
        Ok(Walker {
            space,
            objective,
            instinct: Instinct::new(space, objective, plans.own.doomed()),
            plans,
            stage,
            visited: Bdd::FALSE,
            moves_left: LONGEST_WALK,
            has_given_up: false,
            followers: RefCell::default(),
            listed: FxHashMap::default(),
        })
    }

    pub fn model(&self) -> &Model {
        &self.stage.model
    }

    pub fn objective(&self) -> &NamedObjective {
        &self.model().objectives[self.plans.objective]
    }

    /// Those of the model. The first that each player wins is the first in the game.
    pub fn starts(&self) -> VertexSet {
        self.stage.part_of(&self.plans.starts)
    }

    /// Whether plays begin at a vertex that the game may not have, since the reachable ones are not
    /// known.
    pub fn may_be_unreached(&self) -> bool {
        !self.space.is_exact && !self.plans.starts.implies(&self.space.arena.starts)
    }

    /// It has no strategies.
    pub fn solution(&self) -> Solution {
        let Plans { own, caveats, .. } = &self.plans;
        let caveats = caveats
            .iter()
            .filter_map(|(caveat, starts)| self.stage.part_of(starts).iter().next().map(caveat));
        let region0 = self.stage.part_of(&own.won);
        Solution { region0, caveats: caveats.collect(), ..self.plans.outline() }
    }

    /// Whether a whole play was too long.
    pub fn has_given_up(&self) -> bool {
        self.has_given_up
    }

    pub fn winner_at(&self, vertex: Vertex) -> Player {
        match self.stage.singleton(vertex).meets(&self.plans.own.won) {
            true => Player::Zero,
            false => Player::One,
        }
    }

    /// Fails if a limit has been met.
    pub fn check(&self) -> Result<(), Limit> {
        self.space.diagrams().check()
    }

    /// What follows has all of the budget again, unless the diagrams have met a limit.
    pub fn resume(&self) -> Result<(), Limit> {
        self.space.budget.restart_clock(Duration::ZERO);
        self.check().map(|()| self.space.diagrams().resume(&self.space.budget))
    }

    /// A state of the player's strategy, if they win from the vertex.
    pub fn initial_state(&self, player: Player, vertex: Vertex) -> Option<State> {
        self.begin(player, vertex).map(|follower| self.number(follower))
    }

    /// Absent if the player has left their strategy.
    pub fn next_state(&self, player: Player, state: State, edge: [Vertex; 2]) -> Option<State> {
        let follower = self.followers.borrow()[state as usize].clone();
        let to = self.stage.singleton(edge[1]);
        let agrees = self.owner(edge[0]) != player || follower.allowed.meets(to);
        agrees.then(|| follower.advance(to))?.map(|follower| self.number(follower))
    }

    /// The move of the owner's strategy if that has a `state`, and else a sensible one.
    pub fn best_move(
        &mut self,
        from: Vertex,
        state: Option<State>,
        open: &[Request],
        owed: &[usize],
    ) -> Result<Vertex, Diagnostic> {
        let moves = match state {
            Some(state) => self.followers.borrow()[state as usize].allowed.clone(),
            None => self.sensible(from, None, &self.by_urgency(open), owed)?,
        };
        self.staged(|walker| walker.stage.step(from, &moves))
    }

    /// The first so many successors, in the order of the evaluator.
    pub fn moves(&mut self, from: Vertex, most: usize) -> Result<Vec<Vertex>, Diagnostic> {
        self.staged(|Walker { stage, listed, .. }| {
            let known = listed.remove(&from);
            let (mut first, mut rest) = known.unwrap_or_else(|| (vec![], stage.successors(from)));
            while first.len() < most && !rest.is_false() {
                let to = stage.step(from, &rest)?;
                rest -= stage.singleton(to);
                first.push(to);
            }
            let wanted = first[..most.min(first.len())].to_vec();
            listed.insert(from, (first, rest));
            Ok(wanted)
        })
    }

    /// The successor that `name` may stand for.
    pub fn move_named(&mut self, from: Vertex, name: &str) -> Result<Option<Vertex>, Diagnostic> {
        let wanted = self.stage.successors(from) & named(self.space, name);
        self.staged(|it| (!wanted.is_false()).then(|| it.stage.step(from, &wanted)).transpose())
    }

    /// Brings the model up to date after some work.
    pub(super) fn staged<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Result<T, Diagnostic> {
        let outcome = work(self).and_then(|result| self.stage.refresh().map(|()| result));
        self.space.budget.end_phase();
        outcome.map_err(|fault| fault.into_diagnostic())
    }

    fn number(&self, follower: Follower) -> State {
        let mut followers = self.followers.borrow_mut();
        followers.push(follower);
        followers.len() as State - 1
    }

    /// She keeps to the optimal bound where she can. He needs no deadline where he wins without.
    pub(super) fn begin(&self, player: Player, vertex: Vertex) -> Option<Follower> {
        let Plans { own, untimed, optimal, .. } = &self.plans;
        let best = if player == Player::Zero { optimal.as_ref() } else { Some(untimed) };
        let mut plans = best.into_iter().chain([own]);
        plans.find_map(|plan| Follower::begin(plan, player, self.stage.singleton(vertex)))
    }

    pub(super) fn owner(&self, vertex: Vertex) -> Player {
        match self.stage.singleton(vertex).meets(&self.space.hers()) {
            true => Player::Zero,
            false => Player::One,
        }
    }

    /// The nearest deadline comes first, and else the oldest request.
    pub(super) fn by_urgency(&self, open: &[Request]) -> Vec<usize> {
        let mut open = open.to_vec();
        open.sort_by_key(|request| {
            let deadline = self.objective.kinds[request.kind].deadline;
            deadline.map_or(i128::MAX, |deadline| deadline as i128 - request.wait as i128)
        });
        open.iter().map(|request| request.kind).collect()
    }

    /// The moves of a player who follows no plan, while the opponent may follow `against`.
    pub(super) fn sensible(
        &mut self,
        from: Vertex,
        against: Option<&Follower>,
        open: &[usize],
        owed: &[usize],
    ) -> Result<Bdd, Limit> {
        let moves = self.stage.successors(from);
        match self.owner(from) {
            _ if self.stage.census.moves[from.index()] == 1_u8.into() => Ok(moves),
            Player::One => self.instinct.his(self.stage.singleton(from), moves, open, owed),
            Player::Zero => {
                let safest = self.plans.own.safest(moves);
                let timely = against.map(|his| his.most_timely(&safest));
                self.instinct.hers(timely.unwrap_or(safest), open)
            }
        }
    }
}

/// The first of some start vertices, or the only vertex of the set.
pub(super) fn first_of(space: &Space, set: &Bdd) -> Evaluated<PackedVertex> {
    match set.implies(&space.arena.starts) {
        true => space.first_start(set),
        false => space.encoding.example(set)?.ok_or_else(Excerpt::disagreement),
    }
}
