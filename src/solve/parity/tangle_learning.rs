//! Tangle learning, after van Dijk, *Attracting Tangles to Solve Parity Games* (2018), in the
//! recursive form: a region is searched again without the top vertices that may be distractions.

use std::cmp::Reverse;

use super::tangle_attractor::{Tangle, TangleAttractor};
use crate::budget::{Budget, Limit};
use crate::ir::{Arena, Player, Vertex};
use crate::solve::graph::{Components, Graph};
use crate::solve::regions::Regions;

/// Learns tangles until some have no escape, and returns those.
pub fn find_dominions(arena: &Arena, budget: &Budget) -> Result<Regions, Limit> {
    let graph = Graph::new(arena);
    let count = arena.vertex_count();
    let mut learner = Learner {
        arena,
        budget,
        attractor: TangleAttractor::new(&graph),
        components: Components::new(count),
        marks: vec![0; count],
        last_mark: 0,
        moves: vec![Vertex(0); count],
        dominions: Regions::undecided(count),
        has_dominion: false,
    };
    let mut by_color = Vec::from_iter(arena.vertices());
    by_color.sort_by_key(|&vertex| Reverse(arena.color(vertex)));
    while !learner.has_dominion {
        learner.search(by_color.clone())?;
    }
    Ok(learner.dominions)
}

/// The attractor of some top vertices of one parity, its *heads*. Like all lists of vertices here,
/// these run from the largest color down.
struct Region {
    player: Player,
    heads: Vec<Vertex>,
    vertices: Vec<Vertex>,
}

struct Learner<'a> {
    arena: &'a Arena,
    budget: &'a Budget,
    attractor: TangleAttractor<'a>,
    components: Components<Vertex>,
    /// Each vertex has the mark of the last set that it was put in.
    marks: Vec<u64>,
    last_mark: u64,
    moves: Vec<Vertex>,
    dominions: Regions,
    has_dominion: bool,
}

impl Learner<'_> {
    /// Splits the game into regions from the top down, and each region again. The lowest region of
    /// the whole game is closed, so every search learns something.
    fn search(&mut self, game: Vec<Vertex>) -> Result<(), Limit> {
        let mut subgames = vec![game];
        while let Some(subgame) = subgames.pop() {
            self.budget.check()?;
            if subgame.is_empty() {
                continue;
            }
            let subgame_mark = self.mark(&subgame);
            let (region, lower) = self.top_region(&subgame, subgame_mark);
            subgames.push(lower);
            let region_mark = self.mark(&region.vertices);
            let mut distractions = self.open_heads(&region, region_mark, subgame_mark);
            if distractions.is_empty() {
                self.learn_tangles(&region, region_mark)?;
                distractions.push(region.heads[0]);
            }
            subgames.push(self.avoiding(&distractions, &region));
        }
        Ok(())
    }

    fn mark(&mut self, vertices: &[Vertex]) -> u64 {
        self.last_mark += 1;
        vertices.iter().for_each(|vertex| self.marks[vertex.index()] = self.last_mark);
        self.last_mark
    }

    fn top_region(&mut self, subgame: &[Vertex], mark: u64) -> (Region, Vec<Vertex>) {
        let arena = self.arena;
        let inside = |vertex: Vertex| self.marks[vertex.index()] == mark;
        let player = Player::favored_by(arena.color(subgame[0]));
        let mut heads = Vec::new();
        self.attractor.begin(player, subgame, inside);
        for &vertex in subgame {
            if !self.attractor.is_pending(vertex) {
                continue;
            }
            if Player::favored_by(arena.color(vertex)) != player {
                break;
            }
            heads.push(vertex);
            self.attractor.add_target(vertex);
            self.attractor.spread(&mut self.moves, inside);
        }
        let vertices =
            subgame.iter().copied().filter(|&vertex| !self.attractor.is_pending(vertex)).collect();
        (Region { player, heads, vertices }, self.attractor.end(subgame))
    }

    /// The heads from which the play can be forced to a lower region. The others get a move.
    fn open_heads(&mut self, region: &Region, region_mark: u64, lower_mark: u64) -> Vec<Vertex> {
        let mut open = Vec::new();
        for &head in &region.heads {
            let with_mark = |mark| {
                self.arena.successors(head).iter().find(|next| self.marks[next.index()] == mark)
            };
            let is_leaking =
                self.arena.owner(head) != region.player && with_mark(lower_mark).is_some();
            match with_mark(region_mark) {
                Some(&successor) if !is_leaking => self.moves[head.index()] = successor,
                _ => open.push(head),
            }
        }
        open
    }

    /// The part of the region in which its player can stay away from `distractions`.
    fn avoiding(&mut self, distractions: &[Vertex], region: &Region) -> Vec<Vertex> {
        let mark = self.mark(&region.vertices);
        let inside = |vertex: Vertex| self.marks[vertex.index()] == mark;
        self.attractor.begin(region.player.opponent(), &region.vertices, inside);
        distractions.iter().for_each(|&vertex| self.attractor.add_target(vertex));
        self.attractor.spread(&mut self.moves, inside);
        self.attractor.end(&region.vertices)
    }

    /// The tangles of a closed region are the bottom components under its player's moves.
    fn learn_tangles(&mut self, region: &Region, mark: u64) -> Result<(), Limit> {
        let (arena, moves, player) = (self.arena, &self.moves, region.player);
        let successors = |vertex: Vertex| match arena.owner(vertex) == player {
            true => std::slice::from_ref(&moves[vertex.index()]),
            false => arena.successors(vertex),
        };
        let in_region = |_, vertex: Vertex| self.marks[vertex.index()] == mark;
        self.components.search(region.heads.iter().copied(), successors, in_region, self.budget)?;

        for component in self.components.iter() {
            self.last_mark += 1;
            component.iter().for_each(|vertex| self.marks[vertex.index()] = self.last_mark);
            let exits = component.iter().flat_map(|&vertex| successors(vertex)).copied();
            let mut escapes =
                Vec::from_iter(exits.filter(|next| self.marks[next.index()] != self.last_mark));
            if escapes.iter().any(|escape| self.marks[escape.index()] >= mark) {
                continue;
            }
            let with_move = |&vertex: &Vertex| match arena.owner(vertex) == player {
                true => (vertex, moves[vertex.index()]),
                false => (vertex, vertex),
            };
            let mut members = Vec::from_iter(component.iter().map(with_move));
            if !escapes.is_empty() {
                members.sort_unstable();
                escapes.sort_unstable();
                escapes.dedup();
                self.attractor.learn(Tangle { player, members, escapes });
                continue;
            }
            self.has_dominion = true;
            for (vertex, successor) in members {
                if self.dominions.is_undecided(vertex) {
                    self.dominions.decide(vertex, player);
                    self.dominions.moves[vertex.index()] = successor;
                }
            }
        }
        Ok(())
    }
}
