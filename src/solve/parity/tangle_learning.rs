//! Tangle learning, after van Dijk, *Attracting Tangles to Solve Parity Games* (2018), in the
//! recursive form: a region is searched again without the top vertices that may be distractions.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashSet;

use super::race::{Contestant, Dominions};
use super::tangle_attractor::{Place, Step, TangleAttractor};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::Components;

/// The open regions that wait to be searched again. They are disjoint.
#[derive(Default)]
struct Postponed {
    /// Each with its player, and with where its own begin in `vertices` and in `open_heads`.
    regions: Vec<(Player, usize, usize)>,
    vertices: Vec<Vertex>,
    open_heads: Vec<Vertex>,
}

pub struct TangleLearning<'a> {
    arena: &'a Arena,
    budget: &'a Budget,
    attractor: TangleAttractor<'a>,
    components: Components<Vertex>,
    undecided: Vec<Vertex>,
    /// The top vertices to which the growing region is the attractor.
    heads: Vec<Vertex>,
    postponed: Postponed,
    /// The fingerprints of the tangles.
    known: FxHashSet<u64>,
    /// Only while the escapes of a component are listed.
    is_member: Vec<bool>,
    /// By player, the tangles without escape that the running search has found.
    found: [Vec<Step>; 2],
    won: [Vec<Vertex>; 2],
}

