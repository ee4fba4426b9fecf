//! Solves games in which one Streett condition implies another, as objectives with `assuming` do.
//! It finds both regions, and finite-state strategies: both players may need memory.
//!
//! A play *satisfies* a Streett pair if it answers the pair infinitely often or requests it only
//! finitely often. An [`Implication`] has three sets of pairs. Player 0 wins a play that satisfies
//! all of `always`, and that satisfies all of `due` if it satisfies all of `assumed`. Player 1 wins
//! the other plays.
//!
//! # Idea
//!
//! This is Zielonka's algorithm for Muller games (*Infinite Games on Finitely Coloured Graphs with
//! Applications to Automata on Infinite Trees*, 1998). In a subgame, let *P* be the player who wins
//! a play that visits every vertex infinitely often, and *Q* the other one. *P* does not need all
//! those vertices. It is enough to visit each of a few *targets* infinitely often:
//!
//! - Where *P* wins because some pair is requested and never answered, its requests are a target.
//! - Where *P* wins because a set of pairs is satisfied, each requested pair has a target: the
//!   vertices at which it cannot be open. Those are its responses, and the vertices that every path
//!   from a request reaches only through a response. Between a request and the next visit to that
//!   target there must be a response.
//!
//! For each target, the solver removes *P*'s attractor to it and solves the rest recursively. If
//! *Q* wins somewhere in one of these rests, that part is *Q*'s. Otherwise *P* wins the whole
//! subgame. `decomposition.rs` supplies the subgames, removes *Q*'s part with its attractor, and
//! hands over what is left as new subgames.
//!
//! # Why it is right
//!
//! *P* cannot leave the complement of *P*'s attractor, so what *Q* wins there is won in the subgame
//! too. If *Q* wins in none of the rests, *P* goes for the targets in turn (`schedule.rs`): by the
//! attractor's moves where the current target can be forced, and by the winning strategy for its
//! rest elsewhere. A play either visits all targets infinitely often, or ends up in one rest. *P*
//! wins both.
//!
//! # Cost
//!
//! Each level of the recursion takes away all requests or all responses of some pair. So it is at
//! most about twice as deep as there are pairs, and the time is exponential in their number at
//! worst. In GR(1), `always` is empty and every vertex requests every pair that it does not answer.
//! There the recursion is three deep, and so polynomial: Player 0 is kept from the responses of one
//! due pair, then Player 1 from those of one assumed pair, and then Player 0 wins whatever happens.
//!
//! # Departures from the source
//!
//! The source recurses on each maximal set of colors that *Q* wins. Here the targets are read off
//! the pairs, so those sets are never listed. Every subgame is first split into strongly connected
//! components, which often request or answer fewer pairs.

use super::decomposition::{ComponentSolver, Decomposition};
use super::effort::Effort;
use super::graph::{Attractor, Extractor, checks};
use super::pair_sets::{self, PairTable};
use super::regions::Regions;
use super::schedule::{self, Duty, TargetPlan};
use super::tuning::MOST_ENUMERATED_VERTICES;
use crate::budget::Limit;
use crate::ir::{Arena, Player, Vertex, VertexSet};

/// Player 0 has to satisfy `always`, and `due` too if the play satisfies `assumed`.
pub struct Implication {
    pub always: PairTable,
    pub assumed: PairTable,
    pub due: PairTable,
}

pub fn solve(
    arena: &Arena,
    condition: &Implication,
    effort: &Effort<'_>,
) -> Result<Regions, Limit> {
    let count = arena.vertex_count();
    let mut solver = ImplicationSolver {
        arena,
        condition,
        effort,
        attractor: Attractor::new(count),
        extractor: Extractor::new(count),
    };
    Decomposition::new(arena).finish(&mut solver, effort.budget)
}

