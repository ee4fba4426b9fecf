//! Zielonka's algorithm for deep recursions. With thousands of colors most attractors are tiny, so
//! this one looks only at their neighbors, where the other passes over the whole subgame.

use std::cmp::Reverse;

use crate::budget::{Budget, Limit};
use crate::ir::{Player, Vertex};
use crate::solve::graph::{Graph, successor_inside};
use crate::solve::regions::Regions;

/// The position of a vertex that is not set aside, and so is in the subgame to be solved next.
const FREE: usize = usize::MAX;

/// A call whose subgame is `aside[start..]` with the free vertices, and whose top attractor is
/// `aside[start..rest]`.
struct Call {
    start: usize,
    rest: usize,
    player: Player,
    /// Where its top color is in `by_color`.
    top: usize,
}

pub struct LazyZielonka<'a> {
    graph: &'a Graph<'a>,
    budget: &'a Budget,
    /// From the largest color down.
    by_color: Vec<Vertex>,
    /// No vertex before this place in `by_color` is free.
    top: usize,
    aside: Vec<Vertex>,
    positions: Vec<usize>,
    /// For each vertex that is set aside, who wins it as things stand.
    regions: Regions,
    calls: Vec<Call>,
    /// Vertices and edges looked at.
    work: usize,
}

impl<'a> LazyZielonka<'a> {
    pub fn new(graph: &'a Graph<'a>, budget: &'a Budget) -> LazyZielonka<'a> {
        let (arena, count) = (graph.arena, graph.arena.vertex_count());
        let mut by_color = Vec::from_iter(arena.vertices());
        by_color.sort_by_key(|&vertex| Reverse(arena.color(vertex)));
        let (positions, regions) = (vec![FREE; count], Regions::undecided(count));
        LazyZielonka {
            graph,
            budget,
            by_color,
            top: 0,
            aside: Vec::new(),
            positions,
            regions,
            calls: Vec::new(),
            work: 0,
        }
    }

    /// Goes on for about `work` steps, and says whether the game is solved.
    pub fn resume(&mut self, work: usize) -> Result<bool, Limit> {
        self.work = 0;
        while self.work < work {
            self.budget.check()?;
            if self.aside.len() < self.by_color.len() {
                self.descend();
            } else if let Some(call) = self.calls.pop() {
                self.return_to(call);
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn into_regions(self) -> Regions {
        self.regions
    }

    fn is_free(&self, vertex: Vertex) -> bool {
        self.positions[vertex.index()] == FREE
    }

    fn set_aside(&mut self, vertex: Vertex, winner: Player) {
        self.positions[vertex.index()] = self.aside.len();
        self.aside.push(vertex);
        self.regions.decide(vertex, winner);
    }

    /// Sets aside the attractor to the top vertices, for as long as those favor one player.
    fn descend(&mut self) {
        let (arena, start, top) = (self.graph.arena, self.aside.len(), self.top);
        let mut favored = None;
        while let Some(&head) = self.by_color.get(self.top) {
            self.work += 1;
            if self.is_free(head) {
                let player = Player::favored_by(arena.color(head));
                if *favored.get_or_insert(player) != player {
                    break;
                }
                let inside = |next: Vertex| self.positions[next.index()] >= start;
                self.regions.moves[head.index()] = successor_inside(arena, head, inside);
                self.attract_free(head, player);
            }
            self.top += 1;
        }
        self.calls.extend(favored.map(|player| Call {
            start,
            rest: self.aside.len(),
            player,
            top,
        }));
    }

    fn attract_free(&mut self, head: Vertex, player: Player) {
        let (graph, mut next) = (self.graph, self.aside.len());
        self.set_aside(head, player);
        while let Some(&vertex) = self.aside.get(next) {
            next += 1;
            for &from in graph.predecessors(vertex) {
                self.work += 1;
                if self.is_free(from)
                    && (graph.arena.owner(from) == player || !self.can_move(from, Self::is_free))
                {
                    self.regions.moves[from.index()] = vertex;
                    self.set_aside(from, player);
                }
            }
        }
    }

    /// The opponent's region below can attract only by way of the top attractor. If it does, what
    /// is left of the call's subgame is solved again.
    fn return_to(&mut self, Call { start, rest, player, top }: Call) {
        let mut suspects = self.aside[start..rest].to_vec();
        let mut has_lost_any = false;
        while let Some(vertex) = suspects.pop() {
            self.work += 1;
            if self.positions[vertex.index()] >= start
                && self.regions.winner(vertex) == Some(player)
                && self.gives_way(vertex, player, start)
            {
                self.regions.decide(vertex, player.opponent());
                suspects.extend(self.graph.predecessors(vertex));
                has_lost_any = true;
            }
        }
        if has_lost_any {
            self.top = top;
            for vertex in self.aside.split_off(start) {
                self.work += 1;
                match self.regions.winner(vertex) == Some(player) {
                    true => self.positions[vertex.index()] = FREE,
                    false => self.set_aside(vertex, player.opponent()),
                }
            }
        }
    }

    /// Whether the opponent can force the play from `vertex` into his region in one step. Either
    /// way, its owner's move is mended.
    fn gives_way(&mut self, vertex: Vertex, player: Player, start: usize) -> bool {
        let owner = self.graph.arena.owner(vertex);
        let suits_owner = |this: &Self, next: Vertex| {
            this.positions[next.index()] >= start && this.regions.winner(next) == Some(owner)
        };
        self.can_move(vertex, suits_owner) != (owner == player)
    }

    /// Finds a move that is `wanted`. The search begins at the last one, so that a vertex with many
    /// successors does not go through the same ones again and again.
    fn can_move(&mut self, vertex: Vertex, wanted: impl Fn(&Self, Vertex) -> bool) -> bool {
        let (successors, last) =
            (self.graph.arena.successors(vertex), self.regions.moves[vertex.index()]);
        let (earlier, later) = successors.split_at(successors.partition_point(|&next| next < last));
        for &next in later.iter().chain(earlier) {
            self.work += 1;
            if wanted(self, next) {
                self.regions.moves[vertex.index()] = next;
                return true;
            }
        }
        false
    }
}
