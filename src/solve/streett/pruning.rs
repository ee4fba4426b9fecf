//! Makes the recursion for Streett games smaller, by finding what Player 0 can do about a pair
//! without it. Player 1 can win only by starving some pair, and each step here shows where he
//! cannot.
//!
//! - A pair that is answered wherever another one is joins that one's [`Group`], and needs no
//!   subgame.
//! - A group needs no attention at all if every cycle through one of its requests passes a
//!   response.
//! - A vertex that no play reaches with a request of the group open is as good as a response: a
//!   play that keeps visiting it has answered every request in between.
//! - A vertex is *idle* if no request of the group can be reached from it, except through what she
//!   has attracted already. A play that stays among such vertices satisfies the group, so she
//!   attracts to them too, and that may make further vertices idle.
//!
//! What is left is *out of reach*, and is solved recursively. Each step takes time linear in the
//! subgame for each group, and the last is repeated for as long as it cuts away many pairs.

use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{Attractor, Components};
use crate::solve::machine::Machine;
use crate::solve::pair_sets::{self, PairSet, PairTable};
use crate::solve::regions::Regions;
use crate::solve::schedule::{Duty, TargetPlan};
use crate::solve::tuning::FEW_PAIRS;

/// Pairs that are all answered wherever the `leader` is, so that serving it serves them.
pub struct Group {
    leader: usize,
    members: PairSet,
}

/// Partitions `requested` into groups, those with the fewest responses in `subgame` first.
pub fn groups(
    pairs: &PairTable,
    subgame: &[Vertex],
    mut requested: PairSet,
    budget: &Budget,
) -> Result<Vec<Group>, Limit> {
    let responses = |pair| {
        subgame
            .iter()
            .map(|&vertex| pairs.responses(vertex))
            .filter(move |row| pair_sets::contains(row, pair))
    };
    let mut leaders = Vec::new();
    for pair in pair_sets::members(&requested) {
        budget.check()?;
        leaders.push((responses(pair).count(), pair));
    }
    leaders.sort_unstable();
    let mut groups = Vec::new();
    for (_, leader) in leaders {
        budget.check()?;
        if pair_sets::contains(&requested, leader) {
            let mut members = requested.clone();
            responses(leader).for_each(|row| pair_sets::combine(&mut members, row, |a, b| a & b));
            pair_sets::combine(&mut requested, &members, |a, b| a & !b);
            groups.push(Group { leader, members });
        }
    }
    Ok(groups)
}

pub struct Pruner<'a> {
    arena: &'a Arena,
    pairs: &'a PairTable,
    attractor: Attractor,
    components: Components<Vertex>,
    /// By vertex, from the last call of `out_of_reach`. An `Approach` does not hold its move yet.
    duties: Vec<Duty>,
    is_reached: Vec<bool>,
}

