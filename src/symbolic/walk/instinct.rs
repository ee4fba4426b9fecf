//! Sensible moves for a player who has no winning strategy to follow. `interactive/improvise.rs` has
//! the same aims on lists.
//!
//! Each aim narrows the set of moves, unless it would leave none. To head for a set, a player takes
//! the way that they can force, and else the shortest.

use rustc_hash::FxHashMap;

use super::follower::prefer;
use crate::budget::Limit;
use crate::diagram::Bdd;
use crate::ir::Player;
use crate::symbolic::objective::{Kind, Objective};
use crate::symbolic::space::Space;
use crate::symbolic::tuning::FARTHEST_AIM;

pub struct Instinct<'a> {
    space: &'a Space,
    objective: &'a Objective,
    /// Ways have no other vertices.
    safe: Bdd,
    /// By their goal, and by who forces it, if anybody.
    approaches: FxHashMap<(Bdd, Option<Player>), Approach>,
    /// By kind, the vertices with an edge to a request.
    before_requests: Option<Vec<Bdd>>,
}

/// Growing layers around a goal, as many as have been needed.
struct Approach {
    layers: Vec<Bdd>,
    can_grow: bool,
}

impl<'a> Instinct<'a> {
    pub fn new(space: &'a Space, objective: &'a Objective, doomed: &Bdd) -> Instinct<'a> {
        let safe = &space.vertices - doomed;
        Instinct { space, objective, safe, approaches: FxHashMap::default(), before_requests: None }
    }

    /// She heads for an answer to the first of the `open` kinds, answers others on the way, and keeps
    /// from requests.
    pub fn hers(&mut self, mut moves: Bdd, open: &[usize]) -> Result<Bdd, Limit> {
        let kinds = &self.objective.kinds;
        if let Some(&urgent) = open.first() {
            moves = self.toward(moves, Player::Zero, &kinds[urgent].answers)?;
        }
        let moves = open.iter().fold(moves, |moves, &kind| prefer(moves, &kinds[kind].answers));
        Ok(kinds.iter().fold(moves, |moves, kind| prefer(moves, &!&kind.raises)))
    }

    /// He heads for the first assumption that is `owed`. He keeps the first of the `open` kinds waiting
    /// at a cost, or else heads for a request or an avoided vertex. And he raises all that he can,
    /// or leaves her a move that does.
    pub fn his(
        &mut self,
        from: &Bdd,
        mut moves: Bdd,
        open: &[usize],
        owed: &[usize],
    ) -> Result<Bdd, Limit> {
        let Objective { kinds, assumed, avoided, .. } = self.objective;
        if let Some(&promise) = owed.first() {
            moves = self.toward(moves, Player::One, &assumed[promise].response)?;
        }
        moves = match open.first().map(|&urgent| &kinds[urgent]) {
            Some(Kind { answers, cost, .. }) => {
                prefer(prefer(moves, &!answers), &cost.is_positive().image(from))
            }
            None => {
                let trouble = kinds.iter().map(|kind| &kind.raises).chain([avoided]);
                self.toward(moves, Player::One, &Bdd::any(trouble.cloned()))?
            }
        };
        let moves = kinds.iter().fold(moves, |moves, kind| prefer(moves, &kind.raises));
        if self.before_requests.is_none() {
            let edges = &self.space.arena.edges;
            let find = || Ok(kinds.iter().map(|kind| edges.preimage(&kind.raises)).collect());
            self.before_requests = Some(self.space.unasked(find)?.unwrap_or_default());
        }
        Ok(self.before_requests.iter().flatten().fold(moves, prefer))
    }

    fn toward(&mut self, moves: Bdd, player: Player, goal: &Bdd) -> Result<Bdd, Limit> {
        for forcer in [Some(player), None] {
            if let Some(nearest) = self.nearest(&moves, goal, forcer)? {
                return Ok(nearest);
            }
        }
        Ok(moves)
    }

    /// Absent if the goal is far from all `moves`, or if the way is dear to find.
    fn nearest(
        &mut self,
        moves: &Bdd,
        goal: &Bdd,
        forcer: Option<Player>,
    ) -> Result<Option<Bdd>, Limit> {
        let Instinct { space, safe, approaches, .. } = self;
        let first = || Approach { layers: vec![goal & &space.vertices], can_grow: true };
        let Approach { layers, can_grow } =
            approaches.entry((goal.clone(), forcer)).or_insert_with(first);
        let edges = &space.arena.edges;
        let against = match forcer {
            None => Bdd::FALSE,
            Some(Player::Zero) => !space.hers(),
            Some(Player::One) => space.hers(),
        };
        let grow = || {
            while let Some(last) = layers.last().filter(|last| *can_grow && !last.meets(moves)) {
                let mut grown = edges.preimage(last) & &*safe;
                if !against.is_false() {
                    grown -= edges.preimage(&(&*safe - last)) & &against;
                }
                grown |= last;
                space.diagrams().check()?;
                *can_grow = grown != *last && layers.len() < FARTHEST_AIM;
                layers.push(grown);
            }
            Ok(())
        };
        let has_grown = space.unasked(grow)?.is_some();
        *can_grow &= has_grown;
        let rank = layers.partition_point(|layer| !layer.meets(moves));
        Ok(layers.get(rank).map(|layer| moves & layer))
    }
}