impl Implication {
    /// Who wins a play that visits exactly `vertices` infinitely often, and the sets of pairs that
    /// decide it. Any play that satisfies the same ones of those sets has the same winner.
    fn winner_of(&self, vertices: &[Vertex]) -> (Player, Vec<&PairTable>) {
        let Implication { always, assumed, due } = self;
        let holds = |pairs: &PairTable| pair_sets::is_empty(&pairs.unanswered_in(vertices));
        // Player 0 answers what is due where she can, even if she could also break an assumption.
        match [always, assumed, due].map(holds) {
            [false, _, _] => (Player::One, vec![always]),
            [true, _, true] => (Player::Zero, vec![always, due]),
            [true, false, false] => (Player::Zero, vec![always, assumed]),
            [true, true, false] => (Player::One, vec![due, assumed]),
        }
    }

    /// The condition of the subgame whose vertex `i` is `vertices[i]`.
    fn restricted(&self, vertices: &[Vertex]) -> Implication {
        Implication {
            always: self.always.restricted(vertices),
            assumed: self.assumed.restricted(vertices),
            due: self.due.restricted(vertices),
        }
    }
}

struct ImplicationSolver<'a> {
    arena: &'a Arena,
    condition: &'a Implication,
    effort: &'a Effort<'a>,
    attractor: Attractor,
    extractor: Extractor,
}

impl ComponentSolver for ImplicationSolver<'_> {
    fn loop_winner(&self, vertex: Vertex) -> Player {
        self.condition.winner_of(&[vertex]).0
    }

    fn solve_component(&mut self, subgame: &[Vertex], regions: &mut Regions) -> Result<(), Limit> {
        let arena = self.arena;
        let effort = self.effort;
        let (player, deciding) = self.condition.winner_of(subgame);
        let targets = self.targets(subgame, &deciding)?;
        self.check_targets(subgame, player, &targets);
        let mut plans = Vec::new();
        // At a target, and everywhere if there is none, any move within the subgame will do.
        subgame.iter().for_each(|&vertex| regions.move_anywhere(arena, vertex));
        for target in &targets {
            let rest = self.attract(player, subgame, target, regions);
            let inner_arena = self.extractor.subgame(arena, &rest);
            let mut inner = match rest[..] {
                [] => Regions::undecided(0),
                _ => solve(&inner_arena, &self.condition.restricted(&rest), effort)?,
            };
            if inner.wins_somewhere(player.opponent()) {
                regions.adopt(player.opponent(), &mut inner, &rest);
                regions.check_closed(arena, player.opponent());
                return Ok(());
            }
            if targets.len() == 1 {
                // There are no turns to take, so the attractor's moves and the inner strategy do.
                regions.adopt(player, &mut inner, &rest);
            } else if effort.wants(player) {
                let duty = |(&vertex, number): (&Vertex, u32)| match target.contains(Vertex(number))
                {
                    true => Duty::Served,
                    false if rest.binary_search(&vertex).is_ok() => Duty::OutOfReach,
                    false => Duty::Approach(regions.moves[vertex.index()]),
                };
                let duties = subgame.iter().zip(0..).map(duty).collect();
                plans.push(TargetPlan {
                    duties,
                    inner: inner.machine(&inner_arena, player).renamed(&rest),
                });
            }
        }
        if targets.len() > 1 {
            let build = |budget: &_| {
                self.extractor.with_numbers(subgame, |numbering| {
                    schedule::machine(arena, player, subgame, numbering, &plans, budget)
                })
            };
            regions.add_patch(player, effort.machine(player, build)?);
        }
        regions.decide_all(subgame, player);
        regions.check_closed(arena, player);
        Ok(())
    }
}