impl<'a> Pruner<'a> {
    pub fn new(arena: &'a Arena, pairs: &'a PairTable) -> Pruner<'a> {
        let count = arena.vertex_count();
        Pruner {
            arena,
            pairs,
            attractor: Attractor::new(count),
            components: Components::new(count),
            duties: vec![Duty::Served; count],
            is_reached: vec![false; count],
        }
    }

    /// The part of `subgame` in which Player 0 can keep away from all requests of `pairs`.
    pub fn avoiding_requests(
        &mut self,
        subgame: &[Vertex],
        pairs: &[u64],
        regions: &mut Regions,
    ) -> Vec<Vertex> {
        let arena = self.arena;
        self.attractor.begin(arena, Player::One, subgame, |vertex| regions.is_undecided(vertex));
        for &vertex in subgame
            .iter()
            .filter(|&&vertex| pair_sets::intersects(self.pairs.requests(vertex), pairs))
        {
            self.attractor.add_target(vertex);
            regions.move_anywhere(arena, vertex);
        }
        self.attractor.spread(self.arena, &mut regions.moves);
        self.attractor.end(subgame)
    }

    fn requests(&self, group: &Group, vertex: Vertex) -> bool {
        pair_sets::intersects(self.pairs.requests(vertex), &group.members)
    }

    fn answers(&self, group: &Group, vertex: Vertex) -> bool {
        pair_sets::contains(self.pairs.responses(vertex), group.leader)
    }

    /// Whether every cycle through a request passes a response, so that the group needs no memory.
    pub fn is_unavoidable(
        &mut self,
        group: &Group,
        subgame: &[Vertex],
        regions: &Regions,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        let arena = self.arena;
        let pairs = self.pairs;
        let requests =
            Vec::from_iter(subgame.iter().copied().filter(|&vertex| self.requests(group, vertex)));
        let follows = |_, next| {
            regions.is_undecided(next) && !pair_sets::contains(pairs.responses(next), group.leader)
        };
        self.components.search(requests, |vertex| arena.successors(vertex), follows, budget)?;
        let is_cycle = |component: &&[Vertex]| {
            component.len() > 1 || arena.edge_between(component[0], component[0]).is_some()
        };
        Ok(!self
            .components
            .iter()
            .filter(is_cycle)
            .flatten()
            .any(|&vertex| self.requests(group, vertex)))
    }

    /// The part of `subgame` in which Player 1 might starve the group.
    pub fn out_of_reach(
        &mut self,
        group: &Group,
        subgame: &[Vertex],
        regions: &mut Regions,
        budget: &Budget,
    ) -> Result<Vec<Vertex>, Limit> {
        budget.check()?;
        self.attractor
            .begin(self.arena, Player::Zero, subgame, |vertex| regions.is_undecided(vertex));
        subgame.iter().for_each(|&vertex| self.duties[vertex.index()] = Duty::Approach(vertex));
        let responses =
            Vec::from_iter(subgame.iter().copied().filter(|&vertex| self.answers(group, vertex)));
        let mut rest = subgame.to_vec();
        self.attract(&responses, Duty::Served, &mut rest, regions);
        if !rest.is_empty() {
            let may_be_open =
                |pruner: &Self, next| regions.is_undecided(next) && !pruner.answers(group, next);
            let never_open =
                self.unreached(group, subgame, |vertex| self.arena.successors(vertex), may_be_open);
            self.attract(&never_open, Duty::Served, &mut rest, regions);
        }
        let predecessors = self.arena.predecessors();
        while self.has_many_pairs(&rest) {
            budget.check()?;
            let in_rest = |pruner: &Self, previous| pruner.attractor.is_pending(previous);
            let idle = self.unreached(group, &rest, |vertex| predecessors.of(vertex), in_rest);
            if !self.has_many_pairs(&idle) {
                break;
            }
            self.attract(&idle, Duty::Idle, &mut rest, regions);
        }
        rest.iter().for_each(|vertex| self.duties[vertex.index()] = Duty::OutOfReach);
        Ok(self.attractor.end(&rest))
    }

    fn has_many_pairs(&self, vertices: &[Vertex]) -> bool {
        pair_sets::members(&self.pairs.requested_in(vertices)).count() > FEW_PAIRS
    }

    fn attract(
        &mut self,
        targets: &[Vertex],
        duty: Duty,
        rest: &mut Vec<Vertex>,
        regions: &mut Regions,
    ) {
        for &vertex in targets {
            self.attractor.add_target(vertex);
            self.duties[vertex.index()] = duty;
        }
        self.attractor.spread(self.arena, &mut regions.moves);
        rest.retain(|&vertex| self.attractor.is_pending(vertex));
    }

    /// Those of `vertices` that a search from the group's requests among them does not get to.
    fn unreached(
        &mut self,
        group: &Group,
        vertices: &[Vertex],
        neighbors: impl Fn(Vertex) -> &'a [Vertex],
        admits: impl Fn(&Self, Vertex) -> bool,
    ) -> Vec<Vertex> {
        let mut stack =
            Vec::from_iter(vertices.iter().copied().filter(|&vertex| self.requests(group, vertex)));
        stack.iter().for_each(|vertex| self.is_reached[vertex.index()] = true);
        while let Some(vertex) = stack.pop() {
            for &next in neighbors(vertex) {
                if !self.is_reached[next.index()] && admits(self, next) {
                    self.is_reached[next.index()] = true;
                    stack.push(next);
                }
            }
        }
        vertices
            .iter()
            .copied()
            .filter(|vertex| !std::mem::take(&mut self.is_reached[vertex.index()]))
            .collect()
    }

    /// The plan that the last call of [`out_of_reach`](Self::out_of_reach) found.
    pub fn last_plan(&self, subgame: &[Vertex], moves: &[Vertex], inner: Machine) -> TargetPlan {
        let duty = |vertex: &Vertex| match self.duties[vertex.index()] {
            Duty::Approach(_) => Duty::Approach(moves[vertex.index()]),
            other => other,
        };
        TargetPlan { duties: subgame.iter().map(duty).collect(), inner }
    }
}
