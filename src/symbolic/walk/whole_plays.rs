//! Walks a play until it ends, or closes a loop.
//!
//! A loop is closed once the memories of all followers recur. The endless play then keeps to their
//! plans, so whoever follows a winning one wins it. Among equally good moves, one that leads back to
//! an earlier vertex is taken, which keeps plays short.

use rustc_hash::FxHashMap;

use super::follower::{Follower, Plan, prefer};
use super::ledger::Ledger;
use super::walker::{Walker, first_of};
use crate::budget::Limit;
use crate::compile::eval::Evaluated;
use crate::compile::unfold::Excerpt;
use crate::diagnostic::Diagnostic;
use crate::diagram::Bdd;
use crate::ir::{Caveat, Player, Vertex};
use crate::plays::{Play, Request};
use crate::symbolic::objective::Objective;
use crate::symbolic::search::Search;
use crate::symbolic::solve::Solver;
use crate::symbolic::tuning::{LONGEST_WALK, MOVES_FOR_A_WALK};

pub struct Walk {
    pub path: Vec<Vertex>,
    pub end: End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The last vertex leads back to this position.
    Loop(usize),
    /// At the goal, at an avoided vertex, or by a missed deadline.
    Over,
    /// It was given up for its length.
    Cut,
}

impl Walk {
    pub fn play(&self) -> Option<Play> {
        let End::Loop(first) = self.end else { return None };
        let (stem, cycle) = self.path.split_at(first);
        Some(Play { stem: stem.to_vec(), cycle: cycle.to_vec() }.shortened())
    }
}