impl ImplicationSolver<'_> {
    /// The targets for the `deciding` sets of pairs, each as a set of positions in `subgame`. A
    /// target is left out if it is the whole subgame, or if it includes another, since a visit to
    /// that one will do.
    fn targets(
        &mut self,
        subgame: &[Vertex],
        deciding: &[&PairTable],
    ) -> Result<Vec<VertexSet>, Limit> {
        let arena = self.arena;
        let mut all = Vec::new();
        for pairs in deciding {
            // Any one unanswered pair will do.
            if let Some(pair) = pair_sets::members(&pairs.unanswered_in(subgame)).last() {
                let numbered = subgame.iter().zip((0..).map(Vertex));
                let requests = numbered
                    .filter(|&(&vertex, _)| pair_sets::contains(pairs.requests(vertex), pair));
                all.push(VertexSet::of(subgame.len(), requests.map(|(_, number)| number)));
                continue;
            }
            for pair in pair_sets::members(&pairs.requested_in(subgame)) {
                self.effort.budget.check()?;
                all.push(self.extractor.with_numbers(subgame, |numbering| {
                    never_open(arena, pairs, pair, subgame, numbering)
                }));
            }
        }
        all.sort_by_cached_key(VertexSet::len);
        let mut targets: Vec<VertexSet> = Vec::new();
        for target in all {
            if target.len() < subgame.len() && !targets.iter().any(|kept| kept.is_subset(&target)) {
                targets.push(target);
            }
        }
        Ok(targets)
    }

    /// Writes the moves of `player`'s attractor to `target`, and returns the rest of `subgame`,
    /// still sorted. No edge leads from `subgame` to another undecided vertex.
    fn attract(
        &mut self,
        player: Player,
        subgame: &[Vertex],
        target: &VertexSet,
        regions: &mut Regions,
    ) -> Vec<Vertex> {
        self.attractor.begin(self.arena, player, subgame, |vertex| regions.is_undecided(vertex));
        target.iter().for_each(|number| _ = self.attractor.add_target(subgame[number.index()]));
        self.attractor.spread(self.arena, &mut regions.moves);
        self.attractor.end(subgame)
    }

    /// `player` wins every play in `subgame` that visits each of `targets` infinitely often. This
    /// tries every set of vertices that such a play could visit infinitely often.
    fn check_targets(&self, subgame: &[Vertex], player: Player, targets: &[VertexSet]) {
        if !checks::is_checked(self.arena) || subgame.len() > MOST_ENUMERATED_VERTICES {
            return;
        }
        for subset in 1..1_usize << subgame.len() {
            let is_chosen = |position: usize| subset >> position & 1 == 1;
            if !targets.iter().all(|target| target.iter().any(|number| is_chosen(number.index()))) {
                continue;
            }
            let recurring = Vec::from_iter(
                (0..subgame.len()).filter(|&it| is_chosen(it)).map(|it| subgame[it]),
            );
            let holds = |pairs: &PairTable| pair_sets::is_empty(&pairs.unanswered_in(&recurring));
            let Implication { always, assumed, due } = self.condition;
            let is_hers = holds(always) && (holds(due) || !holds(assumed));
            let within = |from| {
                self.arena.successors(from).iter().copied().filter(|to| recurring.contains(to))
            };
            let reaches_all = |&from: &Vertex| {
                checks::reachable(from, self.arena.vertex_count(), within).len() == recurring.len()
            };
            let is_lost = is_hers != (player == Player::Zero) && recurring.iter().all(reaches_all);
            assert!(!is_lost, "{player:?} visits all targets in {recurring:?}, and loses");
        }
    }
}

/// The positions in `subgame` of the vertices that no play reaches from a request of `pair` without
/// passing a response. The responses are among them.
fn never_open(
    arena: &Arena,
    pairs: &PairTable,
    pair: usize,
    subgame: &[Vertex],
    numbering: &Extractor,
) -> VertexSet {
    let mut open = VertexSet::empty(subgame.len());
    let mut pending = Vec::from_iter(
        subgame.iter().copied().filter(|&vertex| pair_sets::contains(pairs.requests(vertex), pair)),
    );
    while let Some(vertex) = pending.pop() {
        if !pair_sets::contains(pairs.responses(vertex), pair)
            && numbering.number(vertex).is_some_and(|number| open.insert(number))
        {
            pending.extend(arena.successors(vertex));
        }
    }
    open.complement()
}
