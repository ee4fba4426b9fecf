//! The game inside one layer. Player 0 cannot force an answer here, and wins only by stalling:
//! by meeting the parity condition while only finitely many edges cost.

use super::Game;
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, ArenaBuilder, Color, Player, Vertex};
use crate::solve::graph::{Attractor, Extractor};
use crate::solve::parity;

/// An odd color above all others.
const PENALTY: Color = Color::MAX;

pub struct Stalling<'a> {
    game: Game<'a>,
    budget: &'a Budget,
    extractor: Extractor,
    charging: Attractor,
}

impl<'a> Stalling<'a> {
    pub fn new(game: Game<'a>, budget: &'a Budget) -> Stalling<'a> {
        let count = game.arena.vertex_count();
        Stalling { game, budget, extractor: Extractor::new(count), charging: Attractor::new(count) }
    }

    /// The part of `layer` in which Player 0 can avoid all edges that cost, and all bad exits.
    /// Elsewhere `moves` tells Player 1 how to force one.
    ///
    /// An edge out of the layer wins for her if `is_good_exit`, and only Player 1 has such edges.
    pub fn free_core(
        &mut self,
        layer: &[Vertex],
        is_good_exit: impl Fn(Vertex) -> bool,
        moves: &mut [Vertex],
    ) -> Vec<Vertex> {
        let (Game { arena, costs, .. }, charging) = (self.game, &mut self.charging);
        charging.begin(arena, Player::One, layer, |_| true);
        self.extractor.with_numbers(layer, |numbering| {
            for &vertex in layer {
                for (edge, next) in arena.edges(vertex) {
                    let hurts = if numbering.number(next).is_some() {
                        costs.charges(edge)
                    } else {
                        !is_good_exit(next)
                    };
                    if hurts && charging.count_successor(vertex) {
                        moves[vertex.index()] = next;
                    }
                }
            }
        });
        // Her costly edges are counted already, and he would have taken one of his.
        let is_uncounted = |from, to| {
            arena.owner(from) == Player::One
                || arena.edge_between(from, to).is_some_and(|edge| !costs.charges(edge))
        };
        if !costs.charges_every_edge() {
            charging.spread_along(self.game.arena, moves, is_uncounted);
        }
        charging.end(layer)
    }

    /// The vertices of a layer, or of its free core, from which Player 0 wins there. Each winner's
    /// move goes into `moves`.
    pub fn region(
        &mut self,
        layer: &[Vertex],
        is_good_exit: impl Fn(Vertex) -> bool,
        moves: &mut [Vertex],
    ) -> Result<Vec<Vertex>, Limit> {
        let (game, budget) = (self.game, self.budget);
        self.extractor.with_numbers(layer, |numbering| {
            let view = Layer { game, vertices: layer, numbering, is_good_exit };
            let (arena, relayed) = view.as_parity_game();
            let regions = parity::solve(&arena, budget)?;
            let mut won = Vec::new();
            for (&vertex, number) in layer.iter().zip(arena.vertices()) {
                let chosen = regions.moves[number.index()].index();
                let winner = regions.winner(number);
                if winner == Some(game.arena.owner(vertex)) {
                    moves[vertex.index()] = match chosen.checked_sub(layer.len()) {
                        None => layer[chosen],
                        Some(0) => {
                            view.bad_exit(vertex).expect("only a bad exit leads to the sink")
                        }
                        Some(relay) => layer[relayed[relay - 1].index()],
                    };
                }
                won.extend((winner == Some(Player::Zero)).then_some(vertex));
            }
            Ok(won)
        })
    }
}

struct Layer<'a, IsGoodExit> {
    game: Game<'a>,
    vertices: &'a [Vertex],
    numbering: &'a Extractor,
    is_good_exit: IsGoodExit,
}

impl<IsGoodExit: Fn(Vertex) -> bool> Layer<'_, IsGoodExit> {
    fn contains(&self, vertex: Vertex) -> bool {
        self.numbering.number(vertex).is_some()
    }

    fn bad_exit(&self, vertex: Vertex) -> Option<Vertex> {
        let mut successors = self.game.arena.successors(vertex).iter().copied();
        successors.find(|&next| !self.contains(next) && !(self.is_good_exit)(next))
    }

    /// The layer's vertices, then a sink for bad exits, then relays that give each costly edge the
    /// top odd color. Also returns the target of each relay.
    fn as_parity_game(&self) -> (Arena, Vec<Vertex>) {
        let Game { arena, costs, .. } = self.game;
        let sink = Vertex(self.vertices.len() as u32);
        let mut builder = ArenaBuilder::with_capacity(2 * self.vertices.len());
        let mut relayed = Vec::new();
        let mut relay_to: Vec<Option<Vertex>> = vec![None; self.vertices.len()];
        for &vertex in self.vertices {
            let (owner, color) = (arena.owner(vertex), arena.color(vertex));
            let is_lost = match owner {
                Player::Zero => !arena.successors(vertex).iter().any(|&next| self.contains(next)),
                Player::One => self.bad_exit(vertex).is_some(),
            };
            if is_lost {
                builder.push(owner, color, [sink]);
                continue;
            }
            let inside = arena
                .edges(vertex)
                .filter_map(|(edge, next)| Some((edge, self.numbering.number(next)?)));
            let successors = inside.map(|(edge, next)| match costs.charges(edge) {
                false => next,
                true => *relay_to[next.index()].get_or_insert_with(|| {
                    relayed.push(next);
                    Vertex(sink.0 + relayed.len() as u32)
                }),
            });
            builder.push(owner, color, successors);
        }
        for &next in std::iter::once(&sink).chain(&relayed) {
            builder.push(Player::One, PENALTY, [next]);
        }
        (builder.finish(), relayed)
    }
}