impl Walker<'_> {
    /// His winning strategy against her instinct, up to a missed deadline if he needs one. `open` has
    /// the requests of the play so far. All defeats share one limit on their length.
    pub fn defeat(&mut self, start: Vertex, open: &[Request]) -> Result<Walk, Diagnostic> {
        let his = self.begin(Player::One, start);
        self.staged(|walker| walker.walk(start, [None, his], open, &[]))
    }

    /// Her winning strategy against his way to force the optimal bound, or else against his instinct.
    /// With nothing but `avoid`, it passes the nearest move that would lose, which is in the model.
    pub fn victory(&mut self) -> Result<Walk, Diagnostic> {
        self.staged(|walker| {
            let Objective { kinds, targets, .. } = walker.objective;
            let way_in = if kinds.is_empty() { walker.way_to_a_close_call()? } else { Vec::new() };
            let too_tight = walker.plans.too_tight.clone();
            let mut starts = way_in.first().unwrap_or(&walker.plans.starts).clone();
            for dull in too_tight.iter().map(|plan| &plan.won).chain(targets) {
                starts = prefer(starts, &!dull);
            }
            let start = walker.stage.add(&first_of(walker.space, &starts)?);
            let here = walker.stage.singleton(start);
            let his = too_tight.and_then(|plan| Follower::begin(&plan, Player::One, here));
            let walk = walker.against(start, his, &way_in)?;
            if let Some(&close) = way_in.len().checked_sub(1).and_then(|last| walk.path.get(last)) {
                let lost = !&walker.plans.own.won;
                walker.stage.step(close, &lost)?;
            }
            Ok(walk)
        })
    }

    /// Her winning strategy against his for the stricter objective that the caveat is about.
    pub fn witness(&mut self, caveat: Caveat) -> Result<Option<Walk>, Diagnostic> {
        let is_forgiven = |caveat: &Caveat| matches!(caveat, Caveat::Forgiven { .. });
        let forgives = self.solution().caveats.iter().any(is_forgiven);
        let (twin, start) = match caveat {
            Caveat::Forgiven { from } => (self.objective.strict_twin(), from),
            Caveat::Late { from } => (self.objective.punctual_twin(forgives), from),
            Caveat::Unfair { from } => (None, from),
        };
        let Some(twin) = twin else { return Ok(None) };
        let regions = Solver::new(self.space, twin.clone(), true)?.regions(&twin.deadlines())?;
        let plan = Plan::new(&twin, regions);
        let his = Follower::begin(&plan, Player::One, self.stage.singleton(start));
        self.staged(|walker| walker.against(start, his, &[]).map(Some))
    }

    fn against(&mut self, start: Vertex, his: Option<Follower>, way_in: &[Bdd]) -> Evaluated<Walk> {
        self.moves_left = LONGEST_WALK;
        self.walk(start, [self.begin(Player::Zero, start), his], &[], way_in)
    }

    /// For each move, where it may lead. It is empty if there is no close call nearby.
    fn way_to_a_close_call(&self) -> Result<Vec<Bdd>, Limit> {
        let won = &self.plans.own.won;
        let edges = &self.space.arena.edges;
        let search = || {
            let close = edges.preimage(&(&self.space.vertices - won)) & won;
            if close.is_false() {
                return Ok(None);
            }
            let search = Search::forward(self.space.diagrams(), edges, won);
            search.shortest_paths(&self.plans.starts, &close)
        };
        Ok(self.space.unasked(search)?.flatten().unwrap_or_default())
    }

    /// The winner is Player 0 if she is among the `followers`.
    fn walk(
        &mut self,
        start: Vertex,
        mut followers: [Option<Follower>; 2],
        open: &[Request],
        way_in: &[Bdd],
    ) -> Evaluated<Walk> {
        self.space.budget.begin_phase("walking a play");
        let objective = self.objective;
        let winner = if followers[0].is_some() { Player::Zero } else { Player::One };
        let ends = objective.targets.as_ref().unwrap_or(&Bdd::FALSE) | &objective.avoided;
        let mut ledger = Ledger::new(objective, open);
        let mut path = vec![start];
        let mut seen = FxHashMap::default();
        self.moves_left = self.moves_left.saturating_sub(MOVES_FOR_A_WALK);
        let end = loop {
            self.space.diagrams().check()?;
            self.space.budget.admit_states(path.len(), "moves in a play")?;
            let position = path.len() - 1;
            let from = path[position];
            let here = self.stage.singleton(from).clone();
            self.visited |= &here;
            ledger.arrive(&here, position);
            if here.meets(&ends) {
                break End::Over;
            }
            if let Some(Follower { plan, .. }) = followers[1].take_if(|his| his.is_late()) {
                match winner {
                    Player::One => break End::Over,
                    Player::Zero if plan.is_long_run => {
                        followers[1] = Follower::begin(&plan, Player::One, &here);
                    }
                    Player::Zero => {}
                }
            }
            followers[winner.index()].as_ref().ok_or_else(Excerpt::disagreement)?;

            let mut open = self.by_urgency(&ledger.open);
            open.sort_by_key(|kind| ledger.hopeless.contains(kind));
            // The loser's aims recur too, so that the loop has the attempt at each.
            let aims = match &followers {
                [None, _] => Vec::from_iter(open.first().copied()),
                [_, None] => ledger.promises(),
                [Some(_), Some(_)] => Vec::new(),
            };
            let memories = followers.each_ref().map(|it| it.as_ref().map(|it| it.memory.clone()));
            if let Some(first) = seen.insert((memories, aims), position) {
                if winner == Player::Zero || !ledger.gives_up(&open, first, position) {
                    path.pop();
                    break End::Loop(first);
                }
                seen.clear();
                open.rotate_left(1);
            }
            if self.moves_left == 0 {
                self.has_given_up = true;
                break End::Cut;
            }
            self.moves_left -= 1;

            let moves = match (way_in.get(position + 1), &followers[self.owner(from).index()]) {
                (Some(way), _) => way.clone(),
                (None, Some(follower)) => follower.allowed.clone(),
                (None, None) => self.sensible(from, followers[1].as_ref(), &open, &ledger.owed)?,
            };
            let to = self.stage.step(from, &self.homeward(self.stage.successors(from) & moves))?;
            let there = self.stage.singleton(to);
            ledger.charge(&(here & there.primed()), position)?;
            followers = followers.map(|follower| follower?.advance(there));
            path.push(to);
        };
        Ok(Walk { path, end })
    }

    /// Those of `moves` that lead to a visited vertex, or else that can do so next.
    fn homeward(&self, moves: Bdd) -> Bdd {
        let edges = &self.space.arena.edges;
        if moves.meets(&self.visited) {
            return moves & &self.visited;
        }
        let near = edges.image(&moves) & &self.visited;
        prefer(moves, &edges.preimage(&near))
    }
}
