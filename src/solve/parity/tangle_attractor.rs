//! Attractors that also draw in whole tangles.

use rustc_hash::FxHashSet;

use crate::ir::{Player, Vertex};
use crate::solve::graph::{Attractor, Graph};

/// A strongly connected set in which `player` wins every cycle, so that the opponent must escape.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tangle {
    pub player: Player,
    /// Sorted, each with the player's move. The opponent's vertices are paired with themselves.
    pub members: Vec<(Vertex, Vertex)>,
    /// The vertices outside to which the opponent can move, without repeats.
    pub escapes: Vec<Vertex>,
}

/// An attractor's progress towards one tangle.
#[derive(Clone, Copy, Default)]
struct Approach {
    /// The attractor that `missing` belongs to.
    round: u64,
    missing: usize,
}

pub struct TangleAttractor<'a> {
    graph: &'a Graph<'a>,
    plain: Attractor,
    tangles: Vec<Tangle>,
    known: FxHashSet<Vec<(Vertex, Vertex)>>,
    /// By vertex, the tangles that it is an escape of.
    escaped_from: Vec<Vec<u32>>,
    approaches: Vec<Approach>,
    round: u64,
    player: Player,
}

impl<'a> TangleAttractor<'a> {
    pub fn new(graph: &'a Graph<'a>) -> TangleAttractor<'a> {
        let count = graph.arena.vertex_count();
        TangleAttractor {
            graph,
            plain: Attractor::new(count),
            tangles: Vec::new(),
            known: FxHashSet::default(),
            escaped_from: vec![Vec::new(); count],
            approaches: Vec::new(),
            round: 0,
            player: Player::Zero,
        }
    }

    pub fn learn(&mut self, tangle: Tangle) {
        if self.known.insert(tangle.members.clone()) {
            for escape in &tangle.escapes {
                self.escaped_from[escape.index()].push(self.tangles.len() as u32);
            }
            self.tangles.push(tangle);
            self.approaches.push(Approach::default());
        }
    }

    pub fn begin(&mut self, player: Player, subgame: &[Vertex], inside: impl Fn(Vertex) -> bool) {
        self.round += 1;
        self.player = player;
        self.plain.begin(self.graph.arena, player, subgame, inside);
    }

    pub fn is_pending(&self, vertex: Vertex) -> bool {
        self.plain.is_pending(vertex)
    }

    pub fn add_target(&mut self, vertex: Vertex) {
        self.plain.add_target(vertex);
    }

    /// Attracts vertices, and tangles of the subgame whose escapes in it are all attracted.
    pub fn spread(&mut self, moves: &mut [Vertex], inside: impl Fn(Vertex) -> bool) {
        let mut cornered = Vec::new();
        loop {
            for vertex in self.plain.spread(self.graph, moves) {
                for &index in &self.escaped_from[vertex.index()] {
                    let tangle = &self.tangles[index as usize];
                    if tangle.player != self.player {
                        continue;
                    }
                    let approach = &mut self.approaches[index as usize];
                    if approach.round != self.round {
                        let missing =
                            tangle.escapes.iter().filter(|&&escape| inside(escape)).count();
                        *approach = Approach { round: self.round, missing };
                    }
                    approach.missing -= 1;
                    if approach.missing == 0
                        && tangle.members.iter().all(|&(member, _)| inside(member))
                    {
                        cornered.push(index);
                    }
                }
            }
            if cornered.is_empty() {
                return;
            }
            for index in cornered.drain(..) {
                for &(member, successor) in &self.tangles[index as usize].members {
                    if self.plain.add_target(member) {
                        moves[member.index()] = successor;
                    }
                }
            }
        }
    }

    pub fn end(&mut self, subgame: &[Vertex]) -> Vec<Vertex> {
        self.plain.end(subgame)
    }
}