impl<'a> TangleLearning<'a> {
    pub fn new(arena: &'a Arena, budget: &'a Budget) -> TangleLearning<'a> {
        let (arena, count) = (arena, arena.vertex_count());
        TangleLearning {
            arena,
            budget,
            attractor: TangleAttractor::new(arena),
            components: Components::new(count),
            undecided: arena.vertices().collect(),
            heads: Vec::new(),
            postponed: Postponed::default(),
            known: FxHashSet::default(),
            is_member: vec![false; count],
            found: Default::default(),
            won: Default::default(),
        }
    }

    /// Decides the attractors of the dominions that were found.
    fn remove_dominions(&mut self) {
        self.postponed = Postponed::default();
        self.attractor.enter(&self.undecided);
        for player in Player::BOTH {
            self.attractor.attract(player, self.found[player.index()].drain(..));
            self.won[player.index()].extend(&self.attractor.region);
            self.attractor.close(Place::Decided);
        }
        self.undecided.retain(|&vertex| self.attractor.is(vertex, Place::Free));
    }

    /// The lowest region of the whole game is closed, so this always learns something.
    fn search_all(&mut self) -> Result<(), Limit> {
        let undecided = std::mem::take(&mut self.undecided);
        self.attractor.enter(&undecided);
        self.split(&undecided)?;
        self.undecided = undecided;
        Ok(())
    }

    /// Searches the part of a region in which its player can stay away from the open heads.
    fn search_again(&mut self, player: Player, start: usize, heads: usize) -> Result<(), Limit> {
        let mut subgame = self.postponed.vertices.split_off(start);
        self.attractor.enter(&subgame);
        let open_heads = self.postponed.open_heads.drain(heads..);
        self.attractor.attract(player.opponent(), open_heads.map(|head| (head, head)));
        self.attractor.close(Place::Outside);
        subgame.retain(|&vertex| self.attractor.is(vertex, Place::Free));
        subgame.sort_unstable();
        self.attractor.work += 4 + 2 * subgame.len();
        self.split(&subgame)
    }

    /// Splits the sorted `subgame` into regions from the top down.
    fn split(&mut self, subgame: &[Vertex]) -> Result<(), Limit> {
        let mut favored = Player::Zero;
        for &top in subgame {
            if self.attractor.is(top, Place::Free) {
                let player = Player::favored_by(self.arena.color(top));
                if player != favored {
                    self.finish_region(std::mem::replace(&mut favored, player))?;
                }
                self.heads.push(top);
                self.attractor.attract(player, [(top, top)]);
            }
        }
        self.finish_region(favored)
    }

    fn finish_region(&mut self, player: Player) -> Result<(), Limit> {
        let earlier = self.postponed.open_heads.len();
        self.list_open_heads(player);
        let Postponed { regions, vertices, open_heads } = &mut self.postponed;
        match open_heads.len() - earlier {
            0 => self.learn_tangles(player)?,
            open if open == self.attractor.region.len() => open_heads.truncate(earlier),
            _ => {
                regions.push((player, vertices.len(), earlier));
                vertices.extend(&self.attractor.region);
            }
        }
        self.heads.clear();
        self.attractor.close(Place::Outside);
        Ok(())
    }

    /// Lists the heads from which the play can be forced to a lower region. The others get a move.
    fn list_open_heads(&mut self, player: Player) {
        for &head in &self.heads {
            let is_open = if self.arena.owner(head) == player {
                let inside = self.attractor.successor_in(head, Place::Attracted);
                self.attractor.moves[head.index()] = inside.unwrap_or(head);
                inside.is_none()
            } else {
                self.attractor.successor_in(head, Place::Free).is_some()
            };
            self.postponed.open_heads.extend(is_open.then_some(head));
        }
    }

    /// The tangles of a closed region are its components under the player's moves. The bottom ones
    /// would ensure progress, but a chain of tangles would then take a search for each link.
    fn learn_tangles(&mut self, player: Player) -> Result<(), Limit> {
        let (arena, moves) = (self.arena, std::mem::take(&mut self.attractor.moves));
        let successors = |vertex: Vertex| match arena.owner(vertex) == player {
            true => std::slice::from_ref(&moves[vertex.index()]),
            false => arena.successors(vertex),
        };
        let in_region = |_, vertex| self.attractor.is(vertex, Place::Attracted);
        self.components.search(self.heads.iter().copied(), successors, in_region, self.budget)?;
        let edges = self.components.members().iter().map(|&vertex| successors(vertex).len());
        self.attractor.work += edges.map(|count| 4 + 2 * count).sum::<usize>();

        let has_cycle = |set: &&[Vertex]| set.len() > 1 || successors(set[0]).contains(&set[0]);
        let mut escapes = Vec::new();
        for tangle in self.components.iter().filter(has_cycle) {
            tangle.iter().for_each(|member| self.is_member[member.index()] = true);
            escapes.extend(tangle.iter().flat_map(|&member| successors(member)).filter(|&&next| {
                !self.is_member[next.index()] && !self.attractor.is(next, Place::Decided)
            }));
            tangle.iter().for_each(|member| self.is_member[member.index()] = false);
            let members = tangle.iter().map(|&member| (member, moves[member.index()]));
            if escapes.is_empty() {
                self.found[player.index()].extend(members);
            } else if self.known.insert(fingerprint(tangle)) {
                escapes.sort_unstable();
                escapes.dedup();
                self.attractor.learn(player, members.collect(), &escapes);
            }
            escapes.clear();
        }
        self.attractor.moves = moves;
        self.budget.admit_bytes(self.attractor.bytes, "bytes for tangles")
    }
}

/// The same for the same set in any order. A collision would lose a tangle, but decide nothing.
fn fingerprint(vertices: &[Vertex]) -> u64 {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    vertices.iter().fold(0, |sum, vertex| sum.wrapping_add(hasher.hash_one(vertex)))
}

impl Contestant for TangleLearning<'_> {
    fn step(&mut self) -> Result<usize, Limit> {
        match self.postponed.regions.pop() {
            Some((player, start, heads)) => self.search_again(player, start, heads)?,
            None => self.search_all()?,
        }
        if self.found.iter().any(|members| !members.is_empty()) {
            self.remove_dominions();
        }
        Ok(std::mem::take(&mut self.attractor.work))
    }

    fn decided(&self) -> usize {
        self.won.iter().map(Vec::len).sum()
    }

    fn dominions(&self) -> Dominions<'_> {
        Dominions { won: self.won.clone(), moves: &self.attractor.moves }
    }
}
