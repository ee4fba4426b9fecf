//! Finds where Player 0 wins while a request is open that she cannot get answered.
//!
//! The bounded game (see `mod.rs`) then leaves her one way to win, called *stalling*: the play
//! meets the parity condition, and only finitely many of its edges cost. The game is played on a
//! set of vertices from one layer (see `layers.rs`). An edge out of the set is an *exit*, and ends
//! the game. A *good* exit wins for her, and a *bad* one loses. The caller says which of Player 1's
//! exits are good. Hers all count as bad, so the caller first attracts her vertices that have an
//! edge to what she has won.
//!
//! # Idea, and why it is right
//!
//! Stalling is a parity condition itself. Each edge that costs gets a *relay* in its middle, a
//! vertex with an odd color above all others. The largest recurring color is then even exactly if
//! the play passes finitely many relays and meets the old parity condition. Bad exits lead to a
//! sink that he wins, and good exits are left out, since he gains nothing by them. This is the
//! coloring of Section 3 of Fijalkow and Zimmermann (2014), for one layer at a time instead of the
//! whole product.
//!
//! Most of that work can be saved. The *free core* is the part of the set in which she can avoid
//! all costly edges and bad exits for ever: the complement of his attractor to them. If she can
//! stall anywhere, she can stall somewhere in the core. Suppose that he wins the whole core. He
//! plays that strategy there, and elsewhere forces a costly edge or a bad exit. A play then ends up
//! in the core, takes a bad exit, or costs infinitely often, so she never stalls.
//!
//! # Cost
//!
//! The core takes time about linear in the set's edges. Solving a set takes one parity game, with
//! at most one relay for each vertex, since edges with the same target share theirs.

use super::Game;
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, ArenaBuilder, Color, Player, Vertex};
use crate::solve::graph::{Attractor, Extractor};
use crate::solve::parity;

/// An odd color above all others, since those of a game end at `MAX_COLOR`.
const PENALTY: Color = Color::MAX;

pub struct Stalling<'a> {
    game: Game<'a>,
    budget: &'a Budget,
    extractor: Extractor,
    /// Player 1's attractor to the costly edges and the bad exits.
    charging: Attractor,
}

impl<'a> Stalling<'a> {
    pub fn new(game: Game<'a>, budget: &'a Budget) -> Stalling<'a> {
        let count = game.arena.vertex_count();
        Stalling { game, budget, extractor: Extractor::new(count), charging: Attractor::new(count) }
    }

    /// The free core of `vertices`. Elsewhere `moves` tells Player 1 how to force an edge that
    /// costs, or a bad exit. `is_good_exit` is asked about the target of an exit, and must be false
    /// for those of Player 0.
    pub fn free_core(
        &mut self,
        vertices: &[Vertex],
        is_good_exit: impl Fn(Vertex) -> bool,
        moves: &mut [Vertex],
    ) -> Vec<Vertex> {
        let Game { arena, costs, .. } = self.game;
        let charging = &mut self.charging;
        charging.begin(arena, Player::One, vertices, |_| true);
        self.extractor.with_numbers(vertices, |numbering| {
            for &vertex in vertices {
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
        // Player 0's costly edges were counted above, and must not count again when their target is
        // attracted. Player 1's vertices with such an edge are attracted already. If all edges
        // cost, nothing is left to count.
        let is_uncounted = |from, to| {
            arena.owner(from) == Player::One
                || arena.edge_between(from, to).is_some_and(|edge| !costs.charges(edge))
        };
        if !costs.charges_every_edge() {
            charging.spread_along(self.game.arena, moves, is_uncounted);
        }
        charging.end(vertices)
    }

    /// Those of `vertices` from which Player 0 can stall, or else make Player 1 take a good exit.
    /// `is_good_exit` is asked only about his exits. Where a vertex's owner wins, whichever player
    /// that is, the move goes into `moves`. Every vertex of Player 1 must have a successor among
    /// `vertices`, or a bad exit.
    pub fn region(
        &mut self,
        vertices: &[Vertex],
        is_good_exit: impl Fn(Vertex) -> bool,
        moves: &mut [Vertex],
    ) -> Result<Vec<Vertex>, Limit> {
        let game = self.game;
        let budget = self.budget;
        self.extractor.with_numbers(vertices, |numbering| {
            let stalling = StallingGame { game, vertices, numbering, is_good_exit };
            let (arena, relayed) = stalling.as_parity_game();
            let regions = parity::solve(&arena, budget)?;
            let mut won = Vec::new();
            for (&vertex, number) in vertices.iter().zip(arena.vertices()) {
                let chosen = regions.moves[number.index()].index();
                let winner = regions.winner(number);
                if winner == Some(game.arena.owner(vertex)) {
                    moves[vertex.index()] = match chosen.checked_sub(vertices.len()) {
                        None => vertices[chosen],
                        Some(0) => {
                            stalling.bad_exit(vertex).expect("only a bad exit leads to the sink")
                        }
                        Some(relay) => vertices[relayed[relay - 1].index()],
                    };
                }
                won.extend((winner == Some(Player::Zero)).then_some(vertex));
            }
            Ok(won)
        })
    }
}

/// The game on one set of vertices, which `numbering` numbers from zero.
struct StallingGame<'a, IsGoodExit> {
    game: Game<'a>,
    vertices: &'a [Vertex],
    numbering: &'a Extractor,
    is_good_exit: IsGoodExit,
}

impl<IsGoodExit: Fn(Vertex) -> bool> StallingGame<'_, IsGoodExit> {
    fn contains(&self, vertex: Vertex) -> bool {
        self.numbering.number(vertex).is_some()
    }

    fn bad_exit(&self, vertex: Vertex) -> Option<Vertex> {
        let mut successors = self.game.arena.successors(vertex).iter().copied();
        successors.find(|&next| !self.contains(next) && !(self.is_good_exit)(next))
    }

    /// The parity game has the set's vertices, then the sink, then the relays. Also returns the
    /// target of each relay.
    fn as_parity_game(&self) -> (Arena, Vec<Vertex>) {
        let Game { arena, costs, .. } = self.game;
        let sink = Vertex(self.vertices.len() as u32);
        let mut builder = ArenaBuilder::with_capacity(2 * self.vertices.len());
        let mut relayed = Vec::new();
        let mut relay_to: Vec<Option<Vertex>> = vec![None; self.vertices.len()];
        for &vertex in self.vertices {
            let owner = arena.owner(vertex);
            let color = arena.color(vertex);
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
